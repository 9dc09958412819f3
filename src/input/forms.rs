//! The keys that give the code.

use itertools::Itertools;

use super::document::Value;
use super::expression::{self, Scope};
use super::limits;
use super::matrices::{self, Flat};

use super::systematic::words_encoder;
use super::yaml::Node;
use crate::algebra::Var;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, transposed, width};
use crate::code::{Encoder, MESSAGE};
use crate::error::Error;
use crate::family::Form;

pub const CODE_KEYS: [&str; 7] = ["f", "words", "parity", "generator", "check", "layer", "polynomial"];

/// The `x` of a generator polynomial.
pub const INDETERMINATE: Var = 2 * MESSAGE - 1;

/// The keys `k` and `n`, where the file has them.
#[derive(Clone, Copy, Default)]
pub struct Dimensions {
    pub k: Option<usize>,
    pub n: Option<usize>,
}

/// What one of the keys gives.
pub struct Definition {
    pub form: Form,
    /// See [`crate::family::Family::typed_checks`].
    pub typed_checks: Vec<Wire>,
    /// The words as they were typed, if they have parameters.
    pub typed_words: Option<Matrix>,
    /// Why it is only a list of words, if it is.
    pub not_systematic: Option<Error>,
}

pub fn read(key: &str, code: Value, given: Dimensions, scope: &mut Scope) -> Result<Definition, Error> {
    let (mut typed_checks, mut typed_words, mut not_systematic) = (Vec::new(), None, None);
    let form = match key {
        "f" => {
            let (k, mut checks) = (given.k.unwrap_or(0), Vec::new());
            for item in code.items()? {
                let value = read_check(item, scope)?;
                let wires = scope.wires(&value).map_err(|error| item.blame(error))?;
                if k + checks.len() + wires.len() > limits::LENGTH {
                    return Err(code.blame_key(Error::new(format!(
                        "the length n is past the limit of {}",
                        limits::LENGTH
                    ))));
                }
                checks.extend(scope.expanded(&wires).map_err(|error| item.blame(error))?);
                typed_checks.extend(wires);
            }
            Form::Expanded(Encoder::Checks { k, checks })
        }
        "words" => {
            let grid = matrices::read_words(code, scope)?;
            typed_words = (!scope.parameters.is_empty()).then(|| grid.to_rows());
            let encoder;
            (encoder, not_systematic) = words_encoder(grid, scope, code.source)?;

            Form::Expanded(encoder)
        }
        "polynomial" => read_polynomial(code, given, scope)?,
        _ => {
            let flat = match (key, given.k) {
                ("parity", Some(2..)) => Flat::Column,
                ("parity", None) | ("layer", _) => Flat::Unclear,
                _ => Flat::Row,
            };
            of_matrix(key, matrices::read(code, flat, scope)?).map_err(|error| code.blame_key(error))?
        }
    };
    Ok(Definition { form, typed_checks, typed_words, not_systematic })
}

/// The `k` of a kernel is settled later, when the members are known.
pub fn of_matrix(key: &str, rows: Matrix) -> Result<Form, Error> {
    let rows = if key == "layer" { transposed(&rows) } else { rows };
    let height = rows.len();
    if height == 0 || (width(&rows) == 0 && key != "parity") {
        return Err(Error::new("the matrix has no columns").help("give each row at least one entry"));
    } else if (key != "check" && height > limits::DIMENSION)
        || height * width(&rows) > limits::MATRIX_ENTRIES
        || width(&rows) > limits::LENGTH
    {
        let (rows, columns, entries) = (limits::DIMENSION, limits::LENGTH, limits::MATRIX_ENTRIES);
        return Err(Error::new(format!(
            "the matrix is past the limit of {rows} rows, {columns} columns and {entries} entries"
        )));
    }
    Ok(match key {
        "generator" => Form::Generator(rows),
        "check" => Form::Check { rows, k: 0 },
        _ => Form::of_parity(rows),
    })
}

/// One item of `f`, or the value of an abbreviation.
pub fn read_check(value: Value, scope: &mut Scope) -> Result<expression::Value, Error> {
    let scalar = value.source.unfolded(value.scalar()?);
    if scalar.text.is_empty() {
        return Err(
            value.blame(Error::new("a polynomial is missing").help("write 0 for the zero polynomial"))
        );
    }
    // YAML folds an item that is indented too far into the one above, where its dash is a minus.
    let follows_dash =
        value.source.text.get(..scalar.offset).is_some_and(|before| before.trim_end().ends_with('-'));
    if let Some(line) =
        scalar.text.lines().skip(1).map(str::trim_start).find(|line| follows_dash && line.starts_with("- "))
    {
        let error = Error::new("this could be a new item or a subtraction")
            .help("align a new item with the one above; end the line above with the minus of a subtraction");
        return Err(value.source.blame(error, &scalar.part(line)));
    }
    matrices::read_any(value, scope)
}

fn read_polynomial(code: Value, given: Dimensions, scope: &mut Scope) -> Result<Form, Error> {
    let refuse = |message: String, help: &str| Err(code.blame(Error::new(message).help(help)));
    let mut coefficients = coefficients(code, scope)?;
    let lead = loop {
        match coefficients.pop() {
            Some(Wire::Gate(index))
                if scope.expanded(&[Wire::Gate(index)]).is_ok_and(|it| it[0].is_zero()) => {}
            Some(Wire::ZERO) => {}
            Some(Wire::Constant(lead)) if scope.field.is_unit(lead) && !coefficients.is_empty() => {
                break scope.program.inverse(Wire::Constant(lead));
            }
            Some(_) if !coefficients.is_empty() => {
                return refuse(
                    "the leading coefficient must be a constant that has an inverse".into(),
                    "divide by it: the degree fixes n - k",
                );
            }
            _ => {
                return refuse(
                    "this polynomial has no term in `x`".into(),
                    "write it like `x^3 + x + 1`, or over GF(2) like `0xb`",
                );
            }
        }
    };
    let (lower, degree) =
        (coefficients.iter().map(|&it| scope.program.mul(lead, it)).collect_vec(), coefficients.len());
    let n = match given {
        Dimensions { k: Some(k), n: Some(n) } if n != k + degree => {
            return refuse(
                format!("the degree is {degree}, but n - k is {n} - {k}"),
                "give one of `k` and `n`; in hexadecimal, give the leading bit too",
            );
        }
        Dimensions { k: Some(k), .. } => k + degree,
        Dimensions { n: Some(n), .. } if n > degree => n,
        Dimensions { n: Some(n), .. } => {
            return refuse(
                format!("the degree is {degree}, so n must be greater than {n}"),
                "`n` counts the message and the check places",
            );
        }
        _ => {
            return refuse(
                "`polynomial` needs `k` or `n`".into(),
                "add the length of the message, `k`, or of the word, `n`",
            );
        }
    };
    if n > limits::POLYNOMIAL_LENGTH || (n - degree) * degree > 32 * limits::POLYNOMIAL_LENGTH {
        return refuse(
            format!(
                "the code is past the limit of length {} and of 2^25 for k times the degree",
                limits::POLYNOMIAL_LENGTH
            ),
            "shorten it",
        );
    }
    Ok(Form::Polynomial { lower, n })
}

/// Lowest first.
fn coefficients(code: Value, scope: &mut Scope) -> Result<Vec<Wire>, Error> {
    let is_koopman = matches!(code.node, Node::Map(_));
    let typed = if is_koopman {
        code.keys(&["koopman"])?.get("koopman").unwrap_or(code).scalar()?
    } else {
        code.scalar()?
    };
    let text = typed.text.trim().to_lowercase();
    let hexadecimal = text
        .strip_prefix("0x")
        .filter(|it| !it.is_empty() && it.bytes().all(|digit| digit.is_ascii_hexdigit()));
    let refuse = |message: &str, help: &str| Err(code.blame(Error::new(message).help(help)));
    let Some(hexadecimal) = hexadecimal else {
        if is_koopman {
            return refuse("`koopman` needs a hexadecimal number", "write it like `{koopman: 0x82608edb}`");
        }
        let wire = scope.polynomial(code.source, typed)?;
        return scope
            .program
            .coefficients_in(wire, INDETERMINATE, &scope.budget)
            .map_err(|_| code.blame(expression::too_large()));
    };
    let bits = hexadecimal
        .chars()
        .rev()
        .flat_map(|digit| (0..4).map(move |bit| Wire::Constant(digit.to_digit(16).unwrap_or(0) >> bit & 1)));
    match is_koopman {
        _ if scope.field.characteristic() != 2u8.into() => {
            refuse("a polynomial in hexadecimal is binary", "write it in `x`")
        }
        true => Ok([Wire::ONE].into_iter().chain(bits).collect()),
        false if hexadecimal.starts_with('0') => refuse(
            "this looks like a CRC polynomial without its leading bit",
            "give every bit, as in `0x104c11db7` for `0x04c11db7`",
        ),
        false => Ok(bits.collect()),
    }
}

/// What to say of `0x1021`, which is how tables give x^16 + x^12 + x^5 + 1.
pub fn hexadecimal_note(code: Value, form: &Form) -> Option<String> {
    let digits = code.scalar().ok()?.text.trim().to_lowercase().strip_prefix("0x")?.to_string();
    let Form::Polynomial { lower, .. } = form else { return None };
    [2, 4, 8, 16].contains(&digits.len()).then(|| format!(
"0x{digits} is read with every bit given, and has degree {}; a CRC of {} bits is 0x1{digits}, or {{koopman: 0x{digits}}} if it is in Koopman's notation",
lower.len(), 4 * digits.len()))
}
