//! Every family of the catalogue: its expected figures, which have another source, and then its snapshot.

use std::fs;

use codefam::{Family, Format, Options, Report};
use itertools::Itertools;
use serde_json::Value;

use crate::support::{items, json, project, stdout, strings};

const SLOW: [&str; 6] =
    ["bicycle-6x6", "double-circulant-40", "latin-7", "latin-8", "o-polynomials-16", "orthogonal-latin-5"];

pub fn names() -> Vec<String> {
    let files = fs::read_dir(project("families")).unwrap().map(|entry| entry.unwrap().path());
    files.map(|path| path.file_stem().unwrap().to_str().unwrap().to_string()).sorted().collect()
}

pub fn as_json(yaml: &str) -> Value {
    // Counts outgrow the numbers of both formats.
    let digits = yaml
        .chars()
        .chunk_by(char::is_ascii_digit)
        .into_iter()
        .map(|run| run.1.collect::<String>())
        .collect_vec();
    let quoted = digits.iter().map(|run| {
        if run.len() > 15 && run.parse::<u128>().is_ok() { format!("'{run}'") } else { run.clone() }
    });
    serde_json::to_value(serde_yaml::from_str::<serde_yaml::Value>(&quoted.collect::<String>()).unwrap())
        .unwrap()
}

fn check_and_snapshot(name: &str) {
    let expect = &as_json(&fs::read_to_string(project(&format!("families/{name}.yaml"))).unwrap())["expect"];
    assert!(expect["source"].is_string(), "{name} does not say where its figures come from");
    let mut options = Options::default();
    options.at_least = expect
        .get("at_least")
        .map(|levels| levels.as_object().unwrap().keys().next().unwrap().parse().unwrap());

    let report = Family::from_catalogue(name).unwrap().analyse(&options).unwrap();
    let plain = |count: &Value| count.to_string().replace('"', "");
    if report.subject.q == 0 {
        assert!(stdout(&format!("check {name}"), "").ends_with("1 of 1 passed\n"));
    } else if let Some(optimum) = &report.optimum {
        assert_eq!(optimum.value, Some(plain(&expect["optimum"]["value"])), "{name}");
        assert!(stdout(&format!("check {name}"), "").ends_with("1 of 1 passed\n"));
    } else if let Some(requirement) = &report.requirement {
        assert_eq!(requirement.members, Some(plain(&expect["requirement"])), "{name}");
    } else {
        let found = match options.at_least {
            Some(_) => report
                .conditions
                .iter()
                .map(|it| (it.at_least.to_string(), it.members.clone().unwrap()))
                .collect_vec(),
            None => report
                .strata
                .iter()
                .flatten()
                .map(|it| (it.distance.to_string(), it.members.clone().unwrap()))
                .collect(),
        };
        let expected = expect.get("at_least").unwrap_or(&expect["strata"]).as_object().unwrap();
        assert_eq!(
            found,
            expected.iter().map(|(d, count)| (d.clone(), plain(count))).collect_vec(),
            "{name}"
        );
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(project("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, report.render(Format::Text)));
}

#[test]
fn quick_families_match_their_figures_and_snapshots() {
    names().iter().filter(|name| !SLOW.contains(&&name[..])).for_each(|name| check_and_snapshot(name));
}

#[test]
#[ignore = "takes a minute unless optimised"]
fn slow_families_match_their_figures_and_snapshots() {
    SLOW.into_iter().for_each(check_and_snapshot);
}

#[test]
fn the_binary_holds_the_whole_catalogue() {
    assert_eq!(
        stdout("catalogue", "").lines().map(|line| line.split(' ').next().unwrap()).collect_vec(),
        names()
    );
    for name in names() {
        assert_eq!(
            stdout(&format!("catalogue {name}"), ""),
            fs::read_to_string(project(&format!("families/{name}.yaml"))).unwrap()
        );
        assert_eq!(Family::from_catalogue(&name).unwrap().name(), name);
    }
}

fn literals(name: &str, t: usize) -> Vec<String> {
    let report = json(&format!("analyse {name} --at-least {t}"), "");
    items(&report["conditions"][0]["all_of"])
        .iter()
        .map(|clause| strings(&clause["of"]).join(" or "))
        .collect()
}

#[test]
fn conditions_read_like_the_theorems() {
    let factors = "a, b, c, d, a + b, a + c, a + d, b + c, b + d, c + d, a + b + c + d, \
        a*b + c*d, a*c + b*d, a*d + b*c";
    assert_eq!(
        literals("hadamard-4-gf256", 5),
        factors.split(", ").map(|it| format!("{it} != 0")).collect_vec()
    );
    assert!(literals("circulant-4-gf256", 5).len() <= 17);
    assert_eq!(literals("vasilev-31", 3), (1..=15).map(|i| format!("m{i} = 1")).collect_vec());
    let text = stdout("analyse vasilev-31", "");
    assert!(
        text.contains("m1 = ... = m15 = 1") && text.contains("do not matter to the distance: l0..l66"),
        "{text}"
    );
    for (name, t, points) in [("quintic-13", 2, 19), ("vandermonde-21-4", 5, 96)] {
        assert_eq!(
            items(&json(&format!("analyse {name} --at-least {t}"), "")["conditions"][0]["values"]["points"])
                .len(),
            points
        );
    }
}

/// The files in `tests/saved` were written by, or for, a released format, and are never rewritten.
#[test]
fn files_of_every_released_format_open_whole() {
    for path in fs::read_dir(project("tests/saved"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|it| it.is_file())
    {
        let text = fs::read_to_string(&path).unwrap();
        if path.extension().unwrap() == "yaml" {
            assert!(stdout("check -", &text).ends_with("1 of 1 passed\n"));
            continue;
        }
        let saved: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(json("render -", &text), saved);
        assert!(stdout("render -", &text).starts_with(saved["name"].as_str().unwrap()));
        assert_eq!(Report::from_json(&text).is_ok(), saved.get("kind").is_none());
    }
}
