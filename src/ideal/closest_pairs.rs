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

/// The closest pairs, in the order of their messages.
pub fn closest_pairs(encoder: &Encoder, field: &Field, budget: &Budget) -> Limited<Vec<Pair>> {
    let map = CodeMap::new(encoder, Vec::new(), field, budget)?;
    let (k, space) = (map.k, Space { field: field.clone(), dimension: 2 * map.k });
    for t in 1..=encoder.n() + 1 {
        budget.announce(format!("computing the basis of I^{t}"));
        let basis = map.basis(Request::any(Ideal::Distance(t)), budget)?;
        let shifts =
            basis.iter().filter_map(|element| element[0].0.as_variable()).filter(|&var| var >= SECOND);
        if shifts.count() == k {
            continue;
        }
        let number = |var: Var| if var >= SECOND { var - SECOND + k as Var } else { var - MESSAGE };
        let mut variety = Condition::default();
        for poly in proper(basis, field) {
            variety.require(Claim::zero(poly.renamed(number, field), field));
        }
        let points = space.list(&variety, usize::MAX, budget)?;
        let messages = points.iter().map(|point| {
            let (first, shift) = point.split_at(k);
            [first.to_vec(), first.iter().zip(shift).map(|(&x, &delta)| field.add(x, delta)).collect()]
        });
        let order =
            if let Encoder::Words { k: 0, words } = encoder { words.dictionary_order() } else { Vec::new() };
        let pair = |messages: [Vec<Elem>; 2]| match encoder {
            Encoder::Words { k: 0, words } => {
                let rows = messages.map(|number| words.row(order[index_of(&number, field.q())]));
                Pair::of_words(
                    rows.map(|row| row.iter().map(|&it| words.entry(it).constant_term()).collect()),
                )
            }
            _ => Pair::of_messages(messages, encoder, field),
        };
        return Ok(messages.filter(|[first, second]| first < second).sorted().map(pair).collect());
    }
    Ok(Vec::new())
}
