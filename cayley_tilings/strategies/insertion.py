"""The two insertion encodings as strategies."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from comb_spec_searcher import StrategyFactory, StrategyPack
from comb_spec_searcher.strategies import EmptyStrategy

from cayley_tilings.errors import InvalidInputError, NotRegularError
from cayley_tilings.gridded.grid import occupied
from cayley_tilings.gridded.gridded_cayley_perm import wrap
from cayley_tilings.gridded.split import Child
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of, tiling_of
from cayley_tilings.insertion.bridges import grid_step
from cayley_tilings.insertion.bridges.state_grids import slot_cells, unbounded_slots
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, checked_encoding
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import encoding_for
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.strategies.base import Parameters, rule_of
from cayley_tilings.strategies.first_letter import FirstLetterStrategy
from cayley_tilings.strategies.requirements import RequirementInsertion
from cayley_tilings.strategies.tracking import atoms


class Insertion(FirstLetterStrategy):
    """Insert the next point of an insertion encoding into a tiling whose slots are all occupied.

    >>> slot = CayleyTiling.from_string("123").insert_cell((0, 0))
    >>> print(*Insertion("vertical").letters(slot))
    f(1,1) l(1,1) r(1,1) m(1,1)
    """

    def _following(self, tiling: CayleyTiling) -> dict[Letter, CayleyTiling]:
        grid = grid_of(tiling)
        slots = slot_cells(grid, self.encoding)
        if slots is None or len(grid.requirements) < len(slots):
            return {}
        children = grid_step.children(grid, self.encoding)
        return {letter: tiling_of(child.grid) for letter, child in children.items()}

    def _maps(self, tiling: CayleyTiling, letter: Letter | None) -> Child:
        if letter is None:
            return grid_step.in_slots(grid_of(tiling), self.encoding)
        return grid_step.children(grid_of(tiling), self.encoding)[letter]

    def formal_step(self) -> str:
        which = "leftmost lowest" if ENCODINGS[self.encoding].by_value else "leftmost"
        return f"insert the {which} point"


class InsertionFactory(Parameters, StrategyFactory[CayleyTiling]):
    """Decide whether each slot is occupied, and then insert. A search that could never end is
    refused with an error, unless `unbounded` says that fusion may end it.

    >>> list(InsertionFactory("vertical")(CayleyTiling.from_string("123")))
    Traceback (most recent call last):
    cayley_tilings.errors.NotRegularError: the vertical insertion encoding is not regular: ...
    """

    parameters = ("encoding", "unbounded")
    unbounded = False  # For pickles from before there was fusion.

    def __init__(self, encoding: EncodingName, unbounded: bool = False) -> None:
        self.encoding = checked_encoding(encoding)
        self.unbounded = bool(unbounded)

    def __call__(self, comb_class: CayleyTiling) -> Iterator[Any]:
        grid = grid_of(comb_class)
        if not grid.cells:
            yield EmptyStrategy()
            return
        slots = slot_cells(grid, encoding_for(grid.family, self.encoding))
        if slots is None:
            shape = "one column" if ENCODINGS[self.encoding].from_the_left else "one row"
            raise InvalidInputError(
                f"the {self.encoding} insertion encoding needs a tiling of {shape}, with no "
                "requirements but that whole slots are occupied; try CayleyPack.point_placements()"
            )
        undecided = [cells for cells in slots if occupied(cells) not in grid.requirements]
        # The states of a regular family need not look regular slot by slot.
        testable = FAMILIES[grid.family].is_unrestricted or len(grid.cells) == 1
        if testable and not self.unbounded and (missed := unbounded_slots(grid, self.encoding)):
            raise NotRegularError(
                f"the {self.encoding} insertion encoding is not regular: "
                f"no obstruction bounds the slots of {', '.join(map(str, missed))}"
            )
        if undecided:
            yield RequirementInsertion(map(wrap, occupied(undecided[0])), ignore_parent=True)
        else:
            yield Insertion(self.encoding)
        if (undecided or not grid_step.children(grid, self.encoding)) and comb_class.is_empty():
            yield EmptyStrategy()

    def __str__(self) -> str:
        return f"the {self.encoding} insertion encoding"


class InsertionRules(NamedTuple):
    """The one rule of each tiling that a regular encoding leads to. That needs no search."""

    encoding: EncodingName

    def __call__(self, tiling: CayleyTiling) -> Any:
        verifying = [strategy for strategy in atoms() if strategy.verified(tiling)]
        *_, strategy = verifying[:1] or InsertionFactory(self.encoding, unbounded=True)(tiling)
        return rule_of(strategy, tiling)


def insertion_pack(encoding: EncodingName) -> StrategyPack:
    name = f"{encoding}_insertion_encoding"
    return StrategyPack([InsertionFactory(encoding)], [], [], atoms(), name)
