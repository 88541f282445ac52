"""What every method of counting a class offers.

Effort is counted in units of work, never in seconds, so that a busy machine gets the same answers.
Each method scales its own steps so that a thousand units take about a second.
"""

from __future__ import annotations

import math
import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.states.variants import Variant, variants
from cayley_tilings.patterns.basis import Basis, title
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.sequence import Member
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.differential.recursion import Recursion
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.arguments import LONGEST_ORDINARY_PATTERN
from cayley_tilings.support.budget import seconds_left
from cayley_tilings.support.locks import Lock

Function = RationalFunction | AlgebraicFunction
Sampler = Callable[[random.Random], Member]

WORK_PER_SECOND = 1000
BRIEF_SEARCH = 5 * WORK_PER_SECOND
"""The work for a search when the answer can do without it."""
FULL_SEARCH = 30 * WORK_PER_SECOND
SMALL_SIZE = 12
"""Up to this size, merging states is not much slower than any proof, and can be far faster."""

_Proof = TypeVar("_Proof")


def search_work(usual: float = FULL_SEARCH) -> float:
    """A user who gives a time limit lets a search use all of it."""
    return usual if seconds_left() == math.inf else math.inf


def rounds(search: float) -> list[float]:
    """The work of each round, so that no endless attempt starves the others."""
    return sorted({min(search, BRIEF_SEARCH), min(search, FULL_SEARCH), search})


class Subject(NamedTuple):
    """A class, the encodings that may be used for it, and the lock on all that is known of it."""

    basis: Basis
    family: Family
    encodings: tuple[EncodingName, ...]
    lock: Lock

    @property
    def title(self) -> str:
        return title(self.basis, self.family)

    @property
    def empty_words(self) -> int:
        return int(() not in self.basis)

    @property
    def longest(self) -> int:
        return max(map(len, self.basis), default=0)

    @property
    def has_a_long_pattern(self) -> bool:
        return self.longest > LONGEST_ORDINARY_PATTERN

    @property
    def slot_encodings(self) -> tuple[EncodingName, ...]:
        return tuple(name for name in self.encodings if name != "alphabet")

    def variants(self) -> list[Variant]:
        """Those whose states are worth merging: an alphabet has more, unless it closes."""
        return variants(self.basis, self.family, self.slot_encodings or self.encodings)


class Method(ABC, Generic[_Proof]):
    """One way to a proof. All but the iterators are used with the subject's lock held.

    Only finished results are kept: work in progress is taken out of the object while it runs, so
    an interruption drops it and leaves the object sound.
    """

    proof_name: ClassVar[str | None]

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.proof: _Proof | None = None
        self.work = 0.0
        """What has been done or, once there is a proof, what it took however it was sliced."""
        self.exhausted = False

    def succeeds(self, work: float) -> bool:
        """Whether there is a proof, after going on until so much work has been done in all."""
        if work and self.applies():
            while self.proof is None and not self.exhausted and self.work <= work:
                self.advance(work - self.work + 1)
        return self.proof is not None

    @abstractmethod
    def applies(self) -> bool:
        """Whether it can succeed at all. The answer takes no time."""

    @abstractmethod
    def advance(self, work: float) -> None:
        """Do about so much more work, and update `proof`, `work` and `exhausted`."""

    @abstractmethod
    def work_for_proof(self, search: float) -> float:
        """The work that it deserves when a proof is wanted and a search may have so much."""

    @abstractmethod
    def work_for_size(self, size: int, rival: float) -> float:
        """The work that it deserves as a way to terms or samples that otherwise cost `rival`."""

    def cost(self, size: int) -> float:
        """With a proof: roughly the work for the terms up to a size; 0 if a formula gives them."""
        return 0

    def counting_cost(self, size: int) -> float:
        """As `cost`, but never infinite: the work that its `terms` really take."""
        return self.cost(size)

    def affordable_terms(self, work: float, most: int) -> Iterator[int]:
        """With a proof: the terms to the largest size, at most `most`, that the work reaches."""
        sizes = range(most, SMALL_SIZE, -1)
        size = next((size for size in sizes if self.counting_cost(size) <= work), SMALL_SIZE)
        return islice(self.terms(size), size + 1)

    @abstractmethod
    def function(self) -> Function:
        """With a proof: the generating function, or a `NoAnswerError` if it gives none."""

    def recursion(self) -> Recursion | None:
        """With a proof: its equations, if they are a linear recursion on polynomials."""
        return None

    def formula_for(self, size: int) -> Function | None:
        """With a proof: the generating function, if that is the best way to the terms of a size."""
        return self.function()

    def terms(self, size: int) -> Iterator[int]:
        """With a proof: the terms from size 0, without end. They are wanted up to `size`."""
        return self.function().terms()

    @abstractmethod
    def sampler(self, size: int) -> Sampler | None:
        """With a proof: uniform members of a positive size; None if there are none."""

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        """With a proof: for each size up to `size`, the counts by number of distinct values."""
        raise NoAnswerError(f"a {self.proof_name} does not count by values")

    @abstractmethod
    def record(self) -> dict[str, Any]:
        """With a proof: the keys of a class record that describe it."""

    def failure(self) -> str | None:
        """Without a proof: what was tried."""
        return None
