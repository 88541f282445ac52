"""The minimal automaton of a class, as a proof that can be run, printed and stored."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from cayley_tilings.drawing import graphs
from cayley_tilings.drawing.picture import Picture, too_large
from cayley_tilings.insertion.automata import automaton_json, grammar
from cayley_tilings.insertion.automata.machine import Machine
from cayley_tilings.insertion.automata.minimise import Transitions
from cayley_tilings.insertion.encoding.letters import (
    EncodingName,
    Letter,
    LettersLike,
    as_letters,
    formula,
    growth,
)
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.family import Family
from cayley_tilings.series.rational.function import ONE

if TYPE_CHECKING:
    from automata.fa.dfa import DFA


class Automaton(Machine):
    """The minimal deterministic automaton of the encodings of a class's non-empty members.

    States are numbered from 0, the start, and a method that takes one also takes its name in the
    grammar. There is no dead state: a letter without a transition is rejected.
    Make one with `Av.automaton`, or load one with `from_dict`.

    >>> from cayley_tilings import Av
    >>> automaton = Av("211, 212, 213, 312").automaton("vertical")
    >>> print(automaton.grammar())
    S -> f(1,1) | l(1,1) A | r(1,1) S
    A -> f(1,1) | l(1,1) A | r(1,1) S | f(1,0) | l(1,0) A | r(1,0) S
    >>> len(automaton), automaton.accepts("l(1,1) f(1,0)")
    (3, True)
    """

    _kind = "automaton"

    def __init__(
        self, basis: Basis, family: Family, encoding: EncodingName, _transitions: Transitions
    ) -> None:
        self._basis, self._family, self._encoding = basis, family, encoding
        self._table = _transitions

    @cached_property
    def accepting(self) -> int | None:
        """The one accepting state; None if the class has no non-empty member."""
        return self._table.accepting

    def transitions(self, state: int | str) -> dict[Letter, int]:
        """The letters that leave a state, in alphabetical order, with their targets."""
        number = self._checked(state)
        return dict(zip(self._table.letters[number], self._table.targets[number], strict=True))

    def accepts(self, letters: LettersLike) -> bool:
        """Whether the letters are the encoding of a non-empty member of the class."""
        state = 0
        for letter in as_letters(letters):
            target = self.transitions(state).get(letter)
            if target is None:
                return False
            state = target
        return state == self.accepting

    def slot_bound(self) -> int:
        """The largest number of slots that a member needs."""
        slots = [1]
        for source, letter in list(self._first_arrivals.values()):
            slots.append(slots[source] + growth(letter, self.encoding))
        return 0 if self.accepting is None else max(slots)

    def equations(self, latex: bool = False) -> str:
        """The equations of the grammar, in which S counts the non-empty members.

        >>> from cayley_tilings import Av
        >>> print(Av("12, 21").automaton("vertical").equations())
        S = x + xA
        A = x + xA
        """
        return grammar.equations(self._table, latex)

    def generating_function(self) -> Any:
        """The generating function of the class, the empty word included, as a sympy expression."""
        function = self._table.function()
        return (function if () in self.basis else function + ONE).to_sympy()

    def to_dfa(self) -> DFA:
        """The same automaton in `automata-lib`. Its symbols are strings such as `'f(1,1)'`, so a
        word is a list of them."""
        from automata.fa.dfa import DFA

        states = range(len(self))
        table = {s: {str(x): to for x, to in self.transitions(s).items()} for s in states}
        return DFA(
            states=set(states),
            input_symbols={symbol for row in table.values() for symbol in row},
            transitions=table,
            initial_state=0,
            final_states={self.accepting} - {None},
            allow_partial=True,
        )

    def to_dot(self) -> str:
        """The automaton in Graphviz's DOT language."""
        return graphs.dot(self._names, self._arrows(str), self.accepting)

    def to_jsonable(self) -> dict[str, Any]:
        """A dict that `json` can write and `from_dict` reads."""
        return automaton_json.write(self.basis, self.family, self.encoding, self._table)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Automaton:
        """The inverse of `to_jsonable`. It builds the automaton of the stored basis again, and
        refuses any other."""
        return cls(*automaton_json.read(data))

    @property
    def _read(self) -> Variant:
        return Variant(self._encoding, "identity", self._basis, self._family)

    def _state_names(self, subscript: str) -> list[str]:
        return grammar.state_names(self._table, subscript)

    def _rules(self, latex: bool) -> str:
        return grammar.grammar(self._table, latex)

    @cached_property
    def _first_arrivals(self) -> dict[int, tuple[int, Letter]]:
        """For states 1, 2, ... in turn, the first edge into each."""
        arrivals: dict[int, tuple[int, Letter]] = {}
        for source, (letters, targets) in enumerate(zip(*self._table, strict=True)):
            for letter, target in zip(letters, targets, strict=True):
                if target:
                    arrivals.setdefault(target, (source, letter))
        return arrivals

    def _first_word(self, state: int) -> tuple[Letter, ...]:
        letters = []
        while state:
            state, letter = self._first_arrivals[state]
            letters.append(letter)
        return tuple(reversed(letters))

    def _arrows(self, write: Any) -> graphs.Arrows:
        arrows: dict[tuple[int, int], list[str]] = {}
        for source in range(len(self)):
            for letter, target in self.transitions(source).items():
                arrows.setdefault((source, target), []).append(write(letter))
        return arrows

    def _picture(self) -> Picture:
        if len(self) > graphs.MOST_STATES or len(self._arrows(str)) > graphs.MOST_ARROWS:
            return too_large(f"An automaton with {self._size()}")
        names = self._state_names("_{{{}}}")
        return graphs.graph_picture(names, self._arrows(formula), self.accepting, self._title())

    def __eq__(self, other: object) -> bool:
        """Automata are equal when they accept the same words of the same encoding."""
        if not isinstance(other, Automaton):
            return NotImplemented
        return (self.encoding, self._table) == (other.encoding, other._table)

    def __hash__(self) -> int:
        return hash((self.encoding, *self._table.targets))
