//! What to find out, and within which limits.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::eliminate::Method;
use crate::family::Family;
use crate::ledger::Request;
use crate::policy::{allowance, capacity};
use crate::split::Settings;

/// Options for [`Family::analyse`], [`Family::distribution`] and [`Family::sweep`].
/// Start from the default and set fields.
///
/// ```
/// let mut options = codefam::Options::default();
/// options.at_least = Some(5);
/// let report = codefam::Family::from_catalogue("hadamard-4-gf16")?.analyse(&options)?;
/// assert_eq!(report.conditions[0].members.as_deref(), Some("22680"));
/// # Ok::<(), codefam::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How the conditions are derived.
    pub method: Method,
    /// Asks only which members have this distance or more.
    pub at_least: Option<usize>,
    /// Looks only for one member that reaches `at_least` or meets the family's `require`.
    pub first: bool,
    /// Polynomials in the parameters. The members are split first by whether each vanishes, and every
    /// case gets its own results, in [`Report::cases`](crate::Report::cases).
    pub cases: Vec<String>,
    /// Whether to count members; on by default.
    pub counts: bool,
    /// Whether to add the case tree.
    pub tree: bool,
    /// Whether to add the distance at each point of the plane, where there are two parameters.
    pub map: bool,
    /// How many members to list, of the best distance, of `at_least`, or that meet the family's `require`.
    /// With `minimise`, they are the cheapest of those.
    pub members: usize,
    /// Whether to sort those members into the orbits of the family's symmetries.
    pub classes: bool,
    /// For the distribution of a single code: whether to decide if every word sees the same distances.
    pub invariance: bool,
    /// For a distribution: counts only the words of up to this weight, and the pairs at up to this distance.
    pub up_to: Option<usize>,
    /// A condition with more clauses is left out of the report; 10,000 by default.
    pub max_clauses: usize,
    /// After this time the analysis stops, and returns a partial report. Over many fields, half of it may go
    /// to the search for formulas, which otherwise ends within seconds.
    pub time_limit: Option<Duration>,
    /// It stops in the same way when the whole process holds this many bytes of memory.
    pub memory_limit: Option<u64>,
    /// It stops in the same way once this flag is set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// The number of threads; by default, one a core. It never changes the report.
    pub jobs: Option<usize>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            method: Method::Auto,
            at_least: None,
            first: false,
            cases: Vec::new(),
            counts: true,
            tree: false,
            map: false,
            members: 0,
            classes: false,
            invariance: false,
            up_to: None,
            max_clauses: 10_000,
            time_limit: None,
            memory_limit: None,
            cancel: None,
            jobs: None,
        }
    }
}

impl Options {
    /// The options of one among some analyses, which share the work that the time limit buys.
    pub(crate) fn one_of(&self, analyses: usize) -> Options {
        let time_limit = self.time_limit.and_then(|limit| limit.checked_div(analyses.try_into().ok()?));
        Options { time_limit, ..self.clone() }
    }

    /// Whether members are all that is asked for, and no condition or count.
    pub(crate) fn wants_only_members(&self, family: &Family) -> bool {
        let has_a_test = self.at_least.is_some() || family.requirement.is_some();
        let needs_a_tree = self.tree || self.classes || !self.cases.is_empty();
        (self.first || family.objective.is_some())
            && has_a_test
            && !needs_a_tree
            && !family.parameters.is_empty()
    }

    pub(crate) fn settings(&self, family: &Family) -> Settings {
        let wants_only_a_condition =
            self.at_least.is_some() && !self.counts && !self.tree && family.requirement.is_none();
        Settings {
            method: self.method,
            counts: self.counts,
            // Over many fields the look for examples has its own limit.
            needs_examples: !wants_only_a_condition || family.field.domain.is_many_fields(),
            most_clauses: self.max_clauses,
            listed: if self.classes { capacity::KEPT_MEMBERS } else { self.members },
            listed_cheapest: self.members.min(capacity::KEPT_MEMBERS),
            formula_steps: allowance::formulas(self.time_limit),
        }
    }

    /// What a state folder is told of a command on a family.
    pub(crate) fn request(&self, command: &str, family: &Family) -> Request {
        Request {
            name: family.name.clone(),
            family: family.key(),
            options: format!("{command} {}", self.flags()),
            format_1: family.key_in_format_1(),
            has_one_field: true,
        }
    }

    /// The flags that decide what a report says, as saved state has them.
    /// A new flag is added only where it is set.
    pub(crate) fn flags(&self) -> String {
        let Options { method, at_least, cases, counts, tree, members, classes, max_clauses, .. } = self;
        let flags = [
            Some(format!("--method {method:?} --max-clauses {max_clauses}").to_lowercase()),
            at_least.map(|t| format!("--at-least {t}")),
            (!cases.is_empty()).then(|| format!("--cases {}", cases.join(","))),
            (!counts).then(|| "--no-counts".into()),
            tree.then(|| "--tree".into()),
            (*members > 0).then(|| format!("--members {members}")),
            classes.then(|| "--classes".into()),
            self.up_to.map(|most| format!("--up-to {most}")),
            self.first.then(|| "--first".into()),
        ];
        flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
