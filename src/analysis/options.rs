//! What to find out, and within which limits.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::family::{Family, Requirement};
use crate::split::{Method, Settings};

/// Options for [`Family::analyse`](crate::Family::analyse). Start from the default and set fields.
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
    pub members: usize,
    /// Whether to sort those members into the orbits of the family's symmetries.
    pub classes: bool,
    /// A condition with more clauses is left out of the report; 10,000 by default.
    pub max_clauses: usize,
    /// After this time the analysis stops, and returns a partial report.
    pub time_limit: Option<Duration>,
    /// The same, for the bytes of memory that the whole process holds.
    pub memory_limit: Option<u64>,
    /// The same, once this flag is set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// The number of threads; by default, one a core. It never changes the report.
    pub jobs: Option<usize>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            method: Method::Auto,
            at_least: None,
            cases: Vec::new(),
            counts: true,
            tree: false,
            map: false,
            members: 0,
            classes: false,
            max_clauses: 10_000,
            time_limit: None,
            memory_limit: None,
            cancel: None,
            jobs: None,
        }
    }
}

impl Options {
    pub(crate) fn settings(&self) -> Settings {
        let listed = if self.classes { crate::policy::capacity::KEPT_MEMBERS } else { self.members };
        Settings { method: self.method, counts: self.counts, most_clauses: self.max_clauses, listed }
    }

    /// The flags that decide what a report says, as saved state has them. A new flag is added only where it is set.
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
        ];
        flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// The family's `require`, to which `at_least` adds.
    pub(crate) fn requirement_of(&self, family: &Family) -> Option<Requirement> {
        family.requirement.clone().map(|it| {
            self.at_least.into_iter().fold(it, |it, t| it.and(Requirement::comparing(false, '≥', t)))
        })
    }
}
