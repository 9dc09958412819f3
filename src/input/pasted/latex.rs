//! LaTeX: matrix environments, and the factors, powers, sums and products around them.

use std::ops::Range;

use itertools::Itertools;

use super::heading::{Size, assignment_length};
use super::{Body, Draft, Operand, Printed};
use crate::error::{Error, error, excerpt};
use crate::input::text::pattern::pattern;
use crate::input::text::separators::split_outside_brackets;
use crate::input::text::source::Scalar;

/// A letter that no file uses. With a number, it stands for a matrix in a formula.
const OPERAND: char = 'Ϙ';

struct Environment {
    /// Its bytes, with its brackets, its stated size and its mark of transposition.
    whole: Range<usize>,
    matrix: Printed,
    has_brackets: bool,
    is_transposed: bool,
}

pub(super) fn split(mut draft: Draft, doubts: &mut Vec<String>) -> Result<Body, Error> {
    blank_display(&mut draft);
    let (mut environments, mut from) = (Vec::new(), 0);
    while let Some(environment) = next_environment(&mut draft, from, doubts)? {
        from = environment.whole.end;
        environments.push(environment);
    }
    if environments.is_empty() {
        let all = 0..draft.text.len();
        return rows(&mut draft, all).map(|rows| Body::One(rows.0));
    }
    environments
        .iter()
        .for_each(|it| draft.text.replace_range(it.whole.clone(), &" ".repeat(it.whole.len())));
    let is_alone = draft.text.trim().is_empty() && environments.len() == 1;
    if is_alone && !environments[0].is_transposed {
        return Ok(Body::One(environments.remove(0).matrix));
    }
    let help = "give each matrix a name under `let`, and join them with `*` or `block`";
    if !is_alone && environments.iter().any(|it| !it.has_brackets) {
        return Err(error!(
            "beside a matrix without brackets, it is unclear whether this is a product or one more block"
        )
        .help(help));
    } else if environments
        .windows(2)
        .any(|pair| pattern!(r"\$|\n\s*\n").is_match(&draft.text[pair[0].whole.end..pair[1].whole.start]))
    {
        return Err(error!("these are two matrices, in formulas of their own").help(help));
    }
    let operand = |(at, Environment { whole, matrix, is_transposed, .. }): (usize, Environment)| {
        let name = format!("{OPERAND}{at}");
        draft.text.replace_range(whole.start + 1..whole.start + 1 + name.len(), &name);
        Operand { name, matrix, is_transposed }
    };
    let operands = environments.into_iter().enumerate().map(operand).collect();
    Ok(Body::Formula(Scalar { text: draft.text.replace('\n', " "), offset: draft.offset }, operands))
}

/// What stands around a whole formula: the marks of a display, a name in front, and punctuation behind.
fn blank_display(draft: &mut Draft) {
    let opening = pattern!(
        r"^(?:\s|\$|\\[\[(]|\\displaystyle|\\label\{[^{}]*\}",
        r"|\\begin\{(?:equation|align|gather|displaymath|eqnarray|math|center)\*?\})+"
    );
    let closing = pattern!(
        r"(?:\s|[$.,;]|\\[\]),;\\]|\\nonumber|\\notag|\\(?:label|tag)\{[^{}]*\}",
        r"|\\end\{(?:equation|align|gather|displaymath|eqnarray|math|center)\*?\})+$"
    );
    for _before_and_after_the_name in 0..2 {
        draft.blank(opening.find(&draft.text).map_or(0..0, |it| it.range()));
        draft.blank(0..assignment_length(&draft.text).unwrap_or(0));
    }
    let tail = draft.text.floor_char_boundary(draft.text.len().saturating_sub(1000));
    // Without an environment, the last entry may be GAP's dot.
    if draft.text.contains("\\begin{") {
        draft.blank(closing.find_at(&draft.text, tail).map_or(0..0, |it| it.range()));
    }
}

fn next_environment(
    draft: &mut Draft,
    from: usize,
    doubts: &mut Vec<String>,
) -> Result<Option<Environment>, Error> {
    let Some(start) = draft.text[from..].find("\\begin{").map(|at| from + at) else { return Ok(None) };
    let Some(begin) = pattern!(r"^\\begin\{(\w*[mM]atrix\*?|array|tabular)\}(?:\s*\[[lcrtb]\])?")
        .captures(&draft.text[start..])
    else {
        let shown = excerpt(draft.text[start..].split_inclusive('}').take(1).join("").as_str());
        return Err(
            error!("`{shown}` is no matrix").help("paste one of `pmatrix`, `bmatrix`, `matrix` and `array`")
        );
    };
    let (name, mut body) = (begin[1].to_string(), start + begin[0].len());
    let declared = (!name.contains("atrix")).then(|| columns(&draft.text[body..])).transpose()?;
    body += declared.map_or(0, |it| it.1);
    let closing = format!("\\end{{{name}}}");
    let Some(end) = draft.text[body..].find(&closing).map(|at| body + at) else {
        return Err(error!("`{closing}` is missing").help("paste the whole matrix"));
    };
    if draft.text[body..end].contains("\\begin{") {
        return Err(error!("one matrix stands within another")
            .help("give each a name under `let`, and join them with `block`"));
    }
    let (matrix, cells) = rows(draft, body..end)?;
    match declared.map(|it| it.0) {
        Some(columns) if cells > columns => {
            return Err(error!("the array declares {columns} columns, and a row has {cells}")
                .help("a `\\\\` may be missing"));
        }
        Some(columns) if cells < columns => doubts
            .push(format!("The array declares {columns} columns, and is read with the {cells} that it has.")),
        _ => {}
    }
    let (whole, has_brackets) = (start..end + closing.len(), name.starts_with(['p', 'b', 'B']));
    let environment = Environment { whole, matrix, has_brackets, is_transposed: false };
    Ok(Some(with_surroundings(environment, &draft.text, from)))
}

/// Takes in the brackets around an environment, and the size and the mark of transposition that follow them.
fn with_surroundings(mut environment: Environment, text: &str, from: usize) -> Environment {
    let (before, after) =
        (text[from..environment.whole.start].trim_end(), text[environment.whole.end..].trim_start());
    let pairs = [["\\left(", "\\right)"], ["\\left[", "\\right]"], ["(", ")"], ["[", "]"]];
    // Plain brackets around a matrix that has its own are those of a call or a group.
    let mut pairs = pairs.iter().take(if environment.has_brackets { 2 } else { 4 });
    if let Some((before, after)) =
        pairs.find_map(|[open, close]| before.strip_suffix(open).zip(after.strip_prefix(close)))
    {
        (environment.whole, environment.has_brackets) = (from + before.len()..text.len() - after.len(), true);
    }
    if let Some(size) =
        pattern!(r"^\s*_\{\s*(\d+)\s*\\times\s*(\d+)\s*\}").captures(&text[environment.whole.end..])
    {
        environment.matrix.size = Some(Size::new(&size[1], &size[2], size[0].trim()));
        environment.whole.end += size[0].len();
    }
    let mark = pattern!(
        r"^\s*\^\s*(?:\\top\b|\\intercal\b|\\math(?:sf|rm)\{T\}",
        r"|\{\s*(?:\\top|\\intercal|\\math(?:sf|rm)\s*(?:T|\{T\}))\s*\})"
    );
    if let Some(mark) = mark.find(&text[environment.whole.end..]) {
        (environment.whole.end, environment.is_transposed) = (environment.whole.end + mark.len(), true);
    }
    environment
}

/// The number of columns in the `{cc|c}` that a text starts with, and its bytes.
fn columns(text: &str) -> Result<(usize, usize), Error> {
    let part = pattern!(
        r"^(?:[\s|:]|[@!<>]\{(?:[^{}]|\{[^{}]*\})*\}|([lcr]|[pmb]\{[^{}]*\})",
        r"|\*\s*\{?\s*(\d{1,6})\s*\}?\s*\{([lcr|\s]*)\})"
    );
    let unreadable = || {
        error!("the columns of this array are not understood")
            .help("declare them like `\\begin{array}{cc|c}`")
    };
    let (mut rest, mut count) = (text.trim_start().strip_prefix('{').ok_or_else(unreadable)?, 0);
    while !rest.starts_with('}') {
        let parts = part.captures(rest).ok_or_else(unreadable)?;
        let repeated = parts.get(2).and_then(|times| {
            Some(times.as_str().parse::<usize>().ok()? * parts[3].matches(['l', 'c', 'r']).count())
        });
        count += repeated.unwrap_or(usize::from(parts.get(1).is_some()));
        rest = &rest[parts[0].len()..];
    }
    Ok((count, text.len() - rest.len() + 1))
}

/// The rows within an environment, and the most cells that one has.
fn rows(draft: &mut Draft, body: Range<usize>) -> Result<(Printed, usize), Error> {
    let mark = pattern!(
        r"(\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\s*\])?)",
        r"|\\h(?:dash)?line|\\cline\{[^{}]*\}|\\[,;!\[\]]|\$"
    );
    let marks = mark
        .captures_iter(&draft.text[body.clone()])
        .filter_map(|it| Some((it.get(0)?.range(), it.get(1).is_some())))
        .collect_vec();
    let mut cuts = vec![body.start];
    for (range, ends_a_row) in marks {
        draft.blank(body.start + range.start..body.start + range.end);
        cuts.extend(ends_a_row.then_some(body.start + range.end));
    }
    let (mut printed, mut cells) = (Printed::default(), 0);
    cuts.push(body.end);
    for row in cuts.windows(2).map(|cut| draft.text[cut[0]..cut[1]].trim()).filter(|it| !it.is_empty()) {
        if row.contains('&') && split_outside_brackets(row, ",;").nth(1).is_some() {
            return Err(error!("a cell of the row `{}` holds several entries", excerpt(row))
                .help("put `&` between entries"));
        }
        let mut piece = draft.piece(row);
        piece.text.text = piece.text.text.replace('&', ",");
        cells = cells.max(row.matches('&').count() + 1);
        printed.rows.push(vec![piece]);
    }
    Ok((printed, cells))
}
