//! The paper's way to the closest pairs: the points off the diagonal of the first V(I^t) that has any.

use itertools::Itertools;

use super::{CodeMap, Ideal, Request, SECOND};
use crate::algebra::groebner::proper;
use crate::algebra::integers::combinatorics::index_of;
use crate::algebra::{Elem, Field, Var};
use crate::budget::{Budget, Limited};
use crate::code::{Encoder, MESSAGE, Pair};
use crate::count::Space;
use crate::logic::{Claim, Condition};

/// In the order of their messages.
pub fn closest_pairs(encoder: &Encoder, field: &Field, budget: &Budget) -> Limited<Vec<Pair>> {
    let map = CodeMap::new(encoder, Vec::new(), field, budget)?;
    let (k, space) = (map.k, Space { field: field.clone(), dimension: 2 * map.k });
    for t in 1..=encoder.n() + 1 {
        budget.announce(format!("computing the basis of I^{t}"));
        let basis = map.basis(Request::any(Ideal::Distance(t)), budget)?;
        if basis.iter().filter(|element| element[0].0.as_variable().is_some_and(|var| var >= SECOND)).count()
            == k
        {
            continue;
        }
        let (mut variety, number) =
            (
                Condition::default(),
                |var: Var| if var >= SECOND { var - SECOND + k as Var } else { var - MESSAGE },
            );
        proper(basis, field)
            .iter()
            .for_each(|poly| variety.require(Claim::zero(poly.renamed(number, field), field)));
        let points = space.list(&variety, usize::MAX, budget)?;
        let messages = points.iter().map(|point| {
            let (first, shift) = point.split_at(k);
            [first.to_vec(), first.iter().zip(shift).map(|(&x, &delta)| field.add(x, delta)).collect()]
        });
        let order =
            if let Encoder::Words { k: 0, words } = encoder { words.dictionary_order() } else { Vec::new() };
        let pair = |messages: [Vec<Elem>; 2]| match encoder {
            Encoder::Words { k: 0, words } => {
                let word = |number: Vec<Elem>| {
                    words
                        .row(order[index_of(&number, field.q())])
                        .iter()
                        .map(|&it| words.entry(it).constant_term())
                        .collect()
                };
                Pair::of_words(messages.map(word))
            }
            _ => Pair::of_messages(messages, encoder, field),
        };
        return Ok(messages.filter(|[first, second]| first < second).sorted().map(pair).collect());
    }
    Ok(Vec::new())
}
