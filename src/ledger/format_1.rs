//! Folders of format 1, which are read and never written.
//!
//! Their keys are hashes of Rust values. Those of counts and of a census cover all that a piece depends on.
//! Those of a search for light words leave out the field and the weight that ended a piece early. So a row of
//! a sweep may rest on a false piece, and none is reused.

use std::hash::{Hash, Hasher};

use serde::Deserialize;

/// SipHash-1-3 with a zero key, which was `DefaultHasher` when these folders were written.
pub fn key(of: impl Hash) -> u64 {
    let mut hasher = siphasher::sip::SipHasher13::new();
    of.hash(&mut hasher);
    hasher.finish()
}

/// The properties that there were, in the order that their hashes depend on.
#[derive(Hash)]
#[repr(isize)]
pub enum Property {
    Distance(usize),
    DualDistance(usize),
    Recovers(Vec<usize>),
    Rank(usize) = 4,
}

/// What the first line of a file says was asked.
#[derive(Deserialize)]
pub(super) struct Header {
    pub name: String,
    pub family: String,
    pub options: String,
    cut: String,
}

impl Header {
    /// The checksum of each piece starts from this.
    pub(super) fn salt(&self) -> u32 {
        crc32fast::hash(format!("{} {} {}", self.family, self.options, self.cut).as_bytes())
    }

    pub(super) fn is_cut_as_released(&self) -> bool {
        self.cut.ends_with(", cut 1")
    }
}

/// Whether a result has the shape of a search's: nothing, or a weight with a word.
pub(super) fn is_of_a_search(result: &str) -> bool {
    serde_json::from_str::<Option<(usize, Vec<u32>)>>(result).is_ok()
}
