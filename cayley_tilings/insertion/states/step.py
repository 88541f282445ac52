"""What the insertion steps share: compact states, and the step from one to the next.

A state is the paper's factored tiling: slots, and the obstructions that the points still to come
must avoid. The obstructions are held as *remainders*. A remainder is what is still missing from an
occurrence of a basis pattern, with the set of slots open to each of its parts, so it stands for
every obstruction that grids it within those sets. A state of 100 obstructions has about five
remainders, and what a letter does to a remainder is worked out once.

For example, take Av(231) horizontally. At the start there is one slot, and the whole pattern is
missing. Its three values are open to that slot, which is the bit set 1:

>>> from cayley_tilings.insertion.states.horizontal import HorizontalStep
>>> step = HorizontalStep()
>>> shape, pattern = start = step.start([(1, 2, 0)], "cayley")
>>> shape.size, pattern.form[0], pattern.slots
(1, (1, 2, 0), (1, 1, 1))

The letter m(1,0) puts a point in the middle, and leaves slot 1 below it and slot 2 above. If the
point is not used, all of 231 is still missing, now from either slot (the bit set 3). If it is the
2, then 31 is missing, with its lower value in slot 1 and its upper value in slot 2 (the bit set 2):

>>> shape, *remainders = middle = step.follow(start, [Letter("m", 1, 0)])
>>> sorted((remainder.form[0], remainder.slots) for remainder in remainders)
[((1, 0), (1, 2)), ((1, 2, 0), (3, 3, 3))]

Filling slot 2 next leaves only the 1 missing, and slot 1 is sure to get a point, so that state is
empty. Filling slot 1 first leads back to the start:

>>> step.follow(middle, [Letter("f", 2, 0)]), step.follow(middle, [Letter("f", 1, 0)]) == start
(None, True)
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, ClassVar, NamedTuple, TypeVar

from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, growth, sides
from cayley_tilings.insertion.states import cells
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.patterns.family_record import Kinds as Kinds
from cayley_tilings.patterns.words import Bonded, Word, forced_occurrences
from cayley_tilings.support.budget import checkpoint

# A missed embedding only leaves a redundant remainder, and long patterns have too many to try.
_MOST_EMBEDDINGS = 256
GROWTHS = (-1, 0, 1, 2)

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Table(dict[_Key, _Value]):
    """A function that remembers its values, and is read at the speed of a dict."""

    __slots__ = ("_function",)

    def __init__(self, function: Callable[[_Key], _Value]) -> None:
        self._function = function

    def __missing__(self, key: _Key) -> _Value:
        return self.setdefault(key, self._function(key))


Form = tuple[Word, int]
"""A pattern, and how it is tied. Vertically that is whether its least value must equal the current
maximum. Horizontally it is a bit set of the entries that must directly follow the point before."""
Slots = tuple[int, ...]
"""For each part of a pattern, in the order of the slots, a bit set of the slots open to it."""


class Remainder:
    """An interned form with its slots, and with its free cells if it comes from a mesh pattern.
    Equal remainders are the same object."""

    __slots__ = ("compared", "fatal_moves", "form", "free", "slots", "stronger")

    def __init__(self, key: tuple[Any, ...]) -> None:
        self.form: Form = key[0]
        self.slots: Slots = key[1]
        self.free: cells.Free = key[2] if len(key) > 2 else ()
        self.compared: set[Remainder] = {self}
        self.stronger: set[Remainder] = set()
        """Those among `compared` that make this one redundant."""
        self.fatal_moves = 0
        """The bits of some moves that are known to complete it."""


class Layout(NamedTuple):
    """The slots of a state. `old` and `new` are bit sets: which slots take a value that has been
    placed already, and which take one that has not. The family restricts the new values."""

    size: int
    old: int
    new: int
    family: Family
    low: int = 0
    """A bit set of slots, by which a step remembers the last letter if the family depends on it."""


class Move:
    """An interned letter, with its table of images."""

    __slots__ = ("bit", "growth", "images", "letter", "needs")

    def __init__(self, step: Step, letter: Letter) -> None:
        self.letter, self.growth = letter, growth(letter, step.name)
        self.bit = _bit(letter)
        self.needs = sum(map(_bit, step.weaker(letter)))
        """The bits of the moves alive whenever this one is, in a classical Cayley class."""
        self.images: Table[Remainder, tuple[Remainder, ...]] = Table(
            lambda remainder: step.interned_images(remainder, letter)
        )


class Shape:
    """An interned layout, with its tables."""

    __slots__ = ("after", "fitted", "layout", "letters", "moves", "size")

    def __init__(self, step: Step, layout: Layout) -> None:
        self.layout, self.size = layout, layout.size
        self.after: Table[Move, Shape] = Table(
            lambda move: step.shapes[step.next_layout(layout, move.letter)]
        )
        self.fitted: Table[Remainder, Remainder | None] = Table(lambda r: step.fit(r, layout))
        self.moves: Table[int, list[Move]] = Table(lambda change: step.moves(layout, change))
        """The moves that change the number of slots by a given amount."""
        self.letters: Table[int, tuple[Letter, ...]] = Table(self._letters)
        """The letters of a bit set of moves, in order of growth."""

    def _letters(self, bits: int) -> tuple[Letter, ...]:
        moves = self.moves
        return tuple([move.letter for g in GROWTHS for move in moves[g] if move.bit & bits])


State = tuple[Any, ...]
"""A `Shape` followed by remainders. It is flat because millions are kept."""


class Step(ABC):
    """The insertion step of one encoding. Its tables serve any number of classes and threads.

    They need no lock. An entry is published whole by `setdefault`, which picks one winner, and a
    comparison is marked as made only after its outcome is stored.
    """

    name: ClassVar[EncodingName]

    def __init__(self) -> None:
        self.remainders: Table[tuple[Any, ...], Remainder] = Table(Remainder)
        self.shapes: Table[Layout, Shape] = Table(lambda layout: Shape(self, layout))
        self.fatal = self.remainders[((), False), ()]
        self.entries = 0
        """A measure of the tables' size."""
        self._moves: Table[Letter, Move] = Table(lambda letter: Move(self, letter))
        self._slot_moves: Table[tuple[int, Kinds, int], list[Move]] = Table(self._moves_of_slot)
        self._embeddings: Table[tuple[Form, Form], tuple[tuple[int, ...], ...]] = Table(
            lambda pair: tuple(set(islice(self.embeddings(*pair), _MOST_EMBEDDINGS)))
        )

    @abstractmethod
    def start(self, basis: Iterable[Word | Bonded], family: Family) -> State | None:
        """The state of the single slot, or None if it is plainly empty."""

    @abstractmethod
    def kinds(self, layout: Layout, index: int) -> Kinds:
        """The letters that the layout and its family allow in a slot."""

    @abstractmethod
    def next_layout(self, layout: Layout, letter: Letter) -> Layout:
        """The slots after a letter."""

    @abstractmethod
    def weaker(self, letter: Letter) -> Iterator[Letter]:
        """The letters that insert the same point and leave one slot fewer."""

    @abstractmethod
    def detour(self, layout: Layout) -> Letter | None:
        """The letter that a family may need, besides those that fill a slot, to finish a word."""

    @abstractmethod
    def images(self, remainder: Remainder, letter: Letter) -> Iterator[tuple[Form, Sequence[int]]]:
        """What a remainder becomes if the inserted point is not its next point, and if it is."""

    @abstractmethod
    def fit(self, remainder: Remainder, layout: Layout) -> Remainder | None:
        """The remainder without the slots that the layout denies it; None if it cannot occur."""

    @abstractmethod
    def embeddings(self, small: Form, large: Form) -> Iterator[tuple[int, ...]]:
        """For each occurrence of one form in another, the parts that it uses."""

    @abstractmethod
    def settle(self, shape: Shape, remainders: Collection[Remainder]) -> State | None:
        """The state with these remainders, or None if they plainly leave a slot unfillable."""

    def shaded_images(self, remainder: Remainder, letter: Letter) -> Iterator[Remainder | None]:
        """As `images`, for a remainder with shaded cells, in a step that can have one."""
        raise NotImplementedError

    def borders(self, layout: Layout) -> int:
        """The bit set of the slots that take other letters than the next one does."""
        _, old, new, _, low = layout
        return old ^ old >> 1 | new ^ new >> 1 | low ^ low >> 1

    def relaxed(self, state: State) -> State:
        """The state without the conditions that deleting a point can break. It has all the words of
        the state."""
        layout = state[0].layout
        if FAMILIES[layout.family].is_classical:
            return state
        return (self.shapes[layout._replace(family=UNRESTRICTED, low=0)], *state[1:])

    def apply(self, shape: Shape, remainders: Sequence[Remainder], move: Move) -> State | None:
        """The state after a move, or None if it is plainly empty."""
        images = move.images
        found: list[Remainder] = []
        for remainder in remainders:
            found += images[remainder]
        return None if self.fatal in found else self.settle(shape.after[move], found)

    def follow(self, state: State | None, letters: Iterable[Letter]) -> State | None:
        """The state after some letters, or None if one is not allowed or plainly empties it."""
        for letter in letters:
            checkpoint()
            if (
                state is None
                or letter.kind not in self.kinds(state[0].layout, letter.slot - 1)[letter.flag]
            ):
                return None
            state = self.apply(state[0], state[1:], self._moves[letter])
        return state

    def moves(self, layout: Layout, change: int) -> list[Move]:
        moves: list[Move] = []
        for index in range(layout.size):
            moves += self._slot_moves[index + 1, self.kinds(layout, index), change]
        self.entries += 1 + len(moves)
        return moves

    def minimal(self, shape: Shape, remainders: Collection[Remainder]) -> State:
        """The state of those remainders that can occur in the shape and are not redundant."""
        fitted: set[Any] = set(map(shape.fitted.__getitem__, remainders))
        fitted.discard(None)
        kept = []
        for remainder in fitted:
            if not fitted <= remainder.compared:
                self._compare(remainder, fitted - remainder.compared)
            if remainder.stronger.isdisjoint(fitted):
                kept.append(remainder)
        kept.sort(key=id)
        return (shape, *kept)

    def is_redundant(self, remainder: Remainder, others: set[Remainder]) -> bool:
        """Whether avoiding one of the others is enough to avoid it. `minimal` has this inline."""
        if not others <= remainder.compared:
            self._compare(remainder, others - remainder.compared)
        return not remainder.stronger.isdisjoint(others)

    def stronger_than(self, remainder: Remainder, others: Iterable[Remainder]) -> list[Remainder]:
        """Those of the others that make it redundant, worked out afresh."""
        form, slots, stronger = remainder.form, remainder.slots, []
        for other in others:
            for parts in self._embeddings[other.form, form]:
                for part, open_slots in zip(parts, other.slots):  # noqa: B905
                    if slots[part] & ~open_slots:
                        break
                else:
                    if not other.free or _shades(other, remainder):
                        stronger.append(other)
                    break
        return stronger

    def intern(
        self, form: Form, slots: Sequence[int], single_valued: int = 0, free: cells.Free = ()
    ) -> Remainder | None:
        """The remainder, less the slots that the order of its parts rules out; None if it cannot
        occur. No two parts may share a slot in the bit set `single_valued`."""
        narrowed = []
        least = 1
        for open_slots in slots:
            open_slots &= -least
            if not open_slots:
                return None
            narrowed.append(open_slots)
            least = open_slots & -open_slots
            if least & single_valued:
                least <<= 1
        allowed = -1
        for part in range(len(narrowed) - 1, -1, -1):
            narrowed[part] = open_slots = narrowed[part] & allowed
            most = 1 << open_slots.bit_length() - 1
            allowed = most - 1 if most & single_valued else 2 * most - 1
        self.entries += 1
        if free and (free := cells.trimmed(free, narrowed, single_valued)):
            return self.remainders[form, tuple(narrowed), free]
        return self.remainders[form, tuple(narrowed)]

    def interned_images(self, remainder: Remainder, letter: Letter) -> tuple[Remainder, ...]:
        if remainder.free:
            images = list(self.shaded_images(remainder, letter))
        else:
            images = [self.intern(form, slots) for form, slots in self.images(remainder, letter)]
        if self.fatal in images:
            remainder.fatal_moves |= _bit(letter)
        return tuple([image for image in images if image is not None])

    def _moves_of_slot(self, key: tuple[int, Kinds, int]) -> list[Move]:
        slot, kinds, change = key
        moves = [self._moves[Letter(kind, slot, flag)] for flag in (1, 0) for kind in kinds[flag]]
        return [move for move in moves if move.growth == change]

    def _compare(self, remainder: Remainder, others: set[Remainder]) -> None:
        remainder.stronger.update(self.stronger_than(remainder, others))
        remainder.compared |= others
        self.entries += len(others)


def _shades(small: Remainder, large: Remainder) -> bool:
    """Whether each occurrence of a remainder holds one of another, which has shaded cells."""
    for at in islice(forced_occurrences(small.form, large.form), _MOST_EMBEDDINGS):
        parts = sorted({large.form[0][index] for index in at})
        fits = not any(large.slots[p] & ~s for p, s in zip(parts, small.slots, strict=True))
        if fits and cells.keeps_clear(small.free, large.form, large.slots, large.free, at):
            return True
    return False


def fatal_moves(remainders: Iterable[Remainder]) -> int:
    """The bits of some moves that are not worth trying. With adjacency, most moves are such."""
    bits = 0
    for remainder in remainders:
        bits |= remainder.fatal_moves
    return bits


def _bit(letter: Letter) -> int:
    before, after = sides(letter)
    return 1 << 8 * (letter.slot - 1) + 4 * letter.flag + 2 * before + after


def divide(slots: int, index: int, pieces: int) -> int:
    """A bit set of slots, after the slot at `index` is replaced by `pieces` slots."""
    inside = (1 << pieces) - 1 << index if slots >> index & 1 else 0
    return slots & (1 << index) - 1 | inside | slots >> index + 1 << index + pieces
