//! The regular expressions of XML Schema, compiled to automata.

use std::ops::Range;

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};
use rustc_hash::FxHashMap;

use super::automaton::{Language, SYMBOLS, State, symbol_ranges};
use super::blocks;

const MAX_NESTING: usize = 100;
const MAX_STATES: usize = 20_000;
/// Bounds the time that one pattern may take, in visits to nodes and edges.
const MAX_WORK: usize = 30_000_000;
const TOO_LARGE: &str = "its automaton is too large";
const NAME_START: &str = ":A-Z_a-z\u{C0}-\u{D6}\u{D8}-\u{F6}\u{F8}-\u{2FF}\u{370}-\u{37D}\u{37F}-\u{1FFF}\u{200C}-\u{200D}\
    \u{2070}-\u{218F}\u{2C00}-\u{2FEF}\u{3001}-\u{D7FF}\u{F900}-\u{FDCF}\u{FDF0}-\u{FFFD}\u{10000}-\u{EFFFF}";
const NAME_REST: &str = "\\-.0-9\u{B7}\u{300}-\u{36F}\u{203F}-\u{2040}";

/// The words that match the whole pattern, or what is wrong with it.
pub fn compile(pattern: &str) -> Result<Language, String> {
    let mut parser = Parser { rest: pattern, depth: 0 };
    let tree = parser.choice()?;
    if !parser.rest.is_empty() {
        return Err("a `)` has no `(`".into());
    }
    let mut graph = Graph { nodes: vec![Node::Accept], work: 0 };
    let start = graph.add(&tree, 0)?;
    graph.determinize(start)
}

enum Tree {
    Symbols(Vec<Range<u32>>),
    Sequence(Vec<Tree>),
    Choice(Vec<Tree>),
    Repeat(Box<Tree>, usize, Option<usize>),
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

/// What a character or an escape stands for. Only one character can be the end of a range.
enum Item {
    One(char),
    Many(ClassUnicode),
}

fn between(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

impl Item {
    fn class(self) -> ClassUnicode {
        match self {
            Self::One(character) => between(character, character),
            Self::Many(class) => class,
        }
    }
}

/// A class in the syntax of the `regex` crate, which has the Unicode tables.
fn table(source: &str) -> Result<ClassUnicode, String> {
    match regex_syntax::parse(source).map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(class))) => Ok(class),
        Ok(HirKind::Literal(one)) => {
            Ok(ClassUnicode::new(String::from_utf8_lossy(&one.0).chars().map(|one| ClassUnicodeRange::new(one, one))))
        }
        _ => Err(format!("`{source}` is not a category")),
    }
}

impl Parser<'_> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Result<char, String> {
        let character = self.rest.chars().next().ok_or("it ends too soon")?;
        self.rest = &self.rest[character.len_utf8()..];
        Ok(character)
    }

    fn nested<T>(&mut self, parse: fn(&mut Self) -> Result<T, String>, close: &str) -> Result<T, String> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(format!("it is nested more than {MAX_NESTING} deep"));
        }
        let inner = parse(self)?;
        self.depth -= 1;
        if self.eat(close) { Ok(inner) } else { Err(format!("a `{close}` is missing")) }
    }

    fn choice(&mut self) -> Result<Tree, String> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom()?;
                pieces.push(match self.quantifier()? {
                    Some((least, most)) => Tree::Repeat(Box::new(atom), least, most),
                    None => atom,
                });
            }
            branches.push(Tree::Sequence(pieces));
            if !self.eat("|") {
                return Ok(Tree::Choice(branches));
            }
        }
    }

    fn atom(&mut self) -> Result<Tree, String> {
        let class = match self.next()? {
            '(' => return self.nested(Self::choice, ")"),
            '[' => self.nested(Self::group, "]")?,
            '.' => table("[^\n\r]")?,
            '\\' => self.escape()?.class(),
            special @ ('?' | '*' | '+' | '{' | '}' | ']') => return Err(format!("`{special}` is out of place")),
            character => between(character, character),
        };
        Ok(Tree::Symbols(class.iter().flat_map(|range| symbol_ranges(range.start(), range.end())).collect()))
    }

    fn quantifier(&mut self) -> Result<Option<(usize, Option<usize>)>, String> {
        for (sign, bounds) in [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))] {
            if self.eat(sign) {
                return Ok(Some(bounds));
            }
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let (inside, rest) = self.rest.split_once('}').ok_or("a `}` is missing")?;
        self.rest = rest;
        let fault = || format!("`{{{inside}}}` is not a number of repeats");
        let number = |text: &str| text.parse::<usize>().ok().filter(|_| !text.starts_with('+')).ok_or_else(fault);
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let (least, most) = (number(least)?, if most.is_empty() { None } else { Some(number(most)?) });
        if most.is_some_and(|most| most < least) { Err(fault()) } else { Ok(Some((least, most))) }
    }

    /// What stands between `[` and `]`.
    fn group(&mut self) -> Result<ClassUnicode, String> {
        let negated = self.eat("^");
        let mut class = ClassUnicode::empty();
        loop {
            let first = self.item()?;
            let is_range =
                !self.rest.starts_with("-]") && !self.rest.starts_with("-[") && !self.rest.starts_with("--[");
            class.union(&match first {
                Item::One(first) if is_range && self.eat("-") => match self.item()? {
                    Item::One(last) if first <= last => between(first, last),
                    _ => return Err(format!("the range from `{first}` has no proper end")),
                },
                other => other.class(),
            });
            if self.rest.starts_with(']') || self.rest.starts_with("-[") {
                break;
            }
        }
        if negated {
            class.negate();
        }
        if self.eat("-[") {
            class.difference(&self.nested(Self::group, "]")?);
        }
        Ok(class)
    }

    fn item(&mut self) -> Result<Item, String> {
        match self.next()? {
            '\\' => self.escape(),
            bracket @ ('[' | ']') => Err(format!("`{bracket}` is out of place")),
            character => Ok(Item::One(character)),
        }
    }

    fn escape(&mut self) -> Result<Item, String> {
        let letter = self.next()?;
        let mut class = match letter {
            'n' => return Ok(Item::One('\n')),
            'r' => return Ok(Item::One('\r')),
            't' => return Ok(Item::One('\t')),
            // XML Schema has fewer, but an escaped mark can only mean itself.
            _ if letter.is_ascii_punctuation() => return Ok(Item::One(letter)),
            's' | 'S' => table("[ \t\n\r]")?,
            'i' | 'I' => table(&format!("[{NAME_START}]"))?,
            'c' | 'C' => table(&format!("[{NAME_START}{NAME_REST}]"))?,
            'd' | 'D' => table(r"\p{Nd}")?,
            'w' | 'W' => table(r"[^\p{P}\p{Z}\p{C}]")?,
            'p' | 'P' => self.property()?,
            _ => return Err(format!("`\\{letter}` is not an escape of XML Schema")),
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        Ok(Item::Many(class))
    }

    fn property(&mut self) -> Result<ClassUnicode, String> {
        let braced = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (name, rest) = braced.ok_or(r"`\p` needs a name in braces")?;
        self.rest = rest;
        match name.strip_prefix("Is") {
            Some(block) => blocks::find(block).ok_or_else(|| format!("the block `{block}` is not known")),
            None if name.len() <= 2 => table(&format!(r"\p{{gc={name}}}")),
            None => Err(format!("`{name}` is not a category")),
        }
    }
}

enum Node<'a> {
    Accept,
    Step(&'a [Range<u32>], usize),
    Fork(Vec<usize>),
}

/// A nondeterministic automaton, built backwards from its accepting node 0.
struct Graph<'a> {
    nodes: Vec<Node<'a>>,
    work: usize,
}

impl<'a> Graph<'a> {
    fn spend(&mut self, work: usize) -> Result<(), String> {
        self.work += work;
        if self.work > MAX_WORK || self.nodes.len() > 10 * MAX_STATES { Err(TOO_LARGE.into()) } else { Ok(()) }
    }

    fn push(&mut self, node: Node<'a>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node from which a match of `tree` leads to `next`.
    fn add(&mut self, tree: &'a Tree, next: usize) -> Result<usize, String> {
        self.spend(1)?;
        match tree {
            Tree::Symbols(ranges) => Ok(self.push(Node::Step(ranges, next))),
            Tree::Sequence(pieces) => pieces.iter().rev().try_fold(next, |next, piece| self.add(piece, next)),
            Tree::Choice(branches) => {
                let starts = branches.iter().map(|branch| self.add(branch, next)).collect::<Result<_, _>>()?;
                Ok(self.push(Node::Fork(starts)))
            }
            Tree::Repeat(inner, least, most) => {
                let mut start = self.push(Node::Fork(vec![next]));
                match most {
                    None => self.nodes[start] = Node::Fork(vec![self.add(inner, start)?, next]),
                    Some(most) => {
                        for _ in *least..*most {
                            let more = self.add(inner, start)?;
                            start = self.push(Node::Fork(vec![more, next]));
                        }
                    }
                }
                (0..*least).try_fold(start, |next, _| self.add(inner, next))
            }
        }
    }

    /// The steps and the accepting node that are reached without reading anything, sorted.
    fn closure(&mut self, mut pending: Vec<usize>) -> Result<Vec<usize>, String> {
        let (mut seen, mut reached) = (rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) => pending.extend(targets),
                _ => reached.push(node),
            }
        }
        self.spend(seen.len())?;
        reached.sort_unstable();
        Ok(reached)
    }

    fn determinize(&mut self, start: usize) -> Result<Language, String> {
        let mut subsets = vec![self.closure(vec![start])?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()) {
            let mut state = State { accepting: subset.first() == Some(&0), edges: Vec::new() };
            // Where each step starts and stops applying, with its target.
            let mut events = vec![(SYMBOLS, false, 0)];
            for &node in subset {
                if let Node::Step(ranges, next) = self.nodes[node] {
                    events
                        .extend(ranges.iter().flat_map(|range| [(range.start, true, next), (range.end, false, next)]));
                }
            }
            self.spend(events.len())?;
            events.sort_unstable();
            let (mut active, mut done) = (Vec::new(), 0);
            for (symbol, starts, next) in events {
                if symbol > done {
                    let reached = self.closure(active.clone())?;
                    let target = *numbers.entry(reached).or_insert_with_key(|reached| {
                        subsets.push(reached.clone());
                        subsets.len() as u32 - 1
                    });
                    state.push_edge(symbol, target);
                    done = symbol;
                }
                if starts {
                    active.push(next);
                } else if let Some(at) = active.iter().position(|&target| target == next) {
                    active.swap_remove(at);
                }
            }
            if subsets.len() > MAX_STATES {
                return Err(TOO_LARGE.into());
            }
            states.push(state);
        }
        Ok(Language::new(states))
    }
}
