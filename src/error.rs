//! What is wrong with an input, where, and what to do about it.

use std::fmt;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Characters shown on either side of the offending text.
const CONTEXT: usize = 40;

/// Bad input, or else [a bug](Error::is_bug).
/// Its `Display` shows the file, the line, the offending text and the remedy.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    message: String,
    help: Option<String>,
    place: Option<Place>,
    is_bug: bool,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "python", derive(pyo3::IntoPyObjectRef))]
pub(crate) struct Place {
    file: String,
    line: usize,
    column: usize,
    before: String,
    offending: String,
    after: String,
    /// The fault is that of a list, so many levels above the text that is shown.
    lists: usize,
}

/// An [`Error`] with a message as `format!` takes it. `help` adds the remedy, and `at` the place.
macro_rules! error {
    ($($message:tt)+) => { $crate::error::Error::new(format!($($message)+)) };
}

pub(crate) use error;

/// A part of the input that an error can point at.
pub(crate) trait Culprit {
    type Blamed;
    fn blame(self, error: Error) -> Self::Blamed;
}

/// [`Error::at`] for the error of a result.
pub(crate) trait Blame<T> {
    fn at<C: Culprit>(self, culprit: C) -> Result<T, C::Blamed>;
}

impl<T> Blame<T> for Result<T, Error> {
    fn at<C: Culprit>(self, culprit: C) -> Result<T, C::Blamed> {
        self.map_err(|error| culprit.blame(error))
    }
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error(Box::new(Details { message: message.into(), help: None, place: None, is_bug: false }))
    }

    /// Something that cannot happen has happened.
    pub(crate) fn bug(what: impl fmt::Display) -> Error {
        let mut error = Error::new(format!("codefam has a bug, and gives no report: {what}"));
        error.0.is_bug = true;
        error.help("please report it, with the input and the options")
    }

    /// Whether the fault is codefam's and not the input's: a result failed the checks that it must pass.
    pub fn is_bug(&self) -> bool {
        self.0.is_bug
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(help.into());
        self
    }

    /// Says where in a larger job it arose.
    pub(crate) fn within(mut self, context: &str) -> Error {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    pub(crate) fn at<C: Culprit>(self, culprit: C) -> C::Blamed {
        culprit.blame(self)
    }

    /// Points at bytes of a text, unless the error has a place already.
    pub(crate) fn at_bytes(mut self, file: &str, text: &str, span: Range<usize>) -> Error {
        let (head, tail) = text.split_at(text.floor_char_boundary(span.start));
        let before = head.rsplit('\n').next().unwrap_or("");
        let rest = tail.split('\n').next().unwrap_or("");
        let (offending, after) = rest.split_at(rest.floor_char_boundary(span.len()));
        let column = before.chars().count();
        let shown: String = before.chars().skip(column.saturating_sub(CONTEXT)).collect();
        self.0.place.get_or_insert_with(|| Place {
            file: file.to_string(),
            line: head.matches('\n').count() + 1,
            column: column + 1,
            before: format!("{}{}", if column > CONTEXT { "..." } else { "" }, excerpt(&shown)),
            offending: excerpt(offending),
            after: excerpt(after),
            lists: 0,
        });
        self
    }

    /// Points at the first value within so many lists, for a fault of the outermost.
    pub(crate) fn at_first_of(self, lists: usize, first: impl Culprit<Blamed = Error>) -> Error {
        let (is_new, mut error) = (self.0.place.is_none(), self.at(first));
        error.0.place.iter_mut().filter(|_| is_new).for_each(|place| place.lists = lists);
        error
    }

    /// The message, the help and the place, for a caller that wrote the input from its user's objects.
    #[cfg(feature = "python")]
    pub(crate) fn parts(&self) -> (&str, Option<&str>, Option<&Place>) {
        (&self.0.message, self.0.help.as_deref(), self.0.place.as_ref())
    }

    /// The line of the input at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.line)
    }
}

/// Runs work in which a broken invariant, such as an index out of range, ends as a bug like any other.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| {
        let said =
            cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
        Err(Error::bug(said.unwrap_or("an invariant is broken")))
    })
}

/// The start of a text, on one line and safe for a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String =
        text.chars().take(CONTEXT).map(|it| if it.is_control() { ' ' } else { it }).collect();
    if text.chars().nth(CONTEXT).is_some() {
        shown += "...";
    }
    shown
}

/// The known word that a misspelt one most likely stands for.
pub(crate) fn suggest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = excerpt(word).to_lowercase();
    let ranked = known.into_iter().map(|it| (strsim::osa_distance(&word, &it.to_lowercase()), it));
    ranked
        .min_by_key(|entry| entry.0)
        .filter(|entry| entry.0 <= word.chars().count().div_ceil(3))
        .map(|entry| entry.1)
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.message)?;
        if let Some(Place { file, line, column, before, offending, after, .. }) = &self.0.place {
            let gutter = " ".repeat(line.to_string().len());
            let (indent, marks) =
                (" ".repeat(before.chars().count()), "^".repeat(offending.chars().count().max(1)));
            write!(out, "\n {gutter}--> {file}:{line}:{column}\n {line} | {before}{offending}{after}")?;
            write!(out, "\n {gutter} | {indent}{marks}")?;
        }
        self.0.help.iter().try_for_each(|help| write!(out, "\nhelp: {help}"))
    }
}

impl std::error::Error for Error {}
