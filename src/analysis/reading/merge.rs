//! What the cases of `--cases` together say of the whole family.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::report::{Bounds, Case, Distances, Report, Stratum};

/// The sum of counts, if all were made.
pub fn total<'a>(counts: impl Iterator<Item = &'a Option<String>>) -> Option<String> {
    counts
        .map(|count| count.as_ref()?.parse::<BigUint>().ok())
        .sum::<Option<BigUint>>()
        .map(|sum| sum.to_string())
}

/// From each case's literals and report. The conditions of the whole are left to the caller.
pub fn whole(mut whole: Report, cases: Vec<(Vec<String>, Report)>) -> Report {
    let reports = || cases.iter().map(|case| &case.1);
    whole.members = total(reports().map(|report| &report.members));
    whole.bounds = reports().filter_map(|report| report.bounds.clone()).reduce(|one, other| Bounds {
        all_at_least: one.all_at_least.min(other.all_at_least),
        some_at_least: one.some_at_least.max(other.some_at_least),
        ..std::cmp::max_by_key(one, other, |bounds| bounds.none_above)
    });
    // A stratum of the whole is known only when no case can add to it.
    if let Some(bounds) = whole.bounds.as_ref().filter(|_| reports().all(|report| report.distance.is_some()))
    {
        whole.distance = Some(Distances { min: bounds.all_at_least, max: bounds.some_at_least });
        let strata = reports()
            .flat_map(|report| report.strata.iter().flatten())
            .sorted_by_key(|it| it.distance)
            .collect_vec();
        let merged = |same: &[&Stratum]| Stratum {
            members: total(same.iter().map(|it| &it.members)),
            ..same[0].clone()
        };
        whole.strata = Some(strata.chunk_by(|a, b| a.distance == b.distance).map(merged).collect());
        let nowhere_relevant = |name: &&String| reports().all(|report| report.irrelevant.contains(name));
        whole.irrelevant = whole.subject.parameters.iter().filter(nowhere_relevant).cloned().collect();
    }
    for (literals, report) in cases {
        whole
            .undecided
            .extend(report.undecided.iter().map(|open| format!("where {}, {open}", literals.join(" and "))));
        let Report { members, distance, bounds, strata, conditions, irrelevant, requirement, .. } = report;
        whole.cases.push(Case {
            literals,
            members,
            distance,
            bounds,
            strata,
            conditions,
            irrelevant,
            requirement,
        });
    }
    whole
}
