//! Finite automata for the paths that imply a non-simple role (Horrocks, Kutz and Sattler, *The Even More Irresistible
//! SROIQ*), made deterministic and minimal so that a universal restriction needs few states.

use rustc_hash::FxHashMap;

use super::roles::Roles;
use crate::dl::Role;

/// Roles that no chain tells apart share a letter.
#[derive(Debug)]
pub struct Alphabet {
    letters: Vec<u32>,
    /// For each role in a chain or above one, the letters of its sub-roles.
    below: FxHashMap<Role, Vec<u32>>,
}

/// The letter of the roles that are on no path.
const SILENT: u32 = 0;

impl Alphabet {
    pub fn new(roles: &Roles) -> Self {
        let mut relevant: Vec<_> = roles.all().map(|role| !roles.is_simple(role)).collect();
        roles.chains().iter().flat_map(|chain| &chain.links).for_each(|link| relevant[link.index()] = true);
        let mut known = FxHashMap::from_iter([(Vec::new(), SILENT)]);
        let mut below = FxHashMap::<Role, Vec<u32>>::default();
        let mut letter = |role: Role| {
            let supers: Vec<_> = roles.supers(role).iter().copied().filter(|sup| relevant[sup.index()]).collect();
            let next = known.len() as u32;
            *known.entry(supers).or_insert_with_key(|supers| {
                supers.iter().for_each(|&sup| below.entry(sup).or_default().push(next));
                next
            })
        };
        Self { letters: roles.all().map(&mut letter).collect(), below }
    }

    #[inline]
    fn letter(&self, role: Role) -> u32 {
        self.letters.get(role.index()).copied().unwrap_or(SILENT)
    }
}

#[derive(Clone, Debug, Default)]
struct State {
    accepting: bool,
    /// Pairs of a letter and a state, sorted.
    moves: Vec<(u32, u32)>,
}

/// State 0 is the start, and it does not accept. It is deterministic unless that would make it much larger.
#[derive(Debug)]
pub struct Automaton {
    states: Vec<State>,
}

impl Automaton {
    pub fn new(roles: &Roles, role: Role) -> Self {
        let draft = Draft::new(roles, role);
        let states = draft.determinise().unwrap_or_else(|| draft.without_jumps());
        Self { states: merge_bisimilar(&states) }
    }

    pub fn state_count(&self) -> u32 {
        self.states.len() as u32
    }

    pub fn accepts(&self, state: u32) -> bool {
        self.states[state as usize].accepting
    }

    pub fn is_dead_end(&self, state: u32) -> bool {
        self.states[state as usize].moves.is_empty()
    }

    #[inline]
    pub fn step(&self, alphabet: &Alphabet, state: u32, edge: Role) -> impl Iterator<Item = u32> {
        let (letter, moves) = (alphabet.letter(edge), &self.states[state as usize].moves);
        let first = if letter == SILENT { moves.len() } else { moves.partition_point(|found| found.0 < letter) };
        moves[first..].iter().take_while(move |found| found.0 == letter).map(|found| found.1)
    }
}

const START: u32 = 0;
const END: u32 = 1;

/// An automaton with empty moves, from `START` to `END`.
struct Draft<'a> {
    roles: &'a Roles,
    moves: Vec<Vec<(u32, u32)>>,
    jumps: Vec<Vec<u32>>,
}

impl<'a> Draft<'a> {
    fn new(roles: &'a Roles, role: Role) -> Self {
        let mut draft = Self { roles, moves: vec![Vec::new(); 2], jumps: vec![Vec::new(); 2] };
        draft.add_letters(START, role, END);
        let same = |other: Role| roles.is_sub(other, role) && roles.is_sub(role, other);
        for chain in roles.chains().iter().filter(|chain| same(chain.role)) {
            let inner = roles.inner_links(chain);
            let (from, to) = match chain.links.len() - inner.len() {
                0 => (START, END),
                1 if same(chain.links[0]) => (END, END),
                1 => (START, START),
                _ => (END, START),
            };
            draft.add_path(from, inner, to);
        }
        let mut below: Vec<Role> = Vec::new();
        for chain in roles.chains().iter().filter(|chain| roles.is_sub(chain.role, role) && !same(chain.role)) {
            if !below.iter().any(|&kept| roles.is_sub(chain.role, kept)) {
                below.retain(|&kept| !roles.is_sub(kept, chain.role));
                below.push(chain.role);
            }
        }
        below.into_iter().for_each(|sub| draft.add_path(START, &[sub], END));
        draft
    }

    fn add_state(&mut self) -> u32 {
        self.moves.push(Vec::new());
        self.jumps.push(Vec::new());
        self.moves.len() as u32 - 1
    }

    fn add_letters(&mut self, from: u32, role: Role, to: u32) {
        self.moves[from as usize].extend(self.roles.alphabet().below[&role].iter().map(|&letter| (letter, to)));
    }

    fn add_path(&mut self, mut from: u32, links: &[Role], to: u32) {
        for &link in links {
            let next = self.add_state();
            if self.roles.is_simple(link) {
                self.add_letters(from, link, next);
            } else {
                let offset = self.moves.len() as u32;
                self.jumps[from as usize].push(offset);
                for state in &self.roles.automaton(link).states {
                    self.moves.push(state.moves.iter().map(|&(letter, target)| (letter, target + offset)).collect());
                    self.jumps.push(if state.accepting { vec![next] } else { Vec::new() });
                }
            }
            from = next;
        }
        self.jumps[from as usize].push(to);
    }

    /// The states reached from these by empty moves, but for those that only lead on.
    fn closure(&self, start: &[u32]) -> Vec<u32> {
        let mut states = start.to_vec();
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            next += 1;
            for target in &self.jumps[state as usize] {
                if !states.contains(target) {
                    states.push(*target);
                }
            }
        }
        states.retain(|&state| state == END || !self.moves[state as usize].is_empty());
        states.sort_unstable();
        states
    }

    fn joint_state(&self, members: &[u32]) -> State {
        let mut moves: Vec<_> = members.iter().flat_map(|&member| &self.moves[member as usize]).copied().collect();
        moves.sort_unstable();
        moves.dedup();
        State { accepting: members.contains(&END), moves }
    }

    fn without_jumps(&self) -> Vec<State> {
        (0..self.moves.len() as u32).map(|state| self.joint_state(&self.closure(&[state]))).collect()
    }

    fn determinise(&self) -> Option<Vec<State>> {
        let mut subsets = vec![self.closure(&[START])];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let mut before_closure = FxHashMap::<Vec<u32>, u32>::default();
        let (mut states, mut targets) = (Vec::new(), Vec::new());
        while let Some(subset) = subsets.get(states.len()) {
            if subsets.len() > 8 * self.moves.len() + 64 {
                return None;
            }
            let joint = self.joint_state(subset);
            let mut moves = Vec::new();
            for same_letter in joint.moves.chunk_by(|one, other| one.0 == other.0) {
                targets.clear();
                targets.extend(same_letter.iter().map(|found| found.1));
                let number = before_closure.get(&targets).copied().unwrap_or_else(|| {
                    let number = *numbers.entry(self.closure(&targets)).or_insert_with_key(|closed| {
                        subsets.push(closed.clone());
                        subsets.len() as u32 - 1
                    });
                    before_closure.insert(targets.clone(), number);
                    number
                });
                moves.push((same_letter[0].0, number));
            }
            states.push(State { accepting: joint.accepting, moves });
        }
        Some(states)
    }
}

/// Partition refinement, which gives the minimal automaton if it is deterministic. The start stays first.
fn merge_bisimilar(states: &[State]) -> Vec<State> {
    let mut blocks: Vec<u32> = states.iter().map(|state| u32::from(state.accepting)).collect();
    let mut count = 0;
    loop {
        let mut numbers = FxHashMap::default();
        let mut merged = Vec::new();
        let refine = |(state, &block): (&State, &u32)| {
            let mut moves: Vec<_> =
                state.moves.iter().map(|&(letter, target)| (letter, blocks[target as usize])).collect();
            moves.sort_unstable();
            moves.dedup();
            *numbers.entry((block, moves)).or_insert_with_key(|(_, moves)| {
                merged.push(State { accepting: state.accepting, moves: moves.clone() });
                merged.len() as u32 - 1
            })
        };
        blocks = states.iter().zip(&blocks).map(refine).collect();
        // Blocks are numbered by their first member, so a partition that did not split kept its numbers.
        if std::mem::replace(&mut count, merged.len()) == merged.len() {
            return merged;
        }
    }
}
