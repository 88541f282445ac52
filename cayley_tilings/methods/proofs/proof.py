"""What a proof of a class's enumeration can give."""

from __future__ import annotations

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from enum import Flag, auto
from itertools import islice
from typing import TYPE_CHECKING, Any, ClassVar

from cayley_tilings.errors import LimitError, NoAnswerError
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.sequence import Member
from cayley_tilings.proving.theorem import Argument, Command, Function, Theorem

if TYPE_CHECKING:
    from cayley_tilings.insertion.automata.automaton import Automaton
    from cayley_tilings.insertion.counters.automaton import CounterAutomaton
    from cayley_tilings.insertion.states.ranking import Paths
    from cayley_tilings.insertion.states.variants import Variant
    from cayley_tilings.searching.result import CayleySpecification
    from cayley_tilings.series.algebraic.marked import Marked
    from cayley_tilings.series.differential.recursion import Recursion
    from cayley_tilings.series.exponential.function import ExponentialFunction
    from cayley_tilings.series.rational.function import RationalFunction

Sampler = Callable[[random.Random], Member]

SMALL_SIZE = 12
"""Up to this size, merging states is not much slower than any proof, and can be far faster."""
_STEPS_PER_UNIT = 10_000
_BRIEF_ATTEMPT = 5000


class Gives(Flag):
    """What a kind of proof offers besides terms. It is known before any search, so a question runs
    only the methods whose proofs could answer it."""

    TERMS = 0
    SAMPLES = auto()
    TRIANGLE = auto()
    FUNCTION_BY_VALUES = auto()
    FUNCTIONS_BY_STATISTICS = auto()
    FEW_STATES = auto()
    CERTIFICATE = auto()
    AUTOMATON = auto()
    COUNTER_AUTOMATON = auto()
    SPECIFICATION = auto()
    TRANSLATION_TO_RULES = auto()
    EXPONENTIAL_FUNCTION = auto()
    GRAMMAR = auto()


class CountingProof(ABC):
    """A reason why a class has its terms, for all sizes. Only `name`, `terms` and `argument` are
    required. All but the iterators are used with the subject's lock held."""

    name: ClassVar[str]
    """A noun, as in "by its counter automaton"."""
    gives: ClassVar[Gives] = Gives.TERMS
    how_it_is_solved: ClassVar[str] = "by substitution in"
    """What `function_within` does, in words that its name can follow."""
    may_be_linear: ClassVar[bool] = True
    """False if no proof of its kind has a `recursion`, so that an induction must seek another."""
    is_quick_to_induce: ClassVar[bool] = False
    """Whether it deserves a brief induction even when it is not the first proof of its class."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject

    @abstractmethod
    def terms(self, size: int) -> Iterator[int]:
        """The terms from size 0, without end. They are wanted up to `size`."""

    @abstractmethod
    def argument(self, theorem: Theorem) -> Argument:
        """Its part of the article that proves a theorem."""

    def offers(self, wanted: Gives) -> bool:
        """A proof may lack something that its kind usually gives."""
        return wanted in self.gives

    # Formulas, and the cost of doing without them.

    def is_solvable(self) -> bool:
        """Whether it is of a kind that `function` solves. Nothing is solved for the answer."""
        return False

    def function(self) -> Function:
        """The generating function, or a `NoAnswerError` that says why it gives none."""
        raise self._lacks("generating function")

    def function_within(self, work: float) -> Function | None:
        """The generating function, if `function` gives none but so much work proves one from the
        equations. The answer depends only on the work."""
        return None

    def exponential_function(self, work: float) -> ExponentialFunction | None:
        """The same for the exponential generating function. It is asked of every proof in hand, and
        EXPONENTIAL_FUNCTION says that such a proof is also worth a brief search."""
        return None

    def formula_for(self, size: int) -> Function | None:
        """The generating function, if that is the best way to the terms of a size."""
        return self.function() if self.is_solvable() else None

    def recursion(self) -> Recursion | None:
        """Its equations, if they are a linear recursion on polynomials. Induction needs that."""
        return None

    def why_no_recursion(self) -> str:
        return f"its {self.name} has no linear equations to induce on"

    def counting_cost(self, size: int) -> float:
        """Roughly the work that its `terms` take up to a size."""
        return size**3 / _STEPS_PER_UNIT

    def cost(self, size: int) -> float:
        """What it is compared by as a way to a size. A formula costs nothing."""
        return 0 if self.is_solvable() else self.counting_cost(size)

    def affordable_terms(self, work: float, most: int) -> Iterator[int]:
        """The terms to the largest size, at most `most`, that the work reaches."""
        sizes = range(most, SMALL_SIZE, -1)
        size = next((size for size in sizes if self.counting_cost(size) <= work), SMALL_SIZE)
        return islice(self.terms(size), size + 1)

    # How it is reported.

    def record(self) -> dict[str, Any]:
        """The keys of a class record that describe it."""
        return {"method": self.name}

    def outline(self) -> str:
        """What `count` prints as its method."""
        return str(self.record()["method"])

    def reference(self, is_solved: bool) -> Command | None:
        """The command to which `count` refers its reader, if any."""
        return Command("prove", self.subject.basis)

    # Each of these is asked only of a proof that has its flag in `gives`.

    def sampler(self, size: int) -> Sampler | None:
        """SAMPLES: uniform members of a positive size; None if there are none."""
        raise self._lacks("samples")

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        """TRIANGLE: for each size up to `size`, the counts by number of distinct values."""
        raise self._lacks("counts by values")

    def carries(self, statistics: Sequence[str]) -> bool:
        """FUNCTION_BY_VALUES: whether its states can hold the memory of some named statistics."""
        return False

    def marked_function(self, statistics: Sequence[str], work: float) -> Marked:
        """FUNCTION_BY_VALUES: the function with a variable for each named statistic, or a
        `NoAnswerError` that says why so much work gives none. With FUNCTIONS_BY_STATISTICS there is
        a rational one for all that it `carries`, whatever the work."""
        raise self._lacks("function by statistics")

    def function_by_values(self) -> Marked | None:
        """FUNCTION_BY_VALUES: that of size and distinct values, if a brief attempt gives it."""
        try:
            return self.marked_function(("values",), _BRIEF_ATTEMPT)
        except LimitError:
            raise
        except NoAnswerError:
            return None

    def total_function(self, statistic: str) -> RationalFunction:
        """FUNCTIONS_BY_STATISTICS: that of the statistic's sum over the members of each size."""
        raise self._lacks("function by statistics")

    def variant_with_few_states(self) -> Variant:
        """FEW_STATES: a variant in which merging meets only polynomially many states."""
        raise self._lacks("bound on the states")

    def certificate(self) -> dict[str, Any]:
        """CERTIFICATE: the class and its automaton, as the checker reads them."""
        raise self._lacks("certificate")

    def automaton(self) -> Automaton:
        """AUTOMATON: a finite automaton of the class or of a symmetry."""
        raise self._lacks("automaton")

    def paths(self) -> Paths:
        """AUTOMATON: its words in order, for ranking."""
        raise self._lacks("automaton")

    def counter_automaton(self) -> CounterAutomaton:
        """COUNTER_AUTOMATON: one of the class or of a symmetry."""
        raise self._lacks("counter automaton")

    def specification(self) -> CayleySpecification | None:
        """SPECIFICATION: its rules. TRANSLATION_TO_RULES: rules made from it, if that succeeds."""
        raise self._lacks("specification")

    def _lacks(self, what: str) -> NoAnswerError:
        return NoAnswerError(f"its {self.name} gives no {what}")
