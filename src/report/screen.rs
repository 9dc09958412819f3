//! Keeping a short report to one screen. A part is shown whole or not at all, and nothing is cut.

use super::document::{Block, Document, Line};
use super::render::text;

/// The lines that a report on a family, or on one of its cases, should stay within.
const SCREEN: usize = 44;

/// The answer gets at least and at most so many of them.
const ANSWER: [usize; 2] = [12, 30];

/// No part of more characters fits a screen.
pub const CHARACTERS: usize = SCREEN * text::WIDTH;

pub fn height(blocks: &[Block]) -> usize {
    text::render(blocks, false).lines().count()
}

/// A part that a short report may leave out, and the line that then stands for it.
pub struct Optional {
    pub whole: Option<Vec<Block>>,
    pub brief: Line,
}

impl Document {
    /// The lines that are left for the family or the case in hand.
    fn room(&self) -> usize {
        let start = self.blocks.iter().rposition(|it| matches!(it, Block::Section(_))).unwrap_or(0);
        SCREEN.saturating_sub(height(&self.blocks[start..]))
    }

    /// Whether the answer fits, with so many lines still to come.
    pub fn has_room_for_the_answer(&self, answer: &[Block], to_come: usize) -> bool {
        self.full || height(answer) <= self.room().saturating_sub(to_come).clamp(ANSWER[0], ANSWER[1])
    }

    /// Adds, in order, the parts of at most `most` lines that still fit. The others are named last.
    pub fn add_those_that_fit(&mut self, parts: Vec<Optional>, most: usize) {
        let (mut left_out, total, mut room) = (Vec::new(), parts.len(), self.room());
        for (at, Optional { whole, brief }) in parts.into_iter().enumerate() {
            let others = left_out.len() + total - at - 1;
            let spare = room.saturating_sub(if others > 0 { others + 2 } else { 0 }).min(most);
            let lines = whole.as_deref().filter(|_| !self.full).map_or(0, height);
            match whole.filter(|_| lines <= spare) {
                Some(whole) => {
                    self.blocks.extend(whole);
                    room -= lines;
                }
                None => left_out.push(brief),
            }
        }
        if !left_out.is_empty() {
            self.heading("Not shown here:");
            self.list(left_out);
        }
    }
}
