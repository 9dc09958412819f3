"""Exact distance conditions, counts and witnesses for whole families of error-correcting codes.

A family is a path, a name from the catalogue, the text of a family file, a dict with its keys, or a
generator matrix. Matrices may be nested lists, or numpy, pandas, scipy.sparse, galois, SymPy or Sage objects.
"""

import json
import os
import pathlib
from collections.abc import Iterable, Mapping
from typing import Any

from . import _call, _matrices, _native
from ._conditions import Clause, Formula, Level, Polynomial, Requirement, UpToSymmetry
from ._native import Error, InternalError, __version__
from ._parts import DimensionRow, Figure, Optimum, Stratum
from ._reports import Basis, Check, Distribution, Pairs, Report, Sweep
from ._settings import Settings

__all__ = [
    "Basis",
    "Check",
    "Clause",
    "DimensionRow",
    "Distribution",
    "Error",
    "Figure",
    "Formula",
    "InternalError",
    "Level",
    "Optimum",
    "Pairs",
    "Polynomial",
    "Report",
    "Requirement",
    "Stratum",
    "Sweep",
    "UpToSymmetry",
    "__version__",
    "analyse",
    "analyze",
    "basis",
    "catalogue",
    "check",
    "distribution",
    "export",
    "load",
    "minimum_distance",
    "pairs",
    "sweep",
]


def analyse(
    family: object,
    *,
    field: object = None,
    at_least: int | None = None,
    first: bool = False,
    cases: str | Iterable[str] = (),
    tree: bool = False,
    members: int = 0,
    classes: bool = False,
    counts: bool = True,
    map: bool = True,
    **options: Any,
) -> Report:
    """Finds which members have which minimum distance, or meet the family's `require`.

    With `first` it looks only for one that does, and with the family's `minimise` for the cheapest.

    `map=False` saves the time for the map that the page of a family with two parameters has.

    The functions that take a family also take `set`, `integers`, `rows_as`, `css`, `method`, `max_clauses`,
    `progress`, `jobs`, `time_limit` in seconds, and `memory_limit` in bytes beyond those in use at the call.
    A limit gives a report whose `complete` is false. `state` names a folder, as `--state` does.
    """
    listed = [cases] if isinstance(cases, str) else [str(case) for case in cases]
    options.update(at_least=at_least, cases=listed, tree=tree, members=members, classes=classes)
    options.update(counts=counts, first=first, map=map)
    return Report(_call.run("analyse", family, field, options))._with_map_aside()


analyze = analyse


def minimum_distance(matrix: object, field: object = None, **options: Any) -> int:
    """The minimum distance of the code that the rows of a generator matrix span, or of one code given as a family."""
    report = Report(_call.run("minimum_distance", matrix, field, options))
    if not report.complete or report.distance is None:
        raise Error(f"the distance was not found:\n{report}")
    if report.by_dimension and report.distance.min == 0:
        lack = "no logical operator" if report.quantum_form else "one word"
        raise Error(f"the code has {lack} and no minimum distance")
    if report.row_space is None:
        return int(report.distance.min)
    if report.row_space.distance is None:
        raise Error("every row is zero, so the code has one word and no minimum distance")
    return int(report.row_space.distance)


def distribution(
    family: object,
    field: object = None,
    *,
    invariance: bool = False,
    up_to: int | None = None,
    **options: Any,
) -> Distribution:
    """The weight and distance distributions of a code, or of a family by cases. `up_to` ends them at a weight."""
    options.update(invariance=invariance, up_to=up_to)
    return Distribution(_call.run("distribution", family, field, options))


def sweep(
    family: object,
    over: Mapping[str, Iterable[object]],
    *,
    field: object = None,
    at_least: int | None = None,
    **options: Any,
) -> Sweep:
    """Analyses a family for each combination of some sizes, parameters or fields: `{"k": range(18, 25)}`."""
    if not isinstance(over, Mapping) or not all(isinstance(values, Iterable) for values in over.values()):
        raise Error('`over` maps each name to its values, as in {"k": range(18, 25)}')
    settings = Settings()
    axes = {
        str(name): _fields(values) if name == "field" else settings.axis(str(name), values)
        for name, values in over.items()
    }
    options = {"over": [text for text, _ in axes.values()], "at_least": at_least} | options
    table = json.loads(_call.run("sweep", family, field, options, settings, sweeps_fields="field" in over))
    for row in table["rows"]:
        row["at"] |= {
            name: headings[row["at"][name]]
            for name, (_, headings) in axes.items()
            if row["at"].get(name) in headings
        }
    return Sweep(table)


def _fields(values: Iterable[object]) -> tuple[str, dict[str, str]]:
    """As `Settings.axis`. A field with its modulus is headed by its order, unless another has that too."""
    fields = values if isinstance(values, str | range) else [_call.field_text(value) for value in values]
    axis, texts = Settings().axis("field", fields)
    orders = {text: _matrices.order_of(json.loads(text)) if text.startswith("{") else text for text in texts}
    return axis, orders if len({*orders.values()}) == len(orders) else {}


def pairs(family: object, field: object = None, **options: Any) -> Pairs:
    """All closest pairs of words of one code."""
    return Pairs(_call.run("pairs", family, field, options))


def basis(
    family: object,
    field: object = None,
    *,
    ideal: str = "code",
    t: int | None = None,
    order: str = "lex",
    **options: Any,
) -> Basis:
    """The Gröbner basis of I(C); with `t`, of the `ideal` called `weight` or `distance`."""
    return Basis(_call.run("basis", family, field, options | {"ideal": ideal, "t": t, "order": order}))


def export(family: object, to: str, *, field: object = None, **options: Any) -> str:
    """A script that defines the family in `singular`, `gap`, `sage` or `magma`."""
    return _call.run("export", family, field, options | {"to": to})


def check(family: object, **options: Any) -> Check:
    """Verifies the `expect` block of a family."""
    return Check(json.loads(_call.run("check", family, options.pop("field", None), options)))


def catalogue() -> dict[str, str]:
    """The names of the built-in families, with their descriptions."""
    return dict(_native.catalogue())


def load(path: str | os.PathLike[str]) -> Report | Sweep | Distribution | Basis:
    """Opens a report that was saved as JSON, by this release or an earlier one."""
    saved = json.loads(_native.render(pathlib.Path(path).read_text("utf-8-sig"), "json", False))
    kinds: dict[str, type[Sweep | Distribution | Basis]] = {
        "sweep": Sweep,
        "distribution": Distribution,
        "basis": Basis,
    }
    return kinds[saved["kind"]](saved) if "kind" in saved else Report(saved)
