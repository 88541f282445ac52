"""Printed equations, read back as a reader would and tried on the numbers that they speak of."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import perm, prod

VARIABLES = "uvwst"
POINT = dict(zip(VARIABLES, (Fraction(k, 7) for k in (2, 3, 5, 11, 13)), strict=True))


def python(formula):
    """Text or LaTeX as Python, in which a function is `call(name, derivatives, arguments...)`."""
    text = re.sub(r"\\(allowbreak|nobreak|displaystyle|left|right)|[$\s]", "", formula)
    text = re.sub(r"_\{(\d+)\}", r"\1", text)
    text = re.sub(r"\\partial_\{(\w+)\}([A-Z]\d*)", r"\2_\1", text)
    while "{" in text:
        text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text)
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
    pieces, after_value = [], False
    for name, by, token in re.findall(r"([A-Z]\d*)(?:_([a-z]+))?\(|(\d+|.)", text):
        pieces += ["*"] * (after_value and bool(name or token.isalnum() or token == "("))
        written = f"Fraction({token})" if token.isdigit() else token.replace("^", "**")
        pieces.append(f"call({name!r}, {by!r}, " if name else written)
        after_value = token.isalnum() or token == ")"
    return "".join(pieces)


def reaching(automaton, longest):
    """For each length, how many words lead to each state with each value of its counters."""
    levels = [Counter({(0, (1,) * sum(automaton._table.runs[0])): 1})]
    for _ in range(longest):
        levels.append(Counter())
        for source, ways in levels[-2].items():
            for target in automaton.transitions(*source).values():
                levels[-1][target] += ways
    return levels


def faults(automaton, equations, longest=5):
    """The equations of a counter automaton that fail on some coefficient of x."""

    def value(side, level, x):
        def call(name, by, _, *at):
            return sum(
                ways * _marked(counters, by, at)
                for (state, counters), ways in level.items()
                if (automaton.name(state) or "F") == name
            )

        return eval(side, {"call": call, "Fraction": Fraction, "x": x, **POINT})

    levels, wrong = reaching(automaton, longest), []
    for equation in equations:
        left, right = (compile(python(side), "side", "eval") for side in equation.split("="))
        constant = value(right, {}, 0)
        found = [constant, *(value(right, level, 1) - constant for level in levels[:-1])]
        wanted = [value(left, level, 1) for level in levels]
        wanted[0] += equation.lstrip("$ ").startswith("F")  # The empty word.
        wrong += [equation] * (found != wanted)
    return wrong


def finishing(automaton):
    """A function that gives the value of a printed formula in the polynomials of one length, which
    count the ways to finish a word from each state."""
    moves = cache(lambda source: list(automaton.transitions(*source).values()))
    numbers = {automaton.name(state): state for state in range(len(automaton))}

    @cache
    def ways(source, length):
        if not length or sum(source[1]) > length:
            return int(source[0] == automaton.accepting and not length)
        return sum(ways(target, length - 1) for target in moves(source))

    def value(formula, n):
        def call(name, by, *at):
            return sum(
                ways((numbers[name], counters), n) * _marked(counters, by, at)
                for counters in product(range(1, n + 1), repeat=len(at))
            )

        text = re.sub(r"([A-Z]\d*)(?![\d_(])", r"\1()", formula.replace("delta", f"({int(not n)})"))
        return eval(python(text), {"call": call, "Fraction": Fraction, "n": n, **POINT})

    return value


def _marked(counters, by, at):
    """The derivative of the monomial that marks some counters, at a point."""
    return prod(
        perm(k - 1, by.count(u)) * z ** max(0, k - 1 - by.count(u))
        for k, u, z in zip(counters, VARIABLES, at, strict=False)
    )
