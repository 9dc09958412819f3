//! The line of names above a table, and the column of labels beside it.

use crate::error::{Error, error};
use crate::input::expression::Scope;
use crate::input::text::separators::{entries_of, split_row};
use crate::input::text::source::{Scalar, Source};

pub struct Header {
    pub line: usize,
    pub text: Scalar,
    /// The blanks before its first name.
    pub indent: usize,
}

pub fn numbering() -> Error {
    error!("the first column seems to be an index, which numbers the rows").help(
        "remove it, so that each row holds its entries and nothing else; in pandas, write with `index=False`",
    )
}

impl Header {
    /// Whether it has a word in it, and so may name no columns at all.
    fn may_be_a_title(&self) -> bool {
        let mut words = entries_of(&self.text.text).into_iter().flat_map(|it| it.split(' '));
        words.any(|word| word.len() > 3 && word.chars().all(char::is_alphabetic))
    }

    /// Whether the rows have labels, as pandas prints them: each name stands above one of the other columns.
    pub fn leaves_out_an_index(&self, first_row: &str) -> bool {
        let (cells, by_blanks) = split_row(first_row);
        let label_ends =
            first_row.len() - first_row.trim_start().len() + cells.first().map_or(0, |it| it.len());
        by_blanks
            && cells.len() == entries_of(&self.text.text).len() + 1
            && self.indent > label_ends
            && self.indent + self.text.text.len() == first_row.len()
    }

    /// Refuses names that do not fit the rows, where they cannot be a title.
    /// `counts` if the first column does.
    pub fn check(&self, width: usize, counts: bool) -> Result<String, Error> {
        let (names, by_blanks) = split_row(&self.text.text);
        let mismatch = format!("names {} columns and the words have {width}", names.len());
        match names.len() {
            fitting if fitting == width || fitting == 1 || width == 0 => Ok(String::new()),
            _ if self.may_be_a_title() => {
                Ok(if by_blanks { String::new() } else { format!(", though it {mismatch}") })
            }
            fewer if fewer + 1 == width && counts => Err(numbering()),
            _ if by_blanks => Ok(format!(", though it {mismatch}")),
            _ => {
                Err(error!("the header {mismatch}")
                    .help("write 0 for a zero, and remove any column of labels"))
            }
        }
    }
}

pub fn names_an_index(row: &Scalar) -> bool {
    let names = entries_of(&row.text);
    names.len() > 1
        && ["id", "idx", "index", "no", "no.", "row", "message", "unnamed: 0"]
            .contains(&&names[0].to_lowercase()[..])
}

/// Whether a row is words or names, and not a word with a slip in it.
pub fn is_names(row: &Scalar, source: &Source, scope: &Scope) -> bool {
    let cells = entries_of(&row.text);
    let is_element =
        |cell: &str| scope.clone().polynomial(&Source::new(&source.name, cell), &row.part(cell)).is_ok();
    let is_label = |cell: &&&str| {
        let (letters, digits) =
            (cell.matches(char::is_alphabetic).count(), cell.matches(char::is_numeric).count());
        cell.starts_with(|it: char| !it.is_numeric())
            && letters > 0
            && 2 * letters >= digits
            && (!is_element(cell) || scope.foreign_root(cell).is_some())
    };
    let sample = &cells[..cells.len().min(64)];
    let is_prose =
        sample.iter().any(|cell| cell.matches(char::is_alphabetic).count() >= 3 && is_label(&cell));
    let labels = sample.iter().filter(is_label).count();
    let is_title = is_prose
        && sample.first().is_some_and(|first| is_label(&first))
        && labels > 1
        && 2 * labels >= sample.len();
    (is_title || 4 * labels > 3 * sample.len()) && !sample.iter().all(|cell| is_element(cell))
}

/// Whether a line is the `0 1 2` that pandas prints above columns without names.
pub fn counts_from_zero(row: &Scalar) -> bool {
    entries_of(&row.text).into_iter().zip(0..).all(|(cell, number): (_, usize)| cell == number.to_string())
}

/// Whether a first row is `0,1,2,3`, the header that pandas writes, or `1,2,3,4`.
pub fn numbers_the_columns(row: &Scalar, source: &Source, scope: &Scope) -> Result<bool, Error> {
    let ((cells, by_blanks), q) = (split_row(&row.text), scope.field.listed().map(|q| q as usize));
    let counts_from = |first: usize| {
        !by_blanks
            && cells.len() > 1
            && cells.iter().zip(first..).all(|(cell, number)| *cell == number.to_string())
    };
    let Some(first) = [0, 1].into_iter().find(|&first| counts_from(first)) else { return Ok(false) };
    let is_row = |line: &&str| line.contains(|it: char| it.is_ascii_digit()) && !line.starts_with('#');
    let rows = source.text.lines().filter(is_row).count();
    let is_whole_code = q.is_some_and(|q| rows > cells.len() && q.pow(rows.ilog(q)) == rows);
    match q.is_some_and(|q| first + cells.len() > q) {
        false if first == 0 && !is_whole_code && cells.len() > 2 => {
            let error = error!("this could be a header that numbers the columns, or the first row");
            Err(error
                .help("remove a header; above a real first row, put a line of names such as `a,b,c`")
                .at(source.spot(row)))
        }
        is_beyond_the_field => Ok(is_beyond_the_field),
    }
}
