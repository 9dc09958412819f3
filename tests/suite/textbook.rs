//! Spans, zeros, subfields and integer parameters: against brute force, and against published figures.

use std::collections::{BTreeMap, BTreeSet};

use codefam::{Family, Format, Options, Report};
use itertools::Itertools;
use serde_json::Value;

use crate::brute::spaces::Spaces;
use crate::brute::{Values, Word};
use crate::support::{items, json, number, refusal, run, seeds, stdout, strings};

fn analysed(family: &Family, at_least: Option<usize>) -> Value {
    let mut options = Options::default();
    (options.at_least, options.jobs) = (at_least, Some(1));
    let report = family.analyse(&options).unwrap();
    let saved = report.render(Format::Json);
    assert!(report.complete, "{saved}");
    assert_eq!(Report::from_json(&saved).unwrap().render(Format::Text), report.render(Format::Text));
    serde_json::from_str(&saved).unwrap()
}

fn words_of<'a>(spaces: &'a Spaces, example: &Value) -> &'a BTreeSet<Word> {
    let settings = example.as_object().unwrap().iter();
    let point: Values =
        settings.map(|(name, it)| (name.clone(), spaces.value(name, it.as_str().unwrap()))).collect();
    &spaces.members.iter().find(|it| it.0 == point).unwrap().1
}

fn check_levels(spaces: &Spaces, report: &Value) {
    for level in items(&report["conditions"]) {
        let reaches = |words| spaces.figures(words).1 >= number(&level["at_least"]);
        assert_eq!(number(&level["members"]), spaces.members.iter().filter(|it| reaches(&it.1)).count());
        for (point, words) in &spaces.members {
            let holds = |clause: &Value| {
                strings(&clause["of"]).iter().filter(|it| spaces.holds(it, point)).count()
                    >= number(&clause["at_least"])
            };
            assert_eq!(items(&level["all_of"]).iter().all(holds), reaches(words), "at {point:?}");
        }
    }
}

fn check_table(spaces: &Spaces, report: &Value) {
    let mut table = BTreeMap::new();
    for row in items(&report["by_dimension"]) {
        let figures = (number(&row["k"]), number(&row["distance"]));
        assert_eq!(spaces.figures(words_of(spaces, &row["example"])), figures);
        *table.entry(figures).or_default() += number(&row["members"]);
    }
    assert_eq!(table, BTreeMap::from_iter(spaces.members.iter().map(|it| spaces.figures(&it.1)).counts()));
    for stratum in items(&report["strata"]).iter().filter(|it| it["distance"] != 0) {
        let word = strings(&stratum["closest_pair"][1]).iter().map(|it| spaces.value("", it)).collect();
        assert!(words_of(spaces, &stratum["example"]).contains(&word));
        assert_eq!(spaces.weight(&word), number(&stratum["distance"]));
    }
}

#[test]
fn random_families_match_brute_force() {
    for mut random in seeds(90) {
        let spaces = &Spaces::random(&mut random);
        println!("{}", spaces.yaml);
        let family = &Family::parse(&spaces.yaml).unwrap();
        let (whole, asked) = (analysed(family, None), analysed(family, Some(random.usize(1..=4))));
        check_table(spaces, &whole);
        let dimensions = spaces.members.iter().map(|it| spaces.figures(&it.1).0);
        let k = if spaces.yaml.contains("check") { dimensions.min() } else { dimensions.max() };
        for report in [&whole, &asked] {
            assert_eq!((number(&report["members"]), Some(number(&report["k"]))), (spaces.members.len(), k));
            check_levels(spaces, report);
        }
        let t = random.usize(1..=4);
        let required = Family::parse(&format!("{}require: distance >= {t}\n", spaces.yaml)).unwrap();
        let meeting = spaces.members.iter().filter(|it| spaces.figures(&it.1).1 >= t).count();
        assert_eq!(number(&analysed(&required, None)["requirement"]["members"]), meeting);
        // As a generator, the same rows give the same distance if they are independent, and else 0.
        if spaces.yaml.contains("span: [[") && !spaces.yaml.contains("shifts") {
            let height = spaces.yaml.matches("], [").count() + 1;
            let encoding = Family::parse(&spaces.yaml.replace("span", "generator")).unwrap();
            let figures = spaces.members.iter().map(|it| spaces.figures(&it.1));
            let distances = figures.map(|(k, distance)| if k == height { distance } else { 0 });
            let report = analysed(&encoding, None);
            let strata = items(&report["strata"]).iter();
            let found = strata.map(|it| (number(&it["distance"]), number(&it["members"])));
            assert_eq!(BTreeMap::from_iter(found), BTreeMap::from_iter(distances.counts()));
        }
        let weights =
            |words: &BTreeSet<Word>| words.iter().map(|it| spaces.weight(it)).sorted().collect_vec();
        let cases = family.distribution(&Options::default()).unwrap().cases.unwrap();
        let found = cases.iter().map(|case| {
            let counts = case.counts.weights.iter().map(|it| it.parse().unwrap()).enumerate();
            (
                counts.flat_map(|(weight, count)| vec![weight; count]).collect_vec(),
                case.members.parse().unwrap(),
            )
        });
        assert_eq!(
            found.collect::<BTreeMap<_, _>>(),
            spaces.members.iter().map(|it| weights(&it.1)).counts().into_iter().collect()
        );
        // One parameter after another is fixed.
        let row = random.choice(items(&whole["by_dimension"])).unwrap();
        let settings = row["example"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(name, it)| format!("{name}={}", it.as_str().unwrap()));
        let parts = settings.scan(family.clone(), |part, it| {
            *part = part.set(&it).unwrap();
            Some(analysed(part, None))
        });
        for part in parts {
            let is_it = |it: &Value| (&it["k"], &it["distance"]) == (&row["k"], &row["distance"]);
            assert!(items(&part["by_dimension"]).iter().any(is_it), "{part}");
        }
    }
}

/// n, k, the distance and the start of its proof.
fn figures(yaml: &str) -> (usize, usize, usize, String) {
    let report = json("analyse -", yaml);
    let proof = report["proved_by"].as_str().unwrap().split(' ').take(2).join(" ");
    (number(&report["n"]), number(&report["k"]), number(&report["distance"]["min"]), proof)
}

#[test]
fn long_codes_of_the_textbooks_get_their_bounds_from_their_structure() {
    let (zeros, cauchy) = ("consecutive zeros", "a Cauchy");
    for (yaml, expected) in [
        ("field: 256\nn: 204\npolynomial: prod(x - g^i, i in 0..15)", (204, 188, 17, zeros)),
        ("field: 101\nspan: matrix(x^i, i in 0..39, x in field)", (101, 40, 62, cauchy)),
        ("field: 2^127 - 1\nlayer: matrix(1/(i + j), i in 1..30, j in 0..29)", (60, 30, 31, cauchy)),
        ("{field: 2, n: 255, zeros: 1..16}", (255, 191, 17, zeros)),
        ("{field: 2, n: 127, polynomial: 0x26d9e3}", (127, 106, 7, zeros)),
        ("field: 256\nsubfield: 2\ncheck: matrix(g^(i*j), i in 1..16, j in 0..254)", (255, 191, 17, zeros)),
        (
            "field: 128\nsubfield: 2\ncheck: matrix(z^i/(z^5 + z^2 + 1), i in 0..4, z in field)",
            (128, 93, 11, cauchy),
        ),
    ] {
        let found = figures(yaml);
        assert_eq!((found.0, found.1, found.2, &found.3[..]), expected, "{yaml}");
    }
    assert_eq!(figures("{field: 2, n: 23, zeros: 1}"), (23, 12, 7, "a search".into()));
}

#[test]
fn a_code_of_zeros_names_the_polynomial_that_the_textbooks_have() {
    let polynomial = |yaml: &str| json("analyse -", yaml)["polynomial"]["in_x"].clone();
    assert_eq!(polynomial("{field: 2, n: 15, zeros: 1..4}"), "x^8 + x^7 + x^6 + x^4 + 1");
    assert_eq!(polynomial("{field: 8, n: 7, zeros: [1, 2]}"), "x^2 + g^4*x + g^3");
}

#[test]
fn an_additive_code_tells_its_messages_though_its_coordinates_start_with_them() {
    let report = json("analyse -", "{field: 4, subfield: 2, generator: [[1, 1, g], [g, 1, 1]]}");
    assert!(report["strata"][0]["distance"] == 2 && report["strata"][0]["closest_messages"][1][0] == "1");
}

#[test]
fn a_family_is_additive_only_if_some_member_leaves_the_subfield() {
    let is_additive = |entry: &str| {
        let yaml = format!("field: 8\nsubfield: 2\nparameters: e in 0..6\nspan: [[1, {entry}]]");
        json("analyse -", yaml)["additive"] == true
    };
    assert!(is_additive("g^e") && !is_additive("trace(g^e)"));
}

const EXPONENTS: &str = "field: 2\nn: 31\nparameters: e in 1..30\nzeros: [1, e]\n";

#[test]
fn exponents_are_told_by_their_cyclotomic_classes() {
    let text = stdout("analyse - --at-least 5", EXPONENTS).split_whitespace().join(" ");
    let classes = "up to its cyclotomic class under e -> 2*e (mod 31), e is one of these 5: 3, 5, 7, 11, 15.";
    assert!(text.contains(classes), "{text}");
}

#[test]
fn small_entries_in_a_large_field_are_counted_as_in_a_field_that_is_large_enough() {
    let layer =
        |field: &str, range: &str| format!("field: {field}\nlayer: circulant(c)\nparameters: c[1..4]{range}");
    let members = |yaml: String| json("analyse - --at-least 5", yaml)["conditions"][0]["members"].clone();
    // No minor of such a matrix is above 4^4 * 16.
    let listed = members(layer("4099", "\nassume: c in [1, 2, 3, 4]"));
    assert_eq!(members(layer("2^127 - 1", " in 1..4")), listed);
    assert_ne!(listed, "0");
}

#[test]
fn each_new_form_works_with_every_job_or_is_refused_with_the_reason() {
    let goppa = "field: 8\nsubfield: 2\ncheck: matrix(z^i/(z^2 + z + 1), i in 0..1, z in field)";
    let (span, cyclic) = ("{field: 2, shifts: {x: 7}, span: 1 + x + x^3}", "{field: 2, n: 7, zeros: 1}");
    let state = tempfile::tempdir().unwrap();
    let kept = format!("analyse - --state {}", state.path().display());
    let formats = ["latex", "html", "json"].map(|it| format!("analyse - --format {it}"));
    let jobs = ["distribution -", "analyse - --members 3 --classes"].map(String::from);
    for (job, yaml) in itertools::iproduct!(formats.iter().chain(&jobs), [goppa, span, cyclic, EXPONENTS]) {
        assert!(!stdout(job, yaml).is_empty());
    }
    assert!([0, 1].iter().all(|_| stdout(&kept, EXPONENTS) == stdout("analyse -", EXPONENTS)));
    assert_eq!(run(&kept, EXPONENTS.replace("[1, e]", "[1, e^3]")).status, 2);
    for job in ["export - --to gap", "basis -", "analyse - --method groebner"] {
        assert!([span, cyclic].iter().all(|yaml| !stdout(job, yaml).is_empty()));
        assert!(
            refusal(job, goppa).contains("`subfield`") && refusal(job, EXPONENTS).contains("integers: e")
        );
    }
    for job in ["analyse - --tree", "analyse - --cases e", "analyse - --method clauses"] {
        assert!(refusal(job, EXPONENTS).contains("integers: e"));
    }
    assert!(refusal("basis -", cyclic.replace("zeros: 1", "zeros: 0..6")).contains("the zero word alone"));
    assert_eq!(json("pairs -", span)["count"], "56");
    assert_eq!(json("pairs -", goppa)["count"], "4");
    assert_eq!(
        stdout("sweep - --over e=2..3 --format csv", EXPONENTS),
        "e,n,k,distance\n2,31,26,3\n3,31,21,5\n"
    );
}

#[test]
fn what_could_mean_another_code_is_refused() {
    for (yaml, cause) in [
        ("{field: 2, zeros: 1}", "needs the length"),
        ("{field: 2, n: 8, zeros: 1}", "no primitive root of unity of order 8"),
        ("{field: any, n: 7, zeros: 1}", "needs one field"),
        ("{field: 8, n: 7, zeros: g}", "whole number"),
        ("{field: 8, subfield: 4, span: [[1, g]]}", "not a subfield"),
        ("{field: 4, subfield: 2, layer: [[g]]}", "does not go with `layer`"),
        ("{field: 4, subfield: 2, k: 2, polynomial: x + g}", "give the length"),
        ("{field: 4, subfield: 2, span: [[1, g]], require: dual_distance = 2}", "additive"),
        ("{field: 4, subfield: 2, span: [[1, g]], assume: lcd}", "does not go with `subfield`"),
        ("field: 2\nparameters: e in 1..3\nspan: identity(e)", "at e=2: the length is 2"),
        ("field: 4\nparameters: e in 1..3\nspan: [[1, e]]", "ambiguous"),
        ("field: any\nparameters: e in 1..3\nspan: [[1, e]]", "needs one field"),
        ("field: 5\nparameters: e in 1..3\nspan: [[1, e]]\nrequire: distance >= e", "the same for all"),
        ("field: 5\nparameters: e in 0..3\nspan: [[1, e]]\nassume: 6 mod e = 0", "no whole value"),
    ] {
        let message = refusal("analyse -", yaml);
        assert!(message.contains(cause), "{yaml}: {message}");
    }
    assert!(refusal("analyse - --set e=31", EXPONENTS).contains("out of the range"));
}
