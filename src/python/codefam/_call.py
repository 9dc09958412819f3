"""From the arguments of a function to a job of the extension module."""

import json
import operator
import os
import warnings
from collections.abc import Mapping
from typing import Any

from . import _matrices, _native, _places, _progress
from ._native import Error
from ._settings import Settings


def run(
    command: str,
    family: object,
    field: object,
    options: dict[str, Any],
    swept: Settings | None = None,
    sweeps_fields: bool = False,
) -> str:
    settings, fixed = swept or Settings(), options.pop("set", None) or []
    if isinstance(fixed, Mapping):
        fixed = [f"{name}={settings.text(str(name), value)}" for name, value in fixed.items()]
    options.update(set=[fixed] if isinstance(fixed, str) else list(fixed), objects=settings.objects())
    if options.get("css") is not None and not isinstance(options["css"], str | os.PathLike):
        family = {"css": {"x": family, "z": options.pop("css")}}
    if "no_counts" in options:
        options["counts"] = not options.pop("no_counts")
    text, path, file = None, None, None
    if isinstance(family, os.PathLike) or (isinstance(family, str) and _is_a_name(family)):
        path = os.fsdecode(family)
    elif isinstance(family, str):
        text = family
    else:
        is_a_file = _matrices.has_keys(family)
        keys: Any = family if is_a_file else {options.pop("rows_as", None) or "generator": family}
        file = _matrices.family_file(keys, field, options.get("integers"), sweeps_fields)
        text = _places.text_of(file)
    if field is not None:
        options["field"] = field_text(field)
    wanted, progress = options.pop("progress", None), _progress.Progress()
    show = progress.show if (_progress.has_a_watcher() if wanted is None else wanted) else None
    try:
        result, notes = _native.run(command, text, path, json.dumps(options, default=_plain), show)
    except UnicodeEncodeError as cause:
        raise Error(f"the family is not text: {cause}") from None
    except Error as error:
        raise (error if file is None else _places.retold(error, file)) from None
    finally:
        progress.clear()
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return result


def field_text(field: object) -> str:
    """As `--field` takes it."""
    described = _matrices.field_of(field)
    return described if isinstance(described, str) else json.dumps(described)


def _is_a_name(text: str) -> bool:
    """Whether a string names a file or a catalogue entry. The text of a family has a key in it."""
    return os.path.exists(text) or not ("\n" in text or ": " in text or '":' in text)


def _plain(value: Any) -> float | str:
    """Paths, and Sage's and numpy's numbers, which JSON does not know."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    try:
        return operator.index(value) if hasattr(value, "__index__") else float(value)
    except (TypeError, ValueError):
        raise Error(f"bad option: {value!r}") from None
