//! Fixing parameters and sizes, as `--set a=1,b=g^2,k=3` does.

use std::sync::Arc;

use itertools::Itertools;

use super::cut::cut;
use crate::algebra::integers::term::Term;
use crate::algebra::program::{Expansion, Inverses};
use crate::algebra::{Elem, Poly};
use crate::error::{Blame, Error, error, excerpt, suggest};
use crate::family::{Family, Form, Origin};
use crate::input::expression::{Scope, Value};
use crate::input::limits;
use crate::input::reader::Input;
use crate::input::text::names::{self, Role};
use crate::input::text::separators::split_outside_brackets;
use crate::input::text::source::{Scalar, Source};

/// The two sides of each setting.
fn settings_in(source: &Source) -> Result<Vec<(Scalar, Scalar)>, Error> {
    let all = source.whole();
    let sides = |setting: &str| match setting.split_once('=') {
        Some((target, value)) => Ok((all.part(target.trim()), all.part(value.trim()))),
        None => Err(error!("a setting needs `=`")
            .help("write `--set a=1,b=g^2`")
            .at(source.spot(&all.part(setting)))),
    };
    split_outside_brackets(&all.text, ",;").map(str::trim).filter(|it| !it.is_empty()).map(sides).collect()
}

fn constants(typed: &Value, scope: &mut Scope) -> Result<Vec<Elem>, Error> {
    let wires = scope.in_the_field(typed.clone()).and_then(|it| scope.wires(&it))?;
    let elements: Option<Vec<Elem>> = scope.expanded(&wires)?.iter().map(Poly::as_constant).collect();
    elements.filter(|_| scope.denominators.is_empty()).ok_or_else(|| {
        error!("a parameter can be set to a constant only").help("relate parameters under `assume`")
    })
}

impl Family {
    /// The family with some parameters fixed, given as `a=1, b=g^2`, `m1..m7=1` or `u=[1, 2, 3]`. A setting
    /// may also change one of the `sizes`, or the `k` or `n` of a `polynomial`.
    ///
    /// ```
    /// let family = codefam::Family::from_catalogue("hadamard-4-gf16")?.set("a=1, b=g")?;
    /// assert_eq!(family.parameters(), ["c", "d"]);
    /// # Ok::<(), codefam::Error>(())
    /// ```
    pub fn set(&self, settings: &str) -> Result<Family, Error> {
        let source = Source::new("--set", settings);
        let (sizes, settings): (Vec<_>, Vec<_>) =
            settings_in(&source)?.into_iter().partition(|it| self.size_named(&it.0.text).is_some());
        let mut origin = self.origin.clone().unwrap_or_else(|| Origin {
            family: Arc::new(self.clone()),
            values: vec![None; self.parameters.len()],
            settings: Vec::new(),
        });
        if !sizes.is_empty() {
            let resized = origin.family.resized(&source, &sizes)?;
            let mut values = vec![None; resized.parameters.len()];
            for (former, (name, value)) in
                origin.family.parameters.iter().zip(&origin.values).enumerate().filter(|it| it.1.1.is_some())
            {
                let var = resized.parameters.iter().position(|it| it == name);
                let var = var.ok_or_else(|| resized.no_such_parameter(name))?;
                let integer = origin
                    .family
                    .ranges
                    .as_ref()
                    .zip(*value)
                    .and_then(|(it, place)| it.grid.integer(former, place));
                values[var] = integer.map(|it| resized.place_of(var, it)).transpose()?.or(*value);
            }
            if settings.is_empty() && values.iter().all(Option::is_none) {
                return Ok(resized);
            }
            origin = Origin { family: Arc::new(resized), values, ..origin };
        }
        origin.family.read_settings(&source, &settings, &mut origin.values)?;
        origin
            .settings
            .extend(settings.iter().map(|(target, value)| format!("{}={}", target.text, value.text)));
        Family { generator: self.generator.clone(), ..cut(origin)? }
            .settled(self.recipe.text.len().max(self.program.len()))
    }

    /// Whether a plain number that is given to `target` is read in base 16.
    #[cfg(feature = "python")]
    pub(super) fn reads_as_hexadecimal(&self, target: &str) -> Result<bool, Error> {
        let scope = self.scope(&Source::new("--set", target))?;
        if !scope.is_hexadecimal() || self.size_named(target).is_some() {
            return Ok(false);
        }
        // With other sizes there may be more parameters, so an unknown name counts as an element's.
        Ok(!self.parameters_named(target, &scope).is_ok_and(|all| all.iter().all(|&it| self.is_integer(it))))
    }

    fn is_integer(&self, var: usize) -> bool {
        self.ranges.as_ref().is_some_and(|it| it.grid.axes[var].first.is_some())
    }

    fn size_named(&self, typed: &str) -> Option<String> {
        let name = names::whole(typed).ok().filter(|name| !self.parameters.contains(name))?;
        let is_length = matches!(self.form, Form::Polynomial { .. })
            && !self.has_zeros
            && ["k", "n"].contains(&&name[..]);
        let size = self.sizes.iter().find(|size| names::key(&size.0) == names::key(&name));
        size.map(|size| size.0.clone()).or(is_length.then_some(name))
    }

    /// The family as its file gives it with other sizes.
    fn resized(&self, source: &Source, sizes: &[(Scalar, Scalar)]) -> Result<Family, Error> {
        let recipe = &self.recipe;
        let (mut overrides, mut scope) = (recipe.overrides.clone(), self.scope(source)?);
        if let Some((twice, _)) = sizes.iter().duplicates_by(|it| &it.0.text).next() {
            return Err(error!("`{}` is set twice", twice.text)
                .help("keep one value")
                .at(source.spot(twice)));
        }
        for (target, value) in sizes {
            let size = scope.whole_number(source, value)?;
            overrides.sizes.extend(self.size_named(&target.text).map(|name| (name, size)));
        }
        let family = Input::read(&Source::new(&recipe.name, &recipe.text), &overrides)?.into_family()?;
        Ok(Family { expect: None, ..family })
    }

    /// The polynomials of `--cases`.
    pub(crate) fn read_cases(&self, texts: &[String]) -> Result<Vec<Poly>, Error> {
        let source = Source::new("--cases", &texts.join(","));
        let (all, mut scope) = (source.whole(), self.scope(&source)?);
        let parts = split_outside_brackets(&all.text, ",;").map(str::trim).filter(|it| !it.is_empty());
        let mut expansion = Expansion::new(Inverses::Cleared);
        let poly = |part: &str| {
            let part = all.part(part);
            let wire = scope.polynomial(&source, &part)?;
            match expansion.numerator(&scope.program, wire, &scope.expansion_budget) {
                Ok(poly) if scope.denominators.is_empty() => Ok(poly),
                _ => Err(error!("a case needs a polynomial, within the limit of about two million terms")
                    .at(source.spot(&part))),
            }
        };
        let polys: Vec<Poly> = parts.map(poly).try_collect()?;
        if polys.len() > limits::CASES {
            return Err(error!("--cases is past the limit of {} polynomials", limits::CASES));
        }
        Ok(polys)
    }

    fn read_settings(
        &self,
        source: &Source,
        settings: &[(Scalar, Scalar)],
        values: &mut [Option<Elem>],
    ) -> Result<(), Error> {
        let mut scope = self.scope(source)?;
        for (target, value) in settings {
            let (typed, spot) = (scope.kept_value(source, value)?, source.spot(value));
            let targets = self.parameters_named(&target.text, &scope).at(source.spot(target))?;
            let elements =
                match targets.iter().map(|&var| self.is_integer(var)).all_equal_value() {
                    Ok(false) => constants(&typed, &mut scope),
                    Ok(true) => self.places(&typed, &targets),
                    Err(_) => Err(error!("some of these are integers, and some are not")
                        .help("set each kind by itself")),
                };
            let mut elements = elements.at(spot)?;
            if typed.is_scalar() {
                elements = elements.into_iter().cycle().take(targets.len()).collect();
            }
            if elements.len() != targets.len() {
                return Err(
                    error!("there are {} values for {} parameters", elements.len(), targets.len()).at(spot)
                );
            }
            for (var, &element) in targets.into_iter().zip(&elements) {
                if values[var].replace(element).is_some() {
                    return Err(error!("`{}` is set twice", self.parameters[var])
                        .help("keep one value")
                        .at(source.spot(target)));
                }
            }
        }
        Ok(())
    }

    /// The places of some integers in the ranges of their parameters.
    fn places(&self, typed: &Value, targets: &[usize]) -> Result<Vec<Elem>, Error> {
        let integers =
            typed.terms().and_then(|all| all.iter().map(Term::as_number).collect::<Option<Vec<_>>>());
        let integers = integers.ok_or_else(|| error!("a parameter with a range takes a whole number"))?;
        let count = if typed.is_scalar() { targets.len() } else { integers.len() };
        integers
            .iter()
            .cycle()
            .zip(targets.iter().cycle())
            .take(count)
            .map(|(&it, &var)| self.place_of(var, it))
            .collect()
    }

    fn place_of(&self, var: usize, integer: i128) -> Result<Elem, Error> {
        self.ranges.as_ref().and_then(|it| it.grid.place(var, integer)).ok_or_else(|| {
            error!("{integer} is out of the range of `{}`", self.parameters[var])
                .help("widen the range under `parameters`")
        })
    }

    /// The parameters that a name, a range of names or the name of an array stands for.
    fn parameters_named(&self, text: &str, scope: &Scope) -> Result<Vec<usize>, Error> {
        let names = names::range(text).unwrap_or_else(|| Ok(vec![names::whole(text)?]))?;
        let variables = |name: &String| {
            let meaning = scope.names.get(name).filter(|meaning| meaning.role == Role::Parameter);
            let is_digit = |it: char| it.is_ascii_digit();
            let entries = |stem: String| {
                let is_entry =
                    |it: &String| it.strip_prefix(&stem).is_some_and(|it| it.starts_with(is_digit));
                Some(self.parameters.iter().positions(is_entry).collect_vec())
                    .filter(|it| !it.is_empty() && !name.ends_with(is_digit))
            };
            match meaning.and_then(|it| scope.program.as_variable(scope.wire(&it.value).ok()?)) {
                Some(var) => Ok(vec![var as usize]),
                None => entries(name.clone())
                    .or_else(|| entries(format!("{name}_")))
                    .ok_or_else(|| self.no_such_parameter(name)),
            }
        };
        names.iter().map(variables).flatten_ok().collect()
    }

    /// What names mean in a flag.
    fn scope(&self, source: &Source) -> Result<Scope, Error> {
        let mut scope = Scope::new(self.field.clone(), &self.generator, self.integers, source.text.len());
        let subfield = self.subfield.as_ref().map(|it| it.field.q()).or(self.measure.subfield());
        (scope.keeps_tables, scope.subfield) = (self.ranges.is_some(), subfield.map(u64::from));
        self.parameters.iter().try_for_each(|name| scope.declare_parameter(name).map(drop))?;
        // Reports in JSON call the generator `g` whenever that name is free.
        if self.field.is_small() || self.field.is_extension() {
            let generator = Value::constant(self.field.generator);
            let _ = scope.names.declare("g", Role::Generator, generator);
        }
        self.sizes
            .iter()
            .for_each(|(name, size)| drop(scope.names.declare(name, Role::Size, Value::whole(*size))));
        Ok(scope)
    }

    fn no_such_parameter(&self, name: &str) -> Error {
        error!("`{name}` is not a parameter of {}", excerpt(&self.name)).help(
            match suggest(name, self.parameters.iter().map(String::as_str)) {
                Some(near) => format!("did you mean `{near}`?"),
                None if self.parameters.is_empty() => "this is a single code, with no parameters".to_string(),
                None => format!("its parameters are {}", excerpt(&self.parameters.join(", "))),
            },
        )
    }
}
