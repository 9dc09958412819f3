//! Clauses that hold for all indices of the family's arrays: all pairs, all rotations, all rows and columns.

use std::ops::Range;

use itertools::Itertools;

use super::pool::{Move, Pool};
use crate::algebra::Var;
use crate::algebra::spelling::arrays::Array;
use crate::budget::Limited;
use crate::policy::{capacity, cost};
use crate::report::statement::{Along, Indices, Quantifier};

/// The arrays among a family's parameters.
pub struct Arrays {
    pub all: Vec<Array>,
    /// For each of them, whether its stem stands for just its entries.
    pub is_whole: Vec<bool>,
    /// For each parameter, its array and its offsets there.
    pub places: Vec<Option<(usize, Vec<usize>)>>,
}

/// One dimension of one array.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    pub array: usize,
    pub dimension: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Increasing,
    Distinct,
    Cyclic,
}

/// Slots whose indices change together, and the offsets that a clause has in them, ascending.
struct Axis {
    slots: Vec<Slot>,
    used: Vec<usize>,
    choice: Choice,
    moves: Vec<Move>,
}

/// A clause that holds for every choice of its indices along some axes.
pub struct Indexed {
    pub clause: usize,
    axes: Vec<Axis>,
    orbit: Vec<usize>,
}

impl Arrays {
    pub fn new(all: Vec<Array>, is_whole: Vec<bool>, parameters: usize) -> Arrays {
        let mut places = vec![None; parameters];
        for (number, array) in all.iter().enumerate() {
            for (position, &var) in array.entries.iter().enumerate() {
                places[var] = Some((number, array.offsets(position)));
            }
        }
        Arrays { all, is_whole, places }
    }

    pub fn range(&self, slot: Slot) -> Range<usize> {
        self.all[slot.array].indices[slot.dimension].clone()
    }

    /// The move that changes the offsets in some slots.
    fn moving(&self, slots: &[Slot], image: impl Fn(usize) -> usize, pool: &mut Pool) -> Limited<Move> {
        let mut images = (0..self.places.len() as Var).collect_vec();
        for slot in slots {
            let array = &self.all[slot.array];
            pool.budget().spend(cost::scan(5 * array.entries.len()))?;
            for &var in &array.entries {
                if let Some((_, offsets)) = &self.places[images[var] as usize] {
                    let mut offsets = offsets.clone();
                    offsets[slot.dimension] = image(offsets[slot.dimension]);
                    images[var] = array.entry(&offsets) as Var;
                }
            }
        }
        pool.permutation(images)
    }

    fn swapping(&self, slots: &[Slot], [a, b]: [usize; 2], pool: &mut Pool) -> Limited<Move> {
        self.moving(
            slots,
            |it| {
                if it == a {
                    b
                } else if it == b {
                    a
                } else {
                    it
                }
            },
            pool,
        )
    }

    /// Clauses whose orbits hold some of the condition's, and the clauses that are in none of those.
    /// `None` if all these together are too many.
    pub fn cover(&self, pool: &mut Pool) -> Limited<Option<(Vec<Indexed>, Vec<usize>)>> {
        let (mut is_covered, mut indexed, mut left) = (vec![false; pool.ends[0]], Vec::new(), Vec::new());
        for clause in 0..is_covered.len() {
            if is_covered[clause] {
                continue;
            }
            let gain =
                |it: &Indexed| it.orbit.iter().filter(|&&it| is_covered.get(it) == Some(&false)).count();
            let options = self.generalisations(clause, pool)?.into_iter().rev();
            match options.max_by_key(gain).filter(|it| gain(it) > 1) {
                Some(best) => {
                    best.orbit.iter().filter(|&&it| it < pool.ends[0]).for_each(|&it| is_covered[it] = true);
                    indexed.push(best);
                }
                None => left.push(clause),
            }
            if indexed.len() + left.len() > capacity::STATED_CLAUSES {
                return Ok(None);
            }
        }
        left.retain(|&it| !is_covered[it]);
        Ok(Some((indexed, left)))
    }

    /// Each slot may change by itself, with the same dimension of other arrays, or with all of its range.
    fn generalisations(&self, clause: usize, pool: &mut Pool) -> Limited<Vec<Indexed>> {
        let variables = pool.clause(clause).variables().into_iter();
        let places = variables.filter_map(|var| self.places[var as usize].as_ref());
        let offsets = places.flat_map(|&(array, ref offsets)| {
            offsets.iter().enumerate().map(move |(dimension, &offset)| (Slot { array, dimension }, offset))
        });
        let offsets = offsets.collect_vec();
        let slots =
            offsets.iter().map(|it| it.0).unique().filter(|&it| self.range(it).len() > 1).collect_vec();
        let grouped = |are_tied: fn(Slot, Slot) -> bool| {
            let with = |&a: &Slot| {
                let is_tied = |b: &Slot| are_tied(a, *b) && self.range(a) == self.range(*b);
                slots.iter().copied().filter(is_tied).collect_vec()
            };
            slots.iter().map(with).unique().collect_vec()
        };
        let ties: [fn(Slot, Slot) -> bool; 3] =
            [|a, b| a == b, |a, b| a.dimension == b.dimension, |_, _| true];
        let mut found = Vec::new();
        for groups in ties.map(grouped).into_iter().unique() {
            let mut indexed = Indexed { clause, axes: Vec::new(), orbit: vec![clause] };
            for slots in groups {
                let used = offsets.iter().filter(|it| slots.contains(&it.0)).map(|it| it.1).sorted().dedup();
                self.extend(&mut indexed, used.collect(), slots, pool)?;
            }
            found.push(indexed);
        }
        Ok(found)
    }

    /// Adds an axis if all permutations of it, or else all rotations, make more clauses of the pool.
    fn extend(
        &self,
        indexed: &mut Indexed,
        used: Vec<usize>,
        slots: Vec<Slot>,
        pool: &mut Pool,
    ) -> Limited<()> {
        let length = self.range(slots[0]).len();
        let rotation = self.moving(&slots, |it| (it + 1) % length, pool)?;
        let swap = self.swapping(&slots, [0, 1], pool)?;
        for (mut choice, moves) in
            [(Choice::Distinct, vec![rotation, swap]), (Choice::Cyclic, vec![rotation])]
        {
            let all = indexed.moves().chain(moves.iter().copied()).collect_vec();
            let Some(orbit) = pool.orbit(indexed.clause, &all)? else { continue };
            if orbit.len() > indexed.orbit.len() {
                if choice == Choice::Distinct && self.is_symmetric(indexed.clause, &used, &slots, pool)? {
                    choice = Choice::Increasing;
                }
                indexed.axes.push(Axis { slots, used, choice, moves });
                indexed.orbit = orbit;
            }
            break;
        }
        Ok(())
    }

    /// Whether the order of a clause's indices along an axis makes no difference to it.
    fn is_symmetric(&self, clause: usize, used: &[usize], slots: &[Slot], pool: &mut Pool) -> Limited<bool> {
        for (&a, &b) in used.iter().tuple_windows() {
            let swap = self.swapping(slots, [a, b], pool)?;
            if pool.image(swap, clause)? != Some(clause) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// What the quantified indices of a clause are called, by their slots and offsets.
pub type IndexNames = rustc_hash::FxHashMap<(Slot, usize), String>;

impl Indexed {
    pub fn moves(&self) -> impl Iterator<Item = Move> {
        self.axes.iter().flat_map(|axis| axis.moves.iter().copied())
    }

    /// How many letters its quantifiers take.
    pub fn letters(&self) -> usize {
        self.axes.iter().map(|it| if it.choice == Choice::Cyclic { 1 } else { it.used.len() }).sum()
    }

    pub fn quantifiers(&self, arrays: &Arrays, letters: Vec<String>) -> (Vec<Quantifier>, IndexNames) {
        let (mut letters, mut index_names) = (letters.into_iter(), IndexNames::default());
        let quantifier = |axis: &Axis| {
            let is_cyclic = axis.choice == Choice::Cyclic;
            let names = letters.by_ref().take(if is_cyclic { 1 } else { axis.used.len() }).collect_vec();
            for (&slot, (at, &offset)) in axis.slots.iter().cartesian_product(axis.used.iter().enumerate()) {
                let name = match is_cyclic && at > 0 {
                    true => format!("{}+{}", names[0], offset - axis.used[0]),
                    false => names[at].clone(),
                };
                index_names.insert((slot, offset), name);
            }
            let (range, along) = (arrays.range(axis.slots[0]), self.along(axis, arrays));
            let indices = Indices { names, from: range.start, to: range.end - 1, along };
            match axis.choice {
                Choice::Increasing => Quantifier::Increasing(indices),
                Choice::Distinct => Quantifier::Distinct(indices),
                Choice::Cyclic => Quantifier::Cyclic(indices),
            }
        };
        (self.axes.iter().map(quantifier).collect(), index_names)
    }

    /// "Rows" or "columns", where that word leaves no doubt of an axis's range.
    fn along(&self, axis: &Axis, arrays: &Arrays) -> Option<Along> {
        let dimension = axis.slots.iter().map(|it| it.dimension).all_equal_value().ok()?;
        let is_plain = |slot: &Slot| arrays.is_whole[slot.array] && arrays.all[slot.array].is_matrix();
        let is_alike = |slot: &&Slot| is_plain(slot) && slot.dimension == dimension;
        let alike = self.axes.iter().flat_map(|it| &it.slots).filter(is_alike).count();
        (axis.slots.iter().all(is_plain) && alike == axis.slots.len()).then_some(if dimension == 0 {
            Along::Rows
        } else {
            Along::Columns
        })
    }
}
