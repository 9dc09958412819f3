//! The case split: which members have distance t or more.
//!
//! A `method` turns "V(I^t) is the diagonal" into clauses in the
//! parameters. `simplify` makes them readable, and `levels` grows the case `tree` from them.

mod branch;
mod cell;
mod clause;
mod decompose;
pub mod distributions;
mod eliminate;
mod hull;
mod levels;
mod literal;
mod method;
mod problem;
mod refine;
mod simplify;
mod tree;

pub use branch::Branch;
pub use cell::Cell;
pub use clause::{Clause, Condition};
pub use levels::Splitter;
pub use literal::{Atom, Literal, Truth};
pub use method::Method;
pub use problem::Problem;
pub use refine::refine;
pub use simplify::simplify;
pub use tree::{Case, CaseTree, Example, Findings, Level};
