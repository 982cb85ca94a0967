//! Writes axioms as an OWL document, alone or merged with what was read.

use std::io::Write;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::error::{Fault, Result, excerpt};
use super::sink::{Component, Statement};
use super::structural::{Keyword, Node, Suffix, Tree, functional};
use super::{LoadError, Loaded, iri};
use crate::dl::{Axiom, Names};
use crate::limits::Limits;
use crate::syntax::functional_axiom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputSyntax {
    RdfXml,
    Turtle,
    OwlXml,
    Functional,
}

impl OutputSyntax {
    /// The syntax that a file's extension asks for.
    pub fn of(path: &Path) -> std::result::Result<Self, LoadError> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("owl" | "rdf" | "xml") => Ok(Self::RdfXml),
            Some("ttl") => Ok(Self::Turtle),
            Some("owx") => Ok(Self::OwlXml),
            Some("ofn" | "fss") => Ok(Self::Functional),
            _ => Err(Fault::new("the extension names no syntax that can be written")
                .advise("use .owl or .rdf (RDF/XML), .ttl (Turtle), .owx (OWL/XML) or .ofn (functional)")
                .in_file(&path.display().to_string())
                .into()),
        }
    }

    /// Fails if this syntax has no way to write a character that a name or a literal has.
    fn check(self, node: &Node) -> Result<()> {
        let is_xml = matches!(self, Self::RdfXml | Self::OwlXml);
        let (text, is_name) = match node {
            Node::Entity(_, iri) | Node::Iri(iri) => (*iri, true),
            Node::Literal(text, _) => (*text, false),
            _ => return Ok(()),
        };
        let is_barred = |character: char| match character {
            '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}' => is_xml,
            '<' | '>' | '\n' => is_name && !is_xml,
            _ => false,
        };
        text.chars().find(|&character| is_barred(character)).map_or(Ok(()), |character| {
            Err(Fault::new(format!("this syntax can't hold the character {character:?} in `{}`", excerpt(text)))
                .advise("choose another"))
        })
    }
}

/// Writes the axioms with a declaration for each name, after all that `merge_with` has kept of its documents.
pub fn write_to(
    out: &mut dyn Write,
    syntax: OutputSyntax,
    names: &Names,
    axioms: &[Axiom],
    merge_with: Option<&Loaded>,
) -> std::result::Result<(), LoadError> {
    let original = merge_with.map_or(&[][..], |loaded| &loaded.original.0);
    let written = components(names, axioms).and_then(|added| {
        let tree = tree(names, original.iter().chain(&added));
        let mut barred = None;
        let mut check = |node: &Node| barred = barred.take().or_else(|| syntax.check(node).err());
        tree.statements.iter().for_each(|statement| statement.walk(&mut check));
        barred.map_or(Ok(()), Err)?;
        Ok(match syntax {
            OutputSyntax::RdfXml => tree.write_rdf_xml(out),
            OutputSyntax::Turtle => tree.write_turtle(out),
            OutputSyntax::OwlXml => tree.write_owl_xml(out),
            OutputSyntax::Functional => tree.write_functional(out),
        }?)
    });
    written.map_err(|fault| fault.in_file("the output").into())
}

/// The axioms in horned-owl's model, by way of functional syntax, for which both directions are there already.
fn components(names: &Names, axioms: &[Axiom]) -> Result<Vec<Component>> {
    let texts = axioms.iter().map(|axiom| functional_axiom(axiom, names)).collect::<Option<Vec<_>>>();
    let texts = texts.ok_or_else(|| Fault::new("an axiom with `succ` has no form in OWL"))?;
    functional::components(format!("Ontology({})", texts.join("\n")).as_bytes(), &Limits::default())
}

fn tree<'a>(names: &'a Names, components: impl Iterator<Item = &'a Component>) -> Tree<'a> {
    let is_usable = |(prefix, namespace): &(&str, &str)| {
        let is_word = prefix.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-');
        let starts_well =
            prefix.chars().next().is_none_or(|first| first.is_ascii_alphabetic()) && !prefix.starts_with("xml");
        is_word && starts_well && iri::is_absolute(namespace) && !namespace.contains(['<', '>', '\n'])
    };
    let prefixes = names.prefixes().iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
    let mut tree = Tree { prefixes: prefixes.filter(is_usable).collect(), ..Tree::default() };
    let mut seen = FxHashSet::default();
    for component in components.filter(|&component| seen.insert(component)) {
        if let Statement::OntologyID(id) = &component.component
            && let Some(iri) = &id.iri
        {
            (tree.iri, tree.version) = (Some(&**iri), id.viri.as_deref());
        }
        tree.statements.extend(Node::of(component));
    }
    let missing = missing_declarations(&tree.statements);
    tree.statements.extend(missing);
    tree.statements.sort_by_key(|statement| match statement {
        Node::Call(Keyword::Annotation, _) => 0,
        Node::Call(Keyword::Declaration, _) => 1,
        _ => 2,
    });
    tree
}

fn missing_declarations<'a>(statements: &[Node<'a>]) -> Vec<Node<'a>> {
    let mut declared = FxHashSet::default();
    for statement in statements {
        if let Node::Call(Keyword::Declaration, arguments) = statement
            && let Some(&Node::Entity(kind, iri)) = arguments.last()
        {
            declared.insert((kind, iri));
        }
    }
    let mut missing = Vec::new();
    let mut note = |node: &Node<'a>| {
        let (kind, name) = match *node {
            Node::Entity(kind, name) if kind != Keyword::Variable => (kind, name),
            Node::Literal(_, Suffix::Datatype(name)) => (Keyword::Datatype, name),
            _ => return,
        };
        if !iri::is_reserved(name) && declared.insert((kind, name)) {
            missing.push((kind, name));
        }
    };
    statements.iter().for_each(|statement| statement.walk(&mut note));
    missing.sort_unstable();
    missing.into_iter().map(|(kind, name)| Node::Call(Keyword::Declaration, vec![Node::Entity(kind, name)])).collect()
}
