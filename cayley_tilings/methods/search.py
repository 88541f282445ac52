"""Finding a specification by a fixed schedule of directed searches, and checking it."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import partial
from typing import cast

from cayley_tilings.errors import NoAnswerError, OutOfTimeError, TimeLimitError
from cayley_tilings.gridded.symmetry import Symmetry
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.insertion.encoding.regularity import encodings_of
from cayley_tilings.insertion.states.variants import TermRace, Variant, variants
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import Basis, title
from cayley_tilings.patterns.family import Family
from cayley_tilings.searching import plans
from cayley_tilings.searching.directed import Attempt, Solution, Universe, specification_of
from cayley_tilings.searching.result import CayleySpecification
from cayley_tilings.searching.scope import CayleyScope, NoSpecificationError
from cayley_tilings.searching.work import TICKS, Jobs, Run, in_turns
from cayley_tilings.strategies import CounterVerification, Reflection
from cayley_tilings.strategies.packs import CayleyPack
from cayley_tilings.support.locks import Lock
from cayley_tilings.support.progress import Progress

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    from comb_spec_searcher import StrategyPack
    from comb_spec_searcher.strategies import EmptyStrategy

MOST_WORK = 120_000
"""Where a schedule gives up, which bounds its memory."""
_WORK_FOR_FUSED_SLOTS = 500
_CHECKED_SIZES = range(8, 15)
"""The check always reaches the first size, and the others while they are cheap."""
_CHEAP_STATES = 1500


class Schedule:
    """The search of one class by the general strategies, which can be paused.

    About 1000 units of `work` take a second. What is found, and at what work, depends neither on
    how the work is sliced nor on interruptions. Without `fusion`, whatever is found has an
    algebraic generating function.
    """

    def __init__(self, basis: Basis, family: Family, fusion: bool = True) -> None:
        self._basis, self._family, self._fusion = basis, family, fusion
        self._search = _Search(basis, family, fusion)
        self._ticks_before_restart = 0
        self._lock = Lock()

    @property
    def work(self) -> int:
        return self._ticks // TICKS

    @property
    def exhausted(self) -> bool:
        """Whether it has given up."""
        run = self._search.run
        return run.result is None and (run.finished or self.work >= MOST_WORK)

    def advance(self, work: float) -> CayleySpecification | None:
        """Go on for about so much more work."""
        with self._lock, Progress("Searching for a specification", "tilings") as progress:
            if self._search.run.broken:
                self._ticks_before_restart = self._ticks
                self._search = _Search(self._basis, self._family, self._fusion)
            goal = min(self._ticks + work * TICKS, MOST_WORK * TICKS)
            run, universe = self._search.run, self._search.universe
            while not run.finished and (universe.ticks < goal or self._search.solved):
                before = len(universe)
                run.step()
                progress.advance(len(universe) - before)
            return run.result

    def tried(self) -> str:
        """What has failed so far, for a message."""
        search = self._search
        tried = ", ".join(f"{name} on up to {n} cells" for name, n in search.widths.items())
        return (
            f"no specification was found for {title(self._basis, self._family)}; "
            f"tried {tried or 'nothing'} ({len(search.universe):,} tilings)"
        )

    @property
    def _ticks(self) -> int:
        return max(self._ticks_before_restart, self._search.universe.ticks)


class _Search:
    """One run of the schedule, from its start."""

    def __init__(self, basis: Basis, family: Family, fusion: bool) -> None:
        self.universe = Universe(CayleyTiling.from_string(basis, family))
        self.solved = False
        self.widths: dict[str, int] = {}
        lanes = plans.lanes(algebraic=not grows_factorially(basis, family), fusion=fusion)
        self.run = Run(self._jobs(basis, family, lanes))

    def _jobs(
        self, basis: Basis, family: Family, lanes: list[plans.Lane]
    ) -> Jobs[CayleySpecification | None]:
        solution: Solution | None = {self.universe.root.tiling: EmptyStrategy()}
        if () not in basis:
            turns = [(lane.share, lane.start, self._follow(lane)) for lane in lanes]
            solution = yield from in_turns(turns, lambda: self.universe.ticks)
        if solution is None:
            return None
        yield from self.universe.pay_for_leaves(solution)
        self.solved = True
        specification = yield partial(specification_of, solution)
        yield partial(checked, specification, basis, family)
        return specification  # type: ignore[no-any-return]

    def _follow(self, lane: plans.Lane) -> Jobs[Solution | None]:
        """The simplest solution of the first round that has one."""
        for ways, width in lane.rounds:
            self.widths = {**self.widths, lane.name: max(width, self.widths.get(lane.name, 0))}
            solutions = []
            for plan in (lane.plan(choices, width) for choices in ways):
                solution = yield from Attempt(self.universe, plan).solve()
                if solution is not None and plans.lacks_tracking(solution):
                    tracking = plans.with_tracking(plan, solution)
                    solution = yield from Attempt(self.universe, tracking).solve()
                solutions += [] if solution is None else [solution]
            if solutions:
                return min(solutions, key=lambda s: (max(len(t.tracked) for t in s), len(s)))
        return None


def by_pack(
    basis: Basis, family: Family, pack: StrategyPack, work: int | None = None
) -> CayleySpecification:
    """Search with one pack, for at most about `work` units."""
    scope = CayleyScope(CayleyTiling.from_string(basis, family), pack)
    try:
        return checked(scope.auto_search(max_work=work), basis, family)
    except TimeLimitError as error:
        raise OutOfTimeError(
            f"no specification was found for {title(basis, family)}; tried {pack.name} "
            f"({len(scope.classdb.comb_class_list):,} tilings); {error}"
        ) from None


def by_fused_slots(
    basis: Basis, family: Family, ways: Sequence[Variant], work: int = _WORK_FOR_FUSED_SLOTS
) -> CayleySpecification | None:
    """From a fused insertion encoding of the class or of a mirror image, each searched for so much
    work: the first with a generating function, else the smallest, else None."""
    root, found = CayleyTiling.from_string(basis, family), []
    for encoding, symmetry, image, _ in ways:
        pack = getattr(CayleyPack, f"{encoding}_insertion_encoding")().make_fusion()
        scope = CayleyScope(CayleyTiling.from_string(image, family), pack)
        try:
            rules = scope.auto_search(max_work=work)
        except NoSpecificationError:
            continue
        if rules.root != root:
            rules = CayleySpecification(root, [Reflection(cast(Symmetry, symmetry))(root), *rules])
        if rules.has_generating_function():
            return checked(rules, basis, family)
        found.append(rules)
    smallest = min(found, key=CayleySpecification.number_of_rules, default=None)
    return smallest and checked(smallest, basis, family)


def by_counters(basis: Basis, family: Family, variant: Variant) -> CayleySpecification | None:
    """A specification of a class that has a counter automaton in a variant.

    The fused insertion encoding is spelt out in rules if that is quick and loses no generating
    function. Otherwise the automaton itself verifies the class.
    """
    root, verification = CayleyTiling.from_string(basis, family), CounterVerification(work=None)
    if not verification.verified(root):
        return by_fused_slots(basis, family, [variant], MOST_WORK)
    found = by_fused_slots(basis, family, [variant], _WORK_FOR_FUSED_SLOTS)
    if found and (found.has_generating_function() or not verification._has_function(root)):
        return found
    return checked(specification_of({root: verification}), basis, family)


def checked(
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
