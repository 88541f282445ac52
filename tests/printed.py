"""Printed equations, read back as a reader would and tried on the numbers that they speak of."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import perm, prod

VARIABLES = "uvwst"
POINT = dict(zip(VARIABLES, (Fraction(k, 7) for k in (2, 3, 5, 11, 13)), strict=True))
_MOVE = re.compile(r"p(\(.*?\))(?:\[(.*)\])? ([A-Z]\d*)(?:\((.*)\))?")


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
    """For each length, how many words lead to each state with each value of its counters. Of all
    alphabets, a few stand in, with their weights."""
    levels = [Counter({(0, (1,) * sum(automaton._table.runs[0])): 1})]
    if automaton._table.is_sieved:
        levels = [Counter({(0, (k,)): Fraction(1, 2 ** (k + 1)) for k in range(1, 7)})]
    moves = cache(lambda source: list(automaton.transitions(*source).values()))
    for _ in range(longest):
        levels.append(Counter())
        for source, ways in levels[-2].items():
            for target in moves(source):
                levels[-1][target] += ways
    return levels


def value_at(automaton, formula, level, **names):
    """A printed formula, in which the function of a state counts the words of one level."""

    def call(name, by, *at):
        return sum(
            ways * _marked(counters, by, at["x" in names :])
            for (state, counters), ways in level.items()
            if automaton.name(state) == name or (name == "F" and state in automaton.final_states)
        )

    return eval(_code(formula), {"call": call, "Fraction": Fraction, **names, **POINT})


def faults(automaton, equations, longest=5):
    """The equations of a counter automaton that fail on some coefficient of x."""
    levels, wrong = reaching(automaton, longest), []
    is_alphabet, is_sieved = automaton.encoding == "alphabet", automaton._table.is_sieved
    for equation in equations:
        left, right = equation.split("=")
        constant = value_at(automaton, right, {}, x=0)
        wanted = [value_at(automaton, left, level, x=1) for level in levels]
        found = [value_at(automaton, right, level, x=1) - constant for level in levels]
        name = left.lstrip("$ ")[0]
        if name == "F" and is_alphabet:  # It has no factor x.
            holds = found == wanted and constant == Fraction(is_sieved, 2)
        elif name == "S" and is_sieved:
            whole = sum(POINT["u"] ** (k - 1) / 2 ** (k + 1) for k in range(1, 40))
            holds = found[:-1] == wanted[1:] and abs(constant - whole) < 1e-20
        else:
            holds = [constant - (name == "F"), *found[:-1]] == wanted
        wrong += [equation] * (not holds)
    return wrong


def spelt(text, longest, values=1):
    """The words that the printed moves of an alphabet automaton accept, by their length."""
    states = {}
    for head, body in re.findall(r"(?m)^ *([A-Z]\d*).*, with .*\n((?:.*(?:->|\|).*\n?)*)", text):
        rows = re.findall(r"(?m)^ *(.*?) +-> (.*)", re.sub(r"\n +\|", " |", body))
        states[head] = [(when, option) for when, row in rows for option in row.split(" | ")]
    found = [[] for _ in range(longest + 1)]
    waiting = [((), "S", (values,), list(range(values)), values)]
    for word, state, counters, slots, new in waiting:
        for when, option in states[state]:
            for i in range(max(counters)) if " i " in when else [0]:
                names = {**dict(zip("abcgh", counters, strict=False)), "i": i, "always": True}
                if not all(eval(f"[{when.replace('=', '==')}]", names)):
                    continue
                if option == "ε":
                    found[len(word)].append(word)
                elif len(word) < longest:
                    letter, closed, target, after = _MOVE.fullmatch(option).groups("")
                    slot, flag = eval(letter, names)
                    spans = (eval(f"[{s.replace('..', ',')}]", names) for s in closed.split(","))
                    gone = {k for span in spans if span for k in range(span[0], span[-1] + 1)}
                    kept = [v for k, v in enumerate(slots, 1) if k not in gone] + [new] * flag
                    after = eval(f"[{after or 1}]", names)
                    waiting.append(((*word, slots[slot - 1]), target, after, kept, new + flag))
    return [sorted(words) for words in found]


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

        code = _code(formula.replace("delta", f"({int(not n)})"))
        return eval(code, {"call": call, "Fraction": Fraction, "n": n, **POINT})

    return value


@cache
def _code(formula):
    """A state without arguments is a function too."""
    return compile(python(re.sub(r"([A-Z]\d*)(?![\d_(])", r"\1()", formula)), "formula", "eval")


def _marked(counters, by, at):
    """The derivative of the monomial that marks some counters, at a point."""
    return prod(
        perm(k - 1, by.count(u)) * z ** max(0, k - 1 - by.count(u))
        for k, u, z in zip(counters, VARIABLES, at, strict=False)
    )
