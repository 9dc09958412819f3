//! The job `distribution`.

mod cover;

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Options, Wording};
use crate::audit;
use crate::budget::{Budget, Limited};
use crate::code::Distribution;
use crate::count::Cell;
use crate::eliminate::Method;
use crate::error::Error;
use crate::family::Family;
use crate::logic::Condition;
use crate::policy::allowance;
use crate::report::FORMAT;
use crate::report::distribution::{Class, Counts, DistributionReport};
use crate::split::distributions::{Class as Members, classify};
use cover::Cover;

pub fn run(
    family: &Family,
    options: &Options,
    wants_invariance: bool,
    budget: &Budget,
) -> Result<DistributionReport, Error> {
    let budget = &budget.about(|| family.key());
    let mut report = DistributionReport::blank(FORMAT, Wording::new(family).subject(), options.method);
    let outcome = match family.parameters.is_empty() && !family.assumed().is_false() {
        true => of_code(family, options, wants_invariance, &mut report, budget),
        false => of_family(family, options, &mut report, budget),
    };
    (report.complete, report.stopped) = (outcome.is_ok(), outcome.err());
    audit::distribution(family, &report).map(|()| report)
}

fn counts(distribution: &Distribution) -> Counts {
    let decimal = |counts: &[BigUint]| counts.iter().map(BigUint::to_string).collect();
    Counts {
        distance: distribution.distance(),
        weights: decimal(&distribution.weights),
        pairs: decimal(&distribution.pairs),
    }
}

fn of_code(
    family: &Family,
    options: &Options,
    wants_invariance: bool,
    report: &mut DistributionReport,
    budget: &Budget,
) -> Limited<()> {
    budget.announce("counting pairs of words".into());
    let code = family.member(&[], budget)?;
    (report.words, report.linear) = (Some(code.size().to_string()), Some(code.is_linear()));
    let distribution = match options.method {
        Method::Groebner => classify(family, options.settings(family), budget)?.into_keys().next(),
        _ => Some(code.distribution(budget)?),
    };
    report.counts = distribution.as_ref().map(counts);
    if wants_invariance {
        budget.announce("comparing the distances from each word".into());
        report.distance_invariant = Some(code.is_distance_invariant(budget)?);
    }
    Ok(())
}

fn of_family(
    family: &Family,
    options: &Options,
    report: &mut DistributionReport,
    budget: &Budget,
) -> Limited<()> {
    let (frame, wording) = (family.frame(&[]), Wording::new(family));
    let classes = classify(family, options.settings(family), budget)?;
    budget.announce("counting the members of each case".into());
    let (mut cover, effort, mut total) =
        (Cover::new(&frame.space, &frame.assumed), budget.metered(), BigUint::ZERO);
    let (cases, no_member) =
        (report.cases.insert(Vec::new()), || budget.fault("a distribution has no member"));
    for (distribution, class) in &classes {
        let cells = match class {
            Members::Cells(cells) => cells,
            Members::Listed(list, condition) => {
                let points = list.all(crate::policy::capacity::LISTED_POINTS, &family.field);
                cases.push(Class {
                    counts: counts(distribution),
                    members: list.members.to_string(),
                    example: wording.member(list.example().ok_or_else(no_member)?),
                    any_of: condition.as_ref().map(|it| vec![wording.clauses(it)]),
                    values: points
                        .map(|points| points.iter().map(|point| wording.notation.elements(point)).collect()),
                    from_members: true,
                });
                total += list.members;
                continue;
            }
        };
        let members: BigUint = cells.iter().map(|cell| cell.members(budget)).sum::<Limited<_>>()?;
        let as_cut =
            || cells.iter().map(|cell| cell.clauses_beyond(&frame.assumed).cloned().collect()).collect_vec();
        let conditions = effort
            .attempt(allowance::MERGING_CELLS.saturating_sub(effort.used()), |it| cover.of(cells, it))?
            .unwrap_or_else(as_cut);
        let is_short = |points: &Vec<_>| {
            points.len() * family.parameters.len() < conditions.iter().map(Condition::size).sum()
        };
        let points = cells
            .iter()
            .map(Cell::all_points)
            .collect::<Option<Vec<_>>>()
            .map(|all| all.concat())
            .filter(is_short);
        let fits = conditions.iter().map(Condition::len).sum::<usize>() <= options.max_clauses;
        cases.push(Class {
            counts: counts(distribution),
            members: members.to_string(),
            example: wording.member(cells.iter().map(Cell::example).min().ok_or_else(no_member)?),
            any_of: fits.then(|| conditions.iter().map(|condition| wording.clauses(condition)).collect()),
            values: points
                .map(|points| points.iter().sorted().map(|point| wording.notation.elements(point)).collect()),
            from_members: false,
        });
        total += members;
    }
    report.members = Some(total.to_string());
    Ok(())
}
