//! Picks data values for the elements of a folded graph, from the sets that the engine found for them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::folding::{Image, MOST_ELEMENTS, Obstacle};
use crate::datatypes::Value;
use crate::dl::{DataProperty, Role};

/// With `apart`, elements get other values than the first, and different ones where they can,
/// so that no key or rule applies by accident.
pub fn pick(images: &[Image], apart: bool) -> Result<BTreeMap<DataProperty, BTreeSet<(usize, Value)>>, Obstacle> {
    let mut data: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    let mut tokens = FxHashMap::default();
    let mut offset = usize::from(apart);
    for (element, image) in images.iter().enumerate() {
        let ends = image.of.values.iter().map(|portion| portion.skip.saturating_add(portion.count));
        let needed = usize::try_from(ends.max().unwrap_or(0)).ok();
        let needed = needed.filter(|&needed| needed <= MOST_ELEMENTS).ok_or(Obstacle::TooLarge)?;
        for portion in &image.of.values {
            let members = portion.values.members(offset + needed);
            let chosen = members.iter().cycle().skip(offset + portion.skip as usize).take(portion.count as usize);
            for value in chosen {
                let value = portion.tokens.iter().find_map(|token| tokens.get(token)).unwrap_or(value).clone();
                tokens.extend(portion.tokens.iter().map(|&token| (token, value.clone())));
                for role in portion.roles.iter().filter(|&&role| role != Role::TOP_DATA) {
                    data.entry(role.data_property()).or_default().insert((element, value.clone()));
                }
            }
        }
        if apart && image.of.values.iter().any(|portion| portion.values.as_single().is_none()) {
            offset = (offset + needed) % MOST_ELEMENTS;
        }
    }
    Ok(data)
}
