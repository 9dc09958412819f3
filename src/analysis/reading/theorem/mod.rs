//! A level as a paper would state it. Several exact forms are made, and the shortest is taken: with indices,
//! under a group of permutations, or clause by clause.

mod collecting;
mod group;
mod indices;
mod minors;
mod pool;
mod spelling;

use std::cell::LazyCell;

use itertools::Itertools;

use super::restating::by_fewer_values;
use super::wording::Wording;
use crate::budget::{Budget, Limited};
use crate::count::{Points, Presence};
use crate::logic::{Condition, Literal, Region};
use crate::policy::{allowance, capacity};
use crate::report::statement::{Exception, Quantifier, Stated, Statement};
use crate::report::{UpToSymmetry, printed_length};
use crate::split::Level;
use group::{Group, GroupSearch, Named};
use indices::Indexed;
use pool::Pool;
use spelling::{Form, Speller};

pub struct Theorem {
    pub up_to_symmetry: Option<UpToSymmetry>,
    pub stated: Option<Stated>,
}

pub struct Writer<'a>(Speller<'a>);

/// The symmetries of a condition.
struct Symmetries {
    /// The clauses that hold for all indices, and the numbers of the others.
    indexed: Vec<Indexed>,
    left: Vec<usize>,
    group: Option<Group>,
    named: Vec<Named>,
}

/// What a character costs a reader, beside one of a plain list. Indices are what papers use, and a group that
/// is given by generators has to be worked out.
fn toll(form: &Form) -> f64 {
    let of = |quantifier: &Quantifier| match quantifier {
        Quantifier::Increasing(_) | Quantifier::Distinct(_) | Quantifier::Cyclic(_) => 0.45,
        Quantifier::Permutations(_) => 1.0,
        Quantifier::Rotations(_) | Quantifier::RotationsAndReflections(_) => 1.1,
        Quantifier::GeneratedBy(_) => 1.7,
    };
    form.statements.iter().flat_map(|it| &it.for_all).map(of).reduce(f64::max).unwrap_or(1.0)
}

impl<'a> Writer<'a> {
    pub fn new(wording: &'a Wording<'a>) -> Writer<'a> {
        Writer(Speller::new(wording))
    }

    /// `steps` is the level's share of the allowance.
    pub fn theorem(
        &mut self,
        level: &Level,
        case: &[Literal],
        steps: u64,
        budget: &Budget,
    ) -> Limited<Theorem> {
        let (Region { all_of, but_not }, assumed) =
            (&*level.shown, self.0.wording.family.frame(case).assumed);
        let in_own_parameters = |it: &Budget| level.frame.in_own_parameters(&level.searchable.all_of, it);
        let implied = budget.attempt(steps, in_own_parameters)?.unwrap_or_default();
        let (form, up_to_symmetry) = self.shortest([all_of, &implied, &assumed], steps, budget)?;
        let mut names_the_matrix = form.as_ref().is_some_and(|it| it.names_the_matrix);
        let (given, mut exceptions) = (assumed.and(all_of), Vec::new());
        for list in self.needed(but_not, &given, steps, budget)? {
            let (form, _) =
                self.shortest([&but_not[list], &Condition::default(), &given], steps / 2, budget)?;
            names_the_matrix |= form.as_ref().is_some_and(|it| it.names_the_matrix);
            exceptions.push(Exception { list, all_of: form.map(|it| it.statements) });
        }
        let is_new = form.is_some()
            || exceptions.len() < but_not.len()
            || exceptions.iter().any(|it| it.all_of.is_some());
        let matrix = self.0.minors.named.clone().filter(|_| names_the_matrix);
        let stated =
            is_new.then(|| Stated { all_of: form.map(|it| it.statements), but_not: exceptions, matrix });
        Ok(Theorem { up_to_symmetry, stated })
    }

    /// The positions of the exceptions, but for those that are proved to exclude nobody whom others do not.
    fn needed(
        &self,
        lists: &[Condition],
        given: &Condition,
        steps: u64,
        budget: &Budget,
    ) -> Limited<Vec<usize>> {
        let mut kept = (0..lists.len()).collect_vec();
        for (at, list) in lists.iter().enumerate().rev() {
            let others = kept.iter().filter(|&&it| it != at).map(|&it| lists[it].clone()).collect_vec();
            let is_covered = others.iter().any(|other| other.iter().all(|it| list.contains(it)));
            let alone = Region { all_of: given.and(list), but_not: others };
            let look =
                |it: &Budget| Points::new(self.0.wording.family.space(), 4 * steps).presence(&alone, it);
            if is_covered || matches!(budget.attempt(steps, look)?, Some(Presence::Empty)) {
                kept.retain(|&it| it != at);
            }
        }
        Ok(kept)
    }

    /// A condition comes with clauses that it implies, and with clauses that are given.
    /// The form is `None` if the clauses read best as they are.
    fn shortest(
        &mut self,
        [condition, implied, given]: [&Condition; 3],
        steps: u64,
        budget: &Budget,
    ) -> Limited<(Option<Form>, Option<UpToSymmetry>)> {
        if condition.is_empty() || condition.is_false() {
            return Ok((None, None));
        }
        let (wording, size) = (self.0.wording, condition.size());
        let (fewer, steps) =
            (by_fewer_values(condition, &wording.family.field), allowance::stating(steps, size));
        let shorter = fewer.as_ref().unwrap_or(condition);
        let mut pool = Pool::new([shorter, implied, given], &wording.family.field, budget);
        let symmetries = self.symmetries(&mut pool, steps, budget)?;
        let up_to_symmetry = symmetries.group.as_ref().map(|it| self.up_to_symmetry(it, &pool));
        let measured = |form: Form| (printed_length(&form.statements), form);
        let mut forms =
            self.forms(symmetries, &pool, steps / 2, budget)?.into_iter().map(measured).collect_vec();
        // Each term takes a character, so no list of the clauses beats a form that is shorter than that.
        let least = shorter.size();
        if least <= capacity::RESPELT_TERMS && forms.iter().all(|it| it.0 > least) {
            forms.extend(budget.attempt(steps / 2, |it| self.0.singly(shorter, it))?.map(measured));
        }
        let plain = LazyCell::new(|| printed_length(&[Statement::plain(wording.clauses(condition))]));
        forms.retain(|it| it.0 < size || it.0 < *plain);
        let best = forms.into_iter().min_by_key(|(length, form)| (toll(form) * *length as f64) as usize);
        Ok((best.map(|it| it.1), up_to_symmetry))
    }

    fn symmetries(&self, pool: &mut Pool, steps: u64, budget: &Budget) -> Limited<Symmetries> {
        let cover = budget.attempt(steps, |it| self.0.arrays.cover(pool.on(it)))?.flatten();
        let (indexed, left) = cover.unwrap_or_default();
        let (likely, mut group) = (indexed.iter().flat_map(Indexed::moves).unique().collect_vec(), None);
        let mut search =
            GroupSearch { pool, parameters: &self.0.wording.family.parameters, graph_steps: steps / 2 };
        budget.attempt(steps, |it| search.on(it).find(&likely, &mut group))?;
        let named = group.as_ref().map(|group| budget.attempt(steps / 2, |it| search.on(it).named(group)));
        Ok(Symmetries { indexed, left, named: named.transpose()?.flatten().unwrap_or_default(), group })
    }

    fn forms(
        &mut self,
        symmetries: Symmetries,
        pool: &Pool,
        steps: u64,
        budget: &Budget,
    ) -> Limited<Vec<Form>> {
        let (Symmetries { indexed, left, named, .. }, mut forms) = (symmetries, Vec::new());
        if !indexed.is_empty() {
            forms.extend(budget.attempt(steps, |it| self.0.with_indices(&indexed, &left, pool, it))?);
        }
        let is_few = |clauses: &[usize]| clauses.len() < pool.ends[0].min(capacity::STATED_CLAUSES + 1);
        for (quantifiers, clauses) in named.into_iter().filter(|it| is_few(&it.1)) {
            forms.extend(
                budget.attempt(steps, |it| self.0.under(quantifiers, &pool.condition(&clauses), it))?,
            );
        }
        Ok(forms)
    }

    fn up_to_symmetry(&self, group: &Group, pool: &Pool) -> UpToSymmetry {
        let names = &self.0.wording.family.parameters;
        let images = |&by| pool.images(by).iter().map(|&var| names[var as usize].clone()).collect();
        UpToSymmetry {
            permutations: group.generators.iter().map(images).collect(),
            all_of: group.representatives.iter().map(|&it| self.0.clause(pool.clause(it))).collect(),
        }
    }
}
