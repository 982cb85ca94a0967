//! `match`, `contract`, `cover`, `difference`, `bonus` and `abduce concept`.

use clap::Subcommand;

use super::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Outcome {
        match self {}
    }
}

/// Flattened into the subcommands of `abduce`.
#[derive(Subcommand)]
pub enum Abduce {}

impl Abduce {
    pub fn run(self) -> Outcome {
        match self {}
    }
}
