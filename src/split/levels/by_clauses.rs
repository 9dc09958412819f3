//! The levels of a part from clauses, a distance at a time.

use crate::split::eliminate::Eliminator;
use std::time::Instant;

use petgraph::graph::NodeIndex;

use super::Splitter;
use crate::budget::{Budget, Limited};
use crate::count::Point;
use crate::logic::{Clause, Condition};
use crate::policy::{allowance, choice};
use crate::split::frame::Frame;
use crate::split::method::Deriver;
use crate::split::simplify::Simplified;
use crate::split::{Case, Example, Level, Problem, Record, member, simplify};

/// How a level divides the members of a case, with one from each side.
enum Division {
    NonePass,
    AllPass,
    Split { passing: Point, failing: Point },
}

impl<'a> Splitter<'a> {
    /// Goes on from the last case of the spine. Clauses are derived on `ration`, and examples measured on `budget`.
    pub(super) fn by_clauses(
        &mut self,
        record: &mut Record,
        target: Option<usize>,
        ration: &Budget,
        budget: &Budget,
    ) -> Limited<()> {
        self.prepare(ration)?;
        let mut tip = self.tip(record);
        match target {
            // Where only a condition is wanted, it may stay open which members meet it.
            Some(t) => self.step(record, tip, t, !self.settings.counts, ration, budget).map(drop),
            None => {
                while record.found.tree[tip].distance().is_none() {
                    self.skip_common_levels(&mut record.found.tree[tip], ration)?;
                    let next = record.found.tree[tip].distances.start() + 1;
                    tip = self.step(record, tip, next, false, ration, budget)?;
                }
                Ok(())
            }
        }
    }

    /// Expands the family, and takes the coordinates that suit it.
    pub fn prepare(&mut self, budget: &Budget) -> Limited<&'a Problem> {
        if let Some(problem) = self.problem.get() {
            return Ok(problem);
        }
        let problem = Problem::new(self.family, &self.case, budget)?;
        self.frame = problem.frame.clone();
        Ok(self.problem.get_or_init(|| problem))
    }

    fn example(&self, point: &Point) -> Example {
        Example { member: self.frame.change.old_point(point, self.frame.field()), closest_pair: None }
    }

    /// Where all members of a case have a much greater distance, the levels between need no condition.
    /// The distance of one member is tried as the bound for all, and then that of a member that fails it.
    fn skip_common_levels(&mut self, case: &mut Case, budget: &Budget) -> Limited<()> {
        let (Frame { space, change, .. }, within) = (&self.prepare(budget)?.frame, self.region(case));
        let (low, high) = case.distances.clone().into_inner();
        let Some(mut member) =
            case.example.as_ref().filter(|_| high > low + choice::SKIPPED_LEVELS).map(|it| it.member.clone())
        else {
            return Ok(());
        };
        loop {
            let distance = budget.attempt(allowance::DISTANCE_AS_A_HINT, |budget| {
                member::distance(&self.family.member(&member, budget)?, low, usize::MAX, budget)
            })?;
            let Some(t) = distance.filter(|&t| t > low + choice::SKIPPED_LEVELS) else { return Ok(()) };
            let level = self.level(t, &within, budget)?;
            let Some(worse) = space.find_outside(&within, &level.condition, budget)? else {
                tracing::info!("distance {t}: every member that is left reaches it");
                case.distances = t..=high;
                return Ok(());
            };
            self.derived.insert(t, level);
            member = change.old_point(&worse, &space.field);
        }
    }

    /// The clauses for distance `t` or more, of the family as the equations of `within` reduce it.
    fn derive(&mut self, t: usize, within: &Condition, budget: &Budget) -> Limited<Condition> {
        let problem = self.prepare(budget)?;
        let is_new_equation = |clause: &&Clause| {
            !problem.assumed.contains(clause)
                && clause.as_unit().is_some_and(|it| it.as_equation(problem.field()).is_some())
        };
        let equations: Condition = within.iter().filter(is_new_equation).cloned().collect();
        if !equations.is_empty() {
            let narrower = problem.on_branch(&equations, budget)?;
            return Ok(equations
                .and(&Deriver::new(self.settings.method, &narrower, budget)?.condition(t, within, budget)?));
        }
        let deriver =
            self.deriver.take().map_or_else(|| Deriver::new(self.settings.method, problem, budget), Ok)?;
        self.deriver.insert(deriver).condition(t, within, budget)
    }

    /// Refuses a level of a linear family whose estimate is beyond the budget, before any of it is derived.
    pub fn afford_level(&mut self, t: usize, budget: &Budget) -> Limited<()> {
        let problem = self.prepare(budget)?;
        if problem.linear_part.is_none() {
            return Ok(());
        }
        let eliminator = Eliminator::new(problem, budget)?;
        budget.afford(
            choice::LEAST_SHARE_OF_ESTIMATE
                * eliminator.weights(t).map(|weight| eliminator.cost(t, weight)).sum::<f64>(),
        )
    }

    /// The condition for distance `t` or more. Every member that has it is known to lie `within`.
    pub fn level(&mut self, t: usize, within: &Condition, budget: &Budget) -> Limited<Level> {
        if let Some(level) = self.derived.remove(&t) {
            return Ok(level);
        }
        let (Frame { space, assumed, branch, .. }, start) = (&self.prepare(budget)?.frame, Instant::now());
        budget.announce(format!("distance {t}: deriving the condition"));
        let condition = self.derive(t, within, budget)?;
        let (derived, deriving) = (condition.len(), start.elapsed());
        budget.announce(format!("distance {t}: simplifying {derived} clauses"));
        let Simplified { pruned: condition, searchable, is_minimal } =
            simplify(condition, assumed, branch, space, budget)?;
        let shown = self.frame.in_own_parameters(&condition, budget)?.sorted();
        tracing::info!(
            "distance {t}: {derived} clauses in {deriving:.1?}, simplified to {} in {:.1?}",
            shown.len(),
            start.elapsed() - deriving
        );
        Ok(Level { condition, searchable, shown, is_minimal, ..Level::default() })
    }

    fn divide(&self, within: &Condition, level: &Level, budget: &Budget) -> Limited<Division> {
        let Frame { space, assumed, .. } = &self.frame;
        let Some(passing) = space.find(&assumed.and(&level.searchable), budget)? else {
            return Ok(Division::NonePass);
        };
        let failing = space.find_outside(within, &level.condition, budget)?;
        Ok(failing.map_or(Division::AllPass, |failing| Division::Split { passing, failing }))
    }

    /// Asks the last case of the spine for distance `t`, and returns the new last case.
    fn step(
        &mut self,
        record: &mut Record,
        tip: NodeIndex,
        t: usize,
        may_stay_open: bool,
        ration: &Budget,
        budget: &Budget,
    ) -> Limited<NodeIndex> {
        let (low, high) = record.found.tree[tip].distances.clone().into_inner();
        if t <= low || t > high {
            return Ok(tip);
        }
        let within = self.region(&record.found.tree[tip]);
        record.announce(format!("distance {t}"), budget);
        let level = match record.found.parts[self.part].pending.take().filter(|pending| pending.0 == t) {
            Some(pending) => pending.1,
            None => self.level(t, &within, ration)?,
        };
        record.found.parts[self.part].pending = Some((t, level.clone()));
        record.announce(format!("distance {t}: looking for examples"), budget);
        let division = match may_stay_open {
            true => budget.attempt(allowance::OPTIONAL_EXAMPLES, |it| self.divide(&within, &level, it))?,
            false => Some(self.divide(&within, &level, ration)?),
        };
        let Some(division) = division else { return Ok(tip) };
        let tree = &mut record.found.tree;
        let mut next = tip;
        match division {
            Division::NonePass => tree[tip].distances = low..=t - 1,
            Division::AllPass => {
                tree[tip].distances = t..=high;
                if tree[tip].level.as_ref().is_some_and(|earlier| level.shown.size() < earlier.shown.size()) {
                    tree[tip].level = Some(level);
                }
            }
            Division::Split { passing, failing } => {
                next =
                    self.split(tree, tip, t, level, [self.example(&passing), self.example(&failing)], budget)?
            }
        }
        record.found.parts[self.part].pending = None;
        if let Some(side) = record.found.tree.child(tip, false) {
            self.show_closest_pair(&mut record.found.tree[side], budget)?;
            let forecast = budget.metered();
            self.count_or_put_off(record, next, &forecast)?;
            // A level that is made stays made; the next one finds the ration spent.
            if ration.is_rationed() {
                let _ = ration.spend(forecast.used() as usize);
            }
        }
        Ok(next)
    }
}
