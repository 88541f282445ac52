"""An automaton written as a regular grammar and as a system of equations."""

from __future__ import annotations

from collections import Counter

from cayley_tilings.drawing.latex import LINE, width
from cayley_tilings.insertion.automata.minimise import EMPTY_KIND, Transitions
from cayley_tilings.insertion.encoding.letters import latex_letter
from cayley_tilings.series.notation import linear_combination

_NAMES = "SABCDEFGHIJKLMNOPQRTUVWYZ"
_ROOM = LINE - 60
_LINES_KEPT_TOGETHER = 12
_MOST_LINES = 200

LETTERS = {
    "vertical": (
        "A member is built by inserting its values from the least, and equal values from left to "
        "right. A slot is a place where points are still to come, and slots are numbered from the "
        "left. Each point is recorded by a letter. The letter $f_{i,j}$ fills slot $i$ with one "
        "point. The letters $\\ell_{i,j}$, $r_{i,j}$ and $m_{i,j}$ put it at the slot's left end, "
        "at its right end, or in its middle, and what remains on each side is a slot. The flag "
        "$j$ is 1 if the point is a new maximum, and 0 if it repeats the maximum."
    ),
    "horizontal": (
        "A member is built from left to right. A slot is a range of new values, or one old value, "
        "where points are still to come, and slots are numbered from the bottom. Each point is "
        "recorded by a letter. The letter $f_{i,j}$ gives it the only value that slot $i$ will "
        "have. The letters $d_{i,j}$, $u_{i,j}$ and $m_{i,j}$ give it the least of several, the "
        "greatest, or one in between, and what remains of the range on each side is a slot. The "
        "flag $j$ is 1 if that value will occur again, which makes it a slot too, and 0 if not."
    ),
    "positions": (
        "A member is built by inserting its values from the largest, and equal values from left to "
        "right. Slot 1 is the supply of positions that are still to be opened, and every other "
        "slot is one open position, numbered from the left. The letter $s_{1,0}$ passes to the "
        "next value: it splits one position off the supply, and inserts no point. The letter "
        "$f_{i,j}$ fills slot $i$ with a point, and $f_{1,1}$ uses up the supply. The flag $j$ is "
        "1 if the point is the first of its value, and 0 if it repeats the value."
    ),
    "alphabet": (
        "A word is written from left to right. Its slots are the values of the alphabet that have "
        "not been closed, numbered from the least, and they need not be used. The letter $p_{i,j}$ "
        "writes the value of slot $i$. It closes any slots in square brackets after it, whose "
        "values can then never be written. The flag $j$ is 1 if a new value then joins the "
        "alphabet, above all others, and 0 if not."
    ),
}
"""What the letters of each encoding do. Here and below, formulas are between dollar signs."""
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
