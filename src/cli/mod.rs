//! The command line: which commands there are. It reaches the reasoner through the public facade alone.

mod abduction;
mod classify;
mod common;
mod context;
mod explanation;
mod export;
mod info;
mod matchmaking;
mod outcome;
mod pages;
mod query;
mod questions;
mod realize;
mod shell;
mod supervisor;

use clap::{CommandFactory, Parser, Subcommand};

use outcome::Status;

const AFTER_HELP: &str = "\
Examples:
  surnia classify ontologies/birds.ofn
  surnia entails ontologies/birds.ofn --axiom 'Owl SubClassOf eats some Animal'

Exit status:
  0  answered, and yes where the question is yes or no
  1  answered no
  2  bad input or usage
  3  stopped by --timeout or --max-memory";

/// An OWL 2 DL reasoner with matchmaking, abduction and explanations
#[derive(Parser)]
#[command(name = "surnia", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Classify(classify::Classify),
    Realize(realize::Realize),
    Query(query::Query),
    #[command(flatten)]
    Question(questions::Command),
    #[command(flatten)]
    Explanation(explanation::Command),
    #[command(flatten)]
    Matchmaking(matchmaking::Command),
    /// Find what would have to be assumed for something to follow
    #[command(subcommand)]
    Abduce(Abduce),
    Info(info::Info),
    #[command(flatten)]
    Shell(shell::Command),
}

#[derive(Subcommand)]
enum Abduce {
    #[command(flatten)]
    Concept(matchmaking::Abduce),
    #[command(flatten)]
    Axioms(abduction::Abduce),
}

pub fn run() -> Status {
    pages::start_small();
    let outcome = match Arguments::parse().command {
        Command::Classify(command) => command.run(),
        Command::Realize(command) => command.run(),
        Command::Query(command) => command.run(),
        Command::Question(command) => command.run(),
        Command::Explanation(command) => command.run(),
        Command::Matchmaking(command) => command.run(),
        Command::Abduce(Abduce::Concept(command)) => command.run(),
        Command::Abduce(Abduce::Axioms(command)) => command.run(),
        Command::Info(command) => command.run(),
        Command::Shell(command) => command.run(Arguments::command()),
    };
    outcome.unwrap_or_else(outcome::Failure::report)
}
