//! Where coefficients live. In a field below 2^31, an element is the number whose base-p digits are its
//! coefficients in `g`. Larger fields and the integers go through `wide`.
//!
//! Two rings are let in as well, for the code that only adds and multiplies: the integers, which stand
//! for every field at once, and Z4.

pub mod arithmetic;
mod conway;
pub mod native;
mod wide;

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::integers::combinatorics::prime_factors;
use super::integers::primes::is_prime;
use super::univariate;
use super::univariate::fibres::RootTables;
use arithmetic::Binary;
use wide::{Numbers, Wide};

pub type Elem = u32;

/// Fields up to this order have logarithm tables; larger ones are prime.
pub const TABLE_LIMIT: u32 = 1 << 16;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum FieldError {
    #[error("there is no such field: {0} is not a power of a prime")]
    NotPrimePower(BigUint),
    #[error("GF(2^{0}) needs a modulus: there is no default beyond GF(2^16)")]
    NeedsModulus(u32),
    #[error(
        "the field is too large: the limits are 512 bits for a prime, 2^128 for a power of 2, and 2^16 for other prime powers"
    )]
    TooLarge,
    #[error("the modulus has degree {found}, but this field needs degree {needed}")]
    WrongDegree { found: usize, needed: u32 },
    #[error("the modulus is reducible, so it does not define a field")]
    Reducible,
}

#[derive(Clone)]
pub struct Field(Arc<Tables>);

pub struct Tables {
    /// These two are 0 for `wide` coefficients.
    pub p: u32,
    pub degree: u32,
    /// The number of values of a parameter, if they are few enough to enumerate; else 0.
    pub q: u32,
    /// Whether parameters range over every finite field that the coefficients map to.
    pub is_formal: bool,
    /// Whether polynomials are functions, so that x^q is x.
    pub reduces: bool,
    pub(super) wide: Option<Wide>,
    /// Monic, lowest coefficient first.
    pub modulus: Vec<Elem>,
    /// The root of the modulus, `g`.
    pub generator: Elem,
    /// A generator of the multiplicative group: `g` itself whenever `g` is one.
    pub primitive: Elem,
    /// The logarithm of zero is so large that any sum with it lands on a zero of `exp`.
    log: Vec<u32>,
    exp: Vec<u16>,
    /// log(1 + primitive^i), in odd extension fields.
    zech: Vec<u32>,
    pub(super) root_tables: OnceLock<RootTables>,
}

impl std::ops::Deref for Field {
    type Target = Tables;

    #[inline]
    fn deref(&self) -> &Tables {
        &self.0
    }
}

impl std::fmt::Debug for Field {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, out)
    }
}

/// Splits a supported order into its prime and exponent.
pub fn prime_power(order: u64) -> Result<(u32, u32), FieldError> {
    if order >= 1 << 31 {
        return Err(FieldError::TooLarge);
    }
    let [p] = prime_factors(order)[..] else { return Err(FieldError::NotPrimePower(order.into())) };
    if order != p && order > u64::from(TABLE_LIMIT) {
        return Err(FieldError::TooLarge);
    }
    Ok((p as u32, order.ilog(p)))
}

/// As `prime_power`, for every supported order.
pub fn split_order(order: &BigUint) -> Result<(BigUint, u32), FieldError> {
    match (u64::try_from(order).ok().filter(|&it| it < 1 << 31).map(prime_power), order.bits()) {
        (Some(Ok((p, degree))), _) => Ok((p.into(), degree)),
        (_, bits @ 2..=129) if order.count_ones() == 1 => Ok((2u8.into(), bits as u32 - 1)),
        (Some(Err(error)), _) => Err(error),
        (_, 513..) => Err(FieldError::TooLarge),
        _ if is_prime(order) => Ok((order.clone(), 1)),
        (_, bits) => {
            let is_root = |degree: u32| {
                order.nth_root(degree).pow(degree) == *order && is_prime(&order.nth_root(degree))
            };
            Err(if (2..bits as u32).any(is_root) {
                FieldError::TooLarge
            } else {
                FieldError::NotPrimePower(order.clone())
            })
        }
    }
}

fn checked_modulus(modulus: &[Elem], degree: u32, base: &Field) -> Result<Vec<Elem>, FieldError> {
    let modulus = univariate::monic(modulus.to_vec(), base);
    if modulus.len() != degree as usize + 1 {
        return Err(FieldError::WrongDegree { found: modulus.len().saturating_sub(1), needed: degree });
    }
    if univariate::is_irreducible(&modulus, base) { Ok(modulus) } else { Err(FieldError::Reducible) }
}

impl Field {
    /// The field with the Conway modulus.
    pub fn new(order: u64) -> Result<Field, FieldError> {
        let (p, degree) = prime_power(order)?;
        let base = Field::prime(p);
        Ok(if degree == 1 { base } else { Field::extension(&base, conway::polynomial(&base, degree)) })
    }

    /// The field with the given modulus, lowest coefficient first.
    pub fn with_modulus(order: u64, modulus: &[Elem]) -> Result<Field, FieldError> {
        let (p, degree) = prime_power(order)?;
        let base = Field::prime(p);
        let modulus = checked_modulus(modulus, degree, &base)?;
        if degree > 1 {
            return Ok(Field::extension(&base, modulus));
        }
        let generator = base.neg(modulus[0]);
        Ok(Field::assemble(p, modulus, generator, base.primitive, |x| base.mul(x, base.primitive)))
    }

    fn prime(p: u32) -> Field {
        let bare = Field(Arc::new(Tables::bare(p, vec![0, 1], 0, 1)));
        let primes = prime_factors(u64::from(p - 1));
        let generates = |&x: &Elem| primes.iter().all(|r| bare.pow(x, u64::from(p - 1) / r) != 1);
        let root = (1..p).find(generates).expect("the units are cyclic");
        Field::assemble(p, vec![p - root, 1], root, root, |x| bare.mul(x, root))
    }

    fn extension(base: &Field, modulus: Vec<Elem>) -> Field {
        let (p, degree) = (base.p, modulus.len() - 1);
        let q = p.pow(degree as u32);
        let unpack = |x: Elem| univariate::trimmed((0..degree as u32).map(|i| x / p.pow(i) % p).collect());
        let generates = |&x: &Elem| conway::generates(&unpack(x), &modulus, base);
        let primitive = (p..q).find(generates).expect("the units are cyclic");
        let factor = unpack(primitive);
        let step = |x: Elem| {
            let product = univariate::mul_mod(&unpack(x), &factor, &modulus, base);
            product.iter().rev().fold(0, |packed, &digit| packed * p + digit)
        };
        Field::assemble(p, modulus.clone(), p, primitive, step)
    }

    fn assemble(
        p: u32,
        modulus: Vec<Elem>,
        generator: Elem,
        primitive: Elem,
        step: impl Fn(Elem) -> Elem,
    ) -> Field {
        let mut tables = Tables::bare(p, modulus, generator, primitive);
        if tables.q <= TABLE_LIMIT {
            let units = tables.q as usize - 1;
            tables.log = vec![2 * units as u32; units + 1];
            tables.exp = vec![0; 4 * units + 1];
            let mut x = 1;
            for i in 0..units {
                tables.log[x as usize] = i as u32;
                (tables.exp[i], tables.exp[i + units]) = (x as u16, x as u16);
                x = step(x);
            }
            if p > 2 && tables.degree > 1 {
                let successor = |x: u32| x - x % p + (x + 1) % p;
                let zech = |&x: &u16| tables.log[successor(x.into()) as usize];
                tables.zech = tables.exp[..2 * units].iter().map(zech).collect();
            }
        }
        Field(Arc::new(tables))
    }

    pub fn z4() -> Field {
        Field(Arc::new(Tables::bare(4, vec![0, 1], 0, 1)))
    }

    /// Every finite field.
    pub fn integers() -> Field {
        Field::of_wide(Numbers::Integers, vec![0, 1], true)
    }

    /// Every finite field of a characteristic.
    pub fn of_characteristic(p: &BigUint) -> Field {
        match u32::try_from(p).ok().filter(|&p| p < 1 << 31) {
            Some(p) => Field(Arc::new(Tables {
                q: 0,
                is_formal: true,
                reduces: false,
                ..Tables::bare(p, vec![0, 1], 0, 1)
            })),
            None => Field::of_wide(Numbers::Prime(p.clone().into()), vec![0, 1], true),
        }
    }

    fn of_wide(numbers: Numbers, modulus: Vec<Elem>, is_formal: bool) -> Field {
        let generator = if matches!(numbers, Numbers::Binary(_)) { 2 } else { 0 };
        let wide = Some(Wide::new(numbers));
        Field(Arc::new(Tables {
            p: 0,
            q: 0,
            degree: 0,
            is_formal,
            reduces: false,
            wide,
            modulus,
            ..Tables::bare(2, vec![0, 1], generator, 1)
        }))
    }

    /// The field of any supported order. A modulus has its lowest coefficient first.
    pub fn of_order(order: &BigUint, modulus: Option<&[Elem]>) -> Result<Field, FieldError> {
        let (p, degree) = split_order(order)?;
        match (u64::try_from(order).ok().filter(|&it| prime_power(it).is_ok()), modulus) {
            (Some(order), None) => Field::new(order),
            (Some(order), Some(modulus)) => Field::with_modulus(order, modulus),
            _ if degree == 1 => Ok(Field::of_wide(Numbers::Prime(p.into()), vec![0, 1], false)),
            (None, None) => Err(FieldError::NeedsModulus(degree)),
            (None, Some(modulus)) => {
                let modulus = checked_modulus(modulus, degree, &Field::prime(2))?;
                let tail = modulus.iter().rev().skip(1).fold(0, |bits, &bit| bits << 1 | u128::from(bit));
                Ok(Field::of_wide(Numbers::Binary(Binary { degree, tail }), modulus, false))
            }
        }
    }

    /// The same field, in which polynomials keep their exponents.
    pub fn unreduced(&self) -> Field {
        self.with_reduction(false)
    }

    /// The other way round, where a field is small enough for it.
    pub fn reducing(&self) -> Field {
        self.with_reduction(self.is_small())
    }

    fn with_reduction(&self, reduces: bool) -> Field {
        if self.reduces == reduces {
            return self.clone();
        }
        let (modulus, log, exp, zech) =
            (self.modulus.clone(), self.log.clone(), self.exp.clone(), self.zech.clone());
        Field(Arc::new(Tables {
            reduces,
            wide: None,
            modulus,
            log,
            exp,
            zech,
            root_tables: OnceLock::new(),
            ..*self.0
        }))
    }

    pub fn has_conway_modulus(&self) -> bool {
        self.is_small() && self.modulus == conway::polynomial(&Field::prime(self.p), self.degree)
    }
}

impl Tables {
    fn bare(p: u32, modulus: Vec<Elem>, generator: Elem, primitive: Elem) -> Tables {
        let degree = modulus.len() as u32 - 1;
        let (log, exp, zech, root_tables) = Default::default();
        Tables {
            p,
            q: p.pow(degree),
            is_formal: false,
            reduces: p != 4,
            wide: None,
            degree,
            modulus,
            generator,
            primitive,
            log,
            exp,
            zech,
            root_tables,
        }
    }

    #[inline(always)]
    pub fn add(&self, a: Elem, b: Elem) -> Elem {
        if self.p == 2 {
            a ^ b
        } else if self.degree == 1 {
            (a + b).min((a + b).wrapping_sub(self.p))
        } else if a == 0 || b == 0 {
            a | b
        } else if let Some(wide) = &self.wide {
            wide.add(a, b)
        } else {
            let (log_a, log_b) = (self.log[a as usize], self.log[b as usize]);
            self.exp[(log_a + self.zech[(log_b + self.q - 1 - log_a) as usize]) as usize].into()
        }
    }

    #[inline(always)]
    pub fn neg(&self, a: Elem) -> Elem {
        if self.p == 2 || a == 0 {
            a
        } else if self.degree == 1 {
            self.p - a
        } else if let Some(wide) = &self.wide {
            wide.neg(a)
        } else {
            self.mul(a, self.p - 1)
        }
    }

    #[inline(always)]
    pub fn sub(&self, a: Elem, b: Elem) -> Elem {
        self.add(a, self.neg(b))
    }

    #[inline(always)]
    pub fn mul(&self, a: Elem, b: Elem) -> Elem {
        if !self.log.is_empty() {
            self.exp[(self.log[a as usize] + self.log[b as usize]) as usize].into()
        } else if let Some(wide) = &self.wide {
            wide.mul(a, b)
        } else {
            (u64::from(a) * u64::from(b) % u64::from(self.p)) as Elem
        }
    }

    /// `a / b`, where `b` is a unit.
    #[inline(always)]
    pub fn div(&self, a: Elem, b: Elem) -> Elem {
        debug_assert_ne!(b, 0);
        if self.log.is_empty() {
            self.exact_quotient(a, b).expect("only units divide")
        } else {
            self.exp[(self.log[a as usize] + self.q - 1 - self.log[b as usize]) as usize].into()
        }
    }

    /// `None` if `b` is not a unit, unless it is an integer that divides `a`.
    pub fn exact_quotient(&self, a: Elem, b: Elem) -> Option<Elem> {
        match &self.wide {
            Some(wide) => wide.div(a, b),
            None if !self.is_unit(b) => None,
            None if !self.log.is_empty() => Some(self.div(a, b)),
            None if b == 1 || self.is_z4() => Some(self.mul(a, b)),
            None => Some(self.mul(a, self.pow(b, u64::from(self.p - 2)))),
        }
    }

    #[inline]
    pub fn is_unit(&self, a: Elem) -> bool {
        match self.p {
            4 => a % 2 == 1,
            0 if self.is_integers() => a == 1 || a == self.neg(1),
            _ => a != 0,
        }
    }

    /// The unit by which to divide a leading coefficient to make it standard: 1, or a positive integer.
    pub fn unit_part(&self, a: Elem) -> Elem {
        match &self.wide {
            Some(wide) if self.is_integers() && wide.is_negative(a) => self.neg(1),
            _ if self.is_unit(a) => a,
            _ => 1,
        }
    }

    pub fn inv(&self, a: Elem) -> Elem {
        self.div(1, a)
    }

    #[inline]
    pub fn pow(&self, mut base: Elem, mut exponent: u64) -> Elem {
        match (exponent, self.logarithm(base)) {
            (1, _) => return base,
            (2, _) => return self.mul(base, base),
            (_, Some(log)) => {
                let units = u64::from(self.q - 1);
                return self.exp[(u64::from(log) * (exponent % units) % units) as usize].into();
            }
            _ => {}
        }
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }

    /// `a^(p^times)`, in a field with tables.
    #[inline]
    pub fn conjugate(&self, a: Elem, times: u32) -> Elem {
        self.logarithm(a).map_or(0, |log| self.exp[(log * self.p.pow(times) % (self.q - 1)) as usize].into())
    }

    /// The logarithm to the base `primitive`, of a non-zero element of a field with tables.
    #[inline]
    pub fn logarithm(&self, a: Elem) -> Option<u32> {
        self.log.get(a as usize).copied().filter(|_| a != 0)
    }

    /// The exponent below q that gives the same function, since x^q = x. Only a small field reduces.
    #[inline]
    pub fn reduce_exponent(&self, exponent: u64) -> u32 {
        let q = u64::from(self.q);
        (if exponent < q || !self.reduces { exponent } else { (exponent - 1) % (q - 1) + 1 }) as u32
    }

    /// Sorts elements as they are written: the residues, then the powers of a primitive `g`.
    pub fn rank(&self, a: Elem) -> u32 {
        self.logarithm(a)
            .filter(|_| a >= self.p && self.generator == self.primitive)
            .map_or(a, |log| self.p + log)
    }

    /// The coefficients of an element as a polynomial in `g`, lowest first.
    pub fn digits(&self, a: Elem) -> Vec<Elem> {
        match &self.wide {
            Some(wide) => wide.residue(a).to_radix_le(2).into_iter().map(Elem::from).collect(),
            None => (0..self.degree).map(|i| a / self.p.pow(i) % self.p).collect(),
        }
    }

    /// Whether this is one field, whose elements are the numbers below `q`.
    #[inline]
    pub fn is_small(&self) -> bool {
        self.q != 0 && !self.is_z4()
    }

    #[inline]
    pub fn is_z4(&self) -> bool {
        self.p == 4
    }

    pub fn is_integers(&self) -> bool {
        matches!(self.wide, Some(Wide { numbers: Numbers::Integers, .. }))
    }

    /// `target += factor * source`.
    #[inline]
    pub fn add_scaled(&self, target: &mut [Elem], factor: Elem, source: &[Elem]) {
        if factor == 0 {
            return;
        }
        let pairs = target.iter_mut().zip(source);
        match (self.p, factor) {
            (2, 1) => pairs.for_each(|(to, &from)| *to ^= from),
            _ => pairs.for_each(|(to, &from)| *to = self.add(*to, self.mul(factor, from))),
        }
    }
}
