"""Trimming and merging the vertices of a directed graph, which are numbered from 0."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from cayley_tilings.support.budget import checkpoint

Signature = Callable[[list[int]], Hashable]
"""What one vertex sees of its targets, given the block of every vertex."""


def leading_to(ends: Iterable[int], successors: Iterable[Iterable[int]]) -> set[int]:
    """The ends, and the vertices with a path to one. A target that has no row leads nowhere.

    >>> sorted(leading_to([2], [[1, 3], [2], [], [3]]))
    [0, 1, 2]
    """
    sources: defaultdict[int, list[int]] = defaultdict(list)
    for source, targets in enumerate(successors):
        for target in targets:
            sources[target].append(source)
    waiting = list(ends)
    found = set(waiting)
    while waiting:
        checkpoint()
        new = set(sources[waiting.pop()]) - found
        found |= new
        waiting += new
    return found


def coarsest_blocks(kinds: Iterable[Hashable], signatures: Sequence[Signature]) -> list[int]:
    """The block of each vertex, named by its first vertex, in the coarsest partition whose blocks
    each have one kind and one signature. This is Moore's refinement.

    Here 0 and 2 both lead to a vertex of kind "b", but 1 does not:

    >>> from operator import itemgetter
    >>> coarsest_blocks("aaab", [itemgetter(target) for target in (3, 0, 3, 3)])
    [0, 1, 0, 3]
    """
    by_kind: dict[Hashable, list[int]] = {}
    block = []
    for vertex, kind in enumerate(kinds):
        group = by_kind.setdefault(kind, [])
        group.append(vertex)
        block.append(group[0])
    unsettled = [group for group in by_kind.values() if len(group) > 1]
    changed = True
    while changed:
        changed = False
        groups, unsettled = unsettled, []
        for group in groups:
            checkpoint()
            parts: dict[Hashable, list[int]] = {}
            for vertex in group:
                parts.setdefault(signatures[vertex](block), []).append(vertex)
            if len(parts) > 1:
                changed = True
                for part in parts.values():
                    for vertex in part:
                        block[vertex] = part[0]
            unsettled += [part for part in parts.values() if len(part) > 1]
    return block
