//! A condition as a list of the values that meet it, or of those that do not.

use itertools::Itertools;

use crate::algebra::{Poly, Var};
use crate::analysis::Wording;
use crate::budget::{Budget, Limited};
use crate::count::Space;
use crate::family::Family;
use crate::logic::{Clause, Literal};
use crate::policy::capacity;
use crate::report::Values;
use crate::split::Level;

/// `None` unless the list takes fewer characters than the clauses.
pub fn shorter_list(
    family: &Family,
    level: &Level,
    case: &[Literal],
    budget: &Budget,
) -> Limited<Option<Values>> {
    let (field, condition, variables) = (&family.field, &level.shown.all_of, level.shown.all_of.variables());
    let is_setting = |clause: &Clause| {
        clause.as_unit().and_then(|it| it.as_equation(field)).is_some_and(|it| it.degree() == 1)
    };
    if let Some(mut points) = level
        .list
        .as_ref()
        .and_then(|list| list.all(capacity::LISTED_VALUES, field))
        .filter(|it| level.is_unwritten || it.len() * it.first().map_or(0, Vec::len) < condition.size())
    {
        points.sort_by_cached_key(|point| point.iter().map(|&value| field.rank(value)).collect_vec());
        let notation = family.notation();
        return Ok(Some(Values {
            parameters: family.parameters.clone(),
            among: true,
            points: points.iter().map(|point| notation.elements(point)).collect(),
        }));
    } else if !field.is_small()
        || level.list.is_some()
        || variables.is_empty()
        || condition.iter().all(is_setting)
    {
        return Ok(None);
    }
    let wording = Wording::new(family);
    let clauses = condition.iter().take(10 * capacity::LISTED_VALUES).map(|clause| wording.clause(clause));
    let length: usize = clauses.flat_map(|clause| clause.of).map(|literal| literal.len() + 2).sum();
    let given = case.iter().fold(family.assumed(), |given, literal| given.with(literal.claim()));
    let assumed = given.into_iter().filter(|it| it.variables().iter().all(|var| variables.contains(var)));
    let renumber = |var: Var| variables.partition_point(|&other| other < var) as Var;
    let compact = condition
        .and(&assumed.collect())
        .rewrite(field, |atom| Ok(Some(atom.poly().renamed(renumber, field))))?;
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
    let excluded = condition
        .iter()
        .map(excluded)
        .collect::<Option<Vec<_>>>()
        .filter(|it| 2.0 * (it.len() as f64) < size);
    let most = if variables.len() == 1 { capacity::LISTED_VALUES } else { capacity::LISTED_POINTS };
    let (among, limit) = (excluded.is_none(), most.min(length / (3 * variables.len())));
    let mut points = excluded.map_or_else(|| space.list(&compact, limit + 1, budget), Ok)?;
    if among && points.len() > limit {
        return Ok(None);
    }
    points.sort_by_cached_key(|point| point.iter().map(|&value| field.rank(value)).collect_vec());
    let parameters = variables.iter().map(|&var| family.parameters[var as usize].clone()).collect_vec();
    let points = points.iter().map(|point| wording.notation.elements(point)).collect_vec();
    let listed: usize = points.iter().chain([&parameters]).flatten().map(|text| text.len() + 2).sum();
    Ok((listed + 10 < length).then_some(Values { parameters, among, points }))
}
