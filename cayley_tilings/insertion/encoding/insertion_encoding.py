"""An insertion encoding as an object: the paper's definitions, ready to run."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate

from cayley_tilings.drawing.picture import Picture, Pictured, too_large
from cayley_tilings.drawing.plots import MOST_STEPS, evolution_picture
from cayley_tilings.insertion.encoding import configuration, evolution
from cayley_tilings.insertion.encoding.configuration import Configuration, write_configuration
from cayley_tilings.insertion.encoding.letters import (
    EncodingName,
    Letter,
    LettersLike,
    as_letters,
    checked_encoding,
    formula,
    most_slots,
)
from cayley_tilings.insertion.encoding.slot_bounds import MAX_SLOT_BOUND, slot_bounded_basis
from cayley_tilings.patterns.basis import ClassicalBasis
from cayley_tilings.patterns.cayley_perm import CayleyPerm, PatternLike, as_cayley_perm, trusted
from cayley_tilings.support.arguments import whole_number


@dataclass(frozen=True, repr=False)
class Evolution(Pictured):
    """The letters of a Cayley permutation, and the configurations that they pass through.

    >>> print(InsertionEncoding("vertical").evolution("212"))
    ◇
    ◇ 0 ◇  m(1,1)
    1 0 ◇  f(1,1)
    1 0 1  f(1,0)
    """

    encoding: EncodingName
    letters: tuple[Letter, ...]

    @property
    def configurations(self) -> tuple[Configuration, ...]:
        """The configurations from the single slot to the finished word."""
        if not self.letters:
            return (configuration.unchecked(self.encoding, (), ()),)
        first = configuration.start(self.encoding)
        return tuple(accumulate(self.letters, configuration.after, initial=first))

    def _picture(self) -> Picture:
        if len(self.letters) > MOST_STEPS:
            return too_large(f"An evolution of {len(self.letters):,} steps")
        stages = [stage._picture() for stage in self.configurations]
        return evolution_picture(stages, list(map(formula, self.letters)))

    def __repr__(self) -> str:
        return f"<{self.encoding} evolution of {len(self.letters):,} steps>"

    def __str__(self) -> str:
        return write_evolution(self, base=0)


def write_evolution(steps: Evolution, base: int) -> str:
    stages = [write_configuration(stage, base) for stage in steps.configurations]
    width = max(map(len, stages))
    rows = zip(stages, ("", *steps.letters), strict=True)
    return "\n".join(f"{stage:{width}}  {letter}".rstrip() for stage, letter in rows)


@dataclass(frozen=True)
class InsertionEncoding:
    """The vertical encoding, which inserts maxima from left to right, or the horizontal one, which
    inserts rightmost points (Bean, Bell and Ollson).

    >>> vertical = InsertionEncoding("vertical")
    >>> print(*vertical.encode("31232"))
    m(1,1) l(2,1) r(2,0) f(1,1) f(1,0)
    >>> InsertionEncoding("horizontal").decode("m(1,0) u(2,1) f(2,0) f(2,1) f(2,0) f(1,0)")
    CayleyPerm((1, 3, 2, 3, 3, 0))
    """

    name: EncodingName

    def __post_init__(self) -> None:
        checked_encoding(self.name)

    def encode(self, word: PatternLike) -> tuple[Letter, ...]:
        """The letters of a Cayley permutation."""
        return evolution.encode(as_cayley_perm(word), self.name)

    def decode(self, letters: LettersLike) -> CayleyPerm:
        """The Cayley permutation of some letters. An error names the first letter at fault."""
        return trusted(evolution.decode(as_letters(letters), self.name))

    def evolution(self, word: PatternLike) -> Evolution:
        """How a Cayley permutation is built."""
        return Evolution(self.name, self.encode(word))

    def configuration(self, text: str = configuration.SLOT) -> Configuration:
        """Read a configuration; by default the single slot, with which every evolution starts.

        >>> print(InsertionEncoding("horizontal").configuration().insert("m(1,1)"))
        0 | ◇ 0◇ ◇
        """
        return configuration.read_configuration(text, self.name)

    def most_slots(self, word: PatternLike) -> int:
        """The largest number of slots in the evolution of a Cayley permutation.

        >>> InsertionEncoding("vertical").most_slots("31232")
        2
        """
        return most_slots(self.encode(word), self.name)

    def slot_bounded_basis(self, slots: int) -> ClassicalBasis:
        """The basis of SB(k) or HSB(k): the class of words that need at most k slots, for k <= 4.

        >>> print(*InsertionEncoding("vertical").slot_bounded_basis(1))
        100 101 102 201
        """
        return slot_bounded_basis(whole_number(slots, "slots", 1, MAX_SLOT_BOUND), self.name)

    def _repr_html_(self) -> str:
        return f"<p>The {self.name} insertion encoding</p>"
