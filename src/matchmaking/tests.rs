//! The laws of matchmaking, on random ontologies.
