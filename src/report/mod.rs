//! Answers as text, tables and pages. There is no reasoning here.

pub mod file;
pub mod hierarchy;
pub mod html;
pub mod messages;
mod output;
pub mod style;
pub mod table;

use std::borrow::Cow;

pub use output::{Output, is_writing};
use surnia::Entity;

/// A number with its noun, such as `1 class` or `12,345 classes`.
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{} {}", thousands(number), if number == 1 { one } else { many })
}

pub fn thousands(number: usize) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", thousands(number / 1000), number % 1000) }
}

/// The entities' names in alphabetical order.
pub fn sorted_names<'k>(entities: impl IntoIterator<Item = Entity<'k>>) -> Vec<Cow<'k, str>> {
    let mut names: Vec<_> = entities.into_iter().map(|entity| entity.name()).collect();
    names.sort_by_cached_key(|name| name.to_lowercase());
    names
}
