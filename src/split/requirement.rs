//! The members that meet a requirement. Each property gives clauses, or is tested on each member.

use itertools::Itertools;
use num_bigint::BigUint;
use petgraph::graph::NodeIndex;

use super::Method;
use super::census::{Census, Inspector, Scope, Sorting, Taken, describe};
use super::eliminate::ranks::{Ranks, kernel};
use super::frame::{Frame, count_members};
use super::levels::Settings;
use super::method::Deriver;
use super::problem::Problem;
use super::simplify::simplify;
use super::tree::{Case, CaseTree, Level, Outcome, Record};
use crate::algebra::Elem;
use crate::budget::{Budget, Limited, Stop};
use crate::code::Encoder;
use crate::count::{Point, Space};
use crate::family::{Family, Property, Requirement};
use crate::logic::{Condition, Literal, canonical};
use crate::policy::{allowance, capacity, choice};
use crate::work::Answer;

/// The same requirement with its erasure patterns spelt out, and without what others imply.
pub fn spelt_out(requirement: &Requirement, family: &Family, budget: &Budget) -> Limited<Requirement> {
    let mut all_of =
        requirement.all_of.iter().filter(|it| **it != Property::MaximallyRecoverable).cloned().collect_vec();
    if all_of.len() < requirement.all_of.len() {
        budget.announce("finding the erasures that can be recovered at all".into());
        // Fixing parameters picks a member; it does not change what the matrix could recover.
        let whole = family.origin.as_ref().map_or(family, |origin| &origin.family);
        let (field, generic) = (family.field.unreduced(), whole.generic(budget)?);
        let rows = generic.encoder.linear_part(&field, budget)?.ok_or_else(|| not_linear(budget))?;
        let patterns = Ranks::of_code(rows, generic.is_kernel, &field, budget)?.generic_patterns(budget)?;
        // A generator that loses rank spans a smaller code, which recovers more and carries less.
        if family.form.floor() == 0 {
            all_of.extend(patterns.first().map(|erased| Property::Rank(family.form.n() - erased.len())));
        }
        all_of.extend(patterns.into_iter().map(Property::Recovers));
    }
    let is_implied = |property: &&Property| {
        requirement.but_not.iter().any(|other| match (other, property) {
            (Property::Distance(a), Property::Distance(b))
            | (Property::DualDistance(a), Property::DualDistance(b)) => a < b,
            _ => false,
        })
    };
    Ok(Requirement {
        asks: requirement.asks.clone(),
        all_of,
        but_not: requirement.but_not.iter().filter(|it| !is_implied(it)).unique().cloned().collect(),
    })
}

fn not_linear(budget: &Budget) -> Stop {
    budget.fault("a question about linear codes is put to another")
}

/// The clauses of some properties together.
fn derive(problem: &Problem, properties: &[Property], method: Method, budget: &Budget) -> Limited<Condition> {
    let (field, n, mut all, mut ranks) = (problem.field(), problem.encoder.n(), Condition::default(), None);
    let rows = || problem.linear_part.clone().ok_or_else(|| not_linear(budget));
    for property in properties {
        let within = problem.assumed.and(&all.iter().take(choice::SEARCHABLE_CLAUSES).cloned().collect());
        match *property {
            _ if all.is_false() => {}
            Property::Distance(t) if t > problem.ceiling => all = Condition::never(),
            Property::Distance(t) => {
                all.extend(Deriver::new(method, problem, budget)?.condition(t, &within, budget)?)
            }
            Property::DualDistance(t) => {
                match if problem.is_kernel { None } else { kernel(rows()?, n, field, budget)? }
                    .filter(|it| !it.is_empty())
                {
                    Some(checks) => {
                        let dual = Problem {
                            encoder: Encoder::Matrix(checks.clone()),
                            linear_part: Some(checks),
                            ceiling: usize::MAX,
                            ..problem.clone()
                        };
                        all.extend(Deriver::new(method, &dual, budget)?.condition(t, &within, budget)?);
                    }
                    None => Ranks::new(rows()?, !problem.is_kernel, field).require_distance(
                        t,
                        problem.measure.width(),
                        &mut all,
                        budget,
                    )?,
                }
            }
            Property::Recovers(ref erased) => {
                let made = ranks
                    .take()
                    .map_or_else(|| Ranks::of_code(rows()?, problem.is_kernel, field, budget), Ok)?;
                ranks.insert(made).require_recovery(erased, &mut all, budget)?;
            }
            Property::Rank(rank) => Ranks::new(rows()?, false, field).require_rank(rank, &mut all, budget)?,
            Property::MaximallyRecoverable => {
                return Err(budget.fault("the erasure patterns are not spelt out"));
            }
        }
    }
    Ok(all)
}

/// The conditions of a requirement that is spelt out, with nothing counted yet.
pub fn by_clauses(
    family: &Family,
    case: &[Literal],
    requirement: &Requirement,
    method: Method,
    budget: &Budget,
) -> Limited<Outcome> {
    budget.announce("deriving the requirement's condition".into());
    let problem = Problem::plain(family, case, budget)?.on_branch(&Condition::default(), budget)?;
    let Frame { space, assumed, branch, .. } = &problem.frame;
    let simple =
        simplify(derive(&problem, &requirement.all_of, method, budget)?, assumed, branch, space, budget)?;
    let (given, mut but_not) = (assumed.and(&simple.pruned), Vec::new());
    for property in requirement.but_not.iter().filter(|_| !given.is_false()) {
        let beyond = derive(&problem, std::slice::from_ref(property), method, budget)?;
        but_not.push(simplify(beyond, &given, branch, space, budget)?.pruned.sorted());
    }
    but_not.retain(|it| !it.is_false());
    let shown = simple.pruned.sorted();
    Ok(Outcome {
        all_of: Level {
            condition: shown.clone(),
            searchable: simple.searchable,
            shown,
            is_minimal: simple.is_minimal,
            ..Level::default()
        },
        but_not,
        ..Outcome::default()
    })
}

impl Outcome {
    /// Conditions whose points, added (true) or taken away, count the members that meet the requirement.
    pub fn terms(&self, assumed: &Condition) -> impl Iterator<Item = (bool, Condition)> {
        let region = assumed.and(&self.all_of.searchable);
        self.but_not.iter().powerset().map(move |lists| {
            (lists.len() % 2 == 0, lists.into_iter().fold(region.clone(), |both, it| both.and(it)))
        })
    }

    /// Disjoint conditions whose points together are those members.
    pub fn regions<'o>(&'o self, assumed: &Condition) -> Box<dyn Iterator<Item = Condition> + 'o> {
        let start: Box<dyn Iterator<Item = Condition>> =
            Box::new([assumed.and(&self.all_of.searchable)].into_iter());
        self.but_not.iter().fold(start, |regions, list| {
            Box::new(regions.flat_map(move |mut passed| {
                list.iter().map(move |clause| {
                    let first_to_fail = passed.and_not(clause);
                    passed.push(clause.clone());
                    first_to_fail
                })
            }))
        })
    }

    pub fn find(&self, space: &Space, assumed: &Condition, budget: &Budget) -> Limited<Option<Point>> {
        self.regions(assumed)
            .map(|region| space.find(&region, budget))
            .find_map(Result::transpose)
            .transpose()
    }

    fn count(&self, space: &Space, assumed: &Condition, budget: &Budget) -> Limited<BigUint> {
        let mut sums = [BigUint::ZERO, BigUint::ZERO];
        // Every count is begun, so that each shard does its share of each.
        let counts = self
            .terms(assumed)
            .map(|(is_added, condition)| {
                space.count(&condition, budget).map(|count| sums[usize::from(is_added)] += count)
            })
            .collect_vec();
        counts.into_iter().collect::<Limited<()>>().map(|()| &sums[1] - &sums[0])
    }
}

/// Settles a requirement that is spelt out, in one part of the tree.
pub fn decide(
    family: &Family,
    requirement: &Requirement,
    part: usize,
    settings: Settings,
    record: &mut Record,
    budget: &Budget,
) -> Limited<()> {
    let (case, root) = (record.found.parts[part].literals.clone(), record.found.parts[part].root);
    let (Frame { space, assumed, .. }, method) =
        (Frame::new(family, &case), settings.method_for(family, budget));
    if settings.counts {
        record.found.tree[root].members = Some(count_members(family, &assumed, budget)?);
    }
    record.announce("deciding the requirement".into(), budget);
    let judge = |inspector: &mut Inspector, point: &[Elem], budget: &Budget| {
        inspector.meets(point, &requirement.all_of, &requirement.but_not, budget)
    };
    let with_clauses = |record: &mut Record, budget: &Budget| {
        let slot = &mut record.found.parts[part].outcome;
        let outcome = match slot.take() {
            Some(known) => slot.insert(known),
            None => slot.insert(by_clauses(family, &case, requirement, method, budget)?),
        };
        let literals = canonical::literals(&case, &family.field);
        let saved = Answer::to(&format_args!("members where {literals} with {requirement}"), budget);
        outcome.members =
            settings.counts.then(|| saved.or_find(|| outcome.count(&space, &assumed, budget))).transpose()?;
        outcome.example = if outcome.members == Some(BigUint::ZERO) {
            None
        } else {
            outcome.find(&space, &assumed, budget)?
        };
        outcome.is_searched = true;
        Ok(())
    };
    if space.dimension == 0 {
        let meets = judge(&mut Inspector::new(family), &[], budget)?;
        let (all_of, members) = (
            if meets { Level::default() } else { Level::never() },
            settings.counts.then(|| u8::from(meets).into()),
        );
        record.found.parts[part].outcome = Some(Outcome {
            all_of,
            but_not: Vec::new(),
            members,
            example: meets.then(Vec::new),
            is_searched: true,
        });
        return Ok(());
    } else if !matches!(method, Method::Auto | Method::Members) {
        return with_clauses(record, budget);
    } else if method == Method::Auto
        && budget.attempt(allowance::CLAUSES_FIRST, |it| with_clauses(record, it))?.is_some()
    {
        return Ok(());
    }
    let at_least = requirement
        .all_of
        .iter()
        .filter_map(|it| if let Property::Distance(t) = it { Some(*t) } else { None })
        .max();
    let moves_places = !requirement.properties().any(Property::names_places);
    let census = Census::plan(
        Scope { family, space: &space, case: &case, within: assumed.clone(), at_least, moves_places },
        &judge,
        budget,
    )?;
    if method == Method::Auto && !budget.could_afford(census.steps) {
        return with_clauses(record, budget);
    }
    if let Some(steps) = choice::clauses_before_members(census.steps).filter(|_| method == Method::Auto)
        && budget.attempt(steps, |it| with_clauses(record, it))?.is_some()
    {
        return Ok(());
    }
    let Taken { mut rolls, is_pruned } =
        census.run(Sorting::Requirement(requirement), settings.listed, &judge, budget)?;
    let [failing, passing] = [false, true].map(|verdict| rolls.remove(&verdict).unwrap_or_default());
    let (members, example, slot) = (
        settings.counts.then(|| passing.members.into()),
        passing.example().cloned(),
        &mut record.found.parts[part].outcome,
    );
    *slot = Some(match slot.take() {
        Some(derived) => Outcome { members, example, is_searched: true, ..derived },
        None => {
            let condition = describe(
                &passing,
                (!is_pruned).then_some((&failing, &Condition::default())),
                settings.most_clauses,
                &family.field,
                budget,
            )?;
            Outcome {
                all_of: Level::of_roll(condition, passing),
                but_not: Vec::new(),
                members,
                example,
                is_searched: true,
            }
        }
    });
    Ok(())
}

/// Gives the root of a part a test for each clause that divides its members.
pub fn refine(
    tree: &mut CaseTree,
    root: NodeIndex,
    outcome: &Outcome,
    frame: &Frame,
    counted: bool,
    budget: &Budget,
) -> Limited<()> {
    if outcome.all_of.is_unwritten {
        return Err(budget.refuse("a condition has more clauses than --max-clauses, and so gives no tree"));
    }
    let lists = [&outcome.all_of.shown].into_iter().chain(&outcome.but_not).collect_vec();
    // Each entry is a leaf, its members, and the list and clause that come next there.
    let (mut pending, mut tests) = (vec![(root, frame.assumed.clone(), 0, 0)], 0);
    while let Some((node, within, list, at)) = pending.pop() {
        tree[node].members = counted.then(|| frame.space.count(&within, budget)).transpose()?;
        let Some(clause) = lists.get(list).and_then(|clauses| clauses.iter().nth(at)) else {
            if list == 0 {
                pending.push((node, within, 1, 0))
            } else {
                tree[node].meets = Some(list >= lists.len())
            }
            continue;
        };
        let test = Condition::from_iter([clause.clone()]);
        let (holds, fails) = (within.and(&test), within.and_not(clause));
        let side = match (
            frame.space.find(&holds, budget)?.is_some(),
            frame.space.find(&fails, budget)?.is_some(),
        ) {
            (true, true) => {
                tests += 1;
                if tests > capacity::REQUIREMENT_TESTS {
                    return Err(budget.refuse("the tree of the requirement has more than 5,000 tests"));
                }
                let case = |within: &Condition| {
                    Ok(Case::new(
                        tree[node].distances.clone(),
                        tree[node].branch.with(within, frame.field(), budget)?,
                    ))
                };
                let (passing, failing) = (case(&test)?, case(&Condition::default().and_not(clause))?);
                pending.push((tree.split(node, test, passing, failing), holds, list, at + 1));
                tree.child(node, false)
            }
            (true, false) => {
                pending.push((node, within, list, at + 1));
                None
            }
            _ => Some(node),
        };
        match side {
            Some(side) if list == 0 => {
                (tree[side].meets, tree[side].members) =
                    (Some(false), counted.then(|| frame.space.count(&fails, budget)).transpose()?)
            }
            Some(side) => pending.push((side, fails, list + 1, 0)),
            None => {}
        }
    }
    Ok(())
}
