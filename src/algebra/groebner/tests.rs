use fastrand::Rng;
use itertools::Itertools;

use super::{Groebner, Order, count_standard};
use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, MILLISECOND};
use crate::testing::*;

/// An order on the first variables, and its name in Singular.
fn random_order(variables: Var, random: &mut Rng) -> (Order, String) {
    match random.u8(..3) {
        0 => (Order::lex(0..variables), "lp".into()),
        1 if variables > 2 => (
            Order::degrevlex(0..2).then(Order::degrevlex(2..variables)),
            format!("(dp(2), dp({}))", variables - 2),
        ),
        _ => (Order::degrevlex(0..variables), "dp".into()),
    }
}

fn random_polys(variables: usize, most: usize, field: &Field, random: &mut Rng) -> Vec<Poly> {
    let variables = (0..variables as Var).collect_vec();
    (0..random.usize(1..=most)).map(|_| random_poly(&variables, 9, 3, field, random)).collect()
}

/// The basis must vanish on the points, and its staircase must have no room for any other ideal.
fn assert_is_basis_of(engine: &mut Groebner, points: &[Vec<u32>], variables: usize, field: &Field) {
    let basis = engine.basis(&Budget::default()).unwrap();
    let leads = basis.iter().map(|element| element[0].0.clone()).collect_vec();
    assert_eq!(
        count_standard(leads.clone(), variables, field.q(), &Budget::default()).unwrap(),
        points.len().into()
    );
    for element in basis {
        assert_eq!(element[0].1, 1);
        assert_eq!(
            element.iter().cartesian_product(&leads).filter(|(term, lead)| lead.divides(&term.0)).count(),
            1
        );
        let poly = Poly::from_terms(element, field);
        assert!(points.iter().all(|point| poly.evaluate(point, field) == 0));
    }
}

#[test]
fn bases_with_field_equations_are_those_of_the_points() {
    for mut random in seeds(300) {
        let field = field_among(&SMALL_ORDERS, &mut random);
        let variables = length_within(700, &field, &mut random);
        let polys = random_polys(variables, 3, &field, &mut random);
        let mut engine = Groebner::field_equations(&field, &random_order(variables as Var, &mut random).0);
        engine.add(&polys, &Budget::default()).unwrap();
        let mut points = vectors(&field, variables);
        points.retain(|point| polys.iter().all(|poly| poly.evaluate(point, &field) == 0));
        assert_is_basis_of(&mut engine, &points, variables, &field);
    }
}

#[test]
fn products_of_t_entries_vanish_where_fewer_than_t_do_not() {
    for mut random in seeds(300) {
        let field = field_among(&SMALL_ORDERS, &mut random);
        let variables = length_within(300, &field, &mut random);
        let entries = random_polys(variables, 6, &field, &mut random);
        let t = random.usize(1..=entries.len() + 1);
        let mut engine = Groebner::field_equations(&field, &random_order(variables as Var, &mut random).0);
        engine.add_products(&entries, t, &Budget::default()).unwrap();
        let mut points = vectors(&field, variables);
        points.retain(|point| entries.iter().filter(|entry| entry.evaluate(point, &field) != 0).count() < t);
        assert_is_basis_of(&mut engine, &points, variables, &field);
    }
}

#[test]
#[ignore = "needs Singular"]
fn reduced_bases_equal_singulars() {
    let (mut script, mut expected) = ("option(redSB); option(redTail);\n".to_string(), String::new());
    let mut substantial = 0;
    for mut random in seeds(1500) {
        let has_field_equations = random.bool();
        let orders: &[u64] = if has_field_equations {
            &SMALL_ORDERS
        } else {
            &[2, 3, 4, 9, 16, 25, 251, 32003, 2_147_483_647]
        };
        let field = field_among(orders, &mut random);
        let variables =
            if has_field_equations { length_within(300, &field, &mut random) } else { random.usize(2..=3) };
        let (polys, (order, name)) =
            (random_polys(variables, 3, &field, &mut random), random_order(variables as Var, &mut random));
        let mut engine = if has_field_equations {
            Groebner::field_equations(&field, &order)
        } else {
            Groebner::zero(&field, &order)
        };
        // Now and then, a lex basis without field equations takes very long.
        if Budget::default().attempt(200 * MILLISECOND, |budget| engine.add(&polys, budget)) == Ok(None) {
            continue;
        }
        let (notation, basis) = (notation(&field, variables), engine.basis(&Budget::default()).unwrap());
        let equations = (0..variables)
            .filter(|_| has_field_equations)
            .map(|var| format!("v{var}^{} - v{var}", field.q()));
        script += &singular_ring(&field, variables, &name);
        script += &format!(
            "ideal given = {};\n",
            polys.iter().map(|poly| notation.poly(poly)).chain(equations).join(", ")
        );
        script += &format!(
            "ideal ours = {};\n",
            basis.iter().map(|element| notation.terms(element)).chain(["0".into()]).join(", ")
        );
        script += "ideal theirs = simplify(std(given), 1); ideal both = theirs, ours;\n";
        // Two lists of the same length are the same if merging them, without repeats, makes none longer.
        script += "print(string(size(theirs)) + \" \" + string(size(simplify(both, 4 + 2)))); kill r;\n";
        substantial += usize::from(basis.iter().filter(|element| element.len() > 2).count() >= 3);
        expected += &format!("{0} {0}\n", basis.len());
    }
    assert!(substantial >= 200, "only {substantial} bases have three elements of three terms");
    assert_eq!(run_singular(script), expected);
}
