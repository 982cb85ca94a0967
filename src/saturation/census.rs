//! Bounding how many members a context can have in any model.
//!
//! A nominal has one. If each member of K has m successors in L, and each member of L allows k such predecessors, then
//! counting the edges both ways gives m·|K| ≤ k·|L| (Lenzerini and Nobili, *On the Satisfiability of Dependency
//! Constraints in Entity-Relationship Schemata*). A tableau would find the same only by trying every permutation.

use rustc_hash::FxHashMap;

use super::{Context, ContextId, Saturation, ShapedLink};
use crate::dl::Concept;
use crate::parallel;
use crate::rules::{Kind, Program, Rules};

/// Around a cycle a bound may fall in tiny steps. Any of them is sound.
const MOST_REVISIONS: u32 = 64;

/// The contexts that have a bound.
#[derive(Debug, Default)]
pub struct Census(FxHashMap<ContextId, u64>);

impl Census {
    pub fn most_members(&self, context: ContextId) -> Option<u64> {
        self.0.get(&context).copied()
    }

    pub fn empty_contexts(&self) -> impl Iterator<Item = ContextId> {
        self.0.iter().filter(|entry| *entry.1 == 0).map(|entry| *entry.0)
    }
}

impl Saturation<'_> {
    pub(super) fn take_census(&self, rules: &Rules) -> Census {
        let program = &rules.program;
        let listed = parallel::map(rules.options.threads, &self.contexts, 1024, |context| listed(program, context));
        let mut changed: Vec<_> = (0..).zip(listed).filter_map(|(id, most)| Some((id, most?))).collect();
        let mut census = Census::default();
        // Going in waves makes the result the same however the contexts are numbered.
        let mut revisions = FxHashMap::<ContextId, u32>::default();
        while !changed.is_empty() {
            census.0.extend(changed.iter().copied());
            let outlets = changed.iter().flat_map(|&(id, _)| self.directory.outlets(id));
            let mut users: Vec<_> =
                outlets.flat_map(|port| &self.directory.ports[port as usize].users).copied().collect();
            users.sort_unstable();
            users.dedup();
            let revise = |user: ContextId| {
                let context = &self.contexts[user as usize];
                let links = context.expressive.iter().flat_map(|parts| &parts.links);
                let most = links.filter_map(|shaped| self.most_users(program, &census, context, shaped)).min()?;
                census.most_members(user).is_none_or(|known| most < known).then_some(())?;
                let count = revisions.entry(user).or_default();
                *count += 1;
                (*count <= MOST_REVISIONS).then_some((user, most))
            };
            changed = users.into_iter().filter_map(revise).collect();
        }
        census
    }

    /// How many members a context can have, by one of its links.
    fn most_users(&self, program: &Program, census: &Census, user: &Context, shaped: &ShapedLink) -> Option<u64> {
        let port = &self.directory.ports[shaped.link.port as usize];
        let (successors, wanted) = (census.most_members(port.context)?, u64::from(shaped.copies));
        if successors < wanted {
            return Some(0);
        }
        let room = |&concept: &Concept| match program.kind(concept) {
            Kind::AtMost { number, role, filler }
                if number < u32::MAX
                    && port.roles.iter().any(|edge| program.roles().is_sub(edge.inverse(), role))
                    && program.concepts.conjuncts(&filler).iter().all(|part| user.label.contains(part)) =>
            {
                Some(successors.checked_mul(number.into())? / wanted)
            }
            _ => None,
        };
        self.contexts[port.context as usize].expressive.as_ref()?.concepts.iter().filter_map(room).min()
    }
}

/// How many individuals a context lists as all its members, if it does.
fn listed(program: &Program, context: &Context) -> Option<u64> {
    let parts = context.expressive.as_ref().filter(|_| !context.unsatisfiable)?;
    parts.concepts.iter().filter_map(|concept| program.enumerated(concept)).map(|members| members.len() as u64).min()
}
