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
use crate::family::{Family, Member};
use crate::logic::Condition;
use crate::policy::capacity;

use crate::report::{DistributionCase, DistributionCounts, DistributionReport, SideWeights};
use crate::split::distributions::{Class, classify};
use cover::Cover;

impl Family {
    /// Counts the words by weight and the pairs of words by distance.
    /// The members of a family are sorted by both.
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
    report.up_to = options.up_to;
    let outcome = match family.parameters.is_empty() && !family.assumed().is_false() {
        true => of_code(family, options, &mut report, budget),
        false => of_family(family, options, &mut report, budget),
    };
    (report.complete, report.stopped) = (outcome.is_ok(), outcome.err());
    audit::distribution(family, &report).map(|()| report)
}

fn decimal(counts: &[BigUint]) -> Vec<String> {
    counts.iter().map(BigUint::to_string).collect()
}

fn counts(distribution: &Distribution) -> DistributionCounts {
    let (weights, pairs) = (decimal(&distribution.weights), decimal(&distribution.pairs));
    DistributionCounts { distance: distribution.distance(), weights, pairs }
}

fn of_code(
    family: &Family,
    options: &Options,
    report: &mut DistributionReport,
    budget: &Budget,
) -> Limited<()> {
    budget.announce("counting pairs of words".into());
    let code = family.member(&[], budget)?;
    if family.form.quantum().is_none() {
        (report.words, report.linear) = (Some(code.size().to_string()), Some(code.is_linear()));
    }
    let distribution = match options.method {
        Method::Groebner => {
            classify(family, options.settings(family), options.up_to, budget)?.into_keys().next()
        }
        _ => Some(code.distribution(options.up_to, budget)?),
    };
    report.counts = distribution.as_ref().map(counts);
    report.quantum =
        distribution.and_then(|it| it.sides).map(|[x, z]| SideWeights { x: decimal(&x), z: decimal(&z) });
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
    let classes = classify(family, options.settings(family), options.up_to, budget)?;
    budget.announce("counting the members of each case".into());
    let (mut cover, effort) = (Cover::new(&frame.space, &frame.assumed), budget.metered());
    let (cases, mut total) = (report.cases.insert(Vec::new()), BigUint::ZERO);
    let (mut member, mut dimensions) = (Member::new(family), Vec::new());
    for (distribution, class) in &classes {
        let (members, example, conditions, points) = match class {
            Class::Listed(list, condition) => {
                let points = list.all(capacity::LISTED_POINTS, family.ring());
                (list.members.into(), list.example(), condition.clone().map(|it| vec![it]), points)
            }
            Class::Cells(cells) => {
                let members: BigUint = cells.iter().map(|it| it.members(budget)).sum::<Limited<_>>()?;
                let conditions = cover.within_allowance(cells, &effort)?;
                let size: usize = conditions.iter().map(Condition::size).sum();
                let points = cells.iter().map(Cell::all_points).collect::<Option<Vec<_>>>();
                let points = points.map(|all| all.concat().into_iter().sorted().collect_vec());
                let points = points.filter(|it| it.len() * family.parameters.len() < size);
                let fits = conditions.iter().map(Condition::len).sum::<usize>() <= options.max_clauses;
                (members, cells.iter().map(Cell::example).min(), fits.then_some(conditions), points)
            }
        };
        let example = example.ok_or_else(|| budget.fault("a distribution has no member"))?;
        // Members that share only some of their counts may differ in their dimensions.
        if family.extent.extreme.is_some() && options.up_to.is_none() {
            dimensions.push(member.move_to(example, budget)?.dimension(budget)?);
        }
        cases.push(DistributionCase {
            counts: counts(distribution),
            members: members.to_string(),
            example: wording.member(example),
            polynomial: wording.polynomial(example),
            polynomials: wording.polynomials(points.iter().flatten()),
            any_of: conditions.map(|all| all.iter().map(|it| wording.clauses(it)).collect()),
            values: points.map(|all| all.iter().map(|it| wording.point(it)).collect()),
            from_members: matches!(class, Class::Listed(..)),
        });
        total += members;
    }
    report.members = Some(total.to_string());
    report.subject = wording.with_extent(wording.subject(), family.extent.settled_by(dimensions.into_iter()));
    Ok(())
}
