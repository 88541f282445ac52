from math import comb

from flint import fmpz_mat, fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings.series.relations import relation


def test_the_equation_of_the_catalan_numbers():
    catalan = fmpz_poly([comb(2 * n, n) // (n + 1) for n in range(30)])
    found = relation([catalan**0, catalan, catalan**2], 30, 7)
    assert [p.coeffs() for p in found] == [[1], [-1], [0, 1]]
    assert relation([catalan**0, catalan], 30, 12) is None


def test_coefficients_beyond_one_prime():
    top, ratio = 3**200, 7**90
    series = fmpz_poly([top * ratio**n for n in range(12)])
    found = relation([series, fmpz_poly([1])], 12, [1, 0])
    assert [p.coeffs() for p in found] == [[1, -ratio], [-top]]
    assert relation([series, fmpz_poly([1])], 12, [1, 0], most_bits=317) == found
    assert relation([series, fmpz_poly([1])], 12, [1, 0], most_bits=200) is None


@settings(max_examples=150)
@given(
    st.lists(
        st.tuples(st.lists(st.integers(-2, 2), min_size=7, max_size=7), st.integers(0, 3)),
        min_size=1,
        max_size=3,
    )
)
def test_a_relation_is_found_exactly_when_the_matrix_has_a_kernel(rows):
    series, bounds = [fmpz_poly(terms) for terms, _ in rows], [bound for _, bound in rows]
    shifted = [([0] * k + terms)[:7] for terms, bound in rows for k in range(bound + 1)]
    found = relation(series, 7, bounds)
    assert (found is None) == (fmpz_mat(shifted).rank() == len(shifted))
    if found:
        assert any(found) and all(p.degree() <= b for p, b in zip(found, bounds, strict=True))
        assert not sum(p * s for p, s in zip(found, series, strict=True)).truncate(7)
