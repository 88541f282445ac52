"""Finding a specification by a fixed schedule of packs, and checking it."""

from __future__ import annotations

import math
from collections.abc import Iterator

from comb_spec_searcher import StrategyPack

from cayley_tilings.encoding.regularity import encodings_of
from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.gridded.place import TIES, Direction, Tie
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.locks import Lock
from cayley_tilings.patterns.basis import Basis, title
from cayley_tilings.patterns.family import Family
from cayley_tilings.searching.scope import CayleyScope, NoSpecificationError
from cayley_tilings.searching.specification import CayleySpecification
from cayley_tilings.states.variants import TermRace, variants
from cayley_tilings.strategies.packs import CayleyPack

ROUNDS = (60, 150, 400, 1000, 2500, 6000)
"""In each round, every pack's search goes on until it has seen so many tilings."""
_CHECKED_SIZES = range(8, 15)
"""The check always reaches the first size, and the others while they are cheap."""
_CHEAP_STATES = 1500


class OutOfTimeError(NoAnswerError, TimeLimitError):
    """The schedule found nothing in the time that it had."""


class Schedule:
    """The search of one class by the general packs, which can be paused. About 1000 units of
    `work` take a second. What it finds does not depend on how the work is sliced."""

    def __init__(self, basis: Basis, family: Family) -> None:
        self._basis, self._family = basis, family
        self._scopes: list[CayleyScope] = []
        self._turns = [
            (most, index, pack)
            for most in ROUNDS
            for index, pack in enumerate(_packs(family, most))
        ]
        self._found: CayleySpecification | None = None
        self._lock = Lock()

    @property
    def work(self) -> int:
        return sum(len(scope.classdb.comb_class_list) for scope in self._scopes)

    @property
    def exhausted(self) -> bool:
        return not self._turns

    def advance(self, work: float) -> CayleySpecification | None:
        """Go on for about so much more work."""
        with self._lock:
            goal = self.work + work
            while self._found is None and self._turns and self.work < goal:
                most, index, pack = self._turns[0]
                if index == len(self._scopes):
                    root = CayleyTiling.from_string(self._basis, self._family)
                    self._scopes.append(CayleyScope(root, pack))
                try:
                    found = self._scopes[index].auto_search(max_classes=most)
                except NoSpecificationError:
                    del self._turns[0]
                else:
                    self._found = _checked(found, self._basis, self._family)
            return self._found

    def tried(self) -> str:
        return _tried(self._basis, self._family, self._scopes)


def by_schedule(basis: Basis, family: Family) -> CayleySpecification:
    schedule = Schedule(basis, family)
    try:
        found = schedule.advance(math.inf)
    except TimeLimitError as error:
        raise OutOfTimeError(f"{schedule.tried()}; {error}") from None
    if found is None:
        raise NoAnswerError(schedule.tried())
    return found


def by_pack(
    basis: Basis, family: Family, pack: StrategyPack, work: int | None = None
) -> CayleySpecification:
    """Search with one pack, for at most about `work` units."""
    scope = CayleyScope(CayleyTiling.from_string(basis, family), pack)
    try:
        return _checked(scope.auto_search(max_classes=work), basis, family)
    except TimeLimitError as error:
        raise OutOfTimeError(f"{_tried(basis, family, [scope])}; {error}") from None


def _packs(family: Family, most: int) -> Iterator[CayleyPack]:
    """One direction at a time keeps a search narrow, so those come first."""
    if family == "cayley":
        ways: list[tuple[Direction, Tie]] = [("left", "left"), ("right", "left")]
        ways += [(direction, tie) for tie in TIES for direction in ("up", "down")]
        for direction, tie in ways:
            yield CayleyPack.point_placements(directions=[direction], ties=[tie])
    if family != "cayley" or most > ROUNDS[1]:
        yield CayleyPack.row_and_col_placements()
        yield CayleyPack.point_placements()


def _checked(
    specification: CayleySpecification, basis: Basis, family: Family
) -> CayleySpecification:
    """Compare with the terms from merging states, which uses no tilings."""
    race = TermRace(variants(basis, family, encodings_of(family)))
    for size in range(_CHECKED_SIZES[-1] + 1):
        if size > _CHECKED_SIZES[0] and len(race.leader[1]) > _CHEAP_STATES:
            break
        expected = next(race) if size else int(() not in basis)
        if (found := specification.count_objects_of_size(size)) != expected:
            raise NoAnswerError(
                f"the specification of {title(basis, family)} counts {found} members of size "
                f"{size}, but there are {expected}; one of its strategies is wrong"
            )
    return specification


def _tried(basis: Basis, family: Family, scopes: list[CayleyScope]) -> str:
    seen: dict[str, int] = {}
    for scope in scopes:
        name = scope.strategy_pack.name
        seen[name] = seen.get(name, 0) + len(scope.classdb.comb_class_list)
    tried = ", ".join(f"{name} ({tilings:,} tilings)" for name, tilings in seen.items())
    return f"no specification was found for {title(basis, family)}; tried {tried or 'nothing'}"
