//! Patterns that only ask some cells to differ: the colourings of a graph.
//!
//! The count below a step depends only on the later steps from which each label is barred. It stays the same
//! if the free labels are renamed, or if an automorphism of the graph moves those later steps. So all states
//! that such changes lead to the same least one share a count.

use itertools::Itertools;
use smallvec::SmallVec;

use super::{Comparison, Equalities, Other};
use crate::bits;
use crate::budget::{Budget, Limited};
use crate::count::plan::Plan;
use crate::policy::cost;

/// A bit for each step.
type Steps = u64;

/// For each label, the later steps from which it is barred.
pub type Barred = SmallVec<[Steps; 8]>;

/// An automorphism of order two. Each part exchanges some steps with those at one distance after them.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Swap(SmallVec<[(Steps, u32); 2]>);

#[derive(Clone)]
pub struct Colouring {
    neighbours: Vec<Steps>,
    /// The steps from each step down.
    below: Vec<Steps>,
    /// For each step, the swaps of the steps below it that can change what is barred.
    swaps: Vec<Vec<Swap>>,
}

fn steps_in(steps: Steps) -> SmallVec<[usize; 16]> {
    bits::ones(&[steps]).collect()
}

impl Swap {
    fn of(pairs: &[(usize, usize)]) -> Swap {
        let distance = |&(a, b): &(usize, usize)| a.abs_diff(b) as u32;
        let part = |shift: u32| {
            let pairs = pairs.iter().filter(|pair| distance(pair) == shift);
            (pairs.fold(0, |steps, &(a, b)| steps | 1 << a.min(b)), shift)
        };
        Swap(pairs.iter().map(distance).sorted().dedup().map(part).collect())
    }

    #[inline]
    fn image(&self, steps: Steps) -> Steps {
        self.0.iter().fold(steps, |steps, &(first, shift)| {
            let differing = (steps ^ steps >> shift) & first;
            steps ^ differing ^ differing << shift
        })
    }

    /// What it does to some steps, if it keeps them among themselves.
    fn within(&self, steps: Steps) -> Option<Swap> {
        let parts = self.0.iter().map(|&(first, shift)| (first & steps, shift)).filter(|part| part.0 != 0);
        (self.image(steps) == steps).then(|| Swap(parts.collect()))
    }
}

impl Colouring {
    /// `None` for any other pattern, or one with too many cells.
    pub fn of(pattern: &Equalities, plan: &Plan, budget: &Budget) -> Limited<Option<Colouring>> {
        let count = plan.steps.len();
        if count > Steps::BITS as usize {
            return Ok(None);
        }
        let (mut neighbours, mut constants) = (vec![0; count], vec![Vec::new(); count]);
        for threshold in &pattern.thresholds {
            let [Comparison { cell, other, equal: false }] = threshold.comparisons[..] else {
                return Ok(None);
            };
            let step = plan.step_of[cell];
            match other {
                Other::Cell(other) => {
                    neighbours[step] |= 1 << plan.step_of[other];
                    neighbours[plan.step_of[other]] |= 1 << step;
                }
                Other::Constant(value) => constants[step].push(value),
            }
        }
        constants.iter_mut().for_each(|values| values.sort_unstable());
        let mut below = vec![0; count];
        for (at, step) in plan.steps.iter().enumerate().rev() {
            below[at] = step.children.iter().fold(1 << at, |steps, &child| steps | below[child]);
        }
        let swaps = (0..count).array_combinations().filter_map(|it| swap_of(it, &neighbours, &constants));
        let swaps = swaps.unique().collect_vec();
        budget.spend(cost::finding_swaps(count, swaps.len()))?;
        let swaps_below = |(step, &below): (usize, &Steps)| {
            let bars = plan.steps[step].context.iter().map(|&earlier| neighbours[earlier] & below);
            let matters = |swap: &Swap| bars.clone().any(|steps| swap.image(steps) != steps);
            swaps.iter().filter_map(|swap| swap.within(below)).filter(matters).collect()
        };
        Ok(Some(Colouring { swaps: below.iter().enumerate().map(swaps_below).collect(), neighbours, below }))
    }

    /// The state that stands for that of a step, and the steps of work to find it.
    /// `labels` are those of the earlier steps that matter, and the first `fixed` stand for constants.
    pub fn state(
        &self,
        step: usize,
        labels: impl Iterator<Item = (usize, usize)>,
        fixed: usize,
    ) -> (Barred, usize) {
        let mut barred: Barred = smallvec::smallvec![0; fixed];
        for (earlier, label) in labels {
            barred.resize(barred.len().max(label + 1), 0);
            barred[label] |= self.neighbours[earlier] & self.below[step];
        }
        let in_order = |barred: &mut [Steps]| barred[fixed..].sort_unstable_by(|a, b| b.cmp(a));
        in_order(&mut barred);
        barred.truncate(barred.iter().rposition(|&steps| steps != 0).map_or(0, |last| last + 1).max(fixed));
        // Each swap that gives a lesser state is taken, until none does.
        let (swaps, mut image, mut in_vain, mut tried) = (&self.swaps[step], barred.clone(), 0, 0);
        for swap in swaps.iter().cycle() {
            if in_vain == swaps.len() {
                break;
            }
            image.iter_mut().zip(&barred).for_each(|(image, &steps)| *image = swap.image(steps));
            in_order(&mut image);
            (in_vain, tried) = (in_vain + 1, tried + 1);
            if image < barred {
                std::mem::swap(&mut image, &mut barred);
                in_vain = 1;
            }
        }
        let work = cost::least_state(barred.len(), tried);
        (barred, work)
    }
}

/// The swap of two steps that pairs off, in their order, the neighbours that only one of them has; if that
/// keeps the graph, and the constants that each step must differ from.
fn swap_of([a, b]: [usize; 2], neighbours: &[Steps], constants: &[Vec<usize>]) -> Option<Swap> {
    let own = |a: usize, b: usize| neighbours[a] & !neighbours[b] & !(1 << b);
    if own(a, b).count_ones() != own(b, a).count_ones() {
        return None;
    }
    let pairs = steps_in(own(a, b)).into_iter().zip(steps_in(own(b, a))).chain([(a, b)]).collect_vec();
    let swap = Swap::of(&pairs);
    let is_kept =
        |&(a, b): &(usize, usize)| swap.image(neighbours[a]) == neighbours[b] && constants[a] == constants[b];
    pairs.iter().all(is_kept).then_some(swap)
}
