//! A linear code as the kernel of a sparse matrix, perhaps with a subcode whose words do not count.

use std::fmt;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::systematic::Linear;
use super::tanner::Tanner;
use crate::algebra::matrix::solver::Solver;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::matrix::vectors::Vectors;
use crate::algebra::spelling::canonical;
use crate::algebra::{Elem, Field, Subfield};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::policy::{capacity, cost};

pub struct Kernel {
    pub checks: Arc<Solver>,
    /// How a word is weighed.
    pub measure: Measure,
    pub subcode: Option<Arc<Subcode>>,
    dense: OnceLock<Linear>,
}

/// The span of the stabilisers, within the code.
pub struct Subcode {
    pub generators: Arc<Solver>,
    /// For each place, its entries in some further checks, which only the words of the subcode pass.
    pub tests: Vectors,
}

impl Subcode {
    /// Whether it has a word of the code, given by its entries other than zero.
    pub fn has(&self, entries: impl Iterator<Item = (usize, Elem)>) -> bool {
        let mut sum = smallvec::SmallVec::<[u64; 4]>::from_elem(0, self.tests.stride);
        entries.for_each(|(place, entry)| self.tests.limbs.add_scaled(&mut sum, entry, self.tests.at(place)));
        sum.iter().all(|&limb| limb == 0)
    }

    pub fn has_word(&self, word: &[Elem]) -> bool {
        self.has(word.iter().copied().enumerate())
    }

    /// The text that keys of saved state have.
    pub fn canonical(&self) -> impl fmt::Display {
        fmt::from_fn(|out| write!(out, " outside the span of {}", spelled(&self.generators)))
    }
}

fn spelled(Solver { rows, field, .. }: &Solver) -> impl fmt::Display {
    let entry = move |&(column, entry): &(u32, Elem)| {
        fmt::from_fn(move |out| write!(out, "{column}:{}", canonical::element(entry, field)))
    };
    rows.rows().map(move |row| row.iter().map(entry).format(",")).format(";")
}

impl Kernel {
    pub fn new(checks: Arc<Solver>, measure: Measure) -> Kernel {
        Kernel { checks, measure, subcode: None, dense: OnceLock::new() }
    }

    /// This code without the span of some of its words.
    pub fn outside(self, generators: Arc<Solver>, budget: &Budget) -> Limited<Kernel> {
        let tests = generators.kernel_vectors(&generators.free_beyond(self.rows(), budget)?, budget)?;
        Ok(Kernel { subcode: Some(Arc::new(Subcode { generators, tests })), ..self })
    }

    pub fn field(&self) -> &Field {
        &self.checks.field
    }

    pub fn rows(&self) -> &Sparse {
        &self.checks.rows
    }

    pub fn stabilisers(&self) -> Option<&Sparse> {
        self.subcode.as_ref().map(|it| &it.generators.rows)
    }

    pub fn n(&self) -> usize {
        self.rows().width()
    }

    /// The entries of its matrices.
    pub fn entries(&self) -> impl Iterator<Item = Elem> {
        self.rows().values().chain(self.stabilisers().into_iter().flat_map(Sparse::values))
    }

    pub fn tanner(&self) -> Tanner {
        Tanner::new([self.rows()].into_iter().chain(self.stabilisers()), self.measure.width())
    }

    /// The steps for one standard form of its graph, or for one try at an automorphism.
    pub fn refining_cost(&self) -> u64 {
        cost::refining(self.entries().count(), 2 * self.n()) as u64
    }

    /// The same matrices over a subfield that holds their entries.
    pub fn over(&self, subfield: &Subfield, budget: &Budget) -> Limited<Kernel> {
        let solved = |rows: &Sparse| {
            let rows = rows.refilled(rows.values().map(|it| subfield.coordinate(it, 0)));
            Solver::new(rows, &subfield.field, budget).map(Arc::new)
        };
        let kernel = Kernel::new(solved(self.rows())?, self.measure);
        match self.stabilisers() {
            Some(rows) => kernel.outside(solved(rows)?, budget),
            None => Ok(kernel),
        }
    }

    /// Whether some numbers, which may be any, are a word that counts.
    pub fn has_word(&self, word: &[Elem]) -> bool {
        let field = self.field();
        let product = |row: &[(u32, Elem)]| {
            row.iter().fold(0, |sum, &(place, entry)| field.add(sum, field.mul(entry, word[place as usize])))
        };
        word.len() == self.n()
            && word.iter().all(|&entry| entry < field.q())
            && word.iter().any(|&entry| entry != 0)
            && self.rows().rows().all(|row| product(row) == 0)
            && !self.subcode.as_ref().is_some_and(|it| it.has_word(word))
    }

    /// Whether every weight is even: over GF(2), where the row of ones is a check.
    pub fn is_even(&self, budget: &Budget) -> Limited<bool> {
        if !self.field().is_gf2() || !self.measure.counts_places() {
            return Ok(false);
        } else if self.rows().transposed().rows().all(|column| column.len() % 2 == 1) {
            return Ok(true);
        }
        let with_ones = self.rows().above(&Sparse::of_dense(&[vec![1; self.n()]]));
        Ok(Solver::new(with_ones, self.field(), budget)?.rank() == self.checks.rank())
    }

    /// The steps that [`Kernel::dense`] takes; infinitely many if it is too large to hold.
    pub fn dense_cost(&self) -> f64 {
        match self.rows().area() > capacity::DENSE_COEFFICIENTS {
            true => f64::INFINITY,
            false => cost::dense_form(self.rows().height(), self.n(), self.field().is_gf2()),
        }
    }

    /// The systematic form, which is made when it is first wanted.
    pub fn dense(&self, budget: &Budget) -> Limited<&Linear> {
        if let Some(linear) = self.dense.get() {
            return Ok(linear);
        } else if self.dense_cost().is_infinite() {
            return Err(budget.refuse("the check matrix has more than 2^25 entries with its zeros"));
        }
        let linear = Linear::kernel_of(self.rows().dense(), self.n(), self.field(), budget)?;
        Ok(self.dense.get_or_init(|| linear))
    }

    /// The text that keys of saved state have.
    pub fn canonical(&self) -> impl fmt::Display {
        fmt::from_fn(|out| {
            let (n, field) = (self.n(), canonical::field(self.field()));
            write!(out, "the kernel of length {n} over {field} of {}", spelled(&self.checks))?;
            self.subcode.iter().try_for_each(|it| write!(out, "{}", it.canonical()))
        })
    }
}
