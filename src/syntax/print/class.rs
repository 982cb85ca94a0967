//! Class expressions and data ranges in Manchester syntax and DL notation.

use super::{Printer, join, quoted};
use crate::dl::{Bound, Constraint, DataRange, Datatype, Expr, Facet, Literal, Role, Set, SetRelation, Term};
use crate::syntax::keywords::{bound_names, comparison_names, facet_names, types_its_bounds};
use crate::syntax::lexer::{Kind, is_one, number_type};

fn parenthesised(text: String, needed: bool) -> String {
    if needed { format!("({text})") } else { text }
}

impl Printer<'_> {
    pub(super) fn pick(&self, manchester: &'static str, dl: &'static str) -> &'static str {
        if self.dl { dl } else { manchester }
    }

    fn not(&self, operand: &str) -> String {
        [self.pick("not ", "¬"), operand].concat()
    }

    fn junction<T>(&self, is_and: bool, parts: &[T], print: impl Fn(&T) -> String) -> String {
        join(parts, if is_and { self.pick(" and ", " ⊓ ") } else { self.pick(" or ", " ⊔ ") }, print)
    }

    pub fn class(&self, class: &Expr) -> String {
        match class {
            &Expr::THING if self.dl => "⊤".into(),
            &Expr::NOTHING if self.dl => "⊥".into(),
            Expr::Class(class) => self.entity(*class),
            Expr::Not(inner) => self.not(&self.operand(inner)),
            Expr::And(parts) | Expr::Or(parts) => match &parts[..] {
                [] => self.class(if matches!(class, Expr::And(_)) { &Expr::THING } else { &Expr::NOTHING }),
                [only] => self.class(only),
                _ => self.junction(matches!(class, Expr::And(_)), parts, |part| self.member(part)),
            },
            Expr::OneOf(members) if members.is_empty() => self.class(&Expr::NOTHING),
            Expr::OneOf(members) => format!("{{{}}}", join(members, ", ", |&member| self.entity(member))),
            Expr::Some(role, filler) => self.restriction(["some", "∃"], *role, &self.operand(filler)),
            Expr::All(role, filler) => self.restriction(["only", "∀"], *role, &self.operand(filler)),
            Expr::Value(role, value) => self.value(*role, &self.entity(*value)),
            Expr::HasSelf(role) if self.dl => format!("∃{}.Self", self.role(*role)),
            Expr::HasSelf(role) => format!("{} Self", self.role(*role)),
            Expr::Count(bound, number, role, filler) => {
                self.count(*bound, *number, *role, (**filler != Expr::THING).then(|| self.operand(filler)))
            }
            Expr::DataSome(property, range) => {
                self.restriction(["some", "∃"], Role::data(*property), &self.range_operand(range))
            }
            Expr::DataAll(property, range) => {
                self.restriction(["only", "∀"], Role::data(*property), &self.range_operand(range))
            }
            Expr::DataValue(property, value) => self.value(Role::data(*property), &self.literal(*value)),
            Expr::DataCount(bound, number, property, range) => {
                let is_qualified = **range != DataRange::Datatype(Datatype::LITERAL);
                self.count(*bound, *number, Role::data(*property), is_qualified.then(|| self.range_operand(range)))
            }
            Expr::Succ(constraint) => format!("succ({})", self.constraint(constraint)),
        }
    }

    /// A conjunct or disjunct.
    fn member(&self, class: &Expr) -> String {
        match class {
            Expr::And(parts) | Expr::Or(parts) if parts.len() == 1 => self.member(&parts[0]),
            Expr::And(parts) | Expr::Or(parts) => parenthesised(self.class(class), !parts.is_empty()),
            _ => self.class(class),
        }
    }

    /// A filler, or what is negated. Manchester syntax is easier to read with more parentheses than it needs.
    fn operand(&self, class: &Expr) -> String {
        match class {
            Expr::And(_) | Expr::Or(_) => self.member(class),
            _ if self.dl => self.class(class),
            _ => self.atomic(class),
        }
    }

    /// The class in parentheses, unless it is a single name or has brackets of its own.
    pub(super) fn atomic(&self, class: &Expr) -> String {
        parenthesised(self.class(class), !matches!(class, Expr::Class(_) | Expr::OneOf(_) | Expr::Succ(_)))
    }

    fn restriction(&self, [word, symbol]: [&str; 2], role: Role, filler: &str) -> String {
        let role = self.role(role);
        if self.dl { format!("{symbol}{role}.{filler}") } else { format!("{role} {word} {filler}") }
    }

    fn value(&self, role: Role, value: &str) -> String {
        let role = self.role(role);
        if self.dl { format!("∃{role}.{{{value}}}") } else { format!("{role} value {value}") }
    }

    fn count(&self, bound: Bound, number: u64, role: Role, filler: Option<String>) -> String {
        let ([word, symbol, _], role) = (bound_names(bound), self.role(role));
        let filler = filler.map(|filler| [self.pick(" ", "."), &filler].concat()).unwrap_or_default();
        if self.dl { format!("{symbol}{number} {role}{filler}") } else { format!("{role} {word} {number}{filler}") }
    }

    pub fn range(&self, range: &DataRange) -> String {
        let everything = || self.entity(Datatype::LITERAL);
        match range {
            DataRange::Restriction(datatype, facets) if !facets.is_empty() => {
                let facets = join(facets, ", ", |&(facet, value)| self.facet(*datatype, facet, value));
                format!("{}[{facets}]", self.entity(*datatype))
            }
            DataRange::Datatype(datatype) | DataRange::Restriction(datatype, _) => self.entity(*datatype),
            DataRange::OneOf(values) if values.is_empty() => self.not(&everything()),
            DataRange::OneOf(values) => format!("{{{}}}", join(values, ", ", |&value| self.literal(value))),
            DataRange::Not(inner) => self.not(&self.range_operand(inner)),
            DataRange::And(parts) if parts.is_empty() => everything(),
            DataRange::Or(parts) if parts.is_empty() => self.not(&everything()),
            DataRange::And(parts) | DataRange::Or(parts) => {
                self.junction(matches!(range, DataRange::And(_)), parts, |part| self.range_operand(part))
            }
        }
    }

    pub(super) fn range_operand(&self, range: &DataRange) -> String {
        parenthesised(self.range(range), matches!(range, DataRange::And(_) | DataRange::Or(_)))
    }

    fn facet(&self, restricted: Datatype, facet: Facet, value: Literal) -> String {
        let (text, name) = (self.names.literal_text(value), facet_names(facet).1);
        let lexical = &*text.lexical;
        let value = if text.language.is_some()
            || !name.starts_with(['<', '>'])
            || !types_its_bounds(self.names.iri(restricted))
        {
            self.literal(value)
        } else if text.datatype != restricted {
            self.typed_literal(value)
        } else if is_one(Kind::Number, lexical) && number_type(lexical).0 != "float" {
            lexical.to_owned()
        } else {
            quoted(lexical, '"')
        };
        format!("{name} {value}")
    }

    fn constraint(&self, constraint: &Constraint) -> String {
        match constraint {
            Constraint::Compare(left, comparison, right) => {
                let symbol = comparison_names(*comparison)[usize::from(self.dl)];
                format!("{} {symbol} {}", self.sum(left), self.sum(right))
            }
            Constraint::Divides(modulus, sum) => format!("{modulus} dvd {}", self.sum(sum)),
            Constraint::Sets(left, relation, right) => {
                let symbol = match relation {
                    SetRelation::Subset => self.pick("subset", "⊆"),
                    SetRelation::Equal => "=",
                    SetRelation::NotEqual => self.pick("!=", "≠"),
                };
                format!("{} {symbol} {}", self.set(left), self.set(right))
            }
        }
    }

    fn sum(&self, terms: &[Term]) -> String {
        if terms.is_empty() {
            return "0".into();
        }
        join(terms, " + ", |term| match term {
            Term::Number(number) => number.to_string(),
            Term::Size(1, set) => format!("|{}|", self.set(set)),
            Term::Size(factor, set) => format!("{factor} * |{}|", self.set(set)),
        })
    }

    fn set(&self, set: &Set) -> String {
        match set {
            Set::Property(role) => self.role(*role),
            Set::Class(class) => self.class(class),
            Set::Not(inner) => self.not(&self.set_operand(inner)),
            Set::And(parts) if parts.is_empty() => self.class(&Expr::THING),
            Set::Or(parts) if parts.is_empty() => self.class(&Expr::NOTHING),
            Set::And(parts) | Set::Or(parts) => {
                self.junction(matches!(set, Set::And(_)), parts, |part| self.set_operand(part))
            }
        }
    }

    fn set_operand(&self, set: &Set) -> String {
        match set {
            Set::Class(class) => self.operand(class),
            _ => parenthesised(self.set(set), matches!(set, Set::And(_) | Set::Or(_))),
        }
    }
}
