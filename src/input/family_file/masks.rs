//! Binary rows as hexadecimal masks, with the highest bit first.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::program::Wire;
use crate::algebra::program::matrices::Matrix;
use crate::error::{Error, error, excerpt};
use crate::input::expression::Scope;
use crate::input::text::source::Scalar;
use crate::input::yaml::Node;
use crate::input::yaml::document::YamlValue;
use crate::input::{limits, pasted};

/// The rows, if the value is a list of masks. `n` is the length of the code; it becomes `None` if it is the
/// length of the masks alone.
pub fn read(
    code: YamlValue,
    key: &str,
    n: &mut Option<usize>,
    scope: &mut Scope,
) -> Result<Option<Matrix>, Error> {
    let binary = n.filter(|_| scope.field.is_gf2());
    let Some((length, lines)) = binary.and_then(|n| Some((n, lines(code, scope)?))) else { return Ok(None) };
    let masks = lines.iter().flatten().collect_vec();
    // Zeros and ones alone are entries.
    let widest = masks.iter().max_by_key(|it| it.number.bits()).filter(|it| it.number.bits() > 1);
    let Some(widest) = widest else { return Ok(None) };
    // Beside the identity, a row has the places that the other rows leave.
    let beside = length.checked_sub(masks.len()).filter(|&it| it as u64 >= widest.number.bits());
    let has_identity = ["parity", "layer"].contains(&key);
    let width = beside.filter(|_| has_identity).unwrap_or(length);
    let mut in_company = lines.iter().filter(|it| it.len() > 1 && lines.len() > 1).flatten();
    if widest.number.bits() > width as u64 {
        let error = error!("`{}` has more bits than n = {length}", excerpt(&widest.text.text));
        return Err(error.help("a mask has a bit for each place").at(code.source.spot(&widest.text)));
    } else if masks.len() * width > limits::MATRIX_ENTRIES {
        let error = error!("the matrix is past the limit of {} entries", limits::MATRIX_ENTRIES);
        return Err(error.help("use fewer rows").at(code.source.spot(&widest.text)));
    } else if let Some(short) = in_company.find(|it| it.digits < width.div_ceil(4)) {
        return Err(error!("this line could be one row in several parts, or several rows")
            .help("write each row as one mask, on a line of its own")
            .at(code.source.spot(&short.text)));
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
fn lines(code: YamlValue, scope: &Scope) -> Option<Vec<Vec<Mask>>> {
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
            let prefixed = word.strip_prefix("0x").or(word.strip_prefix("0X"));
            let digits = prefixed.or(scope.is_hexadecimal().then_some(word));
            let digits = digits.filter(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
            let number = BigUint::parse_bytes(digits.as_bytes(), 16)?;
            Some(Mask { text: typed.part(word), digits: digits.len(), number })
        };
        for line in inside.split(['\n', ';']).filter(|it| !it.trim().is_empty()) {
            lines.push(
                line.split([' ', '\t', ',']).filter(|it| !it.is_empty()).map(mask).collect::<Option<_>>()?,
            );
        }
    }
    Some(lines)
}
