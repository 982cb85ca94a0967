//! The constructors of OWL 2's structural specification, and of SWRL rules.

use crate::owl::error::{Fault, excerpt};

macro_rules! keywords {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(in crate::owl) enum Keyword {
            /// The bare parentheses in `HasKey`.
            Group,
            $($name),*
        }

        const NAMES: &[&str] = &[$(stringify!($name)),*];

        impl Keyword {
            #[inline]
            pub fn parse(word: &str) -> Option<Self> {
                match word {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

// Those from `Import` on stand directly in an ontology.
keywords! {
    Class Datatype ObjectProperty DataProperty AnnotationProperty NamedIndividual Variable ObjectInverseOf
    ObjectPropertyChain DataIntersectionOf DataUnionOf DataComplementOf DataOneOf DatatypeRestriction
    FacetRestriction ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf ObjectSomeValuesFrom
    ObjectAllValuesFrom ObjectHasValue ObjectHasSelf ObjectMinCardinality ObjectMaxCardinality
    ObjectExactCardinality DataSomeValuesFrom DataAllValuesFrom DataHasValue DataMinCardinality DataMaxCardinality
    DataExactCardinality Body Head ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom BuiltInAtom
    SameIndividualAtom DifferentIndividualsAtom Annotation Import Declaration SubClassOf EquivalentClasses
    DisjointClasses DisjointUnion SubObjectPropertyOf EquivalentObjectProperties DisjointObjectProperties
    InverseObjectProperties ObjectPropertyDomain ObjectPropertyRange FunctionalObjectProperty
    InverseFunctionalObjectProperty ReflexiveObjectProperty IrreflexiveObjectProperty SymmetricObjectProperty
    AsymmetricObjectProperty TransitiveObjectProperty SubDataPropertyOf EquivalentDataProperties
    DisjointDataProperties DataPropertyDomain DataPropertyRange FunctionalDataProperty DatatypeDefinition HasKey
    SameIndividual DifferentIndividuals ClassAssertion ObjectPropertyAssertion NegativeObjectPropertyAssertion
    DataPropertyAssertion NegativeDataPropertyAssertion AnnotationAssertion SubAnnotationPropertyOf
    AnnotationPropertyDomain AnnotationPropertyRange DLSafeRule
}

impl Keyword {
    pub fn is_statement(self) -> bool {
        self >= Self::Import
    }

    pub fn unknown(word: &str) -> Fault {
        Fault::new(format!("`{}` is not a keyword of OWL 2", excerpt(word))).suggest(word, NAMES)
    }
}
