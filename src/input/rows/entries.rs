//! One entry of a row.

use super::RowReader;
use crate::algebra::program::Wire;
use crate::code::MESSAGE;
use crate::error::{Error, excerpt};
use crate::input::limits;
use crate::input::text::source::Scalar;
use crate::input::text::{digits, names};
use crate::input::yaml::document::is_digits;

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
            let error = Error::new(format!(
                "`{}` has more digits than an element of {}",
                excerpt(text),
                self.scope.field
            ));
            return Err(source.blame(
                error.help("remove the offsets of a dump, and put blanks between its entries"),
                &within.part(text),
            ));
        }
        let exceeded =
            q.filter(|&q| is_numeral && !u32::from_str_radix(text, radix).is_ok_and(|number| number < q));
        if let Some(q) = exceeded.filter(|_| self.strict) {
            let error = Error::new(format!("`{}` is not an element of GF({q})", excerpt(text)));
            let help = format!(
                "entries run from 0 to {}: check the field, and remove any row or column of numbering",
                q - 1
            );
            return Err(source.blame(error.help(help), &within.part(text)));
        }
        if let Some(names) = names::range(text).filter(|_| !text.contains('(')) {
            let names = names.map_err(|error| source.blame(error, &within.part(text)))?;
            let offset = within.part(text).offset;
            return names.into_iter().try_for_each(|text| self.new_entry(Scalar { text, offset }).map(drop));
        }
        match self.by_text.get(text) {
            Some(&cell) => self.cells.push(cell),
            None => {
                let cell = self.new_entry(within.part(text))?;
                digit
                    .into_iter()
                    .filter(|_| exceeded.is_none())
                    .for_each(|digit| self.by_digit[digit] = Some(cell));
            }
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
        let refuse =
            |message: String, help: &str| Err(self.source.blame(Error::new(message).help(help), &scalar));
        if scalar.text.trim().is_empty() {
            return refuse("an entry is missing".into(), "write 0 for a zero, and remove doubled separators");
        } else if self.cells.len() >= limits::MATRIX_ENTRIES.max(self.source.text.len()) {
            return refuse(
                format!("there are more entries than the limit of {}", limits::MATRIX_ENTRIES),
                "use shorter ranges",
            );
        }
        let wire = match self.scope.polynomial(self.source, &scalar) {
            Err(error)
                if self.scope.field.base() == Some(2)
                    && scalar.text.len() == 2
                    && scalar.text.bytes().all(|it| it.is_ascii_hexdigit())
                    && !is_digits(&scalar.text) =>
            {
                return Err(error.help(format!(
                    "write `0x{}` for a hexadecimal constant, or give the field `integers: hexadecimal`",
                    scalar.text
                )));
            }
            // A file of words has no keys, so the parser's advice about them would mislead.
            Err(error) if self.strict && !is_digits(&scalar.text) => {
                return Err(error.help("each cell must be a field element in plain digits or in `g`; remove other rows and columns"));
            }
            outcome => outcome?,
        };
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
            return Err(self.source.blame(
                Error::new("an entry cannot depend on the message variables")
                    .help("give such a code under `f`"),
                origin,
            ));
        }
        let cell = self.entries.insert_full(wire).0 as u32;
        self.cells.push(cell);
        Ok(cell)
    }
}
