"""The named strategy packs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape
from itertools import chain
from typing import Any

from comb_spec_searcher import StrategyPack
from comb_spec_searcher.strategies import EmptyStrategy

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.gridded.place import DIRECTIONS, TIES, Direction, Tie
from cayley_tilings.gridded.symmetry import SYMMETRIES
from cayley_tilings.strategies.factors import Factoring
from cayley_tilings.strategies.fusion import FusionFactory, OuterRowPlacementFactory
from cayley_tilings.strategies.inferral import (
    BoundarySeparation,
    ObstructionInferral,
    ObstructionTransitivity,
    RowColumnSeparation,
)
from cayley_tilings.strategies.insertion import InsertionFactory, insertion_pack
from cayley_tilings.strategies.placements import (
    PointPlacementFactory,
    RowAndColumnPlacementFactory,
)
from cayley_tilings.strategies.requirements import CellInsertionFactory, PartInsertionFactory
from cayley_tilings.strategies.symmetries import Reflection
from cayley_tilings.strategies.tracking import AddTrackingFactory, MoveTracking, atoms
from cayley_tilings.strategies.vatter import VatterFactory
from cayley_tilings.strategies.verification import RegularVerification
from cayley_tilings.support.arguments import whole_number


class CayleyPack(StrategyPack):
    """The strategies that a searcher applies to Cayley tilings.

    >>> from comb_spec_searcher import CombinatorialSpecificationSearcher
    >>> from cayley_tilings import CayleyTiling
    >>> root, pack = CayleyTiling.from_string("231_312_2121"), CayleyPack.point_placements()
    >>> CombinatorialSpecificationSearcher(root, pack).auto_search().count_objects_of_size(10)
    99081
    """

    @classmethod
    def vertical_insertion_encoding(cls) -> CayleyPack:
        """Insert new maxima. It succeeds exactly when the vertical encoding is regular."""
        return cls._like(insertion_pack("vertical"))

    @classmethod
    def horizontal_insertion_encoding(cls) -> CayleyPack:
        """Insert new rightmost points. It succeeds exactly when that encoding is regular."""
        return cls._like(insertion_pack("horizontal"))

    @classmethod
    def vertical_vatter(cls) -> CayleyPack:
        """Vatter's method for the vertical encoding: slower, and independent of the other pack."""
        return cls([VatterFactory("vertical")], [], [], atoms(), "vertical_vatter")

    @classmethod
    def horizontal_vatter(cls) -> CayleyPack:
        """Vatter's method for the horizontal encoding."""
        return cls([VatterFactory("horizontal")], [], [], atoms(), "horizontal_vatter")

    @classmethod
    def point_placements(
        cls,
        length: int = 1,
        *,
        directions: Iterable[Direction] = DIRECTIONS,
        ties: Iterable[Tie] = TIES,
        symmetries: bool = False,
        verify_regular: bool = True,
    ) -> CayleyPack:
        """Make each cell empty or occupied, place an extreme point of a cell, separate and factor.

        Patterns of up to `length` points are also inserted into cells. `ties` says which of
        several highest or lowest points are tried. With `symmetries`, mirror images count as the
        same tiling. With `verify_regular`, tilings with a regular encoding are not expanded.
        """
        placements = PointPlacementFactory(directions, ties)
        return cls._general("point_placements", placements, length, symmetries, verify_regular)

    @classmethod
    def row_and_col_placements(
        cls,
        length: int = 1,
        *,
        directions: Iterable[Direction] = DIRECTIONS,
        ties: Iterable[Tie] = TIES,
        symmetries: bool = False,
        verify_regular: bool = True,
    ) -> CayleyPack:
        """As `point_placements`, but place an extreme point of a whole row (directions up and
        down) or a whole column (left and right)."""
        placements = RowAndColumnPlacementFactory(directions, ties)
        return cls._general(
            "row_and_col_placements", placements, length, symmetries, verify_regular
        )

    def make_fusion(self, max_tracked: int | None = None) -> CayleyPack:
        """The pack with fusion, and with the strategies that add and move tracking.

        No fusion leaves more than `max_tracked` statistics. By default that is 2 with placements,
        while an insertion encoding fuses its slots whenever it can.

        >>> from cayley_tilings import CayleyScope
        >>> pack = CayleyPack.vertical_insertion_encoding().make_fusion()
        >>> CayleyScope("321", pack).auto_search().count_objects_of_size(8)
        47600
        """
        initial = list(self.initial_strats)
        if any(isinstance(strategy, FusionFactory) for strategy in self):
            raise InvalidInputError(f"the pack {self.name} has fusion already")
        if any(isinstance(strategy, VatterFactory) for strategy in self):
            raise InvalidInputError(
                "Vatter's method has no fusion; use an insertion encoding or a placement pack"
            )
        expansions = [list(group) for group in self.expansion_strats]
        insertions = [each for each in initial if isinstance(each, InsertionFactory)]
        if insertions:
            at, encoding = initial.index(insertions[0]), insertions[0].encoding
            fusion = FusionFactory(max_tracked, slots=encoding)
            initial[at : at + 1] = MoveTracking(), fusion, InsertionFactory(encoding, True)
        else:
            at = initial.index(Factoring()) + 1 if Factoring() in initial else 0
            fusion = FusionFactory(2 if max_tracked is None else max_tracked)
            initial[at:at] = MoveTracking(), AddTrackingFactory(), fusion
            for each in chain(*expansions):
                if isinstance(each, (PointPlacementFactory, RowAndColumnPlacementFactory)):
                    initial.append(OuterRowPlacementFactory(each.directions, each.ties))
                    break
        # Lines seldom fuse once each cell is decided, so that becomes a choice where it is needed.
        if (eager := CellInsertionFactory(ignore_parent=True)) in initial:
            initial.remove(eager)
            for group in expansions:
                kinds = set(map(type, group))
                if PointPlacementFactory in kinds and CellInsertionFactory not in kinds:
                    group.append(CellInsertionFactory())
        return type(self)(
            initial,
            self.inferral_strats,
            expansions,
            [*(each for each in atoms()[:1] if each not in self.ver_strats), *self.ver_strats],
            f"{self.name}_fusion",
            symmetries=self.symmetries,
            iterative=self.iterative,
        )

    @classmethod
    def _general(
        cls, name: str, placements: Any, length: int, symmetries: bool, verify_regular: bool
    ) -> CayleyPack:
        longer = [CellInsertionFactory(length)] if whole_number(length, "length", 1) > 1 else []
        if len(placements.directions) < len(DIRECTIONS):
            name += "_" + "_".join(placements.directions)
        return cls(
            initial_strats=[
                EmptyStrategy(),
                # `RuleDBForgetStrategy` cannot replay these as inferral strategies, which rotate.
                ObstructionTransitivity(),
                RowColumnSeparation(),
                ObstructionInferral(),
                Factoring(),
                BoundarySeparation(),
                CellInsertionFactory(ignore_parent=True),
                PartInsertionFactory(),
            ],
            inferral_strats=[],
            expansion_strats=[[placements, *longer]],
            ver_strats=[*atoms(), *([RegularVerification()] if verify_regular else [])],
            name=name,
            symmetries=map(Reflection, SYMMETRIES if symmetries else ()),
        )

    @classmethod
    def _like(cls, pack: StrategyPack) -> CayleyPack:
        strategies = pack.initial_strats, pack.inferral_strats, pack.expansion_strats
        return cls(*strategies, pack.ver_strats, pack.name)

    def __iter__(self) -> Iterator[Any]:
        """In the order in which a searcher applies them, which `RuleDBForgetStrategy` relies on."""
        early = self.symmetries, self.ver_strats, self.inferral_strats, self.initial_strats
        return chain(*early, *self.expansion_strats)

    def _repr_html_(self) -> str:
        return f"<b>{escape(self.name)}</b><pre>{escape(str(self))}</pre>"
