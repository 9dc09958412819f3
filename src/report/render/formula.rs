//! The pieces of a formula, for the formats that typeset it.

use crate::algebra::spelling::greek::greek_letter;

pub enum Token<'a> {
    /// `a12` has the stem `a` and the index `12`; a stem that spells a Greek letter is that letter.
    Name {
        stem: &'a str,
        greek: Option<char>,
        index: &'a str,
    },
    /// A function or a field, which is set upright.
    Word(&'a str),
    Number(&'a str),
    /// These two hold formulas of their own.
    Exponent(&'a str),
    Subscript(&'a str),
    /// One of `≠ ∈ ∉ → … ≤ ≥`.
    Sign(char),
    Times,
    Other(char),
}

const SIGNS: [(&str, char); 8] = [
    ("!=", '≠'),
    (" not in ", '∉'),
    (" in ", '∈'),
    ("->", '→'),
    ("...", '…'),
    ("..", '…'),
    ("<=", '≤'),
    (">=", '≥'),
];

/// Brackets within exponents and subscripts are followed this deep.
const DEPTH: usize = 8;

/// The bytes of the bracketed part that a text starts with.
fn group_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte: u8| {
        depth = depth + usize::from(b"([".contains(&byte)) - usize::from(b")]".contains(&byte));
        depth == 0 || depth > DEPTH
    };
    text.starts_with(['(', '['])
        .then(|| text.bytes().position(closes))
        .flatten()
        .filter(|&end| b")]".contains(&text.as_bytes()[end]))
        .map(|end| end + 1)
}

pub fn tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    let mut follows_name = false;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let run = |from: usize, keep: fn(char) -> bool| {
            rest[from..].find(|it| !keep(it)).map_or(rest.len(), |end| from + end)
        };
        let raised = if rest.starts_with("**") { 2 } else { usize::from(first == '^') };
        let (length, token) = match first {
            _ if let Some((spelling, sign)) = SIGNS.iter().find(|it| rest.starts_with(it.0)) => {
                (spelling.len(), Token::Sign(*sign))
            }
            _ if raised > 0
                && let Some(length) = group_length(&rest[raised..]) =>
            {
                (raised + length, Token::Exponent(&rest[raised + 1..raised + length - 1]))
            }
            _ if raised > 0
                && let end = run(raised + usize::from(rest[raised..].starts_with('-')), |it| {
                    it.is_alphanumeric() || it == '_'
                })
                && end > raised =>
            {
                (end, Token::Exponent(&rest[raised..end]))
            }
            '[' if follows_name && let Some(length) = group_length(rest) => {
                (length, Token::Subscript(&rest[1..length - 1]))
            }
            '*' => (1, Token::Times),
            '0' if rest.starts_with("0x") => (
                run(0, |it| it.is_ascii_alphanumeric()),
                Token::Word(&rest[..run(0, |it| it.is_ascii_alphanumeric())]),
            ),
            '0'..='9' => {
                (run(0, |it| it.is_ascii_digit()), Token::Number(&rest[..run(0, |it| it.is_ascii_digit())]))
            }
            _ if first.is_alphabetic() => {
                let end = run(0, |it| it.is_alphanumeric() || it == '_');
                (
                    end,
                    if end > 1 && rest[..end].is_ascii() && rest[end..].starts_with('(') {
                        Token::Word(&rest[..end])
                    } else {
                        name(&rest[..end])
                    },
                )
            }
            _ => (first.len_utf8(), Token::Other(first)),
        };
        (rest, follows_name) = (&rest[length..], matches!(token, Token::Name { index: "", .. }));
        Some(token)
    })
}

fn name(name: &str) -> Token<'_> {
    let (stem, index) =
        name.split_at(name.find(|it: char| it.is_ascii_digit() || it == '_').unwrap_or(name.len()));
    let letter = stem
        .parse::<char>()
        .ok()
        .filter(|&letter| crate::algebra::spelling::greek::greek_in_latex(letter).is_some());
    Token::Name { stem, greek: letter.or_else(|| greek_letter(stem)), index: index.trim_start_matches('_') }
}
