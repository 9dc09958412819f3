//! The job `basis`.

use itertools::Itertools;

use super::Wording;
use crate::algebra::program::Inverses;
use crate::algebra::spelling::notation::Notation;
use crate::algebra::{Monomial, Poly};
use crate::audit;
use crate::budget::{Budget, Limited};
use crate::code::MESSAGE;
use crate::count::Cell;
use crate::error::Error;
use crate::family::Family;
use crate::ideal::{CodeMap, Ideal, PLACE, Parametric, Request, SECOND, System, TermOrder};
use crate::logic::{Branch, Condition};
use crate::policy::allowance;

use crate::report::basis::{BasisReport, Segment};
use crate::split::simplify;

pub fn run(family: &Family, ideal: Ideal, order: TermOrder, budget: &Budget) -> Result<BasisReport, Error> {
    let (kind, t) = match ideal {
        Ideal::Code => ("code", None),
        Ideal::Weight(t) => ("weight", Some(t)),
        Ideal::Distance(t) => ("distance", Some(t)),
    };
    let order_name = if order == TermOrder::Lex { "lex" } else { "degrevlex" };
    let mut report = BasisReport::blank(Wording::new(family).subject(), kind, t, order_name);
    let outcome = add_segments(family, ideal, order, &mut report, budget);
    (report.complete, report.stopped) = (outcome.is_ok(), outcome.err());
    if let Some(only) = report.segments.first().filter(|_| family.parameters.is_empty()) {
        (report.points, report.basis) = (Some(only.points.clone()), Some(only.basis.clone()));
    }
    audit::basis(family, &report).map(|()| report)
}

fn add_segments(
    family: &Family,
    ideal: Ideal,
    order: TermOrder,
    report: &mut BasisReport,
    budget: &Budget,
) -> Limited<()> {
    let (field, space, assumed, mut wording) =
        (&family.field, family.space(), family.assumed(), Wording::new(family));
    let Some(whole) = Cell::new(space, assumed.clone(), budget)? else { return Ok(()) };
    budget.announce("computing the basis".into());
    let encoder = family.form.expand(&family.program, Inverses::AsPowers, budget)?.encoder;
    let map = CodeMap::new(&encoder, assumed.equations(field), field, budget)?;
    let names = &mut wording.notation.names;
    let message = if encoder.k() == 0 { family.new_names("x", map.k) } else { family.message_names() };
    names.extend((MESSAGE..).zip(message));
    names.extend((SECOND..).zip(family.new_names("y", map.k)));
    names.extend((PLACE..).zip(family.new_names("z", encoder.n())));
    report.variables = map.variables(ideal).iter().map(|var| names[var].clone()).collect();
    let system = System::new(&map, Request { ideal, order, in_messages: true }, budget)?;
    budget.announce("splitting into segments".into());
    let (effort, spelled) = (budget.metered(), |it: &Parametric| with_coefficients(it, &wording.notation));
    for segment in system.segments(&whole, budget)? {
        report.segments.push(Segment {
            all_of: wording.clauses(&readable(&segment.cell, &assumed, &effort)?),
            members: segment.cell.members(budget)?.to_string(),
            example: wording.member(segment.cell.example()),
            points: system.points(&segment, budget)?.to_string(),
            basis: system.basis(&segment, budget)?.iter().map(spelled).collect(),
        });
    }
    Ok(())
}

/// The condition of a segment, given the assumptions.
fn readable(cell: &Cell, assumed: &Condition, effort: &Budget) -> Limited<Condition> {
    let field = &cell.space.field;
    if let Some(point) = cell.only_point() {
        return Ok(Condition::default().fixing((0..).zip(point.iter().copied()), field));
    }
    let cut: Condition = cell.clauses_beyond(assumed).cloned().collect();
    let simplified = |budget: &Budget| simplify(cut.clone(), assumed, &Branch::root(), &cell.space, budget);
    let steps = allowance::SIMPLIFYING_SEGMENTS.saturating_sub(effort.used());
    Ok(effort.attempt(steps, simplified)?.map_or(cut, |it| it.pruned))
}

/// A polynomial in the main variables, with its longer coefficients in brackets.
fn with_coefficients(element: &Parametric, notation: &Notation) -> String {
    let term = |(main, coefficient): &(Monomial, Poly)| match coefficient.terms() {
        [(inner, scalar)] => notation.terms(&[(inner.mul(main), *scalar)]),
        _ if main.is_one() => notation.poly(coefficient),
        _ => format!("({})*{}", notation.poly(coefficient), notation.terms(&[(main.clone(), 1)])),
    };
    element.iter().map(term).join(" + ").replace("+ -", "- ")
}
