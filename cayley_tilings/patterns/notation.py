"""Reading and writing patterns as text, in either base."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Union

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns import cells, dashes
from cayley_tilings.patterns.words import (
    Bonded,
    Word,
    is_mesh,
    key_of,
    parts_of,
    shaded,
    shading_of,
    standardise,
)
from cayley_tilings.support.arguments import shown

EMPTY_WORD = "ε"
LATEX_LAYOUT = re.compile(r"\\left|\\right|\\[,;: ]|~")

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DEEPEST_NESTING = 3
_LONGEST_VALUE = 9
_AV = re.compile(r"\\(?:operatorname|mathrm|mathsf|text|textrm)\s*\{\s*Av\s*\}|\\?(?i:av)")
_AND = re.compile(r"(?<=[0-9>:)\]}\u0304\u0305])(?:\s*[,;]\s*|\s+)and\s+(?=[0-9<(\[{\\]|bar)")
_TOKEN = re.compile(rf"{cells.BARRED_TOKEN}|(?:{dashes.TOKEN})(?:{cells.TOKEN})?|.", re.DOTALL)
_STARTS_PATTERN = re.compile(r"[0-9<[]|bar")
_ONE_PATTERN = "write one pattern without gaps, as 231, or in square brackets, as [2,3,1]"

_Item = Union[str, Bonded, "_Group"]


class _Group(list[_Item]):
    """What stands between two brackets. Only round and square ones can hold a pattern's values."""

    def __init__(self, opener: str) -> None:
        self.opener = opener


def write_word(word: Sequence[int] | Bonded, base: int = 1) -> str:
    """A zero-based word or pattern as text that starts at `base`; in brackets if a value needs two
    digits. Adjacency is written in angle brackets, which cannot pass for a separator, and a mesh
    after an `@`."""
    values, bonds = parts_of(word)
    if is_mesh(word):
        return _written(values, 0, base, "", "") + cells.write_shading(shading_of(word))
    return _written(values, bonds, base, "<", ">")


def latex_pattern(pattern: Sequence[int] | Bonded, base: int = 1) -> str:
    """A pattern for math mode, with adjacent entries underlined, paired with any other cells."""
    values, bonds, mesh = key_of(pattern)
    text = _written(values, bonds, base, r"\underline{", "}")
    text = text.replace("}\\", "}\\,\\").replace(EMPTY_WORD, r"\varepsilon")
    return f"({text},{cells.latex_shading(shading_of(pattern), mesh)})" if mesh else text


def kind_of(pattern: Bonded) -> str:
    """The name of the kind of a pattern that is not classical."""
    return "mesh" if is_mesh(pattern) else "vincular"


def _written(values: Word, bonds: int, base: int, opener: str, closer: str) -> str:
    if not values:
        return EMPTY_WORD
    entries = [str(value + base) for value in values]
    digits = "".join(entries)
    is_plain = max(values) + base < 10 and not _could_hold_ten(digits)
    if bonds:
        text = dashes.write_blocks(entries, bonds, "" if is_plain else ",", opener, closer)
        return text if is_plain else f"[{text}]"
    return digits if is_plain else f"[{','.join(entries)}]"


def from_either_base(values: Sequence[int]) -> Word:
    """The zero-based form of a Cayley permutation that starts at 0 or at 1."""
    if not values:
        return ()
    least, present = min(values), set(values)
    if least < 0:
        raise InvalidInputError(f"a pattern cannot hold the negative value {shown(least)}")
    base = min(least, 1)
    standard = standardise(values)
    if max(values) == base + len(present) - 1:
        return standard
    missing = next(value for value in range(base, base + len(values) + 1) if value not in present)
    written = write_word(values, 0) if max(values) < 10**_LONGEST_VALUE else "this word"
    raise InvalidInputError(
        f"{_shortened(written)} is not a Cayley permutation, because the value {missing} is "
        f"missing; did you mean {_shortened(write_word(standard, base))}?"
    )


def read_word(text: str) -> Word:
    """Read one Cayley permutation: `2131`, `1020`, `[2,1,3,1]` or `ε`."""
    pattern = read_pattern(text)
    word, bonds, mesh = key_of(pattern)
    if isinstance(pattern, Bonded) and (bonds or mesh):
        raise InvalidInputError(
            f"{shown(text)} is a {kind_of(pattern)} pattern, but a word is needed here"
        )
    return word


def read_pattern(text: str) -> Word | Bonded:
    """Read one pattern, which may be vincular or a mesh."""
    if not isinstance(text, str):
        raise InvalidInputError(f"expected text, not {shown(text)}")
    items = _parse(text)
    if len(items) != 1:
        raise InvalidInputError(f"{shown(text)} is not one word; {_ONE_PATTERN}")
    return _pattern(items[0])


def read_patterns(text: str) -> list[Word | Bonded]:
    """Read a list of patterns, such as `231, 312`, `Av(231_312)` or `[[2,3,1],[3,1,2]]`."""
    items = _parse(text)
    while len(items) == 1 and isinstance(items[0], _Group) and not _holds_values(items[0]):
        group = items = items[0]
        if len(group) == 1 and group[0] == [] and group.opener == "[":
            break  # "[[]]" is a list that holds the empty pattern.
    numbers = [item for item in items if isinstance(item, str) and item != EMPTY_WORD]
    digits = [number for number in numbers if len(number) == 1]
    if len(digits) + any(isinstance(item, Bonded) for item in items) > 1:
        raise InvalidInputError(f"{shown(text)} has single digits as patterns; {_ONE_PATTERN}")
    return [_pattern(item) for item in items]


def _could_hold_ten(digits: str) -> bool:
    """Whether it also reads as a one-based word in which 10 is a value, as 12345678910 does."""
    return "10" in digits and set(digits.replace("10", "")) == set("123456789")


def _shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."


def _holds_values(group: _Group) -> bool:
    """Whether `[2,3,1]`-like brackets hold one pattern, and not a list such as `[231,312]`."""
    if group.opener not in ("(", "[") or not group:
        return False
    if not all(isinstance(item, str) and item.isdigit() for item in group):
        return False
    # A pattern's values include 0 or 1, and no sensible list of patterns does.
    return any(len(item) == 1 for item in group)


def _pattern(item: _Item) -> Word | Bonded:
    if isinstance(item, Bonded):
        return item
    if item == EMPTY_WORD:
        return ()
    if isinstance(item, str):
        if _could_hold_ten(item):
            raise InvalidInputError(
                f"{_shortened(item)} could start at 0 or hold a 10; write it in brackets, "
                "as [1,2,3,4,5,6,7,8,9,10]"
            )
        return from_either_base([int(digit) for digit in item])
    if item.opener not in ("(", "["):
        raise InvalidInputError(f"a set or class cannot stand for one pattern; {_ONE_PATTERN}")
    if len(item) == 1 and not isinstance(item[0], _Group) and len(item[0]) > 1:
        return _pattern(item[0])
    return _word(item)


def _shaded(token: str) -> Bonded:
    """Read a pattern that has a bar, cells or adjacent entries."""
    if "bar" in token:
        if token.count("bar") > 1:
            raise InvalidInputError(
                f"{shown(token)} has several barred entries, but only one makes a mesh pattern"
            )
        return cells.barred(parts_of(_pattern(token.replace("bar", "")))[0], token.index("bar"))
    entries, has_cells, _ = token.partition("@")
    if not has_cells:
        return _bonded(token)
    pattern = read_pattern(entries)
    word = parts_of(pattern)[0]
    starts_at_zero = re.search(r"\b0" if "," in entries else "0", entries)
    shading = cells.read_shading(token, word, 0 if starts_at_zero else 1)
    return shaded(word, [a | b for a, b in zip(shading, shading_of(pattern), strict=True)])


def _bonded(token: str) -> Bonded:
    blocks = dashes.read_blocks(token)
    entries = [entry for block in blocks for entry in block]
    follows = [index > 0 for block in blocks for index in range(len(block))]
    word = _word(entries) if token[0] == "[" else parts_of(_pattern("".join(entries)))[0]
    return Bonded(word, sum(bond << index for index, bond in enumerate(follows)))


def _word(entries: Sequence[_Item]) -> Word:
    values = []
    for entry in entries:
        if not isinstance(entry, str) or not entry.isdigit():
            raise InvalidInputError(f"the brackets are nested too deeply; {_ONE_PATTERN}")
        if len(entry) > _LONGEST_VALUE or (len(entry) > 1 and entry[0] == "0"):
            raise InvalidInputError(f"{shown(entry)} cannot be a value in a pattern")
        values.append(int(entry))
    return from_either_base(values)


def _parse(text: str) -> list[_Item]:
    """Split text into numbers and bracketed groups."""
    body, is_class = _unwrap(text)
    stack = [_Group("")]
    separated = True
    for token in _tokens(body):
        if token.isspace() or token in ",;_'\"":
            separated = True
        elif token in _CLOSERS.values():
            if _CLOSERS.get(stack[-1].opener) != token:
                raise InvalidInputError(f"{shown(text)} has a {token!r} that closes nothing")
            stack.pop()
            separated = False
        elif token not in _CLOSERS and token != EMPTY_WORD and not _STARTS_PATTERN.match(token):
            raise _stray_character(text, token)
        elif not separated:
            raise InvalidInputError(
                f"{shown(text)} needs a comma before {shown(token)}; a vincular pattern is written "
                "as 2-31 or 2<31>, and values above 9 as [1,2,3,4,5,6,7,8,9,10]"
            )
        elif token in _CLOSERS:
            if len(stack) > _DEEPEST_NESTING:
                raise InvalidInputError(f"{shown(text)} has brackets nested too deeply")
            group = _Group(token)
            stack[-1].append(group)
            stack.append(group)
        else:
            stack[-1].append(token if token.isdigit() or token == EMPTY_WORD else _shaded(token))
            separated = False
    if len(stack) > 1:
        raise InvalidInputError(f"{shown(text)} has a {stack[-1].opener!r} that is never closed")
    items = stack[0]
    if not items:
        raise InvalidInputError("the argument is empty; give patterns such as 231,312")
    if is_class:
        if len(items) != 1 or not isinstance(items[0], _Group):
            raise InvalidInputError(f"{shown(text)} is not of the form Av(231, 312)")
        items[0].opener = "Av"
    return items


def _tokens(body: str) -> Iterator[str]:
    for token in _TOKEN.findall(body):
        if token[0] == "[" and token[-1] == "]" and not dashes.is_listed(token):
            yield from ("[", *_TOKEN.findall(token[1:-1]), "]")
        else:
            yield token


def outside_math_mode(text: str) -> str:
    """Without the dollars or brackets that LaTeX puts around a formula."""
    body = text.replace("\ufeff", "").strip()
    for opener, closer in (("$$", "$$"), ("$", "$"), (r"\(", r"\)")):
        if len(body) >= 2 * len(opener) and body.startswith(opener) and body.endswith(closer):
            body = body[len(opener) : -len(closer)].strip()
    return body


def _unwrap(text: str) -> tuple[str, bool]:
    """Strip what LaTeX puts around a basis, and say whether `Av` stood before it."""
    body = _AND.sub(", ", outside_math_mode(text))
    body = (
        LATEX_LAYOUT.sub(" ", dashes.plain(cells.plain(body)))
        .replace(r"\{", "{")
        .replace(r"\}", "}")
    )
    name = _AV.match(body)
    if name and body[name.end() :].lstrip()[:1] in _CLOSERS:
        return body[name.end() :], True
    return body, False


def _stray_character(text: str, character: str) -> InvalidInputError:
    if character == "-":
        return InvalidInputError(
            f"{shown(text)} has a stray dash; values cannot be negative, and a vincular pattern "
            "is written without gaps, as 1-23"
        )
    if character in "@:+" and "@" in text:
        return InvalidInputError(
            f"{shown(text)} has a stray {character}; a mesh pattern is written without gaps or "
            "commas, as 3241@1:7+1:8"
        )
    if character == "I":
        return InvalidInputError(
            f"{shown(text)} has the letter 'I'; only a whole class is written as I_n(000, 021), "
            "with the letter n, and where a family can be chosen"
        )
    kind = "letter" if character.isalpha() else "character"
    return InvalidInputError(
        f"{shown(text)} has the {kind} {character!r}; patterns are written in digits, as 231,312"
    )
