"""What the functions return. docs/json.md has the meaning of each field."""

import html
import json
import re
from typing import Any

from . import _native
from ._conditions import Classes
from ._parts import (
    Case,
    DimensionRow,
    DistributionCase,
    ExpectedFigure,
    Explanation,
    Figure,
    Findings,
    Listing,
    Map,
    Node,
    Optimum,
    RowSpace,
    Segment,
    Sides,
    SideWeights,
    Subject,
    Word,
)
from ._record import Record, whole_number


class _Result(Record):
    format: int
    kind: str | None
    complete: bool
    stopped: str | None
    notes: list[str] | None

    def __init__(self, report: str | dict[str, Any]) -> None:
        super().__init__(json.loads(report) if isinstance(report, str) else report)


class _Document(_Result):
    def render(self, format: str = "text", *, full: bool = False) -> str:
        """As `text`, `json`, `latex`, `html`, `dot` or `csv`. With `full`, every clause is written out."""
        pictures = vars(self).get("_pictures", {}) if format == "html" else {}
        return _native.render(json.dumps(self._data | pictures), format, full)

    def __str__(self) -> str:
        return self.render()

    __repr__ = __str__

    def _repr_html_(self) -> str:
        # In a frame, the page's style stays with the page.
        style = "width: 100%; height: 36em; border: 0; resize: vertical; background: white"
        return f'<iframe sandbox title="codefam report" style="{style}" srcdoc="{html.escape(self.render("html"))}"></iframe>'


class Report(_Document, Subject, Findings):
    """Which members of a family have which minimum distance. All that it states is proved."""

    method: str
    at_least: int | None
    undecided: list[str] | None
    linear: bool
    by_dimension: list[DimensionRow] | None
    cases: list[Case] | None
    optimum: Optimum | None
    figures: list[Figure] | None
    lacks_formulas: bool | None
    always_loses_rank: bool | None
    proved_by: str | None
    row_space: RowSpace | None
    dual_distance: int | None
    closest_so_far: list[Word] | None
    operator_so_far: str | None
    quantum: Sides | None
    classes: Classes | None
    explanation: Explanation | None
    listing: Listing | None
    tree: list[Node] | None
    map: Map | None

    def _with_map_aside(self) -> "Report":
        """The command draws the map on a page, and leaves it out of every other format."""
        self._pictures = {"map": self._data.pop("map", None)}
        return self


class Distribution(_Document, Subject):
    """Of one code: words by weight and pairs by distance. Of a family: `cases`, each with those."""

    method: str
    up_to: int | None
    words: int | None
    linear: bool | None
    distance_invariant: bool | None
    distance: int | None
    weights: list[int] | None
    pairs: list[int] | None
    quantum: SideWeights | None
    members: int | None
    cases: list[DistributionCase] | None


class SweepRow(Record):
    at: dict[str, str]
    report: Report


class Sweep(_Document):
    """Each of its `rows` has the values that it is `at`, and its `report`."""

    name: str
    unread: int | None
    rows: list[SweepRow]

    def records(self) -> list[dict[str, int | str]]:
        """The rows of its table by their headings, as `pandas.DataFrame` takes them.

        Whole numbers are `int`. A figure that was not found is `"?"`: beside `None`, pandas would round counts.
        """
        header, *rows = _native.table(json.dumps(self._data))
        typed = [
            [whole_number(cell) if re.fullmatch("0|-?[1-9][0-9]*", cell) else cell for cell in row]
            for row in rows
        ]
        return [dict(zip(header, row, strict=True)) for row in typed]


class Basis(_Document, Subject):
    """The Gröbner basis of an ideal of one code, or the `segments` of a family."""

    ideal: str
    t: int | None
    order: str
    variables: list[str]
    points: int | None
    basis: list[str] | None
    segments: list[Segment]


class Pairs(_Result, Subject):
    """All closest pairs of words of one code."""

    distance: int | None
    pairs: list[list[Word]]
    count: int


class Check(Record):
    """The `figures` of a family's `expect` block beside those found. It is true if its `verdict` is `ok`."""

    file: str
    verdict: str
    stopped: str | None
    figures: list[ExpectedFigure]

    def __bool__(self) -> bool:
        return self.verdict == "ok"
