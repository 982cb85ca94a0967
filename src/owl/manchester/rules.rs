//! SWRL rules as the OWL API writes them: `Rule: A(?x), r(?x, ?y) -> B(?y)`.

use horned_owl::model::{ArcStr, DArgument, IArgument, Rule, Variable};

use super::parser::Parser;
use super::tokens::Kind;
use crate::owl::error::Result;
use crate::owl::sink::{self, Atom, Class};
use crate::owl::translate::Kinds;

const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";

impl Parser<'_, '_> {
    pub fn rule(&mut self) -> Result<Rule<ArcStr>> {
        let mut bindings = Vec::new();
        let mut body = self.atoms(&mut bindings)?;
        self.expect("->")?;
        let head = self.atoms(&mut bindings)?;
        body.append(&mut bindings);
        Ok(Rule { body, head })
    }

    fn atoms(&mut self, bindings: &mut Vec<Atom>) -> Result<Vec<Atom>> {
        let mut atoms = Vec::new();
        while self.peek(0) != "->" && !matches!(self.kind(), Kind::Keyword | Kind::End) {
            atoms.push(self.atom(bindings)?);
            self.expect(")")?;
            if !self.takes(",") && !self.takes("^") {
                break;
            }
        }
        Ok(atoms)
    }

    /// Takes an atom but for its closing bracket.
    fn atom(&mut self, bindings: &mut Vec<Atom>) -> Result<Atom> {
        let (word, kinds) = (self.peek(0), self.kinds_at(0));
        if self.takes("SameAs") || self.takes("DifferentFrom") {
            let (first, second) = (self.term_after("(")?, self.term_after(",")?);
            let is_same = word.eq_ignore_ascii_case("SameAs");
            return Ok(if is_same {
                Atom::SameIndividualAtom(first, second)
            } else {
                Atom::DifferentIndividualsAtom(first, second)
            });
        }
        let built_in = match word.strip_prefix("swrlb:") {
            Some(local) => Some(sink::iri(&[BUILT_INS, local].concat())),
            None => self.name_at(0)?.filter(|name| name.starts_with(BUILT_INS)),
        };
        if let Some(pred) = built_in {
            self.at += 1;
            self.expect("(")?;
            return Ok(Atom::BuiltInAtom { pred, args: self.separated(",", Self::data_term)? });
        } else if self.is_range_at(0) {
            let pred = self.primary_range()?;
            self.expect("(")?;
            return Ok(Atom::DataRangeAtom { pred, arg: self.data_term()? });
        } else if word == "inverse" {
            return Ok(Atom::ObjectPropertyAtom {
                pred: self.role()?,
                args: (self.term_after("(")?, self.term_after(",")?),
            });
        }
        match (self.primary()?, self.term_after("(")?) {
            (Class::Class(name), first) if self.peek(0) == "," => {
                if kinds & (Kinds::OBJECT | Kinds::DATA) == Kinds::DATA || self.is_literal_at(1) {
                    self.at += 1;
                    Ok(sink::data_atom(name.0, first, self.data_term()?, bindings))
                } else if kinds & Kinds::OBJECT != 0 {
                    Ok(Atom::ObjectPropertyAtom { pred: name.0.into(), args: (first, self.term_after(",")?) })
                } else {
                    // It may be a built-in, and taking it for a property would silence the rule.
                    self.unsupported = Some(format!("the rule's predicate <{}> is not a declared property", name.0));
                    while !matches!(self.peek(0), ")" | "") {
                        self.at += 1;
                    }
                    Ok(Atom::BuiltInAtom { pred: name.0, args: Vec::new() })
                }
            }
            (pred, arg) => Ok(Atom::ClassAtom { pred, arg }),
        }
    }

    fn variable(&mut self) -> Result<Option<Variable<ArcStr>>> {
        let Some(name) = self.peek(0).strip_prefix('?') else { return Ok(None) };
        self.at += 1;
        if name.is_empty() {
            self.name("a variable").map(Some)
        } else {
            Ok(Some(sink::iri(&format!("urn:swrl:var#{name}")).into()))
        }
    }

    fn term_after(&mut self, sign: &str) -> Result<IArgument<ArcStr>> {
        self.expect(sign)?;
        self.variable()?.map_or_else(|| self.individual().map(Into::into), |variable| Ok(variable.into()))
    }

    fn data_term(&mut self) -> Result<DArgument<ArcStr>> {
        self.variable()?
            .map_or_else(|| self.literal().map(DArgument::Literal), |variable| Ok(DArgument::Variable(variable)))
    }
}
