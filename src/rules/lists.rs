//! Many short lists without an allocation for each.

/// A list for each of the numbers from 0 on, in one allocation.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new() }
    }
}

impl<T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(all: I) -> Self {
        let mut lists = Self::default();
        all.into_iter().for_each(|list| lists.push(list));
        lists
    }
}

impl<T> Lists<T> {
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
    }

    /// The lists for the numbers below `count`, each with its items in the order given.
    pub fn from_pairs(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Copy,
    {
        let Some((_, filler)) = pairs.clone().next() else {
            return Self { bounds: vec![0; count + 1], items: Vec::new() };
        };
        // Each bound is first where its list starts, and moves to where it ends as the list fills.
        let mut bounds = vec![0; count + 2];
        pairs.clone().for_each(|pair| bounds[pair.0 + 2] += 1);
        (1..=count).for_each(|number| bounds[number + 1] += bounds[number]);
        let mut items = vec![filler; bounds.pop().unwrap_or(0) as usize];
        for (number, item) in pairs {
            items[bounds[number + 1] as usize] = item;
            bounds[number + 1] += 1;
        }
        Self { bounds, items }
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Empty past the end.
    #[inline]
    pub fn get(&self, number: usize) -> &[T] {
        match self.bounds.get(number..number + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}
