"""The nine vertical and four horizontal juxtaposition classes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from cayley_tilings.insertion.encoding.letters import EncodingName, checked_encoding
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.basis import ClassicalBasis, minimal_patterns
from cayley_tilings.patterns.cayley_perm import CayleyPerm, as_cayley_perm, trusted
from cayley_tilings.patterns.trends import has_trend, run_length, sequence, side_by_side
from cayley_tilings.patterns.words import standardise
from cayley_tilings.support.arguments import MAX_SIZE, one_of, whole_number

_TRENDS: dict[EncodingName, str] = {"vertical": "IDC", "horizontal": "ID"}
# Each part is defined by patterns of size 2, and Atkinson's argument adds their sizes.
_LONGEST_BASIS_PATTERN = 4


@dataclass(frozen=True)
class Juxtaposition:
    """The words made of two sequences, each strictly increasing (I), strictly decreasing (D) or
    constant (C). Vertically `first` lies below `second`. Horizontally it lies to the left, and
    the word is a permutation.

    >>> juxtaposition = Juxtaposition("vertical", "C", "I")
    >>> print(juxtaposition)
    V(C, I)
    >>> "23141" in juxtaposition
    True
    """

    encoding: EncodingName
    first: str
    second: str

    def __post_init__(self) -> None:
        trends = tuple(_TRENDS[checked_encoding(self.encoding)])
        one_of(self.first, "first", trends)
        one_of(self.second, "second", trends)

    @classmethod
    def all(cls, encoding: EncodingName) -> tuple[Juxtaposition, ...]:
        """The juxtaposition classes of an encoding.

        >>> print(*Juxtaposition.all("horizontal"))
        H(I, I) H(I, D) H(D, I) H(D, D)
        """
        return _all(checked_encoding(encoding))

    def __contains__(self, word: object) -> bool:
        """Membership, in time linear in the length of the word."""
        values = as_cayley_perm(word)
        if ENCODINGS[self.encoding].from_the_left:
            distinct = values.number_of_values() == len(values)
            return distinct and has_trend(values[run_length(values, self.first) :], self.second)
        places: list[list[int]] = [[] for _ in range(values.number_of_values())]
        for index, value in enumerate(values):
            places[value].append(index)
        seen_from_above = {"I": "D", "D": "I", "C": "C"}[self.second]
        covered = _values_in(places, self.first) + _values_in(places[::-1], seen_from_above)
        return covered >= len(places)

    @property
    def basis(self) -> ClassicalBasis:
        """The minimal Cayley permutations outside the class.

        >>> print(*Juxtaposition("vertical", "I", "D").basis)
        00 102 120
        """
        lengths = range(_LONGEST_BASIS_PATTERN + 1)
        words = (word for length in lengths for word in CayleyPerm.of_length(length))
        return minimal_patterns(word for word in words if word not in self)

    def alternation(self, pairs: int) -> CayleyPerm:
        """The member of size `2 * pairs` whose two sequences interleave perfectly. It contains
        every member of size up to `pairs`.

        >>> print(Juxtaposition("vertical", "I", "D").alternation(3))
        051423
        """
        pairs = whole_number(pairs, "pairs", most=MAX_SIZE // 2)
        if ENCODINGS[self.encoding].from_the_left:
            return trusted(side_by_side(self.first, self.second, pairs))
        first, second = sequence(self.first, pairs), sequence(self.second, pairs)
        interleaved = (v for a, b in zip(first, second, strict=True) for v in (a, pairs + b))
        return trusted(standardise(interleaved))

    def __str__(self) -> str:
        return f"{self.encoding[0].upper()}({self.first}, {self.second})"

    def _repr_latex_(self) -> str:
        return f"$\\mathcal{{{self.encoding[0].upper()}}}_{{{self.first},{self.second}}}$"


def _values_in(places: list[list[int]], trend: str) -> int:
    """How many of the first values, given by their positions, have the trend between them."""
    if trend == "C":
        return min(1, len(places))
    single = next((value for value, at in enumerate(places) if len(at) > 1), len(places))
    return run_length([at[0] for at in places[:single]], trend)


@cache
def _all(encoding: EncodingName) -> tuple[Juxtaposition, ...]:
    trends = _TRENDS[encoding]
    return tuple(Juxtaposition(encoding, first, second) for first in trends for second in trends)
