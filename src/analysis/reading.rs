//! Reading the report off the case tree.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Options, Wording, values};
use crate::algebra::Var;
use crate::budget::{Budget, Limited, MILLISECOND, Stop};
use crate::code::bounds::Shape;
use crate::family::Family;
use crate::report::{self, Bounds, Distances, FORMAT, Node, Report, Stratum, Values};
use crate::split::{Case, CaseTree, Clause, Condition, Findings, Level};

const VALUES_ALLOWANCE: u64 = 150 * MILLISECOND;

pub struct Reader<'a> {
    family: &'a Family,
    options: &'a Options,
    wording: Wording<'a>,
    /// The lists that are shorter than their clauses, by the distance of their case.
    values: BTreeMap<usize, Values>,
}

fn decimal(count: &Option<BigUint>) -> Option<String> {
    count.as_ref().map(BigUint::to_string)
}

impl<'a> Reader<'a> {
    pub fn new(family: &'a Family, options: &'a Options) -> Reader<'a> {
        Reader { family, options, wording: Wording::new(family), values: BTreeMap::new() }
    }

    fn blank(&self) -> Report {
        Report {
            format: FORMAT,
            subject: self.wording.subject(),
            method: self.options.method,
            at_least: self.options.at_least,
            members: None,
            complete: false,
            stopped: None,
            undecided: Vec::new(),
            linear: false,
            distance: None,
            bounds: None,
            strata: None,
            conditions: Vec::new(),
            irrelevant: Vec::new(),
            explanation: None,
            listing: None,
            tree: None,
            map: None,
        }
    }

    /// The report of a run that was stopped before it proved anything.
    pub fn nothing(&self, stop: Stop) -> Report {
        Report {
            stopped: Some(stop),
            undecided: vec!["whether the family has members".into()],
            ..self.blank()
        }
    }

    pub fn read(&self, found: &Findings) -> Report {
        let (tree, shape, mut report) = (&found.tree, found.shape, self.blank());
        let spine = tree.spine().into_iter().map(|node| &tree[node]).collect_vec();
        report.linear = found.is_linear;
        let Some((root, tip)) = spine.first().zip(spine.last()) else {
            if !found.has_started {
                return Report { linear: report.linear, ..self.nothing(Stop::OutOfReach) };
            }
            report.conditions.extend(self.options.at_least.map(|t| self.unreached(t)));
            return Report { members: Some("0".into()), strata: Some(Vec::new()), ..report };
        };
        let (low, best, high) = (*root.distances.start(), *tip.distances.start(), *tip.distances.end());
        let none_above_by = shape.forbidding(high + 1).map(String::from);
        report.members = decimal(&root.members);
        report.bounds =
            Some(Bounds { all_at_least: low, some_at_least: best, none_above: high, none_above_by });
        let strata = tree.leaves().filter_map(|leaf| self.stratum(leaf, shape)).collect_vec();
        let is_settled = strata.len() == tree.leaves().count();
        report.distance = is_settled.then_some(Distances { min: low, max: best });
        report.strata = (is_settled || self.options.at_least.is_none()).then_some(strata);
        let pending = found.pending.as_ref();
        let entry = |t: usize| match (spine.iter().find(|case| *case.distances.start() >= t), pending) {
            (Some(case), _) => case.level.as_ref().map(|level| self.level(t, level, Some(case))),
            (None, Some((at, level))) if *at == t => Some(self.level(t, level, None)),
            _ => (t > high).then(|| self.unreached(t)),
        };
        let wanted = self.options.at_least.map_or(low + 1..=high.min(best + 1), |t| t..=t);
        report.conditions = wanted.filter_map(entry).collect();
        if is_settled {
            let used = spine
                .iter()
                .flat_map(|case| &case.level)
                .flat_map(|level| level.shown.variables())
                .sorted()
                .collect_vec();
            report.irrelevant = self.parameters_outside(&used);
        }
        report.undecided = self.undecided(&report, found);
        report
    }

    fn undecided(&self, report: &Report, found: &Findings) -> Vec<String> {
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
        let lacks_pair = |leaf: &Case| {
            leaf.distance().filter(|_| leaf.example.as_ref().is_some_and(|it| it.closest_pair.is_none()))
        };
        if report.strata.is_some() {
            open.extend(
                found
                    .tree
                    .leaves()
                    .filter_map(lacks_pair)
                    .map(|distance| format!("two words at distance {distance}")),
            );
        }
        open
    }

    fn stratum(&self, leaf: &Case, shape: Shape) -> Option<Stratum> {
        let (distance, example) = (leaf.distance()?, leaf.example.as_ref()?);
        let pair = example.closest_pair.as_ref();
        Some(Stratum {
            distance,
            members: decimal(&leaf.members),
            example: self.wording.member(&example.member),
            closest_pair: pair.map(|pair| self.wording.words(&pair.words)),
            closest_messages: pair
                .and_then(|pair| pair.messages.as_ref())
                .map(|messages| self.wording.words(messages)),
            meets: shape.met(distance).into_iter().map(String::from).collect(),
        })
    }

    fn parameters_outside(&self, used: &[Var]) -> Vec<String> {
        let names = (0..).zip(&self.family.parameters);
        names.filter(|(var, _)| used.binary_search(var).is_err()).map(|entry| entry.1.clone()).collect()
    }

    fn level(&self, t: usize, level: &Level, case: Option<&Case>) -> report::Level {
        let shown = &level.shown;
        report::Level {
            at_least: t,
            members: case.and_then(|case| decimal(&case.members)),
            all_of: (shown.len() <= self.options.max_clauses).then(|| self.wording.clauses(shown)),
            clauses: shown.len(),
            minimal: level.is_minimal,
            values: case.and_then(|case| self.values.get(case.distances.start())).cloned(),
            irrelevant: self.parameters_outside(&shown.variables()),
            example: case
                .and_then(|case| case.example.as_ref())
                .map(|example| self.wording.member(&example.member)),
        }
    }

    fn unreached(&self, t: usize) -> report::Level {
        let never = Level { shown: Condition::never(), is_minimal: true, ..Level::default() };
        let all_of = Some(self.wording.clauses(&never.shown));
        report::Level { members: Some("0".into()), all_of, ..self.level(t, &never, None) }
    }

    pub fn nodes(&self, tree: &CaseTree) -> Vec<Node> {
        let node = |node| {
            let case: &Case = &tree[node];
            let is_open_leaf = case.test.is_none() && case.distance().is_none();
            let basis = case.branch.equations.iter().map(|poly| self.wording.notation.poly(poly));
            Node {
                test: case
                    .test
                    .as_ref()
                    .and_then(|test| test.iter().next())
                    .map(|clause| self.wording.clause(clause)),
                holds: tree.child(node, true).map(|child| child.index()),
                fails: tree.child(node, false).map(|child| child.index()),
                distance: case.distance().filter(|_| case.test.is_none()),
                distances: is_open_leaf
                    .then(|| Distances { min: *case.distances.start(), max: *case.distances.end() }),
                members: decimal(&case.members),
                basis: basis.filter(|_| case.branch.is_reduced).collect(),
            }
        };
        tree.nodes().map(node).collect()
    }

    /// Looks for lists of values that say the same as a level's clauses, in fewer characters.
    pub fn find_values(&mut self, found: &Findings, budget: &Budget) -> Limited<()> {
        let field = &self.family.field;
        let is_setting = |clause: &Clause| {
            clause.as_unit().and_then(|it| it.as_equation(field)).is_some_and(|it| it.degree() == 1)
        };
        let is_plain = |condition: &Condition| condition.iter().all(is_setting);
        for case in found.tree.spine().into_iter().map(|node| &found.tree[node]) {
            if let Some(level) = case.level.as_ref().filter(|level| !is_plain(&level.shown)) {
                let values = budget
                    .attempt(VALUES_ALLOWANCE, |budget| {
                        values::shorter_list(self.family, &level.shown, budget)
                    })?
                    .flatten();
                self.values.extend(values.map(|values| (*case.distances.start(), values)));
            }
        }
        Ok(())
    }
}
