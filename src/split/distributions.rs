//! The members of a family, sorted by their weight and distance distributions.
//!
//! The members are cut into cells on each of which the distributions are provably the same. With
//! `auto`, a cell fixes the matroid of a linear code, or else every weight and every distance. With
//! `groebner`, it lies in one segment of every W^t and I^t. Where cells would be too many, a census sorts the members.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use num_bigint::BigUint;
use rayon::prelude::*;

use super::census::{Census, Inspector, Roll, Scope, Sorting, describe};
use super::eliminate::minors::MaximalMinors;
use super::eliminate::pairs::{Pairs, tabulate_checks};
use super::eliminate::{Messages, Pivoted};
use super::simplify::Factoring;
use super::{Frame, Method, Problem, Settings};
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::algebra::{Elem, Field, Poly};
use crate::budget::{Budget, Limited, Stop};
use crate::code::Distribution;
use crate::count::Cell;
use crate::family::Family;
use crate::ideal::{CodeMap, Ideal, Request, System};
use crate::logic::{Claim, Condition};
use crate::policy::{allowance, capacity, choice, cost};

/// The members that share both distributions.
pub enum Class {
    Cells(Vec<Cell>),
    /// With the condition that their list gives, if it is short enough.
    Listed(Roll, Option<Condition>),
}

/// Each distribution that occurs, by rising minimum distance.
pub fn classify(
    family: &Family,
    settings: Settings,
    budget: &Budget,
) -> Limited<IndexMap<Distribution, Class>> {
    let (Frame { space, assumed, .. }, method) =
        (Frame::new(family, &[]), settings.method_for(family, budget));
    let by_cells = |budget: &Budget| {
        let Some(whole) = Cell::new(space.clone(), assumed.clone(), budget)? else {
            return Ok(IndexMap::new());
        };
        let cells = match method {
            Method::Groebner => by_staircases(family, whole, budget)?,
            _ => by_structure(family, &Problem::plain(family, &[], budget)?, whole, budget)?,
        };
        let mut classes: IndexMap<Distribution, Vec<Cell>> = IndexMap::new();
        cells
            .into_iter()
            .for_each(|(cell, distribution)| classes.entry(distribution).or_default().push(cell));
        Ok(classes.into_iter().map(|(distribution, cells)| (distribution, Class::Cells(cells))).collect())
    };
    let judge = |inspector: &mut Inspector, point: &[Elem], budget: &Budget| {
        let distribution = inspector.members.code(point, budget)?.distribution(budget)?;
        budget
            .spend(cost::terms(20 * distribution.weights.len()))
            .map(|()| (distribution.weights, distribution.pairs))
    };
    let by_members = |census: Census| {
        let rolls = census.run(Sorting::Distribution, 0, &judge, budget)?.rolls;
        let class = |((weights, pairs), roll): ((Vec<BigUint>, Vec<BigUint>), Roll)| {
            let condition = describe(&roll, None, settings.most_clauses, &family.field, budget)?;
            Ok((Distribution { weights, pairs }, Class::Listed(roll, condition)))
        };
        rolls.into_iter().map(class).collect()
    };
    let plan = || {
        Census::plan(
            Scope {
                family,
                space: &space,
                case: &[],
                within: assumed.clone(),
                at_least: None,
                moves_places: true,
            },
            &judge,
            budget,
        )
    };
    let mut classes: IndexMap<Distribution, Class> = match method {
        _ if method == Method::Members || !family.measure.counts_places() => by_members(plan()?)?,
        Method::Auto => match budget.attempt(allowance::CLAUSES_FIRST, by_cells)? {
            Some(classes) => classes,
            None => match plan()? {
                census if !budget.could_afford(census.steps) => by_cells(budget)?,
                census => choice::clauses_before_members(census.steps)
                    .map(|steps| budget.attempt(steps, by_cells))
                    .transpose()?
                    .flatten()
                    .map_or_else(|| by_members(census), Ok)?,
            },
        },
        _ => by_cells(budget)?,
    };
    classes.sort_by(|a, _, b, _| (&b.pairs, &b.weights).cmp(&(&a.pairs, &a.weights)));
    Ok(classes)
}

fn by_structure(
    family: &Family,
    problem: &Problem,
    whole: Cell,
    budget: &Budget,
) -> Limited<Vec<(Cell, Distribution)>> {
    budget.announce("finding what decides the distributions".into());
    let questions = if whole.only_point().is_some() { Vec::new() } else { questions(problem, budget)? };
    budget.announce("splitting into cases".into());
    let (mut cells, mut finished) = (vec![whole], Vec::new());
    for claims in &questions {
        let mut parts = Vec::new();
        budget.spend(cost::pass(10 * cells.len()))?;
        for cell in cells {
            split_by_number(cell, claims, &mut parts, budget)?;
        }
        finished.extend(parts.extract_if(.., |cell| cell.only_point().is_some()));
        if parts.len() + finished.len() > capacity::DISTRIBUTION_CELLS {
            return Err(Stop::OutOfReach);
        }
        cells = parts;
    }
    cells.extend(finished);
    budget.announce("finding the distribution of each case".into());
    let measure = |cell: Cell| {
        let distribution = family.member(cell.example(), budget)?.distribution(&budget.inner())?;
        Ok((cell, distribution))
    };
    cells.into_par_iter().map(measure).collect()
}

/// Cuts a cell by the number of the claims that hold.
fn split_by_number(cell: Cell, claims: &[Claim], parts: &mut Vec<Cell>, budget: &Budget) -> Limited<()> {
    let mut rest = Some(cell);
    for need in 1..=claims.len() {
        let Some(cell) = rest.take() else { break };
        let (more, fewer) = cell.split(need, claims, budget)?;
        parts.extend(fewer);
        rest = more;
    }
    parts.extend(rest);
    Ok(())
}

/// Lists of statements such that the number of true ones in each list fixes the distributions.
fn questions(problem: &Problem, budget: &Budget) -> Limited<Vec<Vec<Claim>>> {
    let (field, encoder) = (problem.field(), &problem.encoder);
    let mut questions = Vec::new();
    let Some(rows) = &problem.linear_part else {
        let mut pairs = Pairs::new(encoder, usize::MAX, field);
        budget.afford((1..=encoder.k()).map(|weight| pairs.cost(weight)).sum())?;
        for weight in 1..=encoder.k() {
            questions.extend(pairs.shapes(weight, budget)?.of_weight(weight));
        }
        let checks = tabulate_checks(encoder, field, budget)?;
        let claims = checks.entries.iter().map(|entry| Claim::nonzero(entry.clone(), field)).collect_vec();
        questions
            .extend(checks.rows().map(|row| row.iter().map(|&cell| claims[cell as usize].clone()).collect()));
        return Ok(distinct(questions));
    };
    // The weights of a coset follow from those of the code that it spans with one more row and column.
    let (mut rows, offset) = (rows.clone(), encoder.word(&vec![0; encoder.k()], field));
    if offset.iter().any(|entry| !entry.is_zero()) {
        rows.iter_mut().for_each(|row| row.insert(0, Poly::ZERO));
        rows.push([vec![Poly::constant(1)], offset].concat());
    }
    let matrix = Pivoted::new(rows, field, budget)?;
    let (mut messages, height) =
        (Messages::new(&matrix, usize::MAX, field), matrix.pivoted.len() + matrix.free.len());
    let by_minors = 3000.0 * binomial_estimate(height + matrix.columns, height);
    if choice::cuts_by_messages(
        (0..=matrix.pivoted.len()).map(|weight| messages.cost(weight)).sum(),
        by_minors,
    ) {
        for weight in 0..=matrix.pivoted.len() {
            questions.extend(messages.shapes(weight, budget)?.of_weight(weight));
        }
        return Ok(distinct(questions));
    }
    budget.afford(by_minors)?;
    let (mut minors, mut factoring) = (IndexSet::new(), Factoring::new(field));
    all_minors(&MaximalMinors::empty(), &[matrix.pivoted, matrix.free].concat(), &mut minors, field, budget)?;
    for minor in minors {
        questions.extend(
            factoring.factors(&minor, budget)?.into_iter().map(|factor| vec![Claim::nonzero(factor, field)]),
        );
    }
    Ok(distinct(questions))
}

fn all_minors(
    maximal: &MaximalMinors,
    rows: &[Vec<Poly>],
    minors: &mut IndexSet<Poly>,
    field: &Field,
    budget: &Budget,
) -> Limited<()> {
    minors.extend(maximal.minors.values().map(|minor| minor.clone().monic(field)));
    for (at, row) in rows.iter().enumerate().filter(|_| !maximal.minors.is_empty()) {
        all_minors(&maximal.with_row(row, field, budget)?, &rows[at + 1..], minors, field, budget)?;
    }
    Ok(())
}

/// Each question once, without what is known anyway, the simplest first.
fn distinct(questions: Vec<Vec<Claim>>) -> Vec<Vec<Claim>> {
    let open = |claim: Claim| if let Claim::Open(literal) = claim { Some(literal) } else { None };
    let lists =
        questions.into_iter().map(|claims| claims.into_iter().filter_map(open).sorted().collect_vec());
    let lists =
        lists.filter(|list| !list.is_empty()).unique().sorted_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    lists.map(|list| list.into_iter().map(Claim::Open).collect()).collect()
}

/// The paper's formulas: differences of the numbers of points of successive ideals.
fn by_staircases(family: &Family, whole: Cell, budget: &Budget) -> Limited<Vec<(Cell, Distribution)>> {
    let problem = Problem::plain(family, &[], budget)?;
    let (field, n) = (problem.field(), problem.encoder.n());
    let map = CodeMap::new(&problem.encoder, problem.assumed.equations(field), field, budget)?;
    let mut cells: Vec<(Cell, Vec<BigUint>)> = vec![(whole, Vec::new())];
    let ideals = (1..=n + 1).map(Ideal::Weight).chain((1..=n + 1).map(Ideal::Distance)).collect_vec();
    budget.announce("computing the bases of all W^t and I^t".into());
    budget.begin(ideals.len() as u64);
    let system =
        |&ideal: &Ideal| System::new(&map, Request::any(ideal), budget).inspect(|_| budget.advance(1));
    for system in ideals.par_iter().with_max_len(1).map(system).collect::<Limited<Vec<_>>>()? {
        let mut parts = Vec::new();
        for (cell, earlier) in cells {
            for segment in system.segments(&cell, budget)? {
                let points = system.points(&segment, budget)?;
                parts.push((segment.cell, earlier.iter().cloned().chain([points]).collect()));
            }
        }
        cells = parts;
    }
    let steps = |totals: &[BigUint]| {
        [&BigUint::ZERO].into_iter().chain(totals).tuple_windows().map(|(a, b)| b - a).collect()
    };
    let distribution =
        |points: &[BigUint]| Distribution::from_ordered(steps(&points[..=n]), steps(&points[n + 1..]));
    Ok(cells.into_iter().map(|(cell, points)| (cell, distribution(&points))).collect())
}
