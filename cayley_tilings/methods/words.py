"""Counting the words over a fixed number of letters that standardise to a member."""

from __future__ import annotations

import math
from collections import deque
from math import comb

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.states.alphabet_graph import AlphabetGraph
from cayley_tilings.insertion.states.alphabet_merging import WordCounter
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.distributions import MAX_SIZE as MAX_TRIANGLE_SIZE
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED
from cayley_tilings.series.integers import printable
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.arguments import MAX_SIZE, whole_number

_FEW_LETTERS, _FEW_STATES = 12, 500
_MOST_LETTERS = 1000


def count(counting: Counting, length: object, letters: object) -> int:
    """A small alphabet has a small automaton. Otherwise the triangle gives the answer, unless the
    class has no proof and the alphabet is still much smaller than the words are long."""
    values = whole_number(letters, "the number of letters", most=None)
    if FAMILIES[counting.family].skips_values:
        raise InvalidInputError(
            f"words over so many letters do not apply to {FAMILIES[counting.family].plural}, which "
            "are not defined by the order of their entries"
        )
    is_cayley, is_small = FAMILIES[counting.family].is_unrestricted, False
    graph = AlphabetGraph(counting.basis, UNRESTRICTED, values if values <= _MOST_LETTERS else 0)
    if is_cayley and values <= _FEW_LETTERS:
        is_small = graph.explore(_FEW_STATES)
    is_cheap = is_small or (counting.subject.regular and values <= 100)
    size = whole_number(length, "the size", most=MAX_SIZE if is_cheap else MAX_TRIANGLE_SIZE)
    if is_small and size > MAX_TRIANGLE_SIZE:
        return graph.function().coefficient(size)
    is_narrow = is_cayley and 3 * values <= 2 * size and values <= _MOST_LETTERS
    if size and (is_small or (is_narrow and not _has_a_quick_triangle(counting))):
        counter = WordCounter(graph, sieves=False)
        return printable([counter.next_term() for _ in range(size)][-1])
    (row,) = deque(counting.triangle_rows(size, values), maxlen=1)
    return printable(sum(comb(values, used) * words for used, words in enumerate(row)))


def function(counting: Counting, letters: object) -> RationalFunction:
    """Over a fixed alphabet there are finitely many states, whatever the basis."""
    values = whole_number(letters, "the number of letters", most=_MOST_LETTERS)
    if not FAMILIES[counting.family].is_unrestricted:
        raise InvalidInputError(
            "the generating function for a number of letters is that of all words that avoid the "
            f"basis, so the family must be 'cayley', not {counting.family!r}"
        )
    graph = AlphabetGraph(counting.basis, UNRESTRICTED, values)
    graph.explore(math.inf)
    return graph.function()


def _has_a_quick_triangle(counting: Counting) -> bool:
    with counting.lock:
        return counting.proof_with(Gives.TRIANGLE) is not None
