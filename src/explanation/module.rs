//! Locality modules, which hold every justification of an axiom. A model of a module is a model of the whole ontology,
//! if all that the module does not mention is empty.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::locality::Emptied;
use crate::dl::{Axiom, Entity, Expr};

/// Some axioms, indexed for taking modules of them.
pub struct Modules<'a> {
    axioms: &'a [Axiom],
    /// The axioms that may stop being local when an entity joins the signature.
    watchers: FxHashMap<Entity, SmallVec<[u32; 4]>>,
    /// Those that are in every module, such as assertions.
    global: Vec<usize>,
}

impl<'a> Modules<'a> {
    pub fn new(axioms: &'a [Axiom], positions: impl IntoIterator<Item = usize>) -> Self {
        let mut modules = Self { axioms, watchers: FxHashMap::default(), global: Vec::new() };
        for position in positions {
            let axiom = &axioms[position];
            let is_global = !Emptied(|_| true).is_local(axiom);
            modules.global.extend(is_global.then_some(position));
            let mut watch = |entity: Entity| {
                // An assertion is near a question through its individuals, and not through a class that thousands share.
                if !is_global || matches!(entity, Entity::Individual(_)) {
                    modules.watchers.entry(entity).or_default().push(position as u32);
                }
            };
            match axiom {
                Axiom::SubClassOf(sub @ Expr::Class(_), sup) if !is_global && is_never_full(sup) => {
                    sub.for_each_entity(&mut watch);
                }
                _ => axiom.for_each_entity(&mut watch),
            }
        }
        modules
    }

    /// The module for the signature of `axiom`, less the axioms in `without`, nearest to that signature first.
    pub fn around(&self, axiom: &Axiom, without: &[usize]) -> Vec<usize> {
        let mut seen = FixedBitSet::with_capacity(self.axioms.len());
        seen.extend(without.iter().copied());
        let (mut signature, mut module) = (Signature::default(), Vec::new());
        signature.add(axiom);
        let mut global = self.global.iter();
        loop {
            while let Some(entity) = signature.unexplored.pop_front() {
                for position in self.watchers.get(&entity).into_iter().flatten().map(|&position| position as usize) {
                    if !seen[position] && !signature.is_local(&self.axioms[position]) {
                        seen.insert(position);
                        module.push(position);
                        signature.add(&self.axioms[position]);
                    }
                }
            }
            let Some(&position) = global.find(|&&position| !seen.put(position)) else { return module };
            module.push(position);
            signature.add(&self.axioms[position]);
        }
    }
}

/// The usual superclasses, which cannot make an inclusion local.
fn is_never_full(class: &Expr) -> bool {
    matches!(class, Expr::Class(_) | Expr::Some(..))
}

#[derive(Default)]
struct Signature {
    entities: FxHashSet<Entity>,
    unexplored: VecDeque<Entity>,
}

impl Signature {
    fn add(&mut self, axiom: &Axiom) {
        axiom.for_each_entity(&mut |entity| self.unexplored.extend(self.entities.insert(entity).then_some(entity)));
    }

    fn is_local(&self, axiom: &Axiom) -> bool {
        Emptied(|entity| !self.entities.contains(&entity)).is_local(axiom)
    }
}
