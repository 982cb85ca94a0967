//! Corners of OWL 2 and shapes that once made the search explode, each with the answer that the semantics gives.

use super::{Assumption, Options, Outcome, Reasoner, Subject};
use crate::dl::{Ontology, Role};
use crate::limits::{Limits, Stop};
use crate::owl::{Input, LoadOptions, load};
use crate::syntax::parse_axiom;

/// Enough for any of these questions many times over, and far too few for an exponential search.
const STEPS: u64 = 3_000_000;

fn read(axioms: &str) -> Ontology {
    let text = format!("Prefix(:=<urn:x#>) Ontology({axioms})");
    load(&[Input::Text { name: "corner".into(), text }], &LoadOptions::default(), &Limits::default()).unwrap().ontology
}

fn compile(ontology: &Ontology) -> Reasoner {
    Reasoner::new(&ontology.names, &ontology.axioms, &Options::default(), &Limits::default()).unwrap()
}

fn consistent(axioms: &str) -> bool {
    compile(&read(axioms)).is_consistent(&Limits::default()).unwrap()
}

fn ask(axioms: &str, question: &str) -> Result<bool, Stop> {
    let ontology = read(axioms);
    let (reasoner, mut names) = (compile(&ontology), ontology.names.clone());
    assert!(reasoner.is_consistent(&Limits::default())?, "{axioms}");
    let question = parse_axiom(question, &mut names, &mut Vec::new()).unwrap();
    let mut session = reasoner.session(names, &Limits::default())?;
    session.limit_steps(Some(STEPS));
    session.entails(&[question])
}

#[track_caller]
fn expect(axioms: &str, follow: &[&str], do_not: &[&str]) {
    for (questions, expected) in [(follow, true), (do_not, false)] {
        questions.iter().for_each(|question| assert_eq!(ask(axioms, question), Ok(expected), "{question}"));
    }
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" ")
}

const DATA: &str = "Declaration(DataProperty(:p)) Declaration(DataProperty(:q)) Declaration(Class(:A))";

#[test]
fn finite_ranges_bound_data_cardinalities() {
    expect(
        DATA,
        &[
            "p min 257 xsd:byte SubClassOf Nothing",
            "p min 3 xsd:boolean SubClassOf Nothing",
            "p min 256 xsd:byte SubClassOf p value 7",
            "p min 200 xsd:byte and p min 200 xsd:unsignedByte SubClassOf p min 272 xsd:integer",
            "p min 4294967297 xsd:int SubClassOf Nothing",
            "p min 3 xsd:float[>= \"-0\"^^xsd:float, <= \"0\"^^xsd:float] SubClassOf Nothing",
            "p max 1 and p value 1 and p value \"1\"^^xsd:double SubClassOf Nothing",
        ],
        &[
            "p min 256 xsd:byte SubClassOf Nothing",
            "p min 255 xsd:byte SubClassOf p value 7",
            "p min 200 xsd:byte and p min 200 xsd:unsignedByte SubClassOf p min 273 xsd:integer",
            "p min 4294967296 xsd:int SubClassOf Nothing",
            "p min 2 xsd:float[>= \"-0\"^^xsd:float, <= \"0\"^^xsd:float] SubClassOf Nothing",
            "p max 1 and p value 1 and p value 1.0 SubClassOf Nothing",
        ],
    );
}

#[test]
fn disjoint_data_properties_share_out_the_values() {
    expect(
        &format!("{DATA} DisjointDataProperties(:p :q)"),
        &[
            "p min 2 xsd:boolean SubClassOf q only (not xsd:boolean)",
            "p min 129 xsd:byte SubClassOf q max 127 xsd:byte",
        ],
        &["p some xsd:boolean SubClassOf q only (not xsd:boolean)", "p min 129 xsd:byte SubClassOf q max 126 xsd:byte"],
    );
}

#[test]
fn data_properties_can_be_related_through_their_values() {
    expect(
        "DataPropertyRange(:p DataOneOf(\"1\"^^xsd:int)) SubClassOf(owl:Thing DataHasValue(:q \"1.0\"^^xsd:decimal))
         DataPropertyRange(:s xsd:string)",
        &["SubDataPropertyOf(:p :q)", "FunctionalDataProperty(:p)", "DisjointDataProperties(:p :s)"],
        &["SubDataPropertyOf(:q :p)", "FunctionalDataProperty(:q)", "DisjointDataProperties(:q :s)"],
    );
}

#[test]
fn a_key_over_few_values_merges_by_pigeonhole() {
    let members = |count| {
        let names = each(count, |at| format!(":i{at}"));
        let typed = each(count, |at| format!("ClassAssertion(:A :i{at})"));
        format!(
            "HasKey(:A () (:p)) SubClassOf(:A DataSomeValuesFrom(:p xsd:boolean)) {typed} DifferentIndividuals({names})"
        )
    };
    assert!(consistent(&members(2)));
    assert!(!consistent(&members(3)));
    assert!(consistent(&members(40).replace("xsd:boolean", "xsd:integer")));
}

#[test]
fn a_key_holds_of_named_individuals_only() {
    let key = "HasKey(:A (:r) ()) ClassAssertion(:A :a) ClassAssertion(:A :b) DifferentIndividuals(:a :b)";
    assert!(!consistent(&format!("{key} ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :b :c)")));
    assert!(consistent(&format!("{key} ObjectPropertyAssertion(:r :a _:c) ObjectPropertyAssertion(:r :b _:c)")));
    let far = "TransitiveObjectProperty(:r) ObjectPropertyAssertion(:r :a :c)
               ClassAssertion(ObjectSomeValuesFrom(:r ObjectHasValue(:r :c)) :b)";
    assert!(!consistent(&format!("{key} {far}")));
    expect(
        "HasKey(:A (:r) (:p)) SubClassOf(:B :A) SubObjectPropertyOf(:s :r) Declaration(DataProperty(:q))",
        &["HasKey(:B (:s) (:p :q))"],
        &["HasKey(:B (:r) (:q))", "HasKey(owl:Thing (:r) (:p))"],
    );
}

#[test]
fn rules_reason_by_cases_and_skip_the_unnamed() {
    let rule = |class: &str| {
        format!(
            "DLSafeRule(Body(ObjectPropertyAtom(:r Variable(:x) Variable(:y)) ClassAtom({class} Variable(:y)))
                        Head(ClassAtom(:D Variable(:x))))"
        )
    };
    let facts = "ObjectPropertyAssertion(:r :a :b) ClassAssertion(ObjectSomeValuesFrom(:r :B) :c)";
    expect(
        &format!("{} {} {facts}", rule(":B"), rule("ObjectComplementOf(:B)")),
        &["a Type D"],
        &["c Type D", "b Type D"],
    );
}

#[test]
fn the_top_property_reaches_everything() {
    expect(
        "ClassAssertion(:A :a) Declaration(NamedIndividual(:b)) Declaration(Class(:B)) Declaration(ObjectProperty(:r))",
        &["Thing SubClassOf owl:topObjectProperty some A", "owl:topObjectProperty only B SubClassOf inverse r only B"],
        &["Thing SubClassOf owl:topObjectProperty some B", "b Type A"],
    );
}

#[test]
fn a_bounded_domain_holds_of_individuals_that_are_only_declared() {
    let ontology = read(
        "SubClassOf(owl:Thing ObjectOneOf(:a)) ObjectPropertyAssertion(:r :a :a) Declaration(NamedIndividual(:b))",
    );
    let reasoner = compile(&ontology);
    assert_eq!(reasoner.property_values(&Limits::default()).unwrap().objects.len(), 4);
    assert_eq!(reasoner.realize(&Limits::default()).unwrap().same.len(), 1);
}

#[test]
fn what_is_learnt_of_a_questions_own_individual_stays_with_it() {
    let ontology = read(
        "Declaration(NamedIndividual(:a)) ObjectPropertyAssertion(:r :d :c) SubObjectPropertyOf(ObjectInverseOf(:r) :s)
         ObjectPropertyAssertion(:s :c :d) FunctionalObjectProperty(:s)",
    );
    let (reasoner, names) = (compile(&ontology), &ontology.names);
    let [a, c, d] = ["a", "c", "d"].map(|name| names.find_individual(&format!("urn:x#{name}")).unwrap());
    let [r, s] = ["r", "s"].map(|name| Role::object(names.find_object_property(&format!("urn:x#{name}")).unwrap()));
    let mut session = reasoner.session(names.clone(), &Limits::default()).unwrap();
    let preferences = [(a, s, d), (c, s, a), (a, s, a), (a, s, c), (c, s, d), (a, r, a)]
        .map(|(from, role, to)| (Subject::Individual(from), session.concepts_mut().value(role, to)));
    let [a, c] = [a, c].map(Subject::Individual);
    let assumptions = [Assumption::Edge(a, r, c), Assumption::Member(a, !session.concepts_mut().value(r, d))];
    assert_eq!(session.solve_preferring(&assumptions, &preferences), Ok(Outcome::Model));
}

#[test]
fn many_disjoint_fillers_are_counted_not_tried() {
    let kinds = format!("Declaration(ObjectProperty(:r)) DisjointClasses({})", each(20, |at| format!(":C{at}")));
    let needs = |number: u32| each(20, |at| format!("r min {number} C{at} and"));
    let questions = [(1, 20), (10, 200), (1, 21), (10, 201)]
        .map(|(number, all)| format!("{} Thing SubClassOf r min {all}", needs(number)));
    expect(&kinds, &[&questions[0], &questions[1]], &[&questions[2], &questions[3]]);
}

#[test]
fn named_successors_are_counted_not_tried() {
    let rooms = each(60, |at| format!("ObjectPropertyAssertion(:r :a :i{at}) ClassAssertion(:C{} :i{at})", at % 6));
    expect(
        &format!("{rooms} DisjointClasses({})", each(6, |at| format!(":C{at}"))),
        &["a Type r min 6"],
        &["a Type r min 7"],
    );
    let pairs = each(60, |one| each(one, |other| format!("DifferentIndividuals(:i{one} :i{other})")));
    expect(&format!("{rooms} {pairs}"), &["a Type r min 60"], &["a Type r min 61"]);
    let listed = format!("ObjectPropertyRange(:r ObjectOneOf({}))", each(30, |at| format!(":i{at}")));
    expect(&listed, &["Thing SubClassOf r max 30"], &["Thing SubClassOf r max 29"]);
}

#[test]
fn a_nominal_bounds_those_that_point_to_it() {
    expect(
        "ClassAssertion(ObjectMaxCardinality(40 ObjectInverseOf(:s)) :o) Declaration(ObjectProperty(:r))",
        &["Thing SubClassOf r max 40 (s value o)"],
        &["Thing SubClassOf r max 39 (s value o)"],
    );
}

/// A league of `teams` teams with 11 to `squad` players each, who all register with it and play for one team.
fn league(teams: u32, squad: u32, players: &str) -> String {
    format!(
        "SubClassOf(:Team ObjectIntersectionOf(ObjectHasValue(:in :league) ObjectMinCardinality(11 :has :Player)
             ObjectMaxCardinality({squad} :has :Player)))
         SubClassOf(:Player ObjectHasValue(ObjectInverseOf(:registers) :league))
         SubClassOf(:Player ObjectExactCardinality(1 ObjectInverseOf(:has) :Team)) DisjointClasses(:Team :Player)
         ClassAssertion(ObjectExactCardinality({teams} ObjectInverseOf(:in) :Team) :league)
         ClassAssertion({players} :league)"
    )
}

#[test]
fn numbers_that_a_nominal_counts_are_multiplied() {
    let exactly = |players: u32| format!("ObjectExactCardinality({players} :registers :Player)");
    assert_eq!(
        [54_999, 55_000, 55_001].map(|players| consistent(&league(5000, 11, &exactly(players)))),
        [false, true, false]
    );
    assert_eq!(
        [65, 66, 71, 78, 79].map(|players| consistent(&league(6, 13, &exactly(players)))),
        [false, true, true, true, false]
    );
    expect(
        &league(5000, 11, "ObjectMaxCardinality(60000 :registers :Player)"),
        &["league Type registers max 55000 Player", "Thing SubClassOf has max 55000 Player"],
        &["league Type registers max 54999 Player", "Player SubClassOf Nothing", "Team SubClassOf Nothing"],
    );
}

#[test]
fn an_enumeration_bounds_a_region() {
    let members = each(200, |at| format!(":i{at}"));
    expect(
        &format!("EquivalentClasses(:E ObjectOneOf({members})) ClassAssertion(:Y :i7) Declaration(ObjectProperty(:r))"),
        &["r min 201 E SubClassOf Nothing", "r min 200 E SubClassOf r value i1", "r min 200 E SubClassOf r some Y"],
        &["r min 200 E SubClassOf Nothing", "r min 199 E SubClassOf r value i1", "r min 199 E SubClassOf r some Y"],
    );
}

#[test]
fn copies_that_a_nominal_counts_are_weighed() {
    expect(
        "SubClassOf(:X ObjectHasValue(:s :o)) ClassAssertion(ObjectMaxCardinality(1000000 ObjectInverseOf(:s)) :o)
         Declaration(ObjectProperty(:r)) Declaration(Class(:A))",
        &["r min 1000001 (X and A) SubClassOf Nothing"],
        &["r min 1000000 X SubClassOf Nothing", "r min 1000 (r min 1000 X) SubClassOf Nothing"],
    );
}

#[test]
fn a_clash_is_not_blamed_on_every_merge_of_a_cluster() {
    let others = each(40, |at| format!("ClassAssertion(:B :i{at})"));
    expect(
        &format!(
            "{others} SubClassOf(owl:Thing ObjectUnionOf(:A ObjectMinCardinality(4 :r :B)))
             SubClassOf(:A ObjectHasValue(ObjectInverseOf(:r) :i31)) ClassAssertion(ObjectMaxCardinality(1 :r :A) :i31)
             ObjectPropertyAssertion(:t :b :i39) SubClassOf(ObjectSomeValuesFrom(:t ObjectOneOf(:i5)) :C)"
        ),
        &["b Type C or not (t value i5)"],
        &["b Type C", "b Type A", "i5 Type not A"],
    );
}

#[test]
fn a_successor_constraint_beside_a_transitive_property_is_proved_or_refused() {
    let axioms = "TransitiveObjectProperty(:t) Declaration(Class(:A))";
    assert_eq!(ask(axioms, "t some A SubClassOf succ(|A| >= 1)"), Ok(true));
    assert!(matches!(ask(axioms, "t some (t some A) SubClassOf succ(|A| >= 1)"), Err(Stop::Undecided { .. })));
}

#[test]
fn a_long_chain_of_subclasses_is_classified_in_linear_space() {
    let chain = each(30_000, |at| format!("SubClassOf(:C{at} :C{})", at + 1));
    let ontology = read(&format!("{chain} ClassAssertion(:C0 :a) SubClassOf(:C30000 :C29998)"));
    let reasoner = compile(&ontology);
    let taxonomy = reasoner.classify(&Limits::default()).unwrap();
    let lowest = &reasoner.realize(&Limits::default()).unwrap().types[0].1;
    // The last three classes are one group, and owl:Thing is above them.
    assert_eq!(taxonomy.ancestors(lowest).len(), 29_999);
}
