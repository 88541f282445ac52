import tracemalloc

import psutil
import pytest

from cayley_tilings import Av, MemoryLimitError, limits
from cayley_tilings.insertion.counters import layer
from cayley_tilings.insertion.counters.counts import Counts


def test_a_layer_that_cannot_fit_is_refused_before_it_is_built():
    counts = Counts(Av("<11>").counter_automaton()._table, "alphabet", 10_000)
    megabytes = psutil.Process().memory_info().rss / 2**20 + 200
    tracemalloc.start()
    try:
        with pytest.raises(MemoryLimitError), limits(memory=megabytes):
            counts.first()
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_a_long_list_can_be_stopped_while_it_is_built(monkeypatch):
    checks = []
    monkeypatch.setattr(layer, "checkpoint", lambda: checks.append(None))
    assert layer.filled(7, 1_000_001) == [7] * 1_000_001
    assert len(checks) >= 10
