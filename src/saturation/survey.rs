//! Looking through the concepts of an ontology for what saturation starts from.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::NONE;
use super::directory::Core;
use crate::dl::{Concept, Role};
use crate::rules::{Kind, Program, Rules};

/// What some of the concepts call for.
#[derive(Default)]
pub struct Survey {
    /// The concepts that get a context, and the restrictions that get a port, each with its core.
    pub seeds: Vec<(Concept, Core)>,
    demanded: Vec<Role>,
    /// One concept for each way of bearing on a neighbour: by its role, and its automaton's state or its kind.
    samples: FxHashMap<(Role, u32), Concept>,
}

impl Survey {
    pub fn new(rules: &Rules, concepts: Range<usize>) -> Self {
        let (program, mut survey) = (&rules.program, Self::default());
        for concept in concepts.map(|id| Concept(id as u32)) {
            let is_reached = rules.reached[concept.index()];
            let alone = || (concept, Core::new(program, smallvec![concept], &[]));
            let mut sample = |role, way| survey.samples.extend([((role, way), concept)]);
            match program.kind(concept) {
                Kind::Plain if concept == Concept::TOP => survey.seeds.push(alone()),
                Kind::Plain if program.concepts.is_class(concept) && rules.sole_parent(concept).is_none() => {
                    survey.seeds.push(alone());
                }
                Kind::Nominal(_) if is_reached => survey.seeds.push(alone()),
                Kind::AtLeast { role, filler, .. } if is_reached => {
                    survey.seeds.push((concept, Core::new(program, smallvec![filler], &[role])));
                    survey.demanded.push(role);
                }
                Kind::All { role, .. } if is_reached => sample(role, NONE),
                Kind::AtMost { role, .. } if is_reached => sample(role, NONE - 1),
                Kind::Path { role, state, .. } => sample(role, state),
                _ => {}
            }
        }
        survey
    }

    /// By role: whether a universal restriction or a bound can bear on a successor.
    pub fn shaped_roles(surveys: &[Self], program: &Program) -> Vec<bool> {
        let roles = program.roles();
        let samples: FxHashMap<_, _> = surveys.iter().flat_map(|survey| &survey.samples).collect();
        let bears_on = |edge: Role, sample: Concept| {
            let mut sends = false;
            program.across(sample, edge, |_| sends = true);
            let bounds = |role| roles.is_sub(edge, role) || roles.is_sub(edge.inverse(), role);
            sends || matches!(program.kind(sample), Kind::AtMost { role, .. } if bounds(role))
        };
        let mut is_demanded = vec![false; roles.count()];
        surveys.iter().flat_map(|survey| &survey.demanded).for_each(|role| is_demanded[role.index()] = true);
        let is_shaped = |edge: Role| is_demanded[edge.index()] && samples.values().any(|&&each| bears_on(edge, each));
        roles.all().map(is_shaped).collect()
    }
}
