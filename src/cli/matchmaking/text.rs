//! A ranking as a table for the terminal.

use std::io::{self, Write};

use surnia::{Expression, Match, MatchKind, Ranking, Standing};

use crate::report::style::{ACCENT, BAD, DIM, DOUBTFUL, GOOD, PLAIN, STRONG, Style, paint, printable};
use crate::report::table::{Cell, Table};
use crate::report::{count, thousands};

pub fn write(out: &mut impl Write, rankings: &[Ranking]) -> io::Result<()> {
    for (position, ranking) in rankings.iter().enumerate() {
        if position > 0 {
            writeln!(out)?;
        }
        let heading = ranking.id.as_ref().map_or("Request:".into(), |id| format!("Request {}:", printable(id)));
        writeln!(out, "{} {}\n", paint(STRONG, heading), printable(&ranking.request.text))?;
        if !ranking.matches.is_empty() {
            table(ranking).write(out)?;
            writeln!(out)?;
        }
        writeln!(out, "{}", paint(DIM, summary(ranking)))?;
    }
    Ok(())
}

pub fn summary(ranking: &Ranking) -> String {
    let offers = count(usize::try_from(ranking.offers).unwrap_or(usize::MAX), "offer", "offers");
    let shown = match ranking.matches.len() {
        rows if rows as u64 == ranking.offers => offers,
        rows => format!("{} of {offers}", thousands(rows)),
    };
    if ranking.stopped.is_some() {
        format!("{shown}; a limit stopped the work, so this is not complete")
    } else {
        shown
    }
}

/// Three decimal places, where only a match shows as 0.
pub fn distance(row: &Match) -> String {
    format!("{:.3}", if row.distance > 0.0 { row.distance.max(0.001) } else { 0.0 })
}

/// An expression, unless it is owl:Thing.
pub fn something(expression: Option<&Expression>) -> Option<&Expression> {
    expression.filter(|expression| expression.owl.as_deref() != Some("<http://www.w3.org/2002/07/owl#Thing>"))
}

fn table(ranking: &Ranking) -> Table {
    let reasons: Vec<_> = ranking.matches.iter().map(reasons).collect();
    let why = reasons.iter().any(|reasons| !reasons.is_empty()).then_some("Why");
    let headings =
        ["#", "Offer"].into_iter().chain(ranking.columns.iter().map(String::as_str)).chain(["Kind", "Distance"]);
    let width = ranking.columns.len() + 4;
    let mut table = Table::new(headings.chain(why)).right_aligned(&[0, width - 1]);
    for (position, (row, reasons)) in ranking.matches.iter().zip(reasons).enumerate() {
        let mut cells = vec![Cell::from((position + 1).to_string()), Cell::styled(STRONG, &row.name)];
        cells.extend(row.columns.iter().map(|(_, cell)| Cell::from(cell)));
        cells.extend([Cell::styled(style(row.kind), row.kind.to_string()), Cell::from(distance(row))]);
        let mut reasons =
            reasons.into_iter().map(|(style, label, class)| [Cell::styled(style, label), Cell::from(class)]);
        table.row(cells.into_iter().chain(reasons.next().into_iter().flatten()));
        reasons.for_each(|reason| table.row((0..width).map(|_| Cell::from("")).chain(reason)));
    }
    table
}

fn reasons(row: &Match) -> Vec<(Style, &'static str, &str)> {
    let mut lines = Vec::new();
    for standing in &row.parts {
        if let Standing::Conflict { give_up, instead, .. } = standing {
            lines.push((BAD, "conflict", give_up.text.as_str()));
            lines.extend(instead.iter().map(|instead| (PLAIN, "at best", instead.text.as_str())));
        }
    }
    lines.extend(row.contradiction.iter().map(|part| (BAD, "clashing", part.text.as_str())));
    lines.extend(row.missing.iter().map(|missing| (DOUBTFUL, "missing", missing.text.as_str())));
    lines.extend(something(row.bonus.as_ref()).map(|bonus| (ACCENT, "bonus", bonus.text.as_str())));
    lines
}

fn style(kind: MatchKind) -> Style {
    match kind {
        MatchKind::Exact | MatchKind::Full => GOOD,
        MatchKind::PlugIn | MatchKind::Potential => DOUBTFUL,
        _ => BAD,
    }
}
