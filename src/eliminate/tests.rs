//! Each way to eliminate the messages, on its own, against the distance of every member.

use super::differences::Differences;
use super::minors::Minors;
use super::pairs::Pairs;
use super::{Messages, Pivoted};
use crate::algebra::{Field, Poly};
use crate::budget::Budget;
use crate::code::{Encoder, Pair};
use crate::count::Space;
use crate::logic::{Branch, Condition};
use crate::split::simplify;
use crate::testing::*;

type Way<'a> = &'a mut dyn FnMut(usize, usize, &mut Condition);

/// `require` adds the clauses for a distance and a message weight.
fn check(encoder: &Encoder, parameters: usize, field: &Field, ways: &mut [Way]) {
    let (points, space) = (vectors(field, parameters), Space { field: field.clone(), dimension: parameters });
    let distances: Vec<usize> =
        points.iter().map(|point| distance_of(&words_at(encoder, point, field))).collect();
    for (way, require) in ways.iter_mut().enumerate() {
        for t in 1..=distances.iter().max().unwrap() + 2 {
            let mut condition = Condition::default();
            (0..t.min(encoder.k() + 1)).for_each(|weight| require(t, weight, &mut condition));
            let simplified = simplify(
                condition.clone(),
                &Condition::default(),
                &Branch::root(),
                &space,
                &Budget::default(),
            )
            .unwrap();
            for (point, &distance) in points.iter().zip(&distances) {
                let verdicts =
                    [&condition, &simplified.searchable, &simplified.pruned].map(|it| it.holds(point, field));
                assert_eq!(verdicts, [distance >= t; 3], "way {way}, t = {t}, at {point:?}");
            }
        }
    }
}

#[test]
fn linear_families() {
    for mut random in seeds(200) {
        let (field, budget) = (&field_among(&SMALL_ORDERS, &mut random), &Budget::default());
        let (parameters, k) =
            (length_within(70, field, &mut random), length_within(30, field, &mut random).min(4));
        let encoder = random_matrix(parameters, k, field, &mut random);
        let matrix =
            &Pivoted::new(encoder.linear_part(field, budget).unwrap().unwrap(), field, budget).unwrap();
        let mut messages = Messages::new(matrix, usize::MAX, field);
        let by_minors = |uses_hyperplanes: bool| {
            move |t, weight, condition: &mut Condition| {
                let mut minors = Minors::new(matrix, weight, t);
                minors.uses_hyperplanes = uses_hyperplanes;
                minors.require(condition, budget).unwrap();
            }
        };
        let mut by_messages = |t, weight, condition: &mut Condition| {
            messages.shapes(weight, budget).unwrap().require(weight, t, condition, budget).unwrap();
        };
        check(
            &encoder,
            parameters,
            field,
            &mut [&mut by_minors(false), &mut by_minors(true), &mut by_messages],
        );
    }
}

#[test]
fn non_linear_families() {
    for mut random in seeds(200) {
        let (field, budget) = (&field_among(&SMALL_ORDERS, &mut random), &Budget::default());
        let (parameters, k) = (length_within(30, field, &mut random), length_within(50, field, &mut random));
        let encoder = random_checks(parameters, k, field, &mut random);
        let Encoder::Checks { checks, .. } = &encoder else { unreachable!() };
        let mut pairs = Pairs::new(&encoder, usize::MAX, field);
        let mut by_pairs = |t, weight, condition: &mut Condition| {
            pairs.shapes(weight, budget).unwrap().require(weight, t, condition, budget).unwrap();
        };
        let mut by_differences = |t, weight, condition: &mut Condition| {
            if weight > 0 {
                Differences::new(checks, k, field).require(t, weight, condition, budget).unwrap();
            }
        };
        check(&encoder, parameters, field, &mut [&mut by_pairs, &mut by_differences]);
    }
}

/// With the counter's thresholds as they are in use, on spaces large enough for its rules to run.
#[test]
fn the_conditions_of_larger_families_are_counted_right() {
    for mut random in seeds(24) {
        let (field, budget) =
            (&field_among(&[5, 7, 8, 9, 13, 16, 31, 32, 37], &mut random), &Budget::default());
        let space = Space { field: field.clone(), dimension: 80_000u32.ilog(field.q()) as usize };
        let (variables, is_homogeneous) = ((0..space.dimension as u32).collect::<Vec<_>>(), random.bool());
        let mut entry = || match is_homogeneous {
            true => Poly::variable(random.u32(..space.dimension as u32)),
            false => random_poly(&variables, 2, 2, field, &mut random),
        };
        let rows = (0..3).map(|_| (0..3).map(|_| entry()).collect()).collect();
        let matrix =
            Pivoted::new(from_parity(rows).linear_part(field, budget).unwrap().unwrap(), field, budget)
                .unwrap();
        let (t, mut condition) = (random.usize(3..=4), Condition::default());
        (1..t).for_each(|weight| Minors::new(&matrix, weight, t).require(&mut condition, budget).unwrap());
        let expected = space.all_points().filter(|point| condition.holds(point, field)).count();
        let simplified =
            simplify(condition.clone(), &Condition::default(), &Branch::root(), &space, budget).unwrap();
        for form in [condition, simplified.searchable, simplified.pruned] {
            assert_eq!(space.count(&form, budget).unwrap(), expected.into());
            assert_eq!(space.find(&form, budget).unwrap().is_some(), expected > 0);
        }
    }
}

#[test]
fn the_symbolic_search_finds_a_closest_pair() {
    for mut random in seeds(200) {
        let field = field_among(&SMALL_ORDERS, &mut random);
        let encoder = random_checks(0, length_within(130, &field, &mut random), &field, &mut random);
        let Encoder::Checks { k, checks } = &encoder else { unreachable!() };
        let messages = crate::family::closest::closest_messages(
            checks,
            *k,
            &field,
            usize::MAX,
            &mut 0,
            &Budget::default(),
        )
        .unwrap()
        .unwrap();
        assert_eq!(
            Pair::of_messages(messages, &encoder, &field).distance,
            distance_of(&words_at(&encoder, &[], &field))
        );
    }
}
