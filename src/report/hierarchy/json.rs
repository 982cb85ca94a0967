//! A hierarchy as JSON, written straight from the nodes.

use serde::{Serialize, Serializer};
use surnia::{Entity, Hierarchy};

/// `[iri]`
pub struct Unsatisfiable<'h, 'k>(pub &'h Hierarchy<'k>);

impl Serialize for Unsatisfiable<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.unsatisfiable())
    }
}

/// `[{"iri", "equivalent": [iri], "parents": [iri]}]`
pub struct Rows<'h, 'k>(pub &'h Hierarchy<'k>);

#[derive(Serialize)]
struct Row<'k> {
    iri: Entity<'k>,
    equivalent: Vec<Entity<'k>>,
    parents: Vec<Entity<'k>>,
}

impl Serialize for Rows<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.entities().map(|(entity, node)| {
            let mut parents: Vec<_> = node.parents().flat_map(|parent| parent.members()).collect();
            if parents.is_empty() {
                parents.push(self.0.top().representative());
            }
            parents.sort_unstable_by_key(Entity::iri);
            Row { iri: entity, equivalent: node.members().filter(|&other| other != entity).collect(), parents }
        }))
    }
}
