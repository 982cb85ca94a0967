//! The W3C mapping from axioms to triples. Horned-owl 4.0's loses disjointness, among other things.

use super::graph::Term;
use super::vocabulary as v;
use crate::dl::RDF;
use crate::owl::structural::{Keyword as K, Node, Suffix, Tree};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part<'a> {
    Known(Term),
    Iri(&'a str),
    Blank(usize),
    Anonymous(&'a str),
    Literal(&'a str, Suffix<'a>),
    Number(u32),
    True,
}

impl From<Term> for Part<'_> {
    fn from(term: Term) -> Self {
        Self::Known(term)
    }
}

#[derive(Default)]
struct Triples<'a> {
    all: Vec<[Part<'a>; 3]>,
    blanks: usize,
}

pub(super) fn of<'a>(tree: &Tree<'a>) -> Vec<[Part<'a>; 3]> {
    let mut triples = Triples::default();
    let ontology = tree.iri.map_or_else(|| triples.blank(), Part::Iri);
    triples.add(ontology, v::TYPE, v::ONTOLOGY);
    tree.version.iter().for_each(|version| triples.add(ontology, v::VERSION_IRI, Part::Iri(version)));
    for statement in &tree.statements {
        match statement {
            Node::Call(K::Annotation, _) => triples.annotate(ontology, std::slice::from_ref(statement)),
            Node::Call(keyword, arguments) => triples.axiom(*keyword, arguments),
            _ => {}
        }
    }
    triples.all
}

/// The annotations that arguments start with, and the rest.
fn split<'n, 'a>(arguments: &'n [Node<'a>]) -> (&'n [Node<'a>], &'n [Node<'a>]) {
    arguments.split_at(arguments.iter().take_while(|it| matches!(it, Node::Call(K::Annotation, _))).count())
}

impl<'a> Triples<'a> {
    fn add(&mut self, subject: Part<'a>, predicate: impl Into<Part<'a>>, object: impl Into<Part<'a>>) {
        self.all.push([subject, predicate.into(), object.into()]);
    }

    fn blank(&mut self) -> Part<'a> {
        self.blanks += 1;
        Part::Blank(self.blanks)
    }

    fn typed(&mut self, class: Term) -> Part<'a> {
        let node = self.blank();
        self.add(node, v::TYPE, class);
        node
    }

    /// Gives a node one argument for each predicate, as far as there are arguments.
    fn describe(&mut self, node: Part<'a>, predicates: &[Term], arguments: &[Node<'a>]) -> Part<'a> {
        for (&predicate, argument) in predicates.iter().zip(arguments) {
            let object = self.part(argument);
            self.add(node, predicate, object);
        }
        node
    }

    fn list<'n>(&mut self, members: impl IntoIterator<Item = &'n Node<'a>>, class: Option<Term>) -> Part<'a>
    where
        'a: 'n,
    {
        let mut cells = Vec::new();
        for member in members {
            let cell = match class {
                Some(class) => self.typed(class),
                None => self.blank(),
            };
            cells.push(self.describe(cell, &[v::FIRST], std::slice::from_ref(member)));
        }
        cells.push(v::NIL.into());
        cells.windows(2).for_each(|pair| self.add(pair[0], v::REST, pair[1]));
        cells[0]
    }

    fn part(&mut self, node: &Node<'a>) -> Part<'a> {
        match *node {
            Node::Call(keyword, ref arguments) => self.expression(keyword, arguments),
            Node::Entity(K::Variable, iri) => {
                self.add(Part::Iri(iri), v::TYPE, v::VARIABLE);
                Part::Iri(iri)
            }
            Node::Entity(_, iri) | Node::Iri(iri) => Part::Iri(iri),
            Node::Anonymous(label) => Part::Anonymous(label),
            Node::Literal(text, suffix) => Part::Literal(text, suffix),
            Node::Number(number) => Part::Number(number),
        }
    }

    fn expression(&mut self, keyword: K, arguments: &[Node<'a>]) -> Part<'a> {
        let count =
            |plain, qualified, filler| [if arguments.len() > 2 { qualified } else { plain }, v::ON_PROPERTY, filler];
        let filler = if keyword < K::DataSomeValuesFrom { v::ON_CLASS } else { v::ON_DATA_RANGE };
        // The predicates take one argument each, and the last, if there is one, takes the rest as a list.
        let (class, predicates, list): (_, &[Term], _) = match keyword {
            K::ObjectPropertyChain => return self.list(arguments, None),
            K::Body | K::Head => return self.list(arguments, Some(v::ATOM_LIST)),
            K::ObjectInverseOf | K::FacetRestriction => {
                let node = self.blank();
                let predicate = if let [facet, _] = arguments { self.part(facet) } else { v::INVERSE_OF.into() };
                let object = self.part(&arguments[arguments.len() - 1]);
                self.add(node, predicate, object);
                return node;
            }
            K::DataIntersectionOf => (v::DATATYPE, &[], Some(v::INTERSECTION_OF)),
            K::DataUnionOf => (v::DATATYPE, &[], Some(v::UNION_OF)),
            K::DataOneOf => (v::DATATYPE, &[], Some(v::ONE_OF)),
            K::DataComplementOf => (v::DATATYPE, &[v::DATATYPE_COMPLEMENT_OF], None),
            K::DatatypeRestriction => (v::DATATYPE, &[v::ON_DATATYPE], Some(v::WITH_RESTRICTIONS)),
            K::ObjectIntersectionOf => (v::CLASS, &[], Some(v::INTERSECTION_OF)),
            K::ObjectUnionOf => (v::CLASS, &[], Some(v::UNION_OF)),
            K::ObjectOneOf => (v::CLASS, &[], Some(v::ONE_OF)),
            K::ObjectComplementOf => (v::CLASS, &[v::COMPLEMENT_OF], None),
            K::ObjectSomeValuesFrom | K::DataSomeValuesFrom => {
                (v::RESTRICTION, &[v::ON_PROPERTY, v::SOME_VALUES_FROM], None)
            }
            K::ObjectAllValuesFrom | K::DataAllValuesFrom => {
                (v::RESTRICTION, &[v::ON_PROPERTY, v::ALL_VALUES_FROM], None)
            }
            K::ObjectHasValue | K::DataHasValue => (v::RESTRICTION, &[v::ON_PROPERTY, v::HAS_VALUE], None),
            K::ObjectHasSelf => (v::RESTRICTION, &[v::ON_PROPERTY], None),
            K::ObjectMinCardinality | K::DataMinCardinality => {
                (v::RESTRICTION, &count(v::MIN_CARDINALITY, v::MIN_QUALIFIED_CARDINALITY, filler), None)
            }
            K::ObjectMaxCardinality | K::DataMaxCardinality => {
                (v::RESTRICTION, &count(v::MAX_CARDINALITY, v::MAX_QUALIFIED_CARDINALITY, filler), None)
            }
            K::ObjectExactCardinality | K::DataExactCardinality => {
                (v::RESTRICTION, &count(v::CARDINALITY, v::QUALIFIED_CARDINALITY, filler), None)
            }
            K::ClassAtom => (v::CLASS_ATOM, &[v::CLASS_PREDICATE, v::ARGUMENT_1], None),
            K::DataRangeAtom => (v::DATA_RANGE_ATOM, &[v::SWRL_DATA_RANGE, v::ARGUMENT_1], None),
            K::ObjectPropertyAtom => {
                (v::INDIVIDUAL_PROPERTY_ATOM, &[v::PROPERTY_PREDICATE, v::ARGUMENT_1, v::ARGUMENT_2], None)
            }
            K::DataPropertyAtom => {
                (v::DATAVALUED_PROPERTY_ATOM, &[v::PROPERTY_PREDICATE, v::ARGUMENT_1, v::ARGUMENT_2], None)
            }
            K::BuiltInAtom => (v::BUILTIN_ATOM, &[v::BUILTIN], Some(v::ARGUMENTS)),
            K::SameIndividualAtom => (v::SAME_INDIVIDUAL_ATOM, &[v::ARGUMENT_1, v::ARGUMENT_2], None),
            K::DifferentIndividualsAtom => (v::DIFFERENT_INDIVIDUALS_ATOM, &[v::ARGUMENT_1, v::ARGUMENT_2], None),
            K::DLSafeRule => (v::IMP, &[v::BODY, v::HEAD], None),
            K::NegativeObjectPropertyAssertion => (
                v::NEGATIVE_PROPERTY_ASSERTION,
                &[v::ASSERTION_PROPERTY, v::SOURCE_INDIVIDUAL, v::TARGET_INDIVIDUAL],
                None,
            ),
            K::NegativeDataPropertyAssertion => {
                (v::NEGATIVE_PROPERTY_ASSERTION, &[v::ASSERTION_PROPERTY, v::SOURCE_INDIVIDUAL, v::TARGET_VALUE], None)
            }
            K::DisjointClasses => (v::ALL_DISJOINT_CLASSES, &[], Some(v::MEMBERS)),
            K::DifferentIndividuals => (v::ALL_DIFFERENT, &[], Some(v::DISTINCT_MEMBERS)),
            _ => (v::ALL_DISJOINT_PROPERTIES, &[], Some(v::MEMBERS)),
        };
        let node = self.typed(class);
        self.describe(node, predicates, arguments);
        if let Some(predicate) = list {
            let list = self.list(&arguments[predicates.len()..], None);
            self.add(node, predicate, list);
        } else if keyword == K::ObjectHasSelf {
            self.add(node, v::HAS_SELF, Part::True);
        }
        node
    }

    fn annotate(&mut self, node: Part<'a>, annotations: &[Node<'a>]) {
        for annotation in annotations {
            if let Node::Call(_, arguments) = annotation
                && let (nested, [property, value]) = split(arguments)
            {
                let triple = [node, self.part(property), self.part(value)];
                self.state(triple, v::ANNOTATION, nested);
            }
        }
    }

    /// Adds a triple, and a node of this class for its annotations if it has any.
    fn state(&mut self, triple: [Part<'a>; 3], class: Term, annotations: &[Node<'a>]) {
        self.all.push(triple);
        if !annotations.is_empty() {
            let node = self.typed(class);
            let predicates = [v::ANNOTATED_SOURCE, v::ANNOTATED_PROPERTY, v::ANNOTATED_TARGET];
            predicates.into_iter().zip(triple).for_each(|(predicate, part)| self.add(node, predicate, part));
            self.annotate(node, annotations);
        }
    }

    fn axiom(&mut self, keyword: K, arguments: &[Node<'a>]) {
        let (annotations, arguments) = split(arguments);
        let triple = match (keyword, arguments) {
            // The OWL API would take every type in the document for an annotation.
            (K::Declaration, [Node::Entity(_, iri)]) if iri.strip_prefix(RDF) == Some("type") => return,
            (K::Declaration, [Node::Entity(kind, iri)]) => [Part::Iri(iri), v::TYPE.into(), class_of(*kind).into()],
            (K::FunctionalDataProperty, [property]) => {
                [self.part(property), v::TYPE.into(), v::FUNCTIONAL_PROPERTY.into()]
            }
            (_, [property]) if (K::FunctionalObjectProperty..=K::TransitiveObjectProperty).contains(&keyword) => {
                [self.part(property), v::TYPE.into(), class_of(keyword).into()]
            }
            (K::ClassAssertion, [class, individual]) => [self.part(individual), v::TYPE.into(), self.part(class)],
            (K::DisjointUnion, [class, parts @ ..]) => {
                [self.part(class), v::DISJOINT_UNION_OF.into(), self.list(parts, None)]
            }
            (K::HasKey, [class, Node::Call(_, roles), Node::Call(_, others)]) => {
                [self.part(class), v::HAS_KEY.into(), self.list(roles.iter().chain(others), None)]
            }
            (K::SubObjectPropertyOf, [chain @ Node::Call(K::ObjectPropertyChain, _), property]) => {
                [self.part(property), v::PROPERTY_CHAIN_AXIOM.into(), self.part(chain)]
            }
            (K::ObjectPropertyAssertion, [Node::Call(_, inverted), subject, object]) => {
                [self.part(object), self.part(&inverted[0]), self.part(subject)]
            }
            (
                K::ObjectPropertyAssertion | K::DataPropertyAssertion | K::AnnotationAssertion,
                [property, subject, object],
            ) => [self.part(subject), self.part(property), self.part(object)],
            _ => {
                let Some(predicate) = predicate_of(keyword, arguments.len()) else {
                    let node = self.expression(keyword, arguments);
                    return self.annotate(node, annotations);
                };
                for pair in arguments.windows(2) {
                    let triple = [self.part(&pair[0]), predicate.into(), self.part(&pair[1])];
                    self.state(triple, v::AXIOM, annotations);
                }
                return;
            }
        };
        self.state(triple, v::AXIOM, annotations);
    }
}

/// The type that declares an entity or gives a property a characteristic.
fn class_of(keyword: K) -> Term {
    match keyword {
        K::Class => v::CLASS,
        K::Datatype => v::DATATYPE,
        K::ObjectProperty => v::OBJECT_PROPERTY,
        K::DataProperty => v::DATATYPE_PROPERTY,
        K::AnnotationProperty => v::ANNOTATION_PROPERTY,
        K::FunctionalObjectProperty => v::FUNCTIONAL_PROPERTY,
        K::InverseFunctionalObjectProperty => v::INVERSE_FUNCTIONAL_PROPERTY,
        K::ReflexiveObjectProperty => v::REFLEXIVE_PROPERTY,
        K::IrreflexiveObjectProperty => v::IRREFLEXIVE_PROPERTY,
        K::SymmetricObjectProperty => v::SYMMETRIC_PROPERTY,
        K::AsymmetricObjectProperty => v::ASYMMETRIC_PROPERTY,
        K::TransitiveObjectProperty => v::TRANSITIVE_PROPERTY,
        _ => v::NAMED_INDIVIDUAL,
    }
}

/// The predicate between each argument of an axiom and the next, unless the axiom needs a node of its own.
fn predicate_of(keyword: K, arguments: usize) -> Option<Term> {
    Some(match keyword {
        K::SubClassOf => v::SUB_CLASS_OF,
        K::EquivalentClasses | K::DatatypeDefinition => v::EQUIVALENT_CLASS,
        K::SubObjectPropertyOf | K::SubDataPropertyOf | K::SubAnnotationPropertyOf => v::SUB_PROPERTY_OF,
        K::EquivalentObjectProperties | K::EquivalentDataProperties => v::EQUIVALENT_PROPERTY,
        K::InverseObjectProperties => v::INVERSE_OF,
        K::ObjectPropertyDomain | K::DataPropertyDomain | K::AnnotationPropertyDomain => v::DOMAIN,
        K::ObjectPropertyRange | K::DataPropertyRange | K::AnnotationPropertyRange => v::RANGE,
        K::SameIndividual => v::SAME_AS,
        _ if arguments > 2 => return None,
        K::DisjointClasses => v::DISJOINT_WITH,
        K::DisjointObjectProperties | K::DisjointDataProperties => v::PROPERTY_DISJOINT_WITH,
        K::DifferentIndividuals => v::DIFFERENT_FROM,
        _ => return None,
    })
}
