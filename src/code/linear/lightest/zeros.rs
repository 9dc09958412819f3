//! The bounds of BCH and of Hartmann and Tzeng, for a code whose words are the multiples of a polynomial:
//! a cyclic or constacyclic code, shortened or not, and perhaps with one more place at an end.

use itertools::Itertools;
use num_integer::gcd;

use super::proof::Proof;
use super::search::Search;
use super::{Offer, Prover, ProverKind};
use crate::algebra::cyclotomy::{Cyclotomy, coset};
use crate::algebra::univariate::Dense;
use crate::algebra::{Elem, Field};
use crate::budget::{Budget, Limited};
use crate::code::Linear;
use crate::policy::{capacity, choice, cost};

pub const ZEROS: ProverKind =
    ProverKind { name: "consecutive zeros", start: |_, _| Box::new(Zeros::Reading { end: 0 }), glance: None };

/// The next thing to find.
enum Zeros {
    /// The polynomial, from the end at which the information set lies, and then from the other.
    Reading {
        end: usize,
    },
    /// The order of its zeros, up to `reach`.
    Order {
        multiples: Multiples,
        reach: usize,
    },
    Runs {
        multiples: Multiples,
        order: usize,
    },
    Done,
}

/// The multiples of degree below `length` of a monic polynomial.
struct Multiples {
    poly: Dense,
    length: usize,
}

impl Prover for Zeros {
    fn offer(&mut self, code: &Linear, &Search { budget, .. }: &Search) -> Option<Offer> {
        let (field, k, r) = (&code.field, code.k(), code.r());
        let rows = |count: usize, length: usize| count as f64 * cost::row_operation(length) as f64;
        let steps = match self {
            _ if r < 2 || !field.is_small() => return None,
            Zeros::Reading { end: 0 } => rows(4, code.n()),
            Zeros::Reading { .. } if k.min(r) * code.n() > capacity::DENSE_COEFFICIENTS => return None,
            Zeros::Reading { .. } => rows(k.min(r).pow(2), code.n()),
            Zeros::Order { reach, .. } => rows(*reach, r / 4),
            // The members of a family share their roots of unity.
            Zeros::Runs { order, .. } if budget.is_inner && *order <= code.n() => rows(*order, r),
            Zeros::Runs { order, .. } => rows(*order, r) + Cyclotomy::cost(*order, field),
            Zeros::Done => return None,
        };
        Some(Offer::Settles(choice::steps_for_structure(steps, budget.is_inner)))
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        let budget = search.budget;
        *self = match std::mem::replace(self, Zeros::Done) {
            Zeros::Reading { end } => match Multiples::read(code, end == 1, budget)? {
                Some(multiples) => Zeros::Order { reach: multiples.length, multiples },
                None if end == 0 => Zeros::Reading { end: 1 },
                None => Zeros::Done,
            },
            Zeros::Order { multiples, reach } => match multiples.order(reach, &code.field, budget)? {
                Some(order) if order >= multiples.length => Zeros::Runs { multiples, order },
                None if reach < capacity::ORDER_OF_ZEROS => {
                    Zeros::Order { multiples, reach: (4 * reach).min(capacity::ORDER_OF_ZEROS) }
                }
                _ => Zeros::Done,
            },
            Zeros::Runs { multiples, order } => {
                let (bound, proof) = multiples.bound(order, &code.field, budget)?;
                search.prove(bound, proof);
                Zeros::Done
            }
            Zeros::Done => return Err(budget.fault("a prover takes a step that it did not offer")),
        };
        Ok(())
    }
}

impl Multiples {
    /// In a polynomial code, each row of the systematic form is the one below it times x.
    fn read(code: &Linear, from_the_other_end: bool, budget: &Budget) -> Limited<Option<Multiples>> {
        let (field, n, k) = (&code.field, code.n(), code.k());
        let mut order = (0..n).collect_vec();
        if code.information.contains(&0) == from_the_other_end {
            order.reverse();
        }
        let moved = from_the_other_end.then(|| code.on(&order, budget)).transpose()?;
        let (code, mut index) = (moved.as_ref().unwrap_or(code), vec![0; n]);
        code.information.iter().chain(&code.checks).enumerate().for_each(|(at, &place)| index[place] = at);
        if order[..k].iter().any(|&place| index[place] >= k) {
            return Ok(None);
        }
        'degrees: for degree in [code.r(), code.r() - 1] {
            let row = |at: usize| {
                let entries = code.row(index[order[at]]);
                order[k..k + degree].iter().map(|&place| entries[index[place] - k]).collect_vec()
            };
            let (tail, mut below) = (row(k - 1), row(k - 1));
            for at in (0..k - 1).rev() {
                budget.spend(cost::new_vector(degree))?;
                let top = below.remove(0);
                below.push(0);
                field.add_scaled(&mut below, field.neg(top), &tail);
                if below != row(at) {
                    continue 'degrees;
                }
            }
            if tail[degree - 1] != 0 {
                let poly = tail.into_iter().rev().chain([1]).collect();
                return Ok(Some(Multiples { poly, length: k + degree }));
            }
        }
        Ok(None)
    }

    /// The least order of roots of unity that holds all the zeros, if x has an order of at most `reach`.
    fn order(&self, reach: usize, field: &Field, budget: &Budget) -> Limited<Option<usize>> {
        let lower = &self.poly[..self.poly.len() - 1];
        let one = (0..lower.len()).map(|at| Elem::from(at == 0)).collect_vec();
        let mut power = one.clone();
        for mut order in 1..=reach {
            budget.spend(cost::row_operation(lower.len() / 4))?;
            power.rotate_right(1);
            let top = std::mem::take(&mut power[0]);
            field.add_scaled(&mut power, field.neg(top), lower);
            if power == one {
                while order.is_multiple_of(field.p() as usize) {
                    order /= field.p() as usize;
                }
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    fn bound(&self, order: usize, field: &Field, budget: &Budget) -> Limited<(usize, Proof)> {
        let (roots, mut is_zero) = (Cyclotomy::new(order, field, budget)?, vec![None; order]);
        let mut leaders = Vec::new();
        for i in 0..order {
            if is_zero[i].is_none() {
                budget.spend(cost::scan(self.poly.len()))?;
                let vanishes = roots.is_zero_of(&self.poly, i);
                coset(i, roots.multiplier, order).for_each(|at| is_zero[at] = Some(vanishes));
                leaders.extend(vanishes.then_some(i));
            }
        }
        let zeros = is_zero.iter().positions(|it| *it == Some(true)).collect_vec();
        // A step, its opposite and their conjugates give the same runs.
        let (mut is_seen, mut steps) = (vec![false; order], Vec::new());
        budget.spend(cost::scan(leaders.len() * zeros.len()))?;
        for step in itertools::iproduct!(&leaders, &zeros).map(|(from, to)| (to + order - from) % order) {
            if !is_seen[step] && order / gcd(step, order) >= self.length {
                coset(step, roots.multiplier, order)
                    .for_each(|it| (is_seen[it], is_seen[order - it]) = (true, true));
                steps.push(step);
            }
        }
        let tries_several = steps.len().saturating_mul(zeros.len().pow(2)) <= capacity::HARTMANN_TZENG;
        let (mut runs, mut single, mut several) = (Runs { zeros, lengths: vec![0; order] }, 0, 0);
        for step in steps {
            budget.spend(cost::scan(4 * runs.zeros.len()))?;
            single = single.max(runs.measure(step) + 1);
            if tries_several && gcd(step, order) == 1 {
                several = several.max(runs.side_by_side(budget)?);
            }
        }
        Ok(if several > single { (several, Proof::HartmannTzeng) } else { (single, Proof::Bch) })
    }
}

/// The exponents of the zeros, and for each exponent the length of the run of zeros that starts at it.
struct Runs {
    zeros: Vec<usize>,
    lengths: Vec<usize>,
}

impl Runs {
    /// Returns the longest run. None goes full circle, since there are fewer zeros than places.
    fn measure(&mut self, step: usize) -> usize {
        let order = self.lengths.len();
        self.zeros.iter().for_each(|&zero| self.lengths[zero] = 1);
        for &last in &self.zeros {
            let (mut at, mut length) = (last, 1);
            while self.lengths[(last + step) % order] == 0 && self.lengths[at] > 0 {
                self.lengths[at] = length;
                (at, length) = ((at + order - step) % order, length + 1);
            }
        }
        self.zeros.iter().map(|&zero| self.lengths[zero]).fold(0, usize::max)
    }

    /// With s + 1 runs of length m that start c apart, the distance is at least m + s + 1 if gcd(c, order) <=
    /// m.
    fn side_by_side(&self, budget: &Budget) -> Limited<usize> {
        let (order, mut best) = (self.lengths.len(), 0);
        let starts = self.zeros.iter().copied().filter(|&zero| self.lengths[zero] > 1).collect_vec();
        for &first in &starts {
            budget.spend(cost::scan(8 * starts.len()))?;
            for gap in starts.iter().map(|second| (second + order - first) % order).filter(|&it| it > 0) {
                let (least, mut length) = (gcd(gap, order).max(2), self.lengths[first]);
                for further in 1..order {
                    length = length.min(self.lengths[(first + further * gap) % order]);
                    if length < least {
                        break;
                    }
                    best = best.max(length + further + 1);
                }
            }
        }
        Ok(best)
    }
}
