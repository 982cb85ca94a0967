//! A ranking, row by row.

use std::fmt;

use serde::{Serialize, Serializer};

use super::{BadRows, MatchKind};
use crate::api::{Error, Expression};

/// The offers for one request, best first.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The request's name, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The request, with what it requires.
    pub request: Expression,
    /// Its top-level conjuncts.
    pub parts: Vec<RequestPart>,
    /// The headings of a table's columns besides `id` and `description`.
    #[serde(skip)]
    pub columns: Vec<String>,
    /// The rows.
    pub matches: Vec<Match>,
    /// How many sound offers were compared with the request.
    pub offers: u64,
    /// The rows of the table that could not be used.
    #[serde(skip_serializing_if = "BadRows::is_empty")]
    pub bad_rows: BadRows,
    /// The limit that cut the work short. The rows are then the best of the offers seen, and may lack explanations.
    #[serde(rename = "complete", serialize_with = "is_none")]
    pub stopped: Option<Error>,
}

pub(super) fn is_none<S: Serializer>(stopped: &Option<Error>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(stopped.is_none())
}

/// One top-level conjunct of a request.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RequestPart {
    /// The part, as it was written.
    pub class: Expression,
    /// How much it counts.
    pub weight: f64,
    /// Whether it is not negotiable.
    pub required: bool,
}

/// One offer in a ranking.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Match {
    /// The entity's IRI, the table's `id`, or the class expression as it was given.
    pub offer: String,
    /// What to call the offer: the label of an entity, and otherwise the same.
    pub name: String,
    /// How the offer stands to the request.
    pub kind: MatchKind,
    /// From 0, for an offer that meets the request, to 1. It has six decimal places.
    pub distance: f64,
    /// What would have to be true as well, for the offer to meet the request or else `keep`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hypothesis: Option<Expression>,
    /// The conjuncts of `hypothesis`, and none if that is owl:Thing.
    #[serde(skip)]
    pub missing: Vec<Expression>,
    /// For a partial match, what conflicts with the offer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub give_up: Option<Expression>,
    /// For a partial match, the rest of the request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub keep: Option<Expression>,
    /// How each of [`Ranking::parts`] fares. Empty for a row that is not explained.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Standing>,
    /// For an unsatisfiable offer, parts of it that cannot hold together.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub contradiction: Vec<Expression>,
    /// What the offer gives that was not asked for, if [`RankOptions::bonus`](super::RankOptions::bonus) is on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bonus: Option<Expression>,
    /// The headings and cells of the table's other columns.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_map")]
    pub columns: Vec<(String, String)>,
}

fn as_map<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

/// How one part of a request fares with an offer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Standing {
    /// The offer entails it.
    Met,
    /// The offer leaves it open.
    Missing,
    /// It conflicts with the offer, alone or with the parts that are kept.
    #[non_exhaustive]
    Conflict {
        /// The part, or what of its definition is in conflict.
        give_up: Expression,
        /// The weaker wish that is kept in place of that, such as a lower number or a wider range.
        #[serde(skip_serializing_if = "Option::is_none")]
        instead: Option<Expression>,
    },
}

impl fmt::Display for Standing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Met => "met",
            Self::Missing => "missing",
            Self::Conflict { .. } => "conflict",
        })
    }
}

impl fmt::Display for MatchKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Exact => "exact",
            Self::Full => "full",
            Self::PlugIn => "plug-in",
            Self::Potential => "potential",
            Self::Partial => "partial",
            Self::Unsatisfiable => "unsatisfiable",
        })
    }
}
