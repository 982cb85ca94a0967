//! The arguments of a constructor, taken one by one as the kind of thing that it needs there.

use horned_owl::model::{self as horned, ArcStr, DArgument, IArgument, NamedEntityKind as Kind};

use super::keyword::Keyword;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::sink::{Annotation, Annotations, Atom, Class, Individual, Iri, Literal, Range, Role};

/// Something complete that waits for the constructor around it to close.
pub(super) enum Item {
    /// In functional syntax only its place tells what an IRI names.
    Iri(Iri),
    Entity(Kind, Iri),
    Anonymous(horned::AnonymousIndividual<ArcStr>),
    Literal(Literal),
    Number(u32),
    Class(Class),
    Range(Range),
    Role(Role),
    Annotation(Annotation),
    Atom(Atom),
    /// The contents of a constructor that only brackets them.
    Group(Keyword, Vec<Item>),
}

pub(super) struct Arguments<'a> {
    keyword: Keyword,
    items: std::vec::Drain<'a, Item>,
}

impl<'a> Arguments<'a> {
    pub fn new(keyword: Keyword, items: &'a mut Vec<Item>, start: usize) -> Self {
        Self { keyword, items: items.drain(start..) }
    }

    pub fn remaining(&self) -> &[Item] {
        self.items.as_slice()
    }

    pub fn next(&mut self) -> Option<Item> {
        self.items.next()
    }

    #[cold]
    pub fn mismatch(&self, expected: &str, found: Option<Item>) -> Fault {
        let found = match found {
            None => "nothing more".to_owned(),
            Some(Item::Iri(iri)) => format!("<{}>", excerpt(&iri)),
            Some(Item::Entity(kind, iri)) => format!("the {kind:?} <{}>", excerpt(&iri)),
            Some(Item::Anonymous(_)) => "an anonymous individual".to_owned(),
            Some(Item::Literal(_)) => "a literal".to_owned(),
            Some(Item::Number(_)) => "a number".to_owned(),
            Some(Item::Class(_)) => "a class expression".to_owned(),
            Some(Item::Range(_)) => "a data range".to_owned(),
            Some(Item::Role(_)) => "an inverse property".to_owned(),
            Some(Item::Annotation(_)) => "an annotation".to_owned(),
            Some(Item::Atom(_)) => "an atom".to_owned(),
            Some(Item::Group(keyword, _)) => format!("a {keyword:?}"),
        };
        Fault::new(format!("{:?} expects {expected}, but has {found}", self.keyword))
    }

    pub fn end(mut self) -> Result<()> {
        self.next().map_or(Ok(()), |extra| Err(self.mismatch("no further argument", Some(extra))))
    }

    /// Takes all that are left.
    pub fn all<T>(&mut self, take: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = Vec::with_capacity(self.remaining().len());
        while !self.remaining().is_empty() {
            all.push(take(self)?);
        }
        Ok(all)
    }

    /// Takes a group, and all that is in it.
    pub fn group<T>(&mut self, keyword: Keyword, take: impl Fn(&mut Arguments) -> Result<T>) -> Result<Vec<T>> {
        match self.next() {
            Some(Item::Group(found, mut items)) if found == keyword => {
                Arguments::new(self.keyword, &mut items, 0).all(|inner| take(inner))
            }
            other => Err(self.mismatch(&format!("a {keyword:?}"), other)),
        }
    }

    pub fn annotations(&mut self) -> Annotations {
        let mut annotations = Annotations::new();
        while let [Item::Annotation(_), ..] = self.remaining()
            && let Some(Item::Annotation(annotation)) = self.next()
        {
            annotations.insert(annotation);
        }
        annotations
    }

    #[inline]
    fn named<T: From<Iri>>(&self, item: Option<Item>, kind: Kind, expected: &str) -> Result<T> {
        match item {
            Some(Item::Iri(iri)) => Ok(iri.into()),
            Some(Item::Entity(found, iri)) if found == kind => Ok(iri.into()),
            other => Err(self.mismatch(expected, other)),
        }
    }

    pub fn iri(&mut self) -> Result<Iri> {
        match self.next() {
            Some(Item::Iri(iri)) => Ok(iri),
            other => Err(self.mismatch("an IRI", other)),
        }
    }

    pub fn class_name(&mut self) -> Result<horned::Class<ArcStr>> {
        let item = self.next();
        self.named(item, Kind::Class, "a class")
    }

    pub fn datatype(&mut self) -> Result<horned::Datatype<ArcStr>> {
        let item = self.next();
        self.named(item, Kind::Datatype, "a datatype")
    }

    pub fn data_property(&mut self) -> Result<horned::DataProperty<ArcStr>> {
        let item = self.next();
        self.named(item, Kind::DataProperty, "a data property")
    }

    pub fn annotation_property(&mut self) -> Result<horned::AnnotationProperty<ArcStr>> {
        let item = self.next();
        self.named(item, Kind::AnnotationProperty, "an annotation property")
    }

    pub fn class(&mut self) -> Result<Class> {
        match self.next() {
            Some(Item::Class(class)) => Ok(class),
            other => self.named(other, Kind::Class, "a class expression"),
        }
    }

    pub fn role(&mut self) -> Result<Role> {
        match self.next() {
            Some(Item::Role(role)) => Ok(role),
            other => self.named(other, Kind::ObjectProperty, "an object property"),
        }
    }

    pub fn range(&mut self) -> Result<Range> {
        match self.next() {
            Some(Item::Range(range)) => Ok(range),
            other => self.named(other, Kind::Datatype, "a data range").map(Range::Datatype),
        }
    }

    pub fn individual(&mut self) -> Result<Individual> {
        match self.next() {
            Some(Item::Anonymous(individual)) => Ok(individual.into()),
            other => self.named(other, Kind::NamedIndividual, "an individual"),
        }
    }

    pub fn literal(&mut self) -> Result<Literal> {
        match self.next() {
            Some(Item::Literal(literal)) => Ok(literal),
            other => Err(self.mismatch("a literal", other)),
        }
    }

    pub fn number(&mut self) -> Result<u32> {
        match self.next() {
            Some(Item::Number(number)) => Ok(number),
            other => Err(self.mismatch("a cardinality", other)),
        }
    }

    pub fn atom(&mut self) -> Result<Atom> {
        match self.next() {
            Some(Item::Atom(atom)) => Ok(atom),
            other => Err(self.mismatch("an atom", other)),
        }
    }

    fn variable(&mut self) -> Option<horned::Variable<ArcStr>> {
        let [Item::Entity(Kind::Variable, iri), ..] = self.remaining() else { return None };
        let variable = iri.into();
        self.next();
        Some(variable)
    }

    pub fn individual_term(&mut self) -> Result<IArgument<ArcStr>> {
        self.variable().map_or_else(|| self.individual().map(IArgument::Individual), |it| Ok(it.into()))
    }

    pub fn data_term(&mut self) -> Result<DArgument<ArcStr>> {
        self.variable().map_or_else(|| self.literal().map(DArgument::Literal), |it| Ok(DArgument::Variable(it)))
    }

    pub fn annotation_subject(&mut self) -> Result<horned::AnnotationSubject<ArcStr>> {
        match self.next() {
            Some(Item::Iri(iri) | Item::Entity(_, iri)) => Ok(iri.into()),
            Some(Item::Anonymous(individual)) => Ok(individual.into()),
            other => Err(self.mismatch("an IRI or an anonymous individual", other)),
        }
    }

    pub fn annotation_value(&mut self) -> Result<horned::AnnotationValue<ArcStr>> {
        match self.next() {
            Some(Item::Iri(iri) | Item::Entity(_, iri)) => Ok(iri.into()),
            Some(Item::Anonymous(individual)) => Ok(individual.into()),
            Some(Item::Literal(literal)) => Ok(literal.into()),
            other => Err(self.mismatch("a literal, an IRI or an anonymous individual", other)),
        }
    }
}
