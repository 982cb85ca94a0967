//! Each ontology under `cases/` has the answers that the `.expected` file beside it lists.
//!
//! A line there is `question: subject`, or `question: subject => names` where the answer is a list.

use std::fs;
use std::path::Path;

use surnia::{Entity, Error, Hierarchy, KnowledgeBase, Loader};

fn names<'k>(entities: impl IntoIterator<Item = Entity<'k>>) -> String {
    let mut names: Vec<_> = entities.into_iter().map(|entity| entity.name()).collect();
    names.sort();
    names.join(", ")
}

fn parents(hierarchy: &Hierarchy, subject: &str) -> Option<String> {
    let (_, node) = hierarchy.entities().find(|(entity, _)| entity.name() == subject)?;
    Some(names(node.parents().flat_map(|parent| parent.members())))
}

fn holds(base: &KnowledgeBase, question: &str, subject: &str, expected: &str) -> Result<bool, Error> {
    let individual = || Ok::<_, Error>(base.realize()?.into_iter().find(|row| row.entity.name() == subject).unwrap());
    let list = match question {
        "consistent" | "inconsistent" => return Ok(base.is_consistent()? == (question == "consistent")),
        "satisfiable" | "unsatisfiable" => return Ok(base.is_satisfiable(subject)? == (question == "satisfiable")),
        "entailed" | "not entailed" => return Ok(base.entails([subject])? == (question == "entailed")),
        "unsatisfiable classes" => names(base.classify()?.unsatisfiable()),
        "unsatisfiable properties" => names(base.classify_object_properties()?.unsatisfiable()),
        "parents" => parents(&base.classify()?, subject).unwrap_or_default(),
        "superproperties" => parents(&base.classify_object_properties()?, subject)
            .or(parents(&base.classify_data_properties()?, subject))
            .unwrap_or_default(),
        "above" => names(base.query(subject)?.parents),
        "below" => names(base.query(subject)?.children),
        "equivalent" => names(base.query(subject)?.equivalent),
        "instances" => names(base.instances(subject)?),
        "types" => names(individual()?.types),
        "same" => names(individual()?.same_as),
        "values" => {
            let own = base.property_values()?.into_iter().filter(|fact| fact.subject.name() == subject);
            own.map(|fact| format!("{} {}", fact.property, fact.value)).collect::<Vec<_>>().join(", ")
        }
        _ => panic!("there is no question `{question}`"),
    };
    if list == expected { Ok(true) } else { Err(Error::Invalid(format!("the answer is `{list}`"))) }
}

fn faults(expected: &Path, threads: usize) -> Vec<String> {
    let loaded = Loader::new().file(expected.with_extension("ofn")).threads(threads).load();
    let text = fs::read_to_string(expected).unwrap();
    let fault = |line: &str| {
        let (question, rest) = line.split_once(':').unwrap_or((line, ""));
        let (subject, answer) = rest.split_once("=>").unwrap_or((rest, ""));
        let outcome = match &loaded {
            Err(error @ Error::Refused(_)) if question == "refused" => Ok(error.to_string().contains(subject.trim())),
            Ok(_) if question == "refused" => Ok(false),
            Ok(base) => holds(base, question, subject.trim(), answer.trim()),
            Err(error) => Err(error.clone()),
        };
        let why = outcome.map_or_else(|error| Some(error.to_string()), |holds| (!holds).then(|| "not so".into()))?;
        Some(format!("{}, {threads} threads: {line}: {why}", expected.display()))
    };
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).filter_map(fault).collect()
}

#[test]
fn every_case_has_its_expected_answers() {
    let files = fs::read_dir("tests/standard/cases").unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension == "ofn")).collect();
    assert!(!cases.is_empty());
    let of_case = |case: &Path| [1, 3].map(|threads| faults(&case.with_extension("expected"), threads)).concat();
    let faults: Vec<_> = cases.iter().flat_map(|case| of_case(case)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
