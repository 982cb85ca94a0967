//! A hierarchy as a Graphviz graph.

use std::io::{self, Write};

use super::Section;
use crate::report::style::printable;

const INFERRED: &str = r##" [color="#1c5fa8", style=dashed, tooltip="inferred"]"##;
const UNSATISFIABLE: &str = r##", color="#ad2626", fontcolor="#ad2626", tooltip="unsatisfiable""##;

/// An edge runs from a node to its parent, and is dashed if no axiom states it.
pub fn dot(out: &mut impl Write, sections: &[Section]) -> io::Result<()> {
    writeln!(out, "digraph hierarchy {{\n  rankdir=RL;\n  node [shape=box, style=rounded, fontname=\"sans-serif\"];")?;
    writeln!(out, "  edge [arrowhead=empty];")?;
    for (section, letter) in sections.iter().zip('a'..) {
        let titles = section.titles();
        for node in section.hierarchy.nodes() {
            let (title, iri) = (quoted(&titles[node.index()]), quoted(node.representative().iri()));
            writeln!(out, "  {letter}{} [label={title}, tooltip={iri}];", node.index())?;
            for parent in node.parents() {
                let style = if node.is_stated_below(parent) { "" } else { INFERRED };
                writeln!(out, "  {letter}{} -> {letter}{}{style};", node.index(), parent.index())?;
            }
        }
        for (number, entity) in section.hierarchy.unsatisfiable().enumerate() {
            writeln!(out, "  {letter}_{number} [label={}{UNSATISFIABLE}];", quoted(&format!("{entity} ≡ ⊥")))?;
        }
    }
    writeln!(out, "}}")
}

/// Graphviz reads entities and backslash escapes inside a quoted label.
fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('&', "&amp;").replace('\\', "\\\\").replace('"', "\\\""))
}
