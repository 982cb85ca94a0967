//! Properties of the engine over seeded random ontologies. `SURNIA_SEEDS=FIRST..LAST` runs other seeds.

use std::collections::BTreeSet;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::taxonomy::Numbered;
use super::{Assumption, GroupId, Optimisations, Options, Outcome, Reasoner, Subject, Taxonomy};
use crate::dl::{Axiom, Bound, Class, DataProperty, Entity, Expr, Names, ObjectProperty, Role};
use crate::limits::{Limits, Stop};
use crate::model::random::{Generator, Logic};
use crate::model::renaming::Renaming;

/// Everything that the standard services say, in a form that compares and prints.
type Answers = BTreeSet<String>;

struct Case {
    names: Names,
    axioms: Vec<Axiom>,
    questions: Vec<Axiom>,
    unique_names: bool,
}

fn seeds(default: u64) -> Range<u64> {
    let parse = |text: String| text.split_once("..").map(|(first, last)| first.parse().unwrap()..last.parse().unwrap());
    std::env::var("SURNIA_SEEDS").ok().and_then(parse).unwrap_or(0..default)
}

fn case(mut generator: Generator, axioms: Vec<Axiom>) -> Case {
    let mut questions = Vec::new();
    for _ in 0..4 {
        questions.push(Axiom::SubClassOf(generator.class(2), generator.class(1)));
        questions.push(generator.assertion());
        let individual = generator.individuals[generator.rng.usize(..generator.individuals.len())];
        questions.push(Axiom::ClassAssertion(generator.class(2), individual));
    }
    Case { unique_names: generator.rng.u8(..5) == 0, names: generator.names, axioms, questions }
}

fn random_case(logic: Logic, seed: u64) -> Case {
    let mut generator = Generator::new(logic, seed);
    let axioms = generator.axioms();
    case(generator, axioms)
}

fn note_hierarchy<T: Numbered>(taxonomy: &Taxonomy<T>, show: impl Fn(T) -> Entity, answers: &mut Answers) {
    let shown = |group: GroupId| taxonomy.members(group).iter().map(|&member| show(member)).collect::<BTreeSet<_>>();
    for group in taxonomy.groups() {
        let parents: BTreeSet<_> = taxonomy.parents(group).iter().map(|&parent| shown(parent)).collect();
        answers.insert(format!("{:?} below {parents:?}", shown(group)));
    }
}

/// None where the case is beyond what is decided, or too slow without its optimisations.
fn answers(case: &Case, optimisations: Optimisations, renaming: Option<&Renaming>) -> Option<Answers> {
    let limits = Limits::default().with_deadline(Some(Instant::now() + Duration::from_secs(2)));
    let options = Options { threads: 1, unique_names: case.unique_names, lenient: false, optimisations };
    let reasoner = Reasoner::new(&case.names, &case.axioms, &options, &limits).unwrap();
    let class = |class: Class| renaming.map_or(class, |renaming| renaming.class(class));
    let object =
        |property| renaming.map_or(property, |renaming| renaming.role(Role::object(property)).object_property());
    let data = |property: DataProperty| renaming.map_or(property, |renaming| renaming.data_property(property));
    let individual = |individual| renaming.map_or(individual, |renaming| renaming.individual(individual));
    let ask = || -> Result<Answers, Stop> {
        let mut answers = Answers::new();
        if !reasoner.is_consistent(&limits)? {
            return Ok(answers);
        }
        let taxonomy = reasoner.classify(&limits)?;
        note_hierarchy(taxonomy, |each| class(each).into(), &mut answers);
        note_hierarchy(
            &reasoner.classify_object_properties(&limits)?,
            |each: ObjectProperty| object(each).into(),
            &mut answers,
        );
        note_hierarchy(&reasoner.classify_data_properties(&limits)?, |each| data(each).into(), &mut answers);
        let realization = reasoner.realize(&limits)?;
        for (member, types) in &realization.types {
            let types = types.iter().flat_map(|&group| taxonomy.members(group));
            answers.extend(types.map(|&each| format!("{:?} in {:?}", individual(*member), class(each))));
        }
        let renamed = |same: &Vec<_>| same.iter().map(|&each| individual(each)).collect::<BTreeSet<_>>();
        answers.extend(realization.same.iter().map(|same| format!("same {:?}", renamed(same))));
        let values = reasoner.property_values(&limits)?;
        answers.extend(
            values
                .objects
                .iter()
                .map(|&(from, by, to)| format!("{:?}", (individual(from), object(by), individual(to)))),
        );
        answers.extend(values.data.iter().map(|&(from, by, to)| {
            format!("{:?}", (individual(from), data(by), crate::datatypes::value_of(&case.names, to).ok()))
        }));
        let mut session = reasoner.session(case.names.clone(), &limits)?;
        for (number, question) in case.questions.iter().enumerate() {
            answers.insert(format!("question {number}: {}", session.entails(std::slice::from_ref(question))?));
        }
        Ok(answers)
    };
    ask().ok()
}

/// Counts the comparisons that could be made, and fails if they are too few to mean anything.
#[derive(Default)]
struct Tally {
    compared: u32,
    skipped: u32,
}

impl Tally {
    fn compare(&mut self, first: &Option<Answers>, second: &Option<Answers>, case: &Case, what: String) {
        let (Some(first), Some(second)) = (first, second) else {
            println!("skipped {what}: {:?}", [first.is_some(), second.is_some()]);
            return self.skipped += 1;
        };
        let differences: Vec<_> = first.symmetric_difference(second).collect();
        assert!(differences.is_empty(), "{what}: {differences:#?}\n{:?}\n{:?}", case.axioms, case.questions);
        self.compared += 1;
    }

    fn finish(self) {
        assert!(self.compared > 4 * self.skipped, "{} compared, {} skipped", self.compared, self.skipped);
    }
}

fn switches() -> [(&'static str, Optimisations); 16] {
    let all = Optimisations::default();
    let plain =
        Optimisations { lazy_definitions: false, saturation: false, witness_cache: false, model_reuse: false, ..all };
    [
        ("absorption", Optimisations { absorption: false, ..all }),
        ("lazy definitions", Optimisations { lazy_definitions: false, ..all }),
        ("saturation", Optimisations { saturation: false, ..all }),
        ("guessing", Optimisations { guessing: false, ..all }),
        ("patience", Optimisations { restart_after: Some(1), ..all }),
        ("the witness cache", Optimisations { witness_cache: false, ..all }),
        ("model reuse", Optimisations { model_reuse: false, ..all }),
        ("learning", Optimisations { learning: false, ..all }),
        ("the index of blockers", Optimisations { blockers_scanned: None, ..plain }),
        ("a scan for blockers", Optimisations { blockers_scanned: Some(0), ..plain }),
        ("the census", Optimisations { census: false, ..all }),
        ("capacities", Optimisations { capacities: false, arithmetic_above: Some(1), ..all }),
        ("weighing", Optimisations { weighing: false, arithmetic_above: Some(1), ..all }),
        ("arithmetic", Optimisations { arithmetic_above: None, ..all }),
        ("merging of small numbers", Optimisations { arithmetic_above: Some(1), ..all }),
        ("all reuse", Optimisations { learning: false, restart_after: None, ..plain }),
    ]
}

#[test]
fn no_optimisation_changes_an_answer() {
    let mut tally = Tally::default();
    for (logic, seed) in seeds(12).flat_map(|seed| Logic::ALL.map(|logic| (logic, seed))) {
        let case = random_case(logic, seed);
        let expected = answers(&case, Optimisations::default(), None);
        for (name, optimisations) in switches() {
            tally.compare(
                &expected,
                &answers(&case, optimisations, None),
                &case,
                format!("{logic:?} {seed} without {name}"),
            );
        }
    }
    tally.finish();
}

#[test]
fn renaming_and_reordering_change_nothing() {
    let mut tally = Tally::default();
    for (logic, seed) in seeds(40).flat_map(|seed| Logic::ALL.map(|logic| (logic, seed))) {
        let case = random_case(logic, seed);
        let renaming = Renaming::new(&case.names, seed);
        let questions = case.questions.iter().map(|question| renaming.axiom(question)).collect();
        let renamed = Case { names: case.names.clone(), axioms: renaming.axioms(&case.axioms), questions, ..case };
        let expected = answers(&case, Optimisations::default(), Some(&renaming));
        tally.compare(
            &expected,
            &answers(&renamed, Optimisations::default(), None),
            &case,
            format!("{logic:?} {seed}"),
        );
    }
    tally.finish();
}

#[test]
fn arithmetic_and_merging_agree_on_small_numbers() {
    let mut tally = Tally::default();
    for (logic, seed) in seeds(50).flat_map(|seed| [Logic::Alcq, Logic::Shiq, Logic::Sroiq].map(|logic| (logic, seed)))
    {
        let mut generator = Generator::new(logic, seed);
        let mut axioms = generator.axioms();
        axioms.retain(|_| generator.rng.bool());
        let holder = Expr::Class(generator.classes[0]);
        for bound in [Bound::Min, Bound::Max, Bound::Min, Bound::Max].into_iter().take(generator.rng.usize(2..=4)) {
            let role = generator.roles[generator.rng.usize(..5) / 4];
            let role = if logic != Logic::Alcq && generator.rng.u8(..6) == 0 { role.inverse() } else { role };
            let number = generator.rng.u64(1..=5);
            let filler = if generator.rng.u8(..3) == 0 { Expr::THING } else { generator.class(1) };
            axioms.push(Axiom::SubClassOf(holder.clone(), Expr::Count(bound, number, role, Box::new(filler))));
        }
        axioms.extend(generator.rng.bool().then(|| Axiom::ClassAssertion(holder, generator.individuals[0])));
        let case = case(generator, axioms);
        let [counted, merged] = [Some(1), None].map(|arithmetic_above| {
            answers(&case, Optimisations { arithmetic_above, ..Optimisations::default() }, None)
        });
        tally.compare(&counted, &merged, &case, format!("{logic:?} {seed}"));
    }
    tally.finish();
}

/// Classes whose members an individual counts or lists, tied to each other by small numbers in both directions.
fn population(seed: u64) -> Case {
    let mut generator = Generator::new(Logic::Sroiq, seed);
    let mut axioms = generator.axioms();
    axioms.retain(|_| generator.rng.u8(..8) == 0);
    let Generator { rng, classes, individuals, names, .. } = &mut generator;
    let kinds = &classes[..rng.usize(2..=3)];
    let mut fresh_role = |name: String| Role::object(names.object_property(&format!("urn:population#{name}")));
    for (number, &kind) in kinds.iter().enumerate() {
        let (kind, next) = (Expr::Class(kind), Expr::Class(kinds[(number + 1) % kinds.len()]));
        let (registered, has) = (fresh_role(format!("registered{number}")), fresh_role(format!("has{number}")));
        let count = |bound, number, role, filler: &Expr| Expr::Count(bound, number, role, Box::new(filler.clone()));
        let (keeper, most) = (individuals[rng.usize(..2)], rng.u64(2..=3 + 2 * number as u64));
        let either = Expr::Or(vec![count(Bound::Min, rng.u64(2..=4), has, &next), Expr::Class(classes[2])]);
        let likely = [
            (7, Axiom::SubClassOf(kind.clone(), Expr::Value(registered, keeper))),
            (7, Axiom::ClassAssertion(count(Bound::Max, most, registered.inverse(), &kind), keeper)),
            (3, Axiom::ClassAssertion(count(Bound::Min, rng.u64(1..=most), registered.inverse(), &kind), keeper)),
            (
                if number + 1 < kinds.len() { 7 } else { 1 },
                Axiom::SubClassOf(kind.clone(), count(Bound::Min, rng.u64(1..=3), has, &next)),
            ),
            (2, Axiom::SubClassOf(kind.clone(), count(Bound::Max, rng.u64(2..=3), has, &next))),
            (4, Axiom::SubClassOf(next.clone(), count(Bound::Max, rng.u64(1..=2), has.inverse(), &kind))),
            (2, Axiom::SubClassOf(next.clone(), count(Bound::Min, 1, has.inverse(), &kind))),
            (3, Axiom::DisjointClasses(vec![kind.clone(), next.clone()])),
            (1, Axiom::SubClassOf(kind.clone(), Expr::OneOf(individuals[..rng.usize(2..=individuals.len())].to_vec()))),
            (2, Axiom::ClassAssertion(kind.clone(), individuals[rng.usize(..individuals.len())])),
            (2, Axiom::SubClassOf(Expr::Class(classes[classes.len() - 1]), either)),
        ];
        axioms.extend(likely.into_iter().filter(|each| rng.u8(..8) < each.0).map(|each| each.1));
    }
    case(generator, axioms)
}

#[test]
fn counting_a_population_agrees_with_making_every_member() {
    let mut tally = Tally::default();
    // The last one has a stray that another root anchors.
    for seed in seeds(60).chain([1121]) {
        let (case, all) = (population(seed), Optimisations::default());
        let one_by_one = answers(&case, Optimisations { arithmetic_above: None, census: false, ..all }, None);
        for census in [false, true] {
            let counted = answers(&case, Optimisations { arithmetic_above: Some(1), census, ..all }, None);
            tally.compare(&counted, &one_by_one, &case, format!("population {seed}, census {census}"));
        }
    }
    tally.finish();
}

/// The services read most answers from the saturation or from one model, and entailment asks the tableau each time.
#[test]
fn hierarchies_and_types_agree_with_single_questions() {
    let mut asked = 0;
    for (logic, seed) in seeds(30).flat_map(|seed| Logic::ALL.map(|logic| (logic, seed))) {
        let Case { names, axioms, .. } = random_case(logic, seed);
        let limits = Limits::default().with_deadline(Some(Instant::now() + Duration::from_secs(2)));
        let reasoner = Reasoner::new(&names, &axioms, &Options::default(), &limits).unwrap();
        let mut check = || -> Result<(), Stop> {
            if !reasoner.is_consistent(&limits)? {
                return Ok(());
            }
            let (taxonomy, values) = (reasoner.classify(&limits)?, reasoner.property_values(&limits)?);
            let properties = reasoner.classify_object_properties(&limits)?;
            let mut session = reasoner.session(names.clone(), &limits)?;
            let mut expect = |question: Axiom, expected: bool| {
                asked += 1;
                session
                    .entails(std::slice::from_ref(&question))
                    .map(|found| assert_eq!(found, expected, "{logic:?} {seed}: {question:?}\n{axioms:?}"))
            };
            for (sub, sup) in names.classes().flat_map(|sub| names.classes().map(move |sup| (sub, sup))) {
                expect(
                    Axiom::SubClassOf(Expr::Class(sub), Expr::Class(sup)),
                    is_below(taxonomy, &[taxonomy.group_of(sub).unwrap()], sup),
                )?;
            }
            for (sub, sup) in
                names.object_properties().flat_map(|sub| names.object_properties().map(move |sup| (sub, sup)))
            {
                let expected = is_below(&properties, &[properties.group_of(sub).unwrap()], sup);
                expect(Axiom::SubPropertyOf(Role::object(sub), Role::object(sup)), expected)?;
            }
            for (member, types) in &reasoner.realize(&limits)?.types {
                names.classes().try_for_each(|class| {
                    expect(Axiom::ClassAssertion(Expr::Class(class), *member), is_below(taxonomy, types, class))
                })?;
                for (by, to) in
                    names.object_properties().skip(2).flat_map(|by| names.individuals().map(move |to| (by, to)))
                {
                    expect(
                        Axiom::PropertyAssertion(Role::object(by), *member, to),
                        values.objects.contains(&(*member, by, to)),
                    )?;
                }
            }
            Ok(())
        };
        if let Err(stop) = check() {
            println!("skipped {logic:?} {seed}: {stop:?}");
        }
    }
    assert!(asked > 1000);
}

fn is_below<T: Numbered>(taxonomy: &Taxonomy<T>, groups: &[GroupId], upper: T) -> bool {
    let upper = taxonomy.group_of(upper).unwrap();
    groups.contains(&GroupId::BOTTOM) || groups.contains(&upper) || taxonomy.ancestors(groups).contains(&upper)
}

/// Preferences and earlier questions steer the search and what it learns, and must not change what has a model.
#[test]
fn a_used_session_with_preferences_agrees_with_a_new_one() {
    let mut answers = [0; 2];
    for (logic, seed) in seeds(30).flat_map(|seed| [Logic::Shiq, Logic::Sroiq, Logic::Full].map(|logic| (logic, seed)))
    {
        let mut generator = Generator::new(logic, seed);
        let mut axioms = generator.axioms();
        // Fewer axioms leave some individuals to the questions alone.
        axioms.retain(|_| generator.rng.bool());
        let assertions: Vec<_> = (0..12).map(|_| generator.assertion()).collect();
        let limits = Limits::default();
        let reasoner = Reasoner::new(&generator.names, &axioms, &Options::default(), &limits).unwrap();
        let mut used = reasoner.session(generator.names.clone(), &limits).unwrap();
        used.limit_steps(Some(200_000));
        let mut members: Vec<_> = assertions.iter().filter_map(|assertion| used.membership(assertion)).collect();
        for &role in &generator.roles[..2] {
            for (&from, &to) in
                generator.individuals.iter().flat_map(|from| generator.individuals.iter().map(move |to| (from, to)))
            {
                members.push((from, used.concepts_mut().value(role, to)));
            }
        }
        let new = used.clone();
        for _ in 0..20 {
            let mut pick = || {
                let (individual, concept) = members[generator.rng.usize(..members.len())];
                (Subject::Individual(individual), if generator.rng.u8(..3) == 0 { !concept } else { concept })
            };
            let assumptions = [pick(), pick(), pick()].map(|(subject, concept)| Assumption::Member(subject, concept));
            let preferences: Vec<_> = (0..8).map(|_| pick()).collect();
            if let (Ok(found), Ok(expected)) =
                (used.solve_preferring(&assumptions, &preferences), new.clone().has_model(&assumptions))
            {
                assert_eq!(found == Outcome::Model, expected, "{logic:?} {seed}: {assumptions:?}\n{axioms:?}");
                if let Outcome::Clash(positions) = found {
                    let core: Vec<_> = positions.iter().map(|&position| assumptions[position]).collect();
                    assert_ne!(new.clone().has_model(&core), Ok(true), "{logic:?} {seed}: {core:?}\n{axioms:?}");
                }
                answers[usize::from(expected)] += 1;
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
}
