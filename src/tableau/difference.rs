//! Which nodes are known to differ. They are kept in groups, so that n different nodes do not cost n² pairs.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::dependency::Dep;
use super::graph::{Graph, NodeId};

/// The group of all named individuals, under the unique name assumption.
pub const UNIQUE_NAMES: u32 = 0;

/// Pairwise different elements.
#[derive(Clone, Debug, Default)]
pub struct Group {
    pub size: usize,
    /// In the order of joining, each with whether it came as a new member or in the place of one merged into it.
    pub nodes: SmallVec<[(NodeId, bool); 2]>,
}

impl Graph {
    pub fn separate(&mut self, first: NodeId, second: NodeId, dep: Dep) {
        let group = self.new_group();
        self.join_group(first, group, dep, true);
        self.join_group(second, group, dep, true);
    }

    pub fn why_different(&self, first: NodeId, second: NodeId) -> Option<[Dep; 2]> {
        let (mut fewer, mut more) = (&self[first], &self[second]);
        if more.groups().len() < fewer.groups().len() {
            (fewer, more) = (more, fewer);
        }
        fewer.groups().iter().find_map(|&(group, dep)| Some([dep, more.membership(group)?]))
    }

    pub fn different_from(&self, node: NodeId) -> FxHashSet<NodeId> {
        let mates = self[node].groups().iter().flat_map(|group| &self.group(group.0).nodes);
        mates.map(|mate| mate.0).filter(|&mate| mate != node).collect()
    }

    /// Makes a node differ from each of the others, which are alive and listed once.
    pub fn set_apart(&mut self, node: NodeId, mut others: Vec<NodeId>, dep: Dep) {
        if let Some(group) = self.largest_group_within(&others) {
            self.join_group(node, group, dep, true);
            others.retain(|&other| self[other].membership(group).is_none());
        }
        let different = self.different_from(node);
        others.into_iter().filter(|other| !different.contains(other)).for_each(|other| self.separate(node, other, dep));
    }

    /// Takes a node that is known to differ from all its peers into their largest group, so that it stays one group.
    pub fn join_peers(&mut self, node: NodeId, peers: Vec<NodeId>) {
        let Some(group) = self.largest_group_within(&peers) else { return };
        let members = peers.into_iter().filter(|&peer| self[peer].membership(group).is_some());
        if let Some(reasons) = members.map(|peer| self.why_different(node, peer)).collect::<Option<Vec<_>>>() {
            let dep = self.steps.join_all(reasons.into_iter().flatten());
            self.join_group(node, group, dep, true);
        }
    }

    fn largest_group_within(&self, nodes: &[NodeId]) -> Option<u32> {
        let mut groups: Vec<_> = nodes.iter().flat_map(|&node| self[node].groups()).map(|group| group.0).collect();
        groups.sort_unstable();
        let whole = groups.chunk_by(|one, other| one == other).filter(|each| each.len() == self.group(each[0]).size);
        whole.filter(|each| each[0] != UNIQUE_NAMES).max_by_key(|each| each.len()).map(|each| each[0])
    }
}
