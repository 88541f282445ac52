"""A counter automaton as a grammar whose symbols carry counters, and as labelled arrows."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Move
from cayley_tilings.series.notation import linear_combination

COUNTER_NAMES = "abcgh"
_STATE_NAMES = "SABCDEGHJKLMNPQRTUVWYZ"
_OPTIONS_PER_LATEX_LINE = 2

_Sum = Counter[str]
"""The coefficient of each name; the empty name stands for 1."""


class CounterMove(NamedTuple):
    """If `condition` holds, the letter of this kind and flag may go in `slot`, and leads to the
    state `target` with `counters`. Those three are formulas in the source's counters a, b, c, g, h
    and, if the condition names it, in i, the place of the slot in its run."""

    condition: str
    kind: str
    slot: str
    flag: int
    target: int
    counters: tuple[str, ...]


def state_names(table: CounterTable, subscript: str = "{}") -> list[str]:
    """S, A, B, ..., or S0, S1, ... if letters run out. The accepting state has the empty name."""
    if len(table.runs) > len(_STATE_NAMES):
        return [f"S{subscript.format(s)}" * bool(runs) for s, runs in enumerate(table.runs)]
    names = iter(_STATE_NAMES)
    return [next(names) if runs else "" for runs in table.runs]


def written_move(table: CounterTable, state: int, move: Move) -> CounterMove:
    conditions, values = [], []
    own = table.counter_of(state, move)
    for counter, (least, onwards) in enumerate(table.ranges(state, move)):
        name = COUNTER_NAMES[counter]
        values.append(Counter({name: 1} if onwards else {"": least}))
        if counter == own and move.goes_anywhere:
            conditions.append(f"1 < i < {name}")
        elif least > 1 or not onwards:
            conditions.append(f"{name} > {least - 1}" if onwards else f"{name} = {least}")
    counters = iter(values)
    sizes = [next(counters) if is_counter else Counter({"": 1}) for is_counter in table.runs[state]]
    if move.before is not None:
        before = Counter({"": move.before})
    elif move.after is None:
        before = Counter({"i": 1, "": -1})
    else:
        before = _total(-1 - move.after, sizes[move.run])
    after = _total(-1, sizes[move.run], Counter({name: -times for name, times in before.items()}))
    piece = {**dict(enumerate(values)), BEFORE: before, AFTER: after}
    lengths = (_total(constant, *map(piece.__getitem__, ps)) for constant, ps in move.lengths)
    slot = _written(_total(1, *sizes[: move.run], before))
    return CounterMove(
        ", ".join(conditions),
        move.kind,
        slot,
        move.flag,
        move.target,
        tuple(map(_written, lengths)),
    )


def grammar(table: CounterTable, latex: bool) -> str:
    names = state_names(table, "_{{{}}}" if latex else "{}")
    lines = []
    for state, runs in enumerate(table.runs):
        if not runs:
            continue
        symbol = _applied(names[state], tuple(COUNTER_NAMES[: sum(runs)]))
        counters = iter(COUNTER_NAMES)
        sizes = ", ".join(next(counters) if is_counter else "1" for is_counter in runs)
        options: dict[str, list[str]] = {}
        for move in (written_move(table, state, m) for m in table.moves[state]):
            letter = _letter(move, "_{{{},{}}}" if latex else "({},{})")
            option = f"{letter} {_applied(names[move.target], move.counters)}".rstrip()
            options.setdefault(move.condition, []).append(option)
        lines += (_latex_rules if latex else _text_rules)(symbol, sizes, options)
    if not latex:
        return "\n".join(lines)
    rows = " \\\\\n  ".join(lines)
    return f"{{\\allowdisplaybreaks\\begin{{align*}}\n  {rows}\n\\end{{align*}}}}"


def arrows(table: CounterTable, subscript: str) -> dict[tuple[int, int], list[str]]:
    """The labels between each pair of states: condition, letters, and the target's counters."""
    letters: dict[tuple[int, int, str, tuple[str, ...]], list[str]] = {}
    for state, row in enumerate(table.moves):
        for move in (written_move(table, state, m) for m in row):
            key = state, move.target, move.condition, move.counters
            letters.setdefault(key, []).append(_letter(move, subscript))
    labels: dict[tuple[int, int], list[str]] = {}
    for (state, target, condition, counters), written in letters.items():
        label = f"{condition.replace(' ', '')}: " * bool(condition) + " ".join(written)
        labels.setdefault((state, target), []).append(f"{label} {_applied('', counters)}".rstrip())
    return labels


def _text_rules(symbol: str, sizes: str, options: dict[str, list[str]]) -> list[str]:
    width = max(map(len, options), default=0)
    rules = [f"  {when:{width}} -> {' | '.join(found)}" for when, found in options.items()]
    return [f"{symbol}, with runs of length {sizes}", *(rules or ["  -> (nothing)"])]


def _latex_rules(symbol: str, sizes: str, options: dict[str, list[str]]) -> list[str]:
    lines = [rf"{symbol} &\ \text{{has runs of length }} {sizes}"]
    for when, found in options.items():
        for at in range(0, len(found), _OPTIONS_PER_LATEX_LINE):
            line = r" \mid ".join(found[at : at + _OPTIONS_PER_LATEX_LINE])
            start = r"&\quad \mid" if at else rf"{{\scriptstyle {when}}} &\to"
            lines.append(f"{start} {line.replace('l_', chr(92) + 'ell_')}")
    return lines


def _letter(move: CounterMove, subscript: str) -> str:
    return move.kind + subscript.format(move.slot, move.flag)


def _applied(name: str, arguments: tuple[str, ...]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name


def _total(constant: int, *parts: _Sum) -> _Sum:
    total = Counter({"": constant})
    for part in parts:
        total.update(part)
    return total


def _written(total: _Sum) -> str:
    terms = [(total[name], name) for name in (*COUNTER_NAMES, "i", "")]
    return linear_combination(terms, "").replace(" ", "")
