"""The recurrence and the closed form of a rational generating function."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpq_poly, fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.rational.function import RationalFunction, power_sums, reciprocal
from cayley_tilings.support.budget import checkpoint

_MOST_TERMS_SHOWN = 12


@dataclass(frozen=True)
class Recurrence:
    """a(n) = c_1 a(n-1) + ... + c_d a(n-d) for every n >= `start`, after the `initial_terms`.

    >>> from cayley_tilings import Av
    >>> recurrence = Av("231, 312, 2121").recurrence()
    >>> recurrence.coefficients, recurrence.initial_terms
    ((5, -6, 4), (1, 1, 3, 11))
    >>> print(recurrence)
    a(n) = 5a(n-1) - 6a(n-2) + 4a(n-3) for n >= 4
    """

    coefficients: tuple[int, ...]
    initial_terms: tuple[int, ...]

    @property
    def start(self) -> int:
        """The least n from which the recurrence holds."""
        return len(self.initial_terms)

    def latex(self) -> str:
        """The recurrence as a LaTeX formula."""
        return rf"a_n = {self._right_side('a_{{n-{}}}')} \quad (n \ge {self.start})"

    def _right_side(self, term: str) -> str:
        terms = [(c, term.format(lag)) for lag, c in enumerate(self.coefficients, start=1)]
        return notation.linear_combination(terms, "")

    def _repr_latex_(self) -> str:
        return displayed(self.latex(), self.initial_terms)

    def __str__(self) -> str:
        return f"a(n) = {self._right_side('a(n-{})')} for n >= {self.start}"


@dataclass(frozen=True)
class ClosedForm:
    """a(n) = `expression`, a sympy expression in `Symbol("n")`, for every n >= `start`.

    Roots of degree 3 or more are summed by a `RootSum`.

    >>> from cayley_tilings import Av
    >>> print(Av("123, 132").closed_form())
    a(n) = 4**n/6 + 1/3 for n >= 1
    """

    expression: Any
    start: int

    def latex(self) -> str:
        """The formula in LaTeX."""
        from sympy.printing.latex import LatexPrinter

        class Printer(LatexPrinter):  # type: ignore[misc]
            def _print_RootSum(self, expr: Any) -> str:
                (root,) = expr.fun.variables
                equation = self._print(expr.poly.as_expr(root))
                summand = self.parenthesize(expr.fun.expr, 45)
                return rf"\sum_{{{equation} = 0}} {summand}"

        return rf"a_n = {Printer().doprint(self.expression)} \quad (n \ge {self.start})"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __str__(self) -> str:
        from sympy.printing.str import StrPrinter

        class Printer(StrPrinter):  # type: ignore[misc]
            def _print_RootSum(self, expr: Any) -> str:
                (root,) = expr.fun.variables
                return f"sum({expr.fun.expr} over the roots {root} of {expr.poly.as_expr(root)})"

        return f"a(n) = {Printer().doprint(self.expression)} for n >= {self.start}"


class Exponential(NamedTuple):
    """The sum over the roots r of `polynomial` of (w_0(r) + w_1(r) n + w_2(r) n^2 + ...) r^n."""

    polynomial: fmpz_poly
    weights: list[fmpq_poly]


def displayed(latex: str, initial_terms: tuple[int, ...]) -> str:
    """A recurrence and its first terms, for a notebook."""
    shown = [*map(str, initial_terms[:_MOST_TERMS_SHOWN])]
    if len(initial_terms) > _MOST_TERMS_SHOWN:
        shown.append(r"\ldots")
    initial = rf", \quad \text{{after }} {', '.join(shown)}" if shown else ""
    return f"${latex}{initial}$"


def recurrence(function: RationalFunction) -> Recurrence:
    start = function.order + function.irregular_terms
    coefficients = tuple(-int(c) for c in function.denominator.coeffs()[1:])
    return Recurrence(coefficients, tuple(islice(function.terms(), start)))


def exponentials(function: RationalFunction) -> list[Exponential]:
    """The closed form. Its unknown weights are fixed by as many terms as the recurrence's order."""
    order, first = function.order, function.irregular_terms
    factors = [(reciprocal(f), times) for f, times in notation.factored(function.denominator)[1]]
    if not factors:
        return []
    sizes = range(first, first + order)
    columns = []
    for polynomial, times in factors:
        checkpoint()
        degree = polynomial.degree()
        sums = list(islice(power_sums(polynomial).terms(), first + order + degree))
        columns += [
            [n**j * sums[n + i] for n in sizes] for j in range(times) for i in range(degree)
        ]
    terms = fmpq_mat([[term] for term in islice(function.terms(), first, first + order)])
    solution = iter(fmpq_mat(columns).transpose().solve(terms).entries())
    return [
        Exponential(p, [fmpq_poly(list(islice(solution, p.degree()))) for _ in range(times)])
        for p, times in factors
    ]


def closed_form(function: RationalFunction) -> ClosedForm:
    from sympy import Symbol

    n = Symbol("n")
    expression = _over_the_roots(function, lambda power, _: n**power, lambda root: root**n)
    return ClosedForm(expression, function.irregular_terms)


def exponential_function(function: RationalFunction) -> Any:
    """The sum of a(n) x^n/n!, in sympy. That of n^k r^n is a polynomial in rx times e^(rx)."""
    from sympy import Add, Symbol, bell, exp, factorial

    x, form = Symbol("x"), closed_form(function)
    regular = _over_the_roots(function, lambda k, root: bell(k, root * x), lambda r: exp(r * x))
    first = enumerate(islice(function.terms(), form.start))
    excesses = [(n, term - form.expression.subs("n", n).doit().expand()) for n, term in first]
    return regular + Add(*(excess * x**n / factorial(n) for n, excess in excesses))


def _over_the_roots(
    function: RationalFunction, for_power: Callable[[int, Any], Any], for_root: Callable[[Any], Any]
) -> Any:
    """The closed form, with other expressions in place of each n^k and r^n."""
    from sympy import Add, Lambda, Poly, Symbol, expand, roots

    from cayley_tilings.series.formulas.power_sum import PowerSum

    r, summands = Symbol("r"), []
    for polynomial, weights in exponentials(function):
        equation = Poly(notation.sympy_polynomial(polynomial, r), r)
        coefficients = list(enumerate(notation.sympy_polynomial(weight, r) for weight in weights))
        if polynomial.degree() > 2:
            weight = Add(*(c * for_power(k, r) for k, c in coefficients))
            summands.append(PowerSum(equation, Lambda(r, weight * for_root(r))))
            continue
        for root in roots(equation):
            weight = Add(*(expand(c.subs(r, root)) * for_power(k, root) for k, c in coefficients))
            summands.append(weight * for_root(root))
    return Add(*summands)
