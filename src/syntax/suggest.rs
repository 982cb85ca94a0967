//! What a mistyped word may have meant.

use std::sync::PoisonError;

use super::vocabulary::{Kinds, Vocabulary, local_name};
use crate::dl::Entity;

const MOST_SUGGESTIONS: usize = 3;
const MOST_REMEMBERED: usize = 10_000;
/// Longer text is no slip of the finger, and comparing it is slow.
const LONGEST_COMPARED: usize = 200;

/// Lower case without separators, so that `has_part` is as good as `hasPart`.
fn fold(word: &str) -> String {
    word.chars().filter(|character| !" _-".contains(*character)).flat_map(char::to_lowercase).collect()
}

/// The values whose keys are nearest to `typed`, if they are near enough.
pub(super) fn nearest<'k, T: PartialEq>(typed: &str, candidates: impl Iterator<Item = (&'k str, T)>) -> Vec<T> {
    let typed = fold(typed);
    let mut nearest = Vec::new();
    if typed.len() > LONGEST_COMPARED {
        return nearest;
    }
    let mut least = ((typed.chars().count() + 1) / 3).min(3);
    for (key, value) in candidates {
        let key = fold(key);
        if key.len().abs_diff(typed.len()) > least {
            continue;
        }
        let distance = strsim::osa_distance(&typed, &key);
        if distance < least {
            least = distance;
            nearest.clear();
        }
        if distance == least && nearest.len() < MOST_SUGGESTIONS && !nearest.contains(&value) {
            nearest.push(value);
        }
    }
    nearest
}

impl Vocabulary {
    /// The entities whose names are spelt most like `typed`, or else start with it.
    pub(super) fn similar(&self, typed: &str, kinds: Kinds) -> Vec<Entity> {
        let remembered = || self.suggestions.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (typed.to_owned(), kinds);
        if let Some(known) = remembered().get(&key) {
            return known.clone();
        }
        let spellings = || {
            self.entities().filter(|&entity| kinds.includes(Kinds::of(entity))).flat_map(|entity| {
                let local = local_name(self.names.iri(entity));
                self.names.labels(entity).chain([local]).map(move |name| (name, entity))
            })
        };
        let mut similar = nearest(typed, spellings());
        let start = fold(typed);
        if similar.is_empty() && start.len() >= 3 {
            let mut longer: Vec<_> = spellings().filter(|(name, _)| fold(name).starts_with(&start)).collect();
            longer.sort_by_key(|&(name, entity)| (name.len(), entity));
            for (_, entity) in longer {
                if similar.len() < MOST_SUGGESTIONS && !similar.contains(&entity) {
                    similar.push(entity);
                }
            }
        }
        if remembered().len() < MOST_REMEMBERED {
            remembered().insert(key, similar.clone());
        }
        similar
    }
}
