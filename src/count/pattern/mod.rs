//! Conditions that only ask which variables are equal, to each other or to constants.
//!
//! Any permutation of the other values maps points to points, so a variable needs to try only the
//! values in use and one new value, which stands for all the rest.

mod colouring;
mod labelling;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::algebra::integers::combinatorics::{index_of, power_within};
use crate::algebra::{Field, Var};
use crate::logic::{Condition, Literal};

/// The right-hand side of a comparison.
#[derive(Clone, Copy, PartialEq)]
enum Other {
    Cell(usize),
    Constant(usize),
}

#[derive(Clone, Copy)]
struct Comparison {
    cell: usize,
    other: Other,
    equal: bool,
}

struct Threshold {
    need: usize,
    comparisons: Vec<Comparison>,
}

/// A cell is a variable, or a tuple of variables that is only ever compared as a whole.
pub struct Equalities {
    q: u32,
    /// The number of values of a cell.
    domain: usize,
    cells: Vec<Vec<Var>>,
    /// Cells of different classes are never compared.
    classes: Vec<usize>,
    thresholds: Vec<Threshold>,
}

impl Equalities {
    pub fn recognise(condition: &Condition, variables: &[Var], field: &Field) -> Option<Equalities> {
        let cell = |var: Var| variables.binary_search(&var).ok();
        let comparison = |literal: &Literal| {
            let poly = literal.atom.is_linear().then(|| literal.atom.poly())?;
            let (first, other) = match *literal.atom.variables() {
                [x] => (x, Other::Constant(field.neg(poly.constant_term()) as usize)),
                [x, y] if poly.len() == 2 && poly.terms()[1].1 == field.neg(1) => (x, Other::Cell(cell(y)?)),
                _ => return None,
            };
            Some(Comparison { cell: cell(first)?, other, equal: literal.zero })
        };
        let thresholds = condition.iter().map(|clause| {
            let comparisons = clause.literals.iter().map(comparison).collect::<Option<_>>()?;
            Some(Threshold { need: clause.need, comparisons })
        });
        let cells = variables.iter().map(|&var| vec![var]).collect();
        let single =
            Equalities::new(field.q(), field.q() as usize, cells, thresholds.collect::<Option<_>>()?);
        // With two values there is next to nothing to permute.
        single.in_tuples().or((field.q() > 2).then_some(single))
    }

    fn new(q: u32, domain: usize, cells: Vec<Vec<Var>>, thresholds: Vec<Threshold>) -> Equalities {
        let mut linked = UnionFind::<usize>::new(cells.len());
        for comparison in thresholds.iter().flat_map(|it| &it.comparisons) {
            if let Other::Cell(other) = comparison.other {
                linked.union(comparison.cell, other);
            }
        }
        Equalities { q, domain, cells, classes: linked.into_labeling(), thresholds }
    }

    /// This condition as one on tuples, if every clause says that two tuples differ.
    fn in_tuples(&self) -> Option<Equalities> {
        let width = self.thresholds.iter().map(|it| it.comparisons.len()).all_equal_value().ok()?;
        let domain = power_within(self.q, width, 1 << 32).filter(|_| width > 1)?;
        let mut mentions = vec![Vec::new(); self.cells.len()];
        for (index, threshold) in self.thresholds.iter().enumerate() {
            threshold.cells().for_each(|cell| mentions[cell].push(index));
        }
        let mut tuples: IndexMap<&[usize], Vec<usize>> = IndexMap::new();
        for cell in (0..self.cells.len()).sorted_by_key(|&cell| self.classes[cell]) {
            tuples.entry(&mentions[cell]).or_default().push(cell);
        }
        let classes: Vec<usize> = self.classes.iter().copied().sorted().dedup().collect();
        let has_one_of_each =
            |tuple: &Vec<usize>| tuple.iter().map(|&cell| self.classes[cell]).eq(classes.iter().copied());
        if classes.len() != width || !tuples.values().all(has_one_of_each) {
            return None;
        }
        let tuple_of = |cell: usize| tuples.get_index_of(&mentions[cell][..]);
        let whole = |threshold: &Threshold| {
            let parts: Vec<&Comparison> =
                threshold.comparisons.iter().sorted_by_key(|it| self.classes[it.cell]).collect();
            let covers = parts.iter().map(|it| self.classes[it.cell]).eq(classes.iter().copied());
            let constant = |it: &&Comparison| {
                if let Other::Constant(value) = it.other { Some(value as u32) } else { None }
            };
            let constants: Vec<u32> = parts.iter().filter_map(constant).collect();
            let involved: Vec<usize> = threshold.cells().filter_map(tuple_of).unique().collect();
            let (cell, other) = match involved[..] {
                [cell] if constants.len() == width => (cell, Other::Constant(index_of(&constants, self.q))),
                [cell, other] if constants.is_empty() => (cell, Other::Cell(other)),
                _ => return None,
            };
            let says_differ = threshold.need == 1 && covers && parts.iter().all(|it| !it.equal);
            says_differ
                .then(|| Threshold { need: 1, comparisons: vec![Comparison { cell, other, equal: false }] })
        };
        let thresholds = self.thresholds.iter().map(whole).collect::<Option<_>>()?;
        let cells =
            tuples.values().map(|tuple| tuple.iter().map(|&cell| self.cells[cell][0]).collect()).collect();
        Some(Equalities::new(self.q, domain, cells, thresholds))
    }

    /// For each class, the constants that its cells are compared with.
    fn constants(&self) -> Vec<IndexSet<usize>> {
        let mut constants = vec![IndexSet::new(); self.cells.len()];
        for comparison in self.thresholds.iter().flat_map(|it| &it.comparisons) {
            if let Other::Constant(value) = comparison.other {
                constants[self.classes[comparison.cell]].insert(value);
            }
        }
        constants
    }
}

impl Comparison {
    fn cells(&self) -> impl Iterator<Item = usize> + use<> {
        [self.cell].into_iter().chain(if let Other::Cell(other) = self.other { Some(other) } else { None })
    }
}

impl Threshold {
    fn cells(&self) -> impl Iterator<Item = usize> + '_ {
        self.comparisons.iter().flat_map(Comparison::cells)
    }
}
