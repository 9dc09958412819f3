//! Growing the case tree, one distance at a time. The tree is true after every step, so a run that
//! a limit stops still has a result.

use std::collections::BTreeMap;
use std::sync::Mutex;

use petgraph::graph::NodeIndex;

use super::branch::Branch;
use super::method::Deriver;
use super::simplify::{Simplified, simplify};
use super::{Case, CaseTree, Condition, Example, Findings, Level, Method, Problem};
use crate::algebra::Poly;
use crate::budget::{Budget, Limited, MILLISECOND, Stop};
use crate::code::Code;
use crate::code::bounds::Shape;
use crate::count::{Forecast, Point};

/// For the distance of one member, where that is only a hint.
const PROBE: u64 = 100 * MILLISECOND;
/// For the search for examples where only a condition is asked for.
const OPTIONAL_SEARCH: u64 = 1000 * MILLISECOND;

pub struct Splitter<'a> {
    pub problem: &'a Problem,
    method: Method,
    counts: bool,
    put_off: Vec<(NodeIndex, f64)>,
    deriver: Option<Deriver<'a>>,
    /// Levels that were derived ahead of their turn.
    derived: BTreeMap<usize, Level>,
    pub found: Findings,
    /// Gets a copy of the findings before each piece of work that may be long.
    pub checkpoint: Option<&'a Mutex<Option<Findings>>>,
}

impl<'a> Splitter<'a> {
    pub fn new(problem: &'a Problem, method: Method, counts: bool) -> Splitter<'a> {
        let (Problem { encoder, linear_part, .. }, field) = (problem, problem.field());
        let is_linear =
            linear_part.is_some() && encoder.word(&vec![0; encoder.k()], field).iter().all(Poly::is_zero);
        let shape = Shape::of(encoder, field, linear_part.is_some());
        let found =
            Findings { shape, is_linear, has_started: false, tree: CaseTree::default(), pending: None };
        let (put_off, deriver, derived, checkpoint) = Default::default();
        Splitter { problem, method, counts, put_off, deriver, derived, found, checkpoint }
    }

    pub fn announce(&self, stage: String, budget: &Budget) {
        budget.announce(stage);
        if let Some(Ok(mut checkpoint)) = self.checkpoint.map(Mutex::lock) {
            *checkpoint = Some(self.found.clone());
        }
    }

    /// Grows the whole tree, or only the split at one distance.
    pub fn grow(&mut self, target: Option<usize>, budget: &Budget) -> Limited<()> {
        let Problem { space, assumed, encoder, ceiling, .. } = self.problem;
        budget.announce("looking for a member".into());
        let Some(member) = space.find(assumed, budget)? else {
            self.found.has_started = true;
            return Ok(());
        };
        let branch = Branch::root().with(assumed, &space.field, budget)?;
        let mut root = Case::new(usize::from(encoder.is_systematic())..=*ceiling, branch);
        (root.level, root.example) =
            (Some(Level { is_minimal: true, ..Level::default() }), Some(self.example(&member)));
        (self.found.tree, self.found.has_started) = (CaseTree::with_root(root), true);
        let mut tip = NodeIndex::new(0);
        self.count_or_put_off(tip, budget)?;
        match target {
            _ if space.dimension == 0 && self.method == Method::Auto => {
                self.measure(tip, target.unwrap_or(usize::MAX), budget)?
            }
            // Where only a condition is wanted, it may stay open which members meet it.
            Some(t) => tip = self.step(tip, t, !self.counts, budget)?,
            None => {
                while self.found.tree[tip].distance().is_none() {
                    self.skip_common_levels(tip, budget)?;
                    tip = self.step(tip, self.found.tree[tip].distances.start() + 1, false, budget)?;
                }
            }
        }
        self.show_closest_pair(tip, budget)
    }

    fn example(&self, point: &Point) -> Example {
        Example { member: self.problem.change.old_point(point, self.problem.field()), closest_pair: None }
    }

    /// Where all members of a case have a much greater distance, the levels between need no condition.
    /// The distance of one member is tried as the bound for all, and then that of a member that fails it.
    fn skip_common_levels(&mut self, tip: NodeIndex, budget: &Budget) -> Limited<()> {
        let (Problem { space, encoder, change, .. }, case, within) =
            (self.problem, &self.found.tree[tip], self.region(tip));
        let (low, high) = case.distances.clone().into_inner();
        let example = case.example.as_ref().filter(|_| high > low + 2);
        let Some(mut member) = example.map(|it| change.new_point(&it.member, &space.field)) else {
            return Ok(());
        };
        loop {
            let encoder = encoder.at(&member, &space.field)?;
            let closest = |budget: &Budget| {
                Code::new(&encoder, &space.field, budget)?.closest_below(usize::MAX, &mut low.clone(), budget)
            };
            let distance = budget.attempt(PROBE, closest)?.flatten().map(|pair| pair.distance());
            let Some(t) = distance.filter(|&t| t > low + 2) else { return Ok(()) };
            let level = self.level(t, &within, budget)?;
            let Some(worse) = space.find_outside(&within, &level.condition, budget)? else {
                self.found.tree[tip].distances = t..=high;
                return Ok(());
            };
            self.derived.insert(t, level);
            member = worse;
        }
    }

    /// Finds the distance of a single code directly.
    fn measure(&mut self, root: NodeIndex, enough: usize, budget: &Budget) -> Limited<()> {
        budget.announce("looking for the closest words".into());
        let (case, code) =
            (&mut self.found.tree[root], Code::new(&self.problem.encoder, self.problem.field(), budget)?);
        let mut floor = *case.distances.start();
        let closest = code.closest_below(enough, &mut floor, budget);
        case.distances = floor.min(self.problem.ceiling)..=self.problem.ceiling;
        if let Some((closest, example)) = closest?.zip(case.example.as_mut()) {
            (case.distances, example.closest_pair) = (closest.distance()..=closest.distance(), Some(closest));
        }
        Ok(())
    }

    /// The condition for distance `t` or more. Every member that has it is known to lie `within`.
    pub fn level(&mut self, t: usize, within: &Condition, budget: &Budget) -> Limited<Level> {
        if let Some(level) = self.derived.remove(&t) {
            return Ok(level);
        }
        let (problem, field) = (self.problem, self.problem.field());
        let Problem { space, assumed, .. } = problem;
        self.announce(format!("distance {t}: deriving the condition"), budget);
        let deriver = self.deriver.take().map_or_else(|| Deriver::new(self.method, problem, budget), Ok)?;
        let condition = self.deriver.insert(deriver).condition(t, within, budget)?;
        budget.announce(format!("distance {t}: simplifying {} clauses", condition.len()));
        let simplified =
            simplify(condition, assumed, &Branch::root().with(assumed, field, budget)?, space, budget)?;
        let shown = problem.in_own_parameters(&simplified.pruned, budget)?.sorted();
        let Simplified { pruned: condition, searchable, is_minimal } = simplified;
        Ok(Level { condition, searchable, shown, is_minimal })
    }

    /// The members of a case on the spine.
    pub fn region(&self, node: NodeIndex) -> Condition {
        let level = self.found.tree[node].level.as_ref();
        level.map_or_else(Condition::never, |level| self.problem.assumed.and(&level.searchable))
    }

    /// Asks the last case of the spine for distance `t`, and returns the new last case.
    fn step(&mut self, tip: NodeIndex, t: usize, may_stay_open: bool, budget: &Budget) -> Limited<NodeIndex> {
        let (low, high) = self.found.tree[tip].distances.clone().into_inner();
        if t <= low || t > high {
            return Ok(tip);
        }
        let (space, within) = (&self.problem.space, self.region(tip));
        let level = self.level(t, &within, budget)?;
        self.found.pending = Some((t, level.clone()));
        self.announce(format!("distance {t}: looking for examples"), budget);
        let sides = |budget: &Budget| {
            let Some(passing) = space.find(&self.problem.assumed.and(&level.searchable), budget)? else {
                return Ok(None);
            };
            Ok(Some((passing, space.find_outside(&within, &level.condition, budget)?)))
        };
        let sides = match may_stay_open {
            true => budget.attempt(OPTIONAL_SEARCH, sides)?,
            false => Some(sides(budget)?),
        };
        let Some(sides) = sides else { return Ok(tip) };
        self.found.pending = None;
        match sides {
            None => self.found.tree[tip].distances = low..=t - 1,
            Some((_, None)) => {
                let case = &mut self.found.tree[tip];
                case.distances = t..=high;
                if case.level.as_ref().is_some_and(|earlier| level.shown.size() < earlier.shown.size()) {
                    case.level = Some(level);
                }
            }
            Some((passing, Some(failing))) => {
                let (branch, test) = (self.found.tree[tip].branch.clone(), level.shown.clone());
                let mut holds = Case::new(t..=high, branch.with(&level.condition, &space.field, budget)?);
                (holds.level, holds.example) = (Some(level), Some(self.example(&passing)));
                let fails = Case { example: Some(self.example(&failing)), ..Case::new(low..=t - 1, branch) };
                let next = self.found.tree.split(tip, test, holds, fails);
                self.found
                    .tree
                    .child(tip, false)
                    .map(|side| self.show_closest_pair(side, budget))
                    .transpose()?;
                self.count_or_put_off(next, budget)?;
                return Ok(next);
            }
        }
        Ok(tip)
    }

    fn show_closest_pair(&mut self, leaf: NodeIndex, budget: &Budget) -> Limited<()> {
        let (Problem { encoder, change, .. }, field) = (self.problem, self.problem.field());
        let case = &mut self.found.tree[leaf];
        if let Some((mut distance, example)) = case.distance().zip(case.example.as_mut())
            && example.closest_pair.is_none()
        {
            budget.announce(format!("distance {distance}: looking for the closest words"));
            let member = encoder.at(&change.new_point(&example.member, field), field)?;
            let closest =
                Code::new(&member, field, budget)?.closest_below(usize::MAX, &mut distance, budget)?;
            debug_assert_eq!(closest.as_ref().map(|it| it.distance()), Some(*case.distances.start()));
            example.closest_pair = closest;
        }
        Ok(())
    }

    /// Counts a new case of the spine at once if that is quick, so that a finished level has its count.
    fn count_or_put_off(&mut self, node: NodeIndex, budget: &Budget) -> Limited<()> {
        if !self.counts {
            return Ok(());
        }
        self.announce(
            format!("distance {}: counting members", self.found.tree[node].distances.start()),
            budget,
        );
        match self.problem.space.forecast(&self.region(node), budget)? {
            Forecast::Counted(members) => self.found.tree[node].members = Some(members),
            Forecast::Steps(steps) => self.put_off.push((node, steps)),
        }
        self.found.tree.count_side_cases();
        Ok(())
    }

    /// The estimated steps of the counts that were put off.
    pub fn steps_put_off(&self) -> f64 {
        self.put_off.iter().map(|entry| entry.1).sum()
    }

    /// Makes those counts, the cheapest first. If one is out of reach, so that the report will be
    /// partial anyway, only those that take a moment are made.
    pub fn finish_counts(&mut self, budget: &Budget) -> Limited<()> {
        let mut long = std::mem::take(&mut self.put_off);
        long.sort_by(|a, b| a.1.total_cmp(&b.1));
        let is_hopeless = long.iter().any(|entry| budget.afford(entry.1).is_err());
        for (node, steps) in long {
            if is_hopeless && steps > 500.0 * MILLISECOND as f64 {
                return budget.check().and(Err(Stop::OutOfReach));
            }
            self.announce(
                format!("distance {}: counting members", self.found.tree[node].distances.start()),
                budget,
            );
            self.found.tree[node].members = Some(self.problem.space.count(&self.region(node), budget)?);
            self.found.tree.count_side_cases();
        }
        Ok(())
    }
}
