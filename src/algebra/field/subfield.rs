//! A field within another: each element of the larger is a vector over the smaller.

use std::sync::Arc;

use super::{Elem, Field};
use crate::algebra::univariate;

/// A proper subfield of a field with tables. The basis is 1, g, ..., g^(degree - 1).
#[derive(Clone)]
pub struct Subfield {
    pub field: Field,
    pub whole: Field,
    pub degree: usize,
    /// The element of `whole` for each vector, whose coordinates are the digits of its place here.
    elements: Arc<[Elem]>,
    /// The other way round.
    vectors: Arc<[u32]>,
}

impl Subfield {
    /// `None` unless `field` is a proper subfield of `whole`. Conway's moduli embed as they are meant to.
    pub fn new(field: Field, whole: &Field) -> Option<Subfield> {
        let is_within = field.is_small() && whole.is_small() && field.p() == whole.p();
        if !is_within || field.q() == whole.q() || !whole.degree().is_multiple_of(field.degree()) {
            return None;
        }
        let (order, degree) = (field.q(), (whole.degree() / field.degree()) as usize);
        let norm = whole.pow(whole.primitive, ((whole.q() - 1) / (order - 1)).into());
        let mut units =
            std::iter::successors(Some(norm), |&it| Some(whole.mul(it, norm))).take(order as usize);
        let is_root = |&x: &Elem| univariate::evaluate(&field.modulus, x, whole) == 0;
        let root = if field.is_extension() { units.find(is_root)? } else { 0 };
        let mut elements: Vec<Elem> =
            (0..order).map(|it| univariate::evaluate(&field.digits(it), root, whole)).collect();
        for vector in order..whole.q() {
            let higher = whole.mul(elements[(vector / order) as usize], whole.generator);
            elements.push(whole.add(elements[(vector % order) as usize], higher));
        }
        let mut vectors = vec![0; elements.len()];
        (0..).zip(&elements).for_each(|(vector, &element)| vectors[element as usize] = vector);
        Some(Subfield {
            field,
            whole: whole.clone(),
            degree,
            elements: elements.into(),
            vectors: vectors.into(),
        })
    }

    pub fn of_order(order: u64, whole: &Field) -> Option<Subfield> {
        Subfield::new(Field::new(order).ok()?, whole)
    }

    /// The least proper subfield that holds some elements.
    pub fn holding(elements: &[Elem], whole: &Field) -> Option<Subfield> {
        let degrees = (1..whole.degree()).filter(|&it| whole.is_small() && whole.degree().is_multiple_of(it));
        let holds = |&degree: &u32| elements.iter().all(|&it| whole.conjugate(it, degree) == it);
        let degree = degrees.into_iter().find(holds)?;
        Subfield::of_order(whole.p().pow(degree).into(), whole)
    }

    /// An element of the subfield as one of the whole.
    #[inline]
    pub fn embedded(&self, element: Elem) -> Elem {
        self.elements[element as usize]
    }

    pub fn contains(&self, element: Elem) -> bool {
        self.vectors[element as usize] < self.field.q()
    }

    /// Coordinate 0 of an element of the subfield is that element.
    #[inline]
    pub fn coordinate(&self, element: Elem, at: usize) -> Elem {
        self.vectors[element as usize] / self.field.q().pow(at as u32) % self.field.q()
    }

    /// The element with these coordinates. Those that are left out are 0.
    pub fn element(&self, coordinates: &[Elem]) -> Elem {
        self.embedded(coordinates.iter().rfold(0, |vector, &it| vector * self.field.q() + it))
    }
}
