//! The lightest word of a linear code: which search runs next, and what each round proves.
//!
//! Once all messages of weight up to w have been seen on an information set, every other word has more
//! than w symbols there. Disjoint sets add up (Brouwer and Zimmermann). Syndromes rule out one weight
//! at a time, and minors rule out all below Singleton's bound at once.

use itertools::Itertools;

use super::cut::{Found, Round, Searched};
use super::messages::{self, Messages};
use super::quest::Quest;
use super::systematic::Linear;
use super::{pivoting, structure, superregular, syndromes};
use crate::algebra::Elem;
use crate::budget::{Budget, Limited, Steps, Stop};
use crate::code::Metric;
use crate::policy::{capacity, choice};

struct InformationSet<'a> {
    code: std::borrow::Cow<'a, Linear>,
    messages: Option<Messages>,
    progress: Progress,
}

#[derive(Clone, Copy)]
struct Progress {
    symbols: usize,
    /// Its symbols that prove nothing: those of earlier sets, and generators of order 2.
    shared: usize,
    /// All messages up to this weight have been seen.
    done: usize,
}

struct Search<'a> {
    code: &'a Linear,
    metric: Metric,
    quest: &'a mut Quest,
    budget: &'a Budget,
    /// The weight of the lightest word so far, or what is enough.
    bound: usize,
    /// The floor if other shards find nothing lighter. The rounds go by it, so that a shard does its share of each.
    floor: usize,
    /// Whether every round was done in full, so that `floor` is proved.
    is_whole: bool,
    /// The bound at the first round that is long enough to be saved and shared.
    first_shared_bound: Option<usize>,
    divisor: usize,
    is_cyclic: Option<bool>,
    sets: Vec<InformationSet<'a>>,
    used: Vec<bool>,
    /// For each weight from 1: the steps of a round, and whether it lists messages.
    costs: Vec<(f64, bool)>,
    luck_tried: f64,
    columns: Option<super::meeting::Columns>,
}

pub fn search(code: &Linear, metric: Metric, quest: &mut Quest, budget: &Budget) -> Limited<()> {
    let answer = quest.answer(code, metric, budget);
    if quest.recall(&answer, code, metric) {
        return Ok(());
    }
    let (bound, divisor) =
        (quest.bound(code, metric), if metric == Metric::Hamming { structure::divisor(code) } else { 1 });
    let used = vec![false; code.n() / metric.width()];
    let mut search = Search {
        code,
        metric,
        floor: quest.floor,
        is_whole: true,
        first_shared_bound: None,
        quest,
        budget,
        bound,
        divisor,
        is_cyclic: None,
        sets: Vec::new(),
        used,
        costs: Vec::new(),
        luck_tried: 0.0,
        columns: None,
    };
    search.add_set(std::borrow::Cow::Borrowed(code));
    search.raise_floor(if search.sets[0].progress.symbols == 0 { usize::MAX } else { 1 });
    search.run()?;
    if !search.is_whole {
        return Err(Stop::OutOfReach);
    } else if search.first_shared_bound.is_some() {
        quest.keep(&answer, code);
    }
    Ok(())
}

impl<'a> Search<'a> {
    fn run(&mut self) -> Limited<()> {
        let (code, metric) = (self.code, self.metric);
        while self.floor < self.bound && !(self.quest.takes_any && self.quest.lightest.is_some()) {
            let (floor, (to_finish, sets)) = (self.floor, self.plan(self.bound));
            let (at, weight) = self.next_round(sets);
            let (steps, by_syndromes) = (self.cost(weight).0, syndromes::cost(code, metric, floor));
            let is_open_for_mds = metric == Metric::Hamming
                && self.bound == code.r() + 1
                && floor <= code.r()
                && !code.field.is_gf2();
            if self.is_cyclic.is_none() && steps.min(by_syndromes) > (code.n() * code.k()) as f64 * 50.0 {
                self.is_cyclic = Some(metric.width() == 1 && structure::is_cyclic(code));
                self.raise_floor(self.proved(&self.progress()));
            } else if is_open_for_mds
                && let by_minors = superregular::cost(code)
                && by_minors < to_finish
                && by_minors < choice::MDS_AHEAD * steps.min(by_syndromes)
            {
                self.afford(by_minors / choice::EARLY_FIND, "every minor")?;
                let searched = superregular::refute(code, &self.round(0, by_minors, false), self.budget)?;
                let found = self.found_in(searched);
                if found.is_none() {
                    self.raise_floor(code.r() + 1);
                }
                self.keep_places(found)?;
            } else if by_syndromes < self.steps_to(floor + 1, sets)
                && (self.quest.lightest.is_some() || self.bound == self.quest.enough || by_syndromes < steps)
            {
                self.search_syndromes(floor, by_syndromes)?;
            } else if steps > choice::TRIES_LUCK_ABOVE && choice::lucky_steps(steps) > 2.0 * self.luck_tried {
                self.try_luck(choice::lucky_steps(steps))?;
            } else if at == self.sets.len() {
                let order =
                    (0..code.n()).sorted_by_key(|place| self.used[place / metric.width()]).collect_vec();
                self.add_set(std::borrow::Cow::Owned(Linear::in_order(
                    code.rows(self.budget)?,
                    &order,
                    &code.field,
                    self.budget,
                )?));
                self.raise_floor(self.proved(&self.progress()));
            } else {
                self.afford(steps, "messages")?;
                self.search_set(at, weight)?;
                self.sets[at].progress.done = weight;
                self.raise_floor(self.proved(&self.progress()));
            }
        }
        Ok(())
    }

    /// Finds a word of a weight, or rules it out. A round that is out of reach may still meet one of many words early.
    fn search_syndromes(&mut self, weight: usize, steps: f64) -> Limited<()> {
        let (code, round, budget) = (self.code, self.round(weight, steps, false), self.budget);
        let searched = match self.afford(steps / choice::EARLY_FIND, "syndromes") {
            Ok(()) => syndromes::round(code, &round, &mut self.columns, budget)?,
            Err(stop) => {
                let words = syndromes::expected_words(code, self.metric, weight);
                let steps = choice::steps_for_a_common_word(steps, words)
                    .filter(|_| !budget.is_rationed())
                    .ok_or(stop)?;
                budget
                    .attempt(steps, |it| syndromes::round(code, &round, &mut self.columns, &it.inner()))?
                    .ok_or(stop)?
            }
        };
        let found = self.found_in(searched);
        if found.is_none() {
            self.raise_floor(weight + 1);
        }
        self.keep_places(found)
    }

    fn afford(&self, steps: f64, way: &str) -> Limited<()> {
        if steps > choice::WORTH_A_DETOUR && !self.budget.is_inner {
            let (floor, bound) = (self.quest.floor, self.bound);
            tracing::info!(
                "the distance is from {floor} to {bound}: next by {way} (estimate: {})",
                Steps(steps)
            );
            self.budget.announce(format!("the distance is from {floor} to {bound}"));
        }
        self.budget.spend(crate::policy::cost::PLANNING_A_ROUND).and_then(|()| self.budget.afford(steps))
    }

    fn raise_floor(&mut self, proved: usize) {
        // What is proved holds of the words that were not seen, and one that was seen may be lighter.
        let rounded = proved.max(self.floor).min(self.bound).next_multiple_of(self.divisor);
        self.floor = rounded.min(self.bound).max(self.floor);
        if self.is_whole {
            self.quest.floor = self.floor;
        }
    }

    fn found_in(&mut self, searched: Searched) -> Found {
        self.is_whole &= searched.is_whole;
        searched.found
    }

    fn round(&mut self, weight: usize, steps: f64, from_first: bool) -> Round {
        if steps >= choice::WORTH_KEEPING {
            self.first_shared_bound.get_or_insert(self.bound);
        }
        let takes_any = self.quest.takes_any;
        let enough = if takes_any { self.bound - 1 } else { self.quest.floor };
        let beyond_any_floor = self.first_shared_bound.filter(|_| !takes_any).unwrap_or(usize::MAX);
        Round {
            weight,
            limit: self.bound,
            enough,
            takes_any,
            beyond_any_floor,
            from_first,
            metric: self.metric,
            steps,
        }
    }

    fn keep(&mut self, word: Option<Vec<Elem>>) {
        if let Some(word) = word
            && let weight = self.metric.weight(&word)
            && weight < self.bound
        {
            (self.bound, self.quest.lightest) = (weight, Some(word));
        }
    }

    fn keep_places(&mut self, found: Found) -> Limited<()> {
        let Some((_, places)) = found else { return Ok(()) };
        let word = self
            .code
            .words_within(&places.into_iter().map(|place| place as usize).collect_vec(), self.budget)?
            .pop()
            .ok_or_else(|| self.budget.fault("a search found places that hold no word"))?;
        self.keep(Some(word));
        Ok(())
    }

    fn add_set(&mut self, code: std::borrow::Cow<'a, Linear>) {
        let groups = messages::groups(&code, self.metric);
        let is_new = |group: &&std::ops::Range<usize>| {
            code.information
                .get(group.start)
                .is_some_and(|place| !std::mem::replace(&mut self.used[place / self.metric.width()], true))
        };
        let progress = Progress {
            symbols: groups.len(),
            shared: groups.len() - groups.iter().filter(is_new).count(),
            done: 0,
        };
        self.sets.push(InformationSet { code, messages: None, progress });
    }

    fn progress(&self) -> Vec<Progress> {
        self.sets.iter().map(|set| set.progress).collect()
    }

    /// The least weight of a word that has not been seen.
    fn proved(&self, sets: &[Progress]) -> usize {
        if sets.iter().any(|set| set.done >= set.symbols) {
            return usize::MAX;
        }
        // Over all shifts of a word of a cyclic code, each place falls k times into the first set.
        let by_shifts = (self.is_cyclic == Some(true))
            .then(|| ((sets[0].done + 1) * self.code.n()).div_ceil(self.code.k()));
        sets.iter()
            .map(|set| (set.done + 1).saturating_sub(set.shared))
            .sum::<usize>()
            .max(by_shifts.unwrap_or(0))
            .next_multiple_of(self.divisor)
    }

    fn cost(&mut self, weight: usize) -> (f64, bool) {
        while self.costs.len() < weight {
            let (weight, symbols) = (self.costs.len() + 1, self.sets[0].progress.symbols);
            let by_messages = messages::round_cost(self.code, self.metric, symbols.max(weight), weight);
            let by_pivoting = if self.metric == Metric::Hamming && !self.code.field.is_gf2() {
                pivoting::round_cost(self.code, weight)
            } else {
                f64::INFINITY
            };
            self.costs.push((by_messages.min(by_pivoting), by_messages < by_pivoting));
        }
        self.costs[weight - 1]
    }

    /// The progress of `count` sets, with a guess at those that are not made yet.
    fn expected(&self, count: usize) -> Vec<Progress> {
        let (symbols, unused) =
            (self.sets[0].progress.symbols, self.used.iter().filter(|&&used| !used).count());
        let guess = |later: usize| Progress {
            symbols,
            shared: (later * symbols).saturating_sub(unused).min(symbols),
            done: 0,
        };
        self.sets.iter().map(|set| set.progress).chain((1..).map(guess)).take(count).collect()
    }

    /// The set that is furthest behind, among the first few, and its next weight.
    fn next_round(&self, count: usize) -> (usize, usize) {
        let sets = self.expected(count);
        let at = sets.iter().position_min_by_key(|set| set.done).unwrap_or(0);
        (if count > self.sets.len() && sets[at].done > 0 { self.sets.len() } else { at }, sets[at].done + 1)
    }

    fn steps_to(&mut self, target: usize, count: usize) -> f64 {
        let mut sets = self.expected(count);
        let mut steps = (count.saturating_sub(self.sets.len()) * self.code.k().pow(2)) as f64
            * (20 + self.code.n() * if !self.code.field.domain.is_listed() { 200 } else { 1 }) as f64;
        sets.extend(self.sets.iter().skip(count).map(|set| set.progress));
        while self.proved(&sets) < target && steps < 1e30 {
            let at = sets[..count].iter().position_min_by_key(|set| set.done).unwrap_or(0);
            sets[at].done += 1;
            steps += self.cost(sets[at].done).0;
        }
        steps
    }

    /// The number of sets that proves a target soonest, after the steps that it takes.
    fn plan(&mut self, target: usize) -> (f64, usize) {
        let symbols = self.sets[0].progress.symbols;
        let unused = self.used.iter().filter(|&&used| !used).count();
        let is_fruitless = self.sets.len() > 1
            && self.sets.last().is_some_and(|set| set.progress.shared == set.progress.symbols);
        let more = if is_fruitless || self.code.k() * self.code.n() > capacity::DENSE_COEFFICIENTS {
            0
        } else {
            unused.div_ceil(symbols)
        };
        let most = (self.sets.len() + more).min(capacity::INFORMATION_SETS);
        if self.sets[0].progress.done == 0 {
            return (self.steps_to(target, 1), 1);
        }
        (1..=most)
            .map(|count| (self.steps_to(target, count), count))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or((0.0, 1))
    }

    fn search_set(&mut self, at: usize, weight: usize) -> Limited<()> {
        let ((steps, by_messages), code) = (self.cost(weight), &self.sets[at].code);
        let from_first = self.metric.width() == 1
            && code.torsion.is_empty()
            && structure::is_circulant(&code.redundancy, code.k());
        let steps = if from_first { steps * weight as f64 / code.k() as f64 } else { steps };
        let round = self.round(weight, steps, from_first);
        let InformationSet { code, messages, .. } = &mut self.sets[at];
        if !by_messages {
            let searched = pivoting::round(code, &round, self.budget)?;
            let found = self.found_in(searched);
            return self.keep_places(found);
        }
        let searched = messages.get_or_insert_with(|| Messages::new(code, self.metric)).round(
            code,
            &round,
            self.budget,
        )?;
        let found = self.found_in(searched);
        self.keep(found.map(|it| it.1));
        Ok(())
    }

    /// Light messages on random information sets. They prove nothing but their words.
    fn try_luck(&mut self, steps: f64) -> Limited<()> {
        let (code, width, mut random) =
            (self.code, self.metric.width(), fastrand::Rng::with_seed(steps as u64));
        self.luck_tried = steps;
        let one_set = (code.k().pow(2) * code.n()) as f64 / if code.field.is_gf2() { 8.0 } else { 1.0 };
        let weights = (1..=self.sets[0].progress.symbols)
            .take_while(|&weight| self.cost(weight).0 <= 3.0 * one_set)
            .count();
        let tries = if !code.field.domain.is_listed() { 0 } else { (steps / (3.0 * one_set)) as usize };
        for _ in 0..tries {
            let mut symbols = (0..code.n() / width).collect_vec();
            random.shuffle(&mut symbols);
            let order = symbols.iter().flat_map(|symbol| symbol * width..(symbol + 1) * width).collect_vec();
            let (code, progress) = (
                Linear::in_order(code.rows(self.budget)?, &order, &code.field, self.budget)?,
                self.sets[0].progress,
            );
            let weights = weights.min(messages::groups(&code, self.metric).len());
            self.sets.push(InformationSet { code: std::borrow::Cow::Owned(code), messages: None, progress });
            (1..=weights).try_for_each(|weight| self.search_set(self.sets.len() - 1, weight))?;
            self.sets.pop();
        }
        Ok(())
    }
}
