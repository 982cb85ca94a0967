//! Frames, and the axioms in their sections.

use horned_owl::model::*;

use super::FRAMES;
use super::parser::Parser;
use super::tokens::Kind;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::sink::{self, Annotations, Role, Statement};
use crate::owl::translate::Kinds;

pub(super) const SECTIONS: [&str; 19] = [
    "Annotations:",
    "SubClassOf:",
    "SuperClassOf:",
    "EquivalentTo:",
    "DisjointWith:",
    "DisjointUnionOf:",
    "HasKey:",
    "Individuals:",
    "Domain:",
    "Range:",
    "Characteristics:",
    "SubPropertyOf:",
    "SuperPropertyOf:",
    "InverseOf:",
    "SubPropertyChain:",
    "Types:",
    "Facts:",
    "SameAs:",
    "DifferentFrom:",
];

/// What a frame is about.
enum Subject {
    Ontology,
    Class(sink::Class),
    Role(Role),
    DataProperty(DataProperty<ArcStr>),
    AnnotationProperty(AnnotationProperty<ArcStr>),
    Datatype(Datatype<ArcStr>),
    Individual(sink::Individual),
    /// An axiom on its own, which has no sections.
    Nothing,
}

impl Subject {
    fn entity(&self) -> Option<(sink::Iri, NamedOWLEntity<ArcStr>)> {
        Some(match self {
            Self::Class(ClassExpression::Class(it)) => (it.into(), it.clone().into()),
            Self::Role(Role::ObjectProperty(it)) => (it.into(), it.clone().into()),
            Self::DataProperty(it) => (it.into(), it.clone().into()),
            Self::AnnotationProperty(it) => (it.into(), it.clone().into()),
            Self::Datatype(it) => (it.into(), it.clone().into()),
            Self::Individual(Individual::Named(it)) => (it.into(), it.clone().into()),
            _ => return None,
        })
    }
}

impl Parser<'_, '_> {
    pub fn frames(&mut self) -> Result<()> {
        let (mut subject, mut frame) = (Subject::Ontology, "Ontology:");
        while self.kind() != Kind::End {
            let keyword = self.peek(0);
            if FRAMES.contains(&keyword) {
                self.at += 1;
                (subject, frame) = (self.frame(keyword)?, keyword);
            } else if SECTIONS.contains(&keyword) {
                self.section(&subject, frame)?;
            } else {
                let known: Vec<_> = FRAMES.into_iter().chain(SECTIONS).collect();
                return Err(match self.kind() {
                    Kind::Keyword => {
                        Fault::new(format!("`{}` is not a keyword of Manchester syntax", excerpt(keyword)))
                    }
                    _ => self.unexpected("`,` or a keyword such as `SubClassOf:`"),
                }
                .suggest(keyword, &known));
            }
        }
        Ok(())
    }

    fn frame(&mut self, keyword: &str) -> Result<Subject> {
        // The header has been passed on already.
        match keyword {
            "Prefix:" => {
                self.at += 1;
                if self.kind() != Kind::Iri {
                    return Err(self.unexpected("a prefix and its IRI, as in `Prefix: ex: <http://example.org/>`"));
                }
                return self.optional_name().map(|_| Subject::Ontology);
            }
            "Ontology:" => return self.optional_name().and_then(|_| self.optional_name()).map(|_| Subject::Ontology),
            "Import:" => return self.optional_name().map(|_| Subject::Ontology),
            _ => {}
        }
        let annotations = self.annotations()?;
        let subject = match keyword {
            "Class:" => Subject::Class(self.class()?),
            "ObjectProperty:" => Subject::Role(self.role()?),
            "DataProperty:" => Subject::DataProperty(self.name("a data property")?),
            "AnnotationProperty:" => Subject::AnnotationProperty(self.name("an annotation property")?),
            "Datatype:" => Subject::Datatype(self.datatype()?.into()),
            "Individual:" => Subject::Individual(self.individual()?),
            _ => {
                return self
                    .lone_axiom(keyword)
                    .and_then(|axiom| self.emit(axiom, annotations))
                    .map(|()| Subject::Nothing);
            }
        };
        subject.entity().map_or(Ok(()), |(_, entity)| self.emit(entity, annotations))?;
        Ok(subject)
    }

    fn is_data_property(&self) -> bool {
        self.kinds_at(0) & (Kinds::OBJECT | Kinds::DATA) == Kinds::DATA
    }

    fn data_property(&mut self) -> Result<DataProperty<ArcStr>> {
        self.name("a data property")
    }

    fn lone_axiom(&mut self, keyword: &str) -> Result<Statement> {
        Ok(match (keyword, self.is_data_property()) {
            ("EquivalentClasses:", _) => EquivalentClasses(self.separated(",", Self::class)?).into(),
            ("DisjointClasses:", _) => DisjointClasses(self.separated(",", Self::class)?).into(),
            ("EquivalentProperties:", true) => {
                EquivalentDataProperties(self.separated(",", Self::data_property)?).into()
            }
            ("EquivalentProperties:", false) => EquivalentObjectProperties(self.separated(",", Self::role)?).into(),
            ("DisjointProperties:", true) => DisjointDataProperties(self.separated(",", Self::data_property)?).into(),
            ("DisjointProperties:", false) => DisjointObjectProperties(self.separated(",", Self::role)?).into(),
            ("SameIndividual:", _) => SameIndividual(self.separated(",", Self::individual)?).into(),
            ("DifferentIndividuals:", _) => DifferentIndividuals(self.separated(",", Self::individual)?).into(),
            _ => self.rule()?.into(),
        })
    }

    fn section(&mut self, subject: &Subject, frame: &str) -> Result<()> {
        let start = self.at;
        let section = self.take_keyword();
        loop {
            // The OWL API writes a section with nothing in it for an empty set.
            if self.kind() == Kind::End || self.kind() == Kind::Keyword && self.peek(0) != "Annotations:" {
                return if self.at == start + 1 && self.kind() != Kind::End {
                    Ok(())
                } else {
                    Err(self.unexpected("an entry"))
                };
            }
            let is_known =
                if section == "Annotations:" { self.annotate(subject)? } else { self.entry(subject, section)? };
            if !is_known {
                self.at = start;
                return Err(Fault::new(format!("`{section}` can't stand in a `{frame}` frame")));
            } else if !self.takes(",") {
                return Ok(());
            }
        }
    }

    fn annotate(&mut self, subject: &Subject) -> Result<bool> {
        let mut ann = self.annotation()?;
        let subject = match (subject, subject.entity()) {
            (_, Some((name, _))) => name.into(),
            (Subject::Individual(Individual::Anonymous(individual)), _) => individual.clone().into(),
            (Subject::Ontology, _) => return self.emit(OntologyAnnotation(ann), Annotations::new()).map(|()| true),
            _ => return Ok(false),
        };
        let annotations = std::mem::take(&mut ann.ann);
        if self.sink.wants(&ann.ap) {
            self.emit(AnnotationAssertion { subject, ann }, annotations)?;
        }
        Ok(true)
    }

    /// Reads one entry of a section. False if the subject has no such section.
    fn entry(&mut self, subject: &Subject, section: &str) -> Result<bool> {
        let annotations = self.annotations()?;
        let statement = match subject {
            Subject::Class(class) => self.class_entry(class.clone(), section)?,
            Subject::Role(role) => self.role_entry(role.clone(), section)?,
            Subject::DataProperty(property) => self.data_entry(property.clone(), section)?,
            Subject::Individual(individual) => self.individual_entry(individual.clone(), section)?,
            Subject::AnnotationProperty(ap) => match section {
                "Domain:" => Some(AnnotationPropertyDomain::new(ap.clone(), self.name("an IRI")?).into()),
                "Range:" => Some(AnnotationPropertyRange::new(ap.clone(), self.name("an IRI")?).into()),
                "SubPropertyOf:" => {
                    Some(SubAnnotationPropertyOf { sub: ap.clone(), sup: self.name("a property")? }.into())
                }
                _ => None,
            },
            Subject::Datatype(name) if section == "EquivalentTo:" => {
                Some(DatatypeDefinition::new(name.clone(), self.range()?).into())
            }
            _ => None,
        };
        statement.map_or(Ok(false), |statement| self.emit(statement, annotations).map(|()| true))
    }

    fn class_entry(&mut self, class: sink::Class, section: &str) -> Result<Option<Statement>> {
        Ok(Some(match (section, class) {
            ("SubClassOf:", sub) => SubClassOf { sub, sup: self.class()? }.into(),
            ("SuperClassOf:", sup) => SubClassOf { sub: self.class()?, sup }.into(),
            ("EquivalentTo:", class) => EquivalentClasses(vec![class, self.class()?]).into(),
            ("DisjointWith:", class) => DisjointClasses(vec![class, self.class()?]).into(),
            ("DisjointUnionOf:", ClassExpression::Class(name)) => {
                DisjointUnion(name, self.separated(",", Self::class)?).into()
            }
            ("Individuals:", ce) => ClassAssertion { ce, i: self.individual()? }.into(),
            ("HasKey:", ce) => {
                let mut vpe = Vec::new();
                while !matches!(self.kind(), Kind::Keyword | Kind::End) {
                    vpe.push(if self.is_data_property() { self.data_property()?.into() } else { self.role()?.into() });
                    self.takes(",");
                }
                HasKey { ce, vpe }.into()
            }
            _ => return Ok(None),
        }))
    }

    fn role_entry(&mut self, role: Role, section: &str) -> Result<Option<Statement>> {
        Ok(Some(match section {
            "Domain:" => ObjectPropertyDomain::new(role, self.class()?).into(),
            "Range:" => ObjectPropertyRange::new(role, self.class()?).into(),
            "SubPropertyOf:" => SubObjectPropertyOf { sub: role.into(), sup: self.role()? }.into(),
            "SuperPropertyOf:" => SubObjectPropertyOf { sub: self.role()?.into(), sup: role }.into(),
            "EquivalentTo:" => EquivalentObjectProperties(vec![role, self.role()?]).into(),
            "DisjointWith:" => DisjointObjectProperties(vec![role, self.role()?]).into(),
            "InverseOf:" => sink::inverse_properties(role, self.role()?),
            "SubPropertyChain:" => {
                let sub = SubObjectPropertyExpression::ObjectPropertyChain(self.separated("o", Self::role)?);
                SubObjectPropertyOf { sub, sup: role }.into()
            }
            "Characteristics:" if self.takes("Functional") => FunctionalObjectProperty(role).into(),
            "Characteristics:" if self.takes("InverseFunctional") => InverseFunctionalObjectProperty(role).into(),
            "Characteristics:" if self.takes("Reflexive") => ReflexiveObjectProperty(role).into(),
            "Characteristics:" if self.takes("Irreflexive") => IrreflexiveObjectProperty(role).into(),
            "Characteristics:" if self.takes("Symmetric") => SymmetricObjectProperty(role).into(),
            "Characteristics:" if self.takes("Asymmetric") => AsymmetricObjectProperty(role).into(),
            "Characteristics:" if self.takes("Transitive") => TransitiveObjectProperty(role).into(),
            "Characteristics:" => return Err(self.unexpected("a characteristic such as `Functional` or `Transitive`")),
            _ => return Ok(None),
        }))
    }

    fn data_entry(&mut self, property: DataProperty<ArcStr>, section: &str) -> Result<Option<Statement>> {
        Ok(Some(match section {
            "Domain:" => DataPropertyDomain::new(property, self.class()?).into(),
            "Range:" => DataPropertyRange::new(property, self.range()?).into(),
            "SubPropertyOf:" => SubDataPropertyOf { sub: property, sup: self.data_property()? }.into(),
            "SuperPropertyOf:" => SubDataPropertyOf { sub: self.data_property()?, sup: property }.into(),
            "EquivalentTo:" => EquivalentDataProperties(vec![property, self.data_property()?]).into(),
            "DisjointWith:" => DisjointDataProperties(vec![property, self.data_property()?]).into(),
            "Characteristics:" => self.expect("Functional").map(|()| FunctionalDataProperty(property).into())?,
            _ => return Ok(None),
        }))
    }

    fn individual_entry(&mut self, from: sink::Individual, section: &str) -> Result<Option<Statement>> {
        Ok(Some(match section {
            "Types:" => ClassAssertion { ce: self.class()?, i: from }.into(),
            "SameAs:" => SameIndividual(vec![from, self.individual()?]).into(),
            "DifferentFrom:" => DifferentIndividuals(vec![from, self.individual()?]).into(),
            "Facts:" => match (self.takes("not"), self.is_data_property() || self.is_literal_at(1)) {
                (false, true) => DataPropertyAssertion::new(self.data_property()?, from, self.literal()?).into(),
                (true, true) => NegativeDataPropertyAssertion::new(self.data_property()?, from, self.literal()?).into(),
                (false, false) => ObjectPropertyAssertion::new(self.role()?, from, self.individual()?).into(),
                (true, false) => NegativeObjectPropertyAssertion::new(self.role()?, from, self.individual()?).into(),
            },
            _ => return Ok(None),
        }))
    }
}
