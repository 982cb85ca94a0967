//! The finite interpretation that an ontology's assertions spell out, if they are all that is true.

use petgraph::unionfind::UnionFind;

use super::premises::Premises;
use crate::datatypes::value_of;
use crate::dl::{Axiom, DataProperty, Expr, Individual, ObjectProperty};
use crate::model::{Interpretation, Unevaluable};

/// Each individual is an element of its own, unless it is stated to be the same as another. Only assertions of class
/// names, of intersections of them and of properties add anything.
pub fn stated_interpretation(premises: &Premises) -> Result<Interpretation, Unevaluable> {
    let axioms: Vec<_> = premises.usable().into_iter().map(|position| &premises.axioms[position]).collect();
    let mut same = UnionFind::new(premises.names.individuals().len());
    for axiom in &axioms {
        if let Axiom::SameIndividual(members) = axiom {
            for pair in members.windows(2) {
                same.union(pair[0].0, pair[1].0);
            }
        }
    }
    let mut stated = Interpretation::default();
    for individual in premises.names.individuals() {
        let element = *stated.individuals.entry(Individual(same.find(individual.0))).or_insert_with(|| {
            stated.size += 1;
            stated.size - 1
        });
        stated.individuals.insert(individual, element);
    }
    for axiom in axioms {
        match *axiom {
            Axiom::ClassAssertion(ref class, member) => add_member(&mut stated, class, member),
            Axiom::PropertyAssertion(role, from, to) => {
                let (from, to) = (stated.individuals[&from], stated.individuals[&to]);
                let pair = if role.is_inverse() { (to, from) } else { (from, to) };
                stated.objects.entry(role.object_property()).or_default().insert(pair);
            }
            Axiom::DataAssertion(property, subject, literal) => {
                let pair = (stated.individuals[&subject], value_of(premises.names, literal)?);
                stated.data.entry(property).or_default().insert(pair);
            }
            _ => {}
        }
    }
    // An assertion cannot give the bottom properties a pair, so the evaluator must find it false.
    stated.objects.remove(&ObjectProperty::BOTTOM);
    stated.data.remove(&DataProperty::BOTTOM);
    Ok(stated)
}

fn add_member(stated: &mut Interpretation, class: &Expr, member: Individual) {
    match class {
        Expr::Class(name) => stated.classes.entry(*name).or_default().extend([stated.individuals[&member]]),
        Expr::And(parts) => parts.iter().for_each(|part| add_member(stated, part, member)),
        _ => {}
    }
}
