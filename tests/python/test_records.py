"""Every field of a report has an attribute, of the type that its class states."""

import json
import pickle
import re
import subprocess
import sys
import types
import typing
from pathlib import Path

import codefam
import pandas
import pytest
from codefam._record import Record, fields_of

PROJECT = Path(__file__).parents[2]


def kinds(kind=Record):
    return [kind, *(each for below in kind.__subclasses__() for each in kinds(below))]


def check_type(value, hint, where):
    if isinstance(hint, types.UnionType):
        return value is None or check_type(value, typing.get_args(hint)[0], where)
    assert isinstance(value, typing.get_origin(hint) or hint), f"{where} is {value!r}"
    if isinstance(value, list):
        for item in value:
            check_type(item, typing.get_args(hint)[0], where)
    elif isinstance(value, Record):
        fields = fields_of(hint)
        assert value.to_dict().keys() <= fields.keys(), where
        for name, inner in fields.items():
            check_type(getattr(value, name), inner, f"{where}.{name}")


def test_every_field_that_the_manual_names_is_declared():
    page = (PROJECT / "docs/json.md").read_text()
    tables = re.findall(r"^\| (?:Field|Quantifier) \|.*\n((?:\|.*\n)+)", page, re.MULTILINE)
    names = {
        name for row in "".join(tables).splitlines() for name in re.findall("`(\\w+)`", row.split("|")[1])
    }
    assert len(names) > 50 and names <= {name for kind in kinds() for name in fields_of(kind)}


@pytest.mark.parametrize("name", codefam.catalogue())
def test_the_reports_of_the_catalogue_have_their_stated_types(name):
    check_type(codefam.analyse(name, time_limit=0.5), codefam.Report, name)


def test_the_parts_that_come_on_request_have_their_stated_types():
    figures = {"field": 2, "parity": [[1, 1, 0]], "require": ["covering_radius <= 2", "locality <= 2"]}
    for report in [
        codefam.analyse("ternary-twist", cases="a", tree=True, members=3, classes=True),
        codefam.analyse("ternary-twist", set="a=0,b=0,c=0"),
        codefam.analyse("crc-8", at_least=5, members=2),
        codefam.analyse("cheapest-hadamard-8", members=2),
        codefam.analyse("seven-arcs", at_least=5),
        codefam.analyse(figures),
        codefam.analyse([[1, 1], [1, 1]], field=2),
        codefam.distribution("ternary-twist"),
        codefam.distribution("nordstrom-robinson", invariance=True),
        codefam.distribution("gross-144", up_to=4),
        codefam.sweep("crc-8-koopman", {"k": [6, 7]}),
        codefam.basis("ternary-twist", ideal="distance", t=2),
        codefam.pairs("ternary-words"),
        codefam.check("latin-3"),
    ]:
        check_type(report, type(report), type(report).__name__)
        assert pickle.loads(pickle.dumps(report)) == report


def test_a_field_that_is_left_out_is_none_and_a_misspelt_one_an_error():
    report = codefam.analyse("rank-drop")
    assert report.modulus is None and report.strata[0].meets is None and "modulus" in dir(report)
    with pytest.raises(AttributeError, match="no field `modulos`"):
        _ = report.modulos
    [statement] = codefam.analyse("latin-5", at_least=2).condition(2).stated.all_of[:1]
    assert statement.for_all[0].increasing.from_ == getattr(statement.for_all[0].increasing, "from") == 0


@pytest.mark.parametrize("path", sorted(PROJECT.glob("tests/saved/*.json")), ids=lambda path: path.name)
def test_a_saved_report_opens(path):
    report = codefam.load(path)
    command = [sys.executable, "-m", "codefam", "render", path]
    assert str(report) == subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert report.kind == json.loads(path.read_text()).get("kind")


def test_a_sweep_gives_records_for_pandas():
    frame = pandas.DataFrame(codefam.sweep("hadamard-4", {"field": [4, 16, 2**16]}, at_least=5).records())
    assert frame["field"].tolist() == [4, 16, 2**16]
    assert frame["distance >= 5"].tolist() == [(q - 1) * (q - 2) * (q - 4) * (q - 7) for q in (4, 16, 2**16)]
