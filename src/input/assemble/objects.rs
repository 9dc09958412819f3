//! Settings that a caller wrote from its user's objects. The family must read them as those were meant.

use crate::error::{Error, error, excerpt};
use crate::family::Family;
use crate::input::family_file::field_spec::StatedField;

#[derive(Default, serde::Deserialize)]
pub struct Objects {
    /// The targets that are given elements of an extension field, each with its order and its modulus.
    elements: Vec<[String; 3]>,
    /// The targets that are given a number above 9, in base 10.
    numbers: Vec<String>,
}

impl Objects {
    pub fn check(&self, family: &Family) -> Result<(), Error> {
        for [target, order, modulus] in &self.elements {
            let stated = StatedField { moduli: vec![modulus.clone()], ..StatedField::of_order(order) };
            stated.check_of(&format!("the value of `{}`", excerpt(target)), &family.field)?;
        }
        for target in &self.numbers {
            if family.reads_as_hexadecimal(target)? {
                return Err(error!("`hexadecimal` is for text, and `{}` is given a number", excerpt(target))
                    .help("give the value as a string, such as \"0x1b\""));
            }
        }
        Ok(())
    }
}
