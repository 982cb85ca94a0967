//! Seeded property tests over random ontologies of every logic. `SURNIA_SEEDS=FROM..TO` runs other seeds.

mod justifications;
mod models;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use super::{Goal, Premises};
use crate::dl::{Axiom, Expr, Names};
use crate::limits::{Limits, Stop};
use crate::model::random::{Generator, Logic};
use crate::reasoner::{Options, Reasoner};
use crate::syntax::Vocabulary;

/// It turns a hang into a failure, and is far above what a case needs.
const PATIENCE: Duration = Duration::from_secs(20);

struct Case<'a> {
    logic: Logic,
    premises: Premises<'a>,
    /// An inconsistency, an unsatisfiability, a subsumption, an assertion and any axiom.
    goals: Vec<Goal>,
}

impl Case<'_> {
    /// By a reasoner over just these axioms, with no module taken.
    fn entails(&self, positions: &[usize], goal: &Goal) -> Result<bool, Stop> {
        self.premises.entail(positions, goal)
    }
}

fn show(names: &Names, axiom: &Axiom) -> String {
    Vocabulary::new(names).printer(names).axiom(axiom)
}

fn seeds(count: u64) -> Range<u64> {
    let Ok(text) = std::env::var("SURNIA_SEEDS") else { return 0..count };
    let (from, to) = text.split_once("..").expect("a range of seeds");
    from.parse().unwrap()..to.parse().unwrap()
}

/// Reports every case that fails, and requires most of them to be decided.
fn for_each_case(count: u64, test: impl Fn(&Case) -> Result<(), Stop>) {
    let (mut failed, mut decided, mut total) = (Vec::new(), 0, 0);
    for (logic, seed) in Logic::ALL.into_iter().flat_map(|logic| seeds(count).map(move |seed| (logic, seed))) {
        let mut generator = Generator::new(logic, seed);
        let axioms = generator.axioms();
        let goals = [
            Axiom::SubClassOf(Expr::THING, Expr::NOTHING),
            Axiom::SubClassOf(generator.class(2), Expr::NOTHING),
            Axiom::SubClassOf(generator.name(), generator.name()),
            generator.assertion(),
            generator.axioms().swap_remove(0),
        ];
        let names = &generator.names;
        let options = Options { threads: 1, lenient: true, unique_names: seed % 5 == 4, ..Options::default() };
        let limits = &Limits::default().with_deadline(Some(Instant::now() + PATIENCE));
        let reasoner = Reasoner::new(names, &axioms, &options, limits).unwrap();
        let premises = Premises { names, axioms: &axioms, ignored: reasoner.ignored(), options: &options, limits };
        let goals = goals.into_iter().map(|axiom| Goal { axiom, names: names.clone() }).collect();
        total += 1;
        match catch_unwind(AssertUnwindSafe(|| test(&Case { logic, premises, goals }))) {
            Ok(Ok(())) => decided += 1,
            Ok(Err(Stop::Undecided { .. })) => {}
            outcome => {
                let stop = outcome.ok().and_then(Result::err);
                println!("{logic:?} {seed}, unique names {}, stopped by {stop:?}", options.unique_names);
                axioms.iter().for_each(|axiom| println!("    {}", show(names, axiom)));
                failed.push((logic, seed));
            }
        }
    }
    assert_eq!(failed, []);
    assert!(decided * 4 >= total * 3, "only {decided} of {total} cases were decided");
}
