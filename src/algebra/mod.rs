//! Finite fields and polynomials over them. Nothing here knows of codes or of files.

pub mod cyclotomy;
pub mod factor;
pub mod field;
pub mod groebner;
pub mod integers;
pub mod matrix;
pub mod poly;
pub mod program;
pub mod spelling;
pub mod symmetry;
#[cfg(test)]
mod tests;
pub mod univariate;

pub use field::{Domain, Elem, Field, Subfield};
pub use poly::Poly;
pub use poly::monomial::{Monomial, Var};
pub use poly::span::Span;
