//! Matrix Market and alist files. Their matrices stay sparse.

pub mod alist;
pub mod market;
mod numbers;
pub mod qdistrnd;
