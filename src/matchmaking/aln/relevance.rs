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
    /// A successor by the role.
    Any(Role),
    /// No successor by the role.
    None(Role),
    AtLeast(Role, u64),
    AtMost(Role, u64),
    /// More successors than there are, however many that is.
    More(Role),
    Fewer(Role),
}

/// A set of places in a model: the root, and the ends of edges by each role. Roles may share a bit.
pub type Places = u64;
pub const ROOT: Places = 1;

pub fn end_of(role: Role) -> Places {
    2 << (role.0 % 63)
}

#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub want: Want,
    /// How many axioms lie between it and the goal.
    pub layer: u32,
    /// Where it is likely to help.
    pub places: Places,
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

    /// What is wanted for a goal, the nearest first.
    pub fn relevant_to(&self, concepts: &Concepts, goal: Concept) -> Vec<Wanted> {
        let mut search = Search { concepts, known: FxHashMap::default(), found: Vec::new() };
        search.want(goal, ROOT);
        for layer in 0..=MOST_LAYERS {
            if !search.settle(layer) || search.known.len() >= ENOUGH {
                break;
            }
            self.concepts.iter().for_each(|&clause| _ = search.supports(clause));
            for (sub, sup) in self.roles.iter().flat_map(|&(sub, sup)| [(sub, sup), (sub.inverse(), sup.inverse())]) {
                for (wanted, helpful) in [(Want::Any(sup), Want::Any(sub)), (Want::None(sub), Want::None(sup))] {
                    search.found.extend(search.places(wanted).map(|places| (helpful, places)));
                }
            }
        }
        let mut wanted: Vec<_> = search.known.into_values().collect();
        wanted.sort_unstable_by_key(|wanted| (wanted.layer, wanted.want));
        wanted.truncate(2 * ENOUGH);
        wanted
    }
}

struct Search<'s> {
    concepts: &'s Concepts,
    known: FxHashMap<Want, Wanted>,
    /// The layer that is being found.
    found: Vec<(Want, Places)>,
}

/// The union of the places, or None if there is none that is Some.
fn union(places: impl IntoIterator<Item = Option<Places>>) -> Option<Places> {
    places.into_iter().flatten().reduce(|one, other| one | other)
}

impl Search<'_> {
    /// Makes what was found known, and says whether any of it is new.
    fn settle(&mut self, layer: u32) -> bool {
        let (count, mut has_grown) = (self.known.len(), false);
        for (want, places) in self.found.drain(..) {
            let known = self.known.entry(want).or_insert(Wanted { want, layer, places });
            has_grown |= places & !known.places != 0;
            known.places |= places;
        }
        has_grown || self.known.len() > count
    }

    fn places(&self, want: Want) -> Option<Places> {
        self.known.get(&want).map(|wanted| wanted.places)
    }

    /// Where an edge by the role is wanted, or is wanted gone. It may be wanted from its other end.
    fn edge_places(&self, want: fn(Role) -> Want, role: Role) -> Option<Places> {
        union([self.places(want(role)), self.places(want(role.inverse())).map(|_| end_of(role.inverse()))])
    }

    /// Wants all that would help to make the concept true.
    fn want(&mut self, concept: Concept, places: Places) {
        match *self.concepts.shape(concept) {
            Shape::Top | Shape::Bottom | Shape::Data(_) | Shape::NotData(_) => {}
            Shape::And(ref parts) | Shape::Or(ref parts) => parts.iter().for_each(|&part| self.want(part, places)),
            Shape::Some(role, filler) => self.restriction(&[Want::Any(role)], role, filler, places),
            Shape::AtLeast(number, role, filler) => {
                self.restriction(&[Want::Any(role), Want::AtLeast(role, number)], role, filler, places);
            }
            Shape::All(role, filler) => self.restriction(&[Want::None(role), Want::Fewer(role)], role, filler, places),
            Shape::AtMost(number, role, filler) => {
                self.restriction(
                    &[Want::None(role), Want::AtMost(role, number), Want::Fewer(role)],
                    role,
                    !filler,
                    places,
                );
            }
            Shape::Via(role) => self.found.extend([(Want::Any(role), !0), (Want::More(role), !0)]),
            Shape::NotVia(role) => self.found.extend([(Want::None(role), !0), (Want::Fewer(role), !0)]),
            Shape::Succ(ref linear) => {
                linear.terms.iter().flat_map(|term| [term.0, !term.0]).for_each(|set| self.want(set, !ROOT));
            }
            Shape::HasSelf(role) => self.found.extend([(Want::Literal(concept), places), (Want::Any(role), places)]),
            Shape::NotSelf(role) => self.found.extend([(Want::Literal(concept), places), (Want::None(role), places)]),
            _ => self.found.push((Want::Literal(concept), places)),
        }
    }

    fn restriction(&mut self, wants: &[Want], role: Role, filler: Concept, places: Places) {
        self.found.extend(wants.iter().map(|&want| (want, places)));
        self.want(filler, if places == 0 { 0 } else { end_of(role) });
    }

    /// Where the concept can give something wanted, if anywhere. It then wants what that would take.
    fn supports(&mut self, concept: Concept) -> Option<Places> {
        match *self.concepts.shape(concept) {
            Shape::And(ref parts) => union(parts.iter().map(|&part| self.supports(part))),
            Shape::Or(ref options) => {
                let useful: Vec<_> =
                    options.iter().filter_map(|&option| Some((option, self.supports(option)?))).collect();
                for &option in options {
                    let others = useful.iter().filter(|other| other.0 != option).map(|other| Some(other.1));
                    union(others).into_iter().for_each(|places| self.want(!option, places));
                }
                union(useful.into_iter().map(|option| Some(option.1)))
            }
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => {
                let gives = self.through(role, filler);
                // A maximum can make this successor the one that something else is known of.
                self.found.extend(gives.map(|places| (Want::Fewer(role), places)));
                union([gives, self.edge_places(Want::Any, role)])
            }
            Shape::All(role, filler) => {
                let (passes_on, forbids) = (self.through(role, filler), self.edge_places(Want::None, role));
                self.found.extend(passes_on.map(|places| (Want::Any(role), places)));
                forbids.into_iter().for_each(|_| self.want(!filler, end_of(role)));
                // A range of values narrows whatever value there is.
                union([passes_on, forbids, self.places(Want::Any(role)).filter(|_| role.is_data())])
            }
            Shape::AtMost(number, role, filler) => {
                let crowds_out = union([self.edge_places(Want::None, role), self.through(role, !filler)]);
                if let Some(places) = crowds_out {
                    let wants = [Want::Any(role), Want::AtLeast(role, number.saturating_add(1)), Want::More(role)];
                    self.restriction(&wants, role, filler, places);
                }
                union([crowds_out, self.edge_places(Want::Any, role)])
            }
            Shape::Via(role) | Shape::NotVia(role) => {
                union([Want::Any, Want::None].map(|want| self.places(want(role))))
            }
            Shape::Succ(ref linear) => {
                let sets = linear.terms.iter().flat_map(|term| [term.0, !term.0]);
                union(sets.map(|set| self.supports(set))).map(|_| ROOT).inspect(|&places| self.want(concept, places))
            }
            Shape::Nominal(_) | Shape::NotNominal(_) => {
                union([concept, !concept].map(|each| self.places(Want::Literal(each))))
            }
            Shape::HasSelf(role) => union([self.places(Want::Literal(concept)), self.edge_places(Want::Any, role)]),
            _ => self.places(Want::Literal(concept)),
        }
    }

    /// Where an element can give something wanted by having `filler` at the end of an edge.
    fn through(&mut self, role: Role, filler: Concept) -> Option<Places> {
        let starts = union([Want::Any, Want::None].map(|want| self.places(want(role))));
        let places = self.supports(filler)?;
        Some(if places & end_of(role) != 0 { starts.unwrap_or(0) } else { 0 })
    }
}
