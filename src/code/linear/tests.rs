use std::ops::ControlFlow;

use itertools::Itertools;
use num_bigint::BigUint;

use super::lightest::{self, Search};
use super::weights;
use crate::algebra::matrix::{Echelon, combine};
use crate::budget::Budget;
use crate::testing::*;

fn weight(word: &[u32]) -> usize {
    word.iter().filter(|&&symbol| symbol != 0).count()
}

#[test]
fn every_search_and_count_agrees_with_the_list_of_words() {
    for mut random in seeds(300) {
        let (field, budget) = (&field_among(&SMALL_ORDERS, &mut random), &Budget::default());
        let (k, n) = (length_within(1100, field, &mut random), random.usize(1..=13));
        let rows = (0..k).map(|_| (0..n).map(|_| random.u32(..field.q)).collect_vec()).collect_vec();
        let basis = Echelon::of(rows, field, budget).unwrap();
        let words = vectors(field, basis.rank())
            .iter()
            .map(|message| combine(message, &basis.rows, n, field))
            .collect_vec();
        let expected = (0..=n)
            .map(|w| BigUint::from(words.iter().filter(|word| weight(word) == w).count()))
            .collect_vec();
        assert_eq!(weights::of_all_words(&basis.rows, n, field, budget).unwrap(), expected);
        assert_eq!(weights::from_ranks(&basis.rows, n, field, budget).unwrap(), expected);
        assert_eq!(weights::of_messages(basis.rows.clone(), n, field, budget).unwrap(), expected);
        let Some(distance) = words[1..].iter().map(|word| weight(word)).min() else { continue };
        let is_lightest = |word: &Vec<u32>| weight(word) == distance && words.contains(word);
        assert!(is_lightest(
            &lightest::one_below(&basis, field, usize::MAX, &mut 0, budget).unwrap().unwrap()
        ));
        assert_eq!(lightest::one_below(&basis, field, distance, &mut 0, budget), Ok(None));
        let all = lightest::all(&basis, field, distance, usize::MAX, budget).unwrap();
        assert!(all.iter().all(is_lightest));
        assert_eq!(BigUint::from(all.len()) * (field.q - 1), expected[distance]);
        let (search, mut least) = (Search::new(&basis, field, budget), usize::MAX);
        let mut note = |word: &[u32]| {
            least = least.min(weight(word));
            ControlFlow::Continue(())
        };
        assert!(search.hyperplanes(&mut note).unwrap().is_continue());
        assert_eq!(least, distance);
        assert!((1..distance).all(|size| search.dependency(size) == Ok(None)));
        assert!(is_lightest(&search.dependency(distance).unwrap().unwrap()));
    }
}
