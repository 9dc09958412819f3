//! Matrix Market and alist files.

use itertools::Itertools;
use num_bigint::BigInt;

use super::qdistrnd::Entries;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, transposed};
use crate::error::{Error, excerpt};
use crate::input::expression::Scope;
use crate::input::limits;
use crate::input::text::digits;
use crate::input::text::source::Source;

const STORED_ZERO: &str = "A stored 0 is read as zero. For QDistRnd's powers of a primitive element, \
    the file needs a second line such as `% Field: GF(4)`.";

/// The numbers of a file, in order.
struct Numbers<'a> {
    source: &'a Source,
    rest: std::iter::Peekable<Box<dyn Iterator<Item = &'a str> + 'a>>,
    last: &'a str,
}

impl<'a> Numbers<'a> {
    fn new(source: &'a Source) -> Numbers<'a> {
        let lines =
            source.text.lines().filter(|line| !line.trim_start_matches([' ', '"']).starts_with(['%', '#']));
        let all: Box<dyn Iterator<Item = &str>> = Box::new(
            lines.flat_map(|line| line.split([' ', '\t', ',', ';', '"'])).filter(|it| !it.is_empty()),
        );
        Numbers { source, rest: all.peekable(), last: &source.text[..0] }
    }

    fn fault(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.source.spot(&self.source.part(self.last)))
    }

    fn word(&mut self, what: &str) -> Result<&'a str, Error> {
        let word = self.rest.next();
        self.last = word.ok_or_else(|| self.fault(format!("the file ends where {what} should follow")))?;
        Ok(self.last)
    }

    fn within(&mut self, what: &str, range: std::ops::RangeInclusive<usize>) -> Result<usize, Error> {
        let word = self.word(what)?;
        let (least, most) = (range.start(), range.end());
        let misfit = || self.fault(format!("{what} must be from {least} to {most}, not `{}`", excerpt(word)));
        word.parse().ok().filter(|it| range.contains(it)).ok_or_else(misfit)
    }

    /// The two sizes, and a matrix of zeros with the first as its height.
    fn zeros(&mut self) -> Result<Matrix, Error> {
        let (height, width) =
            (self.within("a size", 1..=limits::LENGTH)?, self.within("a size", 1..=limits::LENGTH)?);
        if height * width > limits::MATRIX_ENTRIES {
            return Err(
                self.fault(format!("the matrix is past the limit of {} entries", limits::MATRIX_ENTRIES))
            );
        }
        Ok(vec![vec![Wire::ZERO; width]; height])
    }

    fn entry(&mut self, entries: Option<&Entries>, scope: &mut Scope) -> Result<Wire, Error> {
        let (word, q) = (self.word("an entry")?, scope.field.listed());
        let not_an_element =
            || self.fault(format!("`{}` is not an element of {}", excerpt(word), scope.field));
        let (is_negative, size) = digits::exact_integer(word)
            .filter(|it| it.1.len() <= limits::NUMERAL_DIGITS)
            .ok_or_else(not_an_element)?;
        if let Some(entries) = entries {
            let number: BigInt = size.parse().map_err(|_| not_an_element())?;
            let element = entries.element(&if is_negative { -number } else { number }, &scope.field);
            return element.map(Wire::Constant).map_err(|cause| self.fault(cause));
        } else if q.is_some_and(|q| !size.parse().is_ok_and(|it: u32| it < q)) {
            return Err(not_an_element());
        }
        let value = scope.decimal(&size).map_err(|error| self.fault(error.to_string()))?;
        Ok(Wire::Constant(if is_negative { scope.field.neg(value) } else { value }))
    }

    fn finish(mut self, matrix: Matrix) -> Result<Matrix, Error> {
        if self.word("").is_ok() {
            Err(self.fault("the file goes on after the entries that it announced"))
        } else {
            Ok(matrix)
        }
    }
}

pub fn is_market(source: &Source) -> bool {
    let start = source.text.trim_start_matches([' ', '\n', '"']).get(..14);
    start.is_some_and(|it| it.eq_ignore_ascii_case("%%MatrixMarket"))
}

/// NIST's format: entries by their places, or all of them column by column.
/// Of a symmetric matrix, the lower triangle.
pub fn market(source: &Source, entries: Option<&Entries>, scope: &mut Scope) -> Result<Matrix, Error> {
    let banner = source.text.trim_start().lines().next().unwrap_or("").to_lowercase();
    let mut numbers = Numbers::new(source);
    let [
        "%%matrixmarket",
        "matrix",
        layout @ ("coordinate" | "array"),
        kind @ ("integer" | "unsigned-integer" | "real" | "pattern"),
        symmetry @ ("general" | "symmetric" | "skew-symmetric"),
    ] = banner.split([' ', '\t', ',', ';', '"']).filter(|it| !it.is_empty()).collect_vec()[..]
    else {
        return Err(numbers
            .fault("this is not a Matrix Market header for whole numbers")
            .help("it should read like `%%MatrixMarket matrix coordinate integer general`"));
    };
    let mut matrix = numbers.zeros()?;
    let (height, width) = (matrix.len(), matrix[0].len());
    if symmetry != "general" && height != width {
        return Err(numbers.fault("a symmetric matrix must be square"));
    }
    let first_row = |column: usize| match symmetry {
        "general" => 0,
        "symmetric" => column,
        _ => column + 1,
    };
    let mut in_order = (0..width).flat_map(|j| (first_row(j)..height).map(move |i| (i, j)));
    let count = if layout == "array" {
        in_order.clone().count()
    } else {
        numbers.within("the number of entries", 0..=height * width)?
    };
    let mut given = rustc_hash::FxHashSet::default();
    for _ in 0..count {
        let (i, j) = match in_order.next().filter(|_| layout == "array") {
            Some(place) => place,
            None => (numbers.within("a row", 1..=height)? - 1, numbers.within("a column", 1..=width)? - 1),
        };
        if !given.insert(if symmetry == "general" { (i, j) } else { (i.max(j), i.min(j)) }) {
            return Err(numbers.fault("this entry is given twice"));
        }
        let entry = if kind == "pattern" { Wire::ONE } else { numbers.entry(entries, scope)? };
        if entry == Wire::ZERO && layout == "coordinate" && entries.is_none() && scope.field.is_extension() {
            scope.notes.doubt(STORED_ZERO.into());
        }
        if symmetry != "general" {
            matrix[j][i] = if symmetry == "symmetric" { entry } else { scope.program.neg(entry) };
        }
        matrix[i][j] = entry;
    }
    numbers.finish(matrix)
}

/// Whether the first four lines are as long as those of an alist, which no matrix's are.
pub fn is_alist(source: &Source) -> bool {
    let lines =
        source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['%', '#']));
    let numbers =
        |line: &str| line.split_whitespace().map(|it| it.parse().ok()).collect::<Option<Vec<usize>>>();
    let Some((sizes, most, columns, rows)) = lines.map_while(numbers).take(4).collect_tuple() else {
        return false;
    };
    sizes == [columns.len(), rows.len()] && most.len() == 2 && sizes != [2, 2]
}

/// MacKay's format: the numbers of columns and rows, the weights of each, and then where their ones are.
pub fn alist(source: &Source) -> Result<Matrix, Error> {
    let mut numbers = Numbers::new(source);
    let mut by_columns = numbers.zeros()?;
    let (n, m) = (by_columns.len(), by_columns[0].len());
    let most = [
        numbers.within("the greatest weight of a column", 0..=m)?,
        numbers.within("the greatest weight of a row", 0..=n)?,
    ];
    let mut weights = |count: usize, most: usize| {
        (0..count).map(|_| numbers.within("a weight", 0..=most)).collect::<Result<Vec<_>, _>>()
    };
    let (weights, mut by_rows) = ([weights(n, most[0])?, weights(m, most[1])?], vec![vec![Wire::ZERO; n]; m]);
    for (lines, weights) in [&mut by_columns, &mut by_rows].into_iter().zip(weights) {
        for (line, weight) in lines.iter_mut().zip(weights) {
            for _ in 0..weight {
                while numbers.rest.next_if_eq(&"0").is_some() {}
                let place = numbers.within("a place", 1..=line.len())? - 1;
                if std::mem::replace(&mut line[place], Wire::ONE) == Wire::ONE {
                    return Err(numbers.fault("this place is given twice"));
                }
            }
        }
    }
    while numbers.rest.next_if_eq(&"0").is_some() {}
    if by_rows != transposed(&by_columns) {
        return Err(numbers
            .fault("the lists for the rows and for the columns do not describe one matrix")
            .help("only alist files of zeros and ones are read"));
    }
    numbers.finish(by_rows)
}
