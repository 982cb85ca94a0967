//! A loaded ontology, and the plumbing that every service of the facade is built on.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::answers::{Entity, Expression, Refusal, Statement};
use super::control::{Control, limit_error};
use super::error::{Error, Fault};
use super::loader::{Loader, Settings};
use crate::dl::{self, Axiom, Expr, Names, Ontology};
use crate::limits::{Limits, Stop};
use crate::owl::Loaded;
use crate::reasoner::{self, Options, Reasoner};
use crate::syntax::{Printer, Vocabulary, functional_axiom, functional_class};

/// An ontology with its imports, ready for questions.
///
/// Classes and axioms are given as text, in Manchester syntax, functional syntax or DL notation. Costly answers are
/// kept, a clone is cheap and shares them, and any number of threads can ask at once.
///
/// ```
/// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
/// assert!(base.entails(["HawkOwl SubClassOf Predator"])?);
/// # Ok::<(), surnia::Error>(())
/// ```
#[derive(Clone)]
pub struct KnowledgeBase {
    pub(super) shared: Arc<Shared>,
    pub(super) control: Control,
}

pub(super) struct Shared {
    pub source: Source,
    pub reasoner: Reasoner,
    pub settings: Settings,
    pub ignored: Vec<Refusal>,
    /// All that was read but the ontology, which has moved to `source`.
    pub loaded: Loaded,
}

/// An ontology with the means to print it.
pub(super) struct Source {
    pub ontology: Ontology,
    pub vocabulary: Vocabulary,
}

impl Source {
    pub fn printer(&self) -> Printer<'_> {
        self.vocabulary.printer(&self.ontology.names)
    }

    fn axiom_expression(&self, axiom: &Axiom, names: &Names) -> Expression {
        Expression { text: self.vocabulary.printer(names).axiom(axiom), owl: functional_axiom(axiom, names) }
    }

    fn statement(&self, position: usize) -> Statement {
        let Ontology { names, axioms, origins, files } = &self.ontology;
        let file = files[origins[position] as usize].path.clone();
        Statement { axiom: self.axiom_expression(&axioms[position], names), file }
    }

    pub fn refusal(&self, refusal: &reasoner::Refusal) -> Refusal {
        let statements = |positions: &[usize]| positions.iter().map(|&position| self.statement(position)).collect();
        Refusal {
            reason: refusal.reason.clone(),
            axioms: statements(&refusal.axioms),
            causes: statements(&refusal.causes),
        }
    }

    pub fn error(&self, stop: Stop) -> Error {
        match stop {
            Stop::Undecided { reason, axioms } => {
                Error::Undecided(self.refusal(&reasoner::Refusal { reason, axioms, causes: Vec::new() }))
            }
            limit => limit_error(&limit),
        }
    }
}

impl KnowledgeBase {
    /// Reads one file and its imports. [`Loader`] has the options.
    ///
    /// # Errors
    /// [`Error::File`] or [`Error::Refused`].
    pub fn open(file: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::new().file(file).load()
    }

    /// The same knowledge base, with its work bounded by `control` instead.
    #[must_use]
    pub fn with_control(&self, control: Control) -> Self {
        Self { shared: Arc::clone(&self.shared), control }
    }

    /// What [`Loader::lenient`] left out.
    pub fn ignored(&self) -> &[Refusal] {
        &self.shared.ignored
    }
}

impl fmt::Debug for KnowledgeBase {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<_> = self.ontology().files.iter().map(|file| &file.path).collect();
        out.debug_struct("KnowledgeBase").field("files", &files).finish_non_exhaustive()
    }
}

/// For the services. A public method does its parsing, reasoning and printing inside [`Self::run`].
impl KnowledgeBase {
    /// Runs `work` on a large stack and under the memory limit. A nested call costs nothing.
    pub(crate) fn run<T: Send>(&self, work: impl FnOnce() -> Result<T, Fault> + Send) -> Result<T, Error> {
        self.control.run(|| {
            self.control.check()?;
            work().map_err(|fault| match fault {
                Fault::Stop(stop) => self.shared.source.error(stop),
                Fault::Error(error) => error,
            })
        })
    }

    /// Its axioms include those in `self.reasoner().ignored()`.
    pub(crate) fn ontology(&self) -> &Ontology {
        &self.shared.source.ontology
    }

    pub(crate) fn reasoner(&self) -> &Reasoner {
        &self.shared.reasoner
    }

    pub(crate) fn options(&self) -> &Options {
        &self.shared.settings.reasoning
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.control.limits
    }

    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        &self.shared.source.vocabulary
    }

    /// A cheap copy of the names, to take one question's literals and fresh names.
    pub(crate) fn names(&self) -> Names {
        self.ontology().names.clone()
    }

    pub(crate) fn warn(&self, warning: &str) {
        self.shared.settings.warn(warning);
    }

    pub(crate) fn require_consistent(&self) -> Result<(), Fault> {
        if self.reasoner().is_consistent(self.limits())? { Ok(()) } else { Err(Error::Inconsistent.into()) }
    }

    pub(crate) fn parse_class(&self, text: &str, names: &mut Names) -> Result<Expr, Error> {
        self.warning(|warnings| Ok(self.vocabulary().parse_class(text, names, warnings)?))
    }

    pub(crate) fn parse_axiom(&self, text: &str, names: &mut Names) -> Result<Axiom, Error> {
        self.warning(|warnings| Ok(self.vocabulary().parse_axiom(text, names, warnings)?))
    }

    /// The entities that one name stands for: several if its IRI is punned.
    pub(crate) fn parse_name(&self, text: &str, names: &mut Names) -> Result<Vec<dl::Entity>, Error> {
        self.warning(|warnings| Ok(self.vocabulary().parse_name(text, names, warnings)?))
    }

    fn warning<T>(&self, parse: impl FnOnce(&mut Vec<String>) -> Result<T, Error>) -> Result<T, Error> {
        let mut warnings = Vec::new();
        let parsed = parse(&mut warnings)?;
        warnings.iter().for_each(|warning| self.warn(warning));
        Ok(parsed)
    }

    pub(crate) fn class_expression(&self, class: &Expr, names: &Names) -> Expression {
        Expression { text: self.vocabulary().printer(names).class(class), owl: functional_class(class, names) }
    }

    pub(crate) fn axiom_expression(&self, axiom: &Axiom, names: &Names) -> Expression {
        self.shared.source.axiom_expression(axiom, names)
    }

    /// The ontology's axiom at this position, with its file.
    pub(crate) fn statement(&self, position: usize) -> Statement {
        self.shared.source.statement(position)
    }

    /// A handle on one of the ontology's own entities, which a fresh name is not.
    pub(crate) fn entity(&self, id: impl Into<dl::Entity>) -> Entity<'_> {
        Entity { source: &self.shared.source, id: id.into() }
    }

    /// Handles in the order of their IRIs.
    pub(crate) fn entities<T: Into<dl::Entity>>(&self, ids: impl IntoIterator<Item = T>) -> Vec<Entity<'_>> {
        let mut entities: Vec<_> = ids.into_iter().map(|id| self.entity(id)).collect();
        entities.sort_by_cached_key(Entity::iri);
        entities
    }
}
