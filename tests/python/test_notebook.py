"""What a notebook's user holds, and sees."""

import io
import json
import os
import subprocess
import sys

import codefam
import galois
import numpy
import pandas
import pytest
import scipy.sparse
import sympy

HAMMING = [[1, 0, 0, 0, 1, 1, 0], [0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]


def command(*arguments, **options):
    line = [sys.executable, "-m", "codefam", *arguments]
    return subprocess.run(line, capture_output=True, text=True, check=True, **options).stdout


def test_a_data_frame_is_its_values():
    frame = pandas.DataFrame(HAMMING)
    saved = frame.to_csv()
    for same in [frame, frame.astype({0: float, 1: bool}), pandas.read_csv(io.StringIO(saved), index_col=0)]:
        assert codefam.distribution(same, 2).weights == [1, 0, 0, 7, 7, 0, 0, 1]
    assert codefam.minimum_distance({"check": frame.set_axis(list("abcdefg"), axis=1)}, 2) == 4
    with pytest.raises(codefam.Error, match="index_col=0"):
        codefam.analyse(pandas.read_csv(io.StringIO(saved)), field=2)
    with pytest.raises(codefam.Error, match="header=None"):
        codefam.analyse(pandas.read_csv(io.StringIO(frame.to_csv(header=False, index=False))), field=2)
    # 2^60 + 1 is odd, and the float beside it would round it.
    assert codefam.minimum_distance(pandas.DataFrame({"a": [2**60 + 1], "b": [1.0]}), 2) == 2


def test_a_flat_list_is_a_row_as_it_is_in_a_file():
    assert codefam.minimum_distance([1, 1, 1], 2) == codefam.minimum_distance(numpy.ones(3), 2) == 3
    assert codefam.minimum_distance({"check": [1, 1, 1]}, 2) == 2


def test_a_polynomial_may_be_a_number_or_an_object():
    x, z, a = sympy.symbols("x z a")
    golay = sum(x**e for e in (11, 9, 7, 6, 5, 1, 0))
    for polynomial in [
        0xAE3,
        numpy.int64(0xAE3),
        {"normal": 0x2E3, "width": 11},
        {"koopman": 0x571},
        golay,
        golay.subs(x, z),
        sympy.Poly(golay.subs(x, z), modulus=2),
        galois.Poly.Int(0xAE3),
    ]:
        report = codefam.analyse({"field": 2, "n": 23, "k": 12, "polynomial": polynomial})
        assert (report.parameters, report.distance.min) == ([], 7)
    with pytest.warns(UserWarning, match="leaves a bit out"):
        codefam.analyse({"field": 2, "k": 8, "polynomial": 0x1021})
    assert codefam.minimum_distance({"n": 15, "polynomial": galois.ReedSolomon(15, 9).generator_poly}) == 7
    for family in [
        {"polynomial": x**2 + a * x + 1},
        {"polynomial": sympy.Poly(z**2 + a * z + 1, z)},
        {"polynomial": z**2 + a * z + 1, "parameters": ["a"]},
    ]:
        assert codefam.analyse(family | {"field": 5, "k": 1}, at_least=3).condition(3).members == 4
    with pytest.raises(codefam.Error, match="write it in `x`"):
        codefam.analyse({"field": 5, "k": 1, "polynomial": z**2 + a})
    with pytest.raises(codefam.Error, match="over the field"):
        codefam.analyse({"field": 3, "k": 1, "polynomial": sympy.Poly(golay, modulus=2)})


def test_a_value_of_a_parameter_is_the_element_that_was_given():
    # The determinant is 0 at a = g + 1, which galois prints as 3; as a residue, 3 is 1.
    field, other = (galois.GF(8, irreducible_poly=modulus) for modulus in (0b1011, 0b1101))
    text = "{field: {order: 8, integers: residues}, parameters: [a], parity: [[a, g + 1], [1, 1]]}"
    assert codefam.minimum_distance(text, set={"a": field(3)}) == 2
    assert codefam.minimum_distance(text, set={"a": other(1)}) == 3
    records = codefam.sweep(text, {"a": field.elements}).records()
    assert [it["a"] for it in records if it["distance"] == 2] == [0, 3] and len(records) == 8
    circulant = {"field": 8, "parameters": "c[1..2]", "parity": "circulant(c)"}
    assert codefam.analyse(circulant, set={"c": field([2, 4])}).fixed == {"c1": "g", "c2": "g^2"}
    with pytest.raises(codefam.Error, match="the value of `a` has the modulus"):
        codefam.analyse(text, set={"a": other(3)})
    with pytest.raises(codefam.Error, match=r"the value of `a` is over GF\(8\)"):
        codefam.sweep(text, {"field": [8, 16]}, set={"a": field(3)})


def test_a_number_is_not_read_as_hexadecimal_digits():
    text = """
field: {order: 256, modulus: 0x11b, integers: hexadecimal}
sizes: {s: 1}
parameters: [a, "e in 1..20"]
parity: [[a, 0x1b], [g^s, g^e]]
"""
    assert codefam.minimum_distance(text, set={"a": "1b", "e": 12, "s": 12}) == 2
    assert codefam.minimum_distance(text, set={"a": 9, "e": 12, "s": 12}) == 3
    with pytest.raises(codefam.Error, match="`a` is given a number"):
        codefam.analyse(text, set={"a": 0x1B})
    with pytest.raises(codefam.Error, match="`a` is given a number"):
        codefam.sweep(text, {"a": range(28)})


def test_a_sweep_takes_fields_with_their_moduli():
    # The determinant is g^3 + g + 1, which only the first modulus makes 0.
    family = {"parity": [["g^3", "g + 1"], [1, 1]]}
    first, second = (galois.GF(8, irreducible_poly=modulus) for modulus in (0b1011, 0b1101))
    assert [it["distance"] for it in codefam.sweep(family, {"field": [first, second]}).records()] == [2, 3]
    records = codefam.sweep(family, {"field": iter([second, 16])}).records()
    assert [(it["field"], it["distance"]) for it in records] == [(8, 3), (16, 3)]
    with pytest.raises(codefam.Error, match="write its entries in `g`"):
        codefam.sweep(first([[1, 2, 3]]), {"field": [second]})


@pytest.mark.parametrize(
    ("family", "start"),
    [
        ([[1, 0, 1], [0, 1, 7]], "row 2, column 3 of `generator`: `7` is ambiguous"),
        ([[1, 0], [0, 1], [1]], "row 3 of `generator`: this row has 1 entries, but the one in row 1 has 2"),
        ([[1, 0], [0.5, 1]], "row 2, column 1 of `generator`: 0.5 is not a whole"),
        (pandas.DataFrame([[1, None], [0, 1]]), "row 1, column 2 of `generator`: nan is not"),
        ({"description": "a\u2028b", "check": [[1, "b"]]}, "row 1, column 2 of `check`: unknown name `b`"),
        ({"css": {"x": [[1, 1]], "z": [[1, 1], [1, "("]]}}, "row 2, column 2 of `css.z`"),
        ({"check": scipy.sparse.csr_array([[1, 0, 0], [0, 0, 5]])}, "row 2, column 3: `5` is ambiguous"),
        ({"check": scipy.sparse.csr_array([[1, 0.5]])}, "row 1, column 2 of `check`: 0.5"),
        ({"parity": [[1]], "assume": ["1 = 1", "b != 0"]}, "item 2 of `assume`: unknown name `b`"),
        ({"parity": [1, 1]}, "`parity`: this list could be one row or one column"),
        (
            {"generator": ["101", "11"]},
            "row 2 of `generator`: this row has 2 entries, but the one further up",
        ),
        ({"k": 1}, ""),
    ],
)
def test_an_error_names_its_place_in_the_objects(family, start):
    with pytest.raises(codefam.Error) as raised:
        codefam.analyse(family, field=4)
    assert str(raised.value).startswith(start) and ".yaml" not in str(raised.value)


def test_a_memory_limit_counts_from_the_call():
    held = numpy.ones(300_000_000, numpy.uint8)
    assert codefam.analyse("circulant-4-gf16", field=1031, at_least=5, memory_limit=2e8).complete
    long_code = numpy.random.default_rng(1).integers(0, 2, (110, 220))
    assert codefam.analyse(long_code, field=2, memory_limit=0, time_limit=60).stopped == "memory_limit"
    with pytest.raises(codefam.Error, match="number of bytes"):
        codefam.analyse("rank-drop", memory_limit=-1)
    assert held.all()


def test_a_long_call_shows_its_progress_to_a_notebook(capsys, monkeypatch):
    def printed(**options):
        long_code = numpy.random.default_rng(1).integers(0, 2, (110, 220))
        assert not codefam.analyse(long_code, field=2, time_limit=2, **options).complete
        return capsys.readouterr().err

    assert printed() == ""
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    *lines, last, end = printed().split("\r")
    assert any("the distance is from" in line for line in lines) and (last.strip(), end) == ("", "")
    assert printed(progress=False) == ""


def test_the_page_has_the_commands_map():
    report = codefam.analyse("twisted-reed-solomon", tree=True)
    page = command("analyse", "twisted-reed-solomon", "--tree", "--format", "html")
    assert (
        report.render("html")
        == page
        != codefam.analyse("twisted-reed-solomon", tree=True, map=False).render("html")
    )
    assert "map" not in report.to_dict()


def test_every_command_is_a_function():
    assert codefam.analyze is codefam.analyse
    listed = [line.split(maxsplit=1) for line in command("catalogue").splitlines()]
    assert codefam.catalogue() == dict(listed)
    assert codefam.pairs("binary-4-2").to_dict() == json.loads(
        command("pairs", "binary-4-2", "--format", "json")
    )
    assert codefam.pairs(HAMMING, 2).count == 16 * 7 // 2
    basis = codefam.basis("binary-4-2", ideal="weight", t=2, order="degrevlex")
    assert str(basis) == command(
        "basis", "binary-4-2", "--ideal", "weight", "-t", "2", "--order", "degrevlex"
    )
    assert codefam.export("ternary-twist", "gap") == command("export", "ternary-twist", "--to", "gap")
    assert codefam.check("latin-3")
    failed = codefam.check({"field": 2, "generator": HAMMING, "expect": {"min": 4}})
    assert not failed and (failed.figures[0].expected, failed.figures[0].found) == ("4", "3")
    for bad in [
        lambda: codefam.basis("binary-4-2", t=2),
        lambda: codefam.export("binary-4-2", "maple"),
        lambda: codefam.pairs("ternary-twist"),
        lambda: codefam.pairs("binary-4-2", state="folder"),
        lambda: codefam.check(HAMMING, field=2),
    ]:
        with pytest.raises(codefam.Error):
            bad()


def test_a_call_goes_on_from_the_shards_of_the_command(tmp_path):
    job = ["analyse", "circulant-4-gf16", "--field", "1031", "--at-least", "5"]
    command(*job, "--state", tmp_path, "--shard", "1/2")
    [shard] = tmp_path.iterdir()
    report = codefam.analyse("circulant-4-gf16", field=1031, at_least=5, state=tmp_path)
    assert str(report) == command(*job)
    [own] = {*tmp_path.iterdir()} - {shard}
    pieces = [{tuple(line.split()[1:3]) for line in it.read_text().splitlines()[1:]} for it in (shard, own)]
    assert all(pieces) and pieces[0].isdisjoint(pieces[1])


@pytest.mark.parametrize(
    "program", [[sys.executable, "-m", "codefam"], [os.path.dirname(sys.executable) + "/codefam"]]
)
def test_the_script_for_slurm_starts_the_program_that_wrote_it(tmp_path, program):
    job = [*program, "analyse", "rank-drop", "--state", "state", "--slurm", "2", "--dry-run"]
    bare = {"cwd": tmp_path, "env": {"PATH": os.defpath}, "text": True}
    script = subprocess.check_output(job, **bare)
    assert subprocess.check_output(["sh", "-c", script, "job", "last"], **bare) == command(
        "analyse", "rank-drop"
    )
