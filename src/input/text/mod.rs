//! What every reader needs of plain text: its encoding, separators, names and numerals.

pub mod digits;
pub mod names;
pub mod pattern;
pub mod separators;
pub mod source;
