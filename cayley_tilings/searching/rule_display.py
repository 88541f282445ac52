"""Rules and specifications as text, pictures, HTML and LaTeX."""

from __future__ import annotations

import re
from html import escape
from itertools import groupby
from typing import Any

from comb_spec_searcher import CombinatorialSpecification

from cayley_tilings.drawing import tikz, tilings
from cayley_tilings.drawing.picture import Picture, Pictured, stacked, text_picture
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.series.notation import power

MOST_DRAWN_RULES = 40
_MOST_RULES_ON_A_PAGE = 500
_Specification = CombinatorialSpecification[Any, Any]


def specification_text(specification: _Specification, base: int) -> str:
    """Each tiling once, with its equation and the reason for it."""
    blocks = [f"{_title(specification)}; F0 is the root."]
    for rule in _in_order(specification):
        parent = rule.comb_class
        picture = parent._written(base) if isinstance(parent, CayleyTiling) else parent
        equation = _equation(specification, rule, "F{}", " * ")
        blocks.append(f"{equation}\n{_reason(rule)}\n{picture}")
    return "\n\n".join(blocks)


def specification_latex(specification: _Specification) -> str:
    rows = []
    for rule in _in_order(specification):
        equation = _equation(specification, rule, "F_{{{}}}", " ", latex=True)
        rows.append(f"\\item ${equation}$: {tikz.escape(_reason(rule))}")
    return "\n".join(["\\begin{itemize}", *rows, "\\end{itemize}"])


def specification_picture(specification: _Specification) -> Picture:
    title = _title(specification)
    if specification.number_of_rules() > MOST_DRAWN_RULES:
        return text_picture(f"{title}; draw them one at a time with rule_picture")
    pictures = [rule_picture(specification, rule) for rule in _in_order(specification)]
    return stacked(pictures, title, gap=0.7, centred=False)


def specification_html(specification: _Specification, most: int = MOST_DRAWN_RULES) -> str:
    rules = _in_order(specification)
    parts = [f"<p>{_title(specification)}; <i>F</i><sub>0</sub> is the root.</p>"]
    for index, rule in enumerate(rules[:most]):
        equation = _equation(specification, rule, "<i>F</i><sub>{}</sub>", " × ")
        parts.append(
            f"<details{' open' * (index < 3)}><summary>{equation} &emsp; "
            f"<small>{escape(_reason(rule))}</small></summary>"
            f"{rule_picture(specification, rule, caption=False).to_svg()}</details>"
        )
    if len(rules) > most:
        parts.append(f"<p>The first {most} are shown; see <code>rule_picture</code>.</p>")
    return "".join(parts)


def specification_page(specification: _Specification) -> str:
    return (
        '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>A specification</title>'
        '<meta name="color-scheme" content="light dark">'
        '<body style="font-family:sans-serif">'
        f"{specification_html(specification, _MOST_RULES_ON_A_PAGE)}</body></html>"
    )


def rule_picture(specification: _Specification, rule: Any, caption: bool = True) -> Picture:
    def named(member: Any, note: str = "") -> Picture:
        picture = member._picture() if isinstance(member, Pictured) else text_picture(str(member))
        name = f"{note}F_{{{specification.get_label(member)}}}"
        return stacked([picture, text_picture(name, formula=True)], name)

    children = list(rule.children)
    if _inserts_a_letter(rule):
        signs = ["=", "× (", *["+"] * len(children)]
    else:
        children = list(rule.non_empty_children())
        signs = ["=", *[rule.get_op_symbol().replace("x", "×")] * len(children)]
    terms = list(zip(signs, map(named, children), strict=False))
    closing = ")" * _inserts_a_letter(rule)
    return tilings.rule_picture(named(rule.comb_class), terms, closing, _reason(rule) * caption)


def _inserts_a_letter(rule: Any) -> bool:
    return hasattr(rule.strategy, "letters")


def _in_order(specification: _Specification) -> list[Any]:
    return sorted(specification, key=lambda rule: specification.get_label(rule.comb_class))


def _reason(rule: Any) -> str:
    parts = getattr(rule, "rules", [rule])
    steps = [re.sub(r" but only child.*? is non-empty", "", part.formal_step) for part in parts]
    reason = ", then ".join(step for step, _ in groupby(steps))
    if _inserts_a_letter(rule):
        reason += ": " + " ".join(map(str, rule.strategy.letters(rule.comb_class)))
    return reason


def _equation(
    specification: _Specification, rule: Any, name: str, times: str, latex: bool = False
) -> str:
    parent, *children = (
        name.format(specification.get_label(member)) for member in (rule.comb_class, *rule.children)
    )
    if _inserts_a_letter(rule):
        return f"{parent} = {children[0]}{times}({' + '.join(children[1:])})"
    if children:
        symbol = rule.get_op_symbol()
        return f"{parent} = {(times if symbol == 'x' else f' {symbol} ').join(children)}"
    if hasattr(rule.strategy, "_function"):
        function = rule.strategy._function(rule.comb_class)
        return f"{parent} = {function.written('latex' if latex else 'text')}"
    if rule.comb_class.is_empty():
        return f"{parent} = 0"
    if rule.comb_class.is_atom():
        size = rule.comb_class.minimum_size_of_object()
        return f"{parent} = {power('x', size, 'latex' if latex else 'text') or 1}"
    return parent


def _title(specification: _Specification) -> str:
    rules = specification.number_of_rules()
    return f"A specification with {rules:,} rule{'s' * (rules > 1)}"
