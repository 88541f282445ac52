"""A counter automaton as a grammar whose symbols carry counters, and as labelled arrows."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple, cast

from cayley_tilings.drawing.graphs import Row
from cayley_tilings.drawing.latex import LINE, width
from cayley_tilings.insertion.automata.grammar import block, broken
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Move
from cayley_tilings.patterns.notation import EMPTY_WORD
from cayley_tilings.series.notation import COLUMNS, linear_combination

COUNTER_NAMES = "abcgh"
_STATE_NAMES = "SABCDEGHJKLMNPQRTUVWYZ"
_ALWAYS = "always"
_IN_LATEX = str.maketrans({"ℓ": r"\ell", EMPTY_WORD: r"\varepsilon"})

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


class AlphabetMove(NamedTuple):
    """A `CounterMove` of the alphabet encoding. The `closed` slots, such as `i+1..a`, are those of
    the source whose values are no longer allowed."""

    condition: str
    kind: str
    slot: str
    flag: int
    target: int
    counters: tuple[str, ...]
    closed: tuple[str, ...]


def state_names(table: CounterTable, subscript: str = "{}") -> list[str]:
    """S, A, B, ..., or S0, S1, ... if letters run out. The accepting state has the empty name."""
    states, accepting = range(len(table.runs)), table.accepting
    if len(states) > len(_STATE_NAMES):
        return ["" if state == accepting else "S" + subscript.format(state) for state in states]
    names = iter(_STATE_NAMES)
    return ["" if state == accepting else next(names) for state in states]


def written_move(table: CounterTable, state: int, move: Move) -> CounterMove | AlphabetMove:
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
    slot = _total(1, *sizes[: move.run], before)
    written = CounterMove(
        ", ".join(conditions),
        move.kind,
        _written(slot),
        move.flag,
        move.target,
        tuple(map(_written, lengths)),
    )
    return AlphabetMove(*written, _closed(move, sizes, slot)) if table.ends else written


def _closed(move: Move, sizes: list[_Sum], slot: _Sum) -> tuple[str, ...]:
    """The closed slots, in as few intervals as can hold them."""
    spans = {r: (_total(1, *sizes[:r]), _total(0, *sizes[: r + 1])) for r in range(len(sizes))}
    first, last = spans[move.run]
    spans |= {BEFORE: (first, _total(-1, slot)), move.run: (slot, slot)}
    spans[AFTER] = _total(1, slot), last
    joined: list[list[_Sum]] = []
    for start, end in map(spans.__getitem__, move.closed):
        if joined and _written(_total(1, joined[-1][1])) == _written(start):
            joined[-1][1] = end
        else:
            joined.append([start, end])
    return tuple("..".join(dict.fromkeys(map(_written, span))) for span in joined)


def rows(table: CounterTable, state: int, subscripts: bool) -> list[Row]:
    """The moves of a state, with one row for each condition."""
    names = state_names(table, "_{{{}}}" if subscripts else "{}")
    options: dict[str, list[str]] = {}
    for move in (written_move(table, state, m) for m in table.moves[state]):
        letter = _letter(move, "_{{{},{}}}" if subscripts else "({},{})")
        option = f"{letter} {applied(names[move.target], move.counters)}".rstrip()
        options.setdefault(move.condition, []).append(option.replace("l_", "ℓ_"))
    if table.ends and table.ends[state]:
        options.setdefault("", []).append(EMPTY_WORD)
    symbol = applied(names[state], tuple(COUNTER_NAMES[: sum(table.runs[state])]))
    return [Row(symbol, when, found) for when, found in (options or {"": []}).items()]


def run_lengths(table: CounterTable, state: int) -> str:
    counters = iter(COUNTER_NAMES)
    return ", ".join(next(counters) if is_counter else "1" for is_counter in table.runs[state])


def introduction(table: CounterTable, state: int) -> str:
    """A sentence that names a state and its runs."""
    symbol, lengths = rows(table, state, subscripts=True)[0].state, run_lengths(table, state)
    runs = f"{'runs' if ',' in lengths else 'one run'} of length ${lengths}$"
    return f"*State* ${symbol}$ has {runs if lengths else 'no slots'}."


def grammar(table: CounterTable, latex: bool) -> str:
    return "\n".join(
        rules(rows(table, state, latex), run_lengths(table, state), latex)
        for state in range(len(table.runs))
        if state != table.accepting
    )


def rules(found: list[Row], sizes: str, latex: bool) -> str:
    """The rows of one state, under a line with the sizes of its runs."""
    return _latex_rules(found, sizes) if latex else _text_rules(found, sizes)


def legend(table: CounterTable) -> str:
    """How to read the counters, with formulas between dollar signs."""
    text = f"{legend_of_runs(table)} A state's runs are listed in the order of their slots."
    if table.counters:
        text += " A row of moves applies whenever its condition holds, and several rows may apply."
    if any(move.goes_anywhere for row in table.moves for move in row):
        text += " A row whose condition names $i$ applies once for each such $i$."
    return text


def legend_of_runs(table: CounterTable) -> str:
    text = "A run is a block of neighbouring slots that play the same part."
    counter = " A counter, such as $a$, holds the number of slots in a run, which is at least 1."
    return text + counter if table.counters else text


def legend_of_alphabet(table: CounterTable) -> str:
    """Where a word of the alphabet encoding starts and ends."""
    start = state_names(table, "_{{{}}}")[0]
    if table.is_sieved:
        text = f"The words over an alphabet of $k$ values start from ${start}(k)$."
    else:
        text = f"The start is ${applied(start, ('1',) * sum(table.runs[0]))}$, with one value."
    text += (
        " Each state lists the letters that may come next, each followed by the state that it "
        "leads to, and $\\varepsilon$ if the word may end there."
    )
    closed = (written_move(table, s, m) for s, row in enumerate(table.moves) for m in row)
    if any(".." in span for move in closed for span in cast(AlphabetMove, move).closed):
        text += " Two dots stand for all the slots from one number to the other."
    return text


def arrows(table: CounterTable, subscript: str) -> dict[tuple[int, int], list[str]]:
    """The labels between each pair of states: condition, letters, and the target's counters."""
    letters: dict[tuple[int, int, str, tuple[str, ...]], list[str]] = {}
    for state, row in enumerate(table.moves):
        for move in (written_move(table, state, m) for m in row):
            key = state, move.target, move.condition, move.counters
            letters.setdefault(key, []).append(_letter(move, subscript))
    labels: dict[tuple[int, int], list[str]] = {}
    for (state, target, condition, counters), written in letters.items():
        label = " ".join(written)
        if condition:
            label = f"{condition.replace(' ', '')}: {label}"
        labels.setdefault((state, target), []).append(f"{label} {applied('', counters)}".rstrip())
    return labels


def _text_rules(found: list[Row], sizes: str) -> str:
    lines = [f"{found[0].state}, with " + (f"runs of length {sizes}" if sizes else "no slots")]
    wide = max(len(row.condition or _ALWAYS) for row in found)
    for _, when, options in found:
        first, *rest = options or ["(nothing)"]
        lines.append(f"  {when or _ALWAYS:{wide}} -> {first}")
        for option in rest:
            if len(lines[-1]) + len(option) + 3 > COLUMNS:
                lines.append(" " * (wide + 3))
            lines[-1] += f" | {option}"
    return "\n".join(lines)


def _latex_rules(found: list[Row], sizes: str) -> str:
    symbol = found[0].state
    room = LINE - 35 - max(width(symbol), *(width(row.condition or _ALWAYS) for row in found))
    lines = [rf"{symbol} &\text{{, with {'runs of length ' if sizes else 'no slots'}}} {sizes}"]
    for _, when, options in found:
        moves = broken([option.translate(_IN_LATEX) for option in options], r"\mid", room)
        lines.append((when or rf"\text{{{_ALWAYS}}}") + r" &\to " + (moves or r"\emptyset"))
    return block(lines, latex=True)


def _letter(move: CounterMove | AlphabetMove, subscript: str) -> str:
    closed = ",".join(move.closed) if isinstance(move, AlphabetMove) else ""
    letter = move.kind + subscript.format(move.slot, move.flag)
    return f"{letter}[{closed}]" if closed else letter


def applied(name: str, arguments: tuple[str, ...]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name


def _total(constant: int, *parts: _Sum) -> _Sum:
    total = Counter({"": constant})
    for part in parts:
        total.update(part)
    return total


def _written(total: _Sum) -> str:
    terms = [(total[name], name) for name in (*COUNTER_NAMES, "i", "")]
    return linear_combination(terms, "").replace(" ", "")
