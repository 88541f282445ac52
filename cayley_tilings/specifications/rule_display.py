"""Rules and specifications as text, pictures, HTML and LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import Any

from comb_spec_searcher import CombinatorialSpecification

from cayley_tilings.drawing import latex, tikz, tilings
from cayley_tilings.drawing.legend import legend, with_legend
from cayley_tilings.drawing.picture import Picture, Pictured, stacked, text_picture, too_large
from cayley_tilings.drawing.prose import filled, on_derivatives, prose
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.series.notation import COLUMNS
from cayley_tilings.specifications.rule_equations import equation, inserts_a_letter

MOST_DRAWN_RULES = 40
_MOST_RULES_ON_A_PAGE = 500
_Specification = CombinatorialSpecification[Any, Any]
_ON_TRACKING = (
    " Its further variables $k_{0}, k_{1}, \\ldots$ mark the numbers that its tiling tracks."
)
_ON_DERIVATIVES = on_derivatives(
    "k_{0}", "F", "a function", ", or $F'$ if it has no other such variable"
)


def specification_text(specification: _Specification, base: int) -> str:
    """Each tiling once, with its equation and the reason for it."""
    note = filled(_note(specification), COLUMNS)
    blocks = [f"{_title(specification)}; F0 is the root.\n{note}"]
    for rule in in_order(specification):
        parent = rule.comb_class
        picture = parent._written(base) if isinstance(parent, CayleyTiling) else parent
        blocks.append(f"{equation(specification, rule, 'text')}\n{reason(rule)}\n{picture}")
    return "\n\n".join(blocks)


def specification_latex(specification: _Specification) -> str:
    rows = ["\\raggedright"]
    for rule in in_order(specification):
        formula = equation(specification, rule, "latex")
        fits = latex.width(formula) <= latex.LINE - 40
        shown = f"${formula}$" if fits else latex.inline(formula)
        rows.append(f"\\item {shown}: {tikz.escape(reason(rule))}")
    return "\n".join(["\\begin{itemize}", *rows, "\\end{itemize}"])


def specification_picture(specification: _Specification) -> Picture:
    title = _title(specification)
    if specification.number_of_rules() > MOST_DRAWN_RULES:
        advice = text_picture("Draw the rules one at a time with rule_picture, or with --rule.")
        return stacked([too_large(title), advice], title)
    pictures = [_rule_picture(specification, rule) for rule in in_order(specification)]
    return stacked([*pictures, *legend(pictures)], title, gap=0.7, centred=False)


def specification_html(specification: _Specification, most: int = MOST_DRAWN_RULES) -> str:
    rules = in_order(specification)
    pictures = [_rule_picture(specification, rule, caption=False) for rule in rules[:most]]
    note = prose(_note(specification), "html")
    root = "<i>F</i><sub>0</sub> is the root."
    parts = [f"<p>{_title(specification)}; {root} {note}</p>"]
    parts += [f"<p>{key.to_svg()}</p>" for key in legend(pictures)]
    for index, (rule, picture) in enumerate(zip(rules, pictures, strict=False)):
        tag = "details open" if index < 3 else "details"
        parts.append(
            f"<{tag}><summary>{equation(specification, rule, 'html')}"
            f" &emsp; <small>{escape(reason(rule))}</small></summary>{picture.to_svg()}</details>"
        )
    if len(rules) > most:
        parts.append(f"<p>The first {most} are shown; see <code>rule_picture</code>.</p>")
    return "".join(parts)


def specification_page(
    specification: _Specification, title: str = "A specification", facts: Sequence[str] = ()
) -> str:
    """A whole page. The title names the class, and each fact is a paragraph of plain text."""
    return (
        f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        '<meta name="color-scheme" content="light dark">'
        f'<body style="font-family:sans-serif;overflow-wrap:anywhere"><h1>{escape(title)}</h1>'
        f"{''.join(f'<p>{escape(fact)}</p>' for fact in facts)}"
        f"{specification_html(specification, _MOST_RULES_ON_A_PAGE)}</body></html>"
    )


def rule_picture(specification: _Specification, rule: Any) -> Picture:
    return with_legend(_rule_picture(specification, rule))


def _rule_picture(specification: _Specification, rule: Any, caption: bool = True) -> Picture:
    def named(member: Any) -> Picture:
        picture = member._picture() if isinstance(member, Pictured) else text_picture(str(member))
        name = f"F_{{{specification.get_label(member)}}}"
        return stacked([picture, text_picture(name, formula=True)], name)

    children = list(rule.children)
    if inserts_a_letter(rule):
        signs = ["=", "× (", *["+"] * len(children)]
    else:
        children = list(rule.non_empty_children())
        first = "from" if rule.get_eq_symbol() == "↣" else "="
        signs = [first, *[rule.get_op_symbol().replace("x", "×")] * len(children)]
    terms = list(zip(signs, map(named, children), strict=False))
    closing = ")" if inserts_a_letter(rule) else ""
    below = reason(rule) if caption else ""
    return tilings.rule_picture(named(rule.comb_class), terms, closing, below)


def in_order(specification: _Specification) -> list[Any]:
    return sorted(specification, key=lambda rule: specification.get_label(rule.comb_class))


def reason(rule: Any) -> str:
    parts = getattr(rule, "rules", [rule])
    steps = [re.sub(r" but only child.*? is non-empty", "", part.formal_step) for part in parts]
    text = ", then ".join(step for step, _ in groupby(steps))
    if inserts_a_letter(rule):
        text += ": " + " ".join(map(str, rule.strategy.letters(rule.comb_class)))
    return text


def legend_of_variables(specification: _Specification) -> str:
    """Prose, with formulas between dollar signs."""
    tracks = any(rule.comb_class.extra_parameters for rule in specification)
    text = "Each function has the variable $x$ for the size, which is not written."
    return text + (_ON_TRACKING + _ON_DERIVATIVES) * tracks


def _note(specification: _Specification) -> str:
    text = "Each function counts the words of the tiling that is shown with it. "
    return text + legend_of_variables(specification)


def _title(specification: _Specification) -> str:
    rules = specification.number_of_rules()
    return f"A specification with {rules:,} rule{'s' if rules > 1 else ''}"
