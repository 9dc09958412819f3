//! The verdicts of members with sparse checks, by their standard forms.
//!
//! In a family of exponents most members are equivalent: by units of the group, shifts of a block, or
//! exchanges. The form finds all of those alike, and is itself the proof.

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::sorting::{Sorting, Verdict};
use crate::algebra::Elem;
use crate::budget::{Budget, Limited};
use crate::code::StandardForm;
use crate::family::Member;
use crate::policy::{allowance, capacity};

/// The verdicts, and the entries of all their forms.
#[derive(Default)]
pub struct Memory(Mutex<(FxHashMap<StandardForm, Verdict>, usize)>);

impl Memory {
    /// The verdict of a member. It is looked up, unless it is quicker to find than the form is.
    pub fn judge(
        &self,
        sorting: Sorting,
        member: &mut Member,
        point: &[Elem],
        budget: &Budget,
    ) -> Limited<Verdict> {
        let code = member.move_to(point, budget)?.code(budget)?;
        let Some(steps) = code.checked.as_ref().filter(|it| it.k > 0).map(|it| it.form_cost() as u64) else {
            return sorting.verdict(member, budget);
        };
        if let Some(verdict) = budget.attempt(steps, |it| sorting.verdict(member, it))? {
            return Ok(verdict);
        }
        let checked = member.code(budget)?.checked.as_ref();
        let form = |it: &Budget| checked.map(|checked| checked.first_form(it)).transpose();
        let Some(form) = budget.attempt(allowance::FORMS_FOR_A_MEMBER * steps, form)?.flatten() else {
            return sorting.verdict(member, budget);
        };
        if let Some(verdict) = self.0.lock().0.get(&form) {
            return Ok(verdict.clone());
        }
        let verdict = sorting.verdict(member, budget)?;
        let (verdicts, entries) = &mut *self.0.lock();
        if *entries < capacity::REMEMBERED_ENTRIES {
            *entries += form.entries();
            verdicts.insert(form, verdict.clone());
        }
        Ok(verdict)
    }
}
