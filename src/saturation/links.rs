//! Successors that universal restrictions and functionality bear on.

use smallvec::{SmallVec, smallvec};

use super::closure::Worker;
use super::{Context, ContextId, Core, Directory, EdgeRoles, Expressive, ShapedLink, core};
use crate::dl::{Concept, Role};
use crate::rules::{Kind, Program};

/// Restrictions that one successor must satisfy together.
struct Successor {
    demands: SmallVec<[Concept; 2]>,
    fillers: Core,
    roles: EdgeRoles,
    copies: u32,
}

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
fn successors(program: &Program, directory: &Directory, parts: &Expressive) -> Option<Vec<Successor>> {
    let successor = |&demand: &Concept| {
        let Kind::AtLeast { number, role, filler } = program.kind(demand) else { return None };
        let added = parts.added_roles.iter().filter(|added| added.0 == demand).map(|added| added.1);
        let roles = added.chain([role]).collect();
        directory.is_shaped[role.index()].then(|| Successor {
            demands: smallvec![demand],
            fillers: smallvec![filler],
            roles,
            copies: number,
        })
    };
    let mut successors: Vec<_> = parts.concepts.iter().filter_map(successor).collect();
    for (role, filler) in functional(program, parts) {
        let is_counted = |each: &mut Successor| {
            each.roles.iter().any(|&edge| program.roles().is_sub(edge, role))
                && (filler == Concept::TOP || each.fillers.contains(&filler))
        };
        let joint = successors.extract_if(.., is_counted).reduce(|mut joint, other| {
            joint.demands.extend(other.demands);
            joint.fillers.extend(other.fillers);
            joint.roles.extend(other.roles);
            joint.copies = joint.copies.max(other.copies);
            joint
        });
        if joint.as_ref().is_some_and(|joint| joint.copies > 1) {
            return None;
        }
        successors.extend(joint);
    }
    Some(successors)
}

impl Worker<'_> {
    /// Links each successor to the port whose core has all that the label says of it.
    pub(super) fn shape_links(&mut self, directory: &Directory, id: ContextId, context: &mut Context) {
        let (program, Some(parts)) = (self.program, &mut context.expressive) else { return };
        let Some(successors) = successors(program, directory, parts) else {
            context.unsatisfiable = true;
            return;
        };
        let old = std::mem::take(&mut parts.links);
        parts.wanted.clear();
        if successors.is_empty() {
            return;
        }
        let is_universal = |&concept: &Concept| matches!(program.kind(concept), Kind::All { .. } | Kind::Path { .. });
        let universals: Vec<_> = context.label.iter().copied().filter(is_universal).collect();
        let mut forwarded: Vec<(Role, Core)> = Vec::new();
        for Successor { demands, mut fillers, roles, copies } in successors {
            let roles = program.roles().strongest(roles);
            context.unsatisfiable |=
                roles.iter().any(|&one| roles.iter().any(|&other| program.roles().are_disjoint(one, other)));
            for &role in &roles {
                let at = forwarded.iter().position(|known| known.0 == role).unwrap_or_else(|| {
                    let mut sent = Core::new();
                    universals
                        .iter()
                        .for_each(|&universal| program.across(universal, role, |concept| sent.push(concept)));
                    forwarded.push((role, sent));
                    forwarded.len() - 1
                });
                fillers.extend_from_slice(&forwarded[at].1);
            }
            let core = core(program, fillers, &roles);
            // Until its port exists, the successor is known by one restriction alone.
            let port = directory.find_port(&core, &roles).unwrap_or_else(|| {
                parts.wanted.push((core, roles));
                directory.own_port[demands[0].index()]
            });
            let kept = old.iter().map(|shaped| shaped.link).find(|link| link.port == port);
            parts.links.push(ShapedLink {
                link: kept.unwrap_or_else(|| self.subscribe(directory, id, port)),
                demands,
                copies,
            });
        }
        self.waiting.extend((!parts.wanted.is_empty()).then_some(id));
    }

    /// (x, y) : r   y : ∃s.C   y : ≤ 1 t   r⁻, s ⊑* t
    /// ──────────────────────────────────────────────
    ///             (y, x) : s   x : C
    pub(super) fn merge_with_predecessors(&mut self, directory: &Directory, context: &Context) {
        let (roles, Some(parts)) = (self.program.roles(), &context.expressive) else { return };
        for outlet in &context.outlets {
            let port = &directory.ports[outlet.port as usize];
            let (mut concepts, mut added) = (Core::new(), EdgeRoles::new());
            let bounds = functional(self.program, parts).filter(|bound| bound.1 == Concept::TOP);
            for (bounded, _) in
                bounds.filter(|bound| port.roles.iter().any(|role| roles.is_sub(role.inverse(), bound.0)))
            {
                let successors = parts.links.iter().map(|shaped| &directory.ports[shaped.link.port as usize]);
                for successor in
                    successors.filter(|successor| successor.roles.iter().any(|&role| roles.is_sub(role, bounded)))
                {
                    concepts.extend_from_slice(&directory.cores[successor.context as usize]);
                    added.extend(successor.roles.iter().map(|role| role.inverse()));
                }
            }
            concepts.retain(|concept| !port.exports.contains(concept));
            self.exports.extend(concepts.into_iter().map(|concept| (outlet.port, concept)));
            added.retain(|role| !port.roles.iter().chain(&port.added_roles).any(|&known| roles.is_sub(known, *role)));
            self.added_roles.extend(roles.strongest(added).into_iter().map(|role| (outlet.port, role)));
        }
    }
}
