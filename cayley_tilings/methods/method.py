"""A method searches for one kind of proof.

Effort is counted in units of work, never in seconds, so that a busy machine gets the same answers.
Each method scales its own steps so that a thousand units take about a second.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import ClassVar

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.methods.subject import Subject
from cayley_tilings.support.budget import seconds_left

WORK_PER_SECOND = 1000
BRIEF_SEARCH = 5 * WORK_PER_SECOND
"""The work for a search when the answer can do without it."""
FULL_SEARCH = 30 * WORK_PER_SECOND
_A_GLANCE = WORK_PER_SECOND / 10


def search_work(usual: float = FULL_SEARCH) -> float:
    """A user who gives a time limit lets a search use all of it."""
    return usual if seconds_left() == math.inf else math.inf


def rounds(search: float) -> list[float]:
    """The work of each round, so that no endless attempt starves the others."""
    return sorted({min(search, BRIEF_SEARCH), min(search, FULL_SEARCH), search})


class Method(ABC):
    """Only `finds`, `applies` and `advance` are required. The subject's lock is held throughout.

    Only finished results are kept: work in progress is taken out of the object while it runs, so
    an interruption drops it and leaves the object sound.
    """

    finds: ClassVar[type[CountingProof]]

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.proof: CountingProof | None = None
        self.work = 0.0
        """What has been done or, once there is a proof, what it took however it was sliced."""
        self.exhausted = False

    @abstractmethod
    def applies(self) -> bool:
        """Whether it can succeed at all. The answer takes no time."""

    @abstractmethod
    def advance(self, work: float) -> None:
        """Do about so much more work, and update `proof`, `work` and `exhausted`."""

    def comes_first(self) -> bool:
        """Whether, for this class, it is preferred to the methods that are listed before it."""
        return False

    def work_for_proof(self, search: float) -> float:
        """The work that it deserves when a proof is wanted and a search may have so much."""
        return max(search, _A_GLANCE)

    def work_for_size(self, size: int, rival: float) -> float:
        """The work that it deserves as a way to terms or samples that otherwise cost `rival`."""
        return min(BRIEF_SEARCH, rival)

    def failure(self) -> str | None:
        """Without a proof: what was tried."""
        return f"no {self.finds.name} was found" if self.work else None

    def attempt(self, work: float) -> CountingProof | None:
        """The proof, if there is one after going on until so much work has been done in all."""
        if work and self.applies():
            while self.proof is None and not self.exhausted and self.work <= work:
                self.advance(work - self.work + 1)
        return self.proof

    def insist(self) -> CountingProof:
        """The proof, after all the work that it can deserve, or else a `NoAnswerError`."""
        if (proof := self.attempt(self.work_for_proof(math.inf))) is None:
            raise NoAnswerError(f"no {self.finds.name} was found for {self.subject.title}")
        return proof

    # A method that can find several proofs of one class chooses among them here.

    def standard_proof(self) -> CountingProof:
        """With a proof: the one that does not depend on what was asked before."""
        return self.insist()

    def proof_to_solve(self) -> CountingProof:
        """With a proof: the one that is most likely to give the generating function."""
        return self.insist()

    def own_proof(self, encoding: EncodingName | None) -> CountingProof:
        """A proof that reads the class itself and not a symmetry, in any encoding that is given."""
        raise NoAnswerError(f"the encoding of a {self.finds.name} cannot be chosen")
