//! Axioms in Manchester syntax and DL notation.

use super::data::is_literal;
use super::{Parsed, Parser, is_word, keyword};
use crate::dl::{Axiom, Characteristic, Comparison, DataProperty, Expr, Individual, Role};
use crate::syntax::error::ParseError;
use crate::syntax::keywords::{CHARACTERISTICS, CLASS_VERBS, INDIVIDUAL_VERBS, PROPERTY_VERBS, RESTRICTIONS};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::vocabulary::Kinds;

/// The headings of Manchester frames. `Class: A SubClassOf: B` says the same without its heading.
const FRAMES: [&str; 5] = ["Class", "ObjectProperty", "DataProperty", "Individual", "Datatype"];

/// The verb that a token stands for between two classes or two properties.
fn relation(token: Token) -> Option<&'static str> {
    match token.kind {
        Kind::Symbol('⊑') => Some("SubClassOf"),
        Kind::Symbol('⊒') => Some("SuperClassOf"),
        Kind::Symbol('≡') => Some("EquivalentTo"),
        _ => keyword(token, &CLASS_VERBS),
    }
}

fn data_properties(roles: Vec<Role>) -> Vec<DataProperty> {
    roles.into_iter().map(Role::data_property).collect()
}

impl Parser<'_> {
    /// Tells the kind of axiom from its first name and the token after that.
    pub(super) fn axiom(&mut self) -> Parsed<Axiom> {
        if self.token.kind == Kind::End {
            return Err(self.expected("an axiom"));
        } else if let Some(axiom) = self.functional_axiom()? {
            return Ok(axiom);
        } else if let Some(axiom) = self.headed_axiom()? {
            return Ok(axiom);
        }
        self.split_at_colon();
        let subject = self.token;
        if self.eat_not() {
            // `not a r b`, `¬r(a, b)` and `¬(a, b) : r` deny a fact. Anything else starts with a complement.
            if let Some(fact) = self.fact(false)? {
                return Ok(fact);
            }
            self.token = subject;
            return self.class_axiom();
        }
        let verb = self.after_property();
        if subject.is_name() {
            if self.at_property_axiom(verb) {
                return self.property_axiom();
            } else if relation(verb) == Some("EquivalentTo") && self.names_only(subject, Kinds::DATATYPE) {
                let datatype = self.datatype()?;
                self.advance();
                return Ok(Axiom::DatatypeDefinition(datatype, self.data_range()?));
            } else if let Some(axiom) = self.individual_axiom(verb)? {
                return Ok(axiom);
            }
        }
        self.fact(true)?.map_or_else(|| self.class_axiom(), Ok)
    }

    /// Cuts the word `a:C` or `a:` down to the individual, unless it is a name as a whole.
    fn split_at_colon(&mut self) {
        let word = self.token;
        let Some((before, _)) = word.text.rsplit_once(':').filter(|_| word.kind == Kind::Word) else { return };
        let individual = Token { text: before, ..word };
        if !self.names_a(word, Kinds::ANY) && self.names_a(individual, Kinds::INDIVIDUAL) {
            self.token = individual;
        }
    }

    /// Consumes a colon, even one that runs into the next word.
    fn eat_colon(&mut self) -> bool {
        let is_colon = self.token.text.starts_with(':');
        if is_colon {
            self.token = self.after(Token { text: ":", ..self.token });
        }
        is_colon
    }

    /// Whether the token names one of these kinds and no class.
    fn names_only(&self, token: Token, kinds: Kinds) -> bool {
        self.names_a(token, kinds) && !self.names_a(token, Kinds::CLASS)
    }

    /// An axiom that starts with a keyword and a colon.
    fn headed_axiom(&mut self) -> Parsed<Option<Axiom>> {
        let start = self.token;
        let Some(heading) = start.text.strip_suffix(':').filter(|_| start.kind == Kind::Word) else { return Ok(None) };
        self.advance();
        Ok(Some(match heading {
            "EquivalentClasses" => Axiom::EquivalentClasses(self.several(Self::class)?),
            "DisjointClasses" => Axiom::DisjointClasses(self.several(Self::class)?),
            "SameIndividual" => Axiom::SameIndividual(self.several(Self::individual)?),
            "DifferentIndividuals" => Axiom::DifferentIndividuals(self.several(Self::individual)?),
            "EquivalentProperties" | "DisjointProperties" => {
                let first = self.property(|parser, comma| parser.names_a(parser.after(comma), Kinds::DATA_PROPERTY))?;
                self.expect(',')?;
                self.property_group(first, heading == "EquivalentProperties")?
            }
            "Rule" => self.rule()?,
            _ => match CHARACTERISTICS.iter().find(|(_, name)| *name == heading) {
                Some(&(characteristic, _)) => {
                    let role = self.property(|_, _| false)?;
                    self.characteristic(characteristic, role, start)?
                }
                None if FRAMES.contains(&heading) => return Ok(None),
                None => {
                    self.token = start;
                    return Ok(None);
                }
            },
        }))
    }

    /// Two or more items with commas between them.
    fn several<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = self.list(item)?;
        if items.len() < 2 { Err(self.expected("`,` and a second member")) } else { Ok(items) }
    }

    fn class_axiom(&mut self) -> Parsed<Axiom> {
        let start = self.token;
        let left = self.class()?;
        if self.at('(') {
            return Ok(Axiom::ClassAssertion(left, self.parenthesised(Self::individual)?));
        }
        let Some(verb) = relation(self.token) else {
            return Err(self.expected_word("`SubClassOf`, `EquivalentTo` or `DisjointWith`", &CLASS_VERBS));
        };
        self.advance();
        Ok(match (verb, left) {
            ("SubClassOf", left) => Axiom::SubClassOf(left, self.class()?),
            ("SuperClassOf", left) => Axiom::SubClassOf(self.class()?, left),
            ("EquivalentTo", left) => {
                let others = self.separated(|parser| parser.eat(',') || parser.eat('≡'), Self::class)?;
                Axiom::EquivalentClasses([left].into_iter().chain(others).collect())
            }
            ("DisjointWith", left) => Axiom::DisjointClasses(vec![left, self.class()?]),
            ("DisjointUnionOf", Expr::Class(whole)) => Axiom::DisjointUnion(whole, self.several(Self::class)?),
            ("DisjointUnionOf", _) => {
                return Err(self.error(start, "only a named class can be a disjoint union".into()));
            }
            (_, left) => {
                let key = self.list(|parser| parser.property(|_, _| false))?;
                let (data, objects): (Vec<_>, Vec<_>) = key.into_iter().partition(|role| role.is_data());
                Axiom::HasKey(left, objects.into(), data_properties(data).into())
            }
        })
    }

    fn at_property_axiom(&self, verb: Token) -> bool {
        let is_inverted = verb.start != self.after(self.token).start;
        let is_fresh = !self.names_a(self.token, Kinds::ANY);
        if keyword(verb, &PROPERTY_VERBS).is_some() || is_word(verb, "o") || verb.kind == Kind::Symbol('∘') {
            // The ontology may have a property called `range`.
            return !(self.names_a(verb, Kinds::PROPERTY) && self.names_a(self.token, Kinds::INDIVIDUAL));
        }
        let (object, after_object) = (self.after(verb), self.after(self.after(verb)));
        (matches!(verb.kind, Kind::Symbol('⊑' | '⊒' | '≡'))
            || keyword(verb, &["EquivalentTo", "DisjointWith"]).is_some())
            && (is_inverted
                || self.names_only(self.token, Kinds::PROPERTY)
                || (is_fresh && self.names_only(object, Kinds::PROPERTY) && after_object.kind == Kind::End))
    }

    fn property_axiom(&mut self) -> Parsed<Axiom> {
        let first = self.property(|parser, verb| {
            let object = parser.after(verb);
            parser.names_a(object, Kinds::DATA_PROPERTY) || parser.looks_like_data(object)
        })?;
        let start = self.token;
        let eat_link = |parser: &mut Self| parser.eat_word("o") || parser.eat('∘');
        let verb = if eat_link(self) {
            "o"
        } else {
            self.advance();
            keyword(start, &PROPERTY_VERBS).or(relation(start)).unwrap_or_default()
        };
        let inclusion = |sub: Role, sup: Role| match sub.is_data() {
            true => Axiom::SubDataPropertyOf(sub.data_property(), sup.data_property()),
            false => Axiom::SubPropertyOf(sub, sup),
        };
        Ok(match verb {
            "SubPropertyOf" | "SubClassOf" => inclusion(first, self.property_like(first)?),
            "SuperClassOf" => inclusion(self.property_like(first)?, first),
            "EquivalentTo" => self.property_group(first, true)?,
            "DisjointWith" => {
                let second = self.property_like(first)?;
                group(vec![first, second], false)
            }
            "Domain" if first.is_data() => Axiom::DataDomain(first.data_property(), self.class()?),
            "Domain" => Axiom::Domain(first, self.class()?),
            "Range" if first.is_data() => Axiom::DataRange(first.data_property(), self.data_range()?),
            "Range" => Axiom::Range(first, self.class()?),
            "Characteristics" => {
                let Some(&(characteristic, _)) = CHARACTERISTICS.iter().find(|(_, name)| is_word(self.token, name))
                else {
                    let names = CHARACTERISTICS.map(|(_, name)| name);
                    return Err(self.expected_word("a characteristic, such as `Transitive`", &names));
                };
                let word = self.advance();
                self.characteristic(characteristic, first, word)?
            }
            _ if first.is_data() => return Err(self.needs_object_property(start)),
            "InverseOf" => Axiom::InverseProperties(first, self.role()?),
            "SubPropertyChain" => Axiom::SubPropertyChain(self.separated(eat_link, Self::role)?, first),
            _ => {
                let chain = [vec![first], self.separated(eat_link, Self::role)?].concat();
                if !self.advance_if(self.at('⊑') || keyword(self.token, &["SubPropertyOf"]).is_some()) {
                    return Err(self.expected_word("`SubPropertyOf`", &["SubPropertyOf"]));
                }
                Axiom::SubPropertyChain(chain, self.role()?)
            }
        })
    }

    fn needs_object_property(&self, word: Token) -> ParseError {
        self.error(word, format!("`{}` needs an object property, and this is a data property", word.text))
    }

    fn property_like(&mut self, other: Role) -> Parsed<Role> {
        if other.is_data() { self.data_property().map(Role::data) } else { self.role() }
    }

    fn property_group(&mut self, first: Role, equivalent: bool) -> Parsed<Axiom> {
        let others = self.list(|parser| parser.property_like(first))?;
        Ok(group([vec![first], others].concat(), equivalent))
    }

    fn characteristic(&self, characteristic: Characteristic, role: Role, word: Token) -> Parsed<Axiom> {
        match (characteristic, role.is_data()) {
            (_, false) => Ok(Axiom::Characteristic(characteristic, role)),
            (Characteristic::Functional, true) => Ok(Axiom::FunctionalData(role.data_property())),
            _ => Err(self.needs_object_property(word)),
        }
    }

    /// An axiom about the individual that is named next, with a keyword or symbol for its verb.
    fn individual_axiom(&mut self, verb: Token) -> Parsed<Option<Axiom>> {
        let word = match verb.kind {
            Kind::Symbol(':') => Some("Type"),
            _ if verb.start == self.token.end() && verb.text.starts_with(':') => Some("Type"),
            Kind::Compare(Comparison::Equal) => Some("SameAs"),
            Kind::Compare(Comparison::NotEqual) => Some("DifferentFrom"),
            // The ontology may have a property called `type`.
            _ if !INDIVIDUAL_VERBS.contains(&verb.text) && self.names_a(verb, Kinds::PROPERTY) => None,
            _ if is_word(verb, "not") => Some("not"),
            _ => keyword(verb, &INDIVIDUAL_VERBS),
        };
        let Some(word) = word else { return Ok(None) };
        let subject = self.individual()?;
        if !self.eat_colon() {
            self.advance();
        }
        Ok(Some(match word {
            "Type" | "Types" => Axiom::ClassAssertion(self.class()?, subject),
            "SameAs" => Axiom::SameIndividual([vec![subject], self.list(Self::individual)?].concat()),
            "DifferentFrom" => Axiom::DifferentIndividuals(vec![subject, self.individual()?]),
            _ => {
                let holds = word == "Facts" && !self.eat_not();
                let role = self.property(Self::looks_like_data)?;
                self.fact_object(role, subject, holds)?
            }
        }))
    }

    /// `a r b`, `r(a, b)` or `(a, b) : r`, if that is what comes next.
    fn fact(&mut self, holds: bool) -> Parsed<Option<Axiom>> {
        let (first, second) = (self.token, self.after_property());
        if self.at('(') {
            if self.after(second).kind == Kind::Symbol(',') {
                let pair = self.parenthesised(|parser| Ok([parser.individual()?, parser.after_comma()?]))?;
                if !self.eat_colon() {
                    return Err(self.expected("`:` and a property"));
                }
                let assertion = if holds { Axiom::PropertyAssertion } else { Axiom::NegativePropertyAssertion };
                return Ok(Some(assertion(self.role()?, pair[0], pair[1])));
            }
            self.advance();
            if holds || !self.at_infix_fact() {
                self.token = first;
                return Ok(None);
            }
            self.token = first;
            return self.parenthesised(|parser| parser.fact(holds));
        }
        if first.is_name()
            && second.kind == Kind::Symbol('(')
            && self.after(self.after(second)).kind == Kind::Symbol(',')
        {
            let role = self.property(|parser, open| is_literal((0..3).fold(open, |token, _| parser.after(token))))?;
            return self.parenthesised(|parser| {
                let subject = parser.individual()?;
                parser.expect(',')?;
                parser.fact_object(role, subject, holds).map(Some)
            });
        }
        if !self.at_infix_fact() {
            return Ok(None);
        }
        let subject = self.individual()?;
        if !self.names_a(self.token, Kinds::PROPERTY) && self.names_only_a_class(self.after(self.token)) {
            return Err(self.expected_word("`Type` or a property", &INDIVIDUAL_VERBS));
        }
        let role = self.property(Self::looks_like_data)?;
        self.fact_object(role, subject, holds).map(Some)
    }

    fn names_only_a_class(&self, token: Token) -> bool {
        self.names_a(token, Kinds::CLASS) && !self.names_a(token, Kinds::INDIVIDUAL) && self.token.kind == Kind::Word
    }

    fn after_comma(&mut self) -> Parsed<Individual> {
        self.expect(',')?;
        self.individual()
    }

    fn at_infix_fact(&self) -> bool {
        let (subject, verb) = (self.token, self.after(self.token));
        let goes_on_as_class =
            relation(verb).or(keyword(verb, &RESTRICTIONS)).or(keyword(verb, &["and", "or", "that"])).is_some();
        if !subject.is_name() || !verb.is_name() || self.at_inverse() || is_word(subject, "not") {
            false
        } else if goes_on_as_class {
            self.names_a(verb, Kinds::PROPERTY) && self.names_only(subject, Kinds::INDIVIDUAL)
        } else {
            self.names_a(verb, Kinds::PROPERTY)
                || self.names_a(subject, Kinds::INDIVIDUAL)
                || verb.kind == Kind::Iri
                || is_word(verb, "inverse")
        }
    }

    pub(super) fn fact_object(&mut self, role: Role, subject: Individual, holds: bool) -> Parsed<Axiom> {
        Ok(match (role.is_data(), holds) {
            (false, true) => Axiom::PropertyAssertion(role, subject, self.individual()?),
            (false, false) => Axiom::NegativePropertyAssertion(role, subject, self.individual()?),
            (true, true) => Axiom::DataAssertion(role.data_property(), subject, self.literal()?),
            (true, false) => Axiom::NegativeDataAssertion(role.data_property(), subject, self.literal()?),
        })
    }
}

/// The equivalence or disjointness of properties of one kind.
fn group(roles: Vec<Role>, equivalent: bool) -> Axiom {
    match (roles[0].is_data(), equivalent) {
        (false, true) => Axiom::EquivalentProperties(roles),
        (false, false) => Axiom::DisjointProperties(roles),
        (true, true) => Axiom::EquivalentDataProperties(data_properties(roles)),
        (true, false) => Axiom::DisjointDataProperties(data_properties(roles)),
    }
}
