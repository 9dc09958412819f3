//! Each search and count on its own, against the list of all words.

use itertools::Itertools;
use num_bigint::BigUint;

use super::cut::Round;
use super::messages::{self, Messages};
use super::{Linear, Quest, all_lightest, pivoting, search, superregular, syndromes, weights};
use crate::algebra::matrix::combine;
use crate::algebra::{Elem, Field};
use crate::budget::Budget;
use crate::code::Metric;
use crate::testing::*;

/// Dense, sparse, circulant or cyclic.
fn random_code(field: &Field, n: usize, random: &mut fastrand::Rng) -> Linear {
    let (k, budget, kind) = (length_within(1100, field, random).min(n), &Budget::default(), random.u8(..5));
    let mut entry = || if kind == 0 && random.bool() { 0 } else { random.u32(..field.q()) };
    match kind {
        1 if n > k => {
            Linear::of_polynomial(&(k..n).map(|_| entry()).collect_vec(), n, field, budget).unwrap()
        }
        2 if n.is_multiple_of(k) => {
            let first = (k..n).map(|_| entry()).collect_vec();
            Linear::systematic(
                k,
                n,
                itertools::iproduct!(0..k, 0..n - k)
                    .map(|(i, j)| first[j / k * k + (j + k - i) % k])
                    .collect(),
                field,
            )
        }
        _ => Linear::spanned_by((0..k).map(|_| (0..n).map(|_| entry()).collect()), n, field, budget).unwrap(),
    }
}

fn words_of(code: &Linear) -> Vec<Vec<Elem>> {
    let rows = code.rows(&Budget::default()).unwrap();
    vectors(&code.field, rows.len())
        .iter()
        .map(|message| combine(message, &rows, code.n(), &code.field))
        .unique()
        .collect()
}

/// Each round is run whole, and in pieces.
fn rounds(weight: usize, metric: Metric) -> [Round; 2] {
    [0.0, 1e8].map(|steps| Round {
        weight,
        limit: 1000,
        enough: 0,
        takes_any: false,
        beyond_any_floor: 0,
        from_first: false,
        metric,
        steps,
    })
}

#[test]
fn the_search_finds_a_lightest_word_in_every_metric() {
    for mut random in seeds(600) {
        let (metric, field) = match random.u8(..5) {
            0 => (Metric::Lee, Field::z4()),
            1 => (Metric::Symbols(random.usize(2..=3)), field_among(&[2, 2, 3, 4, 5], &mut random)),
            _ => (Metric::Hamming, field_among(&[2, 2, 2, 3, 3, 4, 5, 7, 8, 9, 25, 27, 31], &mut random)),
        };
        let n =
            metric.width() * if random.u8(..8) == 0 { random.usize(60..150) } else { random.usize(1..=14) };
        let (code, budget) = (random_code(&field, n, &mut random), &Budget::default());
        let words = words_of(&code);
        let Some(distance) = words[1..].iter().map(|word| metric.weight(word)).min() else { continue };
        for enough in [usize::MAX, distance + 1, distance] {
            let mut quest = Quest { enough, takes_any: false, floor: 0, lightest: None };
            search(&code, metric, &mut quest, budget).unwrap();
            assert_eq!((quest.floor, quest.lightest.is_some()), (distance, enough > distance));
            assert!(
                quest.lightest.iter().all(|word| metric.weight(word) == distance && words.contains(word))
            );
        }
        let groups = messages::groups(&code, metric);
        let mut listed = Messages::new(&code, metric);
        for which in 0..2 {
            let lightest = (1..=groups.len())
                .filter_map(|weight| {
                    listed.round(&code, &rounds(weight, metric)[which], budget).unwrap().found
                })
                .min()
                .unwrap();
            assert!(
                lightest.0 == distance
                    && metric.weight(&lightest.1) == distance
                    && words.contains(&lightest.1)
            );
            listed = Messages::new(&code, metric);
        }
    }
}

#[test]
fn minors_and_syndromes_find_the_places_of_a_lightest_word() {
    for mut random in seeds(400) {
        let (field, budget) =
            (&field_among(&[2, 2, 3, 4, 7, 13, 16, 31, 32], &mut random), &Budget::default());
        let code = random_code(field, random.usize(1..=12), &mut random);
        let Some(distance) = words_of(&code)[1..].iter().map(|word| Metric::Hamming.weight(word)).min()
        else {
            continue;
        };
        let weight_within = |places: Vec<u32>| {
            Metric::Hamming.weight(
                &code.words_within(&places.iter().map(|&it| it as usize).collect_vec(), budget).unwrap()[0],
            )
        };
        for which in 0..2 {
            let round = |weight: usize| rounds(weight, Metric::Hamming).into_iter().nth(which).unwrap();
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
            let refutation = superregular::refute(&code, &round(0), budget).unwrap().found;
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
        let is_mds = superregular::holds(&code.redundancy, k, field, &mut Vec::new(), budget).unwrap();
        assert!(
            rounds(0, Metric::Hamming).iter().all(|round| superregular::refute(&code, round, budget)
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
fn every_count_of_weights_agrees_with_the_list_of_words() {
    for mut random in seeds(300) {
        let (field, budget, n) =
            (&field_among(&SMALL_ORDERS, &mut random), &Budget::default(), random.usize(1..=13));
        let code = random_code(field, n, &mut random);
        let (rows, weights) = (
            code.rows(&Budget::default()).unwrap(),
            words_of(&code).iter().map(|word| Metric::Hamming.weight(word)).collect_vec(),
        );
        let expected =
            (0..=n).map(|w| BigUint::from(weights.iter().filter(|&&it| it == w).count())).collect_vec();
        assert_eq!(weights::of_all_words(&rows, n, field, budget).unwrap(), expected);
        assert_eq!(weights::from_ranks(&rows, n, field, budget).unwrap(), expected);
        assert_eq!(weights::of_messages(rows.clone(), n, field, budget).unwrap(), expected);
        let Some(&distance) = weights[1..].iter().min() else { continue };
        assert_eq!(weights::one_by_one(&rows, Metric::Hamming, field, budget).unwrap(), expected);
        let all = all_lightest::of(&code, distance, usize::MAX, budget).unwrap();
        assert!(all.iter().all(|word| code.contains(word) && Metric::Hamming.weight(word) == distance));
        assert_eq!(BigUint::from(all.len()) * (field.q() - 1), expected[distance]);
    }
}
