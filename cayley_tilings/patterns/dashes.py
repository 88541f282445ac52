"""The ways to write adjacency: `1-23`, `1<23>`, `1\\underline{23}` and `[1,<2,3>]`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import shown

TOKEN = r"\[[0-9,\s<>]*\]|[0-9<][-0-9<>]*"
"""Text that may be one vincular pattern, once `plain` has been applied."""

_DASH = re.compile(r"\\(?:text|textrm|mbox|hbox|mathrm)\s*\{\s*-+\s*\}|\{-\}|--|[–−]")
_UNDERLINE = re.compile(r"\\underline\s*\{([0-9,\s]*)\}")
_THIN_SPACE = re.compile(r"(?<=>)\s*\\[,;:]\s*(?=[0-9<])|(?<=[0-9])\s*\\[,;:]\s*(?=<)")
_SPACE = r"(?:\s|~|\\ )+"
_SPACE_AT_UNDERLINE = re.compile(
    rf"[0-9]{_SPACE}\\underline|{_UNDERLINE.pattern}{_SPACE}(?:[0-9]|\\underline)"
)
_DASHED = re.compile(r"[0-9]+(?:-[0-9]+)+")
_ANGLED = re.compile(r"(?:[0-9]|<[0-9]+>)+")
_BLOCK = r"(?:[0-9]+|<[0-9]+(?:,[0-9]+)*>)"
_LISTED = re.compile(rf"\[{_BLOCK}(?:,{_BLOCK})*\]")


def plain(text: str) -> str:
    """LaTeX's dashes and underlines as hyphens and angle brackets. A thin space beside an
    underline only keeps it apart from the next, and does not end the pattern."""
    if _SPACE_AT_UNDERLINE.search(text):
        raise InvalidInputError(
            f"{shown(text)} has a space beside an underline, so it could be one pattern or two; "
            r"write a comma between patterns, and \, or nothing within one"
        )
    text = _UNDERLINE.sub(lambda found: f"<{''.join(found[1].split())}>", _DASH.sub("-", text))
    return _THIN_SPACE.sub("", text)


def is_listed(token: str) -> bool:
    """Whether square brackets hold the values of one vincular pattern."""
    return re.search(r"<[^<>]*,", token) is not None


def read_blocks(token: str) -> list[list[str]]:
    """The entries of a pattern, in blocks of adjacent ones.

    >>> read_blocks("1-23"), read_blocks("<12>34"), read_blocks("[<10,2>,3]")
    ([['1'], ['2', '3']], [['1', '2'], ['3'], ['4']], [['10', '2'], ['3']])
    """
    if _DASHED.fullmatch(token):
        return [list(block) for block in token.split("-")]
    if _ANGLED.fullmatch(token):
        return [list(block.strip("<>")) for block in re.findall(r"<[0-9]+>|[0-9]", token)]
    if _LISTED.fullmatch(packed := re.sub(r"\s*([][,<>])\s*", r"\1", token)):
        return [block.strip("<>").split(",") for block in re.findall(_BLOCK, packed)]
    raise InvalidInputError(
        f"{shown(token)} is not a vincular pattern; write one with dashes between the entries "
        "that may be apart, as 1-23, or with angle brackets around adjacent ones, as 1<23>"
    )


def write_blocks(entries: Sequence[str], bonds: int, comma: str, opener: str, closer: str) -> str:
    """The entries, with each block of adjacent ones between an opener and a closer."""
    written = []
    for index, entry in enumerate(entries):
        follows, is_followed = bonds >> index & 1, bonds >> index + 1 & 1
        if is_followed and not follows:
            written.append(opener + entry)
        elif follows and not is_followed:
            written.append(entry + closer)
        else:
            written.append(entry)
    return comma.join(written)
