//! From documents to a knowledge base.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use horned_owl::model::{AnnotatedComponent, ForIRI};

use super::answers::{Expression, Refusal, Statement};
use super::base::{KnowledgeBase, Shared, Source};
use super::control::Control;
use super::error::{Error, Fault};
use crate::dl::{Axiom, Names};
use crate::limits::Limits;
use crate::owl::{self, Ignored, Input, LoadOptions, Loaded};
use crate::reasoner::{CompileError, Options, Reasoner};
use crate::syntax::Vocabulary;

/// Chooses the documents of a [`KnowledgeBase`] and how they are read.
///
/// ```
/// let base = surnia::Loader::new()
///     .file("ontologies/birds.ofn")
///     .text("sighting", "@prefix : <http://example.org/birds#> . :hedwig a :Owl .")
///     .unique_names(true)
///     .on_warning(|warning| eprintln!("{warning}"))
///     .load()?;
/// assert!(base.entails(["hedwig Type Predator"])?);
/// # Ok::<(), surnia::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    inputs: Vec<Input>,
    settings: Settings,
    control: Control,
}

/// What a knowledge base remembers of its loader.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub reading: LoadOptions,
    pub reasoning: Options,
    on_warning: Option<Arc<WarningSink>>,
}

type WarningSink = dyn Fn(&str) + Send + Sync;

impl Settings {
    pub fn warn(&self, warning: &str) {
        match &self.on_warning {
            Some(sink) => sink(warning),
            None => tracing::warn!("{warning}"),
        }
    }

    fn warn_of(&self, warnings: &[String], ignored: &[Refusal]) {
        warnings.iter().for_each(|warning| self.warn(warning));
        ignored.iter().for_each(|refusal| self.warn(&format!("left out: {refusal}")));
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (&self.reading, &self.reasoning).fmt(out)
    }
}

impl Loader {
    /// A loader with no documents, which is strict, stays off the network and uses all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, in any syntax. The path `-` is standard input.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(input(path.as_ref()));
        self
    }

    /// Adds several files.
    pub fn files(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        paths.into_iter().fold(self, Self::file)
    }

    /// Adds a document that is in memory, in any syntax. `name` stands for it in messages.
    pub fn text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::Text { name: name.into(), text: text.into() });
        self
    }

    /// Looks for imports in this XML catalog before the `catalog-v001.xml` beside a file.
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.settings.reading.catalog = Some(path.into());
        self
    }

    /// Downloads the imports that are not on disk, over HTTP(S), and caches them.
    pub fn fetch_imports(mut self, fetch: bool) -> Self {
        self.settings.reading.fetch_imports = fetch;
        self
    }

    /// Leaves out what cannot be reasoned with, instead of refusing it. [`KnowledgeBase::ignored`] lists what that was.
    pub fn lenient(mut self, lenient: bool) -> Self {
        (self.settings.reading.lenient, self.settings.reasoning.lenient) = (lenient, lenient);
        self
    }

    /// Assumes that individuals with different names are different, which OWL does not.
    pub fn unique_names(mut self, unique: bool) -> Self {
        self.settings.reasoning.unique_names = unique;
        self
    }

    /// Keeps the documents whole, at a cost in memory, for [`Document::merge_input`](super::Document::merge_input).
    pub fn keep_annotations(mut self, keep: bool) -> Self {
        self.settings.reading.keep_annotations = keep;
        self
    }

    /// Uses this many threads, or with 0 one for each core. No answer depends on it.
    pub fn threads(mut self, threads: usize) -> Self {
        (self.settings.reading.threads, self.settings.reasoning.threads) = (threads, threads);
        self
    }

    /// Bounds the loading, and the later work of the knowledge base.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Takes the warnings, of loading and of later questions. They go to `tracing` otherwise.
    pub fn on_warning(mut self, sink: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.settings.on_warning = Some(Arc::new(sink));
        self
    }

    /// Reads the documents and their imports as one ontology.
    ///
    /// # Errors
    /// [`Error::File`] or [`Error::Refused`], or the [`Control`]'s.
    pub fn load(&self) -> Result<KnowledgeBase, Error> {
        self.build(|options, limits| owl::load(&self.inputs, options, limits))
    }

    /// Takes an ontology that is already in horned-owl's model, and reads its imports.
    ///
    /// ```
    /// use horned_owl::model::{Build, MutableOntology, SubClassOf};
    /// use horned_owl::ontology::set::SetOntology;
    ///
    /// let build = Build::new_arc();
    /// let (owl, bird) = (build.class("urn:example:Owl"), build.class("urn:example:Bird"));
    /// let mut ontology = SetOntology::new();
    /// ontology.insert(SubClassOf { sub: owl.into(), sup: bird.into() });
    ///
    /// let base = surnia::Loader::new().load_horned(ontology.iter())?;
    /// assert!(base.entails(["not Bird SubClassOf not Owl"])?);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::load`], and [`Error::Invalid`] if documents were added too.
    pub fn load_horned<'o, A: ForIRI + 'o>(
        &self,
        components: impl IntoIterator<Item = &'o AnnotatedComponent<A>>,
    ) -> Result<KnowledgeBase, Error> {
        if !self.inputs.is_empty() {
            return Err(Error::Invalid("a horned-owl ontology cannot be loaded together with files".into()));
        }
        // The caller's IRIs may be in `Rc`s, which cannot go to another thread.
        let loaded = owl::from_horned(components, &self.settings.reading, &self.control.limits);
        self.build(|_, _| loaded)
    }

    fn build(
        &self,
        read: impl FnOnce(&LoadOptions, &Limits) -> Result<Loaded, owl::LoadError> + Send,
    ) -> Result<KnowledgeBase, Error> {
        let Self { settings, control, .. } = self;
        control.run(|| {
            control.check()?;
            let mut loaded = read(&settings.reading, &control.limits)?;
            let ontology = std::mem::take(&mut loaded.ontology);
            tracing::info!(files = ontology.files.len(), axioms = ontology.axioms.len(), "loaded");
            let mut ignored = refusals(&loaded.ignored);
            settings.warn_of(&loaded.warnings, &ignored);

            let source = Source { vocabulary: Vocabulary::new(&ontology.names), ontology };
            let (names, axioms) = (&source.ontology.names, &source.ontology.axioms);
            let describe = |refusals: &[_]| refusals.iter().map(|refusal| source.refusal(refusal)).collect::<Vec<_>>();
            let reasoner =
                Reasoner::new(names, axioms, &settings.reasoning, &control.limits).map_err(|error| match error {
                    CompileError::Refused(refusals) => Error::Refused(describe(&refusals)),
                    CompileError::Stopped(stop) => source.error(stop),
                })?;
            let unused = describe(reasoner.ignored());
            settings.warn_of(reasoner.warnings(), &unused);
            ignored.extend(unused);
            let shared = Shared { source, reasoner, settings: settings.clone(), ignored, loaded };
            Ok(KnowledgeBase { shared: Arc::new(shared), control: control.clone() })
        })
    }
}

fn input(path: &Path) -> Input {
    if path == Path::new("-") { Input::Stdin } else { Input::Path(path.to_owned()) }
}

fn refusals(ignored: &[Ignored]) -> Vec<Refusal> {
    let refusal = |Ignored { file, what, reason }: &Ignored| Refusal {
        reason: reason.clone(),
        axioms: vec![Statement { axiom: Expression { text: what.clone(), owl: None }, file: file.clone() }],
        causes: Vec::new(),
    };
    ignored.iter().map(refusal).collect()
}

impl KnowledgeBase {
    /// The logical axioms of another document, read with this ontology's declarations, and the names that they use.
    pub(crate) fn load_conclusion(&self, path: &Path) -> Result<(Names, Vec<Axiom>), Fault> {
        // To leave out part of a conclusion could turn a no into a yes.
        let options = LoadOptions { lenient: false, ..self.shared.settings.reading.clone() };
        let mut names = self.names();
        let conclusion = owl::load_conclusion(&input(path), &mut names, &options, self.limits())?;
        self.shared.settings.warn_of(&conclusion.warnings, &refusals(&conclusion.ignored));
        Ok((names, conclusion.axioms))
    }
}
