//! Files to the internal form, and back.
