//! Any bytes as an ontology file: the decoder, every reader, and the writers on what loads.
#![no_main]

use std::sync::LazyLock;

use surnia::{Loader, Syntax};

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = FOLDER.path().join("ontology");
    std::fs::write(&path, bytes).unwrap();
    let loader = Loader::new().file(path).threads(1).lenient(true).on_warning(|_| {});
    // The readers take other paths when they pass over annotations.
    if loader.load().is_ok()
        && let Ok(base) = loader.keep_annotations(true).load()
    {
        for syntax in [Syntax::Functional, Syntax::Turtle] {
            let _ = base.document().merge_input().unwrap().to_bytes(syntax);
        }
    }
});
