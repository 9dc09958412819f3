//! What an algorithm needs of a field, and the fields that are too large for tables.
//!
//! Dense algorithms, which make many values and keep few, are written once against [`Arithmetic`].

use num_bigint::BigUint;

pub trait Arithmetic: Sync {
    type Value: Clone + Ord + Send + Sync + From<u8>;

    fn plus(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn negative(&self, a: &Self::Value) -> Self::Value;
    fn times(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// The number of values.
    fn size(&self) -> BigUint;
    /// The value that a number stands for: a residue, or the digits of a polynomial in the generator.
    fn value_of(&self, number: &BigUint) -> Self::Value;
    fn number_of(&self, value: &Self::Value) -> BigUint;
    /// The steps of one product.
    fn product_cost(&self) -> usize;

    #[inline(always)]
    fn is_zero(&self, a: &Self::Value) -> bool {
        *a == 0.into()
    }

    #[inline(always)]
    fn is_invertible(&self, a: &Self::Value) -> bool {
        !self.is_zero(a)
    }

    /// `a d - b c`, times a constant of the arithmetic that is not zero.
    #[inline(always)]
    fn cross(&self, [a, d]: [&Self::Value; 2], [b, c]: [&Self::Value; 2]) -> Self::Value {
        self.plus(&self.times(a, d), &self.negative(&self.times(b, c)))
    }

    /// Whether `a d = b c`.
    #[inline(always)]
    fn products_agree(&self, left: [&Self::Value; 2], right: [&Self::Value; 2]) -> bool {
        self.is_zero(&self.cross(left, right))
    }

    /// A multiple of `row`, less the multiple of `pivot` that makes it zero in a column.
    fn cleared(&self, row: &[Self::Value], pivot: &[Self::Value], column: usize) -> Vec<Self::Value> {
        if self.is_zero(&row[column]) {
            return row.to_vec();
        }
        row.iter().zip(pivot).map(|(a, b)| self.cross([a, &pivot[column]], [b, &row[column]])).collect()
    }

    fn power(&self, base: &Self::Value, exponent: &BigUint) -> Self::Value {
        (0..exponent.bits()).rev().fold(1.into(), |result, bit| {
            let square = self.times(&result, &result);
            if exponent.bit(bit) { self.times(&square, base) } else { square }
        })
    }

    /// The inverse of a value that has one.
    fn inverse(&self, a: &Self::Value) -> Self::Value {
        self.power(a, &(self.size() - 2u8))
    }

    fn random(&self, random: &mut fastrand::Rng) -> Self::Value {
        let size = self.size();
        self.value_of(&(BigUint::new((0..size.bits() / 32 + 2).map(|_| random.u32(..)).collect()) % size))
    }

    /// `target += factor * source`.
    #[inline]
    fn add_multiple(&self, target: &mut [Self::Value], factor: &Self::Value, source: &[Self::Value]) {
        if !self.is_zero(factor) {
            target
                .iter_mut()
                .zip(source)
                .for_each(|(to, from)| *to = self.plus(to, &self.times(factor, from)));
        }
    }
}

/// The residues of a prime below 2^64.
pub struct WordPrime(u64, u64);

impl WordPrime {
    /// An odd prime. Beside it stands its inverse modulo 2^64, by Newton's iteration.
    pub fn new(p: u64) -> WordPrime {
        WordPrime(
            p,
            (0..5).fold(p, |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse)))),
        )
    }
}

impl Arithmetic for WordPrime {
    type Value = u64;

    #[inline(always)]
    fn plus(&self, a: &u64, b: &u64) -> u64 {
        if *a >= self.0 - b { a - (self.0 - b) } else { a + b }
    }

    #[inline(always)]
    fn negative(&self, a: &u64) -> u64 {
        if *a == 0 { 0 } else { self.0 - a }
    }

    #[inline(always)]
    fn times(&self, a: &u64, b: &u64) -> u64 {
        (u128::from(*a) * u128::from(*b) % u128::from(self.0)) as u64
    }

    /// Montgomery's reduction, whose factor 2^-64 stays.
    #[inline(always)]
    fn cross(&self, [a, d]: [&u64; 2], [b, c]: [&u64; 2]) -> u64 {
        let (difference, borrowed) =
            (u128::from(*a) * u128::from(*d)).overflowing_sub(u128::from(*b) * u128::from(*c));
        let high = ((difference >> 64) as u64).wrapping_add(if borrowed { self.0 } else { 0 });
        let multiple = u128::from((difference as u64).wrapping_mul(self.1)) * u128::from(self.0);
        let (rest, borrowed) = high.overflowing_sub((multiple >> 64) as u64);
        rest.wrapping_add(if borrowed { self.0 } else { 0 })
    }

    fn size(&self) -> BigUint {
        self.0.into()
    }

    fn value_of(&self, number: &BigUint) -> u64 {
        number.try_into().expect("an element fits")
    }

    fn number_of(&self, value: &u64) -> BigUint {
        (*value).into()
    }

    fn product_cost(&self) -> usize {
        2
    }
}

/// The residues of any prime.
pub struct LongPrime(pub BigUint);

impl Arithmetic for LongPrime {
    type Value = BigUint;

    fn plus(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum >= self.0 { sum - &self.0 } else { sum }
    }

    fn negative(&self, a: &BigUint) -> BigUint {
        if self.is_zero(a) { BigUint::ZERO } else { &self.0 - a }
    }

    fn times(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % &self.0
    }

    fn cross(&self, [a, d]: [&BigUint; 2], [b, c]: [&BigUint; 2]) -> BigUint {
        (a * d + (&self.0 - b) * c) % &self.0
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.bits() == 0
    }

    fn inverse(&self, a: &BigUint) -> BigUint {
        a.modinv(&self.0).expect("only units are inverted")
    }

    fn size(&self) -> BigUint {
        self.0.clone()
    }

    fn value_of(&self, number: &BigUint) -> BigUint {
        number.clone()
    }

    fn number_of(&self, value: &BigUint) -> BigUint {
        value.clone()
    }

    fn product_cost(&self) -> usize {
        60 + self.0.bits() as usize / 2
    }
}

/// GF(2^degree), with a bit for each coefficient.
pub struct Binary {
    pub degree: u32,
    /// The modulus without its leading term.
    pub tail: u128,
}

impl Arithmetic for Binary {
    type Value = u128;

    fn plus(&self, a: &u128, b: &u128) -> u128 {
        a ^ b
    }

    fn negative(&self, a: &u128) -> u128 {
        *a
    }

    fn times(&self, a: &u128, b: &u128) -> u128 {
        let (top, all_if) = (self.degree - 1, |bit: u128| (bit & 1).wrapping_neg());
        (0..u128::BITS - b.leading_zeros()).rev().fold(0, |sum, bit| {
            let doubled = (sum & !(1 << top)) << 1 ^ self.tail & all_if(sum >> top);
            doubled ^ a & all_if(b >> bit)
        })
    }

    fn size(&self) -> BigUint {
        BigUint::from(1u8) << self.degree
    }

    fn value_of(&self, number: &BigUint) -> u128 {
        number.try_into().expect("an element fits")
    }

    fn number_of(&self, value: &u128) -> BigUint {
        (*value).into()
    }

    fn product_cost(&self) -> usize {
        2 * self.degree as usize
    }
}
