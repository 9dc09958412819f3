//! A [`Field`] as numbers: its size and name, and its elements in the arithmetic that suits it.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::arithmetic::{Arithmetic, Binary, LongPrime, WordPrime};
use super::wide::Numbers;
use crate::algebra::{Domain, Elem, Field};

/// The arithmetic in which dense work runs,
/// so that its passing values never enter the table of large numbers.
pub enum Native<'a> {
    Elements(&'a Field),
    Word(WordPrime),
    Long(LongPrime),
    Binary(&'a Binary),
}

/// `natively!(field.native(), arithmetic => work)` does work that is generic in an [`Arithmetic`].
macro_rules! natively {
    ($native:expr, $arithmetic:ident => $work:expr) => {{
        use $crate::algebra::field::native::Native;
        match $native {
            Native::Elements($arithmetic) => $work,
            Native::Word(ref $arithmetic) => $work,
            Native::Long(ref $arithmetic) => $work,
            Native::Binary($arithmetic) => $work,
        }
    }};
}

pub(crate) use natively;

impl Field {
    pub fn native(&self) -> Native<'_> {
        match self.wide.as_ref().map(|wide| &wide.numbers) {
            Some(Numbers::Prime(p)) => match u64::try_from(p) {
                Ok(p) => Native::Word(WordPrime::new(p)),
                Err(_) => Native::Long(LongPrime(p.magnitude().clone())),
            },
            Some(Numbers::Binary(binary)) => Native::Binary(binary),
            Some(Numbers::Integers) | None => Native::Elements(self),
        }
    }

    /// For many products of few values, which repay the conversion in a small prime field without tables too.
    pub fn native_for_products(&self) -> Native<'_> {
        match self.listed().filter(|&q| q > super::TABLE_LIMIT) {
            Some(prime) => Native::Word(WordPrime::new(prime.into())),
            None => self.native(),
        }
    }

    /// The steps of one product in the native arithmetic.
    pub fn native_cost(&self) -> usize {
        natively!(self.native(), arithmetic => arithmetic.product_cost())
    }

    pub fn lift<A: Arithmetic>(&self, elements: &[Elem], arithmetic: &A) -> Vec<A::Value> {
        let value = |&a: &Elem| match u8::try_from(a) {
            Ok(small) => small.into(),
            Err(_) => arithmetic.value_of(&self.number_of(&a)),
        };
        elements.iter().map(value).collect()
    }

    pub fn lower<A: Arithmetic>(&self, values: &[A::Value], arithmetic: &A) -> Vec<Elem> {
        values.iter().map(|value| self.value_of(&arithmetic.number_of(value))).collect()
    }

    /// 0 for the integers.
    pub fn characteristic(&self) -> BigUint {
        match self.wide.as_ref().map(|wide| &wide.numbers) {
            Some(Numbers::Prime(p)) => p.magnitude().clone(),
            Some(Numbers::Binary(_)) => 2u8.into(),
            Some(Numbers::Integers) => BigUint::ZERO,
            None => self.p.into(),
        }
    }

    /// The characteristic, if it is a prime that can occur as an exponent.
    pub fn frobenius_exponent(&self) -> Option<u32> {
        self.base().or(self.is_extension().then_some(2)).filter(|_| self.domain.divides())
    }

    /// Whether it has a generator `g` beside its residues.
    pub fn is_extension(&self) -> bool {
        self.modulus.len() > 2
    }

    /// The number of values of a parameter; `None` for many fields at once.
    pub fn order(&self) -> Option<BigUint> {
        (!self.domain.is_many_fields()).then(|| self.size())
    }

    /// The sum of so many ones.
    pub fn integer(&self, number: &BigInt) -> Elem {
        match (&self.wide, self.frobenius_exponent()) {
            (Some(wide), None) => wide.element(number.clone()),
            (_, p) => number.mod_floor(&p.unwrap_or(self.p).into()).try_into().expect("a residue fits"),
        }
    }

    /// The integer of least size that maps to a residue.
    pub fn least_integer(&self, a: Elem) -> BigInt {
        match &self.wide {
            Some(wide) => wide.number(a),
            None => BigInt::from(a) - if a > self.p / 2 { self.p } else { 0 },
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.domain {
            Domain::LargeField if self.is_extension() => write!(out, "GF(2^{})", self.degree()),
            Domain::SmallField | Domain::LargeField => write!(out, "GF({})", self.size()),
            Domain::Ranges => out.write_str("ranges of integers"),
            Domain::Z4 => out.write_str("Z4"),
            Domain::Characteristic => write!(out, "{}^r", self.characteristic()),
            Domain::AllFields => out.write_str("any"),
        }
    }
}

impl Arithmetic for Field {
    type Value = Elem;

    #[inline(always)]
    fn plus(&self, a: &Elem, b: &Elem) -> Elem {
        self.add(*a, *b)
    }

    #[inline(always)]
    fn negative(&self, a: &Elem) -> Elem {
        self.neg(*a)
    }

    #[inline(always)]
    fn times(&self, a: &Elem, b: &Elem) -> Elem {
        self.mul(*a, *b)
    }

    #[inline(always)]
    fn inverse(&self, a: &Elem) -> Elem {
        self.inv(*a)
    }

    #[inline(always)]
    fn is_invertible(&self, a: &Elem) -> bool {
        self.is_unit(*a)
    }

    fn cleared(&self, row: &[Elem], pivot: &[Elem], column: usize) -> Vec<Elem> {
        let mut cleared = row.to_vec();
        self.add_scaled(&mut cleared, self.neg(self.div(row[column], pivot[column])), pivot);
        cleared
    }

    #[inline(always)]
    fn products_agree(&self, [a, d]: [&Elem; 2], [b, c]: [&Elem; 2]) -> bool {
        self.mul(*a, *d) == self.mul(*b, *c)
    }

    fn size(&self) -> BigUint {
        self.characteristic().pow(self.degree())
    }

    fn value_of(&self, number: &BigUint) -> Elem {
        self.wide.as_ref().map_or_else(
            || number.try_into().expect("an element fits"),
            |wide| wide.element(number.clone().into()),
        )
    }

    fn number_of(&self, value: &Elem) -> BigUint {
        self.wide.as_ref().map_or_else(|| (*value).into(), |wide| wide.residue(*value))
    }

    fn product_cost(&self) -> usize {
        2
    }

    /// In a large field, a small element: a point is special for few polynomials, and keeps them small.
    fn random(&self, random: &mut fastrand::Rng) -> Elem {
        random.u32(..if self.wide.is_some() { 1 << 16 } else { self.q })
    }

    #[inline]
    fn add_multiple(&self, target: &mut [Elem], factor: &Elem, source: &[Elem]) {
        self.add_scaled(target, *factor, source);
    }
}
