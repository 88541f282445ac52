"""Walks weighted by several variables, and walk counts beyond the table."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from math import prod

import psutil
import pytest

from cayley_tilings import Av, MemoryLimitError, limits
from cayley_tilings.series.rational import interpolation, unit_terms
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.graphs import WeightedGraph, grouped
from cayley_tilings.series.rational.walks import (
    WalkCounts,
    total_weight_function,
    weighted_walk_function,
)


def random_rows(seed, size, variables):
    """A cycle with some more edges, and last the end."""
    source = random.Random(seed)
    targets = [[(v + 1) % size, *source.choices(range(size + 1), k=v % 3)] for v in range(size)]
    targets[-1].append(size)
    rows = [[(tuple(source.choices((0, 0, 1, 2), k=variables)), t) for t in row] for row in targets]
    return [*map(grouped, rows), ()]


def walks(rows, point, length):
    counts = [[int(not row) for row in rows]]
    for _ in range(length):
        last = counts[-1]
        counts.append(
            [sum(prod(map(pow, point, e)) * last[t] for e, to in row for t in to) for row in rows]
        )
    return counts


@pytest.mark.parametrize(("size", "variables"), [(4, 1), (19, 1), (6, 2), (17, 2), (7, 3)])
@pytest.mark.parametrize("seed", range(2))
def test_weighted_walks(seed, size, variables):
    rows, point = random_rows(seed, size, variables), (7, -11, 13)[:variables]
    function = weighted_walk_function(rows, 0, size, "xyzu"[: variables + 1])
    found = [poly(0, *point) for poly in islice(function.coefficients(), 2 * size + 5)]
    assert found == [row[0] for row in walks(rows, point, 2 * size + 4)]
    if variables == 1:
        totals = [poly.derivative("y")(0, 1) for poly in islice(function.coefficients(), 50)]
        assert list(islice(total_weight_function(rows, 0, size).terms(), 50)) == totals


@pytest.mark.parametrize("extra", [(1, 1), (3, 0), (1, 1000)])
def test_a_wrong_denominator_is_not_accepted(monkeypatch, extra):
    graph = WeightedGraph(random_rows(0, 9, 1), "xy")
    expected, candidate = interpolation.solve(graph, 0, 9), interpolation._candidate

    def spoiled(graph, end, attempt):
        terms, order = candidate(graph, end, attempt)
        return {**terms, extra: terms.get(extra, 0) + 1} if attempt == 0 else terms, order

    monkeypatch.setattr(interpolation, "_candidate", spoiled)
    assert interpolation.solve(graph, 0, 9) == expected


@pytest.mark.parametrize("bits", [1, 300])
@pytest.mark.parametrize("size", [1, 5, 16])
def test_counts_beyond_the_table_in_any_order_and_thread(monkeypatch, size, bits):
    monkeypatch.setattr(unit_terms, "_MOST_TABLED_BITS", bits)
    rows = random_rows(size, size, 1)
    counts, expected = (
        WalkCounts(WeightedGraph(rows, "xy").successors, 0, size),
        walks(rows, [1], 90),
    )

    def check(seed):
        counts.reach(60 + 10 * seed)
        lengths = [*range(60 + 10 * seed, -1, -1), *random.Random(seed).choices(range(60), k=40)]
        return all(counts.count([n % size], n) == expected[n][n % size] for n in lengths)

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(check, range(4)))


def test_a_sample_does_not_depend_on_the_table(monkeypatch):
    expected = Av("231, 312, 2121").random(400, seed=1)
    monkeypatch.setattr(unit_terms, "_MOST_TABLED_BITS", 1000)
    av = Av("231, 312, 2121")
    assert av.random(400, seed=1) == av.random(400, seed=1) == expected


def test_a_huge_product_is_refused_before_flint_tries_it():
    held = psutil.Process().memory_info().rss / 2**20
    with pytest.raises(MemoryLimitError), limits(memory=held + 100):
        RationalFunction([1], [1, -1, -1]).coefficient(2 * 10**8)
