//! The `u32` ids of entities and literals.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            #[allow(dead_code, reason = "not every kind of id indexes a table")]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(super) use id;

id!(Class);
id!(ObjectProperty);
id!(DataProperty);
id!(
    /// A named or anonymous individual.
    Individual
);
id!(Datatype);
id!(
    /// A literal as it was written. Two literals may denote one value.
    Literal
);
id!(
    /// An object property or its inverse. Inside a [`super::Concept`] it may also be a data property.
    Role
);

impl Class {
    pub const THING: Self = Self(0);
    pub const NOTHING: Self = Self(1);
}

impl ObjectProperty {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

impl DataProperty {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

impl Datatype {
    /// `rdfs:Literal`
    pub const LITERAL: Self = Self(0);
    /// `xsd:string`, the datatype of a literal with neither datatype nor language tag.
    pub const STRING: Self = Self(1);
    /// `rdf:PlainLiteral`, the datatype of a literal with a language tag.
    pub const PLAIN: Self = Self(2);
}

impl Role {
    pub const TOP: Self = Self::object(ObjectProperty::TOP);
    pub const BOTTOM: Self = Self::object(ObjectProperty::BOTTOM);
    pub const TOP_DATA: Self = Self::data(DataProperty::TOP);
    pub const BOTTOM_DATA: Self = Self::data(DataProperty::BOTTOM);

    pub const fn object(property: ObjectProperty) -> Self {
        Self(property.0 << 2)
    }

    pub const fn data(property: DataProperty) -> Self {
        Self(property.0 << 2 | 2)
    }

    pub const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub const fn is_inverse(self) -> bool {
        self.0 & 1 != 0
    }

    /// The role without its inversion.
    pub const fn named(self) -> Self {
        Self(self.0 & !1)
    }

    pub const fn is_data(self) -> bool {
        self.0 & 2 != 0
    }

    pub fn object_property(self) -> ObjectProperty {
        debug_assert!(!self.is_data());
        ObjectProperty(self.0 >> 2)
    }

    pub fn data_property(self) -> DataProperty {
        debug_assert!(self.is_data());
        DataProperty(self.0 >> 2)
    }

    pub fn entity(self) -> Entity {
        if self.is_data() { Entity::DataProperty(self.data_property()) } else { self.object_property().into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Entity {
    Class(Class),
    ObjectProperty(ObjectProperty),
    DataProperty(DataProperty),
    Individual(Individual),
    Datatype(Datatype),
}

macro_rules! entity_from {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Entity {
            fn from(id: $kind) -> Self {
                Self::$kind(id)
            }
        }
    )*};
}
entity_from!(Class, ObjectProperty, DataProperty, Individual, Datatype);
