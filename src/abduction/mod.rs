//! The smallest additions to an ontology that would make some observations follow.
//!
//! A model in which an observation fails rules out every set of hypotheses that is true in it, so [`search`] looks for
//! the sets that no known model satisfies. [`relevance`] first finds which hypotheses could take part in a proof at all.

mod clauses;
mod complex;
mod judge;
mod pieces;
mod pool;
mod relevance;
mod roles;
mod search;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use crate::dl::{Axiom, Class, Entity, Individual, Names, Role};
use crate::limits::{Limits, Stop};
use crate::reasoner::Reasoner;
use clauses::Clauses;
use judge::Judge;
use pool::Pool;
use search::Search;

/// A consistent ontology. `axioms` are those that the reasoner did not leave out.
#[derive(Clone, Copy)]
pub struct Background<'a> {
    pub reasoner: &'a Reasoner,
    /// With the fresh names of the task.
    pub names: &'a Names,
    pub axioms: &'a [&'a Axiom],
    pub limits: &'a Limits,
}

/// What a hypothesis may say.
#[derive(Clone, Copy, Debug, Default)]
pub struct Forms {
    /// A(a)
    pub memberships: bool,
    /// ¬A(a)
    pub negations: bool,
    /// r(a, b)
    pub edges: bool,
    /// A ⊑ B. An explanation must then leave every satisfiable class name satisfiable.
    pub inclusions: bool,
    /// C(a) for a class expression. It does not go with `inclusions`.
    pub complex: bool,
}

#[derive(Clone, Debug)]
pub struct Task {
    /// They have no anonymous individual that the ontology lacks.
    pub observations: Vec<Axiom>,
    pub forms: Forms,
    /// The classes and properties that hypotheses may use, and the individuals if there are any. None allows all.
    pub abducibles: Option<BTreeSet<Entity>>,
    pub max_size: usize,
    pub max: usize,
    /// Whether to leave out the hypotheses that no proof can reach. Tests compare that with its absence.
    pub prunes: bool,
}

impl Task {
    fn allows(&self, entity: impl Into<Entity>) -> bool {
        self.abducibles.as_ref().is_none_or(|abducibles| abducibles.contains(&entity.into()))
    }

    fn allows_class(&self, class: Class) -> bool {
        ![Class::THING, Class::NOTHING].contains(&class) && self.allows(class)
    }

    fn allows_role(&self, role: Role) -> bool {
        ![Role::TOP, Role::BOTTOM, Role::TOP_DATA, Role::BOTTOM_DATA].contains(&role.named())
            && self.allows(role.entity())
    }

    /// In the order of their ids.
    fn individuals(&self, names: &Names) -> Vec<Individual> {
        let named =
            |entity: &Entity| if let Entity::Individual(individual) = *entity { Some(individual) } else { None };
        let listed: Vec<_> = self.abducibles.iter().flatten().filter_map(named).collect();
        if listed.is_empty() { names.individuals().filter(|&one| !names.is_anonymous(one)).collect() } else { listed }
    }
}

/// Shows each explanation as it is verified, smallest first. Returns whether all within the size were shown.
pub fn abduce(
    background: Background,
    task: &Task,
    show: &mut dyn FnMut(Vec<Axiom>) -> ControlFlow<()>,
) -> Result<bool, Stop> {
    background.limits.begin("abducing", 0);
    let mut judge = Judge::new(background, task)?;
    if judge.explains(&[])? {
        return Ok(task.max > 0 && show(Vec::new()).is_continue() && !task.forms.complex);
    } else if judge.is_contradicted()? {
        return Ok(!task.forms.complex);
    }
    let clauses = Clauses::new(background, &judge);
    if task.forms.complex {
        return complex::abduce(&mut judge, clauses, show).map(|()| false);
    }
    let mut shown = 0;
    let mut search = Search::new(Pool::new(&mut judge, &clauses, true)?);
    for size in 1..=task.max_size {
        if size == 2 && (task.forms.edges || task.forms.inclusions) {
            // One such hypothesis can make others matter that did not before.
            search = Search::new(Pool::new(&mut judge, &clauses, false)?);
            _ = search.level(&mut judge, 1, None)?;
        }
        // One more than `max` is looked for, to tell whether the list is complete, unless that may take very long.
        let last = if search.is_small() { task.max.saturating_add(1) } else { task.max };
        if shown >= last {
            return Ok(false);
        }
        let mut found = |judge: &mut Judge, explanation: &[_]| {
            shown += 1;
            let stops = shown > task.max || show(judge.axioms(explanation)).is_break() || shown == last;
            if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        if search.level(&mut judge, size, Some(&mut found))?.is_break() {
            return Ok(false);
        } else if search.is_exhausted() {
            break;
        }
    }
    Ok(true)
}
