//! The complete procedure.
