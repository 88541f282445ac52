"""The commands `automaton`, `grammar` and `spec`."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from cayley_tilings.av import Av
from cayley_tilings.cli.common import (
    PICTURES,
    print_json,
    print_picture,
    read_basis,
    require_format,
)
from cayley_tilings.drawing.tikz import escape
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.encoding.letters import as_letters, likely_encoding
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.stacks.public import Grammar
from cayley_tilings.methods import requested
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import title
from cayley_tilings.series.algebraic.function import written_polynomial

if TYPE_CHECKING:
    from cayley_tilings.searching.result import CayleySpecification

_WORD = re.compile(r"[][()\d\s,ε]*")
"""What an alphabet reads. It names no letters, and so suggests no encoding."""
_PLACING = re.compile(r"p\s*[(_]")


_Machine = Automaton | CounterAutomaton | Grammar


def automaton(options: Namespace) -> None:
    _show(options, _automaton)


def grammar(options: Namespace) -> None:
    _show(options, lambda av, chosen: av.grammar(chosen.encoding))


def _show(options: Namespace, find: Callable[[Av, Namespace], _Machine]) -> None:
    av = Av(read_basis(options), options.family)
    if options.accepts is not None:
        require_format(options, "--accepts", "text")
        if _PLACING.search(options.accepts):
            raise InvalidInputError(
                "an automaton of the alphabet encoding reads the word itself, such as 2131, and "
                "not its letters p(i,j)"
            )
        has_letters = options.encoding is None and not _WORD.fullmatch(options.accepts)
        if has_letters and (letters := as_letters(options.accepts)):
            options.encoding = likely_encoding(letters)
    if options.state is not None:
        require_format(options, "--state", "text", "json", *PICTURES)
    machine = find(av, options)
    if options.accepts is not None:
        verdict = "accepted" if machine.accepts(options.accepts) else "rejected"
        print(f"{verdict}\n{machine._note()}".rstrip("\n"))
    elif options.state is not None:
        _print_state(machine, options)
    elif options.format == "json":
        print_json(machine.to_jsonable())
    elif options.format == "dot" and not isinstance(machine, Grammar):
        print(machine.to_dot())
    elif options.format in PICTURES:
        print_picture(machine, options.format)
    elif options.format == "latex":
        print(f"% {escape(machine._title())}")
        print(machine._explained(latex=True))
    else:
        print(machine._title(), machine._explained(latex=False), sep="\n\n")


def _automaton(av: Av, options: Namespace) -> Automaton | CounterAutomaton:
    has_no_other_kind = options.encoding and not ENCODINGS[options.encoding].fills_slots
    if options.counters or has_no_other_kind:
        return av.counter_automaton(options.encoding)
    try:
        return av.automaton(options.encoding)
    except NoAnswerError as error:
        raise NoAnswerError(str(error).replace("counter_automaton()", "--counters")) from None


def _print_state(machine: _Machine, options: Namespace) -> None:
    tiling, note = machine.tiling(options.state), machine._note()
    if options.format == "json":
        image = {"symmetry": machine._read.symmetry, "note": note} if note else {}
        print_json({**tiling.to_jsonable(), **image})
    elif options.format in PICTURES:
        print_picture(machine._noted(tiling._picture()), options.format)
    else:
        print(f"{tiling._written(base=1)}\n{note}".rstrip("\n"))


def specification(options: Namespace) -> None:
    av = Av(read_basis(options), options.family)
    if options.rule is not None:
        require_format(options, "--rule", *PICTURES)

    from cayley_tilings.specifications import rule_display
    from cayley_tilings.strategies.packs import CayleyPack

    pack = getattr(CayleyPack, options.pack)() if options.pack else None
    if options.fusion and pack is None:
        found = requested.with_fusion(av._counting())
    else:
        found = av.specification(pack.make_fusion() if pack and options.fusion else pack)
    name = title(av.basis, av.family)
    if options.format == "json":
        print_json(found.to_jsonable())
    elif options.format in PICTURES:
        picture = found if options.rule is None else found.rule_picture(options.rule)
        print_picture(picture, options.format)
    elif options.format == "html":
        print(rule_display.specification_page(found, name, list(_facts(av, found))))
    elif options.format == "latex":
        print(rule_display.specification_latex(found))
    else:
        print(name, rule_display.specification_text(found, base=1), "", sep="\n")
        for fact in _facts(av, found):
            print(fact)


def _facts(av: Av, found: CayleySpecification) -> Iterator[str]:
    if not found.has_generating_function():
        terms = ", ".join(str(found.count_objects_of_size(size)) for size in range(11))
        yield f"terms from n = 0: {terms}"
        factorial = grows_factorially(av.basis, av.family)
        verdict = "not algebraic" if factorial else "this program found none"
        yield f"generating function: {verdict}; the rules give any number of terms"
        return
    yield f"minimal polynomial: {written_polynomial(found._function, 'text')}"
    if formula := found._function.written("text"):
        yield f"generating function: {formula}"
