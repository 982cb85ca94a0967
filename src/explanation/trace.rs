//! Runs the tableau on one class with its short cuts off, and records what it does.

use super::module::Modules;
use super::narration::{Narrator, Step};
use super::premises::{Premises, assume, is_assertion};
use crate::dl::{Axiom, Concept, Expr, Individual, Names, Shape};
use crate::limits::Stop;
use crate::reasoner::{Assumption, Optimisations, Outcome, Session, Subject};
use crate::rules::HUB;

/// Up to this many class axioms are applied to every node, as in a textbook. With more that would never end.
const FEW_AXIOMS: usize = 8;
const MOST_EVENTS: usize = 50_000;

pub struct Trace {
    /// The class in negation normal form.
    pub normal_form: String,
    /// Each class axiom as ⊤ ⊑ C, unless the axioms were absorbed into rules.
    pub inclusions: Option<Vec<String>>,
    pub steps: Vec<Step>,
    /// Whether no step was left out.
    pub complete: bool,
    pub satisfiable: Result<bool, Stop>,
}

/// `names` are the premises', with any fresh ones of the class.
pub fn trace(premises: &Premises, class: &Expr, names: &Names) -> Result<Trace, Stop> {
    let goal = Axiom::SubClassOf(class.clone(), Expr::NOTHING);
    let mut module = Modules::new(premises.axioms, premises.usable()).around(&goal, &[]);
    module.sort_unstable();
    let is_textbook = module.iter().filter(|&&at| is_class_axiom(&premises.axioms[at])).count() <= FEW_AXIOMS;
    // What is compiled takes effect before the recording starts, so as much as can be is part of the question.
    let is_assumed = |axiom: &Axiom| is_assertion(axiom) || is_textbook && is_class_axiom(axiom);
    let (assumed, compiled): (Vec<usize>, Vec<_>) = module.iter().partition(|&&at| is_assumed(&premises.axioms[at]));
    let plain = Optimisations { lazy_definitions: false, saturation: false, learning: false, ..Default::default() };
    premises.ask(&compiled, Vec::new(), plain, names, |session| {
        let concept = session.concept(class)?;
        let (mut assumptions, mut inclusions) = (Vec::new(), Vec::new());
        for axiom in assumed.iter().map(|&position| &premises.axioms[position]) {
            match assume(session, axiom) {
                Some(assumption) => assumptions.push(assumption),
                None => inclusions.extend(internalise(session, axiom)?),
            }
        }
        inclusions.retain(|&inclusion| inclusion != Concept::TOP);
        assumptions.extend(inclusions.iter().map(|&inclusion| Assumption::Everywhere(inclusion)));
        assumptions.push(Assumption::Member(Subject::Individual(subject(session, concept)), concept));

        let node = |individual| Some((session.model().node(Subject::Individual(individual))?, individual));
        let nodes = [HUB].into_iter().chain(names.individuals()).filter_map(node).collect();
        session.build_whole_models();
        session.take_trace();
        let satisfiable = match session.solve(&assumptions) {
            Err(undecided @ Stop::Undecided { .. }) => return Err(undecided),
            outcome => outcome.map(|outcome| outcome == Outcome::Model),
        };
        let mut events = session.take_trace();
        let complete = satisfiable.is_ok() && events.len() <= MOST_EVENTS;
        events.truncate(MOST_EVENTS);

        let narrator = Narrator::new(session, &events, &assumptions, nodes);
        Ok(Trace {
            normal_form: narrator.concept(concept),
            inclusions: is_textbook
                .then(|| inclusions.iter().map(|&inclusion| format!("⊤ ⊑ {}", narrator.concept(inclusion))).collect()),
            steps: narrator.narrate(&events),
            complete,
            satisfiable,
        })
    })
}

fn is_class_axiom(axiom: &Axiom) -> bool {
    matches!(axiom, Axiom::SubClassOf(..) | Axiom::EquivalentClasses(_) | Axiom::DisjointUnion(..))
        || matches!(axiom, Axiom::DisjointClasses(classes) if classes.len() <= FEW_AXIOMS)
}

/// The concepts that a class axiom puts everything in: the negations of the ways for it to fail.
fn internalise(session: &mut Session, axiom: &Axiom) -> Result<Vec<Concept>, Stop> {
    let concept = |assumption| if let Assumption::Member(_, concept) = assumption { Some(concept) } else { None };
    let failures = session.counterexamples(axiom)?.into_iter();
    Ok(failures.map(|failure| !session.concepts_mut().and(failure.into_iter().filter_map(concept))).collect())
}

/// The individual that the class names, or else the hub, which is in every model and may be any element.
fn subject(session: &Session, concept: Concept) -> Individual {
    let concepts = session.concepts();
    let named = |&part| if let Shape::Nominal(individual) = *concepts.shape(part) { Some(individual) } else { None };
    concepts.conjuncts(&concept).iter().find_map(named).unwrap_or(HUB)
}
