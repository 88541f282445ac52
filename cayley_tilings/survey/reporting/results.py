"""The results of a survey: its records, their Wilf classes, and exports."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from html import escape

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.support.budget import limits
from cayley_tilings.support.stored import reading
from cayley_tilings.survey import records
from cayley_tilings.survey.bases import class_key
from cayley_tilings.survey.files import as_path
from cayley_tilings.survey.records import Header, Record
from cayley_tilings.survey.reporting import atlas, exports, wilf
from cayley_tilings.survey.reporting.rows import ANSWERS, Row, answer

_ROWS_IN_A_NOTEBOOK = 10
_FIRST_RELEASES = {1: "", 2: "0.2.0", 3: "0.3.0", 4: "0.5.0"}
"""For each version of the format. An older record in such a file is still to be run again."""


class SurveyResults(Sequence[Record]):
    """One record for each class, in order of their bases. A record is a dict with the keys of
    `cayley-tilings count --json` and a few more. Get one from `run_survey`, or from `load`.

    >>> import tempfile
    >>> from cayley_tilings import run_survey
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     results = run_survey(["112", "121", "21"], f"{folder}/results.jsonl", n=4)
    >>> results[0]["basis"], results[0]["terms"]
    (['21'], [1, 1, 2, 4, 8])
    >>> [[record["basis"] for record in group] for group in results.wilf_classes(recurrences=True)]
    [[['21']], [['112'], ['121']]]
    """

    def __init__(self, settings: Record, found: Sequence[Record]) -> None:
        self.settings = settings
        """The family, the largest size and the search time with which the survey was last run."""
        self._header = Header(settings, None, [], version=1)
        found = [records.migrated(r, records.version_of(r), settings) for r in found]
        self._records = sorted(
            found, key=lambda record: (len(record["basis"]), [(len(p), p) for p in record["basis"]])
        )

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> SurveyResults:
        """Read a results file, which may be unfinished or still being written."""
        name = str(as_path(path))
        try:
            with open(path, "rb") as file:
                header = records.read_header(file, name)
                found = {key: r for key, r, _ in records.read_records(file, name, header)}
        except OSError as error:
            raise InvalidInputError(f"cannot read {name}: {error.strerror}") from None
        if any(record["family"] != header.settings["family"] for record in found.values()):
            raise InvalidInputError(f"{name} mixes classes of different families")
        results = cls(header.settings, list(found.values()))
        results._header = header
        return results

    def failures(self) -> list[Record]:
        """The classes that ran out of time or memory, or whose process died."""
        return [record for record in self if record["status"] != "done"]

    def wilf_classes(
        self, *, recurrences: bool = False, theorems: bool = False
    ) -> list[list[Record]]:
        """The classes with a generating function, grouped by it; with `recurrences`, also those
        that have only a proved recurrence or exponential function. Those in a group are proved to
        have the same terms, and those in different groups are proved not to. With `theorems` the
        groups are those of the exports: a known theorem or a counter automaton also joins classes
        that have no formula, and a group with no formula may yet be equal to another."""
        if theorems:
            return [one.records for one in wilf.proved(self._records)]
        return wilf.by_formula(self._records) if recurrences else wilf.by_function(self)

    def agreeing_classes(self) -> list[list[Record]]:
        """Groups that agree on all the terms computed, with two members that are proved neither
        equal nor different. Their Wilf equivalence is only a conjecture."""
        return wilf.agreeing(self._by_terms(), wilf.proved(self._records))

    def to_csv(self) -> str:
        """A spreadsheet with a row for each class."""
        return exports.to_csv(self._rows())

    def to_latex(self) -> str:
        """A `longtable` with a row for each class, in which each Wilf class stands together."""
        return exports.to_latex(self._rows(), self.settings["family"], self._unfinished())

    def to_article(self, *, fragment: bool = False, timeout: float | None = None) -> str:
        r"""One article in LaTeX: the definitions, a table by Wilf class, and a theorem and proof
        for each class. The proofs are found again, one after another, with the
        survey's own search. A `fragment` has no preamble, and is one section for `\input`.

        >>> import tempfile
        >>> from cayley_tilings import run_survey
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     results = run_survey(["12"], f"{folder}/results.jsonl", workers=1)
        >>> print(results.to_article(fragment=True))
        % An article by cayley-tilings, ...
        \section{The enumeration of 1 class of Cayley permutations}
        ...
        """
        from cayley_tilings.survey.reporting.article import document

        with limits(timeout=timeout):
            written = document(self._rows(), self.settings["family"], self._unfinished())
        return written.latex(fragment) + "\n"

    def to_html(self) -> str:
        """The atlas: one page that works offline, and searches by basis or by terms."""
        return atlas.page(self._rows(), self.settings, self._figures(), self._unfinished())

    def _rows(self) -> list[Row]:
        classes = wilf.proved(self._records)
        reasons = {id(record): one.reasons for one in classes for record in one.records}
        proved, agreeing = (
            {id(record): number for number, group in enumerate(groups, 1) for record in group}
            for groups in (
                [one.records for one in classes],
                wilf.agreeing(self._by_terms(), classes),
            )
        )
        given = defaultdict(list)
        with reading("survey"):
            for name, cells in self._header.given:
                given[class_key(as_basis(name), self.settings["family"])].append((name, cells))
        return [
            Row(
                r,
                proved.get(id(r)),
                agreeing.get(id(r)),
                given[records.key_of(r)] if given else [],
                reasons.get(id(r), ()),
            )
            for r in self
        ]

    def _unfinished(self) -> str:
        """What is left to do, if anything."""
        asked, search = self._header.classes or 0, self.settings.get("search_seconds", 0)
        version = self._header.version
        first_release = _FIRST_RELEASES[version]
        behind = Counter(
            r["proof"] is not None
            for r in self
            if (r["search_seconds"] < search or records.is_older(r, first_release))
            and (r["proof"] is None or (version > 2 and records.is_outdated(r, search)))
        )
        parts = []
        if asked > len(self):
            parts.append(f"{asked - len(self)} of {asked} classes have not been run")
        if behind[False]:
            parts.append(f"{behind[False]} without a proof have not been searched again")
        if behind[True]:
            parts.append(f"{behind[True]} without a formula have not been tried again")
        return f"{', and '.join(parts)}; the same survey command resumes" if parts else ""

    def _by_terms(self) -> list[list[Record]]:
        """The classes that have all their terms, grouped by those."""
        groups = defaultdict(list)
        for record in self:
            if len(record["terms"]) - 1 == self.settings.get("size"):
                groups[tuple(record["terms"])].append(record)
        return list(groups.values())

    def _figures(self) -> dict[str, object]:
        proved, answers = self.wilf_classes(), Counter(map(answer, self))
        failed = Counter(record["status"] for record in self.failures())
        causes = ", ".join(f"{status} {count}" for status, count in sorted(failed.items()))
        settled = self.wilf_classes(recurrences=True)
        number_of = {id(record): number for number, group in enumerate(settled) for record in group}
        # Classes count as one unless their terms or their formulas differ.
        apparent = sum(
            max(1, len({number_of[id(r)] for r in group if id(r) in number_of}))
            for group in self._by_terms()
        )
        size = self.settings.get("size")
        figures: dict[str, object] = {
            "classes": len(self),
            "regular": sum(bool(r["vertical"] or r["horizontal"]) for r in self),
            "with a generating function": sum(map(len, proved)),
            "Wilf classes among those, proved": len(proved),
            "with a generating function or a recurrence": len(number_of),
            "Wilf classes among all of those, proved": len(settled),
            "groups that only agree on the terms computed": len(self.agreeing_classes()),
            "failed": f"{failed.total()} ({causes})" if failed else "0",
            **{words: answers[kind] for kind, words in ANSWERS.items() if kind != "failed"},
            f"Wilf classes in all, apparent from the terms to size {size}": apparent,
        }
        if not answers["exponential"]:  # Few surveys have such a class.
            del figures[ANSWERS["exponential"]]
        if joined := sum(len(one.reasons) for one in wilf.proved(self._records)):
            figures["equalities proved by a theorem or by automata, with no formula"] = joined
        if cut_short := sum(record["cut_short"] for record in self):
            figures["searches cut short by a limit"] = (
                f"{cut_short}; add --retry and a higher --timeout or --memory"
            )
        if answers["terms"] or answers["proved"]:
            guessed = any(record["conjecture"] for record in self)
            figures["to try next"] = (
                "a longer --search" if guessed else "a longer --search, or --guess"
            )
        return figures

    def _repr_html_(self) -> str:
        table = atlas.html_table(self._rows()[:_ROWS_IN_A_NOTEBOOK])
        if len(self) > _ROWS_IN_A_NOTEBOOK:
            table += f"<p>The first {_ROWS_IN_A_NOTEBOOK} are shown.</p>"
        return f"<pre>{escape(str(self))}</pre>{table}"

    def __setstate__(self, state: Record) -> None:
        """A pickle from an earlier release holds records of its format."""
        SurveyResults.__init__(self, state["settings"], state["_records"])
        self._header = state.get("_header", self._header)

    def __getitem__(self, index: int) -> Record:  # type: ignore[override]
        return self._records[index]

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    def __repr__(self) -> str:
        return f"<survey of {len(self):,} classes>"

    def __str__(self) -> str:
        lines = [f"{name}: {figure}" for name, figure in self._figures().items()]
        if unfinished := self._unfinished():
            lines.append(f"unfinished: {unfinished}")
        return "\n".join(lines)
