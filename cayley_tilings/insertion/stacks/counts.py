"""Counting the paths of a grammar, one size after another.

The *excess* of a path is the number of its points, plus the slots that it leaves, less the slots
that it began with. No letter lowers it, and a word of size n has excess n - 1. Each configuration
that is met keeps a series for each of its exits, which counts the paths by their excess. A call
multiplies two matrices of such series. Its next coefficient needs only earlier ones, or those of
configurations with fewer slots, so the series grow together and no work is spent on later terms.

For example, let a slot be filled, or be split into one that is open and one that is frozen. Then a
path of the start S is the first letter, or the second and a call. The window of that call is S
again with a stand-in. So S = x + xS^2:

>>> from cayley_tilings.insertion.counters.table import Move
>>> from cayley_tilings.insertion.stacks.grammar import SLOT, STAND_IN, Call, GrammarTable, Jump
>>> def moves(filled, split):
...     return Move(0, 0, 0, (), "f", 1, filled, ()), Move(0, 0, 0, (), "m", 1, split, ())
>>> window = Jump(3, ())
>>> table = GrammarTable(
...     runs=((SLOT,), (), (SLOT, SLOT), (SLOT, STAND_IN), (STAND_IN,), (SLOT, SLOT, STAND_IN)),
...     moves=(moves(1, 2), (), (), moves(4, 5), (), ()),
...     calls=(None, None, Call(window, (range(1, 2),)), None, None, Call(window, (range(1, 3),))),
...     returns=({}, {}, {4: Jump(0, ())}, {}, {}, {4: window}),
...     exits=((1,), (1,), (1,), (4,), (4,), (4,)),
... )
>>> counts = StackCounts(table, "vertical")
>>> [counts.next_term() for _ in range(9)]
[1, 0, 1, 0, 2, 0, 5, 0, 14]
"""

from __future__ import annotations

from collections import Counter
from operator import mul

from cayley_tilings.insertion.counters.table import WAIT, Configuration
from cayley_tilings.insertion.encoding.letters import (
    EMPTY_KIND,
    EncodingName,
    Letter,
    counts_a_value,
    growth,
)
from cayley_tilings.insertion.stacks.grammar import COUNTER, Rules, edges
from cayley_tilings.support.progress import Progress

STEPS_PER_UNIT = 1800
_PRODUCTS_PER_STEP = 12
_STEPS_FOR_AN_EDGE = 8


class Paths:
    """Those of one configuration, for the excesses below `length`."""

    __slots__ = ("configuration", "length", "returns", "series", "targets", "window")

    def __init__(self, configuration: Configuration) -> None:
        self.configuration, self.length = configuration, 0
        self.series: dict[Paths, list[int]] = {}
        """By exit, and from the greatest excess down. Each goes as far as its last number that is
        not 0, so that a longer series has an earlier first path."""
        self.targets: list[tuple[Paths, int, int]] = []
        """With moves: each with the excess of its letters, and their weight."""
        self.window: Paths | None = None
        self.returns: dict[Paths, Paths | None] = {}

    def count(self, end: Paths, excess: int) -> int:
        series, at = self.series.get(end, ()), self.length - 1 - excess
        return series[at] if at < len(series) else 0


def excess_of(letter: Letter, encoding: EncodingName) -> int:
    return 0 if letter.kind == WAIT else growth(letter, encoding) + (letter.kind != EMPTY_KIND)


class StackCounts:
    """The words of size 1, 2, 3, ... in turn. With `bits_per_value`, one with k distinct values
    counts as 2^(k * bits_per_value). It must be thrown away if it is interrupted."""

    def __init__(self, rules: Rules, encoding: EncodingName, bits_per_value: int = 0) -> None:
        self.rules, self.encoding, self._bits = rules, encoding, bits_per_value
        self.size = self.work = 0
        self._known: dict[Configuration, Paths] = {}
        self.start: Paths | None = None
        if (first := rules.start) is not None:
            self.start = self.paths_of((first, (1,) * rules.runs_of(first).count(COUNTER)))
        self._waiting: list[tuple[Paths, int]] = []

    def paths_of(self, configuration: Configuration) -> Paths:
        if (paths := self._known.get(configuration)) is None:
            paths = self._known[configuration] = Paths(configuration)
        return paths

    def next_term(self) -> int:
        with Progress(f"Counting size {self.size + 1}", "steps") as progress:
            while (term := self.advance(2000)) is None:
                progress.advance(2000)
        return term

    def advance(self, work: int) -> int | None:
        """Do about so much work on the next term, and return that if it is finished."""
        if self.start is None:
            self.size += 1
            return 0
        waiting, stop = self._waiting, self.work + work
        if not waiting:
            waiting.append((self.start, self.size))
        while waiting:
            if self.work > stop:
                return None
            paths, excess = waiting[-1]
            if paths.length > excess:
                waiting.pop()
            elif missing := self._missing(paths):
                waiting += missing
            else:
                self._extend(paths)
        self.size += 1
        return sum(series[0] for series in self.start.series.values())

    def _missing(self, paths: Paths) -> list[tuple[Paths, int]]:
        """What the next coefficient needs, and is not there yet."""
        excess = paths.length
        if not excess and not paths.targets and paths.window is None:
            self._prepare(paths)
        if (window := paths.window) is None:
            self.work += 1 + len(paths.targets) // 4
            return [(to, excess - e) for to, e, _ in paths.targets if to.length + e <= excess]
        if window.length <= excess:
            return [(window, excess)]
        missing = []
        self.work += 1 + len(window.series) // 2
        for end, series in window.series.items():
            left = excess - window.length + len(series)
            if left >= 0:
                if end not in paths.returns:
                    paths.returns[end] = self._return(paths, end)
                if (to := paths.returns[end]) is not None and to.length <= left:
                    missing.append((to, left))
        return missing

    def _prepare(self, paths: Paths) -> None:
        state, values = paths.configuration
        if self.rules.is_exit(state):
            return
        if (call := self.rules.call_of(state)) is not None:
            paths.window = self.paths_of(call.window.at(values))
            return
        weights: Counter[tuple[Configuration, int]] = Counter()
        for letter, target in edges(self.rules, paths.configuration):
            is_marked = letter.kind not in (EMPTY_KIND, WAIT) and counts_a_value(
                letter, self.encoding
            )
            weights[target, excess_of(letter, self.encoding)] += 1 << self._bits if is_marked else 1
            self.work += _STEPS_FOR_AN_EDGE
        paths.targets = [(self.paths_of(to), e, weight) for (to, e), weight in weights.items()]

    def _return(self, paths: Paths, end: Paths) -> Paths | None:
        (state, values), (end_state, end_values) = paths.configuration, end.configuration
        self.work += _STEPS_FOR_AN_EDGE
        jump = self.rules.return_of(state, end_state)
        return None if jump is None else self.paths_of(jump.at(values + end_values))

    def _extend(self, paths: Paths) -> None:
        if paths.window is not None:
            totals = self._by_a_call(paths, paths.window)
        elif paths.length == 0 and self.rules.is_exit(paths.configuration[0]):
            totals = {paths: 1}
        else:
            totals = self._by_moves(paths)
        for end, series in paths.series.items():
            series.insert(0, totals.pop(end, 0))
        paths.series.update((end, [total]) for end, total in totals.items() if total)
        paths.length += 1
        self.work += 4 + len(paths.series)

    def _by_moves(self, paths: Paths) -> dict[Paths, int]:
        totals: dict[Paths, int] = {}
        get = totals.get
        for target, excess, weight in paths.targets:
            if excess <= paths.length:
                at = target.length - 1 - paths.length + excess
                self.work += 1 + len(target.series) // 2
                for end, series in target.series.items():
                    if at < len(series):
                        totals[end] = get(end, 0) + weight * series[at]
        return totals

    def _by_a_call(self, paths: Paths, window: Paths) -> dict[Paths, int]:
        totals: dict[Paths, int] = {}
        get, skipped = totals.get, window.length - 1 - paths.length
        for middle, series in window.series.items():
            if skipped < len(series) and (target := paths.returns[middle]) is not None:
                rising = series[skipped:][::-1]
                at = target.length - len(rising)
                self.work += 2 + len(target.series) * (2 + len(rising) // _PRODUCTS_PER_STEP)
                for end, falling in target.series.items():
                    if at < len(falling):
                        totals[end] = get(end, 0) + sum(map(mul, rising, falling[at:]))
        return totals
