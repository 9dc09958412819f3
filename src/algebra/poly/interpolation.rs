//! From the values of a function on F_q^k to its polynomial, and back.
//!
//! Both directions act on one variable at a time. Values and coefficients are listed in
//! dictionary order, with the first variable the most significant.

use crate::algebra::integers::combinatorics::vector_at;
use crate::algebra::{Elem, Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// Applies the q x q matrix with rows `row(i)` along every axis of a table of q^k entries.
fn transform(
    table: &mut Vec<Elem>,
    field: &Field,
    budget: &Budget,
    row: impl Fn(u32) -> Vec<Elem>,
) -> Limited<()> {
    let q = field.q() as usize;
    let mut stride = 1;
    while stride < table.len() {
        let mut next = vec![0; table.len()];
        for output in 0..q {
            budget.spend(cost::transforming(table.len(), q))?;
            let row = row(output as u32);
            for (to, from) in next.chunks_mut(stride * q).zip(table.chunks(stride * q)) {
                let to = &mut to[output * stride..][..stride];
                for (&factor, from) in row.iter().zip(from.chunks(stride)) {
                    field.add_scaled(to, factor, from);
                }
            }
        }
        *table = next;
        stride *= q;
    }
    Ok(())
}

/// The polynomial in the k variables from `first` on that has the given values. The values may
/// be polynomials in other variables.
pub fn interpolate(values: &[&Poly], first: Var, k: usize, field: &Field, budget: &Budget) -> Limited<Poly> {
    // The indicator of a is 1 - (x - a)^(q-1) = 1 - sum of a^(q-1-e) x^e.
    let row = |exponent: u32| {
        let entry = |a| field.sub((exponent == 0).into(), field.pow(a, (field.q() - 1 - exponent).into()));
        (0..field.q()).map(entry).collect()
    };
    let mut layers: std::collections::BTreeMap<&Monomial, Vec<(usize, Elem)>> = Default::default();
    for (index, value) in values.iter().enumerate() {
        for (monomial, coefficient) in value.terms() {
            layers.entry(monomial).or_default().push((index, *coefficient));
        }
    }
    let mut terms = Vec::new();
    for (monomial, entries) in layers {
        let mut table = vec![0; values.len()];
        entries.into_iter().for_each(|(index, coefficient)| table[index] = coefficient);
        transform(&mut table, field, budget, row)?;
        for (index, &coefficient) in table.iter().enumerate().filter(|entry| *entry.1 != 0) {
            let powers = Monomial::from_powers((first..).zip(vector_at(index, field.q(), k)));
            terms.push((monomial.mul(&powers), coefficient));
        }
    }
    Ok(Poly::from_terms(terms, field))
}

/// The q^k values of a polynomial in the k variables from `first` on.
pub fn tabulate(poly: &Poly, first: Var, k: usize, field: &Field, budget: &Budget) -> Limited<Vec<Elem>> {
    let poly = poly.renamed(|var| var - first, field);
    let q = field.q() as usize;
    let mut table = vec![0; q.pow(k as u32)];
    if poly.len() * 4 < q {
        for (index, value) in table.iter_mut().enumerate() {
            budget.spend(cost::evaluating(poly.len()))?;
            *value = poly.evaluate(&vector_at(index, field.q(), k), field);
        }
        return Ok(table);
    }
    for (monomial, coefficient) in poly.terms() {
        let place = |&(var, exponent): &(Var, u32)| exponent as usize * q.pow(k as u32 - 1 - var);
        table[monomial.powers().iter().map(place).sum::<usize>()] = *coefficient;
    }
    transform(&mut table, field, budget, |x| (0..field.q()).map(|e| field.pow(x, e.into())).collect())?;
    Ok(table)
}
