//! Sets as Boolean formulas over atoms.

/// `And([])` is everything and `Or([])` is nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Atom(usize),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

impl Formula {
    /// Whether the region with these truth values of the atoms lies in the set.
    pub fn holds(&self, region: &[bool]) -> bool {
        match self {
            Self::Atom(atom) => region[*atom],
            Self::Not(inner) => !inner.holds(region),
            Self::And(parts) => parts.iter().all(|part| part.holds(region)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(region)),
        }
    }

    /// Its value, if the atoms decided so far plainly fix it.
    pub(super) fn value(&self, truth: &[Option<bool>]) -> Option<bool> {
        match self {
            Self::Atom(atom) => truth[*atom],
            Self::Not(inner) => inner.value(truth).map(|value| !value),
            Self::And(parts) | Self::Or(parts) => {
                let decisive = matches!(self, Self::Or(_));
                let mut result = Some(!decisive);
                for part in parts {
                    match part.value(truth) {
                        Some(value) if value == decisive => return Some(decisive),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                result
            }
        }
    }

    /// If it has no value yet, adds the atoms that it still depends on, each with the value that leads to `wanted`.
    pub(super) fn open_atoms(
        &self,
        truth: &[Option<bool>],
        wanted: bool,
        out: &mut Vec<(usize, bool)>,
    ) -> Option<bool> {
        match self {
            Self::Atom(atom) => {
                out.extend(truth[*atom].is_none().then_some((*atom, wanted)));
                truth[*atom]
            }
            Self::Not(inner) => inner.open_atoms(truth, !wanted, out).map(|value| !value),
            Self::And(parts) | Self::Or(parts) => {
                let (decisive, before) = (matches!(self, Self::Or(_)), out.len());
                if parts.iter().any(|part| part.open_atoms(truth, wanted, out) == Some(decisive)) {
                    out.truncate(before);
                    return Some(decisive);
                }
                (out.len() == before).then_some(!decisive)
            }
        }
    }
}
