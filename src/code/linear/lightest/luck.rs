//! Light messages on random information sets. They prove nothing but their words.

use itertools::Itertools;

use super::information_sets::{InformationSet, RoundCosts};
use super::search::Search;
use super::{Offer, Prover, ProverKind};
use crate::budget::Limited;
use crate::code::Linear;
use crate::policy::choice;

pub const LUCK: ProverKind = ProverKind {
    name: "random information sets",
    start: |_, _| Box::new(Luck { steps: choice::FIRST_LUCK }),
    glance: None,
};

/// Each try gets twice the steps of the last.
struct Luck {
    steps: f64,
}

impl Prover for Luck {
    fn offer(&mut self, code: &Linear, _: &Search) -> Option<Offer> {
        // In a large field a random set has no more zeros than any other.
        code.field.domain.is_listed().then_some(Offer::Tries(self.steps))
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        let (width, steps) = (search.measure.width(), self.steps);
        let (mut costs, mut random) = (RoundCosts::default(), fastrand::Rng::with_seed(steps as u64));
        self.steps *= 2.0;
        let one_set = 3.0 * (code.k().pow(2) * code.n()) as f64 / if code.field.is_gf2() { 8.0 } else { 1.0 };
        for _ in 0..(steps / one_set) as usize {
            let mut symbols = (0..code.n() / width).collect_vec();
            random.shuffle(&mut symbols);
            let order = symbols.iter().flat_map(|symbol| symbol * width..(symbol + 1) * width).collect_vec();
            let mut set = InformationSet::in_order(code, &order, search)?;
            for weight in 1..=set.symbols(code, search) {
                if costs.steps(weight, code, search) > one_set {
                    break;
                }
                set.run(weight, &mut costs, code, search)?;
            }
        }
        Ok(())
    }
}
