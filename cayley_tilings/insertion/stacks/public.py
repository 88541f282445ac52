"""The grammar of a class, as a proof that can be run, printed and stored."""

from __future__ import annotations

from typing import Any

from cayley_tilings.drawing import graphs
from cayley_tilings.drawing.picture import Picture, too_large
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.automata.machine import Machine
from cayley_tilings.insertion.counters import writing as counter_writing
from cayley_tilings.insertion.counters.equation_text import laid_out
from cayley_tilings.insertion.encoding.letters import Letter, LettersLike
from cayley_tilings.insertion.stacks import equation_text, grammar_json, reading, writing
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.cayley_perm import PatternLike
from cayley_tilings.support.progress import waiting

_STACKS_SEARCHED = 100_000


class Grammar(Machine):
    """A finite description of the encodings of a class's non-empty members, right for all sizes.

    It is a counter automaton with a stack. A state may be a *call*, which hides some slots that
    cannot take the next letter, reads letters without them until one can, and puts them back. State
    0 is the start. Make one with `Av.grammar`, or load one with `from_dict`.

    >>> from cayley_tilings import Av
    >>> grammar = Av("1212", "rgf").grammar("horizontal")
    >>> grammar
    <horizontal grammar with ... states and 0 counters>
    >>> grammar.accepts("d(1,1) f(2,1) f(2,0) f(1,0)")  # 1221
    True
    """

    _kind = "grammar"

    def __init__(self, _variant: Variant, _table: GrammarTable) -> None:
        self._variant, self._found = _variant, _table

    @property
    def symmetry(self) -> str:
        """One of "identity", "reverse", "complement" and "reverse-complement"."""
        return self._variant.symmetry

    @property
    def counters(self) -> int:
        """The largest number of counters in a state."""
        return self._table.counters

    def accepts(self, letters: LettersLike | PatternLike) -> bool:
        """Whether the letters encode a non-empty member of the class of `basis`. The positions
        encoding also reads the word itself."""
        return reading.accepts(self._table, self._letters_of(letters) or ())

    def equations(self) -> list[Any]:
        """The system as sympy equations, the first of which gives the generating function F(x).

        `U_V(x, a, ..., p, ...)` counts the words that lead from the state U with counters a, ... to
        the exit V with counters p, ..., and x marks their points. If V is the only exit of U and
        has no counters, the function is just `U(x, a, ...)`.

        >>> from cayley_tilings import Av
        >>> Av("11, 21").grammar("vertical").equations()
        [Eq(F(x), S(x) + 1), Eq(S(x), x*(S(x) + 1))]
        """
        return equation_text.in_sympy(self._table, self._empty_words)

    def generating_function(self) -> Any:
        """The algebraic generating function of the class, as a sympy expression. With counters it
        may not be found, or not exist, and then a `NoAnswerError` is raised."""
        from cayley_tilings.insertion.stacks.solving import algebraic_function

        with waiting():
            return algebraic_function(self._variant, self._found, self._empty_words).to_sympy()

    def to_jsonable(self) -> dict[str, Any]:
        """A dict that `json` can write and `from_dict` reads."""
        return grammar_json.write(self._variant, self._table)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Grammar:
        """The inverse of `to_jsonable`. It builds the grammar of the stored basis again, so what
        loads is right for all sizes."""
        return cls(*grammar_json.read(data))

    @property
    def _table(self) -> GrammarTable:
        return writing.with_a_start(self._found)

    @property
    def _empty_words(self) -> int:
        return int(() not in self.basis)

    @property
    def _read(self) -> Variant:
        return self._variant

    def _state_names(self, subscript: str) -> list[str]:
        return writing.state_names(self._table, subscript)

    def _rules(self, latex: bool) -> str:
        return writing.grammar(self._table, latex)

    def _rows(self, state: int) -> list[graphs.Row]:
        return writing.rows(self._table, state, subscripts=True)

    def _equations(self, latex: bool) -> str:
        return laid_out(equation_text.summands(self._table, self._empty_words, latex), latex)

    def _legend_of_moves(self) -> str:
        runs = counter_writing.legend(writing.moves_only(self._table))
        return f"{super()._legend_of_moves()} {runs} {writing.legend(self._table)}".rstrip()

    def _legend_of_equations(self) -> str:
        return equation_text.legend(self._table)

    def _first_word(self, state: int) -> tuple[Letter, ...]:
        found = reading.first_words(self._table, _STACKS_SEARCHED)
        if state not in found:
            raise NoAnswerError(f"no word was found that leads to state {self.name(state)}")
        return found[state][0]

    def _size(self) -> str:
        counters = "1 counter" if self.counters == 1 else f"{self.counters} counters"
        return f"{super()._size()} and {counters}"

    def _picture(self) -> Picture:
        if len(self) > graphs.MOST_STATES:
            return self._noted(too_large(f"A grammar with {self._size()}"))
        return self._tabulated()

    def __eq__(self, other: object) -> bool:
        """Grammars are equal when their encodings, states and rules are."""
        if not isinstance(other, Grammar):
            return NotImplemented
        return (self.encoding, self._table) == (other.encoding, other._table)

    def __hash__(self) -> int:
        return hash((self.encoding, self._table.runs, self._table.moves))
