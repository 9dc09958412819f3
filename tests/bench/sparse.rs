//! Sparse and quantum codes: their distance beside `codedistance` and `qldpc`, and whole families.

use itertools::Itertools;

use crate::measure::*;

/// The seconds after which a peer is stopped.
const PATIENCE: &str = "60";

/// The orders of x and y, and the exponents in A = x^a + y^b + y^c and B = y^d + x^e + x^f.
struct Bicycle([usize; 2], [usize; 6]);

/// From table 3 of Bravyi and others, Nature 627.
const CODES: [Bicycle; 5] = [
    Bicycle([6, 6], [3, 1, 2, 3, 1, 2]),
    Bicycle([9, 6], [3, 1, 2, 3, 1, 2]),
    Bicycle([12, 6], [3, 1, 2, 3, 1, 2]),
    Bicycle([12, 12], [3, 2, 7, 3, 1, 2]),
    Bicycle([30, 6], [9, 1, 2, 3, 25, 26]),
];

/// The peers get only the codes up to this length, since none ends on a longer one.
const LONGEST_FOR_PEERS: usize = 144;

fn definition([l, m]: [usize; 2], [a, b, c, d, e, f]: [String; 6]) -> String {
    format!(
        "field: 2\nshifts: {{x: {l}, y: {m}}}\nlet: {{A: x^{a} + y^{b} + y^{c}, B: y^{d} + x^{e} + x^{f}}}\n\
         css: {{x: [[A, B]], z: [[B^T, A^T]]}}\n"
    )
}

impl Bicycle {
    /// HX and HZ as JSON.
    fn matrices(&self) -> String {
        let Bicycle([l, m], [a, b, c, d, e, f]) = *self;
        let (of_a, of_b) = ([[a, 0], [0, b], [0, c]], [[0, d], [e, 0], [f, 0]]);
        let moves = |terms: [[usize; 2]; 3], from: usize, to: usize| {
            u8::from(terms.iter().any(|[x, y]| (from / m + x) % l * m + (from % m + y) % m == to))
        };
        let places = || 0..l * m;
        let hx =
            places().map(|i| [of_a, of_b].map(|it| places().map(|j| moves(it, i, j)).collect_vec()).concat());
        let hz =
            places().map(|i| [of_b, of_a].map(|it| places().map(|j| moves(it, j, i)).collect_vec()).concat());
        format!("[{:?}, {:?}]", hx.collect_vec(), hz.collect_vec())
    }

    /// The time of a peer and its ratio to ours, or why there is none.
    fn by_peer(&self, peer: &str, distance: u64, ours: f64) -> String {
        // A peer leaves files in the folder that it runs in.
        let (folder, script) = (tempfile::tempdir().unwrap(), include_str!("quantum_peers.py"));
        let arguments =
            ["-C", folder.path().to_str().unwrap(), "timeout", PATIENCE, "python3", "-c", script, peer];
        let run = once("env", &arguments, &self.matrices());
        match run.stdout.lines().last().and_then(|it| it.split_once(' ')).filter(|_| run.status == Some(0)) {
            Some((found, seconds)) => {
                assert_eq!(found.parse(), Ok(distance), "{peer}");
                let seconds = seconds.parse().unwrap();
                format!("{} ({})", time(seconds), ratio(seconds, ours))
            }
            None if run.status == Some(124) => format!("over {PATIENCE} s"),
            None => "missing".into(),
        }
    }
}

pub fn against_quantum_peers() {
    header(&[
        "code",
        "one core",
        "two cores",
        "memory",
        "codedistance, clusters",
        "codedistance, PySAT",
        "qldpc",
    ]);
    for code @ Bicycle(orders, exponents) in &CODES {
        let text = definition(*orders, exponents.map(|it| it.to_string()));
        let ((seconds, report), (on_two, _)) =
            (ours("analyse - --jobs 1", &text), ours("analyse - --jobs 2", &text));
        let (n, distance) = (2 * orders[0] * orders[1], report["distance"]["min"].as_u64().unwrap());
        let [by_clusters, by_sat, by_messages] = ["connectedClusterMW", "pySATDist", "qldpc"].map(|peer| {
            if n <= LONGEST_FOR_PEERS { code.by_peer(peer, distance, seconds) } else { "not run".into() }
        });
        let (name, memory) = (format!("[[{n},{},{distance}]]", report["k"]), peak_memory("analyse -", &text));
        row(&[&name, &time(seconds), &time(on_two), &memory, &by_clusters, &by_sat, &by_messages]);
    }
    header(&["torus", "members", "pairs (k, d)", "the best of each k", "time", "memory"]);
    for [l, m] in [[6, 6], [12, 6]] {
        let (x, y) = (l - 1, m - 1);
        let ranges = format!("a in 0..{x}, b in 0..{y}, c in 0..{y}, d in 0..{y}, e in 0..{x}, f in 0..{x}");
        let code = definition([l, m], ["a", "b", "c", "d", "e", "f"].map(String::from));
        let text = format!("{code}parameters: {ranges}\nassume: [b < c, e < f]");
        let (seconds, report) = ours("analyse -", &text);
        let rows = report["by_dimension"].as_array().unwrap();
        let best = rows.chunk_by(|a, b| a["k"] == b["k"]).filter_map(<[_]>::last).skip(1);
        let best = best.map(|it| format!("({}, {})", it["k"], it["distance"])).join(" ");
        let (members, memory) = (report["members"].as_str().unwrap(), peak_memory("analyse -", &text));
        row(&[&format!("{l}x{m}"), members, &rows.len().to_string(), &best, &time(seconds), &memory]);
    }
}
