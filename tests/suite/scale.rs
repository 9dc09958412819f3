//! Families too large to enumerate keep their counts under a disguise, and follow the published formulas.

use codefam::{Family, Options};
use itertools::Itertools;
use num_bigint::BigUint;

use crate::support::stdout;

fn members(family: &Family, t: usize) -> BigUint {
    let mut options = Options::default();
    options.at_least = Some(t);
    family.analyse(&options).unwrap().conditions[0].members.as_ref().unwrap().parse().unwrap()
}

/// The family in new parameters p0, p1, ..., of which the old ones are random independent affine forms.
fn disguised(name: &str, seed: u64) -> Family {
    let (mut random, mut old) =
        (fastrand::Rng::with_seed(seed), Family::from_catalogue(name).unwrap().parameters().to_vec());
    random.shuffle(&mut old);
    let mut forms: Vec<Vec<bool>> = (0..old.len())
        .map(|i| (0..old.len()).map(|j| j == i || (j < i && random.u8(..3) == 0)).collect())
        .collect();
    random.shuffle(&mut forms);
    let form = |(name, row): (&String, &Vec<bool>)| {
        format!(
            "  {name}: {} + {}\n",
            row.iter().positions(|&it| it).map(|j| format!("p{j}")).join(" + "),
            random.u8(..2)
        )
    };
    let (forms, text) = (old.iter().zip(&forms).map(form).join(""), stdout(&format!("catalogue {name}"), ""));
    let code = &text[["\nparity:", "\nwords:"].iter().find_map(|key| text.find(key)).unwrap()..];
    let field = text.lines().find(|line| line.starts_with("field:")).unwrap();
    Family::parse(&format!("{field}\nparameters: [p0..p{}]\nlet:\n{forms}{code}", old.len() - 1)).unwrap()
}

#[test]
fn a_change_of_parameters_changes_no_count() {
    let families = [
        ("all-3x3-gf256", 4),
        ("hadamard-4-gf256", 5),
        ("circulant-4-gf256", 5),
        ("latin-5", 2),
        ("all-7-4", 2),
        ("orthogonal-latin-4", 3),
    ];
    for (name, t) in families {
        assert_eq!(
            members(&disguised(name, 1), t),
            members(&Family::from_catalogue(name).unwrap(), t),
            "{name}"
        );
    }
}

#[test]
fn other_fields_follow_the_published_formulas() {
    let over = |name: &str, q: u64| {
        Family::parse_over(&stdout(&format!("catalogue {name}"), ""), &q.to_string()).unwrap()
    };
    for q in [8u64, 64, 4096, 65536] {
        // Samanta, arXiv:2310.00090, and for 3x3 matrices arXiv:2403.10372.
        assert_eq!(
            members(&over("hadamard-4-gf16", q), 5),
            BigUint::from(q - 1) * (q - 2) * (q - 4) * (q - 7)
        );
        assert_eq!(members(&over("involutory-hadamard-4", q), 5), BigUint::from(q - 2) * (q - 4) * (q - 7));
        assert_eq!(
            members(&over("all-3x3-gf256", q), 4),
            BigUint::from(q - 1).pow(5) * (q - 2) * (q - 3) * (q * q + 21 - 9 * q)
        );
    }
    // The distinct points of a Reed-Solomon code.
    let family =
        Family::parse("{field: 2147483647, parameters: [a, b, c], generator: [[1, 1, 1], [a, b, c]]}")
            .unwrap();
    assert_eq!(members(&family, 2), BigUint::from(2_147_483_647u32) * 2_147_483_646u32 * 2_147_483_645u32);
}

#[test]
fn the_check_matrices_of_hamming_codes_are_counted() {
    // The rows are the 11 vectors of weight 2 or more, in any order.
    let rows = (0..11).map(|i| format!("[a{}..a{}]", 4 * i, 4 * i + 3)).join(", ");
    let family = Family::parse(&format!("{{field: 2, parameters: [a0..a43], parity: [{rows}]}}")).unwrap();
    assert_eq!(members(&family, 3), (1..=11u32).product());
}

#[test]
fn one_member_with_too_many_words_to_list_is_explained() {
    let text = stdout("analyse vasilev-31 --set m1..m14=1,m15=0,l0..l66=1", "");
    assert!(text.contains("The distance is 2.") && text.contains("fails here: m15 = 1."), "{text}");
}
