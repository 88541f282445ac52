"""Uniform words of a grammar."""

from __future__ import annotations

import random
from typing import NamedTuple

from cayley_tilings.insertion.counters.table import WAIT
from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.stacks.counts import Paths, StackCounts, excess_of
from cayley_tilings.insertion.stacks.grammar import edges, sizes_of
from cayley_tilings.support.budget import checkpoint


class _Part(NamedTuple):
    """The path with an index, among those from a configuration to an exit with an excess."""

    source: Paths
    end: Paths
    excess: int
    number: int
    hidden: tuple[int, ...]
    """The number of slots behind each stand-in."""


class GrammarWords:
    """The words of one positive size, from counts that are used for nothing else."""

    def __init__(self, counts: StackCounts, size: int) -> None:
        self._counts, self._size = counts, size
        for _ in range(size):
            self.total = counts.next_term()

    def sample(self, source: random.Random) -> list[Letter]:
        """The letters of a uniform word. There must be one."""
        return self.letters(source.randrange(self.total))

    def letters(self, number: int) -> list[Letter]:
        """Each number below the total gives another word."""
        start = self._counts.start
        assert start is not None
        [end] = start.series
        letters, waiting = [], [_Part(start, end, self._size - 1, number, ())]
        while waiting:
            checkpoint()
            part = waiting.pop()
            if part.source.window is not None:
                waiting += reversed(self._halves(part, part.source.window))
            elif part.source is not part.end:
                letter, rest = self._first_letter(part)
                letters.append(letter)
                waiting.append(rest)
        return [letter for letter in letters if letter.kind != WAIT]

    def _first_letter(self, part: _Part) -> tuple[Letter, _Part]:
        counts, number = self._counts, part.number
        for letter, reached in edges(counts.rules, part.source.configuration, part.hidden):
            target, left = (
                counts.paths_of(reached),
                part.excess - excess_of(letter, counts.encoding),
            )
            ways = target.count(part.end, left) if left >= 0 else 0
            if number < ways:
                return letter, part._replace(source=target, excess=left, number=number)
            number -= ways
        raise AssertionError("the number is below the count")

    def _halves(self, part: _Part, window: Paths) -> tuple[_Part, _Part]:
        """The path of the window, and the path after it."""
        rules, (state, values), number = self._counts.rules, part.source.configuration, part.number
        call, sizes = rules.call_of(state), sizes_of(rules.runs_of(state), values, part.hidden)
        assert call is not None
        hidden = tuple([sum(sizes[run] for run in runs) for runs in call.hidden])
        for middle, target in part.source.returns.items():
            for excess in range(part.excess + 1):
                if target is not None and (inner := window.count(middle, excess)):
                    ways = inner * target.count(part.end, part.excess - excess)
                    if number < ways:
                        later, first = divmod(number, inner)
                        rest = _Part(target, part.end, part.excess - excess, later, part.hidden)
                        return _Part(window, middle, excess, first, hidden), rest
                    number -= ways
        raise AssertionError("the number is below the count")
