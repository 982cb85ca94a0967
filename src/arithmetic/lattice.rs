//! Changes of basis that keep the integer points.

use super::int::{Int, add_multiple, dot};
use super::system::unit_vector;
use crate::limits::{Limits, Stop};

type Basis = Vec<Vec<Int>>;

/// A basis of all integer vectors in two parts, of which the second spans those that make every row zero.
pub fn split_kernel<'a>(dimension: usize, rows: impl IntoIterator<Item = &'a Vec<Int>>) -> (Basis, Basis) {
    let (mut rest, mut kernel): (Basis, Basis) =
        (Vec::new(), (0..dimension).map(|at| unit_vector(dimension, at)).collect());
    for row in rows {
        // Euclid's algorithm on the values that the row gives the vectors, until just one is not zero.
        let mut values: Vec<_> = kernel.iter().map(|vector| dot(row, vector)).collect();
        while let Some(least) = (0..values.len()).filter(|&at| !values[at].is_zero()).min_by_key(|&at| values[at].abs())
        {
            let (value, vector) = (values.remove(least), kernel.remove(least));
            for (other_value, other) in values.iter_mut().zip(&mut kernel) {
                let factor = &other_value.div_round(&value.abs()) * &Int::Small(-value.sign());
                *other_value += &(&factor * &value);
                add_multiple(other, &factor, &vector);
            }
            if values.iter().all(Int::is_zero) {
                rest.push(vector);
            } else {
                values.push(value);
                kernel.push(vector);
            }
        }
    }
    (rest, kernel)
}

/// The reduction of Lenstra, Lenstra and Lovász, in integers. A vector's length is that of the values that the rows
/// give it, and no combination of the basis has length zero. Short vectors come first.
pub fn reduce(mut basis: Basis, rows: &[Vec<Int>], limits: &Limits) -> Result<Basis, Stop> {
    let images: Basis = basis.iter().map(|vector| rows.iter().map(|row| dot(row, vector)).collect()).collect();
    // `volumes[k]` is the Gram determinant of the first k vectors. `shares[k][j]` is the Gram-Schmidt coefficient of
    // vector k on vector j, times `volumes[j + 1]`.
    let (mut volumes, mut shares): (Vec<Int>, Basis) = (vec![Int::ONE], Vec::new());
    for (k, image) in images.iter().enumerate() {
        limits.check()?;
        let mut own: Vec<Int> = Vec::new();
        for (j, earlier) in images.iter().enumerate().take(k + 1) {
            let other = shares.get(j).unwrap_or(&own);
            let project = |sum: Int, i: usize| Int::cross([&volumes[i + 1], &sum, &own[i], &other[i]], &volumes[i]);
            own.push((0..j).fold(dot(image, earlier), project));
        }
        volumes.extend(own.pop());
        shares.push(own);
    }
    let mut k = 1;
    while k < basis.len() {
        limits.check()?;
        for j in (0..k).rev() {
            let factor = -&shares[k][j].div_round(&volumes[j + 1]);
            let ((earlier, later), (earlier_shares, later_shares)) = (basis.split_at_mut(k), shares.split_at_mut(k));
            add_multiple(&mut later[0], &factor, &earlier[j]);
            add_multiple(&mut later_shares[0], &factor, &earlier_shares[j]);
            later_shares[0][j] += &(&factor * &volumes[j + 1]);
        }
        let share = shares[k][k - 1].clone();
        let swapped = Int::cross([&volumes[k - 1], &volumes[k + 1], &-&share, &share], &volumes[k]);
        if &swapped * &Int::Small(4) >= &volumes[k] * &Int::Small(3) {
            k += 1;
            continue;
        }
        basis.swap(k - 1, k);
        shares.swap(k - 1, k);
        shares[k - 1].pop();
        shares[k].push(share.clone());
        for later in &mut shares[k + 1..] {
            let old = later[k].clone();
            later[k] = Int::cross([&volumes[k + 1], &later[k - 1], &share, &old], &volumes[k]);
            later[k - 1] = Int::cross([&swapped, &old, &-&share, &later[k]], &volumes[k + 1]);
        }
        volumes[k] = swapped;
        k = (k - 1).max(1);
    }
    Ok(basis)
}
