"""Formulas and tables of numbers in LaTeX that fits the page of an article.

TeX breaks a formula in a paragraph after any sign outside braces. So a wide formula is set as a
ragged paragraph, with its wide fractions and roots rewritten to need no braces.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence

LINE = 340.0
"""The width of the text in the class `article`, in points, less a margin for error."""
_DIGIT = 5.0
_GAP_BETWEEN_COLUMNS = 12
_MOST_ROWS = 42
_TOKEN = re.compile(r"\\[a-zA-Z]+ *|\\.|[0-9]+|.", re.DOTALL)
_WIDTHS = {
    **dict.fromkeys("+-", 12.3),
    **dict.fromkeys(("=", "<", ">", r"\ge", r"\le", r"\sim", r"\equiv"), 13.4),
    **dict.fromkeys("()[]", 4.6),
    **dict.fromkeys(("", r"\left", r"\right", r"\displaystyle"), 0.0),
    r"\cdot": 7.3,
    r"\quad": 10.0,
    r"\bmod": 25.0,
}
_FONTS = (r"\text", r"\mathrm", r"\underline")
_ARGUMENTS = {
    **dict.fromkeys((r"\frac", r"\binom"), 2),
    **dict.fromkeys((r"\sqrt", "^", "_", *_FONTS), 1),
}

Atom = tuple[str, list[list["Atom"]]]
"""A token and its arguments. The token of a group in braces is an opening brace."""


def display(formula: str) -> str:
    r"""A formula on lines of its own: `\[ ... \]` if it fits on one.

    >>> print(display(r"F = \frac{1}{1 - x}"))
    \[ F = \frac{1}{1 - x} \]
    """
    if width(formula) <= LINE:
        return rf"\[ {formula} \]"
    return ragged(rf"\hangindent=2em \lineskip=5pt {inline(formula)}")


def inline(formula: str, room: float = LINE - 40) -> str:
    r"""The formula between dollar signs, able to break into lines of `room` points.

    >>> print(inline(r"\frac{1 + x}{1 - 2x - x^{2}}", room=40))
    $\displaystyle (1 + x)/(1 - 2x - x^{2})$
    """
    named: list[str] = []
    text = rf"$\displaystyle {_breakable(parsed(formula), room, named)}$"
    definitions = (f"$R_{{{number}}} = {part}$" for number, part in enumerate(named, 1))
    return f"{text}, where {' and '.join(definitions)}" if named else text


def with_tall_brackets(text: str) -> str:
    r"""Plain brackets around a fraction, at its height. A line can still end between them.

    >>> print(with_tall_brackets(r"(1 + \frac{(1 - x)^{2}}{2})(1 - x)"))
    \biggl(1 + \frac{(1 - x)^{2}}{2}\biggr)(1 - x)
    """
    tokens, opened = _TOKEN.findall(text), []
    for index, token in enumerate(tokens):
        if token == "(":
            opened.append(index)
        elif token == ")" and opened:
            start = opened.pop()
            if r"\frac" in tokens[start:index] and tokens[index - 1].strip() != r"\right":
                tokens[start], tokens[index] = r"\biggl(", r"\biggr)"
    return "".join(tokens)


def ragged(text: str) -> str:
    """A paragraph that is not justified, since long numbers leave TeX too few places to break."""
    return f"\\begin{{flushleft}}\n{wrapped(text)}\n\\end{{flushleft}}"


def wrapped(text: str) -> str:
    """The same LaTeX in short lines of source."""
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False)


def number(value: object, room: float = LINE - 40) -> str:
    """The digits of a number, able to break if they are wider than `room` points."""
    digits = str(value)
    if len(digits) * _DIGIT <= room:
        return digits
    return r"\allowbreak ".join(digits[at : at + 10] for at in range(0, len(digits), 10))


def width(formula: str) -> float:
    """A slight overestimate of the width in points, at a type size of 10 points."""
    return _width(parsed(formula))


def triangle(rows: Sequence[Sequence[int]]) -> str:
    """Row n lists the numbers for k = 0, 1, ...: as one table, as several, or else as text."""
    cells = [list(map(str, row)) for row in rows]
    widths = [
        _GAP_BETWEEN_COLUMNS + _DIGIT * max(2, *(len(row[k]) for row in cells if k < len(row)))
        for k in range(max(map(len, cells), default=0))
    ]
    room = LINE - 50
    if len(rows) > _MOST_ROWS or max(widths, default=0) > room:
        return "\n".join(
            ragged(rf"\hangindent=2em $n = {n}$: {', '.join(map(number, row))}")
            for n, row in enumerate(cells)
        )
    tables, first = [], 0
    for end in range(1, len(widths) + 1):
        if end == len(widths) or sum(widths[first : end + 1]) > room:
            shown = {n: row[first:end] for n, row in enumerate(cells) if row[first:]}
            lines = [
                rf"\begin{{tabular}}{{r|*{{{end - first}}}{{r}}}}",
                rf"$n \backslash k$ & {' & '.join(map(str, range(first, end)))} \\ \hline",
                *(rf"{n} & {' & '.join(row)} \\" for n, row in shown.items()),
                r"\end{tabular}",
            ]
            tables.append("\n".join(lines))
            first = end
    return "\n\n\\bigskip\n".join(tables)


def parsed(formula: str) -> list[Atom]:
    return list(_atoms(iter(_TOKEN.findall(formula))))


def _atoms(tokens: Iterator[str]) -> Iterator[Atom]:
    """Up to the closing brace."""
    for token in tokens:
        if token == "}":
            return
        if token == "{":
            yield token, [list(_atoms(tokens))]
            continue
        arguments = []
        for _ in range(_ARGUMENTS.get(token.strip(), 0)):
            first = next(tokens, "")
            if first == "[":  # The index of a root.
                token += "[" + "".join(iter(tokens.__next__, "]")) + "]"
                first = next(tokens, "")
            arguments.append(list(_atoms(tokens)) if first == "{" else [(first, [])])
        yield token, arguments


def _width(atoms: Sequence[Atom]) -> float:
    total = 0.0
    for token, arguments in atoms:
        inner = max(map(_width, arguments), default=0)
        if token in "^_":
            total += 0.8 * inner + 0.5
        elif arguments:
            total += inner + {"{": 0, r"\frac": 2.5}.get(token, 12)
        elif token.isdigit():
            total += _DIGIT * len(token)
        else:
            other = 15 if token[0] == "\\" else 8.5 if token.isupper() else 6
            total += _WIDTHS.get(token.strip(), other)
    return total


def _written(atoms: Sequence[Atom]) -> str:
    pieces = []
    for token, arguments in atoms:
        if token != "{":  # A bare group gets its braces as an argument.
            pieces.append(token)
        pieces += [f"{{{_written(part)}}}" for part in arguments]
    return "".join(pieces)


def _end_of_short_bracket(atoms: Sequence[Atom], start: int, room: float) -> int:
    """Where a bracket closes, or 0 if it is too wide to be kept on one line."""
    depth, used = 0, 0.0
    for index in range(start, len(atoms)):
        depth += {"(": 1, ")": -1}.get(atoms[index][0], 0)
        used += _width(atoms[index : index + 1])
        if used > room:
            return 0
        if not depth:
            return index
    return 0


def _breakable(atoms: Sequence[Atom], room: float, named: list[str]) -> str:
    """`named` collects the wide subscripts, which cannot break and are replaced by names."""

    def factor(part: Sequence[Atom]) -> str:
        text = _breakable(part, room, named)
        return text if len(part) == 1 and not part[0][1] else f"({text})"

    pieces, run, kept_until = [], 0.0, 0
    must_break = _width(atoms) > room
    for index, (token, arguments) in enumerate(atoms):
        name, wide = token.strip(), _width([(token, arguments)])
        # Factors side by side have no sign to break after.
        run = 0 if name in ("+", "-", "=") and index >= kept_until else run + wide
        before = atoms[index - 1][0].strip() if index else "("
        starts_a_factor = name in ("(", r"\left", r"\frac", r"\sum", r"\cdot")
        if name == "(" and (before.isupper() or before in ("_", "'")):
            starts_a_factor = False  # The arguments of a function.
        if starts_a_factor and run > max(wide, room / 3) and before not in (r"\left", "("):
            pieces.append(r"\allowbreak ")
            run = wide
        if name in (r"\left", r"\right"):
            continue
        if name == "(" and must_break:
            kept_until = max(kept_until, _end_of_short_bracket(atoms, index, room / 4))
        if name in ("+", "-") and index < kept_until:
            pieces.append(rf"{token}\nobreak ")
        elif token.isdigit():
            pieces.append(number(token, room / 2))
        elif name == r"\quad":
            pieces.append(rf"\allowbreak {token}")
        elif (
            not arguments
            or name in (*_FONTS, r"\binom")
            or wide <= (room / 2 if token in "^_" else 0.8 * room)
        ):
            pieces.append(_written([(token, arguments)]))
        elif name == r"\frac":
            quotient = "/".join(map(factor, arguments))
            rest = _written(atoms[index + 1 : index + 3]).strip()
            earlier = _written(atoms[max(0, index - 2) : index]).strip()
            alone = rest[:1] in ("", "+", "-") and earlier[-1:] in ("", "+", "-", "=")
            pieces.append(quotient if alone else f"({quotient})")
        elif name.startswith(r"\sqrt"):
            root = f"({_breakable(arguments[0], room, named)})^{{1/{name[6:-1] or 2}}}"
            raised = atoms[index + 1 : index + 2] and atoms[index + 1][0] == "^"
            pieces.append(f"({root})" if raised else root)
        elif token == "{":
            is_argument = before.startswith(("\\", "{"))
            whole = _written([(token, arguments)])
            pieces.append(whole if is_argument else _breakable(arguments[0], room, named))
        else:
            part, equals, zero = _breakable(arguments[0], room, named).partition("=")
            named.append(part.strip())
            pieces.append(f"{token}{{R_{{{len(named)}}} {equals}{zero}}}")
    return "".join(pieces)
