//! Reads SWRL rules.

use horned_owl::model::{ArcStr, DArgument, IArgument, Rule, Variable};

use super::{Mapped, Mapper};
use crate::owl::rdf::graph::Term;
use crate::owl::rdf::kinds::VARIABLE;
use crate::owl::rdf::vocabulary as v;
use crate::owl::sink::{self, Atom};

impl Mapper<'_, '_> {
    pub(super) fn rule(&mut self, node: Term) -> Mapped<Rule<ArcStr>> {
        let mut bindings = Vec::new();
        let (body, head) = (self.take(node, v::BODY).unwrap_or(v::NIL), self.require(node, v::HEAD)?);
        let mut body = self.list(body, |this, atom| this.atom(atom, &mut bindings))?;
        let head = self.list(head, |this, atom| this.atom(atom, &mut bindings))?;
        body.append(&mut bindings);
        Ok(Rule { body, head })
    }

    fn atom(&mut self, node: Term, bindings: &mut Vec<Atom>) -> Mapped<Atom> {
        self.visit(node)?;
        let has_type = |class| self.graph.about(node).any(|(_, it)| it.predicate == v::TYPE && it.object == class);
        let class = (v::CLASS_ATOM.0..=v::DIFFERENT_INDIVIDUALS_ATOM.0).map(Term).find(|&class| has_type(class));
        let class = class.ok_or_else(|| self.malformed(node, "is not an atom of SWRL"))?;
        if class == v::BUILTIN_ATOM {
            let (name, arguments) = (self.require(node, v::BUILTIN)?, self.require(node, v::ARGUMENTS)?);
            return Ok(Atom::BuiltInAtom { pred: self.named(name)?, args: self.list(arguments, Self::data_term)? });
        }
        let first = self.require(node, v::ARGUMENT_1)?;
        if class == v::CLASS_ATOM {
            let class = self.require(node, v::CLASS_PREDICATE)?;
            return Ok(Atom::ClassAtom { pred: self.class(class)?, arg: self.individual_term(first)? });
        } else if class == v::DATA_RANGE_ATOM {
            let range = self.require(node, v::SWRL_DATA_RANGE)?;
            return Ok(Atom::DataRangeAtom { pred: self.range(range)?, arg: self.data_term(first)? });
        }
        let (first, second) = (self.individual_term(first)?, self.require(node, v::ARGUMENT_2)?);
        Ok(match class {
            v::SAME_INDIVIDUAL_ATOM => Atom::SameIndividualAtom(first, self.individual_term(second)?),
            v::DIFFERENT_INDIVIDUALS_ATOM => Atom::DifferentIndividualsAtom(first, self.individual_term(second)?),
            v::INDIVIDUAL_PROPERTY_ATOM => {
                let property = self.require(node, v::PROPERTY_PREDICATE)?;
                Atom::ObjectPropertyAtom { pred: self.role(property)?, args: (first, self.individual_term(second)?) }
            }
            _ => {
                let property = self.require(node, v::PROPERTY_PREDICATE)?;
                sink::data_atom(self.named(property)?, first, self.data_term(second)?, bindings)
            }
        })
    }

    fn variable(&self, node: Term) -> Variable<ArcStr> {
        if self.graph.is_blank(node) {
            Variable(sink::iri(&format!("urn:surnia:variable#v{}", node.0)))
        } else {
            Variable(sink::iri(self.graph.text(node)))
        }
    }

    fn individual_term(&mut self, term: Term) -> Mapped<IArgument<ArcStr>> {
        if self.graph.is(term, VARIABLE) {
            Ok(self.variable(term).into())
        } else {
            self.individual(term).map(Into::into)
        }
    }

    fn data_term(&mut self, term: Term) -> Mapped<DArgument<ArcStr>> {
        Ok(self.graph.literal(term).map_or_else(|| DArgument::Variable(self.variable(term)), DArgument::Literal))
    }
}
