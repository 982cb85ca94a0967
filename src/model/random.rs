//! Small random ontologies and class expressions for property tests. All obey the global restrictions of OWL 2 DL.

use fastrand::Rng;

use crate::dl::{
    Atom, Axiom, Bound, Characteristic, Class, Comparison, Constraint, DataProperty, DataRange, DataTerm, Expr, Facet,
    Individual, IndividualTerm, Literal, LiteralText, Names, Role, Rule, Set, SetRelation, Term, XSD,
};

pub const NAMESPACE: &str = "http://example.org/random#";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// With ⊥, domains, property inclusions and chains.
    El,
    HornShiq,
    Alc,
    Alcq,
    Shiq,
    Sroiq,
    /// SROIQ with datatypes, keys and rules.
    Full,
    /// With property inclusions.
    Alcscc,
}

use Logic::*;

impl Logic {
    pub const ALL: [Self; 8] = [El, HornShiq, Alc, Alcq, Shiq, Sroiq, Full, Alcscc];
}

/// Only the first two roles are sure to be simple. Inclusions and chains lead to later roles, which keeps them regular.
pub struct Generator {
    pub names: Names,
    pub classes: Vec<Class>,
    pub roles: Vec<Role>,
    pub individuals: Vec<Individual>,
    pub properties: Vec<DataProperty>,
    pub rng: Rng,
    logic: Logic,
}

impl Generator {
    pub fn new(logic: Logic, seed: u64) -> Self {
        let (mut names, mut rng) = (Names::default(), Rng::with_seed(seed));
        let iris = |letters: &str| letters.chars().map(|letter| format!("{NAMESPACE}{letter}")).collect::<Vec<_>>();
        let classes = iris(&"ABCDEF"[..rng.usize(3..=6)]).iter().map(|iri| names.class(iri)).collect();
        let roles = iris(if matches!(logic, Alc | Alcq | Alcscc) { "rs" } else { "rstu" });
        let roles = roles.iter().map(|iri| Role::object(names.object_property(iri))).collect();
        let individuals = iris(&"abcd"[..rng.usize(2..=4)]).iter().map(|iri| names.individual(iri)).collect();
        let properties =
            iris(if logic == Full { "pq" } else { "" }).iter().map(|iri| names.data_property(iri)).collect();
        Self { names, classes, roles, individuals, properties, rng, logic }
    }

    pub fn axioms(&mut self) -> Vec<Axiom> {
        let mut axioms: Vec<_> = (0..self.rng.usize(3..9)).map(|_| self.class_axiom()).collect();
        if !matches!(self.logic, Alc | Alcq) {
            axioms
                .extend((0..self.rng.usize(..if self.logic == Alcscc { 2 } else { 5 })).map(|_| self.property_axiom()));
        }
        if self.logic == Full {
            axioms.extend((0..self.rng.usize(1..6)).map(|_| self.data_key_or_rule()));
        }
        axioms.extend((0..self.rng.usize(..8)).map(|_| self.assertion()));
        self.rng.shuffle(&mut axioms);
        axioms
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn has_nominals(&self) -> bool {
        matches!(self.logic, Sroiq | Full)
    }

    pub fn name(&mut self) -> Expr {
        Expr::Class(self.classes[self.rng.usize(..self.classes.len())])
    }

    pub fn individual(&mut self) -> Individual {
        self.individuals[self.rng.usize(..self.individuals.len())]
    }

    fn property(&mut self) -> DataProperty {
        let second = self.one_in(4);
        self.properties[usize::from(second)]
    }

    fn directed(&mut self, role: usize) -> Role {
        let inverted = matches!(self.logic, HornShiq | Shiq | Sroiq | Full) && self.one_in(4);
        if inverted { self.roles[role].inverse() } else { self.roles[role] }
    }

    fn simple_role(&mut self) -> Role {
        let role = usize::from(self.one_in(3));
        self.directed(role)
    }

    pub fn role(&mut self) -> Role {
        let role = self.pick(&[0, 0, 0, 1, 2, 2, 3]) % self.roles.len();
        self.directed(role)
    }

    fn two<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        vec![make(self), make(self)]
    }

    /// A class expression of the logic. In Horn-SHIQ it is one that may be a superclass.
    pub fn class(&mut self, depth: u32) -> Expr {
        if self.logic == El {
            return self.premise(depth);
        }
        let horn = self.logic == HornShiq;
        let inner = |this: &mut Self| Box::new(this.class(depth - 1));
        match self.rng.u8(..if depth == 0 { 4 } else { 18 }) {
            3 => Expr::Not(Box::new(self.name())),
            4 | 5 => Expr::And(self.two(|this| this.class(depth - 1))),
            6 | 7 if !horn => Expr::Or(self.two(|this| this.class(depth - 1))),
            8 => Expr::Not(if horn { Box::new(self.premise(depth - 1)) } else { inner(self) }),
            9 | 10 => Expr::Some(self.restricted_role(), inner(self)),
            11 | 12 => Expr::All(self.restricted_role(), inner(self)),
            13 if horn => Expr::Count(Bound::Max, 1, self.simple_role(), Box::new(self.premise(0))),
            14 if horn => Expr::Count(Bound::Min, 2, self.simple_role(), inner(self)),
            13 | 14 if self.logic != Alc => {
                let bound = self.pick(&[Bound::Min, Bound::Max, Bound::Max, Bound::Exactly]);
                let filler = if self.one_in(3) { Box::new(Expr::THING) } else { inner(self) };
                Expr::Count(bound, self.pick(&[0, 1, 1, 1, 2, 2, 3]), self.simple_role(), filler)
            }
            2 | 16 | 17 if self.logic == Full && self.rng.bool() => self.data_restriction(),
            2 | 15 | 16 if self.has_nominals() && (depth > 0 || self.rng.bool()) => match self.rng.u8(..5) {
                0 | 1 => Expr::OneOf(vec![self.individual()]),
                2 => Expr::OneOf(self.two(Self::individual)),
                3 => Expr::Value(self.role(), self.individual()),
                _ => Expr::HasSelf(self.simple_role()),
            },
            15..=17 if self.logic == Alcscc => Expr::Succ(Box::new(self.constraint(depth - 1))),
            _ => self.name(),
        }
    }

    fn restricted_role(&mut self) -> Role {
        if self.has_nominals() && self.one_in(30) { Role::TOP } else { self.role() }
    }

    /// An expression that may be a subclass in a Horn logic.
    fn premise(&mut self, depth: u32) -> Expr {
        match self.rng.u8(..if depth == 0 { 3 } else { 9 }) {
            0 if self.one_in(5) => Expr::THING,
            3 | 4 => Expr::And(self.two(|this| this.premise(depth - 1))),
            5..=7 => Expr::Some(self.role(), Box::new(self.premise(depth - 1))),
            8 if self.logic == HornShiq => Expr::Or(self.two(|this| this.premise(depth - 1))),
            _ => self.name(),
        }
    }

    fn successor_set(&mut self, depth: u32, combined: bool) -> Set {
        match self.rng.u8(..if combined { 8 } else { 4 }) {
            0 | 1 => Set::Property(self.role()),
            2 | 3 => Set::Class(self.class(depth)),
            4 => Set::Not(Box::new(self.successor_set(depth, false))),
            5 => Set::Or(self.two(|this| this.successor_set(depth, false))),
            _ => Set::And(vec![Set::Property(self.role()), self.successor_set(depth, false)]),
        }
    }

    fn sum(&mut self, depth: u32) -> Vec<Term> {
        let mut terms = vec![Term::Size(self.pick(&[1, 1, 1, 2, 3]), self.successor_set(depth, true))];
        match self.rng.u8(..4) {
            0 => terms.push(Term::Number(self.rng.u64(1..4))),
            1 => terms.push(Term::Size(1, self.successor_set(0, true))),
            _ => {}
        }
        terms
    }

    fn constraint(&mut self, depth: u32) -> Constraint {
        use Comparison::*;
        let comparison = self.pick(&[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]);
        match self.rng.u8(..6) {
            0 => Constraint::Divides(self.rng.u64(2..4), self.sum(depth)),
            1 => {
                let relation = self.pick(&[SetRelation::Subset, SetRelation::Equal, SetRelation::NotEqual]);
                Constraint::Sets(self.successor_set(depth, true), relation, self.successor_set(0, true))
            }
            2 | 3 => Constraint::Compare(self.sum(depth), comparison, vec![Term::Number(self.rng.u64(..5))]),
            _ => Constraint::Compare(self.sum(depth), comparison, self.sum(0)),
        }
    }

    fn typed(&mut self, lexical: &str, datatype: &str) -> Literal {
        let datatype = self.names.datatype(&format!("{XSD}{datatype}"));
        self.names.literal(LiteralText { lexical: lexical.into(), datatype, language: None })
    }

    fn literal(&mut self) -> Literal {
        let integers = [("0", "integer"), ("1", "integer"), ("2", "integer"), ("3", "integer"), ("01", "byte")];
        let others = [("2.0", "decimal"), ("1.5", "decimal"), ("true", "boolean"), ("a", "string"), ("1", "float")];
        let (lexical, datatype) = if self.one_in(4) { self.pick(&others) } else { self.pick(&integers) };
        self.typed(lexical, datatype)
    }

    fn range(&mut self, depth: u32) -> DataRange {
        let name = self.pick(&["integer", "integer", "integer", "decimal", "positiveInteger", "boolean", "string"]);
        let datatype = self.names.datatype(&format!("{XSD}{name}"));
        let low = self.rng.u8(..3);
        let bounds = [(Facet::MinInclusive, low), (Facet::MaxExclusive, low + self.rng.u8(1..3))];
        let mut facets = bounds.map(|(facet, number)| (facet, self.typed(&number.to_string(), "integer"))).to_vec();
        match self.rng.u8(..if depth == 0 { 6 } else { 9 }) {
            0 => DataRange::OneOf(self.two(Self::literal)),
            kind @ 1..=3 if !matches!(name, "boolean" | "string") => {
                facets.retain(|_| kind > 1 || self.rng.bool());
                if facets.is_empty() { DataRange::Datatype(datatype) } else { DataRange::Restriction(datatype, facets) }
            }
            6 => DataRange::Not(Box::new(self.range(depth - 1))),
            7 => DataRange::And(self.two(|this| this.range(depth - 1))),
            8 => DataRange::Or(self.two(|this| this.range(depth - 1))),
            _ => DataRange::Datatype(datatype),
        }
    }

    fn data_restriction(&mut self) -> Expr {
        let (property, range) = (self.property(), Box::new(self.range(1)));
        match self.rng.u8(..6) {
            0 | 1 => Expr::DataSome(property, range),
            2 => Expr::DataAll(property, range),
            3 => Expr::DataValue(property, self.literal()),
            _ => Expr::DataCount(
                self.pick(&[Bound::Min, Bound::Max, Bound::Exactly]),
                self.rng.u64(1..4),
                property,
                range,
            ),
        }
    }

    fn class_axiom(&mut self) -> Axiom {
        let horn = matches!(self.logic, El | HornShiq);
        match self.rng.u8(..16) {
            0 | 1 => Axiom::SubClassOf(self.name(), self.name()),
            2..=4 => Axiom::SubClassOf(if horn { self.premise(2) } else { self.class(1) }, self.class(1)),
            5 | 6 if self.logic == HornShiq => {
                let successor = Expr::Some(self.role(), Box::new(self.name()));
                Axiom::EquivalentClasses(vec![self.name(), Expr::And(vec![self.name(), successor])])
            }
            5 | 6 => Axiom::EquivalentClasses(vec![self.name(), self.class(2)]),
            7 => Axiom::DisjointClasses(self.different(self.classes.clone(), 2).into_iter().map(Expr::Class).collect()),
            8 => Axiom::Domain(self.role(), self.class(0)),
            9 if self.logic != El => Axiom::Range(self.role(), self.class(0)),
            10 if !horn && self.one_in(3) => {
                let classes = self.different(self.classes.clone(), 3);
                Axiom::DisjointUnion(classes[0], classes[1..].iter().copied().map(Expr::Class).collect())
            }
            _ => Axiom::SubClassOf(self.name(), self.class(2)),
        }
    }

    fn different<T>(&mut self, mut items: Vec<T>, count: usize) -> Vec<T> {
        self.rng.shuffle(&mut items);
        items.truncate(count);
        items
    }

    fn property_axiom(&mut self) -> Axiom {
        use Characteristic::*;
        let (inverses, sroiq) = (!matches!(self.logic, El | Alcscc), self.has_nominals());
        let complex = self.pick(&[2, 2, 3]);
        match self.rng.u8(..if self.logic == Alcscc { 1 } else { 12 }) {
            2 | 3 => Axiom::Characteristic(Transitive, self.roles[complex]),
            4 | 5 if sroiq || self.logic == El => {
                let mut chain = self.two(|this| {
                    let earlier = this.rng.usize(..complex);
                    this.directed(earlier)
                });
                if let Some(end) = chain.get_mut(self.rng.usize(..3)) {
                    *end = self.roles[complex];
                }
                Axiom::SubPropertyChain(chain, self.roles[complex])
            }
            6 | 7 if inverses => Axiom::Characteristic(self.pick(&[Functional, InverseFunctional]), self.simple_role()),
            8 if inverses => Axiom::Characteristic(Symmetric, self.role()),
            9 if inverses && self.rng.bool() => Axiom::InverseProperties(self.roles[0], self.roles[1]),
            9 if self.one_in(3) => Axiom::EquivalentProperties(self.roles[..2].to_vec()),
            10 if sroiq => Axiom::Characteristic(self.pick(&[Reflexive, Irreflexive, Asymmetric]), self.simple_role()),
            11 if sroiq => Axiom::DisjointProperties(vec![self.roles[0], self.directed(1)]),
            _ => {
                let sup = self.rng.usize(1..self.roles.len());
                let sub = self.rng.usize(..sup);
                Axiom::SubPropertyOf(self.directed(sub), self.roles[sup])
            }
        }
    }

    pub fn assertion(&mut self) -> Axiom {
        let pair = self.different(self.individuals.clone(), 2);
        match self.rng.u8(..16) {
            0..=3 => Axiom::ClassAssertion(self.name(), pair[0]),
            4..=8 => Axiom::PropertyAssertion(self.role().named(), pair[0], self.individual()),
            9 if self.logic != El => Axiom::DifferentIndividuals(pair),
            10 if self.logic != El && self.one_in(3) => Axiom::SameIndividual(pair),
            11 if self.has_nominals() => Axiom::NegativePropertyAssertion(self.role(), pair[0], self.individual()),
            12 | 13 if self.logic == Full => Axiom::DataAssertion(self.property(), pair[0], self.literal()),
            _ => Axiom::ClassAssertion(self.class(2), pair[0]),
        }
    }

    fn data_key_or_rule(&mut self) -> Axiom {
        match self.rng.u8(..14) {
            0 => Axiom::SubDataPropertyOf(self.properties[0], self.properties[1]),
            1 => Axiom::DisjointDataProperties(self.properties.clone()),
            2 => Axiom::DataDomain(self.property(), self.name()),
            3 => Axiom::DataRange(self.property(), self.range(1)),
            4 => Axiom::FunctionalData(self.property()),
            5 => Axiom::NegativeDataAssertion(self.property(), self.individual(), self.literal()),
            6 | 7 => {
                let class = if self.rng.bool() { Expr::THING } else { self.name() };
                let (role, property, kind) = (self.simple_role(), self.property(), self.rng.u8(..5));
                Axiom::HasKey(
                    class,
                    (kind < 3).then_some(role).into_iter().collect(),
                    (kind > 1).then_some(property).into_iter().collect(),
                )
            }
            8..=10 => Axiom::Rule(Box::new(self.rule())),
            _ => Axiom::DataAssertion(self.property(), self.individual(), self.literal()),
        }
    }

    fn rule(&mut self) -> Rule {
        let ([x, y], value) = ([0, 1].map(IndividualTerm::Variable), DataTerm::Variable(2));
        let mut body = match self.rng.u8(..5) {
            0 => vec![Atom::Class(self.name(), x), Atom::Class(self.class(1), y)],
            1 => vec![Atom::Data(self.property(), x, value), Atom::Data(self.property(), y, value)],
            _ => vec![Atom::Property(self.role(), x, y)],
        };
        let has_value = matches!(body[0], Atom::Data(..));
        match self.rng.u8(..6) {
            0 | 1 if has_value => body.push(Atom::Range(self.range(0), value)),
            0 | 1 => body.push(Atom::Class(self.name(), y)),
            2 => body.push(Atom::Different(x, y)),
            _ => {}
        }
        let head = match self.rng.u8(..8) {
            0 => Atom::Same(x, y),
            1 if has_value => Atom::Data(self.property(), y, value),
            2 => Atom::Property(self.role(), x, IndividualTerm::Individual(self.individual())),
            3 | 4 => Atom::Property(self.role(), y, x),
            _ => Atom::Class(self.class(0), x),
        };
        let variables = ["x", "y", "v"][..2 + usize::from(has_value)].iter().map(|name| format!("{NAMESPACE}{name}"));
        Rule { body, head: vec![head], variables: variables.collect() }
    }
}
