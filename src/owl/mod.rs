//! Files to the internal form, and back.
//!
//! A document is decoded (`text`), its syntax is told from its content (`detect`), and a reader turns it into
//! horned-owl's model, one component at a time. One translator (`translate`) makes the internal form of them all.

mod closure;
mod detect;
mod document;
mod duplicates;
mod error;
mod imports;
mod iri;
mod manchester;
mod obo;
mod rdf;
mod sink;
mod structural;
#[cfg(test)]
mod tests;
mod text;
mod translate;
mod write;
mod xml;

use std::path::PathBuf;

use horned_owl::model::{AnnotatedComponent, ForIRI};

pub use error::LoadError;
pub use write::{OutputSyntax, write_to};

use crate::dl::{Axiom, Names, Ontology};
use crate::limits::Limits;
use closure::Closure;

/// Where a document comes from.
#[derive(Clone, Debug)]
pub enum Input {
    Path(PathBuf),
    Stdin,
    /// `name` stands for the document in messages.
    Text {
        name: String,
        text: String,
    },
}

#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// An XML catalog to ask before the `catalog-v001.xml` beside a file.
    pub catalog: Option<PathBuf>,
    /// Leave out, and list, what would otherwise be refused.
    pub lenient: bool,
    /// Get the imports that are not on disk over HTTP(S).
    pub fetch_imports: bool,
    /// Keep everything that was read, for [`write_to`] to merge with.
    pub keep_annotations: bool,
    /// With 1 a document is read and translated on the calling thread. 0 stands for all cores.
    pub threads: usize,
}

/// Something that was left out under [`LoadOptions::lenient`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ignored {
    pub file: String,
    pub what: String,
    pub reason: String,
}

/// The documents as they were read, annotations included. Empty without [`LoadOptions::keep_annotations`].
#[derive(Clone, Debug, Default)]
pub struct Original(Vec<sink::Component>);

#[derive(Clone, Debug, Default)]
pub struct Loaded {
    pub ontology: Ontology,
    /// What is in `ignored` is not repeated here.
    pub warnings: Vec<String>,
    pub ignored: Vec<Ignored>,
    pub original: Original,
}

/// The logical axioms of a conclusion, over the premise's names.
#[derive(Clone, Debug, Default)]
pub struct Conclusion {
    pub axioms: Vec<Axiom>,
    pub warnings: Vec<String>,
    pub ignored: Vec<Ignored>,
}

/// Reads documents and their imports as one ontology.
pub fn load(inputs: &[Input], options: &LoadOptions, limits: &Limits) -> Result<Loaded, LoadError> {
    let mut closure = Closure::new(Names::default(), options, limits);
    inputs.iter().try_for_each(|input| closure.read(input))?;
    let mut loaded = closure.finish()?;
    loaded.ontology.names.freeze();
    Ok(loaded)
}

/// Reads a document with the declarations in `names`, and adds its new names to them. Its anonymous individuals are
/// distinct from those already there.
pub fn load_conclusion(
    input: &Input,
    names: &mut Names,
    options: &LoadOptions,
    limits: &Limits,
) -> Result<Conclusion, LoadError> {
    let options = LoadOptions { keep_annotations: false, ..options.clone() };
    let mut closure = Closure::new(names.clone(), &options, limits);
    // To leave out part of a conclusion could turn a no into a yes.
    closure.needs_every_axiom = true;
    closure.read(input)?;
    let Loaded { ontology, warnings, ignored, .. } = closure.finish()?;
    *names = ontology.names;
    Ok(Conclusion { axioms: ontology.axioms, warnings, ignored })
}

/// Translates an ontology that is already in horned-owl's model, and reads its imports.
pub fn from_horned<'a, A: ForIRI + 'a>(
    components: impl IntoIterator<Item = &'a AnnotatedComponent<A>>,
    options: &LoadOptions,
    limits: &Limits,
) -> Result<Loaded, LoadError> {
    // Horned-owl's ontologies iterate in a different order on each run.
    let mut components: Vec<_> = components.into_iter().collect();
    components.sort_unstable();
    let mut closure = Closure::new(Names::default(), options, limits);
    closure.adopt(&components)?;
    let mut loaded = closure.finish()?;
    loaded.ontology.names.freeze();
    Ok(loaded)
}
