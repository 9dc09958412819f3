//! Every short form of a condition is expanded, by code of this file alone, and compared with the whole
//! condition at every member, and that with a brute force.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::brute::{Expression, Form, Gf, Model, Values};
use crate::support::{self, items, number, seeds, strings};

type Renaming = BTreeMap<String, String>;

/// The value of each index, and for a cyclic one its first value and its modulus.
type Indices = BTreeMap<String, (usize, Option<(usize, usize)>)>;

/// How many must hold, and the literals.
type Clause = (usize, Vec<String>);

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn clauses(value: &Value) -> Vec<Clause> {
    let literals = |it: &Value| strings(&it["of"]).into_iter().map(String::from).collect();
    list(value).iter().map(|it| (number(&it["at_least"]), literals(it))).collect()
}

fn renamed(text: &str, renaming: &Renaming) -> String {
    let words = text.chars().chunk_by(|it| it.is_alphanumeric() || *it == '_');
    words
        .into_iter()
        .map(|it| it.1.collect::<String>())
        .map(|it| renaming.get(&it).cloned().unwrap_or(it))
        .collect()
}

fn closure(first: Vec<Clause>, generators: &[Renaming]) -> Vec<Clause> {
    let (mut found, mut pending): (BTreeSet<Clause>, _) = (first.iter().cloned().collect(), first);
    while let Some((need, literals)) = pending.pop() {
        for generator in generators {
            let image = (need, literals.iter().map(|it| renamed(it, generator)).collect_vec());
            pending.extend(found.insert(image.clone()).then_some(image));
        }
    }
    found.into_iter().collect()
}

fn cycle(names: &[&str]) -> Renaming {
    names.iter().circular_tuple_windows().map(|(a, b)| (a.to_string(), b.to_string())).collect()
}

fn generators(kind: &str, of: &Value) -> Vec<Renaming> {
    let cycles = |it: &Value| items(it).iter().flat_map(|it| cycle(&strings(it))).collect();
    let mirror = |names: Vec<&str>| {
        names.iter().zip(names.iter().rev()).map(|(a, b)| (a.to_string(), b.to_string())).collect()
    };
    match kind {
        "permutations" => vec![cycle(&strings(of)), cycle(&strings(of)[..2])],
        "rotations" => vec![cycle(&strings(of))],
        "rotations_and_reflections" => vec![cycle(&strings(of)), mirror(strings(of))],
        "generated_by" => items(of).iter().map(cycles).collect(),
        _ => Vec::new(),
    }
}

fn choices(kind: &str, of: &Value) -> Vec<Indices> {
    if !["increasing", "distinct", "cyclic"].contains(&kind) {
        return vec![Indices::new()];
    }
    let (names, from, to) = (strings(&of["names"]), number(&of["from"]), number(&of["to"]));
    let wraps = (kind == "cyclic").then_some((from, to + 1 - from));
    let all = (from..=to).permutations(names.len()).filter(|it| kind != "increasing" || it.is_sorted());
    all.map(|values| names.iter().zip(values).map(|(name, it)| (name.to_string(), (it, wraps))).collect())
        .collect()
}

fn index(text: &str, indices: &Indices) -> usize {
    let (name, offset) =
        text.trim().split_once('+').map_or((text.trim(), 0), |it| (it.0, it.1.parse().unwrap()));
    match indices.get(name) {
        Some(&(value, Some((first, modulus)))) => first + (value - first + offset) % modulus,
        Some(&(value, None)) => value + offset,
        None => name.parse().unwrap(),
    }
}

fn determinant(rows: &[Vec<String>]) -> String {
    let term = |columns: Vec<usize>| {
        let inversions = columns.iter().array_combinations().filter(|[a, b]| a > b).count();
        let factors = rows.iter().zip(&columns).map(|(row, &column)| format!("({})", row[column])).join("*");
        format!("{}{factors}", if inversions % 2 == 0 { " + " } else { " - " })
    };
    format!("(0{})", (0..rows.len()).permutations(rows.len()).map(term).join(""))
}

/// Writes out the statements of one report.
struct Expander<'a> {
    model: &'a Model,
    /// The name of the code's own matrix, if the statements use it.
    matrix: Option<&'a str>,
}

impl Expander<'_> {
    /// The rows of a matrix, by their indices.
    fn rows(&self, name: &str) -> BTreeMap<usize, BTreeMap<usize, String>> {
        let mut rows: BTreeMap<usize, BTreeMap<usize, String>> = BTreeMap::new();
        if self.matrix == Some(name) {
            let (Form::Parity(own) | Form::Layer(own) | Form::Generator(own) | Form::Check(own)) =
                &self.model.form
            else {
                panic!("{name} is no matrix of this family")
            };
            return (1..).zip(own).map(|(i, row)| (i, (1..).zip(row.clone()).collect())).collect();
        }
        for parameter in &self.model.parameters {
            if let Some((i, j)) = parameter.strip_prefix(name).and_then(|it| it.split_once('_')) {
                rows.entry(i.parse().unwrap()).or_default().insert(j.parse().unwrap(), parameter.clone());
            }
        }
        rows
    }

    fn literal(&self, text: &str, indices: &Indices) -> String {
        let list = |text: &str| text.split(',').map(|it| index(it, indices)).collect_vec();
        if let Some((name, rest)) = text.strip_prefix("det(").and_then(|it| it.split_once(')')) {
            return determinant(
                &self.rows(name).into_values().map(|it| it.into_values().collect()).collect_vec(),
            ) + rest;
        } else if let Some((inside, rest)) = text.strip_prefix("minor(").and_then(|it| it.split_once("])")) {
            let [name, rows, columns] =
                inside.split(", [").map(|it| it.trim_end_matches(']')).collect_array().unwrap();
            let matrix = self.rows(name);
            let row = |i: usize| list(columns).iter().map(|j| matrix[&i][j].clone()).collect();
            return determinant(&list(rows).into_iter().map(row).collect_vec()) + rest;
        } else if let Some((name, order)) = text.strip_suffix(')').and_then(|it| it.split_once(" in GF(")) {
            let (name, relation) = name.strip_suffix(" not").map_or((name, "="), |it| (it, "!="));
            return format!("{name}^{order} {relation} {name}");
        }
        if let Some((before, rest)) = self.matrix.and_then(|name| text.split_once(&format!("{name}["))) {
            let (inside, after) = rest.split_once(']').unwrap();
            let entry = &self.rows(self.matrix.unwrap())[&list(inside)[0]][&list(inside)[1]];
            return self.literal(&format!("{before}{entry}{after}"), indices);
        }
        let entry = |part: &str| {
            part.split_once(']').map_or(part.into(), |(inside, rest)| list(inside).iter().join("_") + rest)
        };
        text.split('[').map(entry).collect()
    }

    fn statements(&self, statements: &Value, seen: &mut BTreeSet<String>) -> Vec<Clause> {
        let mut expanded = Vec::new();
        for statement in items(statements) {
            let quantifiers =
                list(&statement["for_all"]).iter().flat_map(|it| it.as_object().unwrap()).collect_vec();
            let own = clauses(&statement["all_of"]);
            seen.extend(quantifiers.iter().map(|it| it.0.clone()));
            let marks = ["minor(", "det(", "*("].into_iter();
            seen.extend(
                marks
                    .filter(|mark| own.iter().flat_map(|it| &it.1).any(|it| it.contains(mark)))
                    .map(String::from),
            );
            let group = quantifiers.iter().flat_map(|(kind, of)| generators(kind, of)).collect_vec();
            for choice in quantifiers.iter().map(|(kind, of)| choices(kind, of)).multi_cartesian_product() {
                let indices: Indices = choice.into_iter().flatten().collect();
                let instance =
                    |(need, of): &Clause| (*need, of.iter().map(|it| self.literal(it, &indices)).collect());
                expanded.extend(closure(own.iter().map(instance).collect(), &group));
            }
        }
        expanded
    }
}

/// At each member, whether all of some clauses hold.
fn truth(clauses: &[Clause], field: &Gf, members: &[Values]) -> Vec<bool> {
    let parse = |literal: &String| {
        let (left, right) = literal.split_once('=').unwrap();
        (Expression::parse(left.trim_end_matches('!')), Expression::parse(right), !left.ends_with('!'))
    };
    let parsed = clauses.iter().map(|(need, of)| (*need, of.iter().map(parse).collect_vec())).collect_vec();
    let holds = |member: &Values| {
        parsed.iter().all(|(need, of)| {
            of.iter().filter(|it| (it.0.value(field, member) == it.1.value(field, member)) == it.2).count()
                >= *need
        })
    };
    members.iter().map(holds).collect()
}

/// The image of a member under `(a, b) -> (b, g*a)` or `c[i] -> c[3*i+1]^2 (mod 5)`.
fn image(symmetry: &str, member: &Values, field: &Gf) -> Values {
    let sides = symmetry.split(" (mod ").next().unwrap().split(" -> ");
    let [names, images] = sides
        .map(|it| it.strip_prefix('(').filter(|_| it.contains(", ")).map_or(it, |it| &it[..it.len() - 1]))
        .collect_array()
        .unwrap();
    let mut moved = member.clone();
    for (name, image) in names.split(", ").zip(images.split(", ")) {
        let Some(stem) = name.strip_suffix("[i]") else {
            moved.insert(name.into(), field.value(image, member));
            continue;
        };
        let all = member.keys().filter_map(|it| it.strip_prefix(stem)?.parse::<usize>().ok()).collect_vec();
        let [before, inside, after] = image.split(['[', ']']).collect_array().unwrap();
        for &i in &all {
            let target = Expression::parse(inside).integer(&[("i".into(), i)].into());
            let from = all.iter().find(|&&it| (it as i128 - target) % all.len() as i128 == 0).unwrap();
            moved.insert(format!("{stem}{i}"), field.value(&format!("{before}{from}{after}"), member));
        }
    }
    moved
}

fn all_of_the_few(few: &Value, model: &Model) -> BTreeSet<Values> {
    let mut pending = items(&few["orbits"]).iter().map(|it| model.read_member(&it["member"])).collect_vec();
    let mut found: BTreeSet<Values> = pending.iter().cloned().collect();
    while let Some(member) = pending.pop() {
        let images = strings(&few["symmetries"]).into_iter().map(|it| image(it, &member, &model.field));
        pending.extend(images.filter(|it| found.insert(it.clone())));
    }
    found
}

/// Compares the short forms of a level or a requirement with its clauses, and returns who meets those.
fn compare(level: &Value, model: &Model, members: &[Values], seen: &mut BTreeSet<String>) -> Vec<bool> {
    let (stated, context) = (&level["stated"], format!("{}\n{level}", model.yaml()));
    let (expander, at) =
        (Expander { model, matrix: stated["matrix"]["name"].as_str() }, |it: &[Clause]| {
            truth(it, &model.field, members)
        });
    let without = |all_of: &[bool], lists: Vec<Vec<bool>>| {
        (0..members.len()).map(|at| all_of[at] && !lists.iter().any(|it| it[at])).collect_vec()
    };
    let all_of = at(&clauses(&level["all_of"]));
    let meets = without(&all_of, list(&level["but_not"]).iter().map(|it| at(&clauses(it))).collect());
    if let Some(short) = level.get("up_to_symmetry") {
        let renaming = |it: &Value| {
            model.parameters.iter().cloned().zip(strings(it).into_iter().map(String::from)).collect()
        };
        let group = items(&short["permutations"]).iter().map(renaming).collect_vec();
        assert_eq!(at(&closure(clauses(&short["all_of"]), &group)), all_of, "{context}");
        seen.insert("up_to_symmetry".into());
    }
    if let Some(restated) = level.get("restated") {
        assert_eq!(at(&expander.statements(&json!([{"all_of": restated}]), seen)), all_of, "{context}");
    }
    if stated.is_object() {
        seen.extend(expander.matrix.map(|_| "matrix".into()));
        let mut part = |own: &Value, whole: &Value| {
            at(&own.get("all_of").map_or_else(|| clauses(whole), |it| expander.statements(it, seen)))
        };
        assert_eq!(part(stated, &level["all_of"]), all_of, "{context}");
        let lists =
            list(&stated["but_not"]).iter().map(|it| part(it, &level["but_not"][number(&it["list"])]));
        assert_eq!(without(&all_of, lists.collect()), meets, "{context}");
        seen.extend(
            (list(&stated["but_not"]).len() < list(&level["but_not"]).len()).then(|| "dropped".into()),
        );
    }
    if let Some(few) = level.get("few_members") {
        let listed = all_of_the_few(few, model);
        assert_eq!(members.iter().map(|it| listed.contains(it)).collect_vec(), meets, "{context}");
        assert_eq!(listed.len(), meets.iter().filter(|&&it| it).count(), "{context}");
        seen.extend((!items(&few["symmetries"]).is_empty()).then(|| "orbits".into()));
    }
    meets
}

fn names(stem: &str, count: usize, random: &mut Rng) -> Vec<String> {
    match random.usize(..3) {
        2 => ["a", "b", "c", "d", "e", "f", "h", "m", "p"][..count].iter().map(|it| it.to_string()).collect(),
        first => (first..first + count).map(|i| format!("{stem}{i}")).collect(),
    }
}

fn table(height: usize, width: usize, entry: impl Fn(usize, usize) -> String) -> Vec<Vec<String>> {
    (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect()
}

/// A family with much symmetry, some of which an entry or an assumption may break.
fn symmetric_family(random: &mut Rng) -> Model {
    let field = Gf::new([2, 3, 4, 5, 7, 8][random.usize(..6)]);
    let (most, shift) = (4096usize.ilog(field.q) as usize, field.spell(random.usize(..field.q)));
    let mut assume = Vec::new();
    let (parameters, mut rows, is_a_generator) =
        match random.u8(..6) {
            0 => {
                let c = names("c", random.usize(3..=most.min(6)), random);
                let rows =
                    table(c.len(), c.len(), |i, j| format!("{} + {shift}", c[(j + c.len() - i) % c.len()]));
                (c, rows, false)
            }
            1 => {
                let h = names("h", 4, random);
                (h.clone(), table(4, 4, |i, j| h[i ^ j].clone()), false)
            }
            2 | 3 => {
                let shapes = [(2, 2), (2, 3), (3, 2), (2, 4), (3, 3), (3, 4)]
                    .into_iter()
                    .filter(|it| it.0 * it.1 <= most)
                    .collect_vec();
                let ((height, width), first) = (shapes[random.usize(..shapes.len())], random.usize(..2));
                let mut rows = table(height, width, |i, j| format!("A{}_{}", i + first, j + first));
                if height * width == 9 && random.bool() {
                    rows = table(3, 3, |i, j| "abcdefhmp"[3 * i + j..][..1].into());
                }
                (rows.concat(), rows, false)
            }
            4 => {
                let (a, twist) = (names("u", most.min(6) - 1, random), random.usize(2..=4));
                assume.extend(
                    a.iter()
                        .array_combinations()
                        .filter(|_| field.q > a.len())
                        .map(|[a, b]| format!("{a} != {b}")),
                );
                let rows = table(2, a.len(), |i, j| {
                    if i == 0 { "1".into() } else { format!("{0} + eta*{0}^{twist}", a[j]) }
                });
                ([vec!["eta".into()], a].concat(), rows, true)
            }
            _ => {
                let (height, width) = (random.usize(2..=most.min(6) / 2), most.min(6) / 2);
                let rows = table(height, width, |i, j| format!("u{i}*v{j} + u{i} + {shift}*v{j}"));
                (
                    (0..height).map(|i| format!("u{i}")).chain((0..width).map(|j| format!("v{j}"))).collect(),
                    rows,
                    false,
                )
            }
        };
    match random.u8(..8) {
        0 => rows[0][1] += " + 1",
        1 => assume.push(format!("{} != 0", parameters[1])),
        2 => assume.push(format!("{} = 1", parameters.join(" + "))),
        _ => {}
    }
    let (k, form) = match random.u8(..3) {
        _ if is_a_generator => (rows.len(), Form::Generator(rows)),
        0 => (rows[0].len(), Form::Layer(rows)),
        _ => (rows.len(), Form::Parity(rows)),
    };
    Model { field, parameters, assume, k, form }
}

/// The least weight of a word of a message that is not zero.
fn distance(model: &Model, member: &Values) -> usize {
    model.words(member)[1..].iter().map(|word| word.iter().filter(|&&it| it != 0).count()).min().unwrap()
}

#[test]
fn every_statement_expands_to_its_condition() {
    let mut seen = BTreeSet::new();
    for mut random in seeds(90) {
        let model = symmetric_family(&mut random);
        let (members, t) = (model.members(), random.usize(2..=4));
        let (flags, required) = match random.u8(..6) {
            0 => (format!("--field {}^r --no-counts --at-least {t}", model.field.p), String::new()),
            1 => (format!("--field any --no-counts --at-least {t}"), String::new()),
            2 => (
                String::new(),
                format!("require: [distance = {t}, dual_distance <= {}]", random.usize(1..=4)),
            ),
            _ => Default::default(),
        };
        // A constant outside the prime field ties a family to its field.
        let flags = if model.yaml().contains("g*") { String::new() } else { flags };
        let report = support::json(&format!("analyse - {flags}"), model.yaml() + &required);
        let sample = (0..members.len().min(12))
            .map(|_| random.usize(..members.len()))
            .map(|at| (at, distance(&model, &members[at])))
            .collect_vec();
        for level in list(&report["conditions"]).iter().filter(|it| it["all_of"].is_array()) {
            let reaches = compare(level, &model, &members, &mut seen);
            assert!(
                sample.iter().all(|&(at, it)| reaches[at] == (it >= number(&level["at_least"]))),
                "{}",
                model.yaml()
            );
        }
        if let Some(requirement) = report.get("requirement").filter(|it| it["all_of"].is_array()) {
            let meets = compare(requirement, &model, &members, &mut seen);
            assert_eq!(meets.iter().filter(|&&it| it).count(), number(&requirement["members"]));
        }
    }
    let kinds = "increasing distinct cyclic permutations rotations minor( det( *( matrix up_to_symmetry \
        orbits dropped";
    assert_eq!(kinds.split(' ').filter(|it| !seen.contains(*it)).collect_vec(), [""; 0]);
}

#[test]
fn so_do_those_that_random_families_seldom_have() {
    let with = |q: usize, parameters: Vec<String>, form: Form| {
        let (Form::Parity(rows) | Form::Generator(rows)) = &form else { unreachable!() };
        Model { field: Gf::new(q), parameters, assume: Vec::new(), k: rows.len(), form }
    };
    let numbered = |stem: &str, count: usize| (0..count).map(|i| format!("{stem}{i}")).collect_vec();
    let letters = |count: usize| "abcdefhm".chars().take(count).map(String::from).collect_vec();
    let twisted =
        table(4, 6, |i, j| format!("{0}^{1} + b{2}*{0}^4 + b{3}*{0}^5", j + 1, i + 6, 2 * i, 2 * i + 1));
    let mut seen = BTreeSet::new();
    for (model, t) in [
        (with(16, letters(5), Form::Parity(table(5, 5, |i, j| letters(5)[(j + 5 - i) % 5].clone()))), 6),
        (with(2, numbered("h", 8), Form::Parity(table(8, 8, |i, j| format!("h{}", i ^ j)))), 4),
        (with(7, numbered("b", 8), Form::Generator(twisted)), 3),
    ] {
        let (mut random, q) = (Rng::with_seed(0), model.field.q);
        let point = |_| model.parameters.iter().map(|it| (it.clone(), random.usize(..q))).collect();
        let members = (0..300).map(point).collect_vec();
        let mut report = support::json(&format!("analyse - --at-least {t} --no-counts"), model.yaml());
        report["conditions"][0].as_object_mut().unwrap().remove("few_members");
        assert!(compare(&report["conditions"][0], &model, &members, &mut seen).contains(&true));
    }
    assert!(
        seen.contains("generated_by") && seen.contains("matrix") && seen.contains("increasing"),
        "{seen:?}"
    );
}
