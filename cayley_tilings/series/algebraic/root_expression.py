"""Sympy expressions for roots that have no simple closed form."""

from __future__ import annotations

from functools import lru_cache
from math import nan
from typing import Any

from flint import fmpq, fmpz_poly
from sympy import (
    Add,
    Dummy,
    Expr,
    Float,
    I,
    Integer,
    Lambda,
    Order,
    Poly,
    Rational,
    Symbol,
    Tuple,
    ceiling,
    factorial,
    roots,
    sympify,
)

from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.singularity import dominant_singularity
from cayley_tilings.series.algebraic.tower import valuation
from cayley_tilings.series.algebraic.values import digits_needed, value
from cayley_tilings.series.roots import RealNumber

_DIGITS = 120
_Rows = tuple[tuple[int, ...], ...]


class AlgebraicRoot(Expr):  # type: ignore[misc]
    """The one power series F(x) that is a root of a polynomial and begins with given terms.

    It has a value wherever the series converges, and beyond that along each ray from 0 until the
    ray meets a singularity of the polynomial.

    >>> from cayley_tilings import Av
    >>> root = Av("111, 112, 213").generating_function()
    >>> root.series(n=5)
    1 + x + 3*x**2 + 10*x**3 + 38*x**4 + O(x**5)
    >>> root.diff().series(n=3)
    1 + 6*x + 30*x**2 + O(x**3)
    >>> root.subs("x", "1/100").evalf(12)
    1.01031039608
    """

    is_commutative = True

    def __new__(cls, equation: Any, beginning: Any, variable: Any) -> Any:
        """`equation[j][i]` is the coefficient of x^i F^j, and `beginning` lists the first terms."""
        if isinstance(equation, Lambda):  # As the first release pickled them.
            x, f = equation.variables
            equation = [_coefficients(c, x) for c in _coefficients(equation.expr, f)]
            terms = _coefficients(beginning.expr, *beginning.variables)
            beginning = terms + [0] * (4 - len(terms))
        rows, variable = Tuple(*(Tuple(*row) for row in equation)), sympify(variable)
        if variable.is_Number and variable.is_zero:
            return Integer(beginning[0])
        root = Expr.__new__(cls, rows, Tuple(*beginning), variable)
        if variable.is_number and (floats := variable.atoms(Float)):
            number = root._eval_evalf(max(one._prec for one in floats))
            return root if number is None else number
        return root

    @property
    def is_number(self) -> bool:
        return bool(self.args[2].is_number)

    def to_radicals(self) -> Any:
        """The formula of Cardano or Ferrari, on the branch that is right for small positive x."""
        if self._branch.degree > 4:
            raise NoAnswerError("a root of degree above 4 has no general formula in radicals")
        x, f = Dummy(), Dummy()
        formulas = roots(Poly(self._polynomial(x, f), f), cubics=True, quartics=True)
        for exponent in (6, 12):
            at = Rational(1, 10**exponent)
            total = notation.sympy_polynomial(self._branch.series(_DIGITS // 6), at)
            found = [
                root
                for root in formulas
                if abs(root.subs(x, at).evalf(_DIGITS, maxn=10 * _DIGITS) - total) < at**8
            ]
            if len(found) == 1:
                return found[0].subs(x, self.args[2])
        raise NoAnswerError("the branch of the formula in radicals could not be told apart")

    @property
    def _key(self) -> tuple[_Rows, tuple[int, ...]]:
        return tuple(tuple(map(int, row)) for row in self.args[0]), tuple(map(int, self.args[1]))

    @property
    def _branch(self) -> Branch:
        return _branch_of(*self._key)

    def _polynomial(self, x: Any, f: Any) -> Any:
        coefficients = enumerate(self._branch.polynomial)
        return Add(*(notation.sympy_polynomial(c, x) * f**power for power, c in coefficients))

    def _at(self, argument: Any) -> Any:
        return AlgebraicRoot(self.args[0], self.args[1], argument)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return self._at(self.args[2]._subs(old, new))

    def _eval_derivative(self, symbol: Any) -> Any:
        return self._slope()._at(self.args[2]) * self.args[2].diff(symbol)

    def _slope(self) -> Any:
        """F' at the symbol x, as a root of its own polynomial, which keeps it regular at 0."""
        branch = self._branch
        polynomial = [c.left_shift(power) for power, c in enumerate(branch.equation(1))]
        common = min(valuation(c) for c in polynomial if c)

        def beginning(length: int) -> list[int]:
            return [size * term for size, term in enumerate(branch.terms(length + 1))][1:]

        return algebraic_root(Branch([c.right_shift(common) for c in polynomial], beginning))

    def _eval_nseries(self, x: Any, n: int, logx: Any = None, cdir: int = 0) -> Any:
        centre = self._centre(x)
        offset = self.args[2] - centre
        if offset == 0:
            return self
        power = offset.leadterm(x)[1]
        if not power.is_positive:
            raise NoAnswerError(f"{offset} is not small enough to expand an algebraic root in")
        length = max(1, int(ceiling(n / power)))
        if centre == 0:
            coefficients = self._branch.terms(length)
        else:
            coefficients, root = [self._at(centre)], self
            for order in range(1, length):
                root = root._slope()
                coefficients.append(root._at(centre) / factorial(order))
        terms = Add(*(c * offset**order for order, c in enumerate(coefficients)))
        return terms.nseries(x, n=n, logx=logx) + Order(offset**length, x) + Order(x**n, x)

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: int = 0) -> Any:
        if (centre := self._centre(x)) != 0:
            return self._at(centre)
        length = 1
        while not (series := self._branch.series(length)):
            length *= 2
        order = valuation(series)
        return (int(series[order]) * self.args[2] ** order).as_leading_term(x, logx=logx, cdir=cdir)

    def _centre(self, x: Any) -> Any:
        centre = self.args[2].limit(x, 0)
        if centre != 0:
            share = (abs(centre) * _rate_of(*self._key).to_sympy()).evalf(_DIGITS)
            if not (share.is_Float and share < 1 - Rational(1, 10 ** (_DIGITS // 2))):
                raise NoAnswerError("an algebraic root is expanded only inside its series' disc")
        return centre

    def _eval_evalf(self, prec: int) -> Any:
        if not self.is_number:
            return None
        parts = self.args[2].evalf(digits_needed(self._branch, prec)).as_real_imag()
        if not all(part.is_Number and part.is_finite for part in parts):
            return None
        real, imaginary = (fmpq(exact.p, exact.q) for exact in map(Rational, parts))
        ball = value(self._branch, _rate_of(*self._key), (real, imaginary), prec)
        if ball is None:
            return None
        real_part, imaginary_part = (
            Float(int(mantissa) * Integer(2) ** int(exponent), precision=prec)
            for mantissa, exponent in (ball.real.mid().man_exp(), ball.imag.mid().man_exp())
        )
        return real_part + I * imaginary_part if imaginary else real_part

    def __float__(self) -> float:
        if self.is_number and self._eval_evalf(53) is None:
            raise InvalidInputError(f"the series does not converge at {self.args[2]}")
        return float(super().__float__())

    def _eval_is_extended_real(self) -> bool | None:
        argument = self.args[2]
        return True if argument.is_real and self._eval_evalf(10) is not None else None

    def _pythoncode(self, printer: Any) -> str:
        function = printer._module_format(f"{__name__}.{root_value.__name__}")
        return f"{function}(*{self._key}, {printer._print(self.args[2])})"

    _lambdacode = _mpmathcode = _numpycode = _cmathcode = _sympycode = _pythoncode

    def _sympystr(self, printer: Any) -> str:
        f, equation, beginning, *at = map(printer._print, self._printed())
        root = f"AlgebraicRoot({equation}, {f} = {beginning})"
        return root + "".join(f".subs(x, {a})" for a in at)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        f, equation, beginning, *at = map(printer._print, self._printed())
        root = rf"\left({f} = {beginning} \text{{ with }} {equation} = 0\right)"
        return root + "".join(rf"_{{x \mapsto {a}}}" for a in at) + f"^{{{exp}}}" * bool(exp)

    def _printed(self) -> list[Any]:
        """The unknown, its equation, the start of its series and, unless it is a symbol, the
        argument."""
        terms, variable = self.args[1:]
        x, at = (variable, []) if variable.is_Symbol else (Symbol("x"), [variable])
        f = Symbol("G" if x.name == "F" else "F")
        start = Add(*(term * x**size for size, term in enumerate(terms)), Order(x ** len(terms)))
        return [f, self._polynomial(x, f), start, *at]


def algebraic_root(branch: Branch) -> Any:
    """The branch as a function of `x`."""
    rows = [[int(c) for c in coefficient.coeffs()] for coefficient in branch.polynomial]
    return AlgebraicRoot(rows, branch.terms(max(4, len(branch.identifying_terms))), Symbol("x"))


def root_value(equation: _Rows, beginning: tuple[int, ...], at: Any) -> Any:
    """What `lambdify` calls: a value of the same kind as `at`, or `nan` where there is none."""
    if isinstance(at, Expr):
        return AlgebraicRoot(equation, beginning, at)
    if getattr(at, "ndim", 0):
        import numpy

        values = [root_value(equation, beginning, one) for one in at.flat]
        return numpy.array(values).reshape(at.shape)
    context = getattr(at, "context", None)  # The numbers of mpmath have one.
    argument = sympify(at.item() if hasattr(at, "item") else at)
    number = AlgebraicRoot(equation, beginning, argument).evalf(getattr(context, "dps", 15) + 2)
    if number.has(AlgebraicRoot):
        return context.nan if context else nan
    if context:
        return number._to_mpmath(context.prec)
    return float(number) if number.is_real else complex(number)


@lru_cache(maxsize=64)
def _branch_of(equation: _Rows, beginning: tuple[int, ...]) -> Branch:
    polynomial = [fmpz_poly(list(row)) for row in equation]
    return Branch(polynomial, lambda length: (*beginning, *[0] * length)[:length])


@lru_cache(maxsize=64)
def _rate_of(equation: _Rows, beginning: tuple[int, ...]) -> RealNumber:
    return dominant_singularity(_branch_of(equation, beginning)).rate


def _coefficients(expression: Any, variable: Any) -> list[Any]:
    return list(reversed(Poly(expression, variable).all_coeffs()))
