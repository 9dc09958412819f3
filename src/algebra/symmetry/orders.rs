//! Orders of the vertices of a graph that do not depend on their numbers.
//!
//! Fixing one vertex after another, with refining between, ends with each in a class of its own. The choices
//! make a tree, and isomorphic graphs have the same leaves. A branch whose first leaf was met before is the
//! image of one that is done.

use std::ops::Range;

use itertools::Itertools;

use super::automorphism::Graph;
use crate::budget::{Budget, Limited};

/// With more vertices to fix, the graph is given up.
const DEPTH: usize = 1000;

/// What the caller makes of a leaf.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaf {
    New,
    MetBefore,
    IsEnough,
}

/// Takes the vertices of a leaf in order, and a hash of the way to it.
pub type Visit<'a> = &'a mut dyn FnMut(&[usize], u64) -> Leaf;

impl Graph {
    /// Shows `visit` the orders of the first `core` vertices. The first vertex to be fixed is among `roots`.
    /// Returns whether it has had enough.
    pub fn orders(&self, core: usize, roots: Range<usize>, visit: Visit, budget: &Budget) -> Limited<bool> {
        let colours = self.refined(&self.colours, None, budget)?;
        let classes = roots.into_group_map_by(|&vertex| colours[vertex]).into_iter();
        let smallest =
            classes.min_by_key(|(colour, class)| (class.len(), *colour)).map_or(Vec::new(), |it| it.1);
        let mut tree = Tree { graph: self, core, visit, budget };
        Ok(tree.branches(&colours, &smallest, 0)? == Leaf::IsEnough)
    }
}

struct Tree<'a, 'v> {
    graph: &'a Graph,
    core: usize,
    visit: Visit<'v>,
    budget: &'a Budget,
}

impl Tree<'_, '_> {
    /// Fixes each vertex of a class in turn. Returns what became of the first leaf, unless a later one is
    /// enough.
    fn branches(&mut self, colours: &[u64], class: &[usize], depth: usize) -> Limited<Leaf> {
        if depth > DEPTH {
            return Err(self.budget.refuse("the checks fall into too many equal parts to be compared"));
        }
        for (at, &vertex) in class.iter().enumerate() {
            let colours = self.graph.refined(colours, Some(vertex), self.budget)?;
            let order = (0..self.core).sorted_unstable_by_key(|&it| (colours[it], it)).collect_vec();
            let leaf = match order.chunk_by(|&a, &b| colours[a] == colours[b]).find(|it| it.len() > 1) {
                Some(alike) => self.branches(&colours, alike, depth + 1)?,
                None => (self.visit)(&order, colours.iter().fold(0, |sum, &it| sum.wrapping_add(it))),
            };
            if leaf == Leaf::IsEnough || (leaf == Leaf::MetBefore && at == 0) {
                return Ok(leaf);
            }
        }
        Ok(Leaf::New)
    }
}
