//! Whether [I A] is MDS: no minor of A vanishes.
//!
//! Pivoting on an entry leaves, below and to the right of it, the minors that are one larger, each times a
//! factor that is not zero. So every minor is made once, from four smaller ones.

use super::round::{Cut, Round, Searched, Way};
use super::search::Search;
use super::structure::is_circulant;
use super::{Goal, Offer, Prover, ProverKind, Sketch};
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::field::native::natively;
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::algebra::{Elem, Field};
use crate::budget::{Budget, Limited};
use crate::code::linear::systematic::Linear;
use crate::policy::{capacity, choice};

pub const MINORS: ProverKind =
    ProverKind { name: "every minor", start: |_, _| Box::new(Minors), glance: Some(glance) };

struct Minors;

impl Prover for Minors {
    fn offer(&mut self, code: &Linear, &Search { bound, .. }: &Search) -> Option<Offer> {
        (bound == code.r() + 1 && !code.field.is_gf2()).then(|| Offer::Settles(cost(code)))
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        let steps = cost(code);
        search.budget.afford(steps / choice::EARLY_FIND)?;
        let searched = refute(code, &search.round(0, steps, false), search.budget)?;
        search.take_places(code, searched, code.r() + 1)
    }
}

/// Most small matrices fail at one of their first minors.
fn glance(
    sketch: Sketch,
    goal: Goal,
    field: &Field,
    spare: &mut Vec<Elem>,
    budget: &Budget,
) -> Limited<Option<usize>> {
    let Sketch::Parity { k, entries } = sketch else { return Ok(None) };
    let asks_for_mds =
        goal.takes_any && goal.enough.checked_sub(1).and_then(|r| r.checked_mul(k)) == Some(entries.len());
    if !asks_for_mds || k + goal.enough > choice::MINORS_AT_ONCE + 1 || !field.domain.is_listed() {
        return Ok(None);
    }
    Ok(Some(goal.enough - usize::from(!holds(entries, k, field, spare, budget)?)))
}

fn cost(code: &Linear) -> f64 {
    let orbit = if is_circulant(&code.redundancy, code.k()) { code.k().div_ceil(2) } else { 1 };
    binomial_estimate(code.n(), code.k()) * (3 + 2 * code.field.native_cost()) as f64 / orbit as f64
}

/// The places of a word that shows that the code is not MDS.
pub fn refute(code: &Linear, round: &Round, budget: &Budget) -> Limited<Searched> {
    natively!(code.field.native_for_products(), field => refute_in(field, code, round, budget))
}

/// Whether no minor of a small matrix with `k` rows vanishes. `spare` is scratch space.
#[inline]
pub fn holds(
    matrix: &[Elem],
    k: usize,
    field: &Field,
    spare: &mut Vec<Elem>,
    budget: &Budget,
) -> Limited<bool> {
    spare.resize(matrix.len() * k, 0);
    let mut walk =
        MinorWalk { field, k, start: &[], rotates: false, sizes: k, minor: Vec::new(), work: 0, budget };
    let fails = matrix.contains(&0)
        || (!matrix.is_empty() && walk.extend(matrix, [k, matrix.len() / k], [0; 4], spare)?);
    budget.spend(walk.work).map(|()| !fails)
}

fn refute_in<A: Arithmetic>(field: &A, code: &Linear, round: &Round, budget: &Budget) -> Limited<Searched> {
    let (k, r) = (code.k(), code.r());
    let (matrix, rotates) = (code.field.lift(&code.redundancy, field), is_circulant(&code.redundancy, k));
    let places = |minor: &[(usize, usize)]| {
        let checks = (0..r).filter(|&j| minor.iter().all(|entry| entry.1 != j)).map(|j| code.checks[j]);
        Some((
            r,
            minor
                .iter()
                .map(|entry| code.information[entry.0])
                .chain(checks)
                .map(|place| place as u32)
                .collect(),
        ))
    };
    if let Some(at) = code.redundancy.iter().position(|&entry| entry == 0) {
        return Ok(Searched::whole(places(&[(at / r, at % r)])));
    }
    let fixed = usize::from(rotates);
    let search = |start: &[usize], sizes: usize, budget: &Budget| {
        let start: Vec<usize> = (0..fixed).chain(start.iter().map(|row| row + fixed)).collect();
        let mut walk =
            MinorWalk { field, k, start: &start, rotates, sizes, minor: Vec::new(), work: 0, budget };
        let fails =
            r > 0 && walk.extend(&matrix, [k, r], [0; 4], &mut vec![0.into(); matrix.len() * k.min(r)])?;
        budget.spend(walk.work).map(|()| fails.then(|| places(&walk.minor)).flatten())
    };
    if !Cut::is_needed(round.steps, budget) {
        return search(&[], k, budget).map(Searched::whole);
    }
    // A start stands for the minors that go on beyond it, so the smaller ones come first.
    let cut = Cut {
        way: Way::Minors,
        items: k - fixed,
        depth: (k.min(r) / 4).max(1),
        steps: round.steps,
        enough: r,
    };
    if let Some(found) = search(&[], cut.depth + fixed, budget)? {
        return Ok(Searched::whole(Some(found)));
    }
    round.run(&cut, code, budget, &|start, _, found, budget| search(start, k, budget).map(|it| *found = it))
}

struct MinorWalk<'a, A> {
    field: &'a A,
    k: usize,
    /// The rows that a minor must start with.
    start: &'a [usize],
    /// Whether rotating the rows is a symmetry.
    /// Then the widest gap between the rows of a minor may be the last.
    rotates: bool,
    /// The largest minors to make.
    sizes: usize,
    /// The rows and columns of a minor that vanishes.
    minor: Vec<(usize, usize)>,
    work: usize,
    budget: &'a Budget,
}

impl<A: Arithmetic> MinorWalk<'_, A> {
    /// Whether a larger minor vanishes. `matrix` has no zero, and starts in row `top` and column `left`.
    fn extend(
        &mut self,
        matrix: &[A::Value],
        [height, width]: [usize; 2],
        [top, left, depth, gap]: [usize; 4],
        spare: &mut [A::Value],
    ) -> Limited<bool> {
        if depth + 2 > self.sizes {
            return Ok(false);
        }
        let field = self.field;
        for i in self.start.get(depth).map_or(0..height, |&row| row - top..row - top + 1) {
            let gap = if self.rotates { gap.max(i + 1) } else { 1 };
            let rows = height.min((self.k + 1).saturating_sub(gap + top)).saturating_sub(i + 1);
            if rows == 0 {
                break;
            }
            let (pivots, below) = matrix[i * width..].split_at(width);
            for j in 0..width - 1 {
                let columns = width - 1 - j;
                let (next, spare) = spare.split_at_mut(rows * columns);
                let mut at = 0;
                for a in 0..rows {
                    let row = &below[a * width..][..width];
                    for b in j + 1..width {
                        next[at] = field.cross([&row[b], &pivots[j]], [&pivots[b], &row[j]]);
                        if field.is_zero(&next[at]) {
                            self.minor = vec![(top + i + 1 + a, left + b), (top + i, left + j)];
                            return Ok(true);
                        }
                        at += 1;
                    }
                }
                self.work += 3 + 2 * at * field.product_cost();
                if rows > 1
                    && columns > 1
                    && self.extend(
                        next,
                        [rows, columns],
                        [top + i + 1, left + j + 1, depth + 1, gap],
                        spare,
                    )?
                {
                    self.minor.push((top + i, left + j));
                    return Ok(true);
                }
            }
        }
        if self.work > capacity::STEPS_BETWEEN_CHECKS {
            self.budget.spend(std::mem::take(&mut self.work))?;
        }
        Ok(false)
    }
}
