//! Meeting big cardinalities and successor constraints by arithmetic.
//!
//! The restrictions of a node are linear constraints on the sizes of Venn regions (Baader, *A New Description Logic
//! with Set Constraints and Cardinality Constraints on Role Successors*). One child stands for a whole region. That a
//! region has a member is a decision like any other, and when it fails, the next solution avoids the region.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use super::Tableau;
use super::branching::{Decision, Queue};
use super::dependency::{Dep, Meaning};
use super::graph::{Edge, NodeId, State};
use super::label::{Fact, Truth};
use crate::arithmetic::{Formula, Row};
use crate::dl::{Concept, Relation, Role, Shape};
use crate::limits::Stop;
use crate::rules::{Kind, Roles};

/// In the queue of restrictions that make successors, these stand for counting: as soon as there is something to
/// count, and after a review.
pub const TASK: Concept = Concept::TOP;
pub const REVIEWED: Concept = Concept::BOTTOM;

/// Something that is true or false of a successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Via(Role),
    Is(Concept),
}

pub type Literal = (Atom, bool);

/// Restrictions that share no successor with the node's others.
#[derive(Debug, Default)]
pub struct System {
    pub atoms: Vec<Atom>,
    pub rows: Vec<Row>,
    pub deps: Vec<Dep>,
    /// Each neighbour that a row may count, with the reason why it is one.
    pub neighbours: Vec<(NodeId, Dep)>,
}

#[derive(Clone, Debug)]
pub enum Action {
    Give(NodeId, Literal),
    Merge(NodeId, NodeId),
    /// A new child, and how many copies of it there are besides.
    Fill(Vec<Literal>, BigUint),
}

/// The decisions that turn a solution into successors, last first.
#[derive(Clone, Debug)]
pub struct Plan {
    pub node: NodeId,
    pub neighbours: Vec<NodeId>,
    pub actions: Vec<Action>,
    pub prompt: Dep,
}

impl Tableau {
    pub(super) fn needs_arithmetic(&self, kind: Kind) -> bool {
        kind == Kind::Succ
            || matches!((kind, self.optimisations.arithmetic_above), (Kind::AtLeast { number, .. }, Some(few)) if number > few)
    }

    pub(super) fn start_counting(&mut self, node: NodeId) {
        if !self.graph[node].state.counting {
            self.graph.update(node, |state| state.counting = true);
        }
        self.agenda.push(Queue::Grow, node, Fact { concept: TASK, dep: Dep::NONE });
    }

    /// Whether a counting node has a bound that successors by this role must be fitted under.
    pub(super) fn is_left_to_arithmetic(&self, node: NodeId, edge: Role) -> bool {
        self.graph[node].state.counting
            && self.graph[node].counts.iter().any(|fact| match self.program.kind(fact.concept) {
                Kind::AtMost { number, role, .. } => number > 1 && self.program.roles().is_sub(edge, role),
                kind => kind == Kind::Succ,
            })
    }

    /// Takes one step towards satisfying a counting node, or finishes its task.
    pub(super) fn count(&mut self, node: NodeId, task: Concept) -> Result<(), Stop> {
        let had_plan = self.plan.as_ref().is_some_and(|plan| plan.node == node);
        if self.follow_plan(node) {
            return Ok(());
        }
        // Strays may yet meet its minimums, so it solves one system each time that all else is done.
        if (had_plan || task != REVIEWED) && self.expects_strays(node) {
            self.agenda.finish(Queue::Grow);
            return Ok(());
        }
        match self.violated_system(node) {
            Some(system) if !self.postpone_if_blocked(node) => self.make_plan(node, system)?,
            _ => self.agenda.finish(Queue::Grow),
        }
        Ok(())
    }

    pub(super) fn review_counts(&mut self) -> bool {
        let counting: Vec<_> = self.active_nodes().filter(|&node| self.graph[node].state.counting).collect();
        counting.into_iter().filter(|&node| self.review_count(node)).count() > 0
    }

    /// Queues a counting node again if its successors do not satisfy it, and returns whether it did.
    pub(super) fn review_count(&mut self, node: NodeId) -> bool {
        let is_violated = self.graph[node].state.counting && self.violated_system(node).is_some();
        if is_violated {
            self.agenda.push(Queue::Grow, node, Fact { concept: REVIEWED, dep: Dep::NONE });
            self.note_replan(node);
        }
        is_violated
    }

    fn violated_system(&mut self, node: NodeId) -> Option<System> {
        let systems = self.systems(node);
        for position in 0..self.graph[node].edges.len() {
            let child = self.graph[node].edges[position].to;
            let is_counted =
                || systems.iter().any(|system| system.neighbours.binary_search_by_key(&child, |each| each.0).is_ok());
            if self.graph[child].state.parent == Some(node) && self.graph[child].extras().is_some() && !is_counted() {
                self.graph[child].extras_mut().copies = BigUint::ZERO;
            }
        }
        let mut violated = systems.into_iter().filter(|system| !self.satisfies(node, system));
        // The few are more likely to bring the many with them, as teams bring players, than the other way round.
        if self.expects_strays(node) { violated.min_by_key(System::demand) } else { violated.next() }
    }

    /// The node's systems that merging alone is not trusted with.
    fn systems(&self, node: NodeId) -> Vec<System> {
        let (graph, roles) = (&self.graph, self.program.roles());
        let kinds = || graph[node].counts.iter().map(|fact| (*fact, self.program.kind(fact.concept)));
        let has_succ = kinds().any(|(_, kind)| kind == Kind::Succ);
        let is_bounded =
            |edge| kinds().any(|(_, kind)| matches!(kind, Kind::AtMost { role, .. } if roles.is_sub(edge, role)));
        let restrictions: Vec<(Fact, Role, bool)> = kinds()
            .filter_map(|(fact, kind)| match kind {
                Kind::Succ => Some((fact, Roles::SUCCESSOR, true)),
                Kind::AtMost { number, role, .. } => Some((fact, role, number > 1)),
                Kind::AtLeast { role, .. } if self.needs_arithmetic(kind) => Some((fact, role, true)),
                Kind::AtLeast { role, .. } if has_succ || is_bounded(role) => Some((fact, role, false)),
                _ => None,
            })
            .collect();
        let mut families = UnionFind::<usize>::new(restrictions.len());
        for (at, &(_, role, _)) in restrictions.iter().enumerate() {
            let related = |other: Role| has_succ || roles.is_sub(role, other) || roles.is_sub(other, role);
            for earlier in (0..at).filter(|&earlier| related(restrictions[earlier].1)) {
                families.union(at, earlier);
            }
        }
        let mut counted = Vec::new();
        for edge in graph.edges(node).filter(|edge| graph.is_safe(node, edge.to)) {
            counted.extend(
                (0..restrictions.len())
                    .filter(|&at| roles.covers(edge.role, restrictions[at].1))
                    .map(|at| (edge.to, at, edge.dep)),
            );
        }
        counted.sort_unstable();
        for pair in
            counted.windows(2).filter(|pair| pair[0].0 == pair[1].0 && graph[pair[0].0].state.parent == Some(node))
        {
            families.union(pair[0].1, pair[1].1);
        }
        let families = families.into_labeling();
        let mut hard: Vec<_> =
            (0..restrictions.len()).filter(|&at| restrictions[at].2).map(|at| families[at]).collect();
        hard.sort_unstable();
        hard.dedup();
        let strays = self.weighed_strays(node);
        let system = |family: usize| {
            let mut system = System::default();
            (0..restrictions.len()).filter(|&at| families[at] == family).for_each(|at| {
                self.add_row(&mut system, restrictions[at].0, self.credit(&strays, restrictions[at].0.concept))
            });
            system.neighbours =
                counted.iter().filter(|each| families[each.1] == family).map(|each| (each.0, each.2)).collect();
            system.neighbours.dedup_by_key(|neighbour| neighbour.0);
            system
        };
        hard.into_iter().map(system).collect()
    }

    /// A minimum is lowered by the `credit` that strays give.
    fn add_row(&self, system: &mut System, fact: Fact, credit: i128) {
        let mut term = |role: Role, set: Concept, weight: i128| {
            (Formula::And(vec![system.atom(Atom::Via(role)), self.formula(system, set)]), weight)
        };
        let (terms, relation) = match *self.program.concepts.shape(fact.concept) {
            Shape::Some(role, filler) => (vec![term(role, filler, 1)], Relation::AtLeast(1 - credit)),
            Shape::AtLeast(number, role, filler) => {
                (vec![term(role, filler, 1)], Relation::AtLeast(i128::from(number) - credit))
            }
            Shape::AtMost(number, role, filler) => {
                (vec![term(role, filler, -1)], Relation::AtLeast(-i128::from(number)))
            }
            Shape::Succ(ref linear) => (
                linear.terms.iter().map(|&(set, weight)| term(Roles::SUCCESSOR, set, weight)).collect(),
                linear.relation,
            ),
            _ => return,
        };
        system.rows.push(Row { terms, relation });
        system.deps.push(fact.dep);
    }

    fn formula(&self, system: &mut System, set: Concept) -> Formula {
        let mut all = |parts: &[Concept]| parts.iter().map(|&part| self.formula(system, part)).collect();
        match self.program.concepts.shape(set) {
            Shape::Top => Formula::And(Vec::new()),
            Shape::Bottom => Formula::Or(Vec::new()),
            Shape::Or(_) if self.is_long_enumeration(set) => system.atom(Atom::Is(set)),
            Shape::And(_) if self.is_long_enumeration(!set) => Formula::Not(Box::new(system.atom(Atom::Is(!set)))),
            Shape::And(parts) => Formula::And(all(parts)),
            Shape::Or(parts) => Formula::Or(all(parts)),
            Shape::Via(role) => system.atom(Atom::Via(*role)),
            Shape::NotVia(_) => Formula::Not(Box::new(self.formula(system, !set))),
            _ if set.0 & 1 == 1 => Formula::Not(Box::new(system.atom(Atom::Is(!set)))),
            _ => system.atom(Atom::Is(set)),
        }
    }

    /// A set for each member would tell more, but makes the problem slow to solve.
    fn is_long_enumeration(&self, set: Concept) -> bool {
        let few = self.optimisations.arithmetic_above.filter(|_| self.optimisations.capacities);
        few.zip(self.program.enumerated(&set)).is_some_and(|(few, members)| members.len() > (few * few) as usize)
    }

    /// What is known of an atom at a neighbour.
    pub(super) fn atom_truth(&self, node: NodeId, neighbour: NodeId, atom: Atom) -> Truth {
        match atom {
            Atom::Is(concept) => self.graph[neighbour].label.truth(concept),
            Atom::Via(role) => {
                let mut edges = self.graph.edges_between(node, neighbour);
                edges
                    .find(|edge| self.program.roles().covers(edge.role, role))
                    .map_or(Truth::Open, |edge| Truth::True(edge.dep))
            }
        }
    }

    /// Whether the neighbours and their copies satisfy every row, however their open concepts turn out.
    fn satisfies(&self, node: NodeId, system: &System) -> bool {
        let mut sums = vec![BigInt::ZERO; system.rows.len()];
        for &(neighbour, _) in &system.neighbours {
            let truth = |&atom: &Atom| match self.atom_truth(node, neighbour, atom) {
                Truth::Open => matches!(atom, Atom::Via(_)).then_some(false),
                known => Some(matches!(known, Truth::True(_))),
            };
            let truths: SmallVec<[_; 16]> = system.atoms.iter().map(truth).collect();
            let extras = self.graph[neighbour].extras().filter(|_| self.graph[neighbour].state.parent == Some(node));
            let size = BigInt::from(extras.map_or(BigUint::ZERO, |extras| extras.copies.clone())) + 1;
            for (row, sum) in system.rows.iter().zip(&mut sums) {
                for (set, weight) in &row.terms {
                    match (evaluate(set, &truths), row.relation) {
                        (Some(false), _) => {}
                        (None, Relation::AtLeast(_)) if *weight > 0 => {}
                        (Some(true), _) | (None, Relation::AtLeast(_)) => *sum += &size * *weight,
                        (None, _) => return false,
                    }
                }
            }
        }
        system.rows.iter().zip(sums).all(|(row, sum)| match row.relation {
            Relation::AtLeast(bound) => sum >= bound.into(),
            Relation::Congruent { modulus, remainder } => sum.mod_floor(&modulus.into()) == remainder.into(),
            Relation::NotCongruent { modulus, remainder } => sum.mod_floor(&modulus.into()) != remainder.into(),
        })
    }

    /// Makes the next decision of the node's plan. Returns false once the plan is done or overtaken by events.
    pub(super) fn follow_plan(&mut self, node: NodeId) -> bool {
        let Some(mut plan) = self.plan.take().filter(|plan| plan.node == node) else { return false };
        while let Some(action) = plan.actions.pop() {
            match action {
                Action::Give(neighbour, (atom, wanted)) => {
                    let neighbour = self.graph.find(neighbour);
                    match (self.atom_truth(node, neighbour, atom), atom) {
                        (Truth::Open, Atom::Is(concept)) => {
                            self.decide_member(neighbour, if wanted { concept } else { !concept }, plan.prompt);
                        }
                        (Truth::Open, Atom::Via(role)) if wanted => {
                            let dep = self.decide(Decision::Edge(node, role, neighbour), plan.prompt);
                            self.add_edge(node, role, neighbour, dep);
                        }
                        (truth, _) if matches!(truth, Truth::True(_)) == wanted => continue,
                        _ => return false,
                    }
                }
                Action::Merge(first, second) => {
                    let (first, second) = (self.graph.find(first), self.graph.find(second));
                    if first == second {
                        continue;
                    } else if self.graph.why_different(first, second).is_some() {
                        return false;
                    }
                    self.decide_merge(first, second, plan.prompt);
                }
                Action::Fill(literals, copies) => self.fill_region(&mut plan, literals, copies),
            }
            self.plan = Some(plan);
            return true;
        }
        false
    }

    fn fill_region(&mut self, plan: &mut Plan, literals: Vec<Literal>, copies: BigUint) {
        let node = plan.node;
        let mut others: Vec<_> = plan.neighbours.iter().map(|&neighbour| self.graph.find(neighbour)).collect();
        others.sort_unstable();
        others.dedup();
        let decision = self.decide(Decision::Region(node, literals.clone(), others.clone()), plan.prompt);
        let child = self.new_node(State { parent: Some(node), ..State::default() }, None, decision);
        self.graph[child].extras_mut().copies = copies;
        plan.neighbours.push(child);
        for (number, &literal) in literals.iter().enumerate() {
            let dep = self.graph.steps.derive(Meaning::Claim(number as u32), decision, Dep::NONE);
            match literal {
                (Atom::Is(concept), truth) => {
                    self.graph.add(child, if truth { concept } else { !concept }, dep, Dep::NONE)
                }
                (Atom::Via(role), true) => self.add_edge(node, role, child, dep),
                (Atom::Via(role), false) => self.graph.forbid_edge(node, Edge { role, to: child, dep }),
            }
        }
        let dep = self.graph.steps.derive(Meaning::Claim(literals.len() as u32), decision, Dep::NONE);
        self.graph.set_apart(child, others, dep);
    }

    /// A model is no proof where a successor constraint may count edges that the graph does not show.
    pub(super) fn refuse_uncertain_counts(&self) -> Result<(), Stop> {
        let (graph, roles) = (&self.graph, self.program.roles());
        let has_succ = |node: &NodeId| {
            graph[*node].state.counting
                && graph[*node].counts.iter().any(|fact| self.program.kind(fact.concept) == Kind::Succ)
        };
        for node in self.active_nodes().filter(has_succ) {
            for edge in graph.edges(node) {
                let chains = roles.chains_starting_with(edge.role);
                let reason = if !chains.is_empty() || edge.role.named() == Role::TOP && roles.rest_on_top() {
                    "a successor constraint meets a transitive property or a property chain"
                } else if !graph.is_safe(node, edge.to) && roles.covers(edge.role, Roles::SUCCESSOR) {
                    "a successor constraint meets inverse properties and nominals together"
                } else {
                    continue;
                };
                let mut axioms = self.rules.succ_axioms.clone();
                axioms.extend(chains);
                return Err(Stop::Undecided { reason: reason.to_owned(), axioms });
            }
        }
        Ok(())
    }
}

impl System {
    /// Its highest minimum.
    fn demand(&self) -> Option<i128> {
        self.rows
            .iter()
            .filter_map(|row| if let Relation::AtLeast(least) = row.relation { Some(least) } else { None })
            .max()
    }

    fn atom(&mut self, atom: Atom) -> Formula {
        Formula::Atom(self.insert(atom))
    }

    pub fn insert(&mut self, atom: Atom) -> usize {
        self.position(atom).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        })
    }

    pub fn position(&self, atom: Atom) -> Option<usize> {
        self.atoms.iter().position(|&known| known == atom)
    }
}

/// Three-valued truth.
fn evaluate(formula: &Formula, truths: &[Option<bool>]) -> Option<bool> {
    match formula {
        Formula::Atom(atom) => truths[*atom],
        Formula::Not(inner) => evaluate(inner, truths).map(|truth| !truth),
        Formula::And(parts) | Formula::Or(parts) => {
            let decisive = matches!(formula, Formula::Or(_));
            let mut result = Some(!decisive);
            for part in parts {
                match evaluate(part, truths) {
                    Some(truth) if truth == decisive => return Some(decisive),
                    Some(_) => {}
                    None => result = None,
                }
            }
            result
        }
    }
}
