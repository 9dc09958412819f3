//! Figures that sit where two ways of working meet: a search and a bound, a metric and a rule, two forms of one code.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{items, json, number, seeds, stdout, strings};

/// Koopman's table has distance 6 for this polynomial up to 16,360 bits.
#[test]
#[ignore = "takes a minute unless optimised"]
fn a_distance_that_the_bounds_settle_has_a_word_of_that_weight() {
    let report = json("analyse -", "{field: 2, k: 16360, polynomial: 0x1741b8cd7}");
    let word = strings(&report["strata"][0]["closest_pair"][1]);
    let remainder = word.iter().fold(0u64, |rest, &bit| {
        let rest = rest << 1 | u64::from(bit == "1");
        if rest >> 32 == 1 { rest ^ 0x1_741b_8cd7 } else { rest }
    });
    let weight = word.iter().filter(|&&bit| bit == "1").count();
    assert_eq!((number(&report["distance"]["min"]), weight, remainder), (6, 6, 0));
}
