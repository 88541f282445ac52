"""A sympy expression for a function of several variables that has no simple closed form."""

from __future__ import annotations

import warnings
from itertools import islice
from math import lcm
from typing import Any, ClassVar

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.root_expression import algebraic_root
from cayley_tilings.series.algebraic.surd import surd

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    import sympy

_CLASSES: dict[Any, Any] = {}


class MarkedRoot(sympy.Function):  # type: ignore[misc]
    """The one power series F(x, y, ...) that is a root of a polynomial and begins with given terms.

    It can be expanded in x and differentiated. With rational numbers for the other variables it
    becomes a function of x alone: a closed form, or an `AlgebraicRoot`.

    >>> from cayley_tilings import Av
    >>> root = Av("021", "inversion").multivariate_generating_function("ascents")
    >>> root.series(root.args[0], n=4)
    1 + x + x**2*(y + 1) + x**3*(y**2 + 4*y + 1) + O(x**4)
    """

    _function: ClassVar[Any]
    """A `MarkedFunction`."""

    def __reduce_ex__(self, protocol: Any) -> Any:
        return _rebuilt, (type(self._function).from_data, self._function.data, self.args)

    def _hashable_content(self) -> Any:
        return *self.args, sympy.Tuple(*self._function.data)

    def equation(self, unknown: Any = None) -> Any:
        """The irreducible polynomial of which it is a root, in its arguments and `F`."""
        unknown = sympy.Symbol("F") if unknown is None else unknown
        return self._combined(self._function.polynomial, unknown, self.args)

    @classmethod
    def eval(cls, x: Any, *others: Any) -> Any:
        if x.is_Number and x.is_zero:
            return cls._combined(cls._function.beginning[:1], x, (x, *others))
        if not all(value.is_Rational for value in others):
            return None
        stretch = lcm(*(value.q for value in others))
        found = cls._function.at([int(value * stretch) for value in others], stretch)
        return _of_x(found).subs(sympy.Symbol("x"), x / stretch ** len(others))

    def fdiff(self, argindex: int = 1) -> Any:
        f, *variables = (sympy.Dummy() for _ in range(len(self.args) + 1))
        polynomial = self._combined(self._function.polynomial, f, variables)
        slope = -polynomial.diff(variables[argindex - 1]) / polynomial.diff(f)
        return slope.xreplace({f: self, **dict(zip(variables, self.args, strict=True))})

    def _eval_nseries(self, x: Any, n: int, logx: Any = None, cdir: int = 0) -> Any:
        first, *others = self.args
        power = first.leadterm(x)[1]
        if not power.is_positive or any(other.has(x) for other in others):
            raise NoAnswerError("this root is expanded only in its first variable, and round 0")
        terms = islice(self._function.coefficients(), max(1, int(sympy.ceiling(n / power))))
        return self._combined(terms, first, self.args).nseries(x, n=n) + sympy.Order(x**n, x)

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: int = 0) -> Any:
        order = next(k for k, term in enumerate(self._function.coefficients()) if term)
        length = self.args[0].leadterm(x)[1] * order + 1
        return self._eval_nseries(x, length).removeO().as_leading_term(x)

    def _eval_evalf(self, prec: int) -> Any:
        first, *others = self.args
        if not all(other.is_Float or other.is_Rational for other in others):
            return None
        return self.func(first, *map(sympy.Rational, others))._eval_evalf(prec)

    def _sympystr(self, printer: Any) -> str:
        equation, start = map(printer._print, self._printed())
        return f"MarkedRoot({equation}, F = {start} + ...)"

    def _pretty(self, printer: Any) -> Any:
        return printer.emptyPrinter(self)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        equation, start = map(printer._print, self._printed())
        root = rf"\left(F = {start} + \cdots \text{{ with }} {equation} = 0\right)"
        return f"{root}^{{{exp}}}" if exp else root

    def _printed(self) -> tuple[Any, Any]:
        terms = islice(self._function.coefficients(), max(3, len(self._function.beginning)))
        return self.equation(), self._combined(terms, self.args[0], self.args)

    @classmethod
    def _combined(cls, coefficients: Any, base: Any, arguments: Any) -> Any:
        """c_0 + c_1 base + ..., with the arguments in place of the variables."""
        symbols = map(sympy.Symbol, cls._function.ring.names())
        places = dict(zip(symbols, arguments, strict=True))
        parts = (notation.sympy_polynomial(c).xreplace(places) for c in coefficients)
        return sympy.Add(*(part * base**power for power, part in enumerate(parts)))


def marked_root(function: Any, arguments: Any = None) -> Any:
    """A `MarkedFunction` at some arguments, by default its own variables."""
    names = function.ring.names()
    if function not in _CLASSES:  # Sympy wants a class for each function.
        made = type("MarkedRoot", (MarkedRoot,), {"_function": function, "nargs": len(names)})
        _CLASSES.setdefault(function, made)
    return _CLASSES[function](*(arguments or map(sympy.Symbol, names)))


def _rebuilt(from_data: Any, data: Any, arguments: Any) -> Any:
    return marked_root(from_data(data), arguments)


def _of_x(function: Any) -> Any:
    if not isinstance(function, Branch):
        return function.to_sympy()
    closed = surd(function.polynomial, function.series) if function.degree == 2 else None
    return algebraic_root(function) if closed is None else closed.to_sympy()
