//! Adds the edges that the property axioms demand.

use std::collections::BTreeSet;

use super::Interpretation;
use crate::dl::{Axiom, Characteristic, DataProperty, Role};

/// Each item with the next, and the last with the first.
fn ring<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().copied().zip(items.iter().copied().cycle().skip(1))
}

impl Interpretation {
    /// Closes the properties under inclusions, equivalences, inverses, symmetry, transitivity, reflexivity and chains.
    pub fn close_properties(&mut self, axioms: &[Axiom]) {
        let (mut chains, mut data_inclusions) = (Vec::new(), Vec::new());
        for axiom in axioms {
            match *axiom {
                Axiom::SubPropertyOf(sub, sup) => chains.push((vec![sub], sup)),
                Axiom::SubPropertyChain(ref chain, sup) => chains.push((chain.clone(), sup)),
                Axiom::EquivalentProperties(ref roles) => chains.extend(ring(roles).map(|(sub, sup)| (vec![sub], sup))),
                Axiom::InverseProperties(first, second) => {
                    chains.extend([(vec![first], second.inverse()), (vec![second], first.inverse())]);
                }
                Axiom::Characteristic(Characteristic::Symmetric, role) => chains.push((vec![role], role.inverse())),
                Axiom::Characteristic(Characteristic::Transitive, role) => chains.push((vec![role, role], role)),
                Axiom::Characteristic(Characteristic::Reflexive, role) => chains.push((Vec::new(), role)),
                Axiom::SubDataPropertyOf(sub, sup) => data_inclusions.push((sub, sup)),
                Axiom::EquivalentDataProperties(ref properties) => data_inclusions.extend(ring(properties)),
                _ => {}
            }
        }
        chains.retain(|chain| ![Role::TOP, Role::BOTTOM].contains(&chain.1.named()));
        data_inclusions.retain(|pair| ![DataProperty::TOP, DataProperty::BOTTOM].contains(&pair.1));

        let mut pending: BTreeSet<_> = (0..chains.len()).collect();
        while let Some(next) = pending.pop_first() {
            let (chain, sup) = &chains[next];
            if self.include(chain, *sup) {
                pending.extend(
                    (0..chains.len()).filter(|&at| chains[at].0.iter().any(|role| role.named() == sup.named())),
                );
            }
        }
        while data_inclusions.iter().filter(|&&(sub, sup)| self.include_data(sub, sup)).count() > 0 {}
    }

    fn adjacency(&self, role: Role) -> Vec<Vec<usize>> {
        if role.named() == Role::TOP {
            return vec![(0..self.size).collect(); self.size];
        }
        let mut lists = vec![Vec::new(); self.size];
        for &(from, to) in self.objects.get(&role.object_property()).into_iter().flatten() {
            if role.is_inverse() { lists[to].push(from) } else { lists[from].push(to) }
        }
        lists
    }

    /// Whether anything was added.
    fn include(&mut self, chain: &[Role], sup: Role) -> bool {
        let steps: Vec<_> = chain.iter().map(|&role| self.adjacency(role)).collect();
        let (mut seen, mut grew) = (fixedbitset::FixedBitSet::with_capacity(self.size), false);
        for start in 0..self.size {
            let ends = steps.iter().fold(vec![start], |reached, step| {
                let next: Vec<_> =
                    reached.iter().flat_map(|&from| &step[from]).copied().filter(|&to| !seen.put(to)).collect();
                next.iter().for_each(|&to| seen.remove(to));
                next
            });
            for end in ends {
                let pair = if sup.is_inverse() { (end, start) } else { (start, end) };
                grew |= self.objects.entry(sup.object_property()).or_default().insert(pair);
            }
        }
        grew
    }

    fn include_data(&mut self, sub: DataProperty, sup: DataProperty) -> bool {
        let Some(pairs) = self.data.get(&sub).cloned() else { return false };
        let target = self.data.entry(sup).or_default();
        let before = target.len();
        target.extend(pairs);
        target.len() > before
    }
}
