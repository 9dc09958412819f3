//! The levels of a part from a census of the members that the clauses have left.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use petgraph::graph::NodeIndex;

use super::Splitter;
use crate::algebra::Elem;
use crate::budget::{Budget, Limited};
use crate::logic::Condition;
use crate::policy::{allowance, choice};
use crate::split::census::{Census, Inspector, Roll, Scope, Sorting, Taken, describe};
use crate::split::frame::{Frame, count_members};
use crate::split::{Case, Example, Level, Record};

impl Splitter<'_> {
    /// Of the members of a level, who have distance `low` or more. If one distance is asked about, those who
    /// reach it count as having it, and the others as having `low`. `Err` is the estimate that `goes_ahead` refused.
    fn take(
        &mut self,
        (top, level): (NodeIndex, &Level),
        low: usize,
        target: Option<usize>,
        goes_ahead: impl Fn(f64) -> bool,
        budget: &Budget,
    ) -> Limited<Result<Taken<usize>, f64>> {
        let judge = |inspector: &mut Inspector, point: &[Elem], budget: &Budget| match target {
            Some(t) => inspector.reaches(point, t, budget).map(|reaches| if reaches { t } else { low }),
            None => inspector.distance(point, low, budget),
        };
        let (space, within) =
            (self.family.space(), Frame::new(self.family, &self.case).assumed.and(&level.shown));
        let census = Census::plan(
            Scope {
                family: self.family,
                space: &space,
                case: &self.case,
                within,
                at_least: target,
                moves_places: true,
            },
            &judge,
            budget,
        )?;
        tracing::info!("the members one by one would take {}", crate::budget::Steps(census.steps));
        if !goes_ahead(census.steps) {
            return Ok(Err(census.steps));
        }
        let is_pruned = census.is_pruned;
        if budget.shard().is_some() && budget.could_afford(census.steps) {
            // Whatever becomes of this share, the census as a whole gives these counts.
            self.put_off.retain(|entry| entry.0 < top || (entry.0 == top && is_pruned));
        }
        census.run(Sorting::Distance { low, target }, self.settings.listed, &judge, budget).map(Ok)
    }

    /// Where the conditions are there and counting their points would take longer than a census.
    pub(super) fn count_by_members(
        &mut self,
        record: &mut Record,
        target: Option<usize>,
        budget: &Budget,
    ) -> Limited<()> {
        let (tree, root) = (&mut record.found.tree, record.found.parts[self.part].root);
        self.recall_counts(tree, budget);
        let steps: f64 = self.put_off.iter().filter(|entry| entry.0 != root).map(|entry| entry.1).sum();
        let Some(&(first, _)) = self
            .put_off
            .iter()
            .find(|entry| entry.0 != root)
            .filter(|_| steps > allowance::CLAUSES_FIRST as f64)
        else {
            return Ok(());
        };
        let above = tree.spine(root).take_while(|&node| node != first).last().unwrap_or(root);
        let (level, low) = (level_of(&tree[above], budget)?, *tree[above].distances.start());
        let Ok(taken) = self.take(
            (above, &level),
            low,
            target,
            |estimate| 2.0 * estimate < steps && budget.could_afford(estimate),
            budget,
        )?
        else {
            return Ok(());
        };
        for node in tree.spine(first).collect::<Vec<_>>() {
            let t = *tree[node].distances.start();
            let members = BigUint::from(taken.rolls.range(t..).map(|entry| entry.1.members).sum::<u64>());
            self.saved_count(t, budget).keep(&members);
            tree[node].members = Some(members);
        }
        tree.complete_counts();
        Ok(())
    }

    /// Finishes the spine, unless `goes_ahead` refuses the estimate; then that is returned.
    pub(super) fn by_members(
        &mut self,
        record: &mut Record,
        target: Option<usize>,
        goes_ahead: impl Fn(f64) -> bool,
        budget: &Budget,
    ) -> Limited<Option<f64>> {
        let mut tip = self.tip(record);
        let ((low, high), above) = (
            record.found.tree[tip].distances.clone().into_inner(),
            level_of(&record.found.tree[tip], budget)?,
        );
        if target.map_or(low == high, |t| t <= low || t > high) {
            return self.count_the_root(record, budget).map(|()| None);
        }
        record.announce("planning to look at the members".into(), budget);
        let Taken { rolls, is_pruned } = match self.take((tip, &above), low, target, goes_ahead, budget)? {
            Ok(taken) => taken,
            Err(estimate) => return Ok(Some(estimate)),
        };
        self.leave_the_problem(record, budget)?;
        let (tree, field, pending) =
            (&mut record.found.tree, &self.family.field, record.found.parts[self.part].pending.take());
        let joined = |range: &mut dyn Iterator<Item = (&usize, &Roll)>| {
            range.fold(Roll::default(), |all, entry| all.and(entry.1))
        };
        let example =
            |roll: &Roll| roll.example().map(|member| Example { member: member.clone(), closest_pair: None });
        if self.settings.counts && !is_pruned {
            tree[tip].members = Some(rolls.values().map(|roll| roll.members).sum::<u64>().into());
        }
        let (least, most) = match rolls.keys().next().zip(rolls.keys().last()) {
            Some((&least, &most)) => (least, most),
            None if is_pruned => (low, low),
            None => return Err(budget.fault("a census found no member in a case that has one")),
        };
        let mut below = rolls.get(&least).filter(|_| target != Some(least)).and_then(example);
        if is_pruned && below.is_none() {
            below = self.failing_member(&above, &rolls, target.unwrap_or(low), budget)?;
        }
        tree[tip].distances = if below.is_some() && target.is_some() { low } else { least }
            ..=target.map_or(most, |t| if most < t { t - 1 } else { high });
        if target.is_none() {
            tree[tip].example = below.clone();
        }
        for (&t, roll) in rolls.range(tree[tip].distances.start() + 1..) {
            budget.announce(format!("distance {t}: making the condition from the members"));
            let (passing, failing) = (joined(&mut rolls.range(t..)), joined(&mut rolls.range(..t)));
            let level = match pending.clone().filter(|pending| pending.0 == t) {
                Some((_, derived)) => Level {
                    is_minimal: derived.is_minimal,
                    roll: None,
                    ..Level::of_roll(Some(derived.shown), Roll::default())
                },
                None => Level::of_roll(
                    describe(
                        &passing,
                        (!is_pruned).then_some((&failing, &above.shown)),
                        self.settings.most_clauses,
                        field,
                        budget,
                    )?,
                    passing.clone(),
                ),
            };
            let examples = example(roll)
                .zip(std::mem::replace(&mut below, example(roll)))
                .ok_or_else(|| budget.fault("a census has a distance without a member"))?;
            let (upper, least) = (tip, *tree[tip].distances.start());
            tip = self.split(tree, tip, t, level, examples.into(), budget)?;
            tree[tip].members = self.settings.counts.then(|| passing.members.into());
            if let Some(side) = tree.child(upper, false).filter(|_| target.is_none()) {
                tree[side].distances = least..=least;
            }
        }
        self.count_the_root(record, budget).map(|()| None)
    }

    /// Where the counter cannot, since some assumption has no polynomials.
    fn count_the_root(&self, record: &mut Record, budget: &Budget) -> Limited<()> {
        let root = &mut record.found.tree[record.found.parts[self.part].root];
        if self.settings.counts && root.members.is_none() && self.family.has_unexpanded_assumptions() {
            root.members = Some(count_members(self.family, &self.frame.assumed, budget)?);
        }
        record.found.tree.complete_counts();
        Ok(())
    }

    /// A member that falls short of `t`, where none did that the clauses let through.
    fn failing_member(
        &self,
        above: &Level,
        rolls: &BTreeMap<usize, Roll>,
        t: usize,
        budget: &Budget,
    ) -> Limited<Option<Example>> {
        let (mut inspector, mut found) = (Inspector::new(self.family), Ok(None));
        let within: Condition = self.frame.assumed.and(&above.shown);
        let passing = rolls
            .get(&t)
            .and_then(|roll| roll.all(choice::LOOKED_UP_MEMBERS, &self.family.field))
            .unwrap_or_default();
        crate::split::frame::each_member(self.family, &within, budget, &mut |point| {
            if passing.binary_search_by(|it| it[..].cmp(point)).is_err() {
                found = inspector.reaches(point, t, budget).map(|reaches| {
                    (!reaches).then(|| Example { member: point.to_vec(), closest_pair: None })
                });
            }
            matches!(found, Ok(None))
        })?;
        found
    }

    /// Rewrites the levels so far in the family's own parameters, in which a census works.
    fn leave_the_problem(&mut self, record: &mut Record, budget: &Budget) -> Limited<()> {
        for node in record.found.tree.levels(&record.found.parts[self.part]) {
            if let Some(level) = &mut record.found.tree[node].level {
                (level.condition, level.searchable) =
                    (level.shown.clone(), self.frame.in_own_parameters(&level.searchable, budget)?);
            }
        }
        self.frame = Frame::new(self.family, &self.case);
        Ok(())
    }
}

fn level_of(case: &Case, budget: &Budget) -> Limited<Level> {
    case.level.clone().ok_or_else(|| budget.fault("a case of the spine has no level"))
}
