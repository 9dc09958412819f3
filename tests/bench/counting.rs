//! Whole families: the large ones alone, and beside GUAVA and the model counter Ganak.

use itertools::Itertools;

use crate::measure::*;

pub fn scale() {
    header(&["family", "question", "time", "memory"]);
    let all_levels = ["all-7-4", "latin-5", "vasilev-31"];
    let one_level =
        [("all-3x3-gf256", 4), ("all-4x4-gf8", 5), ("orthogonal-latin-4", 3), ("orthogonal-latin-5", 3)];
    for (name, t) in
        all_levels.map(|name| (name, None)).into_iter().chain(one_level.map(|(name, t)| (name, Some(t))))
    {
        let arguments = format!("analyse {name}{}", t.map_or(String::new(), |t| format!(" --at-least {t}")));
        let question = t.map_or("every distance".into(), |t| format!("at least {t}"));
        row(&[name, &question, &time(ours(&arguments, "").0), &peak_memory(&arguments, "")]);
    }
}

pub fn against_guava() {
    header(&["family", "GUAVA", "ratio"]);
    let hadamard = "MinimumDistance(GeneratorMatCode(List([1..4], i -> Concatenation(IdentityMat(4, F)[i],
        m{[[1,2,3,4], [2,1,4,3], [3,4,1,2], [4,3,2,1]][i]})), F))";
    let quintic =
        "MinimumDistance(ElementsCode(List(AsList(F), x -> [x, x^5 + m[1]*x^3 + m[2]*x^2 + m[3]*x]), F))";
    for (name, q, parameters, distance) in
        [("hadamard-4-gf16", 16, 4, hadamard), ("quintic-13", 13, 3, quintic)]
    {
        let script = format!(
            "LoadPackage(\"guava\");; F := GF({q});; start := Runtime();;
            counts := Collected(List(Tuples(AsList(F), {parameters}), m -> {distance}));;
            Print(Runtime() - start, \" \", JoinStringsWithSeparator(List(Flat(counts), String), \" \"), \
            \"\\n\");"
        );
        let (seconds, report) = ours(&format!("analyse {name}"), "");
        let numbers: Vec<u64> = once("gap", &["-q", "-A"], &script)
            .stdout
            .split_whitespace()
            .filter_map(|it| it.parse().ok())
            .collect();
        let Some((&milliseconds, counts)) = numbers.split_first() else {
            return println!("GAP with GUAVA is missing");
        };
        assert_eq!(counts.iter().copied().tuples::<(_, _)>().collect_vec(), strata(&report));
        row(&[name, &time(milliseconds as f64 / 1e3), &ratio(milliseconds as f64 / 1e3, seconds)]);
    }
}

/// The proper colourings of a graph as clauses, with one variable for each vertex and colour.
fn colourings(vertices: usize, colours: usize, adjacent: impl Fn(usize, usize) -> bool) -> String {
    let variable = |vertex: usize, colour: usize| (vertex * colours + colour + 1) as i64;
    let some_colour =
        (0..vertices).map(|vertex| (0..colours).map(|colour| variable(vertex, colour)).collect_vec());
    let clash = |&[(u, a), (v, b)]: &[(usize, usize); 2]| u == v || (a == b && adjacent(u, v));
    let clashes = (0..vertices).cartesian_product(0..colours).array_combinations().filter(clash);
    serde_json::json!(
        some_colour
            .chain(clashes.map(|pair| pair.map(|(vertex, colour)| -variable(vertex, colour)).into()))
            .collect_vec()
    )
    .to_string()
}

pub fn against_ganak() {
    header(&["family, distance 2 or more", "Ganak", "codefam", "ratio"]);
    let latin = colourings(25, 5, |u, v| u / 5 == v / 5 || u % 5 == v % 5);
    let cube = colourings(16, 8, |u, v| (u ^ v).count_ones() == 1);
    for (name, clauses) in [("latin-5", latin), ("all-7-4", cube)] {
        let (seconds, report) = ours(&format!("analyse {name} --at-least 2"), "");
        let output =
            once("python3", &[concat!(env!("CARGO_MANIFEST_DIR"), "/tests/bench/ganak.py")], &clauses).stdout;
        let Some((count, theirs)) = output.lines().last().and_then(|line| line.split_once(' ')) else {
            return println!("pyganak is missing");
        };
        assert_eq!(report["conditions"][0]["members"], count);
        let theirs = theirs.parse().unwrap();
        row(&[name, &time(theirs), &time(seconds), &ratio(theirs, seconds)]);
    }
}

pub fn growth_and_cores() {
    header(&["Hadamard 4x4 over", "members", "time"]);
    for degree in [6, 10, 12, 14] {
        row(&[
            &format!("GF({})", 1 << degree),
            &format!("2^{}", 4 * degree),
            &time(ours(&format!("analyse hadamard-4-gf16 --field 2^{degree}"), "").0),
        ]);
    }
    header(&["job", "one thread", "two threads", "gain"]);
    let jobs = [
        (
            "5x5 MDS circulants over GF(256)",
            "- --at-least 6",
            "field: 256\nparameters: c[1..5]\nparity: circulant(c)",
        ),
        ("Latin squares of order 7", "latin-7 --at-least 2", ""),
        ("Latin squares of order 8", "latin-8 --at-least 2", ""),
        ("double circulant [44,22]", "-", "field: 2\nparameters: c[1..22]\nparity: circulant(c)"),
        ("quadratic residue code of length 103", "-", "field: 2\nn: 103\npolynomial: 0xd0cf782f9438d"),
    ];
    for (name, job, input) in jobs {
        let [(one, report), (two, same)] =
            [1, 2].map(|jobs| ours(&format!("analyse {job} --jobs {jobs}"), input));
        assert_eq!(report, same);
        row(&[name, &time(one), &time(two), &ratio(one, two)]);
    }
}
