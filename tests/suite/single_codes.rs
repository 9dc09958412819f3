//! `distribution` and `pairs` against the brute force.

use itertools::Itertools;
use serde_json::Value;

use crate::analysis::ORDERS;
use crate::brute::{Form, Gf, Model, Size, Word, distance, distributions, minimum_distance};
use crate::support::{items, json, number, seeds};

fn counts(report: &Value) -> [Vec<usize>; 2] {
    ["weights", "pairs"].map(|key| items(&report[key]).iter().map(number).collect())
}

fn check_code(model: &Model, words: &[Word], input: &str, flags: &str) {
    println!("{input}");
    let (field, report) = (&model.field, json(&format!("distribution - --invariance {flags}"), input));
    assert_eq!(counts(&report), distributions(words));
    let sum = |a: &Word, factor: usize, b: &Word| {
        a.iter().zip(b).map(|(&x, &y)| field.add(x, field.mul(factor, y))).collect_vec()
    };
    let is_linear = words
        .iter()
        .cartesian_product(words)
        .all(|(a, b)| (0..field.q).all(|factor| words.contains(&sum(a, factor, b))));
    let is_invariant =
        words.iter().map(|a| words.iter().map(|b| distance(a, b)).sorted().collect_vec()).all_equal();
    assert_eq!((report["linear"] == true, report["distance_invariant"] == true), (is_linear, is_invariant));
    let report = json(&format!("pairs - {flags}"), input);
    let found =
        items(&report["pairs"]).iter().map(|pair| [0, 1].map(|i| model.read_word(&pair[i]))).collect_vec();
    let least = (words.len() > 1).then(|| minimum_distance(words));
    let closest = words.iter().cloned().array_combinations().filter(|[a, b]| Some(distance(a, b)) == least);
    assert_eq!(found, closest.collect_vec());
    assert_eq!(
        (number(&report["count"]), report["distance"].as_u64()),
        (found.len(), least.map(|it| it as u64))
    );
}

#[test]
fn single_codes_in_every_form() {
    for (round, mut random) in seeds(120).enumerate() {
        let (size, flags) = if round % 3 == 0 { (16, "--method groebner") } else { (64, "") };
        let model = Model { assume: Vec::new(), ..Model::random(&ORDERS, Size(1, size), &mut random) };
        check_code(&model, &model.words(&Default::default()), &model.yaml(), flags);
    }
}

#[test]
fn any_list_of_distinct_words() {
    for (round, mut random) in seeds(90).enumerate() {
        let (field, n) = (Gf::new(ORDERS[round % 4]), random.usize(2..=5));
        let model =
            Model { field, parameters: Vec::new(), assume: Vec::new(), k: 0, form: Form::Checks(Vec::new()) };
        let mut words = model.field.vectors(n);
        match round % 5 {
            // A coset of a linear code that is not systematic in its first places.
            0 => words.retain(|word| {
                word[0] == round % 2
                    && word[1] == word[n - 1]
                    && word[2..].iter().skip(1).all(|&x| x == word[1])
            }),
            _ => words = random.choose_multiple(words, round % 20 + 1),
        }
        let lines = words
            .iter()
            .map(|word| word.iter().map(|&x| model.field.spell(x).replace(' ', "")).join(", "))
            .join("\n");
        words.sort();
        let method = if round % 3 == 0 { "groebner" } else { "auto" };
        check_code(&model, &words, &lines, &format!("--field {} --method {method}", model.field.q));
    }
}

#[test]
fn families_split_by_their_distributions() {
    for (round, mut random) in seeds(150).enumerate() {
        let (size, method) = if round % 3 == 0 { (Size(16, 9), "groebner") } else { (Size(81, 27), "auto") };
        let model = Model::random(&ORDERS, size, &mut random);
        if model.parameters.is_empty() {
            continue;
        }
        println!("{}", model.yaml());
        let (report, members) =
            (json(&format!("distribution - --method {method}"), model.yaml()), model.members());
        let classes = members.iter().into_group_map_by(|member| distributions(&model.words(member)));
        assert_eq!(
            (items(&report["cases"]).len(), number(&report["members"])),
            (classes.len(), members.len())
        );
        for case in items(&report["cases"]) {
            let class = &classes[&counts(case)];
            let selected = members
                .iter()
                .filter(|member| items(&case["any_of"]).iter().any(|all| model.all_hold(all, member)));
            assert_eq!(&selected.collect_vec(), class);
            assert!(
                number(&case["members"]) == class.len()
                    && class.contains(&&model.read_member(&case["example"]))
            );
            if let Some(values) = case.get("values") {
                assert!(
                    items(values)
                        .iter()
                        .map(|point| model.read_word(point))
                        .eq(class.iter().map(|it| it.values().copied().collect_vec()))
                );
            }
        }
    }
}

#[test]
fn a_family_too_large_to_list_splits_by_its_matroid() {
    // A row of three entries has as many words of weight w + 1 as it has entries that are not zero.
    let report = json("distribution -", "{field: 1009, parameters: [a, b, c], parity: [[a, b, c]]}");
    let members =
        items(&report["cases"]).iter().map(|case| (number(&case["distance"]), number(&case["members"])));
    assert_eq!(members.collect_vec(), [(1, 1), (2, 3 * 1008), (3, 3 * 1008 * 1008), (4, 1008 * 1008 * 1008)]);
}

#[test]
fn the_golay_code_has_its_published_weights() {
    let report = json("distribution golay-23-twist --set t1..t11=0", "");
    let weights = counts(&report)[0].iter().copied().enumerate().filter(|entry| entry.1 > 0).collect_vec();
    assert_eq!(weights, [(0, 1), (7, 253), (8, 506), (11, 1288), (12, 1288), (15, 506), (16, 253), (23, 1)]);
}
