//! Reading the report off the case tree.

pub mod formulas;
mod merge;
mod restating;
mod values;
pub mod wording;

use std::borrow::Cow;
use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigUint;
use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;

use super::{Options, Wording};
use crate::algebra::Var;
use crate::budget::{Budget, Limited, Stop};
use crate::family::Family;
use crate::logic::Literal;
use crate::policy::allowance;
use crate::report::{self, Bounds, Distances, Node, Report, Stratum, Values};
use crate::split::{Case, CaseTree, Findings, Level, Outcome, Part};

pub struct Reader<'a> {
    family: &'a Family,
    options: &'a Options,
    wording: Wording<'a>,
    /// The lists that are shorter than their clauses, by their case.
    values: BTreeMap<NodeIndex, Values>,
}

fn decimal(count: &Option<BigUint>) -> Option<String> {
    count.as_ref().map(BigUint::to_string)
}

impl<'a> Reader<'a> {
    pub fn new(family: &'a Family, options: &'a Options) -> Reader<'a> {
        Reader { family, options, wording: Wording::new(family), values: BTreeMap::new() }
    }

    pub fn blank(&self) -> Report {
        Report::blank(self.wording.subject(), self.options.method, self.options.at_least)
    }

    pub fn nothing(&self, stop: Stop) -> Report {
        Report::nothing(self.wording.subject(), self.options.method, self.options.at_least, stop)
    }

    pub fn read(&self, found: &Findings) -> Report {
        let mut parts = found.parts.iter().map(|part| self.read_part(found, part)).collect_vec();
        let blank = Report { linear: found.is_linear, ..self.blank() };
        if parts.is_empty() {
            let nobody =
                Outcome { all_of: Level::never(), members: Some(BigUint::ZERO), ..Outcome::default() };
            let requirement = self.family.requirement.as_ref().map(|_| self.requirement(&nobody));
            let conditions = Vec::from_iter(
                self.options.at_least.filter(|_| requirement.is_none()).map(|t| self.unreached(t)),
            );
            return Report {
                members: Some("0".into()),
                strata: Some(Vec::new()),
                conditions,
                requirement,
                ..blank
            };
        } else if self.options.cases.is_empty() {
            return parts.swap_remove(0);
        }
        let literals =
            found.parts.iter().map(|part| part.literals.iter().map(|it| self.wording.literal(it)).collect());
        let mut whole = merge::whole(blank, literals.zip(parts).collect());
        if self.family.requirement.is_some() {
            whole.requirement = self.requirement_across_parts(found);
        } else if let Some(Bounds { all_at_least: low, none_above: high, .. }) = whole.bounds {
            let wanted = self.options.at_least.map_or(low + 1..=high, |t| t..=t);
            whole.conditions = wanted.filter_map(|t| self.across_parts(found, t)).collect();
        }
        whole
    }

    /// The level of distance `t` in a part, with its case if it has one. `None` if it is not known yet.
    fn level_in<'f>(
        &self,
        found: &'f Findings,
        part: &'f Part,
        t: usize,
    ) -> Option<(Cow<'f, Level>, Option<NodeIndex>)> {
        let (tree, levels) = (&found.tree, found.tree.levels(part));
        match (levels.iter().find(|&&node| *tree[node].distances.start() >= t), &part.pending) {
            (Some(&node), _) => Some((Cow::Borrowed(tree[node].level.as_ref()?), Some(node))),
            (None, Some((at, level))) if *at == t => Some((Cow::Borrowed(level), None)),
            _ => (t > *tree[*levels.last()?].distances.end()).then(|| (Cow::Owned(Level::never()), None)),
        }
    }

    /// The level of distance `t` in the whole family: in each part, that part's condition.
    fn across_parts(&self, found: &Findings, t: usize) -> Option<report::Level> {
        let (mut whole, mut members, mut example) = (Level::default(), Some(BigUint::ZERO), None);
        for part in &found.parts {
            let (level, node) = self.level_in(found, part, t)?;
            let case = node.map(|node| &found.tree[node]);
            whole.shown.extend(level.shown.only_where(&part.literals));
            (whole.is_unwritten, whole.roll) =
                (whole.is_unwritten || level.is_unwritten, whole.roll.or(level.roll.clone()));
            let count = if level.shown.is_false() {
                Some(&BigUint::ZERO)
            } else {
                case.and_then(|it| it.members.as_ref())
            };
            members = members.zip(count).map(|(sum, count)| sum + count);
            example = example.or(case.and_then(|it| it.example.as_ref()));
        }
        let example = example.map(|example| self.wording.member(&example.member));
        let level = self.level(t, &whole, &[]);
        Some(report::Level { members: decimal(&members), example, ..level })
    }

    fn read_part(&self, found: &Findings, part: &Part) -> Report {
        let (tree, levels) = (&found.tree, found.tree.levels(part));
        let (root, tip) = (&tree[part.root], &tree[*levels.last().unwrap_or(&part.root)]);
        let (low, best, high) = (*root.distances.start(), *tip.distances.start(), *tip.distances.end());
        let none_above_by = found.shape.forbidding(high + 1).map(String::from);
        let mut report = Report { linear: found.is_linear, members: decimal(&root.members), ..self.blank() };
        report.bounds =
            Some(Bounds { all_at_least: low, some_at_least: best, none_above: high, none_above_by });

        if self.family.requirement.is_some() {
            report.requirement = part.outcome.as_ref().map(|it| report::Requirement {
                values: self.values.get(&part.root).cloned(),
                ..self.requirement(it)
            });
            let is_open = part
                .outcome
                .as_ref()
                .is_none_or(|it| (self.options.counts && it.members.is_none()) || !it.is_searched);
            report.undecided.extend(is_open.then(|| "which members meet the requirement".to_string()));
            return report;
        }
        let found_so_far = tip
            .example
            .as_ref()
            .and_then(|it| it.closest_pair.as_ref())
            .filter(|_| self.family.parameters.is_empty() && best < high);
        report.closest_so_far = found_so_far.map(|pair| self.wording.words(&pair.words));
        let stratum =
            |(at, &node): (usize, &NodeIndex)| self.stratum(found, node, levels.get(at + 1).copied());
        let strata = levels.iter().enumerate().filter_map(stratum).collect_vec();
        let is_settled = strata.len() == levels.len();
        report.distance = is_settled.then_some(Distances { min: low, max: best });
        report.strata = (is_settled || self.options.at_least.is_none()).then_some(strata);

        let entry = |t: usize| {
            let (level, node) = self.level_in(found, part, t)?;
            let entry = self.level(t, &level, &part.literals);
            let Some(node) = node else { return Some(entry) };
            Some(report::Level {
                members: decimal(&tree[node].members),
                restated: entry.restated.filter(|clauses| {
                    self.values.get(&node).is_none_or(|values| {
                        clauses.iter().map(|it| 2 * it.of.len()).sum::<usize>() <= values.points.len() + 2
                    })
                }),
                values: self.values.get(&node).cloned(),
                example: tree[node].example.as_ref().map(|example| self.wording.member(&example.member)),
                ..entry
            })
        };
        let wanted = self.options.at_least.map_or(low + 1..=high.min(best + 1), |t| t..=t);
        report.conditions = wanted.filter_map(entry).collect();
        if is_settled && levels.iter().flat_map(|&node| &tree[node].level).all(|level| !level.is_unwritten) {
            let used =
                levels.iter().flat_map(|&node| &tree[node].level).flat_map(|level| level.shown.variables());
            report.irrelevant = self.irrelevant(used.collect(), &part.literals);
        }
        report.undecided = self.undecided(&report);
        report
    }

    fn undecided(&self, report: &Report) -> Vec<String> {
        let mut open = Vec::new();
        match (self.options.at_least, &report.bounds) {
            (Some(t), _) if report.conditions.is_empty() => {
                open.push(format!("which members have distance {t} or more"))
            }
            (None, Some(Bounds { some_at_least, none_above, .. })) if some_at_least < none_above => {
                open.push(match self.family.parameters.len() {
                    0 => format!("the distance, which is from {some_at_least} to {none_above}"),
                    _ => format!("which members have which distance from {some_at_least} to {none_above}"),
                });
            }
            _ => {}
        }
        let uncounted = report
            .conditions
            .iter()
            .filter(|level| level.members.is_none())
            .map(|level| level.at_least)
            .join(", ");
        if self.options.counts {
            open.extend(report.members.is_none().then(|| "the number of members".to_string()));
            open.extend(
                (!uncounted.is_empty())
                    .then(|| format!("the number of members of distance at least {uncounted}")),
            );
        }
        let lacking_pair = report.strata.iter().flatten().filter(|stratum| stratum.closest_pair.is_none());
        open.extend(lacking_pair.map(|stratum| format!("two words at distance {}", stratum.distance)));
        open
    }

    /// The members of one level that are not in the `next`, if they have one distance.
    fn stratum(&self, found: &Findings, node: NodeIndex, next: Option<NodeIndex>) -> Option<Stratum> {
        let tree = &found.tree;
        let tests = tree.spine(node).take_while(|&it| Some(it) != next);
        let mut leaves = tests.map(|it| &tree[tree.child(it, false).unwrap_or(it)]);
        let leaf = leaves.find(|leaf| leaf.example.is_some())?;
        let (distance, example) = (leaf.distance()?, leaf.example.as_ref()?);
        let later = next.map_or(Some(&BigUint::ZERO), |next| tree[next].members.as_ref());
        let pair = example.closest_pair.as_ref();
        Some(Stratum {
            distance,
            members: decimal(&tree[node].members.as_ref().zip(later).map(|(all, later)| all - later)),
            example: self.wording.member(&example.member),
            closest_pair: pair.map(|pair| self.wording.words(&pair.words)),
            closest_messages: pair
                .and_then(|pair| pair.messages.as_ref())
                .map(|messages| self.wording.words(messages)),
            meets: found.shape.met(distance).into_iter().map(String::from).collect(),
            formula: None,
            example_field: None,
        })
    }

    /// The parameters that are not `used`, nor tied to a used one by what is assumed. Those that a case is
    /// about are left out too: they may have decided everything.
    fn irrelevant(&self, mut used: Vec<Var>, case: &[Literal]) -> Vec<String> {
        if self.family.has_unexpanded_assumptions() {
            return Vec::new();
        }
        used.extend(case.iter().flat_map(|literal| literal.atom.variables()));
        let (used, names) = (self.family.assumed().tied_to(used), (0..).zip(&self.family.parameters));
        names.filter(|(var, _)| used.binary_search(var).is_err()).map(|entry| entry.1.clone()).collect()
    }

    /// A level without what its case knows.
    pub fn level(&self, t: usize, level: &Level, case: &[Literal]) -> report::Level {
        let shown = &level.shown;
        report::Level {
            at_least: t,
            members: shown.is_false().then(|| "0".into()),
            all_of: self.is_listed(level).then(|| self.wording.clauses(shown)),
            clauses: if level.is_unwritten { 0 } else { shown.len() },
            minimal: level.is_minimal,
            values: None,
            irrelevant: if level.is_unwritten {
                Vec::new()
            } else {
                self.irrelevant(shown.variables(), case)
            },
            example: None,
            from_members: level.roll.is_some(),
            restated: self.is_listed(level).then(|| restating::restated(shown, &self.wording)).flatten(),
            formula: None,
            reached_except: None,
            example_field: None,
        }
    }

    fn unreached(&self, t: usize) -> report::Level {
        self.level(t, &Level::never(), &[])
    }

    pub fn nodes(&self, tree: &CaseTree) -> Vec<Node> {
        let order = tree.root().map(|root| tree.below(root)).unwrap_or_default();
        let position: FxHashMap<NodeIndex, usize> = order.iter().copied().zip(0..).collect();
        let node = |&node: &NodeIndex| {
            let case: &Case = &tree[node];
            let is_open_leaf = case.test.is_none() && case.distance().is_none() && case.meets.is_none();
            let basis = case.branch.equations.iter().map(|poly| self.wording.notation.poly(poly));
            Node {
                test: case
                    .test
                    .as_ref()
                    .and_then(|test| test.iter().next())
                    .map(|clause| self.wording.clause(clause)),
                holds: tree.child(node, true).map(|child| position[&child]),
                fails: tree.child(node, false).map(|child| position[&child]),
                distance: case.distance().filter(|_| case.test.is_none()),
                distances: is_open_leaf
                    .then(|| Distances { min: *case.distances.start(), max: *case.distances.end() }),
                meets: case.meets,
                members: decimal(&case.members),
                basis: basis.filter(|_| case.branch.is_reduced).collect(),
            }
        };
        order.iter().map(node).collect()
    }

    /// Looks for lists of values that say the same as a level's clauses, in fewer characters.
    pub fn find_values(&mut self, found: &Findings, budget: &Budget) -> Limited<()> {
        for part in &found.parts {
            let levels = found
                .tree
                .levels(part)
                .into_iter()
                .filter_map(|node| Some((node, found.tree[node].level.as_ref()?)));
            for (node, level) in levels.chain(part.outcome.iter().map(|outcome| (part.root, &outcome.all_of)))
            {
                let values = budget
                    .attempt(allowance::LIST_OF_VALUES, |budget| {
                        values::shorter_list(self.family, level, &part.literals, budget)
                    })?
                    .flatten();
                self.values.extend(values.map(|values| (node, values)));
            }
        }
        Ok(())
    }

    /// Whether a level's clauses are there, and few enough to list.
    fn is_listed(&self, level: &Level) -> bool {
        !level.is_unwritten && (level.shown.len() <= self.options.max_clauses || level.shown.is_false())
    }

    pub fn requirement(&self, outcome: &Outcome) -> report::Requirement {
        let Outcome { all_of, but_not, members, example, .. } = outcome;
        let is_listed =
            self.is_listed(all_of) && but_not.iter().all(|it| it.len() <= self.options.max_clauses);
        report::Requirement {
            asks: self.options.requirement_of(self.family).map(|it| it.asks).unwrap_or_default(),
            members: decimal(members),
            example: example.as_ref().map(|it| self.wording.member(it)),
            all_of: is_listed.then(|| self.wording.clauses(&all_of.shown)),
            but_not: is_listed.then(|| but_not.iter().map(|it| self.wording.clauses(it)).collect()),
            values: None,
            from_members: all_of.roll.is_some(),
            formula: None,
            reached_except: None,
            example_field: None,
        }
    }

    /// In the whole family: in each part, that part's conditions.
    fn requirement_across_parts(&self, found: &Findings) -> Option<report::Requirement> {
        let mut whole = Outcome { members: Some(BigUint::ZERO), ..Outcome::default() };
        for part in &found.parts {
            let Outcome { all_of, but_not, members, example, .. } = part.outcome.as_ref()?;
            whole.all_of.shown.extend(all_of.shown.only_where(&part.literals));
            whole.all_of.is_unwritten |= all_of.is_unwritten;
            whole.all_of.roll = whole.all_of.roll.or(all_of.roll.clone());
            whole.but_not.extend(
                but_not
                    .iter()
                    .map(|list| part.literals.iter().fold(list.clone(), |list, it| list.with(it.claim()))),
            );
            whole.members = whole.members.zip(members.as_ref()).map(|(sum, count)| sum + count);
            whole.example = whole.example.or(example.clone());
        }
        Some(self.requirement(&whole))
    }
}
