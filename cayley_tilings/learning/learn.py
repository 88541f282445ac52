"""A basis conjectured from a list of words, or from a test for them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from cayley_tilings.av import Av
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.learning.examples import values_of
from cayley_tilings.learning.separation import Separation
from cayley_tilings.patterns.basis import Basis, as_basis, title, written_basis
from cayley_tilings.patterns.cayley_perm import CayleyPerm, PatternLike
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family, base_of, checked_family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.vincular import Pattern
from cayley_tilings.patterns.words import Word, standardise
from cayley_tilings.support.arguments import MAX_BASIS_SIZE, shown, whole_number
from cayley_tilings.support.budget import checkpoint, limits
from cayley_tilings.support.progress import Progress, waiting

MAX_WORDS = 2_000_000


@dataclass(frozen=True, repr=False)
class LearntBasis:
    """A conjecture: among the words of `family` with a size in `sizes`, the examples are exactly
    those that avoid `basis`. Nothing is known of other sizes. It iterates over its patterns, so
    `Av` takes it as a basis, with its `family`."""

    basis: Basis
    family: Family
    sizes: range
    examples: int
    non_examples: int

    def __iter__(self) -> Iterator[Pattern]:
        return iter(self.basis)

    def __repr__(self) -> str:
        first, last = self.sizes[0], self.sizes[-1]
        sizes = f"sizes {first} to {last}" if first < last else f"size {last}"
        return (
            f"conjectured basis: {title(self.basis, self.family)}\n"
            f"(checked on {sizes}; examples: {self.examples:,}, other words: {self.non_examples:,})"
        )

    def to_jsonable(self) -> dict[str, object]:
        """What `learn --json` prints."""
        return {
            "status": "conjecture",
            "basis": written_basis(self.basis, self.family),
            "family": self.family,
            "checked_from": self.sizes[0],
            "checked_to": self.sizes[-1],
            "examples": self.examples,
            "non_examples": self.non_examples,
        }


def learn_basis(
    examples: Iterable[PatternLike] | Callable[[Any], object] | Av,
    size: int | None = None,
    *,
    family: Family | None = None,
    pattern_size: int | None = None,
    timeout: float | None = None,
) -> LearntBasis:
    """Conjecture short classical and mesh patterns that the examples avoid and no other word does.

    The examples are a list of words, or a function that says whether a zero-based word is one, or
    a class. The other words are the rest of the family, which is by default that of the class or
    `"cayley"`. They run from size 1 or that of the shortest word listed, up to `size` or that of
    the longest. Patterns have at most `pattern_size` entries, by default one less than `size`,
    since patterns as long as the words describe any list. If none will do, `NoAnswerError` names a
    word that they cannot exclude.

    >>> found = learn_basis(lambda word: list(word) == sorted(word), 4)
    >>> found
    conjectured basis: Av(21)
    (checked on sizes 1 to 4; examples: 15, other words: 77)
    >>> Av(found).count(10)
    512
    """
    if family is None:
        family = examples.family if isinstance(examples, Av) else UNRESTRICTED
    family = checked_family(family)
    with limits(timeout=timeout), waiting():
        if isinstance(examples, Av) or callable(examples):
            test = examples.__contains__ if isinstance(examples, Av) else examples
            return _from_test(test, size, family, pattern_size)
        is_basis = hasattr(examples, "basis")  # A class of permuta iterates over that.
        if (
            is_basis
            or isinstance(examples, (str, bytes, Mapping))
            or not isinstance(examples, Iterable)
        ):
            raise InvalidInputError(
                f"the examples must be a list of words or a function, not {shown(examples)}"
            )
        placed = ((f"example {n}", values_of(word)) for n, word in enumerate(examples, start=1))
        return from_words(placed, size, family, pattern_size)


def from_words(
    placed: Iterable[tuple[str, Word]], size: int | None, family: Family, pattern_size: int | None
) -> LearntBasis:
    """Learn from words in either base, each with the place to name if it is at fault."""
    places = _zero_based(placed)
    if not places:
        raise InvalidInputError("there are no examples, apart from any empty word")
    size = max(map(len, places)) if size is None else whole_number(size, "the size", 1)
    if size < (least := min(map(len, places))):
        raise InvalidInputError(f"the size is {size}, but the shortest example has size {least}")
    longest, sizes = _longest(pattern_size, size), range(least, size + 1)
    words = list(map(tuple, _family_words(family, sizes)))
    examples = sorted((word for word in places if len(word) <= size), key=lambda w: (len(w), w))
    if outside := set(examples).difference(words):
        word = next(word for word in examples if word in outside)
        fault = f"is not one of the {FAMILIES[family].plural}"
        if not FAMILIES[family].skips_values and word != standardise(word):
            fault = f"skips a value, so it {fault}"
        raise InvalidInputError(f"{places[word]} {fault}")
    return _learnt(examples, [word for word in words if word not in places], family, sizes, longest)


def _from_test(
    test: Callable[[Any], object], size: int | None, family: Family, pattern_size: int | None
) -> LearntBasis:
    if size is None:
        raise InvalidInputError("give the size up to which words are tested, such as 6")
    sizes = range(1, whole_number(size, "the size", 1) + 1)
    longest = _longest(pattern_size, sizes[-1])
    examples: list[Word] = []
    others: list[Word] = []
    with Progress("Testing", "words") as progress:
        for word in progress.over(_family_words(family, sizes)):
            # A function that returns the sorted word, or nothing, must not pass for a test.
            if (answer := test(word)) not in (True, False):
                raise InvalidInputError(
                    f"the function must return True or False, but for {tuple(word)} it returned "
                    f"{shown(answer)}"
                )
            (examples if answer else others).append(tuple(word))
    return _learnt(examples, others, family, sizes, longest)


def _learnt(
    examples: list[Word], others: list[Word], family: Family, sizes: range, longest: int
) -> LearntBasis:
    separation = Separation(examples, sorted(others, key=lambda word: (len(word), word)), longest)
    if (word := separation.inseparable()) is not None:
        raise NoAnswerError(
            f"no basis with patterns of size at most {longest} describes the examples: "
            f"{write_word(word, base_of(family))} is not an example, but each such pattern in it "
            "is also in one"
        )
    patterns = separation.patterns()
    if len(patterns) > MAX_BASIS_SIZE:
        raise NoAnswerError(f"the basis found has more than {MAX_BASIS_SIZE:,} patterns")
    return LearntBasis(as_basis(patterns), family, sizes, len(examples), len(others))


def _longest(pattern_size: int | None, size: int) -> int:
    if pattern_size is None:
        return max(1, size - 1)
    return whole_number(pattern_size, "the size of the patterns", 1)


def _zero_based(placed: Iterable[tuple[str, Word]]) -> dict[Word, str]:
    """The words that are not empty, each with its first place and spelling."""
    places: dict[Word, str] = {}
    by_base: dict[int, str] = {}
    for place, values in placed:
        checkpoint()
        if not values:
            continue
        named, base = f"{place}: {shown(list(values))}", min(values)
        if base > 1:
            raise InvalidInputError(f"{named} is not a word, since it has neither a 0 nor a 1")
        by_base.setdefault(base, named)
        if len(by_base) > 1:  # A spreadsheet turns 001 into 1, which is another word.
            raise InvalidInputError(
                f"the words must all start at 0 or all at 1, but {by_base[0]} starts at 0, and "
                f"{by_base[1]} at 1; a spreadsheet may have dropped leading zeros"
            )
        places.setdefault(tuple([value - base for value in values]), named)
    return places


def _family_words(family: Family, sizes: range) -> Iterator[Word]:
    everything, total = Av([], family), 0
    for size in range(1, sizes.stop):
        if (total := total + everything.count(size)) > MAX_WORDS:
            raise InvalidInputError(
                f"there are more than {MAX_WORDS:,} {FAMILIES[family].plural} of size at most "
                f"{size}, too many to compare; give a size of at most {size - 1}"
            )
    for size in sizes:
        for word in (CayleyPerm if FAMILIES[family].is_unrestricted else everything).of_length(
            size
        ):
            checkpoint()
            yield word
