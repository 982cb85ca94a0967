//! The steps of a search, for people to read.

use super::graph::NodeId;
use crate::dl::{Concept, Role};

/// The number of a node is used again once a backjump has removed the node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Node {
        node: NodeId,
        parent: Option<NodeId>,
    },
    /// The main premise comes first. Premises that follow from the ontology alone are left out.
    Fact {
        node: NodeId,
        concept: Concept,
        premises: Vec<(NodeId, Concept)>,
        chosen: bool,
    },
    Edge {
        from: NodeId,
        role: Role,
        to: NodeId,
    },
    Merge {
        from: NodeId,
        into: NodeId,
    },
    /// The search made its `level`th open choice.
    Choice {
        level: u32,
    },
    Clash {
        facts: Vec<(NodeId, Concept)>,
    },
    /// The `level`th open choice was undone, along with `skipped` later ones that had no part in the clash.
    Backjump {
        level: u32,
        skipped: u32,
    },
    Block {
        node: NodeId,
        by: NodeId,
    },
}
