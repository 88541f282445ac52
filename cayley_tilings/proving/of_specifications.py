"""The sections of an article whose proof is a specification."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from cayley_tilings.gridded.describe import tracking_lines
from cayley_tilings.patterns.family import Family
from cayley_tilings.proving import of_recurrences, pictures
from cayley_tilings.proving.document import Block, Figure, Formula, Heading, Paragraph
from cayley_tilings.proving.solutions import solved
from cayley_tilings.proving.theorem import Argument, Command, Theorem
from cayley_tilings.searching.result import CayleySpecification
from cayley_tilings.series.algebraic.system import Equation
from cayley_tilings.specifications import leaves, rule_display
from cayley_tilings.specifications.rule_equations import equation
from cayley_tilings.specifications.rules import NumberedRules

_MOST_DRAWN, _MOST_LISTED = 50, 150
_MOST_POINTS = 80
_WHY = {
    ("no point in", "avoid or contain"): "A word either has a point or pattern in some cells, or "
    "has none. The two cases are disjoint, so their functions add.",
    ("place the",): "To *place* a point is to give an extreme point of some cells a row and a "
    "column of its own. If those cells are not empty, exactly one point is that one, so this is a "
    "bijection. If they may be empty, that case is added.",
    ("insert the",): "To *insert* a point is to remove it, and to split into cases by the letter "
    "of the insertion encoding [1] that puts it back. That gives $x$ times a sum.",
    ("factor",): "A tiling *factors* if its cells fall into parts that share no obstruction or "
    "requirement, and whose points can be put together in only one way. Their functions multiply.",
    ("separate",): "If the obstructions force one cell to lie below or to the left of another in "
    "the same row or column, the two are *separated*. Where they may share a value at their "
    "boundary, the words without and with such a value are two cases.",
    ("add the obstructions", "forbid patterns"): "An obstruction that no word of the tiling "
    "contains can be added without changing it.",
    ("take the",): "Taking the reverse or the complement of a tiling is a bijection.",
    (
        "track ",
        "fuse",
    ): "A tiling may *track* the number of points in some columns, or of values in "
    "some rows. A variable marks that number, and putting 1 for it forgets the number again.",
    ("fuse",): "Two neighbouring columns or rows *fuse* if the line between them plays no part in "
    "any obstruction. A word is then a word of the fused tiling, with a place for that line among "
    "its points or values. Summing over these places gives a divided difference or a derivative, "
    "or a shift if one side has at most one value.",
    ("is atom",): "An *atom* has exactly one word, so its function is a power of $x$. The "
    r"tiling with no cells is drawn as $\varepsilon$, and its word is empty.",
    ("has a regular",): "A tiling with a *regular insertion encoding* [1] has a finite automaton. "
    "The program built it and solved its linear equations; it is not printed.",
    ("has a counter",): "For a tiling with a *counter automaton*, the program built that automaton "
    "from its insertion encoding [1]; it is not printed.",
}


def argument(specification: CayleySpecification, theorem: Theorem, command: Command) -> Argument:
    """`command` prints such a specification in full."""
    blocks = list(sections(specification, theorem.family))
    if theorem.induction:
        blocks += of_recurrences.sections(theorem, None, "tracked numbers")
    elif theorem.is_solved:
        blocks += solution(specification)
    return Argument(
        description(specification),
        blocks,
        induces=True,
        has_equations=True,
        printout=("a specification of the class, with every tiling", command),
    )


def description(specification: CayleySpecification) -> str:
    rules = specification.number_of_rules()
    return f"a specification with {rules:,} {'rules' if rules > 1 else 'rule'}"


def sections(specification: CayleySpecification, family: Family) -> Iterator[Block]:
    rules = rule_display.in_order(specification)
    figures = [_figure(specification, rule) for rule in rules] if len(rules) <= _MOST_DRAWN else []
    reasons = "; ".join(map(rule_display.reason, rules))
    yield Heading("Tilings and rules")
    yield from pictures.key(figures, family)
    yield Paragraph(
        "A *rule* expresses the words of a tiling by those of other tilings, and a *specification* "
        "has one rule for each tiling that it mentions. Ours uses the following kinds of step. The "
        "program tested the condition of each step on the obstructions, so it holds for all sizes."
    )
    for phrases, text in _WHY.items():
        if any(phrase in reasons for phrase in phrases):
            yield Paragraph(text)
    yield Heading("The specification")
    yield Paragraph(
        f"The program found {description(specification)}. The function $F_{{i}}$ counts the words "
        "of tiling $i$. Tiling 0 is the class, so $F_{0}$ is its generating function. "
        + rule_display.legend_of_variables(specification)
    )
    if figures:
        yield Paragraph(
            "Each tiling is shown with its equation and the steps of its rule. A later step "
            "applies to the result of the one before, and empty rows and columns are dropped."
        )
        yield from figures
    elif len(rules) <= _MOST_LISTED:
        yield Paragraph("The tilings are too many to draw; see the last section. The equations are")
        yield from (_equation(specification, rule) for rule in rules)
    else:
        yield Paragraph("The rules are too many to print; see the last section.")
    yield Paragraph(
        "The program checked that no count depends, through the rules, on itself. So the "
        "equations determine every coefficient from finitely many others, and have one solution."
    )


def solution(specification: CayleySpecification) -> Iterator[Block]:
    yield Heading("The solution")
    if any(rule.comb_class.extra_parameters for rule in specification):
        yield Paragraph(
            "The equations are linear in one variable besides $x$. So they describe walks on a "
            "half line, whose level is the power of that variable. Cutting a walk where it first "
            "goes below its starting level turns them into finitely many polynomial equations."
        )
        yield from solved()
    elif specification.number_of_rules() > _MOST_DRAWN:
        yield from solved()
    else:
        rules = NumberedRules(specification)
        equations: list[Equation] = [
            leaves.function_of(rule)
            if summands is None
            else [tuple(children[factor.position] for factor in one.factors) for one in summands]
            for rule, children, summands in zip(
                rules.rules, rules.children, rules.summands, strict=True
            )
        ]
        labels = (specification.get_label(rule.comb_class) for rule in rules.rules)
        yield from solved(equations, {at: f"F_{{{label}}}" for at, label in enumerate(labels)})


def _equation(specification: CayleySpecification, rule: Any) -> Formula:
    written, typed = equation(specification, rule, "latex"), equation(specification, rule, "text")
    if "=" not in typed:
        return Formula(rf"{written} \text{{ is not printed}}", f"{typed} is not printed")
    return Formula(written, typed)


def _figure(specification: CayleySpecification, rule: Any) -> Figure:
    tiling, steps = rule.comb_class, rule_display.reason(rule).replace("is atom", "is an atom")
    steps = f"It {steps}" if steps.startswith(("is ", "has ")) else steps[0].upper() + steps[1:]
    steps = re.sub(r"\(\d+, \d+\)", r"$\g<0>$", steps)  # A line must not end within a cell.
    caption: list[Formula | Paragraph] = [_equation(specification, rule), Paragraph(f"{steps}.")]
    marks = [
        f"$k_{{{index}}}$ marks {line.partition(': ')[2]}"
        for index, line in enumerate(tracking_lines(tiling._tracked))
    ]
    if marks:
        caption.append(Paragraph(f"Here {', and '.join(marks)}."))
    picture = pictures.for_print(tiling._picture(), _MOST_POINTS)
    if picture is None:
        return pictures.in_letters(tiling, caption)
    return Figure(caption, picture, tiling._written(base=1))
