//! What would explain an observation.
