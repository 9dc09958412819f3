//! Members in the user's terms: an array is a list, a matrix a matrix, and a polynomial a polynomial.

use itertools::Itertools;

use super::document::{Inline, Line, math, text};
use super::phrases::{self, runs};
use super::{Member, Polynomial, Subject};
use crate::algebra::spelling::arrays::Array;

/// Up to this many single parameters, an example names them all.
const FEW_PARAMETERS: usize = 8;

/// A longer array is told by its entries that are not zero, where that is shorter.
const LONG_ARRAY: usize = 64;

/// A binary generator polynomial of more characters is given by its bits alone.
const LONG_POLYNOMIAL: usize = 400;

/// Some names, grouped into arrays.
pub struct Layout<'a> {
    names: Vec<&'a str>,
    parts: Vec<Part>,
    /// Whether different values of the parameters give different polynomials.
    pub polynomial_tells_apart: bool,
    /// Whether a member is told by its polynomial alone: then, and where the parameters are mere bits.
    pub polynomial_suffices: bool,
    /// Whether some parameters are integers, which say more than the polynomial.
    has_ranges: bool,
    /// Whether it has one name, and that of an integer.
    pub is_one_integer: bool,
}

enum Part {
    /// The places of neighbours that are in no array.
    Singles(Vec<usize>),
    Array {
        label: String,
        array: Array,
    },
}

impl<'a> Layout<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>, subject: &Subject) -> Layout<'a> {
        let (names, stems) = (names.into_iter().collect_vec(), subject.stems());
        let (mut parts, mut is_entry) = (Vec::new(), vec![false; names.len()]);
        let mut arrays = Array::among(&names).into_iter().peekable();
        for place in 0..names.len() {
            if let Some(array) = arrays.next_if(|it| it.entries[0] == place) {
                array.entries.iter().for_each(|&it| is_entry[it] = true);
                let range = || format!("{}..{}", names[place], names[array.entries[array.entries.len() - 1]]);
                parts.push(Part::Array {
                    label: if array.is_whole(&stems) { array.stem.clone() } else { range() },
                    array,
                });
            } else if !is_entry[place] {
                match parts.last_mut() {
                    Some(Part::Singles(places)) => places.push(place),
                    _ => parts.push(Part::Singles(vec![place])),
                }
            }
        }
        let polynomial_tells_apart = subject.parameters_are_coefficients;
        Layout {
            is_one_integer: matches!(names[..], [name] if subject.ranges.get(name).is_some()),
            names,
            parts,
            polynomial_tells_apart,
            polynomial_suffices: polynomial_tells_apart || (subject.q == 2 && subject.ranges.is_empty()),
            has_ranges: !subject.ranges.is_empty(),
        }
    }

    /// Of the parameters that are not fixed.
    pub fn of(subject: &'a Subject) -> Layout<'a> {
        Layout::new(subject.parameters.iter().map(String::as_str), subject)
    }

    /// Any values of parameters, such as the fixed ones.
    pub fn settings_of(values: &Member, subject: &Subject) -> Line {
        Layout::new(values.iter().map(|it| it.0), subject).member(values, None)
    }

    /// "eta, a1..a8, the 3x4 matrix A (A1_1..A3_4)".
    pub fn declaration(&self) -> Line {
        let listed =
            |places: &[usize]| phrases::names(&places.iter().map(|&it| self.names[it].into()).collect_vec());
        let part = |part: &Part| match part {
            Part::Array { label, array } if array.is_matrix() && *label == array.stem => {
                let [first, last] = [0, array.entries.len() - 1].map(|at| self.names[array.entries[at]]);
                let shape = format!("the {}x{} matrix ", array.indices[0].len(), array.width());
                text(shape).math(label).text(" (").math(format!("{first}..{last}")).text(")")
            }
            Part::Singles(places) | Part::Array { array: Array { entries: places, .. }, .. } => {
                listed(places)
            }
        };
        Line::joined(self.parts.iter().map(part), ", ")
    }

    /// "eta = 7, a = [1, 2, 3]", or the polynomial.
    pub fn member(&self, member: &Member, polynomial: Option<&Polynomial>) -> Line {
        if !member.iter().map(|it| it.0).eq(self.names.iter().copied()) {
            return settings(member.iter());
        }
        let values = member.iter().map(|it| it.1).collect_vec();
        let singly = |places: &[usize]| settings(places.iter().map(|&it| (self.names[it], values[it])));
        let part = |part: &Part| match part {
            Part::Singles(places) => singly(places),
            Part::Array { label, array } => {
                let whole = math(format!("{label} = ")).then(entries(array, &values));
                let sparse = (array.entries.len() > LONG_ARRAY).then(|| singly(&array.entries));
                let whole = if has_a_matrix(&whole) { whole } else { math(whole.plain()) };
                sparse
                    .filter(|it| it.length() < whole.length() && !is_constant(array, &values))
                    .unwrap_or(whole)
            }
        };
        let parameters = || Line::joined(self.parts.iter().map(part), ", ");
        match polynomial.filter(|_| !self.has_ranges).map(self::polynomial) {
            Some(line) if self.polynomial_suffices => line,
            Some(line) => line.text(", at ").then(parameters()),
            None => parameters(),
        }
    }

    pub fn example(&self, member: &Member, polynomial: Option<&Polynomial>) -> Line {
        let own = polynomial
            .filter(|_| self.has_ranges)
            .map(|it| text(", with the polynomial ").then(self::polynomial(it)));
        text("Example: ").then(self.member(member, polynomial)).then(own.unwrap_or_default()).text(".")
    }

    /// What a [`point`](Layout::point) gives the value of: `c`, or `(eta, a)`.
    pub fn tuple(&self) -> Line {
        self.bracketed(|place| math(self.names[place]), |label, _| math(label))
    }

    /// `[0, 1, 1]`, or `(7, [1, 2, 3])`.
    pub fn point(&self, values: &[impl AsRef<str>]) -> Line {
        let values = values.iter().map(AsRef::as_ref).collect_vec();
        if values.len() != self.names.len() {
            return math(format!("({})", values.join(", ")));
        }
        self.bracketed(|place| math(values[place]), |_, array| entries(array, &values))
    }

    fn bracketed(&self, single: impl Fn(usize) -> Line, whole: impl Fn(&str, &Array) -> Line) -> Line {
        let items = self.parts.iter().flat_map(|part| match part {
            Part::Singles(places) => places.iter().map(|&it| single(it)).collect(),
            Part::Array { label, array } => vec![whole(label, array)],
        });
        let items = items.collect_vec();
        match (items.len(), Line::joined(items, ", ")) {
            (1, only) => only,
            (_, all) if has_a_matrix(&all) => text("(").then(all).text(")"),
            (_, all) => math(format!("({})", all.plain())),
        }
    }
}

fn has_a_matrix(line: &Line) -> bool {
    line.0.iter().any(|it| matches!(it, Inline::Matrix(_)))
}

fn is_constant(array: &Array, values: &[&str]) -> bool {
    array.entries.iter().map(|&it| values[it]).all_equal()
}

fn entries(array: &Array, values: &[&str]) -> Line {
    let mut entries = array.entries.iter().map(|&it| values[it]);
    match values[array.entries[0]] {
        "0" if is_constant(array, values) && array.is_matrix() => math("0"),
        _ if array.is_matrix() => {
            let rows = entries.chunks(array.width());
            Line(vec![Inline::Matrix(rows.into_iter().map(|row| row.map(String::from).collect()).collect())])
        }
        all if is_constant(array, values) && array.entries.len() > FEW_PARAMETERS => {
            math(format!("[{all}, ..., {all}]"))
        }
        _ => math(format!("[{}]", entries.join(", "))),
    }
}

/// "a = 1, b = 2". Where there are many, zeros are left out and runs are joined.
pub fn settings<'s>(values: impl Iterator<Item = (&'s str, &'s str)>) -> Line {
    let values = values.collect_vec();
    if values.len() <= FEW_PARAMETERS {
        return Line::joined(values.iter().map(|(name, value)| math(format!("{name} = {value}"))), ", ");
    }
    let groups = values.chunk_by(|a, b| a.1 == b.1).filter(|group| group[0].1 != "0");
    let settings = groups.flat_map(|group| {
        let names = runs(&group.iter().map(|entry| entry.0).collect_vec());
        names.into_iter().map(|name| math(format!("{name} = {}", group[0].1)))
    });
    let zeros = values.iter().filter(|entry| entry.1 == "0").count();
    let all = || text("all of ").math(format!("{}..{}", values[0].0, values[zeros - 1].0)).text(" are 0");
    let rest = (zeros > 0).then(|| if zeros == values.len() { all() } else { text("others 0") });
    Line::joined(settings.chain(rest), ", ")
}

/// "x^8 + x^2 + x + 1 = 0x107 (Koopman 0x83)".
pub fn polynomial(Polynomial { in_x, hexadecimal, koopman }: &Polynomial) -> Line {
    if let Some(every_bit) =
        hexadecimal.as_ref().filter(|_| in_x.len() > LONG_POLYNOMIAL && koopman.is_none())
    {
        return text(format!("{every_bit}, with a bit for each coefficient"));
    }
    let hexadecimal = hexadecimal.as_ref().map_or(String::new(), |it| format!(" = {it}"));
    math(in_x).text(hexadecimal).text(koopman.as_ref().map_or(String::new(), |it| format!(" (Koopman {it})")))
}

/// What some polynomials are given as, and each in its shortest form.
pub fn in_brief(polynomials: &[&Polynomial]) -> (&'static str, Vec<Line>) {
    let brief = |it: &&Polynomial| match (&it.hexadecimal, &it.koopman) {
        (Some(every_bit), Some(koopman)) => math(format!("{every_bit} ({koopman})")),
        (every_bit, _) => math(every_bit.as_ref().unwrap_or(&it.in_x)),
    };
    let what = match polynomials.iter().any(|it| it.koopman.is_some()) {
        true => "the polynomial, with every bit (and in Koopman's form),",
        false => "the polynomial",
    };
    (what, polynomials.iter().map(brief).collect())
}
