//! One entry of a row.

use super::RowReader;
use crate::algebra::program::Wire;
use crate::code::MESSAGE;
use crate::error::{Blame, Error, error, excerpt};
use crate::input::limits;
use crate::input::text::digits::is_digits;
use crate::input::text::source::Scalar;
use crate::input::text::{digits, names};

impl RowReader<'_> {
    /// Reads `text`, a slice of `within`, as an entry or a range of names.
    pub(super) fn entry(&mut self, within: &Scalar, text: &str) -> Result<(), Error> {
        let digit =
            if let &[byte @ b'0'..=b'9'] = text.as_bytes() { Some(usize::from(byte - b'0')) } else { None };
        if let Some(cell) = digit.and_then(|digit| self.by_digit[digit]) {
            self.cells.push(cell);
            return Ok(());
        }
        if let Some(whole) = self.float(text) {
            let whole = Scalar { text: whole, offset: within.part(text).offset };
            return self.entry(&whole, &whole.text);
        }
        let (source, q) = (self.source, self.scope.field.listed());
        let radix = if self.scope.is_hexadecimal() { 16 } else { 10 };
        let is_numeral = !text.is_empty() && text.chars().all(|it| it.is_digit(radix));
        if radix == 16 && is_numeral && self.bytes_of_an_element().is_some_and(|bytes| text.len() > 2 * bytes)
        {
            let error = error!("`{}` has more digits than an element of {}", excerpt(text), self.scope.field);
            return Err(error
                .help("remove the offsets of a dump, and put blanks between its entries")
                .at(source.spot(&within.part(text))));
        }
        let exceeded =
            q.filter(|&q| is_numeral && !u32::from_str_radix(text, radix).is_ok_and(|number| number < q));
        if let Some(q) = exceeded.filter(|_| self.strict) {
            let error = error!("`{}` is not an element of GF({q})", excerpt(text));
            let help = format!(
                "entries run from 0 to {}: check the field, and remove any row or column of numbering",
                q - 1
            );
            return Err(error.help(help).at(source.spot(&within.part(text))));
        }
        if let Some(names) = names::range(text).filter(|_| !text.contains('(')) {
            let names = names.at(source.spot(&within.part(text)))?;
            let offset = within.part(text).offset;
            return names.into_iter().try_for_each(|text| self.new_entry(Scalar { text, offset }).map(drop));
        }
        if let Some(&cell) = self.by_text.get(text) {
            self.cells.push(cell);
            return Ok(());
        }
        let cell = self.new_entry(within.part(text))?;
        if let Some(digit) = digit.filter(|_| exceeded.is_none()) {
            self.by_digit[digit] = Some(cell);
        }
        Ok(())
    }

    /// The whole number that a float is. A spreadsheet may have rounded `1E+01`, but scipy's `1E1` is exact.
    pub(super) fn float(&self, text: &str) -> Option<String> {
        if self.scope.is_hexadecimal() || !text.starts_with(|it: char| it.is_ascii_digit() || it == '-') {
            return None;
        }
        let is_bare = |at: usize| {
            is_digits(&text[at + 1..])
                && self.scope.names.resolve(&text[at..]).is_err()
                && self.scope.look_up(&text[at..=at]).is_none()
        };
        let exact = || {
            digits::exact_integer(text)
                .map(|(is_negative, size)| format!("{}{size}", if is_negative { "-" } else { "" }))
        };
        digits::whole_float(text).or_else(|| text.find('E').filter(|&at| is_bare(at)).and_then(|_| exact()))
    }

    pub(super) fn bytes_of_an_element(&self) -> Option<usize> {
        self.scope.field.order().map(|q| (q - 1u8).bits().div_ceil(8) as usize)
    }

    fn new_entry(&mut self, scalar: Scalar) -> Result<u32, Error> {
        if scalar.text.trim().is_empty() {
            return Err(error!("an entry is missing")
                .help("write 0 for a zero, and remove doubled separators")
                .at(self.source.spot(&scalar)));
        } else if self.cells.len() >= limits::MATRIX_ENTRIES.max(self.source.text.len()) {
            return Err(error!("there are more entries than the limit of {}", limits::MATRIX_ENTRIES)
                .help("use shorter ranges")
                .at(self.source.spot(&scalar)));
        }
        let text = &scalar.text;
        let is_byte = text.len() == 2 && text.bytes().all(|it| it.is_ascii_hexdigit());
        let wire = self.scope.polynomial(self.source, &scalar).map_err(|error| match is_digits(text) {
            false if is_byte && self.scope.field.base() == Some(2) => error.help(format!(
                "write `0x{text}` for a hexadecimal constant, or give the field `integers: hexadecimal`"
            )),
            // A file of words has no keys, so the parser's advice about them would mislead.
            false if self.strict => error.help(
                "each cell must be a field element in plain digits or in `g`; remove other rows and columns",
            ),
            _ => error,
        })?;
        let size = scalar.text.trim_start_matches(['+', '-', '−']);
        if is_digits(size) {
            self.scope.note_entry(scalar.text.starts_with(['-', '−']), size);
        }
        let cell = self.push(wire, &scalar)?;
        self.by_text.insert(scalar.text, cell);
        Ok(cell)
    }

    pub(super) fn push(&mut self, wire: Wire, origin: &Scalar) -> Result<u32, Error> {
        if self.scope.program.last_variable(wire) >= Some(MESSAGE) {
            return Err(error!("an entry cannot depend on the message variables")
                .help("give such a code under `f`")
                .at(self.source.spot(origin)));
        }
        let cell = self.entries.insert_full(wire).0 as u32;
        self.cells.push(cell);
        Ok(cell)
    }
}
