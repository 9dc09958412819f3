//! Some members, sorted into the orbits of one symmetry after another.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::algebra::symmetry::Symmetry;
use crate::algebra::{Elem, Field};
use crate::analysis::Wording;
use crate::budget::{Budget, Limited};
use crate::count::Point;
use crate::policy::cost;
use crate::report::Orbit;

pub struct Orbits<'a> {
    points: &'a [Point],
    field: &'a Field,
    places: FxHashMap<&'a [Elem], u32>,
    joined: UnionFind<u32>,
    pub count: usize,
}

impl<'a> Orbits<'a> {
    /// Each of some distinct points by itself.
    pub fn new(points: &'a [Point], field: &'a Field) -> Orbits<'a> {
        let places = points.iter().map(Vec::as_slice).zip(0..).collect();
        Orbits { points, field, places, joined: UnionFind::new(points.len()), count: points.len() }
    }

    fn image(&self, symmetry: &Symmetry, point: &[Elem], budget: &Budget) -> Limited<Option<u32>> {
        budget.spend(cost::pass(1) + cost::scan(point.len()) / 2)?;
        Ok(self.places.get(&symmetry.apply(point, self.field)[..]).copied())
    }

    /// Whether a symmetry takes the head of some orbit into another.
    pub fn would_join(&self, symmetry: &Symmetry, budget: &Budget) -> Limited<bool> {
        for (at, point) in (0..).zip(self.points).filter(|it| self.joined.find(it.0) == it.0) {
            match self.image(symmetry, point, budget)? {
                Some(image) if self.joined.equiv(at, image) => {}
                image => return Ok(image.is_some()),
            }
        }
        Ok(false)
    }

    /// Joins each point to its image. `None`, and no change, if the symmetry does not permute the points.
    pub fn join(&mut self, symmetry: &Symmetry, budget: &Budget) -> Limited<Option<()>> {
        let images = self.points.iter().map(|point| self.image(symmetry, point, budget));
        let Some(images) = images.collect::<Limited<Option<Vec<u32>>>>()? else { return Ok(None) };
        self.count -= (0..).zip(images).filter(|&(at, image)| self.joined.union(at, image)).count();
        Ok(Some(()))
    }

    /// Each orbit by its first point.
    pub fn told(&self, wording: &Wording) -> Vec<Orbit> {
        let heads = (0..self.points.len() as u32).map(|at| self.joined.find(at)).collect_vec();
        let (sizes, firsts) = (heads.iter().counts(), heads.iter().zip(self.points).unique_by(|it| it.0));
        let mut polynomials = wording.polynomials(firsts.clone().map(|it| it.1)).into_iter();
        let orbit = |(head, point): (&u32, &Point)| Orbit {
            member: wording.member(point),
            polynomial: polynomials.next(),
            size: sizes[head].to_string(),
        };
        firsts.map(orbit).collect()
    }
}
