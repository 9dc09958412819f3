//! Comprehensive Gröbner systems, after Kapur, Sun and Wang.
//!
//! Their algorithm takes a basis in a block order, keeps a minimal set of its elements, and branches
//! on their leading coefficients. Here the parameters obey λ^q = λ, so the ideal meets F_q[λ] in a
//! radical ideal of dimension zero. By Kalkbrener's theorem the one basis then specialises at every
//! point, and no branch needs a new one.

use itertools::Itertools;
use num_bigint::BigUint;

use super::pieces::{self, Values};
use super::{CodeMap, Request, SECOND};
use crate::algebra::factor::irreducible_factors;
use crate::algebra::groebner::{Groebner, Order, Ordered, count_standard};
use crate::algebra::{Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::code::MESSAGE;
use crate::count::Cell;
use crate::logic::{Claim, Condition};
use crate::policy::{allowance, cost};

/// A polynomial in the main variables: (monomial, coefficient in the parameters), descending.
pub type Parametric = Vec<(Monomial, Poly)>;

/// Reduced bases, in an order with the parameters below all other variables, for disjoint pieces of
/// the parameter space. The elements of each ascend.
pub struct System {
    field: Field,
    order: Order,
    pieces: Vec<(Values, Vec<Parametric>)>,
}

/// Members at which the same elements specialise to a minimal Gröbner basis.
pub struct Segment<'a> {
    pub cell: Cell,
    chosen: Vec<&'a Parametric>,
}

/// `None` for an element that vanishes on every member, as the field equation of a parameter does.
fn grouped(terms: Ordered, field: &Field) -> Option<Parametric> {
    let groups = terms.iter().chunk_by(|term| term.0.restricted(|var| var >= MESSAGE));
    let inner = |term: &(Monomial, _)| (term.0.restricted(|var| var < MESSAGE), term.1);
    let element: Parametric =
        groups.into_iter().map(|(main, group)| (main, Poly::from_terms(group.map(inner), field))).collect();
    (!element[0].1.reduced(field).is_zero()).then_some(element)
}

/// The factors of a leading coefficient do not vanish on its segment, so they can be divided out.
fn cancel_leading_factors(coefficients: &mut Vec<Poly>, field: &Field, budget: &Budget) -> Limited<()> {
    for factor in irreducible_factors(&coefficients[0], field, budget)? {
        while let Some(quotients) =
            coefficients.iter().map(|it| it.divide(&factor, field, budget)).collect::<Limited<_>>()?
        {
            *coefficients = quotients;
        }
    }
    Ok(())
}

impl System {
    pub fn new(map: &CodeMap, request: Request, budget: &Budget) -> Limited<System> {
        let piece = |(values, basis): (Values, Vec<Ordered>)| {
            (values, basis.into_iter().filter_map(|it| grouped(it, &map.field)).collect())
        };
        let pieces = pieces::bases(map, request, budget)?.into_iter().map(piece).collect();
        let order = request.order.of(&map.variables(request.ideal));
        Ok(System { field: map.field.clone(), order, pieces })
    }

    /// Where V(I^t) is the diagonal, of a system in X and δ. The ideal is radical, so that is where
    /// every δ_i is a leading monomial of the specialised basis.
    pub fn diagonal_condition(&self) -> Condition {
        let mut condition = Condition::default();
        for (values, elements) in &self.pieces {
            for var in self.order.variables().into_iter().filter(|&var| var >= SECOND) {
                let is_shift =
                    |lead: &&(Monomial, Poly)| lead.0.is_one() || lead.0.as_variable() == Some(var);
                let leads = elements.iter().map(|element| &element[0]).filter(is_shift);
                let survives = leads.map(|lead| Claim::nonzero(lead.1.clone(), &self.field));
                let elsewhere =
                    values.iter().map(|&(var, value)| Claim::equals(var, value, &self.field).negated());
                condition.require_at_least(1, elsewhere.chain(survives));
            }
        }
        condition
    }

    /// Splits a cell into segments; within a piece, the generic one comes first.
    pub fn segments(&self, cell: &Cell, budget: &Budget) -> Limited<Vec<Segment<'_>>> {
        let mut segments = Vec::new();
        for (values, elements) in &self.pieces {
            let mut pending = Vec::from_iter(
                cell.with_values(values, budget)?.map(|cell| (Segment { cell, chosen: Vec::new() }, 0)),
            );
            'cells: while let Some((Segment { mut cell, mut chosen }, first)) = pending.pop() {
                for (at, element) in elements.iter().enumerate().skip(first) {
                    budget.spend(cost::scan(chosen.len()))?;
                    if chosen.iter().any(|earlier| earlier[0].0.divides(&element[0].0)) {
                        continue;
                    }
                    let [nonzero, zero] =
                        cell.split(1, &[Claim::nonzero(element[0].1.clone(), &self.field)], budget)?;
                    pending.extend(zero.map(|cell| (Segment { cell, chosen: chosen.clone() }, at + 1)));
                    let Some(nonzero) = nonzero else { continue 'cells };
                    cell = nonzero;
                    chosen.push(element);
                }
                segments.push(Segment { cell, chosen });
            }
        }
        Ok(segments)
    }

    /// The number of points of the ideal at each member of a segment.
    pub fn points(&self, segment: &Segment, budget: &Budget) -> Limited<BigUint> {
        let leads = segment.chosen.iter().map(|element| element[0].0.clone()).collect();
        count_standard(leads, self.order.variables().len(), self.field.q(), budget)
    }

    /// The basis on a segment, with its coefficients reduced by the segment's equations. For a
    /// segment of one member it is that member's reduced basis.
    pub fn basis(&self, segment: &Segment, budget: &Budget) -> Limited<Vec<Parametric>> {
        let field = &self.field;
        if let Some(point) = segment.cell.only_point() {
            let at_point = |element: &&Parametric| {
                let terms = element.iter().map(|(main, it)| (main.clone(), it.evaluate(point, field)));
                Some(Poly::from_terms(terms, field)).filter(|poly| poly.powers().all(|it| it.1 < field.q()))
            };
            let polys = segment.chosen.iter().filter_map(at_point).collect_vec();
            let mut engine = Groebner::field_equations(field, &self.order);
            engine.add_basis(&polys);
            let constant = |terms: Ordered| {
                terms.into_iter().map(|(main, value)| (main, Poly::constant(value))).collect()
            };
            return Ok(engine.basis(budget)?.into_iter().map(constant).collect());
        }
        let mut equations =
            Groebner::field_equations(field, &Order::degrevlex(0..segment.cell.space.dimension as Var));
        equations.add(&segment.cell.condition.equations(field), budget)?;
        let element = |element: &&Parametric| {
            if element[0].0.is_one() {
                return Ok(vec![(Monomial::default(), Poly::constant(1))]);
            }
            let mut coefficients = equations.normal_forms(element.iter().map(|term| &term.1), budget)?;
            budget.attempt(allowance::CANCELLING, |budget| {
                cancel_leading_factors(&mut coefficients, field, budget)
            })?;
            let scale = coefficients[0].terms().first().map_or(1, |lead| field.inv(lead.1));
            let terms = element
                .iter()
                .zip(coefficients)
                .map(|(term, coefficient)| (term.0.clone(), coefficient.scaled(scale, field)));
            Ok(terms.filter(|term| !term.1.is_zero()).collect())
        };
        segment.chosen.iter().map(element).collect()
    }
}
