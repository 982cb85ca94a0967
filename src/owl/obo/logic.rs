//! The clauses that are logical axioms.

use horned_owl::model::*;
use rustc_hash::FxHashMap;

use super::clause::Clause;
use super::{Deferred, Reader, Stanza};
use crate::dl::Bound;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::sink::{self, Class, Iri, Role, Statement};

const CLASS_TAGS: [&str; 7] =
    ["is_a", "intersection_of", "union_of", "equivalent_to", "disjoint_from", "relationship", "instance_of"];

/// Whether a clause of a term or an instance may depend on a `[Typedef]`, or on other clauses.
pub(super) fn names_relation(clause: Clause) -> bool {
    match clause.tag {
        "relationship" | "intersection_of" | "union_of" | "property_value" => true,
        "is_a" | "equivalent_to" | "disjoint_from" => {
            clause.value.contains('{') && clause.qualifier("gci_relation").is_some()
        }
        _ => false,
    }
}

/// Whether a `property_value` could be an assertion, a label or an expression, and not just an annotation.
pub(super) fn may_matter(clause: Clause) -> bool {
    let property = clause.value.split([' ', '\t']).next().unwrap_or_default();
    !clause.value.contains('"') || ["label", "subClassOf", "equivalentTo"].iter().any(|end| property.ends_with(end))
}

/// A class's `intersection_of` or `union_of` clauses, which make one axiom together.
struct Definition {
    class: Iri,
    is_union: bool,
    operands: Vec<Class>,
    annotations: sink::Annotations,
}

impl Reader<'_, '_> {
    pub(super) fn finish(&mut self) -> Result<()> {
        let (deferred, mut definitions) = (std::mem::take(&mut self.deferred), Vec::<Definition>::new());
        let mut positions = FxHashMap::default();
        for Deferred { stanza, owner, text, line } in &deferred {
            let clause = Clause::new(text);
            let outcome = match (stanza, clause.tag) {
                (Stanza::Header, _) => self.annotate(None, clause),
                (Stanza::Typedef, _) => self.relation_clause(owner, clause, *line),
                (Stanza::Term, "intersection_of" | "union_of") => self.operand(clause).map(|operand| {
                    let is_union = clause.tag == "union_of";
                    let at = *positions.entry((&**owner, is_union)).or_insert_with(|| {
                        let (operands, annotations) = Default::default();
                        definitions.push(Definition { class: self.ids.iri(owner), is_union, operands, annotations });
                        definitions.len() - 1
                    });
                    definitions[at].operands.push(operand);
                    definitions[at].annotations.append(&mut self.qualifiers(clause));
                }),
                _ => {
                    let owner = self.ids.iri(owner);
                    self.entity_clause(*stanza, owner, clause)
                }
            };
            outcome.map_err(|fault| fault.at(*line, None))?;
        }
        definitions.into_iter().try_for_each(|Definition { class, is_union, operands, annotations }| {
            let definition =
                if is_union { Class::ObjectUnionOf(operands) } else { Class::ObjectIntersectionOf(operands) };
            self.sink.push_annotated(EquivalentClasses(vec![class.into(), definition]), annotations)
        })
    }

    fn emit(&mut self, statement: impl Into<Statement>, clause: Clause) -> Result<()> {
        let annotations = self.qualifiers(clause);
        self.sink.push_annotated(statement, annotations)
    }

    fn class(&mut self, clause: Clause) -> Result<Class> {
        clause.ids().map(|[id]| self.ids.iri(id).into())
    }

    fn role(&mut self, clause: Clause) -> Result<Role> {
        clause.ids().map(|[id]| self.ids.relation_iri(id).into())
    }

    fn operand(&mut self, clause: Clause) -> Result<Class> {
        if clause.words().count() < 2 { self.class(clause) } else { self.restriction(clause) }
    }

    fn restriction(&mut self, clause: Clause) -> Result<Class> {
        let [relation, target] = clause.ids()?;
        let (role, target) = (Role::from(self.ids.relation_iri(relation)), self.ids.iri(target));
        let number = |name| clause.qualifier(name).map(|it| sink::cardinality(&it).map_err(Fault::new)).transpose();
        let flag = |name| clause.qualifier(name).is_some_and(|value| value == "true");
        let count = |bound, number| sink::object_cardinality(bound, number, role.clone(), target.clone().into());
        let some = || Class::ObjectSomeValuesFrom { ope: role.clone(), bce: Class::from(target.clone()).into() };
        let only = |filler: Class| Class::ObjectAllValuesFrom { ope: role.clone(), bce: filler.into() };
        Ok(match (number("cardinality")?, number("minCardinality")?, number("maxCardinality")?) {
            (Some(exactly @ 1..), ..) => count(Bound::Exactly, exactly),
            (Some(0), ..) | (_, _, Some(0)) => only(Class::ObjectComplementOf(Class::from(target.clone()).into())),
            (_, Some(min), Some(max)) => {
                Class::ObjectIntersectionOf(vec![count(Bound::Min, min), count(Bound::Max, max)])
            }
            (_, Some(min), None) => count(Bound::Min, min),
            (_, None, Some(max)) => count(Bound::Max, max),
            _ if flag("all_only") && flag("all_some") => {
                Class::ObjectIntersectionOf(vec![some(), only(target.clone().into())])
            }
            _ if flag("all_only") => only(target.clone().into()),
            _ if self.ids.relations.get(relation).is_some_and(|it| it.is_class_level) => {
                Class::ObjectHasValue { ope: role.clone(), i: target.clone().into() }
            }
            _ => some(),
        })
    }

    /// A term, narrowed as its clause's `gci_relation` and `gci_filler` say.
    fn subject(&mut self, term: Iri, clause: Clause) -> Class {
        let (Some(relation), Some(filler)) = (clause.qualifier("gci_relation"), clause.qualifier("gci_filler")) else {
            return term.into();
        };
        let (ope, bce) = (self.ids.relation_iri(&relation).into(), Class::from(self.ids.iri(&filler)).into());
        Class::ObjectIntersectionOf(vec![term.into(), Class::ObjectSomeValuesFrom { ope, bce }])
    }

    /// Reads a clause of a term or an instance.
    pub(super) fn entity_clause(&mut self, stanza: Stanza, owner: Iri, clause: Clause) -> Result<()> {
        let is_annotation = || self.ids.relations.get(clause.words().next()?).map(|relation| relation.is_annotation);
        let statement: Statement = match (stanza, clause.tag) {
            (_, "relationship") if is_annotation() == Some(true) => return self.annotate(Some(owner), clause),
            (_, "property_value") if is_annotation() != Some(false) || clause.main().contains('"') => {
                return self.annotate(Some(owner), clause);
            }
            (Stanza::Instance, "relationship") | (_, "property_value") => {
                let [relation, target] = clause.ids()?;
                ObjectPropertyAssertion::new(
                    self.ids.relation_iri(relation).into(),
                    owner.into(),
                    self.ids.iri(target).into(),
                )
                .into()
            }
            (Stanza::Instance, "instance_of") => ClassAssertion { ce: self.class(clause)?, i: owner.into() }.into(),
            (Stanza::Term, "is_a") => SubClassOf { sub: self.subject(owner, clause), sup: self.class(clause)? }.into(),
            (Stanza::Term, "relationship") => {
                SubClassOf { sub: self.subject(owner, clause), sup: self.restriction(clause)? }.into()
            }
            (Stanza::Term, "equivalent_to") => {
                EquivalentClasses(vec![self.subject(owner, clause), self.class(clause)?]).into()
            }
            (Stanza::Term, "disjoint_from") => {
                DisjointClasses(vec![self.subject(owner, clause), self.class(clause)?]).into()
            }
            (Stanza::Term, "alt_id") => return self.alternative_id(owner, clause),
            (_, tag) => {
                // Any tag may be an annotation, but one that is nearly a logical tag would lose an axiom.
                let is_near =
                    |known: &&&str| known.len().abs_diff(tag.len()) < 2 && strsim::damerau_levenshtein(known, tag) < 2;
                if !matches!(tag, "name" | "is_obsolete" | "replaced_by" | "consider")
                    && let Some(known) = CLASS_TAGS.iter().find(is_near)
                    && self.sink.remarks.warnings.len() < 5
                {
                    let (tag, owner) = (excerpt(tag), excerpt(&owner));
                    self.sink.warn(
                        None,
                        format!("`{tag}` on <{owner}> is read as an annotation, not as a term's `{known}`"),
                    );
                }
                return self.annotate(Some(owner), clause);
            }
        };
        self.emit(statement, clause)
    }

    fn relation_clause(&mut self, id: &str, clause: Clause, line: u64) -> Result<()> {
        let name = self.ids.relation_iri(id);
        let relation = self.ids.relations.get(id);
        let is_annotation = relation.is_some_and(|it| it.is_annotation);
        if clause.tag == "id" && relation.is_some_and(|it| it.full_id.is_some()) {
            self.annotate(Some(name.clone()), Clause { tag: "shorthand", ..clause })?;
        }
        if is_annotation {
            match clause.tag {
                "id" => self.sink.push(DeclareAnnotationProperty(name.clone().into()))?,
                "is_a" => {
                    let sup = clause.ids().map(|[id]| self.ids.relation_iri(id).into())?;
                    return self.emit(SubAnnotationPropertyOf { sub: name.into(), sup }, clause);
                }
                _ => {}
            }
            return self.annotate(Some(name), clause);
        }
        let role = Role::from(name.clone());
        let chain = |roles| SubObjectPropertyOf {
            sub: SubObjectPropertyExpression::ObjectPropertyChain(roles),
            sup: role.clone(),
        };
        let statement: Statement = match clause.tag {
            "id" => {
                self.sink.push(DeclareObjectProperty(name.clone().into()))?;
                return self.annotate(Some(name), clause);
            }
            "is_a" => SubObjectPropertyOf { sub: role.into(), sup: self.role(clause)? }.into(),
            "domain" => ObjectPropertyDomain::new(role, self.class(clause)?).into(),
            "range" => ObjectPropertyRange::new(role, self.class(clause)?).into(),
            "inverse_of" => sink::inverse_properties(role, self.role(clause)?),
            "equivalent_to" => EquivalentObjectProperties(vec![role, self.role(clause)?]).into(),
            "disjoint_from" => DisjointObjectProperties(vec![role, self.role(clause)?]).into(),
            "transitive_over" => chain(vec![role.clone(), self.role(clause)?]).into(),
            "holds_over_chain" | "equivalent_to_chain" => {
                chain(clause.ids::<2>()?.map(|id| self.ids.relation_iri(id).into()).into()).into()
            }
            "is_transitive" if clause.is_true() => TransitiveObjectProperty(role).into(),
            "is_symmetric" if clause.is_true() => SymmetricObjectProperty(role).into(),
            "is_asymmetric" if clause.is_true() => AsymmetricObjectProperty(role).into(),
            "is_reflexive" if clause.is_true() => ReflexiveObjectProperty(role).into(),
            "is_functional" if clause.is_true() => FunctionalObjectProperty(role).into(),
            "is_inverse_functional" if clause.is_true() => InverseFunctionalObjectProperty(role).into(),
            tag @ ("union_of" | "intersection_of") => {
                self.sink.warn(
                    Some(line),
                    format!("`{tag}` on a relation has no form in OWL, and is read as an annotation"),
                );
                return self.annotate(Some(name), clause);
            }
            _ => return self.annotate(Some(name), clause),
        };
        self.emit(statement, clause)
    }
}
