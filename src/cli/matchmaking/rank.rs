//! `match`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use serde::Serialize;
use surnia::{BadRows, KnowledgeBase, RankBy, RankOptions, Ranking, Request};

use super::arguments::{Source, Terms, report_bad_rows};
use super::{csv, page, text};
use crate::cli::common::{Common, Format, formats, positive};
use crate::cli::context::Context;
use crate::cli::outcome::{Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  surnia match ontologies/hotels.owl --instances-of Accommodation --request 'SpaHotel and Quiet' --top 5
  surnia match ontologies/hotels.owl --offers ontologies/offers.csv --requests ontologies/requests.csv --top 3";

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    /// Offers that meet the request, then those that could, then those that conflict
    Fit,
    /// Exact, full, plug-in, potential, partial
    Kind,
    /// Distance alone
    Distance,
}

/// Rank offers for a request, and say what each lacks or contradicts
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", formats(&[Format::Csv, Format::Html])))]
pub struct Match {
    #[command(flatten)]
    common: Common,
    /// What is wanted, as a class expression
    #[arg(long, value_name = "CLASS", required_unless_present = "requests")]
    request: Option<String>,
    /// A table of requests, with the columns id and description, and optionally require and weights
    #[arg(long, value_name = "TABLE", conflicts_with_all = ["request", "weight"], value_hint = ValueHint::FilePath)]
    requests: Option<PathBuf>,
    #[command(flatten)]
    terms: Terms,
    /// Also leave out the offers that are not known to meet what is required
    #[arg(long)]
    strict: bool,
    /// Show only the best N offers
    #[arg(long, value_name = "N", value_parser = positive)]
    top: Option<NonZeroUsize>,
    /// The order of the offers, with the nearest first among equals
    #[arg(long, value_name = "ORDER", default_value = "fit")]
    rank_by: Order,
    /// Also show what each offer gives that was not asked for
    #[arg(long)]
    bonus: bool,
    /// Give kinds and distances only, which is faster for a long ranking
    #[arg(long)]
    no_explain: bool,
    #[command(flatten)]
    source: Source,
}

#[derive(Serialize)]
struct Rankings<'r> {
    rankings: &'r [Ranking],
    #[serde(skip_serializing_if = "BadRows::is_empty")]
    bad_requests: BadRows,
    complete: bool,
}

impl Match {
    pub fn run(self) -> Outcome {
        self.source.check_standard_input(&self.common, self.requests.as_ref())?;
        self.common.run(|base, context| self.answer(base, context))
    }

    fn options(&self) -> RankOptions {
        let order = match self.rank_by {
            Order::Fit => RankBy::Fit,
            Order::Kind => RankBy::Kind,
            Order::Distance => RankBy::Distance,
        };
        let options = RankOptions::new().rank_by(order).explain(!self.no_explain).bonus(self.bonus);
        self.top.into_iter().map(NonZeroUsize::get).fold(options, RankOptions::top)
    }

    fn answer(&self, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        let (requests, bad_requests) = match &self.requests {
            Some(table) => base.read_requests(table)?,
            None => (self.request.iter().map(Request::new).collect(), BadRows::default()),
        };
        report_bad_rows(&bad_requests);
        let requests = requests.into_iter().map(|request| self.terms.add_to(request.strict(self.strict)));
        let rankings =
            base.rank_each(&requests.collect::<Result<Vec<_>, _>>()?, self.source.offers(), &self.options())?;
        rankings.iter().take(1).for_each(|ranking| report_bad_rows(&ranking.bad_rows));
        let is_sound = bad_requests.is_empty() && rankings.iter().all(|ranking| ranking.bad_rows.is_empty());
        let stopped = rankings.iter().find_map(|ranking| ranking.stopped.clone());

        match context.format {
            Format::Json if self.requests.is_none() => context.json(&rankings[0])?,
            Format::Json => {
                context.json(&Rankings { rankings: &rankings, bad_requests, complete: stopped.is_none() })?
            }
            Format::Csv => csv::write(context, &rankings, self.requests.is_some(), self.bonus)?,
            Format::Html => page::write(context, &rankings)?,
            _ => text::write(context, &rankings)?,
        }
        stopped.map_or(Ok(if is_sound { Status::Yes } else { Status::BadInput }), |limit| Err(limit.into()))
    }
}
