//! Takes out of a model the elements that it can do without.

use std::collections::BTreeSet;

use crate::limits::Stop;
use crate::model::Interpretation;

/// Each unnamed element costs one check, so a model with more of them is left as it is.
const MOST_TRIED: usize = 150;

/// The first `fixed` elements stay, and keep their numbers.
pub fn prune(
    mut model: Interpretation,
    fixed: usize,
    is_acceptable: impl Fn(&Interpretation) -> Result<bool, Stop>,
) -> Result<Interpretation, Stop> {
    if model.size > fixed + MOST_TRIED || fixed > MOST_TRIED {
        return Ok(model);
    }
    for element in (fixed..model.size).rev() {
        if element < model.size {
            let smaller = restrict(&model, &reachable_without(&model, fixed, element));
            if is_acceptable(&smaller)? {
                model = smaller;
            }
        }
    }
    Ok(model)
}

/// The fixed elements and those still connected to them, sorted. Elements that never were connected stay too.
fn reachable_without(model: &Interpretation, fixed: usize, removed: usize) -> Vec<usize> {
    let reach = |start: Vec<usize>, avoided: Option<usize>| {
        let mut reached = BTreeSet::from_iter(start);
        loop {
            let before = reached.len();
            for &(from, to) in model.objects.values().flatten() {
                if ![Some(from), Some(to)].contains(&avoided) && (reached.contains(&from) || reached.contains(&to)) {
                    reached.extend([from, to]);
                }
            }
            if reached.len() == before {
                return reached;
            }
        }
    };
    let (before, after) = (reach((0..fixed).collect(), None), reach((0..fixed).collect(), Some(removed)));
    (0..model.size).filter(|each| *each != removed && (after.contains(each) || !before.contains(each))).collect()
}

fn restrict(model: &Interpretation, kept: &[usize]) -> Interpretation {
    let number = |element: &usize| kept.binary_search(element).ok();
    let mut smaller = Interpretation { size: kept.len(), individuals: model.individuals.clone(), ..Default::default() };
    for (&class, members) in &model.classes {
        smaller.classes.insert(class, members.iter().filter_map(number).collect());
    }
    for (&property, pairs) in &model.objects {
        let pairs = pairs.iter().filter_map(|(from, to)| Some((number(from)?, number(to)?)));
        smaller.objects.insert(property, pairs.collect());
    }
    for (&property, pairs) in &model.data {
        let pairs = pairs.iter().filter_map(|(subject, value)| Some((number(subject)?, value.clone())));
        smaller.data.insert(property, pairs.collect());
    }
    smaller
}
