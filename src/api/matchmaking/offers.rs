//! Where offers come from, and what is wrong with the rows of a table.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::api::error::Fault;
use crate::api::{Error, KnowledgeBase};
use crate::dl::{Class, Entity};
use crate::limits::Stop;
use crate::matchmaking::table::{Row, Table};
use crate::matchmaking::{Description, Listing, RowFault};
use crate::owl::LoadError;
use crate::reasoner::{GroupId, Session};

/// How many bad rows are kept with their messages.
const MOST_BAD_ROWS: usize = 10_000;

/// A source of offers.
pub struct Offers<'a>(Source<'a>);

enum Source<'a> {
    Classes(Vec<String>),
    Named(Box<dyn Iterator<Item = (String, String)> + Send + 'a>),
    SubclassesOf(String),
    InstancesOf(String),
    File(PathBuf),
    Reader(String, Box<dyn Read + Send + 'a>),
}

impl<'a> Offers<'a> {
    /// Class expressions, each known by its own text. One that cannot be read is an error.
    pub fn classes(classes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(Source::Classes(classes.into_iter().map(Into::into).collect()))
    }

    /// Pairs of an id and a class expression, taken as they are needed. One that cannot be read is a [`BadRow`].
    pub fn named(
        offers: impl IntoIterator<Item = (impl Into<String>, impl Into<String>), IntoIter: Send + 'a>,
    ) -> Self {
        Self(Source::Named(Box::new(offers.into_iter().map(|(id, description)| (id.into(), description.into())))))
    }

    /// The satisfiable named classes below a class, without its equivalents.
    pub fn subclasses_of(class: impl Into<String>) -> Self {
        Self(Source::SubclassesOf(class.into()))
    }

    /// The named individuals that must belong to a class.
    pub fn instances_of(class: impl Into<String>) -> Self {
        Self(Source::InstancesOf(class.into()))
    }

    /// The rows of a CSV or TSV file with the columns `id` and `description`. The path `-` is standard input.
    pub fn table(path: impl Into<PathBuf>) -> Self {
        Self(Source::File(path.into()))
    }

    /// Like [`Self::table`], from any reader. `name` is what messages call it.
    pub fn table_from(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self {
        Self(Source::Reader(name.into(), Box::new(reader)))
    }
}

impl fmt::Debug for Offers<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Offers").finish_non_exhaustive()
    }
}

/// A row that was left out. It displays as its place and its message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BadRow {
    /// The table's path or name.
    pub file: String,
    /// The line that the row starts on, counted from 1.
    pub line: u64,
    /// The table's column, counted from 1.
    pub column: usize,
    /// That column's heading, which may be empty.
    pub heading: String,
    /// Where in the cell the mistake is, in characters from 1.
    pub character: Option<usize>,
    /// What is wrong.
    pub message: String,
}

impl fmt::Display for BadRow {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: line {}, column {}", self.file, self.line, self.column)?;
        if !self.heading.is_empty() {
            write!(out, " ({})", self.heading)?;
        }
        if let Some(character) = self.character {
            write!(out, ", character {character}")?;
        }
        write!(out, ": {}", self.message)
    }
}

/// The rows of a table that were left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BadRows {
    /// How many there are.
    pub count: u64,
    /// The first 10,000, in the order of their lines.
    pub rows: Vec<BadRow>,
}

impl BadRows {
    /// Whether all rows were sound.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn add(&mut self, row: BadRow) {
        self.count += 1;
        self.rows.insert(self.rows.partition_point(|earlier| earlier.line <= row.line), row);
        self.rows.truncate(MOST_BAD_ROWS);
    }
}

/// What a message needs to say where a cell is.
pub(super) struct Place {
    pub file: String,
    header: Vec<String>,
}

impl Place {
    fn bad_row(&self, line: u64, column: usize, message: String) -> BadRow {
        let heading = self.header.get(column).cloned().unwrap_or_default();
        BadRow { file: self.file.clone(), line, column: column + 1, heading, character: None, message }
    }

    pub fn bad_cell(&self, line: u64, heading: &str, error: &Error) -> BadRow {
        let column = self.header.iter().position(|each| each.eq_ignore_ascii_case(heading)).unwrap_or(0);
        let character = if let Error::Parse(mistake) = error { Some(mistake.column()) } else { None };
        BadRow { character, ..self.bad_row(line, column, error.to_string()) }
    }
}

pub(super) struct OpenTable<'a> {
    pub place: Place,
    pub rows: Table<'a>,
}

fn unreadable(file: &str, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder, and a table is needed".to_owned(),
        _ => format!("cannot read the table: {error}"),
    };
    LoadError::File { file: file.to_owned(), line: None, column: None, cause, advice: None }.into()
}

impl<'a> OpenTable<'a> {
    pub fn at(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::new("standard input".into(), Box::new(io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        Self::new(name, Box::new(file))
    }

    fn new(file: String, bytes: Box<dyn Read + Send + 'a>) -> Result<Self, Error> {
        let rows = Table::open(bytes).map_err(|error| unreadable(&file, &error))?;
        Ok(Self { place: Place { file, header: rows.header.clone() }, rows })
    }

    /// The next sound row. Those before it that are not go into `bad_rows`.
    pub fn next_row(&mut self, bad_rows: &mut BadRows) -> Result<Option<Row>, Error> {
        loop {
            match self.rows.next_row().map_err(|error| unreadable(&self.place.file, &error))? {
                Some(Err(bad)) => bad_rows.add(self.place.bad_row(bad.line, bad.column, bad.message)),
                row => return Ok(row.and_then(Result::ok)),
            }
        }
    }

    pub fn warn_of_encoding(&self, base: &KnowledgeBase) {
        if let Some(line) = self.rows.guessed_at() {
            let file = &self.place.file;
            base.warn(&format!(
                "{file}: line {line} is not UTF-8, and is read as Windows-1252; if that is wrong, save it as UTF-8"
            ));
        }
    }
}

/// Offers that are being read.
pub(super) enum Supply<'a> {
    Table(Box<OpenTable<'a>>),
    /// With a place if a bad one is only left out.
    List(Box<dyn Iterator<Item = (String, Description)> + Send + 'a>, u64, Option<Place>),
}

impl<'a> Supply<'a> {
    pub fn open(base: &KnowledgeBase, offers: Offers<'a>) -> Result<Self, Fault> {
        let list = |mut list: Vec<(String, Description)>| {
            list.sort_unstable();
            list.dedup();
            Self::List(Box::new(list.into_iter()), 0, None)
        };
        let iri = |entity: Entity| base.ontology().names.iri(entity).to_owned();
        let ask = |text: &str| {
            let mut session = base.session()?;
            Ok::<_, Fault>((base.parse_class(text, session.names_mut())?, session))
        };
        Ok(match offers.0 {
            Source::Classes(texts) => {
                list(texts.into_iter().map(|text| (text.clone(), Description::Text(text))).collect())
            }
            Source::Named(pairs) => {
                let place = Place { file: "offers".into(), header: vec!["id".into(), "description".into()] };
                Self::List(Box::new(pairs.map(|(id, text)| (id, Description::Text(text)))), 0, Some(place))
            }
            Source::SubclassesOf(text) => {
                let (class, mut session) = ask(&text)?;
                let classes = subclasses(base, &mut session, &class)?;
                list(classes.into_iter().map(|class| (iri(class.into()), Description::Class(class))).collect())
            }
            Source::InstancesOf(text) => {
                let (class, mut session) = ask(&text)?;
                let members = session.instances(&class)?.into_iter();
                list(members.map(|member| (iri(member.into()), Description::Individual(member))).collect())
            }
            Source::File(path) => Self::Table(Box::new(OpenTable::at(&path)?)),
            Source::Reader(name, bytes) => Self::Table(Box::new(OpenTable::new(name, bytes)?)),
        })
    }

    pub fn columns(&self) -> Vec<String> {
        if let Self::Table(table) = self { table.rows.other_columns() } else { Vec::new() }
    }

    pub fn next(&mut self, bad_rows: &mut BadRows) -> Result<Option<Listing>, Error> {
        Ok(match self {
            Self::Table(table) => table.next_row(bad_rows)?.map(|Row { line, id, description, others }| Listing {
                id,
                description: Description::Text(description),
                cells: others,
                line,
            }),
            Self::List(offers, count, _) => offers.next().map(|(id, description)| {
                *count += 1;
                Listing { id, description, cells: Vec::new(), line: *count }
            }),
        })
    }

    fn place(&self) -> Option<&Place> {
        match self {
            Self::Table(table) => Some(&table.place),
            Self::List(_, _, place) => place.as_ref(),
        }
    }

    /// Notes a listing that cannot be used. That is an error unless it is a row.
    pub fn reject(
        &self,
        base: &KnowledgeBase,
        listing: &Listing,
        fault: RowFault,
        bad_rows: &mut BadRows,
    ) -> Result<(), Error> {
        let error = match fault {
            RowFault::Parse(mistake) => Error::Parse(mistake),
            RowFault::Undecided { reason, axioms } => base.shared.source.error(Stop::Undecided { reason, axioms }),
        };
        let place = self.place().ok_or_else(|| error.clone())?;
        bad_rows.add(place.bad_cell(listing.line, "description", &error));
        Ok(())
    }

    pub fn warn(&self, base: &KnowledgeBase, listing: &Listing, warning: &str) {
        match self.place() {
            Some(place) => base.warn(&format!("{}: line {}: {warning}", place.file, listing.line)),
            None => base.warn(warning),
        }
    }

    pub fn finish(&self, base: &KnowledgeBase) {
        if let Self::Table(table) = self {
            table.warn_of_encoding(base);
        }
    }
}

fn subclasses(base: &KnowledgeBase, session: &mut Session, class: &crate::dl::Expr) -> Result<Vec<Class>, Stop> {
    let (taxonomy, mut groups) = (base.reasoner().classify(base.limits())?, session.place(class)?.children);
    groups.extend(taxonomy.descendants(&groups));
    groups.retain(|&group| group != GroupId::BOTTOM);
    Ok(groups.into_iter().flat_map(|group| taxonomy.members(group)).copied().collect())
}
