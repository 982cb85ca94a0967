//! Runs the built program.

use std::fs;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const BIRDS: &str = "ontologies/birds.ofn";

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    /// The JSON, with the namespaces of the test ontologies and of OWL taken out.
    pub fn json(&self) -> Value {
        let namespaces = ["urn:test#", "http://example.org/birds#", "http://www.w3.org/2002/07/owl#"];
        let short = namespaces.iter().fold(self.stdout.clone(), |text, namespace| text.replace(namespace, ""));
        serde_json::from_str(&short).unwrap_or_else(|error| panic!("{error}\n{}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub fn assert_fails(&self, status: i32, fragments: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (status, ""), "{}", self.stderr);
        for fragment in fragments {
            assert!(self.stderr.contains(fragment), "`{fragment}` is not in:\n{}", self.stderr);
        }
    }
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_surnia"));
    command.args(arguments).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn surnia(arguments: &[&str]) -> Run {
    command(arguments).output().unwrap().into()
}

pub fn surnia_json(arguments: &[&str]) -> Run {
    surnia(&[arguments, &["--format", "json"]].concat())
}

/// A folder that is removed with this value.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// A file of axioms in functional syntax, with `:` for the names.
    pub fn ontology(&self, name: &str, axioms: &str) -> String {
        self.file(name, format!("Prefix(:=<urn:test#>)\nOntology(\n{axioms}\n)\n"))
    }

    pub fn size(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }
}
