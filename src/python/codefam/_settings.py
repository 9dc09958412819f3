"""The values under `set` and `over` as text, with what the family must agree with to read them as meant."""

import re
from collections.abc import Iterable
from typing import Any

from . import _matrices


class Settings:
    def __init__(self) -> None:
        self.elements: set[tuple[str, str, str]] = set()
        self.numbers: set[str] = set()

    def text(self, name: str, value: Any) -> str:
        if isinstance(value, str):
            return value
        is_array = getattr(value, "ndim", 0) > 0 or hasattr(value, "dot_product")
        if is_array or isinstance(value, list | tuple):
            return f"[{', '.join(self.text(name, item) for item in value)}]"
        text = str(value)
        # An element prints in its own package's notation, which may name another element here.
        if element := _matrices.extension_element(value):
            text, field = element
            self.elements.add((name, field["order"], field["modulus"]))
        if re.search(r"(?<![\w^])\d\d", text.replace("**", "^")):
            self.numbers.add(name)
        return text

    def axis(self, name: str, values: Iterable[object]) -> tuple[str, dict[str, str]]:
        """As `--over` takes it; and for each value that it spells anew, how that prints."""
        if isinstance(values, range) and values.step == 1:
            return f"{name}={self.text(name, values.start)}..{self.text(name, values.stop - 1)}", {}
        if isinstance(values, str):
            return f"{name}={values}", {}
        printed = {self.text(name, value): str(value) for value in values}
        return f"{name}={','.join(printed)}", printed

    def objects(self) -> dict[str, object]:
        return {"elements": sorted(self.elements), "numbers": sorted(self.numbers)}
