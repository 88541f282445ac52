"""Stored formulas as LaTeX and MathML. The text is parsed and never evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape
from typing import Literal

from cayley_tilings.drawing import tikz

_Target = Literal["latex", "breakable latex", "mathml"]
_TOKEN = re.compile(r"\s*([0-9]+|\*\*|sqrt\(|[xF()+*/-])")
_FORMS: dict[_Target, dict[str, str]] = {
    "latex": {
        "number": "{}",
        "name": "{}",
        "+": " + ",
        "-": " - ",
        "group": "({})",
        "power": "{}^{{{}}}",
        "root": "\\sqrt{{{}}}",
        "fraction": "\\frac{{{}}}{{{}}}",
    },
    "mathml": {
        "number": "<mn>{}</mn>",
        "name": "<mi>{}</mi>",
        "+": "<mo>+</mo>",
        "-": "<mo>−</mo>",
        "group": '<mrow><mo stretchy="false">(</mo>{}<mo stretchy="false">)</mo></mrow>',
        "power": "<msup>{}<mn>{}</mn></msup>",
        "root": "<msqrt>{}</msqrt>",
        "fraction": "<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>",
    },
}
_FORMS["breakable latex"] = {**_FORMS["latex"], "root": "({})^{{1/2}}", "fraction": "({})/({})"}
_WIDEST_FRACTION = 36


def to_latex(text: str) -> str:
    """The formula between dollar signs; text that is no formula is escaped."""
    width = max(map(len, text.replace("*", "").split("/")))
    formula = _rendered(text, "latex" if width <= _WIDEST_FRACTION else "breakable latex")
    return tikz.escape(text) if formula is None else f"$\\displaystyle {formula}$"


def to_mathml(text: str) -> str:
    formula = _rendered(text, "mathml")
    return escape(text) if formula is None else f'<math displaystyle="true">{formula}</math>'


def _rendered(text: str, target: _Target) -> str | None:
    tokens = _TOKEN.findall(text)
    if "".join(tokens) != text.replace(" ", ""):
        return None
    try:
        return _Parser(iter([*tokens, ")", "end"]), _FORMS[target]).whole()
    except (ValueError, StopIteration, RecursionError):
        return None


class _Parser:
    """Recursive descent, for the shapes that `series.notation` writes."""

    def __init__(self, tokens: Iterator[str], forms: dict[str, str]) -> None:
        self._tokens, self._forms = tokens, forms
        self._next = next(tokens)

    def whole(self) -> str:
        formula = self._sum()
        if self._next != "end":
            raise ValueError
        return formula

    def _take(self) -> str:
        token, self._next = self._next, next(self._tokens)
        return token

    def _sum(self) -> str:
        """Up to and including the closing bracket."""
        text = "" if self._next == "-" else self._term()
        while (token := self._take()) != ")":
            if token not in ("+", "-"):
                raise ValueError
            text += self._forms[token] + self._term()
        return text

    def _term(self) -> str:
        factors = [self._power()]
        while self._next == "*":
            self._take()
            factors.append(self._power())
        product = "".join(shown for shown, _ in factors)
        if self._next != "/":
            return product
        self._take()
        top = factors[0][1] if len(factors) == 1 else product
        return self._forms["fraction"].format(top, self._power()[1])

    def _power(self) -> tuple[str, str]:
        """A factor, and the same without brackets that a fraction bar makes needless."""
        token = self._take()
        if token == "(":
            bare = self._sum()
            shown = self._forms["group"].format(bare)
        elif token == "sqrt(":
            shown = bare = self._forms["root"].format(self._sum())
        elif token.isdigit() or token in ("x", "F"):
            shown = bare = self._forms["number" if token.isdigit() else "name"].format(token)
        else:
            raise ValueError
        if self._next == "**":
            self._take()
            shown = bare = self._forms["power"].format(shown, int(self._take()))
        return shown, bare
