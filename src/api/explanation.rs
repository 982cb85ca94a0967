//! Why something follows, and why it does not.

use super::base::KnowledgeBase;
use crate::explanation::Premises;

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
