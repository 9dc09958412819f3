//! Growing one cluster after another, depth first.
//!
//! Some move of the word that is not taken yet changes each violated check. So a cluster branches on the free
//! moves of one such check, and each branch bars those before it. Violated checks without a common free move
//! need a move each, which bounds the weight that is still to come.

use std::ops::ControlFlow::{self, Break, Continue};

use super::moves::Moves;
use super::stages::{CHEAP, Stages};
use crate::algebra::Elem;
use crate::budget::{Budget, Limited};
use crate::policy::{capacity, cost};

/// The mark of a move that is taken or ruled out. Lesser marks tell which check of a packing has the move.
const BARRED: u32 = u32::MAX;

/// Which words of up to some weight a walk must meet.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    /// A lightest one that counts. No part of it is a word, and it holds at most half of any stabiliser.
    Lightest,
    /// Each, once. None is lighter than this.
    All { least: usize },
}

/// One move of the cluster, with where its parts of the stacks start.
#[derive(Clone, Copy)]
struct Level {
    taken: u32,
    violated: usize,
    trail: usize,
    options: usize,
    /// The option to take next.
    next: usize,
}

pub struct Walk<'a> {
    moves: &'a Moves,
    stages: &'a Stages,
    wanted: Wanted,
    weight: usize,
    stage: u32,
    heaviest: usize,
    /// How many moves of the order of the stages are barred.
    passed: usize,
    marks: Vec<u32>,
    last_mark: u32,
    syndrome: Vec<Elem>,
    /// For each stabiliser, its cost less twice that of its moves in the cluster.
    room: Vec<i32>,
    levels: Vec<Level>,
    /// For each level: the violated checks, the newest first; the moves that it barred; and those to try.
    violated: Vec<u32>,
    trail: Vec<u32>,
    options: Vec<u32>,
    /// The steps since this was last taken.
    pub work: usize,
}

impl<'a> Walk<'a> {
    pub fn new(moves: &'a Moves, stages: &'a Stages, wanted: Wanted, weight: usize) -> Walk<'a> {
        let cost_of = |row: &[(u32, ())]| row.iter().map(|it| stages.costs[it.0 as usize]).sum();
        Walk {
            moves,
            stages,
            wanted,
            weight,
            stage: 0,
            heaviest: 0,
            passed: 0,
            marks: vec![0; moves.count()],
            last_mark: 0,
            syndrome: vec![0; moves.of_check.height()],
            room: moves.stabilisers.rows().map(cost_of).collect(),
            levels: Vec::new(),
            violated: Vec::new(),
            trail: Vec::new(),
            options: Vec::new(),
            work: moves.count() / 4 + moves.stabilisers.held(),
        }
    }

    pub fn cluster(&self) -> impl ExactSizeIterator<Item = u32> {
        self.levels.iter().map(|level| level.taken)
    }

    pub fn stage(&self) -> usize {
        self.stage as usize
    }

    pub fn is_a_word(&self) -> bool {
        self.levels.last().is_some_and(|level| level.violated == self.violated.len())
    }

    /// The number of branches of the cluster.
    pub fn branches(&self) -> usize {
        self.levels.last().map_or(0, |level| self.options.len() - level.options)
    }

    /// Drops the cluster, and takes the first move of a stage.
    pub fn start(&mut self, stage: usize) {
        while !self.levels.is_empty() {
            self.retreat();
        }
        self.unbar(0);
        let (Stages { list, order, .. }, passed) = (self.stages, self.stages.list[stage].orbit.start);
        let mark = if passed > self.passed { BARRED } else { 0 };
        let between = &order[self.passed.min(passed)..self.passed.max(passed)];
        between.iter().for_each(|&one| self.marks[one as usize] = mark);
        self.work += between.len();
        (self.stage, self.passed, self.heaviest) = (stage as u32, passed, list[stage].heaviest);
        self.take(list[stage].first);
        match list[stage].second {
            Some(second) if self.weight > 1 && self.marks[second as usize] != BARRED => {
                self.options.push(second)
            }
            Some(_) => {}
            None => self.expand(),
        }
    }

    /// Takes one branch, as if those before it had been walked.
    pub fn follow(&mut self, branch: usize) {
        let first = self.options.len() - self.branches();
        (first..first + branch).for_each(|at| self.bar(self.options[at]));
        self.take(self.options[first + branch]);
        self.expand();
    }

    /// Shows `visit` each word among the cluster and all that grow from it.
    pub fn words(
        &mut self,
        visit: &mut dyn FnMut(&Walk) -> ControlFlow<()>,
        budget: &Budget,
    ) -> Limited<ControlFlow<()>> {
        let depth = self.levels.len();
        if self.is_a_word() && visit(self).is_break() {
            return Ok(Break(()));
        }
        let mut paid = self.work;
        while self.advance(depth) {
            if self.is_a_word() && visit(self).is_break() {
                return budget.spend(self.work - paid).map(|()| Break(()));
            } else if self.work > paid + capacity::STEPS_BETWEEN_CHECKS {
                budget.spend(self.work - std::mem::replace(&mut paid, self.work))?;
            }
        }
        budget.spend(self.work - paid).map(|()| Continue(()))
    }

    /// The same from the start of every stage.
    pub fn all_stages(
        &mut self,
        visit: &mut dyn FnMut(&Walk) -> ControlFlow<()>,
        budget: &Budget,
    ) -> Limited<()> {
        for stage in 0..self.stages.list.len() {
            self.start(stage);
            budget.spend(2 * cost::CLUSTER)?;
            if self.words(visit, budget)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Shows `visit` the branches that lead to each cluster of a size, and to each word that is smaller.
    pub fn paths(&mut self, size: usize, visit: &mut dyn FnMut(&mut dyn Iterator<Item = usize>)) {
        loop {
            if self.levels.len() == size || self.is_a_word() {
                if self.branches() > 0 || self.is_a_word() {
                    let above = &self.levels[..self.levels.len() - 1];
                    visit(&mut above.iter().map(|level| level.next - 1 - level.options));
                }
                self.options.truncate(self.options.len() - self.branches());
            }
            if !self.advance(1) {
                return;
            }
        }
    }

    /// Goes to the next cluster that keeps the first `depth` moves; false if there is none.
    #[inline(always)]
    fn advance(&mut self, depth: usize) -> bool {
        while let Some(level) = self.levels.last_mut() {
            if let Some(&one) = self.options.get(level.next) {
                level.next += 1;
                self.take(one);
                self.expand();
                return true;
            } else if self.levels.len() == depth {
                break;
            }
            self.retreat();
        }
        false
    }

    #[inline(always)]
    fn bar(&mut self, one: u32) {
        if std::mem::replace(&mut self.marks[one as usize], BARRED) != BARRED {
            self.trail.push(one);
        }
    }

    #[inline(always)]
    fn unbar(&mut self, kept: usize) {
        self.trail[kept..].iter().for_each(|&one| self.marks[one as usize] = 0);
        self.trail.truncate(kept);
    }

    /// The move stays barred for the branches after it.
    #[inline(always)]
    fn take(&mut self, one: u32) {
        let (moves, start, options) = (self.moves, self.violated.len(), self.options.len());
        let (former, changes) =
            (self.levels.last().map_or(0, |it| it.violated), moves.syndromes.row(one as usize));
        self.bar(one);
        self.levels.push(Level {
            taken: one,
            violated: start,
            trail: self.trail.len(),
            options,
            next: options,
        });
        self.violated.resize(2 * start - former + changes.len(), 0);
        let ((before, after), syndrome, mut count) =
            (self.violated.split_at_mut(start), &mut self.syndrome[..], 0);
        for &(check, entry) in changes {
            let was = syndrome[check as usize];
            syndrome[check as usize] = moves.field.add(was, entry);
            after[count] = check;
            count += usize::from(was == 0);
        }
        for &check in &before[former..] {
            after[count] = check;
            count += usize::from(syndrome[check as usize] != 0);
        }
        self.violated.truncate(start + count);
        self.work += cost::CLUSTER + cost::looking_at(changes.len() + count);
        self.bar_what_it_excludes(one);
    }

    #[inline(always)]
    fn bar_what_it_excludes(&mut self, one: u32) {
        let (moves, Stages { apart, costs, .. }) = (self.moves, self.stages);
        if moves.values > 1 {
            let first = one - one % moves.values;
            (first..first + moves.values).for_each(|other| self.bar(other));
        }
        for &(other, from) in apart.row(one as usize) {
            if from <= self.stage {
                self.bar(other);
            }
        }
        if self.wanted == Wanted::Lightest {
            for &(stabiliser, ()) in moves.stabilisers_of.row(one as usize) {
                self.room[stabiliser as usize] -= 2 * costs[one as usize];
                let room = self.room[stabiliser as usize];
                if room < 2 * (CHEAP + 1) {
                    let others = moves.stabilisers.row(stabiliser as usize).iter().map(|it| it.0);
                    others.filter(|&it| 2 * costs[it as usize] > room).for_each(|it| self.bar(it));
                }
            }
        }
    }

    #[inline(always)]
    fn retreat(&mut self) {
        let (moves, Some(level)) = (self.moves, self.levels.pop()) else { return };
        for &(check, entry) in moves.syndromes.row(level.taken as usize) {
            self.syndrome[check as usize] = moves.field.sub(self.syndrome[check as usize], entry);
        }
        if self.wanted == Wanted::Lightest {
            for &(stabiliser, ()) in moves.stabilisers_of.row(level.taken as usize) {
                self.room[stabiliser as usize] += 2 * self.stages.costs[level.taken as usize];
            }
        }
        self.unbar(level.trail);
        self.violated.truncate(level.violated);
        self.options.truncate(level.options);
    }

    /// Lists the branches of the cluster.
    #[inline(always)]
    fn expand(&mut self) {
        let (left, first) = (self.weight - self.levels.len(), self.levels.last().map_or(0, |it| it.violated));
        let count = self.violated.len() - first;
        if count == 0 && matches!(self.wanted, Wanted::All { least } if least <= left) {
            self.work += self.marks.len();
            self.options.extend((0..).zip(&self.marks).filter(|it| *it.1 != BARRED).map(|it| it.0));
        } else if (1..=left * self.heaviest).contains(&count) {
            // With two moves left, the weight of the syndrome tells nearly all that a packing would.
            let unpacked = Packing { first_mark: BARRED, size: 0, branch: self.violated[first] };
            if let Some(packing) = if left <= 2 { Some(unpacked) } else { self.pack(first, left) } {
                self.list_options(packing, count, left);
            }
        }
    }

    /// Marks the free moves of violated checks that share none. `None` if they need more than is `left`.
    #[inline(always)]
    fn pack(&mut self, first: usize, left: usize) -> Option<Packing> {
        if self.last_mark > BARRED / 2 {
            self.marks.iter_mut().filter(|it| **it != BARRED).for_each(|it| *it = 0);
            self.last_mark = 0;
        }
        let (marks, mut best) = (&mut self.marks[..], usize::MAX);
        let mut packing = Packing { first_mark: self.last_mark + 1, size: 0, branch: 0 };
        for &check in &self.violated[first..] {
            let (row, mut free, mut latest) = (self.moves.of_check.row(check as usize), 0, 0);
            for &(one, ()) in row {
                let above = marks[one as usize].wrapping_add(1);
                (free, latest) = (free + usize::from(above != 0), latest.max(above));
            }
            self.work += cost::looking_at(row.len());
            // A check that shares a move is the better branch, since that move closes a loop.
            let is_apart = latest <= packing.first_mark;
            let rank = 2 * free + 3 * usize::from(is_apart);
            (best, packing.branch) = if rank < best { (rank, check) } else { (best, packing.branch) };
            if is_apart {
                (self.last_mark, packing.size) = (self.last_mark + 1, packing.size + 1);
                if free == 0 || packing.size > left {
                    return None;
                }
                row.iter().for_each(|it| marks[it.0 as usize] = marks[it.0 as usize].max(self.last_mark));
            }
        }
        Some(packing)
    }

    /// The free moves of the branch that leave enough weight. The others are barred.
    #[inline(always)]
    fn list_options(&mut self, packing: Packing, violated: usize, left: usize) {
        let moves = self.moves;
        for &(one, ()) in moves.of_check.row(packing.branch as usize) {
            let own = self.marks[one as usize];
            if own == BARRED {
                continue;
            }
            let (changes, mut met) = (moves.syndromes.row(one as usize), 0);
            changes.iter().for_each(|it| met += usize::from(self.syndrome[it.0 as usize] != 0));
            self.work += cost::looking_at(changes.len());
            let needed = packing.size - usize::from(own >= packing.first_mark);
            let fits = violated + changes.len() - 2 * met <= (left - 1) * self.heaviest
                && needed < left
                && (packing.size == 0
                    || needed + changes.len() - met < left
                    || needed + self.new_needs(one, packing.first_mark) < left);
            if fits { self.options.push(one) } else { self.bar(one) }
        }
    }

    /// The checks that a move would violate, and that share no free move with the rest of the packing.
    #[inline(always)]
    fn new_needs(&mut self, one: u32, first_mark: u32) -> usize {
        let (moves, marks, mut needs) = (self.moves, &self.marks[..], 0);
        let own = marks[one as usize];
        for &(check, _) in moves.syndromes.row(one as usize) {
            if self.syndrome[check as usize] == 0 {
                let (row, mut is_shared) = (moves.of_check.row(check as usize), false);
                for &(other, ()) in row {
                    let mark = marks[other as usize];
                    is_shared |= (mark.wrapping_add(1) > first_mark) & (mark != own);
                }
                self.work += cost::looking_at(row.len());
                needs += usize::from(!is_shared);
            }
        }
        if moves.is_unlooped[one as usize] { needs } else { needs.min(1) }
    }
}

/// Violated checks that share no free move. Their moves have the marks from `first_mark` up.
#[derive(Clone, Copy)]
struct Packing {
    first_mark: u32,
    size: usize,
    /// The violated check to branch on.
    branch: u32,
}
