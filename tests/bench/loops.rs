//! Tuned Rust loops over the members, on all cores. Each knows its family, and stops at the first
//! evidence of a member's distance.

use itertools::Itertools;
use rayon::prelude::*;

use crate::measure::*;

type Strata = Vec<(u64, u64)>;
type MemberLoop = fn() -> Strata;

fn tally(members: u64, distance: impl Fn(u64) -> u32 + Sync) -> Strata {
    let add = |mut counts: [u64; 16], member: u64| {
        counts[distance(member) as usize] += 1;
        counts
    };
    let merge = |a: [u64; 16], b: [u64; 16]| std::array::from_fn(|i| a[i] + b[i]);
    let blocks = (0..members.div_ceil(64)).into_par_iter();
    let counts = blocks
        .fold(|| [0; 16], |counts, block| (64 * block..members.min(64 * block + 64)).fold(counts, add))
        .reduce(|| [0; 16], merge);
    (0..).zip(counts).filter(|entry| entry.1 > 0).collect()
}

/// The least weight of `word` plus `left` more rows.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub fn lightest(word: u32, rows: &[u32], left: u32) -> u32 {
    match left {
        0 => word.count_ones(),
        1 => rows.iter().map(|row| (word ^ row).count_ones()).min().unwrap_or(64),
        _ => {
            (0..rows.len()).map(|at| lightest(word ^ rows[at], &rows[at + 1..], left - 1)).min().unwrap_or(64)
        }
    }
}

/// Messages by rising weight, below the best distance so far. Up to a shift, each uses the first row.
fn double_circulant(k: u32) -> Strata {
    tally(1 << k, |first| {
        let rows: [u32; 32] =
            std::array::from_fn(|i| ((first << k | first) >> (i as u32 % k)) as u32 & ((1 << k) - 1));
        let (mut best, mut weight) = (u32::MAX, 1);
        while weight < best && weight <= k {
            best = best.min(weight + lightest(rows[0], &rows[1..k as usize], weight - 1));
            weight += 1;
        }
        best
    })
}

pub struct Binary {
    products: Vec<[u8; 256]>,
}

impl Binary {
    pub fn new(modulus: u32) -> Binary {
        let q = 1 << modulus.ilog2();
        let double = |a: u32| if 2 * a >= q { (2 * a) ^ modulus } else { 2 * a };
        let product = |a: u32, b: u32| {
            (0..8).rev().fold(0, |sum, bit| double(sum) ^ if b >> bit & 1 == 1 { a } else { 0 }) as u8
        };
        Binary { products: (0..256).map(|a| std::array::from_fn(|b| product(a % q, b as u32 % q))).collect() }
    }

    #[inline(always)]
    pub fn mul(&self, a: u8, b: u8) -> u8 {
        self.products[usize::from(a)][usize::from(b)]
    }

    /// The distance of [I A] for four check places: the least number of dependent columns of [A^T I].
    fn distance(&self, rows: &[[u8; 4]]) -> u32 {
        let mut columns = [[0; 4]; 32];
        (0..4).for_each(|i| columns[i][i] = 1);
        columns[4..4 + rows.len()].copy_from_slice(rows);
        let mut best = 5;
        self.dependent(&columns[..4 + rows.len()], 0, &mut best);
        best
    }

    fn dependent(&self, columns: &[[u8; 4]], depth: u32, best: &mut u32) {
        if columns.contains(&[0; 4]) {
            *best = depth + 1;
        }
        let mut rest = [[0; 4]; 32];
        for (at, pivot) in columns.iter().enumerate() {
            if depth + 2 >= *best {
                return;
            }
            let (place, later) = (pivot.iter().position(|&it| it != 0).unwrap_or(0), &columns[at + 1..]);
            for (to, column) in rest.iter_mut().zip(later) {
                *to = std::array::from_fn(|i| {
                    self.mul(pivot[place], column[i]) ^ self.mul(column[place], pivot[i])
                });
            }
            self.dependent(&rest[..later.len()], depth + 1, best);
        }
    }
}

/// Up to scaling, the first entry that is not zero is 1.
fn four_by_four(modulus: u32, place: fn(usize, usize) -> usize) -> Strata {
    let (field, bits) = (Binary::new(modulus), modulus.ilog2());
    let distance = |member: u64| {
        let entry = |at: usize| (member >> (at as u32 * bits) & ((1 << bits) - 1)) as u8;
        field.distance(&std::array::from_fn::<_, 4, _>(|i| std::array::from_fn(|j| entry(place(i, j)))))
    };
    let scaled = (0..4)
        .flat_map(|free| tally(1 << (free * bits), |rest| distance(1 << (free * bits) | rest)))
        .map(|(d, count)| (d, count * ((1 << bits) - 1)));
    scaled.chain([(1, 1)]).into_grouping_map().sum().into_iter().sorted().collect()
}

/// The `N`th power of a companion matrix: each row is the one above, a step of the register later.
pub fn companion_power<const N: usize>(taps: [u8; N], field: &Binary) -> [[u8; N]; N] {
    let mut rows = [taps; N];
    for i in 1..N {
        let above = rows[i - 1];
        rows[i] =
            std::array::from_fn(|j| field.mul(above[N - 1], taps[j]) ^ if j > 0 { above[j - 1] } else { 0 });
    }
    rows
}

fn companion() -> Strata {
    let field = Binary::new(0x13);
    tally(1 << 16, |member| {
        field.distance(&companion_power::<4>(std::array::from_fn(|i| (member >> (4 * i) & 15) as u8), &field))
    })
}

fn vandermonde() -> Strata {
    let field = Binary::new(0x11d);
    tally(256, |a| {
        let powers = std::iter::successors(Some(1), |&x| Some(field.mul(x, a as u8))).take(21);
        field.distance(&powers.map(|x| [1, x, field.mul(x, x), field.mul(x, field.mul(x, x))]).collect_vec())
    })
}

/// Vasil'ev's doubling of length 15. Two words are within distance 2 only if their messages are.
fn vasilev() -> Strata {
    let syndrome = |x: u32| {
        let v = (x ^ x >> 7) & 15;
        (x >> 4 & 7)
            ^ [0b1011, 0b1101, 0b1110]
                .iter()
                .rev()
                .fold(0, |bits, row| bits << 1 | (v & row).count_ones() & 1)
    };
    // The differences whose first three checks leave the distance at 2 or less, the closest first.
    let known = |delta: u32| delta.count_ones() + syndrome(delta).count_ones();
    let deltas =
        (1..2048).filter(|&delta| known(delta) <= 2).sorted_by_key(|&delta| known(delta)).collect_vec();
    tally(1 << 23, |member| {
        // The member's 16 bits for l are its table of values, which runs through the same functions.
        let (m, l) = (member as u32 & 127, member >> 7);
        let last = |x: u32| ((x & m).count_ones() ^ (l >> ((x ^ x >> 7) & 15)) as u32) & 1;
        let mut best = 3;
        for &delta in &deltas {
            if known(delta) < best {
                best =
                    best.min(known(delta) + u32::from((0..16).all(|w| last(w << 7) != last(w << 7 ^ delta))));
            }
        }
        best
    })
}

fn quintic() -> Strata {
    tally(13 * 13 * 13, |member| {
        let image = |x: u64| {
            1 << ((x.pow(5) + member % 13 * x.pow(3) + member / 13 % 13 * x * x + member / 169 * x) % 13)
        };
        1 + u32::from((0..13).map(image).fold(0u32, |seen, bit: u32| seen | bit).count_ones() == 13)
    })
}

pub fn against_member_loops() {
    header(&["family", "loop", "codefam", "ratio", "memory"]);
    let cases: [(&str, MemberLoop); 10] = [
        ("quintic-13", quintic),
        ("double-circulant-24", || double_circulant(12)),
        ("hadamard-4-gf16", || four_by_four(0x13, |i, j| i ^ j)),
        ("circulant-4-gf16", || four_by_four(0x13, |i, j| (j + 4 - i) % 4)),
        ("companion-4-gf16", companion),
        ("vandermonde-21-4", vandermonde),
        ("vasilev-15", vasilev),
        ("hadamard-4-gf256", || four_by_four(0x11b, |i, j| i ^ j)),
        ("circulant-4-gf256", || four_by_four(0x11b, |i, j| (j + 4 - i) % 4)),
        ("double-circulant-40", || double_circulant(20)),
    ];
    for (name, member_loop) in cases {
        let ((theirs, counts), (seconds, report)) =
            (timed(member_loop), ours(&format!("analyse {name}"), ""));
        assert_eq!(counts, strata(&report), "{name}");
        row(&[
            name,
            &time(theirs),
            &time(seconds),
            &ratio(theirs, seconds),
            &peak_memory(&format!("analyse {name}"), ""),
        ]);
    }
}
