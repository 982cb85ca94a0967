//! Closing one context's label under the rules.

use fixedbitset::FixedBitSet;

use super::links::Wishes;
use super::news::News;
use super::{Context, ContextId, Directory, Guess, Link, NONE, PortId, ShapedLink};
use crate::dl::Concept;
use crate::limits::{Limits, Stop};
use crate::rules::{Kind, Program, Rules};

/// One thread's scratch space. It shares no cache line with the next thread's.
#[repr(align(128))]
pub struct Worker<'a> {
    rules: &'a Rules,
    pub program: &'a Program,
    guess: Option<Guess>,
    /// A concept is in the label at hand if its stamp is the current one.
    stamps: Vec<u16>,
    stamp: u16,
    pub news: News,
    pub unshaped: Vec<ContextId>,
    pub wishes: Wishes,
    /// By context, while it delivers news: whether it has found that one to have any.
    pub is_listed: FixedBitSet,
}

impl<'a> Worker<'a> {
    pub fn new(rules: &'a Rules, guess: Option<Guess>) -> Self {
        Self {
            rules,
            program: &rules.program,
            guess,
            stamps: vec![0; rules.program.shared_count()],
            stamp: 0,
            news: News::default(),
            unshaped: Vec::new(),
            wishes: Wishes::default(),
            is_listed: FixedBitSet::new(),
        }
    }

    /// Makes this the label at hand.
    pub fn load(&mut self, label: &[Concept]) {
        self.stamp = self.stamp.checked_add(1).unwrap_or_else(|| {
            self.stamps.fill(0);
            1
        });
        label.iter().for_each(|concept| self.stamps[concept.index()] = self.stamp);
    }

    #[inline]
    pub fn has(&self, concept: Concept) -> bool {
        self.stamps[concept.index()] == self.stamp
    }

    #[inline]
    fn add(&mut self, context: &mut Context, concept: Concept) {
        if std::mem::replace(&mut self.stamps[concept.index()], self.stamp) != self.stamp {
            context.unsatisfiable |= self.has(!concept);
            context.label.push(concept);
        }
    }

    #[inline]
    fn add_all(&mut self, context: &mut Context, concepts: &[Concept]) {
        concepts.iter().for_each(|&concept| self.add(context, concept));
    }

    pub(super) fn saturate(
        &mut self,
        directory: &Directory,
        id: ContextId,
        context: &mut Context,
        limits: &Limits,
    ) -> Result<(), Stop> {
        self.load(&context.label);
        if self.stamp.is_multiple_of(256) {
            limits.check()?;
        }
        let closed = context.label.len();
        if closed == 0 {
            context.label.reserve(32);
            self.add(context, Concept::TOP);
            self.add_all(context, directory.core(id));
            self.add_all(context, self.program.universal());
        }
        self.complete(directory, id, context, closed);
        while self.guess.is_some_and(|guess| self.pick_option(directory, id, context, guess)) {}
        if !context.unsatisfiable && context.expressive.as_ref().is_some_and(|parts| !parts.links.is_empty()) {
            self.unshaped.push(id);
        }
        self.export(directory, context);
        Ok(())
    }

    /// Draws every consequence of the label, which is closed up to position `closed`, and of the ports' exports.
    fn complete(&mut self, directory: &Directory, id: ContextId, context: &mut Context, mut closed: usize) {
        while !context.unsatisfiable {
            self.close(directory, id, context, closed);
            closed = context.label.len();
            self.read_ports(directory, context);
            if context.label.len() == closed {
                self.apply_disjunctions_and_loops(context);
            }
            if context.label.len() == closed {
                break;
            }
        }
    }

    fn close(&mut self, directory: &Directory, id: ContextId, context: &mut Context, mut next: usize) {
        let program = self.program;
        while let Some(&concept) = context.label.get(next) {
            next += 1;
            self.add_all(context, program.implied(concept));
            self.apply_joins(context, concept);
            match program.kind(concept) {
                Kind::Plain | Kind::Absent | Kind::All { .. } | Kind::Path { .. } => continue,
                Kind::AtLeast { number, role, .. } if directory.own_port[concept.index()] != NONE => {
                    self.add_all(context, program.domain(role));
                    context.unsatisfiable |= program.roles().are_disjoint(role, role);
                    let link = self.subscribe(directory, id, directory.own_port[concept.index()]);
                    if number == 1 && !directory.is_shaped[role.index()] {
                        context.links.push(link);
                        continue;
                    }
                    context.expressive.get_or_insert_default().links.push(ShapedLink {
                        link,
                        demand: concept,
                        copies: number,
                    });
                }
                Kind::Data { role, demands } => self.add_all(context, if demands { program.domain(role) } else { &[] }),
                Kind::Nominal(individual) => {
                    context.expressive.get_or_insert_default().nominal = Some(individual);
                    self.rules.assertions.classes_of(individual).for_each(|class| self.add(context, class));
                }
                Kind::Or | Kind::AtMost { .. } | Kind::Loop(_) | Kind::NoLoop(_) => {}
                Kind::AtLeast { .. } | Kind::AllPaths { .. } | Kind::Succ => {
                    context.beyond_reach = true;
                    continue;
                }
            }
            context.expressive.get_or_insert_default().concepts.push(concept);
        }
    }

    #[inline]
    fn apply_joins(&mut self, context: &mut Context, concept: Concept) {
        let joins = self.program.joins(concept);
        if joins.len() <= 16 * context.label.len() {
            for &(other, result) in joins {
                if self.has(other) {
                    self.add(context, result);
                }
            }
            return;
        }
        // A pair is listed under both its concepts, so it can be looked up under the rarer.
        for position in 0..context.label.len() {
            let others = self.program.joins(context.label[position]);
            let first = others.partition_point(|join| join.0 < concept);
            others[first..].iter().take_while(|join| join.0 == concept).for_each(|join| self.add(context, join.1));
        }
    }

    pub(super) fn subscribe(&mut self, directory: &Directory, user: ContextId, port: PortId) -> Link {
        let known = &directory.ports[port as usize];
        self.news.subscriptions.push((port, user, (known.exports.len() + known.added_roles.len()) as u32));
        Link { port, seen: 0 }
    }

    /// Takes in what the successors export.
    fn read_ports(&mut self, directory: &Directory, context: &mut Context) {
        let before = context.label.len();
        let (mut links, mut expressive) = (std::mem::take(&mut context.links), context.expressive.take());
        let mut read = |link: &mut Link| {
            let exports = &directory.ports[link.port as usize].exports;
            self.add_all(context, &exports[link.seen as usize..]);
            link.seen = exports.len() as u32;
        };
        links.iter_mut().for_each(&mut read);
        if let Some(parts) = &mut expressive {
            parts.links.iter_mut().for_each(|shaped| read(&mut shaped.link));
            for shaped in &parts.links {
                for &role in &directory.ports[shaped.link.port as usize].added_roles {
                    self.add_all(context, self.program.domain(role));
                    if !parts.added_roles.contains(&(shaped.demand, role)) {
                        parts.added_roles.push((shaped.demand, role));
                    }
                }
            }
        }
        (context.links, context.expressive) = (links, expressive);
        context.gained.extend_from_slice(&context.label[before..]);
    }

    fn apply_disjunctions_and_loops(&mut self, context: &mut Context) {
        let (program, Some(parts)) = (self.program, context.expressive.take()) else { return };
        for &concept in &parts.concepts {
            match program.kind(concept) {
                Kind::Or => {
                    let mut open = program.concepts.disjuncts(&concept).iter().filter(|&&option| !self.has(!option));
                    if let (only, None) = (open.next(), open.next()) {
                        self.add(context, only.copied().unwrap_or(Concept::BOTTOM));
                    }
                }
                Kind::Loop(role) => {
                    program.loops(role).for_each(|satisfied| self.add(context, satisfied));
                    for edge in [role, role.inverse()] {
                        self.add_all(context, program.domain(edge));
                        for position in 0..context.label.len() {
                            program.across(context.label[position], edge, |sent| self.add(context, sent));
                        }
                    }
                }
                _ => {}
            }
        }
        context.expressive = Some(parts);
    }

    /// Satisfies one open disjunction, by an option that does not clash at once if there is one.
    fn pick_option(&mut self, directory: &Directory, id: ContextId, context: &mut Context, guess: Guess) -> bool {
        let (program, Some(parts)) = (self.program, context.expressive.as_ref().filter(|_| !context.unsatisfiable))
        else {
            return false;
        };
        let is_open = |concept: &&Concept| {
            program.kind(**concept) == Kind::Or && !self.satisfies_disjunction(**concept, &context.label)
        };
        let Some(disjunction) = parts.concepts.iter().find(is_open) else { return false };
        let mut options = program.concepts.disjuncts(disjunction).to_vec();
        if guess == Guess::Last {
            options.reverse();
        }
        options.sort_by_key(|&option| program.effort(option));
        let (before, subscriptions) = (context.clone(), self.news.subscriptions.len());
        for option in options {
            self.add(context, option);
            self.complete(directory, id, context, before.label.len());
            if !context.unsatisfiable {
                return true;
            }
            context.clone_from(&before);
            self.news.subscriptions.truncate(subscriptions);
            self.load(&context.label);
        }
        context.unsatisfiable = true;
        false
    }

    /// The label must be the one at hand.
    pub fn satisfies_disjunction(&self, disjunction: Concept, label: &[Concept]) -> bool {
        let (concepts, has) = (&self.program.concepts, |each| self.has(each));
        self.program.has_option(disjunction, label, has)
            || concepts.disjuncts(&disjunction).iter().any(|&option| self.program.holds(option, &has))
    }

    /// Tells each port into the context what its predecessors must be in.
    fn export(&mut self, directory: &Directory, context: &mut Context) {
        if context.unsatisfiable {
            context.gained = vec![Concept::BOTTOM];
            for outlet in context.outlets.iter_mut().filter(|outlet| outlet.seen != NONE) {
                self.news.exports.push((outlet.port, Concept::BOTTOM));
                outlet.seen = NONE;
            }
            return;
        }
        for outlet in &mut context.outlets {
            for role in &directory.ports[outlet.port as usize].roles {
                for &concept in &context.label[outlet.seen as usize..] {
                    self.program.across(concept, role.inverse(), |sent| self.news.exports.push((outlet.port, sent)));
                }
            }
            outlet.seen = context.label.len() as u32;
        }
        self.merge_with_predecessors(directory, context);
    }
}
