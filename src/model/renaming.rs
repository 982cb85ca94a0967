//! Permutes the names of an ontology and shuffles whatever has no order, which must change no answer.

use std::cell::RefCell;

use fastrand::Rng;

use crate::dl::{
    Atom, Axiom, Class, Constraint, DataProperty, Expr, Individual, IndividualTerm, Names, ObjectProperty, Role, Rule,
    Set, Term,
};

/// The results use the same [`Names`]. Built-in entities and anonymous individuals keep theirs.
pub struct Renaming {
    classes: Vec<u32>,
    objects: Vec<u32>,
    data: Vec<u32>,
    individuals: Vec<u32>,
    rng: RefCell<Rng>,
}

impl Renaming {
    pub fn new(names: &Names, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut permutation = |count: usize, moves: &dyn Fn(u32) -> bool| {
            let mut targets: Vec<_> = (0..count as u32).filter(|&id| moves(id)).collect();
            rng.shuffle(&mut targets);
            (0..count as u32).map(|id| if moves(id) { targets.pop().unwrap() } else { id }).collect()
        };
        Self {
            classes: permutation(names.classes().len(), &|id| id > 1),
            objects: permutation(names.object_properties().len(), &|id| id > 1),
            data: permutation(names.data_properties().len(), &|id| id > 1),
            individuals: permutation(names.individuals().len(), &|id| !names.is_anonymous(Individual(id))),
            rng: RefCell::new(rng),
        }
    }

    pub fn class(&self, class: Class) -> Class {
        Class(self.classes[class.index()])
    }

    pub fn role(&self, role: Role) -> Role {
        let named = Role::object(ObjectProperty(self.objects[role.object_property().index()]));
        if role.is_inverse() { named.inverse() } else { named }
    }

    pub fn data_property(&self, property: DataProperty) -> DataProperty {
        DataProperty(self.data[property.index()])
    }

    pub fn individual(&self, individual: Individual) -> Individual {
        Individual(self.individuals[individual.index()])
    }

    fn shuffled<'a, T, U>(&self, items: &'a [T], rename: impl Fn(&'a T) -> U) -> Vec<U> {
        let mut renamed: Vec<_> = items.iter().map(rename).collect();
        self.rng.borrow_mut().shuffle(&mut renamed);
        renamed
    }

    fn exprs(&self, exprs: &[Expr]) -> Vec<Expr> {
        self.shuffled(exprs, |expr| self.expr(expr))
    }

    pub fn expr(&self, expr: &Expr) -> Expr {
        let inner = |expr: &Expr| Box::new(self.expr(expr));
        match expr {
            Expr::Class(class) => Expr::Class(self.class(*class)),
            Expr::Not(operand) => Expr::Not(inner(operand)),
            Expr::And(parts) => Expr::And(self.exprs(parts)),
            Expr::Or(parts) => Expr::Or(self.exprs(parts)),
            Expr::OneOf(members) => Expr::OneOf(self.shuffled(members, |&member| self.individual(member))),
            Expr::Some(role, filler) => Expr::Some(self.role(*role), inner(filler)),
            Expr::All(role, filler) => Expr::All(self.role(*role), inner(filler)),
            Expr::Value(role, value) => Expr::Value(self.role(*role), self.individual(*value)),
            Expr::HasSelf(role) => Expr::HasSelf(self.role(*role)),
            Expr::Count(bound, number, role, filler) => Expr::Count(*bound, *number, self.role(*role), inner(filler)),
            Expr::DataSome(property, range) => Expr::DataSome(self.data_property(*property), range.clone()),
            Expr::DataAll(property, range) => Expr::DataAll(self.data_property(*property), range.clone()),
            Expr::DataValue(property, value) => Expr::DataValue(self.data_property(*property), *value),
            Expr::DataCount(bound, number, property, range) => {
                Expr::DataCount(*bound, *number, self.data_property(*property), range.clone())
            }
            Expr::Succ(constraint) => Expr::Succ(Box::new(match &**constraint {
                Constraint::Compare(left, comparison, right) => {
                    Constraint::Compare(self.sum(left), *comparison, self.sum(right))
                }
                Constraint::Divides(divisor, terms) => Constraint::Divides(*divisor, self.sum(terms)),
                Constraint::Sets(left, relation, right) => Constraint::Sets(self.set(left), *relation, self.set(right)),
            })),
        }
    }

    fn sum(&self, terms: &[Term]) -> Vec<Term> {
        self.shuffled(terms, |term| match term {
            Term::Number(number) => Term::Number(*number),
            Term::Size(factor, set) => Term::Size(*factor, self.set(set)),
        })
    }

    fn set(&self, set: &Set) -> Set {
        match set {
            Set::Property(role) => Set::Property(self.role(*role)),
            Set::Class(class) => Set::Class(self.expr(class)),
            Set::Not(inner) => Set::Not(Box::new(self.set(inner))),
            Set::And(parts) => Set::And(self.shuffled(parts, |part| self.set(part))),
            Set::Or(parts) => Set::Or(self.shuffled(parts, |part| self.set(part))),
        }
    }

    fn atom(&self, atom: &Atom) -> Atom {
        let term = |term: &IndividualTerm| match *term {
            IndividualTerm::Individual(individual) => IndividualTerm::Individual(self.individual(individual)),
            variable => variable,
        };
        match atom {
            Atom::Class(class, member) => Atom::Class(self.expr(class), term(member)),
            Atom::Property(role, from, to) => Atom::Property(self.role(*role), term(from), term(to)),
            Atom::Data(property, from, value) => Atom::Data(self.data_property(*property), term(from), *value),
            Atom::Same(left, right) => Atom::Same(term(left), term(right)),
            Atom::Different(left, right) => Atom::Different(term(left), term(right)),
            Atom::Range(..) | Atom::BuiltIn(..) => atom.clone(),
        }
    }

    pub fn axioms(&self, axioms: &[Axiom]) -> Vec<Axiom> {
        self.shuffled(axioms, |axiom| self.axiom(axiom))
    }

    pub fn axiom(&self, axiom: &Axiom) -> Axiom {
        let role = |role: &Role| self.role(*role);
        let data = |property: &DataProperty| self.data_property(*property);
        let one = |individual: &Individual| self.individual(*individual);
        match axiom {
            Axiom::SubClassOf(sub, sup) => Axiom::SubClassOf(self.expr(sub), self.expr(sup)),
            Axiom::EquivalentClasses(classes) => Axiom::EquivalentClasses(self.exprs(classes)),
            Axiom::DisjointClasses(classes) => Axiom::DisjointClasses(self.exprs(classes)),
            Axiom::DisjointUnion(whole, parts) => Axiom::DisjointUnion(self.class(*whole), self.exprs(parts)),
            Axiom::SubPropertyOf(sub, sup) => Axiom::SubPropertyOf(role(sub), role(sup)),
            Axiom::SubPropertyChain(chain, sup) => Axiom::SubPropertyChain(chain.iter().map(role).collect(), role(sup)),
            Axiom::EquivalentProperties(roles) => Axiom::EquivalentProperties(self.shuffled(roles, role)),
            Axiom::DisjointProperties(roles) => Axiom::DisjointProperties(self.shuffled(roles, role)),
            Axiom::InverseProperties(first, second) => Axiom::InverseProperties(role(second), role(first)),
            Axiom::Domain(property, class) => Axiom::Domain(role(property), self.expr(class)),
            Axiom::Range(property, class) => Axiom::Range(role(property), self.expr(class)),
            Axiom::Characteristic(kind, property) => Axiom::Characteristic(*kind, role(property)),
            Axiom::SubDataPropertyOf(sub, sup) => Axiom::SubDataPropertyOf(data(sub), data(sup)),
            Axiom::EquivalentDataProperties(all) => Axiom::EquivalentDataProperties(self.shuffled(all, data)),
            Axiom::DisjointDataProperties(all) => Axiom::DisjointDataProperties(self.shuffled(all, data)),
            Axiom::DataDomain(property, class) => Axiom::DataDomain(data(property), self.expr(class)),
            Axiom::DataRange(property, range) => Axiom::DataRange(data(property), range.clone()),
            Axiom::FunctionalData(property) => Axiom::FunctionalData(data(property)),
            Axiom::DatatypeDefinition(..) => axiom.clone(),
            Axiom::HasKey(class, roles, properties) => Axiom::HasKey(
                self.expr(class),
                self.shuffled(roles, role).into(),
                self.shuffled(properties, data).into(),
            ),
            Axiom::ClassAssertion(class, member) => Axiom::ClassAssertion(self.expr(class), one(member)),
            Axiom::PropertyAssertion(by, from, to) => Axiom::PropertyAssertion(role(by), one(from), one(to)),
            Axiom::NegativePropertyAssertion(by, from, to) => {
                Axiom::NegativePropertyAssertion(role(by), one(from), one(to))
            }
            Axiom::DataAssertion(by, from, value) => Axiom::DataAssertion(data(by), one(from), *value),
            Axiom::NegativeDataAssertion(by, from, value) => Axiom::NegativeDataAssertion(data(by), one(from), *value),
            Axiom::SameIndividual(members) => Axiom::SameIndividual(self.shuffled(members, one)),
            Axiom::DifferentIndividuals(members) => Axiom::DifferentIndividuals(self.shuffled(members, one)),
            Axiom::Rule(rule) => {
                let [body, head] = [&rule.body, &rule.head].map(|atoms| self.shuffled(atoms, |atom| self.atom(atom)));
                Axiom::Rule(Box::new(Rule { body, head, variables: rule.variables.clone() }))
            }
        }
    }
}
