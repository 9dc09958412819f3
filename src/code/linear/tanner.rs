//! The Tanner graph of a sparse code: the permutations of the symbols that keep it, and a form that
//! equivalent codes share. The graph only suggests; a map is verified on the rows, and a form is the rows
//! themselves.

use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::algebra::Elem;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::symmetry::automorphism::Graph;
use crate::algebra::symmetry::orders::Leaf;
use crate::budget::{Budget, Limited};

/// The checks, and then any stabilisers, with the symbols in a standard order and the rows sorted.
/// Codes with one such form are equivalent.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct StandardForm(Vec<Sparse>);

impl StandardForm {
    pub fn entries(&self) -> usize {
        self.0.iter().map(Sparse::held).sum()
    }
}

pub struct Tanner {
    /// Its first vertices are the symbols, and the next the checks.
    graph: Graph,
    /// The distinct rows of each matrix.
    matrices: Vec<Sparse>,
    symbols: usize,
    width: usize,
}

impl Tanner {
    /// Of the checks and any stabilisers of a code whose symbols have `width` places.
    pub fn new<'a>(matrices: impl IntoIterator<Item = &'a Sparse>, width: usize) -> Tanner {
        let distinct = |matrix: &Sparse| {
            let mut seen = FxHashSet::default();
            let rows = matrix.rows().filter(|row| !row.is_empty() && seen.insert(*row));
            Sparse::of_rows(matrix.width(), rows.map(|row| row.iter().copied()))
        };
        let (matrices, mut graph) = (matrices.into_iter().map(distinct).collect_vec(), Graph::default());
        let symbols = matrices[0].width() / width;
        (0..symbols).for_each(|_| _ = graph.vertex("symbol"));
        for (kind, matrix) in matrices.iter().enumerate() {
            for row in matrix.rows() {
                let vertex = graph.vertex(("row", kind));
                for part in row.chunk_by(|a, b| a.0 as usize / width == b.0 as usize / width) {
                    let entries = part
                        .iter()
                        .map(|&(place, entry)| FxBuildHasher.hash_one((place as usize % width, entry)));
                    graph.link(vertex, part[0].0 as usize / width, entries.fold(0, u64::wrapping_add) >> 2);
                }
            }
        }
        Tanner { graph, matrices, symbols, width }
    }

    fn moved(&self, matrix: &Sparse, images: &[usize]) -> Sparse {
        let place =
            |place: u32| images[place as usize / self.width] * self.width + place as usize % self.width;
        matrix.moved(matrix.width(), |it| Some(place(it) as u32))
    }

    /// Adds generators of the group to `found`, or some of them if the budget runs out.
    pub fn automorphisms(&self, found: &mut Vec<Vec<usize>>, budget: &Budget) -> Limited<()> {
        let sets: Vec<FxHashSet<&[(u32, Elem)]>> =
            self.matrices.iter().map(|it| it.rows().collect()).collect();
        let keeps = |map: &[usize]| {
            let stays = |(matrix, set): (&Sparse, &FxHashSet<_>)| {
                self.moved(matrix, map).rows().all(|it| set.contains(it))
            };
            map.iter().all_unique() && self.matrices.iter().zip(&sets).all(stays)
        };
        self.graph.automorphisms(self.symbols, &keeps, found, budget)
    }

    /// Gives `take` each standard form until it says false, and returns whether it did. Two codes have the
    /// same forms if a permutation makes their rows the same, and else share none.
    pub fn standard_forms(
        &self,
        take: &mut dyn FnMut(&StandardForm) -> bool,
        budget: &Budget,
    ) -> Limited<bool> {
        let (checks, all, mut met) = (self.matrices[0].height(), self.symbols, FxHashSet::default());
        let mut visit = |order: &[usize], way: u64| {
            let leaf = (self.form_in(order), way);
            match met.contains(&leaf) {
                true => Leaf::MetBefore,
                false if take(&leaf.0) => {
                    met.insert(leaf);
                    Leaf::New
                }
                false => Leaf::IsEnough,
            }
        };
        self.graph.orders(all, if checks == 0 { 0..all } else { all..all + checks }, &mut visit, budget)
    }

    pub fn first_form(&self, budget: &Budget) -> Limited<StandardForm> {
        let mut first = None;
        self.standard_forms(&mut |form| first.replace(form.clone()).is_some(), budget)?;
        first.ok_or_else(|| budget.fault("a code has no standard form"))
    }

    fn form_in(&self, order: &[usize]) -> StandardForm {
        let mut images = vec![0; self.symbols];
        order.iter().enumerate().for_each(|(at, &symbol)| images[symbol] = at);
        let sorted = |matrix: &Sparse| {
            let moved = self.moved(matrix, &images);
            Sparse::of_rows(moved.width(), moved.rows().sorted_unstable().map(|row| row.iter().copied()))
        };
        StandardForm(self.matrices.iter().map(sorted).collect())
    }
}
