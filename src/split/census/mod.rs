//! The method `members`: every member is looked at, or one for each orbit of the family's symmetries.
//!
//! The family is evaluated and never expanded. Where only the members of some distance are wanted, the
//! clauses that are cheap to derive refute most of the others in bulk, before any code is built.

mod describe;
mod lists;
mod memory;
mod plan;
mod sorting;
mod symmetries;

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::Elem;
use crate::algebra::symmetry::Group;
use crate::budget::{Budget, Limited, Stop};
use crate::count::{Lister, Point};
use crate::family::{Family, Member, Requirement};
use crate::ledger::Question;
use crate::logic::{Condition, Literal, canonical};
use crate::policy::{capacity, choice};
use crate::work::{Answer, Coupling, Job};
pub use describe::describe;
pub use lists::{MemberList, Sorted};
use memory::Memory;
pub use sorting::{Sorting, Verdict};
pub use symmetries::Symmetries;

pub struct Census<'a> {
    family: &'a Family,
    case: Vec<Literal>,
    sorting: Sorting<'a>,
    /// It holds the assumptions and the case, and no symmetry of the family changes its points.
    region: Condition,
    lister: Lister<'a>,
    group: Arc<Group>,
    /// The steps for one member, and the estimate for all.
    each: f64,
    pub steps: f64,
    /// Whether members below some distance may be left out.
    pub is_pruned: bool,
}

impl Census<'_> {
    /// The members by their verdicts. So many as are `listed` of each verdict are kept for sure.
    pub fn run(self, listed: usize, budget: &Budget) -> Limited<Sorted> {
        let case = canonical::literals(&self.case, self.family.ring()).to_string();
        let question = format!("members where {case} by {}, with {listed} listed", self.sorting);
        let mut sorted =
            Answer::to(&question, budget).or_find(|| self.in_pieces(&question, listed, budget))?;
        sorted.lists.iter_mut().for_each(|(_, list)| list.group = sorted.group.clone());
        Ok(sorted)
    }

    /// The first member of grade `t` or more that a run through them meets.
    pub fn first(mut self, t: usize, budget: &Budget) -> Limited<Option<Point>> {
        budget.afford(self.steps)?;
        let pieces = self.lister.cut(choice::pieces(self.steps), budget)?;
        let (Census { family, sorting, region, group, steps, lister, case, .. }, inner) =
            (&self, &budget.inner());
        budget.announce("looking at the members one by one".into());
        let reaches = |member: &mut Member, point: &[Elem]| {
            Ok(member.admits(point, inner)? && sorting.judge(member, point, inner)?.grade() >= Some(t))
        };
        let piece = |member: &mut Member, piece| {
            let mut found = None;
            lister.visit(piece, inner, &mut |point| {
                found = (group.weight(point, family.ring()) > 0 && reaches(member, point)?)
                    .then(|| point.to_vec());
                Ok(found.is_none())
            })?;
            Ok(found)
        };
        let is_sound = |found: &Option<Point>, _| {
            found.iter().all(|it| {
                let mut member = Member::exacting(family);
                member.qualifies(it, &Requirement::default(), inner) == Ok(true)
                    && reaches(&mut member, it) == Ok(true)
            })
        };
        let text = &format_args!("a member where {} by {sorting}", canonical::literals(case, family.ring()));
        let cut = &format_args!(
            "first 1 of {} modulo {}",
            canonical::condition(region, family.ring()),
            group.canonical()
        );
        let job = Job {
            question: Question { text, format_1: &|| None },
            cut,
            pieces,
            steps: *steps,
            coupling: Coupling::None,
        };
        let done = job.run_until(budget, || Member::new(family), piece, Option::is_some, is_sound)?;
        let found = done.results.into_iter().flatten().next();
        (done.is_whole || found.is_some()).then_some(found).ok_or(Stop::OutOfReach)
    }

    fn in_pieces(mut self, question: &str, listed: usize, budget: &Budget) -> Limited<Sorted> {
        budget.afford(self.steps)?;
        let pieces = self.lister.cut(choice::pieces(self.steps), budget)?;
        let Census { family, sorting, region, group, steps, .. } = &self;
        tracing::info!(
            "member by member: about {:.0} points after {} clauses, a group of order {}, {pieces} pieces",
            self.lister.points,
            region.len(),
            group.order()
        );
        budget.announce("looking at the members one by one".into());
        let (kept, inner) = ((capacity::KEPT_MEMBERS / pieces.max(1)).max(listed).max(1), budget.inner());
        let former = || (kept, pieces, group.order(), region.iter().as_slice(), family.key_in_format_1());
        let question = Question { text: &question, format_1: &|| sorting.key_in_format_1(former()) };
        let cut = &format_args!(
            "census 1 keeping {kept} of {} modulo {}",
            canonical::condition(region, family.ring()),
            group.canonical()
        );
        let memory = (family.has_sparse_checks() && sorting.moves_places()).then(Memory::default);
        let job = Job {
            question,
            cut,
            pieces,
            steps: *steps,
            coupling: if memory.is_some() { Coupling::Loose } else { Coupling::None },
        };
        let piece =
            |member: &mut Member, piece| self.piece(member, memory.as_ref(), piece, kept, listed, &inner);
        let done = job.run(budget, || Member::new(family), piece)?;
        let mut lists: BTreeMap<Verdict, MemberList> = BTreeMap::new();
        for (verdict, part) in done.results.into_iter().flatten() {
            let list = lists.entry(verdict).or_default();
            *list = std::mem::take(list).and(&part);
        }
        let sorted =
            Sorted { lists: lists.into_iter().collect(), group: group.clone(), is_pruned: self.is_pruned };
        done.is_whole.then_some(sorted).ok_or(Stop::OutOfReach)
    }

    /// The members of one piece. Of each verdict, up to `kept` are listed.
    fn piece(
        &self,
        member: &mut Member,
        memory: Option<&Memory>,
        piece: usize,
        kept: usize,
        listed: usize,
        budget: &Budget,
    ) -> Limited<Vec<(Verdict, MemberList)>> {
        let mut lists: BTreeMap<Verdict, MemberList> = BTreeMap::new();
        self.lister.visit(piece, budget, &mut |point| {
            if let weight @ 1.. = self.group.weight(point, self.family.ring())
                && member.admits(point, budget)?
            {
                let verdict = match memory {
                    Some(memory) => memory.judge(self.sorting, member, point, budget)?,
                    None => self.sorting.judge(member, point, budget)?,
                };
                let list = lists.entry(verdict).or_default();
                list.members += weight;
                if list.least.len() < kept { list.least.push(point.to_vec()) } else { list.is_cut = true }
            }
            Ok(true)
        })?;
        // A long list gives no condition, so a few of it are enough.
        lists.values_mut().filter(|list| list.is_cut).for_each(|list| list.least.truncate(listed.max(1)));
        Ok(lists.into_iter().collect_vec())
    }
}
