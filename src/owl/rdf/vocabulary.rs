//! The terms that the mapping knows, which have the same numbers in every graph.

use super::graph::Term;
use crate::dl::{OWL, RDF, RDFS, XSD};
use crate::owl::iri::SWRL;

macro_rules! vocabulary {
    ($($name:ident = $namespace:ident $local:literal,)*) => {
        #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms, reason = "it numbers the constants")]
        enum Number {
            $($name),*
        }

        $(
            #[allow(dead_code, reason = "some terms count only as members of the ranges below")]
            pub(super) const $name: Term = Term(Number::$name as u32);
        )*

        pub(super) const IRIS: &[(&str, &str)] = &[$(($namespace, $local)),*];
    };
}

vocabulary! {
    // Annotation properties.
    LABEL = RDFS "label", COMMENT = RDFS "comment", SEE_ALSO = RDFS "seeAlso", IS_DEFINED_BY = RDFS "isDefinedBy",
    VERSION_INFO = OWL "versionInfo", DEPRECATED = OWL "deprecated", PRIOR_VERSION = OWL "priorVersion",
    BACKWARD_COMPATIBLE_WITH = OWL "backwardCompatibleWith", INCOMPATIBLE_WITH = OWL "incompatibleWith",
    // Predicates of axioms.
    TYPE = RDF "type", SUB_CLASS_OF = RDFS "subClassOf", SUB_PROPERTY_OF = RDFS "subPropertyOf",
    DOMAIN = RDFS "domain", RANGE = RDFS "range", EQUIVALENT_CLASS = OWL "equivalentClass",
    DISJOINT_WITH = OWL "disjointWith", DISJOINT_UNION_OF = OWL "disjointUnionOf", HAS_KEY = OWL "hasKey",
    EQUIVALENT_PROPERTY = OWL "equivalentProperty", PROPERTY_DISJOINT_WITH = OWL "propertyDisjointWith",
    PROPERTY_CHAIN_AXIOM = OWL "propertyChainAxiom", INVERSE_OF = OWL "inverseOf", SAME_AS = OWL "sameAs",
    DIFFERENT_FROM = OWL "differentFrom", IMPORTS = OWL "imports", VERSION_IRI = OWL "versionIRI",
    // Predicates of expressions, and of axioms that have a node.
    FIRST = RDF "first", REST = RDF "rest", INTERSECTION_OF = OWL "intersectionOf", UNION_OF = OWL "unionOf",
    COMPLEMENT_OF = OWL "complementOf", ONE_OF = OWL "oneOf", ON_PROPERTY = OWL "onProperty",
    ON_PROPERTIES = OWL "onProperties", SOME_VALUES_FROM = OWL "someValuesFrom",
    ALL_VALUES_FROM = OWL "allValuesFrom", HAS_VALUE = OWL "hasValue", HAS_SELF = OWL "hasSelf",
    MIN_CARDINALITY = OWL "minCardinality", MAX_CARDINALITY = OWL "maxCardinality", CARDINALITY = OWL "cardinality",
    MIN_QUALIFIED_CARDINALITY = OWL "minQualifiedCardinality",
    MAX_QUALIFIED_CARDINALITY = OWL "maxQualifiedCardinality", QUALIFIED_CARDINALITY = OWL "qualifiedCardinality",
    ON_CLASS = OWL "onClass", ON_DATA_RANGE = OWL "onDataRange", ON_DATATYPE = OWL "onDatatype",
    WITH_RESTRICTIONS = OWL "withRestrictions", DATATYPE_COMPLEMENT_OF = OWL "datatypeComplementOf",
    MEMBERS = OWL "members", DISTINCT_MEMBERS = OWL "distinctMembers", SOURCE_INDIVIDUAL = OWL "sourceIndividual",
    ASSERTION_PROPERTY = OWL "assertionProperty", TARGET_INDIVIDUAL = OWL "targetIndividual",
    TARGET_VALUE = OWL "targetValue", ANNOTATED_SOURCE = OWL "annotatedSource",
    ANNOTATED_PROPERTY = OWL "annotatedProperty", ANNOTATED_TARGET = OWL "annotatedTarget", BODY = SWRL "body",
    HEAD = SWRL "head", CLASS_PREDICATE = SWRL "classPredicate", PROPERTY_PREDICATE = SWRL "propertyPredicate",
    SWRL_DATA_RANGE = SWRL "dataRange", BUILTIN = SWRL "builtin", ARGUMENTS = SWRL "arguments",
    ARGUMENT_1 = SWRL "argument1", ARGUMENT_2 = SWRL "argument2",
    // Types that are not classes of individuals.
    LIST = RDF "List", PROPERTY = RDF "Property", RDFS_CLASS = RDFS "Class", DATATYPE = RDFS "Datatype",
    CLASS = OWL "Class", RESTRICTION = OWL "Restriction", DATA_RANGE = OWL "DataRange",
    OBJECT_PROPERTY = OWL "ObjectProperty", DATATYPE_PROPERTY = OWL "DatatypeProperty",
    ANNOTATION_PROPERTY = OWL "AnnotationProperty", ONTOLOGY_PROPERTY = OWL "OntologyProperty",
    NAMED_INDIVIDUAL = OWL "NamedIndividual", ONTOLOGY = OWL "Ontology", DEPRECATED_CLASS = OWL "DeprecatedClass",
    DEPRECATED_PROPERTY = OWL "DeprecatedProperty", FUNCTIONAL_PROPERTY = OWL "FunctionalProperty",
    INVERSE_FUNCTIONAL_PROPERTY = OWL "InverseFunctionalProperty", REFLEXIVE_PROPERTY = OWL "ReflexiveProperty",
    IRREFLEXIVE_PROPERTY = OWL "IrreflexiveProperty", SYMMETRIC_PROPERTY = OWL "SymmetricProperty",
    ASYMMETRIC_PROPERTY = OWL "AsymmetricProperty", TRANSITIVE_PROPERTY = OWL "TransitiveProperty",
    ALL_DIFFERENT = OWL "AllDifferent", ALL_DISJOINT_CLASSES = OWL "AllDisjointClasses",
    ALL_DISJOINT_PROPERTIES = OWL "AllDisjointProperties",
    NEGATIVE_PROPERTY_ASSERTION = OWL "NegativePropertyAssertion", AXIOM = OWL "Axiom", ANNOTATION = OWL "Annotation",
    IMP = SWRL "Imp", VARIABLE = SWRL "Variable", BUILTIN_TYPE = SWRL "Builtin", ATOM_LIST = SWRL "AtomList",
    CLASS_ATOM = SWRL "ClassAtom", DATA_RANGE_ATOM = SWRL "DataRangeAtom",
    INDIVIDUAL_PROPERTY_ATOM = SWRL "IndividualPropertyAtom",
    DATAVALUED_PROPERTY_ATOM = SWRL "DatavaluedPropertyAtom", BUILTIN_ATOM = SWRL "BuiltinAtom",
    SAME_INDIVIDUAL_ATOM = SWRL "SameIndividualAtom", DIFFERENT_INDIVIDUALS_ATOM = SWRL "DifferentIndividualsAtom",
    // Others.
    NIL = RDF "nil", XML_LITERAL = RDF "XMLLiteral", INTEGER = XSD "integer", DECIMAL = XSD "decimal",
    DOUBLE = XSD "double", BOOLEAN = XSD "boolean",
}

impl Term {
    pub fn is_built_in_annotation(self) -> bool {
        self <= INCOMPATIBLE_WITH
    }

    /// Whether this predicate has a part in the mapping other than as an annotation or an assertion.
    pub fn is_structural(self) -> bool {
        (TYPE..=ARGUMENT_2).contains(&self)
    }

    /// Whether having this as its type says what kind of thing a node is, and nothing about an individual.
    pub fn is_meta_class(self) -> bool {
        (LIST..=DIFFERENT_INDIVIDUALS_ATOM).contains(&self)
    }
}
