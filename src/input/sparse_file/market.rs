//! NIST's format: entries by their places, or all of them column by column. Of a symmetric matrix it has the
//! lower triangle. QDistRnd writes the stabilisers [X Z] as the complex matrix X + iZ.

use itertools::Itertools;
use num_bigint::BigInt;

use super::numbers::Numbers;
use super::qdistrnd::Entries;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::error::{Error, error, excerpt};
use crate::input::expression::Scope;
use crate::input::limits;
use crate::input::text::digits;
use crate::input::text::source::{Scalar, Source};

const STORED_ZERO: &str = "A stored 0 is read as zero. For QDistRnd's powers of a primitive element, \
    the file needs a second line such as `% Field: GF(4)`.";

/// What the numbers in the entries are.
#[derive(Clone, Copy)]
pub enum Reading<'a> {
    /// Elements of the field, and none beyond it.
    Strict,
    /// As in any matrix of a family file.
    AsTyped,
    Stated(&'a Entries),
}

pub fn is_market(text: &str) -> bool {
    let start = text.trim_start_matches([' ', '\n', '"']).get(..14);
    start.is_some_and(|it| it.eq_ignore_ascii_case("%%MatrixMarket"))
}

fn banner(source: &Source) -> String {
    source.text.trim_start().lines().next().unwrap_or("").to_lowercase()
}

pub fn is_complex(source: &Source) -> bool {
    is_market(&source.text) && banner(source).contains("complex")
}

/// Such a file as a value in a family file. Only `stabilisers` may be complex.
pub fn read_value(text: &Scalar, takes_complex: bool, scope: &mut Scope) -> Result<Sparse<Wire>, Error> {
    let source = Source::new("the Matrix Market text", &text.text);
    let entries = Entries::read(&source, None)?;
    if entries.as_ref().is_some_and(|it| !it.are_residues_of(&scope.field)) {
        return Err(error!("within a family file, a `% Field` line must name the family's own prime field")
            .help("give the matrix as a file of its own"));
    } else if is_complex(&source) && !takes_complex {
        return Err(error!("a complex matrix holds Pauli operators").help("it goes under `stabilisers`"));
    }
    read(&source, entries.as_ref().map_or(Reading::AsTyped, Reading::Stated), scope)
}

/// A complex matrix comes as its real part beside its imaginary one.
pub fn read(source: &Source, reading: Reading, scope: &mut Scope) -> Result<Sparse<Wire>, Error> {
    let (banner, mut numbers) = (banner(source), Numbers::new(source));
    let [
        "%%matrixmarket",
        "matrix",
        layout @ ("coordinate" | "array"),
        kind @ ("integer" | "unsigned-integer" | "real" | "pattern" | "complex"),
        symmetry @ ("general" | "symmetric" | "skew-symmetric"),
    ] = banner.split([' ', '\t', ',', ';', '"']).filter(|it| !it.is_empty()).collect_vec()[..]
    else {
        return Err(numbers
            .fault("this is not a Matrix Market header for whole numbers")
            .help("it should read like `%%MatrixMarket matrix coordinate integer general`"));
    };
    let ([height, width], parts) = (numbers.sizes()?, if kind == "complex" { 2 } else { 1 });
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
        (0..width).map(|j| height - first_row(j)).sum()
    } else {
        numbers.within("the number of entries", 0..=height * width)?
    };
    numbers.check_entries(count)?;
    let (mut given, mut rows) = (rustc_hash::FxHashSet::default(), vec![Vec::new(); height]);
    for _ in 0..count {
        let (i, j) = match in_order.next().filter(|_| layout == "array") {
            Some(place) => place,
            None => (numbers.within("a row", 1..=height)? - 1, numbers.within("a column", 1..=width)? - 1),
        };
        if !given.insert(if symmetry == "general" { (i, j) } else { (i.max(j), i.min(j)) }) {
            return Err(numbers.fault("this entry is given twice"));
        }
        for left in (0..parts).map(|part| part * width) {
            let entry = if kind == "pattern" { Wire::ONE } else { entry(&mut numbers, reading, scope)? };
            let is_stored = layout == "coordinate" && !matches!(reading, Reading::Stated(_));
            if entry == Wire::ZERO && is_stored && scope.field.is_extension() {
                scope.notes.doubt(STORED_ZERO.into());
            }
            if symmetry != "general" && i != j {
                let mirrored = if symmetry == "symmetric" { entry } else { scope.program.neg(entry) };
                rows[j].push(((left + i) as u32, mirrored));
            }
            rows[i].push(((left + j) as u32, entry));
        }
    }
    numbers.finish().map(|()| Sparse::of_rows(parts * width, rows))
}

fn entry(numbers: &mut Numbers, reading: Reading, scope: &mut Scope) -> Result<Wire, Error> {
    let (word, q) = (numbers.word("an entry")?, scope.field.listed());
    let not_an_element =
        || numbers.fault(format!("`{}` is not an element of {}", excerpt(word), scope.field));
    let (is_negative, size) = digits::exact_integer(word)
        .filter(|it| it.1.len() <= limits::NUMERAL_DIGITS)
        .ok_or_else(not_an_element)?;
    match reading {
        Reading::Stated(entries) => {
            let number: BigInt = size.parse().map_err(|_| not_an_element())?;
            let element = entries.element(&if is_negative { -number } else { number }, &scope.field);
            return element.map(Wire::Constant).map_err(|cause| numbers.fault(cause));
        }
        Reading::Strict if q.is_some_and(|q| !size.parse().is_ok_and(|it: u32| it < q)) => {
            return Err(not_an_element());
        }
        Reading::Strict | Reading::AsTyped => {}
    }
    let value = scope.decimal(&size).map_err(|error| numbers.fault(error.to_string()))?;
    Ok(Wire::Constant(if is_negative { scope.field.neg(value) } else { value }))
}
