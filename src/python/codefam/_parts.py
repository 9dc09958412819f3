"""The other parts of reports. docs/json.md has the meaning of each field."""

from ._conditions import Clause, Formula, Level, Member, Members, Orbit, Polynomial, Requirement
from ._native import Error
from ._record import Record

Word = list[str]


class Subject(Record):
    """The family that a report is about."""

    name: str
    description: str | None
    notes: list[str] | None
    q: int
    field: str
    generator: str | None
    modulus: str | None
    n: int
    k: int
    k_is: str | None
    of_order_two: int | None
    subfield: int | None
    additive: bool | None
    rank_over: int | None
    symbol: int | None
    layer: bool | None
    quantum_form: str | None
    parameters: list[str]
    ranges: dict[str, str] | None
    fixed: Member | None
    sizes: dict[str, str] | None
    assume: list[str] | None
    assume_spelled: list[str] | None
    polynomial: Polynomial | None
    parameters_are_coefficients: bool | None


class Distances(Record):
    min: int
    max: int


class Bounds(Record):
    all_at_least: int
    some_at_least: int
    none_above: int
    none_above_by: str | None


class Stratum(Members):
    """The members of one distance."""

    distance: int
    example: Member
    closest_pair: list[Word] | None
    closest_messages: list[Word] | None
    operator: str | None
    meets: list[str] | None


class DimensionRow(Members):
    """The members of one dimension and one distance."""

    k: int
    of_order_two: int | None
    distance: int
    example: Member | None
    orbits: list[Orbit] | None
    meets: list[str] | None


class Findings(Record):
    """What an analysis says of all members, or of those of one case."""

    members: int | None
    formula: Formula | None
    distance: Distances | None
    bounds: Bounds | None
    strata: list[Stratum] | None
    undecided_distances: list[int] | None
    conditions: list[Level]
    requirement: Requirement | None
    irrelevant: list[str] | None

    def condition(self, at_least: int) -> Level:
        """The members of a distance or more. A report has this for its `at_least`, or from above the least distance to the best."""
        for level in self.conditions:
            if level.at_least == at_least:
                return level
        raise Error(f"the report has no condition for distance {at_least}; ask with at_least={at_least}")


class Case(Findings):
    where: list[str]


class Optimum(Record):
    """The cheapest members. `value` is proved to be the least cost unless `members` is `None`."""

    of: str
    at_least: int | None
    value: int | None
    members: int | None
    example: Member | None
    polynomial: Polynomial | None
    none_below: int | None
    listed: list[Member] | None


class Figure(Record):
    """A figure of a single code that `require` names, with its witness."""

    of: str
    value: int | None
    shown_by: str | None
    words: list[Word] | None
    places: list[list[int]] | None


class RowSpace(Record):
    k: int
    distance: int | None
    of_order_two: int | None


class Sides(Record):
    """The X and Z distances of a CSS code."""

    x: int | None
    z: int | None
    x_bounds: Distances | None
    z_bounds: Distances | None


class Explanation(Record):
    at_least: int
    fails: Clause | None


class Listing(Record):
    at_least: int
    all: bool
    members: list[Member]
    polynomials: list[Polynomial] | None


class Node(Record):
    """A test of the case tree, or a leaf."""

    test: Clause | None
    holds: int | None
    fails: int | None
    distance: int | None
    distances: Distances | None
    meets: bool | None
    members: int | None
    basis: list[str] | None


class Map(Record):
    """The distance at each point of the plane of two parameters."""

    values: list[str]
    distances: list[list[int | None]]


class SideWeights(Record):
    """The logical operators of one type alone, by weight."""

    x: list[int]
    z: list[int]


class DistributionCase(Record):
    """The members that share both distributions."""

    distance: int | None
    weights: list[int]
    pairs: list[int]
    members: int
    example: Member
    polynomial: Polynomial | None
    any_of: list[list[Clause]] | None
    values: list[list[str]] | None
    polynomials: list[Polynomial] | None
    from_members: bool | None


class Segment(Record):
    """The members at which some polynomials specialise to a Gröbner basis."""

    all_of: list[Clause]
    members: int
    example: Member
    points: int
    basis: list[str]


class ExpectedFigure(Record):
    figure: str
    expected: str
    found: str
