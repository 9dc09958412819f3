//! Formulas against the enumerating counter, in many small fields of each characteristic.

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Decomposition, Fields, find};
use crate::algebra::{Domain, Field, Monomial, Poly};
use crate::budget::{Budget, MILLISECOND};
use crate::count::{Presence, Space};
use crate::logic::{Claim, Condition, Region};
use crate::testing::seeds;

const ORDERS: [u64; 17] = [2, 4, 8, 16, 32, 3, 9, 27, 5, 25, 7, 49, 11, 13, 17, 19, 23];

/// Small integer coefficients, low degrees, and now and then a clause of two literals.
fn random_condition(dimension: u32, field: &Field, random: &mut fastrand::Rng) -> Condition {
    let claim = |random: &mut fastrand::Rng| {
        let (degree, terms) = (random.usize(1..=3), random.usize(1..=4));
        let term = |_| {
            let monomial = (0..random.usize(..=degree))
                .fold(Monomial::default(), |it, _| it.mul(&Monomial::power(random.u32(..dimension), 1)));
            (monomial, field.integer(&[1, 1, 1, -1, -1, 2, -3, 4][random.usize(..8)].into()))
        };
        let poly = Poly::from_terms((0..terms).map(term).collect_vec(), field);
        Claim::new(poly, random.u8(..4) == 0, field)
    };
    let mut condition = Condition::default();
    for _ in 0..random.usize(1..=4) {
        let claims = (0..if random.u8(..5) == 0 { 2 } else { 1 }).map(|_| claim(random)).collect_vec();
        condition.require_at_least(1, claims);
    }
    condition
}

#[test]
fn a_formula_gives_the_count_in_every_small_field() {
    let (fields, mut kinds) = (ORDERS.map(|order| Field::new(order).unwrap()), [0; 3]);
    for mut random in seeds(400) {
        let all = if random.u8(..3) == 0 {
            Field::of_characteristic(&[2u8, 2, 3, 5][random.usize(..4)].into())
        } else {
            Field::integers()
        };
        let (dimension, budget) = (random.u32(1..=3), &Budget::default());
        let condition = random_condition(dimension, &all, &mut random);
        let Ok(formula) = Decomposition::new(&all).of_condition(
            &condition,
            dimension as usize,
            &budget.allowing(100 * MILLISECOND),
        ) else {
            continue;
        };
        for field in fields.iter().filter(|it| all.domain == Domain::AllFields || it.p() == all.p()) {
            let expected = Space { field: field.clone(), dimension: dimension as usize }
                .count(&condition.carried(&all, field).unwrap(), budget);
            assert_eq!(
                formula.at(field, budget).map(|it| it.try_into().unwrap()),
                expected,
                "{field}: {condition:?}"
            );
        }
        [true, !formula.special.is_empty(), formula.usual.symbols().count() > 0]
            .iter()
            .zip(&mut kinds)
            .for_each(|(is, count)| *count += usize::from(*is));
    }
    assert!(kinds[0] > 300 && kinds[1] > 80 && kinds[2] > 40, "{kinds:?}");
}

#[test]
fn the_same_rules_count_and_find_points_in_one_field() {
    let (integers, mut found) = (Field::integers(), 0);
    let large = [
        Field::of_order(&BigUint::from(u64::MAX - 58), None).unwrap(),
        Field::new(101).unwrap(),
        Field::new(64).unwrap(),
    ];
    for (mut random, field) in seeds(150).zip(large.iter().cycle()) {
        let (space, budget) =
            (Space { field: field.clone(), dimension: 2 }, &Budget::default().allowing(300 * MILLISECOND));
        let condition = random_condition(2, &integers, &mut random).carried(&integers, field).unwrap();
        let Ok(count) = space.count_by_formula(&condition, budget) else { continue };
        if field.is_small() {
            assert_eq!(space.count(&condition, &Budget::default()), Ok(count.clone()));
        }
        if let Ok(point) = find(&space, &condition, budget) {
            assert_eq!(point.is_some(), count > BigUint::ZERO);
            assert!(point.iter().all(|point| condition.holds(point, field)));
            found += 1;
        }
    }
    assert!(found > 120, "{found}");
}

#[test]
fn many_searches_that_miss_cost_little_more_than_one() {
    // Six dense curves meet in no small field, and the rules do not prove that they never do.
    let (integers, mut random, mut region) =
        (Field::integers(), fastrand::Rng::with_seed(1), Region::default());
    for _ in 0..6 {
        let term = |(i, j)| {
            (Monomial::power(0, i).mul(&Monomial::power(1, j)), integers.integer(&random.u32(1..1000).into()))
        };
        let curve = Poly::from_terms((1..5).cartesian_product(1..5).map(term).collect_vec(), &integers);
        region.all_of.require(Claim::zero(curve.add(&Poly::constant(1), &integers), &integers));
    }
    let mut fields = Fields::new(Space { field: integers, dimension: 2 }, 200 * MILLISECOND);
    let mut steps_of_a_miss = || {
        let budget = Budget::default().metered();
        assert!(matches!(fields.presence(&region, &budget), Ok(Presence::Unknown)));
        budget.used()
    };
    let (first, later) = (steps_of_a_miss(), (0..10).map(|_| steps_of_a_miss()).sum::<u64>());
    assert!(later < first, "{first} and then {later}");
}
