//! Cosets of linear codes, whose distances are the weights of the linear code.

mod all_lightest;
mod clusters;
mod column_sums;
pub mod kernel;
pub mod light_words;
pub mod lightest;
mod packed;
pub mod rank_metric;
#[cfg(test)]
mod sparse_tests;
mod systematic;
pub mod tanner;
#[cfg(test)]
mod tests;
pub mod walks;
mod weights;

use std::ops::ControlFlow;

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Distribution, Measure};
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::integers::combinatorics::{advance, power_within};
use crate::algebra::matrix::{Echelon, combine, eliminate};
use crate::algebra::{Elem, Field, Poly};
use crate::budget::{Budget, Limited};
use crate::code::{Encoder, Table};
use crate::policy::{capacity, cost};

pub use systematic::{Linear, Rows};

/// The words `offset + message * rows`.
pub struct Coset {
    /// What the rows span.
    pub span: Linear,
    /// `None` if they are the generators of `span`. An entry of a message is then 0 or 1 for one of order 2.
    rows: Option<Rows>,
    offset: Option<Vec<Elem>>,
}

impl Coset {
    pub fn of_linear(span: Linear) -> Coset {
        Coset { span, rows: None, offset: None }
    }

    pub fn of_rows(rows: Rows, n: usize, field: &Field, budget: &Budget) -> Limited<Coset> {
        Ok(Coset {
            span: Linear::spanned_by(rows.iter().cloned(), n, field, budget)?,
            rows: Some(rows),
            offset: None,
        })
    }

    pub fn recognise(encoder: &Encoder, field: &Field, budget: &Budget) -> Limited<Option<Coset>> {
        if let Encoder::Words { k: 0, words } = encoder {
            return Coset::of_list(words, field, budget);
        }
        let Some(rows) = encoder.linear_part(field, budget)? else { return Ok(None) };
        let rows = rows.iter().map(|row| row.iter().map(Poly::constant_term).collect()).collect();
        let offset = Some(encoder.constant_word(&vec![0; encoder.k()], field));
        Ok(Some(Coset { offset, ..Coset::of_rows(rows, encoder.n(), field, budget)? }))
    }

    /// Distinct words fill the coset that they span if there are q^rank of them.
    fn of_list(words: &Table, field: &Field, budget: &Budget) -> Limited<Option<Coset>> {
        let word = |row: &[u32]| row.iter().map(|&cell| words.entry(cell).constant_term()).collect_vec();
        let (offset, mut span) = (word(words.row(0)), Echelon::default());
        for mut difference in words.rows().map(word) {
            budget.spend(cost::echelon_row(words.width, span.rank()))?;
            field.add_scaled(&mut difference, field.neg(1), &offset);
            if span.insert(difference, field)
                && power_within(field.q(), span.rank(), words.height()).is_none()
            {
                return Ok(None);
            }
        }
        Ok(Some(Coset { offset: Some(offset), ..Coset::of_rows(span.rows, words.width, field, budget)? }))
    }

    /// The length of a message.
    pub fn k(&self) -> usize {
        self.rows.as_ref().map_or(self.span.k() + self.span.torsion.len(), Vec::len)
    }

    /// Whether different messages have different words.
    pub fn is_injective(&self) -> bool {
        self.rows.is_none() || self.span.k() == self.k()
    }

    pub fn size(&self) -> BigUint {
        self.rows
            .as_ref()
            .map_or_else(|| self.span.size(), |rows| self.span.field.size().pow(rows.len() as u32))
    }

    pub fn contains_zero(&self) -> bool {
        self.offset.as_ref().is_none_or(|offset| self.span.contains(offset))
    }

    pub fn word(&self, message: &[Elem]) -> Vec<Elem> {
        let field = &self.span.field;
        let mut word = self.rows.as_ref().map_or_else(
            || self.span.word(message.iter().copied().enumerate()),
            |rows| combine(message, rows, self.span.n(), field),
        );
        self.offset.iter().for_each(|offset| field.add_scaled(&mut word, 1, offset));
        word
    }

    /// Whether messages must be told, since words do not start with them. `width` places make one entry of a
    /// word as it is told.
    pub fn hides_messages(&self, width: usize) -> bool {
        self.rows.as_ref().is_some_and(|rows| {
            let is_unit = |(i, row): (usize, &Vec<Elem>)| {
                (0..rows.len() * width).all(|j| row.get(j) == Some(&Elem::from(j == i * width)))
            };
            !rows.iter().enumerate().all(is_unit)
        })
    }

    pub fn distribution(&self, measure: Measure, budget: &Budget) -> Limited<Distribution> {
        let (field, n) = (&self.span.field, self.span.n());
        let of_messages = |rows: Rows| weights::of_messages(rows, n, measure, field, budget);
        let linear =
            self.rows.clone().map_or_else(|| weights::of_words(&self.span, measure, budget), of_messages)?;
        let weights = match self.rows.clone().zip(self.offset.as_ref()).filter(|_| !self.contains_zero()) {
            None => linear.clone(),
            // The larger code is the linear one and q - 1 multiples of the coset.
            Some((rows, offset)) => of_messages([rows, vec![offset.clone()]].concat())?
                .into_iter()
                .zip(&linear)
                .map(|(all, inner)| (all - inner) / (field.size() - 1u8))
                .collect(),
        };
        let size = self.size();
        Ok(Distribution::from_ordered(weights, linear.into_iter().map(|count| count * &size).collect()))
    }

    /// The counts up to a weight, where the zero word is among the words.
    pub fn light_words(&self, measure: Measure, most: usize, budget: &Budget) -> Limited<Distribution> {
        let (size, most) = (self.size(), most.min(measure.most(self.span.n())));
        let (words, repeats) =
            (light_words::of_linear(&self.span, measure, most, budget)?, &size / self.span.size());
        Ok(Distribution::of_a_group(words.into_iter().map(|count| count * &repeats).collect(), &size))
    }

    /// The message of each generator of the span, and messages that span those whose word is zero.
    pub fn decoder(&self, budget: &Budget) -> Limited<Decoder<'_>> {
        let Some(rows) = &self.rows else {
            return Ok(Decoder { span: &self.span, messages: None, kernel: Vec::new() });
        };
        let (field, n, k) = (&self.span.field, self.span.n(), rows.len());
        let mut tagged = rows
            .iter()
            .enumerate()
            .map(|(i, row)| row.iter().copied().chain((0..k).map(|j| Elem::from(i == j))).collect())
            .collect_vec();
        let rank = eliminate(&mut tagged, &self.span.information, field, budget)?.len();
        // Over Z4, a row that is left may have order 2.
        let vanishing = |row: &Vec<Elem>| {
            row[n..]
                .iter()
                .map(|&it| if row[..n].iter().any(|&it| it != 0) { field.add(it, it) } else { it })
                .collect()
        };
        let (messages, kernel) = (
            tagged[..rank].iter().map(|row| row[n..].to_vec()).collect(),
            tagged[rank..].iter().map(vanishing).collect(),
        );
        Ok(Decoder { span: &self.span, messages: Some(messages), kernel })
    }

    pub fn closest_pairs(
        &self,
        distance: usize,
        budget: &Budget,
        mut sink: impl FnMut([Vec<Elem>; 2]) -> ControlFlow<()>,
    ) -> Limited<()> {
        let (field, k, decoder) = (&self.span.field, self.k(), self.decoder(budget)?);
        let directions: Rows = if distance == 0 {
            power_within(field.q(), decoder.kernel.len(), capacity::CLOSEST_DIFFERENCES)
                .ok_or_else(|| budget.refuse("too many messages share a word to hold them"))?;
            let mut all = Vec::new();
            for weight in 1..=decoder.kernel.len() {
                let _ = walks::combinations(&decoder.kernel, weight, field, budget, &mut |message| {
                    all.push(message.to_vec());
                    ControlFlow::Continue(())
                })?;
            }
            all
        } else {
            let words = all_lightest::of(
                &self.span,
                distance,
                capacity::CLOSEST_DIFFERENCES / field.q() as usize,
                budget,
            )?;
            words.into_iter().map(|word| budget.check().map(|()| decoder.message(&word))).try_collect()?
        };
        let mut first = vec![0; k];
        loop {
            budget.spend(directions.len() * field.q() as usize * cost::new_vector(k))?;
            let moved = |(direction, factor): (&Vec<Elem>, Elem)| {
                let mut second = first.clone();
                field.add_scaled(&mut second, factor, direction);
                budget.check().map(|()| second)
            };
            let later = directions
                .iter()
                .cartesian_product(1..field.q())
                .map(moved)
                .filter_ok(|second| *second > first);
            for second in later.process_results(|it| it.sorted())? {
                if budget.check().map(|()| sink([first.clone(), second]))?.is_break() {
                    return Ok(());
                }
            }
            if !advance(&mut first, 0, field.q()) {
                return Ok(());
            }
        }
    }
}

pub struct Decoder<'a> {
    span: &'a Linear,
    messages: Option<Rows>,
    pub kernel: Rows,
}

impl Decoder<'_> {
    /// The message of a word of the span.
    pub fn message(&self, word: &[Elem]) -> Vec<Elem> {
        let on_information = || self.span.information.iter().map(|&place| word[place]).collect_vec();
        match &self.messages {
            Some(messages) => combine(&on_information(), messages, messages.len(), &self.span.field),
            None if self.span.torsion.is_empty() => on_information(),
            None => self.span.coefficients(word).0,
        }
    }
}
