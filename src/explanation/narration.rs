//! The tableau's events as numbered steps in DL notation, each with its rule and the steps that it follows from.

use rustc_hash::{FxHashMap, FxHashSet};

use super::auxiliary::Naming;
use crate::dl::{Concept, Concepts, Expr, Individual, Names, Role, Shape};
use crate::reasoner::{Assumption, Session};
use crate::rules::{HUB, Roles};
use crate::syntax::{Printer, Vocabulary};
use crate::tableau::{Event, NodeId};

/// The numbers of steps count from 1.
#[derive(Clone, Debug)]
pub struct Step {
    pub rule: &'static str,
    pub text: String,
    pub from: Vec<usize>,
    /// How many choices are open.
    pub depth: usize,
}

type Fact = (NodeId, Concept);

pub struct Narrator {
    names: Names,
    vocabulary: Vocabulary,
    concepts: Concepts,
    written: FxHashMap<Concept, Expr>,
    everywhere: FxHashSet<Concept>,
    nodes: FxHashMap<NodeId, String>,
    /// The nodes of the question's individuals, whose nominals are still to come.
    unnamed: FxHashSet<NodeId>,
    made: usize,
    /// No rule has been applied to the question yet.
    is_posing: bool,
    facts: FxHashMap<Fact, usize>,
    edges: FxHashMap<(NodeId, NodeId), usize>,
    /// The step of each open choice.
    choices: Vec<usize>,
    steps: Vec<Step>,
}

impl Narrator {
    /// `nodes` are those that were there before the events.
    pub fn new(
        session: &mut Session,
        events: &[Event],
        assumptions: &[Assumption],
        nodes: Vec<(NodeId, Individual)>,
    ) -> Self {
        let mut everywhere: FxHashSet<_> = session.program().universal().iter().copied().collect();
        let mut mentioned = Vec::new();
        for assumption in assumptions {
            match *assumption {
                Assumption::Everywhere(concept) => {
                    everywhere.insert(concept);
                    mentioned.push(concept);
                }
                Assumption::Member(_, concept) => mentioned.push(concept),
                Assumption::Edge(..) => {}
            }
        }
        for event in events {
            match event {
                Event::Fact { concept, .. } => mentioned.push(*concept),
                Event::Clash { facts } => mentioned.extend(facts.iter().map(|fact| fact.1)),
                _ => {}
            }
        }
        let mut naming = Naming::new(session.names().clone(), session.concepts().clone());
        let mut written = FxHashMap::default();
        for concept in mentioned {
            written.entry(concept).or_insert_with(|| naming.write(concept));
        }
        let Naming { names, concepts, .. } = naming;
        let mut narrator = Self {
            vocabulary: Vocabulary::new(&names),
            names,
            concepts,
            written,
            everywhere,
            nodes: FxHashMap::default(),
            unnamed: FxHashSet::default(),
            made: 0,
            is_posing: true,
            facts: FxHashMap::default(),
            edges: FxHashMap::default(),
            choices: Vec::new(),
            steps: Vec::new(),
        };
        for (node, individual) in nodes {
            let name = if individual == HUB { narrator.variable() } else { narrator.printer().entity(individual) };
            narrator.nodes.insert(node, name);
        }
        narrator
    }

    fn printer(&self) -> Printer<'_> {
        self.vocabulary.printer(&self.names).dl()
    }

    /// One of the assumptions or events.
    pub fn concept(&self, concept: Concept) -> String {
        self.printer().class(&self.written[&concept])
    }

    /// x, x1, x2 and so on, but for the names that the ontology uses.
    fn variable(&mut self) -> String {
        loop {
            let name = if self.made == 0 { "x".to_owned() } else { format!("x{}", self.made) };
            self.made += 1;
            if self.vocabulary.parse_name(&name, &mut self.names, &mut Vec::new()).is_err() {
                return name;
            }
        }
    }

    fn node(&self, node: NodeId) -> &str {
        self.nodes.get(&node).map_or("?", String::as_str)
    }

    fn push(&mut self, rule: &'static str, text: String, mut from: Vec<usize>) -> usize {
        from.sort_unstable();
        from.dedup();
        self.is_posing &= from.is_empty() && matches!(rule, "given" | "⊑");
        self.steps.push(Step { rule, text, from, depth: self.choices.len() });
        self.steps.len()
    }

    fn numbers(&self, facts: &[Fact]) -> Vec<usize> {
        facts.iter().filter_map(|fact| self.facts.get(fact)).copied().collect()
    }

    pub fn narrate(mut self, events: &[Event]) -> Vec<Step> {
        let (mut has_clashed, mut told) = (false, None);
        for (at, event) in events.iter().enumerate() {
            let previous = at.checked_sub(1).map(|before| &events[before]);
            match *event {
                Event::Backjump { level, skipped } => {
                    has_clashed = false;
                    self.backjump(level as usize, skipped);
                }
                // The engine finishes the rule that it is in before it turns to the clash.
                _ if has_clashed => {}
                Event::Node { node, parent } => told = self.new_node(node, parent, &events[at + 1..]),
                Event::Fact { node, concept, ref premises, chosen } => {
                    self.fact((node, concept), premises, chosen, previous);
                }
                Event::Edge { .. } if told == Some(event) => told = None,
                Event::Edge { from, role, to } => {
                    self.edge(if self.is_posing { "given" } else { "edge" }, from, role, to, Vec::new());
                }
                Event::Merge { from, into } => {
                    let rule = if matches!(previous, Some(Event::Choice { .. })) { "choice" } else { "merge" };
                    self.push(rule, format!("{} = {}", self.node(from), self.node(into)), Vec::new());
                }
                Event::Choice { .. } => self.choices.push(self.steps.len() + 1),
                Event::Clash { ref facts } => {
                    has_clashed = true;
                    self.clash(facts);
                }
                Event::Block { node, by } => {
                    self.push("block", format!("{} is blocked by {}", self.node(node), self.node(by)), Vec::new());
                }
            }
        }
        self.steps
    }

    /// A successor's edge is told before its label, and is returned so that it is not told again.
    fn new_node<'e>(&mut self, node: NodeId, parent: Option<NodeId>, later: &'e [Event]) -> Option<&'e Event> {
        let own = later.iter().take_while(|event| !matches!(event, Event::Node { .. } | Event::Backjump { .. }));
        let individual = own.clone().filter(|_| parent.is_none()).find_map(|event| match *event {
            Event::Fact { node: at, concept, .. } if at == node => match *self.concepts.shape(concept) {
                Shape::Nominal(individual) if individual != HUB => Some(individual),
                _ => None,
            },
            _ => None,
        });
        self.unnamed.extend(individual.map(|_| node));
        let name = if let Some(individual) = individual { self.printer().entity(individual) } else { self.variable() };
        self.nodes.insert(node, name);
        let demand = own.clone().find_map(|event| match event {
            Event::Fact { premises, .. } => premises.first().filter(|fact| Some(fact.0) == parent).copied(),
            _ => None,
        });
        let edge = own
            .clone()
            .find(|event| matches!(**event, Event::Edge { from, to, .. } if (Some(from), to) == (parent, node)))?;
        if let Event::Edge { from, role, to } = *edge {
            let rule = demand.map_or("∃", |fact| self.rule_of(fact.1));
            self.edge(rule, from, role, to, self.numbers(demand.as_slice()));
        }
        Some(edge)
    }

    fn edge(&mut self, rule: &'static str, from: NodeId, role: Role, to: NodeId, premises: Vec<usize>) {
        let role = if role.named() == Roles::SUCCESSOR { "successor".to_owned() } else { self.printer().role(role) };
        let step = self.push(rule, format!("({}, {}) : {role}", self.node(from), self.node(to)), premises);
        self.edges.extend([((from, to), step), ((to, from), step)]);
    }

    /// The rule that has this concept as its main premise.
    fn rule_of(&self, premise: Concept) -> &'static str {
        match self.concepts.shape(premise) {
            Shape::And(_) => "⊓",
            Shape::Or(_) => "⊔",
            Shape::Some(..) => "∃",
            Shape::All(..) => "∀",
            Shape::AtLeast(..) => "≥",
            Shape::AtMost(..) => "≤",
            Shape::Succ(_) => "succ",
            _ => "⊑",
        }
    }

    fn fact(&mut self, (node, concept): Fact, premises: &[Fact], chosen: bool, previous: Option<&Event>) {
        if matches!(self.concepts.shape(concept), Shape::Nominal(_)) && self.unnamed.remove(&node) {
            return;
        }
        let mut from = self.numbers(premises);
        let rule = match premises.first() {
            _ if chosen => "choice",
            _ if matches!(previous, Some(Event::Backjump { .. })) => {
                from = vec![self.steps.len()];
                "otherwise"
            }
            _ if self.everywhere.contains(&concept) => {
                from.clear();
                "⊑"
            }
            None if self.is_posing => "given",
            None => "⊑",
            Some(&(_, premise)) if premise == concept => {
                from.truncate(1);
                "merge"
            }
            Some(&(at, premise)) => {
                let rule = self.rule_of(premise);
                if let Some(&edge) = self.edges.get(&(at, node)).filter(|_| rule == "∀") {
                    from.truncate(1);
                    from.push(edge);
                }
                let is_part = match self.concepts.shape(premise) {
                    Shape::And(parts) | Shape::Or(parts) => parts.contains(&concept),
                    Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => *filler == concept,
                    _ => true,
                };
                if is_part { rule } else { "⊑" }
            }
        };
        let step = self.push(rule, format!("{} : {}", self.node(node), self.concept(concept)), from);
        self.facts.insert((node, concept), step);
    }

    fn clash(&mut self, facts: &[Fact]) {
        let mut facts = facts.to_vec();
        facts.sort_by_key(|fact| self.facts.get(fact));
        let told: Vec<_> =
            facts.iter().map(|fact| format!("{} : {}", self.node(fact.0), self.concept(fact.1))).collect();
        let text = match &told[..] {
            [] => "⊥".to_owned(),
            _ => told.join(" and "),
        };
        self.push("clash", text, self.numbers(&facts));
    }

    fn backjump(&mut self, level: usize, skipped: u32) {
        let choice = self.choices.drain(level.saturating_sub(1).min(self.choices.len())..).next().unwrap_or(0);
        self.facts.retain(|_, step| *step < choice);
        let text = match skipped {
            0 => format!("back to before step {choice}"),
            1 => format!("back to before step {choice}, over 1 choice that had no part"),
            _ => format!("back to before step {choice}, over {skipped} choices that had no part"),
        };
        self.push("backjump", text, vec![self.steps.len()]);
    }
}
