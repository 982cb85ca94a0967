//! Rankings: their orders, their independence of threads and of other offers, and what a request can ask.

use surnia::{Control, Error, KnowledgeBase, Loader, MatchKind, Offers, RankBy, RankOptions, Ranking, Request};

use crate::program::{Scratch, surnia, surnia_json};
use crate::{HOTELS, hotels, ontology};

fn ids(ranking: &Ranking) -> Vec<&str> {
    ranking.matches.iter().map(|row| row.name.as_str()).collect()
}

fn rank(base: &KnowledgeBase, request: impl Into<Request>, offers: &[&str]) -> Ranking {
    base.rank(request, Offers::classes(offers.iter().copied()), &RankOptions::new()).unwrap()
}

fn listings(count: usize) -> Vec<(String, String)> {
    let choices = [
        "Hotel|Resort|Hostel|Hotel or GuestHouse|(Hotel or Apartment)",
        "Quiet|Lively|AdultsOnly|StepFree",
        "hasFacility some Sauna|hasFacility some Playground|hasFacility only (not Spa)|hasFacility some (Gym or Sauna)",
        "hasRoom min 2 FamilyRoom|hasRoom some (Suite and hasView some SeaView)|hasRoom max 1|stars value 4",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut listing = |number| {
        let parts = choices.map(|options| rng.choice(options.split('|').collect::<Vec<_>>()).unwrap());
        (format!("o{number}"), format!("{} and price value {}", parts.join(" and "), rng.u32(8..16) * 10))
    };
    (0..count).map(&mut listing).collect()
}

#[test]
fn the_top_of_shards_merges_into_the_top_of_the_whole_on_any_threads() {
    let (offers, request) = (listings(240), "SpaHotel and Quiet and hasRoom min 3 and price some integer[<= 95]");
    let rows = |threads, offers: &[(String, String)], options: RankOptions| {
        let base = Loader::new().file(HOTELS).threads(threads).load().unwrap();
        base.rank(request, Offers::named(offers.to_vec()), &options).unwrap().matches
    };
    let by_distance = || RankOptions::new().rank_by(RankBy::Distance);
    let whole = rows(1, &offers, by_distance().explain(false));
    let top = rows(3, &offers, by_distance().top(7));
    assert!(top.iter().zip(&whole).all(|(one, other)| (&one.offer, one.distance) == (&other.offer, other.distance)));

    let mut merged: Vec<_> = offers.chunks(90).flat_map(|shard| rows(2, shard, by_distance().top(7))).collect();
    merged.sort_by(|one, other| {
        one.distance.total_cmp(&other.distance).then((one.kind, &one.offer).cmp(&(other.kind, &other.offer)))
    });
    assert_eq!(serde_json::to_string(&merged[..7]).unwrap(), serde_json::to_string(&top).unwrap());
}

#[test]
fn a_disjunction_without_parentheses_takes_in_the_conjuncts_beside_it() {
    let offers = (0..12).map(|number| (number.to_string(), "Hostel or Hotel and Quiet"));
    let ranking = hotels().rank("Quiet", Offers::named(offers), &RankOptions::new()).unwrap();
    assert!(ranking.matches.iter().all(|row| row.kind == MatchKind::Potential));
}

#[test]
fn the_three_orders_differ() {
    let offers = [
        ("vague", "Accommodation"),
        ("near", "Hotel and Quiet and NoPets"),
        ("dear", "Hotel and Quiet and price value 101"),
        ("absurd", "Quiet and Lively"),
    ];
    let order = |order| {
        let options = RankOptions::new().rank_by(order);
        ids(&hotels().rank("Hotel and Quiet and price some integer[<= 100]", Offers::named(offers), &options).unwrap())
            .join(" ")
    };
    assert_eq!(order(RankBy::Fit), "near vague dear absurd");
    assert_eq!(order(RankBy::Kind), "vague near dear absurd");
    assert_eq!(order(RankBy::Distance), "dear near vague absurd");
}

#[test]
fn near_misses_come_before_far_ones() {
    let base = ontology(
        "FunctionalDataProperty(:size) FunctionalDataProperty(:due) Declaration(ObjectProperty(:r)) Declaration(Class(:A))",
    );
    let date = |day| format!("\"2030-{day}T00:00:00Z\"^^xsd:dateTime");
    let due = ["05-03", "05-20", "09-01"].map(|day| format!("due value {}", date(day)));
    for (request, offers) in [
        ("size some decimal[>= 8.5]", ["size value 8.4", "size value 7.5", "size value 3"]),
        ("size value 100", ["size value 103", "size value 80", "size value 900"]),
        (&format!("due some xsd:dateTime[<= {}]", date("05-01")), [&due[0], &due[1], &due[2]]),
        ("r min 500 A", ["r exactly 499 A", "r exactly 300 A", "r exactly 2 A"]),
        ("succ(|r and A| >= |r and not A| + 5)", ["r min 4 A and r only A", "r min 2 A and r only A", "r min 9 A"]),
    ] {
        let ranking = rank(&base, request, &offers);
        assert_eq!(ids(&ranking), offers);
        assert!(ranking.matches.is_sorted_by(|one, other| one.distance < other.distance));
    }
}

#[test]
fn a_weight_changes_the_order_and_must_name_a_part() {
    let (base, request, offers) = (hotels(), Request::new("Quiet and StepFree"), ["Quiet", "StepFree"]);
    assert_eq!(ids(&rank(&base, request.clone().weight("StepFree", 2.0), &offers)), ["StepFree", "Quiet"]);
    assert_eq!(ids(&rank(&base, request.clone().weight("StepFree", 0.5), &offers)), offers);
    for wrong in [request.clone().weight("Lively", 2.0), request.weight("Quiet", 0.0)] {
        assert!(matches!(base.rank(wrong, Offers::classes(offers), &RankOptions::new()), Err(Error::Invalid(_))));
    }
}

#[test]
fn what_is_required_leaves_offers_out() {
    let (base, request) = (hotels(), Request::new("Quiet").require("StepFree"));
    let offers = ["Quiet", "Lively and StepFree", "Quiet and StairsOnly"];
    assert_eq!(ids(&rank(&base, &request, &offers)), offers[..2]);
    assert_eq!(ids(&rank(&base, request.strict(true), &offers)), [offers[1]]);
}

#[test]
fn classes_and_individuals_are_offers() {
    let (base, options) = (hotels(), RankOptions::new().top(1));
    assert_eq!(ids(&base.rank("hasFacility some Pool", Offers::subclasses_of("Hotel"), &options).unwrap()), ["Resort"]);
    let best = base.rank("FamilyHotel and Quiet", Offers::instances_of("Hotel"), &options).unwrap();
    assert_eq!((ids(&best), best.matches[0].kind), (vec!["Hotel Lärchenhang"], MatchKind::Full));
}

#[test]
fn requests_and_offers_can_be_in_files_that_share_a_vocabulary() {
    let scratch = Scratch::new();
    std::fs::copy(HOTELS, scratch.path("hotels.owl")).unwrap();
    let file = |name: &str, axioms: &str| {
        let prefixes = format!("Prefix(:=<urn:{name}#>) Prefix(h:=<http://example.org/hotels#>)");
        scratch.file(
            &format!("{name}.ofn"),
            format!("{prefixes} Ontology(<urn:{name}> Import(<http://example.org/hotels>) {axioms})"),
        )
    };
    let buyer = file("buyer", "EquivalentClasses(:Trip ObjectIntersectionOf(h:Hotel h:Quiet))");
    let seller = file("seller", "SubClassOf(:Deal :Listing) SubClassOf(:Deal h:Resort)");
    let answer = surnia_json(&["match", &buyer, &seller, "--request", "Trip", "--subclasses-of", "Listing"]).json();
    assert_eq!(answer["matches"][0]["offer"], "urn:seller#Deal");
    assert_eq!(answer["matches"][0]["hypothesis"]["text"], "Quiet");
}

#[test]
fn an_unsatisfiable_request_is_refused_with_its_cause() {
    let run = surnia(&["match", HOTELS, "--request", "Quiet and Hotel and Lively", "--offer", "Hotel"]);
    run.assert_fails(2, &["unsatisfiable", "    Quiet\n    Lively\n  because of", "hotels.owl"]);
}

#[test]
fn a_limit_leaves_the_rows_that_were_proved() {
    let control = Control::new();
    let offers = (0..20_000).map(|number| {
        if number == 10_000 {
            control.cancel();
        }
        (number.to_string(), "Quiet")
    });
    let base = hotels().with_control(control.clone());
    let ranking = base.rank("Quiet", Offers::named(offers), &RankOptions::new().top(2)).unwrap();
    assert!(matches!(ranking.stopped, Some(Error::Cancelled)) && ranking.offers < 10_000);
    assert_eq!(ids(&ranking), ["0", "1"]);
}
