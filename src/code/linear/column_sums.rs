//! Sums of the columns of a binary check matrix with up to 64 rows, a class at a time.
//!
//! The class of a sum is a linear hash of it. So equal sums lie in one class, and the last column of a set
//! is among the few that complete its class. Each class is a piece of work, with a small table of its own.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::budget::{Budget, Limited};
use crate::policy::cost;

pub struct ColumnSums {
    masks: Vec<u64>,
    /// The columns, each with its class.
    all: Vec<(u64, usize)>,
    /// For each class, its columns with their places.
    by_class: Vec<Vec<(usize, u64)>>,
}

/// The places of a set of columns, and the sum that it gave.
type Set = (Vec<usize>, u64);

impl ColumnSums {
    /// The number of classes is rounded down to a power of two. Saved pieces depend on the masks.
    pub fn new(columns: &[u64], classes: usize) -> ColumnSums {
        let (mut random, bits) = (fastrand::Rng::with_seed(0), classes.ilog2());
        let masks = (0..bits).map(|_| random.u64(..)).collect();
        let mut sums = ColumnSums { masks, all: Vec::new(), by_class: vec![Vec::new(); 1 << bits] };
        for (place, &column) in columns.iter().enumerate() {
            let class = sums.class_of(column);
            sums.all.push((column, class));
            sums.by_class[class].push((place, column));
        }
        sums
    }

    pub fn classes(&self) -> usize {
        self.by_class.len()
    }

    fn class_of(&self, sum: u64) -> usize {
        self.masks.iter().fold(0, |class, mask| 2 * class + (mask & sum).count_ones() as usize % 2)
    }

    /// The first set of `size` columns whose sum with `start` lies in a class and is wanted.
    pub fn find(
        &self,
        size: usize,
        start: u64,
        class: usize,
        is_wanted: &mut impl FnMut(u64) -> bool,
        budget: &Budget,
    ) -> Limited<Option<Set>> {
        let lacking = class ^ self.class_of(start);
        Ok(self.among_first(self.all.len(), size, (start, lacking), is_wanted, budget)?.break_value())
    }

    /// Shows `visit` each sum of `size` columns that lies in a class.
    pub fn each(
        &self,
        size: usize,
        class: usize,
        mut visit: impl FnMut(u64),
        budget: &Budget,
    ) -> Limited<()> {
        let mut never_wanted = |sum| {
            visit(sum);
            false
        };
        self.find(size, 0, class, &mut never_wanted, budget).map(drop)
    }

    /// The columns come from before `end`, and their classes add up to `lacking`.
    fn among_first(
        &self,
        end: usize,
        size: usize,
        (start, lacking): (u64, usize),
        is_wanted: &mut impl FnMut(u64) -> bool,
        budget: &Budget,
    ) -> Limited<ControlFlow<Set>> {
        if size == 0 {
            return Ok(if lacking == 0 && is_wanted(start) {
                Break((Vec::new(), start))
            } else {
                Continue(())
            });
        } else if size == 1 {
            let found =
                self.by_class[lacking].iter().take_while(|it| it.0 < end).find(|it| is_wanted(start ^ it.1));
            return Ok(found.map_or(Continue(()), |&(place, column)| Break((vec![place], start ^ column))));
        }
        budget.spend(cost::scan(end * (1 + end / self.classes())))?;
        for (at, &(column, class)) in self.all[..end].iter().enumerate() {
            let so_far = (start ^ column, lacking ^ class);
            if let Break((mut set, sum)) = self.among_first(at, size - 1, so_far, is_wanted, budget)? {
                set.push(at);
                return Ok(Break((set, sum)));
            }
        }
        Ok(Continue(()))
    }
}
