"""The sections of an article whose proof is a grammar with counters.

The series of a state U is written `[U, V]` for its exit V, or just `U` if it has no other; see
`insertion/stacks/equation_text.py`, whose `written_series` gives these names.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cayley_tilings.insertion.counters import writing as counter_writing
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.stacks import equation_text, reading, writing
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.stacks.public import Grammar
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.proving import of_automata
from cayley_tilings.proving.document import (
    Background,
    Block,
    Formula,
    Heading,
    Listing,
    Paragraph,
    printed_or_excused,
)
from cayley_tilings.proving.theorem import Argument, Command, Theorem

_MOST_STATES, _MOST_OPTIONS = 40, 300
_LONGEST_EQUATIONS = 12_000
_OPTIONS_IN_A_LINE = 3
_STACKS_SEARCHED = 3000

_STACK = (
    "We read these words with an automaton that has a stack. The idea of the stack is due to "
    "Úlfarsson (arXiv:2609.15642), who used it to count the permutations that avoid 1342, and "
    "those that avoid 12453, in polynomial time. Some slots are *frozen*: they cannot take the "
    "next letter of any member. We hide them, read letters without them until one of them may be "
    "needed, and then put them back."
)
_STATES = (
    "A *state* has a row of *runs*. A run is one slot; or a block of slots that play the same "
    "part, whose positive number is held by a *counter* such as $a$; or a *stand-in* for a "
    "positive number of hidden slots. The *paths* of a state are words that lead from it to an "
    "*exit*. One exit, the *end*, has no runs. A *grammar* gives each state one of three rules. If "
    "the state is an exit, its only path is empty. If it has *moves*, a path is the letter of a "
    "move, and then a path of the state that the move leads to. If it is a *call*, a path is a "
    "path of another state, its *window*, and then a path of the state to which the call *returns* "
    "from the exit of that path."
)
_LEMMA = (
    "In the grammar of a class, the paths of the start are exactly the words of the members that "
    "are not empty, and each arises in only one way."
)
_INFERENCE = (
    "Every slot must get a point. So if some points could not be joined by any point of another "
    "run without completing an obstruction, they are an obstruction too. Adding those of one or "
    "two points changes no way to finish. A run is known to be frozen if each point in it would "
    "complete an obstruction, or would leave another run no point to take."
)
_WINDOWS = (
    "An obstruction with points in a stand-in forbids them however they are spread over the hidden "
    "slots. A call replaces groups of frozen runs, with all its own stand-ins among them, by new "
    "stand-ins. The obstructions that lie wholly in those runs are *set aside*. A finite test "
    "shows that the obstructions of the window, with those that are set aside, allow the same ways "
    "to finish as those of the call. A state is an exit if it has no runs, or if one of its "
    "stand-ins is no longer known to be frozen. Until then every letter of a member goes in a "
    "visible slot, and the step treats all the slots behind a stand-in alike. So the step is right "
    "whatever is hidden."
)
_RESTORING = "No point of such a letter can belong to an obstruction that was set aside. "
_UNCHANGED = "So these are the same at the exit as at the call. "
_TIES = (
    "So these change only if the word passes to another value, and a state records whether it has "
    "done so since its stand-ins were made. If it has, those that need the old value can no longer "
    "occur, and the others hold both with and without points of the present value. "
)
_RETURN = (
    "The call returns to the exit with the hidden runs and these obstructions put back, and that "
    "state allows exactly the ways to finish that are left. The hidden slots must get points, so "
    "each way to finish from a call reaches an exit of the window, and splits there in one way."
)
_WAITS = (
    "We may also hide a run if its next point would leave another run nothing but repeats of that "
    "value, and such a stand-in does not make an exit. It has a *wait* for each flag instead: a "
    "move that reads no letter, and leads to an exit in which the next point is *due* behind that "
    "stand-in. If the flag is 1, the wait passes to the new value at once, and the letter later "
    "acts as a repeat does. After the return the hidden runs are due, and only they have moves, "
    "which are waits again for stand-ins. A state with due runs is an exit just when it has only "
    "one, and that is a stand-in. The next letter of a word decides which waits are taken, so the "
    "word still splits in one way. Among states with equally many slots those with due slots now "
    "come first, and the fewer they have the earlier. Then the return after a wait is smaller than "
    "its call too, since a window never hides all its due slots behind one stand-in."
)
_SMALLER = (
    "Count a stand-in as one slot. Call a state *smaller* than another if it has fewer slots, or "
    "as many and more stand-ins. A window is never an exit, and is smaller than its call."
)
_CLOSURE = (
    "The program applied these rules, from the start, until it met no new state, and no call met a "
    "new exit. It let a state with counters serve for those that it becomes when some counters are "
    "small, and dropped the states that have no path. That finite computation gave the rules, for "
    "all values of the counters; nothing is inferred from small cases. The lemma follows by "
    "induction on the length of the word, and then on the state."
)
_EQUATIONS = (
    "Each rule gives an equation for each exit of its state. A move adds the series of the state "
    "that it leads to, times $x$ if it places a point. A call adds, for each exit of its window, "
    "the window's series for that exit times the series of the state to which it returns."
)
_UNIQUE = (
    "These equations determine the series. Let the *excess* of a path be its number of points, "
    "plus the slots of its exit, less the slots of its state. It is the sum of the excesses of its "
    "letters, none is negative, and a letter with excess 0 uses up a slot. So an equation gives "
    "the paths of one excess from those of a smaller excess, and from those of the same excess "
    "that begin in a smaller state. A path gains no more slots than its excess, so each of these "
    "sums is finite. A member of size $n$ has excess $n - 1$, and needs no counter above $n$. "
    "Hence polynomially many coefficients give $a_n$."
)


def argument(
    variant: Variant, table: GrammarTable, theorem: Theorem, solution: Sequence[Block] = ()
) -> Argument:
    """The `solution` is what leads from the equations to the theorem's function, if it has one."""
    grammar = Grammar(variant, table)
    heading, *words = of_automata.encoding_of(variant)
    topic = f"Grammars in the {variant.encoding} encoding"
    blocks = [
        *of_automata.symmetry_of(variant),
        heading,
        Background(f"The {variant.encoding} encoding", words),
        Heading("Grammars"),
        Background(topic, list(_lemma(variant, table))),
        Heading("The grammar of the class"),
        *_rules(grammar, topic),
        Heading("The equations"),
        *_equations(grammar, topic),
        *solution,
    ]
    printout = "the whole grammar", Command("grammar", theorem.basis)
    return Argument(_description(grammar), blocks, has_equations=True, printout=printout)


def is_short(table: GrammarTable) -> bool:
    """Whether its states and rules are printed."""
    return len(table.runs) <= _MOST_STATES and _options(table) <= _MOST_OPTIONS


def _options(table: GrammarTable) -> int:
    return sum(map(len, table.moves)) + sum(map(len, table.returns))


def _description(grammar: Grammar) -> str:
    return f"a grammar with {grammar._size()}"


def _lemma(variant: Variant, table: GrammarTable) -> Iterator[Block]:
    set_aside = _TIES if ENCODINGS[variant.encoding].by_value else _UNCHANGED
    yield from map(Paragraph, (_STACK, _STATES))
    yield Paragraph(_LEMMA, "Lemma")
    yield Paragraph(of_automata.step_of(variant), "Proof")
    restoring = _RESTORING + set_aside + _RETURN
    yield from map(Paragraph, (of_automata.RUNS, _INFERENCE, _WINDOWS, restoring, _SMALLER))
    if writing.has_waits(table):
        yield Paragraph(_WAITS)
    yield Paragraph(_CLOSURE)


def _rules(grammar: Grammar, topic: str) -> Iterator[Block]:
    table = grammar._table
    yield Paragraph(
        f"The {grammar.encoding} encoding gives {_description(grammar)}. The start is "
        f"${grammar._start()}$."
    )
    if not is_short(table):
        calls = sum(call is not None for call in table.calls)
        yield Paragraph(
            f"There are {sum(map(len, table.moves)):,} moves and {calls:,} calls, which are too "
            "many to print.",
            omits=len(grammar) + _options(table) / _OPTIONS_IN_A_LINE,
        )
        return
    runs = counter_writing.legend_of_runs(writing.moves_only(table))
    legend = grammar._legend_of_moves().partition(". ")[2].replace(f" {runs}", "")
    yield Background(topic, [Paragraph(legend)])
    yield Paragraph("The rules are")
    yield Listing(grammar._rules(latex=True), grammar._rules(latex=False))
    yield from _examples(grammar)


def _examples(grammar: Grammar) -> Iterator[Block]:
    names, lines = grammar._state_names("_{{{}}}"), []
    found = reading.first_words(grammar._table, _STACKS_SEARCHED)
    for state, (word, values) in sorted(found.items()):
        if word and names[state]:
            symbol = counter_writing.applied(names[state], tuple(map(str, values)))
            configuration = of_automata.configuration_after(word, grammar._variant)
            letters = of_automata.written_letters(word)
            lines.append(f"${symbol}$ is reached by {letters}, at {configuration}.")
    if lines:
        yield Paragraph(
            "Here are shortest words that lead to the states. Their configurations show the hidden "
            "slots too."
        )
        yield from (Paragraph(line, ragged=True) for line in lines)


def _equations(grammar: Grammar, topic: str) -> Iterator[Block]:
    table, excuse = grammar._table, "The equations of this grammar are too long to print."
    yield Background(topic, [Paragraph(grammar._legend_of_equations()), Paragraph(_EQUATIONS)])
    if is_short(table):
        styles = (equation_text.summands(table, grammar._empty_words, x) for x in (True, False))
        formulas = [
            Formula(*(" ".join([left, "=", *parts]) for left, parts in pair))
            for pair in zip(*styles, strict=True)
        ]
        yield Paragraph("The equations are")
        yield from printed_or_excused(formulas, _LONGEST_EQUATIONS, excuse)
    else:
        yield Paragraph(excuse, omits=_options(table) / _OPTIONS_IN_A_LINE)
    yield Background(topic, [Paragraph(_UNIQUE)])
