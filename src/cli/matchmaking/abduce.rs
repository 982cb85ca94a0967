//! `abduce concept`.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use surnia::{ConceptHypotheses, ConceptSearch, Expression, OpenBranch, Target};

use super::arguments::Pair;
use super::text::something;
use crate::cli::common::{Common, Format, positive};
use crate::cli::outcome::Outcome;
use crate::report::style::{ACCENT, BAD, DIM, GOOD, STRONG, Style, paint, printable};
use crate::report::table::{Cell, Table};

/// How many members of a label or closing set the text shows. JSON has them all.
const MOST_SHOWN: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Language {
    /// Any class expression, the weakest first
    Any,
    /// Names, negated names, and, only, and unqualified cardinalities
    Aln,
}

/// Find what would have to be true of an offer for it to meet a request
#[derive(Args)]
#[command(
    after_help = "Example:\n  surnia abduce concept ontologies/hotels.owl --offer 'Hotel and Quiet' --request 'SpaHotel and Quiet'"
)]
pub struct Concept {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    pair: Pair,
    /// The language of the hypotheses
    #[arg(long, default_value = "any")]
    target: Language,
    /// Stop after this many hypotheses
    #[arg(long, value_name = "N", default_value = "5", value_parser = positive)]
    max: NonZeroUsize,
    /// Show the open branches that the first hypothesis closes, with their T and F labels and closing sets
    #[arg(long)]
    trace: bool,
}

impl Concept {
    pub fn run(self) -> Outcome {
        self.common.run(|base, context| {
            let target = if self.target == Language::Aln { Target::Aln } else { Target::Any };
            let search = ConceptSearch::new().target(target).max(self.max.get()).trace(self.trace);
            let found = base.abduce_concept(&self.pair.offer, &self.pair.request, &search)?;
            if context.format == Format::Json { context.json(&found) } else { write(context, &found) }?;
            found.stopped.map_or(Ok((!found.hypotheses.is_empty()).into()), |limit| Err(limit.into()))
        })
    }
}

fn write(out: &mut impl Write, found: &ConceptHypotheses) -> io::Result<()> {
    for (position, branch) in found.trace.iter().enumerate() {
        writeln!(out, "{}", paint(STRONG, format!("Open branch {}", position + 1)))?;
        branch_table(branch).write(out)?;
        writeln!(out)?;
    }
    if !found.trace.is_empty() {
        writeln!(
            out,
            "{}\n",
            paint(
                DIM,
                "No branch is open now. The first hypothesis is those choices, less any that the others make needless."
            )
        )?;
    }
    let verdict = match found.hypotheses.first() {
        None if !found.compatible => {
            "No hypothesis: the offer conflicts with the request. `surnia contract` says where."
        }
        None if found.stopped.is_some() => return Ok(()),
        None if found.complete => "No choice from the closing sets is a hypothesis in ALN. `--target any` has one.",
        None => "No hypothesis in ALN within the bounds of the search. `--target any` has one.",
        Some(first) if something(Some(first)).is_none() => {
            return writeln!(out, "{}", paint(GOOD, "Nothing is missing: the offer meets the request."));
        }
        Some(_) => {
            let mut table = Table::default().right_aligned(&[0]);
            for (position, hypothesis) in found.hypotheses.iter().enumerate() {
                table.row([Cell::styled(DIM, format!("{}.", position + 1)), Cell::from(&hypothesis.text)]);
            }
            return table.write(out);
        }
    };
    writeln!(out, "{}", paint(BAD, printable(verdict)))
}

fn branch_table(branch: &OpenBranch) -> Table {
    let mut table = Table::default();
    for (position, node) in branch.nodes.iter().enumerate() {
        if let Some((parent, property)) = &node.parent {
            let copies = if node.count > 1 { format!(", {} times", node.count) } else { String::new() };
            table.row([Cell::styled(DIM, "  edge"), format!("v{parent} {property} v{position}{copies}").into()]);
        }
        set(&mut table, GOOD, &format!("T(v{position})"), &node.t);
        set(&mut table, BAD, &format!("F(v{position})"), &node.f);
    }
    set(&mut table, ACCENT, "cl^T", &branch.closing_t);
    set(&mut table, ACCENT, "cl^H", &branch.closing_h);
    set(&mut table, STRONG, "choose", std::slice::from_ref(&branch.closed_by));
    table
}

/// One member to a line.
fn set(table: &mut Table, style: Style, name: &str, members: &[Expression]) {
    for (position, member) in members.iter().take(MOST_SHOWN).enumerate() {
        table.row([
            Cell::styled(style, if position == 0 { format!("  {name}") } else { String::new() }),
            Cell::from(&member.text),
        ]);
    }
    if members.len() > MOST_SHOWN {
        table.row([Cell::from(""), Cell::styled(DIM, format!("and {} more", members.len() - MOST_SHOWN))]);
    }
}
