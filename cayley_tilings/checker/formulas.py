"""THE FORMULAS. With F for the sum of a(n) x^n, and y for that of a(n) x^n/n!, a file may state:

  "function"               F as a quotient of polynomials;
  "equation"               a polynomial in x and F that is 0;
  "exponential_equation"   the same for y;
  "exponential_function"   y, or its derivative, as a quotient of polynomials in x, E and W;
  "recurrence"             an operator that takes the terms to 0, from some size on.

Each is compared with at least 21 terms, and an equation must single out its root by Hensel's lemma.
That proves nothing. A formula is proved if "proofs" has a table or a consequence of the induction
for it, or else in this way. With N states and no counters, Cramer's rule gives F as A/B, where A
and B have degree at most N and B(0) = 1. Let P and Q have degree at most d. Then QA - PB has degree
at most N + d, so F = P/Q as soon as QF - P vanishes up to that degree.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.induction import Recurrence, check_induction
from cayley_tilings.checker.polynomials import (
    Poly,
    horner,
    in_x,
    power_of,
    read_polynomial,
)
from cayley_tilings.checker.reading import expect, fields, integers, items, number, require
from cayley_tilings.checker.recurrences import (
    MOST_TERMS,
    check_by_differential_equation,
    check_consequence,
    check_on_terms,
    read_operator,
    series_of,
)
from cayley_tilings.checker.series import (
    EXPONENTIAL_TERMS,
    Field,
    Quotient,
    added,
    expanded,
    pins_a_root,
    series_times,
    valuation,
)
from cayley_tilings.checker.tables import (
    check_table,
    function_of_table,
    is_root_in,
    read_roots,
    read_table,
)

FEWEST_TERMS = 21


class Statement(NamedTuple):
    text: str
    is_proved: bool


def ever_more_terms(paths: Paths, length: int) -> Iterator[list[int]]:
    """Lists of growing length, up to so many, so that an early mistake is soon found."""
    counted = FEWEST_TERMS
    while counted < length:
        yield paths.terms(counted)
        counted *= 2
    yield paths.terms(max(length, FEWEST_TERMS))


class Formulas:
    """Each `check_` method takes a formula from the file, and its proof if it has one."""

    def __init__(self, paths: Paths, stated: int, induction: Any) -> None:
        self.paths, self.length = paths, max(stated, FEWEST_TERMS)
        self.induced = None if induction is None else check_induction(induction, paths)

    def known(self) -> Recurrence:
        expect(self.induced is not None, "a proof needs the induction, but there is none")
        assert self.induced is not None
        return self.induced

    def compare_root(self, rows: list[Poly], exponential: bool, length: int) -> int:
        """With so many terms, or more if it takes more to single out the root; and how many do."""
        polynomial = horner(rows, power_of("p"))
        for terms in ever_more_terms(self.paths, length):
            series = series_of(terms, exponential)
            residue = expanded(polynomial, {"p": series}, len(series))
            require(not any(residue), f"a formula is false at size {valuation(residue)}")
        lost = valuation(expanded(polynomial.derivative("p"), {"p": series}, len(series)))
        if lost < len(series):
            require(pins_a_root(polynomial, "p", series), "no root begins with the terms")
            return lost + 1
        # At a simple root, dP/dF starts no later than the discriminant ends.
        bound = 2 * len(rows) * max(len(row.dense()) for row in rows)
        require(len(series) < bound, "the equation does not single out a root")
        return self.compare_root(rows, exponential, len(series) * 3 // 2)

    def check_root(self, rows: list[Poly], exponential: bool, proof: Any) -> int:
        """How many terms single out the root."""
        further = max(len(row.dense()) for row in rows) if proof is None else 0
        needed = self.compare_root(rows, exponential, self.length + further)
        if type(proof) is dict and "table" in proof and not exponential:
            entries, roots = fields(proof, "a proof", "table", roots=[])
            field = read_roots(roots)
            table = read_table(entries, self.paths, field)
            check_table(self.paths, field, table, exponential=False, derivative=False)
            value = function_of_table(self.paths, field, table[0], derivative=False)
            require(is_root_in(field, value, rows), "the table gives another function")
        elif proof is not None:
            check_by_differential_equation(proof, self.paths, self.known(), rows, exponential)
        return needed

    def check_function(self, data: Any, proof: Any) -> Statement:
        sides = fields(data, "the function", "numerator denominator")
        top, bottom = (integers(side, "each side of the function") for side in sides)
        expect(any(bottom[:1]), "the denominator must have a constant term")
        rows, is_finite = [-in_x(top), in_x(bottom)], not any(self.paths.arities)
        if is_finite:
            self.compare_root(rows, False, len(self.paths.states) + max(len(top), len(bottom)) + 1)
        if proof is not None or not is_finite:
            self.check_root(rows, False, proof)
        text = f"the generating function is ({in_x(top)})/({in_x(bottom)})"
        return Statement(text, is_finite or proof is not None)

    def check_equation(self, data: Any, proof: Any, exponential: bool = False) -> Statement:
        rows = [in_x(integers(x, "a row of the equation")) for x in items(data, "the equation")]
        expect(any(rows[1:]), "the equation must involve F")
        needed = self.check_root(rows, exponential, proof)
        kind, letter = ("exponential ", "y") if exponential else ("", "F")
        powers = ["", letter, *(f"{letter}^{k}" for k in range(2, len(rows)))]
        written = " + ".join(f"({row}){x}" for row, x in zip(rows, powers, strict=True) if row)
        text = f"the {kind}generating function {letter} satisfies {written} = 0"
        return Statement(
            f"{text}, and no other root has its terms to size {needed - 1}", proof is not None
        )

    def check_exponential_equation(self, data: Any, proof: Any) -> Statement:
        return self.check_equation(data, proof, exponential=True)

    def check_exponential_function(self, data: Any, proof: Any) -> Statement:
        what, keys = "the exponential function", "numerator denominator"
        top, bottom, g, divisor, order = fields(data, what, keys, exponent="0", divisor=1, order=0)
        top, bottom = (
            read_polynomial(side, f"each side of {what}", "xEW") for side in (top, bottom)
        )
        g, divisor = (
            read_polynomial(g, "the exponent", "xE"),
            number(divisor, "its divisor", 1, 10**99),
        )
        order = number(order, f"the order of {what}", 0, 1)
        field = Field(EXPONENTIAL_TERMS)
        field.add_exponentials(g, divisor)
        series = series_of(self.paths.terms(FEWEST_TERMS + order)[order:], exponential=True)
        lost = field.start_of(bottom)
        length = len(series) + lost
        product = series_times(series, field.expanded(bottom, length), length)
        require(product == field.expanded(top, length), f"{what} does not give the terms")
        if proof is not None:
            table = read_table(fields(proof, "a proof", "table")[0], self.paths, field)
            check_table(self.paths, field, table, exponential=True, derivative=order == 1)
            value = function_of_table(self.paths, field, table[0], derivative=order == 1)
            difference = added([value, Quotient(-top, (bottom,))])
            require(field.is_zero(difference), "the table gives another function")
        start = "the derivative of " if order else ""
        text = f"{start}the exponential generating function is ({top})/({bottom})"
        text += ", where E = e^x" if any(x.derivative("E") for x in (top, bottom, g)) else ""
        if top.derivative("W") or bottom.derivative("W"):
            text += f", with W = exp(({g})/{divisor})" if divisor > 1 else f", with W = exp({g})"
        return Statement(text, proof is not None)

    def check_recurrence(self, data: Any, proof: Any) -> Statement:
        weights, start = fields(data, "the recurrence", "weights from")
        weights = read_operator(weights, "the weights of the recurrence")
        expect(weights[0], "the first weight of the recurrence must not be 0")
        start = number(start, "the start of the recurrence", len(weights) - 1, MOST_TERMS)
        recurrence = Recurrence(weights, start)
        if proof is None:
            for terms in ever_more_terms(self.paths, max(self.length, start + FEWEST_TERMS)):
                check_on_terms(recurrence, terms)
        else:
            check_consequence(proof, self.paths, self.known(), recurrence)
        terms_of = ["a(n)", *(f"a(n-{lag})" for lag in range(1, len(weights)))]
        parts = [(str(c).replace("x", "n"), a) for c, a in zip(weights, terms_of, strict=True) if c]
        written = " + ".join(f"({c}){a}" for c, a in parts)
        return Statement(f"the terms satisfy {written} = 0 for n >= {start}", proof is not None)


FORMULAS: dict[str, Callable[[Formulas, Any, Any], Statement]] = {
    "function": Formulas.check_function,
    "equation": Formulas.check_equation,
    "exponential_equation": Formulas.check_exponential_equation,
    "exponential_function": Formulas.check_exponential_function,
    "recurrence": Formulas.check_recurrence,
}
