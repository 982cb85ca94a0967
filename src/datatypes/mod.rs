//! The value spaces of OWL 2, with their facets.
