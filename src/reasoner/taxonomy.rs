//! A hierarchy of groups of equivalent entities, with direct edges only.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GroupId(pub u32);

impl GroupId {
    /// Holds owl:Thing or the top property.
    pub const TOP: Self = Self(0);
    /// Holds owl:Nothing or the bottom property, and everything unsatisfiable. It has no edges.
    pub const BOTTOM: Self = Self(1);
}

pub struct Taxonomy<T> {
    members: Vec<T>,
}

impl<T: Copy> Taxonomy<T> {
    pub fn groups(&self) -> impl ExactSizeIterator<Item = GroupId> + use<T> {
        (0..0).map(GroupId)
    }
    /// None for an entity that the ontology does not have.
    pub fn group_of(&self, member: T) -> Option<GroupId> {
        todo!()
    }
    pub fn members(&self, group: GroupId) -> &[T] {
        todo!()
    }
    pub fn parents(&self, group: GroupId) -> &[GroupId] {
        todo!()
    }
    pub fn children(&self, group: GroupId) -> &[GroupId] {
        todo!()
    }
    /// All groups strictly above these.
    pub fn ancestors(&self, groups: &[GroupId]) -> Vec<GroupId> {
        todo!()
    }
    /// All groups strictly below these, without the bottom group.
    pub fn descendants(&self, groups: &[GroupId]) -> Vec<GroupId> {
        todo!()
    }
}
