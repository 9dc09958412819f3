//! Sums and products of sparse matrices whose entries are values of a program.
//! They make the gates that those of dense matrices would, in the same order, since saved state goes by it.

use itertools::{EitherOrBoth, Itertools};

use super::{Program, Wire};
use crate::algebra::matrix::sparse::{Entry, Sparse};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

impl Entry for Wire {
    const ZERO: Wire = Wire::ZERO;
}

impl Program {
    pub fn sparse_multiple(
        &mut self,
        factor: Wire,
        of: &Sparse<Wire>,
        budget: &Budget,
    ) -> Limited<Sparse<Wire>> {
        let products: Vec<Wire> = of.values().map(|it| self.dot(&[factor], &[it], budget)).try_collect()?;
        Ok(of.refilled(products))
    }

    pub fn sparse_sum(
        &mut self,
        [left, right]: [&Sparse<Wire>; 2],
        budget: &Budget,
    ) -> Limited<Sparse<Wire>> {
        let mut sum = Sparse::new(left.width());
        for (left, right) in left.rows().zip(right.rows()) {
            let entry = |both: EitherOrBoth<&(u32, Wire)>| match both {
                EitherOrBoth::Both(a, b) => Ok((a.0, self.dot(&[a.1, b.1], &[Wire::ONE; 2], budget)?)),
                EitherOrBoth::Left(&only) | EitherOrBoth::Right(&only) => Ok(only),
            };
            let entries = left.iter().merge_join_by(right, |a, b| a.0.cmp(&b.0)).map(entry);
            entries.process_results(|row| sum.push(row))?;
        }
        budget.spend(cost::scan(sum.height() + sum.held())).map(|()| sum)
    }

    /// It refuses to hold more than `most` entries.
    pub fn sparse_product(
        &mut self,
        [left, right]: [&Sparse<Wire>; 2],
        most: usize,
        budget: &Budget,
    ) -> Limited<Sparse<Wire>> {
        // The terms of one row by their columns. Constants of a small field are added up at once.
        let (mut constants, mut factors) = (vec![0; right.width()], Vec::new());
        let (mut product, mut touched, field) = (Sparse::new(right.width()), Vec::new(), self.field.clone());
        let are_constant =
            field.is_small() && left.values().chain(right.values()).all(|it| it.as_constant().is_some());
        for row in left.rows() {
            let terms =
                row.iter().flat_map(|&(at, a)| right.row(at as usize).iter().map(move |&(j, b)| (j, a, b)));
            budget.spend(cost::building(
                4 * row.iter().map(|it| right.row(it.0 as usize).len() + 1).sum::<usize>(),
                0,
            ))?;
            for (column, a, b) in terms {
                match (a, b) {
                    (Wire::Constant(a), Wire::Constant(b)) if are_constant => {
                        let sum = &mut constants[column as usize];
                        touched.extend((*sum == 0).then_some(column));
                        *sum = field.add(*sum, field.mul(a, b));
                    }
                    _ => factors.push((column, a, b)),
                }
            }
            factors.sort_by_key(|term| term.0);
            let sums = factors.chunk_by(|a, b| a.0 == b.0).map(|terms| {
                let (left, right): (Vec<Wire>, Vec<Wire>) = terms.iter().map(|it| (it.1, it.2)).unzip();
                Ok((terms[0].0, self.dot(&left, &right, budget)?))
            });
            let taken = |at: u32| (at, Wire::Constant(std::mem::take(&mut constants[at as usize])));
            sums.process_results(|sums| product.push(sums.chain(touched.drain(..).map(taken))))?;
            factors.clear();
            if product.held() > most {
                return Err(budget.refuse("a product of matrices has too many entries"));
            }
        }
        Ok(product)
    }

    pub fn kronecker(&mut self, [left, right]: [&Sparse<Wire>; 2], budget: &Budget) -> Limited<Sparse<Wire>> {
        let (mut product, stride) = (Sparse::new(left.width() * right.width()), right.width() as u32);
        for (outer, inner) in itertools::iproduct!(left.rows(), right.rows()) {
            let entry = |(a, b): (&(u32, Wire), &(u32, Wire))| {
                Ok((a.0 * stride + b.0, self.dot(&[a.1], &[b.1], budget)?))
            };
            itertools::iproduct!(outer, inner).map(entry).process_results(|row| product.push(row))?;
        }
        Ok(product)
    }
}
