//! The values of parameters that each have a range of their own, under some tests.
//!
//! A point holds, for each parameter, the place of its value in its range. Points are numbered in dictionary
//! order.

use std::ops::Range;

use itertools::Itertools;

use super::term::Term;
use crate::budget::{Budget, Limited};
use crate::error::{Error, error, excerpt};
use crate::policy::cost;

/// The values of one parameter.
#[derive(Clone, Copy, PartialEq)]
pub struct Axis {
    /// `None` for a parameter that ranges over the field.
    pub first: Option<i128>,
    pub size: u32,
}

/// It passes where its term is not 0.
#[derive(Clone)]
pub struct Test {
    pub text: String,
    pub term: Term,
}

pub struct Grid {
    pub axes: Vec<Axis>,
    /// Each with its last parameter, and in that order.
    tests: Vec<(usize, Test)>,
    /// For each parameter, the points that agree up to it.
    strides: Vec<u64>,
    pub points: u64,
}

impl Grid {
    /// `None` if there are 2^62 points or more.
    pub fn new(axes: Vec<Axis>, tests: Vec<Test>) -> Option<Grid> {
        let (mut points, mut strides) = (1u64, Vec::new());
        for axis in axes.iter().rev() {
            strides.insert(0, points);
            points = points.checked_mul(axis.size.into()).filter(|&it| it < 1 << 62)?;
        }
        let tests = tests.into_iter().map(|it| (it.term.last_parameter().unwrap_or(0), it));
        Some(Grid { axes, tests: tests.sorted_by_key(|it| it.0).collect(), strides, points })
    }

    pub fn tests(&self) -> impl Iterator<Item = &Test> {
        self.tests.iter().map(|it| &it.1)
    }

    /// The value of a parameter, if it is an integer.
    pub fn integer(&self, var: usize, place: u32) -> Option<i128> {
        self.axes[var].first.map(|first| first + i128::from(place))
    }

    /// The place of an integer in the range of a parameter, if it is there.
    pub fn place(&self, var: usize, integer: i128) -> Option<u32> {
        let Axis { first, size } = self.axes[var];
        u32::try_from(integer.checked_sub(first?)?).ok().filter(|&place| place < size)
    }

    pub fn point(&self, number: u64) -> Vec<u32> {
        self.strides
            .iter()
            .zip(&self.axes)
            .map(|(stride, axis)| (number / stride % u64::from(axis.size)) as u32)
            .collect()
    }

    /// The first test that a point fails, of those on parameter `from` and later ones; with its last
    /// parameter.
    pub fn failure(&self, point: &[u32], from: usize) -> Result<Option<&(usize, Test)>, Error> {
        let value_of = |var: usize| self.axes[var].first.unwrap_or(0) + i128::from(point[var]);
        for entry in &self.tests[self.tests.partition_point(|it| it.0 < from)..] {
            match entry.1.term.at(&value_of) {
                Some(0) => return Ok(Some(entry)),
                Some(_) => {}
                None => {
                    let error = error!("`{}` has no whole value for some parameters", excerpt(&entry.1.text));
                    return Err(error.help("rule those out by an earlier assumption, or use smaller ranges"));
                }
            }
        }
        Ok(None)
    }

    /// Gives `visit` the points of some numbers that pass, until it says false.
    /// A test that fails rules out all values of the later parameters at once.
    pub fn walk(
        &self,
        numbers: Range<u64>,
        budget: &Budget,
        visit: &mut dyn FnMut(&[u32]) -> Limited<bool>,
    ) -> Limited<bool> {
        let (mut number, mut point, mut changed) = (numbers.start, self.point(numbers.start), 0);
        while number < numbers.end {
            budget.spend(cost::scan(8 + self.tests.len()))?;
            changed = match self.failure(&point, changed).map_err(|error| budget.end_with(error))? {
                Some(&(last, _)) => last,
                None if visit(&point)? => point.len() - 1,
                None => return Ok(false),
            };
            number = (number / self.strides[changed] + 1) * self.strides[changed];
            while changed > 0 && point[changed] + 1 == self.axes[changed].size {
                changed -= 1;
            }
            point[changed] += 1;
            point[changed + 1..].fill(0);
        }
        Ok(true)
    }
}
