//! The numbers of a sparse file, each with its place for an error.

use crate::error::{Error, excerpt};
use crate::input::limits;
use crate::input::text::source::Source;

/// The numbers of a file, in order.
pub struct Numbers<'a> {
    source: &'a Source,
    rest: std::iter::Peekable<Box<dyn Iterator<Item = &'a str> + 'a>>,
    last: &'a str,
}

impl<'a> Numbers<'a> {
    pub fn new(source: &'a Source) -> Numbers<'a> {
        let lines =
            source.text.lines().filter(|line| !line.trim_start_matches([' ', '"']).starts_with(['%', '#']));
        let all: Box<dyn Iterator<Item = &str>> = Box::new(
            lines.flat_map(|line| line.split([' ', '\t', ',', ';', '"'])).filter(|it| !it.is_empty()),
        );
        Numbers { source, rest: all.peekable(), last: &source.text[..0] }
    }

    pub fn fault(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.source.spot(&self.source.part(self.last)))
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str, Error> {
        let word = self.rest.next();
        self.last = word.ok_or_else(|| self.fault(format!("the file ends where {what} should follow")))?;
        Ok(self.last)
    }

    pub fn within(&mut self, what: &str, range: std::ops::RangeInclusive<usize>) -> Result<usize, Error> {
        let word = self.word(what)?;
        let (least, most) = (range.start(), range.end());
        let misfit = || self.fault(format!("{what} must be from {least} to {most}, not `{}`", excerpt(word)));
        word.parse().ok().filter(|it| range.contains(it)).ok_or_else(misfit)
    }

    pub fn sizes(&mut self) -> Result<[usize; 2], Error> {
        Ok([self.within("a size", 1..=limits::LENGTH)?, self.within("a size", 1..=limits::LENGTH)?])
    }

    /// Refuses a file that announces too many entries.
    pub fn check_entries(&self, count: usize) -> Result<(), Error> {
        let too_many =
            || self.fault(format!("the matrix is past the limit of {} entries", limits::MATRIX_ENTRIES));
        (count <= limits::MATRIX_ENTRIES).then_some(()).ok_or_else(too_many)
    }

    pub fn skip_zeros(&mut self) {
        while self.rest.next_if_eq(&"0").is_some() {}
    }

    pub fn finish(mut self) -> Result<(), Error> {
        match self.word("") {
            Ok(_) => Err(self.fault("the file goes on after the entries that it announced")),
            Err(_) => Ok(()),
        }
    }
}
