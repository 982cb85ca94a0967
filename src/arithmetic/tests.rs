//! Hard cases with known answers, and comparisons with brute force.

use fastrand::Rng;
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::Formula::{And, Atom, Or};
use super::int::{Int, dot};
use super::simplex::Bounds;
use super::system::{Inequality, System, unit_vector};
use super::*;

type Terms = Vec<(Formula, i128)>;

fn not(set: Formula) -> Formula {
    Formula::Not(Box::new(set))
}

fn at_least(terms: Terms, bound: i128) -> Vec<Row> {
    vec![Row { terms, relation: Relation::AtLeast(bound) }]
}

fn at_most(terms: Terms, bound: i128) -> Vec<Row> {
    at_least(terms.into_iter().map(|(set, weight)| (set, -weight)).collect(), -bound)
}

fn exactly(terms: Terms, value: i128) -> Vec<Row> {
    [at_least(terms.clone(), value), at_most(terms, value)].concat()
}

fn congruent(terms: Terms, modulus: u64, remainder: u64, holds: bool) -> Vec<Row> {
    let relation =
        if holds { Relation::Congruent { modulus, remainder } } else { Relation::NotCongruent { modulus, remainder } };
    vec![Row { terms, relation }]
}

fn size(set: Formula) -> Terms {
    vec![(set, 1)]
}

fn weighted(weights: &[i128]) -> Terms {
    weights.iter().enumerate().map(|(atom, &weight)| (Atom(atom), weight)).collect()
}

fn disjoint(atoms: usize) -> Vec<Formula> {
    (0..atoms).flat_map(|a| (0..a).map(move |b| And(vec![Atom(a), Atom(b)]))).collect()
}

fn problem(atoms: usize, rows: impl IntoIterator<Item = Vec<Row>>, empty: Vec<Formula>) -> Problem {
    Problem { atoms, rows: rows.into_iter().flatten().collect(), empty }
}

fn contribution(row: &Row, region: &[bool]) -> i128 {
    row.terms.iter().filter(|term| term.0.holds(region)).map(|term| term.1).sum()
}

fn accepts(row: &Row, sum: BigInt) -> bool {
    match row.relation {
        Relation::AtLeast(bound) => sum >= bound.into(),
        Relation::Congruent { modulus, remainder } => (sum - remainder) % modulus == BigInt::ZERO,
        Relation::NotCongruent { modulus, remainder } => (sum - remainder) % modulus != BigInt::ZERO,
    }
}

/// The number of regions of a checked solution, or the core as a problem.
fn outcome(problem: &Problem) -> Result<usize, Problem> {
    match solve(problem, &Limits::default()).unwrap() {
        Solution::Feasible(regions) => {
            for row in &problem.rows {
                let sum =
                    regions.iter().map(|(region, size)| BigInt::from(size.clone()) * contribution(row, region)).sum();
                assert!(accepts(row, sum), "{problem:?}");
            }
            assert!(regions.iter().all(|(region, _)| !problem.empty.iter().any(|set| set.holds(region))));
            Ok(regions.len())
        }
        Solution::Infeasible { rows, empty } => Err(Problem {
            atoms: problem.atoms,
            rows: rows.iter().map(|&row| problem.rows[row].clone()).collect(),
            empty: empty.iter().map(|&set| problem.empty[set].clone()).collect(),
        }),
    }
}

fn core_size(problem: &Problem) -> (usize, usize) {
    let core = outcome(problem).unwrap_err();
    (core.rows.len(), core.empty.len())
}

#[test]
fn divisibility_is_decided_without_bounds() {
    assert_eq!(core_size(&problem(2, [exactly(weighted(&[2, -2]), 1)], vec![])), (2, 0));
    let parity = [exactly(weighted(&[1, -2, 0]), 0), exactly(weighted(&[1, 0, -2]), 1)];
    assert_eq!(core_size(&problem(3, parity, vec![])), (4, 0));
    let thin =
        [at_least(weighted(&[3, -3, 1]), 1), at_most(weighted(&[3, -3, 2]), 2), at_most(weighted(&[0, 0, 1]), 0)];
    assert!(outcome(&problem(3, thin, vec![])).is_err());
    let residues =
        |last| [congruent(size(Atom(0)), 1_000_003 * 4, 7, true), congruent(size(Atom(0)), 999_983 * 6, last, true)];
    assert_eq!(outcome(&problem(1, residues(11), vec![])), Ok(1));
    assert!(outcome(&problem(1, residues(12), vec![])).is_err());
    let covering =
        [(2, 0), (3, 0), (4, 1), (6, 5), (12, 7)].map(|(modulus, rest)| congruent(size(Atom(0)), modulus, rest, false));
    assert_eq!(core_size(&problem(1, covering.clone(), vec![])), (5, 0));
    assert!(outcome(&problem(1, covering.into_iter().skip(1), vec![])).is_ok());
    assert!(outcome(&problem(1, [congruent(size(Atom(0)), 1, 0, false)], vec![])).is_err());
}

#[test]
fn the_greatest_sum_that_coins_cannot_pay_is_found() {
    let (a, b) = (1_000_000_000_039, 1_000_000_000_061);
    for (coins, gap) in
        [(&[1009, 1013][..], 1_020_095), (&[a, b], a * b - a - b), (&[12223, 12224, 36674, 61119, 85569], 89_643_481)]
    {
        assert!(outcome(&problem(coins.len(), [exactly(weighted(coins), gap)], vec![])).is_err());
        assert!(outcome(&problem(coins.len(), [exactly(weighted(coins), gap + 1)], vec![])).is_ok());
    }
}

#[test]
fn a_parity_clash_is_found_among_many_other_sets() {
    for (number, feasible) in [(999_999_999_999, false), (1_000_000_000_000, true)] {
        let pairs = (0..3).map(|atom| exactly(size(Or(vec![Atom(atom), Atom((atom + 1) % 3)])), number));
        let others = (3..30).map(|atom| at_least(size(Atom(atom)), 1000 * atom as i128));
        let rows = pairs.chain(others).chain([at_most(size(And(vec![])), 2 * number)]);
        let found = outcome(&problem(30, rows, disjoint(3))).map(drop).map_err(|core| core.rows.len());
        assert_eq!(found, if feasible { Ok(()) } else { Err(6) });
    }
}

#[test]
fn forty_sets_need_few_regions() {
    let least = || (0..40).map(|atom| at_least(size(Atom(atom)), 1000));
    let total = |most| [at_most(size(And(vec![])), most)];
    assert_eq!(outcome(&problem(40, least().chain(total(1000)), vec![])), Ok(1));
    assert_eq!(outcome(&problem(40, least().chain(total(40_000)), disjoint(40))), Ok(40));
    assert_eq!(core_size(&problem(40, least().chain(total(39_999)), disjoint(40))), (41, 780));
    let pairs: Vec<_> = (0..20).map(|pair| And(vec![Atom(2 * pair), Atom(2 * pair + 1)])).collect();
    assert_eq!(outcome(&problem(40, least().chain(total(2000)), pairs.clone())), Ok(2));
    assert_eq!(core_size(&problem(40, least().chain(total(1999)), pairs)), (3, 1));
}

#[test]
fn a_graph_that_only_fractions_can_colour_is_refuted() {
    // Grötzsch's graph needs four colours, and 2.9 if they can be split.
    let edges =
        (0..5).flat_map(|at| [(at, (at + 1) % 5), (at + 5, (at + 1) % 5), (at + 5, (at + 4) % 5), (at + 5, 10)]);
    let edges: Vec<_> = edges.map(|(a, b)| And(vec![Atom(a), Atom(b)])).collect();
    let rows = |colours| (0..11).map(|atom| at_least(size(Atom(atom)), 1)).chain([at_most(size(And(vec![])), colours)]);
    assert_eq!(core_size(&problem(11, rows(3), edges.clone())).0, 12);
    assert_eq!(outcome(&problem(11, rows(4), edges)), Ok(4));
}

#[test]
fn atoms_are_false_and_elements_few_where_they_are_free() {
    let rows = [at_least(size(Or(vec![Atom(1), And(vec![Atom(1), Atom(2)])])), 3), at_most(size(Atom(0)), 9)];
    let solution = solve(&problem(3, rows, vec![]), &Limits::default());
    assert_eq!(solution, Ok(Solution::Feasible(vec![(vec![false, true, false], 3_u8.into())])));
}

#[test]
fn cancelling_stops_the_search() {
    let limits = Limits::default();
    limits.cancel();
    assert_eq!(
        solve(&problem(2, [exactly(weighted(&[1009, 1013]), 1_020_095)], vec![]), &limits),
        Err(Stop::Cancelled)
    );
}

fn random_set(rng: &mut Rng, atoms: usize, depth: u32) -> Formula {
    let mut parts = || (0..2).map(|_| random_set(rng, atoms, depth - 1)).collect::<Vec<_>>();
    let set = if depth == 0 { None } else { Some(parts()) };
    match (set, rng.u8(..6)) {
        (Some(parts), 0 | 1) => And(parts),
        (Some(parts), 2) => Or(parts),
        (_, 3) => not(Atom(rng.usize(..atoms))),
        _ => Atom(rng.usize(..atoms)),
    }
}

/// Whether there is a solution with at most `elements` elements.
fn has_small_solution(problem: &Problem, elements: usize) -> bool {
    let regions =
        (0..1 << problem.atoms).map(|bits| (0..problem.atoms).map(|at| bits >> at & 1 == 1).collect::<Vec<_>>());
    let allowed = regions.filter(|region| !problem.empty.iter().any(|set| set.holds(region)));
    let columns: FxHashSet<Vec<_>> =
        allowed.map(|region| problem.rows.iter().map(|row| contribution(row, &region)).collect()).collect();
    let mut sums = FxHashSet::from_iter([vec![0; problem.rows.len()]]);
    for _ in 0..elements {
        let grown = sums
            .iter()
            .flat_map(|sum| columns.iter().map(|column| sum.iter().zip(column).map(|(a, b)| a + b).collect()));
        let grown: Vec<Vec<_>> = grown.collect();
        sums.extend(grown);
    }
    sums.iter().any(|sum| problem.rows.iter().zip(sum).all(|(row, &sum)| accepts(row, sum.into())))
}

#[test]
fn agrees_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let mut refuted = 0;
    for _ in 0..1000 {
        let atoms = rng.usize(1..5);
        let mut rows = Vec::new();
        for _ in 0..rng.usize(1..6) {
            let terms = (0..rng.usize(1..4))
                .map(|_| (random_set(&mut rng, atoms, 2), [1, 1, 2, 3, -1, -2][rng.usize(..6)]))
                .collect();
            rows.push(match rng.u8(..5) {
                0 => at_least(terms, rng.i128(-2..6)),
                1 => at_most(terms, rng.i128(0..6)),
                2 => exactly(terms, rng.i128(0..6)),
                kind => congruent(terms, rng.u64(2..5), rng.u64(..2), kind == 3),
            });
        }
        rows.extend(rng.bool().then(|| at_most(size(And(vec![])), rng.i128(1..6))));
        let problem = problem(
            atoms,
            rows,
            (0..rng.usize(..3))
                .map(|_| And(vec![random_set(&mut rng, atoms, 1), random_set(&mut rng, atoms, 1)]))
                .collect(),
        );
        if let Err(core) = outcome(&problem) {
            assert!(!has_small_solution(&core, 5), "{problem:?}");
            assert!(outcome(&core).is_err(), "{problem:?}");
            refuted += 1;
        }
    }
    assert!((200..800).contains(&refuted), "{refuted}");
}

/// Rows that some hidden regions satisfy exactly or nearly.
fn planted(rng: &mut Rng, atoms: usize, rows: usize, magnitude: i128, congruences: bool) -> Problem {
    let hidden: Vec<(Vec<_>, _)> =
        (0..8).map(|_| ((0..atoms).map(|_| rng.bool()).collect(), rng.i128(1..=magnitude))).collect();
    let rows: Vec<_> = (0..rows)
        .map(|_| {
            let terms: Terms =
                (0..rng.usize(1..3)).map(|_| (random_set(rng, atoms, 1), [1, 1, 1, 2, -3][rng.usize(..5)])).collect();
            let row = Row { terms: terms.clone(), relation: Relation::AtLeast(0) };
            let sum: i128 = hidden.iter().map(|(region, size)| size * contribution(&row, region)).sum();
            let modulus = rng.u64(2..12);
            match rng.u8(..3 + 2 * u8::from(congruences)) {
                0 => at_least(terms, sum),
                1 => at_most(terms, sum),
                2 => exactly(terms, sum),
                kind => {
                    congruent(terms, modulus, (sum + i128::from(kind - 3)).rem_euclid(modulus.into()) as u64, kind == 3)
                }
            }
        })
        .collect();
    let empty =
        (0..atoms).map(|_| And(vec![random_set(rng, atoms, 0), random_set(rng, atoms, 0), random_set(rng, atoms, 0)]));
    problem(atoms, rows, empty.filter(|set| hidden.iter().all(|(region, _)| !set.holds(region))).collect())
}

#[test]
fn finds_planted_solutions_of_any_magnitude() {
    let mut rng = Rng::with_seed(2);
    for (atoms, rows, congruences, count) in [(3, 7, true, 60), (8, 10, true, 10), (25, 25, false, 2)] {
        for magnitude in [2, 1_000_000_000_000] {
            for _ in 0..count {
                let problem = planted(&mut rng, atoms, rows, magnitude, congruences);
                assert!(outcome(&problem).is_ok(), "{problem:?}");
            }
        }
    }
}

#[test]
fn the_lattice_method_agrees_with_brute_force() {
    let mut rng = Rng::with_seed(3);
    let mut refuted = 0;
    for _ in 0..600 {
        let mut rows: Vec<_> =
            (0..3).map(|at| Inequality { weights: unit_vector(3, at), bounds: Bounds::at_least(Int::ZERO) }).collect();
        for _ in 0..rng.usize(1..4) {
            let lower = rng.i64(-20..40);
            let bounds = Bounds {
                lower: Some(Int::Small(lower)),
                upper: (rng.u8(..4) > 0).then(|| Int::Small(lower + rng.i64(0..6))),
            };
            rows.push(Inequality { weights: (0..3).map(|_| Int::Small(rng.i64(-9..14))).collect(), bounds });
        }
        let holds = |point: &[Int]| {
            rows.iter().all(|row| {
                !row.bounds.meet(&Bounds::between(dot(&row.weights, point), dot(&row.weights, point))).is_empty()
            })
        };
        let system = System { variables: 3, rows: rows.clone() }.normalized();
        match system.and_then(|system| integer::solve_by_lattice(system, &Limits::default()).unwrap()) {
            Some(point) => assert!(holds(&point), "{rows:?}"),
            None => {
                assert!(!(0..512).any(|code| holds(&[code % 8, code / 8 % 8, code / 64].map(Int::Small))), "{rows:?}");
                refuted += 1;
            }
        }
    }
    assert!((100..500).contains(&refuted), "{refuted}");
}
