//! What all contexts may read in a round: the cores, and the ports with what they have exported so far.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use hashbrown::HashTable;

use smallvec::SmallVec;

use super::{ContextId, EdgeRoles, NONE, PortId};
use crate::dl::{Concept, Role, ShortHash};
use crate::rules::{Lists, Program};

#[derive(Clone, Debug)]
pub struct Port {
    pub context: ContextId,
    pub roles: EdgeRoles,
    /// What the predecessor must be in, and the further roles that its edge must have.
    pub exports: Vec<Concept>,
    pub added_roles: EdgeRoles,
    /// The contexts that link to it, or once did.
    pub users: SmallVec<[ContextId; 4]>,
}

pub type FewConcepts = SmallVec<[Concept; 4]>;

/// The concepts that a context starts from: sorted, and without ⊤.
#[derive(PartialEq, Eq)]
pub struct Core {
    hash: ShortHash,
    concepts: FewConcepts,
}

impl Hash for Core {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash.widen());
    }
}

impl Core {
    /// For a successor with these concepts and these roles.
    pub fn new(program: &Program, mut concepts: FewConcepts, roles: &[Role]) -> Self {
        roles.iter().for_each(|role| concepts.extend_from_slice(program.domain(role.inverse())));
        concepts.retain(|concept| *concept != Concept::TOP);
        concepts.sort_unstable();
        concepts.dedup();
        Self { hash: ShortHash::of(&concepts), concepts }
    }

    fn sole_concept(&self) -> Option<Concept> {
        (self.concepts.len() < 2).then(|| self.concepts.first().copied().unwrap_or(Concept::TOP))
    }
}

/// Only the step between two rounds changes it.
#[derive(Debug, Default)]
pub struct Directory<'base> {
    cores: Lists<Concept>,
    /// The contexts whose cores have more than one concept, with the hashes of those.
    joint_contexts: HashTable<(ContextId, ShortHash)>,
    pub ports: Vec<Cow<'base, Port>>,
    /// The ports into each context are a linked list: by context its latest, and by port the one before.
    last_outlet: Vec<PortId>,
    earlier_outlet: Vec<PortId>,
    /// By concept: the context with just that core, and for a restriction, the port for it alone.
    own_context: Vec<ContextId>,
    pub own_port: Vec<PortId>,
    /// By role: whether anything but the restriction itself can bear on a successor.
    pub is_shaped: Vec<bool>,
}

fn unless_none(id: u32) -> Option<u32> {
    (id != NONE).then_some(id)
}

impl Directory<'_> {
    pub fn new(concepts: usize) -> Self {
        Self { own_context: vec![NONE; concepts], own_port: vec![NONE; concepts], ..Self::default() }
    }

    /// A copy that shares each port until it changes.
    pub fn overlay(&self) -> Directory<'_> {
        Directory {
            cores: self.cores.clone(),
            joint_contexts: self.joint_contexts.clone(),
            ports: super::borrow_each(&self.ports),
            last_outlet: self.last_outlet.clone(),
            earlier_outlet: self.earlier_outlet.clone(),
            own_context: self.own_context.clone(),
            own_port: self.own_port.clone(),
            is_shaped: self.is_shaped.clone(),
        }
    }

    pub fn core(&self, context: ContextId) -> &[Concept] {
        self.cores.get(context as usize)
    }

    pub fn context_of(&self, concept: Concept) -> Option<ContextId> {
        unless_none(*self.own_context.get(concept.index())?)
    }

    pub fn port_of(&self, restriction: Concept) -> Option<PortId> {
        unless_none(*self.own_port.get(restriction.index())?)
    }

    pub fn outlets(&self, context: ContextId) -> impl Iterator<Item = PortId> {
        let last = unless_none(self.last_outlet[context as usize]);
        std::iter::successors(last, |&port| unless_none(self.earlier_outlet[port as usize]))
    }

    pub fn find_context(&self, core: &Core) -> Option<ContextId> {
        if let Some(concept) = core.sole_concept() {
            return self.context_of(concept);
        }
        let is_same = |&(id, hash): &(ContextId, ShortHash)| hash == core.hash && self.core(id) == &core.concepts[..];
        self.joint_contexts.find(core.hash.widen(), is_same).map(|entry| entry.0)
    }

    pub fn find_port(&self, core: &Core, roles: &[Role]) -> Option<PortId> {
        self.port_into(self.find_context(core)?, roles)
    }

    pub fn port_into(&self, context: ContextId, roles: &[Role]) -> Option<PortId> {
        self.outlets(context).find(|&port| *self.ports[port as usize].roles == *roles)
    }

    pub fn add_context(&mut self, core: &Core) -> ContextId {
        let id = self.cores.count() as u32;
        if let Some(concept) = core.sole_concept() {
            self.own_context[concept.index()] = id;
        } else {
            self.joint_contexts.insert_unique(core.hash.widen(), (id, core.hash), |entry| entry.1.widen());
        }
        self.cores.push(core.concepts.iter().copied());
        self.last_outlet.push(NONE);
        id
    }

    pub fn add_port(&mut self, context: ContextId, roles: EdgeRoles) -> PortId {
        let id = self.ports.len() as u32;
        let (exports, added_roles, users) = Default::default();
        self.ports.push(Cow::Owned(Port { context, roles, exports, added_roles, users }));
        self.earlier_outlet.push(std::mem::replace(&mut self.last_outlet[context as usize], id));
        id
    }
}
