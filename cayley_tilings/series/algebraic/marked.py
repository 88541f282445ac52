"""Algebraic functions in x and the variables y, z, ... of some statistics.

A system is solved at the huge values of `Marks`, from which the coefficients of each guessed
equation are read off. The equations are then verified with the variables themselves.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import count, islice
from typing import Any

from flint import fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.algebraic.field import primitive
from cayley_tilings.series.algebraic.marks import Marks, with_values
from cayley_tilings.series.algebraic.solver import MOST_WORK, minimal_polynomial
from cayley_tilings.series.algebraic.surd import Surd, surd, written_equation
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.algebraic.tower import Polynomials
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.multivariate import (
    MultivariateFunction,
    by_power_of_x,
    coefficients_in_first,
)
from cayley_tilings.series.truncated import value_at
from cayley_tilings.support.budget import checkpoint


class MarkedFunction:
    """The one root of an irreducible polynomial P(x, y, ..., F) that has a `beginning`.

    `polynomial` lists the coefficients of 1, F, F^2, ..., which have no common factor. `beginning`
    lists the coefficients of 1, x, x^2, ..., as far as that at which dP/dF starts. Both are unique,
    so two functions are equal just when these are.
    """

    def __init__(self, polynomial: Sequence[Any], beginning: Sequence[Any]) -> None:
        self.polynomial = [notation.sign(polynomial[-1]) * c for c in polynomial]
        self.beginning, self.ring = list(beginning), polynomial[-1].context()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MarkedFunction):
            return NotImplemented
        return self.data == other.data

    def __hash__(self) -> int:
        return hash(self.data)

    @cached_property
    def data(self) -> tuple[Any, ...]:
        """The polynomial and the beginning as tuples of integers, for `from_data`."""
        return tuple(
            tuple(tuple((*map(int, powers), int(c)) for powers, c in p.terms()) for p in part)
            for part in (self.polynomial, self.beginning)
        )

    @classmethod
    def from_data(cls, data: tuple[Any, ...]) -> MarkedFunction:
        ring = Marks(len(data[0][-1][0]) - 2).ring
        return cls(*([ring.from_dict({t[:-1]: t[-1] for t in p}) for p in part] for part in data))

    def coefficients(self) -> Iterator[Any]:
        """The coefficients of 1, x, x^2, ..., as polynomials in which x does not occur."""
        yield from self.beginning
        x, lost = self.ring.gen(0), len(self.beginning) - 1
        series = sum(term * x**size for size, term in enumerate(self.beginning))
        slope = _value(_slope(self.polynomial), series, lost + 1) / x**lost
        for size in count(lost + 1):
            term = -_value(self.polynomial, series, size + lost + 1) / x ** (size + lost) / slope
            series += term * x**size
            yield term

    def is_a_root(self) -> bool:
        """Whether Hensel's lemma shows that exactly one root has the beginning."""
        x, length = self.ring.gen(0), len(self.beginning)
        series = sum(term * x**size for size, term in enumerate(self.beginning))
        slope = by_power_of_x(_value(_slope(self.polynomial), series, length))
        starts_last = len(slope) == length and not any(slope[:-1])
        return starts_last and not _value(self.polynomial, series, 2 * length - 1)

    def at(self, values: Sequence[int], stretch: int = 1) -> RationalFunction | Branch:
        """The function of x at which the other variables have values. With a `stretch` s, they are
        divided by s, and x is multiplied by s once for each of them."""
        x_scale = stretch ** len(values)

        def put_in(polynomial: Any, degree: int) -> fmpz_poly:
            """Times s to a degree that no term exceeds."""
            terms = {
                powers: c * x_scale ** powers[0] * stretch**degree // stretch ** sum(powers[1:])
                for powers, c in polynomial.terms()
            }
            return with_values(self.ring.from_dict(terms), values)

        def beginning(length: int) -> list[int]:
            terms = enumerate(islice(self.coefficients(), length))
            return [int(put_in(t * self.ring.gen(0) ** size, 0)[size]) for size, t in terms]

        degree = max(c.total_degree() for c in self.polynomial)
        whole = in_two_variables([put_in(c, degree) for c in self.polynomial])
        if not whole:
            raise NoAnswerError("the equation of the function says nothing at these values")
        factors, length = [coefficients_in_first(f) for f, _ in whole.factor()[1]], 2
        while len(factors := [f for f in factors if len(f) > 1]) > 1:
            series = fmpz_poly(beginning(length))
            factors = [f for f in factors if not value_at(f, series, length)]
            length += length // 2
        (found,) = factors
        if len(found) == 2:
            return RationalFunction(-found[0], found[1])
        return Branch(found, beginning)

    def written(self, style: Style) -> str | None:
        """The closed form, if the polynomial is quadratic in F or in F^2."""
        return None if self._surd is None else self._surd.written(style)

    def written_equation(self, style: Style) -> str:
        return written_equation(self.polynomial, style)

    def written_beginning(self, style: Style) -> str:
        """The terms that single the root out, and enough for a reader to know it."""
        terms = islice(self.coefficients(), max(3, len(self.beginning)))
        x = self.ring.gen(0)
        return notation.polynomial(sum(term * x**size for size, term in enumerate(terms)), style)

    def to_sympy(self) -> Any:
        """The closed form where `written` has one, and otherwise a `MarkedRoot`."""
        if self._surd is not None:
            return self._surd.to_sympy()
        from cayley_tilings.series.algebraic.marked_root import marked_root

        return marked_root(self)

    @cached_property
    def _surd(self) -> Surd | None:
        marks = Marks(self.ring.nvars() - 1)

        def series(length: int) -> fmpz_poly:
            return fmpz_poly([marks.lower(t)[0] for t in islice(self.coefficients(), length)])

        return surd(self.polynomial, series, marks.lower)


Marked = MultivariateFunction | MarkedFunction
"""Equal functions are `==`, and no others are."""


def solve_marked(system: System, marks: Marks, most_work: int = MOST_WORK) -> Marked:
    """The solution for unknown 0 when unknowns 1, 2, ..., which are given as the values of the
    marks, are their variables."""
    polynomial = minimal_polynomial(system, _WithVariables(marks), most_work)
    return marked_root_of(polynomial, marks, lambda length: system.terms((0,), length))


def marked_root_of(
    polynomial: Sequence[Any], marks: Marks, terms: Callable[[int], Sequence[int]]
) -> Marked:
    """The root of an irreducible polynomial that has some terms at the values of the marks. It is a
    simple root there, so no other root has them."""
    polynomial = primitive(list(polynomial))
    if len(polynomial) == 2:
        return MultivariateFunction(-polynomial[0], polynomial[1])
    lowered = Branch(list(map(marks.lower, polynomial)), terms)
    function = MarkedFunction(polynomial, list(map(marks.count, lowered.identifying_terms)))
    if not function.is_a_root():
        raise NoAnswerError("the first terms of the function are too large to be read off")
    return function


def _slope(polynomial: Sequence[Any]) -> list[Any]:
    return [power * coefficient for power, coefficient in enumerate(polynomial)][1:]


def _value(polynomial: Sequence[Any], series: Any, length: int) -> Any:
    """c_0 + c_1 F + ... at a series F, without x^length and higher powers."""
    value, beyond = 0 * series, series.context().gen(0) ** length
    for coefficient in reversed(polynomial):
        checkpoint()
        value = (value * series + coefficient) % beyond
    return value


class _WithVariables(Polynomials):
    def __init__(self, marks: Marks) -> None:
        self._marks, self.one = marks, marks.ring.constant(1)
        self.cost = 10 * 4 ** (len(marks.names) - 1)

    def known(self, system: System) -> dict[int, tuple[Any, Any]]:
        ring = self._marks.ring

        def raised(polynomial: fmpz_poly) -> Any:
            return sum((c * ring.gen(0) ** i for i, c in enumerate(polynomial)), 0 * self.one)

        known = {i: (raised(f.numerator), raised(f.denominator)) for i, f in system.given.items()}
        return known | {i: (ring.gen(i), self.one) for i in range(1, ring.nvars())}

    def lower(self, polynomial: Any) -> fmpz_poly:
        return self._marks.lower(polynomial)

    def lift(self, polynomials: list[fmpz_poly]) -> list[Any] | None:
        return self._marks.lift(polynomials)
