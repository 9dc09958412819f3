//! What no rule reduces: the roots of one polynomial, conics, and other plane curves.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::Formula;
use super::decomposition::{Decomposition, System};
use super::expression::{Expression, Symbol, factor_degrees};
use crate::algebra::integers::primes;
use crate::algebra::{Domain, Elem, Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::count::Space;
use crate::logic::{Claim, Condition};
use crate::policy::{capacity, cost};

fn zeros(poly: Poly, dimension: usize, field: &Field, budget: &Budget) -> Limited<BigUint> {
    if !field.is_small() && dimension > 1 {
        return Err(budget.refuse("the points of a curve are counted only in fields below 2^31"));
    }
    Space { field: field.clone(), dimension }
        .count(&Condition::default().with(Claim::zero(poly.reduced(field), field)), budget)
}

/// The value of a symbol over one field.
pub fn points(symbol: &Symbol, field: &Field, budget: &Budget) -> Limited<BigUint> {
    let (poly, dimension) = symbol.polynomial(field);
    zeros(poly, dimension, field, budget)
}

fn symbol(symbol: Symbol) -> Formula {
    Expression::term(1.into(), 0, vec![symbol]).into()
}

impl Decomposition {
    pub(super) fn is_a_conic(&self, system: &System, live: usize) -> bool {
        live == 2
            && system.nonzero.is_empty()
            && matches!(system.zero[..], [id] if self.factors.poly(id).degree() == 2)
    }

    pub(super) fn of_one_equation(
        &mut self,
        system: &System,
        variables: &[Var],
        budget: &Budget,
    ) -> Limited<Formula> {
        let (field, stalled) =
            (self.factors.field.clone(), || budget.refuse("the rules for a formula stall"));
        let ([id], [], [_] | [_, _]) = (&system.zero[..], &system.nonzero[..], variables) else {
            return Err(stalled());
        };
        let poly = self.factors.poly(*id).renamed(|var| Var::from(var != variables[0]), &field);
        if variables.len() == 1 {
            return self.of_roots(&poly, system, budget);
        }
        if poly.degree() == 2
            && let Some(formula) = self.of_conic(&poly, system, budget)?
        {
            return Ok(formula);
        }
        let term = |(monomial, c): &(Monomial, Elem)| {
            ([0, 1].map(|var| monomial.exponent(var)), field.least_integer(*c))
        };
        match field.domain.is_many_fields() {
            true => Ok(symbol(Symbol::Points(poly.terms().iter().map(term).collect()))),
            false => zeros(poly, 2, &field.reducing(), budget).map(Formula::constant),
        }
    }

    fn of_roots(&mut self, poly: &Poly, system: &System, budget: &Budget) -> Limited<Formula> {
        let field = self.factors.field.clone();
        if poly.degree() > capacity::FACTORED_DEGREE {
            return Err(budget.refuse("in a field this large, roots are found only up to degree 1,000"));
        }
        let coefficient = |exponent| poly.coefficient(&Monomial::power(0, exponent));
        let dense: Vec<Elem> = (0..=poly.degree() as u32).map(coefficient).collect();
        budget.spend(cost::dense_factoring(dense.len(), 32, field.native_cost()))?;
        if !field.domain.is_many_fields() {
            let roots = factor_degrees(&dense, &field).into_iter().filter(|&degree| degree == 1);
            return Ok(Formula::constant(roots.count()));
        }
        if field.domain != Domain::AllFields {
            return Ok(Expression::roots_in_characteristic(dense, &field).into());
        }
        let dense: Vec<BigInt> = dense.into_iter().map(|it| field.least_integer(it)).collect();
        let [c, b, a] = &dense[..] else { return Ok(symbol(Symbol::Roots(dense))) };
        // Quadratics whose discriminants differ by a square have equally many roots, so that they can cancel.
        let mut core: BigInt = b * b - 4 * a * c;
        let (primes, resisting) = primes::factor((&core * a * BigInt::from(2)).magnitude());
        if !resisting.is_empty() || core == BigInt::ZERO {
            return Ok(symbol(Symbol::Roots(dense)));
        }
        for square in primes.iter().map(|p| BigInt::from(p * p)) {
            while core.is_multiple_of(&square) {
                core /= &square;
            }
        }
        let standard = if core.mod_floor(&4.into()) == 1.into() {
            vec![(1 - core) / 4, 1.into(), 1.into()]
        } else {
            vec![-core, 0.into(), 1.into()]
        };
        let roots =
            |p: &BigUint, dense: &[BigInt]| symbol(Symbol::Roots(dense.to_vec())).of_characteristic(p);
        let differing: Vec<BigUint> =
            primes.into_iter().filter(|p| roots(p, &dense) != roots(p, &standard)).collect();
        self.corrected(&differing, symbol(Symbol::Roots(standard)), system, 1, budget)
    }

    /// A smooth projective conic has q + 1 points. A singular one is a cone over its points on a line that
    /// misses the vertex. Those at infinity are taken away. `None` for a double line.
    fn of_conic(&mut self, poly: &Poly, system: &System, budget: &Budget) -> Limited<Option<Formula>> {
        let field = self.factors.field.clone();
        let [a, b, c, d, e, f] = [[2, 0], [1, 1], [0, 2], [1, 0], [0, 1], [0, 0]]
            .map(|it| poly.coefficient(&Monomial::from_powers((0..).zip(it))));
        let four = field.integer(&4.into());
        let product = |factors: &[Elem]| factors.iter().fold(1, |product, &it| field.mul(product, it));
        let sum = |terms: &[&[Elem]]| terms.iter().fold(0, |sum, it| field.add(sum, product(it)));
        let half_discriminant =
            field.sub(sum(&[&[four, a, c, f], &[b, d, e]]), sum(&[&[a, e, e], &[c, d, d], &[f, b, b]]));
        let mut on_line = |[a, b, c]: [Elem; 3]| {
            let finite = self.of_polys(vec![Poly::of_dense(0, [c, b, a], &field)], Vec::new(), 1, budget)?;
            Ok(finite.plus(&self.of_polys(vec![Poly::constant(a)], Vec::new(), 0, budget)?))
        };
        let discriminant = |[a, b, c]: [Elem; 3]| field.sub(product(&[b, b]), product(&[four, a, c]));
        let (projective, divisor) =
            match [[a, b, c], [a, d, f], [c, e, f]].into_iter().find(|&line| discriminant(line) != 0) {
                _ if half_discriminant != 0 => (Formula::q(), half_discriminant),
                Some(line) => (Formula::q().times(&on_line(line)?), discriminant(line)),
                None => return Ok(None),
            };
        let usual = projective.plus(&Formula::constant(1)).minus(&on_line([a, b, c])?);
        let primes = self.factors.factor(Poly::constant(divisor), budget)?;
        self.corrected(&primes.primes, usual, system, 2, budget).map(Some)
    }
}
