//! The exercises of the lecture slides *OWL 2: automated reasoning with description logic ALC*, with their answers.

use crate::{example, load};

#[test]
fn classes_have_the_members_that_the_exercises_give() {
    let family = [
        ("Person ⊓ ∃gender.⊤", "abc"),
        ("Person ⊓ ∃gender.Female", "ac"),
        ("Person ⊓ ∃hasChild.Person", "ab"),
        ("Person ⊓ ∃hasChild.∃gender.Female", "b"),
        ("Person ⊓ ∃hasChild.∃hasChild.⊤", "a"),
    ];
    let letters = [
        ("∀R.A", "bcd"),
        ("∀S.A", "abcd"),
        ("∃R.A ⊓ ∀R.A", ""),
        ("∃S.A ⊓ ∀S.A", "a"),
        ("∃R.B ⊓ ∃R.A", "a"),
        ("∃R.(A ⊓ B)", ""),
        ("∀R.¬A", "bcd"),
        ("∀S.¬A", "bcd"),
    ];
    for (file, exercises) in [("interpretation-family", &family[..]), ("interpretation-letters", &letters)] {
        let base = example(file);
        for &(class, expected) in exercises {
            let members: String = base.evaluate(class).unwrap().value.iter().map(|member| member.name()).collect();
            assert_eq!(members, expected, "{class}");
        }
    }
}

#[test]
fn the_counterexamples_are_no_larger_than_the_slides_have_them() {
    let some = load("SubClassOf(:A ObjectSomeValuesFrom(:R :B))");
    let only = load("SubClassOf(:A ObjectAllValuesFrom(:R :B))");
    let mother = example("mother");
    for (base, axiom, size) in
        [(&some, "A ⊑ B", 2), (&some, "A ⊑ ∀R.B", 3), (&only, "A ⊑ ∃R.B", 1), (&mother, "Woman ⊑ Mother", 1)]
    {
        assert_eq!(base.countermodel(axiom).unwrap().unwrap().unwrap().elements.len(), size, "{axiom}");
    }
}

#[test]
fn traces_end_as_the_tableau_examples_do() {
    let base = example("letters");
    for (class, satisfiable, last) in [
        ("∀R.A ⊓ ∃R.¬A", false, "x : "),
        ("∀R.A ⊓ ∃R.A", true, "x1 : A"),
        ("∀R.(¬C ⊔ D) ⊓ ∃R.(C ⊓ D)", true, "x1 : D"),
        ("(A ⊓ ¬A) ⊔ B", true, "x : B"),
        ("A ⊓ ∃R.∃Q.B ⊓ ∀R.¬B", true, "x2 : B"),
        ("∃R.A ⊓ ∃R.¬A", true, "x2 : ¬A"),
    ] {
        let trace = base.trace(class).unwrap();
        let step = trace.steps.last().unwrap();
        assert_eq!((trace.satisfiable.unwrap(), step.rule != "clash"), (satisfiable, satisfiable), "{class}");
        assert!(step.text.starts_with(last), "{class}: {step:?}");
        assert!((1..).zip(&trace.steps).all(|(number, step)| step.from.iter().all(|&from| from < number)));
    }
    let trace = base.trace("¬∃R.(A ⊓ ¬B) ⊔ ¬∀R.(¬A ⊔ ¬B)").unwrap();
    assert_eq!(trace.normal_form, "∀R.(¬A ⊔ B) ⊔ ∃R.(A ⊓ B)");
}
