"""Reading a word of letters with a grammar. The calls that are under way wait on a stack."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cayley_tilings.insertion.counters.table import WAIT, Configuration
from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.stacks.grammar import COUNTER, GrammarTable, edges, sizes_of
from cayley_tilings.support.budget import checkpoint

Word = tuple[Letter, ...]


class _Frame(NamedTuple):
    configuration: Configuration
    hidden: tuple[int, ...]
    """The number of slots behind each stand-in."""


_Stack = tuple[_Frame, ...]
"""The callers, and then the state that is reading."""


def accepts(table: GrammarTable, letters: Iterable[Letter]) -> bool:
    stack = _start(table)
    for letter in letters:
        checkpoint()
        if (following := dict(_after_letters(table, stack)).get(letter)) is None:
            return False
        stack = following
    return any(not table.runs[one[-1].configuration[0]] for one in _without_a_letter(table, stack))


def first_words(table: GrammarTable, most: int) -> dict[int, tuple[Word, tuple[int, ...]]]:
    """For each state that is met among so many stacks, a shortest word that leads to it, and the
    values of its counters there."""
    waiting = [_start(table)]
    words: dict[_Stack, Word] = {waiting[0]: ()}
    found: dict[int, tuple[Word, tuple[int, ...]]] = {}
    for source in waiting:
        checkpoint()
        for stack in _without_a_letter(table, source):
            state, values = stack[-1].configuration
            found.setdefault(state, (words[source], values))
        if len(found) == len(table.runs):
            break
        for letter, target in _after_letters(table, source) if len(words) < most else ():
            if target not in words:
                words[target] = (*words[source], letter)
                waiting.append(target)
    return found


def _start(table: GrammarTable) -> _Stack:
    return (_Frame((0, (1,) * table.runs[0].count(COUNTER)), ()),)


def _after_letters(table: GrammarTable, source: _Stack) -> Iterator[tuple[Letter, _Stack]]:
    """A letter tells which waits came before it, so each is met once."""
    for stack in _without_a_letter(table, source):
        yield from (pair for pair in _moves(table, stack) if pair[0].kind != WAIT)


def _moves(table: GrammarTable, stack: _Stack) -> Iterator[tuple[Letter, _Stack]]:
    configuration, hidden = stack[-1]
    for letter, target in edges(table, configuration, hidden):
        yield letter, (*stack[:-1], _Frame(target, hidden))


def _without_a_letter(table: GrammarTable, source: _Stack) -> list[_Stack]:
    """The stack, and those that calls, returns and waits lead to from it."""
    found = [source]
    for stack in found:
        (state, values), hidden = stack[-1]
        if (call := table.call_of(state)) is not None:
            sizes = sizes_of(table.runs[state], values, hidden)
            behind = tuple([sum(sizes[run] for run in runs) for runs in call.hidden])
            found.append((*stack, _Frame(call.window.at(values), behind)))
        elif table.is_exit(state) and len(stack) > 1:
            (caller, own), behind = stack[-2]
            if (jump := table.return_of(caller, state)) is not None:
                found.append((*stack[:-2], _Frame(jump.at(own + values), behind)))
        elif any(move.kind == WAIT for move in table.moves[state]):
            found += [target for letter, target in _moves(table, stack) if letter.kind == WAIT]
    return found
