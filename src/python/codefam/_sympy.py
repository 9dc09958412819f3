"""Polynomials and literals as SymPy's expressions. SymPy is imported only when it is asked for."""

import importlib
import re
from typing import Any

from ._native import Error


def module() -> Any:
    return importlib.import_module("sympy")


def expression(text: str) -> Any:
    """Every name is a symbol, also those that mean something else to Python or SymPy."""
    symbols: dict[str, Any] = {}

    def placeholder(name: re.Match[str]) -> str:
        key = f"s{len(symbols)}"
        symbols[key] = module().Symbol(name[0])
        return key

    source = re.sub(r"[^\W\d]\w*", placeholder, text)
    if not re.fullmatch(r"[s\d +\-*/^()]+", source):
        raise Error(f"`{text}` is not a polynomial")
    return module().parse_expr(source.replace("^", "**"), local_dict=symbols)


def clause(at_least: int, texts: list[str]) -> Any:
    sympy = module()
    literals = []
    for literal in texts:
        left, relation, right = re.split(r" (!?=) ", literal)
        kind = sympy.Eq if relation == "=" else sympy.Ne
        literals.append(kind(expression(left), expression(right), evaluate=False))
    if at_least == 1:
        return literals[0] if len(literals) == 1 else sympy.Or(*literals, evaluate=False)
    ones = [sympy.Piecewise((1, literal), (0, True), evaluate=False) for literal in literals]
    return sympy.Ge(sympy.Add(*ones, evaluate=False), at_least, evaluate=False)


def conjunction(parts: list[Any]) -> Any:
    return parts[0] if len(parts) == 1 else module().And(*parts, evaluate=False) if parts else module().true
