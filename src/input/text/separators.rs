//! Where the entries of a row of text end.

use super::source::offset_in;

/// Splits at the given separators, but not within brackets.
pub fn split_outside_brackets<'t>(text: &'t str, separators: &'t str) -> impl Iterator<Item = &'t str> {
    let mut depth = 0usize;
    text.split(move |it: char| {
        match it {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && separators.contains(it)
    })
}

fn without_brackets(text: &str) -> &str {
    let inside = |open, close| {
        text.strip_prefix(open)?.strip_suffix(close).filter(|it: &&str| !it.contains([open, close]))
    };
    inside('[', ']').or(inside('(', ')')).unwrap_or(text).trim()
}

/// The entries of a row given as text, and whether they were apart by blanks alone.
pub fn split_row(text: &str) -> (Vec<&str>, bool) {
    let text = without_brackets(text.trim().trim_end_matches([',', ';']).trim_end());
    let entries: Vec<&str> = split_outside_brackets(text, ",;\t").map(str::trim).collect();
    if entries.len() > 1 && (text.contains([',', ';']) || !entries.contains(&"")) {
        return (entries, false);
    }
    (split_outside_brackets(text, " \t").filter(|it| !it.is_empty()).collect(), true)
}

pub fn entries_of(text: &str) -> Vec<&str> {
    split_row(text).0
}

/// Whether blanks stand between two operands, as they do between the entries of a row.
pub fn has_blank_between_operands(text: &str) -> bool {
    let words: Vec<&str> = split_outside_brackets(text, " ").filter(|it| !it.is_empty()).collect();
    words.windows(2).any(|pair| !is_operator_gap(pair[0], pair[1]))
}

pub fn is_operator_gap(left: &str, right: &str) -> bool {
    let is_operator = |it: char| !it.is_alphanumeric() && !"()[]{}\\.$".contains(it);
    let starts_signed = right.strip_prefix(['-', '−']).is_some_and(|rest| !rest.is_empty());
    left.ends_with(is_operator)
        || left.ends_with("\\cdot")
        || right.starts_with("\\cdot")
        || (right.starts_with(is_operator) && !starts_signed)
}

/// Words of `text`, with those around an operator as one.
pub fn joined_at_operators<'t>(words: &[&'t str], text: &'t str) -> Vec<&'t str> {
    let start = |word: &str| offset_in(text, word).unwrap_or(0);
    let whole = |run: &[&str]| &text[start(run[0])..start(run[run.len() - 1]) + run[run.len() - 1].len()];
    words.chunk_by(|left, right| is_operator_gap(left, right)).map(whole).collect()
}

/// Whether a row has both commas and semicolons, as two rows have, or numbers with decimal commas.
pub fn mixes_separators(text: &str) -> bool {
    let text = without_brackets(text.trim().trim_end_matches([',', ';']).trim_end());
    text.contains(';')
        && [",", ";"].iter().all(|separator| split_outside_brackets(text, separator).nth(1).is_some())
}
