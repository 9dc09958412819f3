//! Each prover on its own, against the list of all words.

use itertools::Itertools;

use super::meeting::Columns;
use super::messages::{self, Messages};
use super::round::Round;
use super::{Goal, Query, minors, pivoting, search, syndromes};
use crate::algebra::Field;
use crate::budget::Budget;
use crate::code::linear::tests::{measure_and_field, random_code, words_of};
use crate::code::{Linear, Measure};
use crate::ledger::Question;
use crate::testing::*;

/// Each round is run whole, and in pieces.
fn rounds(weight: usize, measure: Measure) -> [Round; 2] {
    [0.0, 1e8].map(|steps| Round {
        weight,
        limit: 1000,
        enough: 0,
        takes_any: false,
        beyond_any_floor: 0,
        from_first: false,
        measure,
        subcode: None,
        steps,
    })
}

#[test]
fn the_search_finds_a_lightest_word_in_every_measure() {
    for mut random in seeds(600) {
        let (measure, field) = measure_and_field(&mut random);
        let n =
            measure.width() * if random.u8(..8) == 0 { random.usize(60..150) } else { random.usize(1..=14) };
        let (code, budget) = (random_code(&field, n, &mut random), &Budget::default());
        let words = words_of(&code);
        let Some(distance) = words[1..].iter().map(|word| measure.weight(word, &code.field)).min() else {
            continue;
        };
        for enough in [usize::MAX, distance + 1, distance] {
            let mut query = Query::new(Goal { enough, ..Goal::distance(0) });
            search(&code, measure, &mut query, budget).unwrap();
            assert_eq!((query.goal.floor, query.lightest.is_some()), (distance, enough > distance));
            assert!(
                query
                    .lightest
                    .iter()
                    .all(|word| measure.weight(word, &code.field) == distance && words.contains(word))
            );
        }
        let groups = messages::groups(&code, measure).count();
        let mut listed = Messages::new(&code, measure);
        for which in 0..2 {
            let lightest = (1..=groups)
                .filter_map(|weight| {
                    listed.round(&code, &rounds(weight, measure)[which], budget).unwrap().found
                })
                .min()
                .unwrap();
            assert!(
                lightest.0 == distance
                    && measure.weight(&lightest.1, &code.field) == distance
                    && words.contains(&lightest.1)
            );
            listed = Messages::new(&code, measure);
        }
    }
}

#[test]
fn minors_and_syndromes_find_the_places_of_a_lightest_word() {
    for mut random in seeds(400) {
        let (field, budget) =
            (&field_among(&[2, 2, 3, 4, 7, 13, 16, 31, 32], &mut random), &Budget::default());
        let code = random_code(field, random.usize(1..=12), &mut random);
        let Some(distance) =
            words_of(&code)[1..].iter().map(|word| Measure::Hamming.weight(word, &code.field)).min()
        else {
            continue;
        };
        let weight_within = |places: Vec<u32>| {
            Measure::Hamming.weight(
                &code.words_within(&places.iter().map(|&it| it as usize).collect_vec(), budget).unwrap()[0],
                &code.field,
            )
        };
        for which in 0..2 {
            let round = |weight: usize| rounds(weight, Measure::Hamming).into_iter().nth(which).unwrap();
            let by_pivoting = (1..=code.k())
                .filter_map(|weight| pivoting::round(&code, &round(weight), budget).unwrap().found)
                .min()
                .unwrap();
            assert_eq!((by_pivoting.0, weight_within(by_pivoting.1)), (distance, distance));
            assert!((1..distance).all(|weight| {
                syndromes::round(&code, &round(weight), &mut None, budget).unwrap().found.is_none()
            }));
            assert_eq!(
                weight_within(
                    syndromes::round(&code, &round(distance), &mut None, budget).unwrap().found.unwrap().1
                ),
                distance
            );
            let refutation = minors::refute(&code, &round(0), budget).unwrap().found;
            assert_eq!(refutation.is_none(), distance == code.r() + 1);
            assert!(refutation.is_none_or(|found| weight_within(found.1) <= code.r()));
        }
    }
}

#[test]
fn rotating_the_rows_of_a_circulant_misses_no_minor() {
    let (field, budget, mut verdicts) = (&Field::new(211).unwrap(), &Budget::default(), [0; 2]);
    for mut random in seeds(400) {
        let (k, first) = (random.usize(4..=7), (0..7).map(|_| random.u32(1..field.q())).collect_vec());
        let code = Linear::systematic(
            k,
            2 * k,
            itertools::iproduct!(0..k, 0..k).map(|(i, j)| first[(j + k - i) % k]).collect(),
            field,
        );
        let is_mds = minors::holds(&code.redundancy, k, field, &mut Vec::new(), budget).unwrap();
        assert!(
            rounds(0, Measure::Hamming).iter().all(|round| minors::refute(&code, round, budget)
                .unwrap()
                .found
                .is_none()
                == is_mds)
        );
        verdicts[usize::from(is_mds)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50));
}

#[test]
fn classes_of_sums_meet_at_the_distance_and_not_below() {
    let (field, budget, mut met) = (Field::new(2).unwrap(), &Budget::default(), [0; 2]);
    for mut random in seeds(400) {
        let code = if random.bool() {
            random_code(&field, random.usize(6..=20), &mut random)
        } else {
            let lower = (0..random.usize(3..12)).map(|at| u32::from(at == 0 || random.bool())).collect_vec();
            Linear::of_polynomial(&lower, lower.len() + random.usize(1..10), &field, budget).unwrap()
        };
        let weights = words_of(&code).into_iter().skip(1).map(|it| Measure::Hamming.weight(&it, &field));
        let (Some(distance), columns) = (weights.min(), Columns::of(&code)) else { continue };
        let anchors = usize::from(code.is_anchored);
        for size in (1..).take_while(|size| 2 * size + anchors <= distance) {
            let question = Question { text: &"", format_1: &|| None };
            let found = columns.by_classes(size, 1 << random.u8(..5), question, 1e8, budget).unwrap().found;
            assert_eq!(found.is_some(), 2 * size + anchors == distance);
            assert!(found.iter().all(|(weight, it)| *weight == distance && columns.cancel(it, distance)));
            met[anchors] += found.iter().count();
        }
    }
    assert!(met.iter().all(|&it| it > 20), "{met:?}");
}
