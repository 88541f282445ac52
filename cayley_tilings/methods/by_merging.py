"""Merging equal states: terms and members of any class, with no proof to show."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice

from cayley_tilings.insertion.stacks.terms import WindowTerms
from cayley_tilings.insertion.states import ranking
from cayley_tilings.insertion.states.packed_graph import PackedGraph
from cayley_tilings.insertion.states.ranking import MergedPaths, Paths
from cayley_tilings.insertion.states.variants import TermRace, Variant, variants
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.methods.known_terms import KnownTerms
from cayley_tilings.methods.proofs.proof import SMALL_SIZE, Sampler
from cayley_tilings.methods.subject import Subject
from cayley_tilings.series.integers import printable
from cayley_tilings.support.progress import Progress

_BEFORE_WINDOWS, _SHARE = 3000, 1 / 8
_STATES_PER_UNIT = 20
_PACKED_STATES_PER_UNIT, _PACKED_STEPS_PER_UNIT = 150, 500
_MOST_VISITS, _MOST_WEIGHT = 20_000, 4_000_000
"""Merging takes about a second to reach either, and the next size may cost as much again."""


class ByMerging:
    """What answers when no proof does. Its `work` is that spent on terms."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.work = 0.0
        self.known = KnownTerms(self._merged_terms, subject.lock)

    def terms(self, size: int) -> Iterator[int]:
        return self.known.up_to(size)

    def sampler(self, size: int) -> Sampler | None:
        variant, graph = TermRace.winner(self.subject.variants(), min(size, 2 * SMALL_SIZE))
        return sampler_of(MergedPaths(graph), variant, size)

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        yield [self.subject.empty_words]
        yield from merged_triangle(self.subject.variants(), size)

    def _merged_terms(self, size: int) -> Iterator[int]:
        """Once merging is dear, windows get a share of its work. If they overtake it, it is merging
        that gets the share. Each may have to repeat terms that the other has given."""
        subject = self.subject
        yield subject.empty_words
        merged = _MergedTerms(subject.variants())
        while merged.work < _BEFORE_WINDOWS or not subject.may_have_a_stack:
            merged.take_a_turn()
            self.work = max(self.work, merged.work)
            yield merged.terms[-1]
        windows = WindowTerms(variants(subject.basis, subject.family, subject.slot_encodings))
        racers: list[_MergedTerms | WindowTerms] = [merged, windows]
        for index in count(len(merged.terms)):
            with Progress(f"Counting size {index + 1}", "turns") as progress:
                while len(racers[0].terms) <= index:
                    leader, follower = racers
                    (follower if follower.work < _SHARE * leader.work else leader).take_a_turn()
                    racers.sort(key=lambda racer: -len(racer.terms))
                    progress.advance()
            self.work = max(self.work, merged.work + windows.work)
            yield racers[0].terms[index]


class _MergedTerms:
    def __init__(self, entrants: Sequence[Variant]) -> None:
        self._race, self._steps = TermRace(entrants), 0
        self.terms: list[int] = []
        self.work = 0.0

    def take_a_turn(self) -> None:
        """Add a term."""
        self.terms.append(next(self._race))
        _, graph = self._race.leader
        if isinstance(graph, PackedGraph):
            self.work += len(graph) / _PACKED_STATES_PER_UNIT
            self.work += (graph.steps - self._steps) / _PACKED_STEPS_PER_UNIT
            self._steps = graph.steps
        else:
            self.work += len(graph) / _STATES_PER_UNIT


def affordable_merged_terms(subject: Subject, most: int) -> Iterator[int]:
    """States may be dear by their number, or by their many slots and remainders."""
    yield subject.empty_words
    race, visits = TermRace(subject.variants()), 0.0
    for term in islice(race, most):
        yield term
        graph = race.leader[1]
        visits += len(graph) * graph.cost_of_state
        weight = sum(graph.length(k) * graph.slots(k) ** 2 for k in range(len(graph)))
        if visits > _MOST_VISITS or weight * graph.cost_of_state > _MOST_WEIGHT:
            return


def merged_triangle(entrants: Sequence[Variant], size: int) -> Iterator[list[int]]:
    """Rows 1 to `size`."""
    bits = size * size.bit_length() + 1  # No count reaches size^size.
    for length, packed in enumerate(islice(TermRace(entrants, bits), size), start=1):
        yield unpacked(packed, bits, length)


def unpacked(packed: int, bits: int, most_values: int) -> list[int]:
    """A row of the triangle, from its value at y = 2^bits."""
    return [printable(packed >> bits * k & (1 << bits) - 1) for k in range(most_values + 1)]


def sampler_of(paths: Paths, variant: Variant, size: int) -> Sampler | None:
    total = paths.total(size)
    if not total:
        return None
    return lambda source: member_of(ranking.unrank(paths, size, source.randrange(total)), variant)
