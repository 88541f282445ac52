"""What depends on what. Importing networkx would cost more than most classes do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

Successors = Sequence[Sequence[int]]
"""For each vertex its targets, repeated for parallel edges."""


def strong_components(successors: Sequence[Iterable[int]], start: int) -> list[list[int]]:
    """The components that `start` reaches, each listed after all that it reaches (Tarjan)."""
    finished = len(successors) + 1
    low = [0] * len(successors)
    low[start] = 1
    waiting = [start]
    path = [(start, 1, iter(successors[start]))]
    components = []
    while path:
        vertex, height, rest = path[-1]
        least = low[vertex]
        for target in rest:
            reached = low[target]
            if reached < least:
                if not reached:
                    waiting.append(target)
                    low[vertex], low[target] = least, len(waiting)
                    path.append((target, len(waiting), iter(successors[target])))
                    break
                least = reached
        else:
            path.pop()
            if least == height:
                components.append(waiting[height - 1 :])
                del waiting[height - 1 :]
                for member in components[-1]:
                    low[member] = finished
            else:
                low[vertex] = least
                low[path[-1][0]] = min(low[path[-1][0]], least)
    return components


def derivable(rules: Iterable[tuple[Any, Sequence[Any]]]) -> set[Any]:
    """The least set that holds the result of each rule whose premises it holds."""
    waiting, found, users = list(rules), set(), defaultdict(list)
    for result, premises in waiting:
        if missing := [premise for premise in premises if premise not in found]:
            users[missing[0]].append((result, premises))
        elif result not in found:
            found.add(result)
            waiting += users.pop(result, ())
    return found
