//! The checks of a logical operator, and of the two distances of a CSS code.

use itertools::Itertools;

use super::member::Member;
use super::span::Span;
use super::{Verdict, ensure};
use crate::algebra::Elem;
use crate::code::{Pauli, QuantumForm};
use crate::report::{Bounds, Distances, Report, Sides};

/// That an operator is no stabiliser is checked only if that takes no more.
const STEPS_FOR_A_SPAN: usize = 400_000_000;

/// The X and the Z of each qudit, side by side.
fn read_paulis(entries: &[String], member: &Member) -> Verdict<Vec<Elem>> {
    let parts = |entry: &String| match &entry[..] {
        "I" => Ok([0, 0]),
        "X" => Ok([1, 0]),
        "Y" => Ok([1, 1]),
        "Z" => Ok([0, 1]),
        _ => {
            let parts = entry.strip_prefix('(').and_then(|it| it.strip_suffix(')')?.split_once('|'));
            let (x, z) = parts.ok_or_else(|| format!("{entry} is no Pauli operator"))?;
            Ok([member.point.value(x)?, member.point.value(z)?])
        }
    };
    entries.iter().map(parts).flatten_ok().collect()
}

/// The weight of the second of two operators, which must be a logical one. The first is the identity.
pub fn weight_of_a_logical(pair: &[Vec<String>; 2], pauli: Option<Pauli>, member: &Member) -> Verdict<usize> {
    let (form, field) = (&member.family.form, &member.point.field);
    let (own, others, width) = match (form.quantum(), pauli, form.sparse_matrices()) {
        (Some(QuantumForm::Css), Some(Pauli::X), [x, z]) => (x, z, 1),
        (Some(QuantumForm::Css), Some(Pauli::Z), [x, z]) => (z, x, 1),
        (Some(QuantumForm::Stabilisers), None, [all]) => (all, all, 2),
        _ => return Err("a logical operator has the wrong type for its code".into()),
    };
    let read = |entries| if width == 1 { member.point.values(entries) } else { read_paulis(entries, member) };
    let (identity, word) = (read(&pair[0])?, read(&pair[1])?);
    ensure!(
        word.len() == own.width() && identity == vec![0; word.len()],
        "a logical operator has the wrong shape"
    );
    let partner = |place: usize| match (width, place % 2) {
        (1, _) => word[place],
        (_, 0) => word[place + 1],
        _ => field.neg(word[place - 1]),
    };
    for (number, row) in (1..).zip(others.rows()) {
        let terms = row.iter().map(|&(place, wire)| field.mul(member.at(wire), partner(place as usize)));
        ensure!(
            terms.fold(0, |sum, it| field.add(sum, it)) == 0,
            "a logical operator does not commute with check {number}"
        );
    }
    if own.height() * own.area() <= STEPS_FOR_A_SPAN {
        let rows = own.dense_with(own.values().map(|it| member.at(it)));
        ensure!(
            !Span::new(rows, &member.family, field).contains(&word),
            "a logical operator is a stabiliser"
        );
    }
    Ok(word.chunks(width).filter(|it| it.iter().any(|&entry| entry != 0)).count())
}

pub fn check_single_code(report: &Report, bounds: &Bounds, code: &Member) -> Verdict {
    let so_far =
        report.closest_so_far.as_ref().map(|it| weight_of_a_logical(it, report.operator_so_far, code));
    let so_far = so_far.transpose()?;
    ensure!(
        so_far.is_none_or(|it| it >= bounds.none_above),
        "a logical operator is lighter than the bounds say"
    );
    let lightest = report.strata.iter().flatten().find_map(|it| Some((it.operator?, it.distance)));
    report
        .quantum
        .iter()
        .try_for_each(|it| check_sides(it, bounds, lightest.or(report.operator_so_far.zip(so_far))))
}

/// The distance is the lesser of the two, and an operator has the weight of its own side.
fn check_sides(sides: &Sides, bounds: &Bounds, witness: Option<(Pauli, usize)>) -> Verdict {
    let range = |exact: Option<usize>, open: &Option<Distances>| {
        exact.map(|it| (it, it)).xor(open.as_ref().map(|it| (it.min, it.max))).filter(|it| it.0 <= it.1)
    };
    let ranges = range(sides.x, &sides.x_bounds).zip(range(sides.z, &sides.z_bounds));
    let (x, z) = ranges.ok_or("a side has neither a distance nor bounds")?;
    ensure!(
        x.0.min(z.0) == bounds.all_at_least && x.1.min(z.1) >= bounds.none_above,
        "the distance is not the lesser of those of the two sides"
    );
    let fits = |(pauli, weight)| if pauli == Pauli::X { x.1 == weight } else { z.1 == weight };
    ensure!(witness.is_none_or(fits), "a logical operator has another weight than its side");
    Ok(())
}
