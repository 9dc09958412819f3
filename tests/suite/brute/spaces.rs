//! Random families whose members are spans, kernels and subfield subcodes, each with all its words.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;

use super::{Gf, Values, Word};

pub struct Spaces {
    pub yaml: String,
    pub field: Gf,
    /// The size of the field that the codes are linear over.
    pub scalars: usize,
    pub integers: Vec<&'static str>,
    pub members: Vec<(Values, BTreeSet<Word>)>,
}

fn subfield(field: &Gf, order: usize) -> Vec<usize> {
    (0..field.q).filter(|&x| order == field.q || field.pow(x, order) == x).collect()
}

fn span(rows: &[Word], order: usize, field: &Gf) -> BTreeSet<Word> {
    rows.iter().fold([vec![0; rows[0].len()]].into(), |words: BTreeSet<Word>, row| {
        let moved = |(word, factor): (&Word, usize)| {
            word.iter().zip(row).map(|(&a, &b)| field.add(a, field.mul(factor, b))).collect()
        };
        words.iter().cartesian_product(subfield(field, order)).map(moved).collect()
    })
}

fn kernel(rows: &[Word], order: usize, field: &Gf) -> BTreeSet<Word> {
    let vectors = rows[0].iter().map(|_| subfield(field, order)).multi_cartesian_product();
    vectors.filter(|word| rows.iter().all(|row| field.dot(row, word) == 0)).collect()
}

fn points(ranges: &[(&str, usize)]) -> Vec<Values> {
    let each = ranges.iter().map(|&(name, size)| (0..size).map(move |value| (name.to_string(), value)));
    each.multi_cartesian_product().map(Values::from_iter).collect()
}

impl Spaces {
    pub fn random(random: &mut Rng) -> Spaces {
        [Spaces::of_a_matrix, Spaces::of_a_matrix, Spaces::of_zeros, Spaces::of_shifts, Spaces::of_traces]
            [random.usize(..5)](random)
    }

    fn of_a_matrix(random: &mut Rng) -> Spaces {
        let options = [(2, 2), (3, 3), (5, 5), (4, 4), (4, 2), (8, 2), (9, 3), (16, 4), (0, 4)];
        let (q, scalars) = random.choice(options).unwrap();
        let (field, is_span) = (if q == 0 { Gf::z4() } else { Gf::new(q) }, q == 0 || random.bool());
        let (height, n) = (random.usize(1..=3), random.usize(4..=5));
        let terms = ["0", "0", "a", "a", "a + 1", "a^2", "b", "a*b", "1"];
        let mut entry =
            || format!("{}*({})", field.spell(random.usize(1..field.q)), random.choice(terms).unwrap());
        let rows = (0..height).map(|_| (0..n).map(|_| entry()).collect_vec()).collect_vec();
        let (is_integer, b) = (random.bool(), field.p.min(3));
        let words = |point: &Values| {
            let rows =
                rows.iter().map(|row| row.iter().map(|it| field.value(it, point)).collect()).collect_vec();
            if is_span { span(&rows, scalars, &field) } else { kernel(&rows, scalars, &field) }
        };
        let members =
            points(&[("a", field.q), ("b", b)]).into_iter().map(|it| (it.clone(), words(&it))).collect();
        let yaml = format!(
            "field: {}\n{}parameters: a, b{}\n{}: [[{}]]\n",
            if q == 0 { "Z4".into() } else { q.to_string() },
            if scalars < q { format!("subfield: {scalars}\n") } else { String::new() },
            if is_integer {
                format!(" in 0..{}", b - 1)
            } else {
                format!("\nassume: b in [{}]", (0..b).join(", "))
            },
            if is_span { "span" } else { "check" },
            rows.iter().map(|row| row.join(", ")).join("], ["),
        );
        Spaces { yaml, field, scalars, integers: Vec::from_iter(is_integer.then_some("b")), members }
    }

    fn of_zeros(random: &mut Rng) -> Spaces {
        let (whole, scalars, n) =
            random.choice([(8, 2, 7), (9, 3, 4), (16, 4, 5), (16, 2, 5), (5, 5, 4)]).unwrap();
        let (field, fixed) = (Gf::new(whole), random.usize(..n));
        let root = field.pow(if whole == 5 { 2 } else { field.p }, (whole - 1) / n);
        let check = |zero: usize| (0..n).rev().map(|at| field.pow(root, zero * at % n)).collect_vec();
        let words = |it: &Values| {
            kernel(
                &[fixed].into_iter().chain(it["e"]..=it["e"] + it["t"]).map(check).collect_vec(),
                scalars,
                &field,
            )
        };
        let members = points(&[("e", n), ("t", 3)]).into_iter().map(|it| (it.clone(), words(&it))).collect();
        let over =
            if scalars == field.p { scalars.to_string() } else { format!("{whole}\nsubfield: {scalars}") };
        let yaml = format!(
            "field: {over}\nn: {n}\nparameters: e in 0..n-1, t in 0..2\nzeros: [{fixed} - n, e..e + t]\n"
        );
        Spaces { yaml, field, scalars, integers: vec!["e", "t"], members }
    }

    fn of_shifts(random: &mut Rng) -> Spaces {
        let (q, l, m) = random.choice([(2, 5, 1), (2, 2, 2), (3, 3, 1), (2, 3, 1)]).unwrap();
        let (field, is_span) = (Gf::new(q), random.bool());
        // The rows of a sum of terms c x^i y^j.
        let block = |terms: &[[usize; 3]], row: usize| {
            let mut entries = vec![0; l * m];
            for [c, i, j] in terms {
                let column = (row / m + i) % l * m + (row % m + j) % m;
                entries[column] = field.add(entries[column], *c);
            }
            entries
        };
        let words = |it: &Values| {
            let (left, right) =
                ([[1, it["a"], 0], [1, it["b"], 1]], [[1, 0, 0], [it["c"], (l - 1) * it["b"], 0]]);
            let rows = (0..l * m).map(|row| [block(&left, row), block(&right, row)].concat()).collect_vec();
            if is_span { span(&rows, q, &field) } else { kernel(&rows, q, &field) }
        };
        let members = points(&[("a", l), ("b", l), ("c", q)]).into_iter().filter(|it| it["a"] <= it["b"]);
        let yaml = format!(
            "field: {q}\nshifts: {{x: {l}, y: {m}}}\nparameters: a in 0..{0}, b in 0..{0}, c\n\
             assume: a <= b\n{1}: [[x^a + x^b*y, 1 + c*transpose(x^b)]]\n",
            l - 1,
            if is_span { "span" } else { "check" },
        );
        let members = members.map(|it| (it.clone(), words(&it))).collect();
        Spaces { yaml, field, scalars: q, integers: vec!["a", "b"], members }
    }

    fn of_traces(random: &mut Rng) -> Spaces {
        let (q, scalars, degree) = random.choice([(8, 2, 3), (9, 3, 2), (16, 4, 2)]).unwrap();
        let (field, first, n) = (Gf::new(q), random.usize(..q), random.usize(3..=7));
        let trace = |x| (0..degree).fold(0, |sum, at| field.add(sum, field.pow(x, usize::pow(scalars, at))));
        let words = |it: &Values| {
            let entry = |i: usize, j: usize| trace(field.pow(field.p, i + it["e"] * (j + first)));
            span(&(0..3).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect_vec(), scalars, &field)
        };
        let members =
            points(&[("e", q)]).into_iter().filter(|it| it["e"] % 4 != 2).map(|it| (it.clone(), words(&it)));
        let yaml = format!(
            "field: {q}\nsubfield: {scalars}\nparameters: e in 0..q-1\nassume: e mod 4 != 2\n\
             span: matrix(Tr(g^(i + e*j)), i in 0..2, j in {first}..{})\n",
            first + n - 1
        );
        let members = members.collect();
        Spaces { yaml, field, scalars, integers: vec!["e"], members }
    }

    pub fn weight(&self, word: &Word) -> usize {
        word.iter().map(|&it| if self.field.p == 4 { it.min(4 - it) } else { it.min(1) }).sum()
    }

    /// The dimension and the distance. Over Z4, k counts the generators of order 4.
    pub fn figures(&self, words: &BTreeSet<Word>) -> (usize, usize) {
        let odd_parts =
            || words.iter().map(|word| word.iter().map(|it| it % 2).collect_vec()).unique().count();
        let k = if self.field.p == 4 { odd_parts().ilog2() } else { words.len().ilog(self.scalars) };
        (k as usize, words.iter().skip(1).map(|it| self.weight(it)).min().unwrap_or(0))
    }

    pub fn value(&self, name: &str, text: &str) -> usize {
        if self.integers.contains(&name) {
            text.parse().unwrap()
        } else {
            self.field.value(text, &Values::new())
        }
    }

    pub fn holds(&self, literal: &str, point: &Values) -> bool {
        match literal.split(' ').collect_vec()[..] {
            [name, relation, value] if self.integers.contains(&name) => {
                (point[name] == self.value(name, value)) == (relation == "=")
            }
            _ => self.field.holds(literal, point),
        }
    }
}
