//! `abduce abox`, `abduce tbox` and `abduce kb`.

use clap::Subcommand;

use super::outcome::Outcome;

/// Flattened into the subcommands of `abduce`.
#[derive(Subcommand)]
pub enum Abduce {}

impl Abduce {
    pub fn run(self) -> Outcome {
        match self {}
    }
}
