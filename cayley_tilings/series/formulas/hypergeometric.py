"""The closed form of a sequence in which a(n)/a(n-1) is a rational function of n.

The Catalan numbers have the ratio 4 (n - 1/2)/(n + 1). Each factor is a shift of a *base* factor,
here n - 1/2 and n. The shifts telescope to a rational function, 1/(n + 1). The products of the base
factors are 1/2 * 3/2 * ... * (n - 1/2), which is (2n)!/(4^n n!), and n!. Together:

>>> print(hypergeometric_form(Recurrent([fmpz_poly([1, 1]), fmpz_poly([2, -4])], [1])))
a(n) = binomial(2*n, n)/(n + 1) for n >= 0
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly, nmod_mat

from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.algebraic.holonomic import recurrence_of
from cayley_tilings.series.formulas.linear import ClosedForm
from cayley_tilings.series.recurrent import Recurrent, safe_start
from cayley_tilings.series.relations import PRIME

_MOST_DEGREE = 16
_SPARE_TERMS = 4

_Monic = tuple[fmpq, ...]
"""A monic polynomial in n, from its constant term up."""


def hypergeometric_form(sequence: Recurrent | AlgebraicFunction) -> ClosedForm | None:
    """The closed form, if a recurrence of order 1 is proved for the sequence."""
    first_order = _of_order_one(sequence)
    if first_order is None:
        return None
    from sympy import Integer, Symbol

    below, above = first_order.weights
    shape = _product_of_ratios(-above, below)
    # Beyond the integer roots of its ratio, the shape has that ratio and is not 0.
    start = safe_start([below * above], len(first_order.first))
    terms, n = first_order.beginning(start + 1), Symbol("n")
    expression = shape * (Integer(terms[start]) / shape.subs(n, start).doit())
    while start > 0 and expression.subs(n, start - 1).doit() == terms[start - 1]:
        start -= 1
    return ClosedForm(expression, start)


def _of_order_one(sequence: Recurrent | AlgebraicFunction) -> Recurrent | None:
    """The terms suggest a recurrence before it is proved from their own, which for a function can
    take long to work out."""
    if isinstance(sequence, Recurrent):
        if len(sequence.weights) == 2:
            return sequence
        weights = _suggested_weights(sequence.terms(), len(sequence.first) + 1)
        return None if weights is None else sequence.satisfying(weights)
    # A polynomial that is added to a function raises the degree of its equation as much.
    weights = _suggested_weights(sequence.terms(), max(map(len, sequence.polynomial)) + 1)
    if weights is None:
        return None
    return recurrence_of(sequence.branch, sequence.differential_equation).satisfying(weights)


def _suggested_weights(endless: Iterator[int], start: int) -> list[fmpz_poly] | None:
    """By interpolating the ratio of the terms from a size on."""
    powers = range(_MOST_DEGREE + 1)
    terms = list(islice(endless, start + 2 * len(powers) + _SPARE_TERMS))
    if not all(terms[start - 1 :]):
        return None
    rows = []
    for n in range(start, len(terms)):
        ratio = fmpq(terms[n], terms[n - 1])
        rows.append([side * n**k for side in (ratio.numerator, ratio.denominator) for k in powers])
    matrix = fmpz_mat(rows)
    if nmod_mat(matrix, PRIME).rank() == matrix.ncols():  # The usual case, decided quickly.
        return None
    solutions, dimension = matrix.nullspace()
    if not dimension:
        return None
    solution = [solutions[row, 0] for row in range(matrix.ncols())]
    below, above = fmpz_poly(solution[: len(powers)]), fmpz_poly(solution[len(powers) :])
    common = below.gcd(above)
    return [below // common, above // common]


def _product_of_ratios(above: fmpz_poly, below: fmpz_poly) -> Any:
    """An expression T in n with T(n)/T(n-1) = above(n)/below(n) for all large n."""
    from sympy import Mul, Rational, Symbol

    rate = Fraction(int(above.leading_coefficient()), int(below.leading_coefficient()))
    bases: Counter[_Monic] = Counter()  # Each stands for its product over 1, 2, ..., n.
    factors: Counter[_Monic] = Counter()
    for polynomial, side in ((above, 1), (below, -1)):
        for factor, times in polynomial.factor()[1]:
            monic = fmpq_poly(factor) / factor.leading_coefficient()
            shift = int((monic[monic.degree() - 1] / monic.degree()).ceil())
            bases[_shifted(monic, -shift)] += side * times
            for step in range(shift):
                factors[_shifted(monic, -step)] += side * times
            for step in range(-shift):
                factors[_shifted(monic, step + 1)] -= side * times
    factorials = _gathered_factorials(bases)
    for multiple, times in factorials.items():
        rate /= Fraction(multiple**multiple) ** times
    n = Symbol("n")
    parts = [*_binomials(factorials), *_shifted_factorials(factorials, factors)]
    parts += [_product_up_to_n(base) ** times for base, times in bases.items()]
    parts += [_in_sympy(factor, n) ** times for factor, times in factors.items()]
    return Mul(*parts) * (1 if rate == 1 else Rational(rate) ** n)


def _gathered_factorials(bases: Counter[_Monic]) -> Counter[int]:
    """Take out of the bases each full set n, n - 1/q, ..., n - (q - 1)/q, whose products make
    (qn)!/q^(qn). This gives the power of (qn)! for each q."""
    factorials: Counter[int] = Counter()
    largest = max((int(base[0].denominator) for base in bases if len(base) == 2), default=0)
    for multiple in range(largest, 0, -1):
        members = [(fmpq(-k, multiple), fmpq(1)) for k in range(multiple)]
        powers = {bases[base] for base in members if base[0].denominator == multiple}
        if len(powers) == 1 and (times := powers.pop()):
            factorials[multiple] = times
            for base in members:
                bases[base] -= times
    return factorials


def _binomials(factorials: Counter[int]) -> list[Any]:
    """Take out of the factorials each (qn)! over (pn)! and ((q - p)n)!."""
    from sympy import Symbol, binomial

    n, found = Symbol("n"), []
    for whole in sorted(factorials, reverse=True):
        for part in range(1, whole // 2 + 1):
            below = Counter([part, whole - part])
            while factorials[whole] > 0 and all(factorials[q] <= -k for q, k in below.items()):
                factorials[whole] -= 1
                factorials.update(below)
                found.append(binomial(whole * n, part * n))
    return found


def _shifted_factorials(factorials: Counter[int], factors: Counter[_Monic]) -> list[Any]:
    """Each factorial takes up its neighbours among the factors: n! (n + 1) is (n + 1)!."""
    from sympy import Symbol, factorial

    found = []
    for multiple, times in factorials.items():
        side = 1 if times > 0 else -1
        for _ in range(abs(times)):
            shift = 0
            while side * factors[factor := (fmpq(shift + 1, multiple), fmpq(1))] > 0:
                factors[factor] -= side
                shift += 1
            while side * factors[factor := (fmpq(shift, multiple), fmpq(1))] < 0:
                factors[factor] += side
                shift -= 1
            found.append(factorial(multiple * Symbol("n") + shift) ** side)
    return found


def _product_up_to_n(base: _Monic) -> Any:
    from sympy import Product, Rational, RisingFactorial, Symbol

    n, k = Symbol("n"), Symbol("k")
    if len(base) == 2:
        return RisingFactorial(Rational(str(base[0] + 1)), n)
    return Product(notation.sympy_polynomial(fmpq_poly(list(base)), k), (k, 1, n))


def _shifted(monic: fmpq_poly, shift: int) -> _Monic:
    return tuple(monic(fmpq_poly([shift, 1])).coeffs())


def _in_sympy(factor: _Monic, n: Any) -> Any:
    """With whole coefficients, as a constant factor does not matter."""
    return notation.sympy_polynomial(fmpq_poly(list(factor)).numer(), n)
