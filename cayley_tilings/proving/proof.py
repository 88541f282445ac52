"""The proof of a class's enumeration, as users get it."""

from __future__ import annotations

from typing import Any

from cayley_tilings.errors import TimeLimitError
from cayley_tilings.methods.counting import Counting
from cayley_tilings.proving.article import article
from cayley_tilings.proving.certificate import certificate
from cayley_tilings.proving.findings import find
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

    def __init__(self, _counting: Counting) -> None:
        self._found = find(_counting)
        try:
            with _counting.lock:
                self._document = article(self._found)
        except TimeLimitError as error:
            found = f"a proof was found for {_counting.subject.title}"
            raise type(error)(f"{found}, but its article was not written: {error}") from None

    def to_latex(self) -> str:
        """A whole document, which needs only the packages `amsmath` and `tikz`."""
        return self._document.latex()

    def certificate(self, *, timeout: float | None = None) -> dict[str, Any]:
        """A dict that `json` can write and `cayley-tilings verify` checks. It raises a
        `NoAnswerError` for a class that the checker does not cover."""
        with limits(timeout=timeout), waiting():
            return certificate(self._found.counting)

    def _repr_html_(self) -> str:
        return self._document.html()

    def __repr__(self) -> str:
        counting, method, *_ = self._found
        return f"<proof for {counting.subject.title}, by its {method.proof_name}>"

    def __str__(self) -> str:
        return self._document.text()
