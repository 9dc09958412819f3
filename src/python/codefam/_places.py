"""Errors in a family file that was made from objects, told by where those have the fault."""

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

from ._native import Error

Path = tuple[str | int, ...]

_NAME = "family.yaml"
_MATRICES = {"generator", "span", "check", "parity", "layer", "words", "stabilisers", "stabilizers", "x", "z"}

# What the reader would make of these, so that it counts the same lines and columns.
_AS_READ = str.maketrans("\x85\u2028\u2029", "   ", "\ufeff\u200b\u2060\xad")


def _spelt(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False).translate(_AS_READ)


def _lines(value: Any, path: Path = (), lead: str = "", end: str = "") -> Iterator[tuple[str, Path, Any]]:
    """Each line, with the path and the value that it holds. A flat list keeps to one line, or it would be a column."""
    is_map = isinstance(value, dict)
    if not is_map and not (isinstance(value, list) and any(isinstance(it, dict | list) for it in value)):
        yield lead + _spelt(value) + end, path, value
        return
    yield lead + "[{"[is_map], path, None
    for at, (step, item) in enumerate(value.items() if is_map else enumerate(value), 1):
        yield from _lines(
            item, (*path, step), f" {_spelt(step)}: " if is_map else " ", "," * (at < len(value))
        )
    yield " " + "]}"[is_map] + end, path, None


def text_of(file: dict[str, Any]) -> str:
    return "\n".join(text for text, _, _ in _lines(file))


def _path_at(file: dict[str, Any], line: int, column: int | None = None) -> Path:
    """Both count from 1. Without a column, a flat list gives its own path."""
    text, path, value = next(itertools.islice(_lines(file), line - 1, None), ("", (), None))
    if column is None or not value or not isinstance(value, list):
        return path
    first = text.rindex(_spelt(value)) + 2
    starts = itertools.accumulate((len(_spelt(item) + ", ") for item in value[:-1]), initial=first)
    return (*path, sum(start <= column for start in starts) - 1) if column >= first else path


def fault(path: Path, message: str, advice: str | None = None) -> Error:
    """An error at a place such as "row 2, column 3 of `css.x`", counted from 1 as in every message."""
    keys = [step for step in path if isinstance(step, str)]
    places = [step + 1 for step in path if isinstance(step, int)]
    nouns = ["row", "column"] * len(places) if len(places) > 1 or _MATRICES & {*keys} else ["item"]
    within = ", ".join(f"{noun} {place}" for noun, place in zip(nouns, places, strict=False))
    place = " of ".join(part for part in (within, f"`{'.'.join(keys)}`" if keys else "") if part)
    return Error((f"{place}: " if place else "") + message + (f"\nhelp: {advice}" if advice else ""))


def retold(error: Error, file: dict[str, Any]) -> Error:
    """The same error without the name and the lines of the file."""
    message, advice, place = vars(error).get("_parts", (None, None, None))
    if place and place["file"] == "the Matrix Market text":
        # That of a sparse matrix, with "row column entry" from its third line on.
        entry = re.match(r"(\d+) (\d+) ", place["before"] + place["offending"] + place["after"])
        return fault(
            (int(entry[1]) - 1, int(entry[2]) - 1) if entry and place["line"] > 2 else (), message, advice
        )
    if not place or place["file"] != _NAME:
        return type(error)(str(error).replace(_NAME, "the family"))
    path = _path_at(file, place["line"], place["column"])[: -place["lists"] or None]
    if earlier := re.search(r"on line (\d+)", message):
        other = _path_at(file, int(earlier[1]))
        if other and isinstance(other[-1], int):
            # Two rows are compared, and this one is blamed by its first entry.
            message, path = message.replace(earlier[0], f"in row {other[-1] + 1}"), path[: len(other)]
        else:
            message = message.replace(earlier[0], "further up")
    return fault(path, message.replace(_NAME, "the family"), advice)
