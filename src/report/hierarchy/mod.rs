//! A hierarchy in each output format.

mod dot;
mod html;
mod json;
mod text;

pub use dot::dot;
pub use html::html;
pub use json::{Rows, Unsatisfiable};
use surnia::{Hierarchy, Node};
pub use text::text;

use super::{count, thousands};

/// The hierarchy of one kind of entity.
pub struct Section<'k> {
    /// What one of its entities is called, and what several are.
    pub nouns: [&'static str; 2],
    pub hierarchy: Hierarchy<'k>,
}

impl Section<'_> {
    /// Such as `12 classes, 1 unsatisfiable`.
    fn summary(&self) -> String {
        let unsatisfiable = self.hierarchy.unsatisfiable().count();
        let all = count(self.hierarchy.entities().count() + unsatisfiable, self.nouns[0], self.nouns[1]);
        if unsatisfiable == 0 { all } else { format!("{all}, {} unsatisfiable", thousands(unsatisfiable)) }
    }

    /// For each node by its index, its members' names with `≡` between them.
    fn titles(&self) -> Vec<String> {
        let mut titles = Vec::new();
        for node in self.hierarchy.nodes() {
            let first = node.representative();
            let mut title = first.name().into_owned();
            node.members().filter(|&other| other != first).for_each(|other| title.extend([" ≡ ", &other.name()]));
            titles.resize(node.index(), String::new());
            titles.push(title);
        }
        titles
    }
}

pub fn summary(sections: &[Section]) -> String {
    sections.iter().map(Section::summary).collect::<Vec<_>>().join("; ")
}

/// The node's children in the alphabetical order of their titles.
fn sorted_children<'h, 'k>(node: Node<'h, 'k>, titles: &[String]) -> Vec<Node<'h, 'k>> {
    let letters = |node: &Node| titles[node.index()].bytes().map(|byte| byte.to_ascii_lowercase());
    let mut children: Vec<_> = node.children().collect();
    children.sort_by(|first, second| letters(first).cmp(letters(second)));
    children
}
