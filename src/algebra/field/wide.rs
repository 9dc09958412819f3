//! Coefficients that outgrow 32 bits: integers, residues of a large prime, and large binary fields.
//!
//! Polynomials hold 32-bit elements everywhere. Here such an element is a small number itself, or the
//! place of a large one in a table that holds each number once. So equal values have equal elements.

use indexmap::IndexSet;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use parking_lot::RwLock;
use rustc_hash::FxBuildHasher;

use super::arithmetic::{Arithmetic, Binary};
use crate::algebra::Elem;

/// Elements from here stand for small negative numbers, and from twice this for places in the table.
const SMALL: Elem = 1 << 30;

pub enum Numbers {
    Integers,
    /// Residues, held between -p/2 and p/2, of a prime above 2^31.
    Prime(BigInt),
    Binary(Binary),
}

pub struct Wide {
    pub numbers: Numbers,
    table: RwLock<IndexSet<BigInt, FxBuildHasher>>,
}

fn small(a: Elem) -> Option<i64> {
    match a / SMALL {
        0 => Some(a.into()),
        1 => Some(-i64::from(a - SMALL)),
        _ => None,
    }
}

fn of_small(number: i64) -> Option<Elem> {
    let size = Elem::try_from(number.unsigned_abs()).ok().filter(|&size| size < SMALL)?;
    Some(if number < 0 { SMALL + size } else { size })
}

impl Wide {
    pub fn new(numbers: Numbers) -> Wide {
        Wide { numbers, table: RwLock::default() }
    }

    pub fn number(&self, a: Elem) -> BigInt {
        small(a).map_or_else(|| self.table.read()[(a - 2 * SMALL) as usize].clone(), BigInt::from)
    }

    /// The number that is not negative.
    pub fn residue(&self, a: Elem) -> BigUint {
        match (&self.numbers, self.number(a)) {
            (Numbers::Prime(p), number) => number.mod_floor(p).into_parts().1,
            (_, number) => number.into_parts().1,
        }
    }

    pub fn element(&self, mut number: BigInt) -> Elem {
        if let Numbers::Prime(p) = &self.numbers {
            number = number.mod_floor(p);
            if &number * 2 > *p {
                number -= p;
            }
        }
        let direct = i64::try_from(&number).ok().and_then(of_small);
        direct.unwrap_or_else(|| 2 * SMALL + self.table.write().insert_full(number).0 as Elem)
    }

    #[inline]
    fn combine(
        &self,
        [a, b]: [Elem; 2],
        of_words: fn(i64, i64) -> i64,
        of_integers: fn(BigInt, BigInt) -> BigInt,
        of_bits: fn(&Binary, &u128, &u128) -> u128,
    ) -> Elem {
        if let Numbers::Binary(field) = &self.numbers {
            let [a, b] =
                [a, b].map(|it| if it < SMALL { it.into() } else { field.value_of(&self.residue(it)) });
            return self.element(of_bits(field, &a, &b).into());
        }
        let direct = small(a).zip(small(b)).and_then(|(a, b)| of_small(of_words(a, b)));
        direct.unwrap_or_else(|| self.element(of_integers(self.number(a), self.number(b))))
    }

    #[inline(never)]
    pub fn add(&self, a: Elem, b: Elem) -> Elem {
        self.combine([a, b], |a, b| a + b, |a, b| a + b, Binary::plus)
    }

    #[inline(never)]
    pub fn mul(&self, a: Elem, b: Elem) -> Elem {
        if a == 1 { b } else { self.combine([a, b], |a, b| a * b, |a, b| a * b, Binary::times) }
    }

    #[inline(never)]
    pub fn neg(&self, a: Elem) -> Elem {
        if matches!(self.numbers, Numbers::Binary(_)) { a } else { self.mul(SMALL + 1, a) }
    }

    /// `None` unless the quotient exists.
    #[inline(never)]
    pub fn div(&self, a: Elem, b: Elem) -> Option<Elem> {
        let inverse: BigInt = match &self.numbers {
            _ if b <= 1 => return (b == 1).then_some(a),
            Numbers::Integers => {
                let (quotient, rest) = self.number(a).div_rem(&self.number(b));
                return rest.is_zero().then(|| self.element(quotient));
            }
            Numbers::Prime(p) => self.number(b).modinv(p)?,
            Numbers::Binary(field) => field.inverse(&field.value_of(&self.residue(b))).into(),
        };
        Some(self.mul(a, self.element(inverse)))
    }

    /// Whether an element reads better with a minus sign.
    pub fn is_negative(&self, a: Elem) -> bool {
        match self.numbers {
            Numbers::Integers => self.number(a).is_negative(),
            _ => a / SMALL == 1,
        }
    }
}
