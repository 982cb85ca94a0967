//! A table that numbers distinct values, with a shared base and a private overlay.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug)]
struct Layer<T> {
    values: Vec<T>,
    positions: HashTable<u32>,
}

impl<T> Default for Layer<T> {
    fn default() -> Self {
        Self { values: Vec::new(), positions: HashTable::new() }
    }
}

impl<T: Hash> Layer<T> {
    fn find<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<u32>
    where
        T: Borrow<Q>,
    {
        self.positions.find(hash, |&at| self.values[at as usize].borrow() == key).copied()
    }

    fn push(&mut self, hash: u64, value: T) {
        let Self { values, positions } = self;
        values.push(value);
        positions.insert_unique(hash, values.len() as u32 - 1, |&at| FxBuildHasher.hash_one(&values[at as usize]));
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
        self.find_hashed(FxBuildHasher.hash_one(key), key)
    }

    fn find_hashed<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<u32>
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
        let hash = FxBuildHasher.hash_one(key);
        self.find_hashed(hash, key).unwrap_or_else(|| {
            self.overlay.push(hash, own());
            self.len() - 1
        })
    }

    pub fn intern(&mut self, value: T) -> u32 {
        let hash = FxBuildHasher.hash_one(&value);
        self.find_hashed(hash, &value).unwrap_or_else(|| {
            self.overlay.push(hash, value);
            self.len() - 1
        })
    }

    /// Moves the overlay into the base, which makes clones cheap.
    pub fn freeze(&mut self) {
        let overlay = std::mem::take(&mut self.overlay);
        if self.base.values.is_empty() {
            self.base = Arc::new(overlay);
        } else if !overlay.values.is_empty() {
            let base = Arc::make_mut(&mut self.base);
            overlay.values.into_iter().for_each(|value| base.push(FxBuildHasher.hash_one(&value), value));
        }
    }
}
