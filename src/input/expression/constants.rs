//! The field elements that numerals stand for.

use num_bigint::{BigInt, BigUint};

use super::{Scope, Value, too_large};
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::field::{FieldError, prime_power, split_order};
use crate::algebra::integers::term::Term;
use crate::algebra::program::Wire;
use crate::algebra::spelling::notation::residue_polynomial;
use crate::algebra::{Domain, Elem, Field};
use crate::error::{Error, error, excerpt};
use crate::family::Integers;
use crate::input::limits;

impl Scope {
    pub fn is_hexadecimal(&self) -> bool {
        self.integers == Some(Integers::Hexadecimal)
    }

    /// The `q` below which the digits of a numeral could each be an entry, if any could.
    pub fn digit_base(&self) -> Option<u32> {
        self.field.listed().filter(|_| !self.is_hexadecimal())
    }

    /// A numeral without `0x`.
    pub(super) fn plain(&self, digits: &str) -> Result<Elem, Error> {
        if !self.is_hexadecimal() {
            return self.decimal(digits);
        }
        let letters = digits.trim_start_matches(|it: char| it.is_ascii_digit());
        let is_a_factor = || self.look_up(letters).is_some() || self.names.resolve(letters).is_ok();
        if !letters.is_empty() && !digits.starts_with('0') && is_a_factor() {
            let shown = excerpt(digits);
            let error = error!("`{shown}` could be a hexadecimal constant or a product");
            return Err(error.help(format!("write `0x{shown}`, or `*` between the factors")));
        }
        self.of_number(self.numeral(digits, 16)?, digits)
    }

    pub fn decimal(&self, digits: &str) -> Result<Elem, Error> {
        if let Some(p) = self.field.residues() {
            let with = |rest: u64, digit: u8| (rest * 10 + u64::from(digit - b'0')) % u64::from(p);
            return Ok(digits.bytes().fold(0, with) as Elem);
        }
        self.of_number(self.numeral(digits, 10)?, digits)
    }

    fn of_number(&self, number: BigUint, digits: &str) -> Result<Elem, Error> {
        let field = &self.field;
        let residue = field.integer(&BigInt::from(number.clone()));
        if !field.is_extension() || number < field.characteristic() {
            return Ok(residue);
        }
        let (shown, q) = (excerpt(digits), field.size());
        match (self.integers, (number < q).then(|| field.value_of(&number))) {
            (Some(Integers::Residues), _) => Ok(residue),
            (Some(Integers::Packed | Integers::Hexadecimal), Some(value)) => Ok(value),
            (Some(Integers::Packed | Integers::Hexadecimal), None) => {
                Err(error!("`{shown}` is too large for a packed element of {field}")
                    .help(format!("packed elements run from 0 to {}", q - 1u8)))
            }
            (None, packed) => {
                let unpacked = packed.map(|it| residue_polynomial(&field.digits(it), &self.generator));
                let unpacked = unpacked.as_deref().unwrap_or("too large");
                let readings = format!("as a residue it is {residue}, as packed digits it is {unpacked}");
                Err(error!("`{shown}` is ambiguous in {field}: {readings}").help(format!(
                    "write the element you mean, or choose a reading: \
                     `field: {{order: {q}, integers: residues}}`, `packed` or `hexadecimal` \
                     (on the command line, --integers)"
                )))
            }
        }
    }

    fn numeral(&self, digits: &str, radix: u32) -> Result<BigUint, Error> {
        let digits = Some(digits.as_bytes()).filter(|it| it.len() <= limits::NUMERAL_DIGITS);
        let too_long = || error!("a number is longer than the limit of {} digits", limits::NUMERAL_DIGITS);
        digits.and_then(|it| BigUint::parse_bytes(it, radix)).ok_or_else(too_long)
    }

    /// Notes a number that was typed as an entry of a matrix, in case it was reduced.
    pub fn note_entry(&mut self, is_negative: bool, digits: &str) {
        if self.integers.is_none() || self.integers == Some(Integers::Packed) {
            self.notes.entry(is_negative, digits, &self.field);
        }
    }

    /// [`Scope::note_entry`] for each item of a list that is a number.
    pub(super) fn note_entries(&mut self, items: &[Value]) {
        for item in items {
            if let Value::Scalar(_, Some(Term::Number(number @ (..0 | 2..)))) = item {
                self.note_entry(*number < 0, &number.unsigned_abs().to_string());
            }
        }
    }

    /// An index or a size, under the rule for a typed number.
    pub fn typed(&self, number: i128) -> Result<Elem, Error> {
        let size = match Elem::try_from(number.unsigned_abs()) {
            Ok(size) if self.field.base().is_some_and(|p| size < p) => size,
            _ => self.decimal(&number.unsigned_abs().to_string())?,
        };
        Ok(if number < 0 { self.field.neg(size) } else { size })
    }

    /// An integer, except in GF(2) and in extension fields, where the bits are the coefficients of a
    /// polynomial in the generator.
    pub fn hexadecimal(&self, digits: &str) -> Result<Elem, Error> {
        let (field, bits, degree) = (&self.field, self.numeral(digits, 16)?, u64::from(self.field.degree()));
        let characteristic = field.characteristic();
        if self.is_hexadecimal() && !field.domain.is_many_fields() && characteristic != 2u8.into() {
            self.of_number(bits, digits)
        } else if field.domain.is_many_fields() && bits.bits() > 1 && characteristic <= 2u8.into() {
            let error = error!(
                "`0x{}` could be an integer or a polynomial in the generator of one field",
                excerpt(digits)
            );
            Err(error.help("write an integer in decimal, and make the generator a parameter"))
        } else if degree == 1 && characteristic != 2u8.into() {
            Ok(field.integer(&bits.into()))
        } else if bits.bits() <= degree {
            Ok(field
                .value_of(&(0..degree).filter(|&i| bits.bit(i)).map(|i| characteristic.pow(i as u32)).sum()))
        } else {
            let error =
                error!("`0x{}` has more bits than an element of {field} has coefficients", excerpt(digits));
            Err(error.help(match field.listed() {
                Some(2) => "for rows as masks of bits, add the length of the code, as in `n: 8`".into(),
                _ => format!(
                    "the bits of a hexadecimal constant are coefficients, of which this field has {degree}"
                ),
            }))
        }
    }

    /// Refuses what has a meaning in one small field only.
    fn needs_elements(&self, what: &str) -> Result<(), Error> {
        let field = &self.field;
        if field.domain.is_many_fields() {
            return Err(error!("{what} needs the elements of one field, and `field: {field}` is many")
                .help("name a field, or try several with `codefam sweep FILE --over field=4,8,16`"));
        } else if !field.is_small() {
            return Err(error!("{what} has no meaning in {field}").help("write the elements as numbers"));
        }
        Ok(())
    }

    pub(super) fn generator_value(&self) -> Result<Elem, Error> {
        self.needs_elements(&format!("the generator `{}`", self.generator)).map(|()| self.field.generator)
    }

    pub(super) fn all_elements(&self) -> Result<Value, Error> {
        if self.field.domain != Domain::Z4 {
            self.needs_elements("`field` as a list")?;
        }
        if self.field.q() as usize > limits::LENGTH {
            return Err(too_large());
        }
        self.check_entries(1, self.field.q() as usize)
            .map(|()| Value::list((0..self.field.q()).map(Wire::Constant)))
    }

    /// Checks that every field in question has a subfield of this order, or can be asked to hold its roots.
    pub fn subfield(&self, order: i128) -> Result<u64, Error> {
        let (field, parts) =
            (&self.field, BigUint::try_from(order).ok().and_then(|order| split_order(&order).ok()));
        match parts {
            Some((p, degree)) if p == field.characteristic() && field.degree().is_multiple_of(degree) => {
                Ok(order as u64)
            }
            _ if field.domain.is_many_fields() => self.needs_elements(&format!("GF({order})")).map(|()| 0),
            _ => Err(error!("GF({order}) is not a subfield of {field}")),
        }
    }

    pub(super) fn subfield_elements(&self, order: i128) -> Result<Value, Error> {
        let order = self.subfield(order)?;
        let all = self.wires(&self.all_elements()?)?;
        Ok(Value::list(
            all.into_iter().filter(|it| it.as_constant().is_some_and(|x| self.field.pow(x, order) == x)),
        ))
    }

    /// What another system calls the generator: Magma's `$.1`, Sage's `z4`, and galois's `α`. In a family
    /// with parameters the last two are more likely a slip, unless they stand in a pasted text.
    pub fn foreign_root(&self, name: &str) -> Option<Result<Elem, Error>> {
        let (field, is_likely) = (&self.field, self.is_pasted || self.parameters.is_empty());
        let degree = name.strip_prefix('z').and_then(|it| it.parse::<u32>().ok());
        let degree = degree.filter(|&it| it > 1 && field.is_small() && field.degree().is_multiple_of(it));
        match degree {
            _ if !field.is_extension() => None,
            _ if name.ends_with(".1") => Some(Ok(field.generator)),
            Some(degree) if is_likely => Some(self.conway_root(field.p().pow(degree).into())),
            _ if name != "α" || !is_likely => None,
            _ if field.generator == field.primitive => Some(Ok(field.generator)),
            _ => Some(Err(error!("`α` could be the root of the modulus or a primitive element")
                .help("for the root, add `generator: α` to the field"))),
        }
    }

    /// GAP's `Z(order)`: the root of the Conway polynomial of a subfield.
    pub fn conway_root(&self, order: i128) -> Result<Elem, Error> {
        self.needs_elements(&format!("`Z({order})`"))?;
        let (field, explain) = (&self.field, |cause: FieldError| Error::new(cause.to_string()));
        match prime_power(self.subfield(order)?).map_err(explain)? {
            (p, 1) => Field::new(p.into()).map(|prime| prime.generator).map_err(explain),
            (p, degree) if field.has_conway_modulus() => {
                Ok(field.pow(field.generator, ((field.q() - 1) / (p.pow(degree) - 1)).into()))
            }
            _ => Err(error!(
                "`Z({order})` is a root of the Conway polynomial, but this field has another modulus"
            )
            .help(format!("write the element as a polynomial in `{}`, or drop `modulus`", self.generator))),
        }
    }
}
