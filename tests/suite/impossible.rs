//! Inputs past each stated limit.

use itertools::Itertools;

pub fn inputs() -> Vec<(&'static str, String)> {
    let check = |field: &str, k: usize, check: String| format!("field: {field}\nk: {k}\nf:\n  - {check}\n");
    let aliases =
        (1..40).map(|i| format!("a{i}: &a{i} [{}]\n", vec![format!("*a{}", i - 1); 9].join(", "))).join("");
    let doubling = (1..=60).map(|i| format!("  s{i}: s{0} + s{0}*x{i}\n", i - 1)).join("");
    vec![
        ("alias bomb", format!("field: 2\na0: &a0 [1, 1]\n{aliases}parity: *a39\n")),
        ("100,000 parentheses", check("2", 1, format!("{}x1{}", "(".repeat(100_000), ")".repeat(100_000)))),
        ("100,000 brackets", format!("field: 2\nparity: {}1{}", "[".repeat(100_000), "]".repeat(100_000))),
        (
            "power of a sum",
            check("2147483647", 20, format!("({})^1000000", (1..=20).map(|i| format!("x{i}")).join(" + "))),
        ),
        ("huge exponent", check("2", 1, format!("x1^{}", "9".repeat(40)))),
        ("doubling", format!("field: 2\nk: 60\nlet:\n  s0: 1\n{doubling}f: [s60]\n")),
        ("k = 10^9", check("2", 1_000_000_000, "x1".into())),
        ("parameters", "{field: 2, parameters: [a1..a1000000000], parity: [[1]]}".into()),
        ("general polynomial", check("2", 100, "poly(c, 50, x1..x100)".into())),
        ("circulant", "{field: 2, parameters: [a1..a9000], parity: {circulant: [a1..a9000]}}".into()),
        ("matrix by entries", "field: 2\nparity: matrix(1, i in 1..10^9, j in 1..10^9)".into()),
        (
            "nested sums",
            "field: 7\nparity: diag([sum(sum(sum(i*j*k, i in 1..9999), j in 1..9999), k in 1..9999)])".into(),
        ),
        ("power of a matrix", "field: 7\nparameters: M[1..50, 1..50]\nparity: M^(10^18)".into()),
        ("array of parameters", "field: 2\nparameters: M[1..10^9, 1..10^9]\nparity: M".into()),
        ("order of a shift", "{field: 2, shifts: {x: 10^9}, span: x}".into()),
        ("orders of shifts", "{field: 2, shifts: {x: 1000, y: 1000}, span: x}".into()),
        ("matrix of a shift", "{field: 2, shifts: {x: 60000}, span: 1 + x}".into()),
        ("entries of sparse checks", "{field: 2, shifts: {x: 60000}, check: (1 + x)^63}".into()),
        ("length of sparse checks", "{field: 2, shifts: {x: 60000}, css: {x: [[1, x]], z: []}}".into()),
        ("power of shifts", "{field: 101, shifts: {x: 60000}, check: (1 + x)^(10^18)}".into()),
        ("lift", "field: 2\ncheck: lift([[0, 1], [1, 0]], 10^9)".into()),
        ("Kronecker product", "field: 2\nspan: kron(identity(1000), identity(1000))".into()),
        ("filtered ranges", "field: 2\nspan: list(1, i in 1..10^5, j in 1..10^5, i = j)".into()),
        ("range of a parameter", "field: 2\nparameters: e in 1..10^12\nspan: [[e]]".into()),
        ("ranges of parameters", "field: 2\nparameters: e[1..99] in 1..9\nspan: e".into()),
        ("length of a cyclic code", "{field: 2, n: 10^9 + 1, zeros: 1}".into()),
        ("list of zeros", "{field: 2, n: 7, zeros: 1..10^12}".into()),
        ("root of unity", "{field: 3, n: 65003, zeros: 1}".into()),
        ("frame length", "field: 2\nk: 10^9\npolynomial: x + 1".into()),
        ("file size", format!("field: 2\nparity: [[1]]\n# {}", "x".repeat(17 << 20))),
    ]
}
