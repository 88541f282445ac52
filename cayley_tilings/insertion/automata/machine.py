"""What automata and grammars share: their class, and how they are shown."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, cast

from cayley_tilings.drawing import graphs, tikz
from cayley_tilings.drawing.latex import ragged, wrapped
from cayley_tilings.drawing.picture import Picture, Pictured, paragraph, stacked, text_picture
from cayley_tilings.drawing.prose import filled
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.insertion.automata import grammar
from cayley_tilings.insertion.encoding import positions
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, LettersLike, as_letters
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import SYMMETRIES, Basis, require_classical, title
from cayley_tilings.patterns.cayley_perm import PatternLike
from cayley_tilings.patterns.family import Family, in_family
from cayley_tilings.patterns.notation import EMPTY_WORD
from cayley_tilings.patterns.sequence import as_member
from cayley_tilings.series.notation import COLUMNS
from cayley_tilings.support.arguments import shown, whole_number

if TYPE_CHECKING:
    from cayley_tilings.gridded.tiling import CayleyTiling

_MOST_STATES_AS_TEXT = 200
_NAMES_A_KIND = re.compile(r"\b[a-z](\b|_)")


class Machine(Pictured):
    """If it reads an image of the class that was asked for, all that shows it says so."""

    _kind: str

    @property
    def basis(self) -> Basis:
        """The basis whose members it encodes: that of the class, after any `symmetry`."""
        return self._read.basis

    @property
    def family(self) -> Family:
        """The family of the class."""
        return self._read.family

    @property
    def encoding(self) -> EncodingName:
        """The name of the encoding."""
        return self._read.encoding

    def name(self, state: int | str) -> str:
        """The state's name in the grammar. The accepting state has the empty name."""
        return self._names[self._checked(state)]

    def tiling(self, state: int | str) -> CayleyTiling:
        """The factored tiling, for `basis`, of the first configuration that leads to a state. With
        a longer run of slots, the run's column or row is drawn so many times.

        >>> from cayley_tilings import Av
        >>> print(Av("231, 312, 2121").automaton("vertical").tiling("B"))
        +-+
        |A|
        +-+
        A: Av+(01)
        """
        from cayley_tilings.insertion.bridges.grid_step import tiling_after

        require_classical(self.basis, self.family, "a tiling", NoAnswerError)
        letters = self._first_word(self._checked(state))
        return tiling_after(letters, self.basis, self.family, self.encoding)

    def grammar(self, latex: bool = False) -> str:
        """The grammar with start symbol S, as text or as an `align*` environment. With counters,
        each state has its runs, and under each condition its letters and what they lead to."""
        if not (note := self._note()):
            return self._rules(latex)
        return f"{ragged(tikz.escape(note)) if latex else note}\n{self._rules(latex)}"

    @property
    def _read(self) -> Variant:
        raise NotImplementedError

    def _state_names(self, subscript: str) -> list[str]:
        raise NotImplementedError

    def _first_word(self, state: int) -> tuple[Letter, ...]:
        raise NotImplementedError

    def _rules(self, latex: bool) -> str:
        raise NotImplementedError

    def _rows(self, state: int) -> list[graphs.Row]:
        raise NotImplementedError

    def _equations(self, latex: bool) -> str:
        raise NotImplementedError

    def _letters_of(self, given: LettersLike | PatternLike) -> tuple[Letter, ...] | None:
        """An inversion sequence may be given in place of its letters. None if it has none."""
        try:
            return as_letters(cast(LettersLike, given))
        except InvalidInputError:
            if not ENCODINGS[self.encoding].has_empty_moves or _NAMES_A_KIND.search(repr(given)):
                raise
        word = as_member(cast(PatternLike, given), self.family)
        return positions.encode(word) if in_family(word, self.family) else None

    def _start(self) -> str:
        """In LaTeX, with each counter at 1."""
        return re.sub("[a-z]", "1", self._rows(0)[0].state)

    def _legend_of_moves(self) -> str:
        """A legend is prose with formulas between dollar signs."""
        return grammar.MOVES.format(self._start())

    def _legend_of_equations(self) -> str:
        raise NotImplementedError

    def _explained(self, latex: bool) -> str:
        """The moves and the equations, each after its legend."""

        def said(text: str) -> str:
            return wrapped(text) if latex else filled(text, COLUMNS)

        parts = [
            said(ENCODINGS[self.encoding].letters),
            said(self._legend_of_moves()),
            self.grammar(latex=True) if latex else self._rules(latex=False),
            said(self._legend_of_equations()),
            self._equations(latex),
        ]
        return "\n\n".join(filter(None, parts))

    def _drawn(self, arrows: graphs.Arrows, accepting: int | None) -> Picture:
        """The graph. A table takes its place if labels collide, and in print if they are small."""
        names = self._state_names("_{{{}}}")
        final = {state for state, row in self._all_rows() if EMPTY_WORD in row.options}
        table = self._tabulated()
        graph = graphs.graph_picture(names, arrows, accepting, self._title(), final)
        return table if graph is None else replace(self._noted(graph), in_print=table)

    def _tabulated(self) -> Picture:
        lines = graphs.table_lines([row for _, row in self._all_rows()]) + paragraph(self._note())
        return stacked(lines, self._title(), centred=False)

    def _all_rows(self) -> list[tuple[int, graphs.Row]]:
        return [(s, row) for s, name in enumerate(self._names) if name for row in self._rows(s)]

    def _size(self) -> str:
        return "1 state" if len(self) == 1 else f"{len(self):,} states"

    @cached_property
    def _names(self) -> list[str]:
        return self._state_names("{}")

    def _checked(self, state: int | str) -> int:
        """The number of a state that a user gives by number or by name."""
        if not isinstance(state, str):
            return whole_number(state, "the state", most=len(self) - 1)
        if state not in self._names:
            named = [name for name in self._names if name]
            known = ", ".join(named if len(named) <= 8 else [*named[:4], "...", named[-1]])
            raise InvalidInputError(f"there is no state {shown(state)}; the states are {known}")
        return self._names.index(state)

    def _class(self) -> str:
        name, symmetry = title(self.basis, self.family), self._read.symmetry
        if symmetry == "identity":
            return name
        original = sorted(map(SYMMETRIES[symmetry], self.basis))
        return f"{name}, the {symmetry} of {title(original, self.family)}"

    def _title(self) -> str:
        return f"The {self.encoding} {self._kind} of {self._class()}, with {self._size()}"

    def _note(self) -> str:
        """A sentence for output that has no title; empty for the class itself."""
        if self._read.symmetry == "identity":
            return ""
        return f"The {self._kind.split()[-1]} is that of {self._class()}."

    def _noted(self, picture: Picture) -> Picture:
        size = max(0.34, picture.width / 45)  # A wide picture is scaled down to fit a page.
        note = text_picture(self._note(), size)
        return stacked([picture, note], picture.title) if note.title else picture

    def _repr_html_(self) -> str:
        return f"<p>{escape(self._title())}</p>{super()._repr_html_()}"

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        image = f" of {self._class()}," if self._note() else ""
        return f"<{self.encoding} {self._kind}{image} with {self._size()}>"

    def __str__(self) -> str:
        return self.grammar() if len(self) <= _MOST_STATES_AS_TEXT else repr(self)
