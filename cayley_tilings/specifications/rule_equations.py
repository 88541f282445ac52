"""The equation of a rule, written for a reader. The variable x is left out of every function."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape
from typing import Any, Literal

import sympy
from comb_spec_searcher import CombinatorialSpecification
from comb_spec_searcher.strategies.rule import VerificationRule
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from cayley_tilings.drawing.prose import Form
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.series.notation import power
from cayley_tilings.specifications.rules import UnsupportedRuleError, source_of_rules, summands_of
from cayley_tilings.specifications.tracked_sum import products

_Specification = CombinatorialSpecification[Any, Any]
_MOST_SOLVED_RULES = 20
"""Beyond this, sympy can take minutes over the function of a verified tiling with tracking."""
_NAMES = {"text": "F{}", "latex": "F_{{{}}}", "html": "<i>F</i><sub>{}</sub>"}
_TIMES = {"text": " * ", "latex": " ", "html": " × "}


def equation(specification: _Specification, rule: Any, form: Form) -> str:
    members = (rule.comb_class, *rule.children)
    labels = [specification.get_label(member) for member in members]
    parent, *children = map(_NAMES[form].format, labels)
    if any(member.extra_parameters for member in members):
        calls = [_call(f"F{i}", _variables(m)) for i, m in zip(labels, members, strict=True)]
        right = _tracked_side(rule, calls[1:])
        return " = ".join(_printed(side, form) for side in (calls[0], right) if side is not None)
    if inserts_a_letter(rule):
        return f"{parent} = {children[0]}{_TIMES[form]}({' + '.join(children[1:])})"
    if children:
        symbol = rule.get_op_symbol()
        between = _TIMES[form] if symbol == "x" else f" {symbol} "
        return f"{parent} = {(escape(between) if form == 'html' else between).join(children)}"
    known = _known(rule, "latex" if form == "latex" else "text")
    return f"{parent} = {known}" if known else parent


def inserts_a_letter(rule: Any) -> bool:
    return hasattr(rule.strategy, "letters")


def _known(rule: Any, style: Literal["text", "latex"]) -> str | None:
    if hasattr(rule.strategy, "_function"):
        try:
            written: str | None = rule.strategy._function(rule.comb_class).written(style)
        except NoAnswerError:
            return None
        return written
    if rule.comb_class.is_empty():
        return "0"
    if rule.comb_class.is_atom():
        return power("x", rule.comb_class.minimum_size_of_object(), style) or "1"
    return None


def _tracked_side(rule: Any, calls: list[Any]) -> Any:
    strategy, member = rule.strategy, rule.comb_class
    has_rules = source_of_rules(strategy, member)
    if has_rules and strategy.get_specification(member).number_of_rules() > _MOST_SOLVED_RULES:
        return None
    try:
        if isinstance(rule, VerificationRule):
            return strategy.get_genf(member)
        summands = summands_of(rule) or ()
    except (UnsupportedRuleError, NotImplementedError):
        return None
    terms = list(products(summands, calls, [_Calls(_variables(member))] * len(calls)))
    if inserts_a_letter(rule):
        return calls[0] * sympy.Add(*(term / calls[0] for term in terms))
    return sympy.Add(*terms)


def _variables(member: Any) -> list[Any]:
    return list(map(sympy.Symbol, member.extra_parameters))


def _call(name: str, values: Sequence[Any]) -> Any:
    return sympy.Function(name)(*values) if values else sympy.Symbol(name)


class _Calls:
    """A derivative is a function of its own: F3' for one variable, else F3_k0, F3_k1 and so on."""

    def __init__(self, variables: list[Any]) -> None:
        self._variables = variables

    def monomial(self, exponents: Vector) -> Any:
        return sympy.Mul(*map(pow, self._variables, exponents))

    def substituted(self, function: Any, values: Sequence[Any]) -> Any:
        return _call(function.name, values)

    def derivative(self, function: Any, index: int) -> Any:
        alone = len(function.args) == 1
        return _call(f"{function.name}'" if alone else f"{function.name}_k{index}", function.args)


class _Latex(LatexPrinter):  # type: ignore[misc]
    def _print_Function(self, expr: AppliedUndef, exp: str | None = None) -> str:
        name = re.sub(r"(F[0-9]+)_k([0-9]+)", r"\\partial_{k_{\2}}\1", expr.name)
        name = re.sub(r"F([0-9]+)", r"F_{\1}", name)
        call = f"{name}({', '.join(map(self._print, expr.args))})"
        return call if exp is None else f"{call}^{{{exp}}}"


def _printed(expression: Any, form: Form) -> str:
    if form == "latex":
        return str(_Latex().doprint(expression))
    text = str(expression).replace("**", "^").replace("*", _TIMES[form])
    if form == "text":
        return text
    text = re.sub(r"(F[0-9]+)_(k[0-9]+)", r"∂<sub>\2</sub>\1", escape(text, quote=False))
    text = re.sub(r"([Fk])_?([0-9]+)", r"<i>\1</i><sub>\2</sub>", text)
    return re.sub(r"\^([0-9]+)", r"<sup>\1</sup>", text)
