//! Exponents, indices and ranges are whole numbers, not field elements, and have an arithmetic of their own.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::Zero;

use super::lexer::Fault;
use super::syntax::{Expression, Kind};
use super::{Scope, Value, parser};
use crate::error::{Blame, error, excerpt};
use crate::input::limits;
use crate::policy::cost;

impl Scope {
    pub(super) fn integer(&mut self, expression: &Expression) -> Result<i128, Fault> {
        self.spend(cost::SYNTAX_NODE).at(expression)?;
        let value = match &expression.kind {
            Kind::Decimal(digits) => digits.parse().ok(),
            Kind::Group(inner) => Some(self.integer(inner)?),
            Kind::Negative(inner) => Some(-self.integer(inner)?),
            Kind::Sum(terms) => {
                let terms =
                    terms.iter().map(|(minus, term)| Ok(self.integer(term)? * if *minus { -1 } else { 1 }));
                Some(terms.sum::<Result<i128, Fault>>()?)
            }
            Kind::Product(factors) => {
                let mut product = Some(1i128);
                for (divides, factor) in factors {
                    let factor = self.integer(factor)?;
                    product = product.and_then(|it| match divides {
                        true => it.checked_div(factor).filter(|quotient| quotient * factor == it),
                        false => it.checked_mul(factor),
                    });
                }
                product
            }
            Kind::Power(parts) => {
                let (base, exponent) = (self.integer(&parts[0])?, self.integer(&parts[1])?);
                u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent))
            }
            Kind::Call(name, arguments) if name == "mod" && arguments.len() == 2 => {
                self.integer(&arguments[0])?.checked_rem_euclid(self.integer(&arguments[1])?)
            }
            Kind::Name(name) => {
                self.factors_of(name, expression)?.iter().try_fold(Some(1i128), |product, factor| {
                    whole(factor, expression).map(|factor| product?.checked_mul(factor))
                })?
            }
            Kind::Index(..) => Some(whole(&self.value(expression)?, expression)?),
            _ => return Err(not_whole(expression)),
        };
        let error = || error!("an exponent, index or size must be a whole number within the limit of 10^18");
        value
            .filter(|value| value.unsigned_abs() <= limits::EXPONENT as u128)
            .ok_or_else(|| error().at(expression))
    }

    /// The integers of a range, with both ends. It is empty if the last is below the first.
    pub(super) fn range(&mut self, expression: &Expression) -> Result<RangeInclusive<i128>, Fault> {
        let Kind::Range(ends) = &expression.kind else {
            return Err(error!("expected a range").help("write it like `1..n`").at(expression));
        };
        let (first, last) = (self.integer(&ends[0])?, self.integer(&ends[1])?);
        if last - first >= limits::MATRIX_ENTRIES as i128 {
            return Err(super::too_large().at(expression));
        }
        if last < first - 1 {
            return Err(error!("the range {first}..{last} runs backwards")
                .help("ranges rise; check the sizes")
                .at(expression));
        }
        Ok(first..=last)
    }
}

fn whole(value: &Value, expression: &Expression) -> Result<i128, Fault> {
    value.as_whole().ok_or_else(|| not_whole(expression))
}

fn not_whole(expression: &Expression) -> Fault {
    let error = error!("expected a whole number, but found `{}`", excerpt(&expression.to_string()));
    error.help("exponents, indices and ranges take numbers, indices and `sizes`").at(expression)
}

/// The value of `2^64 - 2^32 + 1` or `0x78000001`. One far too long for any field comes out as another such.
pub fn large_integer(text: &str) -> Option<BigInt> {
    fn value(expression: &Expression) -> Option<BigInt> {
        let huge = || BigInt::from(1) << 4096;
        let number = match &expression.kind {
            Kind::Decimal(digits) | Kind::Hexadecimal(digits) if digits.len() > 2000 => huge(),
            Kind::Decimal(digits) => digits.parse().ok()?,
            Kind::Hexadecimal(digits) => BigInt::parse_bytes(digits.as_bytes(), 16)?,
            Kind::Group(inner) => value(inner)?,
            Kind::Sum(terms) => terms
                .iter()
                .map(|(minus, term)| Some(value(term)? * if *minus { -1 } else { 1 }))
                .sum::<Option<BigInt>>()?,
            Kind::Product(factors) => {
                factors.iter().try_fold(BigInt::from(1), |product, (divides, factor)| {
                    value(factor).filter(|it| !divides && !it.is_zero()).map(|it| (product * it).min(huge()))
                })?
            }
            Kind::Power(parts) => match (value(&parts[0])?, u32::try_from(value(&parts[1])?)) {
                (base, Ok(exponent)) if base.bits() * u64::from(exponent) <= 4096 => base.pow(exponent),
                _ => huge(),
            },
            _ => return None,
        };
        // A difference of two such must not pass for a small number.
        (number.bits() <= 4096 || !matches!(expression.kind, Kind::Group(_))).then_some(number)
    }
    let parsed = parser::parse(text, false, false, &|_| false).ok()?.pop()?;
    if let Kind::Sum(terms) = &parsed.kind
        && let Some(huge) = terms.iter().filter_map(|term| value(&term.1)).find(|it| it.bits() > 4096)
    {
        return Some(huge);
    }
    value(&parsed)
}
