//! Rows in brackets or on lines, perhaps within a call such as `array(...)`.

use itertools::Itertools;

use super::heading::{Size, Stated};
use super::{Draft, Printed, bands};
use crate::error::{Error, error, excerpt};
use crate::input::family_file::field_spec::StatedField;
use crate::input::text::digits::is_digits;
use crate::input::text::pattern::pattern;
use crate::input::text::separators::split_outside_brackets;

/// The calls that a program prints around its rows.
pub const WRAPPERS: [&str; 9] =
    ["array", "np.array", "numpy.array", "np.matrix", "matrix", "Matrix", "GF", "sympy.Matrix", "tensor"];

pub(super) fn split(mut draft: Draft, stated: &mut Stated) -> Result<Printed, Error> {
    unwrap(&mut draft, stated)?;
    // Mathematica and C have braces for brackets.
    if draft.text.trim_start().starts_with('{') && !draft.text.contains('[') {
        let bracketed = draft.text.replace('{', "[").replace('}', "]");
        draft.text = if groups(&bracketed).is_some() { bracketed } else { draft.text };
    }
    let mut content = draft.text.trim().trim_end_matches(';').trim_end();
    let (mut rows, mut is_bracketed) = (groups(content), false);
    if let Some(&[outer]) = rows.as_deref() {
        (content, rows, is_bracketed) = (outer, groups(outer), true);
    }
    let Some(rows) = rows else {
        let rows = bands::rows(&lines(content, is_bracketed)?, &draft)?;
        return Ok(Printed { rows, joins_operators: is_bracketed, size: None });
    };
    let gaps = rows
        .iter()
        .tuple_windows()
        .map(|(a, b)| &draft.text[draft.start_of(a) + a.len() + 1..draft.start_of(b) - 1]);
    let (breaks, blanks) =
        (gaps.clone().any(|gap| gap.contains('\n')), gaps.clone().any(|gap| gap.chars().all(|it| it == ' ')));
    if (breaks && blanks) || rows.iter().any(|row| has_row_ends(row)) {
        return Err(error!("these are several matrices, beside or after each other")
            .help("give each a name under `let`, and join them with `*` or `block`"));
    }
    let is_rule = |row: &&str| row.contains("--") && row.chars().all(|it| "-+".contains(it));
    let rows = rows.into_iter().filter(|row| !is_rule(row)).map(|row| vec![draft.piece(row.trim())]);
    Ok(Printed { rows: rows.collect(), joins_operators: true, size: None })
}

/// Whether semicolons divide a text into parts of several entries each.
fn has_row_ends(text: &str) -> bool {
    let text = text.trim_end().trim_end_matches(';');
    text.contains(';') && text.split(';').any(|part| part.trim().contains([',', ' ']))
}

/// The rows of a text in which they have no brackets of their own.
/// Within brackets or on one line, `;` ends a row too.
fn lines(content: &str, is_bracketed: bool) -> Result<Vec<&str>, Error> {
    let lines = content.lines().map(str::trim).filter(|line| !line.is_empty()).collect_vec();
    if let Some(line) =
        lines.iter().find(|line| opens_a_row(line) && groups(line).is_none_or(|it| it.len() > 1))
    {
        let error =
            error!("in `{}`, something stands before or after the brackets of a matrix", excerpt(line));
        return Err(error.help(
            "give the matrix alone a name under `let`, and then write its factor, power or transpose",
        ));
    } else if !is_bracketed && lines.len() != 1 {
        return Ok(lines);
    }
    let rows = lines.iter().flat_map(|line| line.split(';')).map(str::trim);
    let rows = rows.filter(|row| !row.is_empty()).collect_vec();
    let is_one_entry = |row: &&str| !(row.contains([' ', ',', '\t']) || (is_digits(row) && row.len() > 1));
    if lines.len() == 1 && rows.len() > 1 && rows.iter().all(is_one_entry) {
        return Err(error!("this could be one row or one column")
            .help("write each row on a line of its own, or as a list"));
    }
    Ok(rows)
}

/// Whether a line has a `[` that is no subscript, and is in no call.
fn opens_a_row(line: &str) -> bool {
    let (mut depth, mut previous) = (0usize, ' ');
    line.chars().any(|it| {
        let opens = it == '[' && depth == 0 && !previous.is_alphanumeric();
        depth = (depth + usize::from("([{".contains(it))).saturating_sub(usize::from(")]}".contains(it)));
        previous = it;
        opens
    })
}

/// Blanks out the call around the rows, as in `array([...], dtype=uint8)` or `GF([...], order=2^8)`.
fn unwrap(draft: &mut Draft, stated: &mut Stated) -> Result<(), Error> {
    let is_call =
        |(name, rest): &(&str, &str)| WRAPPERS.contains(&name.trim()) && rest.trim_start().starts_with('[');
    let Some((_, rest)) = draft.text.split_once('(').filter(is_call) else { return Ok(()) };
    let inside = rest.trim_end().trim_end_matches(';').strip_suffix(')');
    let inside = inside.ok_or_else(|| unknown_part(rest.rsplit(')').next().unwrap_or(rest)))?;
    let mut arguments = split_outside_brackets(inside, ",").map(str::trim).filter(|it| !it.is_empty());
    let rows = arguments.next().unwrap_or(inside);
    let keyword = pattern!(r"^(?:(?:dtype|copy|device|sparse) *= *['\x22]?[\w.:<]+['\x22]?|[A-Za-z][\w.]*)$");
    for argument in arguments {
        if let Some(order) = pattern!(r"^order *= *([0-9^*]+)$").captures(argument) {
            (stated.is_packed, stated.field) = (true, Some(StatedField::of_order(&order[1])));
        } else if let Some(size) = pattern!(r"^shape *= *\((\d+), *(\d+)\)$").captures(argument) {
            stated.sizes.push(Size::new(&size[1], &size[2], argument));
        } else if !keyword.is_match(argument) {
            return Err(unknown_part(argument));
        }
    }
    if groups(rows).is_none() {
        return Err(unknown_part(rows.rsplit(']').next().unwrap_or(rows)));
    }
    let (start, length) = (draft.start_of(rows), rows.len());
    draft.blank(start + length..draft.text.len());
    draft.blank(0..start);
    Ok(())
}

fn unknown_part(text: &str) -> Error {
    error!("`{}` stands after the rows of the matrix, and is not understood", excerpt(text.trim()))
        .help("give the matrix alone a name under `let`, and then write its factor, power or transpose")
}

/// The insides of `[...] [...]`, if the text is nothing else but commas and blanks.
fn groups(text: &str) -> Option<Vec<&str>> {
    let (mut groups, mut depth, mut start) = (Vec::new(), 0usize, 0);
    for (at, it) in text.char_indices() {
        match (it, depth) {
            ('[', 0) => (depth, start) = (1, at + 1),
            ('[', _) => depth += 1,
            (']', 1..) => {
                depth -= 1;
                groups.extend((depth == 0).then(|| &text[start..at]));
            }
            (_, 0) if !it.is_whitespace() && !",;".contains(it) => return None,
            _ => {}
        }
    }
    (depth == 0 && !groups.is_empty()).then_some(groups)
}
