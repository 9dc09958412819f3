//! Changes of integer parameters that are worth trying on a list of members: those of exponents.

use itertools::Itertools;

use crate::algebra::Elem;
use crate::algebra::integers::grid::Grid;
use crate::algebra::symmetry::Symmetry;
use crate::count::Point;
use crate::family::{Family, Ranges};

/// Greater factors are products of lesser ones, but for a few.
const FACTORS: i128 = 30;

/// With more parameters, none is changed by itself.
const SINGLY: usize = 6;

/// Some parameters go to `factor` times themselves plus `shift`, modulo a number.
pub struct Affine {
    variables: Vec<usize>,
    factor: i128,
    shift: i128,
    modulus: i128,
    /// Whether they are then put in rising order, as the members have them.
    sorts: bool,
    /// Whether the factor is the order of the field, so that an orbit is a cyclotomic class.
    pub is_cyclotomic: bool,
}

impl Affine {
    pub fn apply(&self, point: &[Elem], grid: &Grid) -> Option<Point> {
        let moved = |&var: &usize| {
            let (first, value) = (grid.integer(var, 0)?, grid.integer(var, point[var])?);
            Some(first + (self.factor * value + self.shift - first).rem_euclid(self.modulus))
        };
        let (mut values, mut image) =
            (self.variables.iter().map(moved).collect::<Option<Vec<_>>>()?, point.to_vec());
        if self.sorts {
            values.sort_unstable();
        }
        for (&var, value) in self.variables.iter().zip(values) {
            image[var] = grid.place(var, value)?;
        }
        Some(image)
    }

    /// `e -> 2*e (mod 127)`, or `(a, b) -> sort(a + 1, b + 1) (mod 8)`.
    pub fn name(&self, parameters: &[String]) -> String {
        let image = |name: &String| match (self.factor, self.shift) {
            (1, shift) => format!("{name} + {shift}"),
            (-1, _) => format!("-{name}"),
            (factor, _) => format!("{factor}*{name}"),
        };
        let (names, modulus) = (|| self.variables.iter().map(|&var| &parameters[var]), self.modulus);
        let (from, to, sort) =
            (names().join(", "), names().map(image).join(", "), if self.sorts { "sort" } else { "" });
        match self.variables.len() {
            1 => format!("{from} -> {to} (mod {modulus})"),
            _ => format!("({from}) -> {sort}({to}) (mod {modulus})"),
        }
    }
}

/// All integer parameters, those of each range, and each alone.
fn sets(grid: &Grid) -> Vec<Vec<usize>> {
    let all = grid.axes.iter().positions(|it| it.first.is_some()).collect_vec();
    let alike = |&var: &usize| grid.axes.iter().positions(|it| *it == grid.axes[var]).collect_vec();
    let singles = all.iter().filter(|_| all.len() <= SINGLY).map(|&var| vec![var]);
    [all.clone()].into_iter().chain(all.iter().map(alike)).chain(singles).unique().collect()
}

/// Multiplying by the order of the field comes first.
pub fn of_exponents(family: &Family, Ranges { grid, moduli, .. }: &Ranges, points: &[Point]) -> Vec<Affine> {
    let order = family.subfield.as_ref().map_or(&family.field, |it| &it.field).listed().map(i128::from);
    let (mut found, p) = (Vec::new(), family.field.base().map(i128::from));
    for (variables, &modulus) in sets(grid).into_iter().cartesian_product(moduli) {
        let rises = |point: &Point| variables.iter().map(|&var| grid.integer(var, point[var])).is_sorted();
        let sorts = variables.len() > 1 && points.iter().all(rises);
        // Modulo the number of units, it is the characteristic that gives conjugates.
        let conjugating = order.into_iter().chain(p).find(|it| it % modulus > 1);
        let factors = conjugating.into_iter().chain([-1]).chain(2..FACTORS.min(modulus - 1)).unique();
        let units = factors.filter(|&it| num_integer::gcd(it, modulus) == 1).map(|it| (it, 0));
        found.extend(units.chain([(1, 1)]).map(|(factor, shift)| {
            let is_cyclotomic = Some(factor) == conjugating && grid.axes.len() == 1;
            Affine { variables: variables.clone(), factor, shift, modulus, sorts, is_cyclotomic }
        }));
    }
    found
}

/// The exchanges of two integer parameters of one range.
pub fn exchanges(grid: &Grid) -> impl Iterator<Item = Symmetry> {
    let pairs = (0..grid.axes.len()).filter(|_| grid.axes.len() <= SINGLY).array_combinations();
    pairs.filter(|&[a, b]| grid.axes[a] == grid.axes[b] && grid.axes[a].first.is_some()).map(|[a, b]| {
        let mut exchange = Symmetry::identity(grid.axes.len());
        exchange.source.swap(a, b);
        exchange
    })
}
