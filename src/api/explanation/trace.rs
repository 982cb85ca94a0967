//! The tableau's steps, for teaching and debugging.

use serde::Serialize;

use crate::api::{Error, KnowledgeBase};
use crate::explanation;

/// How the tableau decided whether a class is satisfiable. All its text is in DL notation.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// The answer, or the limit that was reached before it.
    #[serde(skip)]
    pub satisfiable: Result<bool, Error>,
    /// The class in negation normal form.
    pub normal_form: String,
    /// The class axioms that bear on it, each as ⊤ ⊑ C. None if there were so many that they were absorbed into rules.
    pub inclusions: Option<Vec<String>>,
    /// The steps, whose numbers count from 1.
    pub steps: Vec<TraceStep>,
    /// Whether the steps go on to the end. Only the first tens of thousands are kept.
    pub complete: bool,
}

/// One step of a [`Trace`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TraceStep {
    /// One of `given`, `⊓`, `⊔`, `∃`, `∀`, `≥`, `≤`, `succ`, `⊑`, `edge`, `merge`, `choice`, `clash`, `backjump`,
    /// `otherwise` and `block`.
    pub rule: &'static str,
    /// What was added or found.
    pub text: String,
    /// The numbers of the steps that it follows from.
    pub from: Vec<usize>,
    /// How many choices are open.
    pub depth: usize,
}

impl KnowledgeBase {
    /// Decides whether a class is satisfiable with the tableau's short cuts off, and records each step.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/letters.ofn")?;
    /// let trace = base.trace("∀R.A ⊓ ∃R.(B ⊓ ¬A)")?;
    /// assert!(!trace.satisfiable?);
    /// assert_eq!(trace.steps.last().unwrap().rule, "clash");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`], [`Error::Inconsistent`] if the ontology is, or a limit that is reached before the first step.
    pub fn trace(&self, class: &str) -> Result<Trace, Error> {
        self.run(|| {
            let mut names = self.names();
            let class = self.parse_class(class, &mut names)?;
            self.require_consistent()?;
            let trace = explanation::trace(&self.premises(), &class, &names)?;
            let steps = trace.steps.into_iter();
            Ok(Trace {
                satisfiable: trace.satisfiable.map_err(|stop| self.shared.source.error(stop)),
                normal_form: trace.normal_form,
                inclusions: trace.inclusions,
                steps: (steps.map(|step| TraceStep {
                    rule: step.rule,
                    text: step.text,
                    from: step.from,
                    depth: step.depth,
                }))
                .collect(),
                complete: trace.complete,
            })
        })
    }
}
