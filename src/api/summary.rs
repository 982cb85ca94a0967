//! What an ontology is made of: its documents, its sizes and the constructors that it uses.

use std::collections::BTreeMap;

use serde::Serialize;

use super::base::KnowledgeBase;
use super::error::Error;
use crate::dl::{Atom, Axiom, Bound, Characteristic, DataRange, Datatype, Entity, Expr, Role, Set};
use crate::syntax::axiom_keyword;

/// What an ontology is made of. The built-in classes and properties are not counted.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The documents that were read, imports included.
    pub files: Vec<FileSummary>,
    /// The number of named classes.
    pub classes: usize,
    /// The number of object properties.
    pub object_properties: usize,
    /// The number of data properties.
    pub data_properties: usize,
    /// The number of named individuals.
    pub individuals: usize,
    /// The number of anonymous individuals.
    pub anonymous_individuals: usize,
    /// The number of logical axioms of each kind, by its name in functional syntax.
    pub axioms: BTreeMap<&'static str, usize>,
    /// The number of inclusions whose left side is not a named class.
    pub general_inclusions: usize,
    /// The largest number in a cardinality restriction.
    pub largest_cardinality: Option<u64>,
    /// The usual name of a description logic that has all the constructors used, such as `SHIQ(D)`.
    pub expressivity: String,
    /// The warnings of loading.
    pub warnings: Vec<String>,
}

/// One document that was read.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FileSummary {
    /// Its path, or the name that it was given.
    pub path: String,
    /// The syntax that it is in.
    pub syntax: &'static str,
    /// The IRI of its ontology.
    pub ontology_iri: Option<String>,
    /// The IRI of that ontology's version.
    pub version_iri: Option<String>,
    /// The IRIs that it imports.
    pub imports: Vec<String>,
    /// The number of its logical axioms that no earlier document has.
    pub axioms: usize,
}

impl KnowledgeBase {
    /// What the ontology is made of. This takes no reasoning.
    ///
    /// ```
    /// let summary = surnia::KnowledgeBase::open("ontologies/birds.ofn")?.summary()?;
    /// assert_eq!((summary.classes, summary.expressivity.as_str()), (12, "ALCHIF(D)"));
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn summary(&self) -> Result<Summary, Error> {
        const BUILT_IN: usize = 2;
        self.run(|| {
            let ontology = self.ontology();
            let (names, mut axioms, mut used) = (&ontology.names, BTreeMap::new(), Constructors::default());
            for axiom in &ontology.axioms {
                *axioms.entry(axiom_keyword(axiom)).or_default() += 1;
                used.axiom(axiom);
            }
            let mut sizes = vec![0; ontology.files.len()];
            ontology.origins.iter().for_each(|&origin| sizes[origin as usize] += 1);
            let files = ontology.files.iter().cloned().zip(sizes).map(|(file, axioms)| FileSummary {
                path: file.path,
                syntax: file.syntax,
                ontology_iri: file.ontology_iri,
                version_iri: file.version_iri,
                imports: file.imports,
                axioms,
            });
            let anonymous = names.individuals().filter(|&individual| names.is_anonymous(individual)).count();
            let is_general =
                |axiom: &&Axiom| matches!(axiom, Axiom::SubClassOf(sub, _) if !matches!(sub, Expr::Class(_)));
            Ok(Summary {
                files: files.collect(),
                classes: names.classes().len() - BUILT_IN,
                object_properties: names.object_properties().len() - BUILT_IN,
                data_properties: names.data_properties().len() - BUILT_IN,
                individuals: names.individuals().len() - anonymous,
                anonymous_individuals: anonymous,
                axioms,
                general_inclusions: ontology.axioms.iter().filter(is_general).count(),
                largest_cardinality: used.largest_cardinality,
                expressivity: used.logic(),
                warnings: [&self.shared.loaded.warnings, self.reasoner().warnings()].concat(),
            })
        })
    }
}

/// The kinds of counting, each of which includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Counting {
    #[default]
    None,
    Functional,
    Unqualified,
    Qualified,
    Constraints,
}

/// The constructors that give a description logic its name.
#[derive(Default)]
struct Constructors {
    /// Negation, union or universals: anything that takes the class expressions out of EL.
    boolean: bool,
    transitivity: bool,
    hierarchy: bool,
    /// Chains, Self, and the characteristics that came with them in OWL 2.
    complex_roles: bool,
    nominals: bool,
    inverses: bool,
    counting: Counting,
    data: bool,
    largest_cardinality: Option<u64>,
}

impl Constructors {
    fn logic(&self) -> String {
        let letter = |used: bool, letter: &'static str| if used { letter } else { "" };
        let base = match (self.boolean, self.complex_roles, self.transitivity) {
            (true, true, _) => "SR",
            (true, false, true) => "S",
            (true, false, false) => "ALC",
            (false, true, _) => "ELR",
            (false, false, _) => "EL",
        };
        [
            base,
            letter(self.hierarchy && !self.complex_roles, "H"),
            letter(self.nominals, "O"),
            letter(self.inverses, "I"),
            ["", "F", "N", "Q", "SCC"][self.counting as usize],
            letter(base == "EL" && self.transitivity, "+"),
            letter(self.data, "(D)"),
        ]
        .concat()
    }

    fn count(&mut self, counting: Counting) {
        self.counting = self.counting.max(counting);
    }

    fn roles<'r>(&mut self, roles: impl IntoIterator<Item = &'r Role>) {
        self.inverses |= roles.into_iter().any(|role| role.is_inverse());
    }

    fn axiom(&mut self, axiom: &Axiom) {
        axiom.for_each_entity(&mut |entity| self.data |= matches!(entity, Entity::DataProperty(_)));
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.classes([sub, sup]),
            Axiom::EquivalentClasses(members) | Axiom::DisjointClasses(members) => self.classes(members),
            Axiom::DisjointUnion(_, parts) => {
                self.boolean = true;
                self.classes(parts);
            }
            Axiom::SubPropertyOf(sub, sup) => {
                self.hierarchy = true;
                self.roles([sub, sup]);
            }
            Axiom::EquivalentProperties(roles) => {
                self.hierarchy = true;
                self.roles(roles);
            }
            Axiom::SubPropertyChain(chain, sup) => {
                self.complex_roles = true;
                self.roles(chain.iter().chain([sup]));
            }
            Axiom::DisjointProperties(roles) => {
                self.complex_roles = true;
                self.roles(roles);
            }
            Axiom::InverseProperties(..) => self.inverses = true,
            Axiom::Domain(_, class)
            | Axiom::Range(_, class)
            | Axiom::DataDomain(_, class)
            | Axiom::HasKey(class, ..)
            | Axiom::ClassAssertion(class, _) => self.class(class),
            Axiom::Characteristic(characteristic, role) => self.characteristic(*characteristic, *role),
            Axiom::SubDataPropertyOf(..) | Axiom::EquivalentDataProperties(_) => self.hierarchy = true,
            Axiom::FunctionalData(_) => self.count(Counting::Functional),
            Axiom::Rule(rule) => self.classes(rule.body.iter().chain(&rule.head).filter_map(|atom| match atom {
                Atom::Class(class, _) => Some(class),
                _ => None,
            })),
            _ => {}
        }
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: Role) {
        match characteristic {
            Characteristic::Functional | Characteristic::InverseFunctional => {
                self.count(Counting::Functional);
                self.inverses |= role.is_inverse() == (characteristic == Characteristic::Functional);
            }
            Characteristic::Symmetric => self.inverses = true,
            Characteristic::Transitive => self.transitivity = true,
            _ => self.complex_roles = true,
        }
    }

    fn classes<'c>(&mut self, classes: impl IntoIterator<Item = &'c Expr>) {
        classes.into_iter().for_each(|class| self.class(class));
    }

    fn class(&mut self, class: &Expr) {
        self.boolean |= matches!(class, Expr::Not(_) | Expr::Or(_) | Expr::All(..) | Expr::DataAll(..) | Expr::Succ(_));
        match class {
            Expr::Not(inner) => self.class(inner),
            Expr::And(parts) | Expr::Or(parts) => self.classes(parts),
            Expr::OneOf(members) => (self.nominals, self.boolean) = (true, self.boolean || members.len() > 1),
            Expr::Some(role, filler) | Expr::All(role, filler) => {
                self.roles([role]);
                self.class(filler);
            }
            Expr::Value(role, _) => {
                self.nominals = true;
                self.roles([role]);
            }
            Expr::HasSelf(_) => self.complex_roles = true,
            Expr::Count(bound, number, role, filler) => {
                self.cardinality(*bound, *number, **filler != Expr::THING);
                self.roles([role]);
                self.class(filler);
            }
            Expr::DataCount(bound, number, _, range) => {
                self.cardinality(*bound, *number, **range != DataRange::Datatype(Datatype::LITERAL));
            }
            Expr::Succ(constraint) => {
                self.count(Counting::Constraints);
                constraint.sets().into_iter().for_each(|set| self.set(set));
            }
            Expr::Class(_) | Expr::DataSome(..) | Expr::DataAll(..) | Expr::DataValue(..) => {}
        }
    }

    fn cardinality(&mut self, bound: Bound, number: u64, qualified: bool) {
        self.largest_cardinality = self.largest_cardinality.max(Some(number));
        if bound != Bound::Min || number > 1 {
            self.boolean = true;
            self.count(if qualified { Counting::Qualified } else { Counting::Unqualified });
        }
    }

    fn set(&mut self, set: &Set) {
        match set {
            Set::Property(role) => self.roles([role]),
            Set::Class(class) => self.class(class),
            Set::Not(inner) => self.set(inner),
            Set::And(parts) | Set::Or(parts) => parts.iter().for_each(|part| self.set(part)),
        }
    }
}
