mod clause; mod literal;
pub use clause::{Clause, Condition};
pub use literal::{Atom, Literal, Truth};
