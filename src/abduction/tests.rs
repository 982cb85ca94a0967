//! The search against brute force, which compiles each candidate set into an ontology of its own.

use std::collections::BTreeSet;
use std::ops::ControlFlow::Continue;

use super::*;
use crate::dl::Expr;
use crate::model::random::{Generator, Logic};
use crate::reasoner::{GroupId, Options};

fn compile(names: &Names, axioms: &[Axiom]) -> Reasoner {
    let options = Options { threads: 1, ..Options::default() };
    Reasoner::new(names, axioms, &options, &Limits::default()).unwrap()
}

fn entails(reasoner: &Reasoner, names: &Names, axioms: &[Axiom]) -> bool {
    reasoner.session(names.clone(), &Limits::default()).unwrap().entails(axioms).unwrap()
}

fn unsatisfiable(reasoner: &Reasoner) -> usize {
    reasoner.classify(&Limits::default()).unwrap().members(GroupId::BOTTOM).len()
}

fn hypotheses(forms: Forms, classes: &[Class], role: Role, individuals: &[Individual]) -> Vec<Axiom> {
    let mut all = Vec::new();
    for class in classes.iter().copied().map(Expr::Class) {
        for &one in individuals {
            all.extend(forms.memberships.then(|| Axiom::ClassAssertion(class.clone(), one)));
            all.extend(forms.negations.then(|| Axiom::ClassAssertion(Expr::Not(Box::new(class.clone())), one)));
        }
        let others = classes.iter().copied().map(Expr::Class).filter(|other| forms.inclusions && *other != class);
        all.extend(others.map(|other| Axiom::SubClassOf(class.clone(), other)));
    }
    for &from in individuals.iter().filter(|_| forms.edges) {
        all.extend(individuals.iter().map(|&to| Axiom::PropertyAssertion(role, from, to)));
    }
    all
}

struct Case {
    names: Names,
    axioms: Vec<Axiom>,
    task: Task,
    hypotheses: Vec<Axiom>,
}

impl Case {
    /// None if the ontology is inconsistent. Where it can, it observes what a few hypotheses would make follow.
    fn new(seed: u64, forms: Forms, max_size: usize) -> Option<Self> {
        let mut generator = Generator::new(Logic::ALL[seed as usize % Logic::ALL.len()], seed);
        let axioms = generator.axioms();
        let observe = |generator: &mut Generator| match generator.rng.u8(..8) {
            0 if forms.memberships => generator.assertion(),
            1 if forms.inclusions => generator.axioms().remove(0),
            2 if forms.inclusions => Axiom::SubClassOf(generator.class(1), generator.class(1)),
            3 | 4 if forms.inclusions => Axiom::SubClassOf(generator.name(), generator.class(1)),
            _ if !forms.memberships => Axiom::SubClassOf(generator.name(), generator.name()),
            4 | 5 => Axiom::ClassAssertion(generator.class(2), generator.individual()),
            _ => Axiom::ClassAssertion(generator.name(), generator.individual()),
        };
        let mut observations: Vec<_> = (0..40).map(|_| observe(&mut generator)).collect();
        let Generator { names, mut classes, mut roles, individuals, mut rng, .. } = generator;
        rng.shuffle(&mut classes);
        classes.truncate(4);
        let role = roles.swap_remove(rng.usize(..3) / 2);
        let hypotheses = hypotheses(forms, &classes, role, &individuals);
        let abducibles = Some(classes.into_iter().map(Entity::from).chain([role.entity()]).collect());
        let task = Task {
            observations: Vec::new(),
            forms,
            abducibles,
            max_size,
            max: if forms.complex { 5 } else { usize::MAX },
            prunes: true,
        };
        let mut case = Self { names, axioms, task, hypotheses };
        let before = case.with(&[])?;
        let follows = |reasoner: &Reasoner, one: &Axiom| entails(reasoner, &case.names, std::slice::from_ref(one));
        observations.retain(|observation| !follows(&before, observation));
        let planted = (0..20).find_map(|_| {
            let planted: Vec<_> = (0..max_size).filter_map(|_| rng.choice(&case.hypotheses).cloned()).collect();
            let (after, alone) = (case.with(&planted)?, compile(&case.names, &planted));
            let explained = observations.iter().filter(|one| follows(&after, one) && !follows(&alone, one));
            Some(explained.take(rng.usize(1..3)).cloned().collect::<Vec<_>>()).filter(|some| !some.is_empty())
        });
        case.task.observations = planted.unwrap_or(vec![observations.pop()?]);
        Some(case)
    }

    /// None if it is inconsistent.
    fn with(&self, more: &[Axiom]) -> Option<Reasoner> {
        Some(compile(&self.names, &[&self.axioms, more].concat()))
            .filter(|all| all.is_consistent(&Limits::default()).unwrap())
    }

    fn explains(&self, set: &[Axiom]) -> bool {
        self.with(set).is_none_or(|all| entails(&all, &self.names, &self.task.observations))
    }

    fn is_acceptable(&self, set: &[Axiom]) -> bool {
        let Some(all) = self.with(set) else { return false };
        let alone = compile(&self.names, set);
        let is_relevant = || !self.task.observations.chunks(1).any(|one| entails(&alone, &self.names, one));
        set.is_empty()
            || is_relevant()
                && (!self.task.forms.inclusions || unsatisfiable(&all) == unsatisfiable(&self.with(&[]).unwrap()))
    }

    fn search(&self) -> (Vec<Vec<Axiom>>, bool) {
        let (reasoner, axioms) = (self.with(&[]).unwrap(), Vec::from_iter(&self.axioms));
        let background =
            Background { reasoner: &reasoner, names: &self.names, axioms: &axioms, limits: &Limits::default() };
        let mut found = Vec::new();
        let complete = abduce(background, &self.task, &mut |set| {
            found.push(set);
            Continue(())
        });
        assert!(found.is_sorted_by_key(Vec::len));
        (found, complete.unwrap())
    }

    fn brute_force(&self) -> BTreeSet<BTreeSet<Axiom>> {
        let (mut explaining, mut level) = (Vec::<BTreeSet<Axiom>>::new(), vec![(Vec::new(), 0)]);
        for _ in 0..=self.task.max_size {
            level.retain(|(set, _)| !explaining.iter().any(|smaller| smaller.iter().all(|axiom| set.contains(axiom))));
            explaining
                .extend(level.extract_if(.., |(set, _)| self.explains(set)).map(|(set, _)| set.into_iter().collect()));
            let grow = |(set, next): (Vec<Axiom>, usize)| {
                (next..self.hypotheses.len()).map(move |at| ([&set[..], &self.hypotheses[at..=at]].concat(), at + 1))
            };
            level = level.into_iter().flat_map(grow).collect();
        }
        explaining.into_iter().filter(|set| self.is_acceptable(&Vec::from_iter(set.iter().cloned()))).collect()
    }
}

fn agrees_with_brute_force(forms: Forms, max_size: usize, seeds: u64) {
    let mut explained = 0;
    for (seed, case) in (0..seeds).filter_map(|seed| Some((seed, Case::new(seed, forms, max_size)?))) {
        let ((found, complete), expected) = (case.search(), case.brute_force());
        let count = found.len();
        assert_eq!(found.into_iter().map(BTreeSet::from_iter).collect::<BTreeSet<_>>(), expected, "seed {seed}");
        assert!(complete && count == expected.len(), "seed {seed}");
        explained += u64::from(expected.iter().any(|set| !set.is_empty()));
    }
    assert!(explained * 5 > seeds, "{explained}");
}

const NONE: Forms = Forms { memberships: false, negations: false, edges: false, inclusions: false, complex: false };

#[test]
fn literals_agree_with_brute_force() {
    agrees_with_brute_force(Forms { memberships: true, negations: true, ..NONE }, 2, 32);
}

#[test]
fn larger_sets_agree_with_brute_force() {
    agrees_with_brute_force(Forms { memberships: true, ..NONE }, 3, 32);
}

#[test]
fn edges_agree_with_brute_force() {
    agrees_with_brute_force(Forms { memberships: true, edges: true, ..NONE }, 2, 32);
}

#[test]
fn inclusions_agree_with_brute_force() {
    agrees_with_brute_force(Forms { inclusions: true, ..NONE }, 2, 48);
}

#[test]
fn assertions_with_inclusions_agree_with_brute_force() {
    agrees_with_brute_force(Forms { memberships: true, inclusions: true, ..NONE }, 2, 32);
}

#[test]
fn complex_explanations_pass_every_test_and_use_only_abducibles() {
    let forms = Forms { memberships: true, negations: true, complex: true, ..NONE };
    let mut expressions = 0;
    for (seed, case) in (0..24).filter_map(|seed| Some((seed, Case::new(seed, forms, 1)?))) {
        for set in case.search().0 {
            assert!(case.explains(&set) && case.is_acceptable(&set), "seed {seed}");
            for (at, axiom) in set.iter().enumerate() {
                assert!(!case.explains(&[&set[..at], &set[at + 1..]].concat()), "seed {seed}");
                axiom.for_each_entity(&mut |entity| {
                    let is_free =
                        matches!(entity, Entity::Individual(_) | Entity::Class(Class::THING | Class::NOTHING));
                    assert!(is_free || case.task.allows(entity), "seed {seed}");
                });
                expressions += usize::from(!case.hypotheses.contains(axiom));
            }
        }
    }
    assert!(expressions > 10, "{expressions}");
}

/// Sparse ontologies with many edges and nothing that acts at a distance, where pruning leaves out the most.
#[test]
fn pruning_loses_no_explanation() {
    let mut explained = 0;
    for seed in 0..40 {
        let mut generator =
            Generator::new([Logic::HornShiq, Logic::Shiq, Logic::Full, Logic::El][seed as usize % 4], seed);
        let mut axioms = [generator.axioms(), generator.axioms()].concat();
        axioms.retain(|axiom| {
            let (mut classes, mut individuals) = (0, 0);
            axiom.for_each_entity(&mut |entity| {
                classes += usize::from(matches!(entity, Entity::Class(_)));
                individuals += usize::from(matches!(entity, Entity::Individual(_)));
            });
            let has_nominal = classes > 0 && individuals > usize::from(matches!(axiom, Axiom::ClassAssertion(..)));
            let is_global =
                has_nominal || clauses::has_top_property(axiom) || matches!(axiom, Axiom::HasKey(..) | Axiom::Rule(_));
            !is_global && (classes == 0 || generator.rng.bool())
        });
        let forms =
            Forms { memberships: true, negations: true, edges: seed % 3 == 0, inclusions: seed % 5 == 0, ..NONE };
        let max_size = if forms.inclusions { 1 } else { 2 };
        let observations: Vec<_> = (0..3)
            .map(|depth| match generator.rng.u8(..4) {
                0 if forms.inclusions => Axiom::SubClassOf(generator.name(), generator.class(depth)),
                0 => generator.assertion(),
                _ => Axiom::ClassAssertion(generator.class(depth / 2), generator.individual()),
            })
            .collect();
        let task = Task { observations: Vec::new(), forms, abducibles: None, max_size, max: usize::MAX, prunes: true };
        let mut case = Case { names: generator.names, axioms, task, hypotheses: Vec::new() };
        if case.with(&[]).is_none() {
            continue;
        }
        for observation in observations {
            case.task.observations = vec![observation];
            let [pruned, whole] = [true, false].map(|prunes| {
                case.task.prunes = prunes;
                case.search().0.into_iter().map(BTreeSet::from_iter).collect::<BTreeSet<_>>()
            });
            assert_eq!(pruned, whole, "seed {seed}");
            explained += usize::from(whole.iter().any(|set| !set.is_empty()));
        }
    }
    assert!(explained > 10, "{explained}");
}
