//! Making a field: its modulus, a primitive element, and its tables of logarithms.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::arithmetic::Binary;
use super::wide::{Numbers, Wide};
use super::{
    Addition, Domain, Elem, Field, FieldError, TABLE_LIMIT, Tables, conway, prime_power, split_order,
};
use crate::algebra::integers::combinatorics::prime_factors;
use crate::algebra::integers::grid::Grid;
use crate::algebra::univariate;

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
            if p > 2 && tables.degree() > 1 {
                let successor = |x: u32| x - x % p + (x + 1) % p;
                let zech = |&x: &u16| tables.log[successor(x.into()) as usize];
                tables.zech = tables.exp[..2 * units].iter().map(zech).collect();
            }
        }
        Field(Arc::new(tables))
    }

    pub fn z4() -> Field {
        Field(Arc::new(Tables { domain: Domain::Z4, reduces: false, ..Tables::bare(4, vec![0, 1], 0, 1) }))
    }

    pub fn of_ranges(grid: Arc<Grid>) -> Field {
        let numbering = Tables::bare((1 << 31) - 1, vec![0, 1], 0, 1);
        Field(Arc::new(Tables { domain: Domain::Ranges, reduces: false, grid: Some(grid), ..numbering }))
    }

    /// Every finite field.
    pub fn integers() -> Field {
        Field::of_wide(Numbers::Integers, vec![0, 1], Domain::AllFields)
    }

    /// Every finite field of a characteristic.
    pub fn of_characteristic(p: &BigUint) -> Field {
        match u32::try_from(p).ok().filter(|&p| p < 1 << 31) {
            Some(p) => Field(Arc::new(Tables {
                domain: Domain::Characteristic,
                reduces: false,
                ..Tables::bare(p, vec![0, 1], 0, 1)
            })),
            None => Field::of_wide(Numbers::Prime(p.clone().into()), vec![0, 1], Domain::Characteristic),
        }
    }

    fn of_wide(numbers: Numbers, modulus: Vec<Elem>, domain: Domain) -> Field {
        let generator = if matches!(numbers, Numbers::Binary(_)) { 2 } else { 0 };
        let wide = Some(Wide::new(numbers));
        Field(Arc::new(Tables {
            domain,
            addition: Addition::Indirect,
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
            _ if degree == 1 => Ok(Field::of_wide(Numbers::Prime(p.into()), vec![0, 1], Domain::LargeField)),
            (None, None) => Err(FieldError::NeedsModulus(degree)),
            (None, Some(modulus)) => {
                let modulus = checked_modulus(modulus, degree, &Field::prime(2))?;
                let tail = modulus.iter().rev().skip(1).fold(0, |bits, &bit| bits << 1 | u128::from(bit));
                Ok(Field::of_wide(Numbers::Binary(Binary { degree, tail }), modulus, Domain::LargeField))
            }
        }
    }

    /// This field, as one in which polynomials keep their exponents.
    pub fn unreduced(&self) -> Field {
        self.with_reduction(false)
    }

    /// This field, as one in which x^q is x if it is small enough for that.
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
            grid: None,
            root_tables: OnceLock::new(),
            ..*self.0
        }))
    }

    pub fn has_conway_modulus(&self) -> bool {
        self.is_small() && self.modulus == conway::polynomial(&Field::prime(self.p), self.degree())
    }
}

impl Tables {
    /// A small field without its logarithms.
    fn bare(p: u32, modulus: Vec<Elem>, generator: Elem, primitive: Elem) -> Tables {
        let degree = modulus.len() as u32 - 1;
        let addition = match (p, degree) {
            (2, _) => Addition::Bitwise,
            (_, 1) => Addition::Modular,
            _ => Addition::Indirect,
        };
        let (log, exp, zech, root_tables) = Default::default();
        let (domain, q) = (Domain::SmallField, p.pow(degree));
        Tables {
            domain,
            reduces: true,
            addition,
            p,
            q,
            wide: None,
            modulus,
            generator,
            primitive,
            log,
            exp,
            zech,
            grid: None,
            root_tables,
        }
    }
}
