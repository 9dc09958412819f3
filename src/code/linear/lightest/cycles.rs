//! A binary code with at most two checks on each place is that of a graph, as a surface code is. The places
//! are edges, one more vertex ends those with fewer checks, and the words are the cycles.
//!
//! A shortest cycle that counts is two shortest paths from any of its vertices, and one more edge.

use itertools::Itertools;

use super::proof::Proof;
use super::search::Search;
use super::{Offer, Prover, ProverKind};
use crate::algebra::Elem;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::matrix::vectors::Vectors;
use crate::budget::Limited;
use crate::code::linear::kernel::Kernel;
use crate::policy::cost;

pub const CYCLES: ProverKind<Kernel> =
    ProverKind { name: "shortest cycles", start: |code, _| Box::new(Cycles::of(code)), glance: None };

/// `None` for any other code.
struct Cycles(Option<Graph>);

struct Graph {
    ends: Vec<[usize; 2]>,
    edges_at: Sparse<()>,
    /// The tests of the subcode. Without one they are empty, and every cycle counts.
    tests: Vectors,
    /// Every cycle that counts has one of these.
    roots: Vec<usize>,
}

impl Cycles {
    fn of(code: &Kernel) -> Cycles {
        let (outside, n) = (code.rows().height(), code.n());
        if !code.field().is_gf2() || !code.measure.counts_places() || code.rows().held() > 2 * n {
            return Cycles(None);
        }
        let ends = |column: &[(u32, Elem)]| {
            (column.len() <= 2).then(|| [0, 1].map(|at| column.get(at).map_or(outside, |it| it.0 as usize)))
        };
        let Some(ends) = code.rows().transposed().rows().map(ends).collect::<Option<Vec<_>>>() else {
            return Cycles(None);
        };
        let mut vertices = Sparse::new(outside + 1);
        ends.iter().for_each(|it| vertices.push_set(it.iter().dedup().map(|&it| it as u32)));
        let tests =
            code.subcode.as_ref().map_or_else(|| Vectors::zeros(n, 0, code.field()), |it| it.tests.clone());
        let graph = Graph { ends, edges_at: vertices.transposed(), tests, roots: Vec::new() };
        // A cycle is the sum of those that its edges close in a spanning forest, so one of those counts.
        let (mut forest, mut roots) = (Paths::new(&graph), Vec::new());
        for vertex in (0..=outside).rev() {
            if forest.ways[vertex].is_none() {
                forest.spread(vertex, usize::MAX, &mut |edge, _| {
                    roots.push(graph.ends[edge][1]);
                    usize::MAX
                });
            }
        }
        Cycles(Some(Graph { roots: roots.into_iter().unique().collect(), ..graph }))
    }
}

impl Prover<Kernel> for Cycles {
    fn offer(&mut self, code: &Kernel, _: &Search) -> Option<Offer> {
        let Graph { roots, tests, .. } = self.0.as_ref()?;
        Some(Offer::Settles((roots.len() * cost::shortest_paths(code.n(), tests.stride)) as f64))
    }

    fn step(&mut self, _: &Kernel, search: &mut Search) -> Limited<()> {
        let budget = search.budget;
        let graph =
            self.0.take().ok_or_else(|| budget.fault("a prover takes a step that it did not offer"))?;
        let mut paths = Paths::new(&graph);
        for &root in &graph.roots {
            let mut closing = None;
            paths.spread(root, search.bound, &mut |edge, length| {
                closing = Some(edge);
                length
            });
            closing.into_iter().for_each(|edge| search.take_lucky_word(paths.word(edge)));
            budget.spend(cost::shortest_paths(2 * paths.seen.len(), graph.tests.stride))?;
            paths.seen.drain(..).for_each(|vertex| paths.ways[vertex] = None);
        }
        search.raise_floor_by(search.bound, Proof::Cycles);
        Ok(())
    }
}

/// The shortest paths from some roots.
struct Paths<'a> {
    graph: &'a Graph,
    /// For each vertex that is seen: the length of its path, and the last edge unless it is a root.
    ways: Vec<Option<(usize, Option<usize>)>>,
    /// The sum of the tests along each path.
    sums: Vectors,
    seen: Vec<usize>,
}

impl<'a> Paths<'a> {
    fn new(graph: &'a Graph) -> Paths<'a> {
        let (vertices, Vectors { limbs, stride, .. }) = (graph.edges_at.height(), &graph.tests);
        let sums = Vectors::zeros(vertices, limbs.entries_in(*stride), &limbs.field);
        Paths { graph, ways: vec![None; vertices], sums, seen: Vec::new() }
    }

    fn across(&self, edge: usize, vertex: usize) -> usize {
        self.graph.ends[edge][0] + self.graph.ends[edge][1] - vertex
    }

    /// Shows `close` each edge that closes a walk which counts and is shorter than the limit, with that
    /// length. It gives the next limit.
    fn spread(&mut self, root: usize, mut limit: usize, close: &mut impl FnMut(usize, usize) -> usize) {
        let (Graph { edges_at, tests, .. }, mut next) = (self.graph, self.seen.len());
        let stride = tests.stride;
        self.ways[root] = Some((0, None));
        self.sums.all[root * stride..][..stride].fill(0);
        self.seen.push(root);
        while let Some(&vertex) = self.seen.get(next)
            && let Some((length, last)) = self.ways[vertex].filter(|it| 2 * it.0 + 1 < limit)
        {
            for edge in edges_at.row(vertex).iter().map(|it| it.0 as usize).filter(|&it| Some(it) != last) {
                let other = self.across(edge, vertex);
                let onward = |sums: &Vectors, at: usize| sums.at(vertex)[at] ^ tests.at(edge)[at];
                let Some((further, _)) = self.ways[other] else {
                    (0..stride).for_each(|at| self.sums.all[other * stride + at] = onward(&self.sums, at));
                    self.ways[other] = Some((length + 1, Some(edge)));
                    self.seen.push(other);
                    continue;
                };
                let counts =
                    stride == 0 || (0..stride).any(|at| self.sums.at(other)[at] != onward(&self.sums, at));
                if counts && length + further + 1 < limit {
                    limit = close(edge, length + further + 1);
                }
            }
            next += 1;
        }
    }

    /// An edge, and the paths to its ends. What those share cancels.
    fn word(&self, closing: usize) -> Vec<Elem> {
        let mut word = vec![0; self.graph.ends.len()];
        word[closing] = 1;
        for mut vertex in self.graph.ends[closing] {
            while let Some((_, Some(edge))) = self.ways[vertex] {
                word[edge] ^= 1;
                vertex = self.across(edge, vertex);
            }
        }
        word
    }
}
