"""The minimal automaton of a class, as a proof that can be run, printed and stored."""

from __future__ import annotations

from functools import cached_property
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from cayley_tilings.drawing import graphs
from cayley_tilings.drawing.picture import Picture, too_large
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.automata import grammar
from cayley_tilings.insertion.automata.machine import Machine
from cayley_tilings.insertion.automata.minimise import Transitions
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.encoding.letters import (
    EncodingName,
    Letter,
    LettersLike,
    formula,
    most_slots,
)
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import encoding_for, is_regular
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import Basis, as_basis, is_classical, title, written_basis
from cayley_tilings.patterns.cayley_perm import PatternLike
from cayley_tilings.patterns.family import Family, checked_family
from cayley_tilings.patterns.words import is_mesh
from cayley_tilings.series.rational.function import ONE
from cayley_tilings.support.stored import check_header, header, reading

if TYPE_CHECKING:
    from automata.fa.dfa import DFA

_WORK_IF_UNDECIDED = 60_000
"""Twice what is spent on finding an automaton that no theorem promises."""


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

    def accepts(self, letters: LettersLike | PatternLike) -> bool:
        """Whether the letters are the encoding of a non-empty member of the class. In the
        positions encoding, the sequence itself may be given."""
        state = 0
        for letter in self._letters_of(letters) or ():
            target = self.transitions(state).get(letter)
            if target is None:
                return False
            state = target
        return state == self.accepting

    def slot_bound(self) -> int:
        """The largest number of slots that a member needs."""
        return max(most_slots(word, self.encoding) for word in self._first_words)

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

        table = dict(enumerate(self._written_rows()))
        return DFA(
            states=set(table),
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
        if is_classical(self.basis, self.family):
            version = 1
        elif ENCODINGS[self.encoding].by_value:
            version = 4
        else:
            version = 3 if any(map(is_mesh, self.basis)) else 2
        return {
            **header("automaton", version),
            "basis": written_basis(self.basis, self.family),
            "family": self.family,
            "encoding": self.encoding,
            "accepting": self.accepting,
            "transitions": self._written_rows(),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Automaton:
        """The inverse of `to_jsonable`. It builds the automaton of the stored basis again, and
        refuses any other."""
        check_header(data, "automaton")
        with reading("automaton"):
            basis, family = as_basis(data["basis"]), checked_family(data["family"])
            encoding = encoding_for(family, data["encoding"], basis)
            name = f"{encoding} automaton of {title(basis, family)}"
            regular = is_regular(basis, encoding, family)
            race = AutomatonRace([Variant(encoding, "identity", basis, family)])
            built = regular is not False and race.run(None if regular else _WORK_IF_UNDECIDED)
            if not built:
                known = "known " if regular is None else ""
                raise InvalidInputError(f"there is no {known}{name}")
            right = cls(basis, family, encoding, built[1])  # Equal languages give equal tables.
            rows = zip_longest(right._written_rows(), data["transitions"])
            for state, (row, stored) in enumerate(rows):
                if row != stored or row is None:
                    raise InvalidInputError(f"state {state} is not that of the {name}")
            if data["accepting"] != right.accepting:
                raise InvalidInputError("the accepting state is not the one without transitions")
            return right

    @property
    def _read(self) -> Variant:
        return Variant(self._encoding, "identity", self._basis, self._family)

    def _state_names(self, subscript: str) -> list[str]:
        return grammar.state_names(self._table, subscript)

    def _rules(self, latex: bool) -> str:
        return grammar.grammar(self._table, latex)

    def _rows(self, state: int) -> list[graphs.Row]:
        names, moves = self._state_names("_{{{}}}"), self.transitions(state).items()
        options = [f"{formula(letter)} {names[target]}".rstrip() for letter, target in moves]
        return [graphs.Row(names[state], "", options)]

    def _equations(self, latex: bool) -> str:
        return self.equations(latex)

    def _legend_of_equations(self) -> str:
        return grammar.legend_of_equations(self._table)

    def _written_rows(self) -> list[dict[str, int]]:
        return [{str(x): to for x, to in self.transitions(s).items()} for s in range(len(self))]

    @cached_property
    def _first_words(self) -> list[tuple[Letter, ...]]:
        """The first word that leads to each state. States are numbered in that order."""
        words: list[tuple[Letter, ...]] = [()]
        for source, word in enumerate(words):
            for letter, target in self.transitions(source).items():
                if target == len(words):
                    words.append((*word, letter))
        return words

    def _first_word(self, state: int) -> tuple[Letter, ...]:
        return self._first_words[state]

    def _arrows(self, write: Any) -> graphs.Arrows:
        arrows: dict[tuple[int, int], list[str]] = {}
        for source in range(len(self)):
            for letter, target in self.transitions(source).items():
                arrows.setdefault((source, target), []).append(write(letter))
        return arrows

    def _picture(self) -> Picture:
        if len(self) > graphs.MOST_STATES or len(self._arrows(str)) > graphs.MOST_ARROWS:
            return too_large(f"An automaton with {self._size()}")
        return self._drawn(self._arrows(formula), self.accepting)

    def __eq__(self, other: object) -> bool:
        """Automata are equal when they accept the same words of the same encoding."""
        if not isinstance(other, Automaton):
            return NotImplemented
        return (self.encoding, self._table) == (other.encoding, other._table)

    def __hash__(self) -> int:
        return hash((self.encoding, *self._table.targets))
