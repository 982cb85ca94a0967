//! Reading listings conjunct by conjunct, and numbering the conjuncts that many of them share.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::catalogue::{Description, Fault};
use super::inquiry::Offer;
use super::request::written_parts;
use crate::dl::{Concept, Expr};
use crate::limits::Stop;
use crate::reasoner::Session;
use crate::syntax::Vocabulary;

/// A conjunct becomes a common one when it is seen for this time.
const SIGHTINGS: u8 = 4;
const SIGHTING_SLOTS: usize = 1 << 18;
/// A longer conjunct is not remembered by its text.
const LONGEST_TEXT: usize = 400;

/// An offer, and for each of its parts the number that it has if it is common.
pub struct Reading {
    pub offer: Offer,
    pub numbers: Vec<Option<usize>>,
}

pub struct Conjuncts {
    /// The common conjuncts, by number.
    concepts: Vec<Concept>,
    by_expr: FxHashMap<Expr, usize>,
    /// Saves parsing, for the conjuncts that stand between two `and`s.
    by_text: FxHashMap<Box<str>, usize>,
    /// Counts by hash, of the conjuncts that are not common yet.
    sightings: Vec<u8>,
}

impl Conjuncts {
    pub fn new() -> Self {
        let (concepts, by_expr, by_text) = Default::default();
        Self { concepts, by_expr, by_text, sightings: vec![0; SIGHTING_SLOTS] }
    }

    pub fn count(&self) -> usize {
        self.concepts.len()
    }

    /// How much is remembered, in entries.
    pub fn size(&self) -> usize {
        self.by_expr.len().max(self.by_text.len())
    }

    /// Takes the common conjuncts into another session with the same names.
    pub fn move_to(&mut self, session: &mut Session) {
        self.by_expr
            .iter()
            .for_each(|(written, &number)| self.concepts[number] = session.concepts_mut().lower(written));
    }

    pub fn read(
        &mut self,
        session: &mut Session,
        vocabulary: &Vocabulary,
        description: &Description,
        warnings: &mut Vec<String>,
    ) -> Result<Result<Reading, Fault>, Stop> {
        if let Description::Text(text) = description
            && let Some(reading) = self.read_piecewise(session, vocabulary, text, warnings)
        {
            return Ok(Ok(reading));
        }
        let parts = match description.parts(vocabulary, session.names_mut(), warnings) {
            Ok(parts) => parts,
            Err(mistake) => return Ok(Err(Fault::Parse(mistake))),
        };
        let mut reading = Reading { offer: description.offer(session, &[])?, numbers: Vec::new() };
        parts.into_iter().try_for_each(|part| self.add(session, part, &mut reading))?;
        Ok(Ok(reading))
    }

    /// None unless the text is sound pieces that are joined by ` and `, and bind tighter than it.
    fn read_piecewise(
        &mut self,
        session: &mut Session,
        vocabulary: &Vocabulary,
        text: &str,
        warnings: &mut Vec<String>,
    ) -> Option<Reading> {
        let mut reading = Reading { offer: Offer::of(Vec::with_capacity(32)), numbers: Vec::with_capacity(32) };
        for piece in pieces(text) {
            if let Some(&number) = self.by_text.get(piece) {
                reading.offer.parts.push(self.concepts[number]);
                reading.numbers.push(Some(number));
                continue;
            }
            let mut parse = |text: &str| vocabulary.parse_class(text, session.names_mut(), warnings).ok();
            let (class, known) = (parse(piece)?, reading.numbers.len());
            // A disjunction binds tighter only in parentheses, and then `not` takes all of it.
            let is_tight = !matches!(class, Expr::Or(_)) || matches!(parse(&format!("not {piece}"))?, Expr::Not(_));
            if !is_tight && piece.len() < text.len() {
                return None;
            }
            written_parts(class).into_iter().try_for_each(|part| self.add(session, part, &mut reading)).ok()?;
            if let [Some(number)] = reading.numbers[known..]
                && is_tight
                && piece.len() <= LONGEST_TEXT
            {
                self.by_text.insert(piece.into(), number);
            }
        }
        Some(reading)
    }

    fn add(&mut self, session: &mut Session, part: Expr, reading: &mut Reading) -> Result<(), Stop> {
        let mut number = self.by_expr.get(&part).copied();
        let concept = number.map_or_else(|| session.concept(&part), |number| Ok(self.concepts[number]))?;
        if number.is_none() {
            let sightings = &mut self.sightings[(FxBuildHasher.hash_one(&part) >> 32) as usize % SIGHTING_SLOTS];
            *sightings = (*sightings + 1) % SIGHTINGS;
            if *sightings == 0 {
                number = Some(self.concepts.len());
                self.by_expr.insert(part, self.concepts.len());
                self.concepts.push(concept);
            }
        }
        reading.offer.parts.push(concept);
        reading.numbers.push(number);
        Ok(())
    }
}

/// The text between each ` and ` outside parentheses. A cut inside quotes leaves pieces that do not parse.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut start) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let (rest, mut depth) = (bytes.get(start..)?, 0);
        let is_cut = |&at: &usize| {
            depth += i32::from(rest[at] == b'(') - i32::from(rest[at] == b')');
            depth == 0 && rest[at] == b' ' && rest[at..].starts_with(b" and ")
        };
        let length = (0..rest.len()).find(is_cut).unwrap_or(rest.len());
        let piece = &text[start..start + length];
        start += length + " and ".len();
        Some(piece)
    })
}
