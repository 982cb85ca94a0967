//! The laws of matchmaking, on random ontologies. A second session judges the answers from their expressions alone.

use std::collections::BTreeMap;

use super::aln::{Findings, Search};
use super::*;
use crate::dl::{Axiom, Concept, Expr, Names};
use crate::limits::{Limits, Stop};
use crate::model::random::{Generator, Logic};
use crate::reasoner::{Options, Reasoner, Session};
use crate::syntax::Vocabulary;

/// A problem that takes the tableau more steps than this is passed over.
const MOST_STEPS: u64 = 4_000;

struct Problem<'p> {
    session: Session<'p>,
    judge: Session<'p>,
    told: &'p Told<'p>,
    demand: Demand,
    offers: Vec<Expr>,
    limits: &'p Limits,
    tally: &'p mut BTreeMap<&'static str, usize>,
}

/// Checks every problem with a satisfiable request, and that each of `expected` was tallied often enough to matter.
/// `SURNIA_SEEDS` overrides the number of seeds for each logic.
fn for_each_problem(seeds: u64, expected: &[&str], check: impl Fn(&mut Problem) -> Result<(), Stop>) {
    let seeds = std::env::var("SURNIA_SEEDS").map_or(seeds, |seeds| seeds.parse().unwrap());
    let mut tally = BTreeMap::new();
    for (logic, seed) in Logic::ALL.into_iter().flat_map(|logic| (0..seeds).map(move |seed| (logic, seed))) {
        let mut generator = Generator::new(logic, seed);
        let axioms = generator.axioms();
        let wishes: Vec<_> = (0..3).map(|_| generator.class(2)).collect();
        // Offers share conjuncts with each other and with the request, so that they are often comparable.
        let mut pool: Vec<_> = (0..4).map(|_| generator.class(2)).chain(wishes.iter().cloned()).collect();
        pool.push(not(&wishes[0]));
        let mut offer = |size| all((0..size).map(|_| pool[generator.rng.usize(..pool.len())].clone()));
        let offers = [1, 1, 1, 2, 2, 2, 3, 3].map(&mut offer).into_iter().chain([all(wishes.clone())]).collect();
        eprintln!("{logic:?}, seed {seed}");
        let _passed_over = pose(&generator.names, &axioms, wishes, offers, &mut tally, &check);
    }
    for name in expected {
        assert!(tally.get(name) >= Some(&5), "too few cases of `{name}` in {tally:?}");
    }
}

fn pose(
    names: &Names,
    axioms: &[Axiom],
    wishes: Vec<Expr>,
    offers: Vec<Expr>,
    tally: &mut BTreeMap<&'static str, usize>,
    check: &impl Fn(&mut Problem) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let limits = Limits::default();
    let Ok(reasoner) = Reasoner::new(names, axioms, &Options::default(), &limits) else { return Ok(()) };
    let (mut session, told) = (reasoner.session(names.clone(), &limits)?, Told::new(axioms, &reasoner, names));
    session.limit_steps(Some(MOST_STEPS));
    let (judge, demand) = (session.clone(), Demand::new(&mut session, wishes, Vec::new())?);
    if !session.are_compatible(&[demand.whole])? {
        return Ok(());
    }
    check(&mut Problem { session, judge, told: &told, demand, offers, limits: &limits, tally })
}

fn all(parts: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::And(parts.into_iter().chain([Expr::THING]).collect())
}

fn not(class: &Expr) -> Expr {
    Expr::Not(Box::new(class.clone()))
}

fn conjuncts(class: &Expr) -> Vec<Expr> {
    written_parts(class.clone()).into_iter().filter(|part| *part != Expr::THING).collect()
}

impl Problem<'_> {
    fn count(&mut self, name: &'static str) {
        *self.tally.entry(name).or_default() += 1;
    }

    fn sat(&mut self, parts: &[&Expr]) -> Result<bool, Stop> {
        // Weakened ranges bring new literals.
        *self.judge.names_mut() = self.session.names().clone();
        self.judge.is_satisfiable(&all(parts.iter().copied().cloned()))
    }

    fn below(&mut self, subs: &[&Expr], sup: &Expr) -> Result<bool, Stop> {
        Ok(!self.sat(&[subs, &[&not(sup)]].concat())?)
    }

    fn kind(&mut self, offer: &Expr) -> Result<Kind, Stop> {
        let request = self.demand.written();
        Ok(match (self.sat(&[offer, &request])?, self.below(&[offer], &request)?, self.below(&[&request], offer)?) {
            (false, true, _) => Kind::Unsatisfiable,
            (false, false, _) => Kind::Partial,
            (true, true, true) => Kind::Exact,
            (true, true, false) => Kind::Full,
            (true, false, true) => Kind::PlugIn,
            (true, false, false) => Kind::Potential,
        })
    }

    fn offer(&mut self, class: &Expr) -> Result<Offer, Stop> {
        Ok(Offer::of(Demand::new(&mut self.session, vec![class.clone()], Vec::new())?.parts()))
    }

    fn check_hypothesis(&mut self, offer: &Expr, hypothesis: &Expr, goal: &Expr) -> Result<(), Stop> {
        assert!(self.sat(&[offer, hypothesis])?, "{hypothesis:?} contradicts {offer:?}");
        assert!(self.below(&[offer, hypothesis], goal)?, "{hypothesis:?} does not take {offer:?} to {goal:?}");
        let parts = conjuncts(hypothesis);
        for at in 0..parts.len() {
            assert!(!self.below(&[offer, &all(position::without(&parts, at))], goal)?, "{:?} is needless", parts[at]);
        }
        Ok(())
    }
}

#[test]
fn kinds_are_right_and_distances_obey_the_laws() {
    for_each_problem(25, &["strictly nearer", "equivalent", "partial"], |problem| {
        let (scale, mut rows) = (Scale::new(&mut problem.session, problem.told, &problem.demand)?, Vec::new());
        for class in problem.offers.clone() {
            let offer = problem.offer(&class)?;
            let (kind, distance) = scale.measure(&mut problem.session, &offer)?;
            assert_eq!(kind, problem.kind(&class)?);
            assert!(distance <= FARTHEST && (distance == 0) == (kind <= Kind::Full));
            if kind == Kind::Partial {
                problem.count("partial");
            }
            rows.push((class, kind, distance));
        }
        for (one, other) in rows.iter().flat_map(|one| rows.iter().map(move |other| (one, other))) {
            if one.0 == other.0 || !problem.below(&[&one.0], &other.0)? {
                continue;
            } else if problem.below(&[&other.0], &one.0)? {
                problem.count("equivalent");
                assert_eq!(one.2, other.2);
            } else if one.1 <= Kind::Potential {
                assert!(one.2 <= other.2, "{one:?} is more specific than {other:?}");
                if one.2 < other.2 {
                    problem.count("strictly nearer");
                }
            }
        }
        Ok(())
    });
}

#[test]
fn hypotheses_and_contractions_obey_the_laws() {
    for_each_problem(25, &["weaker than the request", "contraction", "relaxed"], |problem| {
        let request = problem.demand.written();
        for class in problem.offers.clone() {
            if !problem.sat(&[&class])? {
                continue;
            }
            let offer = problem.offer(&class)?;
            let found =
                Inquiry { session: &mut problem.session, told: problem.told, offer }.explain(&problem.demand)?;
            assert_eq!(found.contraction.is_none(), problem.sat(&[&class, &request])?);
            let mut goal = request.clone();
            if let Some((give_up, keep)) = found.contraction {
                problem.count("contraction");
                assert!(problem.sat(&[&class, &keep])? && problem.below(&[&give_up, &keep], &request)?);
                assert!(problem.below(&[&request], &all([give_up.clone(), keep.clone()]))?);
                for part in conjuncts(&give_up) {
                    assert!(!problem.sat(&[&class, &keep, &part])?, "{part:?} could be kept");
                }
                goal = keep;
            }
            problem.check_hypothesis(&class, &found.hypothesis, &goal)?;
            assert!(problem.below(&[&class, &goal], &found.hypothesis)?, "it assumes more than is asked");
            if found.hypothesis != Expr::THING && !problem.below(&[&found.hypothesis], &goal)? {
                problem.count("weaker than the request");
            }
            for (wish, standing) in problem.demand.wishes.clone().iter().zip(found.standings) {
                assert_eq!(matches!(standing, Standing::Met), problem.below(&[&class], &wish.written)?);
                if matches!(standing, Standing::Conflict { instead, .. } if instead != Expr::THING) {
                    problem.count("relaxed");
                }
            }
        }
        Ok(())
    });
}

fn is_in_aln(class: &Expr) -> bool {
    match class {
        Expr::Class(_) => true,
        Expr::Not(inner) => matches!(**inner, Expr::Class(_)),
        Expr::And(parts) => parts.iter().all(is_in_aln),
        Expr::All(role, filler) => !role.is_inverse() && is_in_aln(filler),
        Expr::Some(role, filler) | Expr::Count(_, _, role, filler) => !role.is_inverse() && **filler == Expr::THING,
        _ => false,
    }
}

/// The ALN concepts of one literal or number, at the root or under one `only`.
fn small_concepts(session: &mut Session) -> Vec<Concept> {
    let names = session.names().clone();
    let roles: Vec<_> = names.object_properties().skip(2).take(2).map(crate::dl::Role::object).collect();
    let concepts = session.concepts_mut();
    let mut atoms: Vec<_> = names.classes().skip(2).map(|class| concepts.class(class)).collect();
    atoms.extend(roles.iter().flat_map(|&role| [1, 2, 3].map(|number| concepts.at_least(number, role, Concept::TOP))));
    let atoms: Vec<_> = atoms.into_iter().flat_map(|atom| [atom, !atom]).collect();
    let under: Vec<_> = roles.iter().flat_map(|&role| atoms.iter().map(move |&atom| (role, atom))).collect();
    atoms.iter().copied().chain(under.into_iter().map(|(role, atom)| concepts.all(role, atom))).collect()
}

#[test]
fn aln_hypotheses_are_valid_and_a_small_one_is_never_missed() {
    for_each_problem(12, &["found", "none"], |problem| {
        let (request, class) = (problem.demand.written(), problem.offers[3].clone());
        if !problem.sat(&[&class, &request])? {
            return Ok(());
        }
        let (offer, mut findings) = (problem.offer(&class)?, Findings::default());
        let mut inquiry = Inquiry { session: &mut problem.session, told: problem.told, offer };
        Search::new(&mut inquiry, &problem.demand.parts())?.run(2, &mut findings)?;
        for concept in small_concepts(inquiry.session).into_iter().filter(|_| findings.hypotheses.is_empty()) {
            let works = inquiry.allows(&[concept])? && inquiry.entails(&[concept], problem.demand.whole)?;
            assert!(!works, "missed {:?} for {class:?} and {request:?}", inquiry.concepts().raise(concept));
        }
        problem.count(if findings.hypotheses.is_empty() { "none" } else { "found" });
        for parts in findings.hypotheses {
            let hypothesis = conjunction(problem.session.concepts(), &parts);
            assert!(is_in_aln(&hypothesis), "{hypothesis:?}");
            problem.check_hypothesis(&class, &hypothesis, &request)?;
        }
        Ok(())
    });
}

#[test]
fn the_top_rows_are_the_head_of_the_whole_ranking() {
    for_each_problem(4, &["compared"], |problem| {
        let vocabulary = Vocabulary::new(problem.session.names());
        let pairs = problem.offers.iter().flat_map(|one| problem.offers[..4].iter().map(move |other| [one, other]));
        let listing = |(at, pair): (usize, [&Expr; 2])| {
            let text = vocabulary.printer(problem.session.names()).class(&all(pair.into_iter().flat_map(conjuncts)));
            Listing { id: (at * 7 % 37).to_string(), description: Description::Text(text), cells: Vec::new(), line: 0 }
        };
        let (listings, mut contests): (Vec<_>, _) = (pairs.enumerate().map(listing).collect(), Vec::new());
        for order in [Order::Fit, Order::Kind, Order::Distance] {
            for top in [None, Some(2), Some(12)] {
                let scale = Scale::new(&mut problem.session, problem.told, &problem.demand)?;
                contests.push(Contest::new(scale, Concept::TOP, false, order, top));
            }
        }
        if !Ranker::new(&problem.session, &vocabulary, &contests, 1, problem.limits).rank(&listings).0.is_empty() {
            return Ok(());
        }
        problem.count("compared");
        for rankings in contests.into_iter().map(Contest::into_entries).collect::<Vec<_>>().chunks(3) {
            assert_eq!((&rankings[0][..2], &rankings[0][..12]), (&rankings[1][..], &rankings[2][..]));
        }
        Ok(())
    });
}
