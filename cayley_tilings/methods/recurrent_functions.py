"""Functions that the terms of a proved recurrence suggest, each proved before it is returned."""

from __future__ import annotations

from typing import Any

from flint import fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.functions import guess_function, identifying_length
from cayley_tilings.guessing.recurrence_fit import guess_recurrence
from cayley_tilings.series.algebraic import holonomic
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent, safe_start

_FEWEST_TERMS, _MOST_TERMS = 60, 500


class RecurrentFunction(AlgebraicFunction):
    """An algebraic function whose branch is picked by a recurrence or by enough first terms, and
    not by a system."""

    def __init__(self, polynomial: list[fmpz_poly], terms: Recurrent | list[int]) -> None:
        if isinstance(terms, Recurrent):
            self.branch, self._recurrent = Branch(polynomial, terms.beginning), terms
        else:
            self.branch = Branch(polynomial, lambda length: terms[:length])
        self.polynomial = self.branch.polynomial

    def __reduce__(self) -> tuple[Any, ...]:
        return RecurrentFunction, (self.polynomial, self.identifying_terms())

    def sections(self, period: int) -> list[RationalFunction | AlgebraicFunction]:
        found = [ordinary_function(self._recurrent.section(period, r)) for r in range(period)]
        if None in found:
            raise NoAnswerError(f"no function was found for the terms in steps of {period}")
        return [function for function in found if function is not None]


def shortened(sequence: Recurrent) -> Recurrent:
    """With the recurrence of least order that its terms suggest, if that is proved as well."""
    guessed = guess_recurrence(_sample(sequence))
    if guessed is None or guessed.order > len(sequence.weights) - 1:
        return sequence
    return sequence.satisfying(guessed.polynomials()) or sequence


def ordinary_function(sequence: Recurrent) -> RationalFunction | AlgebraicFunction | None:
    """The generating function, if it is found to be rational or algebraic."""
    if not any(
        sequence.beginning(len(sequence.first) + len(sequence.weights))[len(sequence.first) :]
    ):
        return RationalFunction(list(sequence.first))
    root = _proved_root(sequence, exponential=False)
    if root is None:
        return None
    return root_of(root.polynomials(), sequence)


def root_of(
    polynomial: list[fmpz_poly], terms: Recurrent | list[int]
) -> RationalFunction | AlgebraicFunction:
    """The root of an irreducible polynomial that has these terms."""
    if len(polynomial) == 2:
        return RationalFunction(-polynomial[0], polynomial[1])
    return RecurrentFunction(polynomial, terms)


def exponential_function(sequence: Recurrent) -> SeriesRoot | None:
    """The exponential generating function, if it is found to be rational or algebraic."""
    return _proved_root(sequence, exponential=True)


def _proved_root(sequence: Recurrent, exponential: bool) -> SeriesRoot | None:
    """The coefficients of every root of the guessed polynomial have a recurrence. If the terms have
    it too, and some root begins with enough of them, then that root has them all."""
    root = guess_function(_sample(sequence), exponential)
    if root is None:
        return None
    polynomial = root.polynomials()
    if [times for _, times in in_two_variables(polynomial).factor()[1]] != [1]:
        return None
    weights, start = holonomic.operator_of(holonomic.equation_of_the_roots(polynomial))
    start = safe_start(weights, start)
    common = sequence.satisfying(holonomic.times_factorials(weights) if exponential else weights)
    if common is None:
        return None
    terms = sequence.beginning(max(start, len(common.first), root.fitted + root.confirmed))
    if identifying_length(polynomial, terms, exponential) is None:
        return None
    return SeriesRoot(root.coefficients, root.beginning, exponential)


def _sample(sequence: Recurrent) -> Sample:
    """Enough terms to find a formula a few times as long as the recurrence."""
    size = len(sequence.weights) * (max(map(len, sequence.weights)) + 1)
    length = len(sequence.first) + min(_MOST_TERMS, max(_FEWEST_TERMS, 5 * size))
    return Sample(sequence.beginning(length))
