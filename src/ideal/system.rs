//! Comprehensive Gröbner systems, after Kapur, Sun and Wang.
//!
//! Their algorithm takes a basis in a block order, keeps a minimal set of its elements, and branches
//! on their leading coefficients. Here the parameters obey λ^q = λ, so the ideal meets F_q[λ] in a
//! radical ideal of dimension zero. By Kalkbrener's theorem the one basis then specialises at every
//! point, and no branch needs a new one.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::groebner::{Groebner, Order, Ordered, count_standard};
use crate::algebra::{Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::family::MESSAGE;
use crate::split::{Cell, Truth};

struct Element {
    /// The leading monomial in the main variables, and its coefficient in the parameters.
    lead: Monomial,
    coefficient: Poly,
    terms: Ordered,
}

/// A reduced basis in an order with the parameters below all other variables.
pub struct System {
    /// The main variables, the least first.
    pub variables: Vec<Var>,
    /// The least first.
    elements: Vec<Element>,
}

/// Members at which the same elements specialise to a minimal Gröbner basis.
pub struct Segment {
    pub cell: Cell,
    chosen: Vec<usize>,
}

fn main_part(monomial: &Monomial) -> Monomial {
    monomial.restricted(|var| var >= MESSAGE)
}

/// The terms with the same main monomial, as (that monomial, its coefficient), in order.
fn grouped(terms: &Ordered, field: &Field) -> Vec<(Monomial, Poly)> {
    let groups = terms.iter().chunk_by(|term| main_part(&term.0));
    let inner = |term: &(Monomial, _)| (term.0.restricted(|var| var < MESSAGE), term.1);
    groups.into_iter().map(|(main, group)| (main, Poly::from_terms(group.map(inner), field))).collect()
}

impl System {
    pub(super) fn new(basis: Vec<Ordered>, variables: Vec<Var>, field: &Field) -> System {
        let element = |terms: Ordered| {
            let lead = main_part(&terms[0].0);
            let head = terms.iter().take_while(|term| main_part(&term.0) == lead).cloned().collect();
            let coefficient = grouped(&head, field).pop()?.1.reduced(field);
            (!coefficient.is_zero()).then_some(Element { lead, coefficient, terms })
        };
        System { variables, elements: basis.into_iter().filter_map(element).collect() }
    }

    /// The elements other than field equations.
    pub fn proper_polys(&self, field: &Field) -> Vec<Poly> {
        let is_proper = |element: &&Element| element.lead.powers().iter().all(|power| power.1 < field.q);
        self.elements.iter().filter(is_proper).map(|it| Poly::from_terms(it.terms.clone(), field)).collect()
    }

    /// `var` is a leading monomial of the specialised ideal exactly where these do not all vanish.
    pub fn coefficients_leading(&self, var: Var) -> impl Iterator<Item = &Poly> {
        let divides = move |it: &&Element| it.lead.is_one() || it.lead.as_variable() == Some(var);
        self.elements.iter().filter(divides).map(|element| &element.coefficient)
    }

    /// Splits a cell into segments, the generic one first.
    pub fn segments(&self, cell: Cell, budget: &Budget) -> Limited<Vec<Segment>> {
        let (mut segments, mut pending) = (Vec::new(), vec![(cell, Vec::<usize>::new(), 0)]);
        'cells: while let Some((mut cell, mut chosen, first)) = pending.pop() {
            for (at, element) in self.elements.iter().enumerate().skip(first) {
                budget.spend(10 * chosen.len())?;
                if chosen.iter().any(|&earlier| self.elements[earlier].lead.divides(&element.lead)) {
                    continue;
                }
                let survives = Truth::nonzero(element.coefficient.clone(), &cell.space.field);
                let (nonzero, zero) = cell.split(1, &[survives], budget)?;
                pending.extend(zero.map(|zero| (zero, chosen.clone(), at + 1)));
                let Some(nonzero) = nonzero else { continue 'cells };
                cell = nonzero;
                chosen.push(at);
            }
            segments.push(Segment { cell, chosen });
        }
        Ok(segments)
    }

    /// The number of points of the ideal at each member of a segment.
    pub fn points(&self, segment: &Segment, budget: &Budget) -> Limited<BigUint> {
        let leads = segment.chosen.iter().map(|&at| self.elements[at].lead.clone()).collect();
        count_standard(leads, self.variables.len(), segment.cell.space.field.q, budget)
    }

    /// The basis on a segment, as (main monomial, coefficient) reduced by the segment's equations.
    pub fn basis(&self, segment: &Segment, budget: &Budget) -> Limited<Vec<Vec<(Monomial, Poly)>>> {
        let Cell { space, condition, .. } = &segment.cell;
        let field = &space.field;
        let mut equations = Groebner::field_equations(field, &Order::degrevlex(0..space.dimension as Var));
        equations.add(&condition.equations(field), budget)?;
        let only_member = segment.cell.only_point();
        let element = |&at: &usize| {
            let (mains, mut coefficients): (Vec<_>, Vec<_>) =
                grouped(&self.elements[at].terms, field).into_iter().unzip();
            match only_member {
                _ if mains[0].is_one() => coefficients = vec![Poly::constant(1)],
                Some(point) => {
                    coefficients.iter_mut().for_each(|it| *it = Poly::constant(it.evaluate(point, field)))
                }
                None => coefficients = equations.normal_forms(&coefficients, budget)?,
            }
            let scale = coefficients[0].terms().first().map_or(1, |lead| field.inv(lead.1));
            let scaled = coefficients.into_iter().map(|coefficient| coefficient.scaled(scale, field));
            Ok(mains.into_iter().zip(scaled).filter(|term| !term.1.is_zero()).collect())
        };
        segment.chosen.iter().map(element).collect()
    }
}
