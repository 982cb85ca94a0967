//! Rankings as CSV, in which a user's text cannot become a spreadsheet's formula.

use std::borrow::Cow;
use std::io::{self, Write};

use surnia::{Expression, Ranking};

const COLUMNS: [&str; 8] = ["rank", "offer", "name", "kind", "distance", "hypothesis", "give_up", "keep"];

pub fn write(out: &mut impl Write, rankings: &[Ranking], has_ids: bool, has_bonus: bool) -> io::Result<()> {
    let mut header: Vec<_> = has_ids.then_some("request").into_iter().chain(COLUMNS).map(String::from).collect();
    header.extend(has_bonus.then(|| "bonus".into()));
    for column in rankings.iter().take(1).flat_map(|ranking| &ranking.columns) {
        let is_taken = header.iter().any(|heading| heading.eq_ignore_ascii_case(column));
        header.push(if is_taken { format!("offer_{column}") } else { column.clone() });
    }
    record(out, header.iter().map(String::as_str))?;
    for ranking in rankings {
        for (position, row) in ranking.matches.iter().enumerate() {
            let (rank, kind, distance) =
                ((position + 1).to_string(), row.kind.to_string(), format!("{:.6}", row.distance));
            let cells = ranking.id.iter().chain([&rank, &row.offer, &row.name, &kind, &distance]).map(String::as_str);
            let classes = [&row.hypothesis, &row.give_up, &row.keep].into_iter().chain(has_bonus.then_some(&row.bonus));
            record(out, cells.chain(classes.map(text)).chain(row.columns.iter().map(|(_, cell)| cell.as_str())))?;
        }
    }
    Ok(())
}

fn text(class: &Option<Expression>) -> &str {
    class.as_ref().map_or("", |class| &class.text)
}

fn record<'c>(out: &mut impl Write, cells: impl Iterator<Item = &'c str>) -> io::Result<()> {
    writeln!(out, "{}", cells.map(cell).collect::<Vec<_>>().join(","))
}

/// A spreadsheet that splits at semicolons or tabs must not find a formula inside a cell either, so those are quoted.
fn cell(text: &str) -> Cow<'_, str> {
    let is_number = text
        .strip_prefix('-')
        .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'));
    let could_run =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let text: Cow<str> = if could_run && !is_number { format!("'{text}").into() } else { text.into() };
    if text.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}
