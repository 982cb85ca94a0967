//! Why an axiom follows, or does not.
