//! The checks of the table by dimension.

use itertools::Itertools;

use super::counts::{self, add_up};
use super::member::Member;
use super::{Verdict, ensure};
use crate::algebra::Domain;
use crate::family::{Extreme, Family};
use crate::report::{DimensionRow, Report};

pub fn check(family: &Family, report: &Report) -> Verdict {
    let Some(rows) = report.by_dimension.as_deref().filter(|it| !it.is_empty()) else { return Ok(()) };
    let size = |row: &DimensionRow| (row.k, row.of_order_two);
    ensure!(
        rows.iter().map(|it| (size(it), it.distance)).is_sorted_by(|a, b| a < b),
        "the dimensions do not rise"
    );
    let own = if family.extent.extreme == Some(Extreme::Least) { rows.first() } else { rows.last() };
    ensure!(own.map(size) == Some((report.subject.k, report.subject.of_order_two)), "k is not in its table");
    for stratum in report.strata.iter().flatten() {
        let parts = rows
            .iter()
            .filter(|it| it.distance == stratum.distance)
            .map(|it| it.members.as_ref())
            .collect_vec();
        ensure!(!parts.is_empty(), "no dimension has distance {}", stratum.distance);
        add_up(parts.into_iter(), &counts::read(stratum.members.as_ref())?, "the dimensions of a distance")?;
    }
    add_up(
        rows.iter().map(|it| it.members.as_ref()),
        &counts::read(report.members.as_ref())?,
        "the dimensions",
    )?;
    for row in rows.iter().filter(|_| !family.is_one_code()) {
        let Some(example) = &row.example else { continue };
        let member = Member::read(family, example, row.example_field.as_ref())?;
        let told = if family.field.domain == Domain::Z4 { 2 * row.k + row.of_order_two } else { row.k };
        ensure!(member.size().is_none_or(|it| it == told), "{example} has another dimension than {}", row.k);
        member.may_reach(row.distance)?;
        if let Some(orbits) = &row.orbits {
            add_up(
                orbits.iter().map(|it| Some(&it.size)),
                &counts::read(row.members.as_ref())?,
                "the orbits",
            )?;
        }
        member.has_polynomial(row.polynomial.as_ref())?;
    }
    Ok(())
}
