//! The entries of `assume`.

use itertools::Itertools;

use super::lexer::Fault;
use super::syntax::{Expression, Kind};
use super::{Scope, Value};
use crate::algebra::Domain;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, transposed};
use crate::code::{Linear, MESSAGE};
use crate::error::{Blame, Error, error};
use crate::family::{Assumption, Form};
use crate::input::limits;
use crate::input::text::source::{Scalar, Source};
use crate::policy::cost;

const ASSUMPTIONS: &str = "write it like `a != 0`, `M^2 = I`, `a in [1, 2]`, `distinct(v)`, `self_dual`, \
    `self_orthogonal` or `lcd`";

/// Lists of which one entry each must hold: a value, and whether it is to be zero.
type Alternatives = Vec<Vec<(Wire, bool)>>;

impl Scope {
    /// One or more assumptions, with commas between.
    pub fn assumptions(
        &mut self,
        source: &Source,
        scalar: &Scalar,
        form: &Form,
    ) -> Result<Vec<Assumption>, Error> {
        self.read_all(source, scalar, true, |scope, expression, text| {
            let clauses = scope.alternatives(expression, form)?;
            if clauses.iter().flatten().any(|literal| scope.program.last_variable(literal.0) >= Some(MESSAGE))
            {
                return Err(error!("an assumption cannot depend on the message variables")
                    .help("assumptions select members, so they use parameters only")
                    .at(expression));
            }
            let (text, spelled) = (text.split_whitespace().join(" "), expression.to_string());
            let implies_full_rank =
                matches!(&expression.kind, Kind::Name(name) if ["self_dual", "lcd"].contains(&&name[..]));
            Ok(Assumption { text, spelled, clauses, condition: None, implies_full_rank })
        })
    }

    fn alternatives(&mut self, expression: &Expression, form: &Form) -> Result<Alternatives, Fault> {
        match &expression.kind {
            Kind::Relation(symbol @ ('=' | '≠'), sides) => {
                let (left, right) = (self.value(&sides[0])?, self.value(&sides[1])?);
                let left = self.settled(left).at(&sides[0])?;
                let difference =
                    self.negative(&right).and_then(|opposite| self.plus(&left, &opposite)).at(expression)?;
                let entries = self.wires(&difference).at(expression)?.into_iter();
                match (symbol, difference) {
                    ('=', _) => Ok(entries.map(|it| vec![(it, true)]).collect()),
                    (_, Value::List(..) | Value::Matrix(..)) if left.is_scalar() || right.is_scalar() => {
                        Err(error!("this could say that no entry is zero, or that some entry is not")
                            .help("write `v not in [0]` for the first, and `v != 0*v` for the second")
                            .at(expression))
                    }
                    _ => Ok(vec![entries.map(|it| (it, false)).collect()]),
                }
            }
            Kind::Relation(symbol @ ('∈' | '∉'), sides) => {
                self.membership(&sides[0], &sides[1], *symbol == '∈')
            }
            Kind::Relation(..) => Err(error!("a finite field has no order")
                .help("use `=` or `!=`; distances go under `require`")
                .at(expression)),
            Kind::Call(name, arguments) if name == "distinct" => {
                let items: Vec<Value> =
                    arguments.iter().map(|it| self.spread(it)).flatten_ok().try_collect()?;
                let wires = self.wires(&Value::List(items.into(), 1)).at(expression)?;
                self.check_entries(wires.len(), wires.len()).at(expression)?;
                let differences = wires.iter().array_combinations().map(|[&a, &b]| self.program.sub(a, b));
                Ok(differences.map(|it| vec![(it, false)]).collect())
            }
            Kind::Name(name) if ["self_dual", "self_orthogonal", "lcd"].contains(&&name[..]) => {
                self.duality(name, form).at(expression)
            }
            _ => Err(error!("an assumption needs `=` or `!=`").help(ASSUMPTIONS).at(expression)),
        }
    }

    fn membership(
        &mut self,
        elements: &Expression,
        set: &Expression,
        is_in: bool,
    ) -> Result<Alternatives, Fault> {
        let elements = self.entries(elements)?;
        if let Kind::Call(name, arguments) = &set.kind
            && let ("GF", [order]) = (&name[..], &arguments[..])
        {
            let order = self.integer(order).and_then(|order| self.subfield(order).at(set))?;
            let fixed = |x: Wire| {
                let power = self.program.power(x, order);
                vec![(self.program.sub(power, x), is_in)]
            };
            return Ok(elements.into_iter().map(fixed).collect());
        }
        let values = self.entries(set)?;
        self.check_entries(elements.len(), values.len()).at(set)?;
        let literals = elements
            .into_iter()
            .map(|x| values.iter().map(|&value| (self.program.sub(x, value), is_in)).collect_vec());
        Ok(if is_in { literals.collect() } else { literals.flatten().map(|it| vec![it]).collect() })
    }

    /// `self_dual`, `self_orthogonal` or `lcd`, under the Euclidean inner product.
    fn duality(&mut self, name: &str, form: &Form) -> Result<Alternatives, Error> {
        let no_matrix = || {
            error!("`{name}` needs a generator matrix")
                .help("give the code by `generator`, `parity`, `layer` or `polynomial`")
        };
        let rows = self.build(|program, budget| form.generator(program, budget))?.ok_or_else(no_matrix)?;
        let (k, n) = (rows.len(), form.n());
        if name == "self_dual" && n != 2 * k {
            return Err(error!("a self-dual code has n = 2k, but here n = {n} and k = {k}")
                .help("`self_orthogonal` has no such need"));
        }
        if name != "self_orthogonal" && self.may_lose_rank(form) {
            self.notes
                .state(format!("A generator with dependent rows fails `{name}`, whatever code they span."));
        }
        let gram = self.build(|program, budget| program.product(&rows, &transposed(&rows), budget))?;
        if name == "lcd" {
            let determinant = self.build(|program, budget| program.determinant(&gram, budget))?;
            return Ok(vec![vec![(self.unit_test(determinant), false)]]);
        }
        let mut clauses: Alternatives =
            gram.concat().into_iter().unique().map(|it| vec![(it, true)]).collect();
        if name == "self_dual" {
            clauses.extend(self.full_rank(&rows)?);
        }
        Ok(clauses)
    }

    /// False if the matrix is seen to have one rank throughout: that of its rows, for a generator.
    pub(super) fn may_lose_rank(&self, form: &Form) -> bool {
        let (Form::Generator(rows) | Form::Check { rows, .. }) = form else { return false };
        let (is_kernel, n) = (matches!(form, Form::Check { .. }), form.n());
        let constants: Option<Vec<_>> =
            rows.iter().map(|row| row.iter().map(|it| it.as_constant()).collect()).collect();
        let rank = match constants.filter(|_| !self.field.domain.is_many_fields()) {
            _ if form.is_systematic() => return false,
            Some(rows) => Linear::spanned_by(rows.into_iter(), n, &self.field, &limits::rank_budget())
                .ok()
                .map(|it| it.k()),
            None => {
                let kernel = self.program.clone().kernel(rows.clone(), &limits::glance_budget());
                kernel.ok().flatten().map(|it| n - it.len())
            }
        };
        rank.is_none_or(|rank| !is_kernel && rank < rows.len())
    }

    /// A value that is not zero exactly where this one is a unit.
    fn unit_test(&mut self, wire: Wire) -> Wire {
        if self.field.domain == Domain::Z4 { self.program.mul(Wire::Constant(2), wire) } else { wire }
    }

    /// The clause that says that some rows are independent; `None` if they always are.
    fn full_rank(&mut self, rows: &Matrix) -> Result<Option<Vec<(Wire, bool)>>, Error> {
        let (columns, kernel) =
            (transposed(rows), self.build(|program, budget| program.kernel(rows.clone(), budget))?);
        if kernel.is_some_and(|kernel| kernel.len() + rows.len() == columns.len()) {
            return Ok(None);
        }
        let mut minors = Vec::new();
        for square in columns.into_iter().combinations(rows.len()) {
            self.spend(cost::terms(rows.len()))?;
            minors.push(self.build(|program, budget| program.determinant(&square, budget))?);
        }
        Ok(Some(minors.into_iter().map(|minor| (self.unit_test(minor), false)).collect()))
    }
}
