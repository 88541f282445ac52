"""Iterating an automaton's sympy equations. FLINT does the algebra, as `sympy.cancel` is slow."""

from functools import reduce

import sympy
from flint import fmpz_mpoly_ctx
from sympy.core.function import AppliedUndef


class Quotient:
    def __init__(self, top, bottom):
        common = top.gcd(bottom)
        self.top, self.bottom = top / common, bottom / common

    def plus(self, other):
        top = self.top * other.bottom + other.top * self.bottom
        return Quotient(top, self.bottom * other.bottom)

    def times(self, other):
        return Quotient(self.top * other.top, self.bottom * other.bottom)

    def power(self, exponent):
        top, bottom = (self.top, self.bottom) if exponent > 0 else (self.bottom, self.top)
        return Quotient(top ** abs(exponent), bottom ** abs(exponent))

    def derivative(self, index):
        top = self.top.derivative(index) * self.bottom - self.top * self.bottom.derivative(index)
        return Quotient(top, self.bottom**2)


def iterated_terms(equations, rounds):
    """The coefficients of the first right side, once the other equations have been applied so many
    times to functions that start at 0."""
    whole, *others = equations
    symbols = list(sympy.ordered(sympy.Tuple(*equations).atoms(sympy.Symbol)))
    ring = fmpz_mpoly_ctx.get(("t", len(symbols)), "lex")
    one = ring.constant(1)

    def substituted(function, variables, arguments):
        images = dict(zip(symbols, ring.gens(), strict=True))
        for variable, argument in zip(variables, map(value, arguments), strict=True):
            images[variable] = argument.top / argument.bottom
        parts = [part.compose(*images.values()) for part in (function.top, function.bottom)]
        assert parts[1], "a function is read at a pole"
        return Quotient(*parts)

    def value(side):
        match side:
            case sympy.Symbol():
                return Quotient(ring.gens()[symbols.index(side)], one)
            case sympy.Rational():
                return Quotient(side.p * one, side.q * one)
            case sympy.Add():
                return reduce(Quotient.plus, map(value, side.args))
            case sympy.Mul():
                return reduce(Quotient.times, map(value, side.args))
            case sympy.Pow() if side.exp.is_Integer:
                return value(side.base).power(int(side.exp))
            case sympy.Derivative():
                indices = map(symbols.index, side.variables)
                return reduce(Quotient.derivative, indices, value(side.expr))
            case sympy.Subs():
                return substituted(value(side.expr), side.variables, side.point)
            case AppliedUndef():
                return substituted(*known[side.func], side.args)
        raise AssertionError(f"an equation holds {side}")

    known = {e.lhs.func: (Quotient(0 * one, one), e.lhs.args) for e in others}
    for _ in range(rounds):
        known = {e.lhs.func: (value(e.rhs), e.lhs.args) for e in others}
    total, (x,) = value(whole.rhs), whole.lhs.args
    terms = (total.top / total.bottom).terms()
    polynomial = sympy.Poly.from_dict({tuple(map(int, k)): int(c) for k, c in terms}, symbols)
    return sympy.Poly(polynomial.as_expr(), x).all_coeffs()[::-1]
