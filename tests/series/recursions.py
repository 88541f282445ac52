"""Random recursions in one variable."""

from hypothesis import strategies as st

from cayley_tilings.series.differential.forms import ZERO, Ring, Symbol, plain, summed
from cayley_tilings.series.differential.recursion import Recursion, Unknown

RING = Ring(1)
N, U = RING.generators
AT_ZERO = plain(0, (ZERO,))
NODES = st.sampled_from([(1,), (1,), (ZERO,), (ZERO, 1), (1, 1), (ZERO, ZERO), (ZERO, ZERO, 1)])
MOVES = st.lists(st.tuples(st.integers(0, 1), NODES, st.integers(0, 2)), min_size=1, max_size=3)


@st.composite
def recursions(draw):
    """Two unknowns. Each move reads one of them at some nodes, times a power of u."""
    forms = [summed((Symbol(to, (at,)), U**k) for to, at, k in draw(MOVES)) for _ in range(2)]
    return Recursion(RING, [Unknown(1, 1, form) for form in forms], AT_ZERO)
