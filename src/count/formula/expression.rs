//! Polynomials in q and in a few numbers that depend on the field.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use crate::algebra::field::native::natively;
use crate::algebra::integers::combinatorics::vector_at;
use crate::algebra::{Elem, Field, Monomial, Poly, univariate};
use crate::budget::Limited;

/// A number that depends on the field. Coefficients are integers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// The number of roots of a polynomial, lowest coefficient first.
    Roots(Vec<BigInt>),
    /// In one characteristic, the number of roots of its standard irreducible polynomial of a degree d. That
    /// is d over GF(p^r) if d divides r, and else 0.
    Subfield(Vec<BigInt>),
    /// The number of points of a plane curve, given by its terms.
    Points(Vec<([u32; 2], BigInt)>),
}

impl Symbol {
    /// The polynomial whose zeros it counts, and its number of variables.
    pub fn polynomial(&self, field: &Field) -> (Poly, usize) {
        let (terms, variables) = match self {
            Symbol::Roots(dense) | Symbol::Subfield(dense) => {
                ((0..).zip(dense).map(|(exponent, c)| ([exponent, 0], c.clone())).collect(), 1)
            }
            Symbol::Points(terms) => (terms.clone(), 2),
        };
        let terms = terms
            .iter()
            .map(|(exponents, c)| (Monomial::from_powers((0..).zip(*exponents)), field.integer(c)));
        (Poly::from_terms(terms, field).reduced(field), variables)
    }
}

/// The coefficient of each product of symbols and power of q.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression(pub BTreeMap<(Vec<Symbol>, usize), BigInt>);

impl Expression {
    pub fn term(coefficient: BigInt, degree: usize, symbols: Vec<Symbol>) -> Expression {
        Expression::sum([((symbols, degree), coefficient)])
    }

    fn sum(terms: impl IntoIterator<Item = ((Vec<Symbol>, usize), BigInt)>) -> Expression {
        let mut sums: BTreeMap<_, BigInt> = BTreeMap::new();
        terms.into_iter().for_each(|(key, coefficient)| *sums.entry(key).or_default() += coefficient);
        sums.retain(|_, coefficient| !coefficient.is_zero());
        Expression(sums)
    }

    pub fn plus(&self, other: &Expression) -> Expression {
        Expression::sum(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn minus(&self, other: &Expression) -> Expression {
        Expression::sum(self.0.clone().into_iter().chain(other.0.iter().map(|(key, it)| (key.clone(), -it))))
    }

    pub fn times(&self, other: &Expression) -> Expression {
        Expression::sum(itertools::iproduct!(&self.0, &other.0).map(|(((ours, a), x), ((theirs, b), y))| {
            let (mut symbols, mut coefficient) = (ours.iter().merge(theirs).cloned().collect_vec(), x * y);
            // A number that is 0 or d has the square d times itself.
            let is_square = |pair: &[Symbol]| pair[0] == pair[1] && matches!(pair[0], Symbol::Subfield(_));
            while let Some(at) = symbols.windows(2).position(is_square) {
                if let Symbol::Subfield(dense) = symbols.remove(at) {
                    coefficient *= dense.len() - 1;
                }
            }
            ((symbols, a + b), coefficient)
        }))
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.0.keys().flat_map(|key| &key.0).sorted().dedup()
    }

    /// This expression with another in the place of each symbol.
    pub fn replaced(&self, image: impl Fn(&Symbol) -> Expression) -> Expression {
        let images: BTreeMap<&Symbol, Expression> =
            self.symbols().map(|symbol| (symbol, image(symbol))).collect();
        if images.is_empty() {
            return self.clone();
        }
        let product = |((symbols, degree), coefficient): (&(Vec<Symbol>, usize), &BigInt)| {
            let first = Expression::term(coefficient.clone(), *degree, Vec::new());
            symbols.iter().fold(first, |product, symbol| product.times(&images[symbol])).0
        };
        Expression::sum(self.0.iter().flat_map(product))
    }

    /// This expression in one characteristic, in its standard form there.
    pub fn modulo(&self, p: &BigUint) -> Expression {
        self.replaced(|symbol| match symbol {
            Symbol::Roots(dense) => {
                let field = Field::of_characteristic(p);
                let dense = dense.iter().map(|it| field.integer(it)).collect();
                Expression::roots_in_characteristic(dense, &field)
            }
            _ => Expression::term(1.into(), 0, vec![symbol.clone()]),
        })
    }

    /// The number of roots of a polynomial over the prime field, lowest coefficient first,
    /// in all its extensions.
    pub fn roots_in_characteristic(dense: Vec<Elem>, field: &Field) -> Expression {
        if dense.iter().all(|&it| it == 0) {
            return Expression::term(1.into(), 1, Vec::new());
        }
        let base = u32::try_from(field.characteristic()).unwrap_or(u32::MAX).min(256);
        let standard = |degree: usize| {
            let monic = |index| vector_at(index, base, degree).into_iter().rev().chain([1]).collect_vec();
            let irreducible = (1..).map(monic).find(|it| factor_degrees(it, field) == [degree]);
            irreducible.expect("each degree has one").into_iter().map(BigInt::from).collect()
        };
        let symbols = factor_degrees(&dense, field)
            .into_iter()
            .map(|degree| Vec::from_iter((degree > 1).then(|| Symbol::Subfield(standard(degree)))));
        Expression::sum(symbols.map(|symbols| ((symbols, 0), 1.into())))
    }

    pub fn value(&self, q: &BigInt, of: impl Fn(&Symbol) -> Limited<BigUint>) -> Limited<BigInt> {
        let values: BTreeMap<&Symbol, BigInt> =
            self.symbols().map(|symbol| Ok((symbol, of(symbol)?.into()))).collect::<Limited<_>>()?;
        let term = |((symbols, degree), c): (&(Vec<Symbol>, usize), &BigInt)| {
            symbols.iter().fold(c * q.pow(*degree as u32), |product, it| product * &values[it])
        };
        Ok(self.0.iter().map(term).sum())
    }
}

/// The degrees of the distinct irreducible factors of a polynomial that is not zero.
pub fn factor_degrees(dense: &[Elem], field: &Field) -> Vec<usize> {
    natively!(field.native(), arithmetic => {
        let factors = univariate::factor(&field.lift(dense, arithmetic), arithmetic);
        factors.into_iter().map(|factor| factor.0.len() - 1).collect()
    })
}
