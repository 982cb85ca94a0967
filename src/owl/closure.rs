//! Reads documents and all that they import into one translator.

use std::path::Path;
use std::sync::mpsc::sync_channel;
use std::{fs, io, thread};

use horned_owl::model::{AnnotatedComponent, ForIRI};
use rustc_hash::FxHashSet;

use super::document::{self, Pending};
use super::error::{Fault, Result, excerpt};
use super::imports::{Found, Place, Resolver};
use super::sink::{self, Remarks, Sink, Unsupported};
use super::structural::{Node, Tree, functional};
use super::text::Decoder;
use super::translate::Translator;
use super::{Ignored, Input, LoadOptions, Loaded, Original, iri};
use crate::dl::{Names, SourceFile};
use crate::limits::Limits;

/// For a smaller document a second thread costs more than it saves.
const THREAD_THRESHOLD: u64 = 256 << 10;
const QUEUED_BATCHES: usize = 32;
/// Enough to translate and drop an expression of the greatest depth, in a debug build too.
const STACK_BYTES: usize = 64 << 20;
const MAX_DOCUMENTS: usize = 10_000;
/// So many of a document's prefixes can be used in expressions. Within the document there is no limit.
const MAX_PREFIXES: usize = 5_000;
const PHASE: &str = "loading";

/// What is known of a document beside its `SourceFile`.
#[derive(Default)]
struct Origin {
    place: Place,
    /// 0 for a pipe, whose size is not known.
    bytes: u64,
    pending: Option<Pending>,
}

pub(super) struct Closure<'a> {
    options: &'a LoadOptions,
    limits: &'a Limits,
    translator: Translator,
    origins: Vec<Origin>,
    /// The scope of the first document's anonymous individuals.
    first_scope: usize,
    /// Whether a malformed axiom is an error and not a warning.
    pub needs_every_axiom: bool,
    warnings: Vec<String>,
    ignored: Vec<Ignored>,
}

impl<'a> Closure<'a> {
    pub fn new(names: Names, options: &'a LoadOptions, limits: &'a Limits) -> Self {
        let scope = |it| names.iri(it).strip_prefix("_:d")?.split_once('_')?.0.parse::<usize>().ok();
        Self {
            first_scope: names.individuals().filter_map(scope).max().map_or(0, |last| last.saturating_add(1)),
            translator: Translator::new(names, options.keep_annotations),
            needs_every_axiom: false,
            options,
            limits,
            origins: Vec::new(),
            warnings: Vec::new(),
            ignored: Vec::new(),
        }
    }

    fn files(&self) -> &[SourceFile] {
        &self.translator.ontology.files
    }

    pub fn read(&mut self, input: &Input) -> Result<()> {
        match input {
            Input::Path(path) => self.read_path(path, None),
            Input::Stdin => {
                let origin =
                    Origin { place: Place { folder: Some(".".into()), ..Place::default() }, ..Origin::default() };
                self.read_document("standard input", "urn:surnia:input", origin, || Decoder::sniff(io::stdin().lock()))
            }
            Input::Text { name, text } => {
                let origin = Origin { bytes: text.len() as u64, ..Origin::default() };
                self.read_document(name, "urn:surnia:input", origin, || Ok(Decoder::utf8(text.as_bytes())))
            }
        }
    }

    fn has_read(&self, canonical_path: &Path) -> bool {
        self.origins.iter().any(|origin| origin.place.canonical_path.as_deref() == Some(canonical_path))
    }

    /// `url` is where the file was fetched from, if it was.
    fn read_path(&mut self, path: &Path, url: Option<&str>) -> Result<()> {
        let canonical_path = fs::canonicalize(path).ok();
        if canonical_path.as_deref().is_some_and(|path| self.has_read(path)) {
            return Ok(());
        }
        let folder = path.parent().filter(|_| url.is_none()).map(Path::to_owned);
        let bytes = fs::metadata(path).map_or(0, |metadata| metadata.len());
        let origin = Origin { place: Place { folder, canonical_path, is_remote: url.is_some() }, bytes, pending: None };
        match url {
            Some(url) => self.read_document(url, url, origin, || document::open(path)),
            None => {
                self.read_document(&path.display().to_string(), &iri::from_path(path), origin, || document::open(path))
            }
        }
    }

    fn add_file(&mut self, name: &str, origin: Origin) -> usize {
        self.limits.begin(PHASE, origin.bytes);
        self.translator.ontology.files.push(SourceFile { path: name.to_owned(), ..SourceFile::default() });
        self.origins.push(origin);
        self.origins.len() - 1
    }

    fn read_document<'d>(
        &mut self,
        name: &str,
        base: &str,
        origin: Origin,
        open: impl FnOnce() -> Result<Decoder<'d>>,
    ) -> Result<()> {
        let (file, limits) = (self.add_file(name, origin), self.limits);
        let document = self.translate(file, |sink| document::read(open()?, base, sink, limits))?;
        tracing::debug!(file = name, syntax = document.syntax, "read");
        self.translator.ontology.files[file].syntax = document.syntax;
        self.origins[file].pending = document.pending;
        Ok(())
    }

    /// Takes components that are in horned-owl's model already.
    pub fn adopt<A: ForIRI>(&mut self, components: &[&AnnotatedComponent<A>]) -> Result<()> {
        const NAME: &str = "the horned-owl ontology";
        let file = self.add_file(NAME, Origin::default());
        self.translator.ontology.files[file].syntax = "horned-owl";
        for batch in components.chunks(1024) {
            self.limits.check()?;
            batch.iter().try_for_each(|it| self.translator.add(&it.component, file)).map_err(|it| it.in_file(NAME))?;
        }
        if let Some(kept) = &mut self.translator.kept {
            // The model has no conversion between its string types, but for going through text.
            let SourceFile { ontology_iri, version_iri, .. } = &self.translator.ontology.files[file];
            let (iri, version, mut text) = (ontology_iri.as_deref(), version_iri.as_deref(), Vec::new());
            let statements = components.iter().filter_map(|component| Node::of(component)).collect();
            Tree { iri, version, statements, ..Tree::default() }.write_functional(&mut text)?;
            kept.extend(functional::components(&text, self.limits).map_err(|it| it.in_file(NAME))?);
        }
        Ok(())
    }

    /// Runs a reader on this thread, with the translator on another if the document is large.
    fn translate<T>(&mut self, file: usize, read: impl FnOnce(&mut Sink) -> Result<T>) -> Result<T> {
        let (scope, keep, limits) = (self.first_scope + file, self.options.keep_annotations, self.limits);
        let run = |deliver: &mut dyn FnMut(&mut Vec<sink::Component>) -> Result<()>| {
            let mut sink = Sink::new(Some(scope), keep, deliver);
            let value = read(&mut sink)?;
            sink.flush()?;
            Ok((value, sink.remarks))
        };
        let translator = &mut self.translator;
        let mut take = |batch: &mut Vec<sink::Component>| {
            limits.check()?;
            translator.take(batch, file)
        };
        let outcome = if (1..THREAD_THRESHOLD).contains(&self.origins[file].bytes) || self.options.threads == 1 {
            run(&mut take)
        } else {
            thread::scope(|threads| {
                let (sender, batches) = sync_channel(QUEUED_BATCHES);
                let taking = thread::Builder::new()
                    .stack_size(STACK_BYTES)
                    .spawn_scoped(threads, move || batches.into_iter().try_for_each(|mut batch| take(&mut batch)))?;
                let outcome = run(&mut move |batch| {
                    let full = std::mem::replace(batch, Vec::with_capacity(batch.len()));
                    // The translator hangs up only on a fault of its own, which is the one reported.
                    sender.send(full).map_err(|_| Fault::new("translation stopped"))
                });
                taking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(outcome)
            })
        };
        let name = self.files()[file].path.clone();
        outcome.and_then(|(value, remarks)| self.note(&name, remarks).map(|()| value)).map_err(|it| it.in_file(&name))
    }

    fn note(&mut self, name: &str, remarks: Remarks) -> Result<()> {
        if let Some((line, warning)) =
            remarks.first_loss.filter(|_| self.needs_every_axiom).map(|at| &remarks.warnings[at])
        {
            return Err(line.iter().fold(Fault::new(warning), |fault, &line| fault.at(line, None)));
        }
        for (prefix, namespace) in remarks.prefixes.iter().take(MAX_PREFIXES) {
            self.translator.ontology.names.add_prefix(prefix, namespace);
        }
        self.warnings.extend(remarks.warnings.into_iter().map(|(line, warning)| match line {
            Some(line) => format!("{name}:{line}: {warning}"),
            None => format!("{name}: {warning}"),
        }));
        for Unsupported { line, what, reason } in remarks.unsupported {
            if !self.options.lenient {
                let fault = Fault::new(format!("{what} can't be used: {reason}"));
                return Err(fault.at(line, None).advise("mend it, or leave it out with --lenient"));
            }
            self.ignored.push(Ignored { file: name.to_owned(), what: format!("{what} at line {line}"), reason });
        }
        Ok(())
    }

    fn is_loaded(&self, import: &str) -> bool {
        self.files().iter().flat_map(|file| [&file.ontology_iri, &file.version_iri]).flatten().any(|iri| iri == import)
    }

    fn read_imports(&mut self) -> Result<()> {
        let folders = self.origins.iter().filter_map(|origin| origin.place.folder.clone()).collect();
        let mut resolver = Resolver::new(self.options, folders, self.limits)?;
        let (mut missing, mut file) = (Vec::new(), 0);
        while file < self.origins.len() {
            let mut seen = FxHashSet::default();
            self.translator.ontology.files[file].imports.retain(|import| seen.insert(import.clone()));
            for import in self.files()[file].imports.clone() {
                self.limits.check()?;
                if self.is_loaded(&import) {
                    continue;
                } else if self.origins.len() >= MAX_DOCUMENTS {
                    let cause = format!("the imports come to more than the limit of {MAX_DOCUMENTS} documents");
                    return Err(Fault::new(cause).in_file(&self.files()[file].path));
                }
                match resolver.find(&import, &self.origins[file].place)? {
                    Found::File(path) => self.read_path(&path, None)?,
                    Found::Fetched(path) => self.read_path(&path, Some(&import)).inspect_err(|fault| {
                        // What a server sent in error is not worth keeping.
                        if !fault.is_stop() {
                            let _ = fs::remove_file(&path);
                        }
                    })?,
                    Found::Nothing(reason) => missing.push((file, import, reason)),
                }
            }
            file += 1;
        }
        // A later import may have brought in what an earlier one did not find.
        missing.retain(|(_, import, _)| !self.is_loaded(import));
        for (file, import, reason) in missing {
            let (file, what) = (self.files()[file].path.clone(), format!("the import <{}>", excerpt(&import)));
            if !self.options.lenient {
                let fetch = if self.options.fetch_imports { "" } else { "get it with --fetch-imports, " };
                return Err(Fault::new(format!("{what} is missing: {reason}")).in_file(&file).advise(format!(
                    "put it beside this file, map it in catalog-v001.xml, {fetch}or leave it out with --lenient"
                )));
            }
            self.ignored.push(Ignored { file, what, reason });
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Loaded> {
        self.read_imports()?;
        if self.origins.iter().any(|origin| origin.pending.is_some()) {
            let (mut kinds, limits) = (self.translator.kinds(), self.limits);
            self.origins.iter().flat_map(|origin| &origin.pending).for_each(|pending| pending.declare(&mut kinds));
            // Imports come after their importers, and are the likelier to say what a property is.
            for pending in self.origins.iter_mut().rev().flat_map(|origin| &mut origin.pending) {
                limits.check()?;
                pending.infer(&mut kinds);
            }
            for file in 0..self.origins.len() {
                if let Some(pending) = self.origins[file].pending.take() {
                    self.translate(file, |sink| pending.finish(&kinds, sink, limits))?;
                }
            }
        }
        self.translator.finish(&mut self.warnings, self.limits)?;
        let Translator { ontology, kept, .. } = self.translator;
        Ok(Loaded {
            ontology,
            warnings: self.warnings,
            ignored: self.ignored,
            original: Original(kept.unwrap_or_default()),
        })
    }
}
