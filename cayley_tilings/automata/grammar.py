"""An automaton written as a regular grammar and as a system of equations."""

from __future__ import annotations

from collections import Counter

from cayley_tilings.automata.minimise import Transitions
from cayley_tilings.encoding.letters import latex_letter
from cayley_tilings.series.notation import linear_combination

_NAMES = "SABCDEFGHIJKLMNOPQRTUVWYZ"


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
            # Eight options fill a line of an article.
            lines = [r" \mid ".join(options[at : at + 8]) for at in range(0, len(options), 8)]
            rules.append(rf"{name} &\to " + (" \\\\\n  &\\quad \\mid ".join(lines) or r"\emptyset"))
        elif name:
            rules.append(f"{name} -> {' | '.join(options) or '(nothing)'}")
    return _block(rules, latex)


def equations(transitions: Transitions, latex: bool) -> str:
    names = state_names(transitions, "_{{{}}}" if latex else "{}")
    rows = []
    for name, targets in zip(names, transitions.targets, strict=True):
        terms = [(times, "x" + names[target]) for target, times in sorted(Counter(targets).items())]
        if name:
            rows.append(f"{name} {'&' * latex}= {linear_combination(terms, '')}")
    return _block(rows, latex)


def _block(rows: list[str], latex: bool) -> str:
    if not latex:
        return "\n".join(rows)
    return "\\begin{align*}\n  " + " \\\\\n  ".join(rows) + "\n\\end{align*}"
