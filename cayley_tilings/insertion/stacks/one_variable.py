"""The equations of a grammar in a single catalytic variable u, if it has such equations.

A state with moves and one counter a has a function for each exit, in which u^(a - 1) marks the
counter. A call is written out as products of such functions, so it may have any number of counters.
For example, a letter in the middle of a run leaves b slots before it and c after it. If it leads to
a call of G(b) that returns to H(c), the sum over all b and c gives x u^2 G(u) H(u).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from cayley_tilings.insertion.counters.table import AFTER, BEFORE, Length, Move
from cayley_tilings.insertion.stacks.grammar import COUNTER, GrammarTable, Jump
from cayley_tilings.series.algebraic.layers import Factor, Monomial, OtherKindError, Side, merged
from cayley_tilings.series.differential.meter import Meter

Pair = tuple[int, int]
"""A state, and one of its exits."""
_Parts = tuple[tuple[Pair, tuple[Length, ...]], ...]
"""A product of the paths of some pairs, each with its counters."""
_FOR_A_PRODUCT = 30


class OneVariable(NamedTuple):
    """Unknown 0 is the function of the class."""

    sides: Sequence[Side]
    unknowns: dict[Pair, int]
    """Pairs with the same equation share an unknown."""


def equations_in_one_variable(table: GrammarTable, empty_words: int, meter: Meter) -> OneVariable:
    """Or an `OtherKindError` that says why there are none."""
    writer = _Writer(table, meter)
    whole = Counter({Monomial(0, 0, ()): empty_words})
    if table.start is not None:
        start = Jump(table.start, (Length(1),) * table.runs[table.start].count(COUNTER))
        for end in table.exits[table.start]:
            writer.add(whole, Monomial(0, 0, ()), writer.paths(start, end), ())
    sides: list[Side] = [whole]
    for pair in writer.pairs:  # They grow as equations are written.
        sides.append(writer.side(*pair))
    sides, numbers = merged(sides)
    return OneVariable(sides, dict(zip(writer.pairs, numbers[1:], strict=True)))


class _Writer:
    def __init__(self, table: GrammarTable, meter: Meter) -> None:
        self._table, self._meter = table, meter
        self.pairs: list[Pair] = []
        self._numbers: dict[Pair, int] = {}

    def side(self, state: int, end: int) -> Side:
        side: Counter[Monomial] = Counter()
        if self._table.calls[state] is not None:
            self.add(side, Monomial(0, 0, ()), self._call(Jump(state, ()), end, ()), ())
        for move in self._table.moves[state]:
            if not move.size and COUNTER in self._table.runs[state]:
                raise OtherKindError("a state with a counter has a move that inserts no point")
            weight = Monomial(move.size, (move.before or 0) + (move.after or 0), ())
            paths = self.paths(Jump(move.target, move.lengths), end)
            self.add(side, weight, paths, self._pieces(state, move))
        return side

    def paths(self, jump: Jump, end: int, callers: tuple[int, ...] = ()) -> Iterator[_Parts]:
        """As a sum of products. A call with counters is written out."""
        table, (state, lengths) = self._table, jump
        self._meter.spend(_FOR_A_PRODUCT)
        if end not in table.exits[state]:
            return
        if COUNTER in table.runs[end]:
            raise OtherKindError("an exit has a counter")
        if state == end:
            yield ()
        elif lengths and table.calls[state] is not None:
            yield from self._call(jump, end, callers)
        elif len(lengths) > 1:
            raise OtherKindError("a state with moves has several counters")
        else:
            yield (((state, end), lengths),)

    def add(
        self,
        side: Counter[Monomial],
        weight: Monomial,
        paths: Iterator[_Parts],
        free: Sequence[int],
    ) -> None:
        """Sum over all positive lengths of the `free` pieces."""
        for parts in paths:
            used = [piece for _, lengths in parts for one in lengths for piece in one.pieces]
            if sorted(used) != sorted(free):
                raise OtherKindError("a run does not go to exactly one state")
            for chosen in product(*[self._sums(*part) for part in parts]):
                self._meter.spend(_FOR_A_PRODUCT)
                power = weight.power + sum(power for _, power, _ in chosen)
                factors = tuple(sorted(factor for *_, factor in chosen))
                side[Monomial(weight.size, power, factors)] += prod(sign for sign, *_ in chosen)

    def _call(self, jump: Jump, end: int, callers: tuple[int, ...]) -> Iterator[_Parts]:
        table, (state, lengths) = self._table, jump
        call, inside = table.calls[state], (*callers, state)
        assert call is not None
        if state in callers:
            raise OtherKindError("a call with counters leads back to itself")
        for middle, back in table.returns[state].items():
            if end in table.exits[back.target]:
                for first in self.paths(_given(call.window, lengths), middle, inside):
                    yield from (
                        first + one for one in self.paths(_given(back, lengths), end, inside)
                    )

    def _pieces(self, state: int, move: Move) -> list[int]:
        """Those that may have any positive length."""
        runs = self._table.runs[state]
        if runs[move.run] != COUNTER:
            return list(range(runs.count(COUNTER)))
        return [side for side, size in ((BEFORE, move.before), (AFTER, move.after)) if size is None]

    def _sums(self, pair: Pair, lengths: tuple[Length, ...]) -> list[tuple[int, int, Factor]]:
        """The sum over a piece, as signs, powers of u and factors. A side of a letter brings a
        factor u, and u G[0, u] is written as G(u) - G(0), which often needs no root."""
        if pair not in self._numbers:
            self.pairs.append(pair)
            self._numbers[pair] = len(self.pairs)
        unknown = self._numbers[pair]
        ((zeros, pieces),) = lengths or [Length(0)]
        if len(pieces) > 1:
            raise OtherKindError("a letter joins its two sides, which takes a derivative")
        if not pieces or pieces[0] not in (BEFORE, AFTER):
            return [(1, 0, Factor(unknown, zeros, bool(pieces)))]
        if not zeros:
            return [(1, 1, Factor(unknown, 0, True))]
        return [(1, 0, Factor(unknown, zeros - 1, True)), (-1, 0, Factor(unknown, zeros))]


def _given(jump: Jump, known: Sequence[Length]) -> Jump:
    """With sums in place of the counters that it names."""
    lengths = [
        Length(
            constant + sum(known[counter].constant for counter in counters),
            tuple([piece for counter in counters for piece in known[counter].pieces]),
        )
        for constant, counters in jump.lengths
    ]
    return Jump(jump.target, tuple(lengths))
