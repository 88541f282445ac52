"""Listing, ranking and sampling the members of one class."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from itertools import islice

from cayley_tilings.arguments import whole_number
from cayley_tilings.automata.paths import AutomatonPaths
from cayley_tilings.encoding.evolution import decode, encode
from cayley_tilings.encoding.letters import EncodingName
from cayley_tilings.encoding.regularity import encodings_of
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.methods.counting import BRIEF_SEARCH_SECONDS, SMALL_SIZE, Counting
from cayley_tilings.patterns.basis import SYMMETRIES, title
from cayley_tilings.patterns.cayley_perm import CayleyPerm, trusted
from cayley_tilings.states import ranking
from cayley_tilings.states.graph import StateGraph
from cayley_tilings.states.ranking import MergedPaths, Paths
from cayley_tilings.states.variants import TermRace, Variant, variants

_FEW_STATES = 400
_LARGE_SIZE = 100
_Sampler = Callable[[random.Random], CayleyPerm]


class Members:
    """Members are ordered alphabetically by their letters in one encoding, which depends on the
    class alone. A seed's sample depends on the class and the size, never on earlier calls."""

    def __init__(self, counting: Counting) -> None:
        self._counting = counting
        self._basis, self._family = counting.basis, counting.family
        regular = counting.regular
        vertical = regular == ("vertical",) or (not regular and self._family == "cayley")
        self._encoding: EncodingName = "vertical" if vertical else "horizontal"
        # Entries are taken out while in use, so that an interruption cannot leave a broken one.
        self._paths: dict[tuple[Variant, bool], Paths] = {}
        self._sampler: tuple[int, _Sampler] | None = None

    def of_length(self, size: int) -> Iterator[CayleyPerm]:
        if size == 0:
            yield from [trusted(())] * (() not in self._basis)
        elif self._family != "matching" or size % 2 == 0:
            graph = StateGraph.of_class(self._basis, self._encoding, self._family)
            for letters in ranking.words(graph, size):
                yield trusted(decode(letters, self._encoding))

    def unrank(self, size: int, index: int) -> CayleyPerm:
        paths, total = self._ordered(size)
        return self._word(paths, self._own, size, whole_number(index, "the rank", most=total - 1))

    def rank(self, member: CayleyPerm) -> int:
        return ranking.rank(self._ordered(len(member))[0], encode(member, self._encoding))

    def random(self, size: int, source: random.Random) -> CayleyPerm:
        if self._sampler is None or self._sampler[0] != size:
            self._sampler = size, self._new_sampler(size)
        return self._sampler[1](source)

    @property
    def _own(self) -> Variant:
        return Variant(self._encoding, "identity", self._basis, self._family)

    def _ordered(self, size: int) -> tuple[Paths, int]:
        return self._prepared(self._own, bool(self._counting.regular) and size > SMALL_SIZE, size)

    def _prepared(self, variant: Variant, by_automaton: bool, size: int) -> tuple[Paths, int]:
        """Paths that are ready for a size that has members, and the number of those."""
        paths = self._paths.pop((variant, by_automaton), None)
        if paths is None and not by_automaton:
            paths = MergedPaths(variant.graph())
        elif paths is None:
            own = variant.symmetry == "identity"
            built = (
                self._counting.own_automaton(variant.encoding) if own else self._counting.winner()
            )
            paths = AutomatonPaths(built[1])
        total = paths.total(size) if size else int(() not in self._basis)
        self._paths[variant, by_automaton] = paths
        if not total:
            raise self._no_members(size)
        return paths, total

    def _no_members(self, size: int) -> InvalidInputError:
        return InvalidInputError(
            f"{title(self._basis, self._family)} has no members of size {size}"
        )

    def _word(self, paths: Paths, variant: Variant, size: int, index: int) -> CayleyPerm:
        word = trusted(decode(ranking.unrank(paths, size, index), variant.encoding))
        return SYMMETRIES[variant.symmetry](word)

    def _new_sampler(self, size: int) -> _Sampler:
        if self._family == "matching" and size % 2:
            raise self._no_members(size)
        variant, by_automaton = self._own, bool(self._counting.regular) and size > SMALL_SIZE
        if by_automaton:
            variant = self._counting.winner()[0]
        elif size > SMALL_SIZE:
            if size > _LARGE_SIZE and (sampler := self._by_specification(size)):
                return sampler
            race = TermRace(variants(self._basis, self._family, encodings_of(self._family)))
            cheap = all(len(race.leader[1]) <= _FEW_STATES for _ in islice(race, size))
            if not cheap and size > 2 * SMALL_SIZE and (sampler := self._by_specification(size)):
                return sampler
            variant = race.leader[0]
        paths, total = self._prepared(variant, by_automaton, size)
        return lambda source: self._word(paths, variant, size, source.randrange(total))

    def _by_specification(self, size: int) -> _Sampler | None:
        if self._counting.function_if_found(BRIEF_SEARCH_SECONDS) is None:
            return None
        specification = self._counting.searched_specification()
        return lambda source: specification.random_sample_object_of_size(size, seed=source).patt
