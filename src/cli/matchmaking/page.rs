//! Rankings as one page, which shows for each offer how every part of the request fares.

use std::io::{self, Write};

use surnia::{Expression, Match, MatchKind, Ranking, RequestPart, Standing};

use super::text::{distance, something, summary};
use crate::report::count;
use crate::report::html::{Page, escape};

/// The CSS class and the sign of each standing.
const MET: (&str, char) = ("good", '✓');
const MISSING: (&str, char) = ("doubtful", '?');
const CONFLICT: (&str, char) = ("bad", '✕');

pub fn write<W: Write>(out: &mut W, rankings: &[Ranking]) -> io::Result<()> {
    let subtitle = match rankings {
        [only] => summary(only),
        _ => count(rankings.len(), "request", "requests"),
    };
    let page = Page {
        title: "Offers, best first",
        subtitle: &subtitle,
        style: include_str!("page.css"),
        script: include_str!("page.js"),
    };
    page.write(out, |out| {
        writeln!(out, "<input type=\"search\" id=\"filter\" placeholder=\"Filter the offers\" aria-label=\"Filter the offers\" hidden>")?;
        if let Some(first) = rankings.first().filter(|first| !first.bad_rows.is_empty()) {
            let rows = count(usize::try_from(first.bad_rows.count).unwrap_or(usize::MAX), "bad row was", "bad rows were");
            writeln!(out, "<details class=\"card bad\" id=\"bad-rows\"><summary>{rows} left out</summary>")?;
            first.bad_rows.rows.iter().try_for_each(|row| writeln!(out, "<pre>{}</pre>", escape(&row.to_string())))?;
            writeln!(out, "</details>")?;
        }
        rankings.iter().try_for_each(|ranking| section(out, ranking, rankings.len() > 1))
    })
}

fn section(out: &mut impl Write, ranking: &Ranking, is_one_of_several: bool) -> io::Result<()> {
    writeln!(
        out,
        "<section>\n<h2>Request {}</h2>\n<ol class=\"request card\">",
        escape(ranking.id.as_deref().unwrap_or(""))
    )?;
    for part in &ranking.parts {
        write!(out, "<li><code>{}</code>", escape(&part.class.text))?;
        if part.required {
            write!(out, " <span class=\"badge accent\">required</span>")?;
        }
        if part.weight != 1.0 {
            write!(out, " <span class=\"badge accent\">weight {}</span>", part.weight)?;
        }
        writeln!(out, "</li>")?;
    }
    writeln!(out, "</ol>\n<p class=\"legend muted\">")?;
    for (standing, (tone, sign)) in [("met", MET), ("missing", MISSING), ("conflict", CONFLICT)] {
        writeln!(out, "<span class=\"mark {tone}\">{sign}</span> {standing}")?;
    }
    writeln!(
        out,
        "{}</p>",
        if is_one_of_several { format!("<span class=\"count\">{}</span>", summary(ranking)) } else { String::new() }
    )?;
    for (position, row) in ranking.matches.iter().enumerate() {
        offer(out, &ranking.parts, position + 1, row)?;
    }
    writeln!(out, "</section>")
}

fn mark(standing: &Standing) -> (&'static str, char) {
    match standing {
        Standing::Met => MET,
        Standing::Missing => MISSING,
        _ => CONFLICT,
    }
}

fn offer(out: &mut impl Write, parts: &[RequestPart], rank: usize, row: &Match) -> io::Result<()> {
    let (tone, meaning) = match row.kind {
        MatchKind::Exact => ("good", "It means the same as the request."),
        MatchKind::Full => ("good", "It meets the request."),
        MatchKind::PlugIn => ("doubtful", "It is more general than the request."),
        MatchKind::Potential => ("doubtful", "It could meet the request, but does not say enough."),
        MatchKind::Partial => ("bad", "It conflicts with the request."),
        _ => ("bad", "It contradicts itself or the ontology."),
    };
    writeln!(out, "<details class=\"offer card\">\n<summary><span class=\"rank muted\">{rank}</span>")?;
    writeln!(out, "<span class=\"name\">{}</span>\n<span class=\"marks\">", escape(&row.name))?;
    for (part, standing) in parts.iter().zip(&row.parts) {
        let (tone, sign) = mark(standing);
        write!(out, "<span class=\"mark {tone}\" title=\"{standing}: {}\">{sign}</span>", escape(&part.class.text))?;
    }
    writeln!(out, "</span>\n<span class=\"kind\"><span class=\"badge {tone}\">{}</span></span>", row.kind)?;
    writeln!(
        out,
        "<span class=\"distance\" title=\"distance\">{}</span></summary>\n<p class=\"muted\">{meaning}</p>\n<dl>",
        distance(row)
    )?;
    for (part, standing) in parts.iter().zip(&row.parts) {
        write!(
            out,
            "<dt><span class=\"badge {}\">{standing}</span></dt><dd class=\"part\">{}",
            mark(standing).0,
            code(&part.class)
        )?;
        if let Standing::Conflict { give_up, instead, .. } = standing {
            for (label, class) in [("in", (*give_up != part.class).then_some(give_up)), ("at best", instead.as_ref())] {
                class
                    .iter()
                    .try_for_each(|class| write!(out, "<br><span class=\"muted\">{label}</span> {}", code(class)))?;
            }
        }
        writeln!(out, "</dd>")?;
    }
    writeln!(out, "</dl>\n<dl class=\"advice\">")?;
    for (term, class) in [("Give up", &row.give_up), ("Ask about", &row.hypothesis), ("Bonus", &row.bonus)] {
        if let Some(class) = something(class.as_ref()) {
            writeln!(out, "<dt>{term}</dt><dd>{}</dd>", code(class))?;
        }
    }
    row.contradiction.iter().try_for_each(|part| writeln!(out, "<dt>Clashing</dt><dd>{}</dd>", code(part)))?;
    for (heading, cell) in row.columns.iter().filter(|(_, cell)| !cell.is_empty()) {
        writeln!(out, "<dt>{}</dt><dd>{}</dd>", escape(heading), escape(cell))?;
    }
    writeln!(out, "</dl>\n</details>")
}

fn code(class: &Expression) -> String {
    format!("<code>{}</code>", escape(&class.text))
}
