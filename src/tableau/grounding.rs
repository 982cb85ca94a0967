//! Keys and DL-safe rules. Only the instances that a finished model breaks are ever made.

use rustc_hash::FxHashMap;

use super::Tableau;
use super::dependency::Dep;
use super::graph::NodeId;
use super::label::Truth;
use crate::dl::{Concept, Individual, Role, Shape};
use crate::limits::Stop;
use crate::rules::{Conclusion, Datum, Portion, Premise, SafeRule};

/// For one individual, where a cardinality forces them out of a set that has few others.
const MOST_VALUES: usize = 1 << 20;

/// One way to satisfy an instance.
#[derive(Clone, Debug)]
enum Remedy {
    Member(NodeId, Concept),
    Edge(NodeId, Role, Individual),
    Same(NodeId, Individual),
    Value(NodeId, Role, Datum, bool),
}

/// A clause: `deps` imply one of the options.
#[derive(Clone, Debug, Default)]
struct Instance {
    deps: Vec<Dep>,
    options: Vec<Remedy>,
}

#[derive(Clone, Debug, PartialEq)]
enum Binding {
    Node(NodeId),
    Datum(Datum),
}

/// A data value of a node, and the fact that states it if there is one.
#[derive(Clone, Debug)]
struct Held {
    node: NodeId,
    role: Role,
    datum: Datum,
    dep: Option<Dep>,
}

/// The named part of the model.
#[derive(Default)]
struct Relations {
    nodes: Vec<NodeId>,
    names: FxHashMap<NodeId, (Individual, Dep)>,
    /// By either end: the role as read from that end, the other end, and why.
    paths: FxHashMap<NodeId, Vec<(Role, NodeId, Dep)>>,
    values_by_node: FxHashMap<NodeId, Vec<Held>>,
    values_by_datum: FxHashMap<Datum, Vec<Held>>,
}

impl Tableau {
    /// Returns whether some instance was broken. Sleepers satisfy the rules as they did in the first model.
    pub(super) fn ground_rules(&mut self) -> Result<bool, Stop> {
        if self.rules.safe_rules.is_empty() || !self.all_awake() {
            return Ok(false);
        }
        let relations = self.relations()?;
        let mut instances = Vec::new();
        for rule in &self.rules.safe_rules {
            let bindings = vec![None; rule.variables as usize];
            Join {
                tableau: self,
                relations: &relations,
                rule,
                bindings,
                body: Instance::default(),
                found: &mut instances,
                steps: 0,
            }
            .extend(0)?;
        }
        let (mut acted, mut choice) = (false, None);
        'instances: for Instance { mut deps, options } in instances {
            let mut open = Vec::new();
            for option in options {
                let (node, concept) = self.membership(option);
                match self.graph[node].label.truth(concept) {
                    Truth::True(_) => continue 'instances,
                    Truth::False(dep) => deps.push(dep),
                    Truth::Open => open.push((node, concept)),
                }
            }
            let dep = self.graph.steps.join_all(deps.into_iter().chain(self.posed.given));
            match open[..] {
                [] => self.graph.contradict([dep]),
                [(node, concept)] => self.graph.add(node, concept, dep, Dep::NONE),
                [first, ..] => choice = choice.or(Some((first, dep))),
            }
            acted |= open.len() <= 1;
        }
        if let Some(((node, concept), dep)) = choice.filter(|_| !acted) {
            self.decide_member(node, concept, dep);
        }
        Ok(acted || choice.is_some())
    }

    fn membership(&mut self, option: Remedy) -> (NodeId, Concept) {
        let found = match option {
            Remedy::Member(node, concept) => (node, concept),
            Remedy::Edge(node, role, to) => (node, self.program.concepts.value(role, to)),
            Remedy::Same(node, other) => (node, self.program.concepts.nominal(other)),
            Remedy::Value(node, role, datum, present) => {
                let filler = match datum {
                    Datum::Opaque(token) => token,
                    Datum::Value(ref value) => *self
                        .singletons
                        .entry(datum.clone())
                        .or_insert_with(|| self.program.singleton(Some(value.clone()))),
                };
                let has = self.program.concepts.some(role, filler);
                (node, if present { has } else { !has })
            }
        };
        self.program.prepare_kinds();
        found
    }

    fn relations(&mut self) -> Result<Relations, Stop> {
        let mut relations = Relations::default();
        let known = self.rules.assertions.individuals.iter().filter(|each| each.2).map(|each| each.0);
        for individual in known.chain(self.posed.new_names.iter().map(|each| each.0)).collect::<Vec<_>>() {
            let (node, dep) = self.individual(individual);
            relations.names.entry(node).or_insert_with(|| {
                relations.nodes.push(node);
                (individual, dep)
            });
        }
        let mut portions = Vec::new();
        for &node in &relations.nodes {
            portions.extend(self.model().values(node)?.into_iter().map(|portion| (node, portion)));
            let marked = self.graph[node]
                .label
                .facts()
                .filter_map(|fact| Some((*self.rules.reach_markers.get(&fact.concept)?, fact.dep)));
            for ((role, individual), dep) in marked.collect::<Vec<_>>() {
                let (to, merged) = self.individual(individual);
                let dep = self.graph.steps.join(dep, merged);
                relations.paths.entry(node).or_default().push((role, to, dep));
                relations.paths.entry(to).or_default().push((role.inverse(), node, dep));
            }
        }
        // From a set larger than this, a value can be picked that no literal denotes and no other individual has.
        let plenty = portions.iter().fold(self.posed.literal_count + 1, |sum, each| sum.saturating_add(each.1.count));
        for (node, portion) in portions {
            for datum in data_in(&portion, plenty)? {
                for &role in &portion.roles {
                    let held = Held { node, role, dep: self.states_value(node, role, &datum), datum: datum.clone() };
                    relations.values_by_node.entry(node).or_default().push(held.clone());
                    relations.values_by_datum.entry(datum.clone()).or_default().push(held);
                }
            }
        }
        Ok(relations)
    }

    fn states_value(&self, node: NodeId, wanted: Role, datum: &Datum) -> Option<Dep> {
        let is_only = |filler: Concept| match datum {
            Datum::Opaque(token) => *token == filler,
            Datum::Value(value) => {
                self.program.value_set(filler).and_then(|values| values.as_single()).as_ref() == Some(value)
            }
        };
        let states = |concept| matches!(*self.program.concepts.shape(concept), Shape::Some(role, filler) if role == wanted && is_only(filler));
        self.graph[node].data.iter().find(|fact| states(fact.concept)).map(|fact| fact.dep)
    }
}

fn data_in(portion: &Portion, plenty: u64) -> Result<Vec<Datum>, Stop> {
    let mut data: Vec<_> = portion.tokens.iter().copied().map(Datum::Opaque).collect();
    if portion.values.size_up_to(plenty) < plenty {
        let wanted = portion.skip.saturating_add(portion.count) as usize;
        let members = if wanted <= MOST_VALUES { portion.values.members(wanted) } else { Vec::new() };
        if members.len() < wanted {
            let reason = "a key or a rule is over data values that are too many or too long to list".to_owned();
            return Err(Stop::Undecided { reason, axioms: Vec::new() });
        }
        data.extend(members.into_iter().skip(portion.skip as usize).map(Datum::Value));
    }
    Ok(data)
}

/// The search for the bindings under which a rule's body may be true and its head is not.
struct Join<'a> {
    tableau: &'a Tableau,
    relations: &'a Relations,
    rule: &'a SafeRule,
    bindings: Vec<Option<Binding>>,
    body: Instance,
    found: &'a mut Vec<Instance>,
    steps: u32,
}

/// How a premise comes to be true: for reasons, or only because the model has not taken this way out.
enum Support {
    Known([Dep; 2]),
    Unless(Remedy),
}

impl Join<'_> {
    fn node(&self, variable: u32) -> Option<NodeId> {
        if let Some(Binding::Node(node)) = self.bindings[variable as usize] { Some(node) } else { None }
    }

    fn datum(&self, variable: u32) -> Option<&Datum> {
        if let Some(Binding::Datum(datum)) = &self.bindings[variable as usize] { Some(datum) } else { None }
    }

    fn candidates(&self, variable: u32) -> Vec<NodeId> {
        self.node(variable).map_or_else(|| self.relations.nodes.clone(), |node| vec![node])
    }

    fn extend(&mut self, position: usize) -> Result<(), Stop> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(1024) {
            self.tableau.limits.check()?;
        }
        let Some(&premise) = self.rule.body.get(position) else {
            self.conclude();
            return Ok(());
        };
        let variables = premise.arguments().map(|variable| variable as usize);
        let before = variables.map(|variable| self.bindings[variable].clone());
        let lengths = (self.body.deps.len(), self.body.options.len());
        for (values, support) in self.matches(premise) {
            let mut fits = true;
            for (variable, value) in variables.into_iter().zip(values) {
                if let Binding::Node(node) = value {
                    let name = self.relations.names.get(&node);
                    fits &= name.is_some() || matches!(premise, Premise::Constant(..));
                    self.body.deps.extend(name.map(|name| name.1));
                }
                fits &= *self.bindings[variable].get_or_insert_with(|| value.clone()) == value;
            }
            match support {
                Support::Known(deps) => self.body.deps.extend(deps),
                Support::Unless(option) => self.body.options.push(option),
            }
            if fits {
                self.extend(position + 1)?;
            }
            variables.into_iter().zip(before.clone()).for_each(|(variable, value)| self.bindings[variable] = value);
            self.body.deps.truncate(lengths.0);
            self.body.options.truncate(lengths.1);
        }
        Ok(())
    }

    /// The values of a premise's two arguments for which the model may make it true.
    fn matches(&self, premise: Premise) -> Vec<([Binding; 2], Support)> {
        let (graph, program) = (&self.tableau.graph, &self.tableau.program);
        let known = |dep| Support::Known([dep, Dep::NONE]);
        let pair = |one, other| [Binding::Node(one), Binding::Node(other)];
        match premise {
            Premise::Class { class, trigger, exact, subject } => {
                let support = |node: NodeId| match graph[node].label.truth(class) {
                    Truth::True(dep) => Some(known(dep)),
                    Truth::False(_) => None,
                    Truth::Open => graph[node]
                        .label
                        .dep(trigger)
                        .map(|dep| if exact { known(dep) } else { Support::Unless(Remedy::Member(node, !class)) }),
                };
                self.candidates(subject)
                    .into_iter()
                    .filter_map(|node| Some((pair(node, node), support(node)?)))
                    .collect()
            }
            Premise::Constant(individual, _) => {
                let node = self.tableau.model().node(super::Subject::Individual(individual));
                let nominal = program.concepts.find(&Shape::Nominal(individual));
                node.zip(nominal)
                    .and_then(|(node, nominal)| Some((pair(node, node), known(graph[node].label.dep(nominal)?))))
                    .into_iter()
                    .collect()
            }
            Premise::Edge(role, from, to) | Premise::Path(role, from, to) => {
                let backwards = self.node(from).is_none() && self.node(to).is_some();
                let role = if backwards { role.inverse() } else { role };
                let mut found = Vec::new();
                for near in self.candidates(if backwards { to } else { from }) {
                    let mut add =
                        |far, dep| found.push((if backwards { pair(far, near) } else { pair(near, far) }, known(dep)));
                    if matches!(premise, Premise::Edge(..)) {
                        graph
                            .edges(near)
                            .filter(|edge| program.roles().is_sub(edge.role, role))
                            .for_each(|edge| add(edge.to, edge.dep));
                    } else {
                        self.relations
                            .paths
                            .get(&near)
                            .into_iter()
                            .flatten()
                            .filter(|path| path.0 == role)
                            .for_each(|path| add(path.1, path.2));
                    }
                }
                found
            }
            Premise::Data(role, subject, value) => {
                let lists: Vec<_> = match self.datum(value).filter(|_| self.node(subject).is_none()) {
                    Some(datum) => vec![self.relations.values_by_datum.get(datum)],
                    None => {
                        self.candidates(subject).iter().map(|node| self.relations.values_by_node.get(node)).collect()
                    }
                };
                let found = |held: &Held| {
                    let absent = || Support::Unless(Remedy::Value(held.node, role, held.datum.clone(), false));
                    (
                        [Binding::Node(held.node), Binding::Datum(held.datum.clone())],
                        held.dep.map_or_else(absent, known),
                    )
                };
                lists
                    .into_iter()
                    .flatten()
                    .flatten()
                    .filter(|held| program.roles().is_sub(held.role, role))
                    .map(found)
                    .collect()
            }
            Premise::Range(range, value) => {
                let datum = self.datum(value).filter(|datum| self.is_in(datum, range) == Some(true));
                datum
                    .map(|datum| ([Binding::Datum(datum.clone()), Binding::Datum(datum.clone())], known(Dep::NONE)))
                    .into_iter()
                    .collect()
            }
            Premise::Same(one, other) | Premise::Different(one, other) => {
                let (Some(one), Some(other)) = (self.node(one), self.node(other)) else { return Vec::new() };
                let support = match (premise, one == other) {
                    (Premise::Same(..), true) => Some(known(Dep::NONE)),
                    (Premise::Different(..), false) => graph
                        .why_different(one, other)
                        .map(Support::Known)
                        .or_else(|| Some(Support::Unless(Remedy::Same(one, self.relations.names.get(&other)?.0)))),
                    _ => None,
                };
                support.map(|support| (pair(one, other), support)).into_iter().collect()
            }
        }
    }

    /// None where an unknown datatype leaves it open.
    fn is_in(&self, datum: &Datum, range: Concept) -> Option<bool> {
        let Datum::Value(value) = datum else { return None };
        Some(self.tableau.program.value_set(range)?.contains(value))
    }

    fn conclude(&mut self) {
        if self.rule.head.is_empty() {
            self.found.push(self.body.clone());
        }
        for &conclusion in &self.rule.head {
            if let Some(option) = self.unmet(conclusion) {
                let mut instance = self.body.clone();
                instance.options.extend(option);
                self.found.push(instance);
            }
        }
    }

    /// None if the model meets the conclusion, and otherwise what would, if anything.
    fn unmet(&self, conclusion: Conclusion) -> Option<Option<Remedy>> {
        let (graph, roles) = (&self.tableau.graph, self.tableau.program.roles());
        let name = |variable: u32| Some(self.relations.names.get(&self.node(variable)?)?.0);
        match conclusion {
            Conclusion::Class(class, subject) => {
                let node = self.node(subject)?;
                (!graph[node].label.has(class)).then_some(Some(Remedy::Member(node, class)))
            }
            Conclusion::Edge(role, from, to) => {
                let node = self.node(from)?;
                let is_met = graph.edges_between(node, self.node(to)?).any(|edge| roles.is_sub(edge.role, role));
                (!is_met).then_some(Some(Remedy::Edge(node, role, name(to)?)))
            }
            Conclusion::Data(role, subject, value) => {
                Some(Some(Remedy::Value(self.node(subject)?, role, self.datum(value)?.clone(), true)))
            }
            Conclusion::Range(range, value) => (self.is_in(self.datum(value)?, range) == Some(false)).then_some(None),
            Conclusion::Same(one, other) => {
                (self.node(one) != self.node(other)).then_some(Some(Remedy::Same(self.node(one)?, name(other)?)))
            }
            Conclusion::Different(one, other) => (self.node(one) == self.node(other)).then_some(None),
        }
    }
}
