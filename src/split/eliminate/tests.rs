//! Each way to eliminate the messages, on its own, against the distance of every member.

use super::differences::Differences;
use super::minors::Minors;
use super::pairs::Pairs;
use super::{Messages, Pivoted};
use crate::algebra::Field;
use crate::budget::Budget;
use crate::count::Space;
use crate::family::Encoder;
use crate::split::{Branch, Condition, simplify};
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
            messages.patterns(weight, budget).unwrap().require(weight, t, condition, budget).unwrap();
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
            pairs.patterns(weight, budget).unwrap().require(weight, t, condition, budget).unwrap();
        };
        let mut by_differences = |t, weight, condition: &mut Condition| {
            if weight > 0 {
                Differences::new(checks, k, field).require(t, weight, condition, budget).unwrap();
            }
        };
        check(&encoder, parameters, field, &mut [&mut by_pairs, &mut by_differences]);
    }
}
