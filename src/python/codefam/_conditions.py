"""The parts of a report that say which members, and how many. docs/json.md has the meaning of each field."""

import builtins
from typing import Any

from . import _sympy
from ._native import Error
from ._record import Record

Member = dict[str, str]


class Clause(Record):
    """Holds when at least so many of its literals do."""

    at_least: int
    of: list[str]

    def to_sympy(self) -> Any:
        """Its relations hold in the report's field. SymPy does not know that, so they are left unevaluated."""
        return _sympy.clause(self.at_least, self.of)


class FormulaCase(Record):
    when: str
    count: str


class Formula(Record):
    """A count that is proved for every field in question."""

    count: str
    where: dict[str, dict[str, Any]]
    cases: list[FormulaCase]

    def to_sympy(self) -> Any:
        """In the symbol `q` and those of `where`."""
        return _sympy.expression(self.count)


class Polynomial(Record):
    """The generator polynomial of a member of a `polynomial` family."""

    in_x: str
    hexadecimal: str | None
    koopman: str | None

    def to_sympy(self) -> Any:
        return _sympy.expression(self.in_x)


class UpToSymmetry(Record):
    """A condition holds exactly when every clause does that the group of `permutations` makes of `all_of`.

    A permutation lists the images of the report's `parameters`.
    """

    permutations: list[list[str]]
    all_of: list[Clause]


class Indices(Record):
    names: list[str]
    from_: int
    to: int
    along: str | None


class Quantifier(Record):
    """It has one of these fields."""

    increasing: Indices | None
    distinct: Indices | None
    cyclic: Indices | None
    permutations: list[str] | None
    rotations: list[str] | None
    rotations_and_reflections: list[str] | None
    generated_by: list[list[list[str]]] | None


class Statement(Record):
    for_all: list[Quantifier] | None
    all_of: list[Clause]


class StatedException(Record):
    list: int
    all_of: builtins.list[Statement] | None


class NamedMatrix(Record):
    name: str
    is_: str


class Stated(Record):
    """A condition as the text of the report has it."""

    all_of: list[Statement] | None
    but_not: list[StatedException] | None
    matrix: NamedMatrix | None


class Values(Record):
    """A condition as a list of the values that some parameters must have, or must not."""

    parameters: list[str]
    among: bool
    points: list[list[str]]
    polynomials: list[Polynomial] | None


class Orbit(Record):
    member: Member
    size: int
    polynomial: Polynomial | None


class Classes(Record):
    """Some members, by one of each orbit."""

    at_least: int | None
    symmetries: list[str]
    orbits: list[Orbit]
    by_checks: bool | None
    are_cyclotomic: bool | None


class ExampleField(Record):
    field: str
    modulus: str | None
    smallest: bool


class Exceptions(Record):
    """The fields that have no such member."""

    characteristics: list[str]
    orders: list[int]


class Members(Record):
    """What is said of any set of members."""

    members: int | None
    formula: Formula | None
    polynomial: Polynomial | None
    example_field: ExampleField | None


class Condition(Members):
    """The members that satisfy some clauses."""

    example: Member | None
    example_only: bool | None
    all_of: list[Clause] | None
    restated: list[Clause] | None
    values: Values | None
    up_to_symmetry: UpToSymmetry | None
    stated: Stated | None
    few_members: Classes | None
    from_members: bool | None
    reached_except: Exceptions | None
    exists_unseen: bool | None

    def to_sympy(self) -> Any:
        return _conjunction(self.all_of)


class Level(Condition):
    """The members of some distance or more."""

    at_least: int
    clauses: int
    minimal: bool
    irrelevant: list[str] | None
    bad_primes: list[str] | None


class Requirement(Condition):
    """The members that meet the family's `require`."""

    asks: list[str]
    but_not: list[list[Clause]] | None

    def to_sympy(self) -> Any:
        excluded = [_sympy.module().Not(_conjunction(it), evaluate=False) for it in self.but_not or []]
        return _sympy.conjunction([super().to_sympy(), *excluded])


def _conjunction(clauses: list[Clause] | None) -> Any:
    if clauses is None:
        raise Error("the condition is too long, and was left out; raise `max_clauses`")
    return _sympy.conjunction([clause.to_sympy() for clause in clauses])
