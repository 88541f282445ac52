"""The encodings. Each is one record, which the rest of the package asks instead of testing a name.

What a letter does to a state is the business of the encoding's step, in `states/`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

EncodingName = Literal["vertical", "horizontal", "alphabet", "positions"]
EMPTY_KIND = "s"
"""The kind of an empty move: a letter that splits a slot in two, and inserts no point."""


@dataclass(frozen=True, kw_only=True)
class EncodingRecord:
    """All that is particular to one encoding, but for its step."""

    kinds: str
    letters: str
    """What its letters do, with formulas between dollar signs."""
    by_value: bool
    """Whether points come in the order of their values, so that slots lie side by side. Otherwise
    they come from left to right, and slots lie one above another."""
    lacks: str
    """Why it cannot express a family that does not list it."""
    fills_slots: bool = True
    """Whether every slot must get a point, so that a word ends just when none is left."""
    is_in_paper: bool = False
    """Whether it is a bijection on all Cayley permutations, with configurations and tilings."""
    reads_statistics: bool = True
    """Whether its letters, with a little memory, tell which entries are neighbours."""
    growths: tuple[int, ...] = ()
    """The changes in the number of slots by which a letter adds 1, 2, ... to the points placed plus
    the slots left."""

    @property
    def has_empty_moves(self) -> bool:
        return EMPTY_KIND in self.kinds

    @property
    def from_the_left(self) -> bool:
        return not self.by_value

    @property
    def reads_shading(self) -> bool:
        """Adjacency and shading are local only from left to right."""
        return self.from_the_left


_BY_ORDER_ALONE = (
    "since it knows only the order of the entries, and they are bounded by their values"
)

ENCODINGS: dict[EncodingName, EncodingRecord] = {
    "vertical": EncodingRecord(
        kinds="flrm",
        letters="A member is built by inserting its values from the least, and equal values from "
        "left to right. A slot is a place where points are still to come, and slots are numbered "
        "from the left. Each point is recorded by a letter. The letter $f_{i,j}$ fills slot $i$ "
        "with one point. The letters $\\ell_{i,j}$, $r_{i,j}$ and $m_{i,j}$ put it at the slot's "
        "left end, at its right end, or in its middle, and what remains on each side is a slot. "
        "The flag $j$ is 1 if the point is a new maximum, and 0 if it repeats the maximum.",
        by_value=True,
        lacks=_BY_ORDER_ALONE,
        is_in_paper=True,
        growths=(0, 1),
    ),
    "horizontal": EncodingRecord(
        kinds="fdum",
        letters="A member is built from left to right. A slot is a range of new values, or one old "
        "value, where points are still to come, and slots are numbered from the bottom. Each point "
        "is recorded by a letter. The letter $f_{i,j}$ gives it the only value that slot $i$ will "
        "have. The letters $d_{i,j}$, $u_{i,j}$ and $m_{i,j}$ give it the least of several, the "
        "greatest, or one in between, and what remains of the range on each side is a slot. The "
        "flag $j$ is 1 if that value will occur again, which makes it a slot too, and 0 if not.",
        by_value=False,
        lacks=_BY_ORDER_ALONE,
        is_in_paper=True,
        growths=(0, 1, 2),
    ),
    "alphabet": EncodingRecord(
        kinds="p",
        letters="A word is written from left to right. Its slots are the values of the alphabet "
        "that have not been closed, numbered from the least, and they need not be used. The letter "
        "$p_{i,j}$ writes the value of slot $i$. It closes any slots in square brackets after it, "
        "whose values can then never be written. The flag $j$ is 1 if a new value then joins the "
        "alphabet, above all others, and 0 if not.",
        by_value=False,
        lacks="since it does not record which values have been used",
        fills_slots=False,
    ),
    "positions": EncodingRecord(
        kinds="f" + EMPTY_KIND,
        letters="A member is built by writing its values from the largest, and equal values from "
        "left to right. Slot 1, the supply, stands for the positions that are too early for the "
        "current value. Each other slot is one empty position, and slots are numbered from the "
        "left. The letter $s_{1,0}$ writes nothing: it passes to the next smaller value, and so "
        "splits one position off the supply. The letter $f_{i,j}$ writes the current value in slot "
        "$i$, and the flag $j$ is 1 the first time that it does so. The letter $f_{1,1}$ passes to "
        "the value 0 and writes it in the first position, which uses up the supply.",
        by_value=True,
        lacks="since it needs each position to bound its own entry",
        reads_statistics=False,
        growths=(1,),
    ),
}
