use itertools::Itertools;

use super::factor::irreducible_factors;
use super::poly::coordinates::Coordinates;
use super::poly::interpolation::{interpolate, tabulate};
use super::spelling::notation::residue_polynomial;
use super::univariate::roots::append_roots;
use super::{Field, Poly};
use crate::budget::Budget;
use crate::testing::*;

#[test]
fn default_moduli_are_those_of_lubecks_table() {
    let table = [
        (4, "g^2 + g + 1"),
        (9, "g^2 + 2*g + 2"),
        (64, "g^6 + g^4 + g^3 + g + 1"),
        (81, "g^4 + 2*g^3 + 2"),
        (125, "g^3 + 3*g + 3"),
        (256, "g^8 + g^4 + g^3 + g^2 + 1"),
        (4096, "g^12 + g^7 + g^6 + g^5 + g^3 + g + 1"),
        (65536, "g^16 + g^5 + g^3 + g^2 + 1"),
    ];
    for (order, modulus) in table {
        assert_eq!(residue_polynomial(&Field::new(order).unwrap().modulus, "g"), modulus);
    }
}

#[test]
fn fields_obey_the_axioms() {
    let orders = [2, 3, 4, 9, 25, 27, 256, 343, 65521, 65536, 65537, 59049, 2_147_483_647];
    let aes = Field::with_modulus(256, &[1, 1, 0, 1, 1, 0, 0, 0, 1]).unwrap();
    assert_eq!(aes.mul(0x57, 0x83), 0xc1, "the worked product of FIPS 197");
    for (field, mut random) in
        orders.into_iter().map(|order| Field::new(order).unwrap()).chain([aes]).zip(seeds(14))
    {
        for _ in 0..300 {
            let [a, b, c] = [(); 3].map(|()| random.u32(..field.q()));
            assert_eq!(field.mul(a, field.add(b, c)), field.add(field.mul(a, b), field.mul(a, c)));
            assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(a, b), c));
            assert_eq!(field.add(field.sub(a, b), b), a);
            assert_eq!(field.pow(a, field.q().into()), a);
            assert!(b == 0 || field.mul(field.div(a, b), b) == a);
        }
    }
}

#[test]
fn roots_are_those_that_a_scan_finds() {
    for mut random in seeds(600) {
        let field = field_among(&[2, 3, 4, 5, 8, 9, 16, 27, 31, 81, 256, 1009, 65537], &mut random);
        let degree = [2, 3, 4, 9][random.usize(..4)];
        let poly = random_poly(&[0], 5, degree, &field, &mut random);
        if !poly.is_zero() {
            let mut roots = Vec::new();
            append_roots(&poly.univariate_terms(), &field, &Budget::default(), &mut roots).unwrap();
            roots.sort_unstable();
            assert_eq!(roots, (0..field.q()).filter(|&x| poly.evaluate(&[x], &field) == 0).collect_vec());
        }
    }
}

#[test]
fn interpolation_and_tabulation_undo_each_other() {
    for mut random in seeds(100) {
        let (field, budget) = (field_among(&SMALL_ORDERS, &mut random), Budget::default());
        let k = length_within(100, &field, &mut random);
        let poly = random_poly(&(0..k as u32).collect_vec(), 9, 9, &field, &mut random);
        let values = tabulate(&poly, 0, k, &field, &budget).unwrap();
        assert_eq!(values, vectors(&field, k).iter().map(|point| poly.evaluate(point, &field)).collect_vec());
        let constants = values.into_iter().map(Poly::constant).collect_vec();
        assert_eq!(interpolate(&constants.iter().collect_vec(), 0, k, &field, &budget).unwrap(), poly);
    }
}

#[test]
fn a_change_of_coordinates_keeps_functions() {
    for mut random in seeds(100) {
        let (field, budget) = (field_among(&SMALL_ORDERS, &mut random), Budget::default());
        let forms = (0..4).map(|_| random_poly(&[0, 1, 2], 4, 1, &field, &mut random)).collect_vec();
        let change = Coordinates::from_forms(&forms, &field, &budget).unwrap();
        let poly = random_poly(&[0, 1, 2], 5, 4, &field, &mut random);
        let new = change.to_new(&poly, &field, &budget).unwrap();
        assert_eq!(change.to_old(&new, &field, &budget).unwrap(), poly);
        for point in vectors(&field, 3).into_iter().step_by(3) {
            assert_eq!(
                new.evaluate(&point, &field),
                poly.evaluate(&change.old_point(&point, &field), &field)
            );
        }
    }
}

/// Products of a few random polynomials in three variables, with their factors.
fn factored_products(count: u64) -> impl Iterator<Item = (Field, Poly, Vec<Poly>)> {
    seeds(count).filter_map(|mut random| {
        let (field, budget) =
            (field_among(&[2, 3, 4, 5, 9, 16, 101, 2_147_483_647], &mut random), Budget::default());
        let mut parts = (0..random.usize(1..=3))
            .map(|_| random_poly(&[0, 1, 2], 4, 3, &field, &mut random))
            .collect_vec();
        parts.extend((random.u8(..4) == 0).then(|| parts[0].clone()));
        let product =
            parts.iter().fold(Poly::constant(1), |product, part| product.mul(part, &field, &budget).unwrap());
        let factors = irreducible_factors(&product, &field, &budget).unwrap();
        let finest = parts
            .iter()
            .flat_map(|part| irreducible_factors(part, &field, &budget).unwrap())
            .sorted()
            .dedup();
        (!product.is_zero()).then(|| {
            assert_eq!(factors, finest.collect_vec());
            (field, product, factors)
        })
    })
}

#[test]
fn factors_multiply_back() {
    for (field, mut rest, factors) in factored_products(300) {
        for factor in &factors {
            rest = rest.divide(factor, &field, &Budget::default()).unwrap().expect("a factor divides");
            while let Some(quotient) = rest.divide(factor, &field, &Budget::default()).unwrap() {
                rest = quotient;
            }
        }
        assert_eq!(rest.degree(), 0);
    }
}

#[test]
#[ignore = "needs Singular"]
fn factors_are_irreducible_for_singular() {
    let (mut script, mut expected) = (String::new(), String::new());
    // Singular factors in characteristics below 2^29 only.
    for (field, product, factors) in
        factored_products(300).filter(|case| case.0.p() < 1 << 29 && case.1.degree() > 0)
    {
        script += &singular_ring(&field, 3, "dp");
        script += &format!("size(factorize({}, 1)); kill r;\n", notation(&field, 3).poly(&product));
        expected += &format!("{}\n", factors.len());
    }
    assert_eq!(run_singular(script), expected);
}
