"""For each statistic and encoding, a *reader*: what a letter adds, and what must be remembered.

A memory holds *cuts*, which are places between slots, and a small note. Take the descents of a word
that is written from left to right. The one cut lies just below the last point, and a letter in a
slot below that cut makes a descent. Here the first point leaves a slot below it, and the second
fills that slot:

>>> reader = readers_of("horizontal", "cayley")["descents"]
>>> list(reader.read(reader.start, Event(slot=0, slots=1, before=1)))
[(Memory(cuts=(1,), note=1), 0)]
>>> list(reader.read(Memory((1,), 1), Event(slot=0, slots=1)))
[(Memory(cuts=(0,), note=1), 1)]

Where a statistic depends on points that are still to come, the reader guesses: it yields a memory
for each possibility, and none once the guess is refuted. Exactly one series of guesses survives to
the end of a word and is accepted. The names are those of `image_of`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.states.events import Event, Memory, Reader, Reads
from cayley_tilings.patterns.family import FAMILIES, Family


def _plain(gain: Callable[[Event], int]) -> Reader:
    return Reader(lambda memory, event: iter([(memory, gain(event))]))


def _until(happens: Callable[[Event], int], gain: Callable[[Event, int], int]) -> Reader:
    """The gain depends on the letter, and on whether something has happened before it."""

    def read(memory: Memory, event: Event) -> Reads:
        yield Memory(note=int(memory.note or happens(event))), gain(event, memory.note)

    return Reader(read)


def _records_towards_the_start(memory: Memory, event: Event) -> Reads:
    """The points that lie before all earlier ones. The first does, whatever the cut."""
    if not event.is_empty and (not memory.note or event.slot < memory.cuts[0]):
        yield Memory((event.below,), 1), 1
    else:
        yield event.keeping(memory, memory.note), 0


def _records_towards_the_end(memory: Memory, event: Event) -> Reads:
    if event.slot >= memory.cuts[0]:
        yield Memory((event.up_to,)), 1
    else:
        yield event.keeping(memory, 0), 0


def _points_beyond(memory: Memory, event: Event) -> Reads:
    """Each point keeps a cut, and counts for every later one that lies before it."""
    cuts = filter(None, [*map(event.moved, memory.cuts), event.below])
    yield Memory(tuple(sorted(cuts))), sum([cut > event.slot for cut in memory.cuts])


_VALUES = _plain(lambda event: event.counts_a_value)
_INVERSIONS = Reader(_points_beyond, is_bounded=False, has_many_cuts=True)


# From left to right. A slot is a range of values.


def _neighbours(falls: int, stays: int, rises: int) -> Reader:
    """Each step of the word gains one of three numbers. A cut is kept only where they differ."""

    def read(memory: Memory, event: Event) -> Reads:
        gain = 0
        if memory.note:
            if falls != stays and event.slot < memory.cuts[0]:
                gain = falls
            elif stays != rises and event.slot >= memory.cuts[-1]:
                gain = rises
            else:
                gain = stays
        cuts = [event.below] if falls != stays else []
        if stays != rises:
            cuts.append(event.up_to)
        yield Memory(tuple(cuts), 1), gain

    return Reader(read)


def _from_left(steps: Reader) -> Reader:
    """Each of some steps weighs the length so far."""

    def read(memory: Memory, event: Event) -> Reads:
        for following, gain in steps.read(memory, event):
            yield following, gain * event.length

    return Reader(read, is_bounded=False, uses_length=True)


def _from_right(steps: Reader) -> Reader:
    """Each counts again for every later entry. The note is one more than their number."""

    def read(memory: Memory, event: Event) -> Reads:
        for following, gain in steps.read(memory, event):
            note = max(1, memory.note) + gain
            yield following._replace(note=note), note - 1

    return Reader(read, is_bounded=False)


_ASCENTS, _DESCENTS = _neighbours(0, 0, 1), _neighbours(1, 0, 0)
_FROM_THE_LEFT = {
    "ascents": _ASCENTS,
    "descents": _DESCENTS,
    "plateaus": _neighbours(0, 1, 0),
    "weak_ascents": _neighbours(0, 1, 1),
    "weak_descents": _neighbours(1, 1, 0),
    "left_to_right_maxima": Reader(_records_towards_the_end, Memory((0,))),
    "left_to_right_minima": Reader(_records_towards_the_start),
    "inversions": _INVERSIONS,
    "descents_from_left": _from_left(_DESCENTS),
    "ascents_from_right": _from_right(_ASCENTS),
}


def _rank_of_first(memory: Memory, event: Event) -> Reads:
    if memory.note:
        yield event.keeping(memory, 1), event.counts_a_value and event.slot < memory.cuts[0]
    else:
        yield Memory((event.below,), 1), 1


def _rank_of_last(memory: Memory, event: Event) -> Reads:
    """The cuts enclose the slot that is guessed to hold the last point."""
    slot = memory.cuts[0]
    if not event.slots_left:
        yield memory, 1
    elif event.slot != slot:
        yield event.keeping(memory, 0), event.counts_a_value and event.slot < slot
    else:
        for part in range(slot, slot + event.before + event.repeats + event.after):
            yield Memory((part, part + 1)), event.counts_a_value and part >= event.below


def _horizontal(family: Family) -> dict[str, Reader]:
    def ends_the_least(event: Event) -> bool:
        return event.shuts_the_start and event.counts_a_value

    def ends_the_largest(event: Event) -> bool:
        return event.shuts_the_end and event.counts_a_value

    return {
        "values": _VALUES,
        **_FROM_THE_LEFT,
        "right_to_left_maxima": _plain(ends_the_largest),
        "right_to_left_minima": _plain(ends_the_least),
        "least_occurrences": _until(ends_the_least, lambda e, done: e.shuts_the_start and not done),
        "largest_occurrences": _until(
            ends_the_largest, lambda e, done: e.shuts_the_end and not done
        ),
        "first_from_bottom": Reader(_rank_of_first),
        "last_from_bottom": Reader(_rank_of_last, Memory((0, 1))),
        "largest": _VALUES,
    }


# Over an alphabet. A slot is one value, and nothing says that it will not be used again.


def _occurrences_of_extreme(is_largest: bool, memory: Memory, event: Event) -> Reads:
    """The cuts enclose the record so far, and the note says that it is guessed to stand."""
    if not memory.cuts:
        is_record = True
    elif is_largest:
        is_record = event.slot >= memory.cuts[-1]
    else:
        is_record = event.slot < memory.cuts[0]
    if not is_record:
        is_equal = memory.note and memory.cuts[0] <= event.slot < memory.cuts[1]
        yield event.keeping(memory, memory.note), is_equal
    elif not memory.note:
        yield Memory((event.up_to if is_largest else event.below,)), 0
        yield Memory((event.below, event.up_to), 1), 1


_SETTLED, _HAS_A_BOUND = 1, 2


def _records_from_the_right(is_largest: bool, memory: Memory, event: Event) -> Reads:
    """An entry that is guessed to be one bounds all later entries. Any other is owed a later entry
    that reaches it, and until that comes the note is not `_SETTLED`. The first cut is the bound, if
    there is one, and the last is what is owed."""

    def reaches(cut: int) -> bool:
        return event.slot >= cut if is_largest else event.slot < cut

    has_a_bound, own = memory.note & _HAS_A_BOUND, event.below if is_largest else event.up_to
    if has_a_bound and reaches(memory.cuts[0]):
        return
    kept = event.keeping(memory, memory.note)
    if memory.note & _SETTLED or reaches(memory.cuts[-1]):
        yield Memory((own,), _SETTLED | _HAS_A_BOUND), 1
        yield Memory((kept.cuts[0], own) if has_a_bound else (own,), has_a_bound), 0
    else:
        yield kept, 0


def _zeros(memory: Memory, event: Event) -> Reads:
    yield event.keeping(memory, 0), event.slot < memory.cuts[0]


_WRITTEN, _CHOSEN = 1, 2


def _value_of_entry(is_largest: bool, memory: Memory, event: Event) -> Reads:
    """Of the largest entry, or the last. Each value that joins the alphabet gains 1, until the
    newest is `_CHOSEN` as that of the entry. The cuts enclose that newest value."""
    (low, high), chosen = memory.cuts, memory.note & _CHOSEN
    if is_largest and event.slot >= high:
        return
    is_written = low <= event.slot < high or (is_largest and memory.note & _WRITTEN)
    if event.grows and not chosen:
        yield Memory((event.slots_left - 1, event.slots_left)), 1
        chosen = _CHOSEN
    following = event.keeping(memory, chosen | int(is_written))
    if is_written or not chosen or following.cuts[0] < following.cuts[1]:
        yield following, 0


def _plus(constant: int, reader: Reader) -> Reader:
    """The first letter gains more. A further bit of the note says that it has been read."""
    started = 2 * _CHOSEN

    def read(memory: Memory, event: Event) -> Reads:
        for (cuts, note), gain in reader.read(memory._replace(note=memory.note % started), event):
            yield Memory(cuts, note + started), gain + (constant if memory.note < started else 0)

    return reader._replace(read=read) if constant else reader


def _alphabet(family: Family) -> dict[str, Reader]:
    record, readers = FAMILIES[family], dict(_FROM_THE_LEFT)
    for name, is_largest in (("least_occurrences", False), ("largest_occurrences", True)):
        readers[name] = Reader(partial(_occurrences_of_extreme, is_largest), needs_its_note=True)
    for name, is_largest in (("right_to_left_minima", False), ("right_to_left_maxima", True)):
        records = partial(_records_from_the_right, is_largest)
        readers[name] = Reader(records, Memory(note=_SETTLED), needs_its_note=True)
    if record.alphabet is None:
        return readers
    lowest = Memory((0, 1))
    readers["least_occurrences"] = Reader(_zeros, Memory((1,)))
    readers["first_from_bottom"] = _plus(record.base, _plain(lambda event: 0))
    for name, is_largest in (("last_from_bottom", False), ("largest", True)):
        reader = Reader(partial(_value_of_entry, is_largest), lowest, needs_its_note=True)
        readers[name] = _plus(record.base, reader)
    if record.first_occurrences_increase:
        return {"values": readers["left_to_right_maxima"], **readers}
    return readers


# By value. A slot is a range of positions, and equal values come from left to right.


def _occurrences_of_first_value(memory: Memory, event: Event) -> Reads:
    values = min(2, memory.note + event.counts_a_value)
    yield Memory(note=values), values == 1 and not event.is_empty


def _occurrences_of_last_value(memory: Memory, event: Event) -> Reads:
    if not event.counts_a_value:
        yield memory, memory.note
    elif not memory.note:
        yield memory, 0
        yield Memory(note=1), 1


def _after_an_equal(
    happens: Callable[[Event], bool], gain: Callable[[Event, int, bool], int]
) -> Reader:
    """As `_until`, and the gain may ask whether the point's slot directly follows an equal one. The
    cut is just after the last point, if a slot is there."""

    def read(memory: Memory, event: Event) -> Reads:
        follows = not event.counts_a_value and memory.cuts == (event.slot,)
        cuts = (event.below,) if event.after else ()
        note = int(memory.note or happens(event))
        yield Memory(cuts, note), gain(event, memory.note, follows)

    return Reader(read)


def _shuts_the_start(event: Event) -> bool:
    return event.shuts_the_start


def _shuts_the_end(event: Event) -> bool:
    return event.shuts_the_end


def _has_weak_ascent(event: Event, is_shut: int) -> bool:
    return not event.before and bool(is_shut or not event.is_first)


def _has_descent(event: Event, is_shut: int) -> bool:
    return not event.after and bool(is_shut or not event.is_last)


_OF_ANY_SLOTS = {
    "values": _VALUES,
    "left_to_right_maxima": _plain(lambda event: event.shuts_the_start and event.counts_a_value),
    "right_to_left_maxima": _plain(_shuts_the_end),
    "least_occurrences": Reader(_occurrences_of_first_value),
    "largest_occurrences": Reader(_occurrences_of_last_value, needs_its_note=True),
    "first_from_bottom": _until(_shuts_the_start, lambda e, shut: e.counts_a_value and not shut),
    "last_from_bottom": _until(_shuts_the_end, lambda e, shut: e.counts_a_value and not shut),
    "first_from_top": _until(
        _shuts_the_start, lambda e, shut: e.counts_a_value if shut else e.shuts_the_start
    ),
    "last_from_top": _until(
        _shuts_the_end, lambda e, shut: e.counts_a_value if shut else e.shuts_the_end
    ),
    "largest": _VALUES,
}
"""With values from the least, these do not care whether a point lies between two slots."""


def _vertical(family: Family) -> dict[str, Reader]:
    """Two neighbours are counted with the later point, and a right-to-left minimum with the first
    point of its value that has only slots to its right."""
    return {
        **_OF_ANY_SLOTS,
        "ascents": _after_an_equal(
            _shuts_the_start, lambda e, shut, follows: _has_weak_ascent(e, shut) and not follows
        ),
        "descents": _until(_shuts_the_end, _has_descent),
        "plateaus": _after_an_equal(
            lambda e: False, lambda e, _, follows: follows and not e.before
        ),
        "weak_ascents": _until(_shuts_the_start, _has_weak_ascent),
        "weak_descents": _after_an_equal(
            _shuts_the_end,
            lambda e, shut, follows: _has_descent(e, shut) + (follows and not e.before),
        ),
        "left_to_right_minima": _until(_shuts_the_start, lambda e, shut: e.is_first and not shut),
        "right_to_left_minima": _after_an_equal(
            _shuts_the_end, lambda e, shut, follows: e.is_last and not shut and not follows
        ),
        "inversions": _INVERSIONS,
    }


def _later_values_to_the_right(memory: Memory, event: Event) -> Reads:
    """If each slot is one position, these are the slots to the right, less those that repeat the
    value. So a repeat takes back 1 for each equal point before it, and the note counts those."""
    if event.is_empty:
        yield Memory(), 0
    else:
        equal = 0 if event.counts_a_value else memory.note
        yield Memory(note=equal + 1), event.slots - 1 - event.slot - equal


_LATER_VALUES_TO_THE_RIGHT = Reader(_later_values_to_the_right, is_bounded=False)

OF_ALL_POSITIONS = {
    **_OF_ANY_SLOTS,
    "inversions": _plain(lambda event: event.slot)._replace(is_bounded=False),
    "non_inversions": _LATER_VALUES_TO_THE_RIGHT,
}
"""For `AllPositionsStep`."""


def _positions(family: Family) -> dict[str, Reader]:
    """Values come from the largest. Each letter in the supply passes to the next."""

    def value_at(places: Callable[[Event], bool]) -> Reader:
        def read(memory: Memory, event: Event) -> Reads:
            # The note is 1 once the entry is placed, and 2 once the supply is used up.
            note = 2 if event.shuts_the_start else memory.note or int(places(event))
            yield Memory(note=note), memory.note == 1 and event.is_first

        return Reader(read)

    return {
        "values": _VALUES,
        "left_to_right_maxima": Reader(_records_towards_the_start),
        "right_to_left_minima": _plain(_shuts_the_end),
        "inversions": _LATER_VALUES_TO_THE_RIGHT,
        "least_occurrences": _until(_shuts_the_start, lambda e, shut: shut or e.shuts_the_start),
        "largest_occurrences": Reader(_occurrences_of_first_value),
        "first_from_bottom": _plain(lambda event: 0),
        "last_from_bottom": value_at(_shuts_the_end),
        "largest": value_at(lambda event: not event.is_empty),
    }


_READERS: dict[EncodingName, Callable[[Family], dict[str, Reader]]] = {
    "horizontal": _horizontal,
    "alphabet": _alphabet,
    "vertical": _vertical,
    "positions": _positions,
}


def readers_of(encoding: EncodingName, family: Family) -> dict[str, Reader]:
    """Those that an encoding has."""
    return _READERS[encoding](family) if encoding in _READERS else {"values": _VALUES}
