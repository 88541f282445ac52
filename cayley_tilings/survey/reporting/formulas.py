"""Stored formulas as LaTeX, MathML, HTML and functions. The text is parsed and never evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape
from typing import Literal

from flint import fmpz_poly

from cayley_tilings.guessing.functions import identifying_length
from cayley_tilings.series.algebraic import holonomic
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent

_Target = Literal["latex", "mathml", "html"]
_TOKEN = re.compile(
    r"\s*([0-9]+|\*\*|(?:sqrt|exp|log|sin|cos|Integral|binomial|factorial|RisingFactorial)\(|pi"
    r"|[ntxEF(),+*/-])"
)
_LIMITS = ", (t, 0, x))"
"""How every `Integral` ends."""
_TOKENS_OF_A_MULTIPLE = 4  # As in "2*x)".
_FORMS: dict[_Target, dict[str, str]] = {
    "latex": {
        "number": "{}",
        "name": "{}",
        "+": " + ",
        "-": " - ",
        "group": "({})",
        "power": "{}^{{{}}}",
        "root": "\\sqrt{{{}}}",
        "function": "\\{}({})",
        "e to the": "e^{{{}}}",
        "integral": "\\int_0^x {} \\, dt",
        "fraction": "\\frac{{{}}}{{{}}}",
        "times": " \\cdot ",
        "pi": "\\pi ",
        "factorial(": "{}!",
        "binomial(": "\\binom{{{}}}{{{}}}",
        "RisingFactorial(": "({})^{{\\overline{{{}}}}}",
    },
    "mathml": {
        "number": "<mn>{}</mn>",
        "name": "<mi>{}</mi>",
        "+": "<mo>+</mo>",
        "-": "<mo>−</mo>",
        "group": '<mrow><mo stretchy="false">(</mo>{}<mo stretchy="false">)</mo></mrow>',
        "power": "<msup>{}<mn>{}</mn></msup>",
        "root": "<msqrt>{}</msqrt>",
        "function": '<mrow><mi>{}</mi><mo stretchy="false">(</mo>{}'
        '<mo stretchy="false">)</mo></mrow>',
        "e to the": "<msup><mi>e</mi><mrow>{}</mrow></msup>",
        "integral": "<msubsup><mo>∫</mo><mn>0</mn><mi>x</mi></msubsup>{}<mi>d</mi><mi>t</mi>",
        "fraction": "<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>",
        "times": "<mo>·</mo>",
    },
}
_FORMS["html"] = {
    "number": "{}",
    "+": " + ",
    "group": "({})",
    "times": " · ",
    "name": "<i>{}</i>",
    "-": " − ",
    "power": "{}<sup>{}</sup>",
    "root": '√<span class="root">{}</span>',
    "function": "{}({})",
    "e to the": "<i>e</i><sup>{}</sup>",
    "integral": "∫<sub>0</sub><sup><i>x</i></sup> {} d<i>t</i>",
    "fraction": '<span class="fraction"><span>{}</span><span>{}</span></span>',
}
_MONOMIAL = re.compile(r"([+-]?)([0-9]{1,4000})?\*?(x(?:\*\*([0-9]{1,4}))?)?")
_POWER_OF_F = re.compile(
    r"([+-]?)(?:\(([^F()]+)\)|([0-9x*]*?))\*?(F(?:\*\*([0-9]{1,3}))?)?(?=[+-]|\Z)"
)
_WORDS = re.compile(r"((?:[ ,;]*\(?(?:\ba )?\b[a-z]{2,}\b(?!\())+[ ,]*|, )")
_FORMULA = re.compile(r"[0-9A-Za-z ()+/!=>~.^-]+")
_SIGNS = {"+/-": r"\pm", "~": r"\sim", ">=": r"\ge", "+ ...": r"+ \cdots", "...": r"\ldots"}


def to_latex(text: str) -> str | None:
    """None for text that is no formula."""
    return _rendered(text, "latex")


def asymptotics_in_latex(text: str) -> str | None:
    r"""A stored leading term that is a product of formulas; None for any other text.

    >>> print(asymptotics_in_latex("a(n) ~ 1/2 * n! * n^(-1/2)"))
    a_n \sim \frac{1}{2} \cdot n! \cdot n^{-1/2}
    """
    opening, _, product = text.partition(" ~ ")
    product = product.replace("^", "**").replace("n!", "factorial(n)")
    factors = [to_latex(factor) or "" for factor in product.split(" * ")]
    return r"a_n \sim " + r" \cdot ".join(factors) if opening == "a(n)" and all(factors) else None


def formulas_in(sentence: str) -> Iterator[tuple[str, str | None]]:
    r"""The pieces of a sentence that `guess` wrote, each with its LaTeX if it is a formula.

    >>> list(formulas_in("a(n) = n^2a(n-1) for n >= 1"))
    [('a(n) = n^2a(n-1)', 'a_{n} = n^{2}a_{n-1}'), (' for ', None), ('n >= 1', 'n \\ge 1')]
    """
    for index, piece in enumerate(_WORDS.split(sentence)):
        formula = re.sub(r"([^^])\^(?:\(([-0-9/]+)\)|(-?[0-9.]+|[a-z]))", r"\1^{\2\3}", piece)
        formula = re.sub(r"a\((n[-0-9]*)\)", r"a_{\1}", formula).replace("exp(", r"\exp(")
        for sign, command in _SIGNS.items():
            formula = formula.replace(sign, command)
        is_formula = _FORMULA.fullmatch(piece) and formula.count("^") == formula.count("^{")
        yield piece, formula if is_formula and index % 2 == 0 else None


def to_mathml(text: str) -> str:
    formula = _rendered(text, "mathml")
    return escape(text) if formula is None else f'<math displaystyle="true">{formula}</math>'


def to_html(text: str) -> str:
    """Plainer than MathML, but it wraps."""
    return _rendered(text, "html") or escape(text)


def polynomial_in(text: str) -> list[fmpz_poly] | None:
    """The coefficients of 1, F, F^2, ... in a stored minimal polynomial; None for other text.

    >>> polynomial_in("x*F**2 - F + 1")
    [1, (-1), x]
    """
    text, found, at = text.replace(" ", ""), {}, 0
    while at < len(text):
        if (term := _POWER_OF_F.match(text, at)) is None:
            return None
        sign, group, monomial, letter, exponent = term.groups()
        coefficients, power = _coefficients(group or monomial or "1"), int(exponent or bool(letter))
        if not (group or monomial or letter) or not any(coefficients or ()) or power in found:
            return None
        found[power], at = fmpz_poly(coefficients or []) * int(f"{sign}1"), term.end()
    return [found.get(k, fmpz_poly()) for k in range(max(found) + 1)] if any(found) else None


def rational_function(polynomial: str) -> RationalFunction | None:
    """The power series with a stored minimal polynomial, if that is linear in F.

    >>> print(rational_function("(1 - 2*x)*F - (1 - x)"))
    (1 - x)/(1 - 2x)
    """
    parts = polynomial_in(polynomial)
    if parts is None or len(parts) != 2 or parts[1][0] != 1:
        return None
    return RationalFunction(-parts[0], parts[1])


def algebraic_terms(polynomial: str, beginning: list[int]) -> Recurrent | None:
    """The terms of the root of a stored minimal polynomial that has a beginning, if there is one.

    >>> algebraic_terms("x*F**2 - F + 1", [1, 1, 2]).beginning(6)
    [1, 1, 2, 5, 14, 42]
    """
    parts = polynomial_in(polynomial)
    if parts is None or len(parts) <= 2 or identifying_length(parts, beginning, False) is None:
        return None
    if [times for _, times in in_two_variables(parts).factor()[1]] != [1]:
        return None
    root = Branch(parts, lambda length: beginning[:length])
    return holonomic.recurrence_of(root, holonomic.differential_equation(root))


def _coefficients(text: str) -> list[int] | None:
    found: dict[int, int] = {}
    for term in re.findall(r"[+-]?[^+-]+", text):
        if (monomial := _MONOMIAL.fullmatch(term)) is None:
            return None
        sign, size, x, exponent = monomial.groups()
        found[int(exponent or bool(x))] = int(sign + (size or "1"))
    return [found.get(degree, 0) for degree in range(max(found, default=0) + 1)]


def _rendered(text: str, target: _Target) -> str | None:
    if text.count("Integral(") != text.count(_LIMITS):
        return None
    text = text.replace(_LIMITS, ")")
    tokens = _TOKEN.findall(text)
    if "".join(tokens) != text.replace(" ", ""):
        return None
    try:
        return _Parser(iter([*tokens, ")", "end"]), _FORMS[target]).whole()
    except (ValueError, KeyError, StopIteration, RecursionError):
        return None


class _Parser:
    """Recursive descent, for the shapes that `series.notation` writes."""

    def __init__(self, tokens: Iterator[str], forms: dict[str, str]) -> None:
        self._tokens, self._forms = tokens, forms
        self._next, self._taken = next(tokens), 0

    def whole(self) -> str:
        formula = self._sum()
        if self._next != "end":
            raise ValueError
        return formula

    def _take(self) -> str:
        token, self._next = self._next, next(self._tokens)
        self._taken += 1
        return token

    def _sum(self, end: str = ")") -> str:
        """Up to and including the closing bracket, or another end."""
        text = "" if self._next == "-" else self._term()
        while (token := self._take()) != end:
            if token not in ("+", "-"):
                raise ValueError
            text += self._forms[token] + self._term()
        return text

    def _term(self) -> str:
        factors = [self._power()]
        while self._next == "*":
            self._take()
            # Side by side, 2 and 4^n would read as 24^n.
            sign = self._forms["times"] if self._next.isdigit() else ""
            shown, bare = self._power()
            factors.append((sign + shown, bare))
        product = "".join(shown for shown, _ in factors)
        if self._next != "/":
            return product
        self._take()
        top = factors[0][1] if len(factors) == 1 else product
        return self._forms["fraction"].format(top, self._power()[1])

    def _function(self, name: str) -> str:
        """The exponential of a multiple of the variable is written as a power of e."""
        before = self._taken
        argument = self._sum()
        if name == "exp" and self._taken - before <= _TOKENS_OF_A_MULTIPLE:
            return self._forms["e to the"].format(argument)
        return self._forms["function"].format(name, argument)

    def _power(self) -> tuple[str, str]:
        """A factor, and the same without brackets that a fraction bar makes needless."""
        token = self._take()
        if token == "(":
            bare = self._sum()
            shown = self._forms["group"].format(bare)
        elif token == "sqrt(":
            shown = bare = self._forms["root"].format(self._sum())
        elif token in ("exp(", "log(", "sin(", "cos("):
            shown = bare = self._function(token.removesuffix("("))
        elif token == "Integral(":
            shown = bare = self._forms["integral"].format(self._sum())
        elif token in ("binomial(", "RisingFactorial("):
            shown = bare = self._forms[token].format(self._sum(","), self._sum())
        elif token == "factorial(":
            inner = self._sum()
            inner = inner if inner == "n" else self._forms["group"].format(inner)
            shown = bare = self._forms[token].format(inner)
        elif token == "pi":
            shown = bare = self._forms[token]
        elif token.isdigit() or token in ("n", "t", "x", "E", "F"):
            shown = bare = self._forms["number" if token.isdigit() else "name"].format(token)
        else:
            raise ValueError
        if self._next == "**":
            self._take()
            if token == "RisingFactorial(":  # It has an exponent already.
                shown = self._forms["group"].format(shown)
            shown = bare = self._forms["power"].format(shown, self._exponent())
        return shown, bare

    def _exponent(self) -> str:
        """On one line, with no fraction bar."""
        tokens = [self._take()]
        if tokens == ["("]:
            tokens = list(iter(self._take, ")"))
        if not tokens or not all(one.isdigit() or one in "n+-*/" for one in tokens):
            raise ValueError
        return "".join(tokens).replace("*n", "n")
