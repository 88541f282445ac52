"""Reading bases from a list or a table, as meant or not at all."""

from __future__ import annotations

import re
from collections.abc import Callable

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import Basis, as_basis
from cayley_tilings.patterns.family import GROWING, PLURALS, Family
from cayley_tilings.patterns.words import is_mesh
from cayley_tilings.support.arguments import shown
from cayley_tilings.survey.columns import CSV_COLUMNS
from cayley_tilings.survey.files import decoded
from cayley_tilings.survey.reading.fused import ambiguous_lines
from cayley_tilings.survey.reading.markup import Line, unstyled
from cayley_tilings.survey.reading.tables import (
    COMMENT,
    DATE,
    Table,
    basis_columns,
    names_the_basis,
    plain,
    tables_in,
)

_FAMILIES: dict[str, Family] = {
    **{name: name for name in PLURALS},
    **{plural.lower().removesuffix("s"): name for name, plural in PLURALS.items()},
    "set partition": "rgf",
}
_DECLARATION = re.compile(r'[\s"#%/]*family\s*[:=]([a-z ]+)[\s",;]*', re.IGNORECASE)
_BARE = re.compile(
    r"(?:[0-9<>\s_@:+v\u0304\u0305-]|\\?bar|(?:\\underline|\\overline|(?<=bar))\{[0-9]+\})+"
    r"|\[[0-9, ]+\](?:@.*)?"
)
_MOST_FAULTS_SHOWN = 10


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
    family: Family = "cayley",
) -> BasisFile:
    """Every basis, or an error that lists the bad lines. Skipped titles are reported. The `family`
    applies unless the file names one."""
    text = decoded(data, name, charset, notify)
    lines = re.split(r"\r\n|\r|\n", text.replace("\ufeff", "").replace("\x1a", ""))
    notices: list[tuple[int, str]] = []
    reader = _Reader(lambda line, notice: notices.append((line, notice)))
    for number, line in enumerate(lines, start=1):
        if (declaration := _DECLARATION.fullmatch(line)) and (
            named := _family_named(declaration[1])
        ):
            reader.families.setdefault(named, number)
    reader.has_declaration = bool(reader.families)
    for table in tables_in(lines, reader.notify):
        reader.read(table, bool(table.separator) or name.lower().endswith((".csv", ".tsv")))
    reader.compare_rows()
    reader.find_dropped_zeros(reader.bases.family or family)
    for line, notice in sorted(notices):
        notify(f"{name}, line {line}: {notice}")
    if reader.faults:
        faults = [f"{name}, line {line}: {fault}" for line, fault in sorted(reader.faults.items())]
        more = len(faults) - _MOST_FAULTS_SHOWN
        raise InvalidInputError(
            "\n".join(faults[:_MOST_FAULTS_SHOWN] + [f"and {more:,} more bad lines"] * (more > 0))
        )
    if not reader.bases:
        raise InvalidInputError(f"{name} holds no basis")
    return reader.bases


class _Reader:
    def __init__(self, notify: Callable[[int, str], None]) -> None:
        self.notify = notify
        self.bases = BasisFile()
        self.faults: dict[int, str] = {}
        self.families: dict[Family, int] = {}
        """The first line that names each."""
        self.has_declaration = False
        self._without_family: list[int] = []
        self._numbers: dict[str, int] = {}
        """The patterns that a spreadsheet could have taken for numbers, with their first lines."""
        self._whole_bases: dict[int, str] = {}

    def read(self, table: Table, from_spreadsheet: bool) -> None:
        self.faults.update(table.faults)
        columns: list[int] = []
        if table.separator and table.rows:
            columns = basis_columns(table.headings) or _likely_column(table)
            if not columns:
                self.faults[table.line] = (
                    "it is not clear which column holds the bases; head its column 'basis', or "
                    "head several 'pattern 1', 'pattern 2'"
                )
                return
            if (rival := _rival_heading(table, columns)) is not None:
                self.faults[table.line] = (
                    f"the column {shown(rival)} may hold patterns of the bases too; head the "
                    "column of whole bases 'basis', or head several 'pattern 1', 'pattern 2'"
                )
                return
            where = ", ".join(str(column + 1) for column in columns)
            self.notify(table.line, f"the bases are in column{'s' * (len(columns) > 1)} {where}")
        names, one_each = _names(table, columns), _one_pattern_each(table, columns)
        family_columns = [
            index for index, name in names.items() if _names_families(table, index, name)
        ]
        for row in table.rows:
            try:
                text = _text_in(row, table, columns) if columns else _text_of(row.text)
                text, _, family = text.partition(" in ")
                self.bases.append(_basis(text, bool(columns) or '"' in row.text))
                cells = {index: _cell(row, index) for index in names}
                self._note_families(row.number, [family, *map(cells.pop, family_columns)])
            except InvalidInputError as error:
                self.faults[row.number] = str(error)
                continue
            self.bases.cells.append({names[index]: cell for index, cell in cells.items()})
            if not one_each:
                self._whole_bases[row.number] = text
            if from_spreadsheet and re.fullmatch(r"[0-9,;\s]+", text):
                for number in re.findall("[0-9]+", text):
                    self._numbers.setdefault(number, row.number)

    def compare_rows(self) -> None:
        """Find the faults that no row shows by itself."""
        self.faults.update(ambiguous_lines(self._whole_bases, self.notify))
        named = sorted(self.families, key=self.families.__getitem__)
        self.bases.family = named[0] if named else None
        for family in named[1:]:
            self.faults[self.families[family]] = (
                f"its family is {family}, but that of line {self.families[named[0]]} is "
                f"{named[0]}; a survey has one family"
            )
        if named and named[0] != "cayley" and not self.has_declaration:
            for line in self._without_family:
                self.faults[line] = f"it names no family, where other lines have {named[0]}"

    def find_dropped_zeros(self, family: Family) -> None:
        """A spreadsheet turns 012 into 12, and 010 into 10, unless it has kept some leading 0."""
        numbers = self._numbers
        if any(re.match("0.", number) for number in numbers):
            return
        from_zero = [number for number in numbers if "0" in number]
        if family in GROWING:
            cause, longest = f"{PLURALS[family]} start from 0", max(map(len, numbers), default=0)
            doubtful = [n for n in numbers if "0" not in n or len(n) < longest]
        elif from_zero:
            cause = f"{from_zero[0]} starts from 0"
            doubtful = [number for number in numbers if "0" not in number]
        else:
            return
        for number in doubtful:
            self.faults[numbers[number]] = (
                f"{cause}, so a spreadsheet may have dropped a 0 from 0{number}; write the bases "
                f"as text, such as Av(0{number}) or Av({number})"
            )

    def _note_families(self, line: int, names: list[str]) -> None:
        if not any(names):
            self._without_family.append(line)
        for name in filter(None, names):
            if (family := _family_named(name)) is None:
                raise InvalidInputError(
                    f"{shown(name)} is not a family; they are {', '.join(PLURALS)}"
                )
            self.families.setdefault(family, line)


def _family_named(text: str) -> Family | None:
    return _FAMILIES.get(plain(text).lower().removesuffix("s"))


def _names_families(table: Table, column: int, heading: str) -> bool:
    cells = {_cell(row, column) for row in table.rows} - {""}
    is_kind = heading.lower() in ("type", "kind", "objects") or heading.startswith("column ")
    return heading.lower() == "family" or (is_kind and any(map(_family_named, cells)))


def _names(table: Table, basis: list[int]) -> dict[int, str]:
    """A different name for each column to keep. The results in an export of ours are not kept."""
    count = len(table.headings) or max((len(row.cells or ()) for row in table.rows), default=0)
    is_export = len(set(table.headings) & set(CSV_COLUMNS)) > len(CSV_COLUMNS) // 2
    ours = set(CSV_COLUMNS) - {"family", "given_as"} if is_export else set()
    names: dict[int, str] = {}
    for index in range(count):
        name = unstyled(table.headings[index]) if table.headings else ""
        is_blank = not name and not any(_cell(row, index) for row in table.rows)
        if index not in basis and name not in ours and not is_blank:
            is_new = name and name not in names.values()
            names[index] = name if is_new else f"{name or 'column'} {index + 1}"
    return names


def _likely_column(table: Table) -> list[int]:
    """The one column that is written Av(...), or else the one in which anything is a basis."""
    columns = range(max(len(row.cells or ()) for row in table.rows))
    texts = [[plain(_cell(row, index)) for row in table.rows] for index in columns]
    likely = [i for i in columns if any(re.match(r"\W*\w*\W*(?i:av)\W*\(", t) for t in texts[i])]
    likely = likely or [index for index in columns if any(map(_reads_as_basis, texts[index]))]
    return likely if len(likely) == 1 else []


def _reads_as_basis(text: str) -> bool:
    try:
        basis = as_basis(text)
        return bool(basis) and all(len(pattern) > 1 or is_mesh(pattern) for pattern in basis)
    except InvalidInputError:
        return False


def _cell(row: Line, index: int) -> str:
    return row.cells[index].strip() if row.cells and index < len(row.cells) else ""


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
    cells, width = row.cells or [], len(table.headings)
    if columns[0] >= len(cells) or (width and any(cell.strip() for cell in cells[width:])):
        advice = "; put the basis in quotes" * (table.separator in ",;")
        raise InvalidInputError(f"it has {len(cells)} cells under {width} headings{advice}")
    # A data frame writes a column of numbers with gaps in it as 123.0.
    parts = [part.removesuffix(".0") for index in columns if (part := plain(_cell(row, index)))]
    for part in parts if _one_pattern_each(table, columns) else ():
        if re.fullmatch(r"[0-9]{1,3}([,. ][0-9]{3})+", part):
            raise InvalidInputError(
                f"{shown(part)} is not one pattern; if a spreadsheet separated its thousands, "
                f"write {re.sub('[,. ]', '', part)}"
            )
    if not parts:
        raise InvalidInputError("it has no basis")
    beside = plain(_cell(row, columns[-1] + 1)).removesuffix(".")
    is_cut = table.separator in ",;" and f'"{_cell(row, columns[-1])}"' not in row.text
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
    if all(re.search(r"(?i:av)\W*\(", _cell(row, columns[0])) for row in table.rows):
        return None
    for index, heading in enumerate(table.headings):
        cells = [text for row in table.rows if (text := plain(_cell(row, index)))]
        is_long = any(len(text) > 2 for text in cells)  # 11, 12 and 21 are more likely numbers.
        if index not in columns and is_long and all(map(_reads_as_basis, cells)):
            return heading
    return None


def _basis(text: str, is_one_cell: bool) -> Basis:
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
    basis = as_basis(text)
    if basis == ((0,),) and len(re.findall("[0-9]+", text)) > 1:
        advice = "; if it is a row number, head the column of patterns 'basis'" * (not is_one_cell)
        raise InvalidInputError(
            f"{shown(text)} has a pattern of size 1, which would hide the others{advice}"
        )
    return basis
