"""An automaton written as a regular grammar and as a system of equations."""

from __future__ import annotations

from collections import Counter

from cayley_tilings.drawing.latex import LINE, width
from cayley_tilings.insertion.automata.minimise import Transitions
from cayley_tilings.insertion.encoding.letters import EMPTY_KIND, latex_letter
from cayley_tilings.series.notation import linear_combination

_NAMES = "SABCDEFGHIJKLMNOPQRTUVWYZ"
_ROOM = LINE - 60
_LINES_KEPT_TOGETHER = 12
_MOST_LINES = 200

MOVES = (
    "The start is ${}$. Each state lists the letters that may come next, each followed by the "
    "state that it leads to. A letter with no state after it finishes the word: it leads to the "
    "end, a state that is not listed."
)
_FUNCTIONS = (
    "The function of a state counts the ways to finish a word from it, and $x$ marks the {}. "
    "So ${}$ counts the members of the class that are not empty."
)


def legend_of_equations(transitions: Transitions) -> str:
    marked = "points" if transitions.has_empty_letters else "letters"
    return _FUNCTIONS.format(marked, state_names(transitions, "_{{{}}}")[0])


def state_names(transitions: Transitions, subscript: str = "{}") -> list[str]:
    """S, A, B, ... as in the paper, or S0, S1, ... if letters run out. The accepting state, which
    has no rule, has the empty name."""
    states = range(len(transitions.targets))
    accepting = transitions.accepting
    if len(states) > len(_NAMES):
        return ["" if state == accepting else "S" + subscript.format(state) for state in states]
    names = iter(_NAMES)
    return ["" if state == accepting else next(names) for state in states]


def grammar(transitions: Transitions, latex: bool) -> str:
    names = state_names(transitions, "_{{{}}}" if latex else "{}")
    write = latex_letter if latex else str
    rules = []
    for name, letters, targets in zip(names, *transitions, strict=True):
        edges = zip(letters, targets, strict=True)
        options = [f"{write(letter)} {names[target]}".rstrip() for letter, target in edges]
        if name and latex:
            rules.append(rf"{name} &\to " + (broken(options, r"\mid") or r"\emptyset"))
        elif name:
            rules.append(f"{name} -> {' | '.join(options) or '(nothing)'}")
    return block(rules, latex)


def equations(transitions: Transitions, latex: bool) -> str:
    names = state_names(transitions, "_{{{}}}" if latex else "{}")
    rows = []
    for name, letters, targets in zip(names, *transitions, strict=True):
        factors = ["" if letter.kind == EMPTY_KIND else "x" for letter in letters]
        edges = sorted(Counter(zip(targets, factors, strict=True)).items())
        terms = [(times, factor + names[target]) for (target, factor), times in edges]
        total = linear_combination(terms, "")
        if name and latex:
            rows.append(f"{name} &= {broken(total.split(' + '), '+')}")
        elif name:
            rows.append(f"{name} = {total}")
    return block(rows, latex)


def broken(items: list[str], sign: str, room: float = _ROOM) -> str:
    """The items with the sign between them, on as many lines as the page needs."""
    lines: list[list[str]] = []
    used = room
    for item in items:
        wide = width(f"+{item}")
        if used + wide > room:
            lines.append([])
            used = 0
        lines[-1].append(item)
        used += wide
    return f" \\\\\n  &\\quad {sign} ".join(f" {sign} ".join(line) for line in lines)


def block(rows: list[str], latex: bool) -> str:
    """Rows of text, or of `align*` environments."""
    if not latex:
        return "\n".join(rows)
    # TeX holds all of an environment in memory, and ends a page within one only if it is told to.
    lines = " \\\\\n  ".join(rows).split(" \\\\\n  ")
    between = " \\\\\n  " if len(lines) <= _LINES_KEPT_TOGETHER else " \\displaybreak[0]\\\\\n  "
    return "\n".join(
        f"\\begin{{align*}}\n  {between.join(lines[at : at + _MOST_LINES])}\n\\end{{align*}}"
        for at in range(0, len(lines), _MOST_LINES)
    )
