//! The figures of an analysis as the cells of a table. Counts are in plain digits.

use super::answers::count_text;
use super::{Formula, Member, Optimum, Report, Stratum, Subject, WhichDimension};

/// A figure that was not found.
pub const UNKNOWN: &str = "?";

/// A row for each distance; or, where the report has no strata, its answer as a sweep would give it.
pub fn of_analysis(report: &Report) -> Vec<Vec<String>> {
    let Some(strata) = &report.strata else {
        let cheapest = report.optimum.as_ref().and_then(|it| it.example.as_ref());
        let mut cells = figures(report, report.subject.parameters.is_empty());
        cells.extend(cheapest.or(example(report)).map(|it| ("example".into(), Some(it.to_string()))));
        let (header, row) = cells.into_iter().map(|(name, it)| (name, it.unwrap_or(UNKNOWN.into()))).unzip();
        return vec![header, row];
    };
    let row = |it: &Stratum| {
        let members = count_text(&it.members, &it.formula).unwrap_or_default();
        vec![it.distance.to_string(), members, it.example.to_string()]
    };
    let header = ["distance", "members", "example"].map(String::from).into();
    [header].into_iter().chain(strata.iter().map(row)).collect()
}

/// A member that meets the requirement, or else has the distance that was asked about.
fn example(report: &Report) -> Option<&Member> {
    let level = report.at_least.and_then(|t| report.condition(t)).and_then(|it| it.example.as_ref());
    report.requirement.as_ref().map_or(level, |it| it.example.as_ref())
}

/// The heading of a row's last count, and that count as a number and as a formula.
pub fn answer(report: &Report) -> (String, &Option<String>, &Option<Formula>) {
    let (heading, count) = match (&report.requirement, report.at_least) {
        (Some(it), _) => ("requirement met".into(), Some((&it.members, &it.formula))),
        (None, Some(t)) => {
            (format!("distance >= {t}"), report.condition(t).map(|it| (&it.members, &it.formula)))
        }
        (None, None) => {
            let best = report.strata.iter().flatten().last().filter(|_| report.distance.is_some());
            ("members of it".into(), best.map(|it| (&it.members, &it.formula)))
        }
    };
    let (members, formula) = count.unwrap_or((&None, &None));
    (heading, members, formula)
}

/// By their headings. Of a code that `is_single`, a count is a yes or a no.
pub fn figures(report: &Report, is_single: bool) -> Vec<(String, Option<String>)> {
    let verdict = |count: String| {
        if !is_single || !count.bytes().all(|it| it.is_ascii_digit()) {
            count
        } else if count == "0" {
            "no".into()
        } else {
            "yes".into()
        }
    };
    let (bounds, none) =
        (report.bounds.as_ref(), (report.members.as_deref() == Some("0")).then(|| "none".to_string()));
    let range =
        |low: usize, high: usize| if low == high { low.to_string() } else { format!("{low} to {high}") };
    let Subject { n, k, k_is, .. } = report.subject;
    let k = match k_is {
        None => Some(k.to_string()),
        Some(WhichDimension::Highest) => Some(format!("up to {k}")),
        Some(WhichDimension::Least) => Some(format!("{k} or more")),
        Some(WhichDimension::Unknown) => None,
    };
    let mut figures = vec![("n".to_string(), Some(n.to_string())), ("k".to_string(), k)];
    figures.extend((!is_single).then(|| ("members".into(), count_text(&report.members, &report.formula))));
    let (heading, members, formula) = answer(report);
    let count = count_text(members, formula).or(example(report).map(|_| "some".into()));
    if report.requirement.is_some() || report.at_least.is_some() {
        figures.push((heading, count.map(verdict)));
    } else if is_single {
        figures.push(("distance".into(), bounds.map(|it| range(it.all_at_least, it.none_above)).or(none)));
    } else {
        let of_a_family = [
            ("least distance", report.distance.as_ref().map(|it| it.min.to_string())),
            ("best distance", bounds.map(|it| range(it.some_at_least, it.none_above))),
            (&heading, count),
        ];
        figures.extend(of_a_family.map(|(name, figure)| (name.into(), figure.or(none.clone()))));
    }
    if let Some(Optimum { value, members, .. }) = &report.optimum {
        let least = members.as_ref().map(|_| value.clone().unwrap_or("none".into()));
        figures.push(("least cost".into(), least.or(value.as_ref().map(|it| format!("at most {it}")))));
        figures.extend((!is_single).then(|| ("cheapest members".into(), members.clone())));
    }
    figures
}
