//! Growing the spine of one part of the case tree. The tree is true after every step, so a run that a
//! limit stops still has a result.

mod by_clauses;
mod by_members;

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::time::Instant;

use petgraph::graph::NodeIndex;

use super::frame::Frame;
use super::method::Deriver;
use super::{Case, CaseTree, Example, Level, Method, Problem, Record, member};
use crate::algebra::Domain;
use crate::budget::{Budget, Limited, Steps, Stop};
use crate::code::Interval;
use crate::count::Tally;
use crate::family::Family;
use crate::logic::{Condition, Literal, canonical};
use crate::policy::{allowance, choice};
use crate::work::Answer;

#[derive(Clone, Copy)]
pub struct Settings {
    pub method: Method,
    pub counts: bool,
    /// A condition that is made from a list is given up at so many clauses.
    pub most_clauses: usize,
    /// How many members will be asked for.
    pub listed: usize,
}

impl Settings {
    /// The method that a family leaves of the one asked for.
    pub fn method_for(&self, family: &Family, budget: &Budget) -> Method {
        let (field, assumed) = (&family.field, family.assumed());
        let freedom = family
            .parameters
            .len()
            .saturating_sub(assumed.iter().filter(|it| it.literals.iter().all(|it| it.zero)).count());
        match self.method {
            _ if field.domain == Domain::Z4 || family.has_unexpanded_assumptions() => Method::Members,
            Method::Auto
                if !field.domain.is_listed()
                    || !budget.could_afford(choice::least_for_members(
                        f64::from(field.q()).powi(freedom as i32),
                    )) =>
            {
                Method::Clauses
            }
            method => method,
        }
    }
}

pub struct Splitter<'a> {
    family: &'a Family,
    /// Which of the parts it grows, and that part's literals.
    part: usize,
    case: Vec<Literal>,
    settings: Settings,
    /// The coordinates of the levels' conditions: those of `problem` while clauses are derived.
    pub frame: Frame,
    problem: &'a OnceLock<Problem>,
    /// The cases that are still to be counted, with the estimated steps.
    pub put_off: Vec<(NodeIndex, f64)>,
    deriver: Option<Deriver<'a>>,
    /// Levels that were derived ahead of their turn.
    derived: BTreeMap<usize, Level>,
}

impl<'a> Splitter<'a> {
    /// `problem` is where the expanded family will be kept.
    pub fn new(
        family: &'a Family,
        part: usize,
        case: &[Literal],
        problem: &'a OnceLock<Problem>,
        settings: Settings,
    ) -> Splitter<'a> {
        Splitter {
            family,
            part,
            case: case.to_vec(),
            settings,
            frame: Frame::new(family, case),
            problem,
            put_off: Vec::new(),
            deriver: None,
            derived: BTreeMap::new(),
        }
    }

    /// Grows the whole spine, or only the split at one distance.
    pub fn grow(&mut self, record: &mut Record, target: Option<usize>, budget: &Budget) -> Limited<()> {
        let (root, method) =
            (record.found.parts[self.part].root, self.settings.method_for(self.family, budget));
        if !self.family.has_unexpanded_assumptions() {
            self.count_or_put_off(record, root, budget)?;
        }
        match method {
            _ if self.frame.space.dimension == 0 && method != Method::Groebner => {
                self.measure(&mut record.found.tree[root], target.unwrap_or(usize::MAX), budget)?
            }
            Method::Members => self.by_members(record, target, |_| true, budget).map(drop)?,
            Method::Auto => self.by_the_cheaper(record, target, budget)?,
            _ => self.by_clauses(record, target, budget, budget)?,
        }
        let spine: Vec<NodeIndex> = record.found.tree.spine(root).collect();
        spine.into_iter().try_for_each(|node| {
            let leaf = record.found.tree.child(node, false).unwrap_or(node);
            self.show_closest_pair(&mut record.found.tree[leaf], budget)
        })
    }

    /// Clauses get a first allowance, and a second that depends on what the members would cost.
    fn by_the_cheaper(&mut self, record: &mut Record, target: Option<usize>, budget: &Budget) -> Limited<()> {
        let mut steps = allowance::CLAUSES_FIRST;
        for is_last in [false, true] {
            match self.by_clauses(record, target, &budget.allowing(steps), budget) {
                Err(Stop::OutOfReach) => tracing::info!("clauses need more than {}", Steps(steps as f64)),
                outcome => return outcome.and_then(|()| self.count_by_members(record, target, budget)),
            }
            let is_their_turn = |estimate: f64| {
                budget.could_afford(estimate)
                    && (is_last || choice::clauses_before_members(estimate).is_none())
            };
            match self.by_members(record, target, is_their_turn, budget)? {
                None => return Ok(()),
                Some(estimate) => {
                    match choice::clauses_before_members(estimate).filter(|_| budget.could_afford(estimate)) {
                        Some(more) => steps = more,
                        None => break,
                    }
                }
            }
        }
        self.by_clauses(record, target, budget, budget)
    }

    fn tip(&self, record: &Record) -> NodeIndex {
        let root = record.found.parts[self.part].root;
        record.found.tree.spine(root).last().unwrap_or(root)
    }

    /// Finds the distance of a single code directly.
    fn measure(&self, case: &mut Case, enough: usize, budget: &Budget) -> Limited<()> {
        budget.announce("looking for the closest words".into());
        let (mut known, ceiling) =
            (Interval { floor: *case.distances.start(), closest: None }, *case.distances.end());
        case.members = self.settings.counts.then(|| 1u8.into());
        let outcome = member::close_in(&self.family.member(&[], budget)?, enough, &mut known, budget);
        let found = known.closest.as_ref().map(|pair| pair.distance);
        // A stopped search may hold a word that is heavier than the classical bounds allow the lightest to be.
        let (low, high) = match found {
            Some(weight) if outcome.is_ok() => (weight, weight),
            Some(weight) if weight < ceiling => (known.floor, weight),
            _ => (known.floor, ceiling),
        };
        if known.floor > high || high > ceiling {
            return Err(budget.fault(format!(
                "a search puts the distance at {low} to {high}, and a classical bound at {ceiling} or less"
            )));
        }
        case.distances = low..=high;
        let shown = known.closest.filter(|pair| low < high || pair.distance == high);
        case.example.iter_mut().for_each(|example| example.closest_pair = shown.clone());
        outcome
    }

    /// The members of a case that has a level.
    pub fn region(&self, case: &Case) -> Condition {
        case.level.as_ref().map_or_else(Condition::never, |level| self.frame.assumed.and(&level.searchable))
    }

    /// Gives the tip the test of level `t`, and returns the case of the members that pass it.
    fn split(
        &self,
        tree: &mut CaseTree,
        tip: NodeIndex,
        t: usize,
        level: Level,
        [passing, failing]: [Example; 2],
        budget: &Budget,
    ) -> Limited<NodeIndex> {
        let (Case { distances, branch, .. }, test) = (&tree[tip], level.shown.clone());
        let mut holds = Case::new(t..=*distances.end(), branch.with(&test, self.frame.field(), budget)?);
        (holds.level, holds.example) = (Some(level), Some(passing));
        let fails = Case { example: Some(failing), ..Case::new(*distances.start()..=t - 1, branch.clone()) };
        Ok(tree.split(tip, test, holds, fails))
    }

    fn show_closest_pair(&self, leaf: &mut Case, budget: &Budget) -> Limited<()> {
        if let Some((distance, example)) = leaf.distance().zip(leaf.example.as_mut())
            && example.closest_pair.is_none()
        {
            budget.announce(format!("distance {distance}: looking for the closest words"));
            let closest =
                match member::closest(&self.family.member(&example.member, budget)?, distance, budget) {
                    // A shard shows no words, and goes on to its share of the next level.
                    Err(Stop::OutOfReach) if budget.shard().is_some() => return Ok(()),
                    closest => closest?,
                };
            let has_another =
                || budget.fault(format!("a member of distance {distance} has closest words at another"));
            example.closest_pair =
                Some(closest.filter(|pair| pair.distance == distance).ok_or_else(has_another)?);
        }
        Ok(())
    }

    /// Counts a new case of the spine at once if that is quick, so that a finished level has its count.
    fn count_or_put_off(&mut self, record: &mut Record, node: NodeIndex, budget: &Budget) -> Limited<()> {
        if !self.settings.counts {
            return Ok(());
        }
        let (t, start) = (*record.found.tree[node].distances.start(), Instant::now());
        record.announce(format!("distance {t}: counting members"), budget);
        let case = &mut record.found.tree[node];
        match self.frame.space.forecast(&self.region(case), budget)? {
            Tally::Exact(members) => {
                tracing::info!("distance {t}: {members} members, counted in {:.1?}", start.elapsed());
                case.members = Some(members);
            }
            Tally::Pending(steps) => {
                tracing::info!("distance {t}: the count is put off, at an estimated {}", Steps(steps));
                self.put_off.push((node, steps));
            }
        }
        record.found.tree.complete_counts();
        Ok(())
    }

    /// The place of the number of members of distance `t` or more.
    fn saved_count<'b>(&self, t: usize, budget: &'b Budget) -> Answer<'b> {
        let case = canonical::literals(&self.case, &self.family.field);
        Answer::to(&format_args!("members where {case} of distance {t} or more"), budget)
    }

    /// Leaves in `put_off` only the counts that neither the tree nor the saved state has.
    fn recall_counts(&mut self, tree: &mut CaseTree, budget: &Budget) {
        for &(node, _) in &self.put_off {
            if tree[node].members.is_none() {
                tree[node].members = self.saved_count(*tree[node].distances.start(), budget).recall(|_| true);
            }
        }
        self.put_off.retain(|entry| tree[entry.0].members.is_none());
        tree.complete_counts();
    }

    /// Makes the counts that were put off, the cheapest first. If one is out of reach, so that the report
    /// will be partial anyway, only those that take a moment are made.
    pub fn finish_counts(&mut self, record: &mut Record, budget: &Budget) -> Limited<()> {
        self.recall_counts(&mut record.found.tree, budget);
        let mut long = std::mem::take(&mut self.put_off);
        long.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut outcome = long.iter().try_for_each(|entry| budget.afford(entry.1));
        long.retain(|entry| outcome.is_ok() || entry.1 <= choice::IN_A_PARTIAL_REPORT);
        for (node, _) in long {
            let (t, start) = (*record.found.tree[node].distances.start(), Instant::now());
            record.announce(format!("distance {t}: counting members"), budget);
            match self.frame.space.count(&self.region(&record.found.tree[node]), budget) {
                Ok(members) => {
                    tracing::info!("distance {t}: {members} members, counted in {:.1?}", start.elapsed());
                    self.saved_count(t, budget).keep(&members);
                    record.found.tree[node].members = Some(members);
                    record.found.tree.complete_counts();
                }
                Err(stop) => outcome = Err(stop),
            }
        }
        outcome
    }
}
