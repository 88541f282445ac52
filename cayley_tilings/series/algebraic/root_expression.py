"""Sympy expressions for roots that have no simple closed form."""

from __future__ import annotations

from typing import Any

from sympy import Expr, Lambda, Order, Poly, Rational, Symbol, roots

from cayley_tilings.errors import NoAnswerError

_DIGITS = 120
_X, _F = Symbol("_x"), Symbol("_F")  # Bound variables, which substituting for x must not touch.


class AlgebraicRoot(Expr):  # type: ignore[misc]
    """The one power series F(x) that is a root of a polynomial and begins with given terms.

    >>> from cayley_tilings import Av
    >>> root = Av("111, 112, 213").generating_function()
    >>> root.series(n=5)
    1 + x + 3*x**2 + 10*x**3 + 38*x**4 + O(x**5)
    """

    is_commutative = True

    def __new__(cls, equation: Any, beginning: Any, variable: Any) -> Any:
        """`equation` is a `Lambda` of x and F; `beginning` is a `Lambda` of x."""
        if variable == 0:
            return beginning(0)
        return Expr.__new__(cls, equation, beginning, variable)

    def to_radicals(self) -> Any:
        """The formula of Cardano or Ferrari, on the branch that is right for small positive x."""
        equation, _, variable = self.args
        x, f = equation.variables
        if Poly(equation.expr, f).degree() > 4:
            raise NoAnswerError("a root of degree above 4 has no general formula in radicals")
        for exponent in (6, 12):
            at = Rational(1, 10**exponent)
            value = self._expansion(x, _DIGITS // 6).subs(x, at)
            found = [
                root
                for root in roots(Poly(equation.expr, f), cubics=True, quartics=True)
                if abs(root.subs(x, at).evalf(_DIGITS, maxn=10 * _DIGITS) - value) < at**8
            ]
            if len(found) == 1:
                return found[0].subs(x, variable)
        raise NoAnswerError("the branch of the formula in radicals could not be told apart")

    def _expansion(self, x: Any, length: int) -> Any:
        """Each further term cancels the lowest term of the polynomial's value."""
        equation, beginning, _ = self.args
        f = Symbol("F")
        polynomial = Poly(equation(x, f), f)

        def at(poly: Any, series: Any) -> Any:
            value = Poly(0, x, domain="QQ")
            for coefficient in poly.all_coeffs():
                value = value * series + Poly(coefficient, x)
            return value

        series = Poly(beginning(x), x, domain="QQ")
        (order,), slope = at(polynomial.diff(f), series).terms()[-1]
        for degree in range(order + 1, length):
            series -= Poly(at(polynomial, series).nth(degree + order) / slope * x**degree, x)
        return series.as_expr()

    def _eval_nseries(self, x: Any, n: int, logx: Any = None, cdir: int = 0) -> Any:
        variable = self._vanishing_argument(x)
        terms = self._expansion(_X, int(n)).subs(_X, variable)
        return terms.nseries(x, n=n) + Order(variable**n, x) + Order(x**n, x)

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: int = 0) -> Any:
        return self.args[1](self._vanishing_argument(x)).as_leading_term(x)

    def _vanishing_argument(self, x: Any) -> Any:
        if self.args[2].subs(x, 0) != 0:
            raise NoAnswerError("the series of an algebraic root is known only at 0")
        return self.args[2]

    def _sympystr(self, printer: Any) -> str:
        equation, beginning, *at = map(printer._print, self._printed())
        return f"AlgebraicRoot({equation}, F = {beginning})" + "".join(f".subs(x, {a})" for a in at)

    def _latex(self, printer: Any) -> str:
        equation, beginning, *at = map(printer._print, self._printed())
        root = rf"\left(F = {beginning} \text{{ with }} {equation} = 0\right)"
        return root + "".join(rf"_{{x \mapsto {a}}}" for a in at)

    def _printed(self) -> list[Any]:
        """The equation, the start of the series and, unless it is a symbol, the argument."""
        equation, beginning, variable = self.args
        x, at = (variable, []) if variable.is_Symbol else (Symbol("x"), [variable])
        start = beginning(x) + Order(x ** (Poly(beginning(x), x).degree() + 1))
        return [equation(x, Symbol("F")), start, *at]


def algebraic_root(polynomial: Any, terms: list[int]) -> Any:
    equation = polynomial.xreplace({Symbol("x"): _X, Symbol("F"): _F})
    beginning = sum(term * _X**size for size, term in enumerate(terms))
    return AlgebraicRoot(Lambda((_X, _F), equation), Lambda(_X, beginning), Symbol("x"))
