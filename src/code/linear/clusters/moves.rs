//! What a cluster grows by. A *move* gives one symbol one value other than zero, so a word is a set of moves.

use itertools::Itertools;

use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::{Elem, Field};
use crate::code::linear::kernel::Kernel;
use crate::policy::capacity;

/// Moves are numbered by symbol, and then by value. The first place of a symbol is the lowest digit of that.
pub struct Moves {
    pub field: Field,
    width: usize,
    /// The moves of one symbol.
    pub values: u32,
    /// For each move, what it adds to the checks.
    pub syndromes: Sparse,
    /// For each check, the moves that change it.
    pub of_check: Sparse<()>,
    /// For each move, whether no other symbol meets two of its checks.
    pub is_unlooped: Vec<bool>,
    /// The moves of each multiple of each light stabiliser, and for each move those that have it.
    pub stabilisers: Sparse<()>,
    pub stabilisers_of: Sparse<()>,
}

impl Moves {
    /// The entries in the syndromes of all moves; `None` if they are too many to hold.
    pub fn entries(kernel: &Kernel) -> Option<usize> {
        let values = (kernel.field().q() as usize).checked_pow(kernel.measure.width() as u32)? - 1;
        values.checked_mul(kernel.rows().held().max(kernel.n())).filter(|&it| it <= capacity::CLUSTER_ENTRIES)
    }

    pub fn new(kernel: &Kernel) -> Moves {
        let (field, width, columns) = (kernel.field(), kernel.measure.width(), kernel.rows().transposed());
        let values = field.q().pow(width as u32) - 1;
        let (mut syndromes, mut terms) = (Sparse::new(columns.width()), Vec::new());
        for one in 0..(kernel.n() / width) as u32 * values {
            let multiples = entries(one, values, width, field.q()).flat_map(|(place, factor)| {
                columns.row(place).iter().map(move |it| (it.0, field.mul(factor, it.1)))
            });
            terms.clear();
            terms.extend(multiples);
            terms.sort_unstable();
            let sum =
                |terms: &[(u32, Elem)]| (terms[0].0, terms.iter().fold(0, |sum, it| field.add(sum, it.1)));
            syndromes.push(terms.chunk_by(|a, b| a.0 == b.0).map(sum));
        }
        let of_check = syndromes.transposed().pattern();
        let mut stabilisers = Sparse::new(syndromes.height());
        for row in kernel.stabilisers().into_iter().flat_map(Sparse::rows) {
            let symbols = || row.chunk_by(|a, b| a.0 as usize / width == b.0 as usize / width);
            if symbols().count() <= capacity::WATCHED_STABILISER
                && stabilisers.held() < capacity::CLUSTER_ENTRIES
            {
                for factor in 1..field.q() {
                    stabilisers.push_set(symbols().map(|part| move_of(part, factor, values, width, field)));
                }
            }
        }
        Moves {
            field: field.clone(),
            width,
            values,
            is_unlooped: unlooped(&syndromes, &of_check, values),
            syndromes,
            of_check,
            stabilisers_of: stabilisers.transposed(),
            stabilisers,
        }
    }

    pub fn count(&self) -> usize {
        self.syndromes.height()
    }

    pub fn symbol(&self, one: u32) -> usize {
        (one / self.values) as usize
    }

    /// The places of a move, with their entries.
    pub fn entries_of(&self, one: u32) -> impl Iterator<Item = (usize, Elem)> + use<> {
        entries(one, self.values, self.width, self.field.q())
    }

    pub fn word(&self, moves: impl Iterator<Item = u32>) -> Vec<Elem> {
        let mut word = vec![0; self.count() / self.values as usize * self.width];
        moves.flat_map(|it| self.entries_of(it)).for_each(|(place, entry)| word[place] = entry);
        word
    }

    /// Some permutations of the symbols as permutations of the moves, and the scaling of all words.
    pub fn generators(&self, permutations: &[Vec<usize>]) -> Vec<Vec<u32>> {
        let (all, values) = (0..self.count() as u32, self.values);
        let permuted = |images: &Vec<usize>| {
            all.clone().map(|one| images[self.symbol(one)] as u32 * values + one % values).collect()
        };
        let scaled = |one: u32| {
            let part = self.entries_of(one).map(|(place, entry)| (place as u32, entry)).collect_vec();
            move_of(&part, self.field.primitive, values, self.width, &self.field)
        };
        let scaling = (!self.field.is_gf2()).then(|| all.clone().map(scaled).collect());
        permutations.iter().map(permuted).chain(scaling).collect()
    }
}

fn entries(one: u32, values: u32, width: usize, q: u32) -> impl Iterator<Item = (usize, Elem)> + use<> {
    let (first, value) = ((one / values) as usize * width, one % values + 1);
    (0..width).map(move |at| (first + at, value / q.pow(at as u32) % q)).filter(|it| it.1 != 0)
}

/// The move that is a multiple of some entries of one symbol.
fn move_of(part: &[(u32, Elem)], factor: Elem, values: u32, width: usize, field: &Field) -> u32 {
    let digit =
        |&(place, entry): &(u32, Elem)| field.mul(factor, entry) * field.q().pow(place % width as u32);
    part[0].0 / width as u32 * values + part.iter().map(digit).sum::<u32>() - 1
}

fn unlooped(syndromes: &Sparse, of_check: &Sparse<()>, values: u32) -> Vec<bool> {
    let mut met_by = vec![u32::MAX; syndromes.height()];
    let is_unlooped = |(one, checks): (u32, &[(u32, Elem)])| {
        let others = checks.iter().flat_map(|check| of_check.row(check.0 as usize)).map(|it| it.0);
        let mut others = others.filter(|other| other / values != one / values);
        // A move with very many neighbours is taken to have a loop.
        others.by_ref().take(1 << 10).all(|other| std::mem::replace(&mut met_by[other as usize], one) != one)
            && others.next().is_none()
    };
    (0..).zip(syndromes.rows()).map(is_unlooped).collect()
}
