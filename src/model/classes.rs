//! The members of a class expression, straight from the semantics.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Interpretation;
use crate::datatypes::{DatatypeError, Datatypes, Value, ValueSet, value_of};
use crate::dl::{
    Axiom, Bound, Class, Comparison, Constraint, DataProperty, DataRange, Expr, Individual, Names, ObjectProperty,
    Role, Set, SetRelation, Term,
};

/// Why an interpretation says nothing about an expression or axiom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unevaluable {
    Datatype(DatatypeError),
    /// The interpretation has no element for it.
    Individual(Individual),
    /// A rule uses the built-in with this IRI.
    BuiltIn(String),
}

impl From<DatatypeError> for Unevaluable {
    fn from(error: DatatypeError) -> Self {
        Self::Datatype(error)
    }
}

pub(super) type Outcome<T> = Result<T, Unevaluable>;
/// For each element that has any, its neighbours or values in order.
pub(super) type Adjacency<T> = BTreeMap<usize, Vec<T>>;

pub struct Evaluator<'a> {
    pub(super) interpretation: &'a Interpretation,
    pub(super) names: &'a Names,
    datatypes: Datatypes,
    ranges: RefCell<FxHashMap<DataRange, ValueSet>>,
    pub(super) roles: FxHashMap<Role, Adjacency<usize>>,
    pub(super) data: FxHashMap<DataProperty, Adjacency<&'a Value>>,
    /// By any object property.
    successors: Adjacency<usize>,
    /// The elements that named individuals denote.
    pub(super) named: FixedBitSet,
}

fn adjacency<T: Ord>(pairs: impl Iterator<Item = (usize, T)>) -> Adjacency<T> {
    let mut lists = Adjacency::new();
    pairs.for_each(|(from, to)| lists.entry(from).or_default().push(to));
    for list in lists.values_mut() {
        list.sort_unstable();
        list.dedup();
    }
    lists
}

fn admits(bound: Bound, number: u64, count: u64) -> bool {
    match bound {
        Bound::Min => count >= number,
        Bound::Max => count <= number,
        Bound::Exactly => count == number,
    }
}

pub(super) fn without(mut all: FixedBitSet, some: &FixedBitSet) -> FixedBitSet {
    all.difference_with(some);
    all
}

impl<'a> Evaluator<'a> {
    /// Of `axioms`, only the datatype definitions are used.
    pub fn new(interpretation: &'a Interpretation, names: &'a Names, axioms: &[Axiom]) -> Self {
        let definitions = axioms.iter().filter_map(|axiom| match axiom {
            Axiom::DatatypeDefinition(datatype, range) => Some((*datatype, range.clone())),
            _ => None,
        });
        let objects = || interpretation.objects.iter().filter(|entry| *entry.0 != ObjectProperty::TOP);
        let mut roles = FxHashMap::default();
        for (&property, pairs) in objects() {
            roles.insert(Role::object(property), adjacency(pairs.iter().copied()));
            roles.insert(Role::object(property).inverse(), adjacency(pairs.iter().map(|&(from, to)| (to, from))));
        }
        let values =
            |pairs: &'a std::collections::BTreeSet<_>| adjacency(pairs.iter().map(|(from, value)| (*from, value)));
        let mut named = FixedBitSet::with_capacity(interpretation.size);
        named.extend(
            interpretation.individuals.iter().filter(|entry| !names.is_anonymous(*entry.0)).map(|entry| *entry.1),
        );
        Self {
            interpretation,
            names,
            datatypes: Datatypes::new(definitions.collect()),
            ranges: RefCell::default(),
            roles,
            data: interpretation.data.iter().map(|(&property, pairs)| (property, values(pairs))).collect(),
            successors: adjacency(objects().flat_map(|entry| entry.1.iter().copied())),
            named,
        }
    }

    pub fn members(&self, class: &Expr) -> Outcome<FixedBitSet> {
        self.among(class, self.everything())
    }

    pub fn is_member(&self, class: &Expr, element: usize) -> Outcome<bool> {
        Ok(self.among(class, self.set_of([element]))?.contains(element))
    }

    pub(super) fn everything(&self) -> FixedBitSet {
        let mut all = self.set_of([]);
        all.insert_range(..);
        all
    }

    pub(super) fn set_of(&self, elements: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.interpretation.size);
        set.extend(elements);
        set
    }

    pub(super) fn element(&self, individual: Individual) -> Outcome<usize> {
        self.interpretation.individuals.get(&individual).copied().ok_or(Unevaluable::Individual(individual))
    }

    pub(super) fn range(&self, range: &DataRange) -> Outcome<ValueSet> {
        if let Some(known) = self.ranges.borrow().get(range) {
            return Ok(known.clone());
        }
        let values = self.datatypes.values(self.names, range)?;
        self.ranges.borrow_mut().insert(range.clone(), values.clone());
        Ok(values)
    }

    pub(super) fn neighbours(&self, role: Role, element: usize) -> Cow<'_, [usize]> {
        if role.named() == Role::TOP {
            return (0..self.interpretation.size).collect();
        }
        Cow::Borrowed(self.roles.get(&role).and_then(|lists| lists.get(&element)).map_or(&[], Vec::as_slice))
    }

    pub(super) fn related(&self, role: Role, from: usize, to: usize) -> bool {
        role.named() == Role::TOP || self.neighbours(role, from).binary_search(&to).is_ok()
    }

    /// Those that are listed, which for the top property are not all.
    pub(super) fn values(&self, property: DataProperty, element: usize) -> &[&'a Value] {
        self.data.get(&property).and_then(|lists| lists.get(&element)).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has_value(&self, property: DataProperty, element: usize, value: &Value) -> bool {
        property == DataProperty::TOP || self.values(property, element).binary_search(&value).is_ok()
    }

    /// The candidates that are in the class.
    pub(super) fn among(&self, class: &Expr, mut candidates: FixedBitSet) -> Outcome<FixedBitSet> {
        let filtered = |test: &dyn Fn(usize) -> bool| self.set_of(candidates.ones().filter(|&element| test(element)));
        Ok(match class {
            Expr::Class(Class::THING) => candidates,
            Expr::Class(Class::NOTHING) => self.set_of([]),
            Expr::Class(class) => match self.interpretation.classes.get(class) {
                Some(members) if members.len() > candidates.count_ones(..) => {
                    filtered(&|element| members.contains(&element))
                }
                members => self.set_of(members.into_iter().flatten().copied().filter(|&element| candidates[element])),
            },
            Expr::Not(inner) => without(candidates.clone(), &self.among(inner, candidates)?),
            Expr::And(parts) => parts.iter().try_fold(candidates, |left, part| self.among(part, left))?,
            Expr::Or(parts) => {
                let exclude = |left: FixedBitSet, part| Outcome::Ok(without(left.clone(), &self.among(part, left)?));
                without(candidates.clone(), &parts.iter().try_fold(candidates, exclude)?)
            }
            Expr::OneOf(members) => {
                let members = members.iter().map(|&member| self.element(member)).collect::<Outcome<Vec<_>>>()?;
                candidates.intersect_with(&self.set_of(members));
                candidates
            }
            Expr::Some(role, filler) => self.counting(*role, filler, true, candidates, |count| count > 0)?,
            Expr::All(role, filler) => self.counting(*role, filler, false, candidates, |count| count == 0)?,
            Expr::Count(bound, number, role, filler) => {
                self.counting(*role, filler, true, candidates, |count| admits(*bound, *number, count))?
            }
            Expr::Value(role, value) => {
                candidates.intersect_with(
                    &self.set_of(self.neighbours(role.inverse(), self.element(*value)?).iter().copied()),
                );
                candidates
            }
            Expr::HasSelf(role) => filtered(&|element| self.related(*role, element, element)),
            Expr::DataSome(property, range) => {
                self.data_counting(*property, &self.range(range)?, Bound::Min, 1, candidates)
            }
            Expr::DataAll(property, range) => {
                self.data_counting(*property, &self.range(range)?.complement(), Bound::Max, 0, candidates)
            }
            Expr::DataCount(bound, number, property, range) => {
                self.data_counting(*property, &self.range(range)?, *bound, *number, candidates)
            }
            Expr::DataValue(property, literal) => {
                let value = value_of(self.names, *literal)?;
                filtered(&|element| self.has_value(*property, element, &value))
            }
            Expr::Succ(constraint) => self.satisfying(constraint, &candidates)?,
        })
    }

    /// The candidates for which `test` holds of the number of neighbours inside the filler, or outside it.
    fn counting(
        &self,
        role: Role,
        filler: &Expr,
        inside: bool,
        candidates: FixedBitSet,
        test: impl Fn(u64) -> bool,
    ) -> Outcome<FixedBitSet> {
        if role.named() == Role::TOP {
            let members = self.members(filler)?.count_ones(..);
            let count = if inside { members } else { self.interpretation.size - members };
            return Ok(if test(count as u64) { candidates } else { self.set_of([]) });
        }
        let lists = lists_of(self.roles.get(&role), &candidates);
        let members = self.among(filler, self.set_of(lists.iter().flat_map(|list| list.1.iter().copied())))?;
        let mut result = if test(0) { candidates } else { self.set_of([]) };
        for (element, neighbours) in lists {
            result.set(element, test(neighbours.iter().filter(|&&other| members[other] == inside).count() as u64));
        }
        Ok(result)
    }

    fn data_counting(
        &self,
        property: DataProperty,
        range: &ValueSet,
        bound: Bound,
        number: u64,
        candidates: FixedBitSet,
    ) -> FixedBitSet {
        if property == DataProperty::TOP {
            let holds = admits(bound, number, range.size_up_to(number.saturating_add(1)));
            return if holds { candidates } else { self.set_of([]) };
        }
        let lists = lists_of(self.data.get(&property), &candidates);
        let mut result = if admits(bound, number, 0) { candidates } else { self.set_of([]) };
        for (element, values) in lists {
            result.set(
                element,
                admits(bound, number, values.iter().filter(|value| range.contains(value)).count() as u64),
            );
        }
        result
    }

    fn satisfying(&self, constraint: &Constraint, candidates: &FixedBitSet) -> Outcome<FixedBitSet> {
        let mut result = self.set_of([]);
        for element in candidates.ones() {
            let sum = |terms: &[Term]| {
                let value = |term: &Term| match term {
                    Term::Number(number) => Ok(BigUint::from(*number)),
                    Term::Size(factor, set) => {
                        Ok(BigUint::from(*factor) * self.successors_in(set, element)?.count_ones(..))
                    }
                };
                terms.iter().map(value).sum::<Outcome<BigUint>>()
            };
            let holds = match constraint {
                Constraint::Compare(left, comparison, right) => {
                    let order = sum(left)?.cmp(&sum(right)?);
                    match comparison {
                        Comparison::Equal => order.is_eq(),
                        Comparison::NotEqual => order.is_ne(),
                        Comparison::Less => order.is_lt(),
                        Comparison::LessOrEqual => order.is_le(),
                        Comparison::Greater => order.is_gt(),
                        Comparison::GreaterOrEqual => order.is_ge(),
                    }
                }
                Constraint::Divides(0, terms) => sum(terms)? == BigUint::ZERO,
                Constraint::Divides(divisor, terms) => sum(terms)? % divisor == BigUint::ZERO,
                Constraint::Sets(left, relation, right) => {
                    let (left, right) = (self.successors_in(left, element)?, self.successors_in(right, element)?);
                    match relation {
                        SetRelation::Subset => left.is_subset(&right),
                        SetRelation::Equal => left == right,
                        SetRelation::NotEqual => left != right,
                    }
                }
            };
            result.set(element, holds);
        }
        Ok(result)
    }

    fn successors_in(&self, set: &Set, element: usize) -> Outcome<FixedBitSet> {
        let all = self.set_of(self.successors.get(&element).into_iter().flatten().copied());
        Ok(match set {
            Set::Property(role) => self.set_of(all.ones().filter(|&other| self.related(*role, element, other))),
            Set::Class(class) => self.among(class, all)?,
            Set::Not(inner) => without(all, &self.successors_in(inner, element)?),
            Set::And(parts) => {
                parts.iter().try_fold(all, |set, part| Outcome::Ok(&set & &self.successors_in(part, element)?))?
            }
            Set::Or(parts) => parts
                .iter()
                .try_fold(self.set_of([]), |set, part| Outcome::Ok(&set | &self.successors_in(part, element)?))?,
        })
    }
}

/// The lists of those candidates that have one, found from whichever side is smaller.
fn lists_of<'a, T>(lists: Option<&'a Adjacency<T>>, candidates: &FixedBitSet) -> Vec<(usize, &'a Vec<T>)> {
    match lists {
        Some(lists) if lists.len() > candidates.count_ones(..) => {
            candidates.ones().filter_map(|element| Some((element, lists.get(&element)?))).collect()
        }
        _ => lists.into_iter().flatten().filter(|entry| candidates[*entry.0]).map(|(&at, list)| (at, list)).collect(),
    }
}
