//! Each shortcut against plain enumeration, on conditions built to trigger it.

use fastrand::Rng;
use itertools::Itertools;

use super::backtrack::Counting;
use super::search::Search;
use super::solver::{Goal, Rule, Solver};
use super::sweep::Sweep;
use super::tuples::Tuples;
use super::{Point, Space, Tally};
use crate::algebra::{Field, Monomial, Poly, Var};
use crate::budget::Budget;
use crate::ledger::Question;
use crate::logic::{Claim, Condition};
use crate::testing::*;

fn unsaved(steps: f64, budget: &Budget) -> Counting<'_> {
    Counting { question: Question { text: &"", format_1: &|| None }, steps, budget }
}

fn points_of(condition: &Condition, space: &Space) -> Vec<Point> {
    vectors(&space.field, space.dimension)
        .into_iter()
        .filter(|point| condition.holds(point, &space.field))
        .collect()
}

/// Clauses on polynomials from `atom`, most of whose literals say "not zero".
fn clauses(
    count: usize,
    field: &Field,
    random: &mut Rng,
    mut atom: impl FnMut(&mut Rng) -> Poly,
) -> Condition {
    let mut condition = Condition::default();
    for _ in 0..count {
        let length = random.usize(1..=4);
        let claims = (0..length).map(|_| Claim::new(atom(random), random.u8(..6) == 0, field)).collect_vec();
        condition.require_at_least(random.usize(1..=length.div_ceil(2)), claims);
    }
    condition
}

fn nonlinear(variables: &[Var], field: &Field, random: &mut Rng) -> Poly {
    random_poly(variables, 4, 3, field, random)
        .add(&Poly::variable(variables[random.usize(..variables.len())]), field)
}

fn general(variables: &[Var], field: &Field, random: &mut Rng) -> Condition {
    clauses(random.usize(1..=5), field, random, |random| nonlinear(variables, field, random))
}

/// Counts and finds with every rule in force however small the space, and requires that `rule` ran often.
fn check_rule(rule: Rule, orders: &[u64], build: impl Fn(&[Var], &Field, &mut Rng) -> Condition) {
    let (mut triggered, mut total) = (0, 0);
    for mut random in seeds(120) {
        let field = field_among(orders, &mut random);
        let space = Space { dimension: (5000u32.ilog(field.q()) as usize).min(10), field };
        let condition = build(&(0..space.dimension as Var).collect_vec(), &space.field, &mut random);
        let (points, budget) = (points_of(&condition, &space), Budget::default());
        for goal in [Goal::Count, Goal::Find] {
            let mut solver = Solver::new(&space, goal, &budget);
            solver.small_space = 0.0;
            let answer = solver.solve(condition.clone(), space.dimension).unwrap();
            if goal == Goal::Count {
                assert_eq!(answer.count, Tally::of(points.len()));
                triggered += usize::from(solver.rules_used.borrow().contains(&rule));
            } else {
                assert!(answer.point.map_or(points.is_empty(), |point| points.contains(&point)));
            }
        }
        total += 1;
    }
    assert!(6 * triggered >= total, "{rule:?} ran in only {triggered} of {total} cases");
}

#[test]
fn linear_equations_are_solved_away() {
    check_rule(Rule::LinearEquations, &SMALL_ORDERS, |variables, field, random| {
        general(variables, field, random)
            .with(Claim::zero(random_poly(variables, 5, 1, field, random), field))
    });
}

#[test]
fn components_multiply() {
    check_rule(Rule::Components, &SMALL_ORDERS, |variables, field, random| {
        let (first, second) = variables.split_at(variables.len() / 2);
        general(first, field, random).and(&general(second, field, random))
    });
}

#[test]
fn repeated_components_come_from_the_cache() {
    // Whether or not x vanishes, the rest of the first clause is met again.
    check_rule(Rule::Cache, &[3, 4, 5, 7], |variables, field, random| {
        let (x, rest) = (Poly::variable(0), &variables[1..]);
        let mut condition = general(rest, field, random);
        condition.require_at_least(
            1,
            [
                Claim::zero(x.clone(), field),
                Claim::nonzero(x.mul_reduced(&x, field, &Budget::default()).unwrap(), field),
                Claim::zero(Poly::variable(1), field),
            ],
        );
        condition
    });
}

fn comparison(variables: &[Var], field: &Field, random: &mut Rng) -> Poly {
    let [a, b] = [(); 2].map(|()| variables[random.usize(..variables.len())]);
    if a == b {
        Poly::offset(a, random.u32(..field.q()), field)
    } else {
        Poly::variable(a).sub(&Poly::variable(b), field)
    }
}

#[test]
fn equality_patterns_use_the_symmetry_of_values() {
    check_rule(Rule::Equalities, &[3, 4, 5, 7], |variables, field, random| {
        clauses(6, field, random, |random| comparison(variables, field, random))
    });
}

#[test]
fn colourings_are_remembered_by_what_each_colour_bars() {
    check_rule(Rule::Equalities, &[3, 4, 5], |variables, field, random| {
        (0..random.usize(4..16)).fold(Condition::default(), |all, _| {
            all.with(Claim::nonzero(comparison(variables, field, random), field))
        })
    });
}

/// The cells of a grid differ along its rows and columns, but for a few, and some from constants.
#[test]
fn colourings_that_a_swap_of_cells_maps_to_each_other_share_a_count() {
    fn completions(cells: &mut Vec<u32>, apart: &[Vec<usize>], barred: &[Vec<u32>], q: u32) -> u64 {
        let Some(earlier) = apart.get(cells.len()) else { return 1 };
        let is_free = |x: &u32| !barred[cells.len()].contains(x) && earlier.iter().all(|&it| cells[it] != *x);
        let free = (0..q).filter(is_free).collect_vec();
        let with = |x: u32| {
            cells.push(x);
            (completions(cells, apart, barred, q), cells.pop()).0
        };
        free.into_iter().map(with).sum()
    }
    for mut random in seeds(60) {
        let (q, height, width) =
            random.choice([(4, 4, 4), (4, 3, 4), (5, 3, 3), (5, 2, 5), (7, 2, 3)]).unwrap();
        let (field, size, budget) = (Field::new(q.into()).unwrap(), height * width, Budget::default());
        let in_line =
            |a: usize| (0..a).filter(|b| a / width == b / width || a % width == b % width).collect_vec();
        let (mut apart, mut barred) = ((0..size).map(in_line).collect_vec(), vec![Vec::new(); size]);
        for _ in 0..random.usize(..3) {
            apart[random.usize(..size)].pop();
        }
        for _ in 0..random.usize(..3) {
            let (first, step, x) =
                (random.usize(..width), random.choice([1, width, size]).unwrap(), random.u32(..q));
            barred[first..].iter_mut().step_by(step).take(width).for_each(|it| it.push(x));
        }
        let (variable, mut condition) = (|cell: usize| Poly::variable(cell as Var), Condition::default());
        for cell in 0..size {
            let others = apart[cell].iter().map(|&other| variable(cell).sub(&variable(other), &field));
            let constants = barred[cell].iter().map(|&x| Poly::offset(cell as Var, x, &field));
            others.chain(constants).for_each(|it| condition.require(Claim::nonzero(it, &field)));
        }
        let (expected, space) =
            (completions(&mut Vec::new(), &apart, &barred, q), Space { field, dimension: size });
        assert_eq!(space.count(&condition, &budget).unwrap(), expected.into());
        assert_eq!(space.find(&condition, &budget).unwrap().is_some(), expected > 0);
    }
}

#[test]
fn tuples_that_must_differ_are_colourings_too() {
    check_rule(Rule::Equalities, &[2, 3], |variables, field, random| {
        let (tuples, mut condition) = (variables.chunks_exact(2).collect_vec(), Condition::default());
        for _ in 0..random.usize(3..12) {
            let (a, b) = (tuples[random.usize(..tuples.len())], tuples[random.usize(..tuples.len())]);
            let differs = |(&x, &y): (&Var, &Var)| match x == y {
                true => Poly::offset(x, random.u32(..field.q()), field),
                false => Poly::variable(x).sub(&Poly::variable(y), field),
            };
            condition
                .require_at_least(1, a.iter().zip(b).map(differs).map(|poly| Claim::nonzero(poly, field)));
        }
        condition
    });
}

#[test]
fn translations_remove_variables() {
    check_rule(Rule::Translations, &SMALL_ORDERS, |variables, field, random| {
        let form = Poly::variable(0).add(&Poly::variable(1), field);
        clauses(4, field, random, |random| {
            nonlinear(&variables[2..], field, random).add_scaled(random.u32(..field.q()), &form, field)
        })
    });
}

#[test]
fn linear_forms_become_coordinates() {
    check_rule(Rule::Coordinates, &[3, 4, 5, 7], |variables, field, random| {
        let dense = |random: &mut Rng| {
            Poly::from_terms(
                variables.iter().map(|&var| (Monomial::power(var, 1), random.u32(..field.q()))),
                field,
            )
        };
        let forms = variables.iter().map(|_| dense(random)).collect_vec();
        let units = forms
            .iter()
            .fold(Condition::default(), |all, form| all.with(Claim::nonzero(form.clone(), field)));
        let in_forms =
            |poly: Poly| poly.substitute(|var| forms.get(var as usize), field, &Budget::default()).unwrap();
        units.and(&clauses(2, field, random, |random| in_forms(random_poly(variables, 3, 2, field, random))))
    });
}

#[test]
fn scalings_fix_a_value_in_each_orbit() {
    check_rule(Rule::Scaling, &[3, 4, 5, 7, 8, 9, 13, 16], |variables, field, random| {
        let weights = variables.iter().map(|_| random.u32(1..4)).collect_vec();
        let weight = |monomial: &Monomial| {
            monomial.powers().iter().map(|&(var, e)| weights[var as usize] * e).sum::<u32>() % (field.q() - 1)
        };
        clauses(4, field, random, |random| {
            let terms = random_poly(variables, 30, 4, field, random).into_terms();
            Poly::from_terms(
                terms.iter().filter(|term| weight(&term.0) == weight(&terms[0].0)).cloned(),
                field,
            )
        })
    });
}

#[test]
fn equations_of_degree_one_in_a_variable_are_solved() {
    check_rule(Rule::SolveEquation, &[7, 8, 9, 13, 16], |variables, field, random| {
        let slope = nonlinear(&variables[1..], field, random)
            .mul_reduced(&Poly::variable(0), field, &Budget::default())
            .unwrap();
        general(variables, field, random)
            .with(Claim::zero(slope.add(&nonlinear(&variables[1..], field, random), field), field))
    });
}

#[test]
fn few_inequations_are_counted_by_their_failures() {
    check_rule(Rule::Complement, &[49, 64, 67], |variables, field, random| {
        (0..3).fold(Condition::default(), |all, _| {
            all.with(Claim::nonzero(nonlinear(variables, field, random), field))
        })
    });
}

#[test]
fn the_engines_agree_with_enumeration() {
    for mut random in seeds(400) {
        let (field, budget) =
            (field_among(&[2, 3, 4, 5, 7, 8, 9, 16, 27, 37], &mut random), Budget::default());
        let variables = (0..length_within(3000, &field, &mut random) as Var).collect_vec();
        // One more clause connects all variables, as the search requires.
        let mut condition = general(&variables, &field, &mut random);
        condition
            .require_at_least(1, variables.iter().map(|&var| Claim::nonzero(Poly::variable(var), &field)));
        if condition.is_false() {
            continue;
        }
        let space = Space { field, dimension: variables.len() };
        let (points, field) = (points_of(&condition, &space), &space.field);
        let sweep = Sweep::new(&condition.iter().collect_vec(), field, &budget).unwrap().unwrap();
        assert_eq!(sweep.sift(&budget).unwrap().survivors, points.len() as u64);
        assert_eq!(sweep.list_in(0..sweep.blocks, space.dimension, usize::MAX, &budget).unwrap(), points);
        let search = Search::new(&condition, field, &budget).unwrap();
        assert_eq!(search.find(space.dimension, 0.0, &budget).unwrap().is_some(), !points.is_empty());
        // A long search is cut into pieces.
        for steps in [0.0, 1e8] {
            assert_eq!(search.count(unsaved(steps, &budget)).unwrap(), Tally::of(points.len()));
            assert_eq!(sweep.count(unsaved(steps, &budget)).unwrap(), Tally::of(points.len()));
        }
    }
}

#[test]
fn tables_on_tuples_agree_with_enumeration() {
    let mut searched = 0;
    for mut random in seeds(200) {
        let (field, budget) = (field_among(&[2, 2, 3], &mut random), Budget::default());
        let variables = (0..if field.is_gf2() { 12 } else { 8 }).collect_vec();
        let (tuples, mut condition) =
            (variables.chunks(random.usize(2..=3)).collect_vec(), Condition::default());
        // Each tuple is tied to an earlier one, or to two.
        for last in (1..tuples.len()).chain(random.usize(1..tuples.len())..tuples.len()) {
            let scope = [tuples[last], tuples[random.usize(..last)], tuples[random.usize(..=last)]].concat();
            let claims = scope.iter().unique().map(|&var| {
                Claim::nonzero(
                    Poly::variable(var).add(&nonlinear(&scope, &field, &mut random), &field),
                    &field,
                )
            });
            condition.require_at_least(2, claims.collect_vec());
        }
        let is_connected =
            condition.len() > tuples.len() - 1 && condition.iter().all(|clause| clause.variables().len() > 3);
        if let Some(search) = Tuples::new(&condition, &field, &budget)
            .unwrap()
            .filter(|_| is_connected && condition.variables() == variables)
        {
            let expected =
                Tally::of(points_of(&condition, &Space { field, dimension: variables.len() }).len());
            for steps in [0.0, 1e8] {
                assert_eq!(search.count(unsaved(steps, &budget)).unwrap(), expected);
            }
            searched += 1;
        }
    }
    assert!(searched >= 50, "{searched}");
}

#[test]
fn listing_pruning_and_first_failures_agree_with_enumeration() {
    for mut random in seeds(200) {
        // Above 256 elements there is no sweep, so the other route is taken.
        let (field, budget) = (field_among(&[2, 3, 5, 9, 257], &mut random), Budget::default());
        let dimension = if field.q() == 257 { 1 } else { length_within(500, &field, &mut random) };
        let variables = (0..dimension as Var).collect_vec();
        let given = clauses(1, &field, &mut random, |random| nonlinear(&variables, &field, random));
        let (condition, space) = (general(&variables, &field, &mut random), Space { field, dimension });
        let (both, within) = (given.and(&condition), points_of(&given, &space));
        let points = points_of(&both, &space);
        assert_eq!(space.list(&both, usize::MAX, &budget).unwrap(), points);
        assert!(space.forecast(&both, &budget).unwrap() == Tally::of(points.len()));
        assert_eq!(space.find_outside(&given, &condition, &budget).unwrap().is_some(), points != within);
        let pruned = space.prune(&given, &condition, &budget).unwrap();
        assert!(pruned.irredundant);
        assert_eq!(points_of(&given.and(&pruned.condition), &space), points);
        for dropped in pruned.condition.iter() {
            let others = pruned.condition.iter().filter(|clause| *clause != dropped).cloned().collect();
            assert_ne!(points_of(&given.and(&others), &space), points);
        }
        let listed = condition.iter().cloned().collect_vec();
        let first_to_fail = within
            .iter()
            .filter_map(|point| listed.iter().position(|it| !it.holds(point, &space.field)))
            .counts();
        let expected =
            (0..listed.len()).map(|at| first_to_fail.get(&at).copied().unwrap_or(0).into()).collect_vec();
        assert_eq!(space.first_failures(&given, &listed, &budget).unwrap(), expected);
    }
}
