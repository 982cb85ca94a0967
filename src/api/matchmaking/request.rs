//! What a user asks for, and making it ready for the engine.

use std::num::NonZeroUsize;
use std::path::Path;

use super::offers::{BadRows, OpenTable};
use crate::api::error::Fault;
use crate::api::{Error, Expression, KnowledgeBase};
use crate::dl::{Axiom, Expr};
use crate::matchmaking::{Demand, Inquiry, Offer, Told, written_parts};
use crate::reasoner::Session;

/// A class expression to be met. Its top-level conjuncts are its parts. A plain `&str` converts into one.
///
/// ```
/// use surnia::Request;
///
/// let request = Request::new("Hotel and Quiet and hasFacility some Pool").require("StepFree").weight("Quiet", 3.0);
/// let base = surnia::KnowledgeBase::open("ontologies/hotels.owl")?;
/// assert_eq!(base.contract("Hotel and Lively", request)?.give_up.text, "Quiet");
/// # Ok::<(), surnia::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Request {
    pub(super) id: Option<String>,
    description: String,
    required: Vec<String>,
    weights: Vec<(String, f64)>,
    pub(super) strict: bool,
}

impl Request {
    /// A request whose parts are all negotiable and weigh the same.
    pub fn new(description: impl Into<String>) -> Self {
        Self { id: None, description: description.into(), required: Vec::new(), weights: Vec::new(), strict: false }
    }

    /// Gives the request a name, which its ranking then has.
    #[must_use]
    pub fn named(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    /// Adds a part that is not negotiable. It is never given up, and an offer that conflicts with it is not ranked.
    #[must_use]
    pub fn require(mut self, class: impl Into<String>) -> Self {
        self.required.push(class.into());
        self
    }

    /// Also leaves out of a ranking the offers that are not known to meet the required parts.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Gives one of the parts a weight above 0, in place of 1. A heavier part counts for more, and is given up later.
    #[must_use]
    pub fn weight(mut self, part: impl Into<String>, weight: f64) -> Self {
        self.weights.push((part.into(), weight));
        self
    }

    /// Like [`Self::weight`], from text of the form `PART=WEIGHT`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text is not of that form.
    pub fn parse_weight(self, text: &str) -> Result<Self, Error> {
        match text.rsplit_once('=').map(|(part, weight)| (part, weight.trim().parse())) {
            Some((part, Ok(weight))) => Ok(self.weight(part.trim(), weight)),
            _ => Err(Error::Invalid(format!("`{}` is not a weight, which is written like `Quiet=3`", text.trim()))),
        }
    }
}

impl From<&str> for Request {
    fn from(description: &str) -> Self {
        Self::new(description)
    }
}

impl From<&Request> for Request {
    fn from(request: &Request) -> Self {
        request.clone()
    }
}

impl KnowledgeBase {
    /// Reads requests from a table like that of [`Offers::table`](super::Offers::table), and says which rows are bad.
    /// It may also have the columns `require`, with a class, and `weights`, like `Quiet=3; PetFriendly=0.5`.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/hotels.owl")?;
    /// let (requests, bad_rows) = base.read_requests("ontologies/requests.csv")?;
    /// assert_eq!((requests.len(), bad_rows.count), (3, 0));
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::File`] if the table cannot be read at all.
    pub fn read_requests(&self, table: impl AsRef<Path>) -> Result<(Vec<Request>, BadRows), Error> {
        let mut table = OpenTable::at(table.as_ref())?;
        self.run(|| {
            self.require_consistent()?;
            let (fresh, told) = (self.session()?, self.told());
            let columns = table.rows.other_columns();
            let column = |name: &str| columns.iter().position(|column| column.eq_ignore_ascii_case(name));
            let (require, weights) = (column("require"), column("weights"));
            let (mut requests, mut bad_rows) = (Vec::new(), BadRows::default());
            while let Some(row) = table.next_row(&mut bad_rows)? {
                let cell =
                    |column: Option<usize>| column.map(|at| row.others[at].as_str()).filter(|cell| !cell.is_empty());
                let check = |request: Result<Request, Error>| {
                    let request = request?;
                    self.run(|| self.demand(&mut fresh.clone(), &told, &request, false)).map(|_| request)
                };
                // Each cell is added to a request that is sound without it, so a fault is that cell's.
                let mut request =
                    check(Ok(Request::new(&row.description).named(&row.id))).map_err(|error| ("description", error));
                if let Some(class) = cell(require) {
                    request = request
                        .and_then(|request| check(Ok(request.require(class))).map_err(|error| ("require", error)));
                }
                for weight in cell(weights)
                    .into_iter()
                    .flat_map(|cell| cell.split(';'))
                    .filter(|weight| !weight.trim().is_empty())
                {
                    request = request
                        .and_then(|request| check(request.parse_weight(weight)).map_err(|error| ("weights", error)));
                }
                match request {
                    Ok(request) => requests.push(request),
                    Err((_, error @ (Error::Timeout | Error::OutOfMemory | Error::Cancelled))) => {
                        return Err(error.into());
                    }
                    Err((column, error)) => bad_rows.add(table.place.bad_cell(row.line, column, &error)),
                }
            }
            table.warn_of_encoding(self);
            Ok((requests, bad_rows))
        })
    }

    pub(super) fn session(&self) -> Result<Session<'_>, Fault> {
        Ok(self.reasoner().session(self.names(), self.limits())?)
    }

    pub(super) fn told(&self) -> Told<'_> {
        Told::new(&self.ontology().axioms, self.reasoner(), &self.ontology().names)
    }

    pub(super) fn expression(&self, session: &Session, class: &Expr) -> Expression {
        self.class_expression(class, session.names())
    }

    /// The request in the session's concepts. It fails if nothing could meet it.
    pub(super) fn demand(
        &self,
        session: &mut Session,
        told: &Told,
        request: &Request,
        warns: bool,
    ) -> Result<Demand, Fault> {
        let parse = |session: &mut Session, text: &str| match warns {
            true => self.parse_class(text, session.names_mut()),
            false => Ok(self.vocabulary().parse_class(text, session.names_mut(), &mut Vec::new())?),
        };
        let wanted = parse(session, &request.description)?;
        let required = request.required.iter().map(|text| parse(session, text)).collect::<Result<_, _>>()?;
        let mut demand = Demand::new(session, vec![wanted], required)?;
        for (text, weight) in &request.weights {
            if !(weight.is_finite() && *weight > 0.0) {
                return Err(Error::Invalid(format!(
                    "the weight of `{text}` is {weight}, and must be a number above 0"
                ))
                .into());
            }
            for part in written_parts(parse(session, text)?) {
                let concept = session.concept(&part)?;
                let Some(at) = demand.wishes.iter().position(|wish| wish.concept == concept) else {
                    let parts = self.listed(session, demand.wishes.iter().map(|wish| &wish.written));
                    return Err(Error::Invalid(format!(
                        "`{text}` has a weight, but the parts of the request are:{parts}"
                    ))
                    .into());
                };
                demand.wishes[at].weight = *weight;
            }
        }
        self.require_consistent()?;
        self.require_satisfiable(session, told, &demand, "the request")?;
        Ok(demand)
    }

    /// Fails with the fewest parts of `what` that cannot hold together.
    pub(super) fn require_satisfiable(
        &self,
        session: &mut Session,
        told: &Told,
        demand: &Demand,
        what: &str,
    ) -> Result<(), Fault> {
        if session.are_compatible(&[demand.whole])? {
            return Ok(());
        }
        let parts = Inquiry { session, told, offer: Offer::ANYTHING }.contradiction(demand)?;
        let these = if parts.len() == 1 { "this" } else { "all of these" };
        let mut message =
            format!("{what} is unsatisfiable, since nothing can be {these}:{}", self.listed(session, parts.iter()));
        let claim = self.axiom_expression(
            &Axiom::SubClassOf(Expr::And([parts, vec![Expr::THING]].concat()), Expr::NOTHING),
            session.names(),
        );
        // The parts are an answer by themselves, should a limit stop the search for the axioms.
        let found = self.justify(claim.owl.as_ref().unwrap_or(&claim.text), NonZeroUsize::MIN).ok();
        let axioms = found.into_iter().flat_map(|found| found.justifications).flatten();
        for (position, statement) in axioms.enumerate() {
            message += &format!("{}\n    {statement}", if position == 0 { "\n  because of" } else { "" });
        }
        Err(Error::Invalid(message).into())
    }

    fn listed<'e>(&self, session: &Session, classes: impl Iterator<Item = &'e Expr>) -> String {
        classes.flat_map(|class| ["\n    ".to_owned(), self.expression(session, class).text]).collect()
    }
}
