//! Where clusters start. Once no wanted word has some move, or some pair of moves, none has any image of it
//! under the code's group; so each stage bars an orbit from all later ones.

use std::cmp::Reverse;
use std::fmt;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::moves::Moves;
use crate::algebra::matrix::sparse::Sparse;
use crate::policy::capacity;

/// What a symbol costs. The dear ones cost one more, which only breaks ties between words of one weight.
pub const CHEAP: i32 = 4 * capacity::WATCHED_STABILISER as i32;

/// The words that have one move, and perhaps a second.
pub struct Stage {
    pub first: u32,
    pub second: Option<u32>,
    /// The orbit of the first move, as a part of the order. All moves before it are barred.
    pub orbit: Range<usize>,
    /// The most checks that a move which is left can change.
    pub heaviest: usize,
}

pub struct Stages {
    pub list: Vec<Stage>,
    /// The moves, orbit after orbit, and the place of each in that order.
    pub order: Vec<u32>,
    pub places: Vec<u32>,
    /// For each move, those that it excludes, each with the first stage in which it does.
    pub apart: Sparse<u32>,
    /// For each move. The group keeps it, and it is the same for all moves of a symbol.
    pub costs: Vec<i32>,
    /// The generators of the group, and the seed of the choices that it leaves.
    pub permutations: Vec<Vec<usize>>,
    seed: u64,
}

/// The text for the cut of a job.
impl fmt::Display for Stages {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let group = self.permutations.iter().map(|it| it.iter().format(",")).format(";");
        write!(out, "stages {} modulo {group}", self.seed)
    }
}

/// The orbits of all moves, each starting with its least. Those that change the most checks come first.
fn orbits(moves: &Moves, generators: &[Vec<u32>]) -> (Vec<u32>, Vec<Range<usize>>) {
    let (mut order, mut orbits, mut is_seen) = (Vec::new(), Vec::new(), vec![false; moves.count()]);
    for first in (0..moves.count()).sorted_by_key(|&it| Reverse(moves.syndromes.row(it).len())) {
        let (start, mut next) = (order.len(), order.len());
        order.extend((!std::mem::replace(&mut is_seen[first], true)).then_some(first as u32));
        while let Some(&one) = order.get(next) {
            let images = generators.iter().map(|it| it[one as usize]);
            order.extend(images.filter(|&it| !std::mem::replace(&mut is_seen[it as usize], true)));
            next += 1;
        }
        orbits.extend((next > start).then_some(start..next));
    }
    (order, orbits)
}

impl Stages {
    /// With `by_pairs`, the start of an orbit is split by the second move in one of its checks.
    /// A `seed` other than 0 shuffles those moves, and may choose another check and other costs.
    pub fn new(moves: &Moves, permutations: Vec<Vec<usize>>, by_pairs: bool, seed: u64) -> Stages {
        let (generators, mut random) = (moves.generators(&permutations), fastrand::Rng::with_seed(seed));
        let ((order, orbits), mut places) = (orbits(moves, &generators), vec![0; moves.count()]);
        (0..).zip(&order).for_each(|(at, &one)| places[one as usize] = at);
        let (mut list, mut pairs) = (Vec::new(), Pairs::default());
        for orbit in &orbits {
            let (first, checks) = (order[orbit.start], moves.syndromes.row(order[orbit.start] as usize));
            let stage = |second| Stage { first, second, orbit: orbit.clone(), heaviest: checks.len() };
            let is_moved = orbit.len() >= moves.field.q() as usize;
            let checks = if by_pairs && is_moved && pairs.has_room() { checks } else { &[] };
            let mut rows = checks.iter().map(|it| moves.of_check.row(it.0 as usize).to_vec()).collect_vec();
            if seed > 0 {
                random.shuffle(&mut rows);
                rows.iter_mut().for_each(|row| random.shuffle(row));
            }
            let Some(others) = rows.into_iter().min_by_key(Vec::len) else {
                list.push(stage(None));
                continue;
            };
            for (second, ()) in others {
                let is_free = places[second as usize] as usize >= orbit.start;
                if is_free
                    && moves.symbol(second) != moves.symbol(first)
                    && !pairs.seen.contains(&(first, second))
                {
                    list.push(stage(Some(second)));
                    pairs.add_orbit((first, second), list.len() as u32, &generators);
                }
            }
        }
        Stages {
            list,
            costs: costs(moves, &order, &orbits, seed % 2 == 1),
            order,
            places,
            apart: pairs.by_move(moves.count()),
            permutations,
            seed,
        }
    }
}

/// Every other orbit of symbols is dear: the first too, unless it `starts_cheap`.
fn costs(moves: &Moves, order: &[u32], orbits: &[Range<usize>], starts_cheap: bool) -> Vec<i32> {
    let (mut of_symbol, mut is_dear) = (vec![0; moves.count() / moves.values as usize], starts_cheap);
    for orbit in orbits.iter().map(|it| &order[it.clone()]) {
        if of_symbol[moves.symbol(orbit[0])] == 0 {
            is_dear = !is_dear;
            orbit.iter().for_each(|&one| of_symbol[moves.symbol(one)] = CHEAP + i32::from(is_dear));
        }
    }
    (0..moves.count() as u32).map(|one| of_symbol[moves.symbol(one)]).collect()
}

/// Pairs of moves in both orders.
#[derive(Default)]
struct Pairs {
    seen: FxHashSet<(u32, u32)>,
    /// Each with its first stage.
    list: Vec<(u32, u32, u32)>,
}

impl Pairs {
    fn has_room(&self) -> bool {
        self.list.len() < capacity::PAIRS_KEPT_APART
    }

    /// A part of the orbit will do, since a pair that is not barred only costs time.
    fn add_orbit(&mut self, (a, b): (u32, u32), stage: u32, generators: &[Vec<u32>]) {
        let mut next = self.list.len();
        self.add([a, b], stage);
        while let Some(&(a, b, _)) = self.list.get(next).filter(|_| self.has_room()) {
            generators.iter().for_each(|it| self.add([it[a as usize], it[b as usize]], stage));
            next += 2;
        }
    }

    fn add(&mut self, [a, b]: [u32; 2], stage: u32) {
        if self.seen.insert((a, b)) && self.seen.insert((b, a)) {
            self.list.extend([(a, b, stage), (b, a, stage)]);
        }
    }

    fn by_move(mut self, moves: usize) -> Sparse<u32> {
        self.list.sort_unstable();
        let mut rest = self.list.iter().peekable();
        let mut apart = Sparse::new(moves);
        (0..moves as u32)
            .for_each(|one| apart.push(rest.peeking_take_while(|it| it.0 == one).map(|it| (it.1, it.2))));
        apart
    }
}
