//! Horned-owl's model as a plain tree of constructors, which each writer walks.

use horned_owl::model::{
    AnnotatedComponent, Annotation, AnnotationSubject, AnnotationValue, Atom, ClassExpression as Class, Component,
    DArgument, DataRange as Range, ForIRI, IArgument, Individual, Literal, ObjectPropertyExpression as Role,
    PropertyExpression, SubObjectPropertyExpression,
};

use super::keyword::Keyword as K;
use crate::owl::sink::{RDFS_LITERAL, THING};

/// What follows the text of a literal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::owl) enum Suffix<'a> {
    None,
    Language(&'a str),
    Datatype(&'a str),
}

/// Arguments are in the order of functional syntax, annotations first.
pub(in crate::owl) enum Node<'a> {
    Call(K, Vec<Node<'a>>),
    /// The keyword is that of its declaration, or `Variable`.
    Entity(K, &'a str),
    Iri(&'a str),
    /// The label, without its `_:`.
    Anonymous(&'a str),
    Literal(&'a str, Suffix<'a>),
    Number(u32),
}

use Node::{Call, Entity};

impl<'a> Node<'a> {
    /// None for what belongs in a document's header.
    pub fn of<A: ForIRI>(component: &'a AnnotatedComponent<A>) -> Option<Self> {
        let (keyword, arguments) = statement(&component.component)?;
        Some(Call(keyword, component.ann.iter().map(annotation).chain(arguments).collect()))
    }

    /// Visits this node and all below it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if let Call(_, arguments) = self {
            arguments.iter().for_each(|argument| argument.walk(visit));
        }
    }
}

fn all<'a, T>(items: &'a [T], node: impl Fn(&'a T) -> Node<'a>) -> Vec<Node<'a>> {
    items.iter().map(node).collect()
}

fn data(property: &str) -> Node<'_> {
    Entity(K::DataProperty, property)
}

fn note(property: &str) -> Node<'_> {
    Entity(K::AnnotationProperty, property)
}

fn anonymous(label: &str) -> Node<'_> {
    Node::Anonymous(label.trim_start_matches("_:"))
}

fn literal<A: ForIRI>(literal: &Literal<A>) -> Node<'_> {
    match literal {
        Literal::Simple { literal } => Node::Literal(literal, Suffix::None),
        Literal::Language { literal, lang } => Node::Literal(literal, Suffix::Language(lang)),
        Literal::Datatype { literal, datatype_iri } => Node::Literal(literal, Suffix::Datatype(datatype_iri)),
    }
}

fn statement<A: ForIRI>(statement: &Component<A>) -> Option<(K, Vec<Node<'_>>)> {
    use Component as S;
    let declared = |kind, iri| (K::Declaration, vec![Entity(kind, iri)]);
    Some(match statement {
        S::OntologyID(_) | S::DocIRI(_) | S::Import(_) => return None,
        S::OntologyAnnotation(it) => (K::Annotation, annotation_arguments(&it.0)),
        S::DeclareClass(it) => declared(K::Class, &it.0),
        S::DeclareObjectProperty(it) => declared(K::ObjectProperty, &it.0),
        S::DeclareAnnotationProperty(it) => declared(K::AnnotationProperty, &it.0),
        S::DeclareDataProperty(it) => declared(K::DataProperty, &it.0),
        S::DeclareNamedIndividual(it) => declared(K::NamedIndividual, &it.0),
        S::DeclareDatatype(it) => declared(K::Datatype, &it.0),
        S::SubClassOf(it) => (K::SubClassOf, vec![class(&it.sub), class(&it.sup)]),
        S::EquivalentClasses(it) => (K::EquivalentClasses, all(&it.0, class)),
        S::DisjointClasses(it) => (K::DisjointClasses, all(&it.0, class)),
        S::DisjointUnion(it) => {
            (K::DisjointUnion, [Entity(K::Class, &it.0)].into_iter().chain(all(&it.1, class)).collect())
        }
        S::SubObjectPropertyOf(it) => {
            let sub = match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                    Call(K::ObjectPropertyChain, all(chain, role))
                }
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => role(sub),
            };
            (K::SubObjectPropertyOf, vec![sub, role(&it.sup)])
        }
        S::EquivalentObjectProperties(it) => (K::EquivalentObjectProperties, all(&it.0, role)),
        S::DisjointObjectProperties(it) => (K::DisjointObjectProperties, all(&it.0, role)),
        S::InverseObjectProperties(it) => {
            (K::InverseObjectProperties, vec![Entity(K::ObjectProperty, &it.0), Entity(K::ObjectProperty, &it.1)])
        }
        S::ObjectPropertyDomain(it) => (K::ObjectPropertyDomain, vec![role(&it.ope), class(&it.ce)]),
        S::ObjectPropertyRange(it) => (K::ObjectPropertyRange, vec![role(&it.ope), class(&it.ce)]),
        S::FunctionalObjectProperty(it) => (K::FunctionalObjectProperty, vec![role(&it.0)]),
        S::InverseFunctionalObjectProperty(it) => (K::InverseFunctionalObjectProperty, vec![role(&it.0)]),
        S::ReflexiveObjectProperty(it) => (K::ReflexiveObjectProperty, vec![role(&it.0)]),
        S::IrreflexiveObjectProperty(it) => (K::IrreflexiveObjectProperty, vec![role(&it.0)]),
        S::SymmetricObjectProperty(it) => (K::SymmetricObjectProperty, vec![role(&it.0)]),
        S::AsymmetricObjectProperty(it) => (K::AsymmetricObjectProperty, vec![role(&it.0)]),
        S::TransitiveObjectProperty(it) => (K::TransitiveObjectProperty, vec![role(&it.0)]),
        S::SubDataPropertyOf(it) => (K::SubDataPropertyOf, vec![data(&it.sub), data(&it.sup)]),
        S::EquivalentDataProperties(it) => (K::EquivalentDataProperties, all(&it.0, |it| data(it))),
        S::DisjointDataProperties(it) => (K::DisjointDataProperties, all(&it.0, |it| data(it))),
        S::DataPropertyDomain(it) => (K::DataPropertyDomain, vec![data(&it.dp), class(&it.ce)]),
        S::DataPropertyRange(it) => (K::DataPropertyRange, vec![data(&it.dp), range(&it.dr)]),
        S::FunctionalDataProperty(it) => (K::FunctionalDataProperty, vec![data(&it.0)]),
        S::DatatypeDefinition(it) => (K::DatatypeDefinition, vec![Entity(K::Datatype, &it.kind), range(&it.range)]),
        S::HasKey(it) => {
            let (mut roles, mut others) = (Vec::new(), Vec::new());
            it.vpe.iter().for_each(|property| match property {
                PropertyExpression::ObjectPropertyExpression(it) => roles.push(role(it)),
                PropertyExpression::DataProperty(it) => others.push(data(it)),
                PropertyExpression::AnnotationProperty(it) => others.push(note(it)),
            });
            (K::HasKey, vec![class(&it.ce), Call(K::Group, roles), Call(K::Group, others)])
        }
        S::SameIndividual(it) => (K::SameIndividual, all(&it.0, individual)),
        S::DifferentIndividuals(it) => (K::DifferentIndividuals, all(&it.0, individual)),
        S::ClassAssertion(it) => (K::ClassAssertion, vec![class(&it.ce), individual(&it.i)]),
        S::ObjectPropertyAssertion(it) => {
            (K::ObjectPropertyAssertion, vec![role(&it.ope), individual(&it.from), individual(&it.to)])
        }
        S::NegativeObjectPropertyAssertion(it) => {
            (K::NegativeObjectPropertyAssertion, vec![role(&it.ope), individual(&it.from), individual(&it.to)])
        }
        S::DataPropertyAssertion(it) => {
            (K::DataPropertyAssertion, vec![data(&it.dp), individual(&it.from), literal(&it.to)])
        }
        S::NegativeDataPropertyAssertion(it) => {
            (K::NegativeDataPropertyAssertion, vec![data(&it.dp), individual(&it.from), literal(&it.to)])
        }
        S::AnnotationAssertion(it) => {
            let subject = match &it.subject {
                AnnotationSubject::IRI(iri) => Node::Iri(iri),
                AnnotationSubject::AnonymousIndividual(label) => anonymous(label),
            };
            let mut arguments = annotation_arguments(&it.ann);
            arguments.insert(arguments.len() - 1, subject);
            (K::AnnotationAssertion, arguments)
        }
        S::SubAnnotationPropertyOf(it) => (K::SubAnnotationPropertyOf, vec![note(&it.sub), note(&it.sup)]),
        S::AnnotationPropertyDomain(it) => (K::AnnotationPropertyDomain, vec![note(&it.ap), Node::Iri(&it.iri)]),
        S::AnnotationPropertyRange(it) => (K::AnnotationPropertyRange, vec![note(&it.ap), Node::Iri(&it.iri)]),
        S::Rule(it) => (K::DLSafeRule, vec![Call(K::Body, all(&it.body, atom)), Call(K::Head, all(&it.head, atom))]),
    })
}

fn annotation<A: ForIRI>(it: &Annotation<A>) -> Node<'_> {
    Call(K::Annotation, annotation_arguments(it))
}

fn annotation_arguments<A: ForIRI>(it: &Annotation<A>) -> Vec<Node<'_>> {
    let value = match &it.av {
        AnnotationValue::Literal(it) => literal(it),
        AnnotationValue::IRI(iri) => Node::Iri(iri),
        AnnotationValue::AnonymousIndividual(label) => anonymous(label),
    };
    it.ann.iter().map(annotation).chain([note(&it.ap), value]).collect()
}

fn role<A: ForIRI>(role: &Role<A>) -> Node<'_> {
    match role {
        Role::ObjectProperty(name) => Entity(K::ObjectProperty, name),
        Role::InverseObjectProperty(name) => Call(K::ObjectInverseOf, vec![Entity(K::ObjectProperty, name)]),
    }
}

fn individual<A: ForIRI>(individual: &Individual<A>) -> Node<'_> {
    match individual {
        Individual::Named(name) => Entity(K::NamedIndividual, name),
        Individual::Anonymous(label) => anonymous(label),
    }
}

fn count<'a>(keyword: K, number: u32, property: Node<'a>, filler: Node<'a>) -> Node<'a> {
    let filler = (!matches!(filler, Entity(_, THING | RDFS_LITERAL))).then_some(filler);
    Call(keyword, [Node::Number(number), property].into_iter().chain(filler).collect())
}

/// The syntaxes need two operands, and OWL 1 had lists of fewer.
fn junction<'a>(keyword: K, mut operands: Vec<Node<'a>>) -> Node<'a> {
    match (keyword, operands.len()) {
        (K::ObjectIntersectionOf, 0) => Entity(K::Class, THING),
        (K::DataIntersectionOf, 0) => Entity(K::Datatype, RDFS_LITERAL),
        (K::ObjectUnionOf | K::ObjectOneOf, 0) => Call(K::ObjectComplementOf, vec![Entity(K::Class, THING)]),
        (_, 0) => Call(K::DataComplementOf, vec![Entity(K::Datatype, RDFS_LITERAL)]),
        (K::ObjectOneOf | K::DataOneOf, _) | (_, 2..) => Call(keyword, operands),
        _ => operands.swap_remove(0),
    }
}

fn class<A: ForIRI>(expression: &Class<A>) -> Node<'_> {
    match expression {
        Class::Class(name) => Entity(K::Class, name),
        Class::ObjectIntersectionOf(parts) => junction(K::ObjectIntersectionOf, all(parts, class)),
        Class::ObjectUnionOf(parts) => junction(K::ObjectUnionOf, all(parts, class)),
        Class::ObjectComplementOf(inner) => Call(K::ObjectComplementOf, vec![class(inner)]),
        Class::ObjectOneOf(members) => junction(K::ObjectOneOf, all(members, individual)),
        Class::ObjectSomeValuesFrom { ope, bce } => Call(K::ObjectSomeValuesFrom, vec![role(ope), class(bce)]),
        Class::ObjectAllValuesFrom { ope, bce } => Call(K::ObjectAllValuesFrom, vec![role(ope), class(bce)]),
        Class::ObjectHasValue { ope, i } => Call(K::ObjectHasValue, vec![role(ope), individual(i)]),
        Class::ObjectHasSelf(ope) => Call(K::ObjectHasSelf, vec![role(ope)]),
        Class::ObjectMinCardinality { n, ope, bce } => count(K::ObjectMinCardinality, *n, role(ope), class(bce)),
        Class::ObjectMaxCardinality { n, ope, bce } => count(K::ObjectMaxCardinality, *n, role(ope), class(bce)),
        Class::ObjectExactCardinality { n, ope, bce } => count(K::ObjectExactCardinality, *n, role(ope), class(bce)),
        Class::DataSomeValuesFrom { dp, dr } => Call(K::DataSomeValuesFrom, vec![data(dp), range(dr)]),
        Class::DataAllValuesFrom { dp, dr } => Call(K::DataAllValuesFrom, vec![data(dp), range(dr)]),
        Class::DataHasValue { dp, l } => Call(K::DataHasValue, vec![data(dp), literal(l)]),
        Class::DataMinCardinality { n, dp, dr } => count(K::DataMinCardinality, *n, data(dp), range(dr)),
        Class::DataMaxCardinality { n, dp, dr } => count(K::DataMaxCardinality, *n, data(dp), range(dr)),
        Class::DataExactCardinality { n, dp, dr } => count(K::DataExactCardinality, *n, data(dp), range(dr)),
    }
}

fn range<A: ForIRI>(expression: &Range<A>) -> Node<'_> {
    match expression {
        Range::DatatypeRestriction(name, facets) if !facets.is_empty() => {
            let facets = all(facets, |it| Call(K::FacetRestriction, vec![Node::Iri(it.f.as_ref()), literal(&it.l)]));
            Call(K::DatatypeRestriction, [Entity(K::Datatype, name)].into_iter().chain(facets).collect())
        }
        Range::Datatype(name) | Range::DatatypeRestriction(name, _) => Entity(K::Datatype, name),
        Range::DataIntersectionOf(parts) => junction(K::DataIntersectionOf, all(parts, range)),
        Range::DataUnionOf(parts) => junction(K::DataUnionOf, all(parts, range)),
        Range::DataComplementOf(inner) => Call(K::DataComplementOf, vec![range(inner)]),
        Range::DataOneOf(values) => junction(K::DataOneOf, all(values, literal)),
    }
}

fn atom<A: ForIRI>(atom: &Atom<A>) -> Node<'_> {
    match atom {
        Atom::BuiltInAtom { pred, args } => {
            Call(K::BuiltInAtom, [Node::Iri(pred)].into_iter().chain(all(args, value)).collect())
        }
        Atom::ClassAtom { pred, arg } => Call(K::ClassAtom, vec![class(pred), term(arg)]),
        Atom::DataPropertyAtom { pred, args } => {
            Call(K::DataPropertyAtom, vec![data(pred), value(&args.0), value(&args.1)])
        }
        Atom::DataRangeAtom { pred, arg } => Call(K::DataRangeAtom, vec![range(pred), value(arg)]),
        Atom::ObjectPropertyAtom { pred, args } => {
            Call(K::ObjectPropertyAtom, vec![role(pred), term(&args.0), term(&args.1)])
        }
        Atom::SameIndividualAtom(left, right) => Call(K::SameIndividualAtom, vec![term(left), term(right)]),
        Atom::DifferentIndividualsAtom(left, right) => Call(K::DifferentIndividualsAtom, vec![term(left), term(right)]),
    }
}

fn term<A: ForIRI>(term: &IArgument<A>) -> Node<'_> {
    match term {
        IArgument::Individual(it) => individual(it),
        IArgument::Variable(name) => Entity(K::Variable, name),
    }
}

fn value<A: ForIRI>(term: &DArgument<A>) -> Node<'_> {
    match term {
        DArgument::Literal(it) => literal(it),
        DArgument::Variable(name) => Entity(K::Variable, name),
    }
}

/// A whole document, ready to be written.
#[derive(Default)]
pub(in crate::owl) struct Tree<'a> {
    pub prefixes: Vec<(&'a str, &'a str)>,
    pub iri: Option<&'a str>,
    pub version: Option<&'a str>,
    /// The ontology's annotations, then declarations, then the other axioms.
    pub statements: Vec<Node<'a>>,
}
