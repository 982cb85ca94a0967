//! Linear inequalities over integer variables, and changes of those variables.

use rustc_hash::FxHashMap;

use super::int::{Int, add_multiple, dot};
use super::simplex::{Bounds, Simplex};

#[derive(Clone, Debug)]
pub struct Inequality {
    pub weights: Vec<Int>,
    pub bounds: Bounds,
}

/// The variables have no bounds but the rows, and only the zero vector makes every row zero.
#[derive(Clone, Debug)]
pub struct System {
    pub variables: usize,
    pub rows: Vec<Inequality>,
}

/// The points `origin + Σ z[i] * basis[i]`.
pub struct Frame {
    pub origin: Vec<Int>,
    pub basis: Vec<Vec<Int>>,
}

impl Frame {
    pub fn point(&self, coordinates: &[Int]) -> Vec<Int> {
        let mut point = self.origin.clone();
        coordinates.iter().zip(&self.basis).for_each(|(factor, vector)| add_multiple(&mut point, factor, vector));
        point
    }
}

pub fn unit_vector(length: usize, one: usize) -> Vec<Int> {
    (0..length).map(|at| Int::Small(i64::from(at == one))).collect()
}

/// A system without the demand for integers.
pub struct Relaxation {
    pub simplex: Simplex,
    /// The simplex variable of the system's first variable. The others follow it.
    pub first: usize,
    /// The simplex variable that is the sum of each row.
    pub sums: Vec<usize>,
}

impl System {
    /// Divides each row by its common factor, rounding the bounds inwards, and joins parallel rows. There is none if
    /// that shows a contradiction.
    pub fn normalized(self) -> Option<Self> {
        let (mut rows, mut positions) = (Vec::<Inequality>::new(), FxHashMap::default());
        for Inequality { mut weights, bounds: Bounds { mut lower, mut upper } } in self.rows {
            let Some(sign) = weights.iter().map(Int::sign).find(|&sign| sign != 0) else {
                if (Bounds { lower, upper }).meet(&Bounds::between(Int::ZERO, Int::ZERO)).is_empty() {
                    return None;
                }
                continue;
            };
            if sign < 0 {
                weights.iter_mut().for_each(|weight| *weight = -&*weight);
                (lower, upper) = (upper.map(|upper| -&upper), lower.map(|lower| -&lower));
            }
            let common = weights.iter().fold(Int::ZERO, |common, weight| common.gcd(weight));
            weights.iter_mut().for_each(|weight| *weight = weight.div_floor(&common));
            let bounds =
                Bounds { lower: lower.map(|at| at.div_ceil(&common)), upper: upper.map(|at| at.div_floor(&common)) };
            let position = *positions.entry(weights).or_insert_with_key(|weights| {
                rows.push(Inequality { weights: weights.clone(), bounds: Bounds::default() });
                rows.len() - 1
            });
            rows[position].bounds = rows[position].bounds.meet(&bounds);
        }
        rows.iter().all(|row| !row.bounds.is_empty()).then_some(Self { variables: self.variables, rows })
    }

    /// The same rows in the coordinates of a frame.
    pub fn within(&self, frame: &Frame) -> Self {
        let rows = self.rows.iter().map(|Inequality { weights, bounds }| {
            let offset = dot(weights, &frame.origin);
            let shifted = |bound: &Option<Int>| bound.as_ref().map(|bound| bound - &offset);
            Inequality {
                weights: frame.basis.iter().map(|vector| dot(weights, vector)).collect(),
                bounds: Bounds { lower: shifted(&bounds.lower), upper: shifted(&bounds.upper) },
            }
        });
        Self { variables: frame.basis.len(), rows: rows.collect() }
    }

    /// A row that is just one variable becomes the bounds of that variable.
    pub fn relaxation(&self) -> Relaxation {
        let (mut own_bounds, mut general) = (vec![None; self.variables], Vec::new());
        let mut places = Vec::new();
        for row in &self.rows {
            let mut used = row.weights.iter().enumerate().filter(|entry| !entry.1.is_zero());
            match (used.next(), used.next()) {
                (Some((variable, &Int::ONE)), None) if own_bounds[variable].is_none() => {
                    own_bounds[variable] = Some(row.bounds.clone());
                    places.push((true, variable));
                }
                _ => {
                    places.push((false, general.len()));
                    general.push(row);
                }
            }
        }
        let mut simplex = Simplex::new(general.iter().map(|row| row.bounds.clone()).collect());
        for (variable, bounds) in own_bounds.into_iter().enumerate() {
            simplex.add_variable(general.iter().map(|row| row.weights[variable].clone()), bounds.unwrap_or_default());
        }
        let first = general.len();
        Relaxation {
            simplex,
            first,
            sums: places.into_iter().map(|(own, at)| if own { first + at } else { at }).collect(),
        }
    }
}
