//! Elements and polynomials as text: for a reader, and for the keys of saved state.

pub mod arrays;
pub mod canonical;
pub mod greek;
pub mod notation;
