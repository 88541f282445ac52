"""Reading bases from a list or a table, as meant or not at all."""

from __future__ import annotations

import re
from collections.abc import Callable

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.class_names import read_name
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.family_choice import DEFAULT_FAMILY, family_named, read_family
from cayley_tilings.patterns.words import is_mesh
from cayley_tilings.support.arguments import shown
from cayley_tilings.survey.columns import CSV_COLUMNS
from cayley_tilings.survey.files import decoded
from cayley_tilings.survey.reading.fused import ambiguous_lines
from cayley_tilings.survey.reading.markup import Line, unstyled
from cayley_tilings.survey.reading.source import Source
from cayley_tilings.survey.reading.tables import (
    COMMENT,
    DATE,
    Table,
    basis_columns,
    names_the_basis,
    plain,
    tables_in,
)

_BARE = re.compile(
    r"(?:[0-9<>\s_@:+v\u0304\u0305-]|\\?bar|(?:\\underline|\\overline|(?<=bar))\{[0-9]+\}"
    r"|\{bar ?[0-9]\}|and)+|\[[0-9, ]+\](?:@.*)?"
)
_WITH_TERMS = re.compile(
    r"(?P<basis>.+):\s*(?P<terms>[0-9](?:[\s,]+[0-9]+)+)"
    r"[\s,.\u2026]*(?:\\l?dots\s*)?(?:\(?A[0-9]{6}\)?)?"
)


class BasisFile(list[Basis]):
    """The bases of a file, with what else it says about them."""

    def __init__(self) -> None:
        self.cells: list[dict[str, str]] = []
        """For each basis, its other cells by heading."""
        self.family: Family | None = None


def read_bases(
    data: bytes,
    name: str,
    notify: Callable[[str], None],
    charset: str | None = None,
    family: Family = DEFAULT_FAMILY,
) -> BasisFile:
    """Every basis, or an error that lists the bad lines. Skipped titles are reported. The `family`
    applies unless the file names one."""
    source = Source(decoded(data, name, charset, notify), name)
    reader = _Reader(source)
    for table in tables_in(source, basis_columns):
        reader.read(table)
    reader.compare_rows(family)
    source.report(notify)
    if not reader.bases:
        raise InvalidInputError(f"{name} holds no basis")
    reader.bases.family = source.family
    return reader.bases


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.bases = BasisFile()
        self._without_family: list[int] = []
        self._numbers: dict[str, int] = {}
        """The patterns that a spreadsheet could have taken for numbers, with their first lines."""
        self._whole_bases: dict[int, str] = {}

    def read(self, table: Table) -> None:
        try:
            columns = _columns_of_bases(table)
        except InvalidInputError as error:
            self.source.faults[table.line] = str(error)
            return
        if columns:
            noun = "columns" if len(columns) > 1 else "column"
            where = ", ".join(str(column + 1) for column in columns)
            self.source.notice(table.line, f"the bases are in {noun} {where}")
        names, one_each = _names(table, columns), _one_pattern_each(table, columns)
        family_columns = [
            index for index, name in names.items() if _names_families(table, index, name)
        ]
        from_spreadsheet = bool(table.separator) or self.source.is_spreadsheet
        for row in table.rows:
            cells = {names[i]: row.cell(i) for i in names if i not in family_columns}
            try:
                text = _text_in(row, table, columns) if columns else _text_of(row.text)
                name, terms = _without_terms(text)
                basis, family = _class(name, bool(columns) or '"' in row.text)
                self._note_families(row.number, [family or "", *map(row.cell, family_columns)])
            except InvalidInputError as error:
                self.source.faults[row.number] = str(error)
                continue
            if terms:
                cells["terms after the basis" if "terms" in cells else "terms"] = terms
            self.bases.append(basis)
            self.bases.cells.append(cells)
            if not one_each:
                self._whole_bases[row.number] = text
            if from_spreadsheet and re.fullmatch(r"[0-9,;\s]+", text):
                for number in re.findall("[0-9]+", text):
                    self._numbers.setdefault(number, row.number)

    def compare_rows(self, given: Family) -> None:
        """Find the faults that no row shows by itself."""
        source, named = self.source, self.source.family
        source.faults.update(ambiguous_lines(self._whole_bases, source.notice))
        if named not in (None, given) and not source.declares_family:
            for line in self._without_family:
                source.faults[line] = f"it names no family, where other lines have {named}"
        self._find_dropped_zeros(named or given)

    def _find_dropped_zeros(self, family: Family) -> None:
        """A spreadsheet turns 012 into 12, and 010 into 10, unless it has kept some leading 0."""
        numbers = self._numbers
        if any(re.match("0.", number) for number in numbers):
            return
        from_zero = [number for number in numbers if "0" in number]
        if FAMILIES[family].skips_values:
            cause, longest = (
                f"{FAMILIES[family].plural} start from 0",
                max(map(len, numbers), default=0),
            )
            doubtful = [n for n in numbers if "0" not in n or len(n) < longest]
        elif from_zero:
            cause = f"{from_zero[0]} starts from 0"
            doubtful = [number for number in numbers if "0" not in number]
        else:
            return
        for number in doubtful:
            self.source.faults[numbers[number]] = (
                f"{cause}, so a spreadsheet may have dropped a 0 from 0{number}; write the bases "
                f"as text, such as Av(0{number}) or Av({number})"
            )

    def _note_families(self, line: int, names: list[str]) -> None:
        if not any(names):
            self._without_family.append(line)
        for name in filter(None, names):
            self.source.note_family(line, read_family(plain(name)))


def _columns_of_bases(table: Table) -> list[int]:
    """There are none in plain lines."""
    if not (table.separator and table.rows):
        return []
    columns = basis_columns(table.headings) or _likely_column(table)
    if not columns:
        raise InvalidInputError(
            "it is not clear which column holds the bases; head its column 'basis', or "
            "head several 'pattern 1', 'pattern 2'"
        )
    if (rival := _rival_heading(table, columns)) is not None:
        raise InvalidInputError(
            f"the column {shown(rival)} may hold patterns of the bases too; head the "
            "column of whole bases 'basis', or head several 'pattern 1', 'pattern 2'"
        )
    return columns


def _names_families(table: Table, column: int, heading: str) -> bool:
    cells = set(map(plain, table.column(column)))
    is_kind = heading.lower() in ("type", "kind", "objects") or heading.startswith("column ")
    return heading.lower() == "family" or (is_kind and any(map(family_named, cells)))


def _names(table: Table, basis: list[int]) -> dict[int, str]:
    """A different name for each column to keep. The results in an export of ours are not kept."""
    is_export = len(set(table.headings) & set(CSV_COLUMNS)) > len(CSV_COLUMNS) // 2
    ours = set(CSV_COLUMNS) - {"family", "given_as"} if is_export else set()
    names: dict[int, str] = {}
    for index in range(table.width):
        name = unstyled(table.headings[index]) if table.headings else ""
        is_theirs = bool(name) and not (is_export and name in CSV_COLUMNS)
        is_blank = not is_theirs and not any(table.column(index))
        if index not in basis and name not in ours and not is_blank:
            is_new = name and name not in names.values()
            names[index] = name if is_new else f"{name or 'column'} {index + 1}"
    return names


def _likely_column(table: Table) -> list[int]:
    """The one column that is written Av(...), or else the one in which anything is a basis."""
    columns = range(max(len(row.cells or ()) for row in table.rows))
    texts = [[plain(row.cell(index)) for row in table.rows] for index in columns]
    likely = [i for i in columns if any(re.match(r"\W*\w*\W*(?i:av)\W*\(", t) for t in texts[i])]
    likely = likely or [index for index in columns if any(map(_reads_as_basis, texts[index]))]
    return likely if len(likely) == 1 else []


def _reads_as_basis(text: str) -> bool:
    try:
        basis, _ = read_name(text)
        return bool(basis) and all(len(pattern) > 1 or is_mesh(pattern) for pattern in basis)
    except InvalidInputError:
        return False


def _without_terms(text: str) -> tuple[str, str]:
    """The two parts of `0-00: 1, 2, 5`. The colon of `12@0: 21` belongs to a mesh, and that of
    `12: 123, 321` may follow a label, so neither is divided."""
    found = _WITH_TERMS.fullmatch(text)
    if found and _reads_as_basis(found["basis"]) and not _reads_at_all(found["terms"]):
        return found["basis"], text[found.start("terms") :].rstrip(" ,.")
    return text, ""


def _reads_at_all(text: str) -> bool:
    try:
        read_name(text)
    except InvalidInputError:
        return False
    return True


def _text_of(line: str) -> str:
    """Without a column to read, every cell of a line is a pattern. Refuse what says otherwise."""
    pieces = COMMENT.sub("", line).split('"')
    if len(pieces) % 2 == 0:
        raise InvalidInputError("a quote is opened and not closed")
    cells = [piece for piece in pieces if re.search("[0-9]", piece)]
    if len(cells) > 1 and any(re.search(r"[0-9]{2}[,;_\s]+[0-9]{2}", q) for q in pieces[1::2]):
        raise InvalidInputError("a quoted basis stands beside other cells; head its column 'basis'")
    return plain(line).removesuffix(".")


def _text_in(row: Line, table: Table, columns: list[int]) -> str:
    table.check_width(row, columns[0], "basis")
    # A data frame writes a column of numbers with gaps in it as 123.0.
    parts = [part.removesuffix(".0") for index in columns if (part := plain(row.cell(index)))]
    for part in parts if _one_pattern_each(table, columns) else ():
        if re.fullmatch(r"[0-9]{1,3}([,. ][0-9]{3})+", part):
            raise InvalidInputError(
                f"{shown(part)} is not one pattern; if a spreadsheet separated its thousands, "
                f"write {re.sub('[,. ]', '', part)}"
            )
    if not parts:
        raise InvalidInputError("it has no basis")
    beside = plain(row.cell(columns[-1] + 1)).removesuffix(".")
    is_cut = table.separator in ",;" and f'"{row.cell(columns[-1])}"' not in row.text
    if is_cut and len(columns) == 1 and _is_bare(parts[0]) and _is_bare(beside):
        raise InvalidInputError(
            f"{beside} may be a pattern of the basis, or the cell under "
            f"{shown(table.headings[columns[0] + 1])}; put the basis in quotes, or write "
            f"Av({parts[0]}, {beside}) or Av({parts[0]})"
        )
    return ", ".join(parts)


def _one_pattern_each(table: Table, columns: list[int]) -> bool:
    return len(columns) > 1 and all(table.headings[index] for index in columns)


def _is_bare(text: str) -> bool:
    """Whether it is patterns with no Av(...) or braces around them, or one with a slip in it, as
    322 has. A number such as 2026 is none."""
    if re.fullmatch(r"[0-9]{2,}", text):
        return int(max(text)) <= len(text)
    return bool(_BARE.fullmatch(text)) and _reads_as_basis(text)


def _rival_heading(table: Table, columns: list[int]) -> str | None:
    """The heading of a further column that holds only patterns, unless the bases are marked as
    whole by their heading or by Av(...)."""
    if not table.headings or names_the_basis(table.headings[columns[0]]):
        return None
    if all(re.search(r"(?i:av)\W*\(", row.cell(columns[0])) for row in table.rows):
        return None
    for index, heading in enumerate(table.headings):
        cells = [text for row in table.rows if (text := plain(row.cell(index)))]
        is_long = any(len(text) > 2 for text in cells)  # 11, 12 and 21 are more likely numbers.
        if index not in columns and is_long and all(map(_reads_as_basis, cells)):
            return heading
    return None


def _class(text: str, is_one_cell: bool) -> tuple[Basis, Family | None]:
    if DATE.search(text) or re.fullmatch(r"[0-9][.,][0-9]+E\+?[0-9]+|[0-9]+\.[0-9]+", text):
        raise InvalidInputError(
            f"a spreadsheet seems to have made a number or a date, {shown(text)}, of this basis; "
            "write it as text, such as Av(123, 321)"
        )
    if re.fullmatch(r"[0-9](,[0-9]{3})+", text) and is_one_cell:
        raise InvalidInputError(
            f"{shown(text)} has a pattern of size 1, which would hide the others; if a spreadsheet "
            f"put the comma into a number, write Av({text.replace(',', '')})"
        )
    basis, family = read_name(text)
    if basis == ((0,),) and len(re.findall("[0-9]+", text)) > 1:
        advice = (
            "" if is_one_cell else "; if it is a row number, head the column of patterns 'basis'"
        )
        raise InvalidInputError(
            f"{shown(text)} has a pattern of size 1, which would hide the others{advice}"
        )
    return basis, family
