//! What the fillers of data properties stand for.

use super::program::Program;
use crate::datatypes::{Datatypes, Value, ValueSet};
use crate::dl::{Concept, Concepts, DataRange, Names, RangeId, Shape};

#[derive(Clone, Debug)]
pub enum DataAtom {
    Known(ValueSet),
    /// It rests on an unknown datatype, so it may be any set, of at most `size` values if that is given.
    Opaque {
        size: Option<u64>,
    },
}

/// One data value: a known one, or the member of an opaque singleton.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Datum {
    Value(Value),
    Opaque(Concept),
}

static ANY_SET: DataAtom = DataAtom::Opaque { size: None };

/// The meanings of the ranges from number `first` on. Admission has refused the malformed ones.
pub(super) fn atoms_from(
    first: usize,
    concepts: &Concepts,
    datatypes: &Datatypes,
    names: &Names,
) -> impl Iterator<Item = DataAtom> {
    (first..concepts.range_count()).map(|id| {
        let range = concepts.range(RangeId(id as u32));
        let size = if let DataRange::OneOf(members) = range { Some(members.len() as u64) } else { None };
        datatypes.values(names, range).map_or(DataAtom::Opaque { size }, DataAtom::Known)
    })
}

impl Program {
    pub(super) fn prepare_data_atoms(&mut self, names: &Names) {
        let known = self.compiled.layer.data_atoms.len() + self.overlay.data_atoms.len();
        self.overlay.data_atoms.extend(atoms_from(known, &self.concepts, &self.compiled.datatypes, names));
    }

    /// The meaning of a range or a marker, without its negation.
    pub(super) fn data_atom(&self, atom: Concept) -> &DataAtom {
        let base = &self.compiled.layer.data_atoms;
        match self.concepts.shape(atom) {
            Shape::Data(range) => {
                base.get(range.index()).unwrap_or_else(|| &self.overlay.data_atoms[range.index() - base.len()])
            }
            _ => self.value_markers.get(&atom).unwrap_or(&ANY_SET),
        }
    }

    /// A new filler that holds this one value, or some one value if none is given.
    pub fn singleton(&mut self, value: Option<Value>) -> Concept {
        let marker = self.concepts.marker();
        let atom = value.map_or(DataAtom::Opaque { size: Some(1) }, |value| DataAtom::Known(ValueSet::single(value)));
        self.value_markers.insert(marker, atom);
        self.prepare_kinds();
        marker
    }

    /// The values of a filler, unless it has an opaque part.
    pub fn value_set(&self, filler: Concept) -> Option<ValueSet> {
        match self.concepts.shape(filler) {
            Shape::Top => Some(ValueSet::all()),
            Shape::And(parts) => {
                parts.iter().try_fold(ValueSet::all(), |all, &part| Some(all.intersection(&self.value_set(part)?)))
            }
            Shape::Data(_) | Shape::Marker(_) => match self.data_atom(filler) {
                DataAtom::Known(values) => Some(values.clone()),
                DataAtom::Opaque { .. } => None,
            },
            _ => Some(self.value_set(!filler)?.complement()),
        }
    }
}
