//! The arguments that several matchmaking commands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use surnia::{BadRows, Error, Offers, Request};

use crate::cli::common::Common;
use crate::cli::outcome::Failure;
use crate::report::{count, messages, thousands};

/// How many bad rows are shown. JSON has more.
const MOST_SHOWN: usize = 100;

#[derive(Args)]
pub struct Pair {
    /// What is on offer, as a class expression
    #[arg(long, value_name = "CLASS")]
    pub offer: String,
    /// What is wanted, as a class expression
    #[arg(long, value_name = "CLASS")]
    pub request: String,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
#[command(next_help_heading = "Offers (give one of these)")]
pub struct Source {
    /// A class expression; repeat it for several offers
    #[arg(long, value_name = "CLASS")]
    offer: Vec<String>,
    /// The named classes below this class
    #[arg(long, value_name = "CLASS")]
    subclasses_of: Option<String>,
    /// The named individuals in this class
    #[arg(long, value_name = "CLASS")]
    instances_of: Option<String>,
    /// A CSV or TSV file with the columns id and description; - is standard input
    #[arg(long, value_name = "TABLE", value_hint = ValueHint::FilePath)]
    offers: Option<PathBuf>,
}

impl Source {
    pub fn offers(&self) -> Offers<'static> {
        let subclasses = self.subclasses_of.as_ref().map(Offers::subclasses_of);
        let instances = self.instances_of.as_ref().map(Offers::instances_of);
        let table = self.offers.as_ref().map(Offers::table);
        subclasses.or(instances).or(table).unwrap_or_else(|| Offers::classes(&self.offer))
    }

    pub fn check_standard_input(&self, common: &Common, requests: Option<&PathBuf>) -> Result<(), Failure> {
        match common.files.iter().chain(&self.offers).chain(requests).filter(|path| *path == Path::new("-")).count() {
            0 | 1 => Ok(()),
            _ => Err(Failure::Input("`-` is given more than once, and standard input can be read only once".into())),
        }
    }
}

#[derive(Args)]
pub struct Terms {
    /// A part of the request that is never given up, so that an offer must not conflict with it
    #[arg(long, value_name = "CLASS")]
    require: Vec<String>,
    /// How much a part of the request counts, in place of 1, such as 'Quiet=3'
    #[arg(long, value_name = "CLASS=N")]
    weight: Vec<String>,
}

impl Terms {
    pub fn add_to(&self, request: Request) -> Result<Request, Error> {
        let request = self.require.iter().fold(request, Request::require);
        self.weight.iter().try_fold(request, |request, weight| request.parse_weight(weight))
    }
}

pub fn report_bad_rows(bad_rows: &BadRows) {
    bad_rows.rows.iter().take(MOST_SHOWN).for_each(messages::error);
    let total = usize::try_from(bad_rows.count).unwrap_or(usize::MAX);
    if total > MOST_SHOWN {
        messages::error(format!("and {} more", thousands(total - MOST_SHOWN)));
    }
    if total > 0 {
        messages::note(format!("{} left out", count(total, "bad row was", "bad rows were")));
    }
}
