//! The standard services: consistency, classification, realisation, entailment and instances.

mod classification;
#[cfg(test)]
mod corners;
mod entailment;
mod placement;
mod properties;
mod realization;
mod roll_up;
mod session;
mod taxonomy;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use realization::Realization;
pub use session::Session;
pub use taxonomy::{GroupId, Taxonomy};

use crate::dl::{Axiom, Class, Names};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::Rules;
pub use crate::rules::{CompileError, Optimisations, Options, Refusal};
use crate::saturation::Saturation;
pub use crate::tableau::{Assumption, Outcome, Subject};
use crate::tableau::{CommonWitnesses, FirstModel, Question, Tableau};

/// A compiled ontology. It is `Send` and `Sync`, and keeps the answers that are costly to find.
///
/// Compiling costs in proportion to the axioms and not to the names, so a reasoner over a few axioms is cheap.
pub struct Reasoner {
    names: Names,
    rules: Arc<Rules>,
    saturation: Cached<Option<Arc<Saturation<'static>>>>,
    /// None if the ontology is inconsistent.
    first_model: Cached<Option<Arc<FirstModel>>>,
    taxonomy: Cached<Taxonomy<Class>>,
    realization: Cached<Realization>,
}

/// A value that is worked out once, unless a limit stops the work.
struct Cached<T> {
    value: OnceLock<T>,
    working: Mutex<()>,
}

impl<T> Default for Cached<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), working: Mutex::new(()) }
    }
}

impl<T> Cached<T> {
    fn get_or_try(&self, work: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
        if let Some(value) = self.value.get() {
            return Ok(value);
        }
        let _turn = self.working.lock().unwrap_or_else(PoisonError::into_inner);
        match self.value.get() {
            Some(value) => Ok(value),
            None => work().map(|value| self.value.get_or_init(|| value)),
        }
    }
}

/// Classification, realisation and their kin expect a consistent ontology.
impl Reasoner {
    pub fn new(names: &Names, axioms: &[Axiom], options: &Options, limits: &Limits) -> Result<Self, CompileError> {
        Ok(Self {
            names: names.clone(),
            rules: Arc::new(Rules::compile(names, axioms, options, limits)?),
            saturation: Cached::default(),
            first_model: Cached::default(),
            taxonomy: Cached::default(),
            realization: Cached::default(),
        })
    }

    /// What lenient reasoning left out.
    pub fn ignored(&self) -> &[Refusal] {
        &self.rules.ignored
    }

    pub fn warnings(&self) -> &[String] {
        &self.rules.warnings
    }

    pub fn options(&self) -> &Options {
        &self.rules.options
    }

    pub fn is_consistent(&self, limits: &Limits) -> Result<bool, Stop> {
        Ok(self.first_model(limits)?.is_some())
    }

    fn saturation(&self, limits: &Limits) -> Result<&Option<Arc<Saturation<'static>>>, Stop> {
        let saturate = || Saturation::new(&self.rules, limits).map(Arc::new);
        self.saturation.get_or_try(|| self.options().optimisations.saturation.then(saturate).transpose())
    }

    fn first_model(&self, limits: &Limits) -> Result<&Option<Arc<FirstModel>>, Stop> {
        self.first_model.get_or_try(|| {
            let saturation = self.saturation(limits)?.clone();
            limits.begin("checking consistency", 0);
            let mut tableau = Tableau::new(&self.rules, saturation, limits)?;
            let outcome = tableau.solve(&self.names, Question::default())?;
            tracing::debug!(?outcome, "checked consistency");
            Ok((outcome == Outcome::Model).then(|| Arc::new(tableau.into_first_model())))
        })
    }

    /// A place to ask questions on one thread. `names` is the ontology's, with any fresh names of the questions.
    pub fn session(&self, names: Names, limits: &Limits) -> Result<Session<'_>, Stop> {
        let tableau = match self.first_model(limits)? {
            Some(model) => Tableau::resume(&self.rules, self.saturation(limits)?.clone(), model, limits)?,
            None => Tableau::contradictory(&self.rules, limits),
        };
        Ok(Session::new(self, names, tableau, limits))
    }

    /// Answers each item on all threads, each of which opens a session of its own when it first needs one.
    fn in_sessions<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        limits: &Limits,
        answer: impl Fn(&mut Session, T) -> Result<R, Stop> + Sync,
    ) -> Result<Vec<R>, Stop> {
        let mut sessions = vec![None; parallel::thread_count(self.options().threads)];
        let witnesses = CommonWitnesses::default();
        // Neighbours are alike, and one session learns from the first what serves for the rest.
        let batch = (items.len() / (4 * sessions.len())).clamp(1, 64);
        parallel::try_map(&mut sessions, items, batch, |session, item| {
            let session = match session {
                Some(session) => session,
                None => {
                    let session = session.insert(self.session(self.names.clone(), limits)?);
                    session.tableau.share_witnesses(&witnesses);
                    session
                }
            };
            limits.advance(1);
            answer(session, item)
        })
    }
}
