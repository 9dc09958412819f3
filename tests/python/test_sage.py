"""Sage's matrices, and the script that `export --to sage` writes, under passagemath."""

import itertools
import subprocess
import sys
from pathlib import Path

import codefam
import pytest
from sage.all__sagemath_modules import GF, ZZ, PolynomialRing, Zmod, matrix
from sage.repl.preparse import preparse_file


def test_the_field_and_its_modulus_come_from_the_matrix():
    for modulus, distance in [([1, 1, 0, 1], 2), ([1, 0, 1, 1], 3)]:
        w = GF(8, "w", modulus=PolynomialRing(GF(2), "t")(modulus)).gen()
        assert codefam.minimum_distance(matrix([[1, 0, 1, w], [0, 1, w**2, w + 1]])) == distance
    assert codefam.minimum_distance(matrix(GF(101), [[1, 10, 100]])) == 3
    assert codefam.minimum_distance(matrix(Zmod(4), [[1, 1, 1, 1], [0, 2, 0, 2]])) == 4
    assert codefam.minimum_distance(matrix(ZZ, [[1, 2, 3]]), field=GF(3)) == 2
    with pytest.raises(codefam.Error, match="no codes over"):
        codefam.minimum_distance(matrix(Zmod(6), [[1, 2]]))


def test_the_variables_of_a_polynomial_ring_are_the_parameters():
    field = GF(9, "w")
    ring = PolynomialRing(field, "a, b")
    a, b = ring.gens()
    parity = matrix(ring, [[a, field.gen() * b + 1], [a * b, 2]])
    is_mds = lambda m: m.det() != 0 and all(m.list())
    expected = sum(
        is_mds(parity.apply_map(lambda entry, at=at: entry(*at))) for at in itertools.product(field, field)
    )
    report = codefam.analyse({"parity": parity}, at_least=ZZ(3))
    assert (report.parameters, report.condition(3).members) == (["a", "b"], expected)
    t = PolynomialRing(GF(7), "t").gen()
    assert codefam.analyse(matrix([[1, t, 1 / (t + 1)]]), at_least=3).condition(3).members == 5


def test_a_polynomial_may_be_in_any_variable():
    t = PolynomialRing(GF(3), "t").gen()
    assert codefam.minimum_distance({"n": 11, "polynomial": t**5 + t**4 - t**3 + t**2 - 1}) == 5
    field = GF(8, "w", modulus=PolynomialRing(GF(2), "t")([1, 0, 1, 1]))
    y, w = PolynomialRing(field, "y").gen(), field.gen()
    assert codefam.minimum_distance({"n": 7, "polynomial": (y - w) * (y - w**2) * (y - w**3)}) == 4
    a, x = PolynomialRing(GF(5), "a, x").gens()
    over_a = PolynomialRing(PolynomialRing(GF(5), "a"), "t")
    for polynomial in x**2 + a * x + 1, over_a([1, over_a.base_ring().gen(), 1]):
        assert codefam.analyse({"k": 1, "polynomial": polynomial}, at_least=3).condition(3).members == 4
    assert codefam.minimum_distance({"field": 2, "n": 7, "k": 4, "polynomial": ZZ(0xB)}) == 3


def test_a_value_of_a_parameter_brings_its_field():
    field = GF(8, "g", modulus=PolynomialRing(GF(2), "t")([1, 0, 1, 1]))
    a, w = PolynomialRing(field, "a").gen(), field.gen()
    rows = matrix([[1, 0, a, w + 1], [0, 1, 1, 1]])
    records = codefam.sweep(rows, {"a": field}).records()
    assert {it["a"] for it in records if it["distance"] == 2} == {0, "g + 1"} and len(records) == 8
    with pytest.raises(codefam.Error, match="the value of `a` has the modulus"):
        codefam.analyse("hadamard-4", field=8, set={"a": w})
    ranged = {"field": 2, "n": 15, "parameters": "e in 1..14", "zeros": [1, "e"]}
    assert codefam.minimum_distance(ranged, set={"e": Zmod(15)(3)}) == 5


def test_a_sweep_takes_fields():
    records = codefam.sweep("hadamard-4", {"field": [GF(2), GF(8, "w"), GF(16, "w")]}, at_least=5).records()
    assert [(it["field"], it["distance >= 5"]) for it in records] == [(2, 0), (8, 168), (16, 22680)]


@pytest.mark.parametrize("name", ["ternary-twist", "rank-drop", "assumed-gf9"])
def test_the_exported_script_finds_the_same_strata(name):
    command = [Path(sys.executable).with_name("codefam"), "export", name, "--to", "sage"]
    script = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    names = {}
    exec("from sage.all__sagemath_modules import *\n" + preparse_file(script), names)
    report = codefam.analyse(name)
    points = itertools.product(names["field"], repeat=len(report.parameters))
    distances = [names["member_distance"](list(point)) for point in points if names["is_member"](list(point))]
    assert {d: distances.count(d) for d in distances} == {s.distance: s.members for s in report.strata}
