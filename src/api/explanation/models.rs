//! Finite models that show why an axiom does not follow, or that a class is satisfiable.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Serialize, Serializer};

use super::describe;
use crate::api::{Document, Error, Expression, KnowledgeBase};
use crate::dl::{self, Axiom, Expr, Names, Role};
use crate::explanation::{self, Absence, Countermodel, Goal};
use crate::limits::Stop;
use crate::syntax::functional_literal;

/// The namespace of the elements that have no name of their own.
const ELEMENTS: &str = "urn:surnia:model#";

/// A finite model that bears out an answer, or why there is none to show. The answer holds either way.
pub type Witness<'k> = Result<FiniteModel<'k>, NoModel>;

/// A model of the whole ontology, which an evaluator that shares nothing with the reasoner has checked.
///
/// All that it does not list is false in it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FiniteModel<'k> {
    /// The elements, nearest to the witnesses first.
    pub elements: Vec<ModelElement>,
    /// How many of the first elements are witnesses: those at which the axiom fails, or the member of the class.
    pub witnesses: usize,
    /// How many of the first elements are connected to a witness.
    pub connected: usize,
    #[serde(skip)]
    document: Option<Document<'k>>,
}

/// An element of a [`FiniteModel`]. Its lists are in the order of their IRIs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModelElement {
    /// The name of its first individual, or else `x1`, `x2` and so on.
    pub name: String,
    /// The named individuals that denote it.
    pub individuals: Vec<ModelName>,
    /// The named classes that it is in, without owl:Thing.
    pub classes: Vec<ModelName>,
    /// Its object property values.
    pub edges: Vec<ModelEdge>,
    /// Its data property values.
    pub values: Vec<ModelValue>,
}

/// An entity of the ontology or of the question. It displays as its name, and serialises as its IRI.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct ModelName {
    /// The full IRI.
    pub iri: String,
    /// The label or local name.
    pub name: String,
}

/// An object property value of an element.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct ModelEdge {
    /// The property.
    pub property: ModelName,
    /// The position of the value among the model's elements.
    pub to: usize,
    /// Whether it only follows from other edges, by axioms such as inverses and transitivity.
    pub implied: bool,
}

/// A data property value of an element.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct ModelValue {
    /// The property.
    pub property: ModelName,
    /// The value. It has no OWL form if no literal denotes it, as with an irrational number.
    pub value: Expression,
}

/// Why there is no model to show, although one exists.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NoModel {
    /// The kind of reason.
    pub kind: NoModelKind,
    /// The reason in words.
    pub reason: String,
    /// With [`NoModelKind::OnlyInfinite`], axioms that hold in every finite model and rule this one out.
    pub finite_consequences: Vec<Expression>,
}

/// The kinds of [`NoModel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NoModelKind {
    /// It is proved that every such model is infinite.
    OnlyInfinite,
    /// No finite model was found, and there may be none.
    NotFound,
    /// The model has too many elements or values.
    TooLarge,
    /// The evaluator cannot check the model, as with a datatype that has no known meaning.
    Unchecked,
}

impl fmt::Display for ModelName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.name)
    }
}

impl Serialize for ModelName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.iri)
    }
}

impl<'k> FiniteModel<'k> {
    /// The model as assertions about individuals, which [`KnowledgeBase::evaluate`] reads back as the same model.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it has a data value that no literal denotes.
    pub fn document(&self) -> Result<&Document<'k>, Error> {
        self.document.as_ref().ok_or_else(|| Error::Invalid("the model has a value that OWL cannot write".into()))
    }
}

impl KnowledgeBase {
    /// A model of the ontology in which the axiom is false. None if the axiom follows.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/mother.ofn")?;
    /// let Some(Ok(model)) = base.countermodel("Woman SubClassOf Mother")? else { panic!() };
    /// assert!(model.elements[0].classes.iter().any(|class| class.name == "Woman"));
    /// assert!(base.countermodel("Mother SubClassOf Woman")?.is_none());
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`], or a limit.
    pub fn countermodel(&self, axiom: &str) -> Result<Option<Witness<'_>>, Error> {
        self.run(|| Ok(self.witness(&self.goal(axiom)?)?))
    }

    /// A model of the ontology in which the class has a member. None if the class is unsatisfiable.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/numbers.ofn")?;
    /// let Some(Err(none)) = base.model("Zero")? else { panic!() };
    /// assert_eq!(none.kind, surnia::NoModelKind::OnlyInfinite);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`], [`Error::Inconsistent`] if the ontology is, or a limit.
    pub fn model(&self, class: &str) -> Result<Option<Witness<'_>>, Error> {
        self.run(|| {
            let mut names = self.names();
            let axiom = Axiom::SubClassOf(self.parse_class(class, &mut names)?, Expr::NOTHING);
            self.require_consistent()?;
            Ok(self.witness(&Goal { axiom, names })?)
        })
    }

    fn witness(&self, goal: &Goal) -> Result<Option<Witness<'_>>, Stop> {
        self.limits().begin("building a model", 0);
        let finding = explanation::refute(&self.premises(), goal)?;
        Ok(finding.map(|found| found.map(|model| self.present(model)).map_err(|why| self.excuse(&why, &goal.names))))
    }

    fn excuse(&self, absence: &Absence, names: &Names) -> NoModel {
        let (kind, reason) = match absence {
            Absence::OnlyInfinite(_) => (NoModelKind::OnlyInfinite, "only an infinite one bears this out".into()),
            Absence::NoneFinite => {
                (NoModelKind::NotFound, "the model found is infinite, and there may be no finite one".into())
            }
            Absence::Rejected(_) => {
                (NoModelKind::NotFound, "no finite model was found that the evaluator accepts".into())
            }
            Absence::TooLarge => (NoModelKind::TooLarge, "the model is too large to build".into()),
            Absence::Unevaluable(fault) => {
                (NoModelKind::Unchecked, format!("a model cannot be checked, since {}", describe(fault, names)))
            }
        };
        let axioms = if let Absence::OnlyInfinite(axioms) = absence { &axioms[..] } else { &[] };
        let finite_consequences = axioms.iter().map(|axiom| self.axiom_expression(axiom, names)).collect();
        NoModel { kind, reason, finite_consequences }
    }

    fn present(&self, model: Countermodel) -> FiniteModel<'_> {
        let (ranks, connected) = rank(&model);
        let Countermodel { mut names, interpretation, direct, witnesses } = model;
        let mut named = vec![Vec::new(); ranks.len()];
        for (&individual, &element) in interpretation.individuals.iter().filter(|entry| !names.is_anonymous(*entry.0)) {
            named[ranks[element]].push(individual);
        }
        named.iter_mut().for_each(|individuals| individuals.sort_by_key(|&individual| names.iri(individual)));
        let (mut elements, stand_ins) = self.name_elements(&named, &mut names);

        let mut axioms: Vec<_> = named.into_iter().filter(|same| same.len() > 1).map(Axiom::SameIndividual).collect();
        for (&class, members) in &interpretation.classes {
            for member in members.iter().map(|&member| ranks[member]) {
                elements[member].classes.push(self.model_name(class, &names));
                axioms.push(Axiom::ClassAssertion(Expr::Class(class), stand_ins[member]));
            }
        }
        for (&property, pairs) in &interpretation.objects {
            for pair in pairs {
                let implied = !direct.get(&property).is_some_and(|pairs| pairs.contains(pair));
                let (from, to) = (ranks[pair.0], ranks[pair.1]);
                elements[from].edges.push(ModelEdge { property: self.model_name(property, &names), to, implied });
                axioms.push(Axiom::PropertyAssertion(Role::object(property), stand_ins[from], stand_ins[to]));
            }
        }
        let mut is_writable = true;
        for (&property, pairs) in &interpretation.data {
            for (subject, value) in pairs.iter().map(|(subject, value)| (ranks[*subject], value)) {
                let literal = value.to_literal(&mut names);
                is_writable &= literal.is_some();
                axioms.extend(literal.map(|literal| Axiom::DataAssertion(property, stand_ins[subject], literal)));
                let text = literal.map(|literal| self.vocabulary().printer(&names).literal(literal));
                let value = Expression {
                    text: text.unwrap_or_else(|| "a value that no literal denotes".into()),
                    owl: literal.and_then(|literal| functional_literal(literal, &names)),
                };
                elements[subject].values.push(ModelValue { property: self.model_name(property, &names), value });
            }
        }
        for (element, &stand_in) in elements.iter_mut().zip(&stand_ins) {
            axioms.extend(element.classes.is_empty().then_some(Axiom::ClassAssertion(Expr::THING, stand_in)));
            element.classes.sort();
            element.edges.sort();
            element.values.sort_by(|one, other| one.property.cmp(&other.property));
        }
        axioms.extend((stand_ins.len() > 1).then_some(Axiom::DifferentIndividuals(stand_ins)));
        let document = is_writable.then(|| self.document_of(names, axioms));
        FiniteModel { elements, witnesses: witnesses.len(), connected, document }
    }

    /// Elements with nothing but their names, and an individual for each.
    fn name_elements(
        &self,
        named: &[Vec<dl::Individual>],
        names: &mut Names,
    ) -> (Vec<ModelElement>, Vec<dl::Individual>) {
        let taken: BTreeSet<_> = named.iter().flatten().map(|&each| self.model_name(each, names).name).collect();
        let mut variables = (1_usize..).map(|number| format!("x{number}")).filter(|name| !taken.contains(name));
        let element = |individuals: &Vec<dl::Individual>| {
            let shown: Vec<_> = individuals.iter().map(|&each| self.model_name(each, names)).collect();
            let name = shown.first().map(|first| first.name.clone()).or_else(|| variables.next()).unwrap_or_default();
            let stand_in =
                individuals.first().copied().unwrap_or_else(|| names.individual(&format!("{ELEMENTS}{name}")));
            let (classes, edges, values) = Default::default();
            (ModelElement { name, individuals: shown, classes, edges, values }, stand_in)
        };
        named.iter().map(element).unzip()
    }

    fn model_name(&self, entity: impl Into<dl::Entity> + Copy, names: &Names) -> ModelName {
        let iri = names.iri(entity);
        let name =
            iri.strip_prefix(ELEMENTS).map_or_else(|| self.vocabulary().printer(names).title(entity), Into::into);
        ModelName { iri: iri.to_owned(), name: name.into_owned() }
    }
}

/// Each element's place in a breadth-first walk from the witnesses, and how many that walk reaches.
fn rank(model: &Countermodel) -> (Vec<usize>, usize) {
    let size = model.interpretation.size;
    let mut neighbours = vec![Vec::new(); size];
    let pairs = || model.direct.values().flatten();
    pairs().for_each(|&(from, to)| neighbours[from].push(to));
    pairs().for_each(|&(from, to)| neighbours[to].push(from));
    let (mut order, mut seen) = (model.witnesses.clone(), vec![false; size]);
    order.iter().for_each(|&witness| seen[witness] = true);
    let mut connected = 0;
    while let Some(&element) = order.get(connected) {
        connected += 1;
        order.extend(neighbours[element].iter().filter(|&&other| !std::mem::replace(&mut seen[other], true)));
    }
    order.extend((0..size).filter(|&element| !seen[element]));
    let mut ranks = vec![0; size];
    order.into_iter().enumerate().for_each(|(rank, element)| ranks[element] = rank);
    (ranks, connected)
}
