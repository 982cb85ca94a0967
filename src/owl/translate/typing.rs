//! Which names are declared as what, and warnings where that is untidy.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::dl::{Entity, Names};
use crate::owl::error::some_of;

/// What RDF and Manchester syntax must know about a name to read it: a set of the constants below for each IRI.
#[derive(Default)]
pub(in crate::owl) struct Kinds(pub FxHashMap<String, u8>);

impl Kinds {
    pub const OBJECT: u8 = 1;
    pub const DATA: u8 = 2;
    pub const ANNOTATION: u8 = 4;
    pub const DATATYPE: u8 = 8;

    pub fn add(&mut self, iri: &str, kind: u8) {
        *self.0.entry(iri.to_owned()).or_default() |= kind;
    }

    pub fn of(&self, iri: &str) -> u8 {
        self.0.get(iri).copied().unwrap_or(0)
    }
}

#[derive(Default)]
pub(super) struct Declarations {
    classes: FixedBitSet,
    object_properties: FixedBitSet,
    data_properties: FixedBitSet,
    annotation_properties: FxHashSet<String>,
}

impl Declarations {
    pub fn of(names: &Names) -> Self {
        let full = |count: usize| (0..count).collect();
        Self {
            classes: full(names.classes().len()),
            object_properties: full(names.object_properties().len()),
            data_properties: full(names.data_properties().len()),
            annotation_properties: FxHashSet::default(),
        }
    }

    /// OWL 2 DL asks for no declaration of an individual, and the reasoner has its own word on datatypes.
    pub fn declare(&mut self, entity: Entity) {
        match entity {
            Entity::Class(class) => self.classes.grow_and_insert(class.index()),
            Entity::ObjectProperty(property) => self.object_properties.grow_and_insert(property.index()),
            Entity::DataProperty(property) => self.data_properties.grow_and_insert(property.index()),
            Entity::Individual(_) | Entity::Datatype(_) => {}
        }
    }

    pub fn declare_annotation_property(&mut self, iri: &str) {
        self.annotation_properties.insert(iri.to_owned());
    }

    pub fn kinds(&self, names: &Names) -> Kinds {
        let mut kinds = Kinds::default();
        names.object_properties().for_each(|it| kinds.add(names.iri(it), Kinds::OBJECT));
        names.data_properties().for_each(|it| kinds.add(names.iri(it), Kinds::DATA));
        names.datatypes().for_each(|it| kinds.add(names.iri(it), Kinds::DATATYPE));
        self.annotation_properties.iter().for_each(|iri| kinds.add(iri, Kinds::ANNOTATION));
        kinds
    }

    pub fn warn(&self, names: &Names, warnings: &mut Vec<String>) {
        let mut warn = |what: &str, entities: &mut dyn Iterator<Item = Entity>| {
            let mut iris: Vec<_> = entities.map(|entity| names.iri(entity)).collect();
            iris.sort_unstable();
            if !iris.is_empty() {
                warnings.push(format!("{what}: {}", some_of(iris)));
            }
        };
        let (objects, data) = (|| names.object_properties(), || names.data_properties());
        warn(
            "not declared, and read as a class",
            &mut names.classes().filter(|it| !self.classes.contains(it.index())).map(Entity::from),
        );
        warn(
            "not declared as an object property, but read as one",
            &mut objects().filter(|it| !self.object_properties.contains(it.index())).map(Entity::from),
        );
        warn(
            "not declared as a data property, but read as one",
            &mut data().filter(|it| !self.data_properties.contains(it.index())).map(Entity::from),
        );
        warn(
            "both an object property and a data property, and read as two unrelated properties",
            &mut data().filter(|&it| names.find_object_property(names.iri(it)).is_some()).map(Entity::from),
        );
        warn(
            "both an annotation property and another kind of property, and in RDF its values are read as annotations",
            &mut (objects().map(Entity::from).chain(data().map(Entity::from)))
                .filter(|&it| self.annotation_properties.contains(names.iri(it))),
        );
        warn(
            "both a class and a datatype, and read as two unrelated things",
            &mut names.datatypes().filter(|&it| names.find_class(names.iri(it)).is_some()).map(Entity::from),
        );
    }
}
