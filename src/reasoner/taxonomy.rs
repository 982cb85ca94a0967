//! A hierarchy of groups of equivalent entities, with direct edges only.

use smallvec::{SmallVec, smallvec};

use crate::dl::{Class, DataProperty, ObjectProperty};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::Lists;

const BATCH: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GroupId(pub u32);

impl GroupId {
    /// Holds owl:Thing or the top property.
    pub const TOP: Self = Self(0);
    /// Holds owl:Nothing or the bottom property, and everything unsatisfiable. It has no edges.
    pub const BOTTOM: Self = Self(1);

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// An id that counts from the top entity, 0, and the bottom one, 1.
pub trait Numbered: Copy + Send {
    fn from_number(number: u32) -> Self;
    fn number(self) -> u32;
}

macro_rules! numbered {
    ($($kind:ident),*) => {$(
        impl Numbered for $kind {
            fn from_number(number: u32) -> Self {
                Self(number)
            }

            fn number(self) -> u32 {
                self.0
            }
        }
    )*};
}
numbered!(Class, ObjectProperty, DataProperty);

/// What is above an entity, by number.
#[derive(Clone, Debug)]
pub enum Above {
    /// Each subsumer once: the entity itself too, and never the top one. It is quickest with the lowest first.
    All(Box<[u32]>),
    /// Exactly this other entity, which is satisfiable and not equivalent, and what is above that.
    Parent(u32),
    Everything,
}

pub struct Taxonomy<T> {
    groups: Vec<GroupId>,
    members: Lists<T>,
    parents: Lists<GroupId>,
    children: Lists<GroupId>,
}

impl<T: Numbered> Taxonomy<T> {
    pub(super) fn new(above: &[Above], threads: usize, limits: &Limits) -> Result<Self, Stop> {
        let sizes = sizes(above);
        let (groups, leaders) = group(above, &sizes, threads);
        // A subsumer is direct unless it is strictly above another.
        let direct = |covered: &mut Vec<u32>, leader: u32| {
            if leader.is_multiple_of(1024) {
                limits.check()?;
            }
            let all = match &above[leader as usize] {
                Above::All(all) if leader > 1 => all,
                Above::Parent(parent) => return Ok(smallvec![groups[*parent as usize]]),
                _ => return Ok(SmallVec::new()),
            };

            let strict = || all.iter().map(|&upper| upper as usize).filter(|&upper| sizes[upper] < all.len() as u32);
            for mut lower in strict() {
                let size = sizes[lower];
                let mut is_new = covered[lower] != leader;
                while let (true, &Above::Parent(parent)) = (is_new, &above[lower]) {
                    lower = parent as usize;
                    is_new = std::mem::replace(&mut covered[lower], leader) != leader;
                }
                if let (true, Above::All(uppers)) = (is_new, &above[lower]) {
                    let higher = uppers.iter().filter(|&&upper| sizes[upper as usize] < size);
                    higher.for_each(|&upper| covered[upper as usize] = leader);
                }
            }
            let mut parents: SmallVec<[GroupId; 4]> =
                strict().filter(|&upper| covered[upper] != leader).map(|upper| groups[upper]).collect();
            parents.sort_unstable();
            parents.dedup();
            parents.extend(parents.is_empty().then_some(GroupId::TOP));
            Ok(parents)
        };
        let direct = parallel::try_map(
            &mut vec![vec![0; above.len()]; parallel::thread_count(threads)],
            leaders,
            BATCH,
            direct,
        )?;
        let edges = || {
            (0..)
                .map(GroupId)
                .zip(&direct)
                .flat_map(|(child, parents)| parents.iter().map(move |&parent| (child, parent)))
        };
        let members = (0..).zip(&groups).map(|(number, group)| (group.index(), T::from_number(number)));
        let (children, (members, parents)) = parallel::join(
            if direct.len() > BATCH { threads } else { 1 },
            || Lists::from_pairs(direct.len(), edges().map(|(child, parent)| (parent.index(), child))),
            || {
                (
                    Lists::from_pairs(direct.len(), members),
                    direct.iter().map(|parents| parents.iter().copied()).collect(),
                )
            },
        );
        Ok(Self { groups, members, parents, children })
    }

    /// None for an entity that the ontology does not have.
    pub fn group_of(&self, member: T) -> Option<GroupId> {
        self.groups.get(member.number() as usize).copied()
    }

    /// The lowest groups of a set of entities that holds everything above each of them.
    pub fn lowest(&self, members: impl IntoIterator<Item = T>) -> Vec<GroupId> {
        let mut groups: Vec<_> =
            members.into_iter().filter_map(|member| self.group_of(member)).chain([GroupId::TOP]).collect();
        groups.sort_unstable();
        groups.dedup();
        let mut covered: Vec<_> = groups.iter().flat_map(|&group| self.parents(group)).collect();
        covered.sort_unstable();
        groups.iter().copied().filter(|group| covered.binary_search(&group).is_err()).collect()
    }
}

impl<T> Taxonomy<T> {
    pub fn groups(&self) -> impl ExactSizeIterator<Item = GroupId> + use<T> {
        (0..self.members.count() as u32).map(GroupId)
    }

    pub fn members(&self, group: GroupId) -> &[T] {
        self.members.get(group.index())
    }

    pub fn parents(&self, group: GroupId) -> &[GroupId] {
        self.parents.get(group.index())
    }

    pub fn children(&self, group: GroupId) -> &[GroupId] {
        self.children.get(group.index())
    }

    /// All groups strictly above these.
    pub fn ancestors(&self, groups: &[GroupId]) -> Vec<GroupId> {
        reachable(&self.parents, groups)
    }

    /// All groups strictly below these, without the bottom group.
    pub fn descendants(&self, groups: &[GroupId]) -> Vec<GroupId> {
        reachable(&self.children, groups)
    }
}

/// How many subsumers each entity has.
fn sizes(above: &[Above]) -> Vec<u32> {
    let listed = |entry: &Above| match entry {
        Above::All(all) => Some(all.len() as u32),
        Above::Parent(_) => None,
        Above::Everything => Some(u32::MAX),
    };
    let mut sizes: Vec<_> = above.iter().map(listed).collect();
    let mut chain = Vec::new();
    for mut at in 0..above.len() {
        while let (None, &Above::Parent(parent)) = (sizes[at], &above[at]) {
            chain.push(std::mem::replace(&mut at, parent as usize));
        }
        for lower in chain.drain(..).rev() {
            sizes[lower] = sizes[std::mem::replace(&mut at, lower)].map(|size| size + 1);
        }
    }
    sizes.into_iter().flatten().collect()
}

/// Each entity's group, and each group's first member. A subsumer with as many subsumers is equivalent.
fn group(above: &[Above], sizes: &[u32], threads: usize) -> (Vec<GroupId>, Vec<u32>) {
    let earlier_twin = |number: u32| match &above[number as usize] {
        Above::Everything => Some(1),
        Above::All(all) if all.len() as u32 == sizes[0] => Some(0),
        Above::All(all) => {
            all.iter().copied().find(|&other| sizes[other as usize] == all.len() as u32 && other < number)
        }
        Above::Parent(_) => None,
    };
    let (mut groups, mut leaders) = (vec![GroupId::TOP, GroupId::BOTTOM], vec![0, 1]);
    for (number, twin) in (2..).zip(parallel::map(threads, 2..above.len() as u32, BATCH, earlier_twin)) {
        groups.push(twin.map_or(GroupId(leaders.len() as u32), |twin| groups[twin as usize]));
        leaders.extend(twin.is_none().then_some(number));
    }
    (groups, leaders)
}

fn reachable(edges: &Lists<GroupId>, start: &[GroupId]) -> Vec<GroupId> {
    let mut found = rustc_hash::FxHashSet::default();
    let mut pending = start.to_vec();
    while let Some(group) = pending.pop() {
        pending.extend(edges.get(group.index()).iter().filter(|&&next| found.insert(next)));
    }
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_unstable();
    found
}
