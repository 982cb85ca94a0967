//! Whether a DL-safe rule holds in an interpretation.

use std::collections::BTreeSet;

use super::classes::{Evaluator, Outcome, Unevaluable};
use crate::datatypes::{Value, value_of};
use crate::dl::{Atom, DataProperty, DataTerm, IndividualTerm, Rule};

/// By the number of the variable.
struct Binding {
    elements: Vec<Option<usize>>,
    values: Vec<Option<Value>>,
}

/// Whether an atom holds, or what one of its variables that has no value yet could be if it is to hold.
enum Status {
    Decided(bool),
    Elements(u32, Vec<usize>),
    Values(u32, Vec<Value>),
}

impl Evaluator<'_> {
    /// Individual variables range over the named elements, and data variables over the values that some element has.
    pub(super) fn obeys(&self, rule: &Rule) -> Outcome<bool> {
        let count = rule.variables.len();
        for head in rule.head.iter().map(Some).chain(rule.head.is_empty().then_some(None)) {
            let mut binding = Binding { elements: vec![None; count], values: vec![None; count] };
            if self.has_counterexample(&rule.body, head, &mut binding)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn has_counterexample(&self, body: &[Atom], head: Option<&Atom>, binding: &mut Binding) -> Outcome<bool> {
        let Some(atom) = body.first().or(head) else { return Ok(true) };
        let mut found = false;
        match self.status(atom, binding, !body.is_empty())? {
            Status::Decided(holds) if body.is_empty() => found = !holds,
            Status::Decided(holds) => found = holds && self.has_counterexample(&body[1..], head, binding)?,
            Status::Elements(variable, elements) => {
                for element in elements.into_iter().filter(|&element| self.named[element]) {
                    binding.elements[variable as usize] = Some(element);
                    found = found || self.has_counterexample(body, head, binding)?;
                }
                binding.elements[variable as usize] = None;
            }
            Status::Values(variable, values) => {
                for value in values {
                    binding.values[variable as usize] = Some(value);
                    found = found || self.has_counterexample(body, head, binding)?;
                }
                binding.values[variable as usize] = None;
            }
        }
        Ok(found)
    }

    /// Unless the atom is `wanted` to hold, a variable could be anything.
    fn status(&self, atom: &Atom, binding: &Binding, wanted: bool) -> Outcome<Status> {
        let element = |term: &IndividualTerm| match *term {
            IndividualTerm::Variable(variable) => Ok(binding.elements[variable as usize].ok_or(variable)),
            IndividualTerm::Individual(individual) => self.element(individual).map(Ok),
        };
        let value = |term: &DataTerm| match *term {
            DataTerm::Variable(variable) => Outcome::Ok(binding.values[variable as usize].clone().ok_or(variable)),
            DataTerm::Literal(literal) => Ok(Ok(value_of(self.names, literal)?)),
        };
        let any_element = |variable: u32| Status::Elements(variable, self.named.ones().collect());
        let any_value = |variable: u32| {
            let values: BTreeSet<_> = self.interpretation.data.values().flatten().map(|pair| &pair.1).collect();
            Status::Values(variable, values.into_iter().cloned().collect())
        };
        Ok(match atom {
            Atom::Class(class, term) => match element(term)? {
                Ok(element) => Status::Decided(self.is_member(class, element)?),
                Err(variable) => any_element(variable),
            },
            Atom::Property(role, from, to) => match (element(from)?, element(to)?) {
                (Ok(from), Ok(to)) => Status::Decided(self.related(*role, from, to)),
                (Ok(from), Err(to)) if wanted => Status::Elements(to, self.neighbours(*role, from).into()),
                (Err(from), Ok(to)) if wanted => Status::Elements(from, self.neighbours(role.inverse(), to).into()),
                (Err(variable), _) | (_, Err(variable)) => any_element(variable),
            },
            Atom::Data(property, from, to) => match (element(from)?, value(to)?) {
                (Ok(from), Ok(value)) => Status::Decided(self.has_value(*property, from, &value)),
                (Ok(from), Err(to)) if wanted && *property != DataProperty::TOP => {
                    Status::Values(to, self.values(*property, from).iter().copied().cloned().collect())
                }
                (Ok(_), Err(variable)) => any_value(variable),
                (Err(variable), _) => any_element(variable),
            },
            Atom::Range(range, term) => match value(term)? {
                Ok(value) => Status::Decided(self.range(range)?.contains(&value)),
                Err(variable) => any_value(variable),
            },
            Atom::Same(left, right) | Atom::Different(left, right) => match (element(left)?, element(right)?) {
                (Ok(left), Ok(right)) => Status::Decided((left == right) == matches!(atom, Atom::Same(..))),
                (Err(variable), _) | (_, Err(variable)) => any_element(variable),
            },
            Atom::BuiltIn(iri, _) => return Err(Unevaluable::BuiltIn(iri.clone())),
        })
    }
}
