"""Sparse linear systems over any field."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple

from cayley_tilings.support.budget import checkpoint


class Node(NamedTuple):
    """A sum of any number of nodes, or a product of two."""

    inputs: tuple[int, ...]
    is_product: bool = False


def is_linear(nodes: Sequence[Node], component: list[int]) -> bool:
    inside = set(component)
    return not any(nodes[i].is_product and inside.issuperset(nodes[i].inputs) for i in component)


def solve_linear(
    nodes: Sequence[Node],
    component: list[int],
    known: Mapping[int, Any],
    one: Any,
    wanted: Iterable[int],
    spend: Callable[[Any], None] = lambda value: checkpoint(),
) -> dict[int, Any]:
    """The values of at least the wanted nodes of a linear component, given those below it.

    In a productive system no pivot is 0. `spend` sees each value that is worked out.
    """
    # The key -1 of a row holds its constant.
    rows: dict[int, dict[int, Any]] = {index: {} for index in component}
    users: dict[int, set[int]] = {index: set() for index in (-1, *component)}

    def add(index: int, key: int, value: Any) -> None:
        row = rows[index]
        row[key] = row[key] + value if key in row else value
        users[key].add(index)
        spend(row[key])

    def times(first: Any, second: Any) -> Any:
        return second if first is one else first if second is one else first * second

    for index in component:
        inputs, is_product = nodes[index]
        if is_product:
            unknown, factor = sorted(inputs, key=lambda i: i not in rows)
            summands = [(unknown, known[factor])]
        else:
            summands = [(i, one) for i in inputs]
        for i, weight in summands:
            add(index, *((i, weight) if i in rows else (-1, times(weight, known[i]))))

    def fill(index: int) -> int:
        """Markowitz's bound on the entries that eliminating an unknown makes."""
        return (len(rows[index]) - 1) * (len(users[index]) - 1)

    queue = [(fill(index), index) for index in component]
    heapify(queue)
    eliminated: dict[int, dict[int, Any]] = {}
    while queue:
        promised, index = heappop(queue)
        if fill(index) > promised:
            heappush(queue, (fill(index), index))
            continue
        row = rows[index]
        for key in row:
            users[key].discard(index)
        if index in row:
            scale = one / (one - row.pop(index))
            row = {key: times(value, scale) for key, value in row.items()}
        eliminated[index] = row
        for user in sorted(users[index]):
            weight = rows[user].pop(index)
            for key, value in row.items():
                add(user, key, times(weight, value))
    needed = set(wanted)
    for index, row in eliminated.items():
        if index in needed:
            needed.update(row)
    values, zero = {-1: one}, one - one
    for index, row in reversed(eliminated.items()):
        if index in needed:
            summands = [times(weight, values[key]) for key, weight in row.items()]
            values[index] = sum(summands[1:], summands[0]) if summands else zero
            spend(values[index])
    del values[-1]
    return values
