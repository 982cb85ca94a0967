//! A hierarchy as an indented tree.

use std::collections::VecDeque;
use std::io::{self, Write};

use surnia::Node;

use super::{Section, sorted_children, summary};
use crate::report::sorted_names;
use crate::report::style::{ACCENT, BAD, DIM, STRONG, paint, printable};

/// A deeper branch starts again at the margin, so that the output grows only in step with the hierarchy.
const DEEPEST: usize = 40;

struct Tree<'h, 'k> {
    titles: Vec<String>,
    /// By index, the nodes whose children have a place in the output.
    expanded: Vec<bool>,
    postponed: VecDeque<Node<'h, 'k>>,
    margin: String,
    has_inferred: bool,
    has_elided: bool,
}

pub fn text(out: &mut impl Write, sections: &[Section]) -> io::Result<()> {
    let (mut has_inferred, mut has_elided) = (false, false);
    for section in sections {
        let titles = section.titles();
        let (expanded, postponed) = (vec![false; titles.len()], [section.hierarchy.top()].into());
        let mut tree = Tree { titles, expanded, postponed, margin: String::new(), has_inferred, has_elided };
        while let Some(root) = tree.postponed.pop_front() {
            writeln!(out, "{}", paint(STRONG, printable(&tree.titles[root.index()])))?;
            tree.branches(out, root, 1)?;
            writeln!(out)?;
        }
        (has_inferred, has_elided) = (tree.has_inferred, tree.has_elided);
        let unsatisfiable = sorted_names(section.hierarchy.unsatisfiable());
        if !unsatisfiable.is_empty() {
            writeln!(out, "{}", paint(BAD.bold(), "Unsatisfiable"))?;
            unsatisfiable.iter().try_for_each(|name| writeln!(out, "  {}", paint(BAD, printable(name))))?;
            writeln!(out)?;
        }
    }
    writeln!(out, "{}", summary(sections))?;
    if has_inferred {
        writeln!(out, "{} {}", paint(ACCENT, "*"), paint(DIM, "inferred: no axiom states this parent"))?;
    }
    if has_elided {
        writeln!(out, "{}", paint(DIM, "… its children are listed elsewhere"))?;
    }
    Ok(())
}

impl<'h, 'k> Tree<'h, 'k> {
    fn branches(&mut self, out: &mut impl Write, parent: Node<'h, 'k>, depth: usize) -> io::Result<()> {
        let children = sorted_children(parent, &self.titles);
        for (position, &child) in children.iter().enumerate() {
            let (fork, trunk) = if position + 1 == children.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            let title = printable(&self.titles[child.index()]);
            write!(out, "{}", paint(DIM, format_args!("{}{fork}", self.margin)))?;
            if child.is_stated_below(parent) {
                out.write_all(title.as_bytes())?;
            } else {
                self.has_inferred = true;
                write!(out, "{}", paint(ACCENT, format_args!("{title} *")))?;
            }
            let is_new = !std::mem::replace(&mut self.expanded[child.index()], true);
            if child.children().len() == 0 {
                writeln!(out)?;
            } else if is_new && depth < DEEPEST {
                writeln!(out)?;
                self.margin.push_str(trunk);
                self.branches(out, child, depth + 1)?;
                self.margin.truncate(self.margin.len() - trunk.len());
            } else {
                self.has_elided = true;
                self.postponed.extend(is_new.then_some(child));
                writeln!(out, " {}", paint(DIM, "…"))?;
            }
        }
        Ok(())
    }
}
