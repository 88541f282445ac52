"""The parts of an article that differ when its automaton reads the alphabet encoding."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from cayley_tilings.drawing.plots import configuration_picture
from cayley_tilings.insertion.counters import writing
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.table import Configuration, CounterTable
from cayley_tilings.insertion.encoding.alphabet import Alphabet, Placing
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.family import FAMILIES, Family, base_of
from cayley_tilings.proving import pictures
from cayley_tilings.proving.document import (
    Background,
    Block,
    Figure,
    Formula,
    Heading,
    Listing,
    Paragraph,
)

_LARGEST_ALPHABET, _LARGEST_COUNTER, _MOST_SEARCHED = 9, 6, 3000

_STEP = (
    "Take a word. If a longer word that begins with it has an occurrence of a basis pattern, some "
    "of its points may be written already. The others form an *obstruction*: a pattern whose "
    "points are each assigned to a slot{supply}. {more}So the ways to go on depend only on the "
    "slots and the obstructions{family}. Those after a letter follow from those before it: each "
    "obstruction is kept both without the new point and, where that fits, with the new point as "
    "one of its own. {refusal} If one further point in a slot would always complete one, that slot "
    "may be closed."
)
_SEPARATED = (
    " An obstruction may also ask for a slot between two of its points. It then stands for one "
    "obstruction for each such slot."
)


class _Example(NamedTuple):
    """Letters that lead to some counters, from an alphabet of so many values."""

    values: int
    letters: tuple[Placing, ...]
    counters: tuple[int, ...]


def encoding(family: Family) -> Iterator[Block]:
    yield Heading("The alphabet encoding")
    if (rule := FAMILIES[family].alphabet) is None:
        yield Paragraph(
            "Let $w_{n,k}$ count the words of length $n$ over the *alphabet* $\\{1, \\ldots, k\\}$ "
            "that avoid the basis. They need not use every value. Renumbering the values of such a "
            "word gives a member, and a member with $m$ values comes from $\\binom{k}{m}$ words. "
            "So inclusion and exclusion gives the first formula below, and the second holds "
            "because $\\binom{k}{m}/2^{k+1}$ has the sum 1 over all $k$."
        )
        yield Formula(
            r"a_n = \sum_{m \le n} \sum_{k \le m} (-1)^{m-k} \binom{m}{k} w_{n,k} = "
            r"\sum_{k \ge 0} \frac{w_{n,k}}{2^{k+1}}",
            "a(n) = sum over k <= m <= n of (-1)^(m-k) binom(m, k) w(n,k) = "
            "sum over k >= 0 of w(n,k)/2^(k+1)",
        )
        yield Paragraph(
            "The first formula gives the terms in polynomial time, and the second gives equations "
            "for their generating function. This alphabet never grows, so every flag below is 0."
        )
    else:
        yield Paragraph(
            "Call the values that the definition permits for the next entry the *alphabet*. "
            f"{rule.sentence} A new value that no member could go on to use may be left out."
        )
    yield Paragraph(
        f"{ENCODINGS['alphabet'].letters} Each entry is one letter, so we speak of the entries and "
        "of their letters as the same *word*. This adapts the horizontal insertion encoding of "
        "[BBO]."
    )


def states(table: CounterTable, family: Family) -> Iterator[Block]:
    text = (
        "Each state is shown with a word that leads to it, and with the slots that this leaves, as "
        "one set of values for each run. The picture plots the word, and then a diamond for each "
        "slot."
    )
    yield Background("The alphabet encoding", [Paragraph(text)])
    for state, example in enumerate(_examples(table)):
        yield _state(table, family, state, example)


def claim(table: CounterTable) -> str:
    words = "lead from {} to a state where they may end are exactly {}."
    if table.is_sieved:
        start = writing.state_names(table, "_{{{}}}")[0]
        avoiding = "the words over $k$ values that avoid the basis"
        opening = "In the automaton of a class, for each $k > 0$, the words that "
        return opening + words.format(f"${start}(k)$", avoiding)
    return "In the automaton of a class, the words that " + words.format("the start", "the members")


def step(family: Family, more: str, refusal: str) -> str:
    """What an obstruction is, and how it follows a letter. `more` is all else that it records."""
    supply = growing = ""
    if rule := FAMILIES[family].alphabet:
        supply = ", or to the values that have yet to join the alphabet"
        if rule.idle(1):
            growing = ", and on which slots make the alphabet grow"
    return _STEP.format(supply=supply, family=growing, more=more, refusal=refusal) + _SEPARATED


def smaller(machine: CounterAutomaton) -> Iterator[Block]:
    """The lumped automaton, on which an induction runs."""
    yield Heading("An automaton with the same counts")
    grouping = Paragraph(
        "The number of ways to go on may be the same for several states, or for all values of a "
        "counter, although the ways themselves differ. The program grouped the states and chose "
        "counters to keep, so that a state's group decides whether a word may end there, and the "
        "group and the kept counters decide how many letters lead to each group and kept counters. "
        "By induction on the length, they then decide the number of ways to go on."
    )
    yield Background("Automata with the same counts", [grouping])
    yield Paragraph(
        "We keep one state of each group, and set the other counters to 1. This gives an "
        f"automaton with {machine._size()}, whose letters need not spell the members, but which "
        "has $a_n$ words of length $n$. From here on, the names of states refer to it."
    )
    yield Listing(machine._rules(latex=True), machine._rules(latex=False))


def _state(table: CounterTable, family: Family, state: int, example: _Example | None) -> Figure:
    text = writing.introduction(table, state)
    if example is None:
        return Figure([Paragraph(f"{text} No short word leads to it.")])
    alphabet, base = Alphabet(example.values), base_of(family)
    word = [alphabet.place(letter) for letter in example.letters]
    name, counters = writing.state_names(table, "_{{{}}}")[state], iter(example.counters)
    sizes = [next(counters) if is_counter else 1 for is_counter in table.runs[state]]
    runs = (alphabet.allowed[a:b] for a, b in pairwise(accumulate(sizes, initial=0)))
    sets = ", ".join(rf"$\{{{_written(run, base, ', ')}\}}$" for run in runs)
    gap = r"\ " if max(word, default=0) + base > 9 else ""
    label = f"{name}({_written(example.counters, 0, ', ')})" if example.counters else name
    text += f" The case ${label}$" if example.counters else " It"
    text += " is reached by " + (
        f"the word ${_written(word, base, gap)}$" if word else "the empty word"
    )
    if table.is_sieved:
        text += f" over {example.values} values" if example.values > 1 else " over 1 value"
    text += f", which leaves {sets}." if sets else "."
    slots = [((len(word), value), False) for value in alphabet.allowed]
    picture = configuration_picture(list(enumerate(word)), slots)
    plot = pictures.for_print(picture, 99)
    return Figure([Paragraph(text)], plot and pictures.named(plot, label))


def _written(values: Sequence[int], base: int, between: str) -> str:
    return between.join(str(value + base) for value in values)


def _examples(table: CounterTable) -> list[_Example | None]:
    """For each state a short word, with many counters at 2 so that the runs can be seen."""
    sizes = range(1, _LARGEST_ALPHABET + 1) if table.is_sieved else [1]
    waiting: list[Configuration] = [(0, (size,) * sum(table.runs[0])) for size in sizes]
    known = {at: _Example(size, (), at[1]) for size, at in zip(sizes, waiting, strict=True)}
    found: list[list[_Example]] = [[] for _ in table.runs]
    for source in waiting:
        values, letters, _ = known[source]
        found[source[0]].append(known[source])
        for letter, target in table.placings(source) if len(known) < _MOST_SEARCHED else ():
            if target not in known and max(target[1], default=0) <= _LARGEST_COUNTER:
                known[target] = _Example(values, (*letters, letter), target[1])
                waiting.append(target)
    return [
        min(own, key=lambda one: sum(abs(value - 2) for value in one.counters), default=None)
        for own in found
    ]
