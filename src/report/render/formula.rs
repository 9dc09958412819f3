//! The pieces of a formula, for the formats that typeset it.

use crate::algebra::spelling::greek::{greek_in_latex, greek_letter};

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
    /// An exponent and a subscript hold formulas of their own.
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
    let end = text.strip_prefix(['(', '[']).and_then(|_| text.bytes().position(closes))?;
    b")]".contains(&text.as_bytes()[end]).then_some(end + 1)
}

pub fn tokens<'a>(mut rest: &'a str) -> impl Iterator<Item = Token<'a>> {
    let mut follows_name = false;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let run = |from: usize, keep: fn(char) -> bool| {
            rest[from..].find(|it| !keep(it)).map_or(rest.len(), |end| from + end)
        };
        let whole = |end: usize, token: fn(&'a str) -> Token<'a>| (end, token(&rest[..end]));
        let raised = if rest.starts_with("**") { 2 } else { usize::from(first == '^') };
        let is_in_a_name = |it: char| it.is_alphanumeric() || it == '_';
        let exponent_ends = || run(raised + usize::from(rest[raised..].starts_with('-')), is_in_a_name);
        let (length, token) = match first {
            _ if let Some((spelling, sign)) = SIGNS.iter().find(|it| rest.starts_with(it.0)) => {
                (spelling.len(), Token::Sign(*sign))
            }
            '^' | '*' if let (1.., Some(length)) = (raised, group_length(&rest[raised..])) => {
                (raised + length, Token::Exponent(&rest[raised + 1..raised + length - 1]))
            }
            _ if raised > 0 && exponent_ends() > raised => {
                (exponent_ends(), Token::Exponent(&rest[raised..exponent_ends()]))
            }
            '[' if follows_name && let Some(length) = group_length(rest) => {
                (length, Token::Subscript(&rest[1..length - 1]))
            }
            '*' => (1, Token::Times),
            '0' if rest.starts_with("0x") => whole(run(0, |it| it.is_ascii_alphanumeric()), Token::Word),
            ' ' if rest.starts_with(" (mod ") => whole(" (mod ".len(), Token::Word),
            '0'..='9' => whole(run(0, |it| it.is_ascii_digit()), Token::Number),
            _ if first.is_alphabetic() => {
                let end = run(0, is_in_a_name);
                let is_call = end > 1 && rest[..end].is_ascii() && rest[end..].starts_with('(');
                whole(end, if is_call { Token::Word } else { name })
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
    let letter = stem.parse::<char>().ok().filter(|&letter| greek_in_latex(letter).is_some());
    Token::Name { stem, greek: letter.or_else(|| greek_letter(stem)), index: index.trim_start_matches('_') }
}
