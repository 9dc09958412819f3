//! Growing the case tree, one distance at a time. The tree is true after every step, so a run that
//! a limit stops still has a result.

use std::collections::BTreeMap;

use petgraph::graph::NodeIndex;

use super::branch::Branch;
use super::eliminate::Eliminator;
use super::simplify::{Simplified, simplify};
use super::{Case, CaseTree, Condition, Example, Level, Problem};
use crate::analysis::Method;
use crate::budget::{Budget, Limited, MILLISECOND, Stop};
use crate::code::Code;
use crate::count::{Forecast, Point};
use crate::ideal::{CodeMap, Ideal, Request, System};

/// For the distance of one member, where that is only a hint.
const PROBE: u64 = 100 * MILLISECOND;
/// For the search for examples where only a condition is asked for.
const OPTIONAL_SEARCH: u64 = 1000 * MILLISECOND;

enum Source<'a> {
    Auto(Box<Eliminator<'a>>),
    Groebner(CodeMap),
}

pub struct Splitter<'a> {
    pub problem: &'a Problem,
    method: Method,
    counts: bool,
    put_off: Vec<(NodeIndex, f64)>,
    source: Option<Source<'a>>,
    /// Levels that were derived ahead of their turn.
    derived: BTreeMap<usize, Level>,
    pub tree: CaseTree,
    /// Whether it is settled if the family has members.
    pub has_started: bool,
    /// A level whose condition is known, but not yet whether it splits its case.
    pub pending: Option<(usize, Level)>,
}

impl<'a> Splitter<'a> {
    pub fn new(problem: &'a Problem, method: Method, counts: bool) -> Splitter<'a> {
        Splitter {
            problem,
            method,
            counts,
            put_off: Vec::new(),
            source: None,
            derived: BTreeMap::new(),
            tree: CaseTree::default(),
            has_started: false,
            pending: None,
        }
    }

    /// Grows the whole tree, or only the split at one distance.
    pub fn grow(&mut self, target: Option<usize>, budget: &Budget) -> Limited<()> {
        let Problem { space, assumed, encoder, ceiling, .. } = self.problem;
        budget.announce("looking for a member".into());
        let Some(member) = space.find(assumed, budget)? else {
            self.has_started = true;
            return Ok(());
        };
        let branch = Branch::root().with(assumed, &space.field, budget)?;
        let mut root = Case::new(usize::from(encoder.is_systematic())..=*ceiling, branch);
        (root.level, root.example) =
            (Some(Level { is_minimal: true, ..Level::default() }), Some(self.example(&member)));
        (self.tree, self.has_started) = (CaseTree::with_root(root), true);
        let mut tip = NodeIndex::new(0);
        self.count_or_put_off(tip, budget)?;
        match target {
            _ if space.dimension == 0 && self.method == Method::Auto => {
                self.measure(tip, target.unwrap_or(usize::MAX), budget)?
            }
            // Where only a condition is wanted, it may stay open which members meet it.
            Some(t) => tip = self.step(tip, t, !self.counts, budget)?,
            None => {
                self.skip_common_levels(tip, member, budget)?;
                while self.tree[tip].distance().is_none() {
                    tip = self.step(tip, self.tree[tip].distances.start() + 1, false, budget)?;
                }
            }
        }
        self.show_closest_pair(tip, budget)
    }

    fn example(&self, point: &Point) -> Example {
        Example { member: self.problem.change.old_point(point, self.problem.field()), closest_pair: None }
    }

    /// Where all members have a large distance, the levels far below it need no condition. The
    /// distance of one member is tried as the bound for all, and then that of a member that fails it.
    fn skip_common_levels(&mut self, root: NodeIndex, mut member: Point, budget: &Budget) -> Limited<()> {
        let (Problem { space, assumed, encoder, .. }, (low, high)) =
            (self.problem, self.tree[root].distances.clone().into_inner());
        loop {
            let encoder = encoder.at(&member, &space.field)?;
            let closest = |budget: &Budget| {
                Code::new(&encoder, &space.field, budget)?.closest_below(usize::MAX, &mut 0, budget)
            };
            let distance = budget.attempt(PROBE, closest)?.flatten().map(|pair| pair.distance());
            let Some(t) = distance.filter(|&t| t > low + 2) else { return Ok(()) };
            let level = self.level(t, assumed, budget)?;
            let Some(worse) = space.find_outside(assumed, &level.condition, budget)? else {
                self.tree[root].distances = t..=high;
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
            (&mut self.tree[root], Code::new(&self.problem.encoder, self.problem.field(), budget)?);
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
        let (problem, field) = (self.problem, self.problem.field());
        let Problem { space, assumed, encoder, .. } = problem;
        budget.announce(format!("distance {t}: deriving the condition"));
        let source = match (self.source.take(), self.method) {
            (Some(source), _) => source,
            (None, Method::Auto) => Source::Auto(Box::new(Eliminator::new(problem, budget)?)),
            (None, Method::Groebner) => {
                Source::Groebner(CodeMap::new(encoder, assumed.equations(field), field, budget)?)
            }
        };
        let condition = match self.source.insert(source) {
            Source::Auto(eliminator) => eliminator.condition(t, within, budget)?,
            Source::Groebner(map) => {
                System::new(map, Request::any(Ideal::Distance(t)), budget)?.diagonal_condition()
            }
        };
        budget.announce(format!("distance {t}: simplifying {} clauses", condition.len()));
        let simplified =
            simplify(condition, assumed, &Branch::root().with(assumed, field, budget)?, space, budget)?;
        let shown = problem.in_own_parameters(&simplified.pruned, budget)?.sorted();
        let Simplified { pruned: condition, searchable, is_minimal } = simplified;
        Ok(Level { condition, searchable, shown, is_minimal })
    }

    /// The members of a case on the spine.
    pub fn region(&self, node: NodeIndex) -> Condition {
        let level = self.tree[node].level.as_ref();
        level.map_or_else(Condition::never, |level| self.problem.assumed.and(&level.searchable))
    }

    /// Asks the last case of the spine for distance `t`, and returns the new last case.
    fn step(&mut self, tip: NodeIndex, t: usize, may_stay_open: bool, budget: &Budget) -> Limited<NodeIndex> {
        let (low, high) = self.tree[tip].distances.clone().into_inner();
        if t <= low || t > high {
            return Ok(tip);
        }
        let (space, within) = (&self.problem.space, self.region(tip));
        let level = self.derived.remove(&t).map_or_else(|| self.level(t, &within, budget), Ok)?;
        self.pending = Some((t, level.clone()));
        budget.announce(format!("distance {t}: looking for examples"));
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
        self.pending = None;
        match sides {
            None => self.tree[tip].distances = low..=t - 1,
            Some((_, None)) => {
                let case = &mut self.tree[tip];
                case.distances = t..=high;
                if case.level.as_ref().is_some_and(|earlier| level.shown.size() < earlier.shown.size()) {
                    case.level = Some(level);
                }
            }
            Some((passing, Some(failing))) => {
                let (branch, test) = (self.tree[tip].branch.clone(), level.shown.clone());
                let mut holds = Case::new(t..=high, branch.with(&level.condition, &space.field, budget)?);
                (holds.level, holds.example) = (Some(level), Some(self.example(&passing)));
                let fails = Case { example: Some(self.example(&failing)), ..Case::new(low..=t - 1, branch) };
                let next = self.tree.split(tip, test, holds, fails);
                self.tree.child(tip, false).map(|side| self.show_closest_pair(side, budget)).transpose()?;
                self.count_or_put_off(next, budget)?;
                return Ok(next);
            }
        }
        Ok(tip)
    }

    fn show_closest_pair(&mut self, leaf: NodeIndex, budget: &Budget) -> Limited<()> {
        let (Problem { encoder, change, .. }, field) = (self.problem, self.problem.field());
        let case = &mut self.tree[leaf];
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
        budget.announce(format!("distance {}: counting members", self.tree[node].distances.start()));
        match self.problem.space.forecast(&self.region(node), budget)? {
            Forecast::Counted(members) => self.tree[node].members = Some(members),
            Forecast::Steps(steps) => self.put_off.push((node, steps)),
        }
        self.tree.count_side_cases();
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
            budget.announce(format!("distance {}: counting members", self.tree[node].distances.start()));
            self.tree[node].members = Some(self.problem.space.count(&self.region(node), budget)?);
            self.tree.count_side_cases();
        }
        Ok(())
    }
}
