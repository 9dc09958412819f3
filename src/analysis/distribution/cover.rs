//! A union of cells, written with fewer and shorter conditions.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::integers::combinatorics::index_of;
use crate::budget::{Budget, Limited};
use crate::count::{Cell, Space};
use crate::logic::{Clause, Condition};
use crate::policy::{allowance, cost};

pub struct Cover<'a> {
    space: &'a Space,
    assumed: &'a Condition,
    /// Where each clause holds, in a space small enough to list.
    points_of: FxHashMap<Clause, FixedBitSet>,
}

impl<'a> Cover<'a> {
    pub fn new(space: &'a Space, assumed: &'a Condition) -> Cover<'a> {
        Cover { space, assumed, points_of: FxHashMap::default() }
    }

    /// Conditions that, given the assumptions, together hold exactly on the cells. Once `effort` has spent
    /// its allowance, they are as the cells were cut.
    pub fn within_allowance(&mut self, cells: &[Cell], effort: &Budget) -> Limited<Vec<Condition>> {
        let (assumed, steps) = (self.assumed, allowance::MERGING_CELLS.saturating_sub(effort.used()));
        let as_cut = || cells.iter().map(|cell| cell.clauses_beyond(assumed).cloned().collect()).collect();
        Ok(effort.attempt(steps, |it| self.merged(cells, it))?.unwrap_or_else(as_cut))
    }

    fn merged(&mut self, cells: &[Cell], budget: &Budget) -> Limited<Vec<Condition>> {
        let Some(points) = cells.iter().map(Cell::all_points).collect::<Option<Vec<_>>>() else {
            let prune =
                |cell: &Cell| self.space.prune(self.assumed, &cell.condition.clone().sorted(), budget);
            return cells.iter().map(|cell| Ok(prune(cell)?.condition)).collect();
        };
        let q = self.space.field.q();
        let empty = FixedBitSet::with_capacity((q as usize).pow(self.space.dimension as u32));
        let (mut union, mut covered, mut members) = (empty.clone(), empty.clone(), empty);
        union.extend(points.iter().copied().flatten().map(|point| index_of(point, q)));
        members.insert_range(..);
        for clause in self.assumed.iter() {
            members &= self.points(clause, budget)?;
        }
        let mut conditions = Vec::new();
        for (cell, points) in cells.iter().zip(points).sorted_by_key(|entry| std::cmp::Reverse(entry.1.len()))
        {
            if points.iter().any(|point| !covered.contains(index_of(point, q))) {
                let (condition, widened) = self.widen(cell, &members, &union, budget)?;
                covered |= widened;
                conditions.push(condition);
            }
        }
        Ok(conditions)
    }

    /// Drops a cell's clauses, the hardest first, as long as its members stay within `union`.
    fn widen(
        &mut self,
        cell: &Cell,
        members: &FixedBitSet,
        union: &FixedBitSet,
        budget: &Budget,
    ) -> Limited<(Condition, FixedBitSet)> {
        let clauses = cell.clauses_beyond(self.assumed).sorted().collect_vec();
        let mut before = vec![members.clone()];
        for (at, clause) in clauses.iter().enumerate() {
            before.push(&before[at] & self.points(clause, budget)?);
        }
        let (mut kept, mut after) = (Condition::default(), members.clone());
        for (clause, before) in clauses.into_iter().zip(&before).rev() {
            if !(before & &after).is_subset(union) {
                after &= self.points(clause, budget)?;
                kept.push(clause.clone());
            }
        }
        Ok((kept.sorted(), after))
    }

    fn points(&mut self, clause: &Clause, budget: &Budget) -> Limited<&FixedBitSet> {
        let (space, size) = (self.space, (self.space.field.q() as usize).pow(self.space.dimension as u32));
        budget.spend(cost::intersecting_sets(size))?;
        if !self.points_of.contains_key(clause) {
            budget.spend(size * cost::evaluating(clause.size() + 1))?;
            let mut points = FixedBitSet::with_capacity(size);
            points.extend(space.all_points().positions(|point| clause.holds(&point, &space.field)));
            self.points_of.insert(clause.clone(), points);
        }
        Ok(&self.points_of[clause])
    }
}
