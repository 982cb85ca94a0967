//! Why a file could not be read or written.

use std::{fmt, io};

use crate::dl::MAX_DEPTH;
use crate::limits::Stop;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    /// Lines and columns count from 1.
    File {
        file: String,
        line: Option<u64>,
        column: Option<u64>,
        cause: String,
        advice: Option<String>,
    },
    Stopped(Stop),
}

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File { file, line, column, cause, advice } => {
                write!(out, "{file}")?;
                line.iter().chain(column).try_for_each(|number| write!(out, ":{number}"))?;
                write!(out, ": {cause}")?;
                advice.iter().try_for_each(|advice| write!(out, "; {advice}"))
            }
            Self::Stopped(Stop::Timeout) => out.write_str("the time limit was reached while loading"),
            Self::Stopped(Stop::Memory) => out.write_str("the memory limit was reached while loading"),
            Self::Stopped(_) => out.write_str("loading was cancelled"),
        }
    }
}

impl std::error::Error for LoadError {}

/// A [`LoadError`] in the making: each layer adds what it knows. Boxed, to keep the readers' results small.
#[derive(Debug)]
pub(super) struct Fault(Box<LoadError>);

pub(super) type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    #[cold]
    pub fn new(cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self(Box::new(LoadError::File { file: String::new(), line: None, column: None, cause, advice: None }))
    }

    pub fn too_deep() -> Self {
        Self::new(format!("an expression is nested more than {MAX_DEPTH} deep, which is the limit"))
            .advise("give some of its parts names of their own")
    }

    pub fn cut_off(inside: &str) -> Self {
        Self::new(format!("the file ends inside {inside}")).advise("if it was cut off, save or download it again")
    }

    pub fn unknown_prefix(prefix: &str) -> Self {
        Self::new(format!("the prefix `{}:` is not declared", excerpt(prefix)))
            .advise("declare it at the top of the file, or correct its spelling")
    }

    pub fn advise(mut self, text: impl Into<String>) -> Self {
        if let LoadError::File { advice, .. } = &mut *self.0 {
            *advice = Some(text.into());
        }
        self
    }

    /// Advises the one of `known` that `word` may be a slip for.
    pub fn suggest(self, word: &str, known: &[&str]) -> Self {
        let word = excerpt(word).to_lowercase();
        let distance = |name: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &word);
        match known.iter().min_by_key(|name| distance(name)) {
            Some(name) if distance(name) <= 1 + name.len() / 5 => self.advise(format!("did you mean `{name}`?")),
            _ => self,
        }
    }

    /// Gives the fault a place, unless it has one.
    pub fn at(mut self, at_line: u64, at_column: Option<u64>) -> Self {
        if let LoadError::File { line: line @ None, column, .. } = &mut *self.0 {
            (*line, *column) = (Some(at_line), at_column);
        }
        self
    }

    /// Gives the fault a file, unless it has one.
    pub fn in_file(mut self, name: &str) -> Self {
        if let LoadError::File { file, .. } = &mut *self.0
            && file.is_empty()
        {
            name.clone_into(file);
        }
        self
    }

    pub fn is_stop(&self) -> bool {
        matches!(*self.0, LoadError::Stopped(_))
    }
}

impl From<Fault> for LoadError {
    fn from(fault: Fault) -> Self {
        *fault.0
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self(Box::new(LoadError::Stopped(stop)))
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new("no such file or folder").advise("check the path"),
            io::ErrorKind::PermissionDenied => Self::new("permission denied"),
            io::ErrorKind::IsADirectory => Self::new("this is a folder").advise("name a file in it"),
            _ => Self::new(error.to_string()),
        }
    }
}

/// The start of some text from a file, fit to be quoted in a one-line message.
pub(super) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 100;
    let printable = |character: char| match character {
        '\t' | '\n' | '\r' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    let mut shown: String = text.chars().take(LENGTH).map(printable).collect();
    if text.chars().nth(LENGTH).is_some() {
        shown.push('…');
    }
    shown
}

/// The first few of some names, and how many more there are.
pub(super) fn some_of<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(3).map(|name| format!("<{}>", excerpt(name.as_ref()))).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
