//! Planning a census: what a member costs, which symmetries there are,
//! and which clauses are worth deriving first.

use std::sync::Arc;

use super::{Census, Sorting, Symmetries};
use crate::algebra::symmetry::Group;
use crate::budget::{Budget, Limited, Steps};
use crate::count::Lister;
use crate::eliminate::{Eliminator, Problem};
use crate::family::{Family, Member};
use crate::logic::{Condition, Literal};
use crate::policy::{allowance, capacity, choice, cost};

impl<'a> Census<'a> {
    /// A census of the members of a `case` that lie in a `region`.
    pub fn plan(
        family: &'a Family,
        case: &[Literal],
        region: Condition,
        sorting: Sorting<'a>,
        budget: &Budget,
    ) -> Limited<Census<'a>> {
        let mut census = Census::sampled(family, case, region, sorting, budget)?;
        if census.steps >= choice::PLANS_ABOVE {
            let problem =
                budget.attempt(choice::steps_for_planning(census.steps), |it| family.problem(case, it))?;
            let symmetries =
                Symmetries::find(family, case, problem.as_ref(), sorting.moves_places(), budget)?;
            let most = capacity::GROUP_ORDER.min(census.steps as usize / 20_000);
            census = census.modulo(Group::generated_by(&symmetries.generators(), most, family.ring()).into());
            let has_clauses = family.field.is_small() && family.measure.goes_by_support();
            if let Some((t, problem)) = sorting.least_distance().zip(problem).filter(|_| has_clauses) {
                census = census.pruned(t, &Arc::new(problem), budget)?;
            }
        }
        tracing::info!("the members one by one would take {}", Steps(census.steps));
        Ok(census)
    }

    /// A census whose cost for one member is taken from a few of them.
    fn sampled(
        family: &'a Family,
        case: &[Literal],
        region: Condition,
        sorting: Sorting<'a>,
        budget: &Budget,
    ) -> Limited<Census<'a>> {
        let lister = Lister::new(family.ring(), family.parameters.len(), &region, budget)?;
        let (mut member, trial, mut judged) =
            (Member::new(family), budget.allowing(allowance::SAMPLING_MEMBERS).inner(), 0);
        let mut sample = lister.sample.iter().take(1 + lister.points as usize / 16);
        let outcome = sample.try_for_each(|point| {
            // Checks that do not commute are no code at all.
            let is_a_code = family.form.quantum().is_none() || member.admits(point, &trial)?;
            is_a_code.then(|| sorting.judge(&mut member, point, &trial)).transpose().map(|_| judged += 1)
        });
        budget.check()?;
        // A member that is refused outright costs more than the whole allowance.
        let spent = if outcome.is_err() { 2 * allowance::SAMPLING_MEMBERS } else { trial.used() };
        let is_unseen = lister.sample.is_empty();
        let judging = if is_unseen { cost::UNSEEN_MEMBER } else { spent as f64 / f64::from(judged.max(1)) };
        let (case, each) = (case.to_vec(), member.cost() as f64 + judging);
        let (group, steps, is_pruned) = Default::default();
        Ok(Census { family, case, sorting, region, lister, group, each, steps, is_pruned }
            .modulo(Arc::default()))
    }

    /// This census with one member for each orbit of a group.
    fn modulo(mut self, group: Arc<Group>) -> Census<'a> {
        let (order, lister) = (group.order() as f64, &mut self.lister);
        if order > 1.0 {
            lister.modulo(group.clone());
        }
        let steps =
            lister.steps + lister.points * (lister.share * cost::least_in_orbit(order) + self.each / order);
        Census { group, steps, ..self }
    }

    /// This census within the clauses for distance `t`, a weight of messages at a time,
    /// for as long as that saves work.
    fn pruned(mut self, t: usize, problem: &Arc<Problem>, budget: &Budget) -> Limited<Census<'a>> {
        let eliminator =
            budget.attempt(allowance::EXPANDING_FOR_MEMBERS, |it| Eliminator::new(problem, it))?;
        let (Some(mut eliminator), mut region) = (eliminator, self.region.clone()) else { return Ok(self) };
        for weight in eliminator.weights(t) {
            let (before, steps) = (region.len(), choice::steps_for_pruning(self.steps));
            let derive = |budget: &Budget| {
                budget.afford(eliminator.cost(t, weight))?;
                eliminator.require(t, weight, &mut region, budget)
            };
            if self.steps < choice::PRUNES_ABOVE || budget.attempt(steps, derive)?.is_none() {
                break;
            } else if region.len() == before && !region.is_false() {
                continue;
            }
            let narrower = |it: &Budget| {
                Census::sampled(self.family, &self.case, region.clone().sorted(), self.sorting, it)
            };
            let narrower = budget.attempt(steps + allowance::SAMPLING_MEMBERS, narrower)?;
            match narrower.map(|it| it.modulo(self.group.clone())) {
                Some(narrower) if narrower.steps < self.steps => {
                    self = Census { is_pruned: true, ..narrower }
                }
                _ => break,
            }
        }
        Ok(self)
    }
}
