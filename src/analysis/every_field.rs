//! The job `analyse` over `field: any` or `field: p^r`. All conditions come first, and then the formulas.

use parking_lot::Mutex;

use super::Options;
use super::reading::{Reader, formulas};
use crate::algebra::spelling::notation::{Notation, residue_polynomial};
use crate::budget::{Budget, Limited};
use crate::count::Formula;
use crate::family::{Family, Requirement};
use crate::report::{self, Bounds, Distances, ExampleField, Member, Report, Stratum};
use crate::split::every_field::{Exceptions, Fields, Witness};
use crate::split::{Level, Outcome, requirement};

/// What is known of some members, beside their condition.
#[derive(Default)]
pub struct Facts {
    pub formula: Option<Formula>,
    exceptions: Option<Exceptions>,
    witness: Option<Witness>,
}

struct Run<'a> {
    family: &'a Family,
    options: &'a Options,
    reader: Reader<'a>,
    fields: Fields,
    report: Report,
    so_far: &'a Mutex<Option<Report>>,
    budget: &'a Budget,
}

/// `so_far` gets the report before each piece of work that may be long.
pub fn run(family: &Family, options: &Options, so_far: &Mutex<Option<Report>>, budget: &Budget) -> Report {
    let reader = Reader::new(family, options);
    let report = Report {
        linear: true,
        undecided: vec!["the conditions, formulas and examples that are not given here".into()],
        ..reader.blank()
    };
    let mut run = Run {
        family,
        options,
        reader,
        fields: Fields::new(family.space(), family.assumed()),
        report,
        so_far,
        budget,
    };
    match run.all() {
        Ok(()) => Report { complete: true, undecided: Vec::new(), ..run.report },
        Err(stop) => Report { stopped: Some(stop), ..run.report },
    }
}

impl Run<'_> {
    fn announce(&self, stage: String) {
        tracing::info!("{stage}");
        self.budget.announce(stage);
        *self.so_far.lock() = Some(self.report.clone());
    }

    fn all(&mut self) -> Limited<()> {
        let (family, everyone) = (self.family, self.facts(&Outcome::default())?);
        self.report.formula = self.written(&everyone);
        let (floor, ceiling) = (family.form.floor(), family.shape().ceiling());
        if everyone.formula.as_ref().is_some_and(Formula::is_zero) || family.assumed().is_false() {
            return Ok(());
        }
        self.report.bounds = Some(Bounds {
            all_at_least: floor,
            some_at_least: floor,
            none_above: ceiling,
            none_above_by: Some("Singleton".into()),
        });
        let Some(wanted) = self.options.requirement_of(family) else {
            return self.levels(everyone, floor, ceiling);
        };
        let outcome = requirement::by_clauses(
            family,
            &[],
            &requirement::spelt_out(&wanted, family, self.budget)?,
            self.options.method,
            self.budget,
        )?;
        self.report.requirement = Some(self.reader.requirement(&outcome));
        let facts = self.facts(&outcome)?;
        let (example, example_field) = self.example(&facts).unzip();
        self.report.requirement = Some(report::Requirement {
            example,
            example_field,
            formula: self.written(&facts),
            reached_except: exceptions(&facts),
            ..self.reader.requirement(&outcome)
        });
        Ok(())
    }

    fn levels(&mut self, everyone: Facts, mut low: usize, ceiling: usize) -> Limited<()> {
        let mut levels: Vec<(usize, Level)> = Vec::new();
        for t in self.options.at_least.map_or(low + 1..=ceiling, |t| t..=t) {
            self.announce(format!("distance {t}: deriving the condition"));
            let level = requirement::by_clauses(
                self.family,
                &[],
                &Requirement::comparing(false, '≥', t),
                self.options.method,
                self.budget,
            )?
            .all_of;
            let is_false = level.shown.is_false();
            if level.shown.is_empty() && levels.is_empty() {
                low = low.max(t);
            }
            self.bound(|it| it.all_at_least = low);
            if is_false {
                self.forbid(t);
            }
            if self.options.at_least.is_some() || !(is_false || t == low) {
                self.report
                    .conditions
                    .push(report::Level { members: None, ..self.reader.level(t, &level, &[]) });
                levels.push((t, level));
            }
            if is_false {
                break;
            }
        }
        let mut known = vec![(low, Level::default(), everyone)];
        for (at, (t, level)) in levels.into_iter().enumerate() {
            self.announce(format!("distance {t}: looking for a formula and an example"));
            let facts = self.facts(&Outcome { all_of: level.clone(), ..Outcome::default() })?;
            let ((example, example_field), formula) = (self.example(&facts).unzip(), self.written(&facts));
            let entry = &mut self.report.conditions[at];
            (entry.example, entry.example_field, entry.formula, entry.reached_except) =
                (example, example_field, formula, exceptions(&facts));
            if facts.formula.as_ref().is_some_and(Formula::is_zero) {
                self.forbid(t);
                if self.options.at_least.is_none() {
                    self.report.conditions.truncate(at);
                }
                break;
            }
            if facts.witness.is_some() {
                self.bound(|it| it.some_at_least = t);
            }
            known.push((t, level, facts));
        }
        self.bound(|it| it.some_at_least = it.some_at_least.max(low));
        if self.options.at_least.is_none() {
            self.strata(&known)?;
        }
        Ok(())
    }

    fn bound(&mut self, change: impl Fn(&mut Bounds)) {
        self.report.bounds.iter_mut().for_each(change);
    }

    fn forbid(&mut self, t: usize) {
        self.bound(|it| {
            if t <= it.none_above {
                (it.none_above, it.none_above_by) = (t.saturating_sub(1), None)
            }
        });
    }

    /// They are given only if each distance is shown to occur, or shown not to.
    fn strata(&mut self, levels: &[(usize, Level, Facts)]) -> Limited<()> {
        let mut strata = Vec::new();
        for (at, (distance, level, facts)) in levels.iter().enumerate() {
            let next = levels.get(at + 1);
            let beyond = next.map_or(Some(Formula::default()), |next| next.2.formula.clone());
            let formula = facts.formula.as_ref().zip(beyond).map(|(all, beyond)| all.minus(&beyond));
            if formula.as_ref().is_some_and(Formula::is_zero)
                || next.is_some_and(|next| next.1.shown.iter().eq(level.shown.iter()))
            {
                continue;
            }
            let exactly = Outcome {
                all_of: level.clone(),
                but_not: Vec::from_iter(next.map(|next| next.1.shown.clone())),
                ..Outcome::default()
            };
            let facts = Facts {
                witness: self.fields.witness(&exactly, formula.as_ref(), self.budget)?,
                formula,
                exceptions: None,
            };
            let Some((example, field)) = self.example(&facts) else { return Ok(()) };
            let meets = self.family.shape().met(*distance).into_iter().map(String::from).collect();
            strata.push(Stratum {
                distance: *distance,
                members: None,
                example,
                closest_pair: None,
                closest_messages: None,
                meets,
                formula: self.written(&facts),
                example_field: Some(field),
            });
        }
        self.report.distance = strata
            .first()
            .zip(strata.last())
            .map(|(first, last)| Distances { min: first.distance, max: last.distance });
        self.report.strata = Some(strata);
        Ok(())
    }

    fn facts(&mut self, outcome: &Outcome) -> Limited<Facts> {
        let formula = if self.options.counts { self.fields.formula(outcome, self.budget)? } else { None };
        if outcome.all_of.shown.is_false() || formula.as_ref().is_some_and(Formula::is_zero) {
            return Ok(Facts { formula, ..Facts::default() });
        }
        let exceptions =
            formula.as_ref().map(|it| self.fields.exceptions(it, self.budget)).transpose()?.flatten();
        Ok(Facts {
            witness: self.fields.witness(outcome, formula.as_ref(), self.budget)?,
            formula,
            exceptions,
        })
    }

    fn written(&self, facts: &Facts) -> Option<report::Formula> {
        facts.formula.as_ref().map(|it| formulas::write(it, &self.family.field))
    }

    fn example(&self, facts: &Facts) -> Option<(Member, ExampleField)> {
        let Witness { field, member, is_smallest } = facts.witness.as_ref()?;
        let generator = ["g", "w", "gen"]
            .into_iter()
            .find(|name| !self.family.parameters.iter().any(|it| it == name))
            .unwrap_or("root");
        let values =
            Notation { field: field.clone(), generator: generator.into(), names: Default::default() }
                .elements(member);
        let modulus = field.is_extension().then(|| residue_polynomial(&field.modulus, generator));
        Some((
            Member::new(self.family.parameters.iter().cloned().zip(values)),
            ExampleField { field: field.to_string(), modulus, smallest: *is_smallest },
        ))
    }
}

fn exceptions(facts: &Facts) -> Option<report::Exceptions> {
    facts.exceptions.as_ref().map(|it| report::Exceptions {
        characteristics: it.characteristics.iter().map(ToString::to_string).collect(),
        orders: it.orders.clone(),
    })
}
