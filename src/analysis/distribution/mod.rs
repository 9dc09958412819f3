//! The job `distribution`.

mod cover;

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Options, Wording, supervise};
use crate::audit;
use crate::budget::{Budget, Limited};
use crate::code::Distribution;
use crate::count::Cell;
use crate::eliminate::Method;
use crate::error::Error;
use crate::family::Family;
use crate::logic::Condition;
use crate::policy::allowance;

use crate::report::{DistributionCase, DistributionCounts, DistributionReport};
use crate::split::distributions::{Class, classify};
use cover::Cover;

impl Family {
    /// DistributionCounts the words by weight and the pairs of words by distance. The members of a family are sorted by both.
    ///
    /// ```
    /// let code = codefam::Family::parse("{field: 2, n: 7, polynomial: x^3 + x + 1}")?;
    /// let report = code.distribution(&Default::default())?;
    /// assert_eq!(report.counts.unwrap().weights, ["1", "0", "0", "7", "7", "0", "0", "1"]);
    /// # Ok::<(), codefam::Error>(())
    /// ```
    pub fn distribution(&self, options: &Options) -> Result<DistributionReport, Error> {
        self.check_distribution(options)?;
        supervise(options, None, |_| {}, |budget| run(self, options, budget))?
    }
}

pub fn run(family: &Family, options: &Options, budget: &Budget) -> Result<DistributionReport, Error> {
    let budget = &budget.about(|| family.key());
    let mut report = DistributionReport::blank(Wording::new(family).subject(), options.method);
    let outcome = match family.parameters.is_empty() && !family.assumed().is_false() {
        true => of_code(family, options, &mut report, budget),
        false => of_family(family, options, &mut report, budget),
    };
    (report.complete, report.stopped) = (outcome.is_ok(), outcome.err());
    audit::distribution(family, &report).map(|()| report)
}

fn counts(distribution: &Distribution) -> DistributionCounts {
    let decimal = |counts: &[BigUint]| counts.iter().map(BigUint::to_string).collect();
    DistributionCounts {
        distance: distribution.distance(),
        weights: decimal(&distribution.weights),
        pairs: decimal(&distribution.pairs),
    }
}

fn of_code(
    family: &Family,
    options: &Options,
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
    if options.invariance {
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
            Class::Cells(cells) => cells,
            Class::Listed(list, condition) => {
                let points = list.all(crate::policy::capacity::LISTED_POINTS, &family.field);
                cases.push(DistributionCase {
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
        cases.push(DistributionCase {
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
