//! A point of a condition in a field that is too large to search.

use itertools::Itertools;

use super::decomposition::Decomposition;
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::{Elem, Var};
use crate::budget::{Budget, Limited};
use crate::count::{Point, Space};
use crate::logic::Condition;
use crate::policy::{capacity, cost};

/// Inequations hold almost everywhere, so a few points are tried first. Otherwise one variable after another
/// gets a value at which points are left: a small one, or a root of a polynomial that the count came across.
pub fn find(space: &Space, condition: &Condition, budget: &Budget) -> Limited<Option<Point>> {
    let (field, mut random) = (&space.field, fastrand::Rng::with_seed(0));
    let (mut rest, mut point) = (condition.clone(), vec![0; space.dimension]);
    let (mut decomposition, small) = (Decomposition::new(field), field.listed().unwrap_or(Elem::MAX));
    let has_points = |decomposition: &mut Decomposition, it: &Condition| {
        Ok(decomposition.of_condition(it, space.dimension, budget)?.at(field, budget)?.bits() > 0)
    };
    for round in 0.. {
        let variables = rest.variables();
        for probe in 0..capacity::SEARCH_PROBES as u32 {
            budget.spend(cost::evaluating(20 * rest.size()))?;
            let bound = (probe < 16).then(|| small.min(probe * probe + 1));
            for &var in &variables {
                point[var as usize] =
                    if let Some(bound) = bound { random.u32(..bound) } else { field.random(&mut random) };
            }
            if rest.holds(&point, field) {
                return Ok(Some(point));
            }
        }
        if round == 0 && !has_points(&mut decomposition, &rest)? {
            break;
        }
        let atoms =
            rest.atoms().into_iter().map(|atom| atom.poly()).filter(|poly| poly.variables().len() == 1);
        let mut candidates: Vec<(Var, Elem)> = Vec::new();
        for poly in atoms.chain(decomposition.univariate()) {
            if let Some(&var) = poly.variables().first().filter(|var| variables.contains(var)) {
                candidates.extend(poly.roots(field, budget)?.into_iter().map(|root| (var, root)));
            }
        }
        let plain =
            itertools::iproduct!(0..small.min(capacity::SEARCH_PROBES as Elem), variables.iter().copied())
                .map(|(value, var)| (var, value));
        let fits = |(var, value): (Var, Elem)| {
            let narrower = rest.assign(|it| (it == var).then_some(value), field)?;
            Ok(has_points(&mut decomposition, &narrower)?.then_some((var, value, narrower)))
        };
        let found =
            candidates.into_iter().chain(plain).unique().map(fits).find_map(Result::transpose).transpose()?;
        let (var, value, narrower) =
            found.ok_or_else(|| budget.refuse("members exist, but in a field this large none was found"))?;
        variables.iter().for_each(|&it| point[it as usize] = 0);
        (point[var as usize], rest) = (value, narrower);
    }
    Ok(None)
}
