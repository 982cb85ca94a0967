//! A small set of compatible offers that together meet as much of a request as they can.

use super::inquiry::{Inquiry, Offer};
use super::scale::Scale;
use crate::dl::Concept;
use crate::limits::Stop;
use crate::parallel;
use crate::reasoner::{Session, Subject};

/// Takes the offer that adds the most weight until none adds any, and then drops those that later ones made needless.
/// Returns the position of each offer and what it says, in the order taken.
pub fn cover(
    inquiry: &mut Inquiry,
    scale: &Scale,
    offers: &[Offer],
    threads: usize,
) -> Result<Vec<(usize, Vec<Concept>)>, Stop> {
    let mut descriptions = Vec::new();
    for offer in offers {
        descriptions.push(describe(&mut inquiry.about(offer.clone()), scale)?);
    }
    let together = |chosen: &[usize]| Offer::of(chosen.iter().flat_map(|&at| &descriptions[at]).copied().collect());
    let mut sessions = vec![inquiry.session.clone(); parallel::thread_count(threads).min(offers.len().max(1))];
    let (mut chosen, mut covered, mut candidates) = (Vec::new(), 0, (0..offers.len()).collect::<Vec<_>>());
    while covered < scale.weight(0..scale.features.len()) {
        let weights = parallel::try_map(&mut sessions, candidates, 1, |session, at| {
            Ok::<_, Stop>(weight(session, scale, &together(&[&chosen[..], &[at]].concat()))?.map(|weight| (at, weight)))
        })?;
        let weights: Vec<_> = weights.into_iter().flatten().collect();
        let Some(&(best, weight)) = weights.iter().rev().max_by_key(|each| each.1).filter(|each| each.1 > covered)
        else {
            break;
        };
        chosen.push(best);
        covered = weight;
        candidates = weights.into_iter().map(|each| each.0).filter(|&at| at != best).collect();
    }
    for position in (0..chosen.len()).rev() {
        let offer = chosen.remove(position);
        if weight(inquiry.session, scale, &together(&chosen))? < Some(covered) {
            chosen.insert(position, offer);
        }
    }
    Ok(chosen.into_iter().map(|at| (at, descriptions[at].clone())).collect())
}

/// None if the offer conflicts with the request.
fn weight(session: &mut Session, scale: &Scale, offer: &Offer) -> Result<Option<u64>, Stop> {
    if !offer.allows(session, &[scale.whole])? {
        return Ok(None);
    }
    Ok(Some(scale.weight(scale.entailed(session, offer)?.ones())))
}

/// Two individuals are not one thing, so each brings what is asserted of it and the features that it has.
fn describe(inquiry: &mut Inquiry, scale: &Scale) -> Result<Vec<Concept>, Stop> {
    let Subject::Individual(individual) = inquiry.offer.subject else { return Ok(inquiry.offer.parts.clone()) };
    if !inquiry.allows(&[scale.whole])? {
        return Ok(vec![Concept::BOTTOM]);
    }
    let asserted = inquiry.told.description(individual);
    let mut parts = inquiry.concepts().lower_all(&asserted);
    parts.extend(scale.entailed(inquiry.session, &inquiry.offer)?.ones().map(|at| scale.features[at].concept));
    Ok(parts)
}
