//! The standard services, through the library and through the command line.

mod cases;
mod commands;
mod failures;
mod library;
mod program;
