//! Subgroups of index two.
//!
//! Ties between words of one weight are broken by costs that the group keeps. A group that is transitive
//! leaves no such costs, and then half of it may give the shorter search.

use std::cmp::Reverse;

use itertools::Itertools;

use super::moves::Moves;

/// With more generators, not every way to split them is tried.
const SPLIT_GENERATORS: usize = 8;

type Permutation = Vec<usize>;

/// Two colours for the orbit of a symbol, which the generators in a set exchange and the others keep.
fn colouring(generators: &[Permutation], exchanging: usize, first: usize) -> Option<Vec<Option<bool>>> {
    let (mut colours, mut pending) = (vec![None; generators[0].len()], vec![(first, false)]);
    while let Some((symbol, colour)) = pending.pop() {
        match colours[symbol].replace(colour) {
            Some(earlier) if earlier != colour => return None,
            Some(_) => {}
            None => {
                let images = generators.iter().enumerate();
                pending.extend(images.map(|(at, map)| (map[symbol], colour ^ exchanges(exchanging, at))))
            }
        }
    }
    Some(colours)
}

fn exchanges(set: usize, generator: usize) -> bool {
    generator < SPLIT_GENERATORS && set >> generator & 1 == 1
}

/// Schreier's generators of the elements that keep the colours.
fn keeping(generators: &[Permutation], exchanging: usize) -> Vec<Permutation> {
    let after = |second: &Permutation, first: &Permutation| first.iter().map(|&it| second[it]).collect_vec();
    let there = &generators[exchanging.trailing_zeros() as usize];
    let back = (0..there.len()).sorted_by_key(|&it| there[it]).collect_vec();
    let both = |(at, map): (usize, &Permutation)| match exchanges(exchanging, at) {
        true => [after(&back, map), after(map, there)],
        false => [map.clone(), after(&back, &after(map, there))],
    };
    generators.iter().enumerate().flat_map(both).unique().collect()
}

/// The halves that split the orbit of a move. Those that break ties in the most stabilisers come first.
pub fn of(generators: &[Permutation], first: u32, moves: &Moves) -> impl Iterator<Item = Vec<Permutation>> {
    let broken = |exchanging: usize| {
        let colours = colouring(generators, exchanging, moves.symbol(first))?;
        let coloured =
            |row: &[(u32, ())]| row.iter().filter(|it| colours[moves.symbol(it.0)] == Some(true)).count();
        let count =
            moves.stabilisers.rows().filter(|row| row.len() % 2 == 0 && coloured(row) % 2 == 1).count();
        (count > 0).then_some((Reverse(count), exchanging))
    };
    let sets = 1..if moves.stabilisers.held() == 0 { 1 } else { 1 << generators.len().min(SPLIT_GENERATORS) };
    sets.filter_map(broken).sorted().map(|(_, exchanging)| keeping(generators, exchanging))
}
