//! Rectangular tables of polynomials: lists of words, and matrices as they are read.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::integers::combinatorics::index_of;
use crate::algebra::{Elem, Poly};

/// Each distinct entry is stored once, so a long list of words stays small.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub width: usize,
    pub entries: Vec<Poly>,
    /// Row by row, as places in `entries`.
    pub cells: Vec<u32>,
}

/// Why a list of words is not a systematic code in its first k places. Rows count from 0.
pub enum NotSystematic {
    WordCount,
    Parameter { row: usize, k: usize },
    SameMessage { rows: [usize; 2], k: usize },
}

impl Table {
    pub fn height(&self) -> usize {
        self.cells.len().checked_div(self.width).unwrap_or(0)
    }

    pub fn rows(&self) -> std::slice::Chunks<'_, u32> {
        self.cells.chunks(self.width.max(1))
    }

    pub fn row(&self, index: usize) -> &[u32] {
        &self.cells[index * self.width..][..self.width]
    }

    pub fn entry(&self, cell: u32) -> &Poly {
        &self.entries[cell as usize]
    }

    /// The rows of a table of constants, sorted.
    pub fn dictionary_order(&self) -> Vec<usize> {
        let symbols = |row: usize| self.row(row).iter().map(|&cell| self.entry(cell).constant_term());
        (0..self.height()).sorted_by(|&a, &b| symbols(a).cmp(symbols(b))).collect()
    }

    pub fn equal_rows(&self) -> Option<[usize; 2]> {
        let mut seen: FxHashMap<&[u32], usize> = FxHashMap::default();
        self.rows()
            .enumerate()
            .find_map(|(index, row)| seen.insert(row, index).map(|earlier| [earlier, index]))
    }

    /// The dimension k, and the words in the dictionary order of their first k entries.
    pub fn systematic(&self, q: u32) -> Result<(usize, Table), NotSystematic> {
        let k = self.height().checked_ilog(q as usize).unwrap_or(0) as usize;
        if k == 0 || k > self.width || (q as usize).pow(k as u32) != self.height() {
            return Err(NotSystematic::WordCount);
        }
        let values: Vec<Option<Elem>> = self.entries.iter().map(Poly::as_constant).collect();
        let mut order = vec![None; self.height()];
        for (row, cells) in self.rows().enumerate() {
            let message: Option<Vec<Elem>> = cells[..k].iter().map(|&cell| values[cell as usize]).collect();
            let message = message.ok_or(NotSystematic::Parameter { row, k })?;
            if let Some(earlier) = order[index_of(&message, q)].replace(row) {
                return Err(NotSystematic::SameMessage { rows: [earlier, row], k });
            }
        }
        let cells = order.into_iter().flatten().flat_map(|row| self.row(row)).copied().collect();
        Ok((k, Table { width: self.width, entries: self.entries.clone(), cells }))
    }

    /// k constant columns that tell all q^k words apart. `Err` if the search was given up.
    pub fn information_set(&self, k: usize, q: u32) -> Result<Option<Vec<usize>>, ()> {
        let is_constant = |&column: &usize| self.rows().all(|row| self.entry(row[column]).degree() == 0);
        let columns: Vec<usize> = (0..self.width).filter(is_constant).collect();
        // Every subset of an information set takes each of its values equally often.
        let is_balanced = |chosen: &[usize]| {
            let projections = self
                .rows()
                .map(|row| chosen.iter().map(|&it| self.entry(row[it]).constant_term()).collect_vec());
            let mut counts = vec![0; (q as usize).pow(chosen.len() as u32)];
            projections.for_each(|projection| counts[index_of(&projection, q)] += 1);
            counts.iter().all_equal()
        };
        let mut tries_left = (5_000_000 / self.height()).max(self.width.min(200));
        let (mut chosen, mut next) = (Vec::new(), 0);
        while chosen.len() < k {
            if columns.len() - next < k - chosen.len() {
                let Some(last) = chosen.pop() else { return Ok(None) };
                next = last + 1;
                continue;
            }
            tries_left = tries_left.checked_sub(1).ok_or(())?;
            chosen.push(next);
            if !is_balanced(&chosen.iter().map(|&at| columns[at]).collect_vec()) {
                chosen.pop();
            }
            next += 1;
        }
        Ok(Some(chosen.into_iter().map(|at| columns[at]).collect()))
    }
}
