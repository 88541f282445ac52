"""Prose that is written once, and set as LaTeX, as HTML or as plain text.

It has LaTeX formulas between dollar signs, *emphasis*, and `code`. All else is literal.
"""

from __future__ import annotations

import html
import re
import textwrap
from collections.abc import Sequence
from typing import Literal

from cayley_tilings.drawing import tikz
from cayley_tilings.drawing.latex import Atom, parsed

Form = Literal["text", "latex", "html"]

_MARKED = re.compile(r"(\$[^$]*\$|`[^`]*`|\*[^*]*\*)")
_TIE = "\N{NO-BREAK SPACE}"
_DERIVATIVE = re.compile(r"\\partial_\{((?:\w|\{\d+\})+)\}([A-Z](?:_\{\d+\})?)")
_SIGNS = {
    **{name: (name[1:], f"&{name[1:]};") for name in (r"\pi", r"\delta", r"\Gamma")},
    **dict.fromkeys((r"\left", r"\right", r"\displaystyle", r"\,", r"\!"), ("", "")),
    r"\allowbreak": ("", ""),
    r"\ ": (" ", " "),
    r"\{": ("{", "{"),
    r"\}": ("}", "}"),
    r"\bmod": ("mod", "mod"),
    r"\cdot": ("*", "·"),
    r"\cdots": ("...", "⋯"),
    r"\chi": ("chi", "χ"),
    r"\diamond": ("◇", "◇"),
    r"\ell": ("l", "ℓ"),
    r"\emptyset": ("(nothing)", "∅"),
    r"\equiv": ("=", "≡"),
    r"\exp": ("exp", "exp"),
    r"\ge": (">=", "≥"),
    r"\infty": ("inf", "∞"),
    r"\ldots": ("...", "…"),
    r"\le": ("<=", "≤"),
    r"\mid": ("|", "|"),
    r"\partial": ("∂", "∂"),
    r"\quad": (" ", "&emsp;"),
    r"\sim": ("~", "∼"),  # noqa: RUF001
    r"\sum": ("sum", "∑"),
    r"\to": ("->", "→"),
    r"\varepsilon": ("ε", "ε"),
    "-": ("-", "−"),
    "'": ("'", "′"),  # noqa: RUF001
}
_IN_A_COMMAND = {"'": r"{\char13}", "<": r"{\char60}", ">": r"{\char62}", ",": r",\allowbreak{}"}
"""The typewriter's own signs, for a reader who pastes a command; and room to break a long basis."""
_TAGS = {
    "^": "<sup>{}</sup>",
    "_": "<sub>{}</sub>",
    r"\underline": "<u>{}</u>",
    r"\binom": "binom({}, {})",
    r"\frac": '<span style="display:inline-block;vertical-align:middle;text-align:center">'
    '<span style="display:block;border-bottom:1px solid">{}</span>{}</span>',
}


def prose(text: str, form: Form) -> str:
    r"""
    >>> prose(r"The *term* $x^{n} u^{a-1}$ of $S_{12}$ in `$_`, after $\ell_{2,1}$", "text")
    'The term x^n u^(a-1) of S12 in `$_`, after l(2,1)'
    >>> prose(r"*If* $a_n < 2$ & `a_n`", "html")
    '<em>If</em> <i>a</i><sub><i>n</i></sub> &lt; 2 &amp; <code>a_n</code>'
    """
    pieces = _MARKED.split(text)
    return "".join(
        _marked(piece, form) if index % 2 else literal(piece, form)
        for index, piece in enumerate(pieces)
    )


def filled(text: str, columns: int) -> str:
    """As plain text in lines, which end within a formula or a command only if it is long.

    >>> print(filled("the power $x^n u^{a-1}$ of it", 24))
    the power x^n u^(a-1) of
    it
    """
    pieces = []
    for index, piece in enumerate(_MARKED.split(text)):
        plain = prose(piece, "text")
        is_tied = index % 2 and piece[0] != "*" and len(plain) < 0.8 * columns
        pieces.append(plain.replace(" ", _TIE) if is_tied else plain)
    lines = textwrap.fill("".join(pieces), columns, break_long_words=False, break_on_hyphens=False)
    return lines.replace(_TIE, " ")


def on_derivatives(variable: str, name: str, function: str, also: str = "") -> str:
    """The sentences that explain our notation for derivatives, by one example."""
    return (
        rf" We write $\partial_{{{variable}}}{name}$ for the derivative of {function} with respect "
        f"to ${variable}$, and so on{also}. It is taken before any other arguments are put in."
    )


def literal(text: str, form: Form) -> str:
    return text if form == "text" else tikz.escape(text) if form == "latex" else html.escape(text)


def formula(latex: str, form: Literal["text", "html"]) -> str:
    r"""
    >>> formula(r"a_{n-1} = \frac{1 - \sqrt{x}}{2x} \cdot \underline{12}", "text")
    'a(n-1) = ((1 - sqrt(x))/(2x)) * <12>'
    >>> formula(r"\partial_{uv}S_{12}(u, 0)", "text")
    'S12_uv(u, 0)'
    """
    if form == "text":
        latex = _DERIVATIVE.sub(r"\2_{\1}", latex)
    return _set(parsed(latex), form == "html")


def _marked(piece: str, form: Form) -> str:
    mark, inner = piece[0], piece[1:-1]
    if mark == "$":
        return piece if form == "latex" else formula(inner, form)
    if form == "text":
        return piece if mark == "`" else inner
    inner = literal(inner, form)
    if form == "html":
        return f"<code>{inner}</code>" if mark == "`" else f"<em>{inner}</em>"
    if mark == "*":
        return rf"\emph{{{inner}}}"
    for sign, typed in _IN_A_COMMAND.items():
        inner = inner.replace(literal(sign, form), typed)
    return rf"\texttt{{{inner}}}"


def _set(atoms: Sequence[Atom], as_html: bool, upright: bool = False) -> str:
    text = ""
    for index, (token, arguments) in enumerate(atoms):
        name = token.strip() if token[1:2].isalpha() else token
        inner = [_set(a, as_html, upright or name in (r"\text", r"\mathrm")) for a in arguments]
        if name.startswith(r"\sqrt"):
            root = name[6:-1]
            if as_html:
                text += f"<sup>{root}</sup>√({inner[0]})"
            elif root:
                text += f"({inner[0]})^(1/{root})"
            else:
                text += f"sqrt({inner[0]})"
        elif as_html and name in _TAGS:
            text += _TAGS[name].format(*inner)
        elif name == "_":
            is_term = index > 0 and atoms[index - 1][0] == "a"
            if is_term or not inner[0].isalnum():
                text += f"({inner[0]})"
            elif inner[0].isdigit():
                text += inner[0]
            else:
                text += f"_{inner[0]}"
        elif name == "^":
            text += "^" + (inner[0] if inner[0] == "+" else _factor(inner[0]))
        elif name == r"\frac":
            quotient = "/".join(map(_factor, inner))
            text += f"({quotient})" if atoms[index + 1 :] else quotient
        elif arguments:
            around = {r"\underline": "<{}>", r"\binom": "binom({}, {})"}
            text += around.get(name, "{}").format(*inner)
        elif name in _SIGNS:
            text += _SIGNS[name][as_html] + ("" if name == r"\allowbreak" else token[len(name) :])
        elif as_html:
            text += f"<i>{token}</i>" if token.isalpha() and not upright else html.escape(token)
        else:
            text += token
    return text


def _factor(text: str) -> str:
    return text if text.isdigit() or len(text) == 1 else f"({text})"
