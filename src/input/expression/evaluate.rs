//! From a tree to its value.

use std::rc::Rc;

use itertools::Itertools;

use super::lexer::Fault;
use super::syntax::{Expression, Kind};
use super::{Scope, Value};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::width;
use crate::error::{Blame, Error, error, excerpt};
use crate::input::limits;
use crate::input::text::{digits, names};
use crate::policy::cost;

impl Scope {
    pub(super) fn value(&mut self, expression: &Expression) -> Result<Value, Fault> {
        self.kept(expression).and_then(|value| self.in_the_field(value).at(expression))
    }

    /// The same, but a table stays one.
    pub(super) fn kept(&mut self, expression: &Expression) -> Result<Value, Fault> {
        self.spend(cost::SYNTAX_NODE).at(expression)?;
        match &expression.kind {
            Kind::Decimal(digits) => self.plain(digits).map(Value::constant).at(expression),
            Kind::Hexadecimal(digits) => self.hexadecimal(digits).map(Value::constant).at(expression),
            Kind::Name(name)
                if self.keeps_tables
                    && let Some(table @ Value::Table(_)) = self.look_up(name) =>
            {
                Ok(table)
            }
            Kind::Name(name) => {
                self.factors_of(name, expression).and_then(|factors| self.product_of(factors).at(expression))
            }
            Kind::Index(name, indices) => {
                let indices: Vec<i128> = indices.iter().map(|index| self.integer(index)).try_collect()?;
                self.indexed(name, &indices).at(expression)
            }
            Kind::Call(name, arguments) => self.call(name, arguments, expression),
            Kind::List(items) => self.list_literal(items, expression),
            Kind::Range(_) => Ok(Value::List(Rc::new(self.spread(expression)?), 1)),
            Kind::Relation(..) => Err(error!("a relation cannot stand here")
                .help("relations go under `assume` or `require`")
                .at(expression)),
            Kind::Group(inner) => self.kept(inner),
            Kind::Negative(inner) => self.value(inner).and_then(|value| self.negative(&value).at(expression)),
            Kind::Sum(terms) => {
                let terms = self.operands(terms, |scope, value, _| scope.negative(value))?;
                self.sum_of(terms).at(expression)
            }
            Kind::Product(factors) => {
                let factors = self.operands(factors, Scope::reciprocal)?;
                self.product_of(factors).at(expression)
            }
            Kind::Power(parts) => self.raised(&parts[0], &parts[1], expression),
        }
    }

    /// The values of the terms of a sum or the factors of a product. `invert` is for those after `-` or `/`.
    fn operands(
        &mut self,
        operands: &[(bool, Expression)],
        invert: fn(&mut Scope, &Value, &Expression) -> Result<Value, Error>,
    ) -> Result<Vec<Value>, Fault> {
        let value = |(is_inverted, operand): &(bool, Expression)| {
            let value = self.value(operand)?;
            if *is_inverted { invert(self, &value, operand) } else { self.settled(value) }.at(operand)
        };
        operands.iter().map(value).collect()
    }

    pub(super) fn scalar(&mut self, expression: &Expression) -> Result<Wire, Fault> {
        self.value(expression).and_then(|value| self.wire(&value).at(expression))
    }

    /// Every entry of an expression's value, row by row.
    pub(super) fn entries(&mut self, expression: &Expression) -> Result<Vec<Wire>, Fault> {
        self.value(expression).and_then(|value| self.wires(&value).at(expression))
    }

    /// A value that is kept, and may serve later as an integer or in the field.
    pub(super) fn item(&mut self, expression: &Expression) -> Result<Value, Fault> {
        self.kept_item(expression).and_then(|value| self.in_the_field(value).at(expression))
    }

    pub(super) fn kept_item(&mut self, expression: &Expression) -> Result<Value, Fault> {
        let may_be_whole = match &expression.kind {
            Kind::Call(name, _) => self.keeps_tables && ["sum", "prod"].contains(&&name[..]),
            kind => !matches!(kind, Kind::List(_)),
        };
        let integer = may_be_whole.then(|| self.term(expression).ok()).flatten();
        match (self.kept(expression), integer) {
            (Ok(Value::Scalar(wire, _)), integer @ Some(_)) => Ok(Value::Scalar(wire, integer)),
            (Err(fault), Some(term)) => Ok(Value::Whole(term, Some(fault.error))),
            (value, _) => value,
        }
    }

    fn raised(
        &mut self,
        base: &Expression,
        exponent: &Expression,
        whole: &Expression,
    ) -> Result<Value, Fault> {
        // In a run of names such as `ax^2`, the exponent belongs to the last.
        let mut factors = match base.as_name() {
            Some(name) => self.factors_of(name, base)?,
            None => vec![self.value(base)?],
        };
        let Some(last) = factors.pop() else { return self.value(base) };
        let is_transposition = matches!(last, Value::Matrix(..) | Value::List(..) | Value::Shifts(..))
            && exponent.ungrouped().as_name() == Some("T")
            && self.look_up("T").is_none();
        let power = match if is_transposition { None } else { Some(self.integer(exponent)?) } {
            None => self.transpose(&last),
            Some(exponent @ ..0) => {
                self.reciprocal(&last, base).and_then(|it| self.power(&it, exponent.unsigned_abs() as u64))
            }
            Some(exponent) => self.power(&last, exponent as u64),
        };
        power.and_then(|power| self.product_of([factors, vec![power]].concat())).at(whole)
    }

    pub fn look_up(&self, name: &str) -> Option<Value> {
        let bound = self.bound.iter().rev().find(|entry| entry.0 == name).map(|entry| &entry.1);
        bound.or_else(|| self.names.get(name).map(|meaning| &meaning.value)).cloned()
    }

    /// The value of a name, or those of the names in a run such as `x1x2`.
    pub(super) fn factors_of(&mut self, name: &str, expression: &Expression) -> Result<Vec<Value>, Fault> {
        if let Some(value) = self.look_up(name) {
            return self.in_the_field(value).map(|it| vec![it]).at(expression);
        }
        if name == self.generator {
            return self.generator_value().map(|it| vec![Value::constant(it)]).at(expression);
        }
        if let Some((stem, indices)) = self.subscripted(name) {
            return self.indexed(&stem, &indices).map(|it| vec![it]).at(expression);
        }
        if self.is_hexadecimal() && name.bytes().all(|it| it.is_ascii_hexdigit()) {
            return self.plain(name).map(|it| vec![Value::constant(it)]).at(expression);
        }
        let unknown = match self.names.resolve(name) {
            Ok(meanings) => {
                let values = meanings.into_iter().map(|it| it.value.clone()).collect_vec();
                return values.into_iter().map(|it| self.in_the_field(it).at(expression)).collect();
            }
            Err(unknown) => unknown,
        };
        Ok(vec![match (name, self.known.iter().find(|entry| entry.0 == name)) {
            (_, Some(&(_, number))) => Value::whole(number),
            ("I", _) => Value::Identity(Wire::ONE),
            ("field", _) => self.all_elements().at(expression)?,
            _ => {
                let root = self.foreign_root(name).unwrap_or(Err(unknown)).at(expression)?;
                if name == "α" {
                    self.notes.state("α is read as the root of the modulus.".into());
                }
                Value::constant(root)
            }
        }])
    }

    /// `v1`, `M_1_2` and `c_i` as a list or matrix with indices.
    fn subscripted(&self, name: &str) -> Option<(String, Vec<i128>)> {
        let cuts = name.char_indices().filter(|entry| entry.1 == '_' || entry.1.is_ascii_digit());
        cuts.take(limits::NAME_LENGTH).find_map(|(at, _)| {
            let index = |part: &str| {
                self.look_up(part)
                    .and_then(|it| self.fixed(it.as_term()?).ok())
                    .or(part.parse::<u32>().ok().map(i128::from))
            };
            let indices: Vec<i128> =
                name[at..].trim_start_matches('_').split('_').map(index).collect::<Option<_>>()?;
            let is_element = || self.names.get(&element_name(&name[..at], &indices)).is_some();
            (self.look_up(&name[..at]).is_some_and(|it| !it.is_scalar()) || is_element())
                .then(|| (name[..at].to_string(), indices))
        })
    }

    fn indexed(&mut self, name: &str, indices: &[i128]) -> Result<Value, Error> {
        let place = |index: i128, first: i128, length: usize| {
            let last = first + length as i128 - 1;
            let outside =
                || error!("the index {index} of `{}` is out of the range {first}..{last}", excerpt(name));
            usize::try_from(index - first).ok().filter(|&place| place < length).ok_or_else(outside)
        };
        match (self.look_up(name), indices) {
            (Some(Value::List(items, first)), &[i]) => Ok(items[place(i, first, items.len())?].clone()),
            (Some(Value::Matrix(rows, [top, _])), &[i]) => {
                self.check_entries(1, rows.width())?;
                Ok(Value::list(rows.dense_row(place(i, top, rows.height())?)))
            }
            (Some(Value::Matrix(rows, [top, left])), &[i, j]) => {
                Ok(Value::scalar(rows.get(place(i, top, rows.height())?, place(j, left, rows.width())?)))
            }
            (Some(Value::Table(table)), &[i]) => {
                Ok(table.row(place(i, table.first[0], table.integers.len())?))
            }
            (Some(Value::Table(table)), &[i, j]) => {
                let (rows, [top, left]) = (&table.integers, table.first);
                Ok(table.entry(place(i, top, rows.len())?, place(j, left, width(rows))?))
            }
            (Some(value), _) if !value.is_scalar() => Err(error!(
                "`{}` is {}, and cannot take {} indices",
                excerpt(name),
                value.shape(),
                indices.len()
            )),
            _ => {
                let element = element_name(name, indices);
                self.look_up(&element).ok_or_else(|| self.names.unknown(&element))
            }
        }
    }

    /// The items that a range stands for, of numbers or of names; any other expression is one item.
    pub(super) fn spread(&mut self, expression: &Expression) -> Result<Vec<Value>, Fault> {
        let Kind::Range(ends) = &expression.kind else { return Ok(vec![self.item(expression)?]) };
        let of_names = ends[0].as_name().zip(ends[1].as_name());
        let of_names = of_names.and_then(|(first, last)| names::range(&format!("{first}..{last}"))?.ok());
        let items: Vec<Value> = match of_names {
            Some(names) => {
                names.iter().map(|name| self.factors_of(name, expression)).flatten_ok().try_collect()?
            }
            None => self.range(expression)?.map(Value::whole).collect(),
        };
        self.spend(cost::SYNTAX_NODE * items.len()).map(|()| items).at(expression)
    }

    fn list_literal(&mut self, items: &[Expression], whole: &Expression) -> Result<Value, Fault> {
        let numerals = items
            .iter()
            .map(|item| if let Kind::Decimal(digits) = &item.kind { Some(&digits[..]) } else { None });
        let numerals: Vec<&str> = numerals.flatten().collect();
        digits::check_numerals(&numerals, items.len(), self.digit_base(), self.integers).at(whole)?;
        let items: Vec<Value> = items.iter().map(|item| self.spread(item)).flatten_ok().try_collect()?;
        self.collected(items, 1).at(whole)
    }

    /// A list, or a matrix if the items are rows of one length.
    pub fn collected(&mut self, items: Vec<Value>, first: i128) -> Result<Value, Error> {
        let is_row =
            |item: &Value| matches!(item, Value::List(entries, _) if entries.iter().all(Value::is_scalar));
        if items.is_empty() || !items.iter().all(is_row) || !items.iter().map(Value::entries).all_equal() {
            return Ok(Value::List(Rc::new(items), first));
        }
        let first = [first, if let Value::List(_, left) = items[0] { left } else { 1 }];
        self.table(items.iter().map(Value::terms).collect(), first, |scope| {
            for row in &items {
                if let Value::List(entries, _) = row {
                    scope.note_entries(entries);
                }
            }
            let rows: Vec<_> = items.iter().map(|row| scope.wires(row)).try_collect()?;
            Ok(Value::Matrix(Rc::new(Sparse::of_dense(&rows)), first))
        })
    }
}

fn element_name(stem: &str, indices: &[i128]) -> String {
    format!("{stem}_{}", indices.iter().join("_"))
}
