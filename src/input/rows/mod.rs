//! Reading rows of entries: as lists, as strings with separators, or as strings of digits.

mod blocks;
mod entries;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::expression::{Scope, Value};
use super::limits;
use super::text::digits::{self, is_digits};
use super::text::separators::{
    entries_of, has_blank_between_operands, is_operator_gap, joined_at_operators, mixes_separators,
    split_outside_brackets, split_row,
};
use super::text::source::{Scalar, Source};
use super::yaml::Node;
use super::yaml::document::YamlValue;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, width};
use crate::error::{Blame, Error, error, excerpt};

/// Rows of one length. Each distinct entry is stored once, so a long list of words stays small.
pub struct Grid {
    pub width: usize,
    pub entries: Vec<Wire>,
    /// Row by row, as places in `entries`.
    pub cells: Vec<u32>,
    /// Where each row starts in the source.
    pub offsets: Vec<usize>,
}

impl Grid {
    /// The grid of rows that have no place of their own in the source.
    pub fn of_rows(rows: &Matrix, offset: usize) -> Grid {
        let entries = rows.concat();
        let cells = (0..entries.len() as u32).collect();
        Grid { width: width(rows), entries, cells, offsets: vec![offset; rows.len()] }
    }

    pub fn to_rows(&self) -> Matrix {
        let cells = |at: usize| &self.cells[at * self.width..][..self.width];
        let row = |at: usize| cells(at).iter().map(|&cell| self.entries[cell as usize]).collect();
        (0..self.offsets.len()).map(row).collect()
    }
}

pub struct RowReader<'a> {
    source: &'a Source,
    scope: &'a mut Scope,
    /// Whether a number must be below q: where the field is given apart from the data, a larger
    /// one more likely shows the wrong field than a residue.
    pub strict: bool,
    entries: IndexSet<Wire>,
    by_text: FxHashMap<String, u32>,
    by_digit: [Option<u32>; 10],
    cells: Vec<u32>,
    width: usize,
    /// Where each row starts in the source.
    offsets: Vec<usize>,
}

impl<'a> RowReader<'a> {
    pub fn new(source: &'a Source, scope: &'a mut Scope) -> RowReader<'a> {
        let (strict, entries, by_text, by_digit, cells, width, offsets) = Default::default();
        RowReader { source, scope, strict, entries, by_text, by_digit, cells, width, offsets }
    }

    pub fn finish(self) -> Grid {
        let RowReader { width, entries, cells, offsets, .. } = self;
        Grid { width, entries: entries.into_iter().collect(), cells, offsets }
    }

    /// A list of rows, or a block of text.
    pub fn rows(&mut self, value: YamlValue) -> Result<(), Error> {
        match value.node {
            Node::Scalar(block) => self.block(&self.source.unfolded(block)),
            _ => {
                let items = value.items()?;
                items.iter().try_for_each(|&row| self.row(row))?;
                self.check_joined_lines(&items)
            }
        }
    }

    /// YAML joins the lines under one dash.
    /// Unless a row on one line shows the width, they could be rows themselves.
    fn check_joined_lines(&mut self, items: &[YamlValue]) -> Result<(), Error> {
        let shape = |line: &str| match entries_of(line)[..] {
            [digits] if is_digits(digits) => digits.len(),
            ref entries => entries.len(),
        };
        let mut joined = Vec::new();
        for item in items.iter().filter(|it| !it.node.is_blank()) {
            let Node::Scalar(text) = item.node else { return Ok(()) };
            let typed = self.source.unfolded(text);
            let lines = typed.text.lines().map(str::trim).filter(|it| !it.is_empty()).collect_vec();
            let goes_on = |pair: &[&str]| pair[0].ends_with(',') || is_operator_gap(pair[0], pair[1]);
            if lines.windows(2).all(goes_on) || self.scope.is_compound(&text.text) {
                return Ok(());
            }
            joined.push((lines.iter().map(|it| shape(it)).all_equal(), typed));
        }
        if let Some((_, first)) = joined.first().filter(|_| joined.iter().all(|it| it.0)) {
            let error = error!("these lines could be one row, or a row each")
                .help("start each row with `- `; end a line with a comma if its row goes on");
            return Err(error.at(self.source.spot(first)));
        } else if let [(_, only)] = &joined[..] {
            let line = self.source.line_at(only.offset);
            self.scope.notes.doubt(format!(
                "The lines from line {line} on are read as one row of {} entries.",
                self.width
            ));
        }
        Ok(())
    }

    pub fn row(&mut self, value: YamlValue) -> Result<(), Error> {
        let items = match value.node {
            Node::Scalar(text) if text.text.trim().is_empty() => return Ok(()),
            Node::Scalar(text) if self.scope.is_compound(&text.text) => return self.computed_row(text),
            Node::Scalar(text) => return self.text_row(text),
            _ => value.items()?,
        };
        let items: Vec<&Scalar> = items.iter().map(YamlValue::scalar).collect::<Result<_, _>>()?;
        let q = self.scope.digit_base();
        match items[..] {
            [only] if only.text.contains([';', '\t']) && entries_of(&only.text).len() > 1 => {
                return self.text_row(only);
            }
            [only]
                if has_blank_between_operands(&only.text)
                    && only.text.contains(|it: char| self.is_letter(it)) =>
            {
                let error = error!("`{}` could be one product or several entries", excerpt(&only.text));
                return Err(error.help("put commas between entries, and `*` between factors").at(value));
            }
            [only] if has_blank_between_operands(&only.text) || self.is_mixed_string(&only.text) => {
                return self.text_row(only);
            }
            [only] if digits::is_row(&only.text, q, self.width).at(value)? => {
                return self.text_row(only);
            }
            [_] => {}
            _ => self.check_numerals(&items.iter().map(|it| &it.text[..]).collect_vec()).at(value)?,
        }
        items.iter().try_for_each(|item| self.entry(item, &item.text))?;
        self.end_row(items.first().copied().unwrap_or(value.key))
    }

    fn check_numerals(&self, entries: &[&str]) -> Result<(), Error> {
        let numerals = entries.iter().copied().filter(|it| is_digits(it)).collect_vec();
        digits::check_numerals(&numerals, entries.len(), self.scope.digit_base(), self.scope.integers)
    }

    fn is_letter(&self, it: char) -> bool {
        it.is_alphabetic() && !(self.scope.is_hexadecimal() && it.is_ascii_hexdigit())
    }

    fn is_mixed_string(&self, text: &str) -> bool {
        text.contains(|it: char| self.is_letter(it))
            && digits::is_mixed_string(text, self.scope.field.listed())
            && self.float(text).is_none()
    }

    /// A row that an expression gives as a whole, or whose entries call functions.
    fn computed_row(&mut self, text: &Scalar) -> Result<(), Error> {
        if split_outside_brackets(&text.text, ",;").nth(1).is_some() {
            return self.text_row(text);
        }
        let value = self.scope.any_value(self.source, text)?;
        if matches!(&value, Value::Matrix(rows, _) if rows.height() > 1) {
            let error = error!("expected a row, but found {}", value.shape());
            return Err(error
                .help("give the matrix without `- ` or brackets; matrices are joined with `block`")
                .at(self.source.spot(text)));
        }
        for wire in self.scope.wires(&value).at(self.source.spot(text))? {
            self.push(wire, text)?;
        }
        self.end_row(text)
    }

    /// Takes a row of the usual length that holds only digits met before, side by side or with one
    /// separator between. Long lists are nearly all such rows.
    pub fn plain_row(&mut self, text: &str, offset: usize) -> bool {
        let (bytes, start) = (text.as_bytes(), self.cells.len());
        let step = match bytes {
            _ if self.width < 2 || self.scope.is_hexadecimal() => return false,
            _ if bytes.len() == self.width => 1,
            [_, separator @ (b' ' | b',' | b';' | b'\t'), ..]
                if bytes.len() == 2 * self.width - 1
                    && bytes[1..].iter().step_by(2).all(|it| it == separator) =>
            {
                2
            }
            _ => return false,
        };
        let known = |byte: &u8| *self.by_digit.get(usize::from(byte.wrapping_sub(b'0')))?;
        self.cells.extend(bytes.iter().step_by(step).map_while(known));
        let is_plain = self.cells.len() == start + self.width;
        match is_plain {
            true => self.offsets.push(offset),
            false => self.cells.truncate(start),
        }
        is_plain
    }

    pub fn text_row(&mut self, row: &Scalar) -> Result<(), Error> {
        if self.plain_row(&row.text, row.offset) {
            return Ok(());
        }
        self.text_entries(row, false).and_then(|()| self.end_row(row))
    }

    fn text_entries(&mut self, row: &Scalar, joins_operators: bool) -> Result<(), Error> {
        let ((mut entries, by_blanks), q) = (split_row(&row.text), self.scope.digit_base());
        if by_blanks && joins_operators {
            entries = joined_at_operators(&entries, &row.text);
        }
        let is_unclear = match by_blanks {
            true => entries.windows(2).any(|pair| is_operator_gap(pair[0], pair[1])),
            false => {
                entries.iter().any(|entry| entry.contains(' ') && has_blank_between_operands(entry))
                    || mixes_separators(&row.text)
            }
        };
        match entries[..] {
            _ if is_unclear && let Some(error) = self.scope.unknown_function(self.source, row) => Err(error),
            _ if is_unclear => Err(error!("it is unclear where the entries of this row end")
                .help("write it as a list, like `[a + b, c]`, with `*` between factors")
                .at(self.source.spot(row))),
            [dump] if let Some(elements) = self.elements_of_a_dump(dump) => {
                elements.into_iter().try_for_each(|it| self.entry(row, it))
            }
            [digits] if digits.len() > 1 && is_digits(digits) && !self.scope.is_hexadecimal() => {
                self.digit_string(row, digits)
            }
            [mixed] if self.is_mixed_string(mixed) => {
                Err(error!("this could be one product, or digits and names side by side")
                    .help("put commas between entries, as in `[1, 1, a]`, and `*` between factors")
                    .at(self.source.spot(row)))
            }
            _ if by_blanks
                && entries.iter().all(|it| is_digits(it))
                && q.is_some_and(|q| q <= 3)
                && digits::are_strings(&entries, entries.len(), q) =>
            {
                entries.iter().try_for_each(|group| self.digit_string(row, group))
            }
            _ => {
                if entries.iter().any(|it| it.len() > 1) {
                    self.check_numerals(&entries).at(self.source.spot(row))?;
                }
                entries.iter().try_for_each(|entry| self.entry(row, entry))
            }
        }
    }

    /// A row of hexadecimal digits without blanks, where an element is whole bytes.
    fn elements_of_a_dump<'t>(&self, dump: &'t str) -> Option<Vec<&'t str>> {
        let is_dump = self.scope.is_hexadecimal() && dump.bytes().all(|it| it.is_ascii_hexdigit());
        let length = 2 * is_dump.then(|| self.bytes_of_an_element())??;
        let fits = self.scope.field.order()?.trailing_zeros() == Some(4 * length as u64)
            && dump.len().is_multiple_of(length);
        fits.then(|| (0..dump.len()).step_by(length).map(|at| &dump[at..at + length]).collect())
    }

    fn digit_string(&mut self, row: &Scalar, digits: &str) -> Result<(), Error> {
        let is_element =
            self.scope.field.listed().is_none_or(|q| digits.parse().is_ok_and(|number: u32| number < q));
        if digits.len() > 1 && !digits.starts_with('0') && is_element && self.width != digits.len() {
            let error = error!("`{}` could be one entry or a string of digits", excerpt(digits));
            return Err(error
                .help("write the row as a list, with commas between its entries")
                .at(self.source.spot(row)));
        }
        let strict = std::mem::replace(&mut self.strict, true);
        digits.split("").filter(|digit| !digit.is_empty()).try_for_each(|digit| self.entry(row, digit))?;
        self.strict = strict;
        Ok(())
    }

    fn end_row(&mut self, row: &Scalar) -> Result<(), Error> {
        let length = self.cells.len() - self.width * self.offsets.len();
        let error = match self.offsets.first() {
            _ if length > limits::LENGTH => {
                error!("this row is longer than the limit of {}", limits::LENGTH)
            }
            Some(&first) if length != self.width => {
                let (width, line) = (self.width, self.source.line_at(first));
                error!("this row has {length} entries, but the one on line {line} has {width}")
                    .help("all rows need the same length; a spreadsheet may have dropped leading zeros")
            }
            _ => {
                self.width = length;
                self.offsets.push(row.offset);
                return Ok(());
            }
        };
        Err(error.at(self.source.spot(row)))
    }

    pub fn height(&self) -> usize {
        self.offsets.len()
    }
}
