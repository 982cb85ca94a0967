//! A hierarchy as a page. The nodes go in as data, and the page's script draws only those that are opened.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{Section, sorted_children, summary};
use crate::report::html::{Page, data};

const BODY: &str = r#"<div class="tools">
<input type="search" id="search" placeholder="Search by name or IRI" aria-label="Search" autofocus>
<label><input type="checkbox" id="only-inferred"> Only newly inferred</label>
</div>
<div class="panes">
<div class="card"><div id="results" aria-live="polite" hidden></div><div id="trees"></div></div>
<aside class="card" id="details"><p class="muted">Choose a name to see its IRI and its parents.</p></aside>
</div>
<noscript>This page needs JavaScript.</noscript>"#;

/// The lists are by the index of the node, of which 0 is the top.
#[derive(Serialize)]
struct Tree<'k> {
    noun: &'static str,
    titles: Vec<String>,
    iris: Vec<Vec<&'k str>>,
    /// A child is negated where no axiom states that it is one.
    children: Vec<Vec<isize>>,
    unsatisfiable: Vec<(Cow<'k, str>, &'k str)>,
}

impl<'k> Tree<'k> {
    fn new(section: &Section<'k>) -> Self {
        let titles = section.titles();
        let (mut iris, mut children) = (vec![Vec::new(); titles.len()], vec![Vec::new(); titles.len()]);
        for node in section.hierarchy.nodes() {
            iris[node.index()] = node.members().map(|member| member.iri()).collect();
            let signed =
                |child: surnia::Node| if child.is_stated_below(node) { 1 } else { -1 } * child.index() as isize;
            children[node.index()] = sorted_children(node, &titles).into_iter().map(signed).collect();
        }
        let unsatisfiable = section.hierarchy.unsatisfiable().map(|entity| (entity.name(), entity.iri())).collect();
        Self { noun: section.nouns[1], titles, iris, children, unsatisfiable }
    }
}

pub fn html(out: &mut impl Write, name: &str, sections: &[Section]) -> io::Result<()> {
    let (title, subtitle) = (&format!("Hierarchy of {name}"), &summary(sections));
    Page { title, subtitle, style: include_str!("page.css"), script: include_str!("page.js") }.write(out, |out| {
        writeln!(out, "{BODY}")?;
        data(out, "hierarchy", &sections.iter().map(Tree::new).collect::<Vec<_>>())
    })
}
