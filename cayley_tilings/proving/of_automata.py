"""The sections of an article whose proof is an automaton, with or without counters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce

from cayley_tilings.drawing.picture import Picture
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.bridges.grid_step import tiling_after
from cayley_tilings.insertion.counters import equation_text, writing
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.solving import Solution
from cayley_tilings.insertion.counters.table import Configuration as Valued
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.encoding.configuration import Configuration, after, start
from cayley_tilings.insertion.encoding.evolution import encode
from cayley_tilings.insertion.encoding.letters import Letter, latex_letter
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import is_classical
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.patterns.mesh import MeshPattern
from cayley_tilings.patterns.words import is_mesh, key_of
from cayley_tilings.proving import (
    of_alphabets,
    of_positions,
    of_recurrences,
    of_substitution,
    of_walks,
    pictures,
    statement,
)
from cayley_tilings.proving.certificate import is_covered
from cayley_tilings.proving.document import (
    Background,
    Block,
    Figure,
    Formula,
    Heading,
    Listing,
    Paragraph,
    printed_or_excused,
)
from cayley_tilings.proving.theorem import Argument, Command, Induction, Theorem
from cayley_tilings.series.rational.walks import walk_function

_Machine = Automaton | CounterAutomaton
_Word = tuple[Letter, ...]

_MOST_STATES = 40
_MOST_MOVES = 250
_LONGEST_EQUATIONS = 12_000
_LONGEST_SOLUTIONS = 2500
_LINES_FOR_A_STATE, _MOVES_IN_A_LINE = 6, 3
_MOST_OBSTRUCTIONS_LISTED = 16
_MOST_SEARCHED = 3000
_EXAMPLE = (0, 1, 0, 2)

_SYMMETRIES = {
    "reverse": "Reading a word backwards",
    "complement": "Turning the values of a word upside down",
    "reverse-complement": "Reading a word backwards and turning its values upside down",
}
_CONFIGURATIONS = {
    "vertical": r"The points so far, with $\diamond$ for each slot, are a *configuration*. Only a "
    "slot to the right of every maximum can repeat it.",
    "horizontal": "The entries so far, with the list of slots, are a *configuration*. We write a "
    r"slot as the set of values that it stands for, such as $\{1\}$ or the interval $(1, 2)$, and "
    "renumber the values after each letter. A slot of an old value only takes the letter $f$.",
}
_STEP = (
    "Take a configuration. If a sequence that it grows into has an occurrence of a basis pattern, "
    "some of its points may be placed already. The others form an *obstruction*: a pattern whose "
    "points are each assigned to a slot. {more}So the ways to finish a member depend only on the "
    "slots{ties} and the obstructions. Those after a letter follow from those before it. Each "
    "obstruction is redrawn in the new slots in every way, both without the new point and, where "
    "that fits, with the new point as one of its own. {refusal}{family}"
)
_REFUSAL = "A letter is refused if it completes an obstruction."
_REFUSAL_WITH_SHADING = (
    f"{_REFUSAL} Shaded cells make one exception: a complete obstruction is kept while a later "
    "point could still spoil it, and the word may not end until one does."
)
_FAMILY = (
    " A letter is also refused if it breaks the definition of the {}. What a state must record to "
    "decide this follows from letter to letter in the same way."
)
_TIES = "It also records which of them repeat the present maximum. "
_ADJACENCY = "It also records which of them must be neighbours, or follow the last point at once. "
_SHADING = "It also records where a further point would lie in a shaded cell, and so spoil it. "
_LINEAR = "The equations of a finite automaton"
_FINISHING = (
    "The function of a state counts the ways to finish a word from it, and $x$ marks the points "
    "that they add. Such a way is one of the state's letters, followed by a way to finish from the "
    "state that this leads to. That gives a linear equation for each state."
)
_FINITE = (
    "To get a finite automaton, the program applied this step, from the start, until it met "
    "nothing new. It dropped the states from which no word can be finished, and merged those from "
    "which the same words can. That finite computation gave the moves, and the lemma follows by "
    "induction on the length of the word."
)
RUNS = (
    "The slots of a run play the same part in this sense: whether some points in them belong to an "
    "obstruction depends only on their order and on which of them share a slot. So one list of "
    "obstructions describes a state for all lengths of its runs. The step only asks whether a "
    "slot lies before the letter's own, is that slot, or lies after it. Hence one step, with the "
    "letter's run drawn as at most these three pieces, gives the result for all lengths. "
    "Neighbouring runs are then joined if a finite test shows that the obstructions stay the same."
)
_WITH_COUNTERS = (
    "To get a counter automaton, the program applied this step, from the start, until it met "
    "nothing new. It dropped states from which no word can be finished, and merged those with the "
    "same moves. That finite computation gave the moves, for all values of the counters; nothing "
    "is inferred from small cases. The lemma follows by induction on the length of the word."
)


def argument(
    machine: _Machine,
    variant: Variant,
    theorem: Theorem,
    command: Command,
    substituted: Solution | None = None,
) -> Argument:
    """`command` prints the automaton in full."""
    blocks = list(sections(machine, variant))
    if substituted and isinstance(machine, CounterAutomaton):
        blocks += of_substitution.sections(substituted, machine, is_short(machine))
    elif theorem.is_solved:
        blocks += solution(machine)
    elif not theorem.induction:
        blocks += equations_of(machine)
    if theorem.induction:
        named = machine if isinstance(machine, CounterAutomaton) and is_short(machine) else None
        if _has_only_sections(machine, theorem.induction):
            blocks += of_recurrences.sections(theorem, None, "counters", of_positions.SECTIONS)
        else:
            blocks += of_recurrences.sections(theorem, named, "counters")
    is_certified = is_covered(theorem.basis, theorem.family, variant.encoding)
    return Argument(
        description(machine),
        blocks,
        induces=True,
        has_equations=True,
        printout=("the whole automaton", command),
        certified=certified(theorem.has_a_formula) if is_certified else None,
    )


def certified(has_formulas: bool) -> str:
    """What the certificate of an automaton holds, and what its check shows."""
    holds = shows = ""
    if has_formulas:
        holds = (
            " It also states each formula of the theorem, with a proof by linear algebra, by a "
            "table of functions, or by an induction with all its relations and multipliers."
        )
        shows = (
            " It derives the equations from the moves, and exits with status 0 only if it has "
            "proved every formula in the file; its report lists any that it has not."
        )
    return (
        "The first command below writes a *certificate*, which holds every state with its "
        f"obstructions, and every move.{holds} The second runs a checker that shares no code with "
        "the search. The checker shows from the definitions that the automaton is that of the "
        f"class, for all sizes, and recomputes the first terms.{shows}"
    )


def _has_only_sections(machine: _Machine, induction: Induction) -> bool:
    if not isinstance(machine, CounterAutomaton) or not machine._table.has_empty_moves:
        return False
    return induction.recursion.ring.variables < machine.counters


def description(machine: _Machine) -> str:
    kind = "a finite automaton" if isinstance(machine, Automaton) else "a counter automaton"
    return f"{kind} with {machine._size()}"


def is_short(machine: _Machine) -> bool:
    """Whether its states and equations are printed. Its moves may still be too many."""
    return len(machine) <= _MOST_STATES


def has_few_moves(machine: _Machine) -> bool:
    """Whether its moves are printed too."""
    return is_short(machine) and number_of_moves(machine) <= _MOST_MOVES


def number_of_moves(machine: _Machine) -> int:
    rows = machine._table.targets if isinstance(machine, Automaton) else machine._table.moves
    return sum(map(len, rows))


def sections(machine: _Machine, variant: Variant) -> Iterator[Block]:
    """From the symmetry to the moves of the automaton of the class."""
    alphabet, topic = _alphabet(machine), f"The {variant.encoding} encoding"
    yield from symmetry_of(variant)
    heading, *words = of_alphabets.encoding(variant.family) if alphabet else encoding_of(variant)
    yield heading
    yield Background(topic, [*words, *_reading(machine), *_lemma(machine, variant)])
    yield Heading("The automaton")
    first = "" if alphabet and alphabet.is_sieved else f" The start is ${machine._start()}$."
    yield Paragraph(f"The {variant.encoding} encoding gives {description(machine)}.{first}")
    if is_short(machine):
        yield from (
            of_alphabets.states(alphabet, variant.family) if alphabet else _states(machine, variant)
        )
    if has_few_moves(machine):
        yield Background(topic, [Paragraph(_legend_of_moves(machine))])
        yield Paragraph("The moves are")
        yield Listing(machine._rules(latex=True), machine._rules(latex=False))
        return
    what, omits = "moves", number_of_moves(machine) / _MOVES_IN_A_LINE
    if not is_short(machine):
        what, omits = "states and moves", omits + len(machine) * _LINES_FOR_A_STATE
    text = f"There are {number_of_moves(machine):,} moves. The {what} are too many to print."
    yield Paragraph(text, omits=omits)


def symmetry_of(variant: Variant) -> Iterator[Block]:
    if variant.symmetry != "identity":
        yield Paragraph(
            f"{_SYMMETRIES[variant.symmetry]} gives its *{variant.symmetry}*. This symmetry keeps "
            "the size, and is a bijection from the class to the one with the basis "
            f"{statement.patterns(variant.basis, variant.family)}. From here on we count that "
            "class."
        )


def _reading(machine: _Machine) -> Iterator[Block]:
    """What an automaton is."""
    meaning = (
        "words that can go on" if _alphabet(machine) else "configurations that can be finished"
    )
    end = ""
    if machine.accepting is not None:
        end = " One state, the *end*, is that of the finished words."
    runs = ""
    if isinstance(machine, CounterAutomaton):
        runs = (
            " In a *counter automaton* the slots of a state fall into *runs*, which are blocks of "
            "neighbouring slots that play the same part. A *counter*, such as $a$, holds the "
            "number of slots in a run, which is at least 1. It then takes a state and the values "
            "of its counters to decide what may follow."
        )
    yield Paragraph(
        f"We read these words with an automaton. A *state* stands for {meaning} in the same ways."
        f"{end} A *move* is a letter that may come next in a state, with the state that it leads "
        f"to.{runs}"
    )


def _legend_of_moves(machine: _Machine) -> str:
    """The automaton's own legend, from after its start, and without the definition of a run."""
    text = machine._legend_of_moves().partition(". ")[2]
    if isinstance(machine, CounterAutomaton):
        text = text.replace(f" {writing.legend_of_runs(machine._table)}", "")
    return text


def equations_of(machine: _Machine) -> Iterator[Block]:
    yield Heading("The equations")
    if isinstance(machine, Automaton):
        yield Background(_LINEAR, [Paragraph(_FINISHING)])
        if is_short(machine):
            yield Paragraph("The equations of the states are")
            yield Listing(machine.equations(latex=True), machine.equations())
        else:
            yield Paragraph("The equations are too long to print.", omits=len(machine))
        return
    table, empty = machine._table, int(() not in machine.basis)
    yield Paragraph(machine._legend_of_equations())
    text = (
        "A word that leads to a state is empty, or ends with a move into it. So each move adds $x$ "
        "times the function of its source"
    )
    if table.counters:
        text += ", with the counters marked anew."
        text += " Setting a variable to 0 picks out the words whose counter is 1."
        if table.ends:
            text += " Setting it to 1 sums over all values of the counter."
    else:
        text += "."
    if table.has_empty_moves:
        text += " An empty move has no factor $x$."
    if any(move.goes_anywhere for row in table.moves for move in row):
        text += (
            " A row with $i$ sums over the inner slots of a run. That gives a *divided difference*,"
            " such as $(f(u) - f(v))/(u - v)$, or a derivative if one variable marks both sides."
        )
    yield Paragraph(text)
    typed = equation_text.summands(table, empty, latex=False) if is_short(machine) else []
    if 0 < sum(len(part) for _, parts in typed for part in parts) <= _LONGEST_EQUATIONS:
        for pair in zip(equation_text.summands(table, empty, latex=True), typed, strict=True):
            yield Formula(*(" ".join([left, "=", *parts]) for left, parts in pair))
    else:
        omits = number_of_moves(machine) / _MOVES_IN_A_LINE
        yield Paragraph("These equations are too long to print.", omits=omits)
    text = (
        "On the right of a state's equation, every function has the factor $x$. So the "
        "coefficients of each power of $x$ follow from those of the power before, and the system "
        "has exactly one solution."
    )
    if table.has_empty_moves:
        text = (
            "On the right of a state's equation, every function has the factor $x$, or comes from "
            "an empty move, and so from a configuration with one slot fewer. So the numbers of "
            "words follow one from another, by their length and then by the slots that they leave, "
            "and the system has exactly one solution."
        )
    if table.is_sieved:
        text += (
            " These coefficients are power series in the other variables. They converge at 1, "
            "since there are at most $k^n$ words of length $n$ over $k$ values."
        )
    yield Paragraph(text)


def solution(machine: _Machine) -> Iterator[Block]:
    """The equations of an automaton that gives its function directly, and their solution."""
    if isinstance(machine, CounterAutomaton) and machine.counters:
        yield from of_walks.solution(machine._table, int(() not in machine.basis))
        return
    yield from equations_of(machine)
    yield Heading("The solution")
    if isinstance(machine, CounterAutomaton):
        yield Paragraph(
            "There is no counter, so the equations are linear in finitely many series. The program "
            "solved them in exact arithmetic, and $F(x)$ is the function of the theorem.",
            omits=2 * len(machine),
        )
        return
    reason = "Every term on the right of an equation has the factor $x$"
    if machine._table.has_empty_letters:
        reason += ", but for those of the empty moves, which make no cycle"
    unique = f"{reason}. So the system has exactly one solution in power series."
    yield Background(_LINEAR, [Paragraph(unique)])
    names, end = machine._state_names("_{{{}}}"), machine.accepting
    total = names[0] if () in machine.basis else f"1 + {names[0]}"
    text = (
        f"The program solved the equations exactly, and the function of the theorem is ${total}$."
    )
    if not is_short(machine) or end is None:
        yield Paragraph(text, omits=2 * len(machine))
        return
    formulas = []
    for state, name in enumerate(names):
        if name:
            function = walk_function(machine._table.targets_of_points(), state, end)
            typed = f"{machine.name(state)} = {function.written('text')}"
            formulas.append(Formula(f"{name} = {function.written('latex')}", typed))
    if (printed := printed_or_excused(formulas, _LONGEST_SOLUTIONS, text)) == formulas:
        yield Paragraph(
            f"{text} To check this, put these functions for the states in each equation:"
        )
    yield from printed


def encoding_of(variant: Variant) -> Iterator[Block]:
    encoding = variant.encoding
    if ENCODINGS[encoding].has_empty_moves:
        yield from of_positions.encoding()
        return
    letters = encode(_EXAMPLE, encoding)
    stages = [_configuration(_after(letters[:n], variant)) for n in range(1, len(letters))]
    yield Heading(f"The {encoding} insertion encoding")
    yield Paragraph(f"{ENCODINGS[encoding].letters} {_CONFIGURATIONS[encoding]}")
    yield Paragraph(
        "We start with one slot, and every slot must get a point in the end. So each Cayley "
        "permutation of size $n > 0$ has exactly one word of $n$ letters, which leaves no slot "
        "[BBO]. From here on, a *word* is such a word of letters, or the beginning of one. "
        f"For example, 1213 has the word {written_letters(letters)}, and on the way the "
        f"configurations {'; '.join(stages)}."
    )


def _states(machine: _Machine, variant: Variant) -> Iterator[Block]:
    names = machine._state_names("_{{{}}}")
    figures = [
        _state(machine, variant, state, examples)
        for state, examples in enumerate(_examples(machine))
        if names[state]
    ]
    text = "Each state" if machine.accepting is None else "Each state but the end"
    text += " is shown with a word that leads to it, and that word's configuration."
    plotted = ""
    if any(figure.picture and not figure.text for figure in figures):
        plotted = " A picture with diamonds plots the configuration, with a diamond for each slot."
        if ENCODINGS[variant.encoding].from_the_left:
            plotted += " A bar marks the slot of an old value."
    if any(figure.text for figure in figures):
        slot = "column" if ENCODINGS[variant.encoding].by_value else "row"
        text += " Where there is room, the points still to come are drawn as a tiling, with a "
        text += f"{slot} for each slot."
        if ENCODINGS[variant.encoding].by_value:
            text += " Repeats of the present maximum, if there can be any, have the bottom row."
    yield Background(f"The {variant.encoding} encoding", [Paragraph(text + plotted)])
    if tilings := [figure for figure in figures if figure.text]:
        yield pictures.key(tilings, variant.family)
    yield from figures


def _state(
    machine: _Machine, variant: Variant, state: int, examples: Sequence[tuple[_Word, Valued]]
) -> Figure:
    """The first example whose tiling can be read, or else the first."""
    name = machine._state_names("_{{{}}}")[state]
    opening = f"*State* ${name}$"
    if isinstance(machine, CounterAutomaton) and any(machine._table.runs[state]):
        opening = writing.introduction(machine._table, state)

    def label(values: tuple[int, ...]) -> str:
        return f"{name}({', '.join(map(str, values))})" if values else name

    def caption(word: _Word, values: tuple[int, ...]) -> list[Paragraph]:
        which = f" The case ${label(values)}$" if values else ""
        reached = f"is reached by {written_letters(word)}, at {configuration_after(word, variant)}"
        return [Paragraph(f"{opening}{which} {reached if word else 'is the start'}.")]

    if not examples:
        return Figure([Paragraph(f"{opening.removesuffix('.')}. No short word leads to it.")])
    for word, (_, values) in examples if is_classical(variant.basis, variant.family) else ():
        tiling = tiling_after(word, variant.basis, variant.family, variant.encoding)
        if tiling.active_cells and pictures.obstructions(tiling) <= _MOST_OBSTRUCTIONS_LISTED:
            return pictures.of_tiling(tiling, label(values), caption(word, values))
    word, (_, values) = examples[0]
    plot = pictures.for_print(_plot(word, variant), 99)
    return Figure(caption(word, values), plot and pictures.named(plot, label(values)))


def _examples(machine: _Machine) -> list[list[tuple[_Word, Valued]]]:
    """Shortest words that lead to each state. With counters the first has many of them at 2, since
    a run of one slot hides what holds across the run."""
    if isinstance(machine, Automaton):
        return [[(word, (state, ()))] for state, word in enumerate(machine._first_words)]
    waiting = [machine._table.start]
    words: dict[Valued, _Word] = {waiting[0]: ()}
    found: list[list[tuple[_Word, Valued]]] = [[] for _ in range(len(machine))]
    for source in waiting:
        found[source[0]].append((words[source], source))
        for letter, target in machine._table.edges(source) if len(words) < _MOST_SEARCHED else ():
            if target not in words and max(target[1], default=0) <= 6:
                words[target] = (*words[source], letter)
                waiting.append(target)

    def distance(example: tuple[_Word, Valued]) -> int:
        return sum(abs(value - 2) for value in example[1][1])

    return [[min(own, key=distance), own[0]] if own else [] for own in found]


def _lemma(machine: _Machine, variant: Variant) -> Iterator[Block]:
    if alphabet := _alphabet(machine):
        yield Paragraph(of_alphabets.claim(alphabet), "Lemma")
    else:
        yield Paragraph(
            "In the automaton of a class, the words that lead from the start to the end are "
            "exactly those of the members that are not empty.",
            "Lemma",
        )
    yield Paragraph(step_of(variant), "Proof")
    for text in [_FINITE] if isinstance(machine, Automaton) else [RUNS, _WITH_COUNTERS]:
        yield Paragraph(text)


def step_of(variant: Variant) -> str:
    """What an obstruction is, and how those after a letter follow from those before it."""
    shaded = [pattern for pattern in variant.basis if isinstance(pattern, MeshPattern)]
    record, more = ENCODINGS[variant.encoding], ""
    if record.by_value:
        more = of_positions.TIES if record.has_empty_moves else _TIES
    if any(key_of(pattern)[1] for pattern in shaded):
        more += _ADJACENCY
    if any(map(is_mesh, shaded)):
        more += _SHADING
    refusal = _REFUSAL_WITH_SHADING if any(map(is_mesh, shaded)) else _REFUSAL
    if not record.fills_slots:
        return of_alphabets.step(variant.family, more, refusal)
    family = ties = ""
    if record.has_empty_moves:
        family, ties = of_positions.STEP, ", which letters they can take,"
    elif not FAMILIES[variant.family].is_unrestricted:
        family = _FAMILY.format(FAMILIES[variant.family].plural)
    if record.by_value and record.is_in_paper:
        ties = ", which of them can repeat the maximum,"
    return _STEP.format(more=more, ties=ties, refusal=refusal, family=family)


def _alphabet(machine: _Machine) -> CounterTable | None:
    """The moves, if they are those of the alphabet encoding."""
    return machine._table if isinstance(machine, CounterAutomaton) and machine._table.ends else None


def configuration_after(word: _Word, variant: Variant) -> str:
    if ENCODINGS[variant.encoding].has_empty_moves:
        return of_positions.configuration(word)
    return _configuration(_after(word, variant))


def _plot(word: _Word, variant: Variant) -> Picture:
    if ENCODINGS[variant.encoding].has_empty_moves:
        return of_positions.picture(word)
    return _after(word, variant)._picture()


def _after(word: _Word, variant: Variant) -> Configuration:
    return reduce(after, word, start(variant.encoding))


def written_letters(word: _Word) -> str:
    return " ".join(f"${latex_letter(letter)}$" for letter in word)


def _configuration(configuration: Configuration) -> str:
    word, slots = configuration.word, configuration.slots
    values = word.number_of_values()
    gap = r"\ " if values > 9 else ""
    if ENCODINGS[configuration.encoding].by_value:
        entries = [str(value + 1) for value in word]
        for slot in reversed(slots):
            entries.insert(slot, r"{\diamond}")
        return f"${gap.join(entries)}$"

    def written(slot: int) -> str:
        below = slot // 2
        above = below + 1 if below < values else r"\infty"
        return rf"$\{{{below + 1}\}}$" if slot % 2 else f"$({below}, {above})$"

    prefix = f"${gap.join(str(value + 1) for value in word)}$"
    return f"{prefix} with {', '.join(map(written, slots))}"
