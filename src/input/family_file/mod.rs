//! The keys of a family file, read in the order in which they depend on each other.

mod declarations;
mod expect;
pub mod field_spec;
pub mod forms;
mod masks;
mod matrices;
pub mod polynomial;

use itertools::Itertools;

use super::assemble::systematic;
use super::expression::{Scope, Value};
use super::text::names::Role;
use super::yaml::document::{Keys, YamlValue};
use super::{limits, pasted};
use crate::algebra::{Domain, Var};
use crate::code::{MESSAGE, Measure};
use crate::error::{Blame, Error, error};
use crate::family::{Expect, Family, Overrides, Requirement};
use field_spec::FieldSpec;
use forms::{CODE_KEYS, Definition, Dimensions};
use polynomial::INDETERMINATE;

const ABOUT_THE_CODE: [&str; 8] = ["sizes", "parameters", "assume", "require", "k", "n", "message", "let"];

/// The version of the file format that this release reads.
const FORMAT: usize = 1;

/// The family, and why it is only a list of words if it is.
pub fn read(
    document: YamlValue,
    stem: String,
    field: Option<FieldSpec>,
    overrides: &Overrides,
) -> Result<(Family, Option<Error>), Error> {
    let known = [
        &["name", "description", "field"][..],
        &ABOUT_THE_CODE,
        &["symbol", "expect", "format", "$schema"],
        &CODE_KEYS,
    ];
    let (source, keys) = (document.source, document.keys(&known.concat())?);
    if let Some(format) =
        keys.get("format").filter(|format| !format.number(FORMAT).is_ok_and(|it| it == FORMAT))
    {
        return Err(error!("this release reads format {FORMAT} only").help("upgrade codefam").at(format));
    }
    let field = match (field, keys.get("field").map(FieldSpec::read).transpose()?) {
        (Some(field), Some(original)) => field.replacing(original),
        (Some(field), None) | (None, Some(field)) => field,
        (None, None) => {
            return Err(error!("the key `field` is missing")
                .help("add a line such as `field: 2`")
                .at(document));
        }
    };
    let (key, code) = code_key(&keys, document)?;
    let stated = code.scalar().map(|it| pasted::stated(&it.text)).unwrap_or_default();
    let field = stated.check_key(key).and_then(|()| match &stated.field {
        Some(stated) => stated.completing(Some(field)),
        None => Ok(field),
    });
    let mut scope = field.at(code)?.scope(overrides.integers, source.text.len());
    let sizes = keys.get("sizes").map(|it| declarations::sizes(it, &overrides.sizes, &mut scope));
    let mut sizes = sizes.transpose()?.unwrap_or_default();
    let mut given = dimensions(&keys, key, overrides, &mut sizes, &mut scope)?;
    let message = declare_message(&keys, key, code, &mut given, &mut scope)?;
    keys.get("parameters").map(|it| declarations::parameters(it, &mut scope)).transpose()?;
    if key == "polynomial" {
        let x = Value::scalar(scope.program.variable(INDETERMINATE));
        scope.names.declare("x", Role::Variable, x).at(code.key_spot())?;
    }
    keys.get("let").map(|it| declarations::abbreviations(it, &mut scope)).transpose()?;
    let Definition { form, typed_checks, typed_words, not_systematic } =
        forms::read(key, code, &mut given, &mut scope)?;
    scope.known.push(("n", form.n() as i128));
    scope.known.extend((key != "check").then_some(("k", form.k() as i128)));
    let assumptions = each(keys.get("assume"), |item| scope.assumptions(source, item.scalar()?, &form))?;

    let text = |key| keys.get(key).map(|it| it.scalar().map(|it| it.text.trim().to_string())).transpose();
    let mut family = Family::new(text("name")?.unwrap_or(stem), &scope, message, form, assumptions);
    (family.description, family.sizes, family.is_layer) = (text("description")?, sizes, key == "layer");
    family.typed_checks = typed_checks;
    if let Some(symbol) = keys.get("symbol") {
        family.measure = read_measure(symbol, &family, &mut scope)?;
    }
    family.expect = keys.get("expect").map(|it| Expect::read(it, &family.field)).transpose()?;
    let mut family = family.settled(source.text.len()).at(code.key_spot())?;
    let (n, k) = (family.form.n(), family.form.k());
    for (name, given, found) in [("k", given.k, k), ("n", given.n, n)] {
        if let Some(given) = given.filter(|&given| given != found && not_systematic.is_none()) {
            let error = error!("{name} is given as {given}, but `{key}` has {name} = {found}")
                .help("correct it or leave it out");
            return Err(error.at(keys.get(name).or(keys.get("message")).unwrap_or(code)));
        }
    }
    scope.known.push(("k", k as i128));
    let required = each(keys.get("require"), |it| scope.requirements(source, it.scalar()?, &family.form))?;
    family.requirement = required.into_iter().reduce(Requirement::and);
    family.check_support().at(keys.get("require").unwrap_or(code).key_spot())?;
    if let Some(words) = typed_words.filter(|_| family.needs_indeterminates()) {
        family.typed_checks = systematic::linear_checks(&words, k, &mut scope)?;
        family.program = scope.program.clone().into();
    }
    family.notes = scope.notes.finish(&scope.field);
    Ok((family, not_systematic))
}

fn each<T>(
    list: Option<YamlValue>,
    read: impl FnMut(YamlValue) -> Result<Vec<T>, Error>,
) -> Result<Vec<T>, Error> {
    list.map_or(Ok(Vec::new()), |list| list.items()?.into_iter().map(read).flatten_ok().collect())
}

fn code_key<'a>(keys: &Keys<'a>, document: YamlValue) -> Result<(&'static str, YamlValue<'a>), Error> {
    match keys.among(&CODE_KEYS)[..] {
        [only] => Ok(only),
        [] => Err(error!("no code is given")
            .help(format!("add one of the keys {}", CODE_KEYS.join(", ")))
            .at(document)),
        [(first, _), (second, value), ..] => {
            let help =
                "keep one of them; to rename the field's generator, write `field: {order: 16, generator: w}`";
            Err(error!("both `{first}` and `{second}` give the code").help(help).at(value.key_spot()))
        }
    }
}

/// The keys `k` and `n`. Of a polynomial they are sizes themselves, and sizes of those names stand for them.
fn dimensions(
    keys: &Keys,
    form: &str,
    overrides: &Overrides,
    sizes: &mut Vec<(String, i128)>,
    scope: &mut Scope,
) -> Result<Dimensions, Error> {
    let (mut found, is_polynomial) = ([None; 2], form == "polynomial");
    let is_declared = |name: &str| scope.names.get(name).is_some_and(|it| it.role == Role::Size);
    // Setting one of the two puts the other aside, since the degree ties them.
    let is_length = |name: &str| is_polynomial && ["k", "n"].contains(&name) && !is_declared(name);
    let set = overrides.sizes.iter().rfind(|it| is_length(&it.0)).cloned();
    for (found, name) in found.iter_mut().zip(["k", "n"]) {
        let limit = match name {
            _ if is_polynomial => limits::POLYNOMIAL_LENGTH,
            "k" if form != "check" => limits::DIMENSION,
            _ => limits::LENGTH,
        };
        let declared = sizes.iter().find(|it| it.0 == name).map(|it| it.1);
        let number = match (&set, keys.get(name)) {
            (Some((changed, number)), _) => (changed == name).then_some(*number),
            (None, Some(value)) if value.scalar()?.text.trim().bytes().all(|it| it.is_ascii_digit()) => {
                Some(value.number(limit)? as i128)
            }
            (None, Some(value)) => Some(scope.whole_number(value.source, value.scalar()?)?),
            (None, None) if is_polynomial => declared.filter(|_| keys.get("k").or(keys.get("n")).is_none()),
            (None, None) => declared.filter(|_| form == "f" && name == "k" && keys.get("message").is_none()),
        };
        let Some(number) = number else { continue };
        if !(1..=limit as i128).contains(&number) {
            let error = Error::new(if number < 1 {
                "a code needs at least one message variable".into()
            } else {
                format!("`{name}` is past the limit of {limit}")
            });
            return Err(keys.get(name).map_or(error.clone(), |value| error.at(value)));
        }
        sizes.extend((is_polynomial && declared.is_none()).then(|| (name.to_string(), number)));
        scope.known.push((name, number));
        *found = Some(number as usize);
    }
    Ok(Dimensions { k: found[0], n: found[1] })
}

/// The message variables, from `message` or, for `f`, from `k`.
fn declare_message(
    keys: &Keys,
    form: &str,
    code: YamlValue,
    given: &mut Dimensions,
    scope: &mut Scope,
) -> Result<Option<Vec<String>>, Error> {
    let origin = keys.get("message").or(keys.get("k")).unwrap_or(code);
    let names = match (keys.get("message"), given.k) {
        (Some(message), _) => declarations::message(message)?,
        _ if form != "f" => return Ok(None),
        (None, Some(k)) => {
            (1..=k).map(|i| (format!("x{i}"), origin.scalar().unwrap_or(origin.key).clone())).collect()
        }
        (None, None) => {
            return Err(error!("`f` needs the message variables")
                .help("add `k: 2` for x1 and x2, or name them: `message: [u, v]`")
                .at(code.key_spot()));
        }
    };
    if names.is_empty() {
        return Err(error!("a code needs at least one message variable").at(origin));
    }
    if let Some(k) = given.k.replace(names.len()).filter(|&k| k != names.len()) {
        let error = error!("`k` is {k}, but `message` has {} names", names.len()).help("keep one of the two");
        return Err(error.at(keys.get("k").unwrap_or(origin)));
    }
    for (place, (name, origin)) in names.iter().enumerate() {
        let variable = Value::scalar(scope.program.variable(MESSAGE + place as Var));
        scope.names.declare(name, Role::Variable, variable).at(code.source.spot(origin))?;
    }
    Ok(Some(names.into_iter().map(|entry| entry.0).collect()))
}

fn read_measure(symbol: YamlValue, family: &Family, scope: &mut Scope) -> Result<Measure, Error> {
    let n = family.form.n();
    match usize::try_from(scope.whole_number(symbol.source, symbol.scalar()?)?) {
        Ok(1) => Ok(family.measure),
        _ if family.field.domain == Domain::Z4 => {
            Err(error!("over Z4 the distance is Lee's, and `symbol` does not apply").at(symbol.key_spot()))
        }
        Ok(size @ 2..) if n.is_multiple_of(size) => Ok(Measure::Symbols(size)),
        _ => Err(error!("`symbol` must divide the length n = {n}")
            .help("it is the number of places in one symbol")
            .at(symbol)),
    }
}
