//! A request as its written parts, and the way back from concepts to the user's own words.

use crate::dl::{Bound, Concept, Concepts, Expr};
use crate::limits::Stop;
use crate::reasoner::Session;

/// One top-level conjunct of a request.
#[derive(Clone, Debug)]
pub struct Wish {
    pub written: Expr,
    pub concept: Concept,
    pub weight: f64,
    /// It is never given up.
    pub required: bool,
}

#[derive(Clone, Debug)]
pub struct Demand {
    pub wishes: Vec<Wish>,
    pub whole: Concept,
    pub required: Concept,
}

/// The top-level conjuncts of an expression, nested ones included.
pub fn written_parts(expr: Expr) -> Vec<Expr> {
    match expr {
        Expr::And(parts) if parts.iter().any(|part| matches!(part, Expr::And(_))) => {
            parts.into_iter().flat_map(written_parts).collect()
        }
        Expr::And(parts) => parts,
        other => vec![other],
    }
}

impl Demand {
    /// Each wish starts with a weight of 1. One that comes twice counts once.
    pub fn new(session: &mut Session, wanted: Vec<Expr>, required: Vec<Expr>) -> Result<Self, Stop> {
        let mut wishes: Vec<Wish> = Vec::new();
        for (exprs, required) in [(wanted, false), (required, true)] {
            for written in exprs.into_iter().flat_map(written_parts) {
                let concept = session.concept(&written)?;
                match wishes.iter_mut().find(|wish| wish.concept == concept) {
                    Some(known) => known.required |= required,
                    None => wishes.push(Wish { written, concept, weight: 1.0, required }),
                }
            }
        }
        let concepts = session.concepts_mut();
        let whole = concepts.and(wishes.iter().map(|wish| wish.concept));
        let required = concepts.and(wishes.iter().filter(|wish| wish.required).map(|wish| wish.concept));
        Ok(Self { wishes, whole, required })
    }

    pub fn parts(&self) -> Vec<Concept> {
        self.wishes.iter().map(|wish| wish.concept).collect()
    }

    /// The wishes' positions in the order that they are held on to: the required, then the heaviest, then the first.
    pub fn by_priority(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.wishes.len()).collect();
        order.sort_by(|&one, &other| {
            let (one, other) = (&self.wishes[one], &self.wishes[other]);
            other.required.cmp(&one.required).then(other.weight.total_cmp(&one.weight))
        });
        order
    }

    /// Whether a wish says this concept as `max 0` or `exactly 0`, which makes it a number that can be raised.
    pub fn counts_none(&self, concepts: &mut Concepts, concept: Concept) -> bool {
        self.wishes.iter().any(|wish| counts_none(concepts, &wish.written, concept))
    }

    /// The conjunction of `parts` in their order, with those that are wishes as they were written.
    pub fn express(&self, concepts: &mut Concepts, parts: &[Concept]) -> Expr {
        let (mut said, mut exprs) = (Vec::new(), Vec::new());
        for &part in parts {
            if said.contains(&part) {
                continue;
            }
            let says_part = |wish: &&Wish| {
                let conjuncts = concepts.conjuncts(&wish.concept);
                conjuncts.contains(&part) && conjuncts.iter().all(|each| parts.contains(each) && !said.contains(each))
            };
            if let Some(wish) = self.wishes.iter().find(says_part) {
                said.extend_from_slice(concepts.conjuncts(&wish.concept));
                exprs.push(wish.written.clone());
            } else {
                exprs.push(conjunction(concepts, &[part]));
            }
        }
        all_of(exprs)
    }

    pub fn written(&self) -> Expr {
        all_of(self.wishes.iter().map(|wish| wish.written.clone()).collect())
    }
}

/// The conjunction of `parts` in their order.
pub fn conjunction(concepts: &Concepts, parts: &[Concept]) -> Expr {
    let raise = |&part| concepts.raise(part).expect("it is built from written expressions, which hold no marker");
    all_of(parts.iter().map(raise).collect())
}

fn all_of(mut parts: Vec<Expr>) -> Expr {
    match parts.len() {
        0 => Expr::THING,
        1 => parts.remove(0),
        _ => Expr::And(parts),
    }
}

fn counts_none(concepts: &mut Concepts, expr: &Expr, concept: Concept) -> bool {
    match expr {
        Expr::Count(Bound::Max | Bound::Exactly, 0, ..) | Expr::DataCount(Bound::Max | Bound::Exactly, 0, ..) => {
            concepts.lower(expr) == concept
        }
        Expr::And(parts) | Expr::Or(parts) => parts.iter().any(|part| counts_none(concepts, part, concept)),
        Expr::Some(_, filler) | Expr::All(_, filler) | Expr::Count(_, _, _, filler) => {
            counts_none(concepts, filler, concept)
        }
        _ => false,
    }
}
