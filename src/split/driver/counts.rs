//! The counts of the cases. A quick one is made at once, and the others once all conditions are known.

use std::time::Instant;

use itertools::Itertools;
use num_bigint::BigUint;
use petgraph::graph::NodeIndex;

use super::Driver;
use super::spine::Spine;
use crate::budget::{Budget, Limited, Steps};
use crate::count::{Count, Tally};
use crate::eliminate::Method;
use crate::logic::canonical;
use crate::policy::choice;
use crate::split::tree::PutOff;
use crate::work::Answer;

impl Spine<'_, '_> {
    /// Counts a new case of the spine at once if that is quick, so that a finished level has its count.
    pub fn count_or_put_off(&mut self, node: NodeIndex, budget: &Budget) -> Limited<()> {
        if !self.driver.settings.counts {
            return Ok(());
        }
        let (family, t, start) = (self.driver.family, *self.case(node).grades.start(), Instant::now());
        let (name, region) = (self.question.name(t), self.tree().level(node).members());
        self.driver.announce(format!("{name}: counting members"), budget);
        // An assumption without polynomials leaves the count to the census, or to a run through the members.
        let is_unseen = family.has_unexpanded_assumptions();
        match if is_unseen { Tally::Pending(0.0) } else { self.driver.points.forecast(&region, budget)? } {
            Tally::Exact(members) => {
                tracing::info!("{name}: {members} members, counted in {:.1?}", start.elapsed());
                self.tree()[node].members = Some(Count::Number(members));
            }
            Tally::Pending(steps) => {
                tracing::info!("{name}: the count is put off, at an estimated {}", Steps(steps));
                let case = canonical::literals(&self.part.literals, family.ring());
                let key = format!("members where {case} {}", self.question.key(t));
                self.driver.found.put_off.push(PutOff { node, steps, name, key });
            }
        }
        self.tree().complete_counts();
        Ok(())
    }

    /// Makes the counts that were put off by a census,
    /// where that is sooner than counting the points of the levels.
    pub fn count_by_members(&mut self, budget: &Budget) -> Limited<()> {
        self.driver.recall_counts(budget);
        let found = &self.driver.found;
        let spine = found.tree.spine(self.part.root).collect_vec();
        let waiting = found.put_off.iter().filter(|it| spine[1..].contains(&it.node)).cloned().collect_vec();
        let steps: f64 = waiting.iter().map(|it| it.steps).sum();
        let Some(first) = spine.iter().position(|&node| waiting.first().is_some_and(|it| it.node == node))
        else {
            return Ok(());
        };
        if self.method != Method::Auto || steps <= choice::CENSUS_FOR_COUNTS_ABOVE {
            return Ok(());
        }
        let census = self.census_of(spine[first - 1], budget)?;
        if 2.0 * census.steps >= steps || !budget.could_afford(census.steps) {
            return Ok(());
        }
        let (lists, _) = self.take_census(census, spine[first - 1], budget)?;
        for count in waiting {
            let reaching = lists.range(self.case(count.node).grades.start()..);
            let members: u64 = reaching.map(|it| it.1.members).sum();
            self.driver.settle(&count, Count::Number(members.into()), budget);
        }
        Ok(())
    }
}

impl Driver<'_> {
    /// Leaves in `put_off` only the counts that neither the tree nor the saved state has.
    fn recall_counts(&mut self, budget: &Budget) {
        let tree = &mut self.found.tree;
        for PutOff { node, key, .. } in &self.found.put_off {
            if tree[*node].members.is_none() {
                tree[*node].members = Answer::to(key, budget).recall::<BigUint>(|_| true).map(Count::Number);
            }
        }
        self.found.put_off.retain(|it| tree[it.node].members.is_none());
        tree.complete_counts();
    }

    fn settle(&mut self, count: &PutOff, members: Count, budget: &Budget) {
        if let Count::Number(number) = &members {
            Answer::to(&count.key, budget).keep(number);
        }
        self.found.tree[count.node].members = Some(members);
        self.found.tree.complete_counts();
    }

    /// `None` if a formula is given up.
    fn count(&mut self, node: NodeIndex, budget: &Budget) -> Limited<Option<Count>> {
        let (region, mut members) = (self.found.tree.level(node).members(), 0u64);
        if !self.family.has_unexpanded_assumptions() {
            return self.points.count(&region, budget);
        }
        self.family.each_member(&region.all_of, budget, &mut |_| {
            members += 1;
            Ok(true)
        })?;
        Ok(Some(Count::Number(members.into())))
    }

    /// Makes the counts that were put off, the cheapest first, and of equal ones the highest level. If one is
    /// out of reach, so that the report will be partial anyway, only those that take a moment are made.
    pub fn finish_counts(&mut self, budget: &Budget) -> Limited<()> {
        self.recall_counts(budget);
        let mut waiting = self.found.put_off.iter().rev().cloned().collect_vec();
        waiting.sort_by(|a, b| a.steps.total_cmp(&b.steps));
        let mut outcome = waiting.iter().try_for_each(|it| budget.afford(it.steps));
        let most = if outcome.is_ok() { f64::INFINITY } else { choice::IN_A_PARTIAL_REPORT };
        for count in waiting.iter().filter(|it| it.steps <= most) {
            let start = Instant::now();
            self.announce(format!("{}: counting members", count.name), budget);
            match self.count(count.node, budget) {
                Ok(members) => {
                    let verb = if members.is_some() { "counted" } else { "no formula was found" };
                    tracing::info!("{}: {verb} in {:.1?}", count.name, start.elapsed());
                    members.into_iter().for_each(|members| self.settle(count, members, budget));
                    self.found.put_off.retain(|it| it.node != count.node);
                }
                Err(stop) => outcome = Err(stop),
            }
        }
        outcome
    }
}
