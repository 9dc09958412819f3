//! A binary code with at most two checks on each place is that of a graph, as a surface code is. The places are
//! edges, one more vertex ends those with fewer checks, and the words are the cycles.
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
        Cycles(code.rows().transposed().rows().map(ends).collect::<Option<Vec<_>>>().map(|ends| {
            let mut vertices = Sparse::new(outside + 1);
            ends.iter().for_each(|it| vertices.push_set(it.iter().dedup().map(|&it| it as u32)));
            let is_tested =
                |&edge: &usize| code.subcode.as_ref().is_none_or(|it| !it.has([(edge, 1)].into_iter()));
            let roots = (0..n).filter(is_tested).map(|edge| ends[edge][1]).unique().collect();
            Graph { ends, edges_at: vertices.transposed(), roots }
        }))
    }
}

impl Prover<Kernel> for Cycles {
    fn offer(&mut self, code: &Kernel, _: &Search) -> Option<Offer> {
        let limbs = code.subcode.as_ref().map_or(0, |it| it.tests.stride);
        Some(Offer::Settles((self.0.as_ref()?.roots.len() * cost::shortest_paths(code.n(), limbs)) as f64))
    }

    fn step(&mut self, code: &Kernel, search: &mut Search) -> Limited<()> {
        let graph = self
            .0
            .take()
            .ok_or_else(|| search.budget.fault("a prover takes a step that it did not offer"))?;
        let no_tests = Vectors::zeros(code.n(), 0, code.field());
        let tests = code.subcode.as_ref().map_or(&no_tests, |it| &it.tests);
        let vertices = graph.edges_at.height();
        let sums = Vectors::zeros(vertices, tests.limbs.entries_in(tests.stride), code.field());
        let mut paths = Paths { graph: &graph, tests, ways: vec![None; vertices], sums, seen: Vec::new() };
        for &root in &graph.roots {
            let cycle = paths.shortest_cycle(root, search.bound);
            search.budget.spend(cost::shortest_paths(2 * paths.seen.len(), tests.stride))?;
            cycle.into_iter().for_each(|edge| search.take_lucky_word(paths.word(edge)));
        }
        search.raise_floor_by(search.bound, Proof::Cycles);
        Ok(())
    }
}

/// The shortest paths from one root.
struct Paths<'a> {
    graph: &'a Graph,
    tests: &'a Vectors,
    /// For each vertex that is seen: the length of its path, and the last edge unless it is the root.
    ways: Vec<Option<(usize, Option<usize>)>>,
    /// The sum of the tests along each path.
    sums: Vectors,
    seen: Vec<usize>,
}

impl Paths<'_> {
    fn across(&self, edge: usize, vertex: usize) -> usize {
        self.graph.ends[edge][0] + self.graph.ends[edge][1] - vertex
    }

    /// The edge that closes the shortest walk that counts, if that is shorter than `limit`.
    fn shortest_cycle(&mut self, root: usize, mut limit: usize) -> Option<usize> {
        let (stride, mut closing, mut next) = (self.tests.stride, None, 0);
        self.seen.drain(..).for_each(|vertex| self.ways[vertex] = None);
        self.ways[root] = Some((0, None));
        self.sums.all[root * stride..][..stride].fill(0);
        self.seen.push(root);
        while let Some(&vertex) = self.seen.get(next)
            && let Some((length, last)) = self.ways[vertex].filter(|it| 2 * it.0 + 1 < limit)
        {
            for edge in
                self.graph.edges_at.row(vertex).iter().map(|it| it.0 as usize).filter(|&it| Some(it) != last)
            {
                let (other, own) = (self.across(edge, vertex), self.tests.at(edge));
                let onward = |sums: &Vectors, at: usize| sums.at(vertex)[at] ^ own[at];
                match self.ways[other] {
                    None => {
                        (0..stride)
                            .for_each(|at| self.sums.all[other * stride + at] = onward(&self.sums, at));
                        self.ways[other] = Some((length + 1, Some(edge)));
                        self.seen.push(other);
                    }
                    Some((further, _)) if length + further + 1 < limit => {
                        if stride == 0
                            || (0..stride).any(|at| self.sums.at(other)[at] != onward(&self.sums, at))
                        {
                            (limit, closing) = (length + further + 1, Some(edge));
                        }
                    }
                    Some(_) => {}
                }
            }
            next += 1;
        }
        closing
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
