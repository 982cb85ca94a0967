//! Exact integer constraints.
