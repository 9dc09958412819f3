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
}

impl Proof {
    /// As it follows "proved by".
    pub fn words(self) -> &'static str {
        match self {
            Proof::Search => "a search",
            Proof::Bch => "consecutive zeros",
            Proof::HartmannTzeng => "consecutive zeros, in several runs (Hartmann-Tzeng)",
            Proof::Cauchy => "a Cauchy form",
            Proof::Alternant => "a Cauchy form of the code that it is a subfield subcode of",
        }
    }
}
