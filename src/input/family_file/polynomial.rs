//! The key `polynomial`: in `x`, or as a number in one of the notations for CRCs.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::Var;
use crate::algebra::program::Wire;
use crate::algebra::spelling::notation::residue_polynomial;
use crate::code::MESSAGE;
use crate::error::{Blame, Error, error, excerpt};
use crate::family::Form;
use crate::input::expression::{self, Scope};
use crate::input::limits;
use crate::input::yaml::Node;
use crate::input::yaml::document::YamlValue;

/// The `x` of a generator polynomial.
pub const INDETERMINATE: Var = 2 * MESSAGE - 1;

/// No table lists a wider CRC, and no reader follows a longer polynomial.
const WIDEST_CRC: u64 = 128;

/// The ways to write a polynomial of degree `width` in `width` bits.
#[derive(Clone, Copy, PartialEq)]
enum Notation {
    /// The bits without the leading term.
    Normal,
    /// The normal bits, the other way round.
    Reversed,
    /// The bits without the constant term.
    Koopman,
}

const NOTATIONS: [(&str, Notation); 3] =
    [("normal", Notation::Normal), ("reversed", Notation::Reversed), ("koopman", Notation::Koopman)];

impl Notation {
    fn with_every_bit(self, number: &BigUint, width: u64) -> BigUint {
        let mut every = BigUint::from(1u8) << width;
        match self {
            Notation::Normal => every |= number,
            Notation::Reversed => (0..width).for_each(|bit| every.set_bit(width - 1 - bit, number.bit(bit))),
            Notation::Koopman => every = number * 2u8 + 1u8,
        }
        every
    }
}

pub fn read(code: YamlValue, k: Option<usize>, n: Option<usize>, scope: &mut Scope) -> Result<Form, Error> {
    let mut coefficients = coefficients(code, k.and(n).is_some(), scope)?;
    let lead = loop {
        match coefficients.pop() {
            Some(Wire::Gate(index))
                if scope.expanded(&[Wire::Gate(index)]).is_ok_and(|it| it[0].is_zero()) => {}
            Some(Wire::ZERO) => {}
            Some(Wire::Constant(lead)) if scope.field.is_unit(lead) && !coefficients.is_empty() => {
                break scope.program.inverse(Wire::Constant(lead));
            }
            Some(_) if !coefficients.is_empty() => {
                return Err(error!("the leading coefficient must be a constant that has an inverse")
                    .help("divide by it: the degree fixes n - k")
                    .at(code));
            }
            _ => {
                return Err(error!("this polynomial has no term in `x`")
                    .help("write it like `x^3 + x + 1`, or over GF(2) like `0xb`")
                    .at(code));
            }
        }
    };
    let (lower, degree) =
        (coefficients.iter().map(|&it| scope.program.mul(lead, it)).collect_vec(), coefficients.len());
    let n = match (k, n) {
        (Some(k), Some(n)) if n != k + degree => {
            let help =
                "give one of `k` and `n`; in hexadecimal, give every bit, or `{normal: 0x1021, width: 16}`";
            return Err(error!("the degree is {degree}, but n - k is {n} - {k}").help(help).at(code));
        }
        (Some(k), _) => k + degree,
        (None, Some(n)) if n > degree => n,
        (None, Some(n)) => {
            return Err(error!("the degree is {degree}, so n must be greater than {n}")
                .help("`n` counts the message and the check places")
                .at(code));
        }
        (None, None) => {
            return Err(error!("`polynomial` needs `k` or `n`")
                .help("add the length of the message, `k`, or of the word, `n`")
                .at(code));
        }
    };
    check_size(n, degree).map(|()| Form::Polynomial { lower, n }).at(code)
}

pub fn check_size(n: usize, degree: usize) -> Result<(), Error> {
    if n > limits::POLYNOMIAL_LENGTH || (n - degree) * degree > 32 * limits::POLYNOMIAL_LENGTH {
        return Err(error!(
            "the code is past the limit of length {} and of 2^25 for k times the degree",
            limits::POLYNOMIAL_LENGTH
        )
        .help("shorten it"));
    }
    Ok(())
}

/// The coefficients, lowest first.
/// If the degree `is_checked` against k and n, a bare number can mean only one thing.
fn coefficients(code: YamlValue, is_checked: bool, scope: &mut Scope) -> Result<Vec<Wire>, Error> {
    let every_bit = match code.node {
        Node::Map(_) => in_a_notation(code, scope)?,
        _ if let Some((digits, number)) = hexadecimal(code, scope)? => {
            bare(&digits, number, is_checked, scope).at(code)?
        }
        _ => {
            let wire = scope.polynomial(code.source, code.scalar()?)?;
            let coefficients = scope.program.coefficients_in(wire, INDETERMINATE, &scope.budget);
            return coefficients.map_err(|_| expression::too_large().at(code));
        }
    };
    Ok(every_bit.to_radix_le(2).into_iter().map(|bit| Wire::Constant(bit.into())).collect())
}

/// The digits after `0x`, and their value.
fn hexadecimal(value: YamlValue, scope: &Scope) -> Result<Option<(String, BigUint)>, Error> {
    let text = value.scalar()?.text.trim().to_lowercase();
    let digits = text.strip_prefix("0x").filter(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()));
    let found = digits.and_then(|it| Some((it.to_string(), BigUint::parse_bytes(it.as_bytes(), 16)?)));
    if found.is_some() && scope.field.characteristic() != 2u8.into() {
        return Err(error!("a polynomial in hexadecimal is binary").help("write it in `x`").at(value));
    }
    Ok(found)
}

fn in_a_notation(code: YamlValue, scope: &mut Scope) -> Result<BigUint, Error> {
    let keys = code.keys(&["normal", "reversed", "koopman", "width"])?;
    let usage = "write `{normal: 0x1021, width: 16}`, `{reversed: 0x8408, width: 16}` or `{koopman: 0x8810}`";
    let given = NOTATIONS.iter().filter_map(|&(name, notation)| Some((name, notation, keys.get(name)?)));
    let Ok((name, notation, value)) = given.exactly_one() else {
        return Err(error!("a CRC needs exactly one of `normal`, `reversed` and `koopman`")
            .help(usage)
            .at(code));
    };
    let Some((digits, number)) = hexadecimal(value, scope)? else {
        return Err(error!("`{name}` needs a hexadecimal number, with its `0x`").help(usage).at(value));
    };
    let width = match keys.get("width") {
        Some(width) => scope.whole_number(code.source, width.scalar()?)?,
        None if notation == Notation::Koopman => number.bits().into(),
        None => {
            return Err(error!("`{name}` needs the `width` of the CRC, which is its degree")
                .help(usage)
                .at(code));
        }
    };
    let (bits, shown) = (i128::from(number.bits()), excerpt(&digits));
    if !(1..limits::POLYNOMIAL_LENGTH as i128).contains(&width) {
        return Err(error!(
            "the width must be at least 1, and below the limit of {}",
            limits::POLYNOMIAL_LENGTH
        )
        .help(usage)
        .at(code));
    } else if bits > width || (notation == Notation::Koopman && bits < width) {
        return Err(error!("0x{shown} has {bits} bits, and the width is {width}").help(usage).at(value));
    }
    let every_bit = notation.with_every_bit(&number, width as u64);
    let reading = format!("The polynomial is {}.", described(&every_bit));
    if every_bit.bit(0) {
        scope.notes.state(reading)
    } else {
        scope.notes.doubt(format!(
            "{reading} It has no constant term, unlike any CRC: check that 0x{shown} is `{name}`."
        ))
    }
    Ok(every_bit)
}

/// A number with every bit. Tables and source code leave one out, so the note says how to give theirs.
fn bare(digits: &str, number: BigUint, is_checked: bool, scope: &mut Scope) -> Result<BigUint, Error> {
    let (shown, bits, full_width) = (excerpt(digits), number.bits(), 4 * digits.len() as u64);
    let form = |name: &str, notation: Notation, width: u64| {
        let key = if notation == Notation::Koopman { String::new() } else { format!(", width: {width}") };
        format!("{{{name}: 0x{shown}{key}}} for {:#x}", notation.with_every_bit(&number, width))
    };
    // A leading 1 before whole bytes is how every bit is usually given.
    let is_usual = bits % 8 == 1 && number.bit(0) && !digits.starts_with('0');
    let widths =
        (bits.max(full_width - 3)..=if is_usual { bits } else { full_width }).rev().filter(|_| number.bit(0));
    let normal = widths.map(|width| form("normal", Notation::Normal, width));
    let others =
        NOTATIONS[1..].iter().filter(|_| bits > 0).map(|&(name, notation)| form(name, notation, bits));
    let forms =
        (full_width <= WIDEST_CRC).then(|| normal.chain(others).join(", or ")).filter(|it| !it.is_empty());
    if digits.starts_with('0') {
        let help = forms.map_or("give every bit".into(), |forms| format!("give every bit, or write {forms}"));
        return Err(error!("this looks like a CRC polynomial without its leading bit").help(help));
    }
    let reading = format!("The polynomial is read with every bit given: {}.", described(&number));
    match forms
        .filter(|_| !is_checked)
        .map(|it| format!("{reading} If it is from a table that leaves a bit out, write {it}."))
    {
        Some(note) if !is_usual => scope.notes.doubt(note),
        note => scope.notes.state(note.unwrap_or(reading)),
    }
    Ok(number)
}

fn described(every_bit: &BigUint) -> String {
    let (degree, number) = (every_bit.bits() - 1, excerpt(&format!("{every_bit:#x}")));
    if degree > WIDEST_CRC {
        return format!("{number}, of degree {degree}");
    }
    let coefficients = every_bit.to_radix_le(2).into_iter().map(u32::from).collect_vec();
    format!("{number} = {}, of degree {degree}", residue_polynomial(&coefficients, "x"))
}
