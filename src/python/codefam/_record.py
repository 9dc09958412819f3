"""A part of a report: an object of its JSON, read by the annotations of a class."""

import decimal
import functools
import json
import types
import typing
from typing import Any


class Record:
    """A part of a report. A field that the report leaves out is `None`, and counts are `int`.

    A field whose name is a keyword of Python has a `_` after it.
    """

    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data

    # With this in sight, a type checker would take any misspelt name for a field.
    if not typing.TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            key, fields = name.removesuffix("_"), fields_of(type(self))
            if name.startswith("_") or (key not in fields and key not in self._data):
                raise AttributeError(f"{type(self).__name__} has no field `{name}`")
            return _typed(self._data.get(key), fields.get(key))

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *typing.get_type_hints(type(self))})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._data == other._data

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in self._data.items())})"

    def to_dict(self) -> dict[str, Any]:
        """A copy of the JSON that the command writes, in which counts are strings of digits."""
        return dict(json.loads(json.dumps(self._data)))


@functools.cache
def fields_of(kind: type) -> dict[str, Any]:
    """The type of each field, by its name in the JSON."""
    return {name.removesuffix("_"): hint for name, hint in typing.get_type_hints(kind).items()}


def whole_number(digits: str) -> int:
    """`int` refuses strings of more than 4,300 digits."""
    return int(decimal.Decimal(digits))


def _typed(value: Any, hint: Any) -> Any:
    if typing.get_origin(hint) in (types.UnionType, typing.Union):
        hint = typing.get_args(hint)[0]
    if isinstance(value, list):
        [item] = typing.get_args(hint) or [None]
        return [_typed(each, item) for each in value]
    if isinstance(value, dict):
        return dict(value) if hint is None or typing.get_origin(hint) is dict else hint(value)
    return whole_number(value) if hint is int and isinstance(value, str) else value
