//! The place of a class expression in the hierarchy.

use rustc_hash::FxHashSet;

use super::session::SOMETHING;
use super::{Assumption, GroupId, Session};
use crate::dl::Expr;
use crate::limits::Stop;

/// Where a class expression stands in the taxonomy.
pub struct Placement {
    pub equivalent: Option<GroupId>,
    pub parents: Vec<GroupId>,
    pub children: Vec<GroupId>,
}

impl Session<'_> {
    pub fn place(&mut self, class: &Expr) -> Result<Placement, Stop> {
        let (concept, taxonomy) = (self.concept(class)?, self.reasoner.classify(&self.limits)?);
        let Some(subsumers) = self.types(&[Assumption::Member(SOMETHING, concept)], SOMETHING, &[])? else {
            let leaves =
                taxonomy.groups().filter(|&group| group != GroupId::BOTTOM && taxonomy.children(group).is_empty());
            return Ok(Placement {
                equivalent: Some(GroupId::BOTTOM),
                parents: leaves.collect(),
                children: Vec::new(),
            });
        };
        let parents = taxonomy.lowest(subsumers.iter().filter_map(|&each| self.concepts().class_of(each)));
        let mut is_below = |group: GroupId| {
            let member = self.concepts_mut().class(taxonomy.members(group)[0]);
            Ok(!self.are_compatible(&[member, !concept])?)
        };
        if let [only] = parents[..]
            && is_below(only)?
        {
            let (parents, children) = (taxonomy.parents(only).to_vec(), taxonomy.children(only).to_vec());
            return Ok(Placement { equivalent: Some(only), parents, children });
        }
        // A subclass of the expression is below all its parents.
        let mut candidates = taxonomy.descendants(&parents[..1]);
        for parent in &parents[1..] {
            let below = taxonomy.descendants(&[*parent]);
            candidates.retain(|group| below.binary_search(group).is_ok());
        }
        let (mut found, mut covered) = (Vec::new(), FxHashSet::default());
        for group in candidates {
            if !covered.contains(&group) && is_below(group)? {
                found.push(group);
                covered.extend(taxonomy.descendants(&[group]));
            }
        }
        found.retain(|group| !covered.contains(group));
        Ok(Placement { equivalent: None, parents, children: found })
    }
}
