//! Whatever is printed parses back to the same thing, and no damage to it makes the parser panic.

use fastrand::Rng;

use super::names;
use crate::dl::*;
use crate::syntax::keywords::{CHARACTERISTICS, FACETS, VARIABLES};
use crate::syntax::{Vocabulary, functional_axiom};

struct Generator {
    rng: Rng,
    names: Names,
}

impl Generator {
    fn several<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(2..4)).map(|_| item(self)).collect()
    }

    fn role(&mut self) -> Role {
        let role = Role::object(self.rng.choice(self.names.object_properties()).unwrap());
        if self.rng.u8(..4) == 0 { role.inverse() } else { role }
    }

    fn data(&mut self) -> DataProperty {
        self.rng.choice(self.names.data_properties()).unwrap()
    }

    fn individual(&mut self) -> Individual {
        self.rng.choice(self.names.individuals()).unwrap()
    }

    fn datatype(&mut self) -> Datatype {
        let name = self.rng.choice(["integer", "decimal", "float", "double", "boolean", "string", "dateTime"]).unwrap();
        self.names.datatype(&format!("{XSD}{name}"))
    }

    fn literal(&mut self) -> Literal {
        let forms = ["5", "-0.5", "1e3", "5f", "+5", "true", "", "a \"b\" \\n 'c'\n\u{1b}", "é"];
        let lexical = self.rng.choice(forms).unwrap().into();
        let (datatype, language) = match self.rng.u8(..6) {
            0 => (Datatype::PLAIN, Some("en-GB".into())),
            _ => (self.datatype(), None),
        };
        self.names.literal(LiteralText { lexical, datatype, language })
    }

    fn range(&mut self, depth: u32) -> DataRange {
        match self.rng.u8(..if depth == 0 { 3 } else { 6 }) {
            0 => DataRange::Datatype(self.datatype()),
            1 => DataRange::OneOf(self.several(Self::literal)),
            2 => {
                let facets = self.several(|this| (this.rng.choice(FACETS).unwrap().0, this.literal()));
                DataRange::Restriction(self.datatype(), facets)
            }
            3 => DataRange::Not(Box::new(self.range(depth - 1))),
            4 => DataRange::And(self.several(|this| this.range(depth - 1))),
            _ => DataRange::Or(self.several(|this| this.range(depth - 1))),
        }
    }

    fn set(&mut self, depth: u32) -> Set {
        match self.rng.u8(..if depth == 0 { 2 } else { 6 }) {
            0 => Set::Property(self.role()),
            1 => Set::Class(self.class(0)),
            2 => Set::Class(Expr::Count(Bound::Min, 2, self.role(), Box::new(self.class(depth - 1)))),
            3 => Set::Not(Box::new(self.set(depth - 1))),
            4 => Set::And(self.several(|this| this.set(depth - 1))),
            _ => Set::Or(self.several(|this| this.set(depth - 1))),
        }
    }

    fn constraint(&mut self, depth: u32) -> Constraint {
        let term = |this: &mut Self| match this.rng.u64(..4) {
            0 => Term::Number(7),
            factor => Term::Size(factor, this.set(depth)),
        };
        let comparison = self.rng.choice([Comparison::Less, Comparison::NotEqual, Comparison::GreaterOrEqual]).unwrap();
        let relation = self.rng.choice([SetRelation::Subset, SetRelation::Equal, SetRelation::NotEqual]).unwrap();
        match self.rng.u8(..3) {
            0 => Constraint::Compare(self.several(term), comparison, self.several(term)),
            1 => Constraint::Divides(3, self.several(term)),
            _ => Constraint::Sets(self.set(depth), relation, self.set(depth)),
        }
    }

    fn class(&mut self, depth: u32) -> Expr {
        let bound = self.rng.choice([Bound::Min, Bound::Max, Bound::Exactly]).unwrap();
        let inner = |this: &mut Self| this.class(depth - 1);
        match self.rng.u8(..if depth == 0 { 1 } else { 16 }) {
            0 | 1 => Expr::Class(self.rng.choice(self.names.classes()).unwrap()),
            2 => Expr::Not(Box::new(inner(self))),
            3 => Expr::And(self.several(inner)),
            4 => Expr::Or(self.several(inner)),
            5 => Expr::OneOf(self.several(Self::individual)),
            6 => Expr::Some(self.role(), Box::new(inner(self))),
            7 => Expr::All(self.role(), Box::new(inner(self))),
            8 => Expr::Value(self.role(), self.individual()),
            9 => Expr::HasSelf(self.role()),
            10 => Expr::Count(bound, self.rng.u64(..3), self.role(), Box::new(inner(self))),
            11 => Expr::DataSome(self.data(), Box::new(self.range(depth - 1))),
            12 => Expr::DataAll(self.data(), Box::new(self.range(depth - 1))),
            13 => Expr::DataValue(self.data(), self.literal()),
            14 => Expr::DataCount(bound, u64::MAX - 1, self.data(), Box::new(self.range(depth - 1))),
            _ => Expr::Succ(Box::new(self.constraint(depth - 1))),
        }
    }

    fn rule(&mut self) -> Rule {
        let (x, y) = (IndividualTerm::Variable(0), DataTerm::Variable(1));
        let body = vec![
            Atom::Class(self.class(1), x),
            Atom::Data(self.data(), x, y),
            Atom::Range(self.range(1), y),
            Atom::BuiltIn("http://www.w3.org/2003/11/swrlb#equal".into(), vec![y, DataTerm::Literal(self.literal())]),
            Atom::Different(x, IndividualTerm::Individual(self.individual())),
        ];
        let head = vec![Atom::Property(self.role(), x, x), Atom::Same(x, x)];
        Rule { body, head, variables: vec![format!("{VARIABLES}x"), format!("{VARIABLES}y")] }
    }

    fn axiom(&mut self) -> Axiom {
        let class = |this: &mut Self| this.class(3);
        match self.rng.u8(..32) {
            0 => Axiom::EquivalentClasses(self.several(class)),
            1 => Axiom::DisjointClasses(self.several(class)),
            2 => Axiom::DisjointUnion(Class(3), self.several(class)),
            3 => Axiom::SubPropertyOf(self.role(), self.role()),
            4 => Axiom::SubPropertyChain(self.several(Self::role), self.role()),
            5 => Axiom::EquivalentProperties(self.several(Self::role)),
            6 => Axiom::DisjointProperties(self.several(Self::role)),
            7 => Axiom::InverseProperties(self.role(), self.role()),
            8 => Axiom::Domain(self.role(), class(self)),
            9 => Axiom::Range(self.role(), class(self)),
            10 => Axiom::Characteristic(self.rng.choice(CHARACTERISTICS).unwrap().0, self.role()),
            11 => Axiom::SubDataPropertyOf(self.data(), self.data()),
            12 => Axiom::EquivalentDataProperties(self.several(Self::data)),
            13 => Axiom::DisjointDataProperties(self.several(Self::data)),
            14 => Axiom::DataDomain(self.data(), class(self)),
            15 => Axiom::DataRange(self.data(), self.range(2)),
            16 => Axiom::FunctionalData(self.data()),
            17 => Axiom::DatatypeDefinition(self.names.datatype("urn:a#Age"), self.range(2)),
            18 => Axiom::HasKey(class(self), self.several(Self::role).into(), self.several(Self::data).into()),
            19 => Axiom::ClassAssertion(class(self), self.individual()),
            20 => Axiom::PropertyAssertion(self.role(), self.individual(), self.individual()),
            21 => Axiom::NegativePropertyAssertion(self.role(), self.individual(), self.individual()),
            22 => Axiom::DataAssertion(self.data(), self.individual(), self.literal()),
            23 => Axiom::NegativeDataAssertion(self.data(), self.individual(), self.literal()),
            24 => Axiom::SameIndividual(self.several(Self::individual)),
            25 => Axiom::DifferentIndividuals(self.several(Self::individual)),
            26 => Axiom::Rule(Box::new(self.rule())),
            _ => Axiom::SubClassOf(class(self), class(self)),
        }
    }
}

/// Calls `check` on random axioms, each with the names that it needs.
fn for_random_axioms(mut check: impl FnMut(&Axiom, &Vocabulary, &mut Generator)) {
    let names = names();
    let vocabulary = Vocabulary::new(&names);
    for seed in 0..3000 {
        let mut generator = Generator { rng: Rng::with_seed(seed), names: names.clone() };
        check(&generator.axiom(), &vocabulary, &mut generator);
    }
}

#[test]
fn manchester_and_functional_syntax_parse_back() {
    for_random_axioms(|axiom, vocabulary, Generator { names, .. }| {
        for text in [Some(vocabulary.printer(names).axiom(axiom)), functional_axiom(axiom, names)].iter().flatten() {
            let mut warnings = Vec::new();
            let parsed = vocabulary.parse_axiom(text, names, &mut warnings).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!((&parsed, warnings), (axiom, Vec::new()), "{text}");
        }
    });
}

/// DL notation has one form for `r value a` and `r some {a}`, so it is the text that must be the same.
#[test]
fn dl_notation_parses_back() {
    for_random_axioms(|axiom, vocabulary, Generator { names, .. }| {
        let text = vocabulary.printer(names).dl().axiom(axiom);
        let parsed = vocabulary.parse_axiom(&text, names, &mut Vec::new()).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(vocabulary.printer(names).dl().axiom(&parsed), text);
    });
}

#[test]
fn damaged_text_is_read_or_gets_an_error_within_it() {
    for_random_axioms(|axiom, vocabulary, Generator { names, rng }| {
        let printer = vocabulary.printer(names);
        let texts =
            [printer.axiom(axiom), printer.dl().axiom(axiom), functional_axiom(axiom, names).unwrap_or_default()];
        for text in texts {
            let mut characters: Vec<_> = text.chars().collect();
            let at = rng.usize(..=characters.len());
            let end = rng.usize(at..=characters.len().min(at + 4));
            characters.splice(at..end, rng.choice("()'\"\\<>.:|⁻≥∃^@-5é \u{a0}".chars().collect::<Vec<_>>()));
            characters.truncate(if rng.bool() { at + 1 } else { usize::MAX });
            let damaged: String = characters.into_iter().collect();
            if let Err(error) = vocabulary.parse_axiom(&damaged, names, &mut Vec::new()) {
                assert!(damaged.get(error.span()).is_some() && error.to_string().starts_with(error.message()));
            }
        }
    });
}
