//! What the notations mean, and what their mistakes say.

mod round_trip;

use super::{Vocabulary, functional_axiom, functional_class, parse_axiom, parse_class};
use crate::dl::{MAX_DEPTH, Names};

fn names() -> Names {
    let mut names = Names::default();
    names.add_prefix("", "urn:a#");
    names.add_prefix("b", "urn:b#");
    for class in "A B C Range Value and v1.2 3Star Café CD4+ GO_0008150 GO_0000001 GO_0000002 Twin Pizza".split(' ') {
        names.class(&format!("urn:a#{class}"));
    }
    names.class("urn:b#Twin");
    for property in ["r", "s", "hasTopping", "type", "some", "part.of"] {
        names.object_property(&format!("urn:a#{property}"));
    }
    for property in ["d", "e", "value"] {
        names.data_property(&format!("urn:a#{property}"));
    }
    for individual in ["a", "b", "42", "true", "Pizza"] {
        names.individual(&format!("urn:a#{individual}"));
    }
    names.datatype("urn:a#Age");
    names.add_label("urn:a#GO_0008150", "Crohn's disease", Some("en"));
    names.add_label("urn:a#GO_0000001", "cell", None);
    names.add_label("urn:a#GO_0000002", "cell", None);
    names.freeze();
    names
}

fn shorten(owl: &str) -> String {
    let namespaces = ["<urn:a#", "<http://www.w3.org/2001/XMLSchema#", "<http://www.w3.org/2002/07/owl#", ">"];
    namespaces.iter().fold(owl.to_owned(), |text, namespace| text.replace(namespace, ""))
}

#[test]
fn class_expressions_mean_what_functional_syntax_says() {
    for (text, meaning) in [
        ("A or B and not C", "ObjectUnionOf(A ObjectIntersectionOf(B ObjectComplementOf(C)))"),
        ("A that r some B and C", "ObjectIntersectionOf(A ObjectSomeValuesFrom(r B) C)"),
        ("r some s only A", "ObjectSomeValuesFrom(r ObjectAllValuesFrom(s A))"),
        ("not r some A", "ObjectComplementOf(ObjectSomeValuesFrom(r A))"),
        ("inverse (r) min 2 AND A", "ObjectIntersectionOf(ObjectMinCardinality(2 ObjectInverseOf(r)) A)"),
        ("r exactly 1 Range", "ObjectExactCardinality(1 r Range)"),
        ("r some Self", "ObjectHasSelf(r)"),
        ("r value 42", "ObjectHasValue(r 42)"),
        ("d value 42", "DataHasValue(d \"42\"^^integer)"),
        ("value value -1.5e+3", "DataHasValue(value \"-1.5e+3\"^^double)"),
        ("d min 2", "DataMinCardinality(2 d)"),
        (
            "d some int[>1,<=+5]",
            "DataSomeValuesFrom(d DatatypeRestriction(int minExclusive \"1\"^^integer maxInclusive \"5\"^^integer))",
        ),
        ("d only xsd:float[< 5]", "DataAllValuesFrom(d DatatypeRestriction(float maxExclusive \"5\"^^float))"),
        (
            r#"d some string[pattern "\d\""]"#,
            r#"DataSomeValuesFrom(d DatatypeRestriction(string pattern "\\d\""^^string))"#,
        ),
        ("d some {2.5f, true, \"x\"@en}", "DataSomeValuesFrom(d DataOneOf(\"2.5\"^^float \"true\"^^boolean \"x\"@en))"),
        ("d value \"x@\"^^rdf:PlainLiteral", "DataHasValue(d \"x\"^^string)"),
        ("'Crohn's disease' or GO:0008150", "ObjectUnionOf(GO_0008150 GO_0008150)"),
        (":Twin and 'CD4+' and 3Star", "ObjectIntersectionOf(Twin CD4+ 3Star)"),
        ("¬∃r.∀s⁻.⊥", "ObjectComplementOf(ObjectSomeValuesFrom(r ObjectAllValuesFrom(ObjectInverseOf(s) Nothing)))"),
        ("≥2r.A⊓≤3 s", "ObjectIntersectionOf(ObjectMinCardinality(2 r A) ObjectMaxCardinality(3 s))"),
        ("∃part.of.v1.2", "ObjectSomeValuesFrom(part.of v1.2)"),
        ("A and ObjectUnionOf(:B <urn:a#C>)", "ObjectIntersectionOf(A ObjectUnionOf(B C))"),
    ] {
        let mut names = names();
        let class = parse_class(text, &mut names, &mut Vec::new()).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(shorten(&functional_class(&class, &names).unwrap()), meaning, "{text}");
    }
}

#[test]
fn axioms_mean_what_functional_syntax_says() {
    for (texts, meaning) in [
        (&["A SubClassOf: B", "Class: A SubClassOf B", "A⊑B", "B ⊒ A", "A subclassof B"][..], "SubClassOf(A B)"),
        (&["SubClassOf(Annotation(rdfs:comment \"a (b\") :A :B)"], "SubClassOf(A B)"),
        (&["Range SubClassOf Value"], "SubClassOf(Range Value)"),
        (&["r min 1 SubClassOf A"], "SubClassOf(ObjectMinCardinality(1 r) A)"),
        (&["not A SubClassOf B", "¬(A) ⊑ B"], "SubClassOf(ObjectComplementOf(A) B)"),
        (&["a Type A", "a : A", "a: A", "a:A", "A(a)", "Individual: a Types: A"], "ClassAssertion(A a)"),
        (&["¬A(a)", "(not A)(a)", "a Type not A"], "ClassAssertion(ObjectComplementOf(A) a)"),
        (&["Pizza Type Pizza"], "ClassAssertion(Pizza Pizza)"),
        (&["a r b", "r(a, b)", "(a, b) : r", "(a,b):r", "a Facts: r b"], "ObjectPropertyAssertion(r a b)"),
        (&["not a r b", "a not r b", "not (a r b)", "¬r(a, b)"], "NegativeObjectPropertyAssertion(r a b)"),
        (&["a type b"], "ObjectPropertyAssertion(type a b)"),
        (&["a value 5", "value(a, 5)"], "DataPropertyAssertion(value a \"5\"^^integer)"),
        (&["r ⊑ s", "r SubPropertyOf s"], "SubObjectPropertyOf(r s)"),
        (
            &["r o s SubPropertyOf r", "r∘s ⊑ r", "r SubPropertyChain: r o s"],
            "SubObjectPropertyOf(ObjectPropertyChain(r s) r)",
        ),
        (&["Transitive: r", "r Characteristics: Transitive"], "TransitiveObjectProperty(r)"),
        (&["d EquivalentTo e"], "EquivalentDataProperties(d e)"),
        (&["Age EquivalentTo xsd:integer"], "DatatypeDefinition(Age integer)"),
        (&["A HasKey d, r"], "HasKey(A (r) (d))"),
        (&["a = b", "a SameAs b"], "SameIndividual(a b)"),
    ] {
        for text in texts {
            let mut names = names();
            let axiom = parse_axiom(text, &mut names, &mut Vec::new()).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(shorten(&functional_axiom(&axiom, &names).unwrap()), meaning, "{text}");
        }
    }
}

#[test]
fn successor_constraints_print_as_they_are_typed_and_have_no_owl_form() {
    for text in [
        "succ(|r and A| >= 2 * |r and not A|)",
        "succ(3 dvd |r| + |s| + 1)",
        "succ(r and (A or B) subset not s)",
        "not succ(|r and (s min 2 A)| != |succ(Thing = r)|)",
    ] {
        let mut names = names();
        let class = parse_class(text, &mut names, &mut Vec::new()).unwrap();
        assert_eq!(Vocabulary::new(&names).printer(&names).class(&class), text);
        assert_eq!(functional_class(&class, &names), None);
    }
}

#[test]
fn a_full_iri_may_be_fresh_and_takes_its_kind_from_its_place() {
    let (mut names, mut warnings) = (names(), Vec::new());
    let class = parse_class("<urn:a#p> some <urn:a#New> and <urn:a#q> value 1", &mut names, &mut warnings).unwrap();
    let meaning = "ObjectIntersectionOf(ObjectSomeValuesFrom(p New) DataHasValue(q \"1\"^^integer))";
    assert_eq!(shorten(&functional_class(&class, &names).unwrap()), meaning);
    assert_eq!(warnings.len(), 3, "{warnings:?}");
}

#[test]
fn mistakes_are_placed_and_explained() {
    for (text, culprit, message) in [
        ("A and Piza", "Piza", "did you mean `Pizza`?"),
        ("has_topping some A", "has_topping", "did you mean `hasTopping`?"),
        ("r som A", "som", "did you mean `some`?"),
        ("r som A SubClassOf B", "som", "did you mean `some`?"),
        ("Twin", "Twin", "ambiguous; did you mean `:Twin` or `b:Twin`?"),
        ("cell", "cell", "`:GO_0000001` or `:GO_0000002`"),
        ("r some Crohn's disease", "Crohn's", "did you mean `'Crohn's disease'`?"),
        (":Missing", ":Missing", "does not have a class"),
        ("urn:a#A", "urn:a#A", "did you mean `<urn:a#A>`?"),
        ("r some a", "a", "is an individual, but a class is needed here; did you mean `{a}`?"),
        ("d some xsd:integr", "xsd:integr", "did you mean `xsd:integer`?"),
        ("d some A", "A", "a datatype is needed"),
        ("d Self", "Self", "needs an object property"),
        ("(A and (B)", "(", "never closed"),
        ("A and 'B", "'B", "never closed"),
        ("A)", ")", "closes nothing"),
        ("A adn B", "adn", "did you mean `and`?"),
        ("A and", "", "the text ends"),
        ("", "", "the text is empty"),
        ("r min -1", "-1", "a whole number"),
        ("r min 18446744073709551615", "18446744073709551615", "too large"),
        ("succ(|d| > 1)", "d", "an object property is needed"),
        ("succ(r > 1)", ">", "the size of a set is `|set|`"),
        ("ObjectSomeValueFrom(r A)", "ObjectSomeValueFrom", "did you mean `ObjectSomeValuesFrom`?"),
        ("A SubClasOf B", "SubClasOf", "did you mean `SubClassOf`?"),
        ("a Typ A", "Typ", "did you mean `Type`?"),
        ("a hasToping b", "hasToping", "did you mean `hasTopping`?"),
        ("Declaration(Class(A))", "Declaration", "not a logical axiom"),
    ] {
        let is_axiom = text.contains("Of B") || text.starts_with("a ") || text.starts_with("Declaration");
        let error = match is_axiom {
            true => parse_axiom(text, &mut names(), &mut Vec::new()).unwrap_err(),
            false => parse_class(text, &mut names(), &mut Vec::new()).unwrap_err(),
        };
        assert!(&text[error.span()] == culprit && error.message().contains(message), "{error}");
    }
}

#[test]
fn the_caret_stands_under_the_mistake() {
    let error = parse_class("Café ⊓ Piza", &mut names(), &mut Vec::new()).unwrap_err();
    assert!(error.to_string().ends_with("\n  Café ⊓ Piza\n         ^^^^"), "{error}");
    assert_eq!(error.column(), 8);
}

#[test]
fn nesting_is_limited_in_every_notation() {
    let check = || {
        for (start, open, core, close) in [
            ("", "(", "A", ")"),
            ("", "not ", "A", ""),
            ("", "r some (", "A", ")"),
            ("", "∃r.", "A", ""),
            ("", "ObjectComplementOf(", "A", ")"),
            ("", "succ(|", "A", "| > 1)"),
            ("d some ", "not ", "integer", ""),
            ("∃", "inverse ", "r", ""),
        ] {
            let nested = |depth: usize| format!("{start}{}{core}{}", open.repeat(depth), close.repeat(depth));
            assert!(parse_class(&nested(MAX_DEPTH - 2), &mut names(), &mut Vec::new()).is_ok(), "{open}");
            let error = parse_class(&nested(100_000), &mut names(), &mut Vec::new()).unwrap_err();
            assert!(error.message().contains("nested more than") && error.to_string().len() < 1000, "{open}");
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(check).unwrap().join().unwrap();
}
