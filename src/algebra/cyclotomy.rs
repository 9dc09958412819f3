//! The n-th roots of unity over one field, without the extension that they lie in.
//!
//! A linear form takes the powers of a primitive root β to a sequence in the field. A polynomial vanishes at
//! β^i exactly when it is a recurrence of every i-th term.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use parking_lot::Mutex;

use super::field::TABLE_LIMIT;
use super::field::arithmetic::Arithmetic;
use super::integers::combinatorics::{power_within, prime_factors};
use super::spelling::canonical;
use super::univariate::{self, Dense};
use super::{Elem, Field, Subfield};
use crate::budget::{Budget, Limited};
use crate::policy::{capacity, cost};

pub struct Cyclotomy {
    field: Field,
    /// The order of the field, modulo n. Multiplying an exponent by it gives that of a conjugate.
    pub multiplier: usize,
    /// The value of the form at each power of β. It is 1 at 1.
    sequence: Vec<Elem>,
}

/// The members of a family ask for the same roots again and again.
static RECENT: Mutex<Vec<(String, Arc<Cyclotomy>)>> = Mutex::new(Vec::new());

/// `i`, and its multiples by the powers of a unit modulo `n`.
pub fn coset(i: usize, multiplier: usize, n: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(i), move |&it| Some(it * multiplier % n).filter(|&next| next != i))
}

/// Where β is found.
enum Home {
    TheField,
    /// An extension with tables, of this order.
    Tables(usize),
    /// It is a root of a factor of the cyclotomic polynomial.
    Factor,
}

impl Home {
    /// With the degree of β.
    fn of(n: usize, field: &Field) -> (Home, usize) {
        let degree = coset(1 % n, multiplier(n, field), n).count();
        let order = field.listed().and_then(|q| power_within(q, degree, TABLE_LIMIT as usize));
        (if degree == 1 { Home::TheField } else { order.map_or(Home::Factor, Home::Tables) }, degree)
    }
}

fn multiplier(n: usize, field: &Field) -> usize {
    (field.size() % n).iter_u64_digits().sum::<u64>() as usize
}

impl Cyclotomy {
    /// The steps for [`Cyclotomy::new`].
    pub fn cost(n: usize, field: &Field) -> f64 {
        let product = if field.is_gf2() { 0.3 } else { field.native_cost() as f64 };
        match Home::of(n, field) {
            (Home::TheField, _) => (n * field.native_cost()) as f64,
            (Home::Tables(order), _) => cost::making_a_field(Some(order as u32)) as f64,
            (Home::Factor, _) => 4.0 * (n * n) as f64 * (field.size().bits() - 1) as f64 * product,
        }
    }

    /// `n` must be prime to the characteristic. Where β lies in a field of up to 2^16 elements, it is the
    /// power (Q - 1)/n of the primitive element of the least such field.
    pub fn new(n: usize, field: &Field, budget: &Budget) -> Limited<Arc<Cyclotomy>> {
        let key = format!("{n} over {}", canonical::field(field));
        // The elements of a large field mean nothing to another copy of it.
        let is_it = |it: &&(String, Arc<Cyclotomy>)| it.0 == key && it.1.field.shares_elements_with(field);
        if let Some((_, known)) = RECENT.lock().iter().find(is_it) {
            return Ok(known.clone());
        }
        let no_root = || budget.fault(format!("there is no root of unity of order {n} over {field}"));
        let sequence = match Home::of(n, field) {
            (Home::TheField, _) => powers(root_in(n, field).ok_or_else(no_root)?, n, field).collect(),
            (Home::Tables(order), _) => {
                let whole = Field::new(order as u64).ok().ok_or_else(no_root)?;
                let within = Subfield::new(field.clone(), &whole).ok_or_else(no_root)?;
                let root = root_in(n, &whole).ok_or_else(no_root)?;
                powers(root, n, &whole).map(|it| within.coordinate(it, 0)).collect()
            }
            (Home::Factor, degree) => recurring(&factor(n, degree, field, budget)?, n, field),
        };
        let made = Arc::new(Cyclotomy { field: field.clone(), multiplier: multiplier(n, field), sequence });
        let mut recent = RECENT.lock();
        recent.insert(0, (key, made.clone()));
        recent.truncate(capacity::KEPT_CYCLOTOMIES);
        Ok(made)
    }

    /// The terms for β^(i*j + shift), with j from 0.
    fn every(&self, i: usize, shift: usize) -> impl Iterator<Item = Elem> {
        let n = self.sequence.len();
        std::iter::successors(Some(shift % n), move |at| Some((at + i) % n)).map(|at| self.sequence[at])
    }

    /// Whether a polynomial vanishes at β^i.
    pub fn is_zero_of(&self, poly: &[Elem], i: usize) -> bool {
        let (field, n) = (&self.field, self.sequence.len());
        let sum = |shift: usize| {
            poly.iter().zip(self.every(i, shift)).fold(0, |sum, (&a, b)| field.add(sum, field.mul(a, b)))
        };
        (0..coset(1 % n, self.multiplier, n).count()).all(|shift| sum(shift) == 0)
    }

    /// The minimal polynomial of β^i, by the algorithm of Berlekamp and Massey.
    pub fn minimal_polynomial(&self, i: usize) -> Dense {
        let (field, degree) = (&self.field, coset(i, self.multiplier, self.sequence.len()).count());
        let terms = self.every(i, 0).take(2 * degree).collect_vec();
        // `spare` mends a discrepancy of 1 in the term at hand.
        let (mut recurrence, mut spare, mut length) = (vec![1], vec![0, 1], 0);
        for at in 0..terms.len() {
            let pairs = recurrence.iter().zip(terms[..=at].iter().rev());
            let discrepancy = pairs.fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, b)));
            let mended = univariate::add_scaled(recurrence.clone(), field.neg(discrepancy), &spare, field);
            if discrepancy != 0 && 2 * length <= at {
                spare = univariate::add_scaled(Vec::new(), field.inv(discrepancy), &recurrence, field);
                length = at + 1 - length;
            }
            recurrence = mended;
            spare.insert(0, 0);
        }
        recurrence.reverse();
        recurrence
    }
}

fn powers(base: Elem, count: usize, field: &Field) -> impl Iterator<Item = Elem> {
    std::iter::successors(Some(1), move |&it| Some(field.mul(it, base))).take(count)
}

/// An element of order `n`, which divides the number of units.
fn root_in(n: usize, field: &Field) -> Option<Elem> {
    let (cofactor, primes) = ((field.size() - 1u8) / n, prime_factors(n as u64));
    let bases =
        [field.primitive].into_iter().chain((2u32..1 << 16).map(|it| field.value_of(&BigUint::from(it))));
    let is_primitive = |&root: &Elem| primes.iter().all(|prime| field.pow(root, n as u64 / prime) != 1);
    bases.map(|base| field.power(&base, &cofactor)).find(is_primitive)
}

/// The product of x - β over all primitive n-th roots β.
fn cyclotomic_polynomial(n: usize, field: &Field) -> Dense {
    let mut series = vec![0; n + 1];
    series[0] = 1;
    for primes in prime_factors(n as u64).into_iter().powerset() {
        // Multiply by 1 - x^step, or divide by it.
        let step = n / primes.iter().product::<u64>() as usize;
        match primes.len() % 2 {
            0 => (step..=n).rev().for_each(|at| series[at] = field.sub(series[at], series[at - step])),
            _ => (step..=n).for_each(|at| series[at] = field.add(series[at], series[at - step])),
        }
    }
    univariate::monic(series, field)
}

/// One irreducible factor of that product. A polynomial whose coefficients are the same on each coset has a
/// value in the field at every root, and so tells the factors apart as if they had degree 1.
fn factor(n: usize, degree: usize, field: &Field, budget: &Budget) -> Limited<Dense> {
    let (mut poly, mut random) = (cyclotomic_polynomial(n, field), fastrand::Rng::with_seed(0));
    let multiplier = multiplier(n, field);
    while poly.len() > degree + 1 {
        budget.check()?;
        let mut probe = vec![None; n];
        for i in 0..n {
            if probe[i].is_none() {
                let value = Some(field.random(&mut random));
                coset(i, multiplier, n).for_each(|at| probe[at] = value);
            }
        }
        let probe = univariate::div_rem(probe.into_iter().flatten().collect(), &poly, field).1;
        let part = univariate::gcd(poly.clone(), univariate::half_vanishing(probe, 1, &poly, field), field);
        let rest = univariate::div_rem(poly.clone(), &part, field).0;
        poly = [part, rest].into_iter().filter(|it| it.len() > 1).min_by_key(Vec::len).unwrap_or(poly);
    }
    Ok(poly)
}

/// The constant terms of the first powers of x, modulo a monic polynomial.
fn recurring(modulus: &[Elem], count: usize, field: &Field) -> Vec<Elem> {
    let degree = modulus.len() - 1;
    let mut sequence = (0..degree).map(|at| Elem::from(at == 0)).collect_vec();
    for start in 0..count - degree {
        let pairs = modulus.iter().zip(&sequence[start..]);
        sequence.push(pairs.fold(0, |sum, (&a, &b)| field.sub(sum, field.mul(a, b))));
    }
    sequence
}
