//! Any text as a class expression and as an axiom.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use surnia::{Control, KnowledgeBase, Loader};

static BASE: LazyLock<KnowledgeBase> = LazyLock::new(|| {
    let ontology = r#"Prefix(:=<urn:x:>) Ontology(SubClassOf(:A ObjectSomeValuesFrom(:r :B))
        DataPropertyAssertion(:d :a "1"^^xsd:integer) AnnotationAssertion(rdfs:label :A "é a"))"#;
    Loader::new().text("names", ontology).threads(1).on_warning(|_| {}).load().unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let base = BASE.with_control(Control::new().with_timeout(Duration::from_millis(200)));
    // Showing an error slices the text, which is as likely to go wrong as parsing it.
    let _ = base.is_satisfiable(text).map_err(|error| error.to_string());
    let _ = base.entails([text]).map_err(|error| error.to_string());
});
