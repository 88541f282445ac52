"""What an article states, and what a proof hands over for it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.family import Family
from cayley_tilings.proving.document import Block
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.differential.recursion import Recursion
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.formulas.factorial_asymptotics import ExponentialFormula
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent

Function = RationalFunction | AlgebraicFunction


class Induction(NamedTuple):
    """The terms with the recurrence that was proved from a recursion, and the work that it took."""

    recursion: Recursion
    sequence: Recurrent
    work: float


class Theorem(NamedTuple):
    """A class and its proved formulas. If there is an `induction`, they all come from that, except
    an exponential function that `is_solved_exponentially`."""

    basis: Basis
    family: Family
    function: Function | None
    exponential_function: ExponentialFormula | None
    induction: Induction | None

    @property
    def has_a_formula(self) -> bool:
        formulas = self.function, self.exponential_function, self.induction
        return any(one is not None for one in formulas)

    @property
    def is_solved(self) -> bool:
        """Whether the proof's own equations gave the function."""
        return self.function is not None and self.induction is None

    @property
    def is_solved_exponentially(self) -> bool:
        """Whether the proof's own equations gave the exponential function."""
        return isinstance(self.exponential_function, ExponentialFunction)


class Command(NamedTuple):
    """A command about the class with a basis, in the family of the theorem."""

    name: str
    basis: Basis
    options: tuple[str, ...] = ()


class Argument(NamedTuple):
    """A proof's part of an article. It leaves any induction to the article, unless it `induces`."""

    description: str
    """Such as "a finite automaton with 4 states"."""
    blocks: Sequence[Block]
    induces: bool = False
    has_equations: bool = False
    """Whether it has equations that give the terms in polynomial time."""
    printout: tuple[str, Command] | None = None
    """What a command prints in full, and that command."""
    certified: str | None = None
    """What the check of its certificate shows, if it has one."""
    cites: bool = False
    """Whether it rests on a step that the checker does not know."""
