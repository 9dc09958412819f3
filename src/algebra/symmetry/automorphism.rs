//! Candidates for the automorphisms of a coloured graph, by refining colours and fixing one vertex at a time.
//!
//! Colours are hashes, so a candidate is only likely. The caller verifies each.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

#[derive(Default)]
pub struct Graph {
    pub(super) colours: Vec<u64>,
    edges: Vec<(usize, usize, u64)>,
}

fn mixed(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15)
        * u128::from(b.wrapping_mul(0xbf58_476d_1ce4_e5b9) ^ 0x94d0_49bb_1331_11eb);
    (product >> 64) as u64 ^ product as u64
}

impl Graph {
    pub fn vertex(&mut self, colour: impl std::hash::Hash) -> usize {
        self.colours.push(std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, colour));
        self.colours.len() - 1
    }

    pub fn link(&mut self, from: usize, to: usize, label: u64) {
        self.edges.push((from, to, label));
    }

    /// A vertex for a polynomial, whose variables have the vertices that `place` gives.
    /// Signs are not told apart.
    pub fn polynomial(&mut self, poly: &Poly, place: impl Fn(Var) -> usize, field: &Field) -> usize {
        let whole = self.vertex("polynomial");
        for (monomial, coefficient) in poly.terms() {
            let term = self.vertex(("term", field.neg(*coefficient).min(*coefficient)));
            self.link(whole, term, 0);
            for &(var, exponent) in monomial.powers() {
                self.link(term, place(var), exponent.into());
            }
        }
        whole
    }

    /// Gives one vertex a colour of its own, and spreads the difference.
    pub(super) fn refined(
        &self,
        colours: &[u64],
        fixed: Option<usize>,
        budget: &Budget,
    ) -> Limited<Vec<u64>> {
        let (mut colours, mut classes, mut seen) = (colours.to_vec(), 0, rustc_hash::FxHashSet::default());
        fixed.into_iter().for_each(|vertex| colours[vertex] = mixed(colours[vertex], 1));
        loop {
            budget.spend(cost::refining_round(self.edges.len(), colours.len()))?;
            let mut next = colours.iter().map(|&colour| mixed(colour, 2)).collect_vec();
            for &(from, to, label) in &self.edges {
                next[from] = next[from].wrapping_add(mixed(colours[to], 2 * label + 3));
                next[to] = next[to].wrapping_add(mixed(colours[from], 2 * label + 4));
            }
            seen.clear();
            seen.extend(next.iter().copied());
            if seen.len() <= std::mem::replace(&mut classes, seen.len()) {
                return Ok(next);
            }
            colours = next;
        }
    }

    /// Permutations of the first `core` vertices that generate those which `accept` takes, or fewer if the
    /// budget runs out. They are added to `found`.
    pub fn automorphisms(
        &self,
        core: usize,
        accept: &dyn Fn(&[usize]) -> bool,
        found: &mut Vec<Vec<usize>>,
        budget: &Budget,
    ) -> Limited<()> {
        let (mut path, mut fixed) = (vec![self.refined(&self.colours, None, budget)?], Vec::new());
        while let Some(last) = path.last()
            && let counts = last[..core].iter().counts()
            && counts.len() < core
        {
            // Of a few classes, the one whose vertex tells the most.
            // A poor choice makes the search exponential.
            let vertices = (0..core).filter(|&it| counts[&last[it]] > 1).unique_by(|&it| last[it]).take(4);
            let options: Vec<(usize, Vec<u64>)> = vertices
                .map(|vertex| self.refined(last, Some(vertex), budget).map(|it| (vertex, it)))
                .try_collect()?;
            let Some((vertex, colours)) =
                options.into_iter().rev().max_by_key(|option| option.1.iter().unique().count())
            else {
                break;
            };
            fixed.push(vertex);
            path.push(colours);
        }
        let (mut orbits, matcher) = (
            UnionFind::<usize>::new(core),
            Matcher { graph: self, path: &path, fixed: &fixed, core, accept, budget },
        );
        for (depth, &vertex) in fixed.iter().enumerate().rev() {
            // One image of each orbit is tried.
            let mut tried = vec![vertex];
            for image in (0..core).filter(|&it| path[depth][it] == path[depth][vertex]) {
                if tried.iter().any(|&it| orbits.equiv(it, image)) {
                    continue;
                } else if let Some(map) = matcher.matching(&path[depth], image, depth + 1)? {
                    map.iter().enumerate().for_each(|(from, &to)| _ = orbits.union(from, to));
                    found.push(map);
                } else {
                    tried.push(image);
                }
            }
        }
        Ok(())
    }
}

/// A search for maps that take a first path of fixed vertices, with the colourings along it, to another.
struct Matcher<'a> {
    graph: &'a Graph,
    path: &'a [Vec<u64>],
    fixed: &'a [usize],
    core: usize,
    accept: &'a dyn Fn(&[usize]) -> bool,
    budget: &'a Budget,
}

impl Matcher<'_> {
    /// Fixes `image`, and then follows the first path from `depth` on.
    fn matching(&self, colours: &[u64], image: usize, depth: usize) -> Limited<Option<Vec<usize>>> {
        let (colours, wanted) = (self.graph.refined(colours, Some(image), self.budget)?, &self.path[depth]);
        let sum = |all: &[u64]| all.iter().fold(0u64, |sum, &it| sum.wrapping_add(it));
        if sum(&colours) != sum(wanted) {
            return Ok(None);
        }
        let Some(&vertex) = self.fixed.get(depth) else {
            let places: FxHashMap<u64, usize> = colours[..self.core].iter().copied().zip(0..).collect();
            self.budget.spend(cost::pass(colours.len()))?;
            let map: Option<Vec<usize>> =
                wanted[..self.core].iter().map(|it| places.get(it).copied()).collect();
            return Ok(map.filter(|map| (self.accept)(map)));
        };
        let mut images = (0..self.core).filter(|&it| colours[it] == wanted[vertex]);
        images.find_map(|image| self.matching(&colours, image, depth + 1).transpose()).transpose()
    }
}
