use itertools::Itertools;

use super::{CodeMap, Ideal, Request, System, TermOrder};
use crate::algebra::groebner::{Groebner, Order, count_standard};
use crate::algebra::integers::combinatorics::hamming_distance;
use crate::algebra::{Elem, Field, Monomial, Poly, Var};
use crate::budget::Budget;
use crate::code::Encoder;
use crate::count::{Cell, Space};
use crate::logic::Condition;
use crate::testing::*;

/// The ideal of σ_t, ..., σ_m and the field equations has the basis E_q ∪ M_(m,t); for t = 1, the variables.
#[test]
fn the_theorem_on_elementary_symmetric_functions() {
    for (q, m) in [(2, 6), (3, 4), (4, 4), (5, 3), (9, 3)] {
        let (field, budget) = (Field::new(q).unwrap(), Budget::default());
        let squarefree = |degree| {
            (0..m as Var)
                .combinations(degree)
                .map(|set| Monomial::from_powers(set.into_iter().map(|var| (var, 1))))
        };
        for (t, order) in (1..=m).cartesian_product([Order::lex(0..m as Var), Order::degrevlex(0..m as Var)])
        {
            let functions = (t..=m)
                .map(|degree| Poly::from_terms(squarefree(degree).map(|it| (it, 1)), &field))
                .collect_vec();
            let mut engine = Groebner::field_equations(&field, &order);
            engine.add(&functions, &budget).unwrap();
            let equation =
                |var| vec![(Monomial::power(var, field.q()), 1), (Monomial::power(var, 1), field.neg(1))];
            let expected =
                squarefree(t).map(|it| vec![(it, 1)]).chain((0..m as Var).filter(|_| t > 1).map(equation));
            assert_eq!(
                engine.basis(&budget).unwrap().into_iter().sorted().collect_vec(),
                expected.sorted().collect_vec()
            );
        }
    }
}

/// The points of an ideal at one member, with coordinates in the order of `CodeMap::variables`.
fn variety(ideal: Ideal, encoder: &Encoder, member: &[Elem], field: &Field) -> Vec<Vec<Elem>> {
    let words = vectors(field, encoder.k()).into_iter().zip(words_at(encoder, member, field)).collect_vec();
    match ideal {
        Ideal::Code => words.into_iter().map(|word| word.1).unique().collect(),
        Ideal::Weight(t) => words
            .into_iter()
            .filter(|it| it.1.iter().filter(|&&x| x != 0).count() < t)
            .map(|it| it.0)
            .collect(),
        Ideal::Distance(t) => {
            let close =
                words.iter().cartesian_product(&words).filter(|(a, b)| hamming_distance(&a.1, &b.1) < t);
            close.map(|(a, b)| [&a.0[..], &b.0].concat()).collect()
        }
    }
}

/// Polynomials that vanish on a variety, and whose leading monomials leave one standard monomial for
/// each of its points, are a Gröbner basis of its ideal.
fn check_segments(encoder: &Encoder, request: Request, space: &Space, budget: &Budget) {
    let (field, map) = (&space.field, CodeMap::new(encoder, Vec::new(), &space.field, budget).unwrap());
    let (system, variables) = (System::new(&map, request, budget).unwrap(), map.variables(request.ideal));
    let whole = Cell::new(space.clone(), Condition::default(), budget).unwrap().unwrap();
    let segments = system.segments(&whole, budget).unwrap();
    let bases = segments.iter().map(|segment| system.basis(segment, budget).unwrap()).collect_vec();
    for member in vectors(field, space.dimension) {
        let containing =
            segments.iter().zip(&bases).filter(|(segment, _)| segment.cell.condition.holds(&member, field));
        let (segment, basis) = containing.exactly_one().ok().expect("the segments partition the members");
        let points = variety(request.ideal, encoder, &member, field);
        let leads = basis.iter().map(|element| element[0].0.clone()).collect();
        assert_eq!(count_standard(leads, variables.len(), field.q(), budget).unwrap(), points.len().into());
        assert_eq!(system.points(segment, budget).unwrap(), points.len().into());
        for element in basis {
            let poly = Poly::from_terms(
                element.iter().map(|(main, it)| (main.clone(), it.evaluate(&member, field))),
                field,
            );
            assert_ne!(poly.coefficient(&element[0].0), 0);
            let poly = poly.renamed(|var| variables.iter().position(|&it| it == var).unwrap() as Var, field);
            assert!(points.iter().all(|point| poly.evaluate(point, field) == 0));
        }
    }
}

#[test]
fn segments_specialise_to_groebner_bases() {
    for mut random in seeds(150) {
        let field = field_among(&[2, 2, 3, 3, 4, 5], &mut random);
        let (dimension, k) = (length_within(16, &field, &mut random), length_within(9, &field, &mut random));
        let encoder =
            if random.bool() { random_checks } else { random_matrix }(dimension, k, &field, &mut random);
        let t = random.usize(1..=encoder.n() + 1);
        let ideal =
            [Ideal::Code, Ideal::Weight(t), Ideal::Distance(t), Ideal::Distance(t)][random.usize(..4)];
        let order = if random.bool() { TermOrder::Lex } else { TermOrder::Degrevlex };
        check_segments(
            &encoder,
            Request { ideal, order, in_messages: true },
            &Space { field, dimension },
            &Budget::default(),
        );
    }
}

#[test]
fn a_system_that_branches_on_values_specialises_too() {
    let family = crate::Family::parse(
        "{field: 11, parameters: [a, b], message: [x], f: [x^5 + a*x^3 + b*x^2 + a*b*x]}",
    )
    .unwrap();
    let (request, budget) =
        (Request { in_messages: true, ..Request::any(Ideal::Distance(2)) }, Budget::default());
    let crate::family::Form::Expanded(encoder) = &family.form else { unreachable!() };
    let map = CodeMap::new(encoder, Vec::new(), &family.field, &budget).unwrap();
    assert!(super::pieces::bases(&map, request, &budget).unwrap().len() > 1);
    check_segments(encoder, request, &family.space(), &budget);
}
