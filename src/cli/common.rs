//! The arguments that every reasoning command takes.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, Args, ColorChoice, ValueEnum, ValueHint};
use surnia::{Control, Loader, Syntax};

use crate::report::messages;

const HEADING: &str = "Common options";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
    Html,
    Dot,
}

/// For a command with formats besides text and JSON: `#[command(mut_arg("format", formats(&[Format::Csv])))]`.
pub fn formats(more: &'static [Format]) -> impl FnOnce(Arg) -> Arg {
    move |argument| argument.value_parser(format_parser(more))
}

fn format_parser(more: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
    let allowed = [Format::Text, Format::Json].iter().chain(more).filter_map(Format::to_possible_value);
    PossibleValuesParser::new(allowed).try_map(|name| Format::from_str(&name, false))
}

#[derive(Args, Clone, Debug)]
pub struct Common {
    /// Ontology files, read as one together with their imports; - is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// The form of the output
    #[arg(long, default_value = "text", value_parser = format_parser(&[]), help_heading = HEADING)]
    pub format: Format,

    /// Leave out what cannot be reasoned with, and warn, instead of refusing the ontology
    #[arg(long, help_heading = HEADING)]
    pub lenient: bool,

    /// Assume that individuals with different names are different
    #[arg(long, help_heading = HEADING)]
    unique_names: bool,

    /// Find imports through this XML catalog [default: catalog-v001.xml beside each file]
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    catalog: Option<PathBuf>,

    /// Download and cache the imports that are not found locally
    #[arg(long, help_heading = HEADING)]
    fetch_imports: bool,

    /// Stop with exit status 3 after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = HEADING)]
    pub(super) timeout: Option<Duration>,

    /// Stop with exit status 3 beyond this much memory, such as 500M or 4G
    #[arg(long, value_name = "SIZE", value_parser = bytes, help_heading = HEADING)]
    pub(super) max_memory: Option<u64>,

    /// How many threads reason [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024), help_heading = HEADING)]
    threads: Option<u16>,

    /// When to colour the output; auto honours NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = HEADING)]
    pub(super) color: ColorChoice,

    /// Log the phases and their times to standard error; repeat for more detail
    #[arg(short, long, action = ArgAction::Count, help_heading = HEADING)]
    pub(super) verbose: u8,

    /// Show no warnings and no progress
    #[arg(short, long, conflicts_with = "verbose", help_heading = HEADING)]
    pub(super) quiet: bool,

    /// Whether the input is to be written out again.
    #[arg(skip)]
    pub(super) keeps_input: bool,
}

impl Common {
    pub(super) fn control(&self) -> Control {
        let control = self.timeout.into_iter().fold(Control::new(), Control::with_timeout);
        self.max_memory.into_iter().fold(control, Control::with_max_memory)
    }

    /// A loader with these options, and no files yet.
    pub fn loader(&self, control: &Control) -> Loader {
        (self.catalog.iter().fold(Loader::new(), Loader::catalog))
            .lenient(self.lenient)
            .unique_names(self.unique_names)
            .fetch_imports(self.fetch_imports)
            .keep_annotations(self.keeps_input)
            .threads(self.threads.unwrap_or(0).into())
            .control(control.clone())
            .on_warning(|warning| messages::warning(warning))
    }
}

/// A `value_parser` for the path of an OWL file to write, which finds a mistake before any work is done.
pub fn owl_file(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    Syntax::of(&path).map_err(|error| error.to_string())?;
    match path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        Some(folder) => Err(format!("there is no folder {}", folder.display())),
        None => Ok(path),
    }
}

/// A `value_parser` for a number that cannot be 0.
pub fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number above 0")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    duration.ok_or("expected a number of seconds above 0, such as 30 or 0.5")
}

/// A bare number is in megabytes. The units are powers of 1,024.
fn bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size above 0, such as 500M or 4G";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_ascii_uppercase().as_str() {
        "B" => 0,
        "K" | "KB" | "KIB" => 1,
        "" | "M" | "MB" | "MIB" => 2,
        "G" | "GB" | "GIB" => 3,
        "T" | "TB" | "TIB" => 4,
        _ => return Err(EXPECTED),
    };
    let number = number.trim().parse().ok().filter(|&number: &f64| number > 0.0).ok_or(EXPECTED)?;
    Ok((number * 1024_f64.powi(power)) as u64)
}
