//! The field line of QDistRnd's Matrix Market files, as chapter 5 of its manual defines it:
//! `% Field: GF(25) PrimitiveP(x): x^2-x+2 Format: PowerInt`.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::field::split_order;
use crate::algebra::{Elem, Field};
use crate::error::{Error, error, excerpt};
use crate::family::Integers;
use crate::input::family_file::field_spec::{StatedField, order_of};
use crate::input::text::pattern::pattern;
use crate::input::text::source::Source;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    /// Residues. It is the default in a prime field.
    Additive,
    /// Powers of the root, with -1 for zero. It is the default in any other.
    Power,
    /// Packed digits; a negative number is a residue.
    Vector,
}

/// What the entries of a file are.
pub struct Entries {
    pub field: StatedField,
    format: Format,
}

impl Entries {
    /// `None` if the file has no such line.
    pub fn read(source: &Source, integers: Option<Integers>) -> Result<Option<Entries>, Error> {
        let comments = source
            .text
            .lines()
            .map(|it| it.trim().trim_start_matches('"'))
            .take_while(|it| it.is_empty() || it.starts_with('%'));
        let field = pattern!(r"(?i)^%+\s*Field:\s*(?:(?:GF|Z)\(\s*([^()]*)\)|(\d[0-9^]*))");
        let Some((line, parts)) = comments.into_iter().find_map(|line| Some((line, field.captures(line)?)))
        else {
            return Ok(None);
        };
        let line_of_source = source.part(line);
        let spot = source.spot(&line_of_source);
        let order = parts.iter().skip(1).flatten().map(|it| it.as_str()).collect::<String>();
        let Some((_, degree)) = order_of(&order).and_then(|it| split_order(&it).ok()) else {
            return Err(error!("GF({}) is not a field that codefam has", excerpt(&order))
                .help("write it like `% Field: GF(4)`")
                .at(spot));
        };
        let modulus = pattern!(r"(?i)PrimitiveP\(x\)\s*[:=]?\s*([0-9x*^+\-\s]*[0-9x])").captures(line);
        let name = pattern!(r"(?i)Format:\s*(\w*)").captures(line);
        let format = match name.as_ref().map(|it| it[1].to_lowercase()).as_deref() {
            _ if modulus.is_none() && line.to_lowercase().contains("primitivep") => {
                return Err(error!("the primitive polynomial is not understood")
                    .help("write it like `PrimitiveP(x): x^2+x+1`")
                    .at(spot));
            }
            None if degree == 1 => Format::Additive,
            Some("additiveint") => Format::Additive,
            None | Some("powerint") => Format::Power,
            Some("vectorint") => Format::Vector,
            Some(other) => {
                return Err(error!("`{}` is no format", excerpt(other))
                    .help("it is `AdditiveInt`, `PowerInt` or `VectorInt`")
                    .at(spot));
            }
        };
        if integers.is_some() && degree > 1 {
            return Err(error!("this line says what the entries are, and so does --integers")
                .help("drop --integers; for packed entries, end the line with `Format: VectorInt`")
                .at(spot));
        }
        let moduli = Vec::from_iter(modulus.map(|it| it[1].to_string()));
        let field = StatedField { order, moduli, is_conway_by_default: format != Format::Additive };
        Ok(Some(Entries { field, format }))
    }

    /// Whether the entries are plain integers, and this is their field.
    pub fn are_residues_of(&self, field: &Field) -> bool {
        self.format == Format::Additive
            && !field.is_extension()
            && order_of(&self.field.order) == field.order()
    }

    /// `Err` says why a number is no entry.
    pub fn element(&self, number: &BigInt, field: &Field) -> Result<Elem, String> {
        match (self.format, BigUint::try_from(number)) {
            (Format::Power, _) if field.is_small() && field.generator != field.primitive => {
                Err("the polynomial of the field line is not primitive".into())
            }
            (Format::Power, _) if field.generator == 0 => {
                Err(format!("{field} has no standard root to take powers of"))
            }
            (Format::Power, _) if *number == BigInt::from(-1) => Ok(0),
            (Format::Power, _) => {
                Ok(field.power(&field.generator, number.mod_floor(&(field.size() - 1u8).into()).magnitude()))
            }
            (Format::Vector, Ok(packed)) if packed < field.size() => Ok(field.value_of(&packed)),
            (Format::Vector, Ok(_)) => {
                Err(format!("`{}` is not an element of {field}", excerpt(&number.to_string())))
            }
            (Format::Additive | Format::Vector, _) => Ok(field.integer(number)),
        }
    }
}
