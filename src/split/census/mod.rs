//! The method `members`: every member is looked at, or one for each orbit of the family's symmetries.
//!
//! The family is evaluated and never expanded. Where only the members of some distance are wanted, the
//! clauses that are cheap to derive refute most of the others in bulk, before any code is built.

mod describe;
mod inspector;
mod roll;
mod symmetries;

use std::collections::BTreeMap;

use itertools::Itertools;

use super::eliminate::Eliminator;
use super::problem::Problem;
use crate::algebra::Elem;
use crate::algebra::symmetry::Group;
use crate::budget::{Budget, Limited, Steps, Stop};
use crate::count::{Lister, Space};
use crate::family::Family;
use crate::ledger::Question;
use crate::logic::{Condition, Literal, canonical};
use crate::policy::{allowance, capacity, choice, cost};
use crate::work::{Answer, Job, Outcome};
pub use describe::describe;
pub use inspector::Inspector;
use roll::Finished;
pub use roll::{Roll, Sorting, Taken};
pub use symmetries::Symmetries;

/// What is found out about one member.
pub type Judge<'j, V> = &'j (dyn Fn(&mut Inspector, &[Elem], &Budget) -> Limited<V> + Sync);

pub struct Census<'a> {
    family: &'a Family,
    case: &'a [Literal],
    lister: Lister<'a>,
    group: std::sync::Arc<Group>,
    region: Condition,
    /// The steps for one member, and the estimate for all.
    each: f64,
    pub steps: f64,
    /// Whether members below some distance may be left out.
    pub is_pruned: bool,
}

/// Which members a census is about.
pub struct Scope<'a> {
    pub family: &'a Family,
    pub space: &'a Space,
    pub case: &'a [Literal],
    /// It holds the assumptions and the case, and no symmetry of the family changes its points.
    pub within: Condition,
    /// If set, members of a lesser distance need not be seen.
    pub at_least: Option<usize>,
    pub moves_places: bool,
}

impl<'a> Census<'a> {
    pub fn plan<V>(scope: Scope<'a>, judge: Judge<V>, budget: &Budget) -> Limited<Census<'a>> {
        let Scope { family, space, within, .. } = &scope;
        let mut census = Census::over(&scope, within.clone(), Default::default(), judge, budget)?;
        if census.steps < choice::PRUNES_ABOVE / 8.0 {
            return Ok(census);
        }
        let problem = budget
            .attempt(allowance::EXPANDING_FOR_MEMBERS, |budget| Problem::plain(family, scope.case, budget))?;
        let symmetries = Symmetries::find(family, scope.case, problem.as_ref(), scope.moves_places, budget)?;
        census.group = Group::generated_by(
            &symmetries.generators(),
            capacity::GROUP_ORDER.min(census.steps as usize / 20_000),
            &space.field,
        )
        .into();
        census.estimate();
        let Some((t, problem)) = scope.at_least.zip(problem).filter(|_| space.field.is_small()) else {
            return Ok(census);
        };
        let Some(mut eliminator) =
            budget.attempt(allowance::EXPANDING_FOR_MEMBERS, |budget| Eliminator::new(&problem, budget))?
        else {
            return Ok(census);
        };
        let mut region = within.clone();
        for weight in eliminator.weights(t) {
            let before = region.len();
            let derive = |budget: &Budget| {
                budget
                    .afford(eliminator.cost(t, weight))
                    .and_then(|()| eliminator.require(t, weight, &mut region, budget))
            };
            if census.steps < choice::PRUNES_ABOVE
                || budget.attempt(choice::steps_for_pruning(census.steps), derive)?.is_none()
            {
                break;
            }
            if region.len() == before && !region.is_false() {
                continue;
            }
            let narrower = |budget: &Budget| {
                Census::over(&scope, region.clone().sorted(), census.group.clone(), judge, budget)
            };
            match budget
                .attempt(choice::steps_for_pruning(census.steps) + allowance::SAMPLING_MEMBERS, narrower)?
            {
                Some(pruned) if pruned.steps < census.steps => census = Census { is_pruned: true, ..pruned },
                _ => break,
            }
        }
        Ok(census)
    }

    fn over<V>(
        scope: &Scope<'a>,
        region: Condition,
        group: std::sync::Arc<Group>,
        judge: Judge<V>,
        budget: &Budget,
    ) -> Limited<Census<'a>> {
        let (lister, mut inspector, mut judged) =
            (Lister::new(scope.space, &region, budget)?, Inspector::new(scope.family), 0usize);
        let (trial, sample) = (
            budget.allowing(allowance::SAMPLING_MEMBERS).inner(),
            lister.sample.iter().take(1 + lister.points as usize / 16),
        );
        let outcome = sample
            .into_iter()
            .try_for_each(|point| judge(&mut inspector, point, &trial).map(|_| judged += 1));
        budget.check()?;
        // A member that is refused outright costs more than the whole allowance.
        let spent = if outcome.is_err() { 2 * allowance::SAMPLING_MEMBERS } else { trial.used() };
        let each = inspector.members.cost() as f64
            + if lister.sample.is_empty() {
                cost::UNSEEN_MEMBER
            } else {
                spent as f64 / judged.max(1) as f64
            };
        let mut census = Census {
            family: scope.family,
            case: scope.case,
            lister,
            group,
            region,
            each,
            steps: 0.0,
            is_pruned: false,
        };
        census.estimate();
        Ok(census)
    }

    fn estimate(&mut self) {
        let order = self.group.order() as f64;
        if order > 1.0 {
            self.lister.modulo(self.group.clone());
        }
        self.steps = self.lister.steps
            + self.lister.points * (self.lister.share * cost::least_in_orbit(order) + self.each / order);
    }

    /// The members by their verdicts. So many as are `listed` of each verdict are kept for sure.
    pub fn run<V: Ord + Outcome>(
        self,
        sorting: Sorting,
        listed: usize,
        judge: Judge<V>,
        budget: &Budget,
    ) -> Limited<Taken<V>> {
        let case = canonical::literals(self.case, &self.family.field);
        let question = format!("members where {case} by {sorting}, with {listed} listed");
        let saved = Answer::to(&question, budget);
        saved.or_find(|| self.in_pieces(sorting, &question, listed, judge, budget)).map(Taken::from)
    }

    fn in_pieces<V: Ord + Outcome>(
        mut self,
        sorting: Sorting,
        question: &str,
        listed: usize,
        judge: Judge<V>,
        budget: &Budget,
    ) -> Limited<Finished<V>> {
        budget.afford(self.steps)?;
        let (field, inner, pieces) =
            (&self.family.field, budget.inner(), self.lister.cut(choice::pieces(self.steps), budget)?);
        tracing::info!(
            "member by member: about {:.0} points after {} clauses, a group of order {}, {pieces} pieces (estimate: {})",
            self.lister.points,
            self.region.len(),
            self.group.order(),
            Steps(self.steps)
        );
        budget.announce("looking at the members one by one".into());
        let kept = (capacity::KEPT_MEMBERS / pieces.max(1)).max(listed).max(1);
        let piece = |inspector: &mut Inspector, index: usize| {
            let mut rolls: BTreeMap<V, Roll> = BTreeMap::new();
            self.lister.visit(index, &inner, &mut |point| {
                if let weight @ 1.. = self.group.weight(point, field)
                    && inspector.members.admits(point)
                {
                    let roll = rolls.entry(judge(inspector, point, &inner)?).or_default();
                    roll.members += weight;
                    if roll.least.len() < kept { roll.least.push(point.to_vec()) } else { roll.is_cut = true }
                }
                Ok(true)
            })?;
            // A long list gives no condition, so a few of it are enough.
            for roll in rolls.values_mut().filter(|roll| roll.is_cut) {
                roll.least.truncate(listed.max(1));
            }
            Ok(rolls.into_iter().collect_vec())
        };
        let (family, group, region) = (self.family, &self.group, &self.region);
        let former = || (kept, pieces, group.order(), region.iter().as_slice(), family.key_in_format_1());
        let question = Question { text: &question, format_1: &|| Some(sorting.key_in_format_1(former())) };
        let cut = &format_args!(
            "census 1 keeping {kept} of {} modulo {}",
            canonical::condition(region, field),
            group.canonical()
        );
        let done = Job { question, cut, pieces, steps: self.steps, steps_vary: false }.run(
            budget,
            || Inspector::new(self.family),
            piece,
        )?;
        let mut rolls: BTreeMap<V, Roll> = BTreeMap::new();
        for (verdict, part) in done.results.into_iter().flatten() {
            let roll = rolls.entry(verdict).or_default();
            *roll = std::mem::take(roll).and(&part);
        }
        let finished = Finished {
            rolls: rolls.into_iter().collect(),
            group: self.group.clone(),
            is_pruned: self.is_pruned,
        };
        if done.is_whole { Ok(finished) } else { Err(Stop::OutOfReach) }
    }
}
