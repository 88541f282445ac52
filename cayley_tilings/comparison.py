"""The comparison of two classes, as users get it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.methods import reasons
from cayley_tilings.methods.comparing import Comparing
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.reasons import Reason, Side
from cayley_tilings.patterns.basis import Basis, title, written_basis
from cayley_tilings.patterns.equivalences import grounds
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.statistics import name_of, names_if_all_named
from cayley_tilings.proving.document import Block, Document
from cayley_tilings.proving.theorem import Argument, Theorem
from cayley_tilings.support.budget import limits
from cayley_tilings.support.progress import waiting

_SENTENCES = {
    reasons.IDENTITY: "They are the same class.",
    reasons.THEOREM: "",
    reasons.AUTOMATA: "Counter automata of {} count alike state by state.",
    reasons.RECURRENCE: "The proved recurrences of {} give the same terms.",
}


@dataclass(frozen=True, repr=False)
class Comparison:
    """Whether two classes have equally many members of every size, or with each value of some
    statistics. Make one with `Av.compare`.

    The `verdict` is `"different"`, with the first `size` at which they differ and their two
    `counts` there; or `"equal"`, which is proved for all sizes, with the `reason`; or
    `"undecided"`, with the `size` up to which they agree. `theorems` lists the steps by known
    theorems on which it rests.

    >>> from cayley_tilings import Av
    >>> found = Av("1234").compare(Av("1324"))
    >>> found.verdict, found.size, found.counts
    ('different', 7, (33796, 33800))
    >>> print(Av("12").compare(Av("21")))
    equal: Av(12) and Av(21) have equally many members of every size
    Av(21) is the reverse of Av(12).
    """

    verdict: str
    size: int | None
    counts: tuple[Any, Any] | None
    reason: str | None
    theorems: list[dict[str, Any]]
    _kind: str | None
    _classes: tuple[tuple[Basis, Family], tuple[Basis, Family]]
    _names: tuple[str, ...]
    _is_named: bool
    """Whether none of the statistics is a user's function."""
    _found: Reason | None = field(compare=False)
    """What the article is made from. It is never pickled."""

    def proof(self, *, timeout: float | None = None) -> EqualityProof:
        """The reason written out as an article, or a `NoAnswerError` unless they are equal.

        >>> from cayley_tilings import Av
        >>> print(Av("1234").compare(Av("1432")).proof())
        A Wilf equivalence of Av(1234) and Av(1432)
        ...
        """
        from cayley_tilings.proving import of_comparisons

        if self.verdict != "equal":
            raise NoAnswerError(f"there is no equality to prove; {self._headline()}")
        with limits(timeout=timeout), waiting():
            reason = self._found or self._found_again()
            one, other = (
                of_comparisons.Party(basis, family, side.chain)
                for (basis, family), side in zip(self._classes, reason.sides, strict=True)
            )
            proof = list(_written(reason, self._names))
            document = of_comparisons.article((one, other), self._names, proof, self._is_named)
        return EqualityProof(document, self._titles())

    def to_jsonable(self) -> dict[str, Any]:
        """What `cayley-tilings compare --json` prints."""
        return {
            "verdict": self.verdict,
            "classes": [{"basis": written_basis(b, f), "family": f} for b, f in self._classes],
            "statistics": list(self._names),
            "size": self.size,
            "counts": None if self.counts is None else list(map(_as_lists, self.counts)),
            "proof": self._kind,
            "reason": self.reason,
            "theorems": self.theorems or None,
        }

    def _found_again(self) -> Reason:
        one, other = (Counting(*own) for own in self._classes)
        work = Comparing(one, other, self._names if self._names and self._is_named else None, None)
        work.run()
        if work.reason is None:
            raise NoAnswerError("the reason was not found again; give a timeout, for a long search")
        return work.reason

    def _titles(self) -> str:
        return " and ".join(title(*own) for own in self._classes)

    def _headline(self) -> str:
        by = f" by {', '.join(self._names)}" if self._names else ""
        if self.counts is not None:
            one, other = self.counts
            return f"{self._titles()} first differ{by} at size {self.size}, with {one} and {other}"
        if self.verdict == "equal":
            return f"{self._titles()} have equally many members of every size{by and f',{by}'}"
        return f"{self._titles()} agree{by} up to size {self.size}, which proves nothing"

    def __bool__(self) -> bool:
        """Otherwise `if one.compare(other):` would take every verdict for an equality."""
        raise TypeError("a comparison is neither true nor false; test its verdict, as == 'equal'")

    def __str__(self) -> str:
        remark = self.reason or grounds(self.theorems)
        return "\n".join(filter(None, [f"{self.verdict}: {self._headline()}", remark]))

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self._headline()}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_found": None}


class EqualityProof:
    """The article which proves that two classes count alike. Printing it gives it as text, and a
    notebook shows it with pictures. Make one with `Comparison.proof`.

    >>> from cayley_tilings import Av
    >>> Av("12").compare(Av("21")).proof()
    <proof that Av(12) and Av(21) count alike>
    """

    def __init__(self, _document: Document, _titles: str) -> None:
        self._document, self._titles = _document, _titles

    def to_latex(self, *, fragment: bool = False) -> str:
        """A whole document or, as for `Proof.to_latex`, a `fragment` of one."""
        return self._document.latex(fragment)

    def _repr_html_(self) -> str:
        return self._document.html()

    def __repr__(self) -> str:
        return f"<proof that {self._titles} count alike>"

    def __str__(self) -> str:
        return self._document.text()


def compare(one: Counting, other: Counting, by: object, length: object) -> Comparison:
    work = Comparing(one, other, by, length)
    work.run()
    reason, verdict = work.reason, "undecided" if work.counts is None else "different"
    theorems = [*one.theorems(), *other.theorems()]
    sentence = None
    if reason is not None:
        verdict, theorems = "equal", [step for side in reason.sides for step in _theorems(side)]
        ends = " and ".join(side.counting.subject.title for side in reason.sides)
        sentence = _SENTENCES.get(reason.kind, f"{{}} have the same {reason.kind}.").format(ends)
        sentence = f"{sentence} {grounds(theorems)}".strip()
    return Comparison(
        verdict,
        work.size if reason is None else None,
        work.counts,
        sentence,
        theorems,
        None if reason is None else reason.kind,
        ((one.basis, one.family), (other.basis, other.family)),
        tuple(map(name_of, work.statistics)),
        names_if_all_named(work.statistics) is not None,
        reason,
    )


def _theorems(side: Side) -> list[dict[str, Any]]:
    """Its chain, and any steps behind the formula of the class at the end of that."""
    own = [step.to_jsonable(side.counting.family) for step in side.chain]
    return own if side.found is None else [*own, *side.counting.theorems()]


def _written(reason: Reason, names: tuple[str, ...]) -> Iterable[Block]:
    from cayley_tilings.proving import of_comparisons

    if reason.kind in (reasons.IDENTITY, reasons.THEOREM):
        return of_comparisons.by_identity()
    if (marked := reason.sides[0].marked) is not None:
        classes = [(side.counting.basis, side.counting.family) for side in reason.sides]
        return of_comparisons.by_marked_function(marked, classes, names)
    parts = [_enumeration(side, reason.kind == reasons.EXPONENTIAL) for side in reason.sides]
    if reason.kind == reasons.AUTOMATA:
        automata = [side.automaton for side in reason.sides if side.automaton]
        machines = [(proof.counter_automaton(), blocks.of_state) for proof, blocks in automata]
        return of_comparisons.by_automata(parts, machines, by_values=bool(names))
    return of_comparisons.by_formulas(
        parts, None if reason.kind == reasons.RECURRENCE else reason.kind
    )


def _enumeration(side: Side, exponentially: bool) -> tuple[Theorem, Argument]:
    counting, found = side.counting, side.found
    theorem = Theorem(counting.basis, counting.family, None, None, None)
    with counting.lock:
        if side.automaton is not None:
            return theorem, side.automaton[0].argument(theorem)
        assert found is not None and found.proof is not None
        if exponentially and (proof := found.solved_exponentially):
            theorem = theorem._replace(exponential_function=found.exponential_function)
            return theorem, proof.argument(theorem)
        return found.theorem(), found.proof.argument(found.theorem())


def _as_lists(counts: Any) -> Any:
    """A dict as rows, each with the values and then the count. A fraction becomes text."""
    if not isinstance(counts, dict):
        return counts
    rows = ([*(key if isinstance(key, tuple) else [key]), times] for key, times in counts.items())
    return [[str(x) if isinstance(x, Fraction) else x for x in row] for row in rows]
