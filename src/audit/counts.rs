//! Counts against each other, and formulas against their examples.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::text::Point;
use super::{Verdict, ensure};
use crate::algebra::Field;
use crate::algebra::field::arithmetic::{Arithmetic, WordPrime};
use crate::code::Encoder;
use crate::error::excerpt;
use crate::family::{Dimension, Family, Form};
use crate::report::{DistributionCounts, Formula, Meaning, SideWeights};

/// Formulas are evaluated over fields up to this order, where their curves have few points to try.
const ORDER_FOR_FORMULAS: u32 = 16;

/// A count, if it was made.
pub type Count = Option<BigUint>;

pub fn read(digits: Option<&String>) -> Verdict<Count> {
    digits.map(|it| it.parse().map_err(|_| format!("`{}` is no count", excerpt(it)))).transpose()
}

pub fn of_points(family: &Family) -> BigUint {
    match &family.ranges {
        Some(ranges) => ranges.grid.axes.iter().map(|it| BigUint::from(it.size)).product(),
        None => family.field.size().pow(family.parameters.len() as u32),
    }
}

/// The count of all members, which only assumptions keep below that of all points.
pub fn of_members(family: &Family, members: &Option<String>) -> Verdict<Count> {
    let Some(members) = read(members.as_ref())? else { return Ok(None) };
    let points = of_points(family);
    ensure!(
        members == points || (members < points && (!family.assumptions.is_empty() || family.is_rebuilt())),
        "{members} of {points} points are members"
    );
    Ok(Some(members))
}

/// Disjoint parts of a whole. They are all of it, unless one of them is not counted.
pub fn add_up<'a>(parts: impl Iterator<Item = Option<&'a String>>, whole: &Count, what: &str) -> Verdict {
    let parts: Vec<Count> = parts.map(read).try_collect()?;
    let sum: BigUint = parts.iter().flatten().sum();
    let Some(whole) = whole else { return Ok(()) };
    ensure!(
        sum == *whole || (sum < *whole && parts.contains(&None)),
        "{what} add up to {sum}, and not to {whole}"
    );
    Ok(())
}

/// The counts may have thousands of digits each, so they are added up modulo a prime of 61 bits.
pub fn distribution(
    family: &Family,
    DistributionCounts { distance, weights, pairs }: &DistributionCounts,
    up_to: Option<usize>,
) -> Verdict {
    const PRIME: u64 = (1 << 61) - 1;
    let residues = WordPrime::new(PRIME);
    let residue = |digits: &String| {
        let with = |rest: u64, chunk: &[u8]| {
            let (shift, value) = chunk
                .iter()
                .fold((1, 0), |(shift, value), digit| (10 * shift, 10 * value + u64::from(digit & 15)));
            residues.plus(&residues.times(&rest, &shift), &value)
        };
        digits.as_bytes().chunks(18).fold(0, with)
    };
    let sum = |counts: &[String]| counts.iter().fold(0, |sum, it| residues.plus(&sum, &residue(it)));
    let scalars = family.subfield.as_ref().map_or(&family.field, |it| &it.field).size();
    let (dimension, is_quantum) =
        (family.extent.dimension.filter(|_| family.extent.is_constant), family.form.quantum().is_some());
    let power = |exponent: usize| residues.power(&residue(&scalars.to_string()), &exponent.into());
    let first = if is_quantum { weights } else { pairs }.iter().position(|it| it != "0");
    ensure!(*distance == first, "the distance is not that of the closest pairs");
    if let Some(most) = up_to {
        ensure!(weights.len() == most + 1, "the counts do not end at {most}");
        // Scaling permutes the words of one weight, and fixes none.
        let (units, scales) = (&scalars - 1u8, family.is_linear() && family.field.domain.divides());
        let is_whole = |count: &String| {
            read(Some(count)).is_ok_and(|it| it.is_some_and(|it| it % &units == BigUint::ZERO))
        };
        ensure!(
            !scales || weights[1..].iter().all(is_whole),
            "a count is no multiple of the number of scalars"
        );
        return Ok(());
    } else if is_quantum {
        let (n, k) = (family.form.n(), dimension.map(|it| it.k));
        let adds_up = |k: usize| residues.plus(&sum(weights), &power(n - k)) == power(n + k);
        ensure!(
            k.map_or((0..=n).any(adds_up), adds_up),
            "the weights do not add up to the number of operators"
        );
        return Ok(());
    }
    let words = match (&family.form, dimension) {
        (Form::Expanded(Encoder::Words { words, .. }), _) => words.height() as u64,
        (_, Some(Dimension { k, of_order_two })) => {
            residues.times(&power(k), &residues.power(&2, &of_order_two.into()))
        }
        // Each member has a dimension of its own.
        (_, None) => sum(weights),
    };
    ensure!(sum(weights) == words, "the weights do not add up to the number of words");
    ensure!(
        residues.plus(&residues.times(&2, &sum(pairs)), &words) == residues.times(&words, &words),
        "the distances do not add up to the number of pairs"
    );
    Ok(())
}

/// The operators of one type alone are among all, and the lightest of all are as light as one of those.
pub fn sides(all: &DistributionCounts, SideWeights { x, z }: &SideWeights) -> Verdict {
    for (all, x, z) in itertools::izip!(&all.weights, x, z) {
        add_up([Some(x), Some(z), None].into_iter(), &read(Some(all))?, "the operators of the two types")?;
    }
    let lightest = x.iter().zip(z).position(|(x, z)| x != "0" || z != "0");
    ensure!(lightest == all.distance, "the distance is not the lesser of those of the two sides");
    Ok(())
}

/// `None` if the field is too large to try.
pub fn by_formula(formula: &Formula, field: &Field) -> Verdict<Option<BigInt>> {
    if field.listed().is_none_or(|q| q > ORDER_FOR_FORMULAS) {
        return Ok(None);
    }
    let zeros = |poly: &str, ys: u32| {
        let mut plane = Point::new(field);
        itertools::iproduct!(0..field.q(), 0..ys).try_fold(0u32, |zeros, (x, y)| {
            plane.set("x", x);
            plane.set("y", y);
            plane.value(poly).map(|value| zeros + u32::from(value == 0))
        })
    };
    let mut integers = Point::new(&Field::integers());
    integers.set("q", field.q());
    for (name, meaning) in &formula.names {
        let value = match meaning {
            Meaning::Characteristic(p) => (*p == field.p().to_string()).into(),
            Meaning::RootsOf(poly) => zeros(poly, 1)?,
            Meaning::PointsOf(poly) => zeros(poly, field.q())?,
        };
        integers.set(name, value);
    }
    integers.value(&formula.count).map(|count| Some(integers.field.least_integer(count)))
}
