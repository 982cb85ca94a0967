//! The engine's models against the independent evaluator.

use std::cell::Cell;

use super::{for_each_case, show};
use crate::explanation::countermodel::fold_first_model;
use crate::explanation::{Absence, refute};
use crate::model::Evaluator;
use crate::model::random::Logic;

#[test]
fn every_model_of_the_tableau_once_folded_satisfies_the_ontology() {
    let checked = Cell::new(0);
    for_each_case(100, |case| {
        let (premises, all) = (&case.premises, case.premises.usable());
        let has_finite_models = matches!(case.logic, Logic::El | Logic::Alc | Logic::Alcq | Logic::Alcscc);
        for goal in &case.goals {
            let question = show(&goal.names, &goal.axiom);
            let entailed = case.entails(&all, goal)?;
            let finding = fold_first_model(premises, goal)?;
            assert_eq!(finding.is_none(), entailed, "{question}");
            match finding {
                Some(Ok(model)) => {
                    let evaluator = Evaluator::new(&model.interpretation, &model.names, premises.axioms);
                    assert!(all.iter().all(|&at| evaluator.holds(&premises.axioms[at]) == Ok(true)), "{question}");
                    assert_eq!(evaluator.holds(&goal.axiom), Ok(false), "{question}");
                    checked.set(checked.get() + 1);
                }
                None | Some(Err(Absence::TooLarge)) => {}
                Some(Err(Absence::NoneFinite)) if !has_finite_models => {}
                Some(Err(Absence::Rejected(Some(position)))) => {
                    panic!("the model against `{question}` breaks `{}`", show(&goal.names, &premises.axioms[position]))
                }
                Some(Err(absence)) => panic!("no model against `{question}`: {absence:?}"),
            }
        }
        Ok(())
    });
    assert!(checked.get() > 0);
}

#[test]
fn a_goal_has_a_countermodel_or_a_reason_for_none_just_when_it_does_not_follow() {
    for_each_case(30, |case| {
        for goal in &case.goals {
            let entailed = case.entails(&case.premises.usable(), goal)?;
            assert_eq!(refute(&case.premises, goal)?.is_none(), entailed, "{}", show(&goal.names, &goal.axiom));
        }
        Ok(())
    });
}
