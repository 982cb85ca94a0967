//! The answers of the standard commands: their JSON, their other formats and their exit statuses.

use std::fs;

use serde_json::json;

use crate::program::{BIRDS, Run, Scratch, command, surnia, surnia_json};

const SMALL: &str =
    "SubClassOf(:B :A) EquivalentClasses(:A :A2) SubClassOf(:Empty owl:Nothing) SubClassOf(owl:Thing :All)
    ClassAssertion(:B :b) SameIndividual(:b :c) SubObjectPropertyOf(:r :s) ObjectPropertyAssertion(:r :b :x)
    ObjectPropertyDomain(:never :Empty) DataPropertyAssertion(:d :x \"1\"^^xsd:integer)";

#[test]
fn yes_is_status_0_and_no_is_status_1() {
    for (arguments, key, answer) in [
        (&["consistent", BIRDS][..], "consistent", true),
        (&["satisfiable", BIRDS, "--class", "Owl"], "satisfiable", true),
        (&["satisfiable", BIRDS, "--class", "Owl and Finch"], "satisfiable", false),
        (&["entails", BIRDS, "--axiom", "Owl ⊑ Predator", "--axiom", "pip Type Herbivore"], "entailed", true),
        (&["entails", BIRDS, "--axiom", "Owl ⊑ Predator", "--axiom", "pip Type Owl"], "entailed", false),
        (&["entails", BIRDS, "--conclusion", BIRDS], "entailed", true),
    ] {
        let run = surnia_json(arguments);
        assert_eq!((run.json(), run.status, &*run.stderr), (json!({ key: answer }), i32::from(!answer), ""));
        assert_eq!(surnia(arguments).status, run.status);
    }
}

#[test]
fn classify_lists_direct_parents_with_all_their_equivalents() {
    let scratch = Scratch::new();
    let answer = surnia_json(&["classify", &scratch.ontology("small.ofn", SMALL), "--properties"]).json();
    let classes = json!([
        {"iri": "A", "equivalent": ["A2"], "parents": ["Thing", "All"]},
        {"iri": "A2", "equivalent": ["A"], "parents": ["Thing", "All"]},
        {"iri": "All", "equivalent": ["Thing"], "parents": ["Thing"]},
        {"iri": "B", "equivalent": [], "parents": ["A", "A2"]},
    ]);
    assert_eq!((&answer["classes"], &answer["unsatisfiable"]), (&classes, &json!(["Empty"])));
    assert_eq!(answer["object_properties"]["unsatisfiable"], json!(["never"]));
    assert_eq!(answer["object_properties"]["properties"][0], json!({"iri": "r", "equivalent": [], "parents": ["s"]}));
    assert_eq!(answer["data_properties"]["properties"][0]["parents"], json!(["topDataProperty"]));
}

#[test]
fn realize_lists_types_synonyms_and_on_request_values() {
    let scratch = Scratch::new();
    let file = scratch.ontology("small.ofn", SMALL);
    let plain = surnia_json(&["realize", &file]).json();
    assert_eq!(plain["individuals"][1], json!({"iri": "c", "types": ["B"], "same_as": ["b"]}));
    let full = surnia_json(&["realize", &file, "--values"]).json();
    let values = json!([{"property": "r", "value": "x"}, {"property": "s", "value": "x"}]);
    assert_eq!(full["individuals"][1]["values"], values);
    assert_eq!(full["individuals"][2]["values"][0]["value"]["text"], "1");
}

#[test]
fn unique_names_are_assumed_only_on_request() {
    let arguments = ["entails", "tests/standard/cases/alc-andrea.ofn", "--axiom", "john DifferentFrom bill"];
    assert_eq!(surnia(&arguments).status, 1);
    assert_eq!(surnia(&[&arguments[..], &["--unique-names"]].concat()).status, 0);
}

#[test]
fn an_inconsistent_ontology_entails_everything_and_answers_nothing_else() {
    let scratch = Scratch::new();
    let file = &scratch.ontology("broken.ofn", "DisjointClasses(:A :B) ClassAssertion(:A :a) ClassAssertion(:B :a)");
    let with_class = ["satisfiable", "instances", "query"].map(|command| vec![command, file, "--class", "A"]);
    for arguments in ["consistent", "classify", "realize"].map(|command| vec![command, file]).iter().chain(&with_class)
    {
        let run = surnia_json(arguments);
        assert_eq!((run.json(), run.status), (json!({"consistent": false}), 1), "{arguments:?}");
        let run = surnia(arguments);
        assert!(run.status == 1 && run.stdout.contains("inconsistent") && run.stdout.contains("A DisjointWith B"));
    }
    let run = surnia_json(&["entails", file, "--axiom", "A SubClassOf B"]);
    assert_eq!((run.json(), run.status), (json!({"entailed": true}), 0));
    assert!(surnia(&["entails", file, "--axiom", "A SubClassOf B"]).stdout.contains("inconsistent"));
}

#[test]
fn a_file_of_queries_is_answered_around_its_bad_lines() {
    let scratch = Scratch::new();
    let utf16 = "\u{feff}# birds\r\nOwl\r\n\r\nBird and Mamal\r\n∃eats.Vole\r\n".encode_utf16();
    let queries = scratch.file("queries.txt", utf16.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let run = surnia_json(&["query", BIRDS, "--queries", &queries]);
    assert!(run.status == 2 && run.stderr.contains("queries.txt:4:10: "), "{}", run.stderr);
    let answers = &run.json()["queries"];
    assert_eq!(answers[0]["superclasses"], json!(["Animal", "Bird", "BirdOfPrey", "Predator", "Thing"]));
    assert_eq!((&answers[1]["children"], &answers[1]["instances"]), (&json!(["HawkOwl"]), &json!(["ulula"])));
}

#[test]
fn saved_inferences_read_back_in_every_syntax() {
    let scratch = Scratch::new();
    for extension in ["owl", "ttl", "owx", "ofn"] {
        let file = &scratch.path(&format!("inferred.{extension}"));
        let follows = |axiom| surnia(&["entails", file, "--axiom", axiom]).status == 0;
        assert_eq!(surnia(&["classify", BIRDS, "--properties", "--output", file]).status, 0);
        assert!(follows("Owl SubClassOf BirdOfPrey") && follows("hunts SubPropertyOf eats"), "{extension}");
        assert!(!follows("Bird DisjointWith Mammal"), "{extension}");
        assert_eq!(surnia(&["entails", BIRDS, "--conclusion", file]).status, 0);

        assert_eq!(surnia(&["realize", BIRDS, "--values", "--output", file]).status, 0);
        assert!(follows("ulula Type LargeBird") && follows("squeak eatenBy ulula"), "{extension}");

        assert_eq!(surnia(&["classify", BIRDS, "--output", file, "--merge"]).status, 0);
        assert_eq!(surnia(&["entails", file, "--conclusion", BIRDS]).status, 0);
        assert!(fs::read_to_string(file).unwrap().contains("In centimetres."), "{extension}");
    }
    assert_eq!(scratch.size(), 4);
}

#[test]
fn unsatisfiable_classes_fail_only_on_request_and_then_nothing_is_saved() {
    let scratch = Scratch::new();
    let file = scratch.ontology("small.ofn", SMALL);
    assert_eq!(surnia(&["classify", &file]).status, 0);
    assert_eq!(surnia(&["classify", BIRDS, "--fail-on-unsatisfiable"]).status, 0);
    let run = surnia(&["classify", &file, "--fail-on-unsatisfiable", "--output", &scratch.path("out.ofn")]);
    assert!(run.status == 1 && run.stderr.contains("1 class is unsatisfiable: Empty"), "{}", run.stderr);
    assert_eq!(scratch.size(), 1);
}

#[test]
fn labels_stay_text_in_every_format() {
    let scratch = Scratch::new();
    let labels =
        "AnnotationAssertion(rdfs:label :A \"</script><b>\\\"&amp;\") AnnotationAssertion(rdfs:label :B \"\u{1b}[2J\")";
    let file = scratch.ontology("<i>.ofn", &format!("SubClassOf(:A :B) {labels}"));
    let page = surnia(&["classify", &file, "--format", "html"]).stdout;
    assert!(page.contains("\\u003c/script>\\u003cb>") && !page.contains("<b>") && !page.contains("<i>"));
    assert!(surnia(&["classify", &file, "--format", "dot"]).stdout.contains(r#"label="</script><b>\"&amp;amp;""#));
    assert!(!surnia(&["classify", &file]).stdout.contains('\u{1b}'));
}

#[test]
fn the_tree_grows_in_step_with_the_hierarchy() {
    let scratch = Scratch::new();
    let rung = |n| {
        format!(
            "SubClassOf(:L{n} :J{n}) SubClassOf(:R{n} :J{n}) SubClassOf(:J{0} :L{n}) SubClassOf(:J{0} :R{n})",
            n + 1
        )
    };
    let ladder = scratch.ontology("ladder.ofn", &(0..200).map(rung).collect::<Vec<_>>().join("\n"));
    let tree = surnia(&["classify", &ladder]).stdout;
    assert!(
        tree.contains("J200") && tree.lines().count() < 1000 && tree.lines().all(|line| line.chars().count() < 160)
    );
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    for (command, format) in [("classify", "json"), ("classify", "text"), ("classify", "html"), ("realize", "json")] {
        let output = |threads| surnia(&[command, BIRDS, "--format", format, "--threads", threads]).stdout;
        assert!(output("1") == output("4") && output("1").contains("ird"));
    }
}

#[test]
fn colour_is_for_terminals_and_can_be_forced() {
    let has_colour = |run: Run| run.stdout.contains('\u{1b}');
    let with = |variables: &[(&str, &str)]| command(&["consistent", BIRDS]).envs(variables.to_vec()).output().unwrap();
    assert!(!has_colour(with(&[]).into()));
    assert!(has_colour(with(&[("CLICOLOR_FORCE", "1")]).into()));
    assert!(!has_colour(with(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]).into()));
    assert!(has_colour(surnia(&["consistent", BIRDS, "--color", "always"])));
}

#[test]
fn info_names_the_logic() {
    let scratch = Scratch::new();
    for (axioms, logic) in [
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "EL"),
        ("SubObjectPropertyOf(:r :s) TransitiveObjectProperty(:s)", "ELH+"),
        ("SubClassOf(:A ObjectMaxCardinality(2 ObjectInverseOf(:r) :B))", "ALCIQ"),
        ("SubClassOf(:A ObjectOneOf(:a :b)) TransitiveObjectProperty(:s) FunctionalDataProperty(:d)", "SOF(D)"),
        ("SubClassOf(:A ObjectComplementOf(ObjectHasSelf(:r)))", "SR"),
    ] {
        assert_eq!(surnia_json(&["info", &scratch.ontology("logic.ofn", axioms)]).json()["expressivity"], logic);
    }
}

#[test]
fn completions_and_manual_pages_cover_the_commands() {
    assert!(surnia(&["completions", "bash"]).stdout.contains("--fail-on-unsatisfiable"));
    assert!(surnia(&["man"]).stdout.contains(".TH surnia"));
    let scratch = Scratch::new();
    assert_eq!(surnia(&["man", "--output", &scratch.path("man1")]).status, 0);
    assert!(fs::read_to_string(scratch.path("man1/surnia-classify.1")).unwrap().contains("properties"));
}
