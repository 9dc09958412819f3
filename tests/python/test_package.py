"""The installed package, as a user meets it."""

import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import codefam
import galois
import numpy
import pytest
import scipy.io
import scipy.sparse
import sympy

COMMAND = Path(sys.executable).with_name("codefam")
HAMMING = [[1, 0, 0, 0, 1, 1, 0], [0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]


def command(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)


def test_a_family_may_be_a_name_a_path_a_text_or_a_dict(tmp_path):
    text = "field: 16\nparameters: [a, b, c, d]\nparity: hadamard([a, b, c, d])\n"
    (tmp_path / "h.yaml").write_text(text)
    keys = {"field": 16, "parameters": list("abcd"), "parity": {"hadamard": list("abcd")}}
    for family in ["hadamard-4-gf16", tmp_path / "h.yaml", str(tmp_path / "h.yaml"), text, keys]:
        assert codefam.analyse(family, at_least=5).condition(5).members == 15 * 14 * 12 * 9


def test_a_report_is_the_commands():
    report = codefam.analyse("ternary-twist", tree=True, set={"a": 1})
    arguments = ["analyse", "ternary-twist", "--tree", "--set", "a=1"]
    assert str(report) == command(*arguments).stdout
    assert report.render("latex") == command(*arguments, "--format", "latex").stdout
    assert report.to_dict() == json.loads(command(*arguments, "--format", "json").stdout)
    assert sum(stratum.members for stratum in report.strata) == report.members == 9


def test_the_page_stays_in_its_frame():
    page = codefam.analyse({"name": '"><style>', "field": 2, "generator": HAMMING})._repr_html_()
    assert page.startswith("<iframe sandbox") and page.count("<") == 2


def test_bad_input_raises_the_commands_message(tmp_path):
    (tmp_path / "bad.yaml").write_text("field: 6\n")
    with pytest.raises(codefam.Error) as raised:
        codefam.analyse(tmp_path / "bad.yaml")
    assert command("analyse", tmp_path / "bad.yaml").stderr == f"error: {raised.value}\n"
    assert isinstance(raised.value, ValueError)
    for bad in [
        [[1, 0.5]],
        [[1, 0], [1]],
        [],
        [[]],
        [[object()]],
        [[0, 0]],
        "no-such-family",
        "hadamard-4-gf16",
    ]:
        with pytest.raises(codefam.Error):
            codefam.minimum_distance(bad, field=2)
    for options in [{"at_least": -1}, {"method": "guess"}, {"colour": True}, {"time_limit": -1}]:
        with pytest.raises(codefam.Error):
            codefam.analyse("ternary-twist", **options)


def test_lists_and_arrays_are_generator_matrices():
    for matrix in [HAMMING, numpy.array(HAMMING), numpy.array(HAMMING, float), numpy.array(HAMMING, bool)]:
        assert codefam.minimum_distance(matrix, field=2) == 3
    assert codefam.minimum_distance([*HAMMING, HAMMING[0]], field=2) == 3
    assert codefam.minimum_distance(HAMMING, field=2, rows_as="check") == 4
    assert codefam.minimum_distance([[101, 110, 111]], field=2) == 2
    assert codefam.distribution(HAMMING, field=2).weights == [1, 0, 0, 7, 7, 0, 0, 1]


def test_the_modulus_comes_from_a_galois_array():
    # 2 * 0x80 is 0x1b under the modulus of AES, and 0x1d under Conway's.
    rows = [[1, 0, 1, 2], [0, 1, 0x80, 0x1B]]
    assert codefam.minimum_distance(galois.GF(2**8, irreducible_poly=0x11B)(rows)) == 2
    assert codefam.minimum_distance(galois.GF(2**8)(rows)) == 3
    with pytest.raises(codefam.Error, match="over the field"):
        codefam.minimum_distance(galois.GF(2)(HAMMING), field=3)


def test_a_field_beside_a_dict_acts_as_it_does_beside_a_file():
    # 2 * 8 is 9 under this modulus, and 3 under Conway's.
    keys = {"field": {"order": 16, "modulus": 0x19, "integers": "packed"}, "parity": [[1, 2], [8, 9]]}
    for family in [keys, json.dumps(keys)]:
        assert [codefam.minimum_distance(family, field) for field in (None, 16, 256)] == [2, 2, 3]
    with pytest.raises(codefam.Error, match="over the field"):
        codefam.minimum_distance(keys | {"parity": galois.GF(16)([[1, 2], [8, 9]])}, field=16)


def test_conditions_and_formulas_come_as_sympy_expressions():
    q, a, unit = sympy.symbols("q lambda I")
    level = codefam.analyse("hadamard-4-gf16", field="2^r", at_least=5).condition(5)
    assert sympy.expand(level.formula.to_sympy() - (q - 1) * (q - 2) * (q - 4) * (q - 7)) == 0
    report = codefam.analyse({"parity": sympy.Matrix([[1, a], [unit, 1]])}, field=5)
    assert set(report.condition(3).to_sympy().args) == {
        sympy.Ne(a, 0),
        sympy.Ne(unit, 0),
        sympy.Ne(a * unit, 1),
    }
    primes = codefam.analyse({"field": "any", "parity": [[1, 2], [3, 1]]}).condition(3).to_sympy()
    assert sorted(literal.lhs for literal in primes.args) == [2, 3, 5]


def test_a_sweep_has_a_report_for_each_row():
    table = codefam.sweep("vandermonde-21-4", {"k": range(20, 23)}, set="a=g")
    assert [(row.at["k"], row.report.distance.min) for row in table.rows] == [("20", 5), ("21", 5), ("22", 4)]
    assert table.render("csv").splitlines()[0] == "k,n,distance"


def test_a_long_call_lets_other_threads_run_and_ends_at_ctrl_c():
    matrix = numpy.random.default_rng(1).integers(0, 2, (110, 220))
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        codefam.minimum_distance(matrix, field=2, time_limit=60)
    # Only the interrupt can end it this far before its limit.
    assert time.monotonic() - start < 50


def test_the_page_of_the_manual_runs():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(re.sub(r"^(\S.*?) +# = (.*)$", r"assert (\1) == (\2)", block, flags=re.MULTILINE), names)
    assert "codefam" in names


def test_conditions_up_to_symmetry_and_polynomials():
    report = codefam.analyse("seven-arcs", at_least=5, counts=False)
    short = report.condition(5).up_to_symmetry
    assert isinstance(short, codefam.UpToSymmetry)
    assert (len(short.all_of), len(report.condition(5).all_of)) == (3, 34)
    assert all(sorted(images) == report.parameters for images in short.permutations)
    assert "for all rows i < j and columns k < l: minor(A, [i, j], [k, l]) != 0" in str(report)
    assert "A1_1*A2_2 != A1_2*A2_1" in report.render(full=True)

    level = codefam.analyse("crc-8", at_least=5).condition(5)
    assert {orbit.polynomial.koopman for orbit in level.few_members.orbits} == {"0x9c", "0xeb"}
    assert level.polynomial.to_sympy().subs("x", 2) == int(level.polynomial.hexadecimal, 16)
    assert codefam.analyse("rank-drop").condition(3).polynomial is None


def test_spans_zeros_subfields_and_integers():
    assert codefam.minimum_distance(HAMMING + HAMMING, field=2, rows_as="span") == 3
    with pytest.raises(codefam.Error, match="one word"):
        codefam.minimum_distance([[0, 0]], field=2, rows_as="span")
    cyclic = codefam.analyse({"field": 2, "n": 31, "parameters": "e in 1..30", "zeros": [1, "e"]})
    assert [(row.k, row.distance, row.members) for row in cyclic.by_dimension] == [(21, 5, 25), (26, 3, 5)]
    assert (cyclic.ranges, cyclic.k_is, cyclic.proved_by) == ({"e": "1..30"}, "highest", None)
    powers = galois.GF(16).primitive_element ** numpy.outer(range(1, 5), range(15))
    bch = codefam.analyse({"subfield": 2, "check": powers})
    assert (bch.subfield, bch.k, bch.distance.min, bch.proved_by) == (2, 7, 5, "consecutive zeros")
    shifted = {"field": 2, "shifts": {"x": 7}, "span": [["1 + x + x^3", "1 + x + x^3"]]}
    assert codefam.analyse(shifted).distance.min == 6


def shift(size, by):
    return scipy.sparse.csr_array(([1] * size, (range(size), [(i + by) % size for i in range(size)])))


def test_sparse_matrices_are_never_made_dense(monkeypatch):
    checks = scipy.sparse.hstack([shift(2000, 0) + shift(2000, 1), shift(2000, 0) + shift(2000, 7)]).tocsr()
    monkeypatch.setattr(type(checks), "toarray", None)
    report = codefam.analyse({"field": 2, "check": checks})
    assert (report.n, report.k, report.distance.min) == (4000, 2001, 4)
    with pytest.raises(codefam.Error, match="past the limit"):
        codefam.minimum_distance(checks, field=2)


@pytest.mark.parametrize("kind", [scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.dok_array])
@pytest.mark.parametrize("dtype", [bool, numpy.uint8, float])
def test_a_sparse_matrix_means_what_its_dense_form_does(kind, dtype):
    matrix = kind(numpy.array(HAMMING, dtype=dtype))
    for rows_as, distance in ("generator", 3), ("check", 4):
        assert codefam.minimum_distance(matrix, field=2, rows_as=rows_as) == distance
    unreduced = scipy.sparse.coo_array(([1, 1, 1, 3, -1], ([0, 0, 0, 0, 0], [0, 0, 1, 2, 3])))
    assert (
        codefam.minimum_distance(unreduced, field=2)
        == codefam.minimum_distance([[2, 1, 3, -1]], field=2)
        == 3
    )
    assert codefam.minimum_distance({"field": 2, "span": [[matrix, matrix]]}) == 6
    with pytest.raises(codefam.Error, match="whole number"):
        codefam.minimum_distance(kind([[0.5]]), field=2)


def test_quantum_codes(tmp_path):
    a, b = shift(13, 0) + shift(13, 1), shift(13, 0) + shift(13, 5)
    hx, hz = scipy.sparse.hstack([a, b]), scipy.sparse.hstack([b.T, a.T])
    for name, matrix in ("hx", hx), ("hz", hz):
        scipy.io.mmwrite(tmp_path / f"{name}.mtx", matrix)
    for report in (
        codefam.analyse({"field": 2, "css": {"x": hx, "z": hz}}),
        codefam.analyse(hx, css=hz.toarray(), field=2),
        codefam.analyse(tmp_path / "hx.mtx", css=tmp_path / "hz.mtx"),
    ):
        assert (report.n, report.k, report.quantum.x, report.quantum.z) == (26, 2, 5, 5)
        assert report.strata[0].operator in ("X", "Z")
    # A shortest cycle takes two steps one way and three another, in any order, from any of 13 vertices.
    light = codefam.distribution({"field": 2, "css": {"x": hx, "z": hz}}, up_to=5)
    assert light.quantum.x == [0, 0, 0, 0, 0, 2 * 13 * 10 // 5]
    assert codefam.minimum_distance(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"], 2, rows_as="stabilisers") == 3
    with pytest.raises(codefam.Error, match="no logical operator"):
        codefam.minimum_distance({"field": 2, "stabilisers": ["XX", "ZZ"]})
