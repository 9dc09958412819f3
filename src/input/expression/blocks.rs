//! A matrix of blocks. `I`, 0 and single values take their sizes from the blocks beside them.

use itertools::Itertools;

use super::{Scope, Value, too_large};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::error::{Error, error};
use crate::input::limits;
use crate::policy::cost;

#[derive(Clone, Copy, PartialEq)]
enum Block {
    Sized(usize, usize),
    Identity,
    /// A multiple of the identity too, but of one row unless a square matrix says otherwise.
    Single,
    Zero,
}

/// The heights of the rows of blocks, and the widths of their columns.
#[derive(Clone, PartialEq)]
struct Sizes([Vec<Option<usize>>; 2]);

impl Sizes {
    fn fit(&mut self, (i, j): (usize, usize), height: usize, width: usize) -> Result<(), Error> {
        let room = (*self.0[0][i].get_or_insert(height), *self.0[1][j].get_or_insert(width));
        if room == (height, width) {
            return Ok(());
        }
        let misfit = format!("the one in row {}, column {} is {height}x{width}", i + 1, j + 1);
        Err(error!("the blocks do not fit: {misfit}, where there is room for {}x{}", room.0, room.1)
            .help("write `c*I` for a multiple of the identity, and `transpose(v)` for a column"))
    }
}

impl Scope {
    fn kind_of(&self, value: &Value) -> Result<Block, Error> {
        Ok(match value {
            Value::Matrix(rows, _) => Block::Sized(rows.height(), rows.width()),
            Value::Shifts(_, size) => Block::Sized(*size, *size),
            Value::List(items, _) => Block::Sized(1, items.len()),
            Value::Identity(_) => Block::Identity,
            _ if self.wire(value)? == Wire::ZERO => Block::Zero,
            _ => Block::Single,
        })
    }

    /// Where no block fixes the size of a single value, it has one row. But among shifts, and if the rows of
    /// blocks are `bare`, it has the size that all matrices have.
    pub(super) fn joined(
        &self,
        rows: usize,
        columns: usize,
        is_bare: bool,
        block: impl Fn(usize, usize) -> Value,
    ) -> Result<Sparse<Wire>, Error> {
        self.check_entries(rows, columns)?;
        let places = || itertools::iproduct!(0..rows, 0..columns);
        if places().all(|(i, j)| block(i, j).is_scalar()) {
            let row = |i| (0..columns).map(|j| self.wire(&block(i, j))).collect();
            return (0..rows).map(row).collect::<Result<Vec<_>, _>>().map(|it| Sparse::of_dense(&it));
        }
        let kinds: Vec<_> =
            places().map(|(i, j)| self.kind_of(&block(i, j)).map(|it| ((i, j), it))).try_collect()?;
        let spreads = is_bare || places().any(|(i, j)| matches!(block(i, j), Value::Shifts(..)));
        let [heights, widths] = self.sizes_of(&kinds, [rows, columns], spreads)?;
        let shape = [heights.iter().sum(), widths.iter().sum()];
        self.check_sparse(shape, 0)?;
        let mut matrix = Sparse::new(shape[1]);
        for (i, &height) in heights.iter().enumerate() {
            let (mut band, mut left, mut held) = (Vec::new(), 0, matrix.held());
            for (j, &width) in widths.iter().enumerate() {
                let part = match (block(i, j), kinds[i * columns + j].1) {
                    (_, Block::Zero) => None,
                    (Value::Identity(wire), _) => Some(Sparse::scalar(height, wire).into()),
                    (value, Block::Single) => Some(Sparse::scalar(height, self.wire(&value)?).into()),
                    (value, _) => Some(self.sparse_of(&value)?),
                };
                if let Some(part) = part {
                    self.spend(cost::scan(height + part.held()))?;
                    held += part.held();
                    band.push((left, part));
                }
                left += width as u32;
                (held <= limits::MATRIX_ENTRIES).then_some(()).ok_or_else(too_large)?;
            }
            for at in 0..height {
                matrix.push(
                    band.iter()
                        .flat_map(|(left, part)| part.row(at).iter().map(move |it| (left + it.0, it.1))),
                );
            }
        }
        Ok(matrix)
    }

    fn sizes_of(
        &self,
        kinds: &[((usize, usize), Block)],
        shape: [usize; 2],
        spreads: bool,
    ) -> Result<[Vec<usize>; 2], Error> {
        let (mut sizes, mut squares) = (Sizes(shape.map(|count| vec![None; count])), vec![1]);
        for &(place, kind) in kinds {
            if let Block::Sized(height, width) = kind {
                sizes.fit(place, height, width)?;
                squares.extend((height == width && !squares.contains(&height)).then_some(height));
            }
        }
        let common = |sizes: &Sizes| sizes.0.iter().flatten().flatten().all_equal_value().ok().copied();
        let unbound = common(&sizes).filter(|_| spreads).unwrap_or(1);
        // Identities first, until nothing changes. Then single values that are still free, and identities
        // again.
        for free in [None, Some(unbound)] {
            loop {
                self.check_entries(shape[0], shape[1])?;
                let before = sizes.clone();
                for &((i, j), kind) in kinds {
                    let size = match (kind, sizes.0[0][i].or(sizes.0[1][j])) {
                        (Block::Identity, beside) => beside,
                        (Block::Single, Some(beside)) => {
                            Some(if squares.contains(&beside) { beside } else { 1 })
                        }
                        (Block::Single, None) => free,
                        (Block::Sized(..) | Block::Zero, _) => None,
                    };
                    size.into_iter().try_for_each(|size| sizes.fit((i, j), size, size))?;
                }
                if sizes == before {
                    break;
                }
            }
        }
        let [heights, widths] =
            sizes.0.each_ref().map(|all| all.iter().map(|size| size.or(common(&sizes))).collect());
        Option::zip(heights, widths).map(Into::into).ok_or_else(|| {
            error!("the size of `I` or of a zero block cannot be told here").help("write `identity(n)`")
        })
    }
}
