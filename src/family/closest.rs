//! The closest pair of one member. A non-linear code may have too many words to list; then, for each
//! support of δ, the message X and the entries of δ are the unknowns of a condition,
//! and `count` looks for a point of it.

use itertools::Itertools;

use crate::algebra::{Elem, Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::code::{Code, Encoder, Goal, Interval, MESSAGE, Pair};
use crate::count::Space;
use crate::ideal::difference;
use crate::logic::{Claim, Condition};
use crate::policy::choice;

/// Narrows what is `known` of the distance: by equations where that is quicker than listing the words.
pub fn close_in(code: &Code, enough: usize, known: &mut Interval, budget: &Budget) -> Limited<()> {
    let (field, listing) = (&code.field, code.listing_cost());
    if let Some(encoder @ Encoder::Checks { k, checks }) = &code.encoder
        && let Some(steps) = choice::equations_before_listing(listing)
    {
        let mut search =
            |budget: &Budget| closest_messages(checks, *k, field, enough, &mut known.floor, budget);
        let found = match budget.afford(listing) {
            Ok(()) => budget.attempt(steps, &mut search)?,
            Err(_) => Some(search(budget)?),
        };
        if let Some(messages) = found {
            known.closest = messages.map(|messages| Pair::of_messages(messages, encoder, field));
            return Ok(());
        }
    }
    code.close_in(enough, known, budget)
}

/// A closest pair of a code whose distance is `floor` or more.
pub fn pair(code: &Code, floor: usize, budget: &Budget) -> Limited<Option<Pair>> {
    let mut known = Interval::from(floor);
    close_in(code, usize::MAX, &mut known, budget).map(|()| known.closest)
}

/// The distance, as far as a goal wants it.
pub fn distance(code: &Code, goal: Goal, budget: &Budget) -> Limited<usize> {
    code.distance_of_coset(goal, budget).unwrap_or_else(|| {
        let mut known = Interval::from(goal.floor);
        close_in(code, goal.enough, &mut known, budget)?;
        Ok(known.closest.map_or(goal.enough, |pair| pair.distance))
    })
}

pub fn closest_messages(
    checks: &[Poly],
    k: usize,
    field: &Field,
    enough: usize,
    floor: &mut usize,
    budget: &Budget,
) -> Limited<Option<[Vec<Elem>; 2]>> {
    let checks = checks.iter().sorted_by_key(|check| (check.degree(), check.len())).collect_vec();
    *floor = (*floor).max(1);
    while *floor < enough {
        for weight in 1..=k.min(*floor) {
            for support in (0..k).combinations(weight) {
                if let Some(messages) = close_messages(&checks, k, &support, *floor - weight, field, budget)?
                {
                    return Ok(Some(messages));
                }
            }
        }
        *floor += 1;
    }
    Ok(None)
}

/// Two messages that differ exactly on `support`, and whose checks differ in at most `slack` places.
fn close_messages(
    checks: &[&Poly],
    k: usize,
    support: &[usize],
    slack: usize,
    field: &Field,
    budget: &Budget,
) -> Limited<Option<[Vec<Elem>; 2]>> {
    let unknown = |at: usize| {
        if field.is_gf2() { Poly::constant(1) } else { Poly::variable(MESSAGE + (k + at) as Var) }
    };
    let shifts = support.iter().enumerate().map(|(at, &place)| (place, unknown(at))).collect_vec();
    let numbered = |poly: &Poly| poly.renamed(|var| var - MESSAGE, field);
    let (mut agreements, mut differing) = (Vec::new(), 0);
    for check in checks {
        agreements.push(Claim::zero(numbered(&difference(check, &shifts, field, budget)?), field));
        differing += usize::from(matches!(agreements.last(), Some(Claim::Known(false))));
        if differing > slack {
            return Ok(None);
        }
    }
    let mut condition = Condition::default();
    condition.require_at_least(checks.len().saturating_sub(slack), agreements);
    shifts.iter().for_each(|shift| condition.require(Claim::nonzero(numbered(&shift.1), field)));
    let point = Space { field: field.clone(), dimension: k + support.len() }.find(&condition, budget)?;
    Ok(point.map(|point| {
        let mut second = point[..k].to_vec();
        shifts.iter().for_each(|(place, shift)| {
            second[*place] = field.add(second[*place], numbered(shift).evaluate(&point, field))
        });
        [point[..k].to_vec(), second]
    }))
}
