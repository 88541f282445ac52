"""Listing, ranking and sampling the members of one class."""

from __future__ import annotations

import random
from collections.abc import Iterator

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.encoding.evolution import encode
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.states import ranking
from cayley_tilings.insertion.states.alphabet_graph import AlphabetGraph
from cayley_tilings.insertion.states.ranking import MergedPaths, Paths
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.decoding import as_member_of, member_of
from cayley_tilings.methods.proofs.proof import SMALL_SIZE, Sampler
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.patterns.sequence import Member
from cayley_tilings.support.arguments import whole_number


def _ranking(subject: Subject) -> EncodingName:
    """The encoding that orders the members. Stored ranks depend on it, so it must never change."""
    record = FAMILIES[subject.family]
    if not record.is_classical:
        return subject.encodings[0]
    is_usual = record.is_unrestricted and not subject.regular and "vertical" in subject.encodings
    return "vertical" if is_usual or subject.regular == ("vertical",) else "horizontal"


class Members:
    """Members are ordered alphabetically by their letters in one encoding, which depends on the
    class alone. A seed's sample depends on the class and the size, never on earlier calls."""

    def __init__(self, counting: Counting) -> None:
        self._counting, self._subject = counting, counting.subject
        self._own = Variant(_ranking(counting.subject), "identity", counting.basis, counting.family)
        self._merged: MergedPaths | None = None
        self._sampler: tuple[int, Sampler] | None = None

    def of_length(self, size: int) -> Iterator[Member]:
        if size == 0:
            if self._subject.empty_words:
                yield as_member_of((), self._own)
        elif self._is_possible(size):
            for letters in ranking.words(self._own.graph(), size):
                yield member_of(letters, self._own)

    def unrank(self, size: int, index: int) -> Member:
        with self._subject.lock:
            paths, total = self._ordered(size)
            index = whole_number(index, "the rank", most=total - 1)
            word = member_of(ranking.unrank(paths, size, index), self._own)
            self._keep(paths)
        return word

    def rank(self, member: Member) -> int:
        with self._subject.lock:
            paths, _ = self._ordered(len(member))
            if isinstance(paths, MergedPaths) and isinstance(paths.graph, AlphabetGraph):
                index = ranking.rank(paths, paths.graph.letters_of(member))
            else:
                index = ranking.rank(paths, encode(member, self._own.encoding))
            self._keep(paths)
        return index

    def random(self, size: int, source: random.Random) -> Member:
        with self._subject.lock:
            if size <= SMALL_SIZE:
                paths, total = self._ordered(size)
                self._keep(paths)
                return self.unrank(size, source.randrange(total))
            last, self._sampler = self._sampler, None
            if last is None or last[0] != size:
                sampler = self._counting.sampler(size) if self._is_possible(size) else None
                if sampler is None:
                    raise self._no_members(size)
                last = size, sampler
            word = last[1](source)
            self._sampler = last
        return word

    def _is_possible(self, size: int) -> bool:
        return FAMILIES[self._subject.family].may_have_size(size)

    def _ordered(self, size: int) -> tuple[Paths, int]:
        """Paths that are ready for a size that has members, and the number of those. Merged ones
        are taken out until `_keep`, so that an interruption cannot leave them broken."""
        paths: Paths
        if self._own.encoding in self._subject.regular and size > SMALL_SIZE:
            paths = self._counting.own_automaton(self._own.encoding).paths()
        else:
            paths, self._merged = self._merged or MergedPaths(self._own.graph()), None
        total = paths.total(size) if size else self._subject.empty_words
        if not total:
            raise self._no_members(size)
        return paths, total

    def _keep(self, paths: Paths) -> None:
        if isinstance(paths, MergedPaths):
            self._merged = paths

    def _no_members(self, size: int) -> InvalidInputError:
        return InvalidInputError(f"{self._subject.title} has no members of size {size}")
