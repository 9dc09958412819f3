//! What a report is to say of how its input was read.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::algebra::Field;
use crate::error::excerpt;
use crate::family::Note;

/// A report shows this many of the entries that were reduced, and this many other notes.
const SHOWN_RESIDUES: usize = 2;
const SHOWN_NOTES: usize = 8;

#[derive(Clone, Default)]
pub struct Notes {
    all: IndexSet<Note>,
    residues: IndexSet<String>,
}

impl Notes {
    pub fn state(&mut self, text: String) {
        self.all.insert(Note { text, is_doubt: false });
    }

    pub fn doubt(&mut self, text: String) {
        self.all.insert(Note { text, is_doubt: true });
    }

    /// An entry of a matrix that is a number, and may have been reduced.
    /// Only over GF(2) is a sign a surprise.
    pub fn entry(&mut self, is_negative: bool, digits: &str, field: &Field) {
        let Some(p) = field.residues() else { return };
        let is_plain =
            digits.parse().is_ok_and(|size: u32| size < p && !(is_negative && p == 2 && size == 1));
        if !is_plain && self.residues.len() < SHOWN_RESIDUES {
            self.residues.insert(format!("{}{}", if is_negative { "-" } else { "" }, excerpt(digits)));
        }
    }

    pub fn absorb(&mut self, other: &Notes) {
        self.all.extend(other.all.iter().cloned());
        self.residues.extend(other.residues.iter().cloned());
        self.residues.truncate(SHOWN_RESIDUES);
    }

    pub fn finish(&self, field: &Field) -> Vec<Note> {
        let (entries, p) = (self.residues.iter().join(" and "), field.characteristic());
        let residues = Note {
            text: format!("Entries such as {entries} are read as residues mod {p}."),
            is_doubt: p == 2u8.into(),
        };
        self.all.iter().take(SHOWN_NOTES).cloned().chain((!entries.is_empty()).then_some(residues)).collect()
    }
}
