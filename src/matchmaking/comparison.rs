//! One offer beside one request: what is met, missing or in conflict, and what the offer has besides.

use super::aln::{Findings, Search};
use super::contraction::Concession;
use super::inquiry::{Inquiry, Offer};
use super::request::Demand;
use crate::dl::{Concept, Expr};
use crate::limits::Stop;

/// How one wish fares with an offer.
#[derive(Clone, Debug)]
pub enum Standing {
    Met,
    Missing,
    Conflict { lost: Expr, instead: Expr },
}

#[derive(Clone, Debug)]
pub struct Explanation {
    pub hypothesis: Expr,
    /// What to give up and what to keep, if there is a conflict.
    pub contraction: Option<(Expr, Expr)>,
    pub standings: Vec<Standing>,
}

impl Inquiry<'_, '_> {
    /// The offer must be satisfiable.
    pub fn explain(&mut self, demand: &Demand) -> Result<Explanation, Stop> {
        let unmet = self.unmet(&demand.parts())?;
        let standing = |part| if unmet.contains(&part) { Standing::Missing } else { Standing::Met };
        let mut standings: Vec<_> = demand.parts().into_iter().map(standing).collect();
        if unmet.is_empty() {
            return Ok(Explanation { hypothesis: Expr::THING, contraction: None, standings });
        }
        let contraction = self.contract(demand, true)?;
        let hypothesis = self.hypothesis(&contraction.keep)?;
        let mut express = |parts: &[Concept]| demand.express(self.concepts(), parts);
        for Concession { wish, lost, instead } in &contraction.concessions {
            standings[*wish] = Standing::Conflict { lost: express(lost), instead: express(instead) };
        }
        let has_conflict = !contraction.give_up.is_empty();
        let contraction = has_conflict.then(|| (express(&contraction.give_up), express(&contraction.keep)));
        Ok(Explanation { hypothesis: express(&hypothesis), contraction, standings })
    }

    /// Parts of a description that cannot hold together, none of which can be left out. It must be unsatisfiable.
    pub fn contradiction(&mut self, description: &Demand) -> Result<Vec<Expr>, Stop> {
        let core = self.about(Offer::ANYTHING).irredundant(description.parts(), Concept::BOTTOM)?;
        Ok(description
            .wishes
            .iter()
            .filter(|wish| core.contains(&wish.concept))
            .map(|wish| wish.written.clone())
            .collect())
    }

    /// Up to `most` hypotheses: the weakest, then its narrowings to one alternative, then other ways in ALN.
    /// The offer must allow the request.
    pub fn abduce(&mut self, demand: &Demand, most: usize, traces: bool, findings: &mut Findings) -> Result<(), Stop> {
        let weakest = self.hypothesis(&demand.parts())?;
        findings.hypotheses.push(weakest.clone());
        findings.is_exhaustive = weakest.is_empty();
        if weakest.is_empty() || most == 1 && !traces {
            return Ok(());
        }
        let (narrower, mut in_aln) = (self.choices(&weakest, demand.whole, most)?, Findings::default());
        self.add_new(narrower, most, findings)?;
        let mut search = Search::new(self, &demand.parts())?;
        if traces {
            findings.steps = search.retrace(&weakest)?;
        }
        if findings.hypotheses.len() < most {
            search.briefly().run(most, &mut in_aln)?;
        }
        self.add_new(in_aln.hypotheses, most, findings)?;
        findings.is_exhaustive = in_aln.is_exhaustive && findings.hypotheses.len() < most;
        Ok(())
    }

    /// Adds the hypotheses that are not a known one in other words.
    fn add_new(&mut self, hypotheses: Vec<Vec<Concept>>, most: usize, findings: &mut Findings) -> Result<(), Stop> {
        for parts in hypotheses {
            let (new, mut is_new) = (self.and(&parts), findings.hypotheses.len() < most);
            for known in &findings.hypotheses {
                let known = self.and(known);
                is_new = is_new && !(self.entails(&[known], new)? && self.entails(&[new], known)?);
            }
            findings.hypotheses.extend(is_new.then_some(parts));
        }
        Ok(())
    }

    /// What `description` says that `other` does not. What contradicts `other` is part of it only `with_conflicts`.
    /// Both must be satisfiable.
    pub fn surplus(&mut self, description: &Demand, other: Concept, with_conflicts: bool) -> Result<Expr, Stop> {
        let mut reversed = self.about(Offer::of(vec![other]));
        let contraction = reversed.contract(description, false)?;
        let mut parts = reversed.remainder(&contraction.keep)?;
        if with_conflicts {
            parts.splice(0..0, contraction.give_up);
        }
        Ok(description.express(self.concepts(), &parts))
    }
}
