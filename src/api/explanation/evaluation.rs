//! Classes and axioms in the finite model that a document's assertions spell out.

use super::describe;
use crate::api::error::Fault;
use crate::api::{Entity, Error, KnowledgeBase, Statement};
use crate::dl::Names;
use crate::explanation::stated_interpretation;
use crate::model::{Evaluator, Interpretation, Unevaluable};

/// What holds in the stated model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation<T> {
    /// The answer to the question.
    pub value: T,
    /// The axioms that are false in it, so that it is not a model of them.
    pub violated: Vec<Statement>,
}

/// Here the assertions are all that is true. Each individual is an element of its own, unless it is stated to be the same
/// as another, and nothing is inferred. The other axioms are only checked.
impl KnowledgeBase {
    /// The members of a class in the stated model, in the order of their IRIs.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/interpretation-letters.ofn")?;
    /// let members = base.evaluate("∀R.A")?.value;
    /// assert_eq!(members.iter().map(|member| member.name()).collect::<Vec<_>>(), ["b", "c", "d"]);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`], or [`Error::Invalid`] if there is no individual, or a datatype has no known meaning.
    pub fn evaluate(&self, class: &str) -> Result<Evaluation<Vec<Entity<'_>>>, Error> {
        self.run(|| {
            let mut names = self.names();
            let class = self.parse_class(class, &mut names)?;
            self.in_stated_model(&names, |evaluator, model| {
                let members = evaluator.members(&class)?;
                Ok(self.entities(model.individuals.iter().filter(|entry| members[*entry.1]).map(|entry| *entry.0)))
            })
        })
    }

    /// Whether an axiom is true in the stated model.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/interpretation-letters.ofn")?;
    /// assert!(base.evaluate_axiom("⊤ ⊑ ∀S.A")?.value);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::evaluate`].
    pub fn evaluate_axiom(&self, axiom: &str) -> Result<Evaluation<bool>, Error> {
        self.run(|| {
            let goal = self.goal(axiom)?;
            self.in_stated_model(&goal.names, |evaluator, _| evaluator.holds(&goal.axiom))
        })
    }

    fn in_stated_model<T>(
        &self,
        names: &Names,
        question: impl FnOnce(&Evaluator, &Interpretation) -> Result<T, Unevaluable>,
    ) -> Result<Evaluation<T>, Fault> {
        let invalid = |fault| Error::Invalid(format!("cannot evaluate, since {}", describe(&fault, names)));
        let premises = self.premises();
        let model = stated_interpretation(&premises).map_err(invalid)?;
        if model.size == 0 {
            return Err(Error::Invalid("a model needs at least one individual, and there is none".into()).into());
        }
        let evaluator = Evaluator::new(&model, names, premises.axioms);
        let value = question(&evaluator, &model).map_err(invalid)?;
        let mut violated = Vec::new();
        for position in premises.usable() {
            self.limits().check()?;
            match evaluator.holds(&premises.axioms[position]) {
                Ok(true) => {}
                Ok(false) => violated.push(self.statement(position)),
                Err(fault) => {
                    self.warn(&format!("cannot check {}, since {}", self.statement(position), describe(&fault, names)));
                }
            }
        }
        Ok(Evaluation { value, violated })
    }
}
