//! Reads the class expression, data range, property or individual that a node stands for.

use horned_owl::model::{AnonymousIndividual, ArcStr, FacetRestriction};

use super::{Mapped, Mapper, Miss};
use crate::dl::{Bound, MAX_DEPTH};
use crate::owl::error::Fault;
use crate::owl::rdf::graph::Term;
use crate::owl::rdf::kinds::{DATA, OBJECT};
use crate::owl::rdf::vocabulary as v;
use crate::owl::sink::{self, Class, Individual, Range, Role};

const CONSTRUCTORS: [Term; 4] = [v::INTERSECTION_OF, v::UNION_OF, v::COMPLEMENT_OF, v::ONE_OF];
const CARDINALITIES: [(Term, Bound); 6] = [
    (v::MIN_QUALIFIED_CARDINALITY, Bound::Min),
    (v::MAX_QUALIFIED_CARDINALITY, Bound::Max),
    (v::QUALIFIED_CARDINALITY, Bound::Exactly),
    (v::MIN_CARDINALITY, Bound::Min),
    (v::MAX_CARDINALITY, Bound::Max),
    (v::CARDINALITY, Bound::Exactly),
];

impl Mapper<'_, '_> {
    /// Reads a blank node as part of the expression around it.
    pub(super) fn inside<T>(&mut self, node: Term, read: impl FnOnce(&mut Self) -> Mapped<T>) -> Mapped<T> {
        if self.path.contains(node.index()) {
            return Err(self.malformed(node, "is a part of itself"));
        } else if self.depth >= MAX_DEPTH {
            return Err(Fault::too_deep().into());
        }
        self.visit(node)?;
        self.path.insert(node.index());
        self.depth += 1;
        let outcome = read(self);
        self.depth -= 1;
        self.path.remove(node.index());
        outcome
    }

    pub(super) fn anonymous(&self, node: Term) -> AnonymousIndividual<ArcStr> {
        match self.graph.text(node) {
            // No label has a `#` in it.
            "" => self.sink.anonymous(&format!("{}#", node.0)),
            label => self.sink.anonymous(label),
        }
    }

    pub(super) fn individual(&mut self, node: Term) -> Mapped<Individual> {
        if self.graph.is_blank(node) { Ok(self.anonymous(node).into()) } else { self.named(node) }
    }

    pub(super) fn role(&mut self, node: Term) -> Mapped<Role> {
        if !self.graph.is_blank(node) {
            return self.named(node);
        }
        self.inside(node, |this| this.require(node, v::INVERSE_OF).and_then(|inner| this.role(inner)))
            .map(sink::inverse)
    }

    pub(super) fn is_data_only(&self, property: Term) -> bool {
        self.graph.is(property, DATA) && !self.graph.is(property, OBJECT)
    }

    /// Whether a property is a data property where it has this filler. As in the OWL API, the filler decides.
    pub(super) fn takes_data(&self, property: Term, filler: Term) -> bool {
        self.graph.is_data_range(filler).unwrap_or_else(|| self.is_data_only(property))
    }

    pub(super) fn class(&mut self, node: Term) -> Mapped<Class> {
        if !self.graph.is_blank(node) {
            return self.named(node);
        }
        self.inside(node, |this| {
            if let Some(property) = this.take(node, v::ON_PROPERTY) {
                return this.restriction(node, property);
            } else if this.take(node, v::ON_PROPERTIES).is_some() {
                return Err(Miss::Unsupported("OWL 2 has no data range over several properties".to_owned()));
            }
            let found =
                CONSTRUCTORS.into_iter().find_map(|constructor| Some((constructor, this.take(node, constructor)?)));
            let (constructor, operands) = found.ok_or_else(|| this.malformed(node, "is not a class expression"))?;
            this.constructed_class(constructor, operands)
        })
    }

    pub(super) fn constructed_class(&mut self, constructor: Term, operands: Term) -> Mapped<Class> {
        Ok(match constructor {
            v::INTERSECTION_OF => Class::ObjectIntersectionOf(self.list(operands, Self::class)?),
            v::UNION_OF => Class::ObjectUnionOf(self.list(operands, Self::class)?),
            v::ONE_OF => Class::ObjectOneOf(self.list(operands, Self::individual)?),
            _ => Class::ObjectComplementOf(self.class(operands)?.into()),
        })
    }

    fn restriction(&mut self, node: Term, property: Term) -> Mapped<Class> {
        if let Some(filler) = self.take(node, v::SOME_VALUES_FROM) {
            Ok(match self.takes_data(property, filler) {
                true => Class::DataSomeValuesFrom { dp: self.named(property)?, dr: self.range(filler)? },
                false => Class::ObjectSomeValuesFrom { ope: self.role(property)?, bce: self.class(filler)?.into() },
            })
        } else if let Some(filler) = self.take(node, v::ALL_VALUES_FROM) {
            Ok(match self.takes_data(property, filler) {
                true => Class::DataAllValuesFrom { dp: self.named(property)?, dr: self.range(filler)? },
                false => Class::ObjectAllValuesFrom { ope: self.role(property)?, bce: self.class(filler)?.into() },
            })
        } else if let Some(value) = self.take(node, v::HAS_VALUE) {
            Ok(match self.graph.literal(value) {
                Some(l) => Class::DataHasValue { dp: self.named(property)?, l },
                None => Class::ObjectHasValue { ope: self.role(property)?, i: self.individual(value)? },
            })
        } else if let Some(value) = self.take(node, v::HAS_SELF) {
            match self.literal(value)?.literal().trim() {
                "false" | "0" => Err(self.malformed(node, "has a hasSelf that is not true")),
                _ => Ok(Class::ObjectHasSelf(self.role(property)?)),
            }
        } else {
            self.cardinality(node, property)
        }
    }

    fn cardinality(&mut self, node: Term, property: Term) -> Mapped<Class> {
        let found = CARDINALITIES.into_iter().find_map(|(predicate, bound)| Some((bound, self.take(node, predicate)?)));
        let (bound, number) = found.ok_or_else(|| self.malformed(node, "is a restriction with no filler or number"))?;
        let number = self.literal(number)?;
        let digits = number.literal().trim();
        let digits = digits
            .split_once('.')
            .filter(|(_, fraction)| fraction.bytes().all(|it| it == b'0'))
            .map_or(digits, |it| it.0);
        let n = sink::cardinality(digits).map_err(Miss::Unsupported)?;
        let (filler, is_data) = match (self.take(node, v::ON_CLASS), self.take(node, v::ON_DATA_RANGE)) {
            (Some(class), None) => (Some(class), self.is_data_only(property) && self.takes_data(property, class)),
            (None, Some(range)) => (Some(range), true),
            (None, None) => (None, self.is_data_only(property)),
            (Some(_), Some(_)) => return Err(self.malformed(node, "has both onClass and onDataRange")),
        };
        if is_data {
            let (dp, dr) =
                (self.named(property)?, filler.map_or_else(|| Ok(sink::any_literal()), |it| self.range(it))?);
            Ok(sink::data_cardinality(bound, n, dp, dr))
        } else {
            let (ope, class) = (self.role(property)?, filler.map_or_else(|| Ok(sink::thing()), |it| self.class(it))?);
            Ok(sink::object_cardinality(bound, n, ope, class))
        }
    }

    pub(super) fn range(&mut self, node: Term) -> Mapped<Range> {
        if self.graph.is_blank(node) {
            self.inside(node, |this| this.constructed_range(node))
        } else {
            self.named(node).map(Range::Datatype)
        }
    }

    /// The data range that a node's own triples describe.
    pub(super) fn constructed_range(&mut self, node: Term) -> Mapped<Range> {
        if let Some(datatype) = self.take(node, v::ON_DATATYPE) {
            // Drafts of OWL 2 had the facets on the node itself.
            let holders =
                self.take(node, v::WITH_RESTRICTIONS).map_or_else(|| Ok(vec![node]), |list| self.members(list))?;
            let mut facets = Vec::new();
            holders.into_iter().try_for_each(|holder| self.facets(holder, holder == node, &mut facets))?;
            Ok(Range::DatatypeRestriction(self.named(datatype)?, facets))
        } else if let Some(values) = self.take(node, v::ONE_OF) {
            Ok(Range::DataOneOf(self.list(values, Self::literal)?))
        } else if let Some(parts) = self.take(node, v::INTERSECTION_OF) {
            Ok(Range::DataIntersectionOf(self.list(parts, Self::range)?))
        } else if let Some(parts) = self.take(node, v::UNION_OF) {
            Ok(Range::DataUnionOf(self.list(parts, Self::range)?))
        } else if let Some(inner) =
            self.take(node, v::DATATYPE_COMPLEMENT_OF).or_else(|| self.take(node, v::COMPLEMENT_OF))
        {
            Ok(Range::DataComplementOf(self.range(inner)?.into()))
        } else {
            Err(self.malformed(node, "is not a data range"))
        }
    }

    fn facets(&mut self, holder: Term, may_hold_more: bool, facets: &mut Vec<FacetRestriction<ArcStr>>) -> Mapped<()> {
        self.visit(holder)?;
        let before = facets.len();
        for (at, triple) in self.graph.about(holder) {
            match (sink::facet(self.graph.text(triple.predicate)), self.graph.literal(triple.object)) {
                (Ok(f), Some(l)) => {
                    self.used.insert(at);
                    facets.push(FacetRestriction { f, l });
                }
                (Err(reason), Some(_)) if !may_hold_more && !triple.predicate.is_built_in_annotation() => {
                    return Err(Miss::Unsupported(reason));
                }
                _ => {}
            }
        }
        if facets.len() == before && !may_hold_more { Err(self.malformed(holder, "has no facet")) } else { Ok(()) }
    }
}
