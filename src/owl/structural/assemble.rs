//! Builds horned-owl's model from constructors as they open and close, on a stack of its own.

use horned_owl::model::{self as horned, NamedEntityKind as Kind, PropertyExpression};
use horned_owl::vocab::Facet;

use super::arguments::{Arguments, Item};
use super::keyword::Keyword as K;
use crate::dl::MAX_DEPTH;
use crate::owl::error::{Fault, Result};
use crate::owl::sink::{self, Annotation, Annotations, Atom, Class, Range, Role, Sink, Statement, Unsupported};

#[derive(Default)]
pub(super) struct Assembler {
    /// Each open constructor, and where its arguments start in `items`.
    open: Vec<(K, usize)>,
    items: Vec<Item>,
    notes: Notes,
}

/// What the parts of a statement leave for the statement as a whole.
#[derive(Default)]
struct Notes {
    unsupported: Option<String>,
    bindings: Vec<Atom>,
}

impl Assembler {
    pub fn innermost(&self) -> Option<K> {
        self.open.last().map(|&(keyword, _)| keyword)
    }

    /// Whether the next item is the property of an annotation assertion without annotations of its own.
    pub fn awaits_annotation_property(&self) -> bool {
        self.items.is_empty() && self.innermost() == Some(K::AnnotationAssertion)
    }

    pub fn open(&mut self, keyword: K) -> Result<()> {
        match self.innermost() {
            Some(outer) if keyword.is_statement() => {
                Err(Fault::new(format!("{keyword:?} can't stand inside {outer:?}"))
                    .advise("close the axiom before this one"))
            }
            None if !keyword.is_statement() && keyword != K::Annotation => {
                Err(Fault::new(format!("expected an axiom, but found {keyword:?}")))
            }
            _ if self.open.len() > MAX_DEPTH => Err(Fault::too_deep()),
            _ => {
                self.open.push((keyword, self.items.len()));
                Ok(())
            }
        }
    }

    #[inline]
    pub fn push(&mut self, item: Item) -> Result<()> {
        if self.open.is_empty() {
            return Err(Fault::new("expected an axiom, but found a name or a value on its own")
                .advise("look for a closing bracket too many before it"));
        }
        self.items.push(item);
        Ok(())
    }

    pub fn push_cardinality(&mut self, digits: &str) -> Result<()> {
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let number = match sink::cardinality(digits) {
            Ok(number) => number,
            Err(reason) if is_number => {
                self.notes.unsupported = Some(reason);
                0
            }
            Err(reason) => return Err(Fault::new(reason)),
        };
        self.push(Item::Number(number))
    }

    /// Forgets the innermost constructor, which has no arguments yet.
    pub fn abandon(&mut self) {
        self.open.pop();
    }

    /// Closes the innermost constructor. `line` is asked for only if there is something to report.
    pub fn close(&mut self, sink: &mut Sink, line: impl FnOnce() -> u64) -> Result<()> {
        let Some((keyword, start)) = self.open.pop() else { return Ok(()) };
        let mut arguments = Arguments::new(keyword, &mut self.items, start);
        if !self.open.is_empty() {
            let item = part(keyword, &mut arguments, &mut self.notes)?;
            arguments.end()?;
            self.items.push(item);
            return Ok(());
        }
        let annotations = arguments.annotations();
        let statement = statement(keyword, &mut arguments, &mut self.notes)?;
        arguments.end()?;
        match self.notes.unsupported.take() {
            None => return sink.push_annotated(statement, annotations),
            Some(reason) => {
                let what = format!("a {keyword:?} axiom");
                sink.remarks.unsupported.push(Unsupported { line: line(), what, reason });
            }
        }
        Ok(())
    }
}

fn part(keyword: K, it: &mut Arguments, notes: &mut Notes) -> Result<Item> {
    Ok(match keyword {
        K::Class => Item::Entity(Kind::Class, it.iri()?),
        K::Datatype => Item::Entity(Kind::Datatype, it.iri()?),
        K::ObjectProperty => Item::Entity(Kind::ObjectProperty, it.iri()?),
        K::DataProperty => Item::Entity(Kind::DataProperty, it.iri()?),
        K::AnnotationProperty => Item::Entity(Kind::AnnotationProperty, it.iri()?),
        K::NamedIndividual => Item::Entity(Kind::NamedIndividual, it.iri()?),
        K::Variable => Item::Entity(Kind::Variable, it.iri()?),
        K::ObjectInverseOf => Item::Role(sink::inverse(it.role()?)),
        K::Group | K::ObjectPropertyChain | K::FacetRestriction | K::Body | K::Head => {
            Item::Group(keyword, std::iter::from_fn(|| it.next()).collect())
        }
        K::Annotation => {
            let ann = it.annotations();
            Item::Annotation(Annotation { ap: it.annotation_property()?, av: it.annotation_value()?, ann })
        }
        K::DataIntersectionOf => Item::Range(Range::DataIntersectionOf(it.all(Arguments::range)?)),
        K::DataUnionOf => Item::Range(Range::DataUnionOf(it.all(Arguments::range)?)),
        K::DataComplementOf => Item::Range(Range::DataComplementOf(Box::new(it.range()?))),
        K::DataOneOf => Item::Range(Range::DataOneOf(it.all(Arguments::literal)?)),
        K::DatatypeRestriction => Item::Range(datatype_restriction(it, notes)?),
        K::ClassAtom => Item::Atom(Atom::ClassAtom { pred: it.class()?, arg: it.individual_term()? }),
        K::DataRangeAtom => Item::Atom(Atom::DataRangeAtom { pred: it.range()?, arg: it.data_term()? }),
        K::ObjectPropertyAtom => Item::Atom(Atom::ObjectPropertyAtom {
            pred: it.role()?,
            args: (it.individual_term()?, it.individual_term()?),
        }),
        K::DataPropertyAtom => {
            let property = it.data_property()?.0;
            Item::Atom(sink::data_atom(property, it.individual_term()?, it.data_term()?, &mut notes.bindings))
        }
        K::BuiltInAtom => Item::Atom(Atom::BuiltInAtom { pred: it.iri()?, args: it.all(Arguments::data_term)? }),
        K::SameIndividualAtom => Item::Atom(Atom::SameIndividualAtom(it.individual_term()?, it.individual_term()?)),
        K::DifferentIndividualsAtom => {
            Item::Atom(Atom::DifferentIndividualsAtom(it.individual_term()?, it.individual_term()?))
        }
        _ => Item::Class(class(keyword, it, notes)?),
    })
}

fn datatype_restriction(it: &mut Arguments, notes: &mut Notes) -> Result<Range> {
    let (datatype, mut facets) = (it.datatype()?, Vec::new());
    while !it.remaining().is_empty() {
        let (name, l) = match it.next() {
            Some(Item::Iri(name)) => (name, it.literal()?),
            Some(Item::Group(K::FacetRestriction, mut items)) => {
                let mut inner = Arguments::new(K::FacetRestriction, &mut items, 0);
                let pair = (inner.iri()?, inner.literal()?);
                inner.end()?;
                pair
            }
            other => return Err(it.mismatch("a facet", other)),
        };
        let f = sink::facet(&name).unwrap_or_else(|reason| {
            notes.unsupported = Some(reason);
            Facet::Pattern
        });
        facets.push(horned::FacetRestriction { f, l });
    }
    Ok(Range::DatatypeRestriction(datatype, facets))
}

fn class(keyword: K, it: &mut Arguments, notes: &mut Notes) -> Result<Class> {
    let filler = |it: &mut Arguments| if it.remaining().is_empty() { Ok(sink::thing()) } else { it.class() };
    let range = |it: &mut Arguments| if it.remaining().is_empty() { Ok(sink::any_literal()) } else { it.range() };
    Ok(match keyword {
        K::ObjectIntersectionOf => Class::ObjectIntersectionOf(it.all(Arguments::class)?),
        K::ObjectUnionOf => Class::ObjectUnionOf(it.all(Arguments::class)?),
        K::ObjectComplementOf => Class::ObjectComplementOf(it.class()?.into()),
        K::ObjectOneOf => Class::ObjectOneOf(it.all(Arguments::individual)?),
        K::ObjectSomeValuesFrom => Class::ObjectSomeValuesFrom { ope: it.role()?, bce: it.class()?.into() },
        K::ObjectAllValuesFrom => Class::ObjectAllValuesFrom { ope: it.role()?, bce: it.class()?.into() },
        K::ObjectHasValue => Class::ObjectHasValue { ope: it.role()?, i: it.individual()? },
        K::ObjectHasSelf => Class::ObjectHasSelf(it.role()?),
        K::ObjectMinCardinality => {
            Class::ObjectMinCardinality { n: it.number()?, ope: it.role()?, bce: filler(it)?.into() }
        }
        K::ObjectMaxCardinality => {
            Class::ObjectMaxCardinality { n: it.number()?, ope: it.role()?, bce: filler(it)?.into() }
        }
        K::ObjectExactCardinality => {
            Class::ObjectExactCardinality { n: it.number()?, ope: it.role()?, bce: filler(it)?.into() }
        }
        K::DataHasValue => Class::DataHasValue { dp: it.data_property()?, l: it.literal()? },
        K::DataMinCardinality => Class::DataMinCardinality { n: it.number()?, dp: it.data_property()?, dr: range(it)? },
        K::DataMaxCardinality => Class::DataMaxCardinality { n: it.number()?, dp: it.data_property()?, dr: range(it)? },
        K::DataExactCardinality => {
            Class::DataExactCardinality { n: it.number()?, dp: it.data_property()?, dr: range(it)? }
        }
        _ => {
            let dp = it.data_property()?;
            while it.remaining().len() > 1 {
                it.data_property()?;
                notes.unsupported = Some("OWL 2 has no data range over several properties".to_owned());
            }
            let dr = it.range()?;
            match keyword {
                K::DataSomeValuesFrom => Class::DataSomeValuesFrom { dp, dr },
                _ => Class::DataAllValuesFrom { dp, dr },
            }
        }
    })
}

fn statement(keyword: K, it: &mut Arguments, notes: &mut Notes) -> Result<Statement> {
    use horned::*;
    Ok(match keyword {
        K::Import => Import(it.iri()?).into(),
        K::Declaration => declaration(it)?,
        K::SubClassOf => SubClassOf { sub: it.class()?, sup: it.class()? }.into(),
        K::EquivalentClasses => EquivalentClasses(it.all(Arguments::class)?).into(),
        K::DisjointClasses => DisjointClasses(it.all(Arguments::class)?).into(),
        K::DisjointUnion => DisjointUnion(it.class_name()?, it.all(Arguments::class)?).into(),
        K::SubObjectPropertyOf => {
            let sub = match it.remaining() {
                [Item::Group(..), ..] => {
                    SubObjectPropertyExpression::ObjectPropertyChain(it.group(K::ObjectPropertyChain, |it| it.role())?)
                }
                _ => it.role()?.into(),
            };
            SubObjectPropertyOf { sub, sup: it.role()? }.into()
        }
        K::EquivalentObjectProperties => EquivalentObjectProperties(it.all(Arguments::role)?).into(),
        K::DisjointObjectProperties => DisjointObjectProperties(it.all(Arguments::role)?).into(),
        K::InverseObjectProperties => sink::inverse_properties(it.role()?, it.role()?),
        K::ObjectPropertyDomain => ObjectPropertyDomain { ope: it.role()?, ce: it.class()? }.into(),
        K::ObjectPropertyRange => ObjectPropertyRange { ope: it.role()?, ce: it.class()? }.into(),
        K::FunctionalObjectProperty => FunctionalObjectProperty(it.role()?).into(),
        K::InverseFunctionalObjectProperty => InverseFunctionalObjectProperty(it.role()?).into(),
        K::ReflexiveObjectProperty => ReflexiveObjectProperty(it.role()?).into(),
        K::IrreflexiveObjectProperty => IrreflexiveObjectProperty(it.role()?).into(),
        K::SymmetricObjectProperty => SymmetricObjectProperty(it.role()?).into(),
        K::AsymmetricObjectProperty => AsymmetricObjectProperty(it.role()?).into(),
        K::TransitiveObjectProperty => TransitiveObjectProperty(it.role()?).into(),
        K::SubDataPropertyOf => SubDataPropertyOf { sub: it.data_property()?, sup: it.data_property()? }.into(),
        K::EquivalentDataProperties => EquivalentDataProperties(it.all(Arguments::data_property)?).into(),
        K::DisjointDataProperties => DisjointDataProperties(it.all(Arguments::data_property)?).into(),
        K::DataPropertyDomain => DataPropertyDomain { dp: it.data_property()?, ce: it.class()? }.into(),
        K::DataPropertyRange => DataPropertyRange { dp: it.data_property()?, dr: it.range()? }.into(),
        K::FunctionalDataProperty => FunctionalDataProperty(it.data_property()?).into(),
        K::DatatypeDefinition => DatatypeDefinition { kind: it.datatype()?, range: it.range()? }.into(),
        K::HasKey => key(it)?,
        K::SameIndividual => SameIndividual(it.all(Arguments::individual)?).into(),
        K::DifferentIndividuals => DifferentIndividuals(it.all(Arguments::individual)?).into(),
        K::ClassAssertion => ClassAssertion { ce: it.class()?, i: it.individual()? }.into(),
        K::ObjectPropertyAssertion => {
            ObjectPropertyAssertion::new(it.role()?, it.individual()?, it.individual()?).into()
        }
        K::NegativeObjectPropertyAssertion => {
            NegativeObjectPropertyAssertion::new(it.role()?, it.individual()?, it.individual()?).into()
        }
        K::DataPropertyAssertion => {
            DataPropertyAssertion::new(it.data_property()?, it.individual()?, it.literal()?).into()
        }
        K::NegativeDataPropertyAssertion => {
            NegativeDataPropertyAssertion::new(it.data_property()?, it.individual()?, it.literal()?).into()
        }
        K::AnnotationAssertion => {
            let (ap, subject, av) = (it.annotation_property()?, it.annotation_subject()?, it.annotation_value()?);
            AnnotationAssertion { subject, ann: Annotation { ap, av, ann: Annotations::new() } }.into()
        }
        K::SubAnnotationPropertyOf => {
            SubAnnotationPropertyOf { sub: it.annotation_property()?, sup: it.annotation_property()? }.into()
        }
        K::AnnotationPropertyDomain => AnnotationPropertyDomain::new(it.annotation_property()?, it.iri()?).into(),
        K::AnnotationPropertyRange => AnnotationPropertyRange::new(it.annotation_property()?, it.iri()?).into(),
        K::DLSafeRule => {
            let (mut body, head) = (it.group(K::Body, |it| it.atom())?, it.group(K::Head, |it| it.atom())?);
            body.append(&mut notes.bindings);
            Rule { body, head }.into()
        }
        _ => {
            let (ap, av) = (it.annotation_property()?, it.annotation_value()?);
            OntologyAnnotation(Annotation { ap, av, ann: Annotations::new() }).into()
        }
    })
}

fn declaration(it: &mut Arguments) -> Result<Statement> {
    use horned::NamedOWLEntity as Entity;
    let entity = match it.next() {
        Some(Item::Entity(Kind::Class, iri)) => Entity::Class(iri.into()),
        Some(Item::Entity(Kind::Datatype, iri)) => Entity::Datatype(iri.into()),
        Some(Item::Entity(Kind::ObjectProperty, iri)) => Entity::ObjectProperty(iri.into()),
        Some(Item::Entity(Kind::DataProperty, iri)) => Entity::DataProperty(iri.into()),
        Some(Item::Entity(Kind::AnnotationProperty, iri)) => Entity::AnnotationProperty(iri.into()),
        Some(Item::Entity(Kind::NamedIndividual, iri)) => Entity::NamedIndividual(iri.into()),
        other => return Err(it.mismatch("an entity with its kind, such as Class(:A)", other)),
    };
    Ok(entity.into())
}

/// Functional syntax has a group of each kind of property, and OWL/XML has them in a row.
fn key(it: &mut Arguments) -> Result<Statement> {
    let object = |role: Role| PropertyExpression::ObjectPropertyExpression(role);
    let ce = it.class()?;
    let vpe = if let [Item::Group(..), ..] = it.remaining() {
        let mut properties = it.group(K::Group, |it| it.role().map(object))?;
        properties.extend(it.group(K::Group, |it| it.data_property().map(Into::into))?);
        properties
    } else {
        it.all(|it| match it.remaining() {
            [Item::Entity(Kind::DataProperty, _), ..] => it.data_property().map(Into::into),
            _ => it.role().map(object),
        })?
    };
    Ok(horned::HasKey { ce, vpe }.into())
}
