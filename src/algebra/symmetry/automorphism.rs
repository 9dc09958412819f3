//! Candidates for the automorphisms of a coloured graph, by refining colours and fixing one vertex at a time.
//!
//! Colours are hashes, so a candidate is only likely. The caller verifies each.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

#[derive(Default)]
pub struct Graph {
    colours: Vec<u64>,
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

    /// A vertex for a polynomial, whose variables have the vertices that `place` gives. Signs are not told apart.
    pub fn polynomial(
        &mut self,
        poly: &Poly,
        place: impl Fn(crate::algebra::Var) -> usize,
        field: &Field,
    ) -> usize {
        let whole = self.vertex("polynomial");
        for (monomial, coefficient) in poly.terms() {
            let term = self.vertex(("term", field.neg(*coefficient).min(*coefficient)));
            self.link(whole, term, 0);
            monomial
                .powers()
                .iter()
                .for_each(|&(var, exponent)| self.link(term, place(var), exponent.into()));
        }
        whole
    }

    /// Gives one vertex a colour of its own, and spreads the difference.
    fn refined(&self, colours: &[u64], fixed: Option<usize>, budget: &Budget) -> Limited<Vec<u64>> {
        let (mut colours, mut classes) = (colours.to_vec(), 0);
        fixed.into_iter().for_each(|vertex| colours[vertex] = mixed(colours[vertex], 1));
        loop {
            budget.spend(cost::scan(self.edges.len() + 2 * colours.len()))?;
            let mut next = colours.iter().map(|&colour| mixed(colour, 2)).collect_vec();
            for &(from, to, label) in &self.edges {
                next[from] = next[from].wrapping_add(mixed(colours[to], 2 * label + 3));
                next[to] = next[to].wrapping_add(mixed(colours[from], 2 * label + 4));
            }
            let count = next.iter().collect::<rustc_hash::FxHashSet<_>>().len();
            if count <= std::mem::replace(&mut classes, count) {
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
            // Of a few classes, the one whose vertex tells the most. A poor choice makes the search exponential.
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
        let mut orbits = UnionFind::<usize>::new(core);
        for (depth, &vertex) in fixed.iter().enumerate().rev() {
            for image in (0..core).filter(|&it| path[depth][it] == path[depth][vertex]) {
                if !orbits.equiv(vertex, image)
                    && let Some(map) = self.matching(
                        &path[depth],
                        image,
                        (&path[depth + 1..], &fixed[depth + 1..]),
                        core,
                        accept,
                        budget,
                    )?
                {
                    map.iter().enumerate().for_each(|(from, &to)| _ = orbits.union(from, to));
                    found.push(map);
                }
            }
        }
        Ok(())
    }

    /// Fixes `image`, and then follows the colourings and fixed vertices of the first path.
    fn matching(
        &self,
        colours: &[u64],
        image: usize,
        (path, fixed): (&[Vec<u64>], &[usize]),
        core: usize,
        accept: &dyn Fn(&[usize]) -> bool,
        budget: &Budget,
    ) -> Limited<Option<Vec<usize>>> {
        let (colours, sum) = (self.refined(colours, Some(image), budget)?, |all: &[u64]| {
            all.iter().fold(0u64, |sum, &it| sum.wrapping_add(it))
        });
        if sum(&colours) != sum(&path[0]) {
            return Ok(None);
        }
        let Some((&vertex, later)) = fixed.split_first() else {
            let places: rustc_hash::FxHashMap<u64, usize> =
                colours[..core].iter().copied().zip(0..).collect();
            budget.spend(cost::pass(colours.len()))?;
            return Ok(path[0][..core]
                .iter()
                .map(|colour| places.get(colour).copied())
                .collect::<Option<Vec<_>>>()
                .filter(|map| accept(map)));
        };
        let images = (0..core).filter(|&it| colours[it] == path[0][vertex]);
        images
            .map(|image| self.matching(&colours, image, (&path[1..], later), core, accept, budget))
            .find_map(Result::transpose)
            .transpose()
    }
}
