//! Matrices that hold only their entries other than zero.

use crate::algebra::{Elem, Field};
use crate::policy::choice;

/// Each row has its entries with their columns, ascending. With `()` for entries it is a list of sets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sparse<T = Elem> {
    width: usize,
    /// Where each row starts among the entries, and where the last ends.
    starts: Vec<u32>,
    entries: Vec<(u32, T)>,
}

/// A kind of entry that has a zero, which is not held.
pub trait Entry: Copy + PartialEq {
    const ZERO: Self;
}

impl Entry for Elem {
    const ZERO: Elem = 0;
}

impl<T: Copy> Sparse<T> {
    /// A matrix with no rows yet.
    pub fn new(width: usize) -> Sparse<T> {
        Sparse { width, starts: vec![0], entries: Vec::new() }
    }

    pub fn height(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of entries that it holds.
    pub fn held(&self) -> usize {
        self.entries.len()
    }

    /// The number of entries with the zeros.
    pub fn area(&self) -> usize {
        self.height() * self.width
    }

    #[inline(always)]
    pub fn row(&self, at: usize) -> &[(u32, T)] {
        &self.entries[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[(u32, T)]> + DoubleEndedIterator + Clone {
        (0..self.height()).map(|at| self.row(at))
    }

    /// The entries that it holds, row by row.
    pub fn values(&self) -> impl Iterator<Item = T> + Clone {
        self.entries.iter().map(|entry| entry.1)
    }

    /// Whether it is held and searched as it is, over a field where it can be.
    pub fn is_worth_keeping(&self, field: &Field) -> bool {
        field.is_small() && choice::is_sparse(self.held(), self.height(), self.width)
    }

    pub fn transposed(&self) -> Sparse<T> {
        let mut starts = vec![0; self.width + 1];
        self.entries.iter().for_each(|entry| starts[entry.0 as usize + 1] += 1);
        (0..self.width).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, mut entries) = (starts.clone(), self.entries.clone());
        for (row, own) in (0..).zip(self.rows()) {
            for &(column, value) in own {
                entries[next[column as usize] as usize] = (row, value);
                next[column as usize] += 1;
            }
        }
        Sparse { width: self.height(), starts, entries }
    }

    /// Where its entries are.
    pub fn pattern(&self) -> Sparse<()> {
        let entries = self.entries.iter().map(|entry| (entry.0, ())).collect();
        Sparse { width: self.width, starts: self.starts.clone(), entries }
    }

    fn push_held(&mut self, row: impl Iterator<Item = (u32, T)>) {
        let start = self.entries.len();
        self.entries.extend(row);
        self.entries[start..].sort_unstable_by_key(|entry| entry.0);
        self.starts.push(self.entries.len() as u32);
    }
}

impl<T: Entry> Sparse<T> {
    /// Appends a row, whose entries are in distinct columns.
    pub fn push(&mut self, row: impl IntoIterator<Item = (u32, T)>) {
        self.push_held(row.into_iter().filter(|entry| entry.1 != T::ZERO));
    }

    pub fn of_rows<R: IntoIterator<Item = (u32, T)>>(
        width: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let mut matrix = Sparse::new(width);
        rows.into_iter().for_each(|row| matrix.push(row));
        matrix
    }

    pub fn of_dense(rows: &[Vec<T>]) -> Sparse<T> {
        Sparse::of_rows(
            rows.first().map_or(0, Vec::len),
            rows.iter().map(|row| (0..).zip(row.iter().copied())),
        )
    }

    /// A multiple of the identity.
    pub fn scalar(size: usize, entry: T) -> Sparse<T> {
        Sparse::of_rows(size, (0..size as u32).map(|at| [(at, entry)]))
    }

    pub fn get(&self, row: usize, column: usize) -> T {
        let own = self.row(row);
        own.binary_search_by_key(&column, |entry| entry.0 as usize).map_or(T::ZERO, |at| own[at].1)
    }

    pub fn dense_row(&self, at: usize) -> Vec<T> {
        let mut row = vec![T::ZERO; self.width];
        self.row(at).iter().for_each(|&(column, value)| row[column as usize] = value);
        row
    }

    pub fn dense(&self) -> Vec<Vec<T>> {
        self.dense_with(self.values())
    }

    /// The matrix with other `values` in the places of those that it holds.
    pub fn refilled<U: Entry>(&self, values: impl IntoIterator<Item = U>) -> Sparse<U> {
        let (mut matrix, mut values) = (Sparse::new(self.width), values.into_iter());
        matrix.entries.reserve(self.held());
        self.rows().for_each(|row| matrix.push(row.iter().map(|entry| entry.0).zip(&mut values)));
        matrix
    }

    /// The same, with its zeros written out.
    pub fn dense_with<U: Entry>(&self, values: impl IntoIterator<Item = U>) -> Vec<Vec<U>> {
        let (mut rows, mut values) = (vec![vec![U::ZERO; self.width]; self.height()], values.into_iter());
        for (row, own) in rows.iter_mut().zip(self.rows()) {
            own.iter().zip(&mut values).for_each(|(entry, value)| row[entry.0 as usize] = value);
        }
        rows
    }

    /// The matrix with each column moved to another, or left out.
    pub fn moved(&self, width: usize, to: impl Fn(u32) -> Option<u32>) -> Sparse<T> {
        let moved = |&(column, value): &(u32, T)| Some((to(column)?, value));
        Sparse::of_rows(width, self.rows().map(|row| row.iter().filter_map(moved)))
    }

    /// Its rows, and then those of another.
    pub fn above(&self, other: &Sparse<T>) -> Sparse<T> {
        Sparse::of_rows(self.width, self.rows().chain(other.rows()).map(|row| row.iter().copied()))
    }
}

impl Sparse<()> {
    pub fn push_set(&mut self, set: impl IntoIterator<Item = u32>) {
        self.push_held(set.into_iter().map(|item| (item, ())));
    }
}
