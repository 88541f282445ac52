"""The results of a survey: its records, their Wilf classes, and exports."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from html import escape

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.survey import exports, records
from cayley_tilings.survey.files import as_path
from cayley_tilings.survey.records import Record

_ROWS_IN_A_NOTEBOOK = 10


class SurveyResults(Sequence[Record]):
    """One record for each class, in order of their bases. A record is a dict with the keys of
    `cayley-tilings count --json`. Get one from `run_survey`, or from `load`.

    >>> import tempfile
    >>> from cayley_tilings import run_survey
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     results = run_survey(["112", "121", "21"], f"{folder}/results.jsonl", n=4)
    >>> results[0]["basis"], results[0]["terms"]
    (['21'], [1, 1, 2, 4, 8])
    >>> [[record["basis"] for record in group] for group in results.agreeing_classes()]
    [[['112'], ['121']]]
    """

    def __init__(self, settings: Record, found: Sequence[Record]) -> None:
        self.settings = settings
        """The family, the largest size and the search time with which the survey was run."""
        self._records = sorted(
            found, key=lambda record: (len(record["basis"]), [(len(p), p) for p in record["basis"]])
        )

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> SurveyResults:
        """Read a results file, which may be unfinished or still being written."""
        name = str(as_path(path))
        try:
            with open(path, "rb") as file:
                settings = records.read_settings(file, name)
                found = {key: record for key, record, _ in records.read_records(file, name)}
        except OSError as error:
            raise InvalidInputError(f"cannot read {name}: {error.strerror}") from None
        if any(record["family"] != settings["family"] for record in found.values()):
            raise InvalidInputError(f"{name} mixes classes of different families")
        return cls(settings, list(found.values()))

    def failures(self) -> list[Record]:
        """The classes that ran out of time or memory, or whose process died."""
        return [record for record in self if record["status"] != "done"]

    def wilf_classes(self) -> list[list[Record]]:
        """The classes with a generating function, grouped by it. Those in a group are proved to
        have the same counting sequence, and those in different groups are proved not to."""
        groups: dict[Hashable, list[Record]] = {}
        for record in self:
            if record["minimal_polynomial"] is not None:
                key = record["minimal_polynomial"], tuple(record["branch"] or ())
                groups.setdefault(key, []).append(record)
        return list(groups.values())

    def agreeing_classes(self) -> list[list[Record]]:
        """Groups that agree on all the terms computed, with at least one member that has no
        generating function. Their Wilf equivalence is only a conjecture."""
        groups: dict[Hashable, list[Record]] = {}
        for record in self:
            if len(record["terms"]) - 1 == self.settings.get("size"):
                groups.setdefault(tuple(record["terms"]), []).append(record)
        return [
            group
            for group in groups.values()
            if len(group) > 1 and any(record["minimal_polynomial"] is None for record in group)
        ]

    def to_csv(self) -> str:
        """A spreadsheet with a row for each class."""
        return exports.to_csv(self._rows())

    def to_latex(self) -> str:
        """A `longtable` with a row for each class."""
        return exports.to_latex(self._rows())

    def to_html(self) -> str:
        """One page that works offline, and searches by basis or by terms."""
        return exports.to_html(self._rows(), self.settings["family"], str(self))

    def _rows(self) -> list[exports.Row]:
        proved, agreeing = (
            {id(record): number for number, group in enumerate(groups, 1) for record in group}
            for groups in (self.wilf_classes(), self.agreeing_classes())
        )
        return [exports.Row(r, proved.get(id(r)), agreeing.get(id(r))) for r in self]

    def _repr_html_(self) -> str:
        table = exports.html_table(self._rows()[:_ROWS_IN_A_NOTEBOOK])
        more = f"<p>The first {_ROWS_IN_A_NOTEBOOK} are shown.</p>" * (
            len(self) > _ROWS_IN_A_NOTEBOOK
        )
        return f"<pre>{escape(str(self))}</pre>{table}{more}"

    def __getitem__(self, index: int) -> Record:  # type: ignore[override]
        return self._records[index]

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    def __repr__(self) -> str:
        return f"<survey of {len(self):,} classes>"

    def __str__(self) -> str:
        proved = self.wilf_classes()
        failed = Counter(record["status"] for record in self.failures())
        causes = ", ".join(f"{status} {count}" for status, count in sorted(failed.items()))
        return "\n".join(
            [
                f"classes: {len(self)}",
                f"regular: {sum(record['vertical'] or record['horizontal'] for record in self)}",
                f"with a generating function: {sum(map(len, proved))}",
                f"Wilf classes among those, proved: {len(proved)}",
                f"groups that only agree on the terms computed: {len(self.agreeing_classes())}",
                f"failed: {failed.total()}" + f" ({causes})" * bool(causes),
            ]
        )
