//! Statements about the parameters: literals, clauses of them, and conditions, which are lists of clauses.

mod branch;
pub mod canonical;
mod clause;
mod condition;
mod literal;
mod region;

pub use branch::{Branch, reduced_basis};
pub use clause::Clause;
pub use condition::Condition;
pub use literal::{Atom, Claim, Literal};
pub use region::Region;
