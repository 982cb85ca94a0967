//! Writes the engine's concepts, with the names Q1, Q2 and so on for the classes that it made up.

use crate::dl::{Class, Concept, Concepts, Expr, Names, Shape};
use crate::rules::HUB;

pub struct Naming {
    pub names: Names,
    pub concepts: Concepts,
    markers: Vec<Concept>,
}

impl Naming {
    pub fn new(names: Names, concepts: Concepts) -> Self {
        Self { names, concepts, markers: Vec::new() }
    }

    pub fn write(&mut self, concept: Concept) -> Expr {
        let named = self.rename(concept);
        let written = self.concepts.raise(named);
        written.unwrap_or_else(|| Expr::Class(self.auxiliary(concept)))
    }

    fn auxiliary(&mut self, marker: Concept) -> Class {
        let number = self.markers.iter().position(|&known| known == marker).unwrap_or_else(|| {
            self.markers.push(marker);
            self.markers.len() - 1
        });
        self.names.class(&format!("urn:surnia:auxiliary#Q{}", number + 1))
    }

    fn rename(&mut self, concept: Concept) -> Concept {
        match self.concepts.shape(concept).clone() {
            Shape::Marker(_) | Shape::Nominal(HUB) => {
                let class = self.auxiliary(concept);
                self.concepts.class(class)
            }
            Shape::And(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.rename(part)).collect();
                self.concepts.and(parts)
            }
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) if !role.is_data() => {
                let number = if let Shape::AtLeast(number, ..) = *self.concepts.shape(concept) { number } else { 1 };
                let filler = self.rename(filler);
                self.concepts.at_least(number, role, filler)
            }
            Shape::NotMarker(_) | Shape::NotNominal(HUB) | Shape::Or(_) | Shape::All(..) | Shape::AtMost(..) => {
                !self.rename(!concept)
            }
            _ => concept,
        }
    }
}
