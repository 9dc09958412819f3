//! The entries of `require`.

use std::sync::Arc;

use itertools::Itertools;

use super::lexer::Fault;
use super::syntax::{Expression, Kind};
use super::{Scope, Value};
use crate::error::{Error, error};
use crate::family::property::{AnyProperty, Distance, DualDistance, MaximallyRecoverable, Recovers};
use crate::family::{Form, Requirement};
use crate::input::text::source::{Scalar, Source};

/// How a property is written.
enum Syntax {
    /// Its name alone.
    Name(fn() -> AnyProperty),
    /// A figure that is compared with a number. The property is that the figure reaches the number.
    Figure(fn(usize) -> AnyProperty),
    /// A call on some places.
    Places(fn(Vec<usize>) -> AnyProperty),
}

/// Each property by its name, with what follows that in an example.
const PROPERTIES: &[(&str, &str, Syntax)] = &[
    ("distance", " = 5", Syntax::Figure(|t| Arc::new(Distance(t)))),
    ("dual_distance", " >= 3", Syntax::Figure(|t| Arc::new(DualDistance(t)))),
    ("recovers", "(1, 2, 7)", Syntax::Places(|erased| Arc::new(Recovers(erased)))),
    ("maximally_recoverable", "", Syntax::Name(|| Arc::new(MaximallyRecoverable))),
];

impl Scope {
    /// One or more requirements, with commas between.
    pub fn requirements(
        &mut self,
        source: &Source,
        scalar: &Scalar,
        form: &Form,
    ) -> Result<Vec<Requirement>, Error> {
        self.read_all(source, scalar, true, |scope, expression, _| {
            let requirement = scope.requirement(expression, form.n())?;
            let note =
                requirement.properties().find_map(|it| it.note_on_rank(matches!(form, Form::Check { .. })));
            if let Some(note) = note.filter(|_| scope.may_lose_rank(form)) {
                scope.notes.state(note.into());
            }
            Ok(requirement)
        })
    }

    fn requirement(&mut self, expression: &Expression, n: usize) -> Result<Requirement, Fault> {
        for &(name, _, ref syntax) in PROPERTIES {
            match (syntax, &expression.kind) {
                (Syntax::Name(make), Kind::Name(typed)) if typed == name => {
                    return Ok(Requirement::single(name.into(), make()));
                }
                (
                    Syntax::Figure(reaches),
                    Kind::Relation(relation @ ('=' | '<' | '>' | '≤' | '≥'), sides),
                ) if sides[0].as_name() == Some(name) => {
                    let negative = |_| error!("a {} is not negative", name.replace('_', " ")).at(&sides[1]);
                    let value = usize::try_from(self.integer(&sides[1])?).map_err(negative)?;
                    return Ok(Requirement::comparing(name, *reaches, *relation, value));
                }
                (Syntax::Places(make), Kind::Call(typed, arguments)) if typed == name => {
                    let places = self.places(arguments, n)?;
                    let ask = format!("{name}({})", places.iter().map(|place| place + 1).join(", "));
                    return Ok(Requirement::single(ask, make(places)));
                }
                _ => {}
            }
        }
        let examples = PROPERTIES.iter().map(|(name, example, _)| format!("`{name}{example}`")).join(", ");
        Err(error!("this is not a requirement").help(format!("write one of {examples}")).at(expression))
    }

    /// The places that some arguments name, ascending and counted from 0.
    fn places(&mut self, arguments: &[Expression], places: usize) -> Result<Vec<usize>, Fault> {
        let mut erased = Vec::new();
        for argument in arguments {
            let flat = |it| if let Value::List(items, _) = it { items.to_vec() } else { vec![it] };
            for item in self.spread(argument)?.into_iter().flat_map(flat) {
                let Some(place) = item.as_whole().filter(|it| (1..=places as i128).contains(it)) else {
                    let error = error!("a place is a number from 1 to {places}");
                    return Err(error.help("places are counted from 1").at(argument));
                };
                erased.push(place as usize - 1);
            }
        }
        Ok(erased.into_iter().sorted().dedup().collect())
    }
}
