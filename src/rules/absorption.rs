//! Turning inclusions into rules that fire only where their premises are in a label.
//!
//! A *trigger* for a concept is in the finished label of every element that the concept is true of. An exact trigger
//! is in no other, so the concept can leave the clause; an inexact one only guards the clause (Steigmiller, Glimm and
//! Liebig, *Optimised Absorption for Expressive Description Logics*).

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::lists::Lists;
use super::program::{Compiled, Kind, Layer, kind_of, path_markers};
use super::roles::Roles;
use crate::datatypes::Datatypes;
use crate::dl::{Concept, Concepts, Role, Shape};

#[derive(Clone, Copy, Debug)]
pub struct Trigger {
    pub concept: Concept,
    pub exact: bool,
}

impl Trigger {
    const ANYWHERE: Self = Self { concept: Concept::TOP, exact: false };

    fn exact(concept: Concept) -> Self {
        Self { concept, exact: true }
    }
}

pub struct Absorber {
    pub concepts: Concepts,
    pub roles: Roles,
    enabled: bool,
    implied: Vec<SmallVec<[Concept; 4]>>,
    joins: Vec<(Concept, Concept, Concept)>,
    domains: Vec<Vec<Concept>>,
    /// Domains of non-simple roles, which may have to be carried along chains.
    chained_domains: Vec<(Role, Concept)>,
    loops: Vec<(Role, Concept)>,
    triggers: FxHashMap<Concept, Trigger>,
    pair_markers: FxHashMap<(Concept, Concept), Concept>,
    /// The classes that are unfolded in both polarities and never read from a label, with their definitions.
    unfolded: FxHashMap<Concept, Concept>,
    paths: FxHashMap<(Role, Concept), Concept>,
    special_kinds: Vec<(Concept, Kind)>,
    /// The concepts that rules and assertions can put in a label, other than as one class name implied by another.
    reached: Vec<bool>,
}

impl Absorber {
    pub fn new(roles: Roles, enabled: bool) -> Self {
        Self {
            concepts: Concepts::default(),
            domains: vec![Vec::new(); roles.count()],
            roles,
            enabled,
            implied: Vec::new(),
            joins: Vec::new(),
            chained_domains: Vec::new(),
            loops: Vec::new(),
            triggers: FxHashMap::default(),
            pair_markers: FxHashMap::default(),
            unfolded: FxHashMap::default(),
            paths: FxHashMap::default(),
            special_kinds: Vec::new(),
            reached: Vec::new(),
        }
    }

    pub fn reserve(&mut self, concepts: usize) {
        self.concepts.reserve(concepts);
        self.implied.reserve(concepts);
    }

    /// sub ⊑ sup
    pub fn include(&mut self, sub: Concept, sup: Concept) {
        if !self.enabled {
            let clause = self.concepts.or([!sub, sup]);
            return self.imply(Concept::TOP, clause);
        }
        let bodies = SmallVec::<[_; 4]>::from_slice(self.concepts.disjuncts(&sub));
        let heads = SmallVec::<[_; 4]>::from_slice(self.concepts.conjuncts(&sup));
        for &body in &bodies {
            heads.iter().for_each(|&head| self.add_clause(body, head));
        }
    }

    fn add_clause(&mut self, body: Concept, head: Concept) {
        let (mut guards, mut rest) = (SmallVec::<[_; 4]>::new(), SmallVec::<[_; 4]>::new());
        let premises = SmallVec::<[_; 4]>::from_slice(self.concepts.conjuncts(&body));
        let options = SmallVec::<[_; 4]>::from_slice(self.concepts.disjuncts(&head));
        match (&premises[..], self.concepts.shape(head)) {
            ([], &Shape::All(role, filler)) if role != Role::TOP_DATA => {
                return self.add_domain(role.inverse(), filler);
            }
            ([], &Shape::AtMost(_, role, _)) if role != Role::TOP_DATA => return self.add_domain(role, head),
            _ => {}
        }
        if let Shape::Some(role, Concept::TOP) = *self.concepts.shape(body)
            && role != Role::TOP_DATA
            && !matches!(self.concepts.shape(head), Shape::Or(_))
        {
            return self.add_domain(role, head);
        }
        let mut absorb = |this: &mut Self, premise: Concept, rest: &mut SmallVec<_>| {
            let trigger = this.trigger(premise);
            guards.extend((trigger.concept != Concept::TOP).then_some(trigger.concept));
            rest.extend((!trigger.exact).then_some(!premise));
        };
        premises.iter().for_each(|&premise| absorb(self, premise, &mut rest));
        // A lone head is no disjunction, and is cheaper to add than to wait for.
        let lone = options.len() == 1 && rest.is_empty() && !premises.is_empty();
        for &option in &options {
            if lone && !matches!(self.concepts.shape(option), Shape::NotClass(_)) {
                rest.push(option);
            } else {
                absorb(self, !option, &mut rest);
            }
        }
        let result = if let [only] = rest[..] { only } else { self.concepts.or(rest) };
        guards.sort_unstable();
        guards.dedup();
        match guards[..] {
            [] => self.imply(Concept::TOP, result),
            [guard] => self.imply(guard, result),
            [ref most @ .., last] => {
                let most = self.joint_marker(most);
                self.join(most, last, result);
            }
        }
    }

    /// Makes `class` and its negation unfold to `definition` and its negation. Nothing else may follow from `class`.
    pub fn unfold_lazily(&mut self, class: Concept, definition: Concept) -> Concept {
        let trigger = self.trigger(definition).concept;
        self.unfolded.insert(class, definition);
        self.triggers.insert(class, Trigger { concept: trigger, exact: false });
        self.special_kinds.push((!class, Kind::Plain));
        self.imply(class, definition);
        self.imply(!class, !definition);
        trigger
    }

    /// Whether the concept has an exact trigger, found without making one.
    pub fn is_absorbable(&self, concept: Concept) -> bool {
        match self.concepts.shape(concept) {
            Shape::Top | Shape::Bottom | Shape::Nominal(_) | Shape::HasSelf(_) => true,
            Shape::Class(_) => !self.unfolded.contains_key(&concept),
            Shape::And(parts) | Shape::Or(parts) => parts.iter().all(|&part| self.is_absorbable(part)),
            &Shape::Some(role, filler) if role.is_data() => role != Role::TOP_DATA && filler == Concept::TOP,
            &Shape::Some(_, filler) => self.is_absorbable(filler),
            _ => false,
        }
    }

    pub fn trigger(&mut self, concept: Concept) -> Trigger {
        match self.concepts.shape(concept) {
            Shape::Top | Shape::Bottom | Shape::Nominal(_) => return Trigger::exact(concept),
            Shape::Class(_) if self.unfolded.is_empty() => return Trigger::exact(concept),
            _ => {}
        }
        if let Some(&known) = self.triggers.get(&concept) {
            return known;
        }
        let trigger = match self.concepts.shape(concept).clone() {
            Shape::Class(_) => return Trigger::exact(concept),
            Shape::HasSelf(role) => {
                self.loops.push((role, concept));
                Trigger::exact(concept)
            }
            Shape::And(parts) => self.conjunction_trigger(&parts),
            Shape::Or(parts) => self.disjunction_trigger(&parts),
            Shape::Some(Role::TOP_DATA, _) | Shape::AtLeast(_, Role::TOP_DATA, _) => Trigger::ANYWHERE,
            Shape::Some(role, Concept::TOP) => {
                let marker = self.concepts.marker();
                self.add_domain(role, marker);
                Trigger::exact(marker)
            }
            Shape::Some(role, filler) => self.existential_trigger(role, filler),
            Shape::AtLeast(_, role, filler) => self.inexact_trigger(role, filler),
            _ => Trigger::ANYWHERE,
        };
        self.triggers.insert(concept, trigger);
        trigger
    }

    fn conjunction_trigger(&mut self, parts: &[Concept]) -> Trigger {
        let triggers: Vec<_> = parts.iter().map(|&part| self.trigger(part)).collect();
        let mut guards: Vec<_> =
            triggers.iter().map(|each| each.concept).filter(|&guard| guard != Concept::TOP).collect();
        guards.sort_unstable();
        guards.dedup();
        Trigger { concept: self.joint_marker(&guards), exact: triggers.iter().all(|each| each.exact) }
    }

    fn disjunction_trigger(&mut self, parts: &[Concept]) -> Trigger {
        let triggers: Vec<_> = parts.iter().map(|&part| self.trigger(part)).collect();
        if triggers.iter().any(|each| each.concept == Concept::TOP) {
            return Trigger { concept: Concept::TOP, exact: triggers.iter().all(|each| each.exact) };
        }
        let marker = self.concepts.marker();
        triggers.iter().for_each(|each| self.imply(each.concept, marker));
        Trigger { concept: marker, exact: triggers.iter().all(|each| each.exact) }
    }

    /// ∃r.C is recognised by C ⊑ ∀r⁻.M.
    fn existential_trigger(&mut self, role: Role, filler: Concept) -> Trigger {
        let inner = if role.is_data() { Trigger::ANYWHERE } else { self.trigger(filler) };
        if inner.concept == Concept::TOP {
            let any = self.concepts.some(role, Concept::TOP);
            return Trigger { exact: inner.exact, ..self.trigger(any) };
        }
        let marker = self.concepts.marker();
        let back = role.inverse();
        let back =
            if self.roles.is_simple(back) { self.concepts.all(back, marker) } else { self.path_start(back, marker) };
        self.imply(inner.concept, back);
        Trigger { concept: marker, exact: inner.exact }
    }

    fn inexact_trigger(&mut self, role: Role, filler: Concept) -> Trigger {
        let one = self.concepts.some(role, filler);
        Trigger { exact: false, ..self.trigger(one) }
    }

    /// A concept that is in a label just when all of these are.
    fn joint_marker(&mut self, guards: &[Concept]) -> Concept {
        let pair = |first: Concept, second: Concept| {
            self.pair_markers.get(&(first, second)).copied().unwrap_or_else(|| {
                let marker = self.concepts.marker();
                self.pair_markers.insert((first, second), marker);
                self.join(first, second, marker);
                marker
            })
        };
        guards.iter().copied().reduce(pair).unwrap_or(Concept::TOP)
    }

    pub fn imply(&mut self, premise: Concept, result: Concept) {
        if result != Concept::TOP && result != premise {
            if ![premise, result].iter().all(|&each| self.concepts.is_class(each)) {
                self.reach(result);
            }
            if self.implied.len() <= premise.index() {
                self.implied.resize(self.concepts.count(), SmallVec::new());
            }
            self.implied[premise.index()].push(result);
        }
    }

    fn join(&mut self, first: Concept, second: Concept, result: Concept) {
        if first == second {
            return self.imply(first, result);
        }
        self.reach(result);
        self.joins.extend([(first, second, result), (second, first, result)]);
    }

    fn add_domain(&mut self, role: Role, result: Concept) {
        self.reach(result);
        self.domains[role.index()].push(result);
        if !self.roles.is_simple(role) {
            self.chained_domains.push((role, result));
        }
    }

    fn path_start(&mut self, role: Role, filler: Concept) -> Concept {
        if let Some(&start) = self.paths.get(&(role, filler)) {
            return start;
        }
        let markers = path_markers(&mut self.concepts, &self.roles, role, filler);
        self.paths.insert((role, filler), markers[0].0);
        for &(marker, kind, accepting) in &markers {
            self.special_kinds.push((marker, kind));
            if accepting {
                self.imply(marker, filler);
            }
        }
        markers[0].0
    }

    /// Notes that a concept can get into a label, and makes the automata that it then needs.
    pub fn reach(&mut self, concept: Concept) {
        if self.reached.len() <= concept.index() {
            self.reached.resize(self.concepts.count(), false);
        }
        if std::mem::replace(&mut self.reached[concept.index()], true) {
            return;
        }
        match self.concepts.shape(concept) {
            Shape::And(parts) | Shape::Or(parts) => parts.clone().iter().for_each(|&part| self.reach(part)),
            &Shape::All(role, filler) if !self.roles.is_simple(role) => {
                let start = self.path_start(role, filler);
                self.special_kinds.push((concept, Kind::Plain));
                self.imply(concept, start);
            }
            &(Shape::Some(_, filler) | Shape::All(_, filler) | Shape::AtLeast(_, _, filler)) => self.reach(filler),
            // Either may be chosen at a neighbour, but only the tableau does that, and it makes automata as it goes.
            Shape::AtMost(..) | Shape::Succ(_) => self.concepts.for_each_part(concept, &mut |part| {
                if matches!(self.concepts.shape(part), Shape::Class(_) | Shape::NotClass(_)) {
                    self.reached.resize(self.reached.len().max(self.concepts.count()), false);
                    self.reached[part.index()] = true;
                }
            }),
            _ => {}
        }
    }

    /// The domain of r must also hold at the start of a chain that implies r. Usually the first link says so already.
    fn carry_domains_along_chains(&mut self) {
        let mut stated = FxHashMap::<Role, FxHashSet<Concept>>::default();
        let mut carried = FxHashSet::default();
        while let Some((role, result)) = self.chained_domains.pop() {
            for number in 0..self.roles.chains().len() {
                let chain = &self.roles.chains()[number];
                let first = chain.links[0];
                if !self.roles.is_sub(chain.role, role) || self.roles.is_sub(first, role) {
                    continue;
                }
                let known = stated.entry(first).or_insert_with(|| self.stated_domain(first));
                if known.contains(&result) || !carried.insert((number, result)) {
                    continue;
                }
                let links = chain.links.clone();
                let path = links.iter().rev().fold(Concept::TOP, |rest, &link| self.concepts.some(link, rest));
                let trigger = self.trigger(path);
                self.imply(trigger.concept, result);
            }
        }
    }

    fn stated_domain(&self, role: Role) -> FxHashSet<Concept> {
        let mut pending: Vec<_> =
            self.roles.supers(role).iter().flat_map(|sup| &self.domains[sup.index()]).copied().collect();
        let mut found = FxHashSet::default();
        while let Some(concept) = pending.pop() {
            if found.insert(concept) {
                pending.extend(self.concepts.conjuncts(&concept));
                pending.extend(self.implied.get(concept.index()).into_iter().flatten());
            }
        }
        found
    }

    /// The tables, the concepts, and which of those can get into a label. Data atoms are left to the caller.
    pub(super) fn finish(mut self, datatypes: Datatypes) -> (Compiled, Concepts, Vec<bool>) {
        self.carry_domains_along_chains();
        let count = self.concepts.count();
        self.implied.resize(count, SmallVec::new());
        self.reached.resize(count, false);
        let universal = std::mem::take(&mut self.implied[Concept::TOP.index()]).into_vec();
        let mut layer = Layer { paths: self.paths, ..Layer::default() };
        layer.kinds.reserve_exact(count);
        let mut joins = Lists::default();
        self.joins.sort_unstable();
        self.joins.dedup();
        let mut remaining = &self.joins[..];
        for (concept, stated) in (0..count as u32).map(Concept).zip(self.implied) {
            let shape = self.concepts.shape(concept);
            layer.kinds.push(kind_of(shape, &self.roles));
            layer
                .implied
                .push(if let Shape::And(parts) = shape { &parts[..] } else { &[] }.iter().copied().chain(stated));
            let (own, later) = remaining.split_at(remaining.iter().take_while(|join| join.0 == concept).count());
            joins.push(own.iter().map(|&(_, other, result)| (other, result)));
            remaining = later;
        }
        self.special_kinds.iter().for_each(|&(concept, kind)| layer.kinds[concept.index()] = kind);
        let mut domains = Lists::default();
        for role in self.roles.all() {
            let mut all: Vec<_> =
                self.roles.supers(role).iter().flat_map(|sup| &self.domains[sup.index()]).copied().collect();
            all.sort_unstable();
            all.dedup();
            domains.push(all);
        }
        let compiled = Compiled { layer, joins, domains, universal, loops: self.loops, roles: self.roles, datatypes };
        (compiled, self.concepts, self.reached)
    }
}
