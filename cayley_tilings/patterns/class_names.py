"""Reading a class whose name may say its family: `I_n(000)`, `(>,!=,>)`, `Av(12) in matchings`."""

from __future__ import annotations

import re

from cayley_tilings.patterns.basis import Basis, BasisLike, as_basis
from cayley_tilings.patterns.cayley_perm import is_from_permuta
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.patterns.family_choice import chosen_family, read_family
from cayley_tilings.patterns.notation import LATEX_LAYOUT, outside_math_mode
from cayley_tilings.patterns.relations import basis_of_triple, triple_in
from cayley_tilings.support.arguments import shown

_LETTER_I = r"\\(?:math(?:bf|rm|cal|sf)|textbf|boldsymbol)\s*\{\s*I\s*\}|\{\\bf I\}|\\?I|\U0001d408"
_INVERSION_SEQUENCES = re.compile(rf"(?:{_LETTER_I})(?:_n|_\{{n\}}| ?n|\u2099)?\s*(?=\(|\\left\()")
_WITH_FAMILY = re.compile(r"(.*\S)\s+in\s+([A-Za-z][A-Za-z ]*)")


def read_class(basis: BasisLike, family: Family) -> tuple[Basis, Family]:
    """The basis, and the family that it names or that is given. The two must not differ.

    >>> from cayley_tilings.patterns.family_choice import DEFAULT_FAMILY
    >>> read_class("I_n(00)", DEFAULT_FAMILY)
    ((CayleyPerm((0, 0)),), 'inversion')
    """
    if isinstance(basis, str):
        patterns, named = read_name(basis)
        return patterns, chosen_family(family, named, shown(basis))
    source = "this class (unlike its .basis)"
    return as_basis(basis), chosen_family(family, _family_of(basis), source)


def read_name(text: str) -> tuple[Basis, Family | None]:
    """The basis of a class, and its family if the text says it."""
    if found := _WITH_FAMILY.fullmatch(text.strip()):
        basis, implied = _read_patterns(found[1])
        return basis, chosen_family(read_family(found[2]), implied, shown(found[1]))
    return _read_patterns(text)


def _read_patterns(text: str) -> tuple[Basis, Family | None]:
    body = outside_math_mode(text)
    name = _INVERSION_SEQUENCES.match(body)
    brackets = body[name.end() :] if name else body.removeprefix("Av")
    if triple := triple_in(LATEX_LAYOUT.sub("", brackets)):
        return basis_of_triple(*triple), "inversion"
    if name:
        return as_basis(f"Av{brackets}"), "inversion"
    return as_basis(text), None


def _family_of(thing: object) -> Family | None:
    """That of a `LearntBasis`, or of a class of `permuta`."""
    if is_from_permuta(thing, "Av"):
        return UNRESTRICTED
    return next((name for name in FAMILIES if name == getattr(thing, "family", None)), None)
