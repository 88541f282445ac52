"""The counter automaton of a class, as a proof that can be run, printed and stored."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, cast

from cayley_tilings.drawing import graphs
from cayley_tilings.drawing.picture import Picture, too_large
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.insertion.automata.machine import Machine
from cayley_tilings.insertion.counters import automaton_json, equation_text, walks, writing
from cayley_tilings.insertion.counters.solving import Allowance, algebraic_solution
from cayley_tilings.insertion.counters.table import Configuration, CounterTable
from cayley_tilings.insertion.encoding.alphabet import Alphabet
from cayley_tilings.insertion.encoding.letters import Letter, LettersLike
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.cayley_perm import PatternLike
from cayley_tilings.patterns.sequence import Member, as_member
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.support.arguments import listed, whole_number
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import waiting

_MOST_LABELS_DRAWN = 120
_SLOTS_SEARCHED = 200
_FOR_SOLVING = Allowance(guess=10**6, table=6 * 10**6)


class CounterAutomaton(Machine):
    """A finite description of the encodings of a class's non-empty members, right for all sizes.

    The slots of a state fall into runs of exchangeable slots. A run is one slot, or a counter holds
    its length, which is positive. State 0 is the start, with one slot. Make one with
    `Av.counter_automaton`, or load one with `from_dict`.

    In the alphabet encoding the slots are the values that are still allowed, and a word may end in
    any of the `final_states`. For the Cayley family the start has a counter, the number of values.

    >>> from cayley_tilings import Av
    >>> automaton = Av("321").counter_automaton()
    >>> automaton
    <vertical counter automaton with 7 states and 1 counter>
    >>> automaton.accepts("m(1,1) f(1,1) f(1,0)")
    True
    """

    _kind = "counter automaton"

    def __init__(self, _variant: Variant, _table: CounterTable) -> None:
        self._variant, self._table = _variant, _table

    @property
    def symmetry(self) -> str:
        """One of "identity", "reverse", "complement" and "reverse-complement"."""
        return self._variant.symmetry

    @property
    def counters(self) -> int:
        """The largest number of counters in a state."""
        return self._table.counters

    @property
    def accepting(self) -> int | None:
        """The one accepting state; None if the class has no non-empty member, and in the alphabet
        encoding."""
        return self._table.accepting

    @property
    def final_states(self) -> tuple[int, ...]:
        """The states in which a word may end."""
        return tuple(filter(self._table.accepts, range(len(self))))

    def moves(self, state: int | str) -> list[Any]:
        """The moves of a state, given by number or name, for all values of its counters. In the
        alphabet encoding each also has the `closed` slots.

        >>> from cayley_tilings import Av
        >>> Av("321").counter_automaton().moves("B")[2]
        CounterMove(condition='a > 1', kind='f', slot='1', flag=1, target=5, counters=('a-1',))
        """
        state = self._checked(state)
        return [writing.written_move(self._table, state, m) for m in self._table.moves[state]]

    def transitions(
        self, state: int | str, counters: Iterable[int] | None = None
    ) -> dict[Letter, tuple[int, tuple[int, ...]]]:
        """The letters that leave a state with these counters (by default all 1), each with the
        state and counters that it leads to."""
        state = self._checked(state)
        wanted = sum(self._table.runs[state])
        given = [1] * wanted if counters is None else listed(counters, "counters")
        if len(given) != wanted:
            raise InvalidInputError(f"the state has {wanted} counters, not {len(given)}")
        values = tuple(whole_number(value, "a counter", least=1) for value in given)
        return dict(self._table.edges((state, values)))

    def accepts(self, letters: LettersLike | PatternLike) -> bool:
        """Whether the letters encode a non-empty member of the class of `basis`. The alphabet
        encoding reads the word itself, and the positions encoding reads either.

        >>> from cayley_tilings import Av
        >>> Av("<11>").counter_automaton().accepts("2131")
        True
        """
        if self._table.ends:
            return self._reads(as_member(cast(PatternLike, letters), self.family))
        reached: Configuration | None = self._table.start
        for letter in self._letters_of(letters) or ():
            reached = reached and dict(self._table.edges(reached)).get(letter)
        return reached == (self.accepting, ())

    def equations(self) -> list[Any]:
        """The catalytic system as sympy equations, the first of which gives the generating function
        F(x). A state's function counts the words that reach it. The power of x is their number of
        points, and a counter whose value is k gives the (k - 1)-th power of u, v, w, s or t.

        >>> from cayley_tilings import Av
        >>> [equation.lhs for equation in Av("321").counter_automaton().equations()]
        [F(x), S(x), A(x), B(x, u), C(x, u), D(x, u), E(x, u)]
        """
        return equation_text.in_sympy(self._table, int(() not in self.basis))

    def generating_function(self) -> Any:
        """The algebraic generating function of the class, as a sympy expression. The automaton must
        be a walk, or its states' functions must be rational in their catalytic variables.

        >>> from cayley_tilings import Av
        >>> Av("021", "inversion").counter_automaton().generating_function()
        -x/2 - sqrt(x**2 - 6*x + 1)/2 + 3/2
        """
        table, empty_words = self._table, int(() not in self.basis)
        with waiting():
            if table.is_a_walk:
                return walks.function_of(table, empty_words).to_sympy()
            try:
                solution = algebraic_solution(table, self.encoding, empty_words, _FOR_SOLVING)
            except NoAnswerError:
                raise NoAnswerError(walks.why_not_solved(table)) from None
        coefficients = tuple(tuple(map(int, p.coeffs())) for p in solution.polynomial or ())
        return SeriesRoot(coefficients, tuple(solution.terms), exponential=False).to_sympy()

    def to_dot(self) -> str:
        """The automaton in Graphviz's DOT language."""
        arrows = writing.arrows(self._table, "({},{})")
        return graphs.dot(self._names, arrows, self.accepting, caption=self._note())

    def to_jsonable(self) -> dict[str, Any]:
        """A dict that `json` can write and `from_dict` reads."""
        return automaton_json.write(self._variant, self._table)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> CounterAutomaton:
        """The inverse of `to_jsonable`. It builds the automaton of the stored basis again, so what
        loads is right for all sizes."""
        return cls(*automaton_json.read(data))

    def _reads(self, word: Member) -> bool:
        table = self._table
        values = max(word, default=0) + 1 if table.is_sieved else 1
        alphabet, reached = Alphabet(values), (0, (values,) * sum(table.runs[0]))
        for value in word:
            checkpoint()
            edges = (x for x in table.placings(reached) if alphabet.allowed[x[0].slot] == value)
            if (edge := next(edges, None)) is None:
                return False
            alphabet.place(edge[0])
            reached = edge[1]
        return bool(word) and table.accepts(reached[0])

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
        return equation_text.written_equations(self._table, int(() not in self.basis), latex)

    def _legend_of_moves(self) -> str:
        table = self._table
        letters = writing.legend_of_alphabet(table) if table.ends else super()._legend_of_moves()
        return f"{letters} {writing.legend(table)}"

    def _legend_of_equations(self) -> str:
        return equation_text.legend(self._table)

    def _first_word(self, state: int) -> tuple[Letter, ...]:
        if self._table.ends:
            raise NoAnswerError("a tiling cannot express slots that may stay unused")
        waiting: list[Configuration] = [self._table.start]
        words: dict[Configuration, tuple[Letter, ...]] = {waiting[0]: ()}
        for source in waiting:
            if source[0] == state:
                return words[source]
            for letter, target in self._table.edges(source):
                if target not in words and sum(target[1]) < _SLOTS_SEARCHED:
                    words[target] = (*words[source], letter)
                    waiting.append(target)
        raise InvalidInputError(f"no word was found that leads to state {state}")

    def _size(self) -> str:
        counters = "1 counter" if self.counters == 1 else f"{self.counters} counters"
        return f"{super()._size()} and {counters}"

    def _picture(self) -> Picture:
        arrows = writing.arrows(self._table, "_{{{},{}}}")
        if len(self) > graphs.MOST_STATES or sum(map(len, arrows.values())) > _MOST_LABELS_DRAWN:
            return self._noted(too_large(f"A counter automaton with {self._size()}"))
        labels = {pair: [x.replace("l_", "ℓ_") for x in arrows[pair]] for pair in arrows}
        return self._drawn(labels, self.accepting)

    def __eq__(self, other: object) -> bool:
        """Counter automata are equal when their encodings, states and moves are."""
        if not isinstance(other, CounterAutomaton):
            return NotImplemented
        return (self.encoding, self._table) == (other.encoding, other._table)

    def __hash__(self) -> int:
        return hash((self.encoding, self._table))
