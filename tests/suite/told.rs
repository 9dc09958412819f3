//! What the text of a report says first, and what it leaves out.

use std::fs;

use itertools::Itertools;

use crate::support::{items, json, project, stdout};

/// The report without its introduction, on one line.
fn answer(arguments: &str, family: &str) -> String {
    stdout(arguments, family).split_once("\n\n").unwrap().1.split_whitespace().join(" ")
}

#[track_caller]
fn starts(arguments: &str, family: &str, start: &str) -> String {
    let answer = answer(arguments, family);
    assert!(answer.starts_with(start), "{answer}");
    answer
}

#[track_caller]
fn says(arguments: &str, family: &str, part: &str) {
    let text = stdout(arguments, family).split_whitespace().join(" ");
    assert!(text.contains(part), "{text}");
}

const TWISTED: &str = "field: any\nparameters: eta, a[1..6]\nassume: [distinct(a), eta != 0]\n\
    generator: evaluate([1, x, x^2 + eta*x^3], x in a)\n";

#[test]
fn a_theorem_has_indices_in_every_format_and_full_keeps_the_list() {
    let ask = "analyse - --at-least 4 --no-counts";
    says(
        ask,
        TWISTED,
        "exactly when: for all i < j < k in 1..6: eta*(a[i] + a[j] + a[k]) != -1 The smallest",
    );
    says(&format!("{ask} --format latex"), TWISTED, "\\eta \\,(a_{i} + a_{j} + a_{k}) \\ne -1");
    says(
        &format!("{ask} --format html"),
        TWISTED,
        "(<i>a</i><sub><i>i</i></sub> + <i>a</i><sub><i>j</i></sub>",
    );
    says(&format!("{ask} --full"), TWISTED, "these 20 are not 0: eta*a1 + eta*a2 + eta*a3 + 1,");
    let report = json(ask, TWISTED);
    let level = &report["conditions"][0];
    assert_eq!(items(&level["all_of"]).len(), 20);
    assert_eq!(
        level["up_to_symmetry"]["all_of"],
        serde_json::json!([{"at_least": 1, "of": ["eta*(a1 + a2 + a3) != -1"]}])
    );
    assert_eq!(stdout("render -", report.to_string()), stdout(ask, TWISTED));
}

#[test]
fn indices_avoid_the_names_of_the_family_and_its_fixed_entries() {
    let family = "{field: 7, sizes: {k: 2}, parameters: 'i, A[1..k, 1..3]', assume: [i = 1], parity: i*A}";
    says("analyse - --at-least 4", family, "for all rows j and columns l: A[j,l] != 0");
    let ask = "analyse seven-arcs --at-least 5 --no-counts --set A1_1..A1_4=1,A2_1=1,A3_1=1";
    says(ask, "", "for all i < j in 2..4: minor(A, [2, 3], [i, j]) != 0");
    says(ask, "", "A2_2..A3_4 = [[");
}

#[test]
fn a_near_mds_theorem_says_once_what_must_happen() {
    let answer =
        answer("analyse - --no-counts", &format!("{TWISTED}require: [distance = 3, dual_distance = 3]"));
    assert!(
        answer
            .contains("meets it exactly when: for some i < j < k in 1..6: eta*(a[i] + a[j] + a[k]) = -1 The"),
        "{answer}"
    );
    let whole = stdout("analyse near-mds-37 --full", "");
    assert_eq!(whole.matches("eta = 22 or eta = 31").count(), 1, "{whole}");
}

#[test]
fn an_exception_that_excludes_nobody_is_dropped() {
    // One of a and b is 0, so the distance is never 3.
    let family =
        "{field: 5, parameters: [a, b], assume: [a*b = 0], parity: [[a, b]], require: [distance = 2]}";
    starts(
        "analyse -",
        family,
        "Required: distance = 2. Met by 8 of 9 members (about 88.9%). Exactly when a != 0 or b != 0. Example",
    );
}

#[test]
fn every_family_of_the_catalogue_fits_a_screen() {
    for entry in fs::read_dir(project("snapshots")).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        assert!(text.lines().skip(3).count() <= 50 && !text.contains(" ... and "), "{text}");
    }
    for name in ["all-3x3", "hadamard-4", "involutory-3", "crc-8", "self-dual-24", "cauchy-3"] {
        assert!(stdout(&format!("analyse {name}"), "").lines().count() <= 50);
        starts(&format!("analyse {name}"), "", "The best distance is ");
    }
}

#[test]
fn a_long_level_gets_its_count_and_the_flag_that_shows_it() {
    says("analyse golay-23-twist", "", "Distance at least 5: 254 members; --full shows its 232 clauses.");
    says("analyse z4-negacirculant-6 --at-least 6", "", "Too long to show here: --full shows its ");
    assert!(!stdout("analyse golay-23-twist --full", "").contains("--full"));
}

#[test]
fn members_are_polynomials_lists_and_matrices() {
    // Koopman's table has 0x9c and 0xeb for distance 5 on 9 bits.
    says("analyse crc-8 --at-least 5", "", "0x139 0x9c x^8 + x^5 + x^4 + x^3 + 1 0x1d7 0xeb x^8");
    says(
        "analyse crc-8 --set c=[0,0,1,1,1,0,0]",
        "",
        "The polynomial is x^8 + x^5 + x^4 + x^3 + 1 = 0x139 (Koopman 0x9c).",
    );
    says("analyse crc-8 --at-least 3", "", "(and in Koopman's form), is one of these 116: 0x103 (0x81), ");
    says("analyse crc-8 --at-least 4 --members 1", "", "of distance at least 4: x^8 + ");
    says("distribution crc-8", "", "That member: x^8 + 1 = 0x101 (Koopman 0x80).");
    // With no constant term there is no form of Koopman's.
    says(
        "analyse -",
        "{field: 2, parameters: [a], k: 1, polynomial: x + a}",
        "1 1 x = 0x2 2 1 x + 1 = 0x3 (Koopman 0x1)",
    );
    // The multiples of (x - 1)^2 of length at most p are MDS.
    let roots = "{field: any, parameters: [a], n: 4, polynomial: (x - 1)*(x - a)}";
    says("analyse - --at-least 3", roots, "GF(5): x^2 - 2*x + 1, at a = 1.");
    says("analyse latin-3", "", "u = [[0, 1, 2], [1, 2, 0], [2, 0, 1]]");
    says("analyse latin-3 --format latex", "", "\\begin{array}{ccc}0 & 1 & 2 \\\\ 1 & 2 & 0");
    says(
        "analyse double-circulant-24",
        "",
        "up to c[i] -> c[i+1] (mod 12) and c[i] -> c[7*i] (mod 12), c is [",
    );
}

#[test]
fn a_member_as_it_is_told_can_be_set() {
    for family in ["latin-3", "golay-11-twist", "-"] {
        let text = "{field: 5, parameters: [λ_1, λ_2, g1], parity: [[λ_1, λ_2, g1]]}";
        let report = stdout(&format!("analyse {family}"), text);
        let row = report
            .lines()
            .skip_while(|it| !it.ends_with("example"))
            .take_while(|it| !it.is_empty())
            .last()
            .unwrap();
        let words = row.split_whitespace().collect_vec();
        starts(
            &format!("analyse {family} --set {}", words[2..].concat()),
            text,
            &format!("The distance is {}.", words[0]),
        );
    }
}

#[test]
fn where_no_member_qualifies_that_comes_first_and_alone() {
    let orthogonal =
        "field: 2^r\nparameters: c[1..4]\nlet: {M: circulant(c)}\nassume: [M*transpose(M) = I]\nlayer: M\n";
    for (flags, required, start) in [
        ("--at-least 5", "", "No member has distance at least 5, in any of these fields."),
        ("--at-least 5 --field 8", "", "No member has distance at least 5."),
        (
            "",
            "require: [distance = 5]",
            "No member, in any of these fields, meets the requirement: distance = 5.",
        ),
        ("--field 8 --cases c1", "require: [distance = 5]", "No member meets the requirement: distance = 5."),
    ] {
        let answer = starts(&format!("analyse - {flags}"), &format!("{orthogonal}{required}"), start);
        assert!(!answer.to_lowercase().contains("exactly when") && !answer.contains("never"), "{answer}");
    }
}

#[test]
fn values_are_told_by_the_fewer() {
    let checks = "{field: 31, parameters: [a, b, c], k: 2, f: [x1 + x2 + a*x1*x2, x1 + b*x2^3 + c*x1^3]}";
    says("analyse - --at-least 2", checks, "Exactly when a = 0.");
    says(
        "analyse - --at-least 2",
        "{field: 31, parameters: [a, b], parity: [[a^30 - 1, b]]}",
        "Exactly when a = 0 or b != 0.",
    );
    says(
        "analyse - --at-least 2",
        "{field: 31, parameters: [a, b], parity: [[a^30*b^30 - 1]]}",
        "a = 0 or b = 0",
    );
    says(
        "analyse - --at-least 3",
        "{field: any, parameters: [a], parity: [[2, a]]}",
        "the characteristic is not 2 a != 0",
    );
}

#[test]
fn a_denominator_is_named_by_its_parameters() {
    let family = "{field: 7, parameters: 'b, a[1..2]', generator: 'evaluate([1/x, 1/(x + 2*b)], x in a)'}";
    assert_eq!(
        json("analyse -", family)["assume"],
        serde_json::json!(["a1 != 0", "2*b + a1 != 0", "a2 != 0", "2*b + a2 != 0"])
    );
}

#[test]
fn dependent_rows_lead_with_their_span_and_a_family_that_loses_rank_says_so() {
    let rows = "{field: 2, generator: [[1, 1, 0, 1], [1, 1, 0, 1], [0, 1, 1, 1]]}";
    starts("analyse -", rows, "The rows span a [4, 2] code of distance 2. The 3 rows have rank 2");
    starts("distribution -", rows, "The rows span a code of distance 2.");
    let (family, loss) =
        ("field: 5\nparameters: [a, b]\ngenerator: [[a, b, 1], [2*a, 2*b, 2]]\n", "Every member loses rank");
    for (flags, required) in
        [("", ""), ("--field any", ""), ("--at-least 2", ""), ("", "require: [distance = 2]")]
    {
        says(&format!("analyse - {flags}"), &format!("{family}{required}"), loss);
    }
    assert!(!stdout("analyse rank-drop --at-least 4", "").contains(loss));
}

#[test]
fn a_sweep_defines_its_names_and_shows_what_is_set() {
    let circulant = "{field: any, parameters: [a, b, c], parity: 'circulant([a, b, c])'}";
    let legend =
        "r1 is the number of roots of x^2 + x + 1 over GF(q) c3 is 1 in characteristic 3, and else 0";
    says("sweep - --over field=2^r,any --at-least 4", circulant, legend);
    says("sweep hadamard-4-gf16 --set a=1,b=g --over c=1,g", "", "Fixed: a = 1, b = g. c n k");
    says(
        "sweep hadamard-4 --set a=-1,b=2 --over field=5,7",
        "",
        "Fixed: b = 2. Fixed, row by row: a = 4, 6.",
    );
    says("sweep crc-8 --set r=4 --over k=3..4", "", "Over GF(2). Sizes: r = 4. k n");
    // Whether this one matrix is MDS depends on the field, so it is no plain "yes".
    says(
        "sweep - --over field=any,5 --at-least 3",
        "{field: any, parity: [[1, 1], [1, 3]]}",
        "any 4 2 1 - c2 - c3 5 4 2 yes",
    );
    // The same name means another polynomial in each row.
    let sized = "{field: any, sizes: {m: 2}, parameters: [a], parity: [[a^2 + m]]}";
    says("sweep - --over m=2,3 --at-least 2", sized, "at m=3, r1 is the number of roots of x^2 + ");
}
