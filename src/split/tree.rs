//! The case tree. Each case is a non-empty set of members with what is proved of their distance.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::Condition;
use super::branch::Branch;
use crate::code::Pair;
use crate::code::bounds::Shape;
use crate::count::Point;

/// The members of distance t or more, for the t of the case that holds it. It stands alone, given
/// the assumptions.
#[derive(Clone, Default)]
pub struct Level {
    /// In the coordinates of the `Problem`: short, and as it suits a search.
    pub condition: Condition,
    pub searchable: Condition,
    /// In the family's own parameters.
    pub shown: Condition,
    pub is_minimal: bool,
}

#[derive(Clone)]
pub struct Example {
    /// In the family's own parameters.
    pub member: Point,
    pub closest_pair: Option<Pair>,
}

#[derive(Clone)]
pub struct Case {
    /// V(I^t) is the diagonal for t up to the start, and is not for t past the end.
    pub distances: RangeInclusive<usize>,
    pub branch: Branch,
    pub members: Option<BigUint>,
    pub example: Option<Example>,
    /// What an inner node tests, in the family's own parameters.
    pub test: Option<Condition>,
    /// Set on the cases that hold all members from some distance up.
    pub level: Option<Level>,
}

impl Case {
    pub fn new(distances: RangeInclusive<usize>, branch: Branch) -> Case {
        Case { distances, branch, members: None, example: None, test: None, level: None }
    }

    pub fn distance(&self) -> Option<usize> {
        Some(*self.distances.start()).filter(|start| start == self.distances.end())
    }
}

/// All that is proved of a family so far.
#[derive(Clone)]
pub struct Findings {
    pub shape: Shape,
    pub is_linear: bool,
    /// Whether it is settled if the family has members.
    pub has_started: bool,
    pub tree: CaseTree,
    /// A level whose condition is known, but not yet whether it splits its case.
    pub pending: Option<(usize, Level)>,
}

/// An edge says whether the test of its parent holds. A family without members has no root.
#[derive(Clone, Default)]
pub struct CaseTree(DiGraph<Case, bool>);

impl CaseTree {
    pub fn with_root(root: Case) -> CaseTree {
        let mut graph = DiGraph::new();
        graph.add_node(root);
        CaseTree(graph)
    }

    /// Gives a leaf a test and two children, and returns the child in which the test holds.
    pub fn split(&mut self, leaf: NodeIndex, test: Condition, holds: Case, fails: Case) -> NodeIndex {
        self.0[leaf].test = Some(test);
        let (fails, holds) = (self.0.add_node(fails), self.0.add_node(holds));
        self.0.add_edge(leaf, fails, false);
        self.0.add_edge(leaf, holds, true);
        holds
    }

    pub fn child(&self, node: NodeIndex, holds: bool) -> Option<NodeIndex> {
        self.0.edges(node).find(|edge| *edge.weight() == holds).map(|edge| edge.target())
    }

    /// The root first.
    pub fn nodes(&self) -> impl Iterator<Item = NodeIndex> + use<> {
        self.0.node_indices()
    }

    /// The path from the root on which every test holds: the distance rises along it.
    pub fn spine(&self) -> Vec<NodeIndex> {
        std::iter::successors(self.nodes().next(), |&node| self.child(node, true)).collect()
    }

    /// By rising distance.
    pub fn leaves(&self) -> impl Iterator<Item = &Case> {
        self.0.node_weights().filter(|case| case.test.is_none())
    }

    /// The members of each side case are those that the next step along the spine loses.
    pub fn count_side_cases(&mut self) {
        for node in self.spine() {
            if let (Some(holds), Some(fails)) = (self.child(node, true), self.child(node, false)) {
                let both = self[node].members.as_ref().zip(self[holds].members.as_ref());
                self[fails].members = both.map(|(all, passing)| all - passing);
            }
        }
    }
}

impl std::ops::Index<NodeIndex> for CaseTree {
    type Output = Case;

    fn index(&self, node: NodeIndex) -> &Case {
        &self.0[node]
    }
}

impl std::ops::IndexMut<NodeIndex> for CaseTree {
    fn index_mut(&mut self, node: NodeIndex) -> &mut Case {
        &mut self.0[node]
    }
}
