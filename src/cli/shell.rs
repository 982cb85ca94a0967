//! `completions` and `man`, which are made from the definitions of the other commands.

use std::io::Write;
use std::path::PathBuf;

use clap::Subcommand;

use super::outcome::{Failure, Outcome, Status};
use crate::report::Output;

#[derive(Subcommand)]
pub enum Command {
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  surnia completions bash > surnia.bash")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the manual page, or save one for each command
    #[command(after_help = "Example:\n  surnia man --output man1")]
    Man {
        /// The folder to save the pages in, which is made if it is missing
        #[arg(short, long, value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
}

impl Command {
    pub fn run(self, mut program: clap::Command) -> Outcome {
        // The script generator panics on a closed pipe, so the text is made in memory.
        let mut text = Vec::new();
        match self {
            Self::Completions { shell } => clap_complete::generate(shell, &mut program, "surnia", &mut text),
            Self::Man { output: None } => clap_mangen::Man::new(program).render(&mut text)?,
            Self::Man { output: Some(folder) } => std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(program, &folder))
                .map_err(|error| Failure::Input(format!("cannot write in {}: {error}", folder.display())))?,
        }
        let mut out = Output::new();
        out.write_all(&text)?;
        out.flush()?;
        Ok(Status::Yes)
    }
}
