//! Hypotheses, contractions, bonuses and covers that have one natural answer.

use surnia::{ConceptSearch, Error, KnowledgeBase, Offers, Request, Target};

use crate::program::surnia;
use crate::{HOTELS, hotels, ontology};

const ROOMS: &str = "ontologies/rooms.ofn";
const ROOM_REQUEST: &str = "hasEquipment some Desk and hasInternet some WiFi";

fn shop() -> KnowledgeBase {
    ontology(
        "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:C)) Declaration(ObjectProperty(:r))
         FunctionalDataProperty(:weight) FunctionalDataProperty(:ships) FunctionalDataProperty(:code)
         DisjointUnion(:Size :Small :Large)",
    )
}

fn hypotheses(base: &KnowledgeBase, offer: &str, request: &str, target: Target) -> Vec<String> {
    let found = base.abduce_concept(offer, request, &ConceptSearch::new().target(target)).unwrap();
    found.hypotheses.into_iter().map(|hypothesis| hypothesis.text).collect()
}

#[track_caller]
fn assert_same(base: &KnowledgeBase, found: &str, expected: &str) {
    assert!(base.entails([format!("({found}) EquivalentTo ({expected})")]).unwrap(), "`{found}` is not `{expected}`");
}

#[test]
fn the_papers_hypotheses_are_found() {
    assert_eq!(hypotheses(&shop(), "r some A and r only B", "r some C", Target::Aln)[0], "r only C");
    let rooms = KnowledgeBase::open(ROOMS).unwrap();
    let first = &hypotheses(&rooms, "Room1 or Room2", ROOM_REQUEST, Target::Aln)[0];
    assert_same(&rooms, first, "Room1 and Room2 and hasEquipment only Desk and hasInternet only WiFi");
}

#[test]
fn the_trace_has_a_heterogeneous_clash_for_the_desk() {
    let rooms = KnowledgeBase::open(ROOMS).unwrap();
    let search = ConceptSearch::new().target(Target::Aln).trace(true);
    let trace = rooms.abduce_concept("Room1 or Room2", ROOM_REQUEST, &search).unwrap().trace;
    let branch = trace.iter().find(|branch| branch.closed_by.text == "hasEquipment only Desk").unwrap();
    let successor = branch.nodes.iter().find(|node| node.f.iter().any(|class| class.text == "Desk")).unwrap();
    assert!(successor.t.iter().any(|class| class.text == "Table"));
    assert!(branch.closing_h.contains(&branch.closed_by));
    assert!(branch.closing_t.iter().any(|class| class.text == "hasEquipment only (not Table)"));
}

#[test]
fn the_first_hypothesis_says_only_what_is_missing() {
    let base = hotels();
    for (offer, request, expected) in [
        (
            "Hotel and stars value 4",
            "BusinessHotel and hasFacility some MeetingRoom",
            "hasFacility some MeetingRoom and hasRoom only (hasEquipment some Desk)",
        ),
        (
            "hasRoom only Suite",
            "hasRoom min 3 (Suite and hasView some SeaView)",
            "hasRoom min 3 (hasView some SeaView)",
        ),
        ("price some integer[>= 70]", "price some integer[>= 50, <= 90]", "price some xsd:integer[<= 90]"),
        ("Hotel", "SpaHotel and BudgetHotel", "hasFacility some Spa and price some integer[<= 80]"),
        ("Hotel and NoPets", "(Hotel and Quiet) or (Hostel and PetFriendly)", "Quiet"),
        ("Hotel and locatedIn value Tavira", "BySea and Quiet", "Quiet"),
    ] {
        assert_same(&base, &hypotheses(&base, offer, request, Target::Any)[0], expected);
    }
}

#[test]
fn aln_hypotheses_go_through_axioms_and_numbers() {
    let base = shop();
    assert_eq!(hypotheses(&base, "r max 2 A", "r some (not A)", Target::Aln)[0], "r min 3");
    assert_eq!(
        hypotheses(&base, "r exactly 2 A and r exactly 2 B", "r some (not A and not B)", Target::Aln)[0],
        "r min 5"
    );
    assert_eq!(hypotheses(&base, "r min 3 (not A) and r some A", "r max 2 A", Target::Aln)[0], "r max 5");
    assert!(hypotheses(&base, "r some Small", "r some Large", Target::Aln).is_empty());
    assert!(hypotheses(&base, "A", "inverse r some B", Target::Aln).is_empty());
}

#[test]
fn a_conflict_has_no_hypothesis() {
    let run = surnia(&["abduce", "concept", HOTELS, "--offer", "Lively", "--request", "Quiet"]);
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("conflicts"));
}

#[test]
fn a_contraction_moves_a_bound_no_further_than_it_must() {
    let base = shop();
    let date = |day: &str| format!("\"{day}T00:00:00Z\"^^xsd:dateTime");
    let by = |day| format!("ships some xsd:dateTime[<= {}]", date(day));
    for (offer, request, keep) in [
        ("r max 700 A", "r min 1000 A", "r min 700 A and r min 1000"),
        ("r min 45", "r max 30", "r max 45"),
        ("r min 2 A", "r max 0 A", "r max 2 A"),
        ("weight value 2.375", "weight some decimal[> 1, < 2]", "weight some decimal[> 1, <= 2.375]"),
        ("weight value 7", "weight value 10", "weight some integer[>= 7, <= 10]"),
        ("code value \"abcdef\"", "code some string[maxLength 4]", "code some string[maxLength 6]"),
        (&format!("ships value {}", date("2028-03-02")), &by("2028-02-27"), &by("2028-03-02")),
        ("succ(|r and A| <= |r and B| + 1)", "succ(|r and A| >= |r and B| + 4)", "succ(|r and A| >= |r and B| + 1)"),
        ("Large", "Small and A", "Size and A"),
    ] {
        assert_same(&base, &base.contract(offer, request).unwrap().keep.text, keep);
    }
}

#[test]
fn weights_and_requirements_choose_what_is_given_up() {
    let (base, request) = (hotels(), Request::new("hasFacility some Pool and hasFacility some Gym"));
    let give_up = |request: Request| base.contract("hasFacility max 1", request).unwrap().give_up.text;
    assert_eq!(give_up(request.clone()), "hasFacility some Gym");
    assert_eq!(give_up(request.clone().weight("hasFacility some Gym", 2.0)), "hasFacility some Pool");
    assert_eq!(
        give_up(request.weight("hasFacility some Pool", 9.0).require("hasFacility some Gym")),
        "hasFacility some Pool"
    );
    assert!(matches!(base.contract("Lively", Request::new("Hotel").require("Quiet")), Err(Error::Invalid(_))));
}

#[test]
fn a_conflict_is_a_difference_and_no_bonus() {
    let (base, offer) = (hotels(), "SpaHotel and Lively");
    assert_eq!(base.bonus(offer, "Hotel and Quiet").unwrap().text, "hasFacility some Spa");
    assert_eq!(base.difference(offer, "Hotel and Quiet").unwrap().text, "Lively and hasFacility some Spa");
}

#[test]
fn a_cover_has_no_offer_to_spare_and_none_that_conflict() {
    let offers = [("a", "A and Small"), ("ab", "A and B and Small"), ("large", "C and Large"), ("c", "C")];
    let cover = shop().cover("A and B and C and r some A", Offers::named(offers)).unwrap();
    assert_eq!(cover.offers.iter().map(|member| &member.offer).collect::<Vec<_>>(), ["ab", "c"]);
    assert_eq!((cover.covered, cover.uncovered.text.as_str()), (false, "r some A"));
}
