"""One line of pasted terms, taken apart into numbers and what stands between them."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from flint import fmpz

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import shown

_NUMBER = r"[-+]?[0-9]+(?:\.0{1,2}| *//? *[0-9]+)?"
_THOUSANDS = r"[-+]?[0-9]{1,3}(?:(?:,[0-9]{3})+|(?:[ \xa0][0-9]{3})+)"
_SURE_THOUSANDS = re.compile(
    r"(?<![0-9.,'])[0-9]{1,3}(?:(?:['_\u2019\u202f\u2009]|\\,|\{,\})[0-9]{3})+(?![0-9])"
    rf'|"\s*{_THOUSANDS}\s*"'
)
_FRACTION = re.compile(r"(?:\\[dt]?frac\{|Fraction\()(-?[0-9]+)(?:\}\{|, ?)([0-9]+)[})]")
_NAMED_TERM = re.compile(r"\b[A-Za-z](?:[(\[]|_\{?)([0-9]+)[)\]}]?\s*(?::?=|->)")
_TOKENS = {
    "n": rf"{_NUMBER}(?![\w/+]|[.-][0-9])",
    # Words end with their cell, or where a list begins.
    "w": r'"\(?[^\W\d][^"]*"|(?:\(|\*\*)?[^\W\d](?:\([^()]*\)|[^,;\t|&])*?'
    rf"(?=[,;\t|&]|$|(?<=[\s:=]){_NUMBER}(?:[\s,]+{_NUMBER}){{2}})",
    "": r"""=?["\u201c\u201d]|['\u2018\u2019$]|\\\\|\\hline|[^\S\t]|(?:(?<![.\s])\.|:)\s*$""",
    ".": r"\.{2,}|\u2026|\\[lcv]?dots",
    "(": r"\\?[\[({]|<\|",
    ")": r"\\?[\])}]|\|>",
    ":": r"->|=>|\u2192|:",
    ",": ",",
    ";": r"[;\t|&]",
    "?": r"[^\s,;|&]+",
}
_TOKEN = re.compile("|".join(f"({pattern})" for pattern in _TOKENS.values()))


class Row(NamedTuple):
    where: str
    text: str
    numbers: list[Fraction]
    words: list[str]
    shape: str
    """A key of `_TOKENS` for each token: that of `{3, 5}; see below` is `(n,n);w`."""

    def error(self, cause: str) -> InvalidInputError:
        return InvalidInputError(f"{self.where}: {cause}")

    def refuse_thousands(self, cell: str) -> None:
        if re.fullmatch(_THOUSANDS, cell) or re.fullmatch("0[0-9]{2}", cell):
            raise self.error(
                f"{shown(self.text)} has digits that may be one term or several; write terms "
                "without separators between thousands, and with the same one between all of them"
            )


def read_row(text: str, where: str) -> Row:
    """Anything but numbers, words and punctuation is an error, as is a doubtful number."""
    row, shape = Row(where, text.strip(), [], [], ""), ""
    text = "".join(unicodedata.normalize("NFKC", c) if c >= "\uff00" else c for c in text)
    text = re.sub("[\u2212\u2013]", "-", text.rstrip(" "))
    text = _SURE_THOUSANDS.sub(lambda match: re.sub("[^-0-9]", "", match[0]), text)
    text = _NAMED_TERM.sub(r"\1:", _FRACTION.sub(r"\1/\2", text))
    for match in _TOKEN.finditer(text):
        kind, token = list(_TOKENS)[(match.lastindex or 0) - 1], match[0]
        shape += kind
        if kind == "w":
            row.words.append(token.strip())
        elif kind == "n" and not re.search("/ *0+$", token):
            row.refuse_thousands(token if row.numbers else "")
            above, *below = (int(fmpz(part)) for part in re.findall(r"(?<!\.)-?\b[0-9]+", token))
            row.numbers.append(Fraction(above, *below))
        elif re.fullmatch(r"[-+]?[0-9.]+[eE][-+]?[0-9]+", token):
            raise row.error(f"{shown(token)} is rounded; give every digit")
        elif kind in ("n", "?"):
            raise row.error(f"{shown(token)} is not an integer or a fraction in plain digits")
    # Where cells are set apart more strongly, a comma or a space may stand between thousands.
    cells = re.split(r"[;\t|&]|,\s" if re.search(r"[;\t|&]|,\s", text) else r"\s", text.strip())
    for cell in cells if sum(map(bool, cells)) > 1 else ():
        if not re.search(r"[\[({].*[\])}]", cell):
            row.refuse_thousands(cell.strip("[](){}$., "))
    return row._replace(shape=shape)
