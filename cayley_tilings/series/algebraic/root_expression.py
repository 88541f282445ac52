"""Sympy expressions for roots that have no simple closed form."""

from __future__ import annotations

import warnings
from functools import lru_cache
from itertools import count
from math import factorial, nan
from typing import Any, ClassVar, NamedTuple

from flint import fmpq, fmpz_poly

from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.field import Element
from cayley_tilings.series.algebraic.singularity import radius_of_convergence
from cayley_tilings.series.algebraic.values import closeness, value

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    import sympy
    from sympy import Add, Dummy, Float, Integer, Order, Poly, Rational, Symbol, sympify
    from sympy.solvers.solvers import multi_inverses

_DIGITS = 60  # Of the values that choose among exact candidates.
_SMALL = Rational(1, 10**6)
_Rows = tuple[tuple[int, ...], ...]


class _Series(NamedTuple):
    """A derivative of the root that has this equation and beginning."""

    equation: _Rows
    beginning: tuple[int, ...]
    order: int

    @property
    def branch(self) -> Branch:
        return _branch_of(self.equation, self.beginning)

    @property
    def at_zero(self) -> int:
        return factorial(self.order) * int(self.branch.series(self.order + 1)[self.order])

    def element(self) -> Element:
        element = self.branch.derivative(0)
        for _ in range(self.order):
            element = self.branch.slope(element)
        return element


class AlgebraicRoot(sympy.Function):  # type: ignore[misc]
    """The one power series F(x) that is a root of a polynomial and begins with given terms, or a
    derivative of it.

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

    _series: ClassVar[_Series]

    def __new__(cls, *arguments: Any, **options: Any) -> Any:
        """Sympy wants a class for each function. This class picks it, as `_root` describes."""
        if cls is AlgebraicRoot:
            return _root(*arguments)
        return super().__new__(cls, *arguments, **options)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return AlgebraicRoot, (*self._series[:2], self.args[0], self._series.order)

    def _hashable_content(self) -> Any:
        return *self.args, sympy.Tuple(*self._series)

    @classmethod
    def eval(cls, argument: Any) -> Any:
        if argument.is_Number and argument.is_zero:
            return Integer(cls._series.at_zero)
        if argument.is_number and (floats := argument.atoms(Float)):
            return cls(argument, evaluate=False)._eval_evalf(max(one._prec for one in floats))
        return None

    def fdiff(self, argindex: int = 1) -> Any:
        return self._slope(1, self.args[0])

    def _slope(self, order: int, at: Any) -> Any:
        return _root(*self._series[:2], at, self._series.order + order)

    def to_radicals(self) -> Any:
        """The formula of Cardano or Ferrari. At a number it has the value of the root. Otherwise
        it is on the branch that is right where the symbols are small and positive."""
        if self._series.branch.degree > 4:
            raise NoAnswerError("a root of degree above 4 has no general formula in radicals")
        argument, f = self.args[0], Dummy()
        x = argument if argument.is_number else Dummy()
        at = argument.subs({s: -_SMALL if s.is_negative else _SMALL for s in self.free_symbols})
        if not argument.is_number and self.func(at).evalf().has(AlgebraicRoot):
            at = _SMALL  # As for 1/x: the formula is then right where the argument is small.
        if (expected := self.func(at).evalf(_DIGITS)).has(AlgebraicRoot):
            raise InvalidInputError(f"the series does not converge at {at}")
        formulas = sympy.roots(Poly(self._polynomial(x, f), f), cubics=True, quartics=True)
        found = [one for one in formulas if _agree(one.subs(x, at), expected)]
        if len(found) != 1:
            raise NoAnswerError("the branch of the formula in radicals could not be told apart")
        return found[0].subs(x, argument)

    @classmethod
    def _preimages(cls, target: Any) -> list[Any]:
        """For `solve`: the numbers with this value, among those at which any root has it."""
        equation = Poly(cls._polynomial(x := Dummy(), target), x)
        found = sympy.roots(equation, multiple=True, cubics=False, quartics=False)
        if len(found) < equation.degree() and target.is_Rational:
            found = equation.all_roots()
        if len(found) < equation.degree() or not target.is_number:
            raise NotImplementedError(f"cannot solve for where an algebraic root is {target}")
        return [one for one in set(found) if _agree(cls(one), target)]

    @classmethod
    def _polynomial(cls, x: Any, f: Any) -> Any:
        return notation.sympy_equation(cls._series.element().minimal_polynomial(), x, f)

    def _eval_nseries(self, x: Any, n: int, logx: Any = None, cdir: int = 0) -> Any:
        centre = self._centre(x)
        if (offset := self.args[0] - centre) == 0:
            return self
        if not (power := offset.leadterm(x)[1]).is_positive:
            raise NoAnswerError(f"{offset} is not small enough to expand an algebraic root in")
        length = max(1, int(sympy.ceiling(n / power)))
        terms = (self._slope(k, centre) / factorial(k) * offset**k for k in range(length))
        return Add(*terms).nseries(x, n=n, logx=logx) + Order(offset**length, x) + Order(x**n, x)

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: int = 0) -> Any:
        if (centre := self._centre(x)) != 0:
            return self.func(centre)
        order = next(k for k in count() if self._slope(k, 0))
        term = self._slope(order, 0) / factorial(order) * self.args[0] ** order
        return term.as_leading_term(x, logx=logx, cdir=cdir)

    def _centre(self, x: Any) -> Any:
        centre = self.args[0].limit(x, 0)
        if centre != 0:
            radius = Float(_radius_of(self._series.branch).str(_DIGITS, radius=False))
            share = (abs(centre) / radius).evalf(_DIGITS)
            if not (share.is_Float and share < 1 - Rational(1, 10 ** (_DIGITS // 2))):
                raise NoAnswerError("an algebraic root is expanded only inside its series' disc")
        return centre

    def _eval_evalf(self, prec: int) -> Any:
        if not self.is_number:
            return None
        series, branch = self._series, self._series.branch
        # Two digits for each bit outdo the closest approach, which takes four times the bits.
        digits = 2 * closeness(branch, prec)
        # The `evalf` of a `CRootOf` bisects, which would take minutes.
        near = {root: root.eval_approx(digits) for root in self.atoms(sympy.CRootOf)}
        at = self.args[0].xreplace(near)
        parts = (at if at.is_Rational else at.evalf(digits)).as_real_imag()
        if not all(part.is_Number and part.is_finite for part in parts):
            return None
        real, imaginary = (fmpq(exact.p, exact.q) for exact in map(Rational, parts))
        if not (real or imaginary):
            return Float(series.at_zero, precision=prec)
        ball = value(branch, series.element(), _radius_of(branch), (real, imaginary), prec)
        return None if ball is None else self._from_mpmath(ball if imaginary else ball.real, prec)

    def __float__(self) -> float:
        if self.is_number and self._eval_evalf(53) is None:
            raise InvalidInputError(f"the series does not converge at {self.args[0]}")
        return float(super().__float__())

    def _eval_is_extended_real(self) -> bool | None:
        argument = self.args[0]
        return True if argument.is_real and self._eval_evalf(10) is not None else None

    def _pythoncode(self, printer: Any) -> str:
        function = printer._module_format(f"{__name__}.{root_value.__name__}")
        return f"{function}({tuple(self._series)}, {printer._print(self.args[0])})"

    _lambdacode = _mpmathcode = _numpycode = _cmathcode = _sympycode = _pythoncode

    def _sympystr(self, printer: Any) -> str:
        x, f, equation, beginning, *at = map(printer._print, self._printed())
        root = f"AlgebraicRoot({equation}, {f} = {beginning})"
        if self._series.order:
            root += f".diff({x}, {self._series.order})"
        return root + "".join(f".subs(x, {a})" for a in at)

    def _sympyrepr(self, printer: Any) -> str:
        return f"AlgebraicRoot{printer._print(self.__reduce_ex__(2)[1])}"

    def _pretty(self, printer: Any) -> Any:
        return printer.emptyPrinter(self)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        _, f, equation, beginning, *at = map(printer._print, self._printed())
        slope = f"{f}^{{({self._series.order})}} : " if self._series.order else ""
        root = rf"\left({slope}{f} = {beginning} \text{{ with }} {equation} = 0\right)"
        root += "".join(rf"_{{x \mapsto {a}}}" for a in at)
        return f"{root}^{{{exp}}}" if exp else root

    def _printed(self) -> list[Any]:
        """The variable, the unknown, its equation, the start of its series and, unless it is a
        symbol, the argument."""
        terms, variable = self._series.beginning, self.args[0]
        x, at = (variable, []) if variable.is_Symbol else (Symbol("x"), [variable])
        f = Symbol("G" if x.name == "F" else "F")
        start = Add(*(term * x**size for size, term in enumerate(terms)), Order(x ** len(terms)))
        return [x, f, notation.sympy_equation(self._series.branch.polynomial, x, f), start, *at]


_CLASSES: dict[_Series, Any] = {}
_radius_of = lru_cache(maxsize=64)(radius_of_convergence)


def _root(equation: Any, beginning: Any, variable: Any, order: int = 0) -> Any:
    """`equation[j][i]` is the coefficient of x^i F^j, `beginning` lists the first terms, and
    `order` is that of the derivative."""
    if isinstance(equation, sympy.Lambda):  # As the first release pickled them.
        x, f = equation.variables
        equation = [_coefficients(c, x) for c in _coefficients(equation.expr, f)]
        terms = _coefficients(beginning.expr, *beginning.variables)
        beginning = terms + [0] * (4 - len(terms))
    rows = tuple(tuple(map(int, row)) for row in equation)
    if (series := _Series(rows, tuple(map(int, beginning)), int(order))) not in _CLASSES:
        made: Any = type("AlgebraicRoot", (AlgebraicRoot,), {"_series": series, "nargs": 1})
        multi_inverses[made] = made._preimages  # Where `solve` looks up how to invert a function.
        _CLASSES.setdefault(series, made)
    return _CLASSES[series](variable)


def algebraic_root(branch: Branch) -> Any:
    """The branch as a function of `x`."""
    rows = [[int(c) for c in coefficient.coeffs()] for coefficient in branch.polynomial]
    return AlgebraicRoot(rows, branch.beginning(), Symbol("x"))


def root_value(series: tuple[_Rows, tuple[int, ...], int], at: Any) -> Any:
    """What `lambdify` calls: a value of the same kind as `at`, or `nan` where there is none.
    A list gives an array, as it does in the functions of numpy."""
    equation, beginning, order = series
    if isinstance(at, sympy.Expr):
        return _root(equation, beginning, at, order)
    if isinstance(at, list | tuple | range) or getattr(at, "ndim", 0) > 0:
        import numpy

        values = [root_value(series, one) for one in numpy.ravel(at)]
        return numpy.reshape(values, numpy.shape(at))
    context = getattr(at, "context", None)  # The numbers of mpmath have one.
    argument = sympify(at.item() if hasattr(at, "item") else at)
    number = _root(equation, beginning, argument, order).evalf(getattr(context, "dps", 15) + 2)
    if number.has(AlgebraicRoot):
        return context.nan if context else nan
    if context:
        return number._to_mpmath(context.prec)
    return float(number) if number.is_real else complex(number)


@lru_cache(maxsize=64)
def _branch_of(equation: _Rows, beginning: tuple[int, ...]) -> Branch:
    polynomial = [fmpz_poly(list(row)) for row in equation]
    return Branch(polynomial, lambda length: (*beginning, *[0] * length)[:length])


def _agree(number: Any, expected: Any) -> bool:
    found, expected = (one.evalf(_DIGITS, maxn=20 * _DIGITS) for one in (number, expected))
    if found.has(AlgebraicRoot) or not found.is_finite:
        return False
    return bool(abs(found - expected) <= abs(expected) / 10 ** (_DIGITS - 5))


def _coefficients(expression: Any, variable: Any) -> list[Any]:
    return list(reversed(Poly(expression, variable).all_coeffs()))
