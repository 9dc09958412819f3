//! x
#![allow(dead_code)]
mod algebra;
mod bits;
mod budget;
mod split; mod count;
mod family; mod error; pub use error::Error; pub use family::Family;
