//! The consequence-based pass.
