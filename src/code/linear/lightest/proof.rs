//! What proved the lower bound on a distance.

use serde::{Deserialize, Serialize};

/// Saved state holds these, so their JSON must not change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Proof {
    #[default]
    Search,
    Bch,
    HartmannTzeng,
    Cauchy,
    Alternant,
    Clusters,
    Cycles,
}

impl Proof {
    /// Whether it comes from the code's structure.
    pub fn is_a_theorem(self) -> bool {
        !matches!(self, Proof::Search | Proof::Clusters | Proof::Cycles)
    }

    /// As it follows "proved by".
    pub fn words(self) -> &'static str {
        match self {
            Proof::Search => "a search",
            Proof::Clusters => "a search by clusters",
            Proof::Cycles => "a search for shortest cycles",
            Proof::Bch => "consecutive zeros",
            Proof::HartmannTzeng => "consecutive zeros, in several runs (Hartmann-Tzeng)",
            Proof::Cauchy => "a Cauchy form",
            Proof::Alternant => "a Cauchy form of the code that it is a subfield subcode of",
        }
    }
}
