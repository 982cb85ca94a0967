//! Makes a solution smaller where that is easy: fewer elements, fewer true atoms, fewer regions.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::columns::Column;
use super::constraints::{Condition, Constraints};
use super::int::{Int, add_multiple};

pub fn tidy(constraints: &Constraints, mut regions: Vec<(Column, Int)>) -> Vec<(Vec<bool>, BigUint)> {
    let mut sums = vec![Int::ZERO; constraints.rows.len()];
    regions.iter().for_each(|(column, size)| add_multiple(&mut sums, size, &column.contributions));
    debug_assert!(constraints.rows.iter().zip(&sums).all(|(row, sum)| row.accepts(sum)));
    regions.sort_by(|first, second| first.1.cmp(&second.1));
    for (column, size) in &mut regions {
        let spare = spare_elements(constraints, &sums, column, size);
        add_multiple(&mut sums, &-&spare, &column.contributions);
        *size = &*size - &spare;
    }
    let mut merged: BTreeMap<Vec<bool>, BigUint> = BTreeMap::new();
    for (mut column, size) in regions.into_iter().filter(|entry| !entry.1.is_zero()) {
        for atom in (0..constraints.atoms).rev() {
            if std::mem::take(&mut column.region[atom]) {
                let contributions = constraints.contributions(&column.region);
                let mut changed = sums.clone();
                add_multiple(&mut changed, &-&size, &column.contributions);
                add_multiple(&mut changed, &size, &contributions);
                if constraints.rows.iter().zip(&changed).all(|(row, sum)| row.accepts(sum))
                    && !constraints.forbidden.iter().any(|set| set.holds(&column.region))
                {
                    (sums, column.contributions) = (changed, contributions);
                } else {
                    column.region[atom] = true;
                }
            }
        }
        if !column.contributions.iter().all(Int::is_zero) {
            *merged.entry(column.region).or_default() += size.to_big().magnitude();
        }
    }
    merged.into_iter().collect()
}

/// How many elements can be taken out of a region.
fn spare_elements(constraints: &Constraints, sums: &[Int], column: &Column, size: &Int) -> Int {
    let rows = || constraints.rows.iter().zip(sums).zip(&column.contributions);
    if rows().all(|((row, sum), each)| row.accepts(&(sum - &(size * each)))) {
        return size.clone();
    }
    // Taking a multiple of `period` leaves every residue as it is.
    let (mut most, mut period) = (size.clone(), Int::ONE);
    for ((row, sum), each) in rows().filter(|entry| entry.1.sign() > 0) {
        match &row.condition {
            Condition::AtLeast(bound) => most = most.min((sum - bound).div_floor(each)),
            Condition::Residue { modulus, .. } => {
                period = &period * &modulus.div_floor(&modulus.gcd(&(&period * each)))
            }
        }
    }
    &most - &most.modulo(&period)
}
