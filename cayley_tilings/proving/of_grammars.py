"""A grammar with counters, written out."""

from __future__ import annotations

from collections.abc import Sequence

from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.proving.document import Block
from cayley_tilings.proving.theorem import Argument, Theorem


def argument(
    variant: Variant, table: GrammarTable, theorem: Theorem, solution: Sequence[Block] = ()
) -> Argument:
    """The `solution` is what leads from the equations to the theorem's function, if it has one."""
    return Argument("a grammar with counters", solution, has_equations=True)
