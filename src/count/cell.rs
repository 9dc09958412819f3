//! Non-empty sets of members that can be cut by a clause.

use num_bigint::BigUint;

use super::{Point, Space};
use crate::algebra::integers::combinatorics::power_within;
use crate::algebra::{Elem, Var};
use crate::budget::{Budget, Limited};
use crate::logic::{Claim, Clause, Condition};
use crate::policy::{capacity, cost};

#[derive(Clone)]
pub struct Cell {
    pub space: Space,
    /// The assumptions, and each clause that cut something off.
    pub condition: Condition,
    /// At least one point.
    points: Vec<Point>,
    holds_all_points: bool,
}

impl Cell {
    /// `None` if the condition has no point.
    pub fn new(space: Space, condition: Condition, budget: &Budget) -> Limited<Option<Cell>> {
        let is_few = |q| power_within(q, space.dimension, capacity::CELL_POINTS).is_some();
        let holds_all_points = space.field.listed().is_some_and(is_few);
        let points = match holds_all_points {
            true => space.all_points().filter(|point| condition.holds(point, &space.field)).collect(),
            false => Vec::from_iter(space.find(&condition, budget)?),
        };
        Ok((!points.is_empty()).then_some(Cell { space, condition, points, holds_all_points }))
    }

    pub fn example(&self) -> &Point {
        &self.points[0]
    }

    pub fn all_points(&self) -> Option<&[Point]> {
        self.holds_all_points.then_some(&self.points)
    }

    pub fn only_point(&self) -> Option<&Point> {
        self.all_points().filter(|points| points.len() == 1)?.first()
    }

    pub fn members(&self, budget: &Budget) -> Limited<BigUint> {
        self.all_points()
            .map_or_else(|| self.space.count(&self.condition, budget), |points| Ok(points.len().into()))
    }

    /// The part in which some parameters have given values.
    pub fn with_values(&self, values: &[(Var, Elem)], budget: &Budget) -> Limited<Option<Cell>> {
        budget.spend(cost::scan(self.points.len()))?;
        let agrees = |point: &&Point| values.iter().all(|&(var, value)| point[var as usize] == value);
        let mut points: Vec<Point> = self.points.iter().filter(agrees).cloned().collect();
        if points.is_empty() && self.holds_all_points {
            return Ok(None);
        }
        let condition = self.condition.clone().fixing(values.iter().copied(), &self.space.field);
        if points.is_empty() {
            points.extend(self.space.find(&condition, budget)?);
        }
        Ok((!points.is_empty()).then(|| Cell { space: self.space.clone(), condition, points, ..*self }))
    }

    /// The parts in which at least `need` of the claims hold, and in which fewer do.
    pub fn split(mut self, need: usize, claims: &[Claim], budget: &Budget) -> Limited<[Option<Cell>; 2]> {
        let terms =
            |claim: &Claim| if let Claim::Open(literal) = claim { literal.atom.poly().len() } else { 0 };
        let evaluating = cost::evaluating(claims.iter().map(terms).sum()) * self.points.len();
        budget.spend(evaluating + cost::scan(10 * self.condition.len()))?;
        let field = &self.space.field;
        let enough = |point: &Point| claims.iter().filter(|claim| claim.holds(point, field)).count() >= need;
        let (mut above, mut below): (Vec<Point>, Vec<Point>) = self.points.drain(..).partition(enough);
        let narrowed = |holds: bool| {
            let (mut condition, failures) = (self.condition.clone(), (claims.len() + 1).saturating_sub(need));
            match holds {
                true => condition.require_at_least(need, claims.iter().cloned()),
                false => condition.require_at_least(failures, claims.iter().map(Claim::negated)),
            }
            condition
        };
        if !self.holds_all_points && claims.iter().any(|claim| matches!(claim, Claim::Open(_))) {
            let (missing, holds) = if above.is_empty() { (&mut above, true) } else { (&mut below, false) };
            missing.extend(self.space.find(&narrowed(holds), budget)?);
        }
        let part =
            |points, holds| Cell { condition: narrowed(holds), points, space: self.space.clone(), ..self };
        Ok(match (above.is_empty(), below.is_empty()) {
            (_, true) => [Some(Cell { points: above, ..self }), None],
            (true, _) => [None, Some(Cell { points: below, ..self })],
            _ => [Some(part(above, true)), Some(part(below, false))],
        })
    }

    /// The clauses beyond the given ones.
    pub fn clauses_beyond<'a>(&'a self, given: &'a Condition) -> impl Iterator<Item = &'a Clause> {
        self.condition.iter().filter(|clause| !given.contains(clause))
    }
}
