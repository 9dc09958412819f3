//! Numerals that may be something else: a row of digits, or hexadecimal bytes.

use crate::error::{Error, error, excerpt};
use crate::family::Integers;

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a numeral, standing alone where a row should, is a row of digits. `width` is that of earlier rows.
pub fn is_row(text: &str, q: Option<u32>, width: usize) -> Result<bool, Error> {
    let Some(q) = q.filter(|&q| could_be_row(text, q)) else { return Ok(false) };
    match text.parse::<u32>() {
        _ if width == text.len() || text.starts_with('0') && q <= 10 => Ok(true),
        _ if width == 1 && q > 3 && text.len() == 2 => Ok(false),
        Ok(number) if number < q => Ok(false),

        _ if q <= 3 || (q <= 10 && text.len() > 2) => Ok(true),
        _ => Err(two_readings(text)),
    }
}

fn could_be_row(text: &str, q: u32) -> bool {
    text.len() > 1 && is_digits(text) && text.bytes().all(|digit| u32::from(digit - b'0') < q)
}

pub fn two_readings(text: &str) -> Error {
    let (shown, spelled) =
        (excerpt(text), excerpt(&text.chars().map(String::from).collect::<Vec<_>>().join(", ")));
    error!("`{shown}` could be one entry or a string of digits")
        .help(format!("write `[{spelled}]` for a row of digits, or `[+{shown}]` for one entry"))
}

/// Whether the numerals of one row look like strings of digits rather than integers.
pub fn are_strings(numerals: &[&str], entries: usize, q: Option<u32>) -> bool {
    let Some(q) = q else { return false };
    let long = || numerals.iter().filter(|it| it.len() > 1);
    let is_small = (2..=3).contains(&q) && (long().any(|it| it.len() > 2) || long().count() == entries);
    let is_padded = q <= 10
        && long().any(|it| it.starts_with('0'))
        && long().any(|it| !it.starts_with('0') || it.len() > 2 || q == 2);
    long().next().is_some()
        && long().all(|it| could_be_row(it, q))
        && (is_small || is_padded)
        && numerals.iter().all(|it| it.len() > 1 || it.parse().is_ok_and(|digit: u32| digit < q))
}

/// Refuses the numerals of a list with so many entries, if they likely mean something else.
pub fn check_numerals(
    numerals: &[&str],
    entries: usize,
    q: Option<u32>,
    integers: Option<Integers>,
) -> Result<(), Error> {
    let is_byte = |text: &&&str| text.len() == 2 && text.starts_with('0');
    let differs = |text: &&&str| text.trim_start_matches('0').len() > 1;
    if integers == Some(Integers::Packed)
        && let Some((padded, long)) = numerals.iter().find(is_byte).zip(numerals.iter().find(differs))
    {
        let error = error!("`{padded}` looks hexadecimal, but `{}` would be read as decimal", excerpt(long));
        return Err(error.help(format!(
            "write `0x{}` or `integers: hexadecimal`, or drop the leading zeros of decimal numbers",
            excerpt(long)
        )));
    }
    match numerals.iter().find(|it| it.len() > 1) {
        Some(long) if are_strings(numerals, entries, q) || (entries == 1 && is_row(long, q, 0)?) => {
            Err(two_readings(long))
        }
        _ => Ok(()),
    }
}

/// Whether `11a` or `0ab`, where a row should stand, may be one with digits and parameters side by side.
pub fn is_mixed_string(text: &str, q: Option<u32>) -> bool {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let is_plain = text.chars().all(char::is_alphanumeric)
        && !text.to_lowercase().starts_with("0x")
        && digits < text.len();
    is_plain
        && (text.starts_with('0')
            || (digits == 1 && text.starts_with('1'))
            || q.is_some_and(|q| q <= 10 && could_be_row(&text[..digits], q)))
}

/// The whole number that `1.`, `1.0` or `1.000000000000000000e+00` is, if it is exactly one.
pub fn whole_float(text: &str) -> Option<String> {
    let (sign, size) = text.strip_prefix('-').map_or(("", text), |size| ("-", size));
    let (mantissa, exponent) = size
        .split_once(['e', 'E'])
        .map_or((size, Some(0)), |(it, exponent)| (it, exponent.parse::<usize>().ok()));
    let (whole, fraction) = mantissa.split_once('.')?;
    let exponent = exponent.filter(|&it| it <= fraction.len() && (it == 0 || whole.len() + it <= 15))?;
    let is_whole = is_digits(whole)
        && fraction.bytes().all(|it| it.is_ascii_digit())
        && fraction[exponent..].bytes().all(|it| it == b'0');
    // `1.000` is a thousand in much of Europe.
    (is_whole && (fraction.len() != 3 || mantissa != size || whole == "0"))
        .then(|| format!("{sign}{whole}{}", &fraction[..exponent]))
}

/// The digits of the whole number that `12`, `12.0` or `1.2E1` is, after its sign.
/// A float beyond 2^53 may have been rounded.
pub fn exact_integer(text: &str) -> Option<(bool, String)> {
    let size = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = size
        .split_once(['e', 'E'])
        .map_or(Some((size, 0)), |(it, exponent)| Some((it, exponent.parse::<i16>().ok()?)))?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (digits, shift) = (format!("{whole}{fraction}"), i64::from(exponent) - fraction.len() as i64);
    let (kept, dropped) =
        digits.split_at_checked(digits.len().saturating_sub(shift.min(0).unsigned_abs() as usize))?;
    let number = format!("{kept}{}", "0".repeat(shift.max(0) as usize));
    let number = Some(number.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let is_exact = mantissa == size && shift == 0 || number.parse::<u64>().is_ok_and(|it| it <= 1 << 53);
    (is_digits(&digits) && dropped.bytes().all(|it| it == b'0') && is_exact)
        .then(|| (text.starts_with('-'), number.into()))
}
