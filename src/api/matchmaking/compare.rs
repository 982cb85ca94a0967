//! Contraction, bonus, difference and covering.

use serde::Serialize;

use super::offers::Supply;
use super::{BadRows, Offers, Request};
use crate::api::error::Fault;
use crate::api::{Error, Expression, KnowledgeBase};
use crate::limits::Stop;
use crate::matchmaking::{Demand, Inquiry, Offer, RowFault, Scale, Told, cover};
use crate::reasoner::Session;

/// A request in two parts, which together mean the same as the request.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Contraction {
    /// What conflicts with the offer, or owl:Thing.
    pub give_up: Expression,
    /// The rest, which is compatible with the offer.
    pub keep: Expression,
}

/// Offers that together meet as much of a request as they can.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cover {
    /// The offers, in the order in which they were taken. None of them can be left out.
    pub offers: Vec<CoverMember>,
    /// What is still missing, or owl:Thing.
    pub uncovered: Expression,
    /// Whether the offers together meet the whole request.
    pub covered: bool,
    /// The rows of the table that could not be used.
    #[serde(skip_serializing_if = "BadRows::is_empty")]
    pub bad_rows: BadRows,
}

/// One offer of a [`Cover`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CoverMember {
    /// As in [`Match::offer`](super::Match::offer).
    pub offer: String,
    /// As in [`Match::name`](super::Match::name).
    pub name: String,
    /// The parts of the request that are met once it joins the offers before it. It may only help towards one.
    pub meets: Vec<Expression>,
}

/// Each of these fails with [`Error::Invalid`] if a request or description is unsatisfiable.
impl KnowledgeBase {
    /// The least that a request must give up to be compatible with an offer.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/hotels.owl")?;
    /// let contraction = base.contract("Hotel and hasRoom max 3", "Quiet and hasRoom min 6")?;
    /// assert_eq!(contraction.give_up.text, "hasRoom min 6");
    /// assert_eq!(contraction.keep.text, "Quiet and hasRoom min 3");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] also if the offer conflicts with what the request requires.
    pub fn contract(&self, offer: &str, request: impl Into<Request>) -> Result<Contraction, Error> {
        let request = request.into();
        self.run(|| {
            let (mut session, told) = (self.session()?, self.told());
            let demand = self.demand(&mut session, &told, &request, true)?;
            let offer = Offer::of(self.description(&mut session, &told, offer, "the offer")?.parts());
            if !offer.allows(&mut session, &[demand.required])? {
                return Err(Error::Invalid(
                    "the offer conflicts with what is required, so no contraction helps".into(),
                )
                .into());
            }
            let contraction = Inquiry { session: &mut session, told: &told, offer }.contract(&demand, true)?;
            let [give_up, keep] = [contraction.give_up, contraction.keep].map(|parts| {
                let class = demand.express(session.concepts_mut(), &parts);
                self.expression(&session, &class)
            });
            Ok(Contraction { give_up, keep })
        })
    }

    /// What an offer gives that the request neither asks for nor rules out.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/hotels.owl")?;
    /// assert_eq!(base.bonus("Hotel and Lively and PetFriendly", "Hotel and Quiet")?.text, "PetFriendly");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn bonus(&self, offer: &str, request: &str) -> Result<Expression, Error> {
        self.surplus([(offer, "the offer"), (request, "the request")], false)
    }

    /// What one description says that another does not, whether or not the other contradicts it.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/hotels.owl")?;
    /// assert_eq!(base.difference("SpaHotel", "Hotel")?.text, "hasFacility some Spa");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn difference(&self, class: &str, minus: &str) -> Result<Expression, Error> {
        self.surplus([(class, "the first description"), (minus, "the second description")], true)
    }

    fn surplus(&self, [first, second]: [(&str, &str); 2], with_conflicts: bool) -> Result<Expression, Error> {
        self.run(|| {
            let (mut session, told) = (self.session()?, self.told());
            let first = self.description(&mut session, &told, first.0, first.1)?;
            let second = self.description(&mut session, &told, second.0, second.1)?;
            let mut inquiry = Inquiry { session: &mut session, told: &told, offer: Offer::ANYTHING };
            let surplus = inquiry.surplus(&first, second.whole, with_conflicts)?;
            Ok(self.expression(&session, &surplus))
        })
    }

    fn description(&self, session: &mut Session, told: &Told, text: &str, what: &str) -> Result<Demand, Fault> {
        let class = self.parse_class(text, session.names_mut())?;
        let description = Demand::new(session, vec![class], Vec::new())?;
        self.require_consistent()?;
        self.require_satisfiable(session, told, &description, what)?;
        Ok(description)
    }

    /// A small set of offers that are compatible with each other and with the request, and together meet as much of it
    /// as they can. It is found greedily, so a smaller set may exist.
    ///
    /// ```
    /// use surnia::{KnowledgeBase, Offers};
    ///
    /// let base = KnowledgeBase::open("ontologies/hotels.owl")?;
    /// let offers = Offers::named([("inn", "Hotel and Quiet"), ("baths", "hasFacility some Sauna"), ("club", "Lively")]);
    /// let cover = base.cover("SpaHotel and Quiet and PetFriendly", offers)?;
    /// assert_eq!(cover.offers.iter().map(|member| &member.offer).collect::<Vec<_>>(), ["inn", "baths"]);
    /// assert_eq!(cover.uncovered.text, "PetFriendly");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn cover(&self, request: impl Into<Request>, offers: Offers<'_>) -> Result<Cover, Error> {
        let request = request.into();
        self.run(|| {
            let (mut session, told) = (self.session()?, self.told());
            let demand = self.demand(&mut session, &told, &request, true)?;
            let scale = Scale::new(&mut session, &told, &demand)?;
            let (mut supply, mut bad_rows, mut listed) = (Supply::open(self, offers)?, BadRows::default(), Vec::new());
            while let Some(listing) = supply.next(&mut bad_rows)? {
                self.limits().check()?;
                let mut warnings = Vec::new();
                let parts = listing.description.parts(self.vocabulary(), session.names_mut(), &mut warnings);
                warnings.iter().for_each(|warning| supply.warn(self, &listing, warning));
                match parts.map(|parts| listing.description.offer(&mut session, &parts)) {
                    Ok(Err(Stop::Undecided { reason, axioms })) => {
                        supply.reject(self, &listing, RowFault::Undecided { reason, axioms }, &mut bad_rows)?;
                    }
                    Ok(offer) => listed.push((listing, offer?)),
                    Err(mistake) => supply.reject(self, &listing, RowFault::Parse(mistake), &mut bad_rows)?,
                }
            }
            supply.finish(self);
            listed.sort_by(|one, other| one.0.cmp(&other.0));
            let (listings, offers): (Vec<_>, Vec<_>) = listed.into_iter().unzip();

            let mut inquiry = Inquiry { session: &mut session, told: &told, offer: Offer::ANYTHING };
            let (mut members, mut unmet) = (Vec::new(), inquiry.unmet(&demand.parts())?);
            for (at, parts) in cover(&mut inquiry, &scale, &offers, self.options().threads)? {
                inquiry.offer.parts.extend(parts);
                let still = inquiry.unmet(&unmet)?;
                let met =
                    demand.wishes.iter().filter(|wish| unmet.contains(&wish.concept) && !still.contains(&wish.concept));
                let meets = met.map(|wish| self.expression(inquiry.session, &wish.written)).collect();
                members.push(CoverMember { offer: listings[at].id.clone(), name: self.name_of(&listings[at]), meets });
                unmet = still;
            }
            let uncovered = inquiry.hypothesis(&demand.parts())?;
            let uncovered = demand.express(session.concepts_mut(), &uncovered);
            Ok(Cover {
                offers: members,
                uncovered: self.expression(&session, &uncovered),
                covered: unmet.is_empty(),
                bad_rows,
            })
        })
    }
}
