//! Whether an axiom holds in an interpretation.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::classes::{Evaluator, Outcome};
use crate::datatypes::{Value, value_of};
use crate::dl::{Axiom, Characteristic, DataProperty, DataRange, Expr, Individual, Role};

/// Whether `test` holds of every two items in the order in which they come.
fn all_pairs<T: Copy>(items: &[T], test: impl Fn(T, T) -> bool) -> bool {
    items.iter().enumerate().all(|(at, &second)| items[..at].iter().all(|&first| test(first, second)))
}

impl<'a> Evaluator<'a> {
    /// The position of the first axiom that does not hold.
    pub fn first_violated(&self, axioms: &[Axiom]) -> Outcome<Option<usize>> {
        for (position, axiom) in axioms.iter().enumerate() {
            if !self.holds(axiom)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    pub fn holds(&self, axiom: &Axiom) -> Outcome<bool> {
        Ok(match axiom {
            Axiom::SubClassOf(sub, sup) => self.all_in(self.members(sub)?.ones(), sup)?,
            Axiom::EquivalentClasses(classes) => {
                let sets = classes.iter().map(|class| self.members(class)).collect::<Outcome<Vec<_>>>()?;
                sets.windows(2).all(|pair| pair[0] == pair[1])
            }
            Axiom::DisjointClasses(classes) => self.disjoint_union(classes)?.is_some(),
            Axiom::DisjointUnion(whole, parts) => {
                self.disjoint_union(parts)? == Some(self.members(&Expr::Class(*whole))?)
            }

            Axiom::SubPropertyOf(sub, sup) => self.includes(&[*sub], *sup),
            Axiom::SubPropertyChain(chain, sup) => self.includes(chain, *sup),
            Axiom::EquivalentProperties(roles) => all_pairs(roles, |first, second| self.coincide(first, second)),
            Axiom::InverseProperties(first, second) => self.coincide(*first, second.inverse()),
            Axiom::DisjointProperties(roles) => all_pairs(roles, |first, second| self.apart(first, second)),
            Axiom::Domain(role, class) => self.all_in(self.subjects(*role), class)?,
            Axiom::Range(role, class) => self.all_in(self.subjects(role.inverse()), class)?,
            Axiom::Characteristic(characteristic, role) => self.has_characteristic(*characteristic, *role),

            Axiom::SubDataPropertyOf(sub, sup) => self.data_includes(*sub, *sup),
            Axiom::EquivalentDataProperties(properties) => all_pairs(properties, |first, second| {
                self.data_includes(first, second) && self.data_includes(second, first)
            }),
            Axiom::DisjointDataProperties(properties) => all_pairs(properties, |first, second| {
                // The top property has the lowest id, so it is listed only if both are the top one.
                let (listed, other) = (first.max(second), first.min(second));
                listed != DataProperty::TOP
                    && !self.data_pairs(listed).any(|(from, value)| self.has_value(other, from, value))
            }),
            Axiom::DataDomain(DataProperty::TOP, class) => self.all_in(0..self.interpretation.size, class)?,
            Axiom::DataDomain(property, class) => self.all_in(self.data_pairs(*property).map(|pair| pair.0), class)?,
            Axiom::DataRange(DataProperty::TOP, range) => self.range(range)?.complement().is_empty(),
            Axiom::DataRange(property, range) => {
                let range = self.range(range)?;
                self.data_pairs(*property).all(|pair| range.contains(pair.1))
            }
            Axiom::FunctionalData(property) => {
                *property != DataProperty::TOP
                    && self.data_pairs(*property).all(|pair| self.values(*property, pair.0).len() == 1)
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                let (defined, range) = (self.range(&DataRange::Datatype(*datatype))?, self.range(range)?);
                defined.is_subset(&range) && range.is_subset(&defined)
            }
            Axiom::HasKey(class, roles, properties) => self.is_key(class, roles, properties)?,

            Axiom::ClassAssertion(class, individual) => self.is_member(class, self.element(*individual)?)?,
            Axiom::PropertyAssertion(role, from, to) => self.related(*role, self.element(*from)?, self.element(*to)?),
            Axiom::NegativePropertyAssertion(role, from, to) => {
                !self.related(*role, self.element(*from)?, self.element(*to)?)
            }
            Axiom::DataAssertion(property, from, literal) => {
                self.has_value(*property, self.element(*from)?, &value_of(self.names, *literal)?)
            }
            Axiom::NegativeDataAssertion(property, from, literal) => {
                !self.has_value(*property, self.element(*from)?, &value_of(self.names, *literal)?)
            }
            Axiom::SameIndividual(members) => self.elements(members)?.len() <= 1,
            Axiom::DifferentIndividuals(members) => self.elements(members)?.len() == members.len(),
            Axiom::Rule(rule) => self.obeys(rule)?,
        })
    }

    fn elements(&self, individuals: &[Individual]) -> Outcome<BTreeSet<usize>> {
        individuals.iter().map(|&individual| self.element(individual)).collect()
    }

    fn all_in(&self, elements: impl IntoIterator<Item = usize>, class: &Expr) -> Outcome<bool> {
        let elements = self.set_of(elements);
        Ok(self.among(class, elements.clone())? == elements)
    }

    /// The union of the classes, if they are disjoint.
    fn disjoint_union(&self, classes: &[Expr]) -> Outcome<Option<fixedbitset::FixedBitSet>> {
        let mut union = self.set_of([]);
        for class in classes {
            let members = self.members(class)?;
            if !union.is_disjoint(&members) {
                return Ok(None);
            }
            union.union_with(&members);
        }
        Ok(Some(union))
    }

    /// The elements that have a neighbour.
    fn subjects(&self, role: Role) -> Vec<usize> {
        match self.roles.get(&role) {
            _ if role.named() == Role::TOP => (0..self.interpretation.size).collect(),
            lists => lists.into_iter().flat_map(|lists| lists.keys().copied()).collect(),
        }
    }

    fn includes(&self, chain: &[Role], sup: Role) -> bool {
        let starts = self.subjects(chain.first().copied().unwrap_or(Role::TOP));
        sup.named() == Role::TOP
            || starts.into_iter().all(|start| {
                let ends = chain.iter().fold(self.set_of([start]), |reached, &role| {
                    let mut next = self.set_of([]);
                    reached.ones().for_each(|element| next.extend(self.neighbours(role, element).iter().copied()));
                    next
                });
                ends.ones().all(|end| self.related(sup, start, end))
            })
    }

    fn coincide(&self, first: Role, second: Role) -> bool {
        self.includes(&[first], second) && self.includes(&[second], first)
    }

    fn apart(&self, first: Role, second: Role) -> bool {
        let shares = |&from: &usize| self.neighbours(first, from).iter().any(|&to| self.related(second, from, to));
        !self.subjects(first).iter().any(shares)
    }

    fn has_characteristic(&self, characteristic: Characteristic, role: Role) -> bool {
        let functional =
            |role: Role| self.subjects(role).into_iter().all(|from| self.neighbours(role, from).len() == 1);
        match characteristic {
            Characteristic::Functional => functional(role),
            Characteristic::InverseFunctional => functional(role.inverse()),
            Characteristic::Reflexive => self.includes(&[], role),
            Characteristic::Irreflexive => !self.subjects(role).into_iter().any(|from| self.related(role, from, from)),
            Characteristic::Symmetric => self.includes(&[role], role.inverse()),
            Characteristic::Asymmetric => self.apart(role, role.inverse()),
            Characteristic::Transitive => self.includes(&[role, role], role),
        }
    }

    fn data_pairs(&self, property: DataProperty) -> impl Iterator<Item = (usize, &'a Value)> + use<'a> {
        self.interpretation.data.get(&property).into_iter().flatten().map(|(from, value)| (*from, value))
    }

    fn data_includes(&self, sub: DataProperty, sup: DataProperty) -> bool {
        sup == DataProperty::TOP
            || sub != DataProperty::TOP && self.data_pairs(sub).all(|(from, value)| self.has_value(sup, from, value))
    }

    /// No two named members share a named neighbour by each role and a value of each property.
    fn is_key(&self, class: &Expr, roles: &[Role], properties: &[DataProperty]) -> Outcome<bool> {
        let properties: Vec<_> = properties.iter().copied().filter(|&property| property != DataProperty::TOP).collect();
        // Only members that share something in the first part of the key need comparing.
        let mut buckets: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for member in self.among(class, self.named.clone())?.ones() {
            let marks: Vec<_> = match (properties.first(), roles.first()) {
                (Some(&property), _) => self.values(property, member).iter().map(|&value| (Some(value), 0)).collect(),
                (None, Some(&role)) => self.neighbours(role, member).iter().map(|&other| (None, other)).collect(),
                (None, None) => vec![(None, 0)],
            };
            marks.into_iter().for_each(|mark| buckets.entry(mark).or_default().push(member));
        }
        let agree = |first: usize, second: usize| {
            let by_role = |&role: &Role| {
                self.neighbours(role, first).iter().any(|&to| self.named[to] && self.related(role, second, to))
            };
            let by_value = |&property: &DataProperty| {
                self.values(property, first).iter().any(|value| self.has_value(property, second, value))
            };
            roles.iter().all(by_role) && properties.iter().all(by_value)
        };
        Ok(buckets.values().all(|members| all_pairs(members, |first, second| !agree(first, second))))
    }
}
