//! The evaluator on an interpretation small enough to check by eye, and its laws on random ones.

use super::random::{Generator, Logic, NAMESPACE};
use super::renaming::Renaming;
use super::*;
use crate::datatypes::value_of;
use crate::dl::{Axiom, Characteristic, Concepts, Names};
use crate::syntax::{parse_axiom, parse_class};

/// Elements 0 to 2 are `a`, `b` and `c`, and 3 has no name.
fn example() -> (Names, Interpretation) {
    let (mut names, mut model) = (Names::default(), Interpretation { size: 4, ..Interpretation::default() });
    names.add_prefix("", NAMESPACE);
    let iri = |name: &str| format!("{NAMESPACE}{name}");
    model.individuals =
        [("a", 0), ("b", 1), ("c", 2), ("c2", 2)].map(|(name, at)| (names.individual(&iri(name)), at)).into();
    model.classes =
        [("A", [0, 1]), ("B", [1, 3]), ("C", [2, 3])].map(|(name, all)| (names.class(&iri(name)), all.into())).into();
    let objects = [("r", vec![(0, 1), (0, 3), (1, 2), (2, 3)]), ("s", vec![(0, 2), (1, 3), (2, 2)])];
    model.objects =
        objects.map(|(name, pairs)| (names.object_property(&iri(name)), pairs.into_iter().collect())).into();
    ["p", "q"].iter().for_each(|name| _ = names.data_property(&iri(name)));
    for fact in [":p :a \"1\"^^xsd:int", ":p :a \"x\"", ":p :b \"1.0\"^^xsd:decimal", ":q :c \"1\"^^xsd:float"] {
        let fact = parse_axiom(&format!("DataPropertyAssertion({fact})"), &mut names, &mut Vec::new());
        let Ok(Axiom::DataAssertion(property, subject, literal)) = fact else { panic!("{fact:?}") };
        model
            .data
            .entry(property)
            .or_default()
            .insert((model.individuals[&subject], value_of(&names, literal).unwrap()));
    }
    (names, model)
}

#[test]
fn classes_have_the_members_that_the_semantics_gives_them() {
    let (mut names, model) = example();
    for (text, members) in [
        ("A and not B", &[0][..]),
        ("B or {c}", &[1, 2, 3]),
        ("r some B", &[0, 2]),
        ("r only B", &[0, 2, 3]),
        ("inverse r min 2 Thing", &[3]),
        ("r exactly 1 C", &[0, 1, 2]),
        ("r max 0 (r some C)", &[2, 3]),
        ("s value c", &[0, 2]),
        ("s Self", &[2]),
        ("owl:topObjectProperty exactly 2 A", &[0, 1, 2, 3]),
        ("p value 1", &[0, 1]),
        ("p only xsd:integer", &[1, 2, 3]),
        ("p min 2 rdfs:Literal", &[0]),
        ("q some xsd:integer", &[]),
        ("owl:topDataProperty exactly 2 xsd:boolean", &[0, 1, 2, 3]),
        ("succ(|r| > |s|)", &[0]),
        ("succ(|not r| = 1)", &[0, 1, 2]),
        ("succ(3 dvd |Thing|)", &[0, 3]),
        ("succ(2 * |C| + 1 = 5)", &[0, 1, 2]),
        ("succ(r subset B)", &[0, 2, 3]),
    ] {
        let class = parse_class(text, &mut names, &mut Vec::new()).unwrap();
        let found = Evaluator::new(&model, &names, &[]).members(&class).unwrap();
        assert_eq!(Vec::from_iter(found.ones()), members, "{text}");
    }
}

#[test]
fn each_kind_of_axiom_holds_in_one_case_and_fails_in_another() {
    let (mut names, model) = example();
    let rule = |body: &str, head: &str| {
        format!("Body({body}) Head({head})").replace("?x", "Variable(<urn:x>)").replace("?y", "Variable(<urn:y>)")
    };
    let (edge, value) = ("ObjectPropertyAtom(:r ?x ?y)", "DataPropertyAtom(:p ?x ?y)");
    let not_to_three = rule(edge, "ClassAtom(:A ?x)");
    let with_value = |class| rule(value, &format!("ClassAtom({class} ?x)"));
    for (kind, holding, failing) in [
        ("SubClassOf", ":A ObjectSomeValuesFrom(:r :C)", ":A :B"),
        ("EquivalentClasses", ":A ObjectComplementOf(:C)", ":A :B"),
        ("DisjointClasses", ":A :C", ":A :C :B"),
        ("DisjointUnion", "owl:Thing :A :C", ":B :A :C"),
        ("SubObjectPropertyOf", "ObjectPropertyChain(:r :r) :s", "ObjectPropertyChain(:r :s) :s"),
        ("SubObjectPropertyOf", ":r owl:topObjectProperty", ":r :s"),
        ("EquivalentObjectProperties", "owl:topObjectProperty ObjectInverseOf(owl:topObjectProperty)", ":r :s"),
        ("InverseObjectProperties", ":r ObjectInverseOf(:r)", ":r :r"),
        ("DisjointObjectProperties", ":r :s", ":s ObjectInverseOf(:s)"),
        ("ObjectPropertyDomain", ":r ObjectOneOf(:a :b :c)", ":r :A"),
        ("ObjectPropertyRange", ":s :C", ":r :C"),
        ("FunctionalObjectProperty", ":s", ":r"),
        ("InverseFunctionalObjectProperty", "ObjectInverseOf(:s)", ":s"),
        ("ReflexiveObjectProperty", "owl:topObjectProperty", ":s"),
        ("IrreflexiveObjectProperty", ":r", ":s"),
        ("SymmetricObjectProperty", "owl:bottomObjectProperty", ":s"),
        ("AsymmetricObjectProperty", ":r", ":s"),
        ("TransitiveObjectProperty", ":s", ":r"),
        ("SubDataPropertyOf", ":p owl:topDataProperty", ":q :p"),
        ("DisjointDataProperties", ":p :q", ":p owl:topDataProperty"),
        ("DataPropertyDomain", ":p :A", ":q :A"),
        ("DataPropertyRange", ":q xsd:float", ":p xsd:integer"),
        ("FunctionalDataProperty", ":q", ":p"),
        ("HasKey", "owl:Thing (:r) ()", "owl:Thing (:s) ()"),
        ("HasKey", ":B () (:p)", ":A () (:p)"),
        ("ClassAssertion", ":B :b", ":B :a"),
        ("ObjectPropertyAssertion", ":r :a :b", ":r :b :a"),
        ("NegativeObjectPropertyAssertion", ":r :b :a", ":r :a :b"),
        ("DataPropertyAssertion", ":p :b \"1\"^^xsd:byte", ":p :b \"x\""),
        ("NegativeDataPropertyAssertion", ":p :b \"x\"", ":p :a \"x\""),
        ("SameIndividual", ":c :c2", ":a :b"),
        ("DifferentIndividuals", ":a :b :c", ":a :c :c2"),
        ("DLSafeRule", &not_to_three, &rule(edge, "ClassAtom(:A ?y)")),
        ("DLSafeRule", &with_value(":A"), &with_value(":B")),
    ] {
        let axioms = [holding, failing]
            .map(|text| parse_axiom(&format!("{kind}({text})"), &mut names, &mut Vec::new()).unwrap());
        assert_eq!(Evaluator::new(&model, &names, &[]).first_violated(&axioms), Ok(Some(1)), "{kind}({holding})");
    }
}

fn random_interpretation(generator: &mut Generator) -> Interpretation {
    let Generator { names, classes, roles, individuals, properties, rng, .. } = generator;
    let size = rng.usize(1..5);
    let mut model = Interpretation { size, ..Interpretation::default() };
    model.individuals.extend(individuals.iter().map(|&individual| (individual, rng.usize(..size))));
    model.classes.extend(classes.iter().map(|&class| (class, (0..size).filter(|_| rng.bool()).collect())));
    for role in roles {
        model
            .objects
            .insert(role.object_property(), (0..size).map(|_| (rng.usize(..size), rng.usize(..size))).collect());
    }
    for &property in properties.iter() {
        let values = names.literals().map(|literal| value_of(names, literal).unwrap());
        model.data.insert(property, values.map(|value| (rng.usize(..size), value)).collect());
    }
    model
}

#[test]
fn normal_form_and_renaming_keep_the_meaning() {
    for (seed, logic) in (0..400).zip(Logic::ALL.into_iter().cycle()) {
        let mut generator = Generator::new(logic, seed);
        let (axioms, class) = (generator.axioms(), generator.class(3));
        let (model, names) = (random_interpretation(&mut generator), &generator.names);
        let evaluator = Evaluator::new(&model, names, &axioms);
        let mut concepts = Concepts::default();
        let concept = concepts.lower(&class);
        assert_eq!(evaluator.members(&concepts.raise(concept).unwrap()), evaluator.members(&class), "{class:?}");

        let renaming = Renaming::new(names, seed);
        let object = |property| renaming.role(crate::dl::Role::object(property)).object_property();
        let Interpretation { size, individuals, classes, objects, data } = model.clone();
        let renamed = Interpretation {
            size,
            individuals: individuals.into_iter().map(|(id, element)| (renaming.individual(id), element)).collect(),
            classes: classes.into_iter().map(|(id, members)| (renaming.class(id), members)).collect(),
            objects: objects.into_iter().map(|(id, pairs)| (object(id), pairs)).collect(),
            data: data.into_iter().map(|(id, pairs)| (renaming.data_property(id), pairs)).collect(),
        };
        let holding = |evaluator: &Evaluator, axioms: &[Axiom]| {
            axioms.iter().filter(|axiom| evaluator.holds(axiom).unwrap()).count()
        };
        assert_eq!(
            holding(&Evaluator::new(&renamed, names, &[]), &renaming.axioms(&axioms)),
            holding(&evaluator, &axioms)
        );
    }
}

#[test]
fn closing_adds_just_the_edges_that_the_property_axioms_demand() {
    use Characteristic::{Reflexive, Symmetric, Transitive};
    for seed in 0..200 {
        let mut generator = Generator::new(Logic::Full, seed);
        let mut axioms = generator.axioms();
        axioms.retain(|axiom| {
            matches!(
                axiom,
                Axiom::SubPropertyOf(..)
                    | Axiom::SubPropertyChain(..)
                    | Axiom::EquivalentProperties(_)
                    | Axiom::InverseProperties(..)
                    | Axiom::SubDataPropertyOf(..)
                    | Axiom::Characteristic(Reflexive | Symmetric | Transitive, _)
            )
        });
        let before = random_interpretation(&mut generator);
        let mut closed = before.clone();
        closed.close_properties(&axioms);
        let violated = |model| Evaluator::new(model, &generator.names, &[]).first_violated(&axioms).unwrap();
        assert_eq!(violated(&closed), None);
        assert_eq!(violated(&before).is_none(), before == closed);
    }
}
