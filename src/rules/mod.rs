//! An ontology, compiled.
