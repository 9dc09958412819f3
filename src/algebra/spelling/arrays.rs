//! The lists and matrices among some names: `c0, c1, c2` is a list, and `A1_1, ..., A3_4` or `a11, ..., a34`
//! is a matrix. The names alone decide, so it does not matter how they were declared.

use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;

pub struct Array {
    pub stem: String,
    /// The indices of a list, or those of the rows and of the columns.
    pub indices: Vec<Range<usize>>,
    /// The places of its entries among the names, row by row.
    pub entries: Vec<usize>,
}

/// What stands before the index of a name, and that index.
fn split(name: &str) -> (&str, &str) {
    let (stem, index) = name.split_at(name.find(|it: char| it.is_ascii_digit()).unwrap_or(name.len()));
    (stem.trim_end_matches('_'), index)
}

pub fn stem(name: &str) -> &str {
    split(name).0
}

fn as_list(indices: &[&str]) -> Option<Vec<Range<usize>>> {
    let numbers: Vec<usize> = indices.iter().map(|it| it.parse().ok()).collect::<Option<_>>()?;
    let range = numbers[0]..numbers[0].checked_add(numbers.len())?;
    range.clone().eq(numbers).then(|| Vec::from([range]))
}

fn as_matrix(indices: &[&str]) -> Option<Vec<Range<usize>>> {
    let pair = |index: &&str| {
        let two_digits = || index.split_at_checked(1).filter(|_| index.len() == 2);
        let (row, column) = index.split_once('_').or_else(two_digits)?;
        Some((row.parse::<usize>().ok()?, column.parse::<usize>().ok()?))
    };
    let pairs: Vec<_> = indices.iter().map(pair).collect::<Option<_>>()?;
    let (first, last) = (pairs.first()?, pairs.last()?);
    let (rows, columns) = (first.0..last.0.checked_add(1)?, first.1..last.1.checked_add(1)?);
    rows.clone().cartesian_product(columns.clone()).eq(pairs).then(|| vec![rows, columns])
}

impl Array {
    /// Each stem of several names whose indices come in order, and without a gap.
    pub fn among(names: &[impl AsRef<str>]) -> Vec<Array> {
        let mut by_stem: IndexMap<&str, (Vec<usize>, Vec<&str>)> = IndexMap::new();
        for (place, (stem, index)) in names.iter().map(|it| split(it.as_ref())).enumerate() {
            if !index.is_empty() {
                by_stem.entry(stem).or_default().extend([(place, index)]);
            }
        }
        let array = |(stem, (entries, indices)): (&str, (Vec<usize>, Vec<&str>))| {
            let indices = as_list(&indices).or_else(|| as_matrix(&indices))?;
            (entries.len() > 1).then(|| Array { stem: stem.into(), indices, entries })
        };
        by_stem.into_iter().filter_map(array).collect()
    }

    pub fn is_matrix(&self) -> bool {
        self.indices.len() == 2
    }

    /// The length of a row; a list is one row.
    pub fn width(&self) -> usize {
        self.indices.last().map_or(1, Range::len)
    }

    /// How far the entry at a position is from the first, along each dimension.
    pub fn offsets(&self, position: usize) -> Vec<usize> {
        if self.is_matrix() { vec![position / self.width(), position % self.width()] } else { vec![position] }
    }

    /// The place among the names of the entry at some offsets.
    pub fn entry(&self, offsets: &[usize]) -> usize {
        self.entries[offsets.iter().fold(0, |position, offset| position * self.width() + offset)]
    }

    /// Whether its stem stands for it and nothing else. `stems` counts those of all names in use.
    pub fn is_whole(&self, stems: &std::collections::HashMap<&str, usize>) -> bool {
        stems.get(&self.stem[..]) == Some(&self.entries.len()) && self.indices.iter().all(|it| it.start <= 1)
    }
}
