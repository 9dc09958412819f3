//! What the form of a family shows of its dimensions, before any member is judged.

use super::rank;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::{Expansion, Inverses, Wire};
use crate::algebra::{Domain, Subfield};
use crate::budget::{Budget, Limited};
use crate::error::{Error, error};
use crate::family::{Dimension, Extent, Extreme, Family, Form, Instance, Member};
use crate::input::limits;

impl Family {
    pub(super) fn settle_extent(&mut self) -> Result<(), Error> {
        self.is_additive = !self.has_zeros && self.leaves_its_subfield();
        let is_subcode = self.subfield.is_some() && !self.has_zeros;
        let extreme = match &self.form {
            Form::Check { rows, .. } if self.field.domain == Domain::Z4 => {
                self.form = self.free_kernel(rows.dense())?;
                None
            }
            Form::Check { .. } => Some(Extreme::Least),
            Form::Polynomial { .. } if is_subcode => Some(Extreme::Least),
            Form::Span(_) | Form::Quantum { .. } => Some(Extreme::Highest),
            _ => {
                let varies = self.is_rebuilt() && self.ranges.as_ref().is_some_and(|it| !it.keeps_k);
                (self.has_zeros || varies).then_some(Extreme::Highest)
            }
        };
        self.extent = extreme.map_or(Extent::fixed(self.form.k()), Extent::open);
        if extreme.is_some() && self.ranges.is_none() {
            let is_one_matrix = self.form.wires().iter().all(|it| it.as_constant().is_some());
            self.extent.is_constant = is_one_matrix && !self.field.domain.is_many_fields();
            self.extent.dimension = self.extreme_dimension()?;
        }
        if self.is_a_plain_kernel()
            && let (Form::Check { k, .. }, Some(least)) = (&mut self.form, self.extent.dimension)
        {
            *k = least.k;
        }
        Ok(())
    }

    /// `None` if it is left to a census.
    fn extreme_dimension(&self) -> Result<Option<Dimension>, Error> {
        let is_solved = self.extent.is_constant && self.has_sparse_checks();
        let (n, budget) =
            (self.form.n(), if is_solved { limits::solving_budget() } else { limits::rank_budget() });
        let too_long = |what: &str| {
            error!("the highest rank of this {what} is past the limit of work to find")
                .help("leave out the rows that depend on others")
        };
        match &self.form {
            Form::Check { rows, .. } if self.subfield.is_none() => {
                match rank::highest(self, rows, &budget).map_err(|_| too_long("check matrix"))? {
                    rank if rank < n => Ok(Some((n - rank).into())),
                    // One member of a larger family may have no word but zero.
                    _ if self.origin.as_ref().is_some_and(|it| it.family.ranges.is_some()) => {
                        Ok(Some(0.into()))
                    }
                    _ => Err(error!(
                        "the check matrix has full column rank, so its code is the zero word alone"
                    )
                    .help("its rows are the checks; is it transposed?")),
                }
            }
            Form::Quantum { .. } if !self.extent.is_constant || self.assumed().is_false() => Ok(None),
            _ if self.extent.is_constant => {
                let mut member = Member::new(self);
                let dimension = member
                    .move_to(&vec![0; self.parameters.len()], &budget)
                    .and_then(|it| it.dimension(&budget));
                dimension.map(Some).map_err(|_| too_long("matrix"))
            }
            _ if self.subfield.is_some() || self.field.domain == Domain::Z4 => Ok(None),
            Form::Span(rows) if self.field.is_small() => {
                Ok(rank::highest(self, &Sparse::of_dense(rows), &limits::quick_rank_budget())
                    .ok()
                    .map(Into::into))
            }
            Form::Span(rows) => rank::highest(self, &Sparse::of_dense(rows), &budget)
                .map(|it| Some(it.into()))
                .map_err(|_| too_long("matrix")),
            form => Ok(Some(form.k().into())),
        }
    }

    fn free_kernel(&self, rows: Vec<Vec<Wire>>) -> Result<Form, Error> {
        let kernel = self.program.as_ref().clone().kernel(rows, &limits::rank_budget()).map_err(|_| {
            error!("the kernel of this check matrix is past the limit of work or memory")
                .help("use a shorter code")
        })?;
        let generator = kernel.filter(|it| !it.is_empty());
        let is_constant = self.parameters.is_empty() && self.program.len() == 0;
        generator.filter(|_| is_constant).map(Form::Generator).ok_or_else(|| {
            error!("over Z4, a check matrix must be constant and have a free kernel that is not zero")
                .help("give the code by `generator`, `parity` or `span`")
        })
    }

    /// False if every entry of every member is seen to lie in the subfield.
    fn leaves_its_subfield(&self) -> bool {
        let (Some(subfield), Form::Generator(_) | Form::Span(_)) = (&self.subfield, &self.form) else {
            return false;
        };
        let budget = &limits::subfield_budget();
        let stays = match self.ranges.as_ref().filter(|_| self.is_rebuilt()) {
            None => lies_within(&self.own_instance(), subfield, budget),
            Some(ranges) => {
                let mut last: Option<Instance> = None;
                ranges.grid.walk(0..ranges.grid.points, budget, &mut |point| {
                    if last.as_ref().is_some_and(|it| it.serves(point)) {
                        return Ok(true);
                    }
                    let instance = last.insert((ranges.instance)(point).map_err(|it| budget.end_with(it))?);
                    budget.spend(instance.steps).and_then(|()| lies_within(instance, subfield, budget))
                })
            }
        };
        stays != Ok(true)
    }
}

fn lies_within(
    Instance { program, form, .. }: &Instance,
    subfield: &Subfield,
    budget: &Budget,
) -> Limited<bool> {
    let mut expansion = Expansion::new(Inverses::AsPowers);
    for wire in form.wires() {
        let lies_within = match wire {
            Wire::Constant(value) => subfield.contains(value),
            Wire::Gate(_) => {
                let poly = expansion.numerator(program, wire, budget)?;
                poly.pow(subfield.field.q().into(), &program.field, budget)? == poly
            }
        };
        if !lies_within {
            return Ok(false);
        }
    }
    Ok(true)
}
