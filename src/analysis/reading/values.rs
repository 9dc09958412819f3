//! A condition as a list of the values that meet it, or of those that do not.

use crate::algebra::{Poly, Var};
use crate::analysis::Wording;
use crate::budget::{Budget, Limited};
use crate::count::{Point, Space};
use crate::family::Family;
use crate::logic::{Clause, Literal};
use crate::policy::capacity;
use crate::report::Values;
use crate::split::Level;

/// A level as a list of values; `None` unless that takes fewer characters than its clauses.
pub fn shorter_list(
    family: &Family,
    level: &Level,
    case: &[Literal],
    budget: &Budget,
) -> Limited<Option<Values>> {
    let (field, condition) = (family.ring(), &level.shown.all_of);
    if let Some(list) = &level.list {
        let is_shorter =
            |it: &Vec<Point>| level.is_unwritten || it.len() * family.parameters.len() < condition.size();
        let points = list.all(capacity::LISTED_VALUES, field).filter(is_shorter);
        return Ok(points.map(|it| spelled(family, family.parameters.clone(), true, it)));
    }
    let is_setting =
        |it: &Clause| it.as_unit().and_then(|it| it.as_equation(field)).is_some_and(|it| it.degree() == 1);
    let variables = condition.variables();
    if !field.is_small() || variables.is_empty() || condition.iter().all(is_setting) {
        return Ok(None);
    }
    let wording = Wording::new(family);
    let clauses = condition.iter().take(10 * capacity::LISTED_VALUES).map(|clause| wording.clause(clause));
    let length: usize = clauses.flat_map(|clause| clause.of).map(|literal| literal.len() + 2).sum();
    let given = family.frame(case).assumed;
    let assumed = given.into_iter().filter(|it| it.variables().iter().all(|var| variables.contains(var)));
    let renumber = |var: Var| variables.partition_point(|&other| other < var) as Var;
    let compact = condition.and(&assumed.collect()).renamed(renumber, field)?;
    let space = Space { field: field.clone(), dimension: variables.len() };
    // A clause that says `a != 1 or b != 2` of all the variables excludes one point.
    let excluded = |clause: &Clause| {
        let polys = clause.as_not_all_zero(field).filter(|polys| polys.len() == variables.len())?;
        let value = |(poly, &var): (&Poly, &Var)| {
            Some(field.neg(poly.constant_term())).filter(|&value| *poly == Poly::offset(var, value, field))
        };
        polys.iter().zip(&variables).map(value).collect::<Option<Vec<_>>>()
    };
    let size = f64::from(field.q()).powi(variables.len() as i32);
    let excluded: Option<Vec<Point>> = condition.iter().map(excluded).collect();
    let excluded = excluded.filter(|it| 2.0 * (it.len() as f64) < size);
    let most = if variables.len() == 1 { capacity::LISTED_VALUES } else { capacity::LISTED_POINTS };
    let (among, limit) = (excluded.is_none(), most.min(length / (3 * variables.len())));
    let points = excluded.map_or_else(|| space.list(&compact, limit + 1, budget), Ok)?;
    if among && points.len() > limit {
        return Ok(None);
    }
    let parameters = variables.iter().map(|&var| family.parameters[var as usize].clone()).collect();
    let values = spelled(family, parameters, among, points);
    let listed: usize =
        values.points.iter().chain([&values.parameters]).flatten().map(|it| it.len() + 2).sum();
    Ok((listed + 10 < length).then_some(values))
}

fn spelled(family: &Family, parameters: Vec<String>, among: bool, mut points: Vec<Point>) -> Values {
    family.ring().sort_as_written(&mut points);
    let wording = Wording::new(family);
    let polynomials = wording.polynomials(points.iter().filter(|it| it.len() == family.parameters.len()));
    let points = points.iter().map(|point| wording.point(point)).collect();
    Values { parameters, among, points, polynomials }
}
