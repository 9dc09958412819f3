//! A linear code as the identity on an information set, and a matrix on the other places.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::matrix::eliminate;
use crate::algebra::spelling::canonical;
use crate::algebra::{Elem, Field, Subfield};
use crate::budget::{Budget, Limited};
use crate::policy::{capacity, cost};

pub type Rows = Vec<Vec<Elem>>;

#[derive(Clone)]
pub struct Linear {
    pub field: Field,
    pub information: Vec<usize>,
    pub checks: Vec<usize>,
    /// A row for each information place, with an entry for each check place.
    pub redundancy: Vec<Elem>,
    /// Over Z4: further generators, of order 2, which vanish on the information set.
    pub torsion: Rows,
    /// Whether every word can be shifted to one that is not zero in the last place.
    pub is_anchored: bool,
    pub parent: Option<Arc<Parent>>,
}

/// A code over a larger field, whose words with entries in the subfield make another.
pub struct Parent {
    pub code: Linear,
    pub subfield: Subfield,
}

impl Linear {
    /// The code [I A], with A row by row.
    pub fn systematic(k: usize, n: usize, redundancy: Vec<Elem>, field: &Field) -> Linear {
        Linear {
            field: field.clone(),
            information: (0..k).collect(),
            checks: (k..n).collect(),
            redundancy,
            torsion: Vec::new(),
            is_anchored: false,
            parent: None,
        }
    }

    pub fn spanned_by(
        rows: impl Iterator<Item = Vec<Elem>>,
        n: usize,
        field: &Field,
        budget: &Budget,
    ) -> Limited<Linear> {
        Linear::in_order(rows.collect(), &(0..n).collect_vec(), field, budget)
    }

    pub fn kernel_of(checks: Rows, n: usize, field: &Field, budget: &Budget) -> Limited<Linear> {
        Ok(Linear::in_order(checks, &(0..n).collect_vec(), field, budget)?.dual())
    }

    /// The systematic form on the information set that comes first in an `order` of all places.
    pub fn in_order(mut rows: Rows, order: &[usize], field: &Field, budget: &Budget) -> Limited<Linear> {
        let information = eliminate(&mut rows, order, field, budget)?;
        let mut is_check = vec![true; order.len()];
        information.iter().for_each(|&place| is_check[place] = false);
        let (checks, mut torsion) =
            (is_check.into_iter().positions(|it| it).collect_vec(), rows.split_off(information.len()));
        torsion.retain(|row| row.iter().any(|&entry| entry != 0));
        for at in 0..torsion.len() {
            let (earlier, later) = torsion.split_at_mut(at + 1);
            budget.spend(later.len() * cost::row_operation(order.len()))?;
            if let Some(pivot) = earlier[at].iter().position(|&entry| entry != 0) {
                later.iter_mut().for_each(|row| {
                    let factor = row[pivot] / 2;
                    field.add_scaled(row, factor, &earlier[at])
                });
            }
        }
        torsion.retain(|row| row.iter().any(|&entry| entry != 0));
        let redundancy = rows.iter().flat_map(|row| checks.iter().map(|&place| row[place])).collect();
        Ok(Linear {
            field: field.clone(),
            information,
            checks,
            redundancy,
            torsion,
            is_anchored: false,
            parent: None,
        })
    }

    /// The multiples of degree below `n` of the monic polynomial with these `lower` coefficients,
    /// the highest place first.
    pub fn of_polynomial(lower: &[Elem], n: usize, field: &Field, budget: &Budget) -> Limited<Linear> {
        let (r, tail) = (lower.len(), lower.iter().rev().copied().collect_vec());
        budget.spend((n - r) * cost::row_operation(r / 4))?;
        let mut redundancy = vec![0; (n - r - 1) * r];
        redundancy.extend(&tail);
        for row in (1..n - r).rev() {
            let (next, last) = redundancy[(row - 1) * r..].split_at_mut(r);
            next[..r - 1].copy_from_slice(&last[1..r]);
            field.add_scaled(next, field.neg(last[0]), &tail);
        }
        Ok(Linear { is_anchored: lower[0] != 0, ..Linear::systematic(n - r, n, redundancy, field) })
    }

    /// This code over a field, on the information set that comes first in an `order` of all places.
    pub fn on(&self, order: &[usize], budget: &Budget) -> Limited<Linear> {
        if self.k() <= self.r() {
            return Linear::in_order(self.rows(budget)?, order, &self.field, budget);
        }
        let backwards = order.iter().rev().copied().collect_vec();
        Ok(Linear::in_order(self.dual().rows(budget)?, &backwards, &self.field, budget)?.dual())
    }

    /// Exchanges the information place of a row for the check place of an entry of it that is not zero.
    pub fn exchange(&mut self, row: usize, column: usize) {
        let (field, r, mut pivot) = (&self.field, self.r(), self.row(row).to_vec());
        let scale = field.inv(std::mem::replace(&mut pivot[column], 1));
        pivot.iter_mut().for_each(|entry| *entry = field.mul(*entry, scale));
        for other in self.redundancy.chunks_mut(r) {
            let factor = field.neg(std::mem::take(&mut other[column]));
            field.add_scaled(other, factor, &pivot);
        }
        self.redundancy[row * r..][..r].copy_from_slice(&pivot);
        std::mem::swap(&mut self.information[row], &mut self.checks[column]);
    }

    /// The same matrix over a subfield that holds its entries.
    pub fn over(&self, subfield: &Subfield) -> Linear {
        let redundancy = self.redundancy.iter().map(|&it| subfield.coordinate(it, 0)).collect();
        Linear { field: subfield.field.clone(), redundancy, ..self.clone() }
    }

    /// The words whose entries lie in a subfield.
    pub fn subfield_subcode(self, subfield: &Subfield, budget: &Budget) -> Limited<Linear> {
        if self.redundancy.iter().all(|&it| subfield.contains(it)) {
            return Ok(self.over(subfield));
        } else if self.r() * subfield.degree * self.n() > capacity::DENSE_COEFFICIENTS {
            return Err(budget.refuse("the check matrix over the subfield has more than 2^25 entries"));
        }
        let checks = self.dual().rows(budget)?;
        let split =
            |(check, at): (&Vec<Elem>, usize)| check.iter().map(|&it| subfield.coordinate(it, at)).collect();
        let rows = itertools::iproduct!(&checks, 0..subfield.degree).map(split);
        let subcode = Linear::spanned_by(rows, self.n(), &subfield.field, budget)?.dual();
        Ok(Linear { parent: Some(Arc::new(Parent { code: self, subfield: subfield.clone() })), ..subcode })
    }

    pub fn k(&self) -> usize {
        self.information.len()
    }

    pub fn r(&self) -> usize {
        self.checks.len()
    }

    pub fn n(&self) -> usize {
        self.k() + self.r()
    }

    #[inline]
    pub fn row(&self, at: usize) -> &[Elem] {
        &self.redundancy[at * self.r()..][..self.r()]
    }

    /// The combination of some generators, each given by its number. Those of order 2 come last.
    pub fn word(&self, terms: impl IntoIterator<Item = (usize, Elem)>) -> Vec<Elem> {
        let (mut word, mut checks) = (vec![0; self.n()], vec![0; self.r()]);
        for (at, factor) in terms {
            match self.information.get(at) {
                Some(&place) => {
                    word[place] = self.field.add(word[place], factor);
                    self.field.add_scaled(&mut checks, factor, self.row(at));
                }
                None => self.field.add_scaled(&mut word, factor, &self.torsion[at - self.k()]),
            }
        }
        self.checks
            .iter()
            .zip(checks)
            .for_each(|(&place, entry)| word[place] = self.field.add(word[place], entry));
        word
    }

    /// The columns of the check matrix of a binary code with up to 64 checks.
    pub fn binary_columns(&self) -> Vec<u64> {
        let mut all = vec![0; self.n()];
        self.checks.iter().enumerate().for_each(|(bit, &place)| all[place] = 1 << bit);
        for (at, &place) in self.information.iter().enumerate() {
            all[place] = self.row(at).iter().rev().fold(0, |column, &entry| column << 1 | u64::from(entry));
        }
        all
    }

    /// The generator matrix, which at a high rate is far larger than the code as it is held.
    pub fn rows(&self, budget: &Budget) -> Limited<Rows> {
        let height = self.k() + self.torsion.len();
        if height * self.n() > capacity::DENSE_COEFFICIENTS {
            return Err(budget.refuse("the generator matrix has more than 2^25 entries"));
        }
        Ok((0..height).map(|at| self.word([(at, 1)])).collect())
    }

    /// The number of words.
    pub fn size(&self) -> BigUint {
        self.field.size().pow(self.k() as u32) << self.torsion.len()
    }

    /// The factor of each generator in a vector, if it is a word; and whether it is.
    pub fn coefficients(&self, vector: &[Elem]) -> (Vec<Elem>, bool) {
        let mut factors = self.information.iter().map(|&place| vector[place]).collect_vec();
        let mut nearest = self.word(factors.iter().copied().enumerate());
        for row in &self.torsion {
            let is_needed =
                row.iter().position(|&entry| entry != 0).is_some_and(|at| nearest[at] != vector[at]);
            self.field.add_scaled(&mut nearest, is_needed.into(), row);
            factors.push(is_needed.into());
        }
        (factors, nearest == vector)
    }

    pub fn contains(&self, word: &[Elem]) -> bool {
        self.coefficients(word).1
    }

    /// Whether some numbers, which may be any, are a word other than zero.
    pub fn has_word(&self, entries: &[Elem]) -> bool {
        entries.len() == self.n()
            && entries.iter().all(|&entry| self.field.listed().is_none_or(|q| entry < q))
            && entries.iter().any(|&entry| entry != 0)
            && self.contains(entries)
    }

    /// The text that keys of saved state have.
    pub fn canonical(&self) -> impl fmt::Display {
        fmt::from_fn(|out| {
            let (field, information) = (&self.field, self.information.iter().format(","));
            write!(out, "the code of length {} over {} on {information}", self.n(), canonical::field(field))?;
            [&self.redundancy]
                .into_iter()
                .chain(&self.torsion)
                .try_for_each(|it| write!(out, " with {}", canonical::elements(it, field)))
        })
    }

    /// The dual code. Over Z4 it is that of the free part.
    pub fn dual(&self) -> Linear {
        let redundancy = itertools::iproduct!(0..self.r(), 0..self.k())
            .map(|(j, i)| self.field.neg(self.row(i)[j]))
            .collect();
        Linear {
            field: self.field.clone(),
            information: self.checks.clone(),
            checks: self.information.clone(),
            redundancy,
            torsion: Vec::new(),
            is_anchored: false,
            parent: None,
        }
    }

    /// A basis of the words that vanish outside some places.
    pub fn words_within(&self, places: &[usize], budget: &Budget) -> Limited<Rows> {
        let is_within = |place: &usize| places.contains(place);
        let mut rows =
            self.information.iter().positions(is_within).map(|at| self.word([(at, 1)])).collect_vec();
        let rank = eliminate(
            &mut rows,
            &self.checks.iter().copied().filter(|place| !is_within(place)).collect_vec(),
            &self.field,
            budget,
        )?
        .len();
        Ok(rows.split_off(rank))
    }
}
