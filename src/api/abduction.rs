//! What would make an observation follow.
