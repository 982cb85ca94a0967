//! Keys and SWRL rules, in the one form that the tableau instantiates over named individuals.

use super::absorption::Absorber;
use crate::dl::{Atom, Concept, DataProperty, DataRange, DataTerm, Individual, IndividualTerm, Role, Rule};

/// Every argument is a variable, by number. A constant is a variable that a class or a range pins down.
#[derive(Clone, Copy, Debug)]
pub enum Premise {
    /// The class can only be true where its trigger is in the label.
    Class {
        class: Concept,
        trigger: Concept,
        exact: bool,
        subject: u32,
    },
    Constant(Individual, u32),
    Edge(Role, u32, u32),
    /// A non-simple role, which is read from the markers in [`super::Rules::reach_markers`].
    Path(Role, u32, u32),
    Data(Role, u32, u32),
    Range(Concept, u32),
    Same(u32, u32),
    Different(u32, u32),
}

#[derive(Clone, Copy, Debug)]
pub enum Conclusion {
    Class(Concept, u32),
    Edge(Role, u32, u32),
    Data(Role, u32, u32),
    Range(Concept, u32),
    Same(u32, u32),
    Different(u32, u32),
}

#[derive(Clone, Debug)]
pub struct SafeRule {
    pub variables: u32,
    /// In the order in which they are joined. They bind every variable.
    pub body: Vec<Premise>,
    pub head: Vec<Conclusion>,
}

impl Premise {
    pub fn arguments(self) -> [u32; 2] {
        match self {
            Self::Class { subject, .. } | Self::Constant(_, subject) | Self::Range(_, subject) => [subject; 2],
            Self::Edge(_, one, other) | Self::Path(_, one, other) | Self::Data(_, one, other) => [one, other],
            Self::Same(one, other) | Self::Different(one, other) => [one, other],
        }
    }

    fn class(absorber: &mut Absorber, class: Concept, subject: u32) -> Self {
        let trigger = absorber.trigger(class);
        absorber.reach(!class);
        Self::Class { class, trigger: trigger.concept, exact: trigger.exact, subject }
    }

    fn property(absorber: &Absorber, role: Role, from: u32, to: u32) -> Self {
        let (from, to) = if role.is_inverse() { (to, from) } else { (from, to) };
        if absorber.roles.is_simple(role) {
            Self::Edge(role.named(), from, to)
        } else {
            Self::Path(role.named(), from, to)
        }
    }
}

impl SafeRule {
    /// Two named members of the class that share a value for each property are the same.
    pub fn from_key(absorber: &mut Absorber, class: Concept, roles: &[Role], properties: &[DataProperty]) -> Self {
        let mut rule = Self { variables: 2, body: Vec::new(), head: vec![Conclusion::Same(0, 1)] };
        rule.body.extend([0, 1].map(|member| Premise::class(absorber, class, member)));
        for &role in roles {
            let value = rule.new_variable();
            rule.body.extend([0, 1].map(|member| Premise::property(absorber, role, member, value)));
        }
        for &property in properties {
            let value = rule.new_variable();
            rule.body.extend([0, 1].map(|member| Premise::Data(Role::data(property), member, value)));
        }
        rule.ordered()
    }

    pub fn from_swrl(absorber: &mut Absorber, swrl: &Rule) -> Self {
        let mut rule = Self { variables: swrl.variables.len() as u32, body: Vec::new(), head: Vec::new() };
        for atom in &swrl.body {
            let premise = match rule.read(absorber, atom) {
                Some(Conclusion::Class(class, subject)) => Premise::class(absorber, class, subject),
                Some(Conclusion::Edge(role, from, to)) => Premise::property(absorber, role, from, to),
                Some(Conclusion::Data(role, subject, value)) => Premise::Data(role, subject, value),
                Some(Conclusion::Range(range, value)) => Premise::Range(range, value),
                Some(Conclusion::Same(one, other)) => Premise::Same(one, other),
                Some(Conclusion::Different(one, other)) => Premise::Different(one, other),
                None => continue,
            };
            rule.body.push(premise);
        }
        for atom in &swrl.head {
            let conclusion = rule.read(absorber, atom);
            if let Some(Conclusion::Class(class, _)) = conclusion {
                absorber.reach(class);
            }
            rule.head.extend(conclusion);
        }
        rule.fold_lone_values(absorber);
        rule.ordered()
    }

    fn read(&mut self, absorber: &mut Absorber, atom: &Atom) -> Option<Conclusion> {
        let concepts = &mut absorber.concepts;
        Some(match *atom {
            Atom::Class(ref class, subject) => Conclusion::Class(concepts.lower(class), self.variable(subject)),
            Atom::Property(role, from, to) => Conclusion::Edge(role, self.variable(from), self.variable(to)),
            Atom::Data(property, subject, DataTerm::Literal(value)) => {
                Conclusion::Class(concepts.data_value(Role::data(property), value), self.variable(subject))
            }
            Atom::Data(property, subject, DataTerm::Variable(value)) => {
                Conclusion::Data(Role::data(property), self.variable(subject), value)
            }
            Atom::Range(ref range, DataTerm::Variable(value)) => Conclusion::Range(concepts.lower_range(range), value),
            Atom::Range(ref range, DataTerm::Literal(value)) => {
                // True of everything or of nothing, so any individual can carry it.
                let both = concepts.lower_range(&DataRange::And(vec![range.clone(), DataRange::OneOf(vec![value])]));
                Conclusion::Class(concepts.some(Role::TOP_DATA, both), self.new_variable())
            }
            Atom::Same(one, other) => Conclusion::Same(self.variable(one), self.variable(other)),
            Atom::Different(one, other) => Conclusion::Different(self.variable(one), self.variable(other)),
            Atom::BuiltIn(..) => return None,
        })
    }

    fn new_variable(&mut self) -> u32 {
        self.variables += 1;
        self.variables - 1
    }

    fn variable(&mut self, term: IndividualTerm) -> u32 {
        match term {
            IndividualTerm::Variable(number) => number,
            IndividualTerm::Individual(individual) => {
                let number = self.new_variable();
                self.body.push(Premise::Constant(individual, number));
                number
            }
        }
    }

    /// p(x, v) ∧ D(v), with v nowhere else, is (∃p.D)(x). It then also fires on a value that is not known exactly.
    fn fold_lone_values(&mut self, absorber: &mut Absorber) {
        for value in 0..self.variables {
            let binds = |premise: &Premise| matches!(*premise, Premise::Data(_, _, used) if used == value);
            let in_head = |conclusion: &Conclusion| matches!(*conclusion, Conclusion::Data(_, _, used) | Conclusion::Range(_, used) if used == value);
            let binders: Vec<_> = self.body.iter().copied().filter(binds).collect();
            if let [Premise::Data(role, subject, _)] = binders[..]
                && !self.head.iter().any(in_head)
            {
                let mut filler = Concept::TOP;
                self.body.retain(|premise| match *premise {
                    Premise::Range(range, used) if used == value => {
                        filler = absorber.concepts.and([filler, range]);
                        false
                    }
                    _ => !binds(premise),
                });
                let class = absorber.concepts.some(role, filler);
                self.body.push(Premise::class(absorber, class, subject));
            }
        }
    }

    /// Orders the premises so that each has as few unbound variables as can be, and binds what none of them would.
    fn ordered(mut self) -> Self {
        let any = |subject| Premise::Class { class: Concept::TOP, trigger: Concept::TOP, exact: true, subject };
        let mut bound = vec![false; self.variables as usize];
        let mut pending = std::mem::take(&mut self.body);
        while !pending.is_empty() {
            let cost = |premise: &Premise| match (premise, premise.arguments().map(|variable| bound[variable as usize]))
            {
                (_, [true, true]) => 0,
                (Premise::Constant(..), _) => 1,
                (Premise::Range(..), _) => 6,
                (Premise::Same(..) | Premise::Different(..), _) => 5,
                (_, [false, false]) => 3 + u8::from(matches!(premise, Premise::Class { .. })),
                _ => 2,
            };
            let best = (0..pending.len()).min_by_key(|&at| cost(&pending[at])).unwrap_or(0);
            let premise = pending.remove(best);
            for variable in premise.arguments() {
                if !std::mem::replace(&mut bound[variable as usize], true)
                    && matches!(premise, Premise::Same(..) | Premise::Different(..))
                {
                    self.body.push(any(variable));
                }
            }
            self.body.push(premise);
        }
        for conclusion in &self.head {
            let individuals = match *conclusion {
                Conclusion::Class(_, one) | Conclusion::Data(_, one, _) => vec![one],
                Conclusion::Edge(_, one, other) | Conclusion::Same(one, other) | Conclusion::Different(one, other) => {
                    vec![one, other]
                }
                Conclusion::Range(..) => Vec::new(),
            };
            self.body.extend(
                individuals
                    .into_iter()
                    .filter(|&variable| !std::mem::replace(&mut bound[variable as usize], true))
                    .map(any),
            );
        }
        self
    }
}
