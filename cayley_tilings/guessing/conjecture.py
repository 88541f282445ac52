"""Everything that a list of terms suggests."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from html import escape
from itertools import islice
from numbers import Rational
from textwrap import shorten
from typing import TYPE_CHECKING, Any

from flint import fmpz_poly

from cayley_tilings.drawing import charts, latex, tikz
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.guessing.characteristic import rational_growth, recurrence_growth
from cayley_tilings.guessing.evidence import Sample, Term
from cayley_tilings.guessing.exponential import guess_elementary, has_terms
from cayley_tilings.guessing.extrapolation import estimated_growth
from cayley_tilings.guessing.formulas import (
    GuessedElementary,
    GuessedFormula,
    GuessedFunction,
    GuessedRecurrence,
    plain_term,
)
from cayley_tilings.guessing.functions import guess_function, identifying_length
from cayley_tilings.guessing.growth import UNKNOWN, Bounds, Growth
from cayley_tilings.guessing.recurrence_fit import first_size, guess_recurrence
from cayley_tilings.series import notation
from cayley_tilings.series.formulas.factorial_asymptotics import ExponentialFormula
from cayley_tilings.series.formulas.polynomial_recurrence import PolynomialRecurrence
from cayley_tilings.series.notation import Style
from cayley_tilings.support.arguments import MAX_SIZE, shown, whole_number
from cayley_tilings.support.progress import waiting

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_OFFSET = 1000
_MOST_TERMS_SHOWN = 12
_WRONG_FORM = (
    "so large an exponent g is a warning that the assumed form may be wrong, as with a stretched "
    "exponential factor; then r may be off by far more than its spread"
)
_FEW_TERMS = 10


def guess(terms: Iterable[Term], *, offset: int = 0) -> Conjecture:
    """Conjecture formulas and the growth of integers or fractions, the first being a(offset).

    >>> guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]).recurrence
    conjectured recurrence of order 1 and degree 1: (n + 1)a(n) = 2(2n - 1)a(n-1) for n >= 1
    (fitted to 5 terms, confirmed by 7 more)
    >>> guess([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37], offset=1).found
    False
    """
    if isinstance(terms, str | bytes | Mapping | Set) or not isinstance(terms, Iterable):
        raise InvalidInputError(f"the terms must be a list of numbers, not {shown(terms)}")
    with waiting():
        checked = list(map(_term, islice(terms, MAX_SIZE + 2)))
        if not 0 < len(checked) <= MAX_SIZE + 1:
            raise InvalidInputError(f"there must be between 1 and {MAX_SIZE + 1:,} terms")
        return conjecture_from(checked, whole_number(offset, "the offset", most=MAX_OFFSET))


def _term(value: Any) -> Term:
    if isinstance(value, Rational) and not hasattr(value, "__index__"):
        return plain_term(value)
    least: Any = float("-inf")
    return plain_term(whole_number(value, "a term that is not a Fraction", least, None))


def conjecture_from(
    terms: Sequence[Term], offset: int = 0, bounds: Bounds = UNKNOWN, later: Sequence[int] = ()
) -> Conjecture:
    """What is known besides rules formulas out: `bounds` on the growth, and `later` terms,
    which are not counted as evidence."""
    sample = Sample(terms, offset)
    known = [*sample.padded, *later]

    def standing(guessed: GuessedFunction | None) -> GuessedFunction | None:
        if guessed and later:
            polynomial = guessed.polynomials()
            return guessed if identifying_length(polynomial, known, guessed.exponential) else None
        return guessed

    function = None if bounds.least[0] > 0 else standing(guess_function(sample))
    # If F converges then E is entire, and so is not algebraic.
    exponential = None if function or not bounds.most[0] else standing(guess_function(sample, True))
    recurrence = guess_recurrence(sample, function)
    if recurrence and first_size(recurrence.polynomials(), known, offset) > recurrence.start:
        recurrence = None
    rational = next((f for f in (function, exponential) if f and f.is_rational), None)
    if rational:
        growth = rational_growth(rational)
    else:
        growth = recurrence_growth(recurrence, sample) if recurrence else None
    is_admitted = not growth or bounds.admit(growth.factorial_power, growth.rate)
    if not is_admitted:
        exponential = recurrence = growth = None
    if not growth and not rational:
        growth = estimated_growth(sample, Bounds((0, 0), (0, math.inf)) if function else bounds)
    growth = _noting_oscillation(growth, terms)
    elementary = None
    if not function and not exponential and bounds.most[0] and is_admitted:
        elementary = guess_elementary(sample)
    if elementary and later and not has_terms(elementary.function, known):
        elementary = None
    return Conjecture(tuple(terms), offset, function, exponential or elementary, recurrence, growth)


def growth_alone(terms: Sequence[int], proved: ProvedRecurrence, bounds: Bounds) -> Conjecture:
    """What is left to conjecture when the recurrence is known."""
    sample, known = Sample(terms), proved.recurrence
    growth = recurrence_growth(GuessedRecurrence(0, 0, known.polynomials, known.start), sample)
    if not growth or not bounds.admit(growth.factorial_power, growth.rate):
        growth = estimated_growth(sample, bounds)
    growth = _noting_oscillation(growth, terms)
    return Conjecture(tuple(terms), growth=growth, proved_recurrence=proved)


def _noting_oscillation(growth: Growth | None, terms: Sequence[Term]) -> Growth | None:
    if growth and min(terms[len(terms) // 2 :]) <= 0:
        others = tuple(replace(other, oscillates=True) for other in growth.others)
        growth = replace(growth, oscillates=True, others=others)
    return growth


@dataclass(frozen=True)
class ProvedFunction:
    """The generating function that a class is proved to have, in each style of writing."""

    formula: Mapping[Style, str | None]
    polynomial: Mapping[Style, str]
    growth_rate: float

    def statement(self, style: Style) -> str:
        formula = self.formula[style]
        return f"F(x) = {formula}" if formula else f"{self.polynomial[style]} = 0"


@dataclass(frozen=True)
class ProvedRecurrence:
    """What induction proves of a class that has no generating function."""

    recurrence: PolynomialRecurrence
    exponential_function: ExponentialFormula | None = None

    def statements(self, style: Style) -> Iterator[tuple[str, str]]:
        """The name and the formula of each result."""
        if self.exponential_function:
            yield "exponential generating function", self.exponential_function.statement(style)
        found = self.recurrence
        yield "recurrence", found.latex() if style == "latex" else found._with_initial_terms()

    def to_jsonable(self) -> dict[str, Any]:
        found, root = self.recurrence, self.exponential_function
        polynomials = (fmpz_poly(list(p)) for p in found.polynomials)
        return {
            "recurrence": [notation.polynomial(p, "sympy", "n", True) for p in polynomials],
            "recurrence_start": found.start,
            "initial_terms": list(found.initial_terms),
            "exponential_generating_function": root and root.closed_form("sympy"),
            "exponential_minimal_polynomial": root and root.equation("sympy"),
        }


@dataclass(frozen=True, repr=False)
class Conjecture:
    """What `guess` or `Av.guess` made of some terms. A formula that was not found is None.

    None of it is proved, except the members whose names begin with `proved`.

    >>> from cayley_tilings import Av
    >>> conjecture = guess(Av("111").enumeration(14))
    >>> conjecture.exponential_generating_function.to_sympy()
    2/(-x**2 - 2*x + 2)
    >>> conjecture.growth.is_factorial, conjecture.growth.rate
    (True, <conjectured 1.3660254037...>)
    """

    terms: tuple[Term, ...]
    offset: int = 0
    generating_function: GuessedFunction | None = None
    exponential_generating_function: GuessedFunction | GuessedElementary | None = None
    recurrence: GuessedRecurrence | None = None
    growth: Growth | None = None
    name: str = ""
    proved_function: ProvedFunction | None = field(default=None, hash=False)
    notes: tuple[str, ...] = ()
    proved_recurrence: ProvedRecurrence | None = None
    proved_exponential_function: ExponentialFormula | None = None

    @property
    def found(self) -> bool:
        """Whether any formula fits."""
        return bool(self._formulas())

    def brief(self) -> str:
        """One line, with the first formula that fits or else the growth."""
        first = next(iter(self._formulas()), self.growth)
        line = f"conjecture: {first.statement('text') if first else 'none found'}"
        if first is self.growth and self._doubts_its_form:
            line += "; so large a g suggests that this form is wrong"
        return line

    def latex(self) -> str:
        """Paragraphs of LaTeX, which need no package."""
        sizes = f"$n = {self.offset}$ to ${self.offset + len(self.terms) - 1}$"
        parts = [latex.ragged(rf"\textbf{{Conjecture}} {tikz.escape(self._source())}, {sizes}.")]
        if proved := self.proved_function:
            parts.append(latex.ragged("The class has a proved generating function:"))
            parts.append(latex.display(proved.statement("latex")))
        for kind, statement in self._proved_otherwise("latex"):
            parts += [latex.ragged(f"The class has a proved {kind}:"), latex.display(statement)]
        for formula in self._formulas():
            parts.append(latex.ragged(f"Conjectured {formula.kind}, {formula.evidence()}:"))
            parts.append(latex.display(formula.statement("latex")))
        sentences = [f"{self._nothing().capitalize()}."] if self._is_fruitless else []
        for growth in self._growths():
            sentences += [f"Conjectured growth, from {growth.method}: {growth.statement('latex')}."]
        sentences += [f"Note: {tikz.escape(note)}." for note in self._all_notes()]
        return "\n".join([*parts, *map(latex.ragged, sentences)])

    def to_jsonable(self) -> dict[str, Any]:
        """The record that `guess --json` prints."""
        data: dict[str, Any] = {"status": "conjecture", "proved": False, "found": self.found}
        terms = [term if term.denominator == 1 else str(term) for term in self.terms]
        data.update(offset=self.offset, terms=terms, recurrence=None, recurrence_start=None)
        if recurrence := self.recurrence:
            texts = [notation.polynomial(p, "sympy", "n", True) for p in recurrence.polynomials()]
            data.update(recurrence=texts, recurrence_start=recurrence.start)
        for prefix in ("", "exponential_"):
            function = getattr(self, f"{prefix}generating_function")
            data[f"{prefix}generating_function"] = function and function.closed_form("sympy")
            data[f"{prefix}minimal_polynomial"] = function and function.equation("sympy")
        kinds = ("recurrence", "generating_function", "exponential_generating_function")
        formulas = {kind: getattr(self, kind) for kind in kinds}
        data["confirmed"] = {kind: one and one.confirmed for kind, one in formulas.items()}
        data["growth"] = self.growth and self.growth.to_jsonable()
        data["proved_function"] = (proved := self.proved_function) and {
            "generating_function": proved.formula["sympy"],
            "minimal_polynomial": proved.polynomial["sympy"],
            "growth_rate": proved.growth_rate,
        }
        data["proved_recurrence"] = self.proved_recurrence and self.proved_recurrence.to_jsonable()
        data["proved_exponential_function"] = (root := self.proved_exponential_function) and {
            "exponential_generating_function": root.closed_form("sympy"),
            "exponential_minimal_polynomial": root.equation("sympy"),
        }
        data["notes"] = self._all_notes()
        if self._is_fruitless:
            data["notes"].insert(0, self._nothing())
        return data

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Plot the ratios against 1/n, with a star at their limit. If the terms grow
        like n!^k, the ratios are divided by n^k. Pass the result as `ax` to add another curve."""
        points = charts.ratios(self.terms, self.name, self.offset)
        name, limit = shorten(self.name, 40, placeholder=" ...)") or "the terms", None
        proved = self.proved_function
        if proved:
            limit = proved.growth_rate or None
        elif (growth := self.growth) and growth.rate:
            limit, power = growth.rate.value, growth.factorial_power
            if power.value:
                points = {n: ratio / n**power.value for n, ratio in points.items()}
                divisor = "n" if power.value == 1 else f"n^({power.written('text')})"
                name += f", divided by {divisor}"
            if min(points.values()) < 0:
                limit = None
        ax = charts.axes(ax)
        status = "proved growth rate" if proved else "conjectured limit"
        charts.draw_ratios(ax, points, name, limit, status)
        return ax

    def _formulas(self) -> list[GuessedFormula]:
        formulas = self.generating_function, self.exponential_generating_function, self.recurrence
        return [formula for formula in formulas if formula]

    def _proved_otherwise(self, style: Style) -> Iterator[tuple[str, str]]:
        """The name and the formula of each result for a class with no generating function."""
        if self.proved_recurrence:
            yield from self.proved_recurrence.statements(style)
        elif function := self.proved_exponential_function:
            yield "exponential generating function", function.statement(style)

    @property
    def _is_fruitless(self) -> bool:
        return not (self.found or self.proved_recurrence or self.proved_exponential_function)

    def _growths(self) -> list[Growth]:
        return [self.growth, *self.growth.others] if self.growth else []

    @property
    def _doubts_its_form(self) -> bool:
        return self.growth is not None and self.growth._has_wild_exponent

    def _all_notes(self) -> list[str]:
        return [_WRONG_FORM, *self.notes] if self._doubts_its_form else list(self.notes)

    def _source(self) -> str:
        count = "1 term" if len(self.terms) == 1 else f"{len(self.terms)} terms"
        return f"for {self.name} from {count}" if self.name else f"from {count}"

    def _nothing(self) -> str:
        if len(self.terms) < _FEW_TERMS:
            return "no formula was found; there are too few terms to spare for testing one"
        return "no formula was found that enough spare terms confirm"

    def _lines(self) -> Iterator[str]:
        last = self.offset + len(self.terms) - 1
        yield f"Conjecture {self._source()}, n = {self.offset} to {last}"
        more = ["..."] if len(self.terms) > _MOST_TERMS_SHOWN else []
        yield f"terms: {', '.join([*map(str, self.terms[:_MOST_TERMS_SHOWN]), *more])}"
        if proved := self.proved_function:
            yield "the class has a proved generating function, so no guess is needed:"
            yield f"  {proved.statement('text')}"
            yield f"  growth rate {proved.growth_rate:.12g}"
        for kind, statement in self._proved_otherwise("text"):
            yield f"the class has a proved {kind}, so no guess is needed:"
            yield f"  {statement}"
        for formula in self._formulas():
            yield f"conjectured {formula.kind}, {formula.evidence()}:"
            yield f"  {formula.statement('text')}"
        if self._is_fruitless:
            yield self._nothing()
        for growth in self._growths():
            yield f"conjectured growth, from {growth.method}:"
            yield f"  {growth.statement('text')}"
        if any("+/-" in growth.statement("text") for growth in self._growths()):
            yield "note: +/- is the spread of the approximations, and the error may be larger"
        yield from (f"note: {note}" for note in self._all_notes())

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{escape(str(self))}</pre>'
