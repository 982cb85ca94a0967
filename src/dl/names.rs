//! The IRIs, labels, prefixes and literals behind the ids.

use std::sync::Arc;

use smallvec::SmallVec;

use super::ids::{Class, DataProperty, Datatype, Entity, Individual, Literal, ObjectProperty};
use super::interner::Interner;

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LiteralText {
    pub lexical: Box<str>,
    pub datatype: Datatype,
    /// Present only with [`Datatype::PLAIN`], and then `lexical` is the text without the tag.
    pub language: Option<Box<str>>,
}

#[derive(Clone, Debug)]
struct Label {
    /// Neither English nor untagged, so shown only where there is no other.
    foreign: bool,
    text: Box<str>,
}

/// Every name of an ontology. After [`Names::freeze`] a clone is cheap, and takes a question's fresh names privately.
#[derive(Clone, Debug)]
pub struct Names {
    iris: Interner<Box<str>>,
    classes: Interner<u32>,
    object_properties: Interner<u32>,
    data_properties: Interner<u32>,
    individuals: Interner<u32>,
    datatypes: Interner<u32>,
    literals: Interner<LiteralText>,
    /// By IRI, as far as the last that has any.
    labels: Arc<Vec<SmallVec<[Label; 1]>>>,
    prefixes: Arc<Vec<(String, String)>>,
}

macro_rules! entity_table {
    ($kind:ident, $table:ident, $intern:ident, $find:ident) => {
        /// The entity of this kind with this IRI, made if it is new.
        pub fn $intern(&mut self, iri: &str) -> $kind {
            let iri = self.iris.intern_with(iri, || iri.into());
            $kind(self.$table.intern_at(iri, iri))
        }

        pub fn $find(&self, iri: &str) -> Option<$kind> {
            let iri = self.iris.find(iri)?;
            self.$table.find_at(iri, &iri).map($kind)
        }

        /// All entities of this kind in the order of their ids, the built-in ones included.
        pub fn $table(&self) -> impl ExactSizeIterator<Item = $kind> + use<> {
            (0..self.$table.len()).map($kind)
        }
    };
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self {
            iris: Interner::default(),
            classes: Interner::default(),
            object_properties: Interner::default(),
            data_properties: Interner::default(),
            individuals: Interner::default(),
            datatypes: Interner::default(),
            literals: Interner::default(),
            labels: Arc::default(),
            prefixes: Arc::default(),
        };
        // The order gives the constants in `ids` their values.
        for (class, extreme) in [("Thing", "top"), ("Nothing", "bottom")] {
            names.class(&format!("{OWL}{class}"));
            names.object_property(&format!("{OWL}{extreme}ObjectProperty"));
            names.data_property(&format!("{OWL}{extreme}DataProperty"));
        }
        for iri in [format!("{RDFS}Literal"), format!("{XSD}string"), format!("{RDF}PlainLiteral")] {
            names.datatype(&iri);
        }
        for (prefix, namespace) in [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)] {
            names.add_prefix(prefix, namespace);
        }
        names
    }
}

impl Names {
    entity_table!(Class, classes, class, find_class);
    entity_table!(ObjectProperty, object_properties, object_property, find_object_property);
    entity_table!(DataProperty, data_properties, data_property, find_data_property);
    entity_table!(Individual, individuals, individual, find_individual);
    entity_table!(Datatype, datatypes, datatype, find_datatype);

    /// An anonymous individual is interned under a name that starts with `_:` and is unique to its file.
    pub fn is_anonymous(&self, individual: Individual) -> bool {
        self.iri(individual).starts_with("_:")
    }

    fn iri_id(&self, entity: Entity) -> u32 {
        *match entity {
            Entity::Class(id) => self.classes.get(id.0),
            Entity::ObjectProperty(id) => self.object_properties.get(id.0),
            Entity::DataProperty(id) => self.data_properties.get(id.0),
            Entity::Individual(id) => self.individuals.get(id.0),
            Entity::Datatype(id) => self.datatypes.get(id.0),
        }
    }

    pub fn iri(&self, entity: impl Into<Entity>) -> &str {
        self.iris.get(self.iri_id(entity.into()))
    }

    pub fn literal(&mut self, text: LiteralText) -> Literal {
        Literal(self.literals.intern(text))
    }

    pub fn literal_text(&self, literal: Literal) -> &LiteralText {
        self.literals.get(literal.0)
    }

    pub fn literals(&self) -> impl ExactSizeIterator<Item = Literal> + use<> {
        (0..self.literals.len()).map(Literal)
    }

    /// Labels every entity with this IRI, whether or not one is known yet.
    pub fn add_label(&mut self, iri: &str, text: &str, language: Option<&str>) {
        let iri = self.iris.intern_with(iri, || iri.into());
        let english = |tag: &str| tag.split('-').next().is_some_and(|main| main.eq_ignore_ascii_case("en"));
        let foreign = !language.is_none_or(|tag| tag.is_empty() || english(tag));
        let all = Arc::make_mut(&mut self.labels);
        all.resize_with(all.len().max(iri as usize + 1), SmallVec::new);
        let labels = &mut all[iri as usize];
        if let Err(at) = labels.binary_search_by(|label| (label.foreign, &*label.text).cmp(&(foreign, text))) {
            labels.insert(at, Label { foreign, text: text.into() });
        }
    }

    /// The entity's labels, the one to show first.
    pub fn labels(&self, entity: impl Into<Entity>) -> impl Iterator<Item = &str> {
        self.labels_of(entity.into()).iter().map(|label| &*label.text)
    }

    fn labels_of(&self, entity: Entity) -> &[Label] {
        self.labels.get(self.iri_id(entity) as usize).map_or(&[], |labels| labels)
    }

    /// Whether the label to show is English or untagged.
    pub fn has_english_label(&self, entity: impl Into<Entity>) -> bool {
        self.labels_of(entity.into()).first().is_some_and(|label| !label.foreign)
    }

    /// Declares a prefix (given without its colon). The first declaration of a prefix holds.
    pub fn add_prefix(&mut self, prefix: &str, namespace: &str) {
        if self.prefixes.iter().all(|(known, _)| known != prefix) {
            Arc::make_mut(&mut self.prefixes).push((prefix.to_owned(), namespace.to_owned()));
        }
    }

    /// Pairs of a prefix and its namespace.
    pub fn prefixes(&self) -> &[(String, String)] {
        &self.prefixes
    }

    /// Shares everything interned so far between all later clones.
    pub fn freeze(&mut self) {
        self.iris.freeze();
        self.classes.freeze();
        self.object_properties.freeze();
        self.data_properties.freeze();
        self.individuals.freeze();
        self.datatypes.freeze();
        self.literals.freeze();
    }
}
