//! The key `zeros`: a cyclic code by the exponents of its zeros.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::polynomial;
use crate::algebra::cyclotomy::{Cyclotomy, coset};
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::scalar_matrix;
use crate::algebra::{Domain, univariate};
use crate::budget::Budget;
use crate::error::{Blame, Error, error};
use crate::family::Form;
use crate::input::expression::Scope;
use crate::input::limits;
use crate::input::yaml::document::YamlValue;

pub fn read(code: YamlValue, n: Option<usize>, scope: &mut Scope) -> Result<Form, Error> {
    let field = &scope.field.clone();
    let n = check_length(n, scope).at(code.key_spot())?;
    scope.ranged.moduli.push(n as i128);
    let mut exponents = BTreeSet::new();
    for item in code.items()? {
        let listed = scope.integer_list(item.source, item.scalar()?)?;
        exponents.extend(listed.into_iter().map(|it| it.rem_euclid(n as i128) as usize));
    }
    let roots =
        Cyclotomy::new(n, field, &Budget::default()).map_err(|_| Error::bug("no root of unity was found"))?;
    let conjugating = scope.linear_over.map_or(roots.multiplier, |order| (order % n as u64) as usize);
    let (mut is_zero, mut leaders) = (vec![false; n], Vec::new());
    for zero in exponents.into_iter().flat_map(|it| coset(it, conjugating, n)) {
        if !is_zero[zero] {
            coset(zero, roots.multiplier, n).for_each(|it| is_zero[it] = true);
            leaders.push(zero);
        }
    }
    let degree = is_zero.iter().filter(|&&it| it).count();
    polynomial::check_size(n, degree).at(code)?;
    if degree == n {
        return Ok(Form::Span(vec![vec![Wire::ZERO; n]]));
    } else if degree == 0 {
        let everything = (n * n <= limits::MATRIX_ENTRIES).then(|| Form::Span(scalar_matrix(n, Wire::ONE)));
        return everything.ok_or_else(|| error!("there are no zeros, so every vector is a word").at(code));
    }
    let times =
        |product: Vec<_>, zero: usize| univariate::mul(&product, &roots.minimal_polynomial(zero), field);
    let generator = leaders.into_iter().fold(vec![1], times);
    Ok(Form::Polynomial { lower: generator[..degree].iter().map(|&it| Wire::Constant(it)).collect_vec(), n })
}

fn check_length(n: Option<usize>, Scope { field, .. }: &Scope) -> Result<usize, Error> {
    let n = n.ok_or_else(|| {
        error!("`zeros` needs the length `n`").help("the zeros are powers of an n-th root of unity")
    })?;
    let p = field.characteristic();
    if field.domain.is_many_fields() || field.domain == Domain::Z4 {
        Err(error!("`zeros` needs one field, and `{field}` is not one")
            .help("name a field, or give the generator under `polynomial`"))
    } else if usize::try_from(&p).is_ok_and(|p| n.is_multiple_of(p)) {
        Err(error!("there is no primitive root of unity of order {n} in characteristic {p}")
            .help("for repeated roots, give the generator under `polynomial`"))
    } else if Cyclotomy::cost(n, field) > limits::ROOT_OF_UNITY {
        Err(error!("the roots of unity of order {n} over {field} are past the limit of work to find")
            .help("give the generator under `polynomial`"))
    } else {
        Ok(n)
    }
}
