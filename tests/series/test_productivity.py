from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings.series.productivity import NotProductiveError, counting_order

CLASSES = 4
NUMBERS = st.integers(0, CLASSES - 1)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.dictionaries(st.tuples(NUMBERS, NUMBERS), st.integers(-2, 2), max_size=7))
def test_productive_exactly_if_every_cycle_has_a_positive_sum(shifts):
    needs = [(*pair, shift) for pair, shift in shifts.items()]
    cycles = [
        list(zip(path, path[1:] + path[:1], strict=True))
        for length in range(1, CLASSES + 1)
        for path in permutations(range(CLASSES), length)
    ]
    if any(set(cycle) <= set(shifts) and sum(map(shifts.get, cycle)) <= 0 for cycle in cycles):
        with pytest.raises(NotProductiveError):
            counting_order(CLASSES, needs)
        return
    order = counting_order(CLASSES, needs)
    assert sorted(order) == list(range(CLASSES))
    if min(shifts.values(), default=0) >= 0:
        assert all(order.index(c) < order.index(p) for p, c, shift in needs if not shift)
