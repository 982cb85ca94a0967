//! Which names and numbers could help to prove a goal, and in how many steps.
//!
//! An axiom that can give something wanted makes wanted whatever would rule out its other alternatives. From the goal
//! outwards, this finds the literals that a refutation with the negated goal as its set of support could use.

use rustc_hash::FxHashMap;

use crate::dl::{Axiom, Characteristic, Concept, Concepts, Expr, Role, Shape};
use crate::rules::inclusions;

/// No further layer is added once this many things are wanted.
const ENOUGH: usize = 600;
const MOST_LAYERS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Want {
    /// A class, an individual or a `Self` restriction, or its negation.
    Literal(Concept),
    /// Successors by the role.
    More(Role),
    Fewer(Role),
    AtLeast(Role, u64),
    AtMost(Role, u64),
}

/// The axioms as concepts that hold of everything, and the inclusions between roles.
pub struct Clauses {
    concepts: Vec<Concept>,
    roles: Vec<(Role, Role)>,
}

impl Clauses {
    pub fn new(concepts: &mut Concepts, axioms: &[&Axiom], offer: Concept) -> Self {
        let mut clauses = Self { concepts: vec![offer], roles: Vec::new() };
        axioms.iter().for_each(|axiom| clauses.read(concepts, axiom));
        clauses
    }

    fn read(&mut self, concepts: &mut Concepts, axiom: &Axiom) {
        let mut pairs = Vec::new();
        let mut disjoint = |members: &[Concept]| {
            for (at, &member) in members.iter().enumerate() {
                pairs.extend(members[..at].iter().map(|&other| (member, !other)));
            }
        };
        match axiom {
            Axiom::SubClassOf(sub, sup) => pairs.push((concepts.lower(sub), concepts.lower(sup))),
            Axiom::EquivalentClasses(members) => {
                let members = concepts.lower_all(members);
                pairs.extend(members.iter().copied().zip(members.iter().copied().cycle().skip(1)));
            }
            Axiom::DisjointClasses(members) => disjoint(&concepts.lower_all(members)),
            Axiom::DisjointUnion(class, members) => {
                let members = concepts.lower_all(members);
                disjoint(&members);
                let (class, union) = (concepts.class(*class), concepts.or(members));
                pairs.extend([(class, union), (union, class)]);
            }
            Axiom::Domain(role, class) => pairs.push((concepts.some(*role, Concept::TOP), concepts.lower(class))),
            Axiom::Range(role, class) => {
                pairs.push((concepts.some(role.inverse(), Concept::TOP), concepts.lower(class)))
            }
            Axiom::DataDomain(property, class) => {
                pairs.push((concepts.some(Role::data(*property), Concept::TOP), concepts.lower(class)));
            }
            Axiom::Characteristic(Characteristic::Functional, role) => {
                pairs.push((Concept::TOP, concepts.at_most(1, *role, Concept::TOP)));
            }
            Axiom::ClassAssertion(class, member) => pairs.push((concepts.nominal(*member), concepts.lower(class))),
            Axiom::PropertyAssertion(role, from, to) => {
                pairs.push((concepts.nominal(*from), concepts.lower(&Expr::Value(*role, *to))));
            }
            Axiom::SubPropertyChain(links, role) => self.roles.extend(links.iter().map(|&link| (link, *role))),
            _ => self.roles.extend(inclusions(axiom)),
        }
        self.concepts.extend(pairs.into_iter().map(|(sub, sup)| concepts.or([!sub, sup])));
    }

    /// Each wanted thing with its layer, which is 0 for what the goal itself says.
    pub fn relevant_to(&self, concepts: &Concepts, goal: Concept) -> Vec<(u32, Want)> {
        let mut search = Search { concepts, layers: FxHashMap::default(), layer: 0 };
        search.want(goal);
        while search.layer < MOST_LAYERS && search.layers.len() < ENOUGH {
            let known = search.layers.len();
            search.layer += 1;
            self.concepts.iter().for_each(|&clause| _ = search.supports(clause));
            for &(sub, sup) in &self.roles {
                if search.is_wanted(Want::More(sup.named())) {
                    search.add(Want::More(sub.named()));
                }
                if search.is_wanted(Want::Fewer(sub.named())) {
                    search.add(Want::Fewer(sup.named()));
                }
            }
            if search.layers.len() == known {
                break;
            }
        }
        let mut wanted: Vec<_> = search.layers.into_iter().map(|(want, layer)| (layer, want)).collect();
        wanted.sort_unstable();
        wanted.truncate(2 * ENOUGH);
        wanted
    }
}

struct Search<'s> {
    concepts: &'s Concepts,
    layers: FxHashMap<Want, u32>,
    layer: u32,
}

impl Search<'_> {
    fn add(&mut self, want: Want) {
        self.layers.entry(want).or_insert(self.layer);
    }

    fn is_wanted(&self, want: Want) -> bool {
        self.layers.get(&want).is_some_and(|&layer| layer < self.layer)
    }

    /// Wants all that would help to make the concept true.
    fn want(&mut self, concept: Concept) {
        match *self.concepts.shape(concept) {
            Shape::Top | Shape::Bottom | Shape::Data(_) | Shape::NotData(_) => {}
            Shape::And(ref parts) | Shape::Or(ref parts) => parts.iter().for_each(|&part| self.want(part)),
            Shape::Some(role, filler) => {
                self.add(Want::More(role.named()));
                self.want(filler);
            }
            Shape::AtLeast(number, role, filler) => {
                self.add(Want::More(role.named()));
                self.add(Want::AtLeast(role, number));
                self.want(filler);
            }
            Shape::All(role, filler) => {
                self.add(Want::Fewer(role.named()));
                self.want(filler);
            }
            Shape::AtMost(number, role, filler) => {
                self.add(Want::Fewer(role.named()));
                self.add(Want::AtMost(role, number));
                self.want(!filler);
            }
            Shape::Via(role) => self.add(Want::More(role.named())),
            Shape::NotVia(role) => self.add(Want::Fewer(role.named())),
            Shape::Succ(ref linear) => {
                linear.terms.iter().flat_map(|term| [term.0, !term.0]).for_each(|set| self.want(set))
            }
            _ => self.add(Want::Literal(concept)),
        }
    }

    /// Whether the concept can give something wanted. If so, it wants what that would take.
    fn supports(&mut self, concept: Concept) -> bool {
        match *self.concepts.shape(concept) {
            Shape::And(ref parts) => parts.iter().filter(|&&part| self.supports(part)).count() > 0,
            Shape::Or(ref options) => {
                let useful: Vec<_> = options.iter().copied().filter(|&option| self.supports(option)).collect();
                for &option in options.iter().filter(|&option| useful.iter().any(|other| other != option)) {
                    self.want(!option);
                }
                !useful.is_empty()
            }
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => {
                let gives = self.supports(filler);
                // A maximum can make this successor the one that something else is known of.
                if gives && !role.is_data() {
                    self.layers.entry(Want::AtMost(role, 1)).or_insert(self.layer + 1);
                }
                gives || self.is_wanted(Want::More(role.named()))
            }
            Shape::All(role, filler) => {
                let (passes_on, forbids) = (self.supports(filler), self.is_wanted(Want::Fewer(role.named())));
                if passes_on {
                    self.add(Want::More(role.named()));
                }
                if forbids {
                    self.want(!filler);
                }
                // A range of values narrows whatever value there is.
                passes_on || forbids || role.is_data() && self.is_wanted(Want::More(role))
            }
            Shape::AtMost(number, role, filler) => {
                let is_used = self.is_wanted(Want::Fewer(role.named())) || self.supports(!filler);
                if is_used {
                    self.add(Want::More(role.named()));
                    self.add(Want::AtLeast(role, number));
                    self.want(filler);
                }
                is_used || self.is_wanted(Want::More(role.named()))
            }
            Shape::Via(role) | Shape::NotVia(role) => {
                self.is_wanted(Want::More(role.named())) || self.is_wanted(Want::Fewer(role.named()))
            }
            Shape::Succ(ref linear) => {
                let is_used = linear.terms.iter().any(|term| self.supports(term.0) || self.supports(!term.0));
                if is_used {
                    self.want(concept);
                }
                is_used
            }
            Shape::Nominal(_) | Shape::NotNominal(_) => {
                self.is_wanted(Want::Literal(concept)) || self.is_wanted(Want::Literal(!concept))
            }
            _ => self.is_wanted(Want::Literal(concept)),
        }
    }
}
