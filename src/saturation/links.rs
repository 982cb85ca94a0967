//! Successors that universal restrictions and functionality bear on.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::closure::Worker;
use super::{Context, ContextId, Core, Directory, EdgeRoles, Expressive, FewConcepts, Link, NONE, ShapedLink};
use crate::dl::{Concept, Role};
use crate::rules::{Kind, Program};

/// Restrictions that one successor must satisfy together.
struct Successor {
    demand: Concept,
    fillers: FewConcepts,
    roles: EdgeRoles,
    copies: u32,
}

/// The ports that a worker found missing, each with its number. Most are wanted by many contexts.
pub type Wishes = FxHashMap<(Core, EdgeRoles), u32>;

/// The links that wait for a port: the position of each, and the number of its wish.
pub type Waiting = SmallVec<[(u32, u32); 4]>;

/// The roles and fillers of the restrictions ≤ 1 r.C.
fn functional(program: &Program, parts: &Expressive) -> impl Iterator<Item = (Role, Concept)> {
    parts.concepts.iter().filter_map(|&concept| match program.kind(concept) {
        Kind::AtMost { number: 1, role, filler } => Some((role, filler)),
        _ => None,
    })
}

/// x : ∃r₁.C₁   x : ∃r₂.C₂   x : ≤ 1 s   r₁, r₂ ⊑* s
/// ─────────────────────────────────────────────────
///             x : ∃(r₁ ⊓ r₂).(C₁ ⊓ C₂)
///
/// None if different successors would have to be one.
fn successors(program: &Program, parts: &Expressive) -> Option<Vec<Successor>> {
    let successor = |&demand: &Concept| {
        let Kind::AtLeast { number, role, filler } = program.kind(demand) else { return None };
        let added = parts.added_roles.iter().filter(|added| added.0 == demand).map(|added| added.1);
        Some(Successor { demand, fillers: smallvec![filler], roles: added.chain([role]).collect(), copies: number })
    };
    let mut successors: Vec<_> = parts.concepts.iter().filter_map(successor).collect();
    for (role, filler) in functional(program, parts) {
        let is_counted = |&at: &usize| {
            successors[at].roles.iter().any(|&edge| program.roles().is_sub(edge, role))
                && (filler == Concept::TOP || successors[at].fillers.contains(&filler))
        };
        let counted: SmallVec<[usize; 8]> = (0..successors.len()).filter(is_counted).collect();
        if counted.iter().any(|&at| successors[at].copies > 1) {
            return None;
        }
        for &at in counted.iter().skip(1).rev() {
            let other = successors.swap_remove(at);
            successors[counted[0]].fillers.extend(other.fillers);
            successors[counted[0]].roles.extend(other.roles);
        }
    }
    Some(successors)
}

/// Brings up to date what the label sends along the role of each restriction, and along each added role.
fn forward(program: &Program, parts: &mut Expressive, label: &[Concept]) {
    let known = parts.forwarded.len();
    let demanded = parts.links.iter().filter_map(|shaped| match program.kind(shaped.demand) {
        Kind::AtLeast { role, .. } => Some(role),
        _ => None,
    });
    for role in demanded.chain(parts.added_roles.iter().map(|added| added.1)) {
        if parts.forwarded.iter().all(|entry| entry.0 != role) {
            parts.forwarded.push((role, FewConcepts::new()));
        }
    }
    let read = std::mem::replace(&mut parts.forwarded_from, label.len() as u32) as usize;
    for (position, &concept) in label.iter().enumerate().skip(if parts.forwarded.len() > known { 0 } else { read }) {
        if matches!(program.kind(concept), Kind::All { .. } | Kind::Path { .. }) {
            for (role, sent) in &mut parts.forwarded[if position < read { known } else { 0 }..] {
                program.across(concept, *role, |each| sent.push(each));
            }
        }
    }
}

impl Worker<'_> {
    /// Links each successor to the port whose core has all that the label says of it. None if nothing changes.
    pub(super) fn shape_links(
        &mut self,
        directory: &Directory,
        id: ContextId,
        context: &mut Context,
    ) -> Option<Waiting> {
        let (program, parts) = (self.program, context.expressive.as_mut().filter(|_| !context.unsatisfiable)?);
        forward(program, parts, &context.label);
        let sent: usize = parts.forwarded.iter().map(|entry| entry.1.len()).sum();
        let material = parts.concepts.len() + parts.added_roles.len() + sent;
        if std::mem::replace(&mut parts.shaped_by, material) == material {
            return None;
        }
        let Some(successors) = successors(program, parts) else {
            context.unsatisfiable = true;
            return Some(Waiting::new());
        };
        let old = std::mem::replace(&mut parts.links, Vec::with_capacity(successors.len()));
        let (mut waiting, mut changed) = (Waiting::new(), false);
        for Successor { demand, mut fillers, roles, copies } in successors {
            let roles = program.roles().strongest(roles);
            let is_disjoint = |&one: &Role| roles.iter().any(|&other| program.roles().are_disjoint(one, other));
            context.unsatisfiable |= roles.iter().any(is_disjoint);
            let sent = parts.forwarded.iter().filter(|entry| roles.contains(&entry.0));
            sent.for_each(|entry| fillers.extend_from_slice(&entry.1));
            let port = if fillers.len() == 1 && parts.added_roles.is_empty() {
                directory.own_port[demand.index()]
            } else {
                let core = Core::new(program, fillers, &roles);
                directory.find_port(&core, &roles).unwrap_or_else(|| {
                    let next = self.wishes.len() as u32;
                    waiting.push((parts.links.len() as u32, *self.wishes.entry((core, roles)).or_insert(next)));
                    NONE
                })
            };
            let kept = old.iter().map(|shaped| shaped.link).find(|link| link.port == port);
            changed |= kept.is_none();
            let new = || if port == NONE { Link { port, seen: 0 } } else { self.subscribe(directory, id, port) };
            parts.links.push(ShapedLink { link: kept.unwrap_or_else(new), demand, copies });
        }
        (changed || context.unsatisfiable).then_some(waiting)
    }

    /// (x, y) : r   y : ∃s.C   y : ≤ 1 t   r⁻, s ⊑* t
    /// ──────────────────────────────────────────────
    ///             (y, x) : s   x : C
    pub(super) fn merge_with_predecessors(&mut self, directory: &Directory, context: &Context) {
        let (roles, Some(parts)) = (self.program.roles(), &context.expressive) else { return };
        for outlet in &context.outlets {
            let port = &directory.ports[outlet.port as usize];
            let (mut concepts, mut added) = (FewConcepts::new(), EdgeRoles::new());
            let bounds = functional(self.program, parts).filter(|bound| bound.1 == Concept::TOP);
            for (bounded, _) in
                bounds.filter(|bound| port.roles.iter().any(|role| roles.is_sub(role.inverse(), bound.0)))
            {
                let successors = parts.links.iter().map(|shaped| &directory.ports[shaped.link.port as usize]);
                for successor in
                    successors.filter(|successor| successor.roles.iter().any(|&role| roles.is_sub(role, bounded)))
                {
                    concepts.extend_from_slice(directory.core(successor.context));
                    added.extend(successor.roles.iter().map(|role| role.inverse()));
                }
            }
            concepts.retain(|concept| !port.exports.contains(concept));
            self.news.exports.extend(concepts.into_iter().map(|concept| (outlet.port, concept)));
            added.retain(|role| !port.roles.iter().chain(&port.added_roles).any(|&known| roles.is_sub(known, *role)));
            self.news.added_roles.extend(roles.strongest(added).into_iter().map(|role| (outlet.port, role)));
        }
    }
}
