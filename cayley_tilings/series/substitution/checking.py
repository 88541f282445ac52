"""The proof that a table solves its equations: it consists of power series, and satisfies them.

Nothing here trusts the way in which the table was found. For example, the walks of `equations.py`
have G = T/(1 - x T u), where T = 1 + x^2 T^2:

>>> from flint import fmpz_poly
>>> from cayley_tilings.series.algebraic.branch import Branch
>>> from cayley_tilings.series.substitution.fields import AlgebraicField
>>> from cayley_tilings.series.substitution.table import Entry
>>> down, up = Symbol(0, ((1,),)), Symbol(0, ((-1, 1),))
>>> dyck = Equations((Equation(1, {Term(None): 1, Term(down, 1, (1,)): 1, Term(up, 1): 1}),))
>>> quadratic = [fmpz_poly([1]), fmpz_poly([-1]), fmpz_poly([0, 0, 1])]
>>> field = AlgebraicField([Branch(quadratic, lambda length: [1])], 10)
>>> (t, x), one = field.context.gens(), field.one
>>> entry = Entry({(0,): Element(t, one)}, ((0,),))
>>> is_solution(Table(field, ((Element(-x * t, one),),), (entry,)), dyck, Meter(10**6))
True

The other root of the quadratic, 1/x^2 - T, satisfies the equation too, but is no power series:

>>> entry = Entry({(0,): Element(1 - x**2 * t, x**2)}, ((0,),))
>>> is_solution(Table(field, ((Element(x**2 * t - 1, x),),), (entry,)), dyck, Meter(10**6))
False
"""

from __future__ import annotations

from flint import fmpq

from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.substitution.equations import Equation, Equations, Symbol, Term
from cayley_tilings.series.substitution.fields import Element
from cayley_tilings.series.substitution.quotients import Quotients
from cayley_tilings.series.substitution.table import Table


def is_solution(table: Table, system: Equations, meter: Meter) -> bool:
    """True proves it. False may also mean that the field knows too few terms to tell."""
    if not _has_power_series(table, system, meter):
        return False
    if table.field.is_exponential:
        return _solves_as_exponential(table, system, meter)
    ring = Quotients(table, system.variables, meter)
    for unknown, equation in enumerate(system.equations):
        terms = [*equation.terms.items(), (_itself(unknown, equation), -1)]
        if not ring.is_zero(ring.total(ring.term(*pair) for pair in terms)):
            return False
    return True


def function_of(table: Table, system: Equations) -> Element | None:
    """Of a solution: the function of interest, up to a constant, or else its derivative if the
    table starts with one. None if the table has no value at the point."""
    value = table.start_at(system.point)
    scale = table.field.constant(fmpq(system.scale.numerator, system.scale.denominator))
    return value.times(scale) if table.field.series(value.bottom) else None


def _has_power_series(table: Table, system: Equations, meter: Meter) -> bool:
    """A factor whose coefficient of u^k has the factor x^k is a unit that keeps the least sizes."""
    field = table.field
    for unknown, (entry, equation) in enumerate(zip(table.entries, system.equations, strict=True)):
        least, slope = equation.least_size, 1
        if least is None or (unknown == 0 and table.starts_with_derivative):
            least, slope = 0, 0
        wanted = [(c, least + slope * sum(powers)) for powers, c in entry.numerator.items()]
        for number in {number for numbers in entry.denominator for number in numbers}:
            wanted += [(c, slope * k) for k, c in enumerate(table.factors[number], start=1)]
        arities = {len(entry.denominator), *map(len, entry.numerator)}
        meter.spend(len(wanted) * (100 + field.length))
        if arities != {equation.arity} or not all(field.has_factor(*pair) for pair in wanted):
            return False
    return True


def _solves_as_exponential(table: Table, system: Equations, meter: Meter) -> bool:
    """To multiply by x is now to integrate from 0. So an unknown less its terms of size 0 must
    start from 0, and have the others for its derivative."""
    if table.starts_with_derivative and system.reads_the_start:
        return False
    ring = Quotients(table, system.variables, meter)
    at_zero = Quotients(table.at_x_zero(), system.variables, meter)
    for unknown, equation in enumerate(system.equations):
        itself = _itself(unknown, equation), -1
        level = [(term, times) for term, times in equation.terms.items() if term.size == 0]
        later = [(t._replace(size=0), times) for t, times in equation.terms.items() if t.size == 1]
        assert len(level) + len(later) == len(equation.terms)
        if unknown == 0 and table.starts_with_derivative:
            later.append(itself)
        else:
            level.append(itself)
            if not at_zero.is_zero(at_zero.total(at_zero.term(*pair) for pair in level)):
                return False
        slope = ring.derivative(ring.total(ring.term(*pair) for pair in level))
        if not ring.is_zero(ring.total([slope, *(ring.term(*pair) for pair in later)])):
            return False
    return True


def _itself(unknown: int, equation: Equation) -> Term:
    return Term(Symbol(unknown, tuple((variable,) for variable in range(1, equation.arity + 1))))
