//! Every point of a condition, in pieces. Equations are solved or swept, and not met by chance.

use std::sync::Arc;

use super::backtrack::Subtree;
use super::search::{Search, Survey};
use super::sweep::Sweep;
use super::{Point, Visit};
use crate::algebra::integers::combinatorics::{advance, vector_at};
use crate::algebra::integers::grid::Grid;
use crate::algebra::symmetry::Group;
use crate::algebra::{Elem, Field, Var};
use crate::budget::{Budget, Limited};
use crate::logic::Condition;
use crate::policy::{capacity, choice, cost};

enum Walk<'a> {
    /// Every variable is free, and points are tested one by one.
    Filter,
    Sweep(Sweep<'a>),
    Search(Search<'a>, Vec<Subtree>),
    /// The points that pass the tests of some ranges are tested one by one.
    Grid(&'a Grid),
}

pub struct Lister<'a> {
    field: &'a Field,
    dimension: usize,
    condition: Condition,
    engine: Walk<'a>,
    /// The variables that the engine leaves alone.
    free: Vec<Var>,
    /// Estimates, for all points together.
    pub steps: f64,
    pub points: f64,
    /// Some of the points, from all over.
    pub sample: Vec<Point>,
    /// A piece is a part of the engine's work, a range of the free values,
    /// and every so-manyth point of those.
    cuts: [usize; 3],
    /// Points that are not least in their orbit may be left out, and about this share is not.
    pub group: Arc<Group>,
    pub share: f64,
}

impl<'a> Walk<'a> {
    /// The search or the sweep, with the survey of whichever has seen more points.
    fn cheapest(
        condition: &Condition,
        field: &'a Field,
        dimension: usize,
        random: &mut fastrand::Rng,
        budget: &Budget,
    ) -> Limited<(Walk<'a>, Survey)> {
        let search = Search::new(condition, field, budget)?;
        let (mut survey, by_search) = (search.survey(dimension, budget)?, Walk::Search(search, Vec::new()));
        let Some(sweep) = Sweep::new(&Vec::from_iter(condition.iter()), field, budget)? else {
            return Ok((by_search, survey));
        };
        let (blocks, tried) = (sweep.blocks, sweep.blocks.min(capacity::TABLE_PROBES));
        let some =
            (0..tried).map(|at| if tried == blocks { at } else { random.u64(..blocks as u64) as usize });
        let met = sweep.list_in(some, dimension, usize::MAX, budget)?;
        if met.len() >= survey.sample.len() {
            (survey.points, survey.sample) = ((met.len() * blocks) as f64 / tried as f64, met);
        }
        let steps = sweep.estimate(budget)?;
        Ok(if steps < survey.steps {
            (Walk::Sweep(sweep), Survey { steps, ..survey })
        } else {
            (by_search, survey)
        })
    }

    fn of_grid(grid: &'a Grid, random: &mut fastrand::Rng) -> (Walk<'a>, Survey) {
        let (mut sample, mut tried) = (Vec::new(), 0);
        while sample.len() < capacity::SAMPLED_MEMBERS && tried < grid.points.min(capacity::GRID_PROBES) {
            let point = grid.point(random.u64(..grid.points));
            sample.extend(matches!(grid.failure(&point, 0), Ok(None)).then_some(point));
            tried += 1;
        }
        // Points that are too rare to be met are taken to be as rare as tests in a row make them.
        let share = sample.len() as f64 / tried as f64;
        let points = if sample.is_empty() { (grid.points as f64).sqrt() } else { share * grid.points as f64 };
        (Walk::Grid(grid), Survey { steps: 0.0, points, sample })
    }
}

impl<'a> Lister<'a> {
    pub fn new(
        field: &'a Field,
        dimension: usize,
        condition: &Condition,
        budget: &Budget,
    ) -> Limited<Lister<'a>> {
        if !field.domain.is_listed() {
            return Err(budget.refuse("the members of a field this large cannot be listed"));
        }
        let mut random = fastrand::Rng::with_seed(5);
        let used = match field.grid {
            Some(_) => (0..dimension as Var).collect(),
            None if field.is_small() => condition.variables(),
            None => Vec::new(),
        };
        let (engine, Survey { steps, points, mut sample }) = if let Some(grid) = &field.grid {
            Walk::of_grid(grid, &mut random)
        } else if used.is_empty() {
            let sample = vec![vec![0; dimension]; capacity::SAMPLED_MEMBERS];
            (Walk::Filter, Survey { steps: 0.0, points: 1.0, sample })
        } else {
            Walk::cheapest(condition, field, dimension, &mut random, budget)?
        };
        let free: Vec<Var> = (0..dimension as Var).filter(|var| used.binary_search(var).is_err()).collect();
        random.shuffle(&mut sample);
        sample.truncate(capacity::SAMPLED_MEMBERS);
        for point in &mut sample {
            free.iter().for_each(|&var| point[var as usize] = random.u32(..field.q()));
        }
        let points = points.max(1.0) * f64::from(field.q()).powi(free.len() as i32);
        let each = if used.is_empty() { cost::evaluating(condition.size()) / 2 } else { 10 };
        let (condition, steps, group) = (condition.clone(), steps + points * each as f64, Arc::default());
        Ok(Lister {
            field,
            dimension,
            condition,
            engine,
            free,
            steps,
            points,
            sample,
            cuts: [1; 3],
            group,
            share: 1.0,
        })
    }

    /// Lets it leave out blocks of points that are not least in their orbits.
    pub fn modulo(&mut self, group: Arc<Group>) {
        if let Walk::Sweep(sweep) = &self.engine {
            let (field, mut random) = (self.field, fastrand::Rng::with_seed(6));
            let passes = group.prefilter(sweep.block_variables(), field);
            let mut block =
                || sweep.block_variables().iter().map(|_| random.u32(..field.q())).collect::<Vec<_>>();
            let passed = (0..capacity::TABLE_PROBES).filter(|_| passes(&block())).count();
            self.share = (passed + 1) as f64 / (capacity::TABLE_PROBES + 1) as f64;
            self.steps = self.steps * self.share
                + sweep.blocks as f64 * (20.0 + cost::least_in_orbit(group.order() as f64));
        }
        self.group = group;
    }

    fn free_points(&self) -> usize {
        (self.field.q() as usize).saturating_pow(self.free.len() as u32)
    }

    /// Cuts the points into about so many pieces, and returns their number.
    pub fn cut(&mut self, wanted: usize, budget: &Budget) -> Limited<usize> {
        let parts = match &mut self.engine {
            Walk::Filter => 1,
            Walk::Grid(grid) => wanted.min(grid.points as usize),
            Walk::Sweep(sweep) => sweep.blocks.min(wanted),
            Walk::Search(search, subtrees) => {
                *subtrees = search.cut(wanted, budget)?;
                subtrees.len()
            }
        };
        let ranges = (wanted / parts.max(1)).clamp(1, self.free_points());
        self.cuts =
            [parts, ranges, (wanted.min(self.points as usize) / (parts.max(1) * ranges)).clamp(1, 256)];
        Ok(self.cuts.iter().product())
    }

    /// The points of a piece, until `visit` says false.
    pub fn visit(&self, piece: usize, budget: &Budget, visit: Visit) -> Limited<bool> {
        let ([parts, ranges, turns], field) = (self.cuts, self.field);
        let (part, range, turn) = (piece / turns / ranges, piece / turns % ranges, piece % turns);
        let share = |total: usize, index: usize, count: usize| {
            (total as u128 * index as u128 / count as u128) as usize
                ..(total as u128 * (index as u128 + 1) / count as u128) as usize
        };
        let (values, mut seen) = (share(self.free_points(), range, ranges), 0usize);
        let filters = matches!(self.engine, Walk::Filter | Walk::Grid(_)) && !self.condition.is_empty();
        let first = vector_at(values.start, field.q(), self.free.len());
        let mut digits = first.clone();
        let mut with_free_values = |point: &mut [Elem]| {
            digits.copy_from_slice(&first);
            for _ in values.clone() {
                self.free.iter().zip(&digits).for_each(|(&var, &value)| point[var as usize] = value);
                seen += 1;
                if seen % 1024 == 0 {
                    budget.spend(cost::scan(1024))?;
                }
                if (turns == 1 || seen % turns == turn)
                    && (!filters || self.condition.holds(point, field))
                    && !visit(point)?
                {
                    return Ok(false);
                }
                advance(&mut digits, 0, field.q());
            }
            Ok(true)
        };
        let point = &mut vec![0; self.dimension];
        match &self.engine {
            Walk::Filter => with_free_values(point),
            Walk::Grid(grid) => {
                let numbers = share(grid.points as usize, part, parts);
                grid.walk(numbers.start as u64..numbers.end as u64, budget, &mut |found| {
                    point.copy_from_slice(found);
                    with_free_values(point)
                })
            }
            Walk::Sweep(sweep) => {
                // The least points of orbits crowd into the first blocks,
                // so a piece takes runs from all over.
                let runs = choice::runs_of_blocks(sweep.blocks / parts);
                let blocks = (0..runs).flat_map(|run| share(sweep.blocks, run * parts + part, runs * parts));
                let is_wanted = self.group.prefilter(sweep.block_variables(), field);
                sweep.visit(blocks, &is_wanted, point, budget, &mut with_free_values)
            }
            Walk::Search(search, subtrees) => {
                search.visit(&subtrees[part], point, budget, &mut with_free_values)
            }
        }
    }

    /// All points on this thread, until `visit` says false.
    pub fn all(mut self, budget: &Budget, visit: Visit) -> Limited<()> {
        for piece in 0..self.cut(1, budget)? {
            if !self.visit(piece, budget, visit)? {
                break;
            }
        }
        Ok(())
    }
}
