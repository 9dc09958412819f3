//! Affine changes of coordinates.

use rustc_hash::FxHashMap;

use crate::algebra::{Elem, Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// A bijection of F_q^m. Each new coordinate takes the number of an old one that it replaces.
#[derive(Clone, Default)]
pub struct Coordinates {
    new_in_old: FxHashMap<Var, Poly>,
    old_in_new: FxHashMap<Var, Poly>,
}

impl Coordinates {
    /// Makes coordinates of the given affine forms, skipping those that depend on earlier ones.
    pub fn from_forms<'a>(
        forms: impl IntoIterator<Item = &'a Poly>,
        field: &Field,
        budget: &Budget,
    ) -> Limited<Coordinates> {
        let mut change = Coordinates::default();
        for form in forms {
            let current = change.to_new(form, field, budget)?;
            let unused = current.variables().into_iter().find(|var| !change.new_in_old.contains_key(var));
            let Some((var, (slope, rest))) = unused.and_then(|var| Some((var, current.linear_in(var)?)))
            else {
                continue;
            };
            let old = Poly::variable(var).sub(&rest, field).scaled(field.inv(slope.constant_term()), field);
            budget.spend(cost::terms(change.old_in_new.len()))?;
            for image in change.old_in_new.values_mut().filter(|image| image.degree_in(var) > 0) {
                *image = image.substitute_one(var, &old, field, budget)?;
            }
            change.old_in_new.insert(var, old);
            change.new_in_old.insert(var, form.clone());
        }
        let moves = |var: &Var, image: &mut Poly| *image != Poly::variable(*var);
        change.new_in_old.retain(moves);
        change.old_in_new.retain(moves);
        Ok(change)
    }

    pub fn is_identity(&self) -> bool {
        self.new_in_old.is_empty()
    }

    /// A polynomial in the old coordinates, written in the new coordinates.
    pub fn to_new(&self, poly: &Poly, field: &Field, budget: &Budget) -> Limited<Poly> {
        poly.substitute(|var| self.old_in_new.get(&var), field, budget)
    }

    /// A polynomial in the new coordinates, written in the old coordinates.
    pub fn to_old(&self, poly: &Poly, field: &Field, budget: &Budget) -> Limited<Poly> {
        poly.substitute(|var| self.new_in_old.get(&var), field, budget)
    }

    pub fn old_point(&self, new: &[Elem], field: &Field) -> Vec<Elem> {
        map_point(&self.old_in_new, new, field)
    }
}

/// The point with each variable that has an image replaced by that image's value.
pub fn map_point(images: &FxHashMap<Var, Poly>, point: &[Elem], field: &Field) -> Vec<Elem> {
    let entry = |(var, &value): (usize, &Elem)| {
        images.get(&(var as Var)).map_or(value, |image| image.evaluate(point, field))
    };
    point.iter().enumerate().map(entry).collect()
}
