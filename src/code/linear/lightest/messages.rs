//! The words of all messages of one weight, up to scaling: a round of Brouwer and Zimmermann's search.
//!
//! The sums over the last few symbols of a message are stored. So a round is a walk through the first
//! symbols, and at each of its ends one pass over a table.

use std::ops::Range;

use itertools::Itertools;

use super::round::{Cut, Found, Round, Searched, Way};
use crate::algebra::Elem;
use crate::algebra::integers::combinatorics::{binomial_estimate, vector_at};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::code::linear::packed::Packing;
use crate::code::linear::systematic::Linear;
use crate::policy::{capacity, choice, cost};

/// The generators that belong to one symbol of the information set.
pub fn groups(code: &Linear, measure: Measure) -> impl Iterator<Item = Range<usize>> {
    let (width, mut end) = (measure.width(), 0);
    let lengths = code.information.chunk_by(move |a, b| a / width == b / width).map(<[usize]>::len);
    lengths.chain(code.torsion.iter().map(|_| 1)).map(move |length| {
        end += length;
        end - length..end
    })
}

/// The estimated steps of a round; infinitely many where the symbols are too large to list.
pub fn round_cost(code: &Linear, measure: Measure, groups: usize, weight: usize) -> f64 {
    let (field, values) = (&code.field, code.field.values_to_try().powi(measure.width() as i32) - 1.0);
    if values > capacity::SYMBOL_VALUES {
        return f64::INFINITY;
    }
    let limbs =
        Packing::new(field, measure, if measure.counts_places() { code.r() } else { code.n() }).stride;
    let count = |weight: usize| binomial_estimate(groups, weight) * values.powi(weight as i32);
    let words = count(weight) / f64::from(field.q() - 1);
    let stored =
        (1..weight).take_while(|&size| choice::extends_sums(count(size), limbs, words)).last().unwrap_or(0);
    let ends = binomial_estimate(groups - stored.min(groups), weight - stored)
        * values.powi((weight - stored) as i32)
        / f64::from(field.q() - 1);
    cost::packed_round(words, ends + count(stored) + count(1) * code.r() as f64 / 8.0, limbs, field.p())
}

pub struct Messages {
    packing: Packing,
    groups: Vec<Range<usize>>,
    /// For each group: the coefficients of its values, those that stand for their multiples first,
    /// and how many those are.
    values: Vec<std::sync::Arc<(Vec<Vec<Elem>>, usize)>>,
    /// The words of all values, group after group, and where each group starts.
    words: Vec<u64>,
    starts: Vec<usize>,
    /// Whether the information places are left out of the words, since their weight is the round's.
    is_bare: bool,
    /// The sums over `after.len() - 1` groups, those that start late first, as words and as a table.
    sums: Vec<u64>,
    table: Vec<u64>,
    /// For each number of groups so far, and each group: how many sums use only groups from that one on.
    after: Vec<Vec<usize>>,
}

fn values_of(length: usize, code: &Linear) -> (Vec<Vec<Elem>>, usize) {
    let q = code.field.q();
    let all = (1..(q as usize).pow(length as u32)).map(|index| vector_at(index, q, length));
    let leads = |value: &Vec<Elem>| {
        value.iter().find(|&&it| it != 0).is_some_and(|&it| it == 1 || !code.field.is_unit(it))
    };
    let (leading, others): (Vec<_>, Vec<_>) = all.partition(leads);
    let count = leading.len();
    ([leading, others].concat(), count)
}

impl Messages {
    pub fn new(code: &Linear, measure: Measure) -> Messages {
        let (groups, is_bare) = (groups(code, measure).collect_vec(), measure.counts_places());
        let packing = Packing::new(&code.field, measure, if is_bare { code.r() } else { code.n() });
        let (mut values, mut words, mut starts) =
            (Vec::<std::sync::Arc<(Vec<Vec<Elem>>, usize)>>::new(), Vec::new(), vec![0]);
        let mut scaled = Vec::new();
        for group in &groups {
            let alike = values
                .last()
                .filter(|last| last.0[0].len() == group.len() && group.start < code.k())
                .cloned();
            let these = alike.unwrap_or_else(|| {
                if group.start < code.k() { values_of(group.len(), code) } else { (vec![vec![1]], 1) }.into()
            });
            for value in &these.0 {
                match is_bare {
                    true if value[0] == 1 => packing.pack(code.row(group.start), &mut words),
                    true => {
                        scaled.clear();
                        scaled.extend(code.row(group.start).iter().map(|&it| code.field.mul(it, value[0])));
                        packing.pack(&scaled, &mut words)
                    }
                    false => packing.pack(&code.word(group.clone().zip(value.iter().copied())), &mut words),
                }
            }
            starts.push(words.len() / packing.stride);
            values.push(these);
        }
        let (sums, after) = (vec![0; packing.stride], vec![vec![1; groups.len() + 1]]);
        Messages { table: packing.table(&sums), packing, groups, values, words, starts, is_bare, sums, after }
    }

    #[inline]
    fn word(&self, index: usize) -> &[u64] {
        &self.words[index * self.packing.stride..][..self.packing.stride]
    }

    fn stored(&self) -> usize {
        self.after.len() - 1
    }

    /// Stores sums of as many groups as pay for a round of this weight.
    fn prepare(&mut self, weight: usize) {
        let (count, stride) = (self.groups.len(), self.packing.stride);
        let values = self.starts[count] as f64 / count as f64;
        let words = binomial_estimate(count, weight) * values.powi(weight as i32) * self.values[0].1 as f64
            / self.values[0].0.len() as f64;
        while let size = self.stored() + 1
            && size < weight
            && choice::extends_sums(binomial_estimate(count, size) * values.powi(size as i32), stride, words)
        {
            let (mut sums, mut after) = (Vec::new(), vec![0; count + 1]);
            for group in (0..count).rev() {
                let shorter = &self.sums[..self.after[size - 1][group + 1] * stride];
                for value in self.starts[group]..self.starts[group + 1] {
                    let start = sums.len();
                    sums.resize(start + shorter.len(), 0);
                    sums[start..]
                        .chunks_exact_mut(stride)
                        .zip(shorter.chunks_exact(stride))
                        .for_each(|(sum, rest)| self.packing.add(self.word(value), rest, sum));
                }
                after[group] = sums.len() / stride;
            }
            self.after.push(after);
            (self.table, self.sums) = (self.packing.table(&sums), sums);
        }
    }

    /// Gets ready for a round, and says how its messages are cut into pieces.
    pub fn cut(&mut self, round: &Round) -> Cut {
        self.prepare(round.weight);
        let (walked, fixed) = (round.weight - self.stored(), usize::from(round.from_first));
        let items = self.groups.len() - self.stored() - fixed;
        Cut { way: Way::Messages, items, depth: walked - fixed, steps: round.steps, enough: round.enough }
    }

    /// The lightest word of a round.
    pub fn round(&mut self, code: &Linear, round: &Round, budget: &Budget) -> Limited<Searched> {
        let cut = self.cut(round);
        let search = |start: &[usize], limit: usize, found: &mut Found, budget: &Budget| {
            let mut keep =
                |weight: usize, word: Vec<Elem>| round.counts(&word).then(|| found.insert((weight, word)).0);
            self.walk(code, round, start, Sink { limit, take: &mut keep }, budget)
        };
        round.run(&cut, code, budget, &search)
    }

    /// Gives `sink` the light words of the messages that have a `start` of the round's
    /// [`cut`](Messages::cut).
    pub fn walk(
        &self,
        code: &Linear,
        round: &Round,
        start: &[usize],
        sink: Sink,
        budget: &Budget,
    ) -> Limited<()> {
        let (walked, fixed) = (round.weight - self.stored(), usize::from(round.from_first));
        let mut walk = MessageWalk {
            messages: self,
            code,
            round,
            start: (0..fixed).chain(start.iter().map(|group| group + fixed)).collect_vec(),
            walked,
            sums: vec![0; (walked + 1) * self.packing.stride],
            path: Vec::new(),
            ends: Vec::new(),
            counts: Vec::new(),
            sink,
            work: 0,
            budget,
        };
        walk.extend(0)?;
        budget.spend(walk.work)
    }

    /// The coefficients of a value, by its number among all.
    fn terms(&self, index: usize) -> impl Iterator<Item = (usize, Elem)> {
        let group = self.starts.partition_point(|&start| start <= index) - 1;
        self.groups[group].clone().zip(self.values[group].0[index - self.starts[group]].iter().copied())
    }

    /// The values that a stored sum is made of.
    fn parts_of(&self, mut index: usize) -> Vec<usize> {
        let part = |size: usize| {
            let group = self.after[size].partition_point(|&count| count > index) - 1;
            let (within, shorter) = (index - self.after[size][group + 1], self.after[size - 1][group + 1]);
            index = within % shorter;
            self.starts[group] + within / shorter
        };
        (1..=self.stored()).rev().map(part).collect()
    }
}

/// Where the light words of a round go.
pub struct Sink<'s> {
    /// Only lighter words are wanted.
    pub limit: usize,
    /// Takes a word with its weight, and may give a lower limit.
    pub take: &'s mut dyn FnMut(usize, Vec<Elem>) -> Option<usize>,
}

struct MessageWalk<'a, 's> {
    messages: &'a Messages,
    code: &'a Linear,
    round: &'a Round,
    /// The groups that the message must start with.
    start: Vec<usize>,
    walked: usize,
    /// The sum at each depth, and the values on the way to it.
    sums: Vec<u64>,
    path: Vec<usize>,
    /// The sums with one more value, each with the number of stored sums that may follow it.
    ends: Vec<u64>,
    counts: Vec<usize>,
    sink: Sink<'s>,
    work: usize,
    budget: &'a Budget,
}

impl MessageWalk<'_, '_> {
    fn extend(&mut self, next: usize) -> Limited<()> {
        let (messages, depth, stride) = (self.messages, self.path.len(), self.messages.packing.stride);
        let last = messages.groups.len() - (self.round.weight - depth);
        let groups = self.start.get(depth).map_or(next..last + 1, |&group| group..(group + 1).min(last + 1));
        let values = |group: usize| {
            messages.starts[group]..if depth == 0 {
                messages.starts[group] + messages.values[group].1
            } else {
                messages.starts[group + 1]
            }
        };
        if depth + 1 == self.walked {
            return if depth == 0 {
                groups.into_iter().try_for_each(|group| self.finish(group..group + 1, values(group)))
            } else {
                self.finish(
                    groups.clone(),
                    messages.starts[groups.start]..messages.starts[groups.end.max(groups.start)],
                )
            };
        }
        for (group, value) in groups.flat_map(|group| values(group).map(move |value| (group, value))) {
            if self.sink.limit <= self.round.enough {
                break;
            }
            let (sum, deeper) = self.sums[depth * stride..].split_at_mut(stride);
            messages.packing.add(sum, messages.word(value), &mut deeper[..stride]);
            self.path.push(value);
            self.extend(group + 1)?;
            self.path.pop();
        }
        Ok(())
    }

    /// Adds each of some values as the last of the walk, and compares with the table.
    #[inline]
    fn finish(&mut self, groups: Range<usize>, values: Range<usize>) -> Limited<()> {
        let (messages, packing, stride) =
            (self.messages, self.messages.packing, self.messages.packing.stride);
        let sum = &self.sums[self.path.len() * stride..][..stride];
        self.ends.resize(values.len() * stride, 0);
        match (sum, &messages.words[values.start * stride..values.end * stride]) {
            (&[limb], words) => self.ends.iter_mut().zip(words).for_each(|(end, word)| *end = limb ^ word),
            (_, words) => self
                .ends
                .chunks_exact_mut(stride)
                .zip(words.chunks_exact(stride))
                .for_each(|(end, word)| packing.add(sum, word, end)),
        }
        packing.for_comparison(&mut self.ends);
        self.counts.clear();
        let after = &messages.after[messages.stored()];
        for group in groups {
            self.counts.resize(messages.starts[group + 1].min(values.end) - values.start, after[group + 1]);
        }
        self.work += stride * (10 + self.counts.len() * (3 + self.counts.first().unwrap_or(&0) / 32));
        let (base, mut from) = (if messages.is_bare { self.round.weight } else { 0 }, 0);
        while self.sink.limit > base.max(self.round.enough)
            && let Some(at) = packing.first_near(
                &self.ends[from * stride..],
                &self.counts[from..],
                &messages.table,
                self.sink.limit - base,
            )
        {
            let end = &self.ends[(from + at) * stride..][..stride];
            let (count, below) = (self.counts[from + at], self.sink.limit - base);
            for (distance, index) in packing.near(end, &messages.table, count, below) {
                if base + distance >= self.sink.limit {
                    break;
                }
                let added = self
                    .path
                    .iter()
                    .copied()
                    .chain([values.start + from + at])
                    .flat_map(|value| messages.terms(value));
                let taken = messages
                    .parts_of(index)
                    .into_iter()
                    .flat_map(|value| messages.terms(value))
                    .map(|(row, it)| (row, self.code.field.neg(it)));
                let lower = (self.sink.take)(base + distance, self.code.word(added.chain(taken)));
                self.sink.limit = lower.unwrap_or(self.sink.limit);
                self.work += if lower.is_none() { cost::new_vector(4 * self.code.n()) } else { 0 };
            }
            from += at + 1;
        }
        if self.work > capacity::STEPS_BETWEEN_CHECKS {
            self.budget.spend(std::mem::take(&mut self.work))?;
        }
        Ok(())
    }
}
