"""A counter automaton that also carries the memory of some statistics, and marks their gains.

A memory holds cuts between slots. If a cut falls inside a run, the run is divided there. Take a run
of a values, of which a letter writes any one, and let the ascents be marked. The cut lies just
above the last entry, so the state has two runs, of b and c values. A letter in the second of them
gains 1, and leads to the same state with b + i + 1 and j, where it has i slots of its run before
it and j after.

A reader asks of a slot only on which side of each cut and of the letter it lies. So it may be shown
each part of a run as one slot, and what it answers is right for all lengths.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, compress, pairwise, product
from typing import NamedTuple

from cayley_tilings.insertion.counters.departures import departure
from cayley_tilings.insertion.counters.table import (
    AFTER,
    BEFORE,
    NO_WORDS,
    CounterTable,
    Length,
    Move,
)
from cayley_tilings.insertion.encoding.alphabet import Placing
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.events import Event, Memory
from cayley_tilings.insertion.states.letter_statistics import Gains, Memories, Tracker
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.support.graphs import coarsest_blocks, leading_to

_LONGEST_FIXED_PART = 3
"""A longer part of a run becomes a counter, even if its length is known."""
_MICROSECONDS_PER_MOVE = 100


class MarkedTable(NamedTuple):
    """The `table` only counts: its states may have been merged although their letters differ."""

    table: CounterTable
    gains: tuple[tuple[Gains, ...], ...]
    """For each move of each state."""


class _State(NamedTuple):
    original: int
    parts: tuple[tuple[bool, ...], ...]
    """For each run of the original state, whether each of its parts is a counter."""
    memories: Memories
    """Their cuts are given as numbers of parts."""


class _Slot(NamedTuple):
    """What a reader is shown as a slot: one slot, or else a `piece` of any length."""

    part: int
    piece: int | None = None


class _Stretch(NamedTuple):
    """The slots of one piece of the original move, and the lengths to which they were held."""

    slots: list[_Slot]
    fixed: dict[int, int]


def marked(
    table: CounterTable, encoding: EncodingName, tracker: Tracker, meter: Meter
) -> MarkedTable:
    """The tracker must be bounded."""
    # Unless it is sieved, a start with a counter has one slot all the same.
    parts = tuple((is_counter and table.is_sieved,) for is_counter in table.runs[0])
    states = [_State(0, parts, tracker.start)]
    numbers, rows = {states[0]: 0}, []
    for state in states:
        row = []
        for move in table.moves[state.original]:
            for marked_move, gains, reached in _moves(table, encoding, tracker, state, move):
                meter.spend(_MICROSECONDS_PER_MOVE)
                if numbers.setdefault(reached, len(states)) == len(states):
                    states.append(reached)
                row.append((marked_move._replace(target=numbers[reached]), gains))
        rows.append(row)
    runs = [tuple(chain(*state.parts)) for state in states]
    ends = [table.accepts(state.original) and tracker.accepts(state.memories) for state in states]
    return _smallest(table, runs, rows, ends)


def _moves(
    table: CounterTable, encoding: EncodingName, tracker: Tracker, state: _State, move: Move
) -> Iterator[tuple[Move, Gains, _State]]:
    """The moves into which one of the original table divides."""
    for stretches, own in _cases(table, state, move):
        fixed = {piece: size for one in stretches.values() for piece, size in one.fixed.items()}
        slots = [(run, slot) for run, stretch in stretches.items() for slot in stretch.slots]
        event = _event(move, encoding, [run for run, _ in slots])
        parts = [slot.part for _, slot in slots]
        memories = tuple(
            Memory(tuple([sum(part < cut for part in parts) for cut in cuts]), note)
            for cuts, note in state.memories
        )
        pieces, spans = _after(table, state.original, move, event, slots)
        free = {slot.piece for _, slot in slots}
        before, after = (None if side in free else fixed.pop(side, 0) for side in (BEFORE, AFTER))
        given = tuple(sorted(fixed.items()))
        for following, gains in tracker.read(memories, event):
            reached, lengths = _target(table, move.target, pieces, spans, following)
            yield Move(own, before, after, given, move.kind, move.flag, 0, lengths), gains, reached


def _cases(
    table: CounterTable, state: _State, move: Move
) -> Iterator[tuple[dict[int, _Stretch], int]]:
    """Each way in which a move can meet the parts, and the part that its letter goes in. The keys
    are those of `Move.closed`, in the order of the slots."""
    runs, part, counter = [], 0, 0
    for parts in state.parts:
        slots = []
        for is_counter in parts:
            slots.append(_Slot(part, counter if is_counter else None))
            part, counter = part + 1, counter + is_counter
        runs.append(slots)
    counters = list(compress(range(len(runs)), table.runs[state.original]))
    given = {counters[counter]: value for counter, value in move.given}
    ways = {run: list(_with_size(slots, given.get(run))) for run, slots in enumerate(runs)}
    own = runs[move.run]
    for at, (part, piece) in enumerate(own):
        lowers: list[list[_Slot]] = [[]] if piece is None else [[], [_Slot(part, BEFORE)]]
        uppers: list[list[_Slot]] = [[]] if piece is None else [[], [_Slot(part, AFTER)]]
        for lower, upper in product(lowers, uppers):
            choices = {run: ways[run] for run in range(move.run)}
            choices[BEFORE] = list(_with_size(own[:at] + lower, move.before))
            choices[move.run] = [_Stretch([_Slot(part)], {})]
            choices[AFTER] = list(_with_size(upper + own[at + 1 :], move.after))
            choices |= {run: ways[run] for run in range(move.run + 1, len(runs))}
            for stretches in product(*choices.values()):
                yield dict(zip(choices, stretches, strict=True)), part


def _with_size(slots: list[_Slot], size: int | None) -> Iterator[_Stretch]:
    """The ways for some slots and pieces to have a size. None stands for every positive one."""
    if size is None:
        if slots:
            yield _Stretch(slots, {})
        return
    choices = [[1] if slot.piece is None else range(1, size + 1) for slot in slots]
    for sizes in product(*choices):
        if sum(sizes) == size:
            pairs = list(zip(slots, sizes, strict=True))
            singles = [_Slot(slot.part) for slot, length in pairs for _ in range(length)]
            yield _Stretch(singles, {s.piece: n for s, n in pairs if s.piece is not None})


def _event(move: Move, encoding: EncodingName, runs: list[int]) -> Event:
    """`runs` has the key of each slot's stretch."""
    index = runs.index(move.run)
    if ENCODINGS[encoding].fills_slots:
        return Event.of_letter(Letter(move.kind, index + 1, move.flag), len(runs), encoding)
    closed = sum(1 << at for at, run in enumerate(runs) if run in move.closed)
    return Event.of_placing(Placing(index, closed, bool(move.flag)), len(runs))


def _after(
    table: CounterTable, state: int, move: Move, event: Event, slots: list[tuple[int, _Slot]]
) -> tuple[list[int | None], list[range]]:
    """The piece of each slot after a letter, and the slots of each run of the original target."""
    pieces = [slot.piece for _, slot in slots]
    pieces[event.slot : event.slot + 1] = [None] * (event.before + event.repeats + event.after)
    pieces = [piece for at, piece in enumerate(pieces) if not event.closed >> at & 1]
    if event.grows:
        pieces.append(None)
    counters = list(compress(range(len(table.runs[state])), table.runs[state]))
    widths, lengths, spans, start = Counter(run for run, _ in slots), iter(move.lengths), [], 0
    for is_counter in table.runs[move.target]:
        constant, old = next(lengths) if is_counter else Length(1)
        width = constant + sum(widths[counters[piece] if piece >= 0 else piece] for piece in old)
        spans.append(range(start, start + width))
        start += width
    assert start == len(pieces), "the runs of the target hold every slot"
    return pieces, spans


def _target(
    table: CounterTable,
    target: int,
    pieces: list[int | None],
    spans: list[range],
    memories: Memories,
) -> tuple[_State, tuple[Length, ...]]:
    """The original target with its runs divided at the cuts, and the lengths of its counters."""
    if not table.ends and not spans:  # The word is finished, so only the guesses matter.
        return _State(target, (), tuple(Memory(note=note % 2) for _, note in memories)), ()
    cuts = {cut for memory in memories for cut in memory.cuts}
    all_parts, lengths, starts = [], [], []
    for is_counter, span in zip(table.runs[target], spans, strict=True):
        borders, parts = sorted({span.start, span.stop, *cuts.intersection(span)}), []
        is_cut = len(borders) > 2 or cuts.issuperset(borders)
        for start, stop in pairwise(borders):
            free = tuple([piece for piece in pieces[start:stop] if piece is not None])
            if free or stop - start > _LONGEST_FIXED_PART or (is_counter and not is_cut):
                lengths.append(Length(stop - start - len(free), free))
                parts.append(True)
                starts.append(start)
            else:
                parts += [False] * (stop - start)
                starts += range(start, stop)
        all_parts.append(tuple(parts))
    in_parts = tuple(
        Memory(tuple([sum(start < cut for start in starts) for cut in own]), note)
        for own, note in memories
    )
    return _State(target, tuple(all_parts), in_parts), tuple(lengths)


def _smallest(
    original: CounterTable,
    runs: Sequence[tuple[bool, ...]],
    rows: Sequence[Sequence[tuple[Move, Gains]]],
    ends: Sequence[bool],
) -> MarkedTable:
    """Drop the states that finish no word, and merge those whose equations are the same."""
    successors = [[move.target for move, _ in row] for row in rows]
    alive = leading_to(compress(range(len(runs)), ends), successors)
    if 0 not in alive:
        return MarkedTable(NO_WORDS, ((),))
    rows = [[(move, gains) for move, gains in row if move.target in alive] for row in rows]
    shapes = CounterTable(tuple(runs), ())

    def signature(terms: Sequence[tuple[object, int]], block: list[int]) -> object:
        return frozenset(Counter((term, block[target]) for term, target in terms).items())

    signatures = []
    for state, row in enumerate(rows):
        terms = [((departure(shapes, state, m._replace(target=0)), g), m.target) for m, g in row]
        signatures.append(partial(signature, terms))
    block = coarsest_blocks(zip(map(len, runs), map(sum, runs), ends, strict=True), signatures)
    kept, numbers, moves = [0], {block[0]: 0}, []
    for state in kept:
        for move, _ in rows[state]:
            if numbers.setdefault(block[move.target], len(kept)) == len(kept):
                kept.append(move.target)
        moves.append(tuple([m._replace(target=numbers[block[m.target]]) for m, _ in rows[state]]))
    kept_ends = tuple([ends[state] for state in kept if original.ends])
    table = CounterTable(
        tuple([runs[s] for s in kept]), tuple(moves), kept_ends, original.is_sieved
    )
    return MarkedTable(table, tuple(tuple([gains for _, gains in rows[s]]) for s in kept))
