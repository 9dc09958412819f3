//! The map from messages to words, with coefficients in F_q[λ], in the form that suits it.

use super::table::Table;
use crate::algebra::integers::combinatorics::{index_of, vector_at};
use crate::algebra::poly::interpolation::interpolate;
use crate::algebra::{Elem, Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// The first message variable; parameters are numbered from 0.
pub const MESSAGE: Var = 1 << 20;

/// Parameters are the variables from 0, and message variables those from [`MESSAGE`].
#[derive(Clone, Debug)]
pub enum Encoder {
    /// The systematic code (x, f_1(x), ..., f_{n-k}(x)).
    Checks { k: usize, checks: Vec<Poly> },
    /// All q^k words, in the dictionary order of their messages; with k = 0, any list of words.
    Words { k: usize, words: Table },
    /// The rows of a generator matrix.
    Matrix(Vec<Vec<Poly>>),
}

fn message_variable(place: usize) -> Poly {
    Poly::variable(MESSAGE + place as Var)
}

fn identity_row(place: usize, k: usize) -> impl Iterator<Item = Poly> {
    (0..k).map(move |column| Poly::constant((column == place).into()))
}

impl Encoder {
    pub fn k(&self) -> usize {
        match self {
            Encoder::Checks { k, .. } | Encoder::Words { k, .. } => *k,
            Encoder::Matrix(rows) => rows.len(),
        }
    }

    pub fn n(&self) -> usize {
        match self {
            Encoder::Checks { k, checks } => k + checks.len(),
            Encoder::Words { words, .. } => words.width,
            Encoder::Matrix(rows) => rows.first().map_or(0, Vec::len),
        }
    }

    /// Whether every word starts with its message.
    pub fn is_systematic(&self) -> bool {
        let Encoder::Matrix(rows) = self else { return true };
        let k = rows.len();
        rows.iter()
            .enumerate()
            .all(|(i, row)| row.len() >= k && identity_row(i, k).eq(row[..k].iter().cloned()))
    }

    /// Every polynomial that the encoder stores.
    pub fn polys(&self) -> Vec<&Poly> {
        match self {
            Encoder::Checks { checks, .. } => checks.iter().collect(),
            Encoder::Words { words, .. } => words.entries.iter().collect(),
            Encoder::Matrix(rows) => rows.iter().flatten().collect(),
        }
    }

    pub fn map(&self, mut image: impl FnMut(&Poly) -> Limited<Poly>) -> Limited<Encoder> {
        let mut all = |polys: &Vec<Poly>| polys.iter().map(&mut image).collect::<Limited<Vec<Poly>>>();
        Ok(match self {
            Encoder::Checks { k, checks } => Encoder::Checks { k: *k, checks: all(checks)? },
            Encoder::Words { k, words } => Encoder::Words {
                k: *k,
                words: Table { entries: all(&words.entries)?, cells: words.cells.clone(), ..*words },
            },
            Encoder::Matrix(rows) => Encoder::Matrix(rows.iter().map(all).collect::<Limited<_>>()?),
        })
    }

    /// The member at a point.
    pub fn at(&self, point: &[Elem], field: &Field) -> Limited<Encoder> {
        self.map(|poly| Ok(poly.assign(|var| point.get(var as usize).copied(), field)))
    }

    /// The word of a message, with entries in the parameters.
    pub fn word(&self, message: &[Elem], field: &Field) -> Vec<Poly> {
        match self {
            Encoder::Checks { checks, .. } => {
                let value_of = |var: Var| message.get(var.checked_sub(MESSAGE)? as usize).copied();
                message
                    .iter()
                    .map(|&x| Poly::constant(x))
                    .chain(checks.iter().map(|it| it.assign(value_of, field)))
                    .collect()
            }
            Encoder::Words { words, .. } => {
                words.row(index_of(message, field.q())).iter().map(|&it| words.entry(it).clone()).collect()
            }
            Encoder::Matrix(rows) => {
                let entry = |j: usize| {
                    rows.iter()
                        .zip(message)
                        .fold(Poly::ZERO, |sum, (row, &x)| sum.add_scaled(x, &row[j], field))
                };
                (0..self.n()).map(entry).collect()
            }
        }
    }

    /// The word of a message, of an encoder without parameters.
    pub fn constant_word(&self, message: &[Elem], field: &Field) -> Vec<Elem> {
        self.word(message, field).iter().map(Poly::constant_term).collect()
    }

    /// The n coordinates of a word, as polynomials in the message.
    pub fn coordinates(&self, field: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
        match self {
            Encoder::Checks { k, checks } => {
                Ok((0..*k).map(message_variable).chain(checks.iter().cloned()).collect())
            }
            Encoder::Words { k, words } => {
                let column = |j: usize| {
                    let values: Vec<&Poly> = words.rows().map(|row| words.entry(row[j])).collect();
                    interpolate(&values, MESSAGE, *k, field, budget)
                };
                (0..*k).map(|i| Ok(message_variable(i))).chain((*k..words.width).map(column)).collect()
            }
            Encoder::Matrix(rows) => {
                let column = |j: usize| {
                    let terms = rows.iter().zip(MESSAGE..).flat_map(|(row, x)| {
                        row[j]
                            .terms()
                            .iter()
                            .map(move |(monomial, c)| (monomial.mul(&Monomial::power(x, 1)), *c))
                    });
                    budget.check().map(|()| Poly::from_terms(terms, field))
                };
                (0..self.n()).map(column).collect()
            }
        }
    }

    /// The generator matrix of the differences of words, if the encoder is affine in the message.
    pub fn linear_part(&self, field: &Field, budget: &Budget) -> Limited<Option<Vec<Vec<Poly>>>> {
        let k = self.k();
        let message_degree = |monomial: &Monomial| monomial.restricted(|var| var >= MESSAGE).degree();
        let is_nonlinear = |check: &Poly| check.terms().iter().any(|term| message_degree(&term.0) > 1);
        match self {
            Encoder::Matrix(rows) => return Ok(Some(rows.clone())),
            Encoder::Words { k: 0, .. } => return Ok(None),
            Encoder::Checks { checks, .. } if checks.iter().any(is_nonlinear) => return Ok(None),
            _ => {}
        }
        let origin = self.word(&vec![0; k], field);
        let row = |i: usize| {
            let word = self.word(&(0..k).map(|j| Elem::from(i == j)).collect::<Vec<_>>(), field);
            budget.check().map(|()| word.iter().zip(&origin).map(|(a, b)| a.sub(b, field)).collect())
        };
        let rows: Vec<Vec<Poly>> = (0..k).map(row).collect::<Limited<_>>()?;
        if let Encoder::Words { words, .. } = self {
            let q = field.q();
            for index in 1..words.height() {
                budget.spend(cost::terms(words.width))?;
                // Each word must be an earlier one plus a multiple of a row.
                let mut message = vector_at(index, q, k);
                let place = message.iter().position(|&x| x != 0).unwrap_or(0);
                let factor = std::mem::take(&mut message[place]);
                let (word, earlier) = (words.row(index), words.row(index_of(&message, q)));
                let follows = |j: usize| {
                    words.entry(earlier[j]).add_scaled(factor, &rows[place][j], field)
                        == *words.entry(word[j])
                };
                if !(k..words.width).all(follows) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(rows))
    }
}
