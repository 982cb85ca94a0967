//! What surrounds every reasoning command: loading before it, and flushing and leaving after it.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use surnia::{Control, Document, Error, KnowledgeBase, Statement, Syntax};
use tracing::Level;

use super::common::{Common, Format};
use super::outcome::{Failure, Outcome, Status};
use super::supervisor::{self, Stage};
use super::{explanation, pages};
use crate::report::style::{BAD, paint};
use crate::report::{Output, file, messages, style};

/// What a command has besides the knowledge base. Writing to it writes to standard output.
pub struct Context {
    pub format: Format,
    pub control: Control,
    out: Output,
    /// Present under `--lenient`.
    ignored: Option<Vec<Ignored>>,
}

#[derive(Serialize)]
struct Ignored {
    #[serde(flatten)]
    statement: Statement,
    reason: String,
}

impl Common {
    /// Loads the files, runs `command`, and ends the process without the cost of freeing anything.
    ///
    /// [`Error::Inconsistent`] from the command is reported in the chosen format, with exit status 1.
    pub fn run(&self, command: impl FnOnce(&KnowledgeBase, &mut Context) -> Outcome) -> Outcome {
        style::choose(self.color);
        messages::set_quiet(self.quiet);
        if self.verbose > 0 {
            let level = [Level::INFO, Level::DEBUG, Level::TRACE][usize::from(self.verbose.min(3)) - 1];
            let log = tracing_subscriber::fmt().with_max_level(level).with_target(false).with_writer(io::stderr);
            log.with_timer(tracing_subscriber::fmt::time::uptime()).init();
        }
        let control = self.control();
        supervisor::start(self, &control);
        pages::grow_when_large();
        let base = self.loader(&control).files(&self.files).load();
        let base = base.unwrap_or_else(|error| supervisor::exit(Err(error.into())));
        supervisor::enter(Stage::Reasoning);

        let ignored = self.lenient.then(|| ignored(&base));
        let mut context = Context { format: self.format, control, out: Output::new(), ignored };
        let outcome = match command(&base, &mut context) {
            Err(Failure::Library(Error::Inconsistent)) => context.inconsistent(&base),
            Ok(Status::Stopped) if matches!(context.control.check(), Err(Error::Cancelled)) => Ok(Status::Interrupted),
            outcome => outcome,
        };
        supervisor::enter(Stage::Finished);
        let flushed = context.flush();
        tracing::info!("done");
        supervisor::exit(outcome.and_then(|status| Ok(flushed.map(|()| status)?)))
    }
}

fn ignored(base: &KnowledgeBase) -> Vec<Ignored> {
    let mut ignored = Vec::new();
    for refusal in base.ignored() {
        let entry = |statement| Ignored { statement, reason: refusal.reason.clone() };
        ignored.extend(refusal.axioms.iter().cloned().map(entry));
    }
    ignored
}

impl Context {
    /// Prints the command's one JSON object, with `"ignored"` added under `--lenient`.
    pub fn json(&mut self, answer: &impl Serialize) -> io::Result<()> {
        #[derive(Serialize)]
        struct Document<'d, T> {
            #[serde(flatten)]
            answer: &'d T,
            #[serde(skip_serializing_if = "Option::is_none")]
            ignored: Option<&'d [Ignored]>,
        }
        serde_json::to_writer(&mut self.out, &Document { answer, ignored: self.ignored.as_deref() })?;
        writeln!(self.out)
    }

    /// Writes a whole file or none of it.
    pub fn save(&self, path: &Path, content: &[u8]) -> Result<(), Failure> {
        let _unbroken = supervisor::hold();
        file::write_atomically(path, content)
            .map_err(|error| Failure::Input(format!("cannot write {}: {error}", path.display())))
    }

    /// Writes an OWL file in the syntax of its extension.
    pub fn save_document(&self, path: &Path, document: &Document) -> Result<(), Failure> {
        self.save(path, &document.to_bytes(Syntax::of(path)?)?)
    }

    fn inconsistent(&mut self, base: &KnowledgeBase) -> Outcome {
        match self.format {
            Format::Json => self.json(&serde_json::json!({ "consistent": false }))?,
            Format::Text => self.report_inconsistency(base, Status::No)?,
            _ => return Err(Error::Inconsistent.into()),
        }
        Ok(Status::No)
    }

    /// Says in text that the ontology is inconsistent, and why. `status` stands even if a limit cuts that short.
    pub fn report_inconsistency(&mut self, base: &KnowledgeBase, status: Status) -> Result<(), Failure> {
        writeln!(self, "{}", paint(BAD, "The ontology is inconsistent."))?;
        self.flush()?;
        supervisor::enter(Stage::Settled(status));
        match explanation::inconsistency(base, self) {
            Err(Failure::Library(_)) => messages::note("`surnia explain` can say why"),
            other => other?,
        }
        Ok(())
    }
}

impl Write for Context {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
