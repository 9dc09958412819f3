//! What one kind of field or measure has from the case tree, the others have too.

use codefam::{Family, Format, Options};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::brute::{Form, Gf, Model, Values};
use crate::every_field::value_of;
use crate::support::{items, json, number, run, seeds, stdout, strings};

fn leaf_of<'a>(nodes: &'a [Value], model: &Model, member: &Values) -> &'a Value {
    let mut node = &nodes[0];
    while let Some(test) = node.get("test") {
        node = &nodes[number(&node[if model.holds(test, member) { "holds" } else { "fails" }])];
    }
    node
}

#[test]
fn the_tree_and_the_cases_of_many_fields_hold_in_every_small_one() {
    let mut formulas = 0;
    for (round, mut random) in seeds(24).enumerate() {
        let mut model = Model::random_linear(Gf::new(7), 49, &mut random);
        let (case, is_kernel) = (model.random_polynomial(&mut random), matches!(model.form, Form::Check(_)));
        if is_kernel {
            continue;
        }
        let (fields, orders) = [("any", [2, 4, 5]), ("2^r", [2, 4, 8]), ("3^r", [3, 9, 3])][round % 3];
        println!("{fields}, by {case}\n{}", model.yaml());
        let (family, mut options) = (Family::parse_over(&model.yaml(), fields).unwrap(), Options::default());
        (options.tree, options.cases) = (true, vec![case]);
        let report = family.analyse(&options).unwrap().render(Format::Json);
        let report: Value = serde_json::from_str(&report).unwrap();
        let cases = report.get("cases").map_or(&[][..], items);
        for q in orders {
            model.field = Gf::new(q);
            let truth = model.distances();
            let is_within = |case: &Value, member: &Values| {
                strings(&case["where"]).iter().all(|it| model.field.holds(it, member))
            };
            for (member, &distance) in &truth {
                assert_eq!(leaf_of(items(&report["tree"]), &model, member)["distance"], distance);
                let case = cases.iter().filter(|it| is_within(it, member)).exactly_one().ok().unwrap();
                for level in items(&case["conditions"]) {
                    let reaches = distance >= number(&level["at_least"]);
                    assert_eq!(model.all_hold(&level["all_of"], member), reaches);
                }
            }
            for case in cases.iter().filter(|it| it.get("formula").is_some()) {
                let members = truth.keys().filter(|member| is_within(case, member)).count();
                assert_eq!(value_of(&case["formula"], &model.field), members as i128);
                formulas += 1;
            }
        }
    }
    assert!(formulas > 40);
}

#[test]
fn assumed_equations_leave_the_condition_in_every_domain() {
    for field in ["7", "2^61 - 1", "3^r", "any"] {
        let matrix = "[[1, a, c], [b, 1, a + c]]";
        let family =
            format!("{{field: {field}, parameters: [a, b, c], assume: [a = b, c = 0], parity: {matrix}}}");
        let condition = &json("analyse - --at-least 3", family)["conditions"][0]["all_of"];
        assert_eq!(*condition, json!([{"at_least": 1, "of": ["b != 0"]}]), "{field}");
    }
}

/// Two ways to ask for the MDS members of a [4, 2] family: the arguments, and a line for its file.
const ONE_LEVEL: [(&str, &str); 2] =
    [("analyse - --at-least 3", ""), ("analyse -", "\nrequire: [dual_distance >= 3]")];

/// x^17 + x^3 + 1 is irreducible, so the members are its 17 roots in GF(2^17), and none of them is 0 or 1.
#[test]
fn a_distance_is_proved_where_no_small_field_has_a_member() {
    let family = "{field: 2^r, parameters: [a], assume: [a^17 + a^3 + 1 = 0], parity: [[1, 1], [1, a]]}";
    assert_eq!(json("analyse -", family)["distance"], json!({"min": 3, "max": 3}));

    // These roots lie in GF(2^131), which is too large to search.
    let family =
        "field: 2^r\nparameters: [a]\nassume: [a^131 + a^8 + a^3 + a^2 = 1]\nparity: [[1, 1], [1, a]]";
    for (arguments, required) in ONE_LEVEL {
        let theorem = stdout(arguments, format!("{family}{required}"));
        assert!(theorem.contains("Some field has such a member"), "{theorem}");
    }
}

/// Every member lies over GF(2^17) or beyond, and the formula for those of distance 3 has a curve in it.
#[test]
fn a_distance_that_is_left_open_is_named() {
    let assumed = "[a^17 = a^3 + 1, b^3 + c^3 + a*b*c = 1]";
    let family = format!("field: 2^r\nparameters: [a, b, c]\nassume: {assumed}\nparity: [[1, b], [1, c]]");
    let text = stdout("analyse -", &family);
    assert!(text.contains("undecided whether any of these fields has a member of distance 3"), "{text}");
    let report = json("analyse - --cases b", &family);
    assert!(
        report["undecided_distances"].as_array().unwrap().contains(&json!(3)) && report["distance"].is_null()
    );
    // Where b = 0, a row of the generator has weight 2.
    let may_reach_3 = |case: usize| {
        report["cases"][case]["undecided_distances"].as_array().is_some_and(|it| it.contains(&json!(3)))
    };
    assert_eq!([0, 1].map(may_reach_3), [false, true]);

    for (arguments, required) in ONE_LEVEL {
        let theorem = stdout(arguments, format!("{family}{required}"));
        assert!(theorem.contains("it is not proved that any field has one"), "{theorem}");
    }
}

/// By Cauchy and Binet, the Gram determinant is the sum of the squares of the maximal minors. The rules for
/// formulas do not find that in this family.
#[test]
fn an_lcd_generator_has_full_rank_in_every_field() {
    let family = "field: any\nparameters: [a, b, c]\nassume: [b != 0, lcd]\nlet: {d: b^2 - b}\n\
        generator: [[a, b, d, c, a, a*b], [b, d, c, a, a*b, c^2], [d, c, a, a*b, c^2, c^2 - b]]";
    let distance = |arguments: &str| json(arguments, family)["distance"].clone();
    assert_eq!(distance("analyse - --no-counts"), json!({"min": 1, "max": 4}));
    assert_eq!(distance("analyse - --field 7 --method members"), json!({"min": 1, "max": 4}));
}

#[test]
fn a_time_limit_buys_work_for_the_formulas_in_every_command() {
    let family = "{field: any, parameters: [a], parity: [[1, 1], [1, a]], expect: {max: 3}}";
    for (command, seconds) in [
        ("analyse -", 2),
        ("analyse - --time-limit 400", 60),
        ("sweep - --over a=1,2 --time-limit 400", 30),
        ("check - --time-limit 400", 60),
    ] {
        let log = run(&format!("{command} -v"), family).stderr;
        assert!(log.contains(&format!("the formulas get {seconds} s of")), "{command}: {log}");
    }
}

#[test]
fn a_list_that_is_too_long_names_the_flag_that_derives_a_condition() {
    let arguments = "analyse circulant-4-gf16 --at-least 5 --max-clauses 40";
    let by_members = stdout(&format!("{arguments} --method members"), "");
    assert!(by_members.split_whitespace().join(" ").contains("--method clauses derives one"), "{by_members}");
    assert!(json(&format!("{arguments} --method clauses"), "")["conditions"][0]["all_of"].is_array());
}

/// The [120, 119] code has too many words to list, and its dual has two.
#[test]
fn symbols_are_counted_from_the_dual() {
    let family = "{field: 2, symbol: 2, check: 'matrix(1, i in 1..1, j in 1..120)'}";
    let report = json("distribution -", family);
    // A symbol is 11, or one of the two of odd weight, which must be even in number.
    let by_parity = |weight: u32| 3u128.pow(weight).div_ceil(2) - u128::from(weight % 2);
    let binomial = |weight: u128| (0..weight).fold(1, |product, i| product * (60 - i) / (i + 1));
    for weight in 0..=12 {
        let count = binomial(weight.into()) * by_parity(weight);
        assert_eq!(report["weights"][weight as usize], count.to_string());
    }
}

/// A Cauchy matrix is MDS, and so is its code in symbols.
#[test]
fn symbols_have_their_distance_in_large_fields() {
    for field in ["2^31 - 1", "2^64 - 2^32 + 1", "2^255 - 19"] {
        let cauchy = "matrix(1/(i + j), i in 1..8, j in 1..8)";
        let code = format!("field: {field}\nsymbol: 2\nparity: {cauchy}");
        assert_eq!(json("analyse -", code)["distance"]["min"], 5, "{field}");
    }
}

#[test]
fn the_tree_of_4096_members_over_z4_has_the_strata_for_leaves() {
    let report = json("analyse - --tree", "{field: Z4, parameters: c1..c6, parity: {negacirculant: c1..c6}}");
    let leaves = items(&report["tree"]).iter().filter(|node| node.get("test").is_none());
    let by_distance =
        leaves.map(|it| (number(&it["distance"]), number(&it["members"]))).into_grouping_map().sum();
    let strata = items(&report["strata"]).iter().map(|it| (number(&it["distance"]), number(&it["members"])));
    assert_eq!(by_distance.into_iter().sorted().collect_vec(), strata.collect_vec());
    assert_eq!(report["members"], "4096");
}

#[test]
fn the_library_gives_the_distributions_and_sweeps_of_the_command() {
    let (family, options) = (Family::from_catalogue("ternary-twist").unwrap(), Options::default());
    let distribution = family.distribution(&options).unwrap();
    assert_eq!(distribution.render(Format::Text), stdout("distribution ternary-twist", ""));
    let sweep = family.set("a=1").unwrap().sweep(&["b=0..2"], &options).unwrap();
    assert_eq!(
        sweep.render(Format::Csv),
        stdout("sweep ternary-twist --set a=1 --over b=0..2 --format csv", "")
    );
    assert!(family.sweep(&["z=1..2"], &options).is_err());
}

/// The integers are those of the minors of the matrix.
#[test]
fn a_saved_theorem_without_its_bad_primes_still_names_them() {
    let mut report = json("analyse - --at-least 3", "{field: any, parity: [[1, 3], [5, 1]]}");
    let primes = report["conditions"][0].as_object_mut().unwrap().remove("bad_primes").unwrap();
    assert_eq!(primes, json!(["2", "3", "5", "7"]));
    let text = stdout("render -", report.to_string()).split_whitespace().join(" ");
    assert!(text.contains("the characteristic is none of 2, 3, 5 and 7"), "{text}");
}
