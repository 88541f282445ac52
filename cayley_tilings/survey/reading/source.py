"""The lines of a file, and what is found out about them: notices, faults and the family."""

from __future__ import annotations

import re
from collections.abc import Callable

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.family_choice import family_named
from cayley_tilings.support.arguments import shown

_DECLARATION = re.compile(r'[\s"#%/]*family\s*[:=]([a-z\s]+)[",;\s]*', re.IGNORECASE)
_MOST_FAULTS_SHOWN = 10


class Source:
    """Lines count from 1. Every bad line is noted, so that one error can list them all."""

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self.lines = re.split(r"\r\n|\r|\n", text.replace("\ufeff", "").replace("\x1a", ""))
        self.faults: dict[int, str] = {}
        self._notices: list[tuple[int, str]] = []
        self._families: dict[Family, int] = {}
        """The first line that names each."""
        for number, line in enumerate(self.lines, start=1):
            if declaration := _DECLARATION.fullmatch(line):
                self._declare(number, " ".join(declaration[1].split()))
        self.declares_family = bool(self._families)
        """Whether a line such as `# family: rgf` speaks for the whole file."""

    @property
    def family(self) -> Family | None:
        """The first that is named."""
        return min(self._families, key=self._families.__getitem__, default=None)

    @property
    def is_spreadsheet(self) -> bool:
        return self.name.lower().endswith((".csv", ".tsv"))

    def notice(self, line: int, text: str) -> None:
        self._notices.append((line, text))

    def note_family(self, line: int, family: Family) -> None:
        self._families.setdefault(family, line)

    def report(self, notify: Callable[[str], None]) -> None:
        """Pass on the notices, and raise an error if there are faults."""
        named = sorted((line, family) for family, line in self._families.items())
        for line, family in named[1:]:
            self.faults[line] = (
                f"its family is {family}, but that of line {named[0][0]} is {named[0][1]}; "
                "a file has one family"
            )
        for line, text in sorted(self._notices):
            notify(f"{self.name}, line {line}: {text}")
        faults = [f"{self.name}, line {line}: {text}" for line, text in sorted(self.faults.items())]
        if (more := len(faults) - _MOST_FAULTS_SHOWN) > 0:
            faults[_MOST_FAULTS_SHOWN:] = [f"and {more:,} more bad lines"]
        if faults:
            raise InvalidInputError("\n".join(faults))

    def _declare(self, line: int, name: str) -> None:
        if family := family_named(name):
            self.note_family(line, family)
        else:
            self.notice(line, f"warning: {shown(name)} is not a family, so the line sets none")
