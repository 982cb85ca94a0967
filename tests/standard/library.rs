//! What the facade promises besides right answers.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use surnia::{Control, Error, KnowledgeBase, Loader};

use crate::program::BIRDS;

#[test]
fn threads_share_a_knowledge_base_and_its_answers() {
    let base = KnowledgeBase::open(BIRDS).unwrap();
    std::thread::scope(|scope| {
        let askers: Vec<_> = (0..4).map(|_| scope.spawn(|| (base.classify(), base.instances("Predator")))).collect();
        for asker in askers {
            let (hierarchy, predators) = asker.join().unwrap();
            assert_eq!((hierarchy.unwrap().entities().count(), &*predators.unwrap()[0].name()), (12, "ulula"));
        }
    });
}

#[test]
fn a_limit_gives_its_own_error_and_spoils_no_later_answer() {
    let base = KnowledgeBase::open(BIRDS).unwrap();
    assert!(matches!(base.with_control(Control::new().with_timeout(Duration::ZERO)).realize(), Err(Error::Timeout)));
    assert!(matches!(base.with_control(Control::new().with_max_memory(1)).realize(), Err(Error::OutOfMemory)));
    assert_eq!(base.with_control(Control::new().with_timeout(Duration::MAX)).realize().unwrap().len(), 3);
}

#[test]
fn a_fresh_name_is_warned_of_and_does_not_outlive_its_question() {
    let warnings = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&warnings);
    let base =
        Loader::new().file(BIRDS).on_warning(move |text| sink.lock().unwrap().push(text.to_owned())).load().unwrap();
    assert_eq!(base.instances("{<urn:new#nemo>, pip}").unwrap().len(), 1);
    assert!(matches!(base.instances("{nemo}"), Err(Error::Parse(_))));
    assert_eq!(warnings.lock().unwrap().len(), 1);
}

#[test]
fn a_file_error_has_its_place() {
    let Err(Error::File(error)) = Loader::new().text("mine", "Ontology(\nSubClassOf(x:A x:B))").load() else {
        panic!()
    };
    assert_eq!((error.file.as_str(), error.line), ("mine", Some(2)));
}

#[test]
fn the_input_cannot_be_merged_unless_it_was_kept() {
    assert!(matches!(KnowledgeBase::open(BIRDS).unwrap().document().merge_input(), Err(Error::Invalid(_))));
}
