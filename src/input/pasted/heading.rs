//! The lines above a matrix, and what they say of its field and its size.

use itertools::Itertools;

use crate::error::{Error, error, excerpt};
use crate::input::family_file::field_spec::StatedField;
use crate::input::text::digits::{self, is_digits};
use crate::input::text::pattern::pattern;
use crate::input::text::separators::entries_of;
use crate::input::text::source::offset_in;

/// A heading is short, and a longer line is not searched for one.
const LONGEST_LINE: usize = 300;

#[derive(Default)]
pub struct Stated {
    pub field: Option<StatedField>,
    /// GAP's name for the root of the field.
    pub root: Option<String>,
    /// Whether the digits of a number are the coefficients of an element.
    pub is_packed: bool,
    pub sizes: Vec<Size>,
    pub is_generator: bool,
}

pub struct Size {
    /// The rows and the columns.
    numbers: [usize; 2],
    /// A bare line of sizes may have the columns first.
    may_be_swapped: bool,
    text: String,
}

impl Size {
    pub(super) fn new(rows: &str, columns: &str, text: &str) -> Size {
        // No matrix has a size that does not fit.
        let numbers = [rows, columns].map(|it| it.parse().unwrap_or(usize::MAX));
        Size { numbers, may_be_swapped: false, text: excerpt(text) }
    }

    pub fn check(&self, height: usize, width: usize) -> Result<(), Error> {
        if self.numbers == [height, width] || (self.may_be_swapped && self.numbers == [width, height]) {
            return Ok(());
        }
        let [rows, columns] = self.numbers;
        let stated = format!("`{}` gives the size as {rows} rows and {columns} columns", self.text);
        Err(error!("{stated}, but the matrix is {height}x{width}")
            .help("paste the whole matrix, and no more"))
    }
}

impl Stated {
    /// Refuses a matrix that says it is a generator, under a key that takes another.
    pub fn check_key(&self, key: &str) -> Result<(), Error> {
        if !self.is_generator || key == "generator" {
            return Ok(());
        }
        Err(error!("this matrix is headed as a generator matrix, but is given as `{key}`")
            .help("give it as `generator`, or remove the heading"))
    }

    /// Takes in a line, if all of it is a known heading.
    pub fn take(&mut self, line: &str) -> bool {
        if line.len() > LONGEST_LINE || !line.contains(|it: char| it.is_alphabetic() || it == '×') {
            return false;
        }
        let gap = pattern!(r"^(\w+) *= *Z\(([0-9^]+)\)$");
        let magma = pattern!(r"(?i)^\[(\d+), *(\d+)(?:, *\d+)?\] .*\bcode\b.* over GF\(([0-9^]+)\)$");
        let matlab_field = pattern!(
            r"(?i)^GF\(([0-9^]+)\) array\.",
            r"(?: +primitive polynomial = ([D0-9^+ ]+) \((?:(\d+) decimal|decimal (\d+))\))?$"
        );
        let matlab_size = pattern!(
            r"^([1-9]\d*) ?[x×] ?(\d+)",
            r"(?: (?:logical|u?int\d+|single|double))?(?: (?:array|matrix|row vector|column vector))?$"
        );
        if let Some(parts) = gap.captures(line) {
            (self.root, self.field) = (Some(parts[1].into()), Some(StatedField::of_order(&parts[2])));
        } else if let Some(parts) = magma.captures(line) {
            self.sizes.push(Size::new(&parts[2], &parts[1], line));
            self.field = Some(StatedField::of_order(&parts[3]));
        } else if let Some(parts) = matlab_field.captures(line) {
            let moduli = parts.iter().skip(2).flatten().map(|it| it.as_str().into()).collect();
            (self.is_packed, self.field) =
                (true, Some(StatedField { moduli, ..StatedField::of_order(&parts[1]) }));
        } else if let Some(parts) = matlab_size.captures(line) {
            self.sizes.push(Size::new(&parts[1], &parts[2], line));
        } else if line.eq_ignore_ascii_case("Generator matrix:") {
            self.is_generator = true;
        } else {
            return self.is_packed && line == "Array elements =";
        }
        true
    }
}

/// What the first lines of a text without comments say, and the bytes that they take.
pub fn read(text: &str) -> (Stated, usize) {
    let (mut stated, mut length, mut is_named) = (Stated::default(), 0, false);
    loop {
        let rest = text[length..].trim_start();
        let line = rest.lines().next().unwrap_or("").trim_end();
        let taken = match assignment_length(rest).filter(|_| !is_named) {
            _ if stated.take(line) => line.len(),
            Some(taken) => {
                is_named = true;
                taken
            }
            None => return (stated, length),
        };
        length = text.len() - rest.len() + taken;
    }
}

/// The bytes of a name in front, as in `G =`, `G :=`, `\mathbf{G} &=` or `Out[3]=`.
pub(super) fn assignment_length(text: &str) -> Option<usize> {
    let before = text[..text.floor_char_boundary(LONGEST_LINE)].split_once('=')?.0;
    let name = before.trim().trim_end_matches([':', '&']).trim_end().trim_start_matches('\\');
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|it| it.is_alphanumeric() || "_{}".contains(it));
    (is_name || pattern!(r"^Out\[\d+\]$").is_match(name)).then_some(before.len() + 1)
}

/// A first line such as `4 8`, which may follow the number of matrices in the file,
/// and the bytes up to its end.
pub fn line_of_sizes(
    text: &str,
    q: Option<u32>,
    doubts: &mut Vec<String>,
) -> Result<Option<(Size, usize)>, Error> {
    let lines = text.lines().map(|line| line.split(['#', '%']).next().unwrap_or("").trim());
    let mut lines = lines.filter(|it| !it.is_empty()).peekable();
    let count = lines.next_if(|line| line.len() == 1 && is_digits(line));
    let Some((line, first_row)) = lines.next().zip(lines.peek().copied()) else { return Ok(None) };
    let is_size = |it: &&str| is_digits(it) && !it.starts_with('0');
    let (numerals, entries) = (entries_of(line), entries_of(first_row));
    let are_sizes = numerals.iter().all(is_size) && line.starts_with(char::is_numeric);
    let ([rows, columns], true) = (&numerals[..], are_sizes) else { return Ok(None) };
    if let Some(count) = count.filter(|&it| it != "1") {
        return Err(
            error!("the first line says that {count} matrices follow").help("give each a file of its own")
        );
    }
    let (size, height) = (Size { may_be_swapped: true, ..Size::new(rows, columns, line) }, lines.count());
    let is_like_a_row =
        entries.len() == 2 || (entries.len() == 1 && (first_row.len() == 2 || first_row.contains("..")));
    let is_heading = match is_like_a_row {
        _ if count.is_some() => true,
        false => size.numbers.contains(&height) || !digits::are_strings(&numerals, 2, q),
        true if size.check(height, 2).is_err() => false,
        true if q.is_some_and(|q| size.numbers.iter().any(|&it| it >= q as usize)) => true,
        true => {
            let numbers = size.numbers.iter().join(" and ");
            doubts.push(format!(
                "The first line, with {numbers}, is read as a row. If it gives the size, remove it."
            ));
            false
        }
    };
    Ok(offset_in(text, line).filter(|_| is_heading).map(|start| (size, start + line.len())))
}
