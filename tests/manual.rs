//! Runs the commands that the manual and `--help` show, and holds them to the output shown.
//!
//! In a `console` block a command follows `$ `, and goes on after a trailing backslash. The lines up to the next
//! command are its output, in which `...` stands for any lines. The commands of one page share a scratch folder.
//! `UPDATE_MANUAL=docs/page.md` rewrites that page's outputs where they differ.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// How the manual builds and runs the program in one step.
const CARGO_RUN: [&str; 2] = ["cargo run --release -- ", "cargo run --release -q -- "];

struct Shell {
    folder: TempDir,
    last_status: i32,
}

impl Shell {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let copy = Command::new("cp").arg("-R").arg(Path::new(ROOT).join("ontologies")).arg(folder.path()).status();
        assert!(copy.unwrap().success());
        Self { folder, last_status: 0 }
    }

    /// Standard output and standard error, as they come.
    fn run(&mut self, command: &str) -> String {
        let command = CARGO_RUN.iter().fold(command.to_owned(), |command, run| command.replace(run, "surnia "));
        let programs = Path::new(env!("CARGO_BIN_EXE_surnia")).parent().unwrap();
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1; (exit {}); {command}", self.last_status)])
            .env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()))
            .env("NO_COLOR", "1")
            .current_dir(self.folder.path())
            .stdin(Stdio::null())
            .output()
            .unwrap();
        self.last_status = output.status.code().unwrap_or(255);
        String::from_utf8(output.stdout).unwrap()
    }
}

fn fits(shown: &[&str], actual: &[&str]) -> bool {
    match shown.split_first() {
        None => actual.is_empty(),
        Some((line, rest)) if line.trim() == "..." => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        Some((line, rest)) => actual.first().is_some_and(|first| first == line) && fits(rest, &actual[1..]),
    }
}

fn trimmed(mut lines: Vec<&str>) -> Vec<&str> {
    lines.truncate(lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1));
    lines
}

/// The page with true outputs, the number of its commands, and a report on each whose output differs.
fn check_page(page: &str) -> (String, usize, Vec<String>) {
    let (mut shell, mut updated, mut commands, mut faults) = (Shell::new(), Vec::new(), 0, Vec::new());
    let (mut lines, mut in_console) = (page.lines().peekable(), false);
    while let Some(line) = lines.next() {
        updated.push(line.to_owned());
        in_console = if line.starts_with("```") { line == "```console" } else { in_console };
        let Some(mut command) = line.strip_prefix("$ ").filter(|_| in_console).map(str::to_owned) else { continue };
        while let Some(more) = lines.next_if(|_| command.ends_with('\\')) {
            updated.push(more.to_owned());
            command = format!("{command}\n{more}");
        }
        let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
        let shown: Vec<_> = std::iter::from_fn(|| lines.next_if(is_output)).collect();
        let output = shell.run(&command);
        let actual = trimmed(output.lines().map(str::trim_end).collect());
        // An elision must not hide a failure.
        let hides_error = shell.last_status > 1 && !shown.iter().any(|line| line.starts_with("error"));
        let is_true = fits(&trimmed(shown.clone()), &actual) && !hides_error;
        if !is_true {
            faults.push(format!("$ {command}\n--- shown\n{}\n--- actual\n{output}", shown.join("\n")));
        }
        updated.extend(if is_true { shown } else { actual }.into_iter().map(str::to_owned));
        commands += 1;
    }
    (updated.join("\n") + "\n", commands, faults)
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect();
    pages.push(Path::new(ROOT).join("README.md"));
    pages.sort();
    pages
}

#[test]
fn the_manual_shows_true_output() {
    let update = std::env::var_os("UPDATE_MANUAL");
    let (mut total, mut report) = (0, String::new());
    for path in pages().iter().filter(|path| update.as_ref().is_none_or(|page| path.ends_with(page))) {
        let (updated, commands, faults) = check_page(&fs::read_to_string(path).unwrap());
        total += commands;
        if update.is_some() {
            fs::write(path, updated).unwrap();
        } else {
            report.extend(faults.iter().map(|fault| format!("\n{}\n{fault}", path.display())));
        }
    }
    assert!(total > 0, "no command was found");
    assert!(report.is_empty(), "{report}");
}

#[test]
fn the_manuals_links_lead_to_files_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    let mut faults = Vec::new();
    for path in pages() {
        let (page, name) = (fs::read_to_string(&path).unwrap(), path.file_name().unwrap().to_string_lossy());
        let prose: String = page.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            if !target.contains("://") && !target.is_empty() && !path.with_file_name(target).exists() {
                faults.push(format!("{name} links to {target}, which is missing"));
            }
        }
        if name != "README.md" && !readme.contains(&format!("(docs/{name})")) {
            faults.push(format!("README.md does not list {name}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The indented lines that follow a heading of the help.
fn section<'h>(help: &'h str, heading: &str) -> Vec<&'h str> {
    let lines = help.lines().skip_while(|line| !line.starts_with(heading)).skip(1);
    lines.take_while(|line| line.starts_with(' ')).collect()
}

#[test]
fn every_command_has_an_example_that_runs_and_is_in_the_reference() {
    let reference = fs::read_to_string(Path::new(ROOT).join("docs/commands.md")).unwrap();
    let (mut shell, mut commands) = (Shell::new(), vec!["surnia".to_owned()]);
    while let Some(command) = commands.pop() {
        let help = shell.run(&format!("{command} --help"));
        let listed = section(&help, "Commands:");
        let subcommands =
            listed.iter().filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
        commands.extend(subcommands.map(|name| format!("{command} {name}")));

        let examples = section(&help, "Example").join("\n").replace("\\\n", "");
        if listed.is_empty() {
            assert!(examples.contains(&command), "`{command} --help` has no example");
            assert!(
                reference.contains(&format!("`{}", &command["surnia ".len()..])),
                "docs/commands.md lacks `{command}`"
            );
        }
        for example in examples.lines() {
            let output = shell.run(example);
            assert!(shell.last_status <= 1, "{example}\n{output}");
        }
    }
}
