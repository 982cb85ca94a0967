//! One expression or axiom, to and from text.
