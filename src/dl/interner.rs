//! A table that numbers distinct values, with a shared base and a private overlay.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Half a hash. It is kept beside each position, so that a table grows without reading its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShortHash(u32);

impl ShortHash {
    pub fn of(value: &(impl Hash + ?Sized)) -> Self {
        let hash = FxBuildHasher.hash_one(value);
        Self((hash ^ hash >> 32) as u32)
    }

    /// A table takes places from the low bits and tags from the high ones.
    pub fn widen(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

#[derive(Clone, Debug)]
struct Layer<T> {
    values: Vec<T>,
    positions: HashTable<(u32, ShortHash)>,
    /// By place, for the values that have one. Only the first layer has any.
    placed: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

impl<T> Default for Layer<T> {
    fn default() -> Self {
        Self { values: Vec::new(), positions: HashTable::new(), placed: Vec::new() }
    }
}

impl<T> Layer<T> {
    fn find<Q: Eq + ?Sized>(&self, hash: ShortHash, key: &Q) -> Option<u32>
    where
        T: Borrow<Q>,
    {
        let is_same = |&(at, known): &(u32, ShortHash)| known == hash && self.values[at as usize].borrow() == key;
        self.positions.find(hash.widen(), is_same).map(|entry| entry.0)
    }

    fn index(&mut self, position: u32, hash: ShortHash) {
        self.positions.insert_unique(hash.widen(), (position, hash), |entry| entry.1.widen());
    }

    fn push(&mut self, hash: ShortHash, value: T) {
        self.index(self.values.len() as u32, hash);
        self.values.push(value);
    }
}

/// Cloning copies the overlay only, so each question and each thread can extend its own copy.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    base: Arc<Layer<T>>,
    overlay: Layer<T>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { base: Arc::default(), overlay: Layer::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn len(&self) -> u32 {
        (self.base.values.len() + self.overlay.values.len()) as u32
    }

    #[inline]
    pub fn get(&self, id: u32) -> &T {
        let base = &self.base.values;
        base.get(id as usize).unwrap_or_else(|| &self.overlay.values[id as usize - base.len()])
    }

    pub fn find<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<u32>
    where
        T: Borrow<Q>,
    {
        self.find_hashed(ShortHash::of(key), key)
    }

    fn find_hashed<Q: Eq + ?Sized>(&self, hash: ShortHash, key: &Q) -> Option<u32>
    where
        T: Borrow<Q>,
    {
        self.base.find(hash, key).or_else(|| Some(self.overlay.find(hash, key)? + self.base.values.len() as u32))
    }

    /// The id of `key`, which is stored as `own()` if it is new.
    pub fn intern_with<Q: Eq + Hash + ?Sized>(&mut self, key: &Q, own: impl FnOnce() -> T) -> u32
    where
        T: Borrow<Q>,
    {
        let hash = ShortHash::of(key);
        self.find_hashed(hash, key).unwrap_or_else(|| {
            self.overlay.push(hash, own());
            self.len() - 1
        })
    }

    pub fn intern(&mut self, value: T) -> u32 {
        let hash = ShortHash::of(&value);
        self.find_hashed(hash, &value).unwrap_or_else(|| {
            self.overlay.push(hash, value);
            self.len() - 1
        })
    }

    /// For a value that is told from all others by a number, its `place`.
    pub fn find_at(&self, place: u32, value: &T) -> Option<u32> {
        let first = if self.base.values.is_empty() { &self.overlay } else { &self.base };
        first.placed.get(place as usize).copied().filter(|&id| id != VACANT).or_else(|| self.find(value))
    }

    /// Where places are dense they index an array, which a big ontology reads mostly in order, and a hash table never.
    pub fn intern_at(&mut self, place: u32, value: T) -> u32 {
        if let Some(id) = self.find_at(place, &value) {
            return id;
        } else if !self.base.values.is_empty() || place / 16 > self.len() {
            return self.intern(value);
        }
        let (id, placed) = (self.append(value), &mut self.overlay.placed);
        placed.resize(placed.len().max(place as usize + 1), VACANT);
        placed[place as usize] = id;
        id
    }

    pub fn reserve(&mut self, values: usize) {
        self.overlay.values.reserve(values);
    }

    /// Gives the next id to a value that nobody will look up.
    pub fn append(&mut self, value: T) -> u32 {
        self.overlay.values.push(value);
        self.len() - 1
    }

    /// Moves the overlay into the base, which makes clones cheap.
    pub fn freeze(&mut self) {
        let overlay = std::mem::take(&mut self.overlay);
        if self.base.values.is_empty() {
            self.base = Arc::new(overlay);
        } else if !overlay.values.is_empty() {
            let base = Arc::make_mut(&mut self.base);
            let first = base.values.len() as u32;
            overlay.positions.into_iter().for_each(|(position, hash)| base.index(first + position, hash));
            base.values.extend(overlay.values);
        }
    }
}
