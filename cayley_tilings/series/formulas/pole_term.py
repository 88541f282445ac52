"""The leading term that a pole of an exponential generating function gives, in each notation."""

from __future__ import annotations

from math import factorial
from typing import Any, NamedTuple

from flint import arb, fmpq_mpoly, fmpq_poly

from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.exponential.poles import Pole, weight_of
from cayley_tilings.series.formulas.leading_term import digits, raised, written_factors
from cayley_tilings.series.notation import Style
from cayley_tilings.series.roots import ImpreciseError, RealNumber, precisely, real_roots


class PoleTerm(NamedTuple):
    """A pole s of order m and weight c gives a(n) ~ c n! n^(m-1) s^-n/(m - 1)!. If it is a pole of
    the derivative, then a(n) is that term for n - 1, which is s/n times as much."""

    function: ExponentialFunction
    pole: Pole

    def to_sympy(self) -> Any:
        from sympy import Symbol
        from sympy import factorial as sympy_factorial

        n, (constant, point) = Symbol("n"), self._exact_parts()
        return constant * sympy_factorial(n) * n**self._exponent / point**n

    def written(self, style: Style) -> str:
        """Exactly, if square roots and a logarithm express the pole. Otherwise the two numbers get
        names, as a rounded base would make the term false."""
        root, notes = self._algebraic_root(), []
        if root is not None and root.polynomial.degree() <= 2:
            from sympy import radsimp

            exact, point = self._exact_parts()
            constant, base = written_factors(exact, radsimp(1 / point), style)
        else:
            constant, base, dots = "C", "r", r"\ldots" if style == "latex" else "..."
            notes = [
                f"C = {digits(self._constant_ball)}{dots}",
                f"r = {digits(lambda: 1 / self.pole.point)}{dots}",
            ]
        factors = ["n!"] if constant == "1" else [constant, "n!"]
        if self._exponent != 0:
            factors.append(raised("n", str(self._exponent), style))
        if base != "1":
            factors.append(raised(base, "n", style))
        times, where = (r" \cdot ", r", \quad ") if style == "latex" else (" * ", ", ")
        return where.join([times.join(factors), *notes])

    @property
    def _exponent(self) -> int:
        return self.pole.order - 1 - self.function.order

    def _constant_ball(self) -> arb:
        pole = self.pole
        return pole.weight * pole.point**self.function.order / factorial(pole.order - 1)

    def _algebraic_root(self) -> RealNumber | None:
        """The pole s if its factor is a polynomial in x, and e^s if it is one in e^x."""
        factor = self.pole.factor
        in_w, in_e, in_x = factor.degrees()
        if in_w or (in_e and in_x):
            return None
        powers = [(0, k, 0) if in_e else (0, 0, k) for k in range(in_e + in_x + 1)]
        roots = real_roots(fmpq_poly([factor[power] for power in powers]).numer())

        def choose() -> RealNumber:
            ball = self.pole.point.exp() if in_e else self.pole.point
            near = [root for root in roots if root.refined().overlaps(ball)]
            if len(near) != 1:
                raise ImpreciseError
            return near[0]

        return precisely(choose)

    def _exact_parts(self) -> tuple[Any, Any]:
        """The constant and the pole in sympy."""
        from sympy import Lambda, Rational, Symbol, expand, factor_terms, log

        from cayley_tilings.series.formulas.zero_between import ZeroBetween

        function, pole = self.function, self.pole
        if (root := self._algebraic_root()) is None:
            t = Symbol("t")
            equation = Lambda(t, self._in_sympy(pole.factor, t))
            point = ZeroBetween(equation, *(Rational(str(bound)) for bound in pole.bounds))
        elif pole.factor.degrees()[1]:
            point = log(root.to_sympy())
        else:
            point = root.to_sympy()
        top, below = (
            factor_terms(expand(self._in_sympy(part, point), power_exp=False, log=False))
            for part in weight_of(function, pole.factor, pole.order)
        )
        return top * point**function.order / (below * factorial(pole.order - 1)), point

    def _in_sympy(self, polynomial: fmpq_mpoly, x: Any) -> Any:
        from sympy import Add, Rational, exp

        def total(summed: fmpq_mpoly, w: Any) -> Any:
            terms = ((Rational(str(c)), *map(int, powers)) for powers, c in summed.terms())
            return Add(*(c * w**i * exp(x) ** j * x**k for c, i, j, k in terms))

        return total(polynomial, exp(total(self.function.exponent, 1)))
