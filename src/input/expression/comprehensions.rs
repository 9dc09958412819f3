//! An expression at all values of some indices, with conditions that filter them.

use super::lexer::Fault;
use super::syntax::{Expression, Kind};
use super::{Scope, Value};
use crate::error::{Blame, error, excerpt};
use crate::input::limits;
use crate::policy::cost;

/// An index, the values that it takes, and the number of the first.
pub struct Binder<'a> {
    range: &'a Expression,
    name: String,
    pub values: Vec<Value>,
    pub first: i128,
}

type Meaning<T> = fn(&mut Scope, &Expression) -> Result<T, Fault>;

impl Scope {
    pub(super) fn binder<'a>(&mut self, expression: &'a Expression) -> Result<Binder<'a>, Fault> {
        let malformed = || {
            Err(error!("expected an index and its range")
                .help("write it like `i in 1..n` or `x in [1, 2, 4]`")
                .at(expression))
        };
        let Kind::Relation('∈' | '=', sides) = &expression.kind else { return malformed() };
        let Some(name) = sides[0].as_name().map(String::from) else { return malformed() };
        let (values, first) = match self.kept(&sides[1])? {
            Value::List(items, _) => {
                let first = items
                    .first()
                    .and_then(Value::as_whole)
                    .filter(|_| matches!(sides[1].kind, Kind::Range(_)));
                (items.to_vec(), first.filter(|_| matches!(items[0], Value::Whole(..))).unwrap_or(1))
            }
            Value::Table(table) => ((0..table.integers.len()).map(|at| table.row(at)).collect(), 1),
            matrix @ Value::Matrix(..) => {
                (self.rows_of(&matrix).at(expression)?.into_iter().map(Value::list).collect(), 1)
            }
            _ => return malformed(),
        };
        self.spend(cost::scan(values.len())).at(expression)?;
        Ok(Binder { range: expression, name, values, first })
    }

    pub(super) fn for_each<T>(
        &mut self,
        binder: &Binder,
        mut body: impl FnMut(&mut Scope) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let (depth, p) = (self.bound.len(), self.field.base().map_or(u128::MAX, u128::from));
        self.bound.push((binder.name.clone(), Value::whole(0)));
        let is_wide = binder.values.iter().filter_map(Value::as_whole).any(|it| it.unsigned_abs() >= p);
        self.wide_indices.extend(is_wide.then_some(depth));
        let at_value = |(at, value): (usize, &Value)| {
            let before = self.budget.used();
            self.bound[depth].1 = value.clone();
            let result = body(self)?;
            // Later values may be cheaper, as in a triangle, but not by this much.
            let rest = (self.budget.used() - before) as f64 * (binder.values.len() - 1 - at) as f64 / 16.0;
            self.budget.afford(rest).map(|()| result).map_err(|_| super::too_large().at(binder.range))
        };
        let results = binder.values.iter().enumerate().map(at_value).collect();
        self.bound.truncate(depth);
        self.wide_indices.retain(|&it| it < depth);
        results
    }

    /// The meaning of an item under some ranges and filters. Each may depend on the indices before it.
    pub(super) fn over<T>(
        &mut self,
        item: &Expression,
        clauses: &[Expression],
        meaning: Meaning<T>,
    ) -> Result<Vec<T>, Fault> {
        let mut results = Vec::new();
        self.under(self.bound.len(), item, clauses, &mut |scope| {
            meaning(scope, item).map(|it| results.push(it))
        })?;
        Ok(results)
    }

    /// The indices from place `own` of those that are bound belong to this item.
    fn under(
        &mut self,
        own: usize,
        item: &Expression,
        mut clauses: &[Expression],
        body: &mut dyn FnMut(&mut Scope) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        while let Some((clause, later)) = clauses.split_first() {
            if self.bound.len() > own && self.is_a_filter(own, clause) {
                if !self.lets_through(clause, item)? {
                    return Ok(());
                }
                clauses = later;
                continue;
            } else if self.bound.len() - own > limits::INDICES {
                return Err(error!("there are more indices than the limit of 8")
                    .help("nest the sums")
                    .at(clause));
            }
            let binder = self.binder(clause)?;
            return self.for_each(&binder, |scope| scope.under(own, item, later, body)).map(drop);
        }
        body(self)
    }

    /// `x in A` and `x = 1..n` bring in an index, unless the item has that one already.
    fn is_a_filter(&mut self, own: usize, clause: &Expression) -> bool {
        let Kind::Relation(symbol, sides) = &clause.kind else { return clause.calls(&["distinct"]) };
        let is_new = sides[0].as_name().is_some_and(|name| self.bound[own..].iter().all(|it| it.0 != name));
        match symbol {
            '∈' => !is_new,
            '=' => !is_new || self.item(&sides[1]).is_ok_and(|it| it.is_scalar()),
            _ => true,
        }
    }

    /// A relation between integers may be one between constants of the field too. It is about the integers
    /// if only they can be meant: see `docs/language.md`.
    fn lets_through(&mut self, filter: &Expression, item: &Expression) -> Result<bool, Fault> {
        let Some(tests) = self.integer_tests(filter) else { return self.holds_in_the_field(filter) };
        let in_integers = self.pass(&tests).at(filter)?;
        let indices = || self.bound.iter().enumerate().filter(|it| filter.mentions(&it.1.0));
        let is_of_integers = !filter
            .has(&|it| matches!(it, Kind::Sum(_) | Kind::Product(_) | Kind::Power(_) | Kind::Negative(_)))
            || filter.calls(&["mod", "gcd", "weight"])
            || matches!(filter.kind, Kind::Relation('<' | '>' | '≤' | '≥', _))
            || indices().any(|(_, (name, _))| item.counts_with(name));
        let is_wide = indices().any(|(at, _)| self.wide_indices.contains(&at));
        if is_of_integers || self.holds_in_the_field(filter).ok().is_none_or(|it| it == in_integers) {
            return Ok(in_integers);
        }
        let (text, field) = (excerpt(&filter.to_string()), &self.field);
        self.notes.doubt(match is_wide {
            true => format!("The filter `{text}` is read in the integers. For {field}, write `in field`."),
            false => {
                format!("The filter `{text}` is read in {field}. For integers, compare with `<=` and `>=`.")
            }
        });
        Ok(in_integers == is_wide)
    }

    fn holds_in_the_field(&mut self, filter: &Expression) -> Result<bool, Fault> {
        for clause in self.relation(filter)? {
            let mut holding = 0;
            for &(wire, is_zero) in &clause.literals {
                let value = self.pinned(wire).at(filter)?;
                let is_plain =
                    |&it: &u32| it == 0 || self.field.is_unit(it) || !self.field.domain.is_many_fields();
                let Some(value) = value.filter(is_plain) else {
                    return Err(error!(
                        "a filter must be a condition on constants, and the same in every member"
                    )
                    .help("conditions on parameters go under `assume`")
                    .at(filter));
                };
                holding += usize::from((value == 0) == is_zero);
            }
            if holding < clause.need {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
