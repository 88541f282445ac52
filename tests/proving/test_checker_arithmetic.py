"""The checker's own arithmetic, against FLINT and against definitions."""

from fractions import Fraction
from math import prod

import pytest
from flint import fmpz_mpoly_ctx, fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings.checker import Rejected
from cayley_tilings.checker.polynomials import beyond_the_roots, read_polynomial
from cayley_tilings.checker.series import Field, Quotient, pins_a_root
from cayley_tilings.checker.tables import divided_quotient

RING = fmpz_mpoly_ctx.get(("x", "u", "v"), "lex")
X, U, V = RING.gens()
COEFFICIENTS = st.one_of(st.integers(-3, 3), st.sampled_from([2**64, -(2**64), 2**64 - 1]))
POLYNOMIALS = st.dictionaries(st.tuples(*[st.integers(0, 4)] * 3), COEFFICIENTS, max_size=25).map(
    RING.from_dict
)


def ours(polynomial, names="xuvp"):
    return read_polynomial(str(polynomial), "it", names)


@given(POLYNOMIALS, POLYNOMIALS)
def test_the_ring_operations(first, second):
    assert ours(first) * ours(second) == ours(first * second)
    assert ours(first) - ours(second) == ours(first - second)
    assert ours(first).derivative("u") == ours(first.derivative(1))
    assert ours(first).shifted(-3) == ours(first.compose(X - 3, U, V))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("height", [1, 2**10 - 1, 2**10])
def test_a_product_whose_coefficients_are_as_large_as_can_be(height, sign):
    flat = sum(height * X**k for k in range(16))
    assert ours(flat) * ours(sign * flat) == ours(sign * flat * flat)


@given(POLYNOMIALS)
def test_divided_differences(polynomial):
    def at(node):
        return polynomial.compose(X, node + 0 * X, V)

    def divided(*nodes):
        return ours(polynomial).divided("u", (nodes,))

    across = (at(U) - at(V)) / (U - V)
    assert divided("u", "v") == divided("v", "u") == ours(across)
    assert divided("1", "u", "v") == ours((across - (at(1) - at(V)) / (1 - V)) / (U - 1))
    assert divided("u", "u") == ours(polynomial.derivative(1))
    swapped = ours(polynomial).divided("uv", (("v",), ("u",)))
    assert swapped == ours(polynomial.compose(X, V, U))


def test_the_divided_difference_of_a_quotient():
    """Each node of 1/(1 - xz) gives one more factor of that form, and all but one a factor x."""
    top, bottom = divided_quotient(Quotient(ours(1), (ours("1 - x*u"),)), "u", ("0", "v", "v"))
    assert top * ours((1 - X * V) ** 2) == prod(bottom, start=ours(X**2))


@settings(max_examples=20)
@given(st.lists(st.integers(-20, 10**6), max_size=3), st.integers(0, 30), st.integers(1, 9))
def test_the_last_integer_root(roots, start, offset):
    n = fmpz_poly([0, 1])
    polynomial = prod((n - root for root in roots), start=(2 * n - 101) * (n**2 - 60 * n + 901))
    written = RING.from_dict({(k, 0, 0): c for k, c in enumerate(polynomial.coeffs())})
    expected = max([start, *(root + 1 for root in roots)])
    assert beyond_the_roots(ours(written), start) == expected
    # A length counts only if it is a root of every coefficient.
    assert beyond_the_roots(ours(written * ((X - 50) * U + X - 50 - offset)), start) == expected


@pytest.mark.parametrize(
    "text", ["", "x +", "+ x", "2x", "x^", "x^-1", "x^10000", "w", "x*x*x*x", "1.5", "٣", 3, "x\n"]
)
def test_text_that_is_no_polynomial(text):
    with pytest.raises(Rejected, match="not a certificate"):
        read_polynomial(text, "it", "xu")


def test_hensels_lemma_needs_both_conditions():
    assert pins_a_root(ours("x*p^2 - p + 1"), "p", [1, 1, 2, 5])
    assert not pins_a_root(ours("x*p^2 - p + 1"), "p", [1, 1, 2, 6])
    nearly = ours("p^2 - 2*p + 1 - x^2 - x^3")  # The roots are 1 + x + x^2/2 + ... and one more.
    assert pins_a_root(nearly, "p", [1, 1, Fraction(1, 2)])
    assert not pins_a_root(nearly, "p", [1])  # Both roots begin so.
    assert not pins_a_root(nearly, "p", [1, 1, 0])  # The residue starts at x^3, and still is wrong.


def test_the_exponentials_have_their_series_and_derivatives():
    field = Field(8)
    field.add_exponentials(read_polynomial("2*E - 2", "it", "E"), 2)
    assert [a * prod(range(1, n + 1)) for n, a in enumerate(field.series["W"])][4:] == [
        *(15, 52, 203, 877)
    ]
    top, bottom = field.derivative(Quotient(read_polynomial("W", "it", "W")))
    assert top == prod(bottom, start=read_polynomial("E*W", "it", "EW"))
    with pytest.raises(Rejected, match="not 0 at x = 0"):
        Field(8).add_exponentials(read_polynomial("E", "it", "E"), 1)
