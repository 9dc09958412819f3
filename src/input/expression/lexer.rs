//! Tokens, from the notations of papers, LaTeX and other algebra systems.

use std::ops::Range;

use crate::error::{Culprit, Error, error, excerpt};
use crate::input::text::names;

/// An error at some bytes of an expression.
pub struct Fault {
    pub error: Error,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A numeral without `0x`.
    Decimal(String),
    Hexadecimal(String),
    Name(String),
    /// An exponent in raised digits.
    Raised(String),
    /// One of `+ - * / ^ , = ≠ < > ≤ ≥ ∈ ∉ …`, a bracket, or `f` for LaTeX's fraction.
    Symbol(char),
    End,
}

/// Each symbol with its other spellings, the longer before their prefixes. A blank symbol is ignored.
const SPELLINGS: [(char, &[&str]); 12] = [
    ('≥', &[">=", "\\geq", "\\ge"]),
    ('≤', &["<=", "\\leq", "\\le"]),
    ('∈', &["\\in"]),
    ('∉', &["\\notin"]),
    ('…', &["\\ldots", "\\dots", "...", "..", "…"]),
    ('^', &["**"]),
    ('=', &["=="]),
    ('≠', &["!=", "<>", "/=", "~=", "\\neq", "\\ne", "\\not=", "≠"]),
    ('*', &["\\cdot", "\\times", "\\ast", "·", "⋅", "∙", "×", "∗", "\u{2062}"]),
    ('f', &["\\frac", "\\tfrac", "\\dfrac"]),
    (' ', &["\\left", "\\right", "\\,", "\\;", "\\!", "\\ ", "$"]),
    ('-', &["−", "–", "‐", "‑"]),
];
const RAISED: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

pub struct Lexer<'a> {
    text: &'a str,
    /// Whether a numeral may have the digits a to f.
    is_hexadecimal: bool,
    pub token: Token,
    pub span: Range<usize>,
    /// Where the token before this one ended.
    pub previous_end: usize,
}

impl Culprit for &Lexer<'_> {
    type Blamed = Fault;
    fn blame(self, error: Error) -> Fault {
        Fault { error, span: self.span.clone() }
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, is_hexadecimal: bool) -> Result<Lexer<'a>, Fault> {
        let text = text.trim_end_matches(|it: char| it == ';' || it.is_whitespace());
        let mut lexer = Lexer { text, is_hexadecimal, token: Token::End, span: 0..0, previous_end: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn text(&self, span: Range<usize>) -> &'a str {
        self.text.get(span).unwrap_or("")
    }

    /// Moves on, and returns the token left behind.
    pub fn advance(&mut self) -> Result<Token, Fault> {
        self.previous_end = self.span.end;
        loop {
            let rest = self.text[self.span.end..].trim_start();
            let start = self.text.len() - rest.len();
            let (token, length) = scan(rest, self.is_hexadecimal)
                .map_err(|(error, length)| Fault { error, span: start..start + length })?;
            self.span = start..start + length;
            if token != Token::Symbol(' ') {
                return Ok(std::mem::replace(&mut self.token, token));
            }
        }
    }

    pub fn take(&mut self, symbol: char) -> Result<bool, Fault> {
        let found = self.token == Token::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, symbol: char) -> Result<(), Fault> {
        if self.take(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        let found = match self.token {
            Token::End => "the end".to_string(),
            _ => format!("`{}`", excerpt(self.text(self.span.clone()))),
        };

        let help = match self.token {
            Token::End => "complete the expression; within YAML's `[...]`, quote one that holds commas",
            Token::Symbol(',') => "give each polynomial as an item of its own",
            Token::Symbol('<' | '>' | '≤' | '≥') => "a finite field has no order: use `=` or `!=`",
            Token::Symbol('=') => "give the polynomial alone, without a name before it",
            _ => "write polynomials with names, numbers, `+ - * ^` and parentheses",
        };
        error!("expected {wanted}, but found {found}").help(help).at(self)
    }
}

fn scan(text: &str, is_hexadecimal: bool) -> Result<(Token, usize), (Error, usize)> {
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    let run = |text: &str, accept: fn(char) -> bool| text.find(|it| !accept(it)).unwrap_or(text.len());
    if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        let length = run(digits, |it| it.is_ascii_alphanumeric());
        if length == 0 || run(digits, |it| it.is_ascii_hexdigit()) < length {
            let error = error!("this is not a hexadecimal constant").help("write `*` between factors");
            return Err((error, length + 2));
        }
        return Ok((Token::Hexadecimal(digits[..length].to_string()), length + 2));
    }
    if first.is_ascii_digit() {
        let word = run(text, |it| it.is_alphanumeric() && !RAISED.contains(&it) || it == '_');
        let is_numeral = is_hexadecimal && run(text, |it| it.is_ascii_hexdigit()) == word;
        let length = if is_numeral { word } else { run(text, |it| it.is_ascii_digit()) };
        return Ok((Token::Decimal(text[..length].to_string()), length));
    }
    // Magma's name for the generator of a field that has none, or whose name is a letter.
    if (first == '$' || first.is_ascii_uppercase())
        && text[1..].strip_prefix(".1").is_some_and(|rest| !rest.starts_with(char::is_numeric))
    {
        return Ok((Token::Name(text[..3].into()), 3));
    }
    if RAISED.contains(&first) {
        let length = run(text, |it| RAISED.contains(&it));
        let lower = |it| {
            RAISED.iter().position(|&raised| raised == it).and_then(|at| char::from_digit(at as u32, 10))
        };
        let digits = text[..length].chars().map(|it| lower(it).unwrap_or('-')).collect();
        return Ok((Token::Raised(digits), length));
    }
    if let Some((name, length)) = names::scan(text) {
        return Ok((Token::Name(name), length));
    }
    // A command ends where its letters do: `\cdots` is not `\cdot s`.
    let ends_at = |length: usize| {
        first != '\\'
            || !text[length - 1..].bytes().take(2).all(|it| it.is_ascii_alphabetic())
            || length == text.len()
    };
    for (symbol, spellings) in SPELLINGS {
        if let Some(spelling) = spellings.iter().find(|it| text.starts_with(**it) && ends_at(it.len())) {
            return Ok((Token::Symbol(symbol), spelling.len()));
        }
    }
    if "+-*/^,=()[]{}<>≤≥∈∉".contains(first) {
        return Ok((Token::Symbol(first), 1));
    }
    let length =
        first.len_utf8() + if first == '\\' { run(&text[1..], |it| it.is_ascii_alphabetic()) } else { 0 };
    let help = match first {
        '.' => "a finite field has no decimal fractions: write `1/2`, and `*` for a product",
        ';' => "give each polynomial as an item of its own",
        _ => "write polynomials with names, numbers, `+ - * ^` and parentheses",
    };
    Err((error!("unexpected `{}`", excerpt(&text[..length])).help(help), length))
}
