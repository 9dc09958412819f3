//! The case split: which members have distance t or more, or meet a requirement.
//!
//! A `method` turns "V(I^t) is the diagonal" into clauses in the parameters, and `simplify` makes them
//! readable. Or a `census` looks at the members themselves. Either way, `levels` splits the case `tree`.

mod census;

pub mod distributions;
mod eliminate;
pub mod every_field;
mod frame;

mod levels;
pub mod member;
mod method;
mod parts;
mod problem;
mod refine;
pub mod requirement;
mod simplify;
mod tree;

pub use census::Symmetries;
pub use frame::{Frame, each_member};
pub use levels::{Settings, Splitter};
pub use method::Method;
pub use parts::plant;
pub use problem::Problem;
pub use refine::refine;
pub use simplify::simplify;
pub use tree::{Case, CaseTree, Example, Findings, Level, Outcome, Part, Record};
