//! The value spaces of OWL 2, with their facets.
//!
//! Ordered values (numbers, Booleans, dates, durations) lie on [`line`]s, where a set is a list of cuts. Strings and
//! their kin are [`words`], where a set is a regular language for each range of lengths. A [`ValueSet`] has both.

mod automaton;
mod blocks;
mod builtin;
mod calendar;
mod duration;
mod facet;
mod line;
mod literal;
mod number;
mod regex;
mod set;
#[cfg(test)]
mod tests;
mod value;
mod words;
mod xml;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use literal::value_of;
pub use set::ValueSet;
pub use value::Value;

use crate::dl::{DataRange, Datatype, Literal, Names};
use builtin::Builtin;

/// The deepest that definitions may rest on each other.
const MAX_DEFINITION_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DatatypeError {
    /// The datatype has neither a meaning of its own nor a definition.
    Unknown(Datatype),
    /// The literal is not in the lexical space of its datatype.
    Malformed(Literal),
    /// A facet that doesn't apply, a bad pattern, a cyclic definition or a size limit.
    Unsupported(String),
}

impl DatatypeError {
    pub fn describe(&self, names: &Names) -> String {
        match self {
            Self::Unknown(datatype) => format!("the datatype {} is not known", short_name(names, *datatype)),
            Self::Malformed(literal) => {
                let text = names.literal_text(*literal);
                let lexical = excerpt(&text.lexical);
                match &text.language {
                    Some(tag) => format!("{lexical}@{tag} is not a valid string with a language tag"),
                    None => format!("{lexical} is not a valid {}", short_name(names, text.datatype)),
                }
            }
            Self::Unsupported(reason) => reason.clone(),
        }
    }
}

/// The start of a text, quoted for a message.
fn excerpt(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

fn short_name(names: &Names, datatype: Datatype) -> String {
    let iri = names.iri(datatype);
    let mut prefixes = names.prefixes().iter();
    prefixes
        .find_map(|(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace.as_str())?)))
        .unwrap_or_else(|| format!("<{iri}>"))
}

/// The built-in datatypes, and those that an ontology defines.
#[derive(Clone, Debug, Default)]
pub struct Datatypes {
    definitions: Arc<FxHashMap<Datatype, Vec<DataRange>>>,
}

impl Datatypes {
    pub fn new(definitions: Vec<(Datatype, DataRange)>) -> Self {
        let mut table: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (datatype, range) in definitions {
            table.entry(datatype).or_default().push(range);
        }
        Self { definitions: Arc::new(table) }
    }

    pub fn values(&self, names: &Names, range: &DataRange) -> Result<ValueSet, DatatypeError> {
        Expansion { datatypes: self, names, open: Vec::new(), done: FxHashMap::default() }.range(range)
    }
}

/// The work of one call of [`Datatypes::values`].
struct Expansion<'a> {
    datatypes: &'a Datatypes,
    names: &'a Names,
    open: Vec<Datatype>,
    done: FxHashMap<Datatype, ValueSet>,
}

impl Expansion<'_> {
    fn range(&mut self, range: &DataRange) -> Result<ValueSet, DatatypeError> {
        match range {
            DataRange::Datatype(datatype) => self.datatype(*datatype),
            DataRange::Restriction(datatype, facets) => {
                let mut set = self.datatype(*datatype)?;
                for &(facet, literal) in facets {
                    let allowed = facet::values(self.names, *datatype, self.base(*datatype), facet, literal)?;
                    set = set.intersection(&allowed);
                }
                Ok(set)
            }
            DataRange::OneOf(literals) => match literals[..] {
                [only] => value_of(self.names, only).map(ValueSet::single),
                _ => literals.iter().map(|&literal| value_of(self.names, literal)).collect(),
            },
            DataRange::Not(inner) => Ok(self.range(inner)?.complement()),
            DataRange::And(parts) => {
                parts.iter().try_fold(ValueSet::all(), |set, part| Ok(set.intersection(&self.range(part)?)))
            }
            DataRange::Or(parts) => {
                parts.iter().try_fold(ValueSet::none(), |set, part| Ok(set.union(&self.range(part)?)))
            }
        }
    }

    fn datatype(&mut self, datatype: Datatype) -> Result<ValueSet, DatatypeError> {
        let mut meaning = Builtin::find(self.names.iri(datatype)).map(Builtin::values);
        let Some(definitions) = self.datatypes.definitions.get(&datatype) else {
            return meaning.ok_or(DatatypeError::Unknown(datatype));
        };
        if let Some(known) = self.done.get(&datatype) {
            return Ok(known.clone());
        }
        let name = short_name(self.names, datatype);
        let refuse = |fault: &str| Err(DatatypeError::Unsupported(format!("the datatype {name} {fault}")));
        if self.open.contains(&datatype) {
            return refuse("is defined in terms of itself");
        } else if self.open.len() == MAX_DEFINITION_DEPTH {
            return refuse(&format!("lies under more than {MAX_DEFINITION_DEPTH} other definitions"));
        }
        self.open.push(datatype);
        for definition in definitions {
            let set = match self.range(definition) {
                Err(DatatypeError::Unknown(_)) if meaning.is_some() || definitions.len() > 1 => {
                    return refuse("has two meanings, and one rests on an unknown datatype");
                }
                other => other?,
            };
            if meaning.is_some_and(|first| !first.is_subset(&set) || !set.is_subset(&first)) {
                return refuse("is given two different meanings");
            }
            meaning = Some(set);
        }
        self.open.pop();
        self.done.extend(meaning.clone().map(|set| (datatype, set)));
        meaning.ok_or(DatatypeError::Unknown(datatype))
    }

    /// The built-in datatype that this one restricts. Its definitions are known to have no cycle.
    fn base(&self, datatype: Datatype) -> Option<Builtin> {
        Builtin::find(self.names.iri(datatype)).or_else(|| {
            match self.datatypes.definitions.get(&datatype)?.first()? {
                DataRange::Datatype(inner) | DataRange::Restriction(inner, _) => self.base(*inner),
                _ => None,
            }
        })
    }
}
