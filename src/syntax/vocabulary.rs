//! From the short names that people type to the entities that they stand for.

use std::hash::BuildHasher;
use std::sync::{Mutex, OnceLock};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry as Slot;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::dl::{Entity, Names};

/// A set of kinds of entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub const CLASS: Self = Self(1);
    pub const OBJECT_PROPERTY: Self = Self(2);
    pub const DATA_PROPERTY: Self = Self(4);
    pub const INDIVIDUAL: Self = Self(8);
    pub const DATATYPE: Self = Self(16);
    pub const PROPERTY: Self = Self::OBJECT_PROPERTY.or(Self::DATA_PROPERTY);
    pub const ANY: Self = Self(31);

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn of(entity: Entity) -> Self {
        match entity {
            Entity::Class(_) => Self::CLASS,
            Entity::ObjectProperty(_) => Self::OBJECT_PROPERTY,
            Entity::DataProperty(_) => Self::DATA_PROPERTY,
            Entity::Individual(_) => Self::INDIVIDUAL,
            Entity::Datatype(_) => Self::DATATYPE,
        }
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The kind with its indefinite article.
    pub fn noun(self) -> &'static str {
        match self {
            Self::CLASS => "a class",
            Self::OBJECT_PROPERTY => "an object property",
            Self::DATA_PROPERTY => "a data property",
            Self::PROPERTY => "a property",
            Self::INDIVIDUAL => "an individual",
            Self::DATATYPE => "a datatype",
            _ => "a name",
        }
    }
}

pub(super) type Found = SmallVec<[Entity; 2]>;

/// What follows the last `#` of an IRI, or else its last `/` or `:`. An IRI that ends there is its own local name.
pub fn local_name(iri: &str) -> &str {
    let cut = iri.rfind('#').or_else(|| iri.rfind('/')).or_else(|| iri.rfind(':'));
    cut.map(|cut| &iri[cut + 1..]).filter(|local| !local.is_empty()).unwrap_or(iri)
}

/// The names of an ontology, indexed by local name and by label when first needed.
#[derive(Debug)]
pub struct Vocabulary {
    pub(super) names: Names,
    locals: OnceLock<Index>,
    labels: OnceLock<Index>,
    /// A long table tends to repeat its mistakes, and each costs a pass over all names.
    pub(super) suggestions: Mutex<FxHashMap<(String, Kinds), Vec<Entity>>>,
}

impl Vocabulary {
    /// Cheap once `names` is frozen. Whatever is parsed or printed later must use these names or an extension of them.
    pub fn new(names: &Names) -> Self {
        Self { names: names.clone(), locals: OnceLock::new(), labels: OnceLock::new(), suggestions: Mutex::default() }
    }

    /// Every entity but the anonymous individuals.
    pub(super) fn entities(&self) -> impl Iterator<Item = Entity> {
        let names = &self.names;
        (names.classes().map(Entity::from))
            .chain(names.object_properties().map(Entity::from))
            .chain(names.data_properties().map(Entity::from))
            .chain(names.individuals().filter(|&individual| !names.is_anonymous(individual)).map(Entity::from))
            .chain(names.datatypes().map(Entity::from))
    }

    fn by_local_name(&self, name: &str, kinds: Kinds) -> Found {
        let keys = || self.entities().map(|entity| (local_name(self.names.iri(entity)), entity));
        self.locals.get_or_init(|| Index::new(keys())).find(name, kinds)
    }

    fn by_label(&self, label: &str, kinds: Kinds) -> Found {
        let keys = || self.entities().flat_map(|entity| self.names.labels(entity).map(move |label| (label, entity)));
        self.labels.get_or_init(|| Index::new(keys())).find(label, kinds)
    }

    /// What an unquoted word stands for: a prefixed name, a local name, an OBO id such as `GO:0008150`, or a label.
    pub(super) fn by_word(&self, word: &str, kinds: Kinds) -> Found {
        let mut found = Found::new();
        if word.bytes().any(|byte| byte == b':') {
            found = self.expand(word).map(|iri| by_iri(&self.names, &iri, kinds)).unwrap_or_default();
            if found.is_empty() {
                let local = word.strip_prefix(':').map_or_else(|| word.replacen(':', "_", 1), str::to_owned);
                found = self.by_local_name(&local, kinds);
            }
        }
        if found.is_empty() {
            found = self.by_local_name(word, kinds);
        }
        if found.is_empty() { self.by_label(word, kinds) } else { found }
    }

    /// What quoted text stands for: a label, or else a local name.
    pub(super) fn by_quoted(&self, text: &str, kinds: Kinds) -> Found {
        let found = self.by_label(text, kinds);
        if found.is_empty() { self.by_local_name(text, kinds) } else { found }
    }

    /// The IRI of a prefixed name.
    pub(super) fn expand(&self, word: &str) -> Option<String> {
        let (prefix, local) = word.split_once(':')?;
        let (_, namespace) = self.names.prefixes().iter().find(|(known, _)| known == prefix)?;
        Some([namespace, local].concat())
    }
}

pub(super) fn by_iri(names: &Names, iri: &str, kinds: Kinds) -> Found {
    let mut found = Found::new();
    let mut add = |kind, find: &dyn Fn() -> Option<Entity>| found.extend(kinds.includes(kind).then(find).flatten());
    add(Kinds::CLASS, &|| names.find_class(iri).map(Entity::from));
    add(Kinds::OBJECT_PROPERTY, &|| names.find_object_property(iri).map(Entity::from));
    add(Kinds::DATA_PROPERTY, &|| names.find_data_property(iri).map(Entity::from));
    add(Kinds::INDIVIDUAL, &|| names.find_individual(iri).map(Entity::from));
    add(Kinds::DATATYPE, &|| names.find_datatype(iri).map(Entity::from));
    found
}

/// A multimap from text to entities, in three allocations.
#[derive(Debug, Default)]
struct Index {
    keys: String,
    entries: Vec<Entry>,
    /// For each distinct key, its newest entry.
    heads: HashTable<u32>,
}

#[derive(Debug)]
struct Entry {
    key: std::ops::Range<usize>,
    entity: Entity,
    /// The next older entry with this key.
    older: Option<u32>,
}

/// Enough to show that a name is ambiguous, however many entities share it.
const MOST_CANDIDATES: usize = 12;

impl Index {
    fn new<'n>(pairs: impl Iterator<Item = (&'n str, Entity)>) -> Self {
        let (mut keys, mut entries) = (String::new(), Vec::new());
        for (key, entity) in pairs {
            entries.push(Entry { key: keys.len()..keys.len() + key.len(), entity, older: None });
            keys.push_str(key);
        }
        let mut heads = HashTable::with_capacity(entries.len());
        for at in 0..entries.len() as u32 {
            let key_of = |&at: &u32| &keys[entries[at as usize].key.clone()];
            let hash = |at: &u32| FxBuildHasher.hash_one(key_of(at));
            match heads.entry(hash(&at), |other| key_of(other) == key_of(&at), hash) {
                Slot::Occupied(mut head) => entries[at as usize].older = Some(std::mem::replace(head.get_mut(), at)),
                Slot::Vacant(head) => drop(head.insert(at)),
            }
        }
        Self { keys, entries, heads }
    }

    fn find(&self, key: &str, kinds: Kinds) -> Found {
        let entry = |at: u32| &self.entries[at as usize];
        let head = self.heads.find(FxBuildHasher.hash_one(key), |&at| &self.keys[entry(at).key.clone()] == key);
        let (mut next, mut found) = (head.copied(), Found::new());
        while let Some(&Entry { entity, older, .. }) = next.filter(|_| found.len() < MOST_CANDIDATES).map(entry) {
            if kinds.includes(Kinds::of(entity)) && found.last() != Some(&entity) {
                found.push(entity);
            }
            next = older;
        }
        found.reverse();
        found
    }
}
