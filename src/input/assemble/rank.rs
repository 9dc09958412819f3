//! The highest rank of a matrix over the members of a family. A few members usually show full rank. If none
//! does, the minors decide.

use itertools::Itertools;

use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::matrix::minors::MinorTable;
use crate::algebra::matrix::solver::Solver;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::matrices::transposed;
use crate::algebra::program::{Evaluator, Expansion, Inverses, Wire};
use crate::algebra::{Domain, Elem, Field, Poly};
use crate::budget::{Budget, Limited, Stop};
use crate::code::Linear;
use crate::count::{Points, Presence, Space};
use crate::family::{Family, Member, written_out};
use crate::logic::{Claim, Condition};
use crate::policy::{allowance, capacity, cost};

/// The fields that stand for all.
const PROBED_PRIMES: [u64; 5] = [101, 103, 2, 3, 5];

pub fn highest(family: &Family, rows: &Sparse<Wire>, budget: &Budget) -> Limited<usize> {
    let (field, mut best, most) = (&family.field, 0, rows.height().min(rows.width()));
    if !field.domain.is_many_fields() {
        let (space, mut members) = (family.space(), Member::new(family));
        let mut entries = Evaluator::new(&family.program, &rows.values().collect_vec(), space.dimension);
        let matrix_at = |point: &[Elem]| {
            (members.admits(point, budget) == Ok(true)).then(|| rows.refilled(entries.at(point)))
        };
        let assumed = if space.dimension == 0 { Condition::default() } else { family.assumed() };
        best = at_some_points(&space, &assumed, matrix_at, most, budget)?;
        if best == most || space.dimension == 0 {
            return Ok(best);
        } else if family.has_unexpanded_assumptions() {
            return Err(Stop::OutOfReach);
        }
    }
    let mut expansion = Expansion::new(Inverses::Cleared);
    let columns: Vec<Vec<Poly>> = transposed(&written_out(rows, budget)?)
        .iter()
        .map(|column| expansion.cleared(&family.program, column, budget))
        .try_collect()?;
    let rows = transposed(&columns);
    for one in some_of(field) {
        if best < most {
            budget.spend(cost::terms(rows.iter().flatten().map(Poly::len).sum()))?;
            let entries = rows
                .iter()
                .map(|row| row.iter().map(|it| it.carried(field, &one)).collect_vec())
                .collect_vec();
            let matrix_at = |point: &[Elem]| {
                let rows = entries.iter().map(|row| (0..).zip(row.iter().map(|it| it.evaluate(point, &one))));
                Some(Sparse::of_rows(columns.len(), rows))
            };
            let (space, assumed) =
                (Space { field: one.clone(), ..family.space() }, family.assumed().carried(field, &one)?);
            best = best.max(at_some_points(&space, &assumed, matrix_at, most, budget)?);
        }
    }
    by_minors(family, rows, best, budget)
}

/// A few of the fields that `fields` stands for, if it stands for many.
fn some_of(fields: &Field) -> Vec<Field> {
    let p = fields.characteristic();
    let orders = match fields.domain {
        Domain::SmallField | Domain::LargeField | Domain::Z4 | Domain::Ranges => Vec::new(),
        Domain::AllFields => PROBED_PRIMES.map(Into::into).into(),
        Domain::Characteristic => vec![p.pow((8 / p.bits() as u32).max(1)), p],
    };
    orders.iter().dedup().filter_map(|order| Field::of_order(order, None).ok()).collect()
}

/// The highest rank at random members, up to `most`.
/// An equation leaves few of those, so one is solved for too.
fn at_some_points(
    space: &Space,
    assumed: &Condition,
    mut matrix_at: impl FnMut(&[Elem]) -> Option<Sparse>,
    most: usize,
    budget: &Budget,
) -> Limited<usize> {
    let (field, mut random, mut best) = (&space.field, fastrand::Rng::with_seed(0), 0);
    let has_equations = !assumed.equations(field).is_empty() && !field.is_gf2();
    for probe in 0..if space.dimension == 0 { 1 } else { capacity::RANK_PROBES } {
        let point = (0..space.dimension).map(|_| field.random(&mut random)).collect_vec();
        let member = match assumed.holds(&point, field) {
            true => Some(point),
            false if has_equations && probe < capacity::RANK_PROBES / 4 => {
                near(&point, probe, space, assumed, budget)?
            }
            false => None,
        };
        if let Some(rows) = member.and_then(|it| matrix_at(&it)) {
            best = best.max(match rows.is_worth_keeping(field) {
                true => Solver::new(rows, field, budget)?.rank(),
                false => Linear::spanned_by(rows.dense().into_iter(), rows.width(), field, budget)?.k(),
            });
        }
        if best == most {
            break;
        }
    }
    Ok(best)
}

/// A member that agrees with a point but for the variables of the equations,
/// and on one of those that `turn` picks.
fn near(
    point: &[Elem],
    turn: usize,
    space: &Space,
    assumed: &Condition,
    budget: &Budget,
) -> Limited<Option<Vec<Elem>>> {
    let field = &space.field;
    let mut tied = assumed.equations(field).iter().flat_map(Poly::variables).sorted().dedup().collect_vec();
    if turn > 0 && tied.len() > 1 {
        tied.remove(turn % tied.len());
    }
    let settings = (0..).zip(point.iter().copied()).filter(|it| tied.binary_search(&it.0).is_err());
    let condition = assumed.clone().fixing(settings, field);
    Ok(budget.attempt(allowance::MEMBER_FOR_A_RANK, |budget| space.find(&condition, budget))?.flatten())
}

/// The highest rank, which is known to be `best` or more.
fn by_minors(family: &Family, rows: Vec<Vec<Poly>>, best: usize, budget: &Budget) -> Limited<usize> {
    let [all_rows, all_columns] = [rows.len(), family.form.n()].map(|count| (0..count).collect_vec());
    let (field, mut table) = (&family.field, MinorTable::new(rows, &family.field));
    let mut points = Points::new(family.space(), allowance::formulas(None));
    for rank in (best + 1..=all_rows.len().min(all_columns.len())).rev() {
        let (mut reached, minors) = (family.assumed(), table.of_size(rank, &all_rows, &all_columns, budget)?);
        reached.require_at_least(1, minors.into_iter().map(|minor| Claim::nonzero(minor, field)));
        match points.presence(&reached.into(), budget)? {
            Presence::Empty => {}
            Presence::Shown(_) | Presence::Proved => return Ok(rank),
            Presence::Unknown => return Err(Stop::OutOfReach),
        }
    }
    Ok(best)
}
