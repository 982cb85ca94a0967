//! `contract`, `cover`, `bonus` and `difference`.

use std::io::{self, Write};

use clap::Args;
use serde_json::json;
use surnia::{Expression, Request};

use super::arguments::{Pair, Source, Terms, report_bad_rows};
use super::text::something;
use crate::cli::common::{Common, Format};
use crate::cli::context::Context;
use crate::cli::outcome::{Outcome, Status};
use crate::report::style::{BAD, DOUBTFUL, GOOD, STRONG, paint, printable};
use crate::report::table::{Cell, Table};

/// Find the least that a request must give up to be compatible with an offer
#[derive(Args)]
#[command(
    after_help = "Example:\n  surnia contract ontologies/hotels.owl --offer 'Hotel and price value 95' --request 'BudgetHotel and Quiet'"
)]
pub struct Contract {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    pair: Pair,
    #[command(flatten)]
    terms: Terms,
}

/// Find a few compatible offers that together meet a request
#[derive(Args)]
#[command(
    after_help = "Example:\n  surnia cover ontologies/hotels.owl --request SpaHotel --offer Hotel --offer 'hasFacility some Sauna'"
)]
pub struct Cover {
    #[command(flatten)]
    common: Common,
    /// What is wanted, as a class expression
    #[arg(long, value_name = "CLASS")]
    request: String,
    /// How much a part of the request counts, in place of 1, such as 'Quiet=3'
    #[arg(long, value_name = "CLASS=N")]
    weight: Vec<String>,
    #[command(flatten)]
    source: Source,
}

/// Say what an offer gives that a request did not ask for
#[derive(Args)]
#[command(after_help = "Example:\n  surnia bonus ontologies/hotels.owl --offer 'SpaHotel and Quiet' --request Hotel")]
pub struct Bonus {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    pair: Pair,
}

/// Say what one description says that another does not
#[derive(Args)]
#[command(
    after_help = "Example:\n  surnia difference ontologies/hotels.owl --class FamilyHotel --minus 'Hotel and ChildFriendly'"
)]
pub struct Difference {
    #[command(flatten)]
    common: Common,
    /// A class expression
    #[arg(long, value_name = "CLASS")]
    class: String,
    /// The class expression to take away from it
    #[arg(long, value_name = "CLASS")]
    minus: String,
}

fn or_nothing(class: &Expression) -> &str {
    something(Some(class)).map_or("nothing", |class| &class.text)
}

impl Contract {
    pub fn run(self) -> Outcome {
        self.common.run(|base, context| {
            let contraction = base.contract(&self.pair.offer, self.terms.add_to(Request::new(&self.pair.request))?)?;
            if context.format == Format::Json {
                context.json(&contraction)?;
            } else {
                let mut table = Table::default();
                table.row([Cell::styled(BAD, "Give up"), or_nothing(&contraction.give_up).into()]);
                table.row([Cell::styled(GOOD, "Keep"), or_nothing(&contraction.keep).into()]);
                table.write(context)?;
            }
            Ok(Status::Yes)
        })
    }
}

impl Cover {
    pub fn run(self) -> Outcome {
        self.source.check_standard_input(&self.common, None)?;
        self.common.run(|base, context| {
            let request = self
                .weight
                .iter()
                .try_fold(Request::new(&self.request), |request, weight| request.parse_weight(weight))?;
            let cover = base.cover(request, self.source.offers())?;
            report_bad_rows(&cover.bad_rows);
            if context.format == Format::Json { context.json(&cover) } else { write_cover(context, &cover) }?;
            Ok(if cover.bad_rows.is_empty() { cover.covered.into() } else { Status::BadInput })
        })
    }
}

fn write_cover(out: &mut impl Write, cover: &surnia::Cover) -> io::Result<()> {
    if !cover.offers.is_empty() {
        let mut table = Table::new(["Offer", "Meets"]);
        for member in &cover.offers {
            let mut parts = member.meets.iter().map(|part| part.text.as_str());
            table.row([Cell::styled(STRONG, &member.name), parts.next().unwrap_or("(some of a part)").into()]);
            parts.for_each(|part| table.row(["", part]));
        }
        table.write(out)?;
        writeln!(out)?;
    }
    if cover.covered {
        writeln!(out, "{}", paint(GOOD, "The request is covered."))
    } else {
        writeln!(out, "{} {}", paint(DOUBTFUL, "Uncovered:"), printable(&cover.uncovered.text))
    }
}

impl Bonus {
    pub fn run(self) -> Outcome {
        self.common
            .run(|base, context| write_class(context, "bonus", &base.bonus(&self.pair.offer, &self.pair.request)?))
    }
}

impl Difference {
    pub fn run(self) -> Outcome {
        self.common.run(|base, context| write_class(context, "difference", &base.difference(&self.class, &self.minus)?))
    }
}

fn write_class(context: &mut Context, key: &str, class: &Expression) -> Outcome {
    match something(Some(class)) {
        _ if context.format == Format::Json => context.json(&json!({ key: class }))?,
        Some(class) => writeln!(context, "{}", printable(&class.text))?,
        None => writeln!(context, "There is no {key}.")?,
    }
    Ok(Status::Yes)
}
