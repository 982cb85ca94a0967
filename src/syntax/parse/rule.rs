//! SWRL rules: `Rule: A(?x), r(?x, ?y) -> B(?y)` and `DLSafeRule(Body(...) Head(...))`.

use super::data::is_literal;
use super::{Parsed, Parser, keyword};
use crate::dl::{Atom, Axiom, DataTerm, IndividualTerm, Rule};
use crate::syntax::keywords::VARIABLES;
use crate::syntax::lexer::Kind;

/// The IRIs of a rule's variables, in the order that they are met.
type Variables = Vec<String>;

const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed<Axiom> {
        let mut variables = Variables::new();
        let mut atoms = |parser: &mut Self| match parser.token.kind {
            Kind::Symbol('→') | Kind::End => Ok(Vec::new()),
            _ => parser.separated(|parser| parser.eat(',') || parser.eat('^'), |parser| parser.atom(&mut variables)),
        };
        let body = atoms(self)?;
        if !self.eat('→') {
            return Err(self.expected("`,` or `->`"));
        }
        let head = atoms(self)?;
        Ok(Axiom::Rule(Box::new(Rule { body, head, variables })))
    }

    fn atom(&mut self, variables: &mut Variables) -> Parsed<Atom> {
        let (start, open) = (self.token, self.after_property());
        let pair = |parser: &mut Self, variables: &mut Variables| {
            parser.parenthesised(|parser| {
                let first = parser.individual_term(variables)?;
                parser.expect(',')?;
                Ok((first, parser.individual_term(variables)?))
            })
        };
        if let Some(word) = keyword(start, &["SameAs", "DifferentFrom"]) {
            self.advance();
            let (first, second) = pair(self, variables)?;
            return Ok(if word == "SameAs" { Atom::Same(first, second) } else { Atom::Different(first, second) });
        }
        if start.text.starts_with("swrlb:") || (start.kind == Kind::Iri && start.content().starts_with(BUILT_INS)) {
            let iri = self.iri()?;
            return Ok(Atom::BuiltIn(
                iri,
                self.parenthesised(|parser| parser.list(|parser| parser.data_term(variables)))?,
            ));
        }
        if open.kind == Kind::Symbol('(') && self.after(self.after(open)).kind == Kind::Symbol(',') {
            let role = self.property(|parser, open| is_literal((0..3).fold(open, |token, _| parser.after(token))))?;
            if !role.is_data() {
                return pair(self, variables).map(|(subject, object)| Atom::Property(role, subject, object));
            }
            return self.parenthesised(|parser| {
                let subject = parser.individual_term(variables)?;
                parser.expect(',')?;
                Ok(Atom::Data(role.data_property(), subject, parser.data_term(variables)?))
            });
        }
        if self.looks_like_data(start) {
            return Ok(Atom::Range(self.data_primary()?, self.parenthesised(|parser| parser.data_term(variables))?));
        }
        Ok(Atom::Class(self.primary()?, self.parenthesised(|parser| parser.individual_term(variables))?))
    }

    pub(super) fn functional_rule(&mut self) -> Parsed<Axiom> {
        let mut variables = Variables::new();
        let mut atoms = |parser: &mut Self, part: &str| {
            if !parser.eat_word(part) {
                return Err(parser.expected(&format!("`{part}`")));
            }
            parser.parenthesised(|parser| parser.arguments(0, |parser| parser.functional_atom(&mut variables)))
        };
        let (body, head) = (atoms(self, "Body")?, atoms(self, "Head")?);
        Ok(Axiom::Rule(Box::new(Rule { body, head, variables })))
    }

    fn functional_atom(&mut self, variables: &mut Variables) -> Parsed<Atom> {
        let atom = self.constructor(|parser, name| {
            let mut term = |parser: &mut Self| parser.individual_term(variables);
            Ok(Some(match name {
                "ClassAtom" => Atom::Class(parser.class_argument()?, term(parser)?),
                "ObjectPropertyAtom" => Atom::Property(parser.role()?, term(parser)?, term(parser)?),
                "SameIndividualAtom" => Atom::Same(term(parser)?, term(parser)?),
                "DifferentIndividualsAtom" => Atom::Different(term(parser)?, term(parser)?),
                "DataPropertyAtom" => Atom::Data(parser.data_property()?, term(parser)?, parser.data_term(variables)?),
                "DataRangeAtom" => Atom::Range(parser.range_argument()?, parser.data_term(variables)?),
                "BuiltInAtom" => {
                    Atom::BuiltIn(parser.iri()?, parser.arguments(1, |parser| parser.data_term(variables))?)
                }
                _ => return Ok(None),
            }))
        })?;
        atom.ok_or_else(|| self.expected("an atom, such as `ClassAtom(...)`"))
    }

    fn individual_term(&mut self, variables: &mut Variables) -> Parsed<IndividualTerm> {
        Ok(match self.variable(variables)? {
            Some(number) => IndividualTerm::Variable(number),
            None => IndividualTerm::Individual(self.individual()?),
        })
    }

    fn data_term(&mut self, variables: &mut Variables) -> Parsed<DataTerm> {
        Ok(match self.variable(variables)? {
            Some(number) => DataTerm::Variable(number),
            None => DataTerm::Literal(self.literal()?),
        })
    }

    fn variable(&mut self, variables: &mut Variables) -> Parsed<Option<u32>> {
        let iri = match self.token.text.strip_prefix('?') {
            Some(name) => {
                self.advance();
                Some([VARIABLES, name].concat())
            }
            None => self.constructor(|parser, name| (name == "Variable").then(|| parser.iri()).transpose())?,
        };
        Ok(iri.map(|iri| {
            let number = variables.iter().position(|known| *known == iri).unwrap_or(variables.len());
            if number == variables.len() {
                variables.push(iri);
            }
            number as u32
        }))
    }

    /// A full or prefixed IRI that names no entity.
    fn iri(&mut self) -> Parsed<String> {
        let iri = match (self.token.kind, self.token.text.strip_prefix("swrlb:")) {
            (Kind::Iri, _) => Some(self.token.content().into_owned()),
            (_, Some(name)) => Some([BUILT_INS, name].concat()),
            _ => self.vocabulary.expand(self.token.text),
        };
        let iri = iri.ok_or_else(|| self.expected("an IRI"))?;
        self.advance();
        Ok(iri)
    }
}
