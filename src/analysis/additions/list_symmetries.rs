//! Changes of whole lists of parameters: the ones worth trying, and how any is written with indices.

use itertools::Itertools;

use crate::algebra::spelling::arrays::Array;
use crate::algebra::symmetry::Symmetry;
use crate::algebra::{Monomial, Poly};
use crate::analysis::Wording;

/// The index of each entry of a list goes to `factor` times itself plus `shift`, modulo the length.
fn affine(list: &Array, factor: usize, shift: usize) -> impl Iterator<Item = (usize, usize)> {
    let (first, length) = (list.indices[0].start, list.entries.len());
    let image =
        move |at: usize| (factor * ((first + at) % length) + shift + length - first % length) % length;
    list.entries.iter().enumerate().map(move |(at, &var)| (var, list.entries[image(at)]))
}

/// The rotation and the multipliers of all lists of one length together.
pub fn of_lists(arrays: &[Array], dimension: usize) -> impl Iterator<Item = Symmetry> {
    let lists = || arrays.iter().filter(|it| !it.is_matrix());
    lists().map(|it| it.entries.len()).unique().flat_map(move |length| {
        let multipliers = (2..length).filter(move |&it| num_integer::gcd(it, length) == 1).map(|it| (it, 0));
        [(1, 1)].into_iter().chain(multipliers).map(move |(factor, shift)| {
            let mut source = (0..dimension).collect_vec();
            let moved =
                lists().filter(|it| it.entries.len() == length).flat_map(|it| affine(it, factor, shift));
            moved.for_each(|(var, from)| source[var] = from);
            Symmetry::permutation(source)
        })
    })
}

/// A symmetry as `c[i] -> g*c[3*i+1]^2`, if it changes only whole lists, and each in that way.
pub fn by_indices(symmetry: &Symmetry, arrays: &[Array], wording: &Wording) -> Option<String> {
    let exponent = wording.family.ring().p().pow(symmetry.frobenius);
    let is_changed = |&var: &usize| symmetry.source[var] != var || symmetry.scale[var] != 1 || exponent > 1;
    let lists = arrays.iter().filter(|it| !it.is_matrix() && it.entries.iter().any(is_changed)).collect_vec();
    let in_lists = lists.iter().flat_map(|it| &it.entries).copied().filter(is_changed).count();
    if in_lists < (0..symmetry.source.len()).filter(is_changed).count() {
        return None;
    }
    let letter =
        ["i", "j", "t"].into_iter().find(|it| wording.family.parameters.iter().all(|name| name != it))?;
    let told = |list: &&Array| {
        let (length, first) = (list.entries.len(), list.indices[0].start);
        let index_at = |at: usize| {
            Some(
                (first + list.entries.iter().position(|&it| it == symmetry.source[list.entries[at]])?)
                    % length,
            )
        };
        let factor = (index_at(1)? + length - index_at(0)?) % length;
        let shift = (index_at(0)? + length - factor * (first % length) % length) % length;
        let scale = list.entries.iter().map(|&it| symmetry.scale[it]).all_equal_value().ok()?;
        affine(list, factor, shift).all(|(var, from)| symmetry.source[var] == from).then_some(())?;
        let multiple = match factor {
            1 => letter.to_string(),
            _ if factor == length - 1 => format!("-{letter}"),
            _ => format!("{factor}*{letter}"),
        };
        let index = if shift == 0 { multiple } else { format!("{multiple}+{shift}") };
        let wraps = if index == letter { String::new() } else { format!(" (mod {length})") };
        let entry = wording.renamed([(0, format!("{}[{index}]", list.stem))].into_iter());
        let image = entry.notation.poly(&Poly::term(Monomial::power(0, exponent), scale));
        Some((format!("{}[{letter}]", list.stem), image, wraps))
    };
    let (entries, images, wraps): (Vec<_>, Vec<_>, Vec<_>) = lists.iter().map(told).collect::<Option<_>>()?;
    let wraps =
        wraps.iter().filter(|it| !it.is_empty()).unique().at_most_one().ok()?.cloned().unwrap_or_default();
    let tuple = |items: Vec<String>| {
        if items.len() == 1 { items.concat() } else { format!("({})", items.join(", ")) }
    };
    Some(format!("{} -> {}{wraps}", tuple(entries), tuple(images)))
}
