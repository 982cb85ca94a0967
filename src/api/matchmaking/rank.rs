//! Ranking offers: reading them, measuring them, and explaining the rows that are kept.

use rustc_hash::FxHashSet;

use super::offers::Supply;
use super::{BadRows, Match, MatchKind, Offers, RankBy, Ranking, Request, RequestPart, Standing};
use crate::api::control::limit_error;
use crate::api::error::Fault;
use crate::api::{Error, KnowledgeBase};
use crate::dl::Expr;
use crate::limits::Stop;
use crate::matchmaking::{
    self, Contest, Demand, Description, Entry, FARTHEST, Inquiry, Ranker, Scale, Told, written_parts,
};
use crate::parallel;
use crate::reasoner::Session;

/// How many listings, or bytes of their descriptions, are held at a time.
const BATCH: usize = 8_192;
const BATCH_BYTES: usize = 16 << 20;
/// How many different warnings about rows are passed on.
const MOST_WARNINGS: usize = 100;

/// How to rank. The default lists and explains every offer, in the order [`RankBy::Fit`].
#[derive(Clone, Debug)]
pub struct RankOptions {
    top: Option<usize>,
    order: RankBy,
    explain: bool,
    bonus: bool,
}

impl Default for RankOptions {
    fn default() -> Self {
        Self { top: None, order: RankBy::default(), explain: true, bonus: false }
    }
}

impl RankOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only the best rows. Memory then does not grow with the offers, and most of them need little reasoning.
    #[must_use]
    pub fn top(self, rows: usize) -> Self {
        Self { top: Some(rows), ..self }
    }

    /// Sets the order of the rows. It changes no kind or distance.
    #[must_use]
    pub fn rank_by(self, order: RankBy) -> Self {
        Self { order, ..self }
    }

    /// Whether rows get hypotheses and contractions, which cost more than kinds and distances do.
    #[must_use]
    pub fn explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Whether rows say what their offer gives that was not asked for.
    #[must_use]
    pub fn bonus(self, bonus: bool) -> Self {
        Self { bonus, ..self }
    }
}

/// What reading the offers came to.
#[derive(Default)]
struct Intake {
    offers: u64,
    bad_rows: BadRows,
    stopped: Option<Error>,
}

impl KnowledgeBase {
    /// Ranks offers for a request, and says of each what is missing and what conflicts.
    ///
    /// ```
    /// use surnia::{KnowledgeBase, MatchKind, Offers, RankOptions};
    ///
    /// let base = KnowledgeBase::open("ontologies/hotels.owl")?;
    /// let offers = Offers::named([("dear", "Hotel and Quiet and price value 140"), ("vague", "Hotel and price value 90")]);
    /// let ranking = base.rank("Hotel and Quiet and price some integer[<= 100]", offers, &RankOptions::new())?;
    ///
    /// let [vague, dear] = &ranking.matches[..] else { panic!() };
    /// assert_eq!((vague.kind, vague.missing[0].text.as_str()), (MatchKind::Potential, "Quiet"));
    /// assert_eq!(dear.kind, MatchKind::Partial);
    /// assert!(dear.keep.as_ref().is_some_and(|keep| keep.text.contains("<= 140")));
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if the request is unsatisfiable, and [`Error::File`] if a table cannot be read at all. A limit
    /// that is reached among the offers gives a ranking with [`Ranking::stopped`].
    pub fn rank(
        &self,
        request: impl Into<Request>,
        offers: Offers<'_>,
        options: &RankOptions,
    ) -> Result<Ranking, Error> {
        Ok(self.rank_each(&[request.into()], offers, options)?.remove(0))
    }

    /// Like [`Self::rank`] for each request in turn, but the offers are read once.
    ///
    /// ```
    /// use surnia::{KnowledgeBase, Offers, RankOptions};
    ///
    /// let base = KnowledgeBase::open("ontologies/hotels.owl")?;
    /// let requests = ["SpaHotel".into(), "PetFriendly and Quiet".into()];
    /// let rankings = base.rank_each(&requests, Offers::table("ontologies/offers.csv"), &RankOptions::new().top(1))?;
    /// assert!(rankings.iter().all(|ranking| ranking.matches[0].distance == 0.0));
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn rank_each(
        &self,
        requests: &[Request],
        offers: Offers<'_>,
        options: &RankOptions,
    ) -> Result<Vec<Ranking>, Error> {
        self.run(|| {
            let (fresh, told) = (self.session()?, self.told());
            let (mut prepared, mut contests) = (fresh.clone(), Vec::new());
            for request in requests {
                let demand = self.demand(&mut prepared, &told, request, true)?;
                let scale = Scale::new(&mut prepared, &told, &demand)?;
                tracing::info!(consequences = scale.features.len(), "took the request apart");
                contests.push(Contest::new(scale, demand.required, request.strict, options.order, options.top));
            }
            self.require_consistent()?;
            // Each request gets a session of its own for the explanations, so that the others cannot change them.
            let mut briefs = Vec::new();
            for request in requests {
                let mut session = fresh.clone();
                briefs.push((self.demand(&mut session, &told, request, false)?, session));
            }
            let mut supply = Supply::open(self, offers)?;
            let intake = self.take_in(&mut supply, &prepared, &contests)?;
            tracing::info!(offers = intake.offers, "ranked");

            let mut rankings = Vec::new();
            for ((request, contest), (demand, session)) in requests.iter().zip(contests).zip(briefs) {
                let brief = Brief { base: self, session, told: &told, demand, columns: supply.columns(), options };
                rankings.push(brief.ranking(request, contest.into_entries(), &intake)?);
            }
            Ok(rankings)
        })
    }

    fn take_in(&self, supply: &mut Supply, prepared: &Session, contests: &[Contest]) -> Result<Intake, Fault> {
        let mut ranker = Ranker::new(prepared, self.vocabulary(), contests, self.options().threads, self.limits());
        let (mut intake, mut warned, mut batch) = (Intake::default(), FxHashSet::default(), Vec::new());
        self.limits().begin("ranking", 0);
        loop {
            let mut bytes = 0;
            batch.clear();
            while batch.len() < BATCH && bytes < BATCH_BYTES {
                let Some(listing) = supply.next(&mut intake.bad_rows)? else { break };
                let description = if let Description::Text(text) = &listing.description { text.len() } else { 0 };
                bytes += description + listing.id.len() + listing.cells.iter().map(String::len).sum::<usize>();
                batch.push(listing);
            }
            if batch.is_empty() {
                break;
            }
            let (noted, ranked, stop) = ranker.rank(&batch);
            intake.offers += ranked;
            for (at, remarks) in noted {
                for warning in remarks.warnings {
                    if warned.len() < MOST_WARNINGS && warned.insert(warning.clone()) {
                        supply.warn(self, &batch[at], &warning);
                    }
                }
                if let Some(fault) = remarks.fault {
                    supply.reject(self, &batch[at], fault, &mut intake.bad_rows)?;
                }
            }
            if let Some(stop) = stop {
                intake.stopped = Some(limit_error(&stop));
                break;
            }
        }
        supply.finish(self);
        Ok(intake)
    }
}

/// All that it takes to write one request's rows.
struct Brief<'b> {
    base: &'b KnowledgeBase,
    session: Session<'b>,
    told: &'b Told<'b>,
    demand: Demand,
    columns: Vec<String>,
    options: &'b RankOptions,
}

impl Brief<'_> {
    fn ranking(self, request: &Request, entries: Vec<Entry>, intake: &Intake) -> Result<Ranking, Fault> {
        let (base, mut ids) = (self.base, FxHashSet::default());
        if let Some(twin) = entries.iter().find(|entry| !ids.insert(&entry.listing.id)) {
            base.warn(&format!("several offers have the id `{}`, and each is ranked by itself", twin.listing.id));
        }
        base.limits().begin("explaining", entries.len() as u64);
        let mut workers = vec![None; parallel::thread_count(base.options().threads)];
        let matches = parallel::try_map(&mut workers, entries, 1, |stopped, entry| {
            let mut row = self.row(&entry);
            if stopped.is_none() && (self.options.explain || self.options.bonus) {
                match base.limits().check().map_err(Fault::Stop).and_then(|()| self.explain(&entry, &mut row)) {
                    Err(Fault::Stop(Stop::Undecided { reason, .. })) => {
                        base.warn(&format!("`{}` is not explained: {reason}", row.name))
                    }
                    Err(Fault::Stop(limit)) => *stopped = Some(limit_error(&limit)),
                    other => other?,
                }
            }
            base.limits().advance(1);
            Ok::<_, Fault>(row)
        })?;
        let part = |wish: &matchmaking::Wish| RequestPart {
            class: base.expression(&self.session, &wish.written),
            weight: wish.weight,
            required: wish.required,
        };
        Ok(Ranking {
            id: request.id.clone(),
            request: base.expression(&self.session, &self.demand.written()),
            parts: self.demand.wishes.iter().map(part).collect(),
            columns: self.columns,
            matches,
            offers: intake.offers,
            bad_rows: intake.bad_rows.clone(),
            stopped: intake.stopped.clone().or_else(|| workers.into_iter().flatten().next()),
        })
    }

    fn row(&self, entry: &Entry) -> Match {
        let listing = &entry.listing;
        Match {
            offer: listing.id.clone(),
            name: self.base.name_of(listing),
            kind: entry.kind(),
            distance: f64::from(entry.distance()) / f64::from(FARTHEST),
            hypothesis: None,
            missing: Vec::new(),
            give_up: None,
            keep: None,
            parts: Vec::new(),
            contradiction: Vec::new(),
            bonus: None,
            columns: self.columns.iter().cloned().zip(listing.cells.iter().cloned()).collect(),
        }
    }

    fn explain(&self, entry: &Entry, row: &mut Match) -> Result<(), Fault> {
        let (base, description, mut session) = (self.base, &entry.listing.description, self.session.clone());
        let parts = description.parts(base.vocabulary(), session.names_mut(), &mut Vec::new())?;
        let offer = description.offer(&mut session, &parts)?;
        let mut inquiry = Inquiry { session: &mut session, told: self.told, offer };
        if entry.kind() == MatchKind::Unsatisfiable {
            let description = Demand::new(inquiry.session, parts, Vec::new())?;
            row.contradiction =
                inquiry.contradiction(&description)?.iter().map(|part| base.expression(&session, part)).collect();
            return Ok(());
        }
        if self.options.explain {
            let explanation = inquiry.explain(&self.demand)?;
            let expression = |class: &Expr| base.expression(inquiry.session, class);
            let something = |class: &Expr| (*class != Expr::THING).then(|| expression(class));
            row.hypothesis = Some(expression(&explanation.hypothesis));
            row.missing = written_parts(explanation.hypothesis).iter().filter_map(something).collect();
            (row.give_up, row.keep) =
                explanation.contraction.map(|(give_up, keep)| (expression(&give_up), expression(&keep))).unzip();
            let standing = |standing: &matchmaking::Standing| match standing {
                matchmaking::Standing::Met => Standing::Met,
                matchmaking::Standing::Missing => Standing::Missing,
                matchmaking::Standing::Conflict { lost, instead } => {
                    Standing::Conflict { give_up: expression(lost), instead: something(instead) }
                }
            };
            row.parts = explanation.standings.iter().map(standing).collect();
        }
        if self.options.bonus {
            let written = if let Description::Individual(individual) = *description {
                self.told.description(individual)
            } else {
                parts
            };
            let description = Demand::new(inquiry.session, written, Vec::new())?;
            let bonus = inquiry.surplus(&description, self.demand.whole, false)?;
            row.bonus = Some(base.expression(&session, &bonus));
        }
        Ok(())
    }
}

impl KnowledgeBase {
    pub(super) fn name_of(&self, listing: &matchmaking::Listing) -> String {
        match listing.description {
            Description::Text(_) => listing.id.clone(),
            Description::Class(class) => self.entity(class).name().into_owned(),
            Description::Individual(individual) => self.entity(individual).name().into_owned(),
        }
    }
}
