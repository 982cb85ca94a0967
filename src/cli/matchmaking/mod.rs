//! `match`, `contract`, `cover`, `difference`, `bonus` and `abduce concept`.

mod abduce;
mod arguments;
mod compare;
mod csv;
mod page;
mod rank;
mod text;

use clap::Subcommand;

use super::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Match(rank::Match),
    Contract(compare::Contract),
    Cover(compare::Cover),
    Bonus(compare::Bonus),
    Difference(compare::Difference),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Match(command) => command.run(),
            Self::Contract(command) => command.run(),
            Self::Cover(command) => command.run(),
            Self::Bonus(command) => command.run(),
            Self::Difference(command) => command.run(),
        }
    }
}

/// Flattened into the subcommands of `abduce`.
#[derive(Subcommand)]
pub enum Abduce {
    Concept(abduce::Concept),
}

impl Abduce {
    pub fn run(self) -> Outcome {
        let Self::Concept(command) = self;
        command.run()
    }
}
