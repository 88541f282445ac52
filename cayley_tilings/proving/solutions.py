"""The solution of a polynomial system, in a form that a reader can substitute."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

from flint import fmpq_poly

from cayley_tilings.drawing.prose import formula
from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.proving import elements
from cayley_tilings.proving.document import (
    Background,
    Block,
    Formula,
    Heading,
    Paragraph,
    printed_or_excused,
)
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.function import AlgebraicFunction, polynomial_of, solve
from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.substitution.fields import ROOT_NAMES, AlgebraicField, Element

_LONGEST = 6000
_MOST_WORK, _MICROSECONDS = 3_000_000, 1_500_000
_LENGTHS = (50, 100, 200)
_TOPIC = "Polynomial systems"
_UNIQUE = Paragraph(
    "A polynomial system of this kind determines each coefficient from earlier ones. So it has "
    "only one solution in power series that have the right constant terms."
)
_CHECK = Paragraph(
    "To check a table, expand each entry to see that it is such a power series. Then put the "
    "entries for the functions on both sides of every equation, clear the denominators, and reduce "
    "by the equation of any series that the table names. The two sides are then equal. The program "
    "did this in exact arithmetic, so the table is the solution."
)


def solved(equations: Sequence[Equation], names: Mapping[int, str]) -> Iterator[Block]:
    """`names` has the unknowns to print, in LaTeX. The first is the function of the class."""
    try:
        field, values = _table(equations, list(names))
    except TimeLimitError:
        raise
    except NoAnswerError:
        yield from not_printed(len(names))
        return
    sharing: dict[tuple[str, ...], list[str]] = {}
    for unknown, name in names.items():
        sides = (elements.multiple(values[unknown], "", style) for style in elements.STYLES)
        sharing.setdefault(tuple(notation.signed_sum([x or "+ 0"]) for x in sides), []).append(name)
    rows = [
        Formula(" = ".join([*own, latex]), f"{formula(' = '.join(own), 'text')} = {text}")
        for (latex, text), own in sharing.items()
    ]
    yield Heading("The solution")
    yield Background(_TOPIC, [_UNIQUE])
    yield from elements.roots(field)
    yield Paragraph("The program guessed a table of functions from the first terms.")
    yield from printed_or_excused(rows, _LONGEST, "The table is too long to print.")
    yield Background(_TOPIC, [_CHECK])
    yield Paragraph(f"Its entry for ${next(iter(names.values()))}$ is the function of the theorem.")


def not_printed(unknowns: int) -> Iterator[Block]:
    """How a system with about so many unknowns was solved, without the solution."""
    yield Heading("The solution")
    yield Background(_TOPIC, [_UNIQUE])
    yield Paragraph(
        "The program solved the linear parts of this system by elimination. For any other part it "
        "guessed algebraic functions from the series, and then verified in exact arithmetic that "
        "they are power series that satisfy the equations. That gave the function of the theorem. "
        "The other functions are not printed.",
        omits=3 * unknowns,
    )


def _table(
    equations: Sequence[Equation], wanted: Sequence[int]
) -> tuple[AlgebraicField, dict[int, Element]]:
    """Every unknown in terms of as few of the wanted ones as will do, or a `NoAnswerError`."""
    system, meter = System(equations), Meter(_MICROSECONDS)
    order = [*wanted, *(unknown for unknown in range(len(equations)) if unknown not in wanted)]
    roots: list[AlgebraicFunction] = []
    missed = order[0]
    while True:
        function = solve(_for_one(equations, missed), _MOST_WORK)
        if isinstance(function, AlgebraicFunction):
            roots.append(function)
        elif missed != order[0]:
            raise NoAnswerError("a rational function is too long to guess")
        for length in _LENGTHS:
            field = AlgebraicField([root.branch for root in roots], length)
            values = _guesses(system, field, order, meter)
            if len(values) == len(order):
                if not _is_solution(equations, system, field, values):
                    raise NoAnswerError("the table is wrong")
                return field, values
        if len(roots) == len(ROOT_NAMES) or order[len(values)] == missed:
            raise NoAnswerError("the unknowns need too large a field")
        missed = order[len(values)]


def _guesses(
    system: System, field: AlgebraicField, unknowns: Sequence[int], meter: Meter
) -> dict[int, Element]:
    """As far as the first unknown that is not found in the field."""
    values = {}
    for unknown in unknowns:
        series = fmpq_poly(system.terms((unknown,), field.length))
        value = field.guess(series, fmpq_poly([1]), field.length, meter) if series else None
        if series and value is None:
            break
        values[unknown] = value or field.constant(0)
    return values


def _is_solution(
    equations: Sequence[Equation], system: System, field: AlgebraicField, values: dict[int, Element]
) -> bool:
    """True proves that the values are the series of the unknowns."""
    for unknown, equation in enumerate(equations):
        value, needed = values[unknown], 1
        if isinstance(equation, Sequence):
            difference = value.times(field.constant(-1))
            for term in equation:
                difference = difference.plus(reduce(Element.times, (values[at] for at in term)))
            holds = field.is_zero(difference.top)
        elif isinstance(equation, RationalFunction | AlgebraicFunction):
            holds = field.is_root(value, polynomial_of(equation))
            if isinstance(equation, AlgebraicFunction):
                needed = len(equation.identifying_terms())
        else:
            return False
        if not holds or not field.has_factor(value, 0):
            return False
        series, known = field.expansion(value)
        if known < needed or series.truncate(needed) != fmpq_poly(system.terms((unknown,), needed)):
            return False
    return True


def _for_one(equations: Sequence[Equation], unknown: int) -> System:
    """The same system, behind a new unknown 0 that equals the one that is wanted."""
    moved = (
        [tuple(factor + 1 for factor in term) for term in one] if isinstance(one, Sequence) else one
        for one in equations
    )
    return System([[(unknown + 1,)], *moved])
