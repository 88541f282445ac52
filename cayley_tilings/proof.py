"""The proof of a class's enumeration, as users get it."""

from __future__ import annotations

from typing import Any

from cayley_tilings.errors import TimeLimitError
from cayley_tilings.methods import certifying
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.writing_up import WriteUp, unwritten, write_up
from cayley_tilings.patterns.basis import title
from cayley_tilings.proving.article import article
from cayley_tilings.support.budget import limits
from cayley_tilings.support.progress import waiting


class Proof:
    """A short article that states how many members a class has of each size, and proves it.

    Printing it gives the article as text, and a notebook shows it with pictures. Make one with
    `Av.proof`.

    >>> from cayley_tilings import Av
    >>> proof = Av("12").proof()
    >>> proof
    <proof for Av(12), by its automaton>
    >>> print(proof)
    The enumeration of Av(12)
    ...
    Theorem. Let a(n) be the number of Cayley permutations of size n that avoid 12. Then
    <BLANKLINE>
        sum of a(n) x^n = (1 - x)/(1 - 2x)
    ...
    """

    def __init__(
        self, _counting: Counting, _method: str | None = None, _specification: Any = None
    ) -> None:
        self._basis, self._family = _counting.basis, _counting.family
        self._choice = _counting._encoding, _method
        written = write_up(_counting, _method, _specification)
        self._written: WriteUp | None = written
        """What the certificate is made from. It is never pickled."""
        self._kind = written.proof.name
        try:
            self._document = article(
                written.theorem, written.argument, written.terms(), written.options
            )
        except TimeLimitError as error:
            raise unwritten(_counting, error) from None

    def to_latex(self, *, fragment: bool = False) -> str:
        r"""A whole document, which needs only the packages `amsmath` and `tikz`. A `fragment` has
        no preamble, and is one section for `\input` into a paper that loads them.

        >>> from cayley_tilings import Av
        >>> print(Av("12").proof().to_latex(fragment=True))
        % An article by cayley-tilings, as a section to \input. It needs \usepackage{amsmath,tikz}.
        ...
        """
        return self._document.latex(fragment)

    def certificate(self, *, timeout: float | None = None) -> dict[str, Any]:
        """A dict that `json` can write and `cayley-tilings verify` checks. It raises a
        `NoAnswerError` for a class that the checker does not cover."""
        with limits(timeout=timeout), waiting():
            certifying.require_coverage(self._basis, self._family)
            if self._written is None:  # The same choice leads to the automaton of the article.
                encoding, method = self._choice
                self._written = write_up(Counting(self._basis, self._family, encoding), method)
            written = self._written
            return certifying.certificate(written.counting, written.theorem, written.proof)

    def _repr_html_(self) -> str:
        return self._document.html()

    def __repr__(self) -> str:
        return f"<proof for {title(self._basis, self._family)}, by its {self._kind}>"

    def __str__(self) -> str:
        return self._document.text()

    def __getstate__(self) -> dict[str, Any]:
        return {
            "basis": self._basis,
            "family": self._family,
            "kind": self._kind,
            "document": self._document,
            "choice": self._choice,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_found" in state:  # Release 0.4.0 stored its machinery, which is dropped here.
            counting, method, *_ = state["_found"]
            state = {
                "basis": counting.basis,
                "family": counting.family,
                "kind": method.finds.name,
                "document": state["_document"],
            }
        self._basis, self._family = state["basis"], state["family"]
        self._kind, self._document = state["kind"], state["document"]
        self._choice, self._written = state.get("choice", (None, None)), None
