//! The light logical operators of a CSS code. Each is a word of one side times a word of the other, not both
//! of them stabilisers, and acts where either does.

use std::sync::Arc;

use itertools::Itertools;

use super::by_clusters::{Listing, Support};
use super::{Counts, Dense, added, of_kernel};
use crate::algebra::matrix::solver::Solver;
use crate::algebra::matrix::sparse::Sparse;
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::code::linear::kernel::Kernel;
use crate::code::tally::sum_in_parallel;
use crate::policy::{choice, cost};

/// All logical operators, then those of type X alone, and those of type Z alone.
pub fn of_css(sides @ [x, z]: [&Kernel; 2], most: usize, budget: &Budget) -> Limited<[Counts; 3]> {
    let listings = [Listing::plan(x, most, budget)?, Listing::plan(z, most, budget)?];
    let steps = listings.iter().map(Listing::steps).sum();
    if choice::weighs_the_dense_form(x.dense_cost(), steps)
        && let Some(dense) = Dense::if_cheaper(&as_stabilisers(sides, budget)?, most, steps, budget)?
    {
        return Ok([dense.count(most, budget)?, of_kernel(x, most, budget)?, of_kernel(z, most, budget)?]);
    }
    let [Some(of_x), Some(of_z)] = listings else {
        return Err(budget.refuse("the code is too large to count its operators over this field"));
    };
    by_pairs([of_x, of_z], x.n(), most, budget)
}

/// The same from the lists of the light words of both sides.
pub fn by_pairs([of_x, of_z]: [Listing; 2], n: usize, most: usize, budget: &Budget) -> Limited<[Counts; 3]> {
    // A shard does its share of both.
    let (of_x, of_z) = (of_x.supports(budget), of_z.supports(budget));
    let [(x_logical, x_others), (z_logical, z_others)] = [of_x?, of_z?].map(|all| {
        let (logical, stabilisers): (Vec<Support>, Vec<Support>) = all.into_iter().partition(|it| it.1);
        (logical, [stabilisers, vec![(Vec::new(), false)]].concat())
    });
    let pairs = [(&x_logical, &z_logical), (&x_logical, &z_others), (&z_logical, &x_others)];
    budget.afford(pairs.iter().map(|(a, b)| a.len() as f64 * cost::scan(b.len()) as f64).sum())?;
    let all: Vec<Vec<u64>> = pairs.into_iter().map(|(a, b)| unions(a, b, n, most, budget)).try_collect()?;
    let alone = |words: &[Support]| {
        let weights = words.iter().map(|it| it.0.len()).counts();
        (0..=most).map(|weight| weights.get(&weight).copied().unwrap_or(0).into()).collect()
    };
    Ok([added(all, most + 1), alone(&x_logical), alone(&z_logical)])
}

/// The pairs of supports by the size of their union.
fn unions(
    first: &[Support],
    second: &[Support],
    n: usize,
    most: usize,
    budget: &Budget,
) -> Limited<Vec<u64>> {
    sum_in_parallel(first.len(), most + 1, budget, |at, histogram| {
        let (own, mut is_own) = (&first[at].0, vec![false; n]);
        own.iter().for_each(|&place| is_own[place as usize] = true);
        for (other, _) in second {
            let beyond =
                other.iter().filter(|&&place| !is_own[place as usize]).take(most + 1 - own.len()).count();
            histogram.get_mut(own.len() + beyond).into_iter().for_each(|count| *count += 1);
        }
        budget.spend(cost::scan(second.len()))
    })
}

/// Both sides as one code, with the X and the Z of each qudit as one symbol.
fn as_stabilisers([x, z]: [&Kernel; 2], budget: &Budget) -> Limited<Kernel> {
    let joined = |[of_x, of_z]: [&Sparse; 2]| {
        let rows =
            of_x.moved(2 * x.n(), |it| Some(2 * it)).above(&of_z.moved(2 * x.n(), |it| Some(2 * it + 1)));
        Solver::new(rows, x.field(), budget).map(Arc::new)
    };
    // The checks of one side are the stabilisers of the other.
    Kernel::new(joined([x.rows(), z.rows()])?, Measure::Hamming.in_coordinates(2))
        .outside(joined([z.rows(), x.rows()])?, budget)
}
