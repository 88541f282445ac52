"""Reference values.

size3.tsv is a sample of the classes of size-3 patterns, with terms by an independent brute force
and the sizes of their minimal automata. published.tsv names the source of each of its rows.
"""

import csv
from pathlib import Path

import sympy

DATA = Path(__file__).parent / "data"
x = sympy.Symbol("x")


def _rows(name):
    with (DATA / name).open() as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def _numbers(text):
    return [int(term) for term in text.split(",")]


SIZE3 = [
    (
        basis,
        {e: int(n) for e, n in (("vertical", vertical), ("horizontal", horizontal)) if n != "-"},
        _numbers(terms),
    )
    for basis, vertical, horizontal, terms in _rows("size3.tsv")
]
REGULAR = [row for row in SIZE3 if row[1]]
PUBLISHED = [(family, basis, _numbers(terms)) for family, basis, terms, _ in _rows("published.tsv")]

HARE = "231_312_2121"
HARE_TERMS = [1, 1, 3, 11, 41, 151, 553, 2023, 7401, 27079, 99081]
HARE_FUNCTION = (1 - 4 * x + 4 * x**2 - 2 * x**3) / (1 - 5 * x + 6 * x**2 - 4 * x**3)


def same(first, second):
    return sympy.simplify(first - second) == 0


def expansion(function, size):
    function = sympy.sympify(function)
    if function.free_symbols == {x} and function.is_rational_function(x):
        # Dividing modulo a power of x is far quicker than sympy's series.
        numerator, denominator = sympy.fraction(sympy.cancel(function))
        modulus = x ** (size + 1)
        series = sympy.rem(numerator * sympy.invert(denominator, modulus, x), modulus, x).expand()
    else:
        series = sympy.series(function, x, 0, size + 1).removeO().expand()
    return [series.coeff(x, n) for n in range(size + 1)]


COUNTERS = [(basis, int(counters)) for basis, counters in _rows("counters.tsv")]
"""Classes that are not regular, and how many counters are known to suffice."""
