//! Clauses that every member of a level satisfies, and what permutations of the parameters make of them.
//!
//! If each clause of a condition is in the orbit of some representative, and each such orbit stays within the
//! pool, then those orbits say exactly what the condition says.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{Field, Var};
use crate::budget::{Budget, Limited};
use crate::logic::{Atom, Claim, Clause, Condition};
use crate::policy::cost;

/// A permutation of the parameters, by its number in a pool.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move(usize);

/// A clause's need, and its sorted literals with their atoms by number.
type Key = (usize, Vec<(usize, bool)>);

/// Where a move takes the atoms and the clauses that it was tried on; `None` is out of the pool.
#[derive(Default)]
struct Images {
    atoms: FxHashMap<usize, Option<usize>>,
    clauses: FxHashMap<usize, Option<usize>>,
}

/// Its clauses are numbered: those of the condition first, then others that it implies, then those assumed.
pub struct Pool<'a> {
    pub field: &'a Field,
    budget: Budget,
    atoms: IndexSet<&'a Atom, FxBuildHasher>,
    clauses: IndexMap<Key, &'a Clause, FxBuildHasher>,
    moves: IndexMap<Vec<Var>, Images, FxBuildHasher>,
    /// How many clauses the condition has, how many with the implied ones, and how many with all.
    pub ends: [usize; 3],
}

impl<'a> Pool<'a> {
    pub fn new(layers: [&'a Condition; 3], field: &'a Field, budget: &Budget) -> Pool<'a> {
        let (atoms, clauses, moves) = Default::default();
        let mut pool = Pool { field, budget: budget.clone(), atoms, clauses, moves, ends: [0; 3] };
        pool.ends = layers.map(|layer| {
            for clause in layer.iter() {
                let literals = clause.literals.iter().map(|it| (pool.atoms.insert_full(&it.atom).0, it.zero));
                pool.clauses.entry((clause.need, literals.sorted_unstable().collect())).or_insert(clause);
            }
            pool.clauses.len()
        });
        pool
    }

    /// Charges all further work to a budget.
    pub fn on(&mut self, budget: &Budget) -> &mut Pool<'a> {
        self.budget = budget.clone();
        self
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    pub fn clause(&self, number: usize) -> &'a Clause {
        self.clauses[number]
    }

    pub fn condition(&self, numbers: &[usize]) -> Condition {
        numbers.iter().map(|&it| self.clause(it).clone()).collect()
    }

    /// The move that takes each parameter to its entry of `images`.
    pub fn permutation(&mut self, images: Vec<Var>) -> Limited<Move> {
        self.budget.spend(cost::scan(images.len()) + cost::pass(2))?;
        let entry = self.moves.entry(images);
        let number = entry.index();
        entry.or_default();
        Ok(Move(number))
    }

    pub fn images(&self, Move(number): Move) -> &[Var] {
        self.moves.get_index(number).expect("a move comes from its pool").0
    }

    fn image_of_atom(&mut self, by: Move, number: usize) -> Limited<Option<usize>> {
        if let Some(&known) = self.moves[by.0].atoms.get(&number) {
            return Ok(known);
        }
        let (atom, images) = (self.atoms[number], self.images(by));
        if atom.variables().iter().all(|&var| images[var as usize] == var) {
            return Ok(Some(number));
        }
        self.budget.spend(cost::pass(atom.poly().len() + 2))?;
        let image = match Claim::zero(atom.poly().renamed(|var| images[var as usize], self.field), self.field)
        {
            Claim::Open(literal) if literal.zero => self.atoms.get_index_of(&&literal.atom),
            _ => None,
        };
        self.moves[by.0].atoms.insert(number, image);
        Ok(image)
    }

    /// The clause that a move makes of one, if that is in the pool.
    pub fn image(&mut self, by: Move, number: usize) -> Limited<Option<usize>> {
        self.budget.spend(cost::scan(2))?;
        if let Some(&known) = self.moves[by.0].clauses.get(&number) {
            return Ok(known);
        }
        let (need, literals) =
            self.clauses.get_index(number).expect("a clause comes from its pool").0.clone();
        self.budget.spend(cost::pass(1) + cost::scan(3 * literals.len()))?;
        let moved = |(atom, zero)| Ok(self.image_of_atom(by, atom)?.map(|atom| (atom, zero)));
        let moved: Option<Vec<_>> = literals.into_iter().map(moved).collect::<Limited<_>>()?;
        let image =
            moved.and_then(|it| self.clauses.get_index_of(&(need, it.into_iter().sorted().collect())));
        self.moves[by.0].clauses.insert(number, image);
        Ok(image)
    }

    /// Whether a move permutes the clauses before `end`.
    pub fn is_kept_by(&mut self, by: Move, end: usize) -> Limited<bool> {
        for number in 0..end {
            if self.image(by, number)?.is_none_or(|image| image >= end) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The orbit of a clause under the group of some moves, if it stays within the pool.
    pub fn orbit(&mut self, first: usize, moves: &[Move]) -> Limited<Option<Vec<usize>>> {
        let (mut orbit, mut next) = (IndexSet::<usize, FxBuildHasher>::from_iter([first]), 0);
        while let Some(&number) = orbit.get_index(next) {
            for &by in moves {
                let Some(image) = self.image(by, number)? else { return Ok(None) };
                orbit.insert(image);
            }
            next += 1;
        }
        Ok(Some(orbit.into_iter().collect()))
    }

    /// The first clause of the condition in each orbit, under moves that keep the pool up to some end.
    pub fn representatives(&mut self, moves: &[Move]) -> Limited<Vec<usize>> {
        let (mut is_covered, mut found) = (vec![false; self.ends[2]], Vec::new());
        for number in 0..self.ends[0] {
            if !is_covered[number] {
                let orbit = self.orbit(number, moves)?;
                let orbit = orbit.ok_or_else(|| self.budget.fault("a symmetry loses a clause"))?;
                orbit.into_iter().for_each(|it| is_covered[it] = true);
                found.push(number);
            }
        }
        Ok(found)
    }
}
