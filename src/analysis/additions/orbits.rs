//! Some members, sorted into the orbits of one symmetry after another.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::algebra::Elem;
use crate::algebra::program::matrices::width;
use crate::analysis::Wording;
use crate::budget::{Budget, Limited};
use crate::count::Point;
use crate::policy::cost;
use crate::report::Orbit;

/// Fewer points are not worth sharing between threads.
const POINTS_OF_A_THREAD: usize = 1 << 12;

/// The image of a point under a symmetry, unless that leaves the ranges.
pub type Change<'a> = &'a (dyn Fn(&[Elem]) -> Option<Point> + Sync);

pub struct Orbits<'a> {
    points: &'a [Point],
    places: FxHashMap<&'a [Elem], u32>,
    joined: UnionFind<u32>,
    pub count: usize,
}

impl<'a> Orbits<'a> {
    /// Each of some distinct points by itself.
    pub fn new(points: &'a [Point]) -> Orbits<'a> {
        let places = points.iter().map(Vec::as_slice).zip(0..).collect();
        Orbits { points, places, joined: UnionFind::new(points.len()), count: points.len() }
    }

    fn image(&self, change: Change, point: &[Elem]) -> Option<u32> {
        self.places.get(&change(point)?[..]).copied()
    }

    /// The steps for the images of so many points.
    fn cost(&self, points: usize) -> usize {
        points * (cost::pass(1) + cost::scan(width(self.points)) / 2)
    }

    /// Whether a symmetry takes the head of some orbit into another, before it takes one to no point at all.
    pub fn would_join(&self, change: Change, budget: &Budget) -> Limited<bool> {
        budget.spend(self.cost(1))?;
        for (at, point) in (0..).zip(self.points).filter(|it| self.joined.find(it.0) == it.0) {
            match self.image(change, point) {
                Some(image) if self.joined.equiv(at, image) => budget.spend(self.cost(1))?,
                image => return Ok(image.is_some()),
            }
        }
        Ok(false)
    }

    /// Joins each point to its image. `None`, and no change, if the symmetry does not permute the points.
    pub fn join(&mut self, change: Change, budget: &Budget) -> Limited<Option<()>> {
        budget.spend(self.cost(self.points.len()))?;
        let images = self.points.par_iter().with_min_len(POINTS_OF_A_THREAD).map(|it| self.image(change, it));
        let Some(images) = images.collect::<Option<Vec<u32>>>() else { return Ok(None) };
        self.count -= (0..).zip(images).filter(|&(at, image)| self.joined.union(at, image)).count();
        Ok(Some(()))
    }

    pub fn join_two(&mut self, first: usize, second: usize) {
        self.count -= usize::from(self.joined.union(first as u32, second as u32));
    }

    /// Each orbit by its first point.
    pub fn told(&self, wording: &Wording) -> Vec<Orbit> {
        let (mut sizes, mut firsts) = (vec![0u32; self.points.len()], Vec::new());
        for (at, point) in (0..).zip(self.points) {
            let head = self.joined.find(at) as usize;
            firsts.extend((sizes[head] == 0).then_some((head, point)));
            sizes[head] += 1;
        }
        let mut polynomials = wording.polynomials(firsts.iter().map(|it| it.1)).into_iter();
        let orbit = |(head, point): (usize, &Point)| Orbit {
            member: wording.member(point),
            polynomial: polynomials.next(),
            size: sizes[head].to_string(),
        };
        firsts.into_iter().map(orbit).collect()
    }
}
