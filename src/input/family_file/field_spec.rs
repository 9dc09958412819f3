//! The `field` key, and `--field`.

use num_bigint::BigUint;

use crate::algebra::field::{FieldError, split_order};
use crate::algebra::integers::primes::is_prime;
use crate::algebra::spelling::notation::residue_polynomial;
use crate::algebra::{Domain, Elem, Field};
use crate::error::{Blame, Error, error, excerpt};
use crate::family::Integers;
use crate::input::expression::{Scope, large_integer};
use crate::input::text::digits::is_digits;
use crate::input::text::names;
use crate::input::text::source::{Scalar, Source};
use crate::input::yaml::document::YamlValue;
use crate::input::yaml::{self, Node};

#[derive(Clone)]
pub struct FieldSpec {
    field: Field,
    has_modulus: bool,
    generator: Option<String>,
    pub integers: Option<Integers>,
}

impl FieldSpec {
    pub fn read(value: YamlValue) -> Result<FieldSpec, Error> {
        if !matches!(value.node, Node::Map(_)) {
            let field = field_of(value)?;
            return Ok(FieldSpec { field, has_modulus: false, generator: None, integers: None });
        }
        let keys = value.keys(&["order", "modulus", "generator", "integers"])?;
        let missing = || error!("the field has no `order`").help("write `field: {order: 16, ...}`").at(value);
        let order = keys.get("order").ok_or_else(missing)?;
        let name = |it: YamlValue| names::whole(&it.scalar()?.text).at(it);
        let generator = keys.get("generator").map(name).transpose()?;
        let field = match keys.get("modulus") {
            Some(modulus) => read_modulus(modulus, order, generator.as_deref().unwrap_or("g"))?,
            None => field_of(order)?,
        };
        let integers = keys.get("integers").map(|it| match &it.scalar()?.text.trim().to_lowercase()[..] {
            "residues" => Ok(Integers::Residues),
            "packed" => Ok(Integers::Packed),
            "hexadecimal" => Ok(Integers::Hexadecimal),
            _ => Err(error!("`integers` is one of `residues`, `packed` and `hexadecimal`").at(it)),
        });
        let has_modulus = keys.get("modulus").is_some();
        Ok(FieldSpec { field, has_modulus, generator, integers: integers.transpose()? })
    }

    /// A field given outside a file, in the same forms.
    pub fn parse(text: &str) -> Result<FieldSpec, Error> {
        FieldSpec::of_text("--field", text)
    }

    fn of_text(origin: &str, text: &str) -> Result<FieldSpec, Error> {
        let source = Source::new(origin, text);
        let key = Scalar { text: "field".into(), offset: 0 };
        FieldSpec::read(YamlValue { source: &source, key: &key, node: &yaml::parse(&source)? })
    }

    /// This field in the place of a file's. What it leaves open stays as the file has it.
    pub fn replacing(self, original: FieldSpec) -> FieldSpec {
        let keeps_field = !self.has_modulus && self.field.to_string() == original.field.to_string();
        FieldSpec {
            generator: self.generator.or(original.generator),
            integers: self.integers.or(original.integers),
            field: if keeps_field { original.field } else { self.field },
            has_modulus: self.has_modulus || (keeps_field && original.has_modulus),
        }
    }

    pub fn scope(&self, integers: Option<Integers>, input_bytes: usize) -> Scope {
        let generator = self.generator.as_deref().unwrap_or("g");
        Scope::new(self.field.clone(), generator, integers.or(self.integers), input_bytes)
    }
}

/// A field as a pasted text or a file of another program names it.
pub struct StatedField {
    pub order: String,
    /// Each spelling of the modulus that is given.
    pub moduli: Vec<String>,
    /// Whether the format has Conway's where none is given. If not, any modulus agrees with it.
    pub is_conway_by_default: bool,
}

impl StatedField {
    pub fn of_order(order: &str) -> StatedField {
        StatedField { order: order.into(), moduli: Vec::new(), is_conway_by_default: false }
    }

    /// One field for each spelling of the modulus.
    fn with_moduli(&self) -> Result<Vec<FieldSpec>, Error> {
        let moduli =
            self.moduli.iter().map(|it| serde_json::json!({"order": self.order, "modulus": it}).to_string());
        let conway = (self.moduli.is_empty() && self.is_conway_by_default).then(|| self.order.clone());
        moduli.chain(conway).map(|it| FieldSpec::of_text("the field of the matrix", &it)).collect()
    }

    /// The field to read with. The user's takes this modulus, unless it has one of its own.
    pub fn completing(&self, given: Option<FieldSpec>) -> Result<FieldSpec, Error> {
        let mut spec =
            given.map_or_else(|| FieldSpec::of_text("the field of the matrix", &self.order), Ok)?;
        let may_adopt = |own: &FieldSpec| !spec.has_modulus && own.field.order() == spec.field.order();
        if let Some(own) = self.with_moduli()?.into_iter().next().filter(may_adopt) {
            spec.field = own.field;
        }
        self.check(&spec.field).map(|()| spec)
    }

    pub fn check(&self, field: &Field) -> Result<(), Error> {
        self.check_of("this matrix", field)
    }

    /// `owner` is what a message calls the thing that has this field.
    pub fn check_of(&self, owner: &str, field: &Field) -> Result<(), Error> {
        let is_one_field = field.domain != Domain::Z4 && !field.domain.is_many_fields();
        let order = excerpt(&self.order);
        if !is_one_field || order_of(&self.order) != field.order() {
            return Err(error!("{owner} is over GF({order}), but the field is {field}")
                .help("name its field, or remove what says so"));
        }
        let differs = |it: &FieldSpec| field.is_extension() && it.field.modulus != field.modulus;
        let Some(other) = self.with_moduli()?.into_iter().find(differs) else { return Ok(()) };
        let [theirs, ours] = [&other.field, field].map(|it| residue_polynomial(&it.modulus, "g"));
        Err(error!("{owner} has the modulus {theirs}, but the field has {ours}")
            .help(format!("give the field as `{{order: {order}, modulus: {theirs}}}`")))
    }
}

fn explain(cause: &FieldError) -> Error {
    Error::new(cause.to_string()).help(match cause {
        FieldError::NotPrimePower(_) | FieldError::TooLarge => {
            "give a prime or a prime power, such as 5, 16, 2^8 or GF(9)"
        }
        FieldError::NeedsModulus(_) => {
            "write it like `field: {order: 2^32, modulus: g^32 + g^7 + g^3 + g^2 + 1}`"
        }
        _ => "give an irreducible polynomial of the field's degree, or drop `modulus` to get Conway's",
    })
}

/// What stands in `GF(...)` or `F_{...}`, or else the whole text.
fn bare(typed: &str) -> String {
    let plain = typed.to_lowercase().replace("**", "^").replace("\\mathbb", "");
    let plain = plain.replace("{f}", "f").replace("{z}", "z").replace(['_', '$'], "");
    let bare = plain.trim().trim_start_matches("gf").trim_start_matches(['f', '𝔽']).trim();
    let bare = bare.replace('{', "(").replace('}', ")");
    let inside = bare.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    inside.filter(|it| it.find('(').unwrap_or(0) <= it.find(')').unwrap_or(0)).unwrap_or(&bare).to_string()
}

/// `16`, `2^4`, `GF(16)`, `F_{2^4}`, `2^31 - 1` and the like.
pub fn order_of(typed: &str) -> Option<BigUint> {
    large_integer(&bare(typed))?.try_into().ok()
}

fn read_order(value: YamlValue) -> Result<BigUint, Error> {
    let typed = &value.scalar()?.text;
    order_of(typed).ok_or_else(|| {
        error!("`{}` is not a field", excerpt(typed))
            .help("write it like 16, 2^4, GF(16), 2^31 - 1, 2^r, any or Z4")
            .at(value)
    })
}

fn field_of(value: YamlValue) -> Result<Field, Error> {
    let bare = bare(&value.scalar()?.text);
    let is_letter = |exponent: &str| {
        exponent.trim().trim_matches(['(', ')']).parse::<char>().is_ok_and(char::is_alphabetic)
    };
    match bare.rsplit_once('^').filter(|parts| is_letter(parts.1)).and_then(|parts| order_of(parts.0)) {
        Some(p) if p.bits() <= 512 && is_prime(&p) => Ok(Field::of_characteristic(&p)),
        Some(_) => Err(error!("a characteristic is a prime of up to 512 bits")
            .help("write it like `2^r` or `3^r`")
            .at(value)),
        None if bare == "any" => Ok(Field::integers()),
        None if ["z4", "z(4)", "z/4", "z/4z", "ℤ4"].contains(&&bare[..]) => Ok(Field::z4()),
        None => Field::of_order(&read_order(value)?, None).map_err(|cause| explain(&cause).at(value)),
    }
}

fn read_modulus(modulus: YamlValue, order: YamlValue, generator: &str) -> Result<Field, Error> {
    let size = read_order(order)?;
    let (p, _) = split_order(&size).map_err(|cause| explain(&cause).at(order))?;
    let prime = Field::of_order(&p, None).map_err(|cause| explain(&cause).at(order))?;
    if !prime.is_small() {
        return Err(error!("a large prime field takes no modulus")
            .help("give the prime as `order` alone")
            .at(modulus.key_spot()));
    }
    let typed = modulus.scalar()?;
    let text = typed.text.trim().to_lowercase();
    // The bits of a hexadecimal number are the coefficients,
    // and so are the digits of a decimal one to the base p.
    let base = if text.starts_with("0x") { 2 } else { prime.p() };
    let coefficients: Vec<Elem> = match order_of(&text).filter(|_| is_digits(&text) || text.starts_with("0x"))
    {
        Some(number) => {
            let rests = std::iter::successors(Some(number), |rest| Some(rest / base))
                .take_while(|rest| rest.bits() > 0);
            rests.map(|rest| (rest % base).try_into().unwrap_or(0)).collect()
        }
        None => {
            // A modulus is often written in x; it has one variable, whatever its name.
            let first_name = typed.text.char_indices().find_map(|(at, _)| names::scan(&typed.text[at..]));
            let variable = first_name.map_or(generator.to_string(), |found| found.0);
            let mut scope = Scope::new(prime, &variable, None, typed.text.len());
            scope.declare_parameter(&variable)?;
            let wire = scope.polynomial(modulus.source, typed)?;
            let dense = scope.program.coefficients_in(wire, 0, &scope.budget).ok();
            let dense = dense.and_then(|all| all.iter().map(|it| it.as_constant()).collect());
            dense.ok_or_else(|| error!("this is too large for a modulus, or no polynomial").at(modulus))?
        }
    };
    Field::of_order(&size, Some(&coefficients)).map_err(|cause| explain(&cause).at(modulus))
}
