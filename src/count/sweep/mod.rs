//! Bit-sliced enumeration of a small space: 256 points a step.
//!
//! The last few variables run over the lanes of a mask and the others over blocks. An atom that is
//! a sum of a lane part and a block part, as every linear one is, vanishes on a mask that is looked
//! up by the block part's value, whatever the field.

mod block;

use indexmap::IndexSet;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::backtrack::Counting;
use super::circuit::{Circuit, Node};
use super::{Point, Tally, Visit};
use crate::algebra::integers::combinatorics::{power_within, vector_at};
use crate::algebra::{Elem, Field, Monomial, Poly, Var};
use crate::bits::{Mask, ones};
use crate::budget::{Budget, Limited};
use crate::logic::{Atom, Clause, Condition};
use crate::policy::{capacity, choice, cost};
use crate::work::{Coupling, Done, Job};
use block::Block;

/// Where a literal finds the lanes on which its atom vanishes.
#[derive(Clone, Copy)]
enum Source {
    /// `masks[table + value of node]`.
    Table { table: u32, node: Node },
    /// Computed for each block from `mixed[index]`.
    Mixed(u32),
}

struct Test {
    need: usize,
    /// Each literal's source, and whether it is to be zero.
    literals: Vec<(Source, bool)>,
}

pub struct Sweep<'a> {
    field: &'a Field,
    /// The block variables, then the lane variables.
    variables: Vec<Var>,
    block_variables: usize,
    lanes: usize,
    pub blocks: usize,
    circuit: Circuit,
    masks: Vec<Mask>,
    /// The values over the lanes of each lane monomial, and the lanes where it is not zero.
    columns: Vec<(Vec<u8>, Mask)>,
    /// Atoms as sums of a block part times a column.
    mixed: Vec<Vec<(Node, usize)>>,
    tests: Vec<Test>,
    /// The tests come in tiers of growing length, and most blocks never reach the later ones. For each tier:
    /// the end of its tests, and of its nodes in each stage of the circuit.
    tiers: Vec<(usize, Vec<usize>)>,
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Sifted {
    /// For each clause, the points at which it is the first to fail.
    pub failures: Vec<u64>,
    pub survivors: u64,
}

/// What compiling has seen before.
#[derive(Default)]
struct Known<'c> {
    sources: FxHashMap<&'c Atom, Source>,
    tables: FxHashMap<Poly, u32>,
    columns: IndexSet<Monomial, FxBuildHasher>,
}

impl<'a> Sweep<'a> {
    /// `None` if the field or the space is too large.
    pub fn new(clauses: &[&Clause], field: &'a Field, budget: &Budget) -> Limited<Option<Sweep<'a>>> {
        if !field.is_small() || field.q() as usize > Mask::LANES {
            return Ok(None);
        }
        let variables = Condition::variables_of(clauses.iter().copied());
        let lane_variables = (Mask::LANES.ilog(field.q() as usize) as usize).min(variables.len());
        let block_variables = variables.len() - lane_variables;
        let Some(blocks) = power_within(field.q(), block_variables, capacity::SWEPT_BLOCKS) else {
            return Ok(None);
        };
        let (lanes, circuit) =
            (field.q().pow(lane_variables as u32) as usize, Circuit::new(&variables[..block_variables]));
        let (masks, columns, mixed, tests, tiers) = Default::default();
        let mut sweep = Sweep {
            field,
            variables,
            block_variables,
            lanes,
            blocks,
            circuit,
            masks,
            columns,
            mixed,
            tests,
            tiers,
        };
        let mut known = Known::default();
        for clause in clauses {
            let literals =
                clause.literals.iter().map(|it| Ok((sweep.source(&it.atom, &mut known, budget)?, it.zero)));
            let literals = literals.collect::<Limited<_>>()?;
            sweep.tests.push(Test { need: clause.need, literals });
            let tests = sweep.tests.len();
            if (tests >= 4 && tests.is_power_of_two()) || tests == clauses.len() {
                sweep.tiers.push((tests, sweep.circuit.lengths()));
            }
        }
        Ok(Some(sweep))
    }

    /// A sweep, if one pass is cheap beside the size of the clauses.
    pub fn if_quick(clauses: &[&Clause], field: &'a Field, budget: &Budget) -> Limited<Option<Sweep<'a>>> {
        let Some(sweep) = Sweep::new(clauses, field, budget)? else { return Ok(None) };
        let literals: usize = clauses.iter().map(|clause| clause.literals.len()).sum();
        Ok(choice::is_quick_sweep(sweep.estimate(budget)?, literals).then_some(sweep))
    }

    pub fn dimension(&self) -> usize {
        self.variables.len()
    }

    fn source<'c>(&mut self, atom: &'c Atom, known: &mut Known<'c>, budget: &Budget) -> Limited<Source> {
        if let Some(&source) = known.sources.get(atom) {
            return Ok(source);
        }
        budget.spend(cost::terms(4 * atom.poly().len()))?;
        let first_lane = self.variables.get(self.block_variables).copied().unwrap_or(Var::MAX);
        let part = |keep: &dyn Fn(&Monomial) -> bool| {
            Poly::from_terms(atom.poly().terms().iter().filter(|term| keep(&term.0)).cloned(), self.field)
        };
        let lane_part = part(&|it| it.powers().first().is_none_or(|power| power.0 >= first_lane));
        let block_part = part(&|it| it.powers().last().is_some_and(|power| power.0 < first_lane));
        let source = if lane_part.len() + block_part.len() == atom.poly().len() {
            let node = self.circuit.node(&block_part, budget)?;
            Source::Table { table: self.table(lane_part, block_part.is_zero(), known, budget)?, node }
        } else {
            let parts = atom.poly().collect(|var| var >= first_lane).into_iter();
            let parts = parts
                .map(|(monomial, it)| Ok((self.circuit.node(&it, budget)?, self.column(monomial, known))));
            let parts = parts.collect::<Limited<_>>()?;
            self.mixed.push(parts);
            Source::Mixed(self.mixed.len() as u32 - 1)
        };
        known.sources.insert(atom, source);
        Ok(source)
    }

    fn column(&mut self, monomial: Monomial, known: &mut Known) -> usize {
        let (index, is_new) = known.columns.insert_full(monomial);
        if is_new {
            let (field, mut values) = (self.field, vec![1u8]);
            for &var in &self.variables[self.block_variables..] {
                let exponent = known.columns[index].exponent(var).into();
                let powers: Vec<Elem> = (0..field.q()).map(|x| field.pow(x, exponent)).collect();
                let products =
                    itertools::iproduct!(&values, &powers).map(|(&a, &b)| field.mul(a.into(), b) as u8);
                values = products.collect();
            }
            let nonzero = Mask::from_fn(self.lanes, |lane| values[lane] != 0);
            self.columns.push((values, nonzero));
        }
        index
    }

    /// The masks on which `lane_part + v` vanishes, for each v or for v = 0 alone.
    fn table(
        &mut self,
        lane_part: Poly,
        zero_only: bool,
        known: &mut Known,
        budget: &Budget,
    ) -> Limited<u32> {
        if let Some(&table) = known.tables.get(&lane_part) {
            return Ok(table);
        }
        budget.spend(cost::filling_lanes(self.lanes, lane_part.len()))?;
        let mut values = vec![0; self.lanes];
        for (monomial, coefficient) in lane_part.terms() {
            let column = self.column(monomial.clone(), known);
            block::add_column(&mut values, *coefficient, &self.columns[column].0, self.field);
        }
        let table = self.masks.len();
        if zero_only {
            self.masks.push(Mask::from_fn(self.lanes, |lane| values[lane] == 0));
        } else {
            self.masks.resize(table + self.field.q() as usize, Mask::EMPTY);
            for (lane, &value) in values.iter().enumerate() {
                self.masks[table + self.field.neg(value.into()) as usize].set(lane);
            }
            known.tables.insert(lane_part, table as u32);
        }
        Ok(table as u32)
    }

    /// The steps of one pass, from a few blocks.
    pub fn estimate(&self, budget: &Budget) -> Limited<f64> {
        let samples = (self.blocks / 16).clamp(1, 8);
        let (mut block, mut random) = (Block::new(self), fastrand::Rng::with_seed(3));
        let (mut failures, mut typical) = (vec![0; self.tests.len()], 0);
        for _ in 0..samples {
            // Coming to a block from afar costs more than going on to the next.
            let start = random.u64(..self.blocks as u64) as usize;
            block.sift(start, &mut failures);
            let before = block.work;
            block.sift((start + 1) % self.blocks, &mut failures);
            typical += block.work - before;
        }
        budget.spend(block.work)?;
        Ok(typical as f64 / samples as f64 * self.blocks as f64)
    }

    /// Sifts run number `index`, where the blocks are cut into runs of one `length`.
    fn sift_run(&self, index: usize, length: usize, budget: &Budget) -> Limited<Sifted> {
        let mut block = Block::new(self);
        let mut sifted = Sifted { failures: vec![0; self.tests.len()], survivors: 0 };
        for at in index * length..self.blocks.min((index + 1) * length) {
            sifted.survivors += block.sift(at, &mut sifted.failures).count();
            if block.work > capacity::STEPS_BETWEEN_CHECKS {
                budget.spend(std::mem::take(&mut block.work))?;
            }
        }
        budget.spend(block.work).map(|()| sifted)
    }

    /// One quick pass.
    pub fn sift(&self, budget: &Budget) -> Limited<Sifted> {
        let length = (self.blocks / 256).max(64);
        let part = |index: usize| self.sift_run(index, length, budget);
        let nothing = || Sifted { failures: vec![0; self.tests.len()], survivors: 0 };
        (0..self.blocks.div_ceil(length)).into_par_iter().map(part).try_reduce(nothing, |mut sum, part| {
            sum.failures.iter_mut().zip(part.failures).for_each(|(a, b)| *a += b);
            sum.survivors += part.survivors;
            Ok(sum)
        })
    }

    /// The points at which every clause holds.
    pub fn count(&self, Counting { question, steps, budget }: Counting) -> Limited<Tally> {
        let length = self.blocks.div_ceil(choice::pieces(steps));
        let piece = |(): &mut (), index: usize| Ok(self.sift_run(index, length, budget)?.survivors);
        let cut = &format_args!("sweep 1 of {} blocks in {}", self.blocks, self.variables.iter().format(","));
        let job =
            Job { question, cut, pieces: self.blocks.div_ceil(length), steps, coupling: Coupling::None };
        let Done { results, is_whole } = job.run(budget, || (), piece)?;
        Ok(if is_whole { Tally::of(results.into_iter().sum::<u64>()) } else { Tally::Pending(steps) })
    }

    /// The first `limit` points of some blocks in dictionary order,
    /// with zero for variables that do not occur.
    pub fn list_in(
        &self,
        blocks: impl Iterator<Item = usize>,
        dimension: usize,
        limit: usize,
        budget: &Budget,
    ) -> Limited<Vec<Point>> {
        let mut points = Vec::new();
        self.visit(
            blocks.take_while(|_| limit > 0),
            &|_| true,
            &mut vec![0; dimension],
            budget,
            &mut |point| {
                points.push(point.to_vec());
                Ok(points.len() < limit)
            },
        )?;
        Ok(points)
    }

    /// The variables whose values tell the blocks apart.
    pub fn block_variables(&self) -> &[Var] {
        &self.variables[..self.block_variables]
    }

    /// Writes each point of some blocks into `point`, until `visit` says false.
    /// `is_wanted` sees a block's values first.
    pub fn visit(
        &self,
        blocks: impl Iterator<Item = usize>,
        is_wanted: &dyn Fn(&[Elem]) -> bool,
        point: &mut [Elem],
        budget: &Budget,
        visit: Visit,
    ) -> Limited<bool> {
        let (mut block, mut failures, q) = (Block::new(self), vec![0; self.tests.len()], self.field.q());
        let (of_blocks, of_lanes) = self.variables.split_at(self.block_variables);
        let mut lanes: Vec<Vec<Elem>> = Vec::new();
        for at in blocks {
            block.enter(at);
            let survivors =
                if is_wanted(&block.digits) { block.sift(at, &mut failures) } else { Mask::EMPTY };
            if block.work > capacity::STEPS_BETWEEN_CHECKS {
                budget.spend(std::mem::take(&mut block.work))?;
            }
            if survivors.is_empty() {
                continue;
            }
            of_blocks.iter().zip(&block.digits).for_each(|(&var, &value)| point[var as usize] = value);
            for lane in ones(&survivors.0) {
                while lanes.len() <= lane {
                    lanes.push(vector_at(lanes.len(), q, of_lanes.len()));
                }
                of_lanes.iter().zip(&lanes[lane]).for_each(|(&var, &value)| point[var as usize] = value);
                if !visit(point)? {
                    return budget.spend(block.work).map(|()| false);
                }
            }
        }
        budget.spend(block.work).map(|()| true)
    }

    /// Which clauses after the first `given` to keep, and whether each of those is proved needed.
    pub fn needed_clauses(&self, given: usize, budget: &Budget) -> Limited<(Vec<bool>, bool)> {
        let mut needed: Vec<bool> = self.sift(budget)?.failures.iter().map(|&count| count > 0).collect();
        let candidates: Vec<usize> = (0..needed.len()).filter(|&at| needed[at]).collect();
        let affordable = candidates.len() * self.blocks <= capacity::STORED_MASKS;
        if affordable && !candidates.is_empty() {
            // For each block and candidate: where it holds, and where it is the first to fail.
            let verdicts =
                |block: &mut Block, at: usize| budget.check().map(|()| block.verdicts(at, &candidates));
            let blocks =
                (0..self.blocks).into_par_iter().with_min_len(64).map_init(|| Block::new(self), verdicts);
            let blocks: Vec<Vec<(Mask, Mask)>> = blocks.collect::<Limited<_>>()?;
            let mut later_hold = vec![Mask::FULL; self.blocks];
            for (place, &clause) in candidates.iter().enumerate().rev().filter(|entry| *entry.1 >= given) {
                let mut by_block = blocks.iter().map(|block| block[place]).zip(&later_hold);
                needed[clause] = by_block.any(|((_, fails_first), &later)| !(fails_first & later).is_empty());
                if needed[clause] {
                    later_hold.iter_mut().zip(&blocks).for_each(|(later, it)| *later = *later & it[place].0);
                }
            }
        }
        Ok((needed.split_off(given), affordable))
    }
}
