//! Sorts unsatisfiable classes into roots, and those that owe it to a root.

use std::collections::btree_map::{BTreeMap, Entry};

use rustc_hash::{FxHashMap, FxHashSet};

use super::justification::justify_within;
use super::locality::Emptied;
use super::module::Modules;
use super::premises::Premises;
use super::repair::first_unsatisfiable;
use crate::dl::{Axiom, Class, Entity, Expr};
use crate::limits::Stop;

pub struct Cause {
    pub root: Class,
    /// No proper subset of it makes another of its classes unsatisfiable.
    pub justification: Vec<usize>,
    /// Each of these is unsatisfiable because the root is, or another of them.
    pub derived: Vec<Class>,
}

/// Adds the causes to `found`, where they outlive a limit. Each of the classes is then in exactly one.
pub fn find_causes(
    premises: &Premises,
    modules: &Modules,
    unsatisfiable: &[Class],
    found: &mut Vec<Cause>,
) -> Result<(), Stop> {
    let mut dependants = Dependants::new(premises, unsatisfiable);
    let mut causes: BTreeMap<Class, usize> = BTreeMap::new();
    // A class that is stated to rest on another is most likely settled by that one, without a search.
    let (resting, free): (Vec<Class>, Vec<_>) = unsatisfiable.iter().partition(|class| dependants.all.contains(class));
    for class in free.into_iter().chain(resting) {
        if causes.contains_key(&class) {
            continue;
        }
        let (root, justification) = descend(premises, modules, class, &dependants.unsatisfiable, &causes)?;
        let cause = *causes.entry(root).or_insert_with(|| {
            found.push(Cause { root, justification, derived: Vec::new() });
            found.len() - 1
        });
        let mut pending = vec![root, class];
        while let Some(empty) = pending.pop() {
            if let Entry::Vacant(entry) = causes.entry(empty) {
                found[*entry.insert(cause)].derived.push(empty);
            }
            pending.extend(dependants.by_need.remove(&empty).into_iter().flatten());
        }
    }
    Ok(())
}

/// Goes from a class to one that a part of its justification makes unsatisfiable, for as long as there is one. It stops
/// early at a class whose cause is known.
fn descend(
    premises: &Premises,
    modules: &Modules,
    mut class: Class,
    unsatisfiable: &FxHashSet<Class>,
    known: &BTreeMap<Class, usize>,
) -> Result<(Class, Vec<usize>), Stop> {
    let justify = |class, modules: &Modules| {
        let goal = premises.emptiness(class);
        Ok::<_, Stop>(justify_within(premises, &goal, &modules.around(&goal.axiom, &[]))?.unwrap_or_default())
    };
    let mut justification = justify(class, modules)?;
    let mut visited = vec![class];
    loop {
        let mut others = Vec::new();
        for &position in &justification {
            premises.axioms[position].for_each_entity(&mut |entity| {
                others.extend(as_class(entity).filter(|each| unsatisfiable.contains(each) && !visited.contains(each)));
            });
        }
        others.sort_by_key(|other| !known.contains_key(other));
        let Some(other) = first_unsatisfiable(premises, &justification, &others)? else {
            return Ok((class, justification));
        };
        if known.contains_key(&other) {
            return Ok((other, justification));
        }
        visited.push(other);
        let part = justify(other, &Modules::new(premises.axioms, justification.iter().copied()))?;
        if part.len() < justification.len() {
            (class, justification) = (other, part);
        }
    }
}

fn as_class(entity: Entity) -> Option<Class> {
    if let Entity::Class(class) = entity { Some(class) } else { None }
}

/// The classes that a stated inclusion makes empty if another unsatisfiable class is.
struct Dependants {
    unsatisfiable: FxHashSet<Class>,
    all: FxHashSet<Class>,
    by_need: FxHashMap<Class, Vec<Class>>,
}

impl Dependants {
    fn new(premises: &Premises, unsatisfiable: &[Class]) -> Self {
        let unsatisfiable: FxHashSet<_> = unsatisfiable.iter().copied().collect();
        let (mut all, mut by_need) = (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
        let mut note = |sub: &Expr, sup: &Expr| {
            let Expr::Class(sub) = *sub else { return };
            if !unsatisfiable.contains(&sub) {
                return;
            }
            sup.for_each_entity(&mut |entity| {
                if let Some(need) = as_class(entity).filter(|need| *need != sub && unsatisfiable.contains(need))
                    && Emptied(|other| other == entity).is_empty(sup)
                {
                    all.insert(sub);
                    by_need.entry(need).or_default().push(sub);
                }
            });
        };
        for position in premises.usable() {
            match &premises.axioms[position] {
                Axiom::SubClassOf(sub, sup) => note(sub, sup),
                Axiom::EquivalentClasses(classes) => {
                    classes.iter().for_each(|sub| classes.iter().for_each(|sup| note(sub, sup)));
                }
                _ => {}
            }
        }
        Self { unsatisfiable, all, by_need }
    }
}
