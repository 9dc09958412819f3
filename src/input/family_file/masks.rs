//! Binary rows as hexadecimal masks, with the highest bit first.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::program::Wire;
use crate::algebra::program::matrices::Matrix;
use crate::error::{Error, excerpt};
use crate::input::expression::Scope;
use crate::input::text::source::Scalar;
use crate::input::yaml::Node;
use crate::input::yaml::document::Value;
use crate::input::{limits, pasted};

/// The rows, if the value is a list of masks. `n` is the length of the code; it becomes `None` if it is the length
/// of the masks alone.
pub fn read(
    code: Value,
    key: &str,
    n: &mut Option<usize>,
    scope: &mut Scope,
) -> Result<Option<Matrix>, Error> {
    let Some((length, lines)) =
        n.filter(|_| scope.field.is_gf2()).and_then(|n| Some((n, lines(code, scope)?)))
    else {
        return Ok(None);
    };
    let masks = lines.iter().flatten().collect_vec();
    // Zeros and ones alone are entries.
    let Some(widest) = masks.iter().max_by_key(|it| it.number.bits()).filter(|it| it.number.bits() > 1)
    else {
        return Ok(None);
    };
    let refuse = |mask: &Mask, message: String, help: &str| {
        Err(code.source.blame(Error::new(message).help(help), &mask.text))
    };
    // Beside the identity, a row has the places that the other rows leave.
    let beside = length.checked_sub(masks.len()).filter(|&it| it as u64 >= widest.number.bits());
    let has_identity = ["parity", "layer"].contains(&key);
    let width = beside.filter(|_| has_identity).unwrap_or(length);
    if widest.number.bits() > width as u64 {
        return refuse(
            widest,
            format!("`{}` has more bits than n = {length}", excerpt(&widest.text.text)),
            "a mask has a bit for each place",
        );
    } else if masks.len() * width > limits::MATRIX_ENTRIES {
        return refuse(
            widest,
            format!("the matrix is past the limit of {} entries", limits::MATRIX_ENTRIES),
            "use fewer rows",
        );
    } else if let Some(short) = lines
        .iter()
        .filter(|it| it.len() > 1 && lines.len() > 1)
        .flatten()
        .find(|it| it.digits < width.div_ceil(4))
    {
        return refuse(
            short,
            "this line could be one row in several parts, or several rows".into(),
            "write each row as one mask, on a line of its own",
        );
    }
    if has_identity {
        scope.notes.state(format!("The rows are masks of {width} bits, the highest first."));
        *n = n.filter(|_| beside.is_some());
        scope.known.retain(|it| it.0 != "n");
    }
    let row = |mask: &&Mask| {
        (0..width as u64).rev().map(|bit| Wire::Constant(mask.number.bit(bit).into())).collect()
    };
    Ok(Some(masks.iter().map(row).collect()))
}

struct Mask {
    text: Scalar,
    digits: usize,
    number: BigUint,
}

/// The masks of each line or item, if there is nothing else.
fn lines(code: Value, scope: &Scope) -> Option<Vec<Vec<Mask>>> {
    let mut lines = Vec::new();
    for item in code.items().ok()? {
        let scalar = match item.node {
            Node::Scalar(scalar) => scalar,
            Node::List(only) if let [Node::Scalar(scalar)] = &only[..] => scalar,
            _ => return None,
        };
        let typed = code.source.unfolded(scalar);
        let typed = Scalar { text: pasted::without_comments(&typed.text), ..typed };
        let inside = typed.text.trim().trim_start_matches(['[', '{']).trim_end_matches([']', '}', ';']);
        let mask = |word: &str| {
            let digits = word
                .strip_prefix("0x")
                .or(word.strip_prefix("0X"))
                .or(scope.is_hexadecimal().then_some(word));
            let digits = digits.filter(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
            Some(Mask {
                text: typed.part(word),
                digits: digits.len(),
                number: BigUint::parse_bytes(digits.as_bytes(), 16)?,
            })
        };
        for line in inside.split(['\n', ';']).filter(|it| !it.trim().is_empty()) {
            lines.push(
                line.split([' ', '\t', ',']).filter(|it| !it.is_empty()).map(mask).collect::<Option<_>>()?,
            );
        }
    }
    Some(lines)
}
