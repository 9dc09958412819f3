//! What a code's matrix shows of its weights and its symmetry.

use crate::algebra::Elem;
use crate::code::linear::systematic::Linear;

/// A number that divides every Hamming weight. Over GF(2), GF(3) and GF(4) the weight of a word is, modulo
/// a small number, its product with itself; so it is enough to look at the rows, two at a time.
pub fn divisor(code: &Linear) -> usize {
    let (field, k) = (&code.field, code.k());
    let all_weigh = |modulus: usize| {
        (0..k).all(|at| (1 + code.row(at).iter().filter(|&&it| it != 0).count()) % modulus == 0)
    };
    let conjugate = |x: Elem| if field.q() == 4 { field.mul(x, x) } else { x };
    let product = |i: usize, j: usize| {
        code.row(i)
            .iter()
            .zip(code.row(j))
            .fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, conjugate(b))))
    };
    let are_orthogonal = || k <= code.r() && (0..k).all(|i| (0..i).all(|j| product(i, j) == 0));
    if !field.is_small() {
        return 1;
    }
    match field.q() {
        2 if all_weigh(4) && are_orthogonal() => 4,
        2 if all_weigh(2) => 2,
        3 if all_weigh(3) && are_orthogonal() => 3,
        4 if all_weigh(2) && are_orthogonal() => 2,
        _ => 1,
    }
}

pub fn is_cyclic(code: &Linear) -> bool {
    let stays = |at: usize| {
        let mut word = code.word([(at, 1)]);
        word.rotate_right(1);
        code.contains(&word)
    };
    code.torsion.is_empty() && (0..code.k()).all(stays)
}

/// Whether a matrix with `height` rows consists of square circulant blocks.
/// Then rotating the rows is a symmetry.
pub fn is_circulant(entries: &[Elem], height: usize) -> bool {
    let width = entries.len() / height.max(1);
    let follows =
        |(row, above): (&[Elem], &[Elem])| row[0] == above[height - 1] && row[1..] == above[..height - 1];
    height > 1
        && width.is_multiple_of(height)
        && entries[width..].chunks_exact(height).zip(entries.chunks_exact(height)).all(follows)
}
