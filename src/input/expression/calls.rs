//! The built-in functions.

use itertools::Itertools;

use super::lexer::Fault;
use super::syntax::{Expression, Kind};
use super::{Scope, Value};
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{scalar_matrix, transposed};
use crate::error::{Blame, Error, error};
use crate::input::limits;
use crate::policy::cost;

/// An index, the values that it takes, and the number of the first.
pub struct Binder<'a> {
    range: &'a Expression,
    name: String,
    values: Vec<Value>,
    first: i128,
}

fn usage(name: &str) -> &'static str {
    match name {
        "matrix" => "write it like `matrix(a^(i*j), i in 0..3, j in 0..3)`",
        "list" | "sum" | "prod" => "give an expression and a range, as in `sum(c[i]*x^i, i in 1..4)`",
        "evaluate" => "write it like `evaluate([1, x, x^2], x in [1, 2, 3])`",
        "toeplitz" => "write it like `toeplitz([a, b, c], [a, d, e])`",
        "distinct" => "it goes under `assume`",
        "recovers" => "it goes under `require`",
        "GF" => "it stands after `in`, as in `a in GF(4)`",
        "mod" => "write it like `(j - i) mod n`",
        _ => "it takes one argument; a list goes in `[...]`",
    }
}

impl Scope {
    pub(super) fn call(
        &mut self,
        name: &str,
        arguments: &[Expression],
        whole: &Expression,
    ) -> Result<Value, Fault> {
        match (name, arguments) {
            ("poly", _) => self.general_polynomial(arguments, whole).map(Value::scalar),
            ("mod", [_, _]) => Ok(Value::Whole(self.integer(whole)?, None)),
            ("Z", [order]) => {
                self.integer(order).and_then(|it| self.conway_root(it).at(whole)).map(Value::constant)
            }
            ("GF", [order]) => self.integer(order).and_then(|it| self.subfield_elements(it).at(whole)),
            ("identity", [size]) => {
                let rows = usize::try_from(self.integer(size)?).ok().filter(|&rows| rows > 0);
                let rows = rows.ok_or_else(|| error!("a matrix needs at least one row").at(size))?;
                self.check_entries(rows, rows).at(whole)?;
                Ok(Value::matrix(scalar_matrix(rows, Wire::ONE)))
            }
            ("matrix", [entry, rows, columns]) => self.matrix_by_entries(entry, [rows, columns], whole),
            ("evaluate", [functions, points]) => {
                let binder = self.binder(points)?;
                let columns = self.for_each(&binder, |scope| scope.entries(functions))?;
                if columns.is_empty() || !columns.iter().map(Vec::len).all_equal() {
                    return Err(error!(
                        "`evaluate` needs at least one point, and the same functions at each"
                    )
                    .help(usage(name))
                    .at(whole));
                }
                Ok(Value::matrix(transposed(&columns)))
            }
            ("list", [item, range]) => {
                let binder = self.binder(range)?;
                let items = self.for_each(&binder, |scope| scope.item(item))?;
                self.collected(items, binder.first).at(whole)
            }
            ("list" | "sum" | "prod", [item, ranges @ ..]) if !ranges.is_empty() => {
                let items = self.over(item, ranges)?;
                match name {
                    "list" => self.collected(items, 1),
                    "sum" => self.sum_of(items),
                    _ => self.product_of(items),
                }
                .at(whole)
            }
            ("toeplitz", [row, column]) => {
                let (row, column) = (self.value(row)?, self.value(column)?);
                self.toeplitz(&row, &column).at(whole)
            }
            ("toeplitz" | "evaluate" | "list" | "mod" | "distinct" | "recovers", _)
            | (_, [_, _, ..] | []) => {
                Err(error!("`{name}` cannot stand here with these arguments").help(usage(name)).at(whole))
            }
            (_, [argument]) => {
                let value = self.value(argument)?;
                if value.is_scalar()
                    && let Ok(mut factors) = self.factors_of(name, whole)
                {
                    // With parameters d, e and t, `det(a + 1)` is a product.
                    factors.push(value);
                    return self.product_of(factors).at(whole);
                }
                self.apply(name, &value, argument).at(whole)
            }
        }
    }

    fn apply(&mut self, name: &str, value: &Value, argument: &Expression) -> Result<Value, Error> {
        let items = |scope: &Scope| match value {
            Value::List(items, _) => Ok(items.to_vec()),
            Value::Matrix(..) => Ok(scope.wires(value)?.into_iter().map(Value::scalar).collect()),
            _ => Err(error!("`{name}` needs a list, not {}", value.shape()).help(usage(name))),
        };
        match name {
            "sum" => self.sum_of(items(self)?),
            "prod" => self.product_of(items(self)?),
            "matrix" => self.rows_of(value).map(Value::matrix),
            "transpose" => self.transpose(value),
            "inverse" => self.reciprocal(value, argument),
            "det" => {
                let rows = self.square(value, "`det`")?;
                self.build(|program, budget| program.determinant(&rows, budget)).map(Value::scalar)
            }
            "block" => self.block(value),
            _ => self.structured(name, value),
        }
    }

    fn binder<'a>(&mut self, expression: &'a Expression) -> Result<Binder<'a>, Fault> {
        let malformed = || {
            Err(error!("expected an index and its range")
                .help("write it like `i in 1..n` or `x in [1, 2, 4]`")
                .at(expression))
        };
        let Kind::Relation('∈' | '=', sides) = &expression.kind else { return malformed() };
        let Some(name) = sides[0].as_name().map(String::from) else { return malformed() };
        let (values, first) = match self.value(&sides[1])? {
            Value::List(items, _) => match (&sides[1].kind, items.first()) {
                (Kind::Range(_), Some(Value::Whole(first, _))) => (items.to_vec(), *first),
                _ => (items.to_vec(), 1),
            },
            Value::Matrix(rows, _) => (rows.iter().map(|row| Value::list(row.clone())).collect(), 1),
            _ => return malformed(),
        };
        self.spend(cost::scan(values.len())).at(expression)?;
        Ok(Binder { range: expression, name, values, first })
    }

    fn for_each<T>(
        &mut self,
        binder: &Binder,
        mut body: impl FnMut(&mut Scope) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let depth = self.bound.len();
        self.bound.push((binder.name.clone(), Value::scalar(Wire::ZERO)));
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
        results
    }

    /// An expression at all values of several indices; a later range may depend on an earlier index.
    fn over(&mut self, item: &Expression, ranges: &[Expression]) -> Result<Vec<Value>, Fault> {
        let Some((range, later)) = ranges.split_first() else { return Ok(vec![self.value(item)?]) };
        if later.len() > limits::INDICES {
            return Err(error!("there are more indices than the limit of 8").help("nest the sums").at(range));
        }
        let binder = self.binder(range)?;
        Ok(self.for_each(&binder, |scope| scope.over(item, later))?.concat())
    }

    fn matrix_by_entries(
        &mut self,
        entry: &Expression,
        [rows, columns]: [&Expression; 2],
        whole: &Expression,
    ) -> Result<Value, Fault> {
        let (rows, columns) = (self.binder(rows)?, self.binder(columns)?);
        if rows.values.is_empty() || columns.values.is_empty() {
            return Err(error!("a matrix needs at least one row and one column")
                .help("check the ranges")
                .at(whole));
        }
        self.check_entries(rows.values.len(), columns.values.len()).at(whole)?;
        let cells = self.for_each(&rows, |scope| {
            scope.for_each(&columns, |scope| scope.value(entry).and_then(|it| scope.settled(it).at(entry)))
        })?;
        let matrix = self.joined(cells.len(), cells[0].len(), |i, j| cells[i][j].clone()).at(whole)?;
        Ok(Value::Matrix(matrix.into(), [rows.first, columns.first]))
    }
}
