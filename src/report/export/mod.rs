//! Scripts that define a family in another system, with a function for the distance of a member.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::algebra::program::Inverses;
use crate::algebra::spelling::greek::greek_spelling;
use crate::algebra::spelling::notation::{Notation, residue_polynomial};
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::code::MESSAGE;
use crate::family::Family;
use crate::logic::{Clause, Literal};

/// The equations that one assumption on a weight may become.
const MOST_CHOICES: f64 = 10_000.0;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum System {
    Singular,
    Gap,
    Sage,
    Magma,
}

/// Names that no system reserves: a small letter with digits stays, and any other gets a `_`.
fn safe_names<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut taken = FxHashSet::from_iter(["g".to_string()]);
    let safe = |name: &String| {
        let is_plain = name.starts_with(|it: char| it.is_ascii_lowercase())
            && name[1..].bytes().all(|it| it.is_ascii_digit());
        let spelled = |it: char| match it.is_ascii_alphanumeric() || it == '_' {
            true => it.to_string(),
            false => greek_spelling(it).unwrap_or("u").to_string(),
        };
        let mut safe: String =
            name.chars().map(spelled).chain((!is_plain).then(|| "_".to_string())).collect();
        while !taken.insert(safe.clone()) {
            safe.push('_');
        }
        safe
    };
    names.map(safe).collect()
}

fn field_definition(family: &Family, system: System) -> String {
    let field = &family.field;
    let (p, q, digits) = (field.p(), field.q(), field.modulus.iter().join(", "));
    match system {
        System::Singular if field.degree() == 1 => p.to_string(),
        System::Singular => format!("({p}, g)"),
        System::Gap if field.degree() == 1 || field.has_conway_modulus() => {
            format!("field := GF({q});;\ng := Z({q});;")
        }
        System::Gap => format!(
            "field := GF({q});;\n\
             g := RootsOfUPol(field, UnivariatePolynomial(GF({p}), [{digits}] * One(GF({p}))))[1];;"
        ),
        System::Sage if field.degree() == 1 => format!("field = GF({p})"),
        System::Sage => format!(
            "field = GF({q}, name=\"g\", modulus=PolynomialRing(GF({p}), \"t\")([{digits}]))\ng = field.gen()"
        ),
        System::Magma if field.degree() == 1 => format!("base_field := GF({p});"),
        System::Magma => format!("base_field<g> := ext<GF({p}) | Polynomial(GF({p}), [{digits}])>;"),
    }
}

/// A note on each key of the family that a script has no place for.
pub fn omissions(family: &Family) -> impl Iterator<Item = String> {
    let keys = [("require", family.requirement.is_some()), ("minimise", family.objective.is_some())];
    keys.into_iter()
        .filter(|it| it.1)
        .map(|it| format!("the script defines the family, and leaves `{}` out", it.0))
}

/// The family must have polynomials; see `Family::require_polynomials`.
pub fn script(family: &Family, system: System, budget: &Budget) -> Limited<String> {
    let encoder = family.form.expand(&family.program, Inverses::Cleared, budget)?.encoder;
    let (field, m, k) = (&family.field, family.parameters.len(), encoder.k());
    let names = safe_names(family.parameters.iter().chain(&family.message_names()));
    let variables = (0..m as u32).chain(MESSAGE..).zip(names.clone());
    let notation = Notation { field: field.clone(), generator: "g".into(), names: variables.collect() };
    let mut relations: Vec<(Poly, bool)> = Vec::new();
    for Clause { need, literals } in family.assumed().iter() {
        // So many hold exactly if every choice of all but so many less one has one that does.
        let size = (literals.len() + 1).saturating_sub(*need);
        if binomial_estimate(literals.len(), size) > MOST_CHOICES {
            return Err(budget.refuse("a `weight` takes more than 10,000 equations"));
        }
        for choice in literals.iter().combinations(size) {
            relations.push(relation(&choice, field, budget)?);
        }
    }
    // Singular has no empty ideal, so its lists of assumptions start with one that always holds.
    let filler = |zero: bool| (system == System::Singular).then(|| Poly::constant((!zero).into()));
    let assumed = |zero: bool| {
        filler(zero).into_iter().chain(relations.iter().filter(move |it| it.1 == zero).map(|it| it.0.clone()))
    };
    let listed =
        |polys: Vec<Poly>| polys.iter().map(|poly| format!("\n    {}", notation.poly(poly))).join(",");
    let (template, comment) = match system {
        System::Singular => (include_str!("singular.txt"), "//"),
        System::Gap => (include_str!("gap.txt"), "#"),
        System::Sage => (include_str!("sage.txt"), "#"),
        System::Magma => (include_str!("magma.txt"), "//"),
    };
    let modulus = (field.degree() > 1).then(|| residue_polynomial(&field.modulus, "g"));
    let cleared = "Each place is multiplied by its denominators, which keeps every distance.";
    let about = [
        Some(family.name.clone()),
        family.description.clone(),
        modulus.as_ref().map(|it| format!("g is a root of {it}.")),
        family.program.divides().then(|| cleared.into()),
    ];
    let inert = |line: String| line.replace(|it: char| it.is_control() || it == '\\', " ");
    let about = about.into_iter().flatten().map(|line| format!("{comment} {}\n", inert(line)));
    let from_lists =
        names.iter().enumerate().map(|(at, name)| format!("  {name} := values[{}];", at + 1)).join("\n");
    let fillings = [
        ("FIELD", field_definition(family, system)),
        ("MINPOLY", modulus.map_or(String::new(), |modulus| format!("minpoly = {modulus};\n"))),
        ("EXPONENT", (2 * u64::from(field.q())).clamp(32_767, 2_147_483_647).to_string()),
        ("VARIABLES", names.join(", ")),
        ("PARAMETERS", names[..m].join(", ")),
        ("ASSIGNMENTS", from_lists),
        ("COORDINATES", listed(encoder.coordinates(field, budget)?)),
        ("NONZERO", listed(assumed(false).collect())),
        ("ZERO", listed(assumed(true).collect())),
        ("AFFINE", encoder.linear_part(field, budget)?.is_some().to_string()),
        ("M", m.to_string()),
        ("K", k.to_string()),
        ("Q", field.q().to_string()),
    ];
    let body = fillings
        .iter()
        .fold(template.to_string(), |script, (key, value)| script.replace(&format!("@{key}@"), value));
    Ok(about.chain([body]).collect())
}

/// One polynomial that vanishes (true), or does not, exactly where one of some literals holds.
fn relation(literals: &[&Literal], field: &Field, budget: &Budget) -> Limited<(Poly, bool)> {
    if let [literal] = literals {
        return Ok((literal.atom.poly().clone(), literal.zero));
    }
    let mut product = Poly::constant(1);
    for Literal { atom, zero } in literals {
        // P^(q-1) - 1 vanishes exactly where P does not.
        let vanishing = match zero {
            true => atom.poly().clone(),
            false => atom.poly().pow((field.q() - 1).into(), field, budget)?.sub(&Poly::constant(1), field),
        };
        product = product.mul_reduced(&vanishing, field, budget)?;
    }
    Ok((product, true))
}
