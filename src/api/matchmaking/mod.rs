//! Matchmaking: rankings, concept abduction, contraction, bonus, difference and covering.

mod abduce;
mod compare;
mod offers;
mod rank;
mod ranking;
mod request;

pub use abduce::{ConceptHypotheses, ConceptSearch, OpenBranch, TableauNode, Target};
pub use compare::{Contraction, Cover, CoverMember};
pub use offers::{BadRow, BadRows, Offers};
pub use rank::RankOptions;
pub use ranking::{Match, Ranking, RequestPart, Standing};
pub use request::Request;

pub use crate::matchmaking::{Kind as MatchKind, Order as RankBy};
