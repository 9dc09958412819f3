//! How the distance of two words is measured.

use crate::algebra::Elem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Metric {
    Hamming,
    /// So many consecutive places count as one.
    Symbols(usize),
    /// Over Z4: Hamming's distance between the binary Gray images.
    Lee,
}

impl Metric {
    /// The places in a symbol.
    pub fn width(self) -> usize {
        if let Metric::Symbols(width) = self { width } else { 1 }
    }

    pub fn weight(self, word: &[Elem]) -> usize {
        match self {
            Metric::Lee => word.iter().map(|&entry| entry.min(4 - entry) as usize).sum(),
            _ => word.chunks(self.width()).filter(|symbol| symbol.iter().any(|&entry| entry != 0)).count(),
        }
    }

    /// The greatest weight of a word with `n` places.
    pub fn most(self, n: usize) -> usize {
        if self == Metric::Lee { 2 * n } else { n / self.width() }
    }
}

/// As keys of saved state have it.
impl std::fmt::Display for Metric {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Metric::Hamming => out.write_str("hamming"),
            Metric::Symbols(width) => write!(out, "symbols of {width}"),
            Metric::Lee => out.write_str("lee"),
        }
    }
}
