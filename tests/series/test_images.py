"""The numerical Taylor coefficients are those of the exact forms."""

from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings.series.differential.echelon import SMALL_PRIME
from cayley_tilings.series.differential.elimination import Elimination
from cayley_tilings.series.differential.forms import (
    ONE,
    ZERO,
    Expansion,
    Ring,
    Symbol,
    level,
    plain,
    summed,
)
from cayley_tilings.series.differential.images import _POINT, Germ, Images
from cayley_tilings.series.differential.journal import Journal
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Recursion, Unknown, Unrolled

RING = Ring(2)
N, U, V = RING.generators
UNKNOWNS = [
    Unknown(2, 1, {plain(0, (1, 2)): U + V}),
    Unknown(2, None, {Symbol(0, ((ZERO, 1), (1, 2))): 1 + U * V}),
]
NODES = st.lists(st.sampled_from([ONE, ZERO, 1, 2]), min_size=1, max_size=3).map(sorted).map(tuple)
SYMBOLS = st.builds(Symbol, st.integers(0, 1), st.tuples(NODES, NODES))
COEFFICIENTS = st.sampled_from([RING.one, N * U - 3, U * V**2 + N, (U - V) ** 2])
FACES = st.sampled_from([(1, 2), (1, 1), (ZERO, 1), (1, ONE), (ZERO, ZERO), (ONE, ZERO)])
ORDERS = st.tuples(st.integers(0, 2), st.integers(0, 2))
UNIT = Symbol(-1)


@settings(max_examples=60)
@given(st.lists(st.tuples(SYMBOLS, COEFFICIENTS), min_size=1, max_size=3), FACES, ORDERS)
def test_an_image_is_the_flat_form_at_the_point(terms, places, orders):
    unrolled = Unrolled(Recursion(RING, UNKNOWNS, plain(0, (ZERO, ZERO))), Meter(1e9))
    form, variables, images = summed(terms), max(0, *places), Images(unrolled)
    image = images.of(Germ(images, form, places).coefficient(orders).items(), variables)

    # A further symbol shows the factor by which flattening multiplies the form.
    exact = {**Expansion(RING, form, 2).at(places, orders), UNIT: RING.one}
    flat = Elimination(unrolled, Journal()).flattened(exact)
    scale = pow(int(flat.pop(UNIT)(*_POINT[:3])), -1, SMALL_PRIME)
    wanted = {s: int(p(*_POINT[:3])) * scale % SMALL_PRIME for s, p in flat.items()}
    assert {images.symbols[number]: entry for number, entry in image.items()} == {
        symbol: entry for symbol, entry in wanted.items() if level(symbol) == variables
    }
