//! Matrices as MATLAB, numpy, galois, Sage, GAP, Magma, Mathematica and LaTeX print them.
//!
//! Every part of a text is a heading, a bracket, a separator or an entry, and what is none of these is
//! refused. Marks are blanked out in a copy of the text, so that each entry keeps its place in the source.

mod bands;
mod brackets;
pub mod heading;
mod latex;

use std::ops::Range;

use itertools::Itertools;

use super::text::source::{Scalar, offset_in};
use crate::error::{Error, error};
pub use brackets::WRAPPERS;
pub use heading::Stated;

/// A row, or the part of one that is in a band of columns.
pub struct Piece {
    pub text: Scalar,
    /// The entries that the heading of its band announces.
    pub entries: Option<usize>,
}

#[derive(Default)]
pub struct Printed {
    pub rows: Vec<Vec<Piece>>,
    /// Whether blanks around an operator join its operands, as in Sage's `[w w + 1]`.
    pub joins_operators: bool,
    pub size: Option<heading::Size>,
}

pub enum Body {
    One(Printed),
    /// An expression of the language, and the matrices that some names in it stand for.
    Formula(Scalar, Vec<Operand>),
}

pub struct Operand {
    pub name: String,
    pub matrix: Printed,
    pub is_transposed: bool,
}

/// The copy of a text in which marks are blanked out.
struct Draft {
    text: String,
    offset: usize,
}

impl Draft {
    fn blank(&mut self, range: Range<usize>) {
        let blanks: String =
            self.text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        self.text.replace_range(range, &blanks);
    }

    /// Where a slice of the text starts.
    fn start_of(&self, part: &str) -> usize {
        offset_in(&self.text, part).expect("it is a slice of the text")
    }

    fn piece(&self, part: &str) -> Piece {
        let text = with_zeros_for_dots(&part.replace(['\n', '|'], " "));
        Piece { text: Scalar { text, offset: self.offset + self.start_of(part) }, entries: None }
    }
}

pub fn without_comments(text: &str) -> String {
    let line = |line: &str| {
        line.find(['#', '%'])
            .map_or(line.to_string(), |at| format!("{}{}", &line[..at], " ".repeat(line.len() - at)))
    };
    text.split('\n').map(line).join("\n")
}

fn start(text: &str) -> String {
    without_comments(&text[..text.floor_char_boundary(2000)])
}

/// Whether a text is some program's print of a matrix, which CSV never is.
pub fn is_printed(text: &str) -> bool {
    let is_marked = |line: &str| {
        let line = line.trim();
        line.starts_with(['[', '{'])
            || line.ends_with('=')
            || ["([", "\\begin{", "= [", "= {", "= Z(", ") array."].iter().any(|mark| line.contains(mark))
            || bands::is_heading(line)
            || line.split_whitespace().any(|entry| entry == ".")
    };
    start(text).lines().any(is_marked)
}

/// What the heading of a text says, for those who must know the field before they read the entries.
pub fn stated(text: &str) -> Stated {
    heading::read(&start(text)).0
}

/// `q` is that of the field, and `doubts` gets what could have been meant in another way.
pub fn split(block: &Scalar, q: Option<u32>, doubts: &mut Vec<String>) -> Result<(Body, Stated), Error> {
    let mut draft = Draft { text: without_comments(&block.text), offset: block.offset };
    let is_latex = draft.text.contains('&') || draft.text.contains("\\begin{");
    let is_dots =
        |word: &str| ["...", "\\dots", "\\ldots", "\\cdots", "\\vdots", "\\ddots", "⋮"].contains(&word);
    if (is_latex || draft.text.contains("[[")) && draft.text.split([',', '&', ' ', '\n']).any(is_dots) {
        return Err(error!("the dots stand for entries that were left out")
            .help("print the whole matrix; numpy does so after `set_printoptions(threshold=sys.maxsize)`"));
    } else if is_latex {
        return Ok((latex::split(draft, doubts)?, Stated::default()));
    }
    let (mut stated, length) = heading::read(&draft.text);
    draft.blank(0..length);
    if let Some((size, length)) = heading::line_of_sizes(&draft.text, q, doubts)? {
        stated.sizes.push(size);
        draft.blank(0..length);
    }
    Ok((Body::One(brackets::split(draft, &mut stated)?), stated))
}

/// GAP prints a zero as a dot, with or without blanks between the entries.
fn with_zeros_for_dots(row: &str) -> String {
    let is_compact = |word: &str| {
        word.bytes().all(|it| it == b'.' || it == b'1')
            && (word.starts_with('.') || word.matches('.').count() > 1)
            && row == word
    };
    let plain =
        |word: &str| if word == "." || is_compact(word) { word.replace('.', "0") } else { word.into() };
    row.split(' ').map(plain).join(" ")
}
