//! Counts, conditions, trees and closest pairs against the brute force.

use std::collections::BTreeMap;

use codefam::{Family, Format, Method, Options};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::brute::{Form, Gf, Model, Size, Values};
use crate::support::{items, number, seeds, strings};

pub const ORDERS: [usize; 7] = [2, 3, 4, 5, 7, 8, 9];

type Truth = BTreeMap<Values, usize>;

pub fn analyse(family: &Family, adjust: impl FnOnce(&mut Options)) -> Value {
    let mut options = Options::default();
    (options.tree, options.members) = (true, 5);
    adjust(&mut options);
    let report = family.analyse(&options).unwrap();
    assert!(report.complete);
    for format in [Format::Text, Format::Latex, Format::Html, Format::Dot] {
        assert!(report.render(format).contains("family"));
    }
    assert_eq!(codefam::Report::from_json(&report.render(Format::Json)).unwrap(), report);
    serde_json::from_str(&report.render(Format::Json)).unwrap()
}

fn check_level(model: &Model, truth: &Truth, level: &Value) {
    let t = number(&level["at_least"]);
    assert_eq!(number(&level["members"]), truth.values().filter(|&&d| d >= t).count());
    for (member, &d) in truth {
        assert_eq!(model.all_hold(&level["all_of"], member), d >= t, "distance {t} at {member:?}");
        if let Some(values) = level.get("values") {
            let point = strings(&values["parameters"]).into_iter().map(|name| member[name]).collect_vec();
            let is_listed = items(&values["points"]).iter().any(|it| model.read_word(it) == point);
            assert_eq!(is_listed == values["among"], d >= t);
        }
    }
    if level["minimal"] == true && number(&level["members"]) > 0 {
        let failed = |member| {
            items(&level["all_of"]).iter().positions(|clause| !model.holds(clause, member)).exactly_one().ok()
        };
        assert_eq!(
            truth.keys().filter_map(failed).unique().count(),
            items(&level["all_of"]).len(),
            "an implied clause"
        );
    }
}

fn check_tree(model: &Model, truth: &Truth, report: &Value) {
    let nodes = items(&report["tree"]);
    let mut visits = vec![0; nodes.len()];
    for (member, &d) in truth {
        let mut at = 0;
        loop {
            let node = &nodes[at];
            visits[at] += 1;
            assert!(
                node.get("basis")
                    .map_or(Vec::new(), strings)
                    .iter()
                    .all(|poly| model.field.value(poly, member) == 0)
            );
            let Some(test) = node.get("test") else { break };
            at = number(&node[if model.holds(test, member) { "holds" } else { "fails" }]);
        }
        match nodes[at].get("distances") {
            Some(range) => assert!((number(&range["min"])..=number(&range["max"])).contains(&d)),
            None => assert_eq!(nodes[at]["distance"], d),
        }
    }
    for (node, visits) in nodes.iter().zip(visits) {
        assert!(visits > 0 && (node["members"].is_null() || number(&node["members"]) == visits));
        let children = ["holds", "fails"]
            .map(|side| node.get(side).and_then(|child| nodes[number(child)].get("distance")));
        assert!(
            children[0].is_none() || children[0] != children[1] || report.get("cases").is_some(),
            "siblings with one verdict"
        );
    }
}

fn check_listing(model: &Model, truth: &Truth, listing: &Value) {
    let reaching = truth
        .iter()
        .filter(|entry| *entry.1 >= number(&listing["at_least"]))
        .map(|entry| entry.0)
        .collect_vec();
    let listed =
        items(&listing["members"]).iter().map(|member| model.read_member(member)).unique().collect_vec();
    assert!(listed.iter().all(|member| reaching.contains(&member)));
    assert_eq!((listed.len(), listing["all"] == true), (reaching.len().min(5), reaching.len() <= 5));
}

fn check_report(model: &Model, truth: &Truth, report: &Value) {
    assert_eq!(number(&report["members"]), truth.len());
    let strata = items(&report["strata"])
        .iter()
        .map(|it| (number(&it["distance"]), number(&it["members"])))
        .collect_vec();
    assert_eq!(strata, truth.values().copied().counts().into_iter().sorted().collect_vec());
    let Some((min, max)) = truth.values().minmax().into_option() else {
        return assert!(report.get("distance").is_none());
    };
    assert_eq!(report["distance"], json!({"min": min, "max": max}));
    for stratum in items(&report["strata"]) {
        let member = model.read_member(&stratum["example"]);
        let ([first, second], words) =
            ([0, 1].map(|i| model.read_word(&stratum["closest_pair"][i])), model.words(&member));
        assert_eq!([truth[&member], model.distance(&first, &second)], [number(&stratum["distance"]); 2]);
        assert!(words.contains(&first) && words.contains(&second));
    }
    assert_eq!(
        items(&report["conditions"]).iter().map(|it| number(&it["at_least"])).collect_vec(),
        (min + 1..=*max).collect_vec()
    );
    items(&report["conditions"]).iter().for_each(|level| check_level(model, truth, level));
    let irrelevant = report.get("irrelevant").map_or(Vec::new(), strings);
    let by_the_rest = truth.iter().into_group_map_by(|entry| {
        entry.0.iter().filter(|it| !irrelevant.contains(&&it.0[..])).collect_vec()
    });
    assert!(by_the_rest.values().all(|group| group.iter().map(|entry| entry.1).all_equal()));
    // An assumption cannot pass a parameter's influence on: each of its values goes with every distance.
    for name in irrelevant.into_iter().filter(|_| report.get("cases").is_none()) {
        let seen = truth.iter().map(|(member, &d)| (member[name], d)).unique().collect_vec();
        assert_eq!(seen.len(), seen.iter().unique_by(|it| it.0).count() * strata.len(), "{name}");
    }
}

/// One member is told a clause that it fails and that every better member passes.
fn check_explanation(model: &Model, truth: &Truth, family: &Family, (member, &d): (&Values, &usize)) {
    let settings =
        member.iter().map(|(name, &value)| format!("{name}={}", model.field.spell(value))).join(",");
    let report = analyse(&family.set(&settings).unwrap(), |_| {});
    assert_eq!((&report["distance"]["min"], &report["explanation"]["at_least"]), (&json!(d), &json!(d + 1)));
    let clause = &report["explanation"]["fails"];
    assert!(
        !model.holds(clause, member)
            && truth.iter().all(|(other, &better)| better <= d || model.holds(clause, other))
    );
}

/// Each case is a report on its own members, and together they are the report on all.
fn check_cases(model: &Model, truth: &Truth, family: &Family, method: Method, random: &mut fastrand::Rng) {
    let cases = (0..random.usize(1..=2)).map(|_| model.random_polynomial(random)).collect_vec();
    println!("cases {cases:?}");
    let report = analyse(family, |options| (options.method, options.cases) = (method, cases.clone()));
    check_report(model, truth, &report);
    check_tree(model, truth, &report);
    check_listing(model, truth, &report["listing"]);
    let vanishing = |member| cases.iter().map(|poly| model.field.value(poly, member) == 0).collect_vec();
    assert_eq!(items(&report["cases"]).len(), truth.keys().map(vanishing).unique().count());
    for case in items(&report["cases"]) {
        let is_within =
            |member: &Values| strings(&case["where"]).iter().all(|it| model.field.holds(it, member));
        check_report(model, &truth.clone().into_iter().filter(|entry| is_within(&entry.0)).collect(), case);
    }
}

fn check(model: &Model, method: Method, random: &mut fastrand::Rng) -> usize {
    println!("{}", model.yaml());
    let (family, truth) = (Family::parse(&model.yaml()).unwrap(), model.distances());
    let whole = analyse(&family, |options| options.method = method);
    check_report(model, &truth, &whole);
    if !truth.is_empty() {
        check_tree(model, &truth, &whole);
        check_listing(model, &truth, &whole["listing"]);
        check_cases(model, &truth, &family, method, random);
    }
    let t = random.usize(..=truth.values().max().map_or(2, |max| max + 2));
    let report = analyse(&family, |options| (options.method, options.at_least) = (method, Some(t)));
    let level = items(&report["conditions"]).iter().exactly_one().unwrap();
    assert_eq!(level["at_least"], t);
    check_level(model, &truth, level);
    if let Some(entry) = truth.iter().nth(random.usize(..truth.len().max(1))) {
        check_tree(model, &truth, &report);
        check_listing(model, &truth, &report["listing"]);
        check_tree(
            model,
            &truth,
            &analyse(&family, |options| (options.method, options.counts) = (method, false)),
        );
        if !model.parameters.is_empty() && !model.is_over_z4() {
            check_explanation(model, &truth, &family, entry);
        }
    }
    truth.values().unique().count()
}

#[test]
fn random_families_agree_with_brute_force() {
    let strata = seeds(200).map(|mut random| {
        check(&Model::random(&ORDERS, Size(130, 81), &mut random), Method::Auto, &mut random)
    });
    let strata = strata.collect_vec();
    assert!(
        2 * strata.iter().filter(|&&count| count > 1).count() > strata.len(),
        "most families should split"
    );
}

#[test]
fn the_groebner_method_agrees_with_it_too() {
    for mut random in seeds(80) {
        check(&Model::random(&ORDERS, Size(27, 9), &mut random), Method::Groebner, &mut random);
    }
}

#[test]
fn the_members_one_by_one_agree_with_it_too() {
    for mut random in seeds(120) {
        check(&Model::random(&ORDERS, Size(130, 27), &mut random), Method::Members, &mut random);
    }
}

#[test]
fn checks_layers_polynomials_and_symbols_agree_with_it_by_both_methods() {
    for (round, mut random) in seeds(160).enumerate() {
        let model = Model::random_linear(Gf::new(ORDERS[random.usize(..5)]), 64, &mut random);
        let model = if random.u8(..3) == 0 { model.in_symbols(&mut random) } else { model };
        check(&model, [Method::Clauses, Method::Members][round % 2], &mut random);
    }
}

#[test]
fn codes_over_z4_have_their_lee_distances() {
    for mut random in seeds(40) {
        check(&Model::random_linear(Gf::z4(), 64, &mut random), Method::Auto, &mut random);
    }
}

/// A census of these sizes takes one member of each orbit.
/// An assumption on one parameter breaks the symmetry.
#[test]
#[ignore = "takes a minute unless optimised"]
fn the_methods_agree_with_and_without_symmetry() {
    let shapes = [
        (2, "c[1..15]", "circulant(c)"),
        (3, "c[1..9]", "negacirculant(c)"),
        (16, "c[1..4]", "hadamard(c)"),
        (9, "c[1..5]", "circulant(c)"),
        (16, "c[1..4]", "companion(c)^4"),
    ];
    for (q, parameters, matrix) in shapes {
        let run = |method: &str, assume: &str| {
            let text = format!("field: {q}\nparameters: {parameters}\nassume: [{assume}]\nparity: {matrix}");
            let run = crate::support::run(&format!("analyse - -v --format json --method {method}"), text);
            let report: Value = serde_json::from_str(&run.stdout).unwrap();
            let strata =
                items(&report["strata"]).iter().map(|it| (number(&it["distance"]), number(&it["members"])));
            (strata.collect::<BTreeMap<_, _>>(), run.stderr)
        };
        let ((by_clauses, _), (by_members, log)) = (run("clauses", ""), run("members", ""));
        assert!(log.contains("a group of order") && !log.contains("a group of order 1,"), "{log}");
        let mut by_halves = run("members", "c1 = c2 + 1").0;
        run("members", "c1 != c2 + 1")
            .0
            .into_iter()
            .for_each(|(d, members)| *by_halves.entry(d).or_default() += members);
        assert_eq!((&by_members, &by_halves), (&by_clauses, &by_clauses), "{matrix}");
    }
}

#[test]
fn classes_partition_the_best_members() {
    for mut random in seeds(40) {
        let model = Model::random_linear(Gf::new(ORDERS[random.usize(..ORDERS.len())]), 100, &mut random);
        let truth = model.distances();
        let Some(&best) = truth.values().max() else { continue };
        let report = analyse(&Family::parse(&model.yaml()).unwrap(), |options| options.classes = true);
        let orbits = items(&report["classes"]["orbits"]);
        assert!(orbits.iter().all(|orbit| truth[&model.read_member(&orbit["member"])] == best));
        assert_eq!(
            orbits.iter().map(|orbit| number(&orbit["size"])).sum::<usize>(),
            truth.values().filter(|&&d| d == best).count()
        );
    }
    // Scaling, the 24 permutations and Frobenius's map act on these.
    let report = crate::support::json("analyse hadamard-4-gf16 --classes", "");
    assert!(
        items(&report["classes"]["orbits"]).iter().all(|orbit| number(&orbit["size"]).is_multiple_of(15)
            && (15 * 24 * 4usize).is_multiple_of(number(&orbit["size"])))
    );
}

#[test]
fn edges_agree_with_brute_force() {
    let rows = |rows: &[&str]| rows.iter().map(|row| row.split(' ').map(String::from).collect()).collect();
    let checks = |checks: &[&str]| Form::Checks(checks.iter().map(|it| it.to_string()).collect());
    let edges = [
        ("k = 1 and d = n", "a", 1, checks(&["x1", "a*x1", "x1^3"]), ""),
        ("n = k", "a", 2, checks(&[]), ""),
        ("n = k = 1", "", 1, Form::Generator(rows(&["1"])), ""),
        ("n below k", "a", 2, Form::Generator(rows(&["1", "a"])), ""),
        ("no parameters", "", 2, checks(&["x1*x2", "x1 + x2"]), ""),
        ("an unused parameter", "a b", 2, Form::Parity(rows(&["1 a", "1 1"])), ""),
        ("a zero row", "a", 2, Form::Parity(rows(&["0 0", "a 1"])), ""),
        ("a zero row of the generator", "a", 2, Form::Generator(rows(&["0 0 0", "a 1 1"])), ""),
        ("a zero column", "a b", 2, Form::Generator(rows(&["a 0 1 b", "1 0 b a"])), ""),
        ("constant f", "a", 2, checks(&["1", "a", "0"]), ""),
        ("contradictory assumptions", "a", 1, checks(&["a*x1"]), "a = 0, a = 1"),
        ("points in an extension only", "a", 1, checks(&["a*x1"]), "a^2 + a + 1 = 0"),
    ];
    for ((name, parameters, k, form, assume), q) in edges.into_iter().cartesian_product([2, 3, 4, 5]) {
        println!("{name}");
        let parameters = parameters.split_whitespace().map(String::from).collect();
        let model = Model {
            field: Gf::new(q),
            parameters,
            assume: assume.split_terminator(", ").map(String::from).collect(),
            k,
            form,
        };
        for method in [Method::Auto, Method::Groebner] {
            check(&model, method, &mut fastrand::Rng::with_seed(q as u64));
        }
    }
}

#[test]
fn a_case_is_the_family_that_its_equations_leave() {
    let report = crate::support::json("analyse circulant-4-gf16 --cases a", "");
    let [zero, nonzero] = items(&report["cases"]) else { panic!("{report}") };
    assert_eq!((&zero["where"], &nonzero["where"]), (&json!(["a = 0"]), &json!(["a != 0"])));
    let strata = |it: &Value| {
        items(&it["strata"]).iter().map(|it| (number(&it["distance"]), number(&it["members"]))).collect_vec()
    };
    assert_eq!(strata(zero), strata(&crate::support::json("analyse circulant-4-gf16 --set a=0", "")));
    assert!(
        items(&zero["conditions"])
            .iter()
            .flat_map(|it| items(&it["all_of"]))
            .all(|it| !it["of"].to_string().contains('a'))
    );
    for format in ["text", "latex", "html"] {
        assert!(
            crate::support::stdout(&format!("analyse circulant-4-gf16 --cases a --format {format}"), "")
                .contains("Case 2")
        );
    }
}
