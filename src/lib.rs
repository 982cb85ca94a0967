//! An OWL 2 DL reasoner with matchmaking, abduction and explanations.

mod abduction;
mod arithmetic;
mod datatypes;
mod dl;
mod explanation;
mod limits;
mod matchmaking;
mod model;
mod owl;
mod reasoner;
mod rules;
mod saturation;
mod syntax;
mod tableau;
