"""The sections of an article whose proof is a specification."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from cayley_tilings.gridded.describe import tracking_lines
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.patterns.family import Family
from cayley_tilings.proving import of_recurrences, pictures
from cayley_tilings.proving.document import Background, Block, Figure, Formula, Heading, Paragraph
from cayley_tilings.proving.solutions import not_printed, solved
from cayley_tilings.proving.theorem import Argument, Command, Theorem
from cayley_tilings.searching.result import CayleySpecification
from cayley_tilings.series.algebraic.system import Equation
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.specifications import leaves, rule_display
from cayley_tilings.specifications.rule_equations import equation
from cayley_tilings.specifications.rules import NumberedRules

_MOST_DRAWN, _MOST_LISTED = 50, 150
_LINES_FOR_A_RULE = 6
_TOPIC = "Rules"
_WHY = {
    ("no point in", "avoid or contain"): "A word either has a point or pattern in some cells, or "
    "has none. The two cases are disjoint, so their functions add.",
    ("place the",): "To *place* a point is to single out an extreme point of some cells. It gets "
    "a column of its own, and its value gets a row, which it shares with the other points of that "
    "value. If those cells are not empty, exactly one point is that one, so this is a bijection. "
    "If they may be empty, that case is added.",
    ("insert the",): "To *insert* a point is to remove it, and to split into cases by the letter "
    "of the insertion encoding [BBO] that puts it back. That gives $x$ times a sum.",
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
    (
        "reverse of",
    ): "The *reverse of* a rule is its equation, solved for another of its functions.",
    ("is empty",): "A tiling that is *empty* has no word, so its function is 0.",
    ("is atom",): "An *atom* has exactly one word, so its function is a power of $x$. The "
    r"tiling with no cells is drawn as $\varepsilon$, and its word is empty.",
    (
        "has a regular",
    ): "A tiling with a *regular insertion encoding* [BBO] has a finite automaton. "
    "The program built it and solved its linear equations; it is not printed.",
    ("has a counter",): "For a tiling with a *counter automaton*, the program built that automaton "
    "from its insertion encoding [BBO]; it is not printed.",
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
        has_equations=not _foreign_steps(specification),
        printout=("a specification of the class, with every tiling", command),
    )


def description(specification: CayleySpecification) -> str:
    rules = specification.number_of_rules()
    return f"a specification with {rules:,} {'rules' if rules > 1 else 'rule'}"


def sections(specification: CayleySpecification, family: Family) -> Iterator[Block]:
    rules = rule_display.in_order(specification)
    figures = [_figure(specification, rule) for rule in rules] if len(rules) <= _MOST_DRAWN else []
    yield Heading("Tilings and rules")
    yield pictures.key(figures, family)
    yield Background(_TOPIC, list(_kinds_of_step(specification)))
    if foreign := _foreign_steps(specification):
        yield Paragraph(
            f"These steps come from strategies that are not part of the program: {foreign}. The "
            "program has not proved them. It only saw that the rules give the right numbers up to "
            "size 8, so the theorem holds if these steps are right.",
            "Assumption",
        )
    yield Heading("The specification")
    yield Paragraph(
        f"The class is the tiling $T_{{0}}$ of {description(specification)}, so $F_{{0}}$ is its "
        f"generating function. {rule_display.legend_of_variables(specification)}"
    )
    omits = _LINES_FOR_A_RULE * len(rules)
    if figures:
        yield from figures
    elif len(rules) <= _MOST_LISTED:
        yield Paragraph("The tilings are too many to draw. The equations are", omits=omits)
        yield from (_equation(specification, rule) for rule in rules)
    else:
        yield Paragraph("The rules are too many to print.", omits=2 * omits)
    productive = Paragraph(
        "The program checked that no count depends, through the rules, on itself. So the "
        "equations determine every coefficient from finitely many others."
    )
    yield Background(_TOPIC, [productive])


def _kinds_of_step(specification: CayleySpecification) -> Iterator[Block]:
    yield Paragraph(
        "A *rule* expresses the words of a tiling by those of other tilings, and a *specification* "
        "has one rule for each tiling that it mentions. The function $F_{i}$ counts the words of "
        "the tiling $T_{i}$. A tiling is shown with its equation and the steps of its rule, which "
        "name cells as (column, row), from (0, 0) at the lower left. A later step applies to the "
        "result of the one before, and empty rows and columns are dropped."
    )
    yield Paragraph(
        "The program tested the condition of each of the following kinds of step on the "
        "obstructions, so it holds for all sizes."
    )
    reasons = "; ".join(part.formal_step for part in _parts(specification) if _is_ours(part))
    for phrases, text in _WHY.items():
        if any(phrase in reasons for phrase in phrases):
            yield Paragraph(text)


def _parts(rules: Iterable[Any]) -> list[Any]:
    return [part for rule in rules for part in getattr(rule, "rules", [rule])]


def _is_ours(part: Any) -> bool:
    """A subclass of one of our strategies may do anything, and so is not."""
    kind = type(part.strategy)
    is_known = kind.__module__.startswith("cayley_tilings.") or kind in leaves.STOCK_STRATEGIES
    return is_known and isinstance(part.comb_class, CayleyTiling)


def _foreign_steps(specification: CayleySpecification) -> str:
    steps = (_quoted(part.formal_step) for part in _parts(specification) if not _is_ours(part))
    return ", ".join(dict.fromkeys(steps))


def _quoted(text: object) -> str:
    """A user's text, in which no sign has a meaning."""
    return "`" + " ".join(str(text).replace("`", "'").split()) + "`"


def solution(specification: CayleySpecification) -> Iterator[Block]:
    if any(rule.comb_class.extra_parameters for rule in specification):
        yield Paragraph(
            "The equations are linear in one variable besides $x$. So they describe walks on a "
            "half line, whose level is the power of that variable. Cutting a walk where it first "
            "goes below its starting level turns them into finitely many polynomial equations."
        )
        yield from not_printed(specification.number_of_rules())
    elif specification.number_of_rules() > _MOST_DRAWN:
        yield from not_printed(specification.number_of_rules())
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
    if "=" not in typed and not rule.children and not _is_ours(rule):
        known = None if rule.comb_class.extra_parameters else leaves.function_of(rule)
        if isinstance(known, RationalFunction):
            written += f" = {known.written('latex')}"
            typed += f" = {known.written('text')}"
    if "=" not in typed:
        return Formula(rf"{written} \text{{ is not printed}}", f"{typed} is not printed")
    return Formula(written, typed)


def _figure(specification: CayleySpecification, rule: Any) -> Figure:
    tiling, steps = rule.comb_class, rule_display.reason(rule).replace("is atom", "is an atom")
    steps = f"It {steps}" if steps.startswith(("is ", "has ")) else steps[0].upper() + steps[1:]
    steps = re.sub(r"\(\d+, \d+\)", r"$\g<0>$", steps)  # A line must not end within a cell.
    if not all(map(_is_ours, _parts([rule]))):
        steps = f"By the step {_quoted(rule_display.reason(rule))}"
    caption: list[Formula | Paragraph] = [_equation(specification, rule), Paragraph(f"{steps}.")]
    name = f"T_{{{specification.get_label(tiling)}}}"
    if not isinstance(tiling, CayleyTiling):
        return Figure([Paragraph(f"${name}$ is {_quoted(tiling)}."), *caption])
    marks = [
        f"$k_{{{index}}}$ marks {line.partition(': ')[2]}"
        for index, line in enumerate(tracking_lines(tiling._tracked))
    ]
    if marks:
        caption.append(Paragraph(f"Here {', and '.join(marks)}."))
    figure = pictures.of_tiling(tiling, name, [])
    return figure._replace(caption=[*figure.caption, *caption])
