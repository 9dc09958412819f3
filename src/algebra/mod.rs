//! Finite fields and polynomials over them. Nothing here knows of codes or of files.

pub mod arithmetic;
pub mod automorphism;
pub mod canonical;
pub mod combinatorics;
mod conway;
pub mod coordinates;
pub mod factor;
mod fibres;
pub mod field;
pub mod greek;
pub mod groebner;
pub mod integer;
pub mod interpolation;
pub mod matrix;
pub mod minors;
pub mod monomial;
pub mod native;
pub mod notation;
pub mod poly;
pub mod program;
pub mod roots;
pub mod span;
mod substitution;
pub mod symmetry;
#[cfg(test)]
mod tests;
pub mod univariate;
mod wide;

pub use field::{Elem, Field};
pub use monomial::{Monomial, Var};
pub use poly::Poly;
pub use span::Span;
