//! Why something follows, and why it does not.

mod evaluation;
mod justifications;
mod models;
mod trace;

pub use evaluation::Evaluation;
pub use justifications::{Faults, Justifications, Repairs, RootCause};
pub use models::{FiniteModel, ModelEdge, ModelElement, ModelName, ModelValue, NoModel, NoModelKind, Witness};
pub use trace::{Trace, TraceStep};

use super::base::KnowledgeBase;
use crate::dl::Names;
use crate::explanation::Premises;
use crate::model::Unevaluable;

impl KnowledgeBase {
    /// The ontology's own axioms, to draw explanations from.
    pub(crate) fn premises(&self) -> Premises<'_> {
        Premises {
            names: &self.ontology().names,
            axioms: &self.ontology().axioms,
            ignored: self.reasoner().ignored(),
            options: self.options(),
            limits: self.limits(),
        }
    }
}

fn describe(fault: &Unevaluable, names: &Names) -> String {
    match fault {
        Unevaluable::Datatype(error) => error.describe(names),
        Unevaluable::Individual(individual) => format!("<{}> is not in the model", names.iri(*individual)),
        Unevaluable::BuiltIn(iri) => format!("the built-in <{iri}> is not supported"),
    }
}
