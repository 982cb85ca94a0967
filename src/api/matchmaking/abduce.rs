//! Concept abduction: what would have to be true of an offer, for it to meet a request.

use serde::Serialize;

use super::Request;
use crate::api::control::limit_error;
use crate::api::{Error, Expression, KnowledgeBase};
use crate::dl::Concept;
use crate::limits::Stop;
use crate::matchmaking::aln::{Findings, Search, Step};
use crate::matchmaking::{Demand, Inquiry, Offer};
use crate::reasoner::Session;

/// The language of a hypothesis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Any class expression. The first hypothesis is the request, less what the offer supplies.
    #[default]
    Any,
    /// Class names and their negations, `and`, `only` and unqualified cardinalities, over object property names.
    Aln,
}

/// What to look for. The default is five hypotheses in [`Target::Any`], without a trace.
#[derive(Clone, Debug)]
pub struct ConceptSearch {
    target: Target,
    max: usize,
    trace: bool,
}

impl Default for ConceptSearch {
    fn default() -> Self {
        Self { target: Target::default(), max: 5, trace: false }
    }
}

impl ConceptSearch {
    /// The default search.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the language of the hypotheses.
    #[must_use]
    pub fn target(self, target: Target) -> Self {
        Self { target, ..self }
    }

    /// Sets how many hypotheses are enough, which is at least one.
    #[must_use]
    pub fn max(self, max: usize) -> Self {
        Self { max: max.max(1), ..self }
    }

    /// Whether to record the open branches that the first hypothesis closes.
    #[must_use]
    pub fn trace(self, trace: bool) -> Self {
        Self { trace, ..self }
    }
}

/// The hypotheses for an offer and a request.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ConceptHypotheses {
    /// Best first. With each, the offer is satisfiable and entails the request, and no conjunct can be dropped.
    pub hypotheses: Vec<Expression>,
    /// Whether the offer is compatible with the request. If not, there is no hypothesis.
    pub compatible: bool,
    /// Whether the search ran out of candidates, and was not ended by `max`, by its own bound or by a limit.
    pub complete: bool,
    /// The branches that the first hypothesis closes, if they were asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<OpenBranch>,
    /// The limit that cut the search short.
    #[serde(skip)]
    pub stopped: Option<Error>,
}

/// A branch of the tableau on which the offer is true and the request is false.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OpenBranch {
    /// The root comes first, and each node after its parent.
    pub nodes: Vec<TableauNode>,
    /// ALN concepts that would close the branch by contradicting what is true on it.
    pub closing_t: Vec<Expression>,
    /// ALN concepts that would close it by making an F label true, in a heterogeneous clash.
    pub closing_h: Vec<Expression>,
    /// The concept that was chosen to close it.
    pub closed_by: Expression,
}

/// A node of an [`OpenBranch`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TableauNode {
    /// The position of its parent, and the property that leads here.
    pub parent: Option<(usize, String)>,
    /// How many such nodes there are.
    pub count: u64,
    /// The T label: what is true of the node.
    pub t: Vec<Expression>,
    /// The F label: what denying the request makes false of it.
    pub f: Vec<Expression>,
}

impl KnowledgeBase {
    /// Hypotheses that would make an offer meet a request. There is one, owl:Thing, if it does already.
    ///
    /// ```
    /// use surnia::{ConceptSearch, KnowledgeBase};
    ///
    /// let base = KnowledgeBase::open("ontologies/hotels.owl")?;
    /// let found = base.abduce_concept("Hotel and Quiet", "SpaHotel and Quiet", &ConceptSearch::new())?;
    /// assert_eq!(found.hypotheses[0].text, "hasFacility some Spa");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if the request is unsatisfiable.
    pub fn abduce_concept(
        &self,
        offer: &str,
        request: &str,
        search: &ConceptSearch,
    ) -> Result<ConceptHypotheses, Error> {
        self.run(|| {
            let (mut session, told) = (self.session()?, self.told());
            let offer = self.parse_class(offer, session.names_mut())?;
            let demand = self.demand(&mut session, &told, &Request::new(request), true)?;
            let offer = Offer::of(Demand::new(&mut session, vec![offer], Vec::new())?.parts());
            let mut inquiry = Inquiry { session: &mut session, told: &told, offer };
            let (compatible, mut findings) = (inquiry.allows(&[demand.whole])?, Findings::default());
            let stopped = match compatible.then(|| find(&mut inquiry, &demand, search, &mut findings)) {
                Some(Err(stop @ Stop::Undecided { .. })) => return Err(stop.into()),
                other => other.and_then(Result::err).map(|limit| limit_error(&limit)),
            };
            let steps = findings.steps.iter().filter(|_| search.trace);
            let trace = steps.map(|step| self.open_branch(&mut session, step)).collect();
            let express = |parts: &Vec<Concept>| {
                let class = match search.target {
                    Target::Any => demand.express(session.concepts_mut(), parts),
                    Target::Aln => crate::matchmaking::conjunction(session.concepts(), parts),
                };
                self.expression(&session, &class)
            };
            let hypotheses = findings.hypotheses.iter().map(express).collect();
            let complete = !compatible || findings.is_exhaustive && stopped.is_none();
            Ok(ConceptHypotheses { hypotheses, compatible, complete, trace, stopped })
        })
    }

    fn open_branch(&self, session: &mut Session, step: &Step) -> OpenBranch {
        // The engine's own markers have no expression, and mean nothing to a reader.
        let expressions = |concepts: &mut dyn Iterator<Item = Concept>| {
            let classes = concepts
                .filter(|&concept| concept != Concept::TOP)
                .filter_map(|concept| session.concepts().raise(concept));
            classes.map(|class| self.expression(session, &class)).collect::<Vec<_>>()
        };
        let node = |node: &crate::matchmaking::aln::Node| TableauNode {
            parent: node.parent.map(|(at, role)| (at, self.vocabulary().printer(session.names()).role(role))),
            count: node.count,
            t: expressions(&mut node.holds.iter().copied()),
            f: expressions(&mut node.fails.iter().copied()),
        };
        let closing = |is_heterogeneous| {
            let closers = step.closers.iter().filter(|closer| closer.meets_request == is_heterogeneous);
            let closers = closers.filter(|closer| !closer.is_stray || closer.concept == step.chosen);
            expressions(&mut closers.map(|closer| closer.concept))
        };
        OpenBranch {
            nodes: step.branch.nodes.iter().map(node).collect(),
            closing_t: closing(false),
            closing_h: closing(true),
            closed_by: self.expression(session, &crate::matchmaking::conjunction(session.concepts(), &[step.chosen])),
        }
    }
}

fn find(inquiry: &mut Inquiry, demand: &Demand, search: &ConceptSearch, findings: &mut Findings) -> Result<(), Stop> {
    match search.target {
        Target::Any => inquiry.abduce(demand, search.max, search.trace, findings),
        Target::Aln => Search::new(inquiry, &demand.parts())?.run(search.max, findings),
    }
}
