"""From Python objects to the keys of a family file. The packages are known by their methods, and never imported."""

import numbers
import operator
import re
from collections.abc import Iterable, Mapping
from typing import Any

from ._native import Error
from ._places import Path, fault

Field = str | dict[str, str]

_DEEPEST = 20


def has_keys(value: Any) -> bool:
    """Whether it is a map of names. SciPy's matrices in the form `dok` are dicts too."""
    return isinstance(value, Mapping) and not hasattr(value, "tocoo")


def family_file(
    keys: Mapping[Any, Any], field: object, integers: object, sweeps_fields: bool
) -> dict[str, Any]:
    """The field, its modulus and the parameters come from the objects wherever they have them.

    The file keeps the field of `keys`. The caller passes `field` on as `--field`, as for any other file.
    """
    converter = _Converter(keys.get("parameters"))
    file = {str(key): converter.of_key(key, value) for key, value in keys.items() if key != "field"}
    own = converter.field
    named = [field_of(it) for it in (keys.get("field"), field) if it is not None]
    if isinstance(own, dict) and sweeps_fields:
        raise Error(
            f"the matrix is over the field {_shown(own)}; to sweep the field, write its entries in `g`"
        )
    if own is None and not named:
        if not sweeps_fields:
            raise Error("the field is not known: add `field=`, as in `field=2`")
        named = ["any"]
    # A field of another order replaces the dict's, with its modulus.
    for it in (it for it in named if order_of(it) == order_of(named[-1])):
        has_modulus = isinstance(it, dict) and "modulus" in it
        if own is not None and (it != own if has_modulus else order_of(it) != order_of(own)):
            raise Error(f"the matrix is over the field {_shown(own)}, and not {_shown(it)}")
    file["field"] = own or named[0]
    if own is not None and named and isinstance(named[0], dict):
        file["field"] = named[0] | _as_dict(own)
    readings = [str(integers), *(_as_dict(it).get("integers", "") for it in named)]
    if (converter.has_numbers or own is not None) and "hexadecimal" in map(str.lower, readings):
        raise Error("`hexadecimal` is for text, and these entries are numbers: say `packed`")
    if isinstance(own, dict) and "modulus" in own and "g" in converter.parameters:
        raise Error("a variable is called `g`, like the generator of the field: rename it")
    if converter.parameters:
        file.setdefault("parameters", list(converter.parameters))
    return file


def order_of(field: Field) -> str:
    return _as_dict(field).get("order", "")


def _as_dict(field: Field) -> dict[str, str]:
    return {"order": field} if isinstance(field, str) else field


def _shown(field: Field) -> str:
    return field if isinstance(field, str) else ", ".join(f"{key} {value}" for key, value in field.items())


def _in_generator(coefficients: Iterable[Any]) -> str:
    """A polynomial over the prime field, from its coefficients with the lowest first."""
    terms = [f"{int(c)}*g^{exponent}" for exponent, c in enumerate(coefficients) if int(c) != 0]
    return " + ".join(reversed(terms)) or "0"


def field_of(field: Any) -> Field:
    """A number, a text or a dict as in a family file, a galois field, or a ring of Sage's."""
    if isinstance(field, Mapping):
        return {str(key): str(value) for key, value in field.items()}
    if hasattr(field, "irreducible_poly"):
        modulus = _in_generator(reversed(field.irreducible_poly.coeffs.tolist()))
        return str(field.order) if field.degree == 1 else {"order": str(field.order), "modulus": modulus}
    if not hasattr(field, "is_finite") or not hasattr(field, "characteristic"):
        return str(field)
    if _is_prime_ring(field):
        return str(field.order())
    if field.is_finite() and field.is_field() and field.base_ring().is_prime_field():
        return {"order": str(field.order()), "modulus": _in_generator(field.modulus().list())}
    if field.is_finite() and field.order() == 4 and field.characteristic() == 4:
        return "Z4"
    raise Error(f"codefam has no codes over {field}")


def extension_element(value: Any) -> tuple[str, dict[str, str]] | None:
    """An element of galois or Sage as a polynomial in `g`, with its field; unless it lies in the prime field."""
    converter = _Converter(None)
    if hasattr(type(value), "irreducible_poly"):
        text = converter.of_galois(value)
    elif hasattr(value, "parent") and hasattr(value, "minpoly") and value.parent().is_finite():
        text = converter.of_sage(value) if value.parent().is_field() else ""
    else:
        return None
    field = converter.field
    return (text, field) if isinstance(field, dict) and re.search(r"g\^[1-9]", text) else None


def _is_prime_ring(ring: Any) -> bool:
    return bool(ring.is_finite() and ring.is_field() and ring.order() == ring.characteristic())


class _Converter:
    def __init__(self, declared: object) -> None:
        self.field: Field | None = None
        self.declared = set(re.findall(r"\w+", str(declared or "")))
        self.parameters: dict[str, None] = {}
        self.has_numbers = False

    def meet(self, field: Field) -> None:
        if self.field not in (None, field):
            raise Error("the matrices are over different fields")
        self.field = field

    def of_key(self, key: object, value: Any) -> Any:
        if str(key).lower() != "polynomial":
            return self.plain(value, (str(key),))
        if not has_keys(value):
            return self.of_polynomial(value)
        return {
            str(name): self.plain(item, (str(key), str(name)))
            if name == "width"
            else self.of_polynomial(item)
            for name, item in value.items()
        }

    def of_polynomial(self, value: Any) -> Any:
        """The key `polynomial` has a number with every bit, or a polynomial in `x`, which is no parameter."""
        if hasattr(value, "nonzero_coeffs"):
            terms = zip(self.of_galois(value.nonzero_coeffs), value.nonzero_degrees.tolist(), strict=True)
        elif hasattr(value, "is_Poly") and not value.is_number:
            return self.of_sympy(value, self.indeterminate(value))
        elif hasattr(value, "variable_name"):
            terms = zip([self.of_sage(it) for it in value.coefficients()], value.exponents(), strict=True)
        elif hasattr(value, "__index__") and value >= 0:
            return hex(value)
        else:
            text = self.plain(value, ("polynomial",))
            self.parameters.pop("x", None)
            return text
        if "x" in self.parameters:
            raise Error("a coefficient of the polynomial has a variable called `x`: rename it")
        return " + ".join(f"({coefficient})*x^{exponent}" for coefficient, exponent in terms) or "0"

    def indeterminate(self, polynomial: Any) -> str:
        own = polynomial.gens if polynomial.is_Poly else polynomial.free_symbols
        names = {str(symbol) for symbol in own} - self.declared
        if "x" in names:
            return "x"
        if len(names) != 1 or "x" in map(str, polynomial.free_symbols):
            raise Error("it is not clear what the `polynomial` is in: write it in `x`")
        return names.pop()

    def of_sympy(self, value: Any, indeterminate: str | None = None) -> str:
        if getattr(value, "is_Poly", False):
            if value.domain.is_FiniteField:
                self.meet(str(value.domain.characteristic()))
            value = value.as_expr()
        symbols = {str(symbol): symbol for symbol in value.free_symbols}
        if indeterminate in symbols:
            symbol = symbols.pop(indeterminate)
            value = value.xreplace({symbol: type(symbol)("x")})
        self.parameters.update(dict.fromkeys(sorted(symbols)))
        return f"({value})"

    def plain(self, value: Any, path: Path, is_entry: bool = False) -> Any:
        if len(path) > _DEEPEST + 1:
            raise Error(f"lists are nested past the limit of {_DEEPEST}")
        if value is None or isinstance(value, str):
            return value
        if has_keys(value):
            return {str(key): self.plain(item, (*path, str(key))) for key, item in value.items()}
        self.has_numbers |= is_entry and not isinstance(value, list | tuple)
        if hasattr(type(value), "irreducible_poly"):
            return self.of_galois(value)
        if hasattr(type(value), "itertuples"):
            return self.plain(_rows_of_frame(value), path)
        if hasattr(value, "generator_matrix"):
            return self.plain(value.generator_matrix(), path)
        if hasattr(value, "base_ring") and hasattr(value, "rows"):
            return [[self.of_sage(entry) for entry in row] for row in value.rows()]
        if hasattr(value, "tocoo") and len(value.shape) == 2:
            self.has_numbers = True
            return _market(value, path)
        if hasattr(value, "toarray"):
            return self.plain(value.toarray(), path)
        if hasattr(value, "tolist"):
            return self.plain(value.tolist(), path, is_entry)
        if isinstance(value, list | tuple | range) or hasattr(value, "dot_product"):
            return [self.plain(item, (*path, at), is_entry=True) for at, item in enumerate(value)]
        if hasattr(value, "parent"):
            return self.of_sage(value)
        if hasattr(value, "free_symbols"):
            return self.of_sympy(value)
        return _integer(value, is_entry, path)

    def of_galois(self, array: Any) -> Any:
        field = type(array)
        self.meet(field_of(field))
        p = int(field.characteristic)

        def entries(item: Any) -> Any:
            if isinstance(item, list):
                return [entries(each) for each in item]
            if item < p:
                return _integer(item, is_entry=True)
            return _in_generator(item // p**place % p for place in range(field.degree))

        return entries(array.tolist())

    def of_sage(self, element: Any) -> str:
        ring = element.parent()
        if ring.is_finite():
            field = field_of(ring)
            self.meet(field)
            if isinstance(field, str):
                return _integer(int(element), is_entry=True)
            return _in_generator(element.polynomial().list())
        if hasattr(ring, "ring") and ring.is_field():
            return f"({self.of_sage(element.numerator())})/({self.of_sage(element.denominator())})"
        if hasattr(element, "exponents") and hasattr(element, "coefficients"):
            names = [str(name) for name in ring.variable_names()]
            self.parameters.update(dict.fromkeys(names))
            self.of_sage(ring.base_ring().zero())
            terms = []
            for exponents, coefficient in element.dict().items():
                powers = zip(
                    names, exponents if isinstance(exponents, Iterable) else [exponents], strict=True
                )
                terms.append(
                    "*".join([f"({self.of_sage(coefficient)})", *(f"{x}^{e}" for x, e in powers if e)])
                )
            return " + ".join(terms) or "0"
        if isinstance(element, numbers.Rational):
            return _integer(element, is_entry=True)
        raise Error(f"codefam has no codes over {ring}")


def _rows_of_frame(frame: Any) -> list[tuple[Any, ...]]:
    """`read_csv` takes the first row of a file for its header, and a saved index for a column."""
    labels = [label for label in frame.columns if isinstance(label, str)]
    if any(label.startswith("Unnamed: ") for label in labels):
        raise Error("a column of the DataFrame has no name, as a saved index has: read it with `index_col=0`")
    counting = [[str(first + at) for at in range(len(labels))] for first in (0, 1)]
    if labels and labels not in counting and all(re.fullmatch(r"\s*-?\d[\d.]*", label) for label in labels):
        raise Error("the header of the DataFrame looks like a row of the matrix: read it with `header=None`")
    return list(frame.itertuples(index=False, name=None))


def _market(matrix: Any, path: Path) -> str:
    """A matrix of scipy.sparse as the text of a Matrix Market file, which has no zeros."""
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    triples = zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True)
    lines = [f"{i + 1} {j + 1} {_integer(entry, False, (*path, i, j))}" for i, j, entry in triples]
    height, width = matrix.shape
    return "\n".join(
        ["%%MatrixMarket matrix coordinate integer general", f"{height} {width} {len(lines)}", *lines]
    )


def _integer(value: Any, is_entry: bool, path: Path = ()) -> str:
    if isinstance(value, numbers.Rational) and "/" in str(value):
        return f"({value})"
    is_whole = isinstance(value, numbers.Rational) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, float) and abs(value) > 2**53 or not (is_whole or hasattr(value, "__index__")):
        raise fault(path, f"{value!r} is not a whole number, or not exactly one")
    number = int(value) if is_whole else operator.index(value)
    # The sign tells a number from a string of digits.
    return f"+{number}" if is_entry and number > 9 else str(number)
