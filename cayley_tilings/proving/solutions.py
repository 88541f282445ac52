"""How a polynomial system was solved, with its solution where that is short enough to print."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from cayley_tilings.drawing.prose import formula
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.proving.document import Block, Formula, Paragraph
from cayley_tilings.series.algebraic.function import solve
from cayley_tilings.series.algebraic.system import Equation, System

_LONGEST = 4000
_MOST_WORK = 3_000_000
_HOW = (
    "This polynomial system determines each coefficient from earlier ones, so it has one solution "
    "in power series. The program solved its linear parts by elimination. For any other part it "
    "guessed algebraic functions from the series, and then verified in exact arithmetic that they "
    "are power series that satisfy the equations."
)


def solved(
    equations: Sequence[Equation] = (), names: Mapping[int, str] | None = None
) -> Iterator[Block]:
    """`names` has the unknowns to print, in LaTeX."""
    if formulas := _closed_forms(equations, names or {}):
        yield Paragraph(f"{_HOW} The solution, which can be checked by substitution, is")
        yield from formulas
    else:
        yield Paragraph(f"{_HOW} So they are the solution, and the theorem follows.")


def _closed_forms(equations: Sequence[Equation], names: Mapping[int, str]) -> list[Formula]:
    """All or none. Unknowns that are equal share a line."""
    found: dict[tuple[str, str], list[str]] = {}
    for unknown, name in names.items():
        try:
            function = solve(_for_one(equations, unknown), _MOST_WORK)
        except NoAnswerError:
            return []
        latex, text = function.written("latex"), function.written("text")
        if not latex or not text or len(latex) + sum(len(key[0]) for key in found) > _LONGEST:
            return []
        found.setdefault((latex, text), []).append(name)
    return [
        Formula(" = ".join([*own, latex]), f"{formula(' = '.join(own), 'text')} = {text}")
        for (latex, text), own in found.items()
    ]


def _for_one(equations: Sequence[Equation], unknown: int) -> System:
    """The same system, behind a new unknown 0 that equals the one that is wanted."""
    moved = (
        [tuple(factor + 1 for factor in term) for term in one] if isinstance(one, Sequence) else one
        for one in equations
    )
    return System([[(unknown + 1,)], *moved])
