//! The permutations of the parameters that keep a set of clauses, and names for their subgroups.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::pool::{Move, Pool};
use crate::algebra::Var;
use crate::algebra::symmetry::automorphism::Graph;
use crate::budget::{Budget, Limited};
use crate::count::add_condition;
use crate::logic::Condition;
use crate::policy::{capacity, cost};
use crate::report::statement::Quantifier;

/// Moves that permute the clauses of a pool before `end`, and a clause of each of their orbits.
pub struct Group {
    pub generators: Vec<Move>,
    pub representatives: Vec<usize>,
    /// The generators, and the moves that join no further orbits.
    moves: Vec<Move>,
    end: usize,
}

/// A group as a report names it, and a clause of each of its orbits.
pub type Named = (Vec<Quantifier>, Vec<usize>);

pub struct GroupSearch<'p, 'a> {
    pub pool: &'p mut Pool<'a>,
    pub parameters: &'p [String],
    /// For each search of a graph.
    pub graph_steps: u64,
}

impl GroupSearch<'_, '_> {
    /// Charges all further work to a budget.
    pub fn on(&mut self, budget: &Budget) -> &mut Self {
        self.pool.on(budget);
        self
    }

    /// Improves on `best` as far as the budget goes, beginning with some likely moves.
    /// Pruning may have left the condition less symmetric than what it implies, so both are tried.
    pub fn find(&mut self, likely: &[Move], best: &mut Option<Group>) -> Limited<()> {
        let fewest = self.kinds_of_clauses()?;
        let ends = self.pool.ends[..2].iter().copied().dedup().collect_vec();
        for (by_search, &end) in [false, true].into_iter().cartesian_product(&ends) {
            let to_beat = best.as_ref().map_or(self.pool.ends[0], |it| it.representatives.len());
            if to_beat <= fewest || fewest > capacity::STATED_CLAUSES {
                break;
            }
            let mut moves = likely.to_vec();
            moves.extend(if by_search { self.automorphisms(end)? } else { Vec::new() });
            let group = self.generated(&moves, end)?;
            if group.representatives.len() < to_beat {
                *best = Some(group);
            }
        }
        Ok(())
    }

    /// No group has fewer orbits than there are clauses of different sizes and degrees.
    fn kinds_of_clauses(&self) -> Limited<usize> {
        let clauses = || (0..self.pool.ends[0]).map(|it| self.pool.clause(it));
        self.pool.budget().spend(cost::scan(2 * clauses().map(|it| it.literals.len() + 4).sum::<usize>()))?;
        let kinds = clauses().map(|clause| {
            let degrees: u64 = clause.literals.iter().map(|it| it.atom.poly().degree()).sum();
            (clause.need, clause.literals.len(), clause.size(), degrees)
        });
        Ok(kinds.sorted_unstable().dedup().count())
    }

    /// The moves that keep the clauses before `end`, without those that join no orbits.
    fn generated(&mut self, moves: &[Move], end: usize) -> Limited<Group> {
        let (mut generators, mut kept) = (Vec::new(), Vec::new());
        let mut orbits = UnionFind::<usize>::new(end);
        for &by in moves {
            if self.pool.is_kept_by(by, end)? {
                let mut joins = false;
                for clause in 0..end {
                    joins |= self.pool.image(by, clause)?.is_some_and(|image| orbits.union(clause, image));
                }
                generators.extend(joins.then_some(by));
                kept.push(by);
            }
        }
        let representatives = (0..self.pool.ends[0]).unique_by(|&it| orbits.find(it)).collect();
        Ok(Group { generators, representatives, moves: kept, end })
    }

    /// The shortest of the clauses before `end`, up to a size at which they have all variables and tell much.
    /// Every symmetry permutes them, and their graph is far quicker to search than that of all.
    fn shortest(&self, end: usize) -> Limited<Condition> {
        let all = (0..end).map(|it| self.pool.clause(it)).sorted_by_cached_key(|it| it.size()).collect_vec();
        self.pool.budget().spend(cost::pass(end))?;
        let (variables, mut taken, mut terms) =
            (Condition::variables_of(all.iter().copied()), Condition::default(), 0);
        for class in all.chunk_by(|a, b| a.size() == b.size()) {
            terms += class.len() * class[0].size();
            if terms > capacity::TERMS_IN_A_GRAPH && taken.variables() == variables {
                break;
            }
            self.pool.budget().spend(cost::pass(class.len() * class[0].size()))?;
            taken.extend(class.iter().copied().cloned());
        }
        Ok(taken)
    }

    /// Moves that keep the clauses before `end`, as many as a graph shows within some steps.
    fn automorphisms(&mut self, end: usize) -> Limited<Vec<Move>> {
        let clauses = self.shortest(end)?;
        let (variables, mut graph, mut maps) = (clauses.variables(), Graph::default(), Vec::new());
        variables.iter().for_each(|_| _ = graph.vertex("variable"));
        add_condition(&mut graph, &clauses, |var| variables.partition_point(|&it| it < var), self.pool.field);
        let (budget, pool) = (self.pool.budget().clone(), std::cell::RefCell::new(&mut *self.pool));
        let as_move = |map: &[usize]| {
            let mut images = (0..self.parameters.len() as Var).collect_vec();
            variables.iter().zip(map).for_each(|(&var, &to)| images[var as usize] = variables[to]);
            pool.borrow_mut().permutation(images)
        };
        let keeps = |map: &[usize]| {
            map.iter().all_unique()
                && as_move(map).and_then(|by| pool.borrow_mut().is_kept_by(by, end)) == Ok(true)
        };
        budget.attempt(self.graph_steps, |it| graph.automorphisms(variables.len(), &keeps, &mut maps, it))?;
        maps.iter().rev().map(|map| as_move(map)).collect()
    }

    /// The move that takes each of some parameters to the one at the position that `image` gives.
    fn within(&mut self, set: &[Var], image: impl Fn(usize) -> usize) -> Limited<Move> {
        let mut images = (0..self.parameters.len() as Var).collect_vec();
        set.iter().enumerate().for_each(|(at, &var)| images[var as usize] = set[image(at)]);
        self.pool.permutation(images)
    }

    fn rotation(&mut self, set: &[Var]) -> Limited<Move> {
        self.within(set, |at| (at + 1) % set.len())
    }

    fn names(&self, set: &[Var]) -> Vec<String> {
        set.iter().map(|&var| self.parameters[var as usize].clone()).collect()
    }

    /// The group by its generators, and those of its subgroups that have a name.
    pub fn named(&mut self, group: &Group) -> Limited<Vec<Named>> {
        let mut joined = UnionFind::<Var>::new(self.parameters.len());
        for &by in &group.moves {
            (0..).zip(self.pool.images(by)).for_each(|(var, &image)| _ = joined.union(var, image));
        }
        let orbits = (0..self.parameters.len() as Var).into_group_map_by(|&var| joined.find(var));
        let orbits = orbits.into_values().filter(|it| it.len() > 1).sorted().collect_vec();
        let cycles = group.generators.iter().map(|&by| self.cycles(by)).collect();
        Ok(vec![
            self.of_all_permutations(&orbits, group.end)?,
            self.of_rotations(&orbits, false, group.end)?,
            self.of_rotations(&orbits, true, group.end)?,
            (vec![Quantifier::GeneratedBy(cycles)], group.representatives.clone()),
        ])
    }

    fn cycles(&self, by: Move) -> Vec<Vec<String>> {
        let images = self.pool.images(by);
        let cycle = |first: Var| {
            std::iter::successors(Some(first), |&var| Some(images[var as usize]).filter(|&it| it > first))
                .collect_vec()
        };
        let is_closed =
            |cycle: &Vec<Var>| cycle.len() > 1 && images[cycle[cycle.len() - 1] as usize] == cycle[0];
        (0..images.len() as Var).map(cycle).filter(is_closed).map(|it| self.names(&it)).collect()
    }

    /// Parameters that can be swapped fall into classes, and every permutation of a class keeps the clauses.
    fn of_all_permutations(&mut self, orbits: &[Vec<Var>], end: usize) -> Limited<Named> {
        let (mut quantifiers, mut moves) = (Vec::new(), Vec::new());
        for orbit in orbits {
            let mut left = orbit.clone();
            while let Some((&first, others)) = left.clone().split_first() {
                let mut class = vec![first];
                for &other in others {
                    let swap = self.rotation(&[first, other])?;
                    if self.pool.is_kept_by(swap, end)? {
                        class.push(other);
                        moves.push(swap);
                    }
                }
                left.retain(|it| !class.contains(it));
                quantifiers.extend((class.len() > 1).then(|| Quantifier::Permutations(self.names(&class))));
            }
        }
        Ok((quantifiers, self.pool.representatives(&moves)?))
    }

    /// The rotations of each orbit, in the order in which its parameters were declared.
    fn of_rotations(&mut self, orbits: &[Vec<Var>], with_reflections: bool, end: usize) -> Limited<Named> {
        let (mut quantifiers, mut moves) = (Vec::new(), Vec::new());
        for orbit in orbits {
            let rotation = self.rotation(orbit)?;
            let reflection = self.within(orbit, |at| orbit.len() - 1 - at)?;
            if !self.pool.is_kept_by(rotation, end)? {
                continue;
            } else if with_reflections && self.pool.is_kept_by(reflection, end)? {
                quantifiers.push(Quantifier::RotationsAndReflections(self.names(orbit)));
                moves.extend([rotation, reflection]);
            } else {
                quantifiers.push(Quantifier::Rotations(self.names(orbit)));
                moves.push(rotation);
            }
        }
        Ok((quantifiers, self.pool.representatives(&moves)?))
    }
}
