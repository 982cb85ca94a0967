//! The hypotheses that a search draws on, by number.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::Clauses;
use super::judge::{Hypothesis, Judge};
use super::relevance::{Place, Relevance, Want};
use crate::dl::{Class, Concept, Individual, Role};
use crate::limits::Stop;
use crate::reasoner::{Session, Subject};

const MOST_ASSERTIONS: usize = 5_000_000;

/// The assertions come first. The inclusions follow as a table, with a row for each subclass and a column for each
/// superclass. A row is added when a model first has a member of its class, so it is true in all earlier models.
#[derive(Default)]
pub struct Pool {
    pub assertions: Vec<Hypothesis>,
    pub columns: Vec<Class>,
    rows: Vec<Class>,
    row_numbers: FxHashMap<Class, usize>,
    /// The classes that a hypothesis may use, by their concept, each with its column if it has one.
    classes: FxHashMap<Concept, (Class, Option<usize>)>,
}

/// Assertions in the order in which they are first added.
struct Collector<'a, 'j> {
    judge: &'a mut Judge<'j>,
    relevance: &'a Relevance,
    individuals: Vec<Individual>,
    seen: FxHashSet<Hypothesis>,
    assertions: Vec<Hypothesis>,
    limit: usize,
}

impl Collector<'_, '_> {
    fn members(&self, place: Place) -> Vec<Individual> {
        let Place::Around(representative) = place else { return self.individuals.clone() };
        let members = self.relevance.members(&representative).iter().copied();
        members.filter(|member| self.individuals.binary_search(member).is_ok()).collect()
    }

    /// None once there are too many.
    fn push(&mut self, hypothesis: Hypothesis) -> Option<()> {
        self.assertions.extend(self.seen.insert(hypothesis).then_some(hypothesis));
        (self.assertions.len() < self.limit).then_some(())
    }

    fn add(&mut self, members: &[Individual], want: Want) -> Option<()> {
        let task = self.judge.task;
        match want {
            Want::Literal(class, positive)
                if task.allows_class(class) && if positive { task.forms.memberships } else { task.forms.negations } =>
            {
                let concept = self.judge.session.concepts_mut().class(class);
                members.iter().try_for_each(|&member| {
                    self.push(Hypothesis::Member(member, if positive { concept } else { !concept }))
                })
            }
            Want::Edge(role) if task.forms.edges && task.allows_role(role) => members.iter().try_for_each(|&member| {
                (0..self.individuals.len()).try_for_each(|at| {
                    let other = self.individuals[at];
                    self.push(if role.is_inverse() {
                        Hypothesis::Edge(other, role.named(), member)
                    } else {
                        Hypothesis::Edge(member, role, other)
                    })
                })
            }),
            _ => Some(()),
        }
    }

    fn add_all(&mut self) -> Option<()> {
        let (relevance, names) = (self.relevance, self.judge.background.names);
        relevance.wants.iter().try_for_each(|&(place, want)| self.add(&self.members(place), want))?;
        let literals = names.classes().flat_map(|class| [true, false].map(|positive| Want::Literal(class, positive)));
        let roles = names.object_properties().map(Role::object).flat_map(|role| [role, role.inverse()]);
        let everything: Vec<_> = literals.chain(roles.map(Want::Edge)).collect();
        relevance.unsure.iter().flatten().try_for_each(|&place| {
            let members = self.members(place);
            everything.iter().try_for_each(|&want| self.add(&members, want))
        })
    }
}

/// The assertions over names that may matter, likeliest first, and no more than `limit`.
pub fn relevant_assertions(judge: &mut Judge, relevance: &Relevance, limit: usize) -> Vec<Hypothesis> {
    let individuals = judge.task.individuals(judge.background.names);
    let mut collector =
        Collector { judge, relevance, individuals, seen: FxHashSet::default(), assertions: Vec::new(), limit };
    collector.add_all();
    collector.assertions
}

impl Pool {
    /// With `alone`, only for explanations of one hypothesis.
    pub fn new(judge: &mut Judge, clauses: &Clauses, alone: bool) -> Result<Self, Stop> {
        let relevance = Relevance::new(judge, clauses, alone)?;
        let mut pool = Self::of(relevant_assertions(judge, &relevance, MOST_ASSERTIONS));
        if pool.assertions.len() == MOST_ASSERTIONS {
            let reason =
                format!("over {MOST_ASSERTIONS} assertions could be hypotheses; name the abducibles or lower the size");
            return Err(Stop::Undecided { reason, axioms: Vec::new() });
        }
        if judge.task.forms.inclusions {
            pool.add_columns(judge, &relevance);
        }
        tracing::debug!(assertions = pool.assertions.len(), superclasses = pool.columns.len(), "hypotheses");
        Ok(pool)
    }

    pub fn of(assertions: Vec<Hypothesis>) -> Self {
        Self { assertions, ..Self::default() }
    }

    /// A ⊑ B helps where B is wanted, and where ¬A is wanted it may help whatever B is.
    fn add_columns(&mut self, judge: &mut Judge, relevance: &Relevance) {
        let (task, names) = (judge.task, judge.background.names);
        let wanted = |sign: bool| {
            relevance.wants.iter().filter_map(move |want| match want.1 {
                Want::Literal(class, positive) if positive == sign && task.allows_class(class) => Some(class),
                _ => None,
            })
        };
        let any_may_help = relevance.unsure.is_some() || wanted(false).next().is_some();
        let others = names.classes().filter(|&class| task.allows_class(class)).map(|class| (class, any_may_help));
        for (class, is_column) in wanted(true).map(|class| (class, true)).chain(others) {
            self.classes.entry(judge.session.concepts_mut().class(class)).or_insert_with(|| {
                self.columns.extend(is_column.then_some(class));
                (class, is_column.then(|| self.columns.len() - 1))
            });
        }
    }

    pub fn len(&self) -> usize {
        self.assertions.len() + self.rows.len() * self.columns.len()
    }

    pub fn get(&self, number: usize) -> Hypothesis {
        match number.checked_sub(self.assertions.len()) {
            None => self.assertions[number],
            Some(cell) => {
                Hypothesis::Inclusion(self.rows[cell / self.columns.len()], self.columns[cell % self.columns.len()])
            }
        }
    }

    /// The numbers of the inclusions in one superclass, each with its subclass.
    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, Class)> {
        (self.assertions.len() + column..).step_by(self.columns.len()).zip(self.rows.iter().copied())
    }

    /// Marks the inclusions that may be false in the session's whole model. `session` extends the judge's concepts.
    pub fn mark_false_inclusions(&mut self, session: &mut Session, marks: &mut FixedBitSet) -> Result<(), Stop> {
        let (model, mut elements) = (session.model(), session.model().elements()?);
        elements.retain(|element| element.blocked_by.is_none());
        elements.sort_by_key(|element| Some(element.node) != model.node(Subject::Fresh(0)));
        // The classes that can be true of an element without being in its label.
        let program = session.program();
        let mut unlabelled: Vec<_> =
            self.classes.keys().copied().filter(|&class| !program.holds(!class, &|_| false)).collect();
        unlabelled.sort_unstable();
        // For each class that may have a member, the columns that all such members are sure to be in.
        let (mut order, mut shared) = (Vec::new(), FxHashMap::<Concept, Vec<usize>>::default());
        for labelled in [true, false] {
            for element in &elements {
                let label = || element.label.iter().map(|fact| fact.0);
                let mut columns: Vec<_> = label().filter_map(|concept| self.classes.get(&concept)?.1).collect();
                columns.sort_unstable();
                let denied: FxHashSet<_> = label().map(|concept| !concept).collect();
                let classes: Vec<_> = if labelled {
                    label().filter(|concept| self.classes.contains_key(concept)).collect()
                } else {
                    unlabelled.clone()
                };
                for class in classes.into_iter().filter(|class| !denied.contains(class)) {
                    let kept = shared.entry(class).or_insert_with(|| {
                        order.push(class);
                        columns.clone()
                    });
                    kept.retain(|column| columns.binary_search(column).is_ok());
                }
            }
        }
        for concept in order {
            let (class, own_column) = self.classes[&concept];
            let row = *self.row_numbers.entry(class).or_insert_with(|| {
                self.rows.push(class);
                self.rows.len() - 1
            });
            let first = self.assertions.len() + row * self.columns.len();
            marks.grow(self.len());
            marks.insert_range(first..first + self.columns.len());
            shared[&concept].iter().chain(&own_column).for_each(|column| marks.remove(first + column));
        }
        Ok(())
    }
}
