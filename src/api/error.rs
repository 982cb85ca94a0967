//! Why a call has no answer.

use super::answers::Refusal;
use super::control::limit_error;
use crate::limits::Stop;
use crate::owl::LoadError;
use crate::syntax::ParseError;

/// Why a call has no answer.
///
/// ```
/// use surnia::{Error, KnowledgeBase};
///
/// let base = KnowledgeBase::open("ontologies/birds.ofn")?;
/// let Err(Error::Parse(mistake)) = base.is_satisfiable("Bird and Mamal") else { panic!() };
/// assert_eq!(mistake.suggestions(), ["Mammal"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A document is missing, or cannot be read or written.
    #[error(transparent)]
    File(#[from] FileError),
    /// A class expression or axiom cannot be read.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// The ontology has axioms that cannot be reasoned with. [`Loader::lenient`](super::Loader::lenient) leaves them out.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
    Refused(Vec<Refusal>),
    /// The question is outside what can be decided.
    #[error("{0}")]
    Undecided(Refusal),
    /// The question can be read but makes no sense, as with a request that nothing could meet.
    #[error("{0}")]
    Invalid(String),
    /// The ontology has no model, so the answer would say nothing.
    #[error("the ontology is inconsistent")]
    Inconsistent,
    /// The time limit was reached.
    #[error("the time limit was reached, so the answer is unknown")]
    Timeout,
    /// The memory limit was reached.
    #[error("the memory limit was reached, so the answer is unknown")]
    OutOfMemory,
    /// [`Control::cancel`](super::Control::cancel) was called.
    #[error("cancelled, so the answer is unknown")]
    Cancelled,
}

/// What is wrong with a document, and where. It displays as one line, with what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct FileError {
    /// The path or name of the document.
    pub file: String,
    /// The line, counted from 1.
    pub line: Option<u64>,
    /// The column, counted from 1.
    pub column: Option<u64>,
    message: String,
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        let message = error.to_string();
        match error {
            LoadError::File { file, line, column, .. } => Self::File(FileError { file, line, column, message }),
            LoadError::Stopped(stop) => limit_error(&stop),
        }
    }
}

/// Lets `?` take the engine's stops and the facade's errors alike. [`KnowledgeBase::run`] makes an [`Error`] of it.
///
/// [`KnowledgeBase::run`]: super::KnowledgeBase::run
pub(crate) enum Fault {
    Stop(Stop),
    Error(Error),
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl<E: Into<Error>> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}
