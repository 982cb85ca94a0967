//! How a command ends: its exit status, and the message if it failed.

use std::io;
use std::process::ExitCode;

use surnia::Error;

use crate::report::messages;

/// How many refusals an error shows.
const MOST_REFUSALS: usize = 10;

pub type Outcome = Result<Status, Failure>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Answered, and yes where the question is yes or no.
    Yes = 0,
    No = 1,
    BadInput = 2,
    /// A time or memory limit was reached.
    Stopped = 3,
    /// What a shell reports for a process that SIGINT ends.
    Interrupted = 130,
    /// What a shell reports for a process that SIGPIPE ends.
    PipeClosed = 141,
}

impl From<bool> for Status {
    fn from(answer: bool) -> Self {
        if answer { Self::Yes } else { Self::No }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    /// Standard output cannot be written. Any other I/O error is an [`Self::Input`] that names its file.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("{0}")]
    Input(String),
}

impl Failure {
    /// Tells the user, on standard error.
    pub fn report(self) -> Status {
        match &self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return Status::PipeClosed,
            Self::Library(Error::Refused(refusals)) => {
                refusals.iter().take(MOST_REFUSALS).for_each(messages::error);
                if refusals.len() > MOST_REFUSALS {
                    messages::note(format!(
                        "there are {} more, which `surnia info` lists",
                        refusals.len() - MOST_REFUSALS
                    ));
                }
                messages::note("--lenient leaves these axioms out and reasons with the rest");
            }
            _ => messages::error(&self),
        }
        match self {
            Self::Library(Error::Timeout | Error::OutOfMemory) => Status::Stopped,
            Self::Library(Error::Cancelled) => Status::Interrupted,
            Self::Library(Error::Inconsistent) => Status::No,
            _ => Status::BadInput,
        }
    }
}
