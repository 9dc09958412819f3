//! Brouwer and Zimmermann's search. Once all messages of weight up to w have been seen on an information set,
//! every other word has more than w symbols there, and disjoint sets add up.

use itertools::Itertools;

use super::messages::{self, Messages};
use super::search::Search;
use super::{Offer, Prover, ProverKind, pivoting, structure};
use crate::budget::Limited;
use crate::code::Linear;
use crate::policy::{capacity, cost};

pub const INFORMATION_SETS: ProverKind =
    ProverKind { name: "light messages", start: InformationSets::start, glance: None };

/// The estimated steps for the messages of each weight on one set, and the cheaper way to see them.
#[derive(Default)]
pub struct RoundCosts(Vec<RoundCost>);

#[derive(Clone, Copy)]
struct RoundCost {
    steps: f64,
    lists_messages: bool,
}

impl RoundCosts {
    fn of(&mut self, weight: usize, code: &Linear, Search { measure, subcode, .. }: &Search) -> RoundCost {
        while self.0.len() < weight {
            let (weight, symbols) = (self.0.len() + 1, messages::groups(code, *measure).count());
            let by_messages = messages::round_cost(code, *measure, symbols.max(weight), weight);
            let can_pivot = measure.counts_places() && !code.field.is_gf2() && subcode.is_none();
            let by_pivoting = if can_pivot { pivoting::round_cost(code, weight) } else { f64::INFINITY };
            self.0.push(RoundCost {
                steps: by_messages.min(by_pivoting),
                lists_messages: by_messages < by_pivoting,
            });
        }
        self.0[weight - 1]
    }

    pub fn steps(&mut self, weight: usize, code: &Linear, search: &Search) -> f64 {
        self.of(weight, code, search).steps
    }
}

#[derive(Default)]
pub struct InformationSet {
    /// The code as it is systematic on this set; `None` for the set that it came with.
    code: Option<Linear>,
    messages: Option<Messages>,
}

impl InformationSet {
    /// The set that comes first in an `order` of all places.
    pub fn in_order(
        code: &Linear,
        order: &[usize],
        Search { budget, .. }: &Search,
    ) -> Limited<InformationSet> {
        let code = Linear::in_order(code.rows(budget)?, order, &code.field, budget)?;
        Ok(InformationSet { code: Some(code), messages: None })
    }

    pub fn symbols(&self, code: &Linear, search: &Search) -> usize {
        messages::groups(self.code.as_ref().unwrap_or(code), search.measure).count()
    }

    /// Sees every message of a weight.
    pub fn run(
        &mut self,
        weight: usize,
        costs: &mut RoundCosts,
        given: &Linear,
        search: &mut Search,
    ) -> Limited<()> {
        let (code, measure, budget) = (self.code.as_ref().unwrap_or(given), search.measure, search.budget);
        let RoundCost { steps, lists_messages } = costs.of(weight, given, search);
        let from_first = measure.width() == 1
            && code.torsion.is_empty()
            && search.subcode.is_none()
            && structure::is_circulant(&code.redundancy, code.k());
        let steps = if from_first { steps * weight as f64 / code.k() as f64 } else { steps };
        let round = search.round(weight, steps, from_first);
        if !lists_messages {
            return search.take_places(given, pivoting::round(code, &round, budget)?, 0);
        }
        let messages = self.messages.get_or_insert_with(|| Messages::new(code, measure));
        messages.round(code, &round, budget).map(|searched| search.take_word(searched))
    }
}

#[derive(Clone, Copy)]
struct Progress {
    symbols: usize,
    /// The symbols of a set that prove nothing: those of earlier sets, and generators of order 2.
    shared: usize,
    /// All messages up to this weight have been seen.
    done: usize,
}

#[derive(Default)]
enum Next {
    #[default]
    SeeIfCyclic,
    AddSet,
    Round {
        set: usize,
        weight: usize,
    },
}

#[derive(Default)]
struct InformationSets {
    sets: Vec<InformationSet>,
    progress: Vec<Progress>,
    /// For each symbol, whether a set has it.
    used: Vec<bool>,
    is_cyclic: Option<bool>,
    costs: RoundCosts,
    next: Next,
}

impl Prover for InformationSets {
    fn offer(&mut self, code: &Linear, search: &Search) -> Option<Offer> {
        let (to_settle, count) = self.plan(code, search);
        let expected = self.expected(count);
        let behind = expected.iter().position_min_by_key(|set| set.done)?;
        let weight = expected[behind].done + 1;
        let (next, by_shifting) =
            (self.costs.steps(weight, code, search), cost::shifting_rows(code.n(), code.k()));
        if self.is_cyclic.is_none() && next > by_shifting {
            self.next = Next::SeeIfCyclic;
            return Some(Offer::Rounds { next: by_shifting, to_rise: by_shifting, to_settle });
        }
        self.next = if behind < self.sets.len() { Next::Round { set: behind, weight } } else { Next::AddSet };
        Some(Offer::Rounds { next, to_rise: self.steps_to(search.floor + 1, count, code, search), to_settle })
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        let width = search.measure.width();
        match self.next {
            Next::SeeIfCyclic => {
                self.is_cyclic = Some(width == 1 && search.subcode.is_none() && structure::is_cyclic(code))
            }
            Next::AddSet => {
                let order = (0..code.n()).sorted_by_key(|place| self.used[place / width]).collect_vec();
                self.add(InformationSet::in_order(code, &order, search)?, code, search);
            }
            Next::Round { set, weight } => {
                search.budget.afford(self.costs.steps(weight, code, search))?;
                self.sets[set].run(weight, &mut self.costs, code, search)?;
                self.progress[set].done = weight;
            }
        }
        search.raise_floor(self.proved(&self.progress, code, search));
        Ok(())
    }
}

impl InformationSets {
    fn start(code: &Linear, search: &Search) -> Box<dyn Prover> {
        let used = vec![false; code.n() / search.measure.width()];
        let mut sets = InformationSets { used, ..InformationSets::default() };
        sets.add(InformationSet::default(), code, search);
        Box::new(sets)
    }

    fn add(&mut self, set: InformationSet, code: &Linear, search: &Search) {
        let (code, symbols) = (set.code.as_ref().unwrap_or(code), set.symbols(code, search));
        let mut shared = symbols;
        for place in messages::groups(code, search.measure).filter_map(|it| code.information.get(it.start)) {
            shared -= usize::from(!std::mem::replace(&mut self.used[place / search.measure.width()], true));
        }
        self.progress.push(Progress { symbols, shared, done: 0 });
        self.sets.push(set);
    }

    /// The least weight of a word that has not been seen.
    fn proved(&self, sets: &[Progress], code: &Linear, Search { divisor, .. }: &Search) -> usize {
        if sets.iter().any(|set| set.done >= set.symbols) {
            return usize::MAX;
        }
        // Over all shifts of a word of a cyclic code, each place falls k times into the first set.
        let by_shifts =
            if self.is_cyclic == Some(true) { ((sets[0].done + 1) * code.n()).div_ceil(code.k()) } else { 0 };
        let by_sets: usize = sets.iter().map(|set| (set.done + 1).saturating_sub(set.shared)).sum();
        by_sets.max(by_shifts).next_multiple_of(*divisor)
    }

    fn unused(&self) -> usize {
        self.used.iter().filter(|&&used| !used).count()
    }

    /// The progress of `count` sets, with a guess at those that are not made yet.
    fn expected(&self, count: usize) -> Vec<Progress> {
        let (symbols, unused) = (self.progress[0].symbols, self.unused());
        let guess = |later: usize| Progress {
            symbols,
            shared: (later * symbols).saturating_sub(unused).min(symbols),
            done: 0,
        };
        self.progress.iter().copied().chain((1..).map(guess)).take(count).collect()
    }

    /// The steps until the first `count` sets prove a target.
    fn steps_to(&mut self, target: usize, count: usize, code: &Linear, search: &Search) -> f64 {
        let mut sets = self.expected(count);
        let new_sets = count.saturating_sub(self.sets.len());
        let mut steps =
            (new_sets * code.k().pow(2)) as f64 * (20 + code.n() * code.field.native_cost() / 2) as f64;
        sets.extend(self.progress.iter().skip(count));
        while self.proved(&sets, code, search) < target && steps < 1e30 {
            let Some(behind) = sets[..count].iter_mut().min_by_key(|set| set.done) else { break };
            behind.done += 1;
            steps += self.costs.steps(behind.done, code, search);
        }
        steps
    }

    /// The steps until the bounds meet, and the number of sets that takes the fewest.
    fn plan(&mut self, code: &Linear, search: &Search) -> (f64, usize) {
        let is_fruitless = self.progress[1..].last().is_some_and(|set| set.shared == set.symbols);
        let is_too_large = code.k() * code.n() > capacity::DENSE_COEFFICIENTS;
        let most = match self.progress[0] {
            Progress { done: 0, .. } => 1,
            _ if is_fruitless || is_too_large => self.sets.len(),
            Progress { symbols, .. } => self.sets.len() + self.unused().div_ceil(symbols),
        };
        let with = |count: usize| (self.steps_to(search.bound, count, code, search), count);
        let plans = (1..=most.min(capacity::INFORMATION_SETS)).map(with);
        plans.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a set")
    }
}
