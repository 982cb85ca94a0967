//! Bad input, limits and interruptions: each ends with its own status and one clear message.

use std::fs;
use std::process::Stdio;

use crate::program::{BIRDS, Run, Scratch, command, surnia, surnia_json};

#[test]
fn bad_usage_is_status_2() {
    for (arguments, culprit) in [
        (&["classify"][..], "<FILE>"),
        (&["entails", BIRDS], "--axiom"),
        (&["consistent", BIRDS, "--format", "html"], "html"),
        (&["classify", BIRDS, "--timeout", "0"], "seconds above 0"),
        (&["classify", BIRDS, "--timeout", "NaN"], "seconds above 0"),
        (&["classify", BIRDS, "--max-memory", "lots"], "500M"),
        (&["classify", BIRDS, "--merge"], "--output"),
        (&["classify", BIRDS, "--output", "inferred.docx"], ".ttl"),
        (&["classify", BIRDS, "--output", "missing/inferred.ttl"], "no folder missing"),
        (&["query", BIRDS, "--queries", "missing.txt"], "missing.txt"),
    ] {
        surnia(arguments).assert_fails(2, &[culprit]);
    }
}

#[test]
fn a_missing_empty_or_broken_file_gets_one_line() {
    let scratch = Scratch::new();
    for file in
        [scratch.path("missing.owl"), scratch.file("empty.owl", ""), scratch.ontology("cut.ofn", "SubClassOf(:A")]
    {
        let run = surnia_json(&["classify", &file]);
        run.assert_fails(2, &[&file]);
        assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    }
}

#[test]
fn a_mistyped_name_is_an_error_and_a_fresh_iri_a_warning() {
    surnia(&["instances", BIRDS, "--class", "Bird or Mamal"]).assert_fails(2, &["did you mean `Mammal`?", "^^^^^"]);
    let fresh = ["satisfiable", BIRDS, "--class", "<urn:new:Fish>"];
    let run = surnia(&fresh);
    assert!(run.status == 0 && run.stderr.starts_with("warning: <urn:new:Fish>"), "{}", run.stderr);
    assert_eq!(surnia(&[&fresh[..], &["--model"]].concat()).stderr, run.stderr);
    assert_eq!(surnia(&[&fresh[..], &["--quiet"]].concat()).stderr, "");
}

#[test]
fn a_refusal_names_its_axioms_its_causes_and_their_files() {
    let scratch = Scratch::new();
    let counting = scratch.ontology("counting.ofn", "SubClassOf(:A ObjectMaxCardinality(1 :r)) SubClassOf(:A :B)");
    let transitive = scratch.ontology("transitive.ofn", "TransitiveObjectProperty(:r)");
    let (axiom, cause) = (format!("A SubClassOf r max 1  ({counting})"), format!("Transitive: r  ({transitive})"));
    surnia(&["classify", &counting, &transitive]).assert_fails(2, &[&axiom, &cause, "--lenient"]);
    assert!(surnia(&["info", &counting, &transitive]).stdout.contains(&axiom));

    let run = surnia_json(&["classify", &counting, &transitive, "--lenient"]);
    assert!(run.status == 0 && run.stderr.contains(&axiom), "{}", run.stderr);
    assert_eq!(run.json()["ignored"][0]["owl"], "SubClassOf(<A> ObjectMaxCardinality(1 <r>))");
    assert_eq!(run.json()["classes"][0]["parents"][0], "B");
}

#[test]
fn a_deep_question_is_answered_or_refused_without_overflow() {
    let nested = |depth: usize| format!("{}Vole", "∃eats.".repeat(depth));
    assert_eq!(surnia(&["satisfiable", BIRDS, "--class", &nested(1900)]).status, 0);
    surnia(&["satisfiable", BIRDS, "--class", &nested(10_000)]).assert_fails(2, &["nested more than"]);
}

/// Runs on an input that never ends, until something else stops it.
fn stalled(options: &[&str], meanwhile: impl FnOnce(&mut std::process::Child)) -> Run {
    let mut child = command(&[&["classify", "-"], options].concat()).stdin(Stdio::piped()).spawn().unwrap();
    meanwhile(&mut child);
    let _open = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

#[test]
fn limits_hold_while_loading() {
    stalled(&["--timeout", "0.1"], |_| {}).assert_fails(3, &["time limit"]);
    stalled(&["--max-memory", "1K"], |_| {}).assert_fails(3, &["memory limit"]);
}

/// Thirty pigeons in twenty-nine holes, which takes any search by resolution far longer than a test.
fn pigeonholes() -> String {
    let seat = |pigeon, hole| format!(":P{pigeon}H{hole} ");
    let somewhere = |pigeon| (0..29).map(|hole| seat(pigeon, hole)).collect::<String>();
    let pigeons = (0..30).map(|pigeon| format!("ClassAssertion(ObjectUnionOf({}) :loft)\n", somewhere(pigeon)));
    let holes =
        (0..29).map(|hole| format!("DisjointClasses({})\n", (0..30).map(|p| seat(p, hole)).collect::<String>()));
    pigeons.chain(holes).collect()
}

#[test]
fn a_time_limit_stops_reasoning_and_leaves_the_old_file() {
    let scratch = Scratch::new();
    let (file, output) = (scratch.ontology("pigeons.ofn", &pigeonholes()), scratch.file("out.ofn", "old"));
    surnia_json(&["classify", &file, "--timeout", "0.5", "--output", &output]).assert_fails(3, &["time limit"]);
    assert_eq!((fs::read_to_string(output).unwrap().as_str(), scratch.size()), ("old", 2));
}

#[cfg(unix)]
#[test]
fn ctrl_c_is_status_130() {
    use std::io::Write;
    let run = stalled(&[], |child| {
        // More than a pipe holds, so the program is reading, and has its handler, when this returns.
        child.stdin.as_mut().unwrap().write_all(&[b' '; 1 << 20]).unwrap();
        let interrupt = std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
        assert!(interrupt.unwrap().success());
    });
    run.assert_fails(130, &["cancelled"]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let scratch = Scratch::new();
    let classes: String = (0..5000).map(|number| format!("Declaration(Class(:C{number}))\n")).collect();
    let mut child =
        command(&["classify", &scratch.ontology("wide.ofn", &classes), "--format", "json"]).spawn().unwrap();
    drop(child.stdout.take());
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, run.stderr.as_str()), (141, ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    Run::from(command(&["classify", BIRDS]).stdout(full).output().unwrap()).assert_fails(2, &["cannot write"]);
}
