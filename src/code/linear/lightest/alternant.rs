//! The bound of a subfield subcode of a generalised Reed-Solomon code.
//!
//! If the words are orthogonal to y P for all forms P of some degree, where y is not zero at any place, then
//! one more places than the degree have independent columns. The larger code gives such a y. The subcode is
//! often orthogonal to more: to a power of y with forms of higher degree, and to y divided by the form of a
//! point that is no place. So a binary Goppa code gets 2t + 1.

use itertools::Itertools;

use crate::algebra::{Elem, Field, Subfield};
use crate::budget::{Budget, Limited};
use crate::code::Linear;
use crate::code::linear::systematic::Parent;
use crate::policy::cost;

type Point = [Elem; 2];

fn determinant([a, b]: Point, [c, d]: Point, field: &Field) -> Elem {
    field.sub(field.mul(a, d), field.mul(b, c))
}

/// The vectors y P, for the forms P of a degree.
struct Checks {
    multipliers: Vec<Elem>,
    degree: u64,
}

struct Subcode<'a> {
    code: &'a Linear,
    subfield: &'a Subfield,
    /// By place.
    points: Vec<Point>,
    budget: &'a Budget,
}

/// How many places are proved to be independent. `points` are those of the parent's Cauchy form.
pub fn checks(code: &Linear, parent: &Parent, points: &[Point], budget: &Budget) -> Limited<usize> {
    let (larger, field) = (&parent.code, &parent.code.field);
    let (mut by_place, mut multipliers) = (vec![[0; 2]; code.n()], vec![0; code.n()]);
    budget.spend(cost::scan(larger.n() * larger.r()))?;
    for (at, (&place, &point)) in larger.information.iter().chain(&larger.checks).zip(points).enumerate() {
        let to_checks = points[larger.k()..].iter().map(|&other| determinant(point, other, field));
        let inverse =
            field.inv(to_checks.filter(|&it| it != 0).fold(1, |product, it| field.mul(product, it)));
        (by_place[place], multipliers[place]) =
            (point, if at < larger.k() { field.neg(inverse) } else { inverse });
    }
    let subcode = Subcode { code, subfield: &parent.subfield, points: by_place, budget };
    let (order, own) =
        (u64::from(parent.subfield.field.q()), Checks { multipliers, degree: larger.r() as u64 - 1 });
    let multipliers = own.multipliers.iter().map(|&it| field.pow(it, order)).collect();
    let conjugate = Checks { multipliers, degree: order * own.degree };
    let best = if subcode.has_all(&conjugate)? { conjugate } else { own };
    Ok(subcode.extended(best)?.degree as usize + 1)
}

impl Subcode<'_> {
    /// Whether every word is orthogonal to the vector with these entries.
    fn has(&self, entry: impl Fn(usize) -> Elem) -> Limited<bool> {
        let (code, field) = (self.code, &self.subfield.whole);
        let on_checks = code.checks.iter().map(|&place| entry(place)).collect_vec();
        for (at, &place) in code.information.iter().enumerate() {
            self.budget.spend(cost::scan(code.r()))?;
            let add = |sum, (&a, &b): (&Elem, &Elem)| field.add(sum, field.mul(self.subfield.embedded(a), b));
            if code.row(at).iter().zip(&on_checks).fold(entry(place), add) != 0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn has_all(&self, Checks { multipliers, degree }: &Checks) -> Limited<bool> {
        let field = &self.subfield.whole;
        for exponent in 0..=*degree {
            let form = |[x, y]: Point| field.mul(field.pow(x, exponent), field.pow(y, degree - exponent));
            if !self.has(|place| field.mul(multipliers[place], form(self.points[place])))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// With each pole that the words allow. One form that the pole does not divide shows it.
    fn extended(&self, mut checks: Checks) -> Limited<Checks> {
        let field = &self.subfield.whole;
        let mut is_a_place = vec![false; field.q() as usize + 1];
        for &[x, y] in &self.points {
            is_a_place[if y == 0 { field.q() } else { field.div(x, y) } as usize] = true;
        }
        for slope in (0..=field.q()).filter(|&it| !is_a_place[it as usize]) {
            let (pole, other) = if slope == field.q() { ([1, 0], 0) } else { ([slope, 1], 1) };
            let divided = |checks: &Checks, place: usize| {
                field.div(checks.multipliers[place], determinant(self.points[place], pole, field))
            };
            while self.has(|place| {
                field.mul(divided(&checks, place), field.pow(self.points[place][other], checks.degree + 1))
            })? {
                let multipliers = (0..self.code.n()).map(|place| divided(&checks, place)).collect();
                checks = Checks { multipliers, degree: checks.degree + 1 };
            }
        }
        Ok(checks)
    }
}
