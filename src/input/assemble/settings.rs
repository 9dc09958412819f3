//! Fixing parameters and sizes, as `--set a=1,b=g^2,k=3` does.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::program::{Expansion, Inverses, Program, Wire};
use crate::algebra::{Elem, Poly, Var};
use crate::code::MESSAGE;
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
            for (name, value) in
                origin.family.parameters.iter().zip(&origin.values).filter(|it| it.1.is_some())
            {
                let var = resized.parameters.iter().position(|it| it == name);
                values[var.ok_or_else(|| resized.no_such_parameter(name))?] = *value;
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

    fn size_named(&self, typed: &str) -> Option<String> {
        let name = names::whole(typed).ok().filter(|name| !self.parameters.contains(name))?;
        let is_length = matches!(self.form, Form::Polynomial { .. }) && ["k", "n"].contains(&&name[..]);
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
            let (typed, spot) = (scope.any_value(source, value)?, source.spot(value));
            let constants = scope.wires(&typed).and_then(|wires| scope.expanded(&wires)).at(spot)?;
            let elements: Option<Vec<Elem>> = constants.iter().map(Poly::as_constant).collect();
            let Some(elements) = elements.filter(|_| scope.denominators.is_empty()) else {
                let error = error!("a parameter can be set to a constant only");
                return Err(error.help("relate parameters under `assume`").at(spot));
            };
            let targets = self.parameters_named(&target.text, &scope).at(source.spot(target))?;
            if !typed.is_scalar() && elements.len() != targets.len() {
                return Err(
                    error!("there are {} values for {} parameters", elements.len(), targets.len()).at(spot)
                );
            }
            for (var, &element) in targets.into_iter().zip(elements.iter().cycle()) {
                if values[var].replace(element).is_some() {
                    return Err(error!("`{}` is set twice", self.parameters[var])
                        .help("keep one value")
                        .at(source.spot(target)));
                }
            }
        }
        Ok(())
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
        self.parameters.iter().try_for_each(|name| scope.declare_parameter(name).map(drop))?;
        // Reports in JSON call the generator `g` whenever that name is free.
        if self.field.is_small() || self.field.is_extension() {
            let generator = Value::constant(self.field.generator);
            let _ = scope.names.declare("g", Role::Generator, generator);
        }
        self.sizes
            .iter()
            .for_each(|(name, size)| drop(scope.names.declare(name, Role::Size, Value::Whole(*size, None))));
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

/// The family in the parameters that are left. It is not settled yet.
fn cut(origin: Origin) -> Result<Family, Error> {
    let (whole, values) = (&*origin.family, &origin.values);
    let free = values.iter().positions(Option::is_none).map(|var| var as Var).collect_vec();
    let renumber = |var: Var| if var >= MESSAGE { var } else { free.partition_point(|&it| it < var) as Var };
    let value_of = |var: Var| *values.get(var as usize)?;
    let mut program = Program::new(&whole.field);
    let moved = whole.program.copy_into(&mut program, &|var, new: &mut Program| {
        value_of(var).map_or_else(|| new.variable(renumber(var)), Wire::Constant)
    });
    let mut family = Family { program: Arc::new(program), expect: None, ..whole.clone() };
    family.parameters = free.iter().map(|&var| whole.parameters[var as usize].clone()).collect();
    let literals = family.assumptions.iter_mut().flat_map(|it| &mut it.clauses).flatten();
    literals.for_each(|literal| literal.0 = moved(literal.0));
    family.typed_checks.iter_mut().for_each(|wire| *wire = moved(*wire));
    match &mut family.form {
        Form::Expanded(encoder) => {
            *encoder = encoder
                .map(|poly| Ok(poly.assign(value_of, &whole.field).renamed(renumber, &whole.field)))
                .map_err(|stop| Error::new(stop.to_string()))?
        }
        Form::Generator(rows) | Form::Check { rows, .. } => {
            rows.iter_mut().flatten().for_each(|wire| *wire = moved(*wire))
        }
        Form::Polynomial { lower, .. } => lower.iter_mut().for_each(|wire| *wire = moved(*wire)),
    }
    Ok(Family { origin: Some(origin), ..family })
}
