//! Justifications, root causes and repairs as text.

use std::collections::BTreeSet;
use std::io::{self, Write};

use surnia::{Faults, Justifications, Repairs, RootCause, Statement};

use crate::report::style::{BAD, DIM, GOOD, STRONG, paint, printable};
use crate::report::{count, sorted_names, thousands};

const MOST_DERIVED_SHOWN: usize = 20;

pub fn print_entailment(out: &mut impl Write, found: &Justifications) -> io::Result<()> {
    if found.justifications[0].is_empty() && !found.needs_unique_names {
        return writeln!(out, "{} It is true in every interpretation, so it needs no axiom.", paint(GOOD, "Entailed."));
    }
    writeln!(out, "{}", paint(GOOD, "Entailed."))?;
    print_justifications(out, found, "")
}

pub fn print_justifications(out: &mut impl Write, found: &Justifications, indent: &str) -> io::Result<()> {
    let total = found.justifications.len();
    for (number, axioms) in (1..).zip(&found.justifications) {
        let title = match (total, found.complete) {
            (1, true) => "The only justification".to_owned(),
            (1, false) => "One justification".to_owned(),
            (_, true) => format!("Justification {number} of {total}"),
            (_, false) => format!("Justification {number} of at least {total}"),
        };
        let files: BTreeSet<_> = axioms.iter().map(|axiom| &axiom.file).collect();
        let source = files.first().filter(|_| files.len() == 1).map(|file| format!(", from {}", printable(file)));
        let gap = if indent.is_empty() { "\n" } else { "" };
        writeln!(out, "{gap}{indent}{}{}:", paint(STRONG, title), source.as_deref().unwrap_or_default())?;
        let width = axioms.len().to_string().len();
        for (step, axiom) in (1..).zip(axioms) {
            writeln!(out, "{indent}  {step:>width$}. {}", line(axiom, source.is_none()))?;
        }
    }
    if found.needs_unique_names {
        writeln!(out, "{indent}This also rests on --unique-names.")?;
    }
    Ok(())
}

fn line(statement: &Statement, with_file: bool) -> String {
    let (text, file) = (printable(&statement.axiom.text), printable(&statement.file));
    if with_file { format!("{text}  {}", paint(DIM, format!("({file})"))) } else { text.into_owned() }
}

pub fn print_faults(out: &mut impl Write, faults: &Faults, with_repairs: bool) -> io::Result<()> {
    let with_repairs = with_repairs && faults.stopped.is_none();
    let Faults { inconsistency, unsatisfiable, roots, repairs, .. } = faults;
    if let Some(why) = inconsistency {
        writeln!(out, "{}", paint(BAD, "The ontology is inconsistent."))?;
        print_justifications(out, why, "")?;
        if with_repairs {
            writeln!(out)?;
            print_repairs(out, repairs, "To make it consistent", "")?;
        }
        return Ok(());
    } else if unsatisfiable.is_empty() {
        return writeln!(out, "{}", paint(GOOD, "The ontology is consistent, and every class is satisfiable."));
    }
    let classes = count(unsatisfiable.len(), "class is", "classes are");
    let causes = count(roots.len(), "root cause", "root causes");
    let so_far = if faults.stopped.is_some() { " found so far" } else { "" };
    writeln!(out, "{}", paint(BAD, format!("{classes} unsatisfiable, with {causes}{so_far}.")))?;
    for root in roots {
        print_root(out, root, with_repairs)?;
    }
    if with_repairs && !matches!(&roots[..], [only] if only.repairs.removals == repairs.removals) {
        writeln!(out)?;
        let mut first = repairs.clone();
        first.removals.truncate(1);
        print_repairs(out, &first, "To make every class satisfiable", "")?;
    }
    Ok(())
}

fn print_root(out: &mut impl Write, root: &RootCause, with_repairs: bool) -> io::Result<()> {
    writeln!(out, "\n{}", paint(STRONG, printable(&root.class.name())))?;
    print_justifications(out, &root.why, "  ")?;
    if !root.derived.is_empty() {
        writeln!(out, "  Unsatisfiable because of it:")?;
        for name in sorted_names(root.derived.iter().copied()).iter().take(MOST_DERIVED_SHOWN) {
            writeln!(out, "    {}", printable(name))?;
        }
        if let Some(more @ 1..) = root.derived.len().checked_sub(MOST_DERIVED_SHOWN) {
            writeln!(out, "    and {} more, which --format json lists", thousands(more))?;
        }
    }
    if with_repairs { print_repairs(out, &root.repairs, "To mend it", "  ") } else { Ok(()) }
}

fn print_repairs(out: &mut impl Write, repairs: &Repairs, purpose: &str, indent: &str) -> io::Result<()> {
    let Some(first) = repairs.removals.first() else {
        return writeln!(out, "{indent}There are too many separate faults to find one repair for them all.");
    };
    let size = count(first.len(), "axiom", "axioms");
    writeln!(out, "{indent}{purpose}, remove {size}{}:", if repairs.smallest { "" } else { " (fewer may do)" })?;
    let files: BTreeSet<_> = repairs.removals.iter().flatten().map(|axiom| &axiom.file).collect();
    for (choice, axioms) in repairs.removals.iter().enumerate() {
        for (position, axiom) in axioms.iter().enumerate() {
            let joint = match (choice, position) {
                (0, 0) => "",
                (_, 0) => "or",
                _ => "and",
            };
            writeln!(out, "{indent}  {} {}", paint(DIM, format!("{joint:3}")), line(axiom, files.len() > 1))?;
        }
    }
    Ok(())
}
