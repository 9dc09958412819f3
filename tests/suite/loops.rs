//! The figures of the catalogue, from plain loops over each family's definition.
//! They use nothing of the product.

use std::collections::BTreeMap;
use std::fs;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::brute::{Form, Gf, Model, Word};
use crate::catalogue::{as_json, names};
use crate::every_field::value_of;
use crate::support::{items, number, project};

type Matrix = Vec<Word>;

fn file(name: &str) -> Value {
    as_json(&fs::read_to_string(project(&format!("families/{name}.yaml"))).unwrap())
}

fn matrix(height: usize, width: usize, entry: impl Fn(usize, usize) -> usize) -> Matrix {
    (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect()
}

fn systematic(parity: &Matrix) -> Matrix {
    let k = parity.len();
    matrix(k, k + parity[0].len(), |i, j| if j < k { usize::from(i == j) } else { parity[i][j - k] })
}

fn product(left: &Matrix, right: &Matrix, field: &Gf) -> Matrix {
    matrix(left.len(), right[0].len(), |i, j| {
        field.dot(&left[i], &right.iter().map(|row| row[j]).collect_vec())
    })
}

fn points(field: &Gf, length: usize) -> impl Iterator<Item = Word> {
    let q = field.q;
    (0..q.pow(length as u32)).map(move |index| (0..length as u32).map(|i| index / q.pow(i) % q).collect())
}

fn rank_on(rows: &Matrix, places: &[usize], field: &Gf) -> usize {
    field.rank(matrix(rows.len(), places.len(), |i, j| rows[i][places[j]]))
}

/// The length, less the most places on which a word vanishes.
fn distance(rows: &Matrix, field: &Gf) -> usize {
    let n = rows[0].len();
    let vanishes =
        |size: &usize| (0..n).combinations(*size).any(|places| rank_on(rows, &places, field) < rows.len());
    n + 1 - (rows.len()..=n).find(|size| !vanishes(size)).unwrap_or(n + 1)
}

/// Of a binary code, whose rows and symbols are masks.
fn binary_distance(rows: &[u32], weight: impl Fn(u32) -> u32) -> usize {
    let mut word = 0;
    let next = |index: u32| {
        word ^= rows[index.trailing_zeros() as usize];
        weight(word)
    };
    (1..1 << rows.len()).map(next).min().unwrap() as usize
}

/// Of the code [I A] over Z4, by messages of rising weight.
fn lee_distances(k: usize, parities: impl Iterator<Item = Matrix>) -> Value {
    let weight = |word: &Word| word.iter().map(|it| [0, 1, 2, 1][it % 4]).sum::<usize>();
    let messages = points(&Gf::z4(), k).skip(1).map(|it| (weight(&it), it)).sorted().collect_vec();
    strata(parities.map(|parity| {
        let mut least = usize::MAX;
        for (own, message) in &messages {
            if *own >= least {
                break;
            }
            least = least.min(
                own + weight(&(0..k).map(|j| (0..k).map(|i| message[i] * parity[i][j]).sum()).collect()),
            );
        }
        least
    }))
}

/// The matrices whose square minors are all non-zero and whose first row and column are ones,
/// a row at a time.
fn mds_matrices(height: usize, width: usize, field: &Gf) -> usize {
    let rows = (1..width)
        .map(|_| 1..field.q)
        .multi_cartesian_product()
        .map(|rest| [vec![1], rest].concat())
        .collect_vec();
    let mut found = vec![vec![vec![1; width]]];
    for _ in 1..height {
        let longer = found
            .iter()
            .cartesian_product(&rows)
            .map(|(above, row)| [above.clone(), vec![row.clone()]].concat());
        let is_mds = |rows: &Matrix| {
            (2..=rows.len()).all(|size| {
                rows.iter().cloned().combinations(size).all(|some| {
                    (0..width).combinations(size).all(|places| rank_on(&some, &places, field) == size)
                })
            })
        };
        found = longer.filter(is_mds).collect();
    }
    found.len() * (field.q - 1).pow((height + width - 1) as u32)
}

fn strata(distances: impl Iterator<Item = usize>) -> Value {
    json!({"strata": distances.counts().into_iter().collect::<BTreeMap<_, _>>()})
}

fn at_least(t: usize, members: usize) -> Value {
    json!({"at_least": {t.to_string(): members}})
}

/// A family in the plainest keys, with its abbreviations written out.
fn written_out(name: &str) -> Value {
    let family = file(name);
    let plain = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
    let list = |key: &str| family.get(key).map_or(Vec::new(), |it| items(it).iter().map(plain).collect());
    let range = |text: String| match text.split_once("..") {
        Some((first, last)) => (first[1..].parse::<usize>().unwrap()..=last[1..].parse().unwrap())
            .map(|i| format!("{}{i:0digits$}", &first[..1], digits = first.len() - 1))
            .collect(),
        None => vec![text],
    };
    let abbreviations = family["let"].as_object().into_iter().flatten().rev().collect_vec();
    let expanded = |text: String| {
        abbreviations
            .iter()
            .fold(text, |text, (name, value)| text.replace(*name, &format!("({})", plain(value))))
    };
    let table = |key: &str, from: usize| {
        items(&family[key]).iter().map(|row| items(row)[from..].iter().map(plain).collect()).collect()
    };
    let form = match family
        .as_object()
        .unwrap()
        .keys()
        .find(|key| ["f", "words", "generator"].contains(&&key[..]))
        .unwrap()
        .as_str()
    {
        "f" => Form::Checks(list("f").into_iter().map(expanded).collect()),
        "words" => Form::Words(table("words", 2)),
        _ => Form::Generator(table("generator", 0)),
    };
    let (field, parameters) =
        (Gf::new(number(&family["field"])), list("parameters").into_iter().flat_map(range).collect());
    strata(
        Model { field, parameters, assume: list("assume"), k: family.get("k").map_or(2, number), form }
            .distances()
            .into_values(),
    )
}

fn twisted(member: &Word, field: &Gf) -> Matrix {
    matrix(3, 8, |i, j| {
        let x = [1, 2, 3, 5, 8, 13, 21, 34][j];
        field.add(
            field.pow(x, i),
            [field.mul(member[0], field.pow(x, 3)), 0, field.mul(member[1], field.pow(x, 4))][i],
        )
    })
}

/// The columns (1, t, f(t)), (0, 1, 0) and (0, 0, 1) for each even f with f(1) = 1 that `is_wanted`. The
/// values of f are the sixteen digits of a number.
fn hyperoval_codes(field: &Gf, is_wanted: fn(&u64) -> bool) -> Vec<Matrix> {
    let term = |c: usize, exponent: usize| {
        (0..field.q).map(|t| (field.mul(c, field.pow(t, exponent)) as u64) << (4 * t)).sum::<u64>()
    };
    let mut functions = vec![term(1, 2)];
    for exponent in (4..field.q).step_by(2) {
        let terms = (0..field.q).map(|c| term(c, exponent) ^ term(c, 2)).collect_vec();
        functions = functions.iter().flat_map(|f| terms.iter().map(move |it| f ^ it)).collect();
    }
    let code = |f: u64| {
        matrix(3, field.q + 2, |i, t| {
            if t < field.q {
                [1, t, (f >> (4 * t) & 15) as usize][i]
            } else {
                usize::from(i == t - field.q + 1)
            }
        })
    };
    functions.into_iter().filter(is_wanted).map(code).collect()
}

fn figures(name: &str) -> Value {
    let field = &Gf::new(file(name)["field"].as_u64().unwrap_or(2) as usize);
    let of_parities = |length, parity: &dyn Fn(&Word) -> Matrix| {
        strata(points(field, length).map(|it| distance(&systematic(&parity(&it)), field)))
    };
    let rotated =
        |row: u32, by: usize, length: usize| (row << by | row >> (length - by)) & ((1 << length) - 1);
    match name {
        "all-4x4-gf8" => at_least(5, mds_matrices(4, 4, field)),
        "crc-8" => at_least(
            5,
            (0..128)
                .filter(|c| {
                    binary_distance(&(0..9).map(|i| (0x101 | c << 1) << i).collect_vec(), u32::count_ones)
                        >= 5
                })
                .count(),
        ),
        "golay-11-twist" => {
            of_parities(5, &|t| {
                matrix(6, 5, |i, j| {
                    if i == 5 { 1 } else { ([0, 1, 2, 2, 1][(j + 5 - i) % 5] + t[(j + 5 - i) % 5]) % 3 }
                })
            })
        }
        "golay-23-twist" => strata((0..2048).map(|t| {
            binary_distance(
                &(0..12)
                    .map(|i| 1 << (11 + i) | if i == 11 { t ^ 2047 } else { rotated(0b01000111011, i, 11) })
                    .collect_vec(),
                u32::count_ones,
            )
        })),
        "involutory-hadamard-4" => {
            of_parities(3, &|a| matrix(4, 4, |i, j| [a[0], a[1], a[2], 1 ^ a[0] ^ a[1] ^ a[2]][i ^ j]))
        }
        "kerdock-z4-lifts" => lee_distances(
            4,
            points(field, 16).map(|b| matrix(4, 4, |i, j| usize::from(i != j) + 2 * b[4 * i + j])),
        ),
        "local-reconstruction-6" => {
            // Four lost disks can be recovered only if each group has one of them.
            let patterns = (0..10)
                .combinations(4)
                .filter(|lost| {
                    [[0, 1, 2, 6], [3, 4, 5, 7]].iter().all(|group| lost.iter().any(|it| group.contains(it)))
                })
                .collect_vec();
            let groups = (0..16).combinations(3).collect_vec();
            let recovers = |(a, b): &(&Word, &Word)| {
                let x = [&a[..], b].concat();
                let check = matrix(4, 10, |i, j| {
                    if j < 6 {
                        [usize::from(j < 3), usize::from(j >= 3), x[j], field.pow(x[j], 2)][i]
                    } else {
                        usize::from(j == 6 + i)
                    }
                });
                patterns.iter().all(|lost| rank_on(&check, lost, field) == 4)
            };
            json!({"requirement": 36 * groups.iter().cartesian_product(&groups).filter(recovers).count()})
        }
        "near-mds-37" => {
            // At distance 5 some three columns are dependent, so the dual distance is 3 unless two are.
            let is_near = |rows: &Matrix| {
                distance(rows, field) == 5
                    && (0..8).combinations(2).all(|places| rank_on(rows, &places, field) == 2)
            };
            json!({"requirement": points(field, 2).map(|it| twisted(&it, field)).filter(is_near).count()})
        }
        "o-polynomials-8" => {
            strata(hyperoval_codes(field, |_| true).iter().map(|rows| distance(rows, field)))
        }
        "o-polynomials-16" => {
            let is_one_to_one = |f: &u64| {
                (0..16)
                    .try_fold(0u16, |seen, t| Some(seen | 1 << (f >> (4 * t) & 15)).filter(|&it| it != seen))
                    .is_some()
            };
            at_least(
                16,
                hyperoval_codes(field, is_one_to_one)
                    .iter()
                    .filter(|rows| (0..18).combinations(3).all(|places| rank_on(rows, &places, field) == 3))
                    .count(),
            )
        }
        "poseidon2-4" => {
            // By Hadamard's bound, no minor is above 4,000.
            let is_bad = |&p: &i64| {
                let rows = [[5, 7, 1, 3], [4, 6, 1, 1], [1, 3, 5, 7], [1, 1, 4, 6]];
                let term = |i: &[usize], j: &[usize]| {
                    let inversions = j.iter().array_combinations().filter(|[a, b]| a > b).count();
                    (-1i64).pow(inversions as u32)
                        * i.iter().zip(j).map(|(&i, &j)| rows[i][j]).product::<i64>()
                };
                (1..=4).any(|size| {
                    (0..4).combinations(size).cartesian_product((0..4).combinations(size)).any(|(i, j)| {
                        j.into_iter().permutations(size).map(|j| term(&i, &j)).sum::<i64>() % p == 0
                    })
                })
            };
            let primes = (2..4000).filter(|p| (2..*p).all(|d| p % d != 0));
            json!({"bad_primes": primes.filter(is_bad).collect_vec()})
        }
        "roth-lempel-11" => strata((4..11).cartesian_product(0..11).map(|(a, delta)| {
            distance(
                &matrix(3, 7, |i, j| {
                    if j < 5 {
                        field.pow([0, 1, 2, 3, a][j], i)
                    } else {
                        [[0, 0, 1], [0, 1, delta]][j - 5][i]
                    }
                }),
                field,
            )
        })),
        "self-dual-24" => {
            let codes = (0..4096).map(|c| (0..12).map(|i| 1 << (12 + i) | rotated(c, i, 12)).collect_vec());
            at_least(
                8,
                codes
                    .filter(|rows| {
                        rows.iter().all(|row| (row & rows[0]).count_ones() % 2 == 0)
                            && binary_distance(rows, u32::count_ones) >= 8
                    })
                    .count(),
            )
        }
        "sparse-power-4" => of_parities(3, &|it| {
            let step = matrix(4, 4, |i, j| {
                [[1, 0, 0, 1], [it[0], 0, 0, 0], [0, 1, it[1], 0], [0, 0, it[2], 0]][j][i]
            });
            (1..4).fold(step.clone(), |power, _| product(&power, &step, field))
        }),
        "toeplitz-3-gf8" => of_parities(5, &|it| matrix(3, 3, |i, j| it[2 + j - i])),
        "twisted-grs-7" => {
            // A minor is Laplace's sum over the 2x2 minors of the upper and the lower two rows.
            let minors = |top: usize| {
                points(field, 4)
                    .map(|b| {
                        let rows = matrix(2, 6, |i, j| {
                            field.dot(
                                &[1, b[2 * i], b[2 * i + 1]],
                                &[top + i, 4, 5].map(|e| field.pow(j + 1, e)),
                            )
                        });
                        matrix(6, 6, |a, b| rows[0][a] * rows[1][b] + 6 * rows[0][b] * rows[1][a])
                    })
                    .collect_vec()
            };
            let (upper, lower, quadruples) =
                (minors(0), minors(2), (0..6).array_combinations().collect_vec());
            let is_mds = |u: &Matrix, l: &Matrix| {
                quadruples.iter().all(|&[a, b, c, d]: &[usize; 4]| {
                    !(u[a][b] * l[c][d]
                        + u[c][a] * l[b][d]
                        + u[a][d] * l[b][c]
                        + u[b][c] * l[a][d]
                        + u[d][b] * l[a][c]
                        + u[c][d] * l[a][b])
                        .is_multiple_of(7)
                })
            };
            at_least(3, upper.iter().map(|u| lower.iter().filter(|l| is_mds(u, l)).count()).sum())
        }
        "twisted-reed-solomon" => strata(points(field, 2).map(|it| distance(&twisted(&it, field), field))),
        "word-wise-3" => strata((0..512u32).map(|bits| {
            let column = |i: usize, j: usize, bit: usize| {
                [1 << bit, 1 << bit, bits >> (3 * bit) & 7, (bits >> (3 * bit) & 7) ^ (1 << bit)]
                    [(j + 4 - i) % 4]
            };
            let rows = (0..12)
                .map(|at| (0..4).fold(1 << (12 + at), |row, i| row | column(i, at / 3, at % 3) << (3 * i)))
                .collect_vec();
            binary_distance(&rows, |word| ((word | word >> 1 | word >> 2) & 0o11111111).count_ones())
        })),
        "z4-negacirculant-6" => lee_distances(
            6,
            points(&Gf::z4(), 6)
                .map(|a| matrix(6, 6, |i, j| if j < i { 3 * a[6 + j - i] } else { a[j - i] })),
        ),
        _ => written_out(name),
    }
}

#[test]
#[ignore = "takes a minute"]
fn each_figure_that_cites_these_loops_comes_from_them() {
    let citing = names()
        .into_iter()
        .filter(|name| file(name)["expect"]["source"].as_str().unwrap().contains("tests/suite/loops.rs"))
        .collect_vec();
    assert!(citing.len() > 20);
    for name in citing {
        println!("{name}");
        let expect = &file(&name)["expect"];
        if let Some(width) = [("all-3x3", 3), ("seven-arcs", 4)].iter().find(|it| it.0 == name).map(|it| it.1)
        {
            let formula =
                json!({"count": expect["at_least"][(width + 1).to_string()], "where": expect["where"]});
            for field in [2, 3, 4, 5, 7, 8, 9].map(Gf::new) {
                assert_eq!(value_of(&formula, &field), mds_matrices(3, width, &field) as i128, "{name}");
            }
        } else {
            figures(&name)
                .as_object()
                .unwrap()
                .iter()
                .for_each(|(key, found)| assert_eq!(&expect[key], found, "{name}"));
        }
    }
}
