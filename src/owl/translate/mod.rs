//! Horned-owl's model to the internal form, a component at a time.

mod axiom;
mod expression;
mod typing;

use std::cell::LazyCell;

use horned_owl::model::{AnnotationAssertion, AnnotationSubject, AnnotationValue, Component, ForIRI, Literal};

use super::duplicates::Seen;
use super::error::{Fault, Result, excerpt};
use super::sink::{self, EQUIVALENT_ANNOTATION, LABEL, SUBCLASS_ANNOTATION};
use crate::dl::{Axiom, Entity, Expr, Names, Ontology};
use crate::limits::Limits;
use crate::syntax::Vocabulary;
use expression::Interning;
use typing::Declarations;
pub(super) use typing::Kinds;

/// A class expression given as the text of an annotation, to be parsed once all names are known.
struct Embedded {
    file: usize,
    class: String,
    is_equivalence: bool,
    text: String,
}

pub(super) struct Translator {
    pub ontology: Ontology,
    /// Every component, if they are to be kept.
    pub kept: Option<Vec<sink::Component>>,
    seen: Seen,
    declarations: Declarations,
    embedded: Vec<Embedded>,
}

impl Translator {
    /// What is in `names` counts as declared.
    pub fn new(names: Names, keep: bool) -> Self {
        Self {
            declarations: Declarations::of(&names),
            ontology: Ontology { names, ..Ontology::default() },
            kept: keep.then(Vec::new),
            seen: Seen::default(),
            embedded: Vec::new(),
        }
    }

    /// Translates and empties a batch from the document at `file`.
    pub fn take(&mut self, batch: &mut Vec<sink::Component>, file: usize) -> Result<()> {
        batch.iter().try_for_each(|annotated| self.add(&annotated.component, file))?;
        match &mut self.kept {
            // A merged document has the header of the first.
            Some(kept) => kept.extend(batch.drain(..).filter(|annotated| {
                file == 0 || !matches!(annotated.component, Component::OntologyID(_) | Component::OntologyAnnotation(_))
            })),
            None => batch.clear(),
        }
        Ok(())
    }

    pub fn add<A: ForIRI>(&mut self, component: &Component<A>, file: usize) -> Result<()> {
        let Ontology { names, files, .. } = &mut self.ontology;
        let declared: Entity = match component {
            Component::DeclareClass(it) => names.class(&it.0).into(),
            Component::DeclareObjectProperty(it) => names.object_property(&it.0).into(),
            Component::DeclareDataProperty(it) => names.data_property(&it.0).into(),
            Component::DeclareNamedIndividual(it) => names.individual(&it.0).into(),
            Component::DeclareDatatype(it) => names.datatype(&it.0).into(),
            other => {
                match other {
                    Component::DeclareAnnotationProperty(it) => self.declarations.declare_annotation_property(&it.0),
                    Component::OntologyID(id) => {
                        files[file].ontology_iri = id.iri.as_ref().map(String::from);
                        files[file].version_iri = id.viri.as_ref().map(String::from);
                    }
                    Component::Import(import) => files[file].imports.push(String::from(&import.0)),
                    Component::AnnotationAssertion(assertion) => self.annotate(assertion, file)?,
                    _ => {
                        if let Some(axiom) = Interning::new(names).axiom(other)? {
                            self.keep(axiom, file);
                        }
                    }
                }
                return Ok(());
            }
        };
        self.declarations.declare(declared);
        Ok(())
    }

    fn keep(&mut self, axiom: Axiom, file: usize) {
        if self.seen.is_new(&axiom, &self.ontology.axioms) {
            self.ontology.axioms.push(axiom);
            self.ontology.origins.push(file as u32);
        }
    }

    fn annotate<A: ForIRI>(&mut self, assertion: &AnnotationAssertion<A>, file: usize) -> Result<()> {
        let property: &str = &assertion.ann.ap;
        let is_embedded = matches!(property, SUBCLASS_ANNOTATION | EQUIVALENT_ANNOTATION);
        match (&assertion.subject, &assertion.ann.av) {
            (AnnotationSubject::IRI(subject), AnnotationValue::Literal(value)) if property == LABEL => {
                let language = if let Literal::Language { lang, .. } = value { Some(lang.as_str()) } else { None };
                self.ontology.names.add_label(subject, value.literal(), language);
            }
            (AnnotationSubject::IRI(class), AnnotationValue::Literal(value)) if is_embedded => {
                let is_equivalence = property == EQUIVALENT_ANNOTATION;
                self.embedded.push(Embedded {
                    file,
                    class: class.into(),
                    is_equivalence,
                    text: value.literal().clone(),
                });
            }
            (subject, _) if is_embedded => {
                return Err(Fault::new(format!("<{property}> on <{}> gives no axiom", excerpt(subject)))
                    .advise("put it on a named class, with a class expression as a string"));
            }
            _ => {}
        }
        Ok(())
    }

    /// The kinds of the properties and datatypes met so far.
    pub fn kinds(&self) -> Kinds {
        self.declarations.kinds(&self.ontology.names)
    }

    /// Adds the axioms that annotations hold, and warns of untidy typing.
    pub fn finish(&mut self, warnings: &mut Vec<String>, limits: &Limits) -> Result<()> {
        let embedded = std::mem::take(&mut self.embedded);
        let classes: Vec<_> = embedded.iter().map(|it| Expr::Class(self.ontology.names.class(&it.class))).collect();
        self.declarations.warn(&self.ontology.names, warnings);
        self.ontology.names.freeze();
        let vocabulary = LazyCell::new({
            let names = self.ontology.names.clone();
            move || Vocabulary::new(&names)
        });
        for (Embedded { file, class, is_equivalence, text }, named) in embedded.into_iter().zip(classes) {
            limits.check()?;
            let parsed = vocabulary.parse_class(&text, &mut self.ontology.names, warnings).map_err(|error| {
                let property = if is_equivalence { EQUIVALENT_ANNOTATION } else { SUBCLASS_ANNOTATION };
                Fault::new(format!("in the annotation <{property}> on <{}>: {error}", excerpt(&class)))
                    .in_file(&self.ontology.files[file].path)
            })?;
            let axiom = if is_equivalence {
                Axiom::EquivalentClasses(vec![named, parsed])
            } else {
                Axiom::SubClassOf(named, parsed)
            };
            self.keep(axiom, file);
        }
        Ok(())
    }
}
