"""Obstructions one by one, so that states that forbid the same are equal.

A window must tell which obstructions hold of all the slots that it hides, and the remainders of the
insertion step are too coarse for that. So here an obstruction has one run for each part, and says
which neighbouring parts of one run lie in different slots. What a letter does to it is still learnt
from the step.

For example, 21 in a run of slots is two obstructions: within one slot, and across two. If the run
is drawn as one slot and the rest, the second becomes two in its turn:

>>> from cayley_tilings.insertion.counters.spread import VerticalOnRuns
>>> from cayley_tilings.insertion.stacks.forms import ByValue
>>> table = Obstructions(VerticalOnRuns(), ByValue(), [(2, 0, 1)])
>>> across = table.obstructions[((1, 0), False), (0, 0), 1]
>>> sorted((x.runs, x.apart) for x in table.split[0, (False, True), False][across])
[((0, 1), 0), ((1, 1), 1)]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import Any

from cayley_tilings.insertion.counters.spread import StepOnRuns
from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.stacks.forms import Forms
from cayley_tilings.insertion.states.step import Form, Layout, Remainder, Table
from cayley_tilings.patterns.words import Word, bits_of

Key = tuple[Form, tuple[int, ...], int]
Pieces = tuple[bool, ...]
"""For each of some neighbouring runs, whether it is a counter."""
Several = tuple["Obstruction", ...]
Ways = tuple[frozenset["Obstruction"], ...]
"""For each way to add a point in one other run, what the longer obstruction contains."""
Witnesses = tuple[Ways, ...]


class Obstruction:
    """An interned form, with the run of each part. Bit j of `apart` says that parts j and j + 1 are
    in different slots of one run. Otherwise they share a slot if they share a run."""

    __slots__ = (
        "apart",
        "below",
        "form",
        "is_small",
        "runs",
        "shares",
        "spreads",
        "used",
        "within",
    )

    def __init__(self, form: Form, runs: tuple[int, ...], apart: int) -> None:
        self.form, self.runs, self.apart = form, runs, apart
        self.is_small = len(form[0]) <= 2
        self.used = self.shares = self.spreads = 0
        """The bit sets of the runs that it uses, that have two of its parts in one slot, and that
        have them in two."""
        for part, run in enumerate(runs):
            if self.used >> run & 1 and apart >> part - 1 & 1:
                self.spreads |= 1 << run
            elif self.used >> run & 1:
                self.shares |= 1 << run
            self.used |= 1 << run
        self.below: frozenset[Obstruction] = frozenset()
        """Those that it properly contains."""
        self.within = frozenset([self])


Images = Table[Obstruction, Several]


class Obstructions:
    """The obstructions of one class in one encoding, with tables of what can be done to each.

    A pattern of the basis is forbidden everywhere. One obstruction, `basis`, stands for them all.
    """

    def __init__(self, step: StepOnRuns, forms: Forms, patterns: Iterable[Word]) -> None:
        self.step, self.forms, self.patterns = step, forms, frozenset(patterns)
        self.basis, self.fatal = Obstruction(((), True), (), 0), Obstruction(step.fatal.form, (), 0)
        self.obstructions: Table[Key, Obstruction] = Table(self._interned)
        self.split: Table[tuple[int, Pieces, bool], Images] = _tables(self._split)
        """A run drawn as some pieces. If the last key is true, the run is a stand-in."""
        self.joined: Table[tuple[int, int, bool], Images] = _tables(self._joined)
        """So many runs from an index drawn as one. If the last key is true, as a stand-in."""
        self.placed: Table[tuple[tuple[int, ...], bool], Images] = _tables(self._placed)
        """Each run at a new index. If the last key is true, the maximum has changed."""
        self.after: Table[tuple[Letter], Images] = _tables(self._after)
        self.begun: Table[tuple[Letter, int, int], frozenset[Obstruction]] = Table(self._begun)
        """What a letter leaves of the basis, among so many runs with this bit set of counters."""
        self.closed: Table[Layout, frozenset[Obstruction]] = Table(self._closed)
        """The single points that a layout forbids."""
        self.witnesses: Table[tuple[Obstruction, int], Witnesses] = Table(self._witnesses)
        """The ways to add a point in each other one of so many runs."""
        self.small: Table[tuple[int, int, int], list[tuple[Obstruction, Witnesses]]] = Table(
            self._small
        )
        """Those of one or two points with their witnesses: among so many runs, with these bit sets
        of counters and of runs in which no slot holds two parts."""
        self._ways_in = Table(self._ways)
        self._shorter: Table[Form, list[tuple[Form, int | None]]] = Table(
            lambda form: list(forms.shorter(form))
        )
        self._longer: Table[tuple[Form, int], list[Form]] = Table(
            lambda key: list(forms.longer(*key))
        )
        self.work = 0
        """Only of the tables that are read whole, since a set has no order that can be repeated."""

    def _closed(self, layout: Layout) -> frozenset[Obstruction]:
        points = [(form, run) for form, runs in self.forms.closed(layout) for run in bits_of(runs)]
        return frozenset([self.obstructions[form, (run,), 0] for form, run in points])

    def _interned(self, key: Key) -> Obstruction:
        form, runs, apart = key
        if not form[0]:
            return self.fatal
        if form[0] in self.patterns:
            return self.basis
        found = Obstruction(*key)
        below: set[Obstruction] = set()
        for shorter, part in self._shorter[form]:
            left, gaps = (runs, apart) if part is None else _without_part(runs, apart, part)
            below |= self.obstructions[shorter, left, gaps].within
        if self.basis in below:
            return self.basis
        found.below = frozenset(below - {self.fatal})
        found.within = found.below | {found}
        return found

    def _split(self, run: int, pieces: Pieces, is_stand_in: bool, one: Obstruction) -> Several:
        if one.used >> run == 0:
            return (one,)
        ways: list[tuple[tuple[int, ...], int]] = [((), one.apart)]
        for part, own in enumerate(one.runs):
            follows = part > 0 and one.runs[part - 1] == own
            if own != run:
                ways = [
                    ((*runs, own if own < run else own + len(pieces) - 1), x) for runs, x in ways
                ]
            elif not follows:
                ways = [((*runs, run + k), x) for runs, x in ways for k in range(len(pieces))]
            else:
                bit, longer = 1 << part - 1, []
                for runs, apart in ways:
                    if not one.apart & bit:
                        longer.append(((*runs, runs[-1]), apart))
                    if one.apart & bit or is_stand_in:
                        if pieces[runs[-1] - run]:
                            longer.append(((*runs, runs[-1]), apart | bit))
                        later = range(runs[-1] + 1, run + len(pieces))
                        longer += [((*runs, piece), apart & ~bit) for piece in later]
                ways = longer
        return tuple([self.obstructions[one.form, runs, apart] for runs, apart in ways])

    def _joined(self, first: int, count: int, is_stand_in: bool, one: Obstruction) -> Several:
        if one.used >> first == 0:
            return (one,)
        runs = tuple([run if run <= first else max(first, run - count + 1) for run in one.runs])
        apart = one.apart
        for part in range(len(runs) - 1):
            if runs[part] == runs[part + 1] == first and is_stand_in:
                apart &= ~(1 << part)
            elif runs[part] == runs[part + 1] and one.runs[part] != one.runs[part + 1]:
                apart |= 1 << part
        return (self.obstructions[one.form, runs, apart],)

    def _placed(self, places: tuple[int, ...], is_renewed: bool, one: Obstruction) -> Several:
        forms = [one.form]
        if is_renewed:
            forms = [] if one.form[1] else self.forms.of_pattern(one.form[0])
        runs = tuple([places[run] for run in one.runs])
        return tuple([self.obstructions[form, runs, one.apart] for form in forms])

    def _after(self, letter: Letter, one: Obstruction) -> Several:
        """The letter's run must be one slot."""
        if one is self.basis:
            return ()
        self.work += 6
        found = []
        remainder = Remainder((one.form, tuple([1 << run for run in one.runs])))
        for form, open_runs in self.step.images(remainder, letter):
            apart = one.apart
            if not open_runs:
                return (self.fatal,)
            if apart and len(open_runs) < len(one.runs):
                apart = _without_part(one.runs, apart, self.step.next_part(one.form))[1]
            found += [self.obstructions[form, runs, apart] for runs in _in_order(tuple(open_runs))]
        return tuple(found)

    def _begun(self, key: tuple[Letter, int, int]) -> frozenset[Obstruction]:
        letter, size, counters = key
        found = set()
        for form in (form for pattern in self.patterns for form in self.forms.of_pattern(pattern)):
            everywhere = Remainder((form, ((1 << size) - 1,) * self.forms.parts(form)))
            for image, open_runs in self.step.images(everywhere, letter):
                if image[0] not in self.patterns:
                    found.update(self._spelt_out(image, open_runs, counters))
        return frozenset(found)

    def _spelt_out(self, form: Form, open_runs: Sequence[int], counters: int) -> list[Obstruction]:
        found = []
        for runs in _in_order(tuple(open_runs)):
            aparts = [0]
            for gap, run in enumerate(runs[1:]):
                if run == runs[gap] and counters >> run & 1:
                    aparts += [apart | 1 << gap for apart in aparts]
            found += [self.obstructions[form, runs, apart] for apart in aparts]
        self.work += len(found)
        return found

    def _ways(self, key: tuple[Obstruction, int]) -> Ways:
        one, run = key
        part = sum(own < run for own in one.runs)
        runs = (*one.runs[:part], run, *one.runs[part:])
        apart = one.apart if part else one.apart << 1
        longer = [self.obstructions[x, runs, apart] for x in self._longer[one.form, part]]
        return tuple([x.within for x in longer if x is not self.basis])

    def _witnesses(self, key: tuple[Obstruction, int]) -> Witnesses:
        one, size = key
        return tuple([self._ways_in[one, run] for run in range(size) if not one.used >> run & 1])

    def _small(self, key: tuple[int, int, int]) -> list[tuple[Obstruction, Witnesses]]:
        size, counters, narrow = key
        return [
            (one, self.witnesses[one, size])
            for form in self.forms.small
            for one in self._spelt_out(form, [(1 << size) - 1] * self.forms.parts(form), counters)
            if one is not self.basis and not one.shares & narrow
        ]


def _tables(function: Callable[..., Several]) -> Table[Any, Images]:
    """For each tuple of its first arguments, a table of a function of one obstruction."""
    return Table(lambda key: Table(partial(function, *key)))


@lru_cache(1 << 14)
def _in_order(open_runs: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The ways to take one run from each bit set, without going back."""
    ways: list[tuple[int, ...]] = [()]
    for own in map(bits_of, open_runs):
        ways = [(*runs, run) for runs in ways for run in own if not runs or runs[-1] <= run]
    return ways


@lru_cache(1 << 14)
def _without_part(runs: tuple[int, ...], apart: int, part: int) -> tuple[tuple[int, ...], int]:
    """The parts on its two sides lie apart if they share a run, and either lay apart from it."""
    left = runs[:part] + runs[part + 1 :]
    gaps = [apart >> gap & 1 for gap in range(len(runs) - 1)]
    if 0 < part < len(left):
        gaps[part - 1 : part + 1] = [
            left[part - 1] == left[part] and any(gaps[part - 1 : part + 1])
        ]
    elif gaps:
        del gaps[min(part, len(gaps) - 1)]
    return left, sum(bit << gap for gap, bit in enumerate(gaps))
