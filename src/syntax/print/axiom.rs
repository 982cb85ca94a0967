//! Axioms in Manchester syntax and DL notation. One that has no DL form keeps its Manchester keyword.

use super::{Printer, join};
use crate::dl::{Atom, Axiom, DataProperty, DataTerm, Expr, Individual, IndividualTerm, Role, Rule};
use crate::syntax::keywords::characteristic_name;
use crate::syntax::vocabulary::local_name;

/// `a verb b` for two members, and `heading: a, b, c` otherwise.
fn group(members: Vec<String>, verb: &str, heading: &str) -> String {
    match &members[..] {
        [first, second] if !verb.is_empty() => format!("{first} {verb} {second}"),
        _ => format!("{heading}: {}", members.join(", ")),
    }
}

fn data_roles(properties: &[DataProperty]) -> Vec<Role> {
    properties.iter().copied().map(Role::data).collect()
}

impl Printer<'_> {
    pub fn axiom(&self, axiom: &Axiom) -> String {
        let classes = |classes: &[Expr]| classes.iter().map(|class| self.class(class)).collect::<Vec<_>>();
        let individuals = |members: &[Individual]| members.iter().map(|&member| self.entity(member)).collect();
        let (equivalent, included) = (self.pick("EquivalentTo", "≡"), self.pick("SubPropertyOf", "⊑"));
        match axiom {
            Axiom::SubClassOf(sub, sup) => {
                format!("{} {} {}", self.class(sub), self.pick("SubClassOf", "⊑"), self.class(sup))
            }
            Axiom::EquivalentClasses(members) => group(classes(members), equivalent, "EquivalentClasses"),
            Axiom::DisjointClasses(members) => group(classes(members), "DisjointWith", "DisjointClasses"),
            Axiom::DisjointUnion(whole, parts) => {
                format!("{} DisjointUnionOf {}", self.entity(*whole), classes(parts).join(", "))
            }
            Axiom::SubPropertyOf(sub, sup) => format!("{} {included} {}", self.role(*sub), self.role(*sup)),
            Axiom::SubPropertyChain(chain, sup) => {
                let chain = join(chain, self.pick(" o ", " ∘ "), |&role| self.role(role));
                format!("{chain} {included} {}", self.role(*sup))
            }
            Axiom::EquivalentProperties(roles) => self.properties(roles, equivalent, "EquivalentProperties"),
            Axiom::DisjointProperties(roles) => self.properties(roles, "DisjointWith", "DisjointProperties"),
            Axiom::InverseProperties(first, second) => {
                format!("{} InverseOf {}", self.role(*first), self.role(*second))
            }
            Axiom::Domain(role, class) => format!("{} Domain {}", self.role(*role), self.class(class)),
            Axiom::Range(role, class) => format!("{} Range {}", self.role(*role), self.class(class)),
            Axiom::Characteristic(characteristic, role) => {
                format!("{}: {}", characteristic_name(*characteristic), self.role(*role))
            }
            Axiom::SubDataPropertyOf(sub, sup) => format!("{} {included} {}", self.entity(*sub), self.entity(*sup)),
            Axiom::EquivalentDataProperties(members) => {
                self.properties(&data_roles(members), equivalent, "EquivalentProperties")
            }
            Axiom::DisjointDataProperties(members) => {
                self.properties(&data_roles(members), "DisjointWith", "DisjointProperties")
            }
            Axiom::DataDomain(property, class) => format!("{} Domain {}", self.entity(*property), self.class(class)),
            Axiom::DataRange(property, range) => format!("{} Range {}", self.entity(*property), self.range(range)),
            Axiom::FunctionalData(property) => format!("Functional: {}", self.entity(*property)),
            Axiom::DatatypeDefinition(datatype, range) => {
                format!("{} {equivalent} {}", self.entity(*datatype), self.range(range))
            }
            Axiom::HasKey(class, roles, properties) => {
                let key = [roles.to_vec(), data_roles(properties)].concat();
                format!("{} HasKey {}", self.class(class), join(&key, ", ", |&role| self.role(role)))
            }
            Axiom::ClassAssertion(class, member) if self.dl => {
                format!("{} : {}", self.entity(*member), self.class(class))
            }
            Axiom::ClassAssertion(class, member) => format!("{} Type {}", self.entity(*member), self.class(class)),
            Axiom::PropertyAssertion(role, subject, object) => self.fact(true, *role, *subject, self.entity(*object)),
            Axiom::NegativePropertyAssertion(role, subject, object) => {
                self.fact(false, *role, *subject, self.entity(*object))
            }
            Axiom::DataAssertion(property, subject, value) => {
                self.fact(true, Role::data(*property), *subject, self.literal(*value))
            }
            Axiom::NegativeDataAssertion(property, subject, value) => {
                self.fact(false, Role::data(*property), *subject, self.literal(*value))
            }
            Axiom::SameIndividual(members) => group(individuals(members), self.pick("SameAs", "="), "SameIndividual"),
            Axiom::DifferentIndividuals(members) => {
                group(individuals(members), self.pick("DifferentFrom", "≠"), "DifferentIndividuals")
            }
            Axiom::Rule(rule) => {
                let atoms = |atoms: &[Atom]| join(atoms, ", ", |atom| self.atom(rule, atom));
                format!("Rule: {} -> {}", atoms(&rule.body), atoms(&rule.head))
            }
        }
    }

    fn properties(&self, roles: &[Role], verb: &str, heading: &str) -> String {
        // Before a verb that classes share, a punned name is read as the class.
        let is_punned = roles.iter().any(|role| self.names.find_class(self.names.iri(role.entity())).is_some());
        group(roles.iter().map(|&role| self.role(role)).collect(), if is_punned { "" } else { verb }, heading)
    }

    fn fact(&self, holds: bool, role: Role, subject: Individual, object: String) -> String {
        let (role, subject) = (self.role(role), self.entity(subject));
        match (self.dl, holds) {
            (false, true) => format!("{subject} {role} {object}"),
            (false, false) => format!("not ({subject} {role} {object})"),
            (true, true) => format!("{role}({subject}, {object})"),
            (true, false) => format!("¬{role}({subject}, {object})"),
        }
    }

    fn atom(&self, rule: &Rule, atom: &Atom) -> String {
        let variable = |number: u32| {
            let name = |number: usize| local_name(&rule.variables[number]);
            let own = name(number as usize);
            let is_shared = (0..number as usize).any(|earlier| name(earlier) == own);
            if is_shared { format!("?{own}_{number}") } else { format!("?{own}") }
        };
        let term = |term: &IndividualTerm| match *term {
            IndividualTerm::Variable(number) => variable(number),
            IndividualTerm::Individual(individual) => self.entity(individual),
        };
        let value = |term: &DataTerm| match *term {
            DataTerm::Variable(number) => variable(number),
            DataTerm::Literal(literal) => self.literal(literal),
        };
        match atom {
            Atom::Class(class, member) => format!("{}({})", self.atomic(class), term(member)),
            Atom::Property(role, subject, object) => {
                format!("{}({}, {})", self.role(*role), term(subject), term(object))
            }
            Atom::Data(property, subject, object) => {
                format!("{}({}, {})", self.entity(*property), term(subject), value(object))
            }
            Atom::Range(range, member) => format!("{}({})", self.range_operand(range), value(member)),
            Atom::Same(first, second) => format!("SameAs({}, {})", term(first), term(second)),
            Atom::Different(first, second) => format!("DifferentFrom({}, {})", term(first), term(second)),
            Atom::BuiltIn(iri, arguments) => format!("{}({})", self.abbreviated(iri), join(arguments, ", ", value)),
        }
    }
}
