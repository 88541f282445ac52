"""A class of pattern-avoiding words. It picks a method for each question and delegates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from html import escape
from itertools import chain
from textwrap import shorten
from typing import TYPE_CHECKING, Any

from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.plots import heatmap
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.encoding import regularity
from cayley_tilings.insertion.encoding.juxtapositions import Juxtaposition
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.stacks.public import Grammar
from cayley_tilings.methods import distributions, requested, structure, words
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.findings import best_formula, either_function, find
from cayley_tilings.methods.members import Members
from cayley_tilings.methods.method import search_work
from cayley_tilings.patterns.basis import (
    Basis,
    BasisLike,
    as_basis,
    is_classical,
    require_classical,
    title,
    write_class,
)
from cayley_tilings.patterns.cayley_perm import CayleyPerm, PatternLike
from cayley_tilings.patterns.class_names import read_class
from cayley_tilings.patterns.equivalences import grounds
from cayley_tilings.patterns.family import FAMILIES, Family, base_of
from cayley_tilings.patterns.family_choice import DEFAULT_FAMILY
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.sequence import Member, as_member
from cayley_tilings.series.algebraic import function as algebraic
from cayley_tilings.series.formulas import asymptotics, function_recurrence
from cayley_tilings.series.formulas import linear as formulas
from cayley_tilings.series.formulas.factorial_asymptotics import factorial_expression
from cayley_tilings.series.formulas.polynomial_recurrence import PolynomialRecurrence
from cayley_tilings.series.integers import printable
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.arguments import (
    MAX_SIZE,
    Seed,
    one_of,
    random_source,
    shown,
    whole_number,
)
from cayley_tilings.support.budget import limits, timed
from cayley_tilings.support.progress import Progress, waiting

if TYPE_CHECKING:
    from comb_spec_searcher import StrategyPack

    from cayley_tilings.comparison import Comparison
    from cayley_tilings.guessing.conjecture import Conjecture
    from cayley_tilings.proof import Proof
    from cayley_tilings.searching.result import CayleySpecification

MAX_TRIANGLE_SIZE = 2000
_MOST_PATTERNS_SHOWN = 30


class Av:
    """The words of a family that contain none of the patterns of a basis.

    The basis is text, such as `"231, 312"`, or an iterable of strings, tuples, `CayleyPerm` or
    `Perm`. The family is `"cayley"`, `"rgf"` (set partitions), `"matching"`, `"modified"`
    (modified ascent sequences), `"inversion"` or `"ascent"`; `"I_n(000, 021)"` and the triple of
    relations `"(>,!=,>)"` imply `"inversion"`. Patterns may be vincular, as `1-23` is, or mesh
    patterns. Methods that take an `encoding` choose one themselves unless it is given. Every method
    that can run long takes a `timeout` in seconds, and raises `TimeLimitError` when it is spent.
    For an iterator the time counts from the call. Threads may share an object.

    >>> hare = Av("231, 312, 2121")
    >>> hare.enumeration(5)
    [1, 1, 3, 11, 41, 151]
    >>> CayleyPerm.from_string("2132") in hare
    True
    """

    def __init__(
        self, basis: BasisLike = (), family: Family = DEFAULT_FAMILY, *more: object
    ) -> None:
        if more or (family not in list(FAMILIES) and _is_a_basis(family)):
            raise InvalidInputError(
                "the second argument is the family; give several patterns as one argument, "
                "as in Av('123, 321') or Av(['123', '321'])"
            )
        self._basis, self._family = read_class(basis, family)
        self._countings: dict[EncodingName | None, Counting] = {}
        self._members: list[Members] = []

    @property
    def basis(self) -> Basis:
        """The patterns in increasing order, without those that contain another."""
        return self._basis

    @property
    def family(self) -> Family:
        """The family of words."""
        return self._family

    def is_finite(self) -> bool:
        """Whether the class has finitely many members.

        >>> Av("111, 123, 321").is_finite(), Av("111, 123", "rgf").is_finite()
        (True, True)
        """
        return structure.is_finite(self.basis, self.family)

    def is_subclass(self, other: Av, *, timeout: float | None = None) -> bool:
        """Whether every member is a member of another class, of any family.

        >>> Av("21").is_subclass(Av("231")), Av("21").is_subclass(Av([], "rgf"))
        (True, True)
        """
        if not isinstance(other, Av):
            raise InvalidInputError(f"{shown(other)} is not an Av")
        if not (is_classical(self.basis, self.family) and is_classical(other.basis, other.family)):
            with limits(timeout=timeout), waiting():
                return structure.is_subclass_by_states(
                    self.basis, self.family, other.basis, other.family
                )
        outsider = FAMILIES[other.family].outsider
        if outsider and self.family in FAMILIES[other.family].inside and outsider in self:
            return False
        patterns = require_classical(other.basis, other.family, "a tiling")
        if FAMILIES[self.family].is_unrestricted:
            return not any(pattern in self for pattern in patterns)
        from cayley_tilings.gridded.tiling import CayleyTiling

        root = CayleyTiling.from_string(self.basis, self.family)
        if not root.active_cells:
            return () not in self or () in other
        with limits(timeout=timeout), waiting():
            return all(root.add_requirement(p, [(0, 0)] * len(p)).is_empty() for p in patterns)

    def compare(
        self,
        other: Av,
        by: distributions.Statistics | None = None,
        *,
        length: int | None = None,
        timeout: float | None = None,
    ) -> Comparison:
        """Whether a class of any family has as many members of every size or, `by` what
        `distribution` takes, the same distributions. Without a proof, they are compared up to the
        size `length`, or as far as a few seconds' work reaches. A time limit lets the search for a
        proof use most of it.

        >>> Av("1234").compare(Av("1432")).verdict
        'equal'
        >>> Av("123").compare(Av("132"), by="descents")
        <different: Av(123) and Av(132) first differ by descents at size 3, with [3, 8, 1] and ...>
        """
        from cayley_tilings.comparison import compare

        if not isinstance(other, Av):
            raise InvalidInputError(f"{shown(other)} is not an Av")
        with limits(timeout=timeout), waiting():
            # Afresh, so that the verdict does not depend on what was asked before.
            one, two = Counting(self.basis, self.family), Counting(other.basis, other.family)
            return compare(one, two, by, length)

    def regular_encodings(self) -> tuple[EncodingName, ...]:
        """The encodings of the paper under which the class is a regular language.

        >>> Av("231, 312, 2121").regular_encodings(), Av("123").regular_encodings()
        (('vertical', 'horizontal'), ())
        """
        return self._counting().subject.regular

    def missed_juxtapositions(self, encoding: EncodingName) -> tuple[Juxtaposition, ...]:
        """Why an encoding is not regular: the juxtaposition classes that the basis misses.

        >>> print(*Av("123").missed_juxtapositions("horizontal"))
        H(D, D)
        """
        return regularity.missed_juxtapositions(self.basis, self._checked(encoding), self.family)

    def witness(self, encoding: EncodingName, slots: int) -> CayleyPerm:
        """A member whose evolution has at least so many slots, for an encoding that is not regular.

        >>> print(Av("123").witness("horizontal", 3))
        420531
        """
        slots = whole_number(slots, "slots", least=1, most=MAX_SIZE // 4)
        missed = self.missed_juxtapositions(encoding)
        if not missed:
            regularity.require_regular(self.basis, self._checked(encoding), self.family)
            raise NoAnswerError(f"the {encoding} encoding is regular, so the slots are bounded")
        with waiting():
            return regularity.witness(missed[0], self.family, slots)

    def slot_bound(self, encoding: EncodingName, *, timeout: float | None = None) -> int:
        """The least k such that the class lies in SB(k) (vertical) or HSB(k) (horizontal).

        >>> Av("231, 312, 2121").slot_bound("vertical")
        3
        """
        with waiting():
            return self.automaton(self._checked(encoding), timeout=timeout).slot_bound()

    def count(
        self, length: int, *, encoding: EncodingName | None = None, timeout: float | None = None
    ) -> int:
        """The number of members of a size. For a regular class no earlier term is computed.

        >>> Av("12, 321").count(10**12)
        1000000000000
        """
        with limits(timeout=timeout), waiting():
            return self._counting(encoding).term(length)

    def enumeration(
        self, length: int, *, encoding: EncodingName | None = None, timeout: float | None = None
    ) -> list[int]:
        """The numbers of members of sizes 0 to `length`, for any class.

        >>> Av("1324").enumeration(6)
        [1, 1, 3, 13, 74, 508, 3962]
        """
        with limits(timeout=timeout), waiting():
            return self._counting(encoding).first_terms(whole_number(length, "the size"))

    def terms(
        self, *, encoding: EncodingName | None = None, timeout: float | None = None
    ) -> Iterator[int]:
        """The numbers of members of sizes 0, 1, 2, ..., each as soon as it is known.

        >>> next(term for term in Av("123").terms() if term > 1000)
        1516
        """
        return timed(self._counting(encoding).terms(), timeout)

    def generating_function(
        self,
        *,
        encoding: EncodingName | None = None,
        letters: int | None = None,
        timeout: float | None = None,
    ) -> Any:
        """The proved generating function as a sympy expression in `x`, the empty word included.

        It comes from an automaton, a counter automaton, a grammar or a specification, of the class
        or of one that a theorem relates to it, which `proof` cites. An algebraic function that
        square roots do not express is returned as an `AlgebraicRoot`. With a number of `letters` it
        is the rational function of `count_words`, for any basis.

        >>> Av("211, 312").generating_function()
        (x - sqrt(x**2 - 6*x + 1) + 1)/(4*x)
        >>> Av("<11>").generating_function(letters=3)
        (x + 1)/(1 - 2*x)
        """
        with limits(timeout=timeout), waiting():
            if letters is None:
                return self._counting(encoding).function().to_sympy()
            if (
                encoding is not None
                and ENCODINGS[one_of(encoding, "encoding", list(ENCODINGS))].fills_slots
            ):
                raise InvalidInputError("a number of letters needs the alphabet encoding")
            return words.function(self._counting(), letters).to_sympy()

    def minimal_polynomial(self, *, timeout: float | None = None) -> Any:
        """The irreducible polynomial in `x` and `F` of which the generating function is a root.

        >>> Av("211, 312").minimal_polynomial()
        2*F**2*x + F*(-x - 1) + 1
        """
        with limits(timeout=timeout), waiting():
            return algebraic.sympy_polynomial(self._counting().function())

    def automaton(
        self, encoding: EncodingName | None = None, *, timeout: float | None = None
    ) -> Automaton:
        """The minimal automaton of a regular encoding.

        >>> len(Av("231, 312, 2121").automaton("vertical"))
        10
        """
        with limits(timeout=timeout), waiting():
            name = None if encoding is None else self._checked(encoding)
            if name is None and (first := self._first_choice()):
                with suppress(NoAnswerError):
                    return requested.automaton(self._counting(), first)
            return requested.automaton(self._counting(), name)

    def counter_automaton(
        self, encoding: EncodingName | None = None, *, timeout: float | None = None
    ) -> CounterAutomaton:
        """An automaton whose states carry counters, for the class or the symmetry that it names.

        Of the encodings and symmetries it takes one with few counters. If none closes within a
        fixed amount of work, it raises `NoAnswerError`. For sequences of any kind, one that reads
        from left to right is preferred.

        >>> automaton = Av("123").counter_automaton()
        >>> len(automaton), automaton.counters, automaton.symmetry
        (7, 1, 'reverse')
        """
        with limits(timeout=timeout), waiting():
            if encoding is None and (first := self._first_choice()):
                with suppress(NoAnswerError):
                    return requested.counter_automaton(self._counting(first))
            return requested.counter_automaton(self._counting(encoding))

    def grammar(
        self, encoding: EncodingName | None = None, *, timeout: float | None = None
    ) -> Grammar:
        """A counter automaton with a stack, for the class or the symmetry that it names.

        Slots that cannot take the next letter wait on the stack, so it describes many classes that
        have no counter automaton. The patterns must be classical, and of size at most 6. If no
        encoding or symmetry closes within a fixed amount of work, it raises `NoAnswerError`.

        >>> Av("11, 1342").grammar()
        <... grammar ...with ... states and ... counters>
        """
        with limits(timeout=timeout), waiting():
            return requested.grammar(self._counting(encoding, exactly=True))

    def specification(
        self, pack: StrategyPack | None = None, *, timeout: float | None = None
    ) -> CayleySpecification:
        """A productive specification, checked against independently computed terms.

        Without a pack it uses a regular encoding, or else a fixed schedule of packs. A search that
        may never end gets a fixed amount of work, or all of a time limit if one is given.

        >>> Av("231").specification().count_objects_of_size(8)
        47600
        """
        with limits(timeout=timeout), waiting():
            return requested.specification(self._counting(), pack)

    def proof(
        self,
        *,
        encoding: EncodingName | None = None,
        method: str | None = None,
        specification: Any = None,
        timeout: float | None = None,
    ) -> Proof:
        """A short article that states the enumeration of the class and proves it.

        It has any formula that a brief attempt gives, or with a time limit a longer one. Of the
        proofs that are found it takes the shortest to read. To choose another, give an `encoding`,
        a `method` (`"automaton"`, `"counters"`, `"grammar"` or `"specification"`), or a
        `specification` from a search of your own.

        >>> Av("123").proof()
        <proof for Av(123), by its counter automaton>
        >>> Av("123, 132").proof(method="specification")
        <proof for Av(123, 132), by its specification>
        """
        from cayley_tilings.proof import Proof

        with limits(timeout=timeout), waiting():
            # Afresh, so that the article does not depend on what was asked before.
            name = None if encoding is None else self._named(encoding)
            return Proof(Counting(self.basis, self.family, name), method, specification)

    def recurrence(
        self, *, timeout: float | None = None
    ) -> formulas.Recurrence | PolynomialRecurrence:
        """A proved linear recurrence: the shortest if the generating function is rational, and
        otherwise one with polynomial coefficients. It comes from an algebraic function, or by
        induction on a counter automaton or a specification.

        >>> print(Av("123, 132").recurrence())
        a(n) = 5a(n-1) - 4a(n-2) for n >= 3
        >>> print(Av("1212", "rgf").recurrence())
        (n + 1)a(n) = 2(2n - 1)a(n-1) for n >= 1
        >>> print(Av("112").recurrence())
        a(n) = (n + 1)a(n-1) for n >= 2
        """
        with limits(timeout=timeout), waiting():
            formula = best_formula(self._counting())
            if isinstance(formula, Induced):
                return function_recurrence.written_recurrence(formula.sequence)
            return function_recurrence.recurrence(formula)

    def exponential_generating_function(self, *, timeout: float | None = None) -> Any:
        """The proved sum of a(n) x^n/n!, as a sympy expression in `x`. It is found if it is
        rational or algebraic, if the ordinary generating function is rational, or if it solves a
        counter automaton and is built from e^x. Then it may have an `Integral`.

        >>> Av("111").exponential_generating_function()
        2/(-x**2 - 2*x + 2)
        >>> Av("21").exponential_generating_function()
        exp(2*x)/2 + 1/2
        """
        with limits(timeout=timeout), waiting():
            found = either_function(self._counting())
            if isinstance(found.function, RationalFunction):
                return formulas.exponential_function(found.function)
            if found.exponential_function is not None:
                return found.exponential_function.to_sympy()
            if found.function is None and not found.induced:
                raise NoAnswerError(found.why_no_recurrence() or self._counting().failure())
        raise NoAnswerError(
            f"no exponential generating function was found for {title(self.basis, self.family)}; "
            "it has a proved recurrence, which recurrence() gives"
        )

    def closed_form(self, *, timeout: float | None = None) -> formulas.ClosedForm:
        """The terms as polynomials times powers, if the generating function is rational, or with
        factorials, if they have a recurrence of order 1.

        >>> Av("123, 132").closed_form().expression
        4**n/6 + 1/3
        >>> print(Av("112").closed_form())
        a(n) = factorial(n + 1)/2 for n >= 1
        """
        with limits(timeout=timeout), waiting():
            found = find(self._counting(), search_work())
            if (form := found.closed_form()) is not None:
                return form
        name = title(self.basis, self.family)
        if found.function is not None:
            reason = f"the function of {name} is algebraic but not rational"
        else:
            reason = found.why_no_function
        raise NoAnswerError(
            "a closed form needs a rational generating function or a recurrence of order 1; "
            f"{reason}, and no such recurrence was proved"
        )

    def growth_rate(self, *, timeout: float | None = None) -> Any:
        """The limit superior of the n-th root of the n-th term, as an exact sympy number.

        >>> Av("231").growth_rate()
        2*sqrt(2) + 4
        """
        with limits(timeout=timeout), waiting():
            return self._counting().function().growth_rate().to_sympy()

    def asymptotics(self, *, timeout: float | None = None) -> Any:
        """The leading term of a(n) in `Symbol("n")`, with its exact constant and exponent. It
        is 0 for a finite class, and a `Piecewise` if it depends on the residue of n. For a class
        that grows like n!, it comes from the exponential generating function.

        >>> Av("123, 132").asymptotics()
        4**n/6
        >>> Av("112").asymptotics()
        n*factorial(n)/2
        """
        with limits(timeout=timeout), waiting():
            found = either_function(self._counting())
            if found.function is not None:
                return asymptotics.leading_expression(found.function)
            if found.exponential_function is None:
                raise NoAnswerError(
                    f"{found.why_no_function}; no exponential generating function was found either"
                )
            return factorial_expression(found.exponential_function)

    def guess(self, length: int | None = None, *, timeout: float | None = None) -> Conjecture:
        """Conjectured formulas and growth, from the terms of sizes 0 to `length`, or else from as
        many as a few seconds' work gives. No other method uses them.

        >>> Av("111").guess(12).brief()
        'conjecture: E(x) = 2/(2 - 2x - x^2)'
        """
        from cayley_tilings.methods.conjectures import conjecture

        with limits(timeout=timeout), waiting():
            return conjecture(self._counting(), length)

    def triangle(self, length: int, *, timeout: float | None = None) -> list[list[int]]:
        """Rows 0 to `length`; entry k of row n counts the members with k distinct values (blocks).

        >>> Av("123").triangle(3)
        [[1], [0, 1], [0, 1, 2], [0, 1, 6, 5]]
        """
        length = whole_number(length, "the size", most=MAX_TRIANGLE_SIZE)
        with limits(timeout=timeout), waiting():
            return list(self._counting().triangle_rows(length))

    def bivariate_generating_function(self, *, timeout: float | None = None) -> Any:
        """The function in `x` (size) and `y` (distinct values). It is rational for a regular class,
        and algebraic for many with a counter automaton.

        >>> Av("21").bivariate_generating_function()
        (1 - x)/(-x*y - x + 1)
        """
        with limits(timeout=timeout), waiting():
            return self._counting().bivariate_function().to_sympy()

    def distribution(
        self, statistic: distributions.Statistics, length: int, *, timeout: float | None = None
    ) -> distributions.Distribution:
        """The members of a size counted by the value of a statistic, from 0 to the largest that
        occurs. For several statistics it is a dict from the tuples of their values. A statistic is
        a name, or any function of a zero-based word, for which the members are listed. If that has
        other values than small whole numbers, the result is a dict from each value.

        >>> Av().distribution("weak_descents", 5)
        [1, 64, 276, 184, 16]
        >>> Av("<11>").distribution(["ascents", "values"], 2)
        {(0, 2): 1, (1, 2): 1}
        >>> Av("11").distribution(lambda word: word[0] - word[-1], 3)
        {-2: 1, -1: 2, 1: 2, 2: 1}
        """
        with limits(timeout=timeout), waiting():
            return distributions.distribution(self._counting(), statistic, length)

    def multivariate_generating_function(
        self, statistics: str | Iterable[str], *, timeout: float | None = None
    ) -> Any:
        """The proved function in `x` (size) and `y`, `z`, `u`, ... for named statistics in turn. It
        is rational for a regular class, and rational or algebraic for many with a counter
        automaton. One that a square root does not express is returned as a `MarkedRoot`. There is
        none by `inversions` or `major_index`.

        >>> Av("21").multivariate_generating_function(["ascents", "plateaus"])
        (-x*y - x*z + x + 1)/(-x*y - x*z + 1)
        >>> Av("012", "inversion").multivariate_generating_function("ascents")
        (1 - 2*x)/(-x**2*y + 2*x**2 - 3*x + 1)
        """
        with limits(timeout=timeout), waiting():
            return distributions.function(self._counting(), statistics).to_sympy()

    def mean(
        self,
        statistic: distributions.Statistic,
        length: int | None = None,
        *,
        timeout: float | None = None,
    ) -> Any:
        """The exact mean of a statistic over the members of a size, as a `Fraction`. It takes a
        name, or any function of a word. Without a size, for a name and a regular class, it is a
        sympy expression in `Symbol("n")`; for other classes see `moments`.

        >>> Av("21").mean("ascents", 1000)
        Fraction(999, 2)
        >>> Av("11").mean(lambda word: word.index(0), 4)
        Fraction(3, 2)
        """
        with limits(timeout=timeout), waiting():
            if length is None:
                return distributions.mean_formula(self._counting(), statistic)
            return distributions.mean(self._counting(), statistic, length)

    def moments(self, statistic: str, *, timeout: float | None = None) -> Any:
        """The exact leading terms of the `mean` and the `variance` of a named statistic, in
        `Symbol("n")`. They need its `multivariate_generating_function`, with one simple dominant
        singularity.

        >>> Av("21").moments("ascents")
        Moments(mean=n/2, variance=n/4)
        """
        with limits(timeout=timeout), waiting():
            return distributions.moments(self._counting(), statistic)

    def count_words(self, length: int, letters: int, *, timeout: float | None = None) -> int:
        """The number of words of a length over so many letters that standardise to a member. For
        the Cayley family these are all the words that avoid the basis.

        >>> Av("123").count_words(3, 3)
        26
        """
        with limits(timeout=timeout), waiting():
            return words.count(self._counting(), length, letters)

    def of_length(self, length: int, *, timeout: float | None = None) -> Iterator[Member]:
        """The members of a size, lazily, in the order of `rank`.

        >>> print(*Av("21").of_length(3))
        000 001 011 012
        """
        return timed(self._listing().of_length(whole_number(length, "the size")), timeout)

    def up_to_length(self, length: int, *, timeout: float | None = None) -> Iterator[Member]:
        """The members of sizes 0 to `length`, lazily.

        >>> print(*Av("12, 21").up_to_length(2))
        ε 0 00
        """
        sizes = range(whole_number(length, "the size") + 1)
        return timed(chain.from_iterable(map(self.of_length, sizes)), timeout)

    def rank(self, member: PatternLike, *, timeout: float | None = None) -> int:
        """How many members of the same size come before this one.

        The order is alphabetical in the letters of the horizontal encoding. It uses the vertical
        encoding if only that is regular, and for a Cayley class with no regular encoding. Modified
        ascent sequences always use the horizontal one, and inversion and ascent sequences are in
        lexicographic order.

        >>> Av("21").rank("122")
        2
        """
        word = as_member(member, self.family)
        with limits(timeout=timeout), waiting():
            if word not in self:
                written = shorten(
                    write_word(word, base_of(self.family)), 60, placeholder="this word"
                )
                raise InvalidInputError(f"{written} is not in {title(self.basis, self.family)}")
            return printable(self._listing().rank(word))

    def unrank(self, length: int, rank: int, *, timeout: float | None = None) -> Member:
        """The member of a size that has a rank, from 0.

        >>> print(Av("21").unrank(3, 2))
        011
        """
        with limits(timeout=timeout), waiting():
            return self._listing().unrank(whole_number(length, "the size"), rank)

    def random(self, length: int, *, seed: Seed = None, timeout: float | None = None) -> Member:
        """A member of a size, chosen exactly uniformly. The seed is a number or a `random.Random`.

        >>> Av("231, 312, 2121").random(200, seed=1).avoids("2121")
        True
        """
        with limits(timeout=timeout), waiting():
            return self._listing().random(whole_number(length, "the size"), random_source(seed))

    def heatmap(
        self, length: int, samples: int = 500, *, seed: Seed = None, timeout: float | None = None
    ) -> Picture:
        """A picture of where the points of many random members of a size lie.

        >>> Av("123, 321").heatmap(20, samples=50, seed=1)
        <picture: 50 random members of size 20 of Av(123, 321)>
        """
        length, source = whole_number(length, "the size", least=1), random_source(seed)
        samples = whole_number(samples, "samples", least=1, most=10**7)
        caption = f"{samples:,} random members of size {length:,}"
        if len(name := write_class(self.basis, base_of(self.family))) <= 30:
            caption += f" of {name}"
        with limits(timeout=timeout), Progress("Sampling", "members", samples) as progress:
            draws = (self.random(length, seed=source) for _ in progress.over(range(samples)))
            return heatmap(draws, length, caption, base_of(self.family))

    def _first_choice(self) -> EncodingName | None:
        """Where a family once had a single encoding, programs may count on getting that one."""
        first, *others = self._counting().subject.slot_encodings or [None]
        return first if others and not FAMILIES[self.family].is_classical else None

    def _named(self, encoding: object) -> EncodingName:
        return regularity.any_encoding_for(self.family, encoding, self.basis)

    def _checked(self, encoding: object) -> EncodingName:
        return regularity.encoding_for(self.family, encoding, self.basis)

    def _counting(self, encoding: object = None, *, exactly: bool = False) -> Counting:
        """Unless it is wanted `exactly`, the only regular encoding is as good as no choice."""
        name = None
        if encoding is not None:
            name = self._named(encoding)
            if not exactly and self._counting().subject.regular == (name,):
                name = None
        if name not in self._countings:
            self._countings.setdefault(name, Counting(self.basis, self.family, name))
        return self._countings[name]

    def _listing(self) -> Members:
        if not self._members:
            self._members.append(Members(self._counting()))
        return self._members[0]  # The same one for threads that came here at once.

    def __contains__(self, word: PatternLike) -> bool:
        return structure.is_member(as_member(word, self.family), self.basis, self.family)

    def __eq__(self, other: object) -> bool:
        """Classes are equal when their bases and families are."""
        return isinstance(other, Av) and (self.basis, self.family) == (other.basis, other.family)

    def __hash__(self) -> int:
        return hash((self.basis, self.family))

    def __reduce__(self) -> tuple[Any, ...]:
        return Av, (self.basis, self.family)

    def __repr__(self) -> str:
        family = "" if FAMILIES[self.family].is_unrestricted else f", family={self.family!r}"
        return f"Av({[str(pattern) for pattern in self.basis]}{family})"

    def __str__(self) -> str:
        return title(self.basis, self.family, base=0)

    def _repr_html_(self) -> str:
        """Only what the basis shows at once, and what has been computed already."""
        name = write_class(self.basis[:_MOST_PATTERNS_SHOWN], base_of(self.family))
        if len(self.basis) > _MOST_PATTERNS_SHOWN:
            name = f"{name[:-1]}, ... {len(self.basis):,} patterns)"
        none = "undecided" if regularity.undecided_encodings(self.basis, self.family) else "none"
        lines = [f"Regular encodings: {', '.join(self.regular_encodings()) or none}"]
        function = self._counting().known_function
        if function is not None and len(text := function.written("text") or "") in range(1, 300):
            lines.append(f"Generating function: {text}")
        elif function is None and (induced := self._counting().induction.found):
            text = function_recurrence.written_recurrence(induced.sequence)._with_initial_terms()
            if len(text) < 300:
                lines.append(f"Recurrence: {text}")
        if theorems := self._counting().theorems():
            lines.append(f"By theorem: {grounds(theorems)}")
        facts = "".join(f"<br/>{escape(line)}" for line in lines)
        return f"<p><b>{escape(name)}</b>, a class of {FAMILIES[self.family].plural}{facts}</p>"


def _is_a_basis(value: Any) -> bool:
    try:
        return bool(as_basis(value))
    except InvalidInputError:
        return isinstance(value, (tuple, list))
