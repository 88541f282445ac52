"""THE CLAIM. An ENCODING builds a word one POINT at a time, and records each step as a LETTER. It
keeps a row of SLOTS, where points can still come. A letter has a slot, a kind, and a flag of 0 or
1. INSERTIONS defines the vertical and horizontal encodings, and ALPHABETS and POSITIONS the others.

A STATE of an automaton divides the slots into RUNS. A run is one slot, or a COUNTER holds its
length, which is positive. A MOVE reads the letters of one kind and flag in one run. In the file,
runs count from 1 and states from 0. Here is a move, in a state whose runs are ["a", "b"]:
  {"run": 1, "kind": "l", "flag": 1, "when": {"before": 0}, "to": 5, "lengths": [[1, "after", "b"]]}
Its VARIABLES are the other counter, b, and the numbers of slots of its own run before and after the
letter's. It applies if those in "when" have those values and the others are positive. It leads to
state 5, whose one counter becomes 1 + after + b.

A PATH starts in state 0 with one slot, and reads each letter by a move that applies. It may end in
a state with no runs or, in an alphabet, in one whose "ends" is true. The claim is that the paths
that end after at least one point are the encodings of the non-empty members, each once. (For Cayley
permutations in an alphabet it is a little different: see ALPHABETS.) The empty word is a member
unless the empty pattern is in the basis, and in that case nothing is.

The evidence is a list of NODES, from 0. A node gives its "state", its "obstructions", and as "next"
the node that each move of its state leads to. The next parts explain its other keys.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from cayley_tilings.checker.classes import (
    FAMILIES,
    SYMMETRIES,
    Pattern,
    class_name,
    read_pattern,
    read_set,
)
from cayley_tilings.checker.reading import (
    choice,
    expect,
    fields,
    integers,
    items,
    mistaken,
    number,
    require,
)

KINDS = {
    "vertical": ("f", "l", "r", "m"),
    "horizontal": ("f", "d", "u", "m"),
    "alphabet": ("p",),
    "positions": ("f", "s"),
}
READS = {
    "vertical": ("cayley", "rgf", "modified"),
    "horizontal": ("cayley", "rgf", "matching", "modified"),
    "alphabet": ("cayley", "rgf", "inversion", "ascent"),
    "positions": ("inversion",),
}
BY_VALUE = ("vertical", "positions")  # The other two go from left to right.
LARGEST_CONSTANT = 100
ONE_SLOT, SUPPLY = "", "supply"  # In place of the name of a counter. Only nodes have a supply.

Word = tuple[int, ...]


class Move(NamedTuple):
    run: int
    kind: str
    flag: int
    when: dict[str, int]  # The values that variables must have. Any other must be positive.
    target: int
    lengths: list[tuple[int, list[str]]]  # Each counter of the target: a constant plus variables.
    closes: frozenset[int | str] = frozenset()  # See ALPHABETS.

    @property
    def points(self) -> int:
        """How many it inserts."""
        return 0 if self.kind == "s" else 1


class State(NamedTuple):
    runs: list[str]
    moves: list[Move]
    ends: bool  # Whether a path may end here.


class Rule(NamedTuple):
    pattern: Pattern
    runs: tuple[frozenset[int], ...]
    apart: frozenset[int]  # The parts that do not share a slot with the part before.


@dataclass(eq=False)
class Node:
    name: str
    runs: list[str]
    narrow: frozenset[int]  # The runs in which no slot holds two parts.
    marked: frozenset[int]
    rules: list[Rule]
    moves: list[Move]  # Their targets are nodes.


class Claim(NamedTuple):
    basis: list[Pattern]
    family: str
    symmetry: str
    encoding: str
    states: list[State]
    nodes: list[Node]
    empty_words: int  # The term of size 0.
    is_sieved: bool  # Whether the paths from state 0 with counter k are the words over k letters.

    @property
    def by_value(self) -> bool:
        return self.encoding in BY_VALUE


class Dialect(NamedTuple):
    """Which keys have a meaning in a file."""

    version: int
    family: str
    encoding: str

    def has(self, key: str) -> bool:
        version, family, encoding = self
        in_alphabet = encoding == "alphabet"
        has_supply = encoding == "positions" or (in_alphabet and family != "cayley")
        return {
            "adjacent": version > 1 and encoding not in BY_VALUE,
            "closes": in_alphabet,
            "ends": in_alphabet,
            "marked": has_supply or family == "modified",
            "supply": has_supply,
        }.get(key, True)

    def fields(self, data: Any, what: str, needed: str, **optional: Any) -> list[Any]:
        values = fields(data, what, needed, **optional)
        for key in data:
            expect(self.has(key), f"{what} has the unknown key {key!a}")
        return values


def read_truth(data: Any, what: str) -> bool:
    if type(data) is not bool:
        raise mistaken(data, what, "true or false")
    return data


def read_runs(data: Any, what: str) -> list[str]:
    names = [run for run in items(data, f"the runs of {what}") if type(run) is not int or run != 1]
    fine = all(type(name) is str and len(name) == 1 and "a" <= name <= "z" for name in names)
    expect(fine and len(set(names)) == len(names), f"a run of {what} must be 1 or its own letter")
    return [ONE_SLOT if run == 1 else run for run in data]


def variables(runs: list[str], run: int) -> list[str]:
    """What a move in a run may depend on: the other counters and, if its own run is a counter, the
    numbers of slots of that run before and after the letter's."""
    others = [name for name in runs if name not in (ONE_SLOT, SUPPLY, runs[run])]
    return others if runs[run] in (ONE_SLOT, SUPPLY) else [*others, "before", "after"]


def read_move(data: Any, what: str, runs: list[str], dialect: Dialect, targets: int) -> Move:
    run, kind, flag, to, when, lengths, closes = dialect.fields(
        data, what, "run kind flag to", when={}, lengths=[], closes=[]
    )
    run = number(run, f"the run of {what}", 1, len(runs)) - 1
    names = variables(runs, run)
    expect(type(when) is dict, f"the condition of {what} must be an object")
    for name, value in when.items():
        choice(name, f"a variable of {what}", names)
        number(value, f"a condition of {what}", int(name in runs), LARGEST_CONSTANT)
    sums = []
    for length in items(lengths, f"the lengths of {what}"):
        constant, *added = items(length, f"a length of {what}") or [None]
        number(constant, f"the constant in a length of {what}", 0, LARGEST_CONSTANT)
        sums.append((constant, [choice(name, f"a variable of {what}", names) for name in added]))
    closes = items(closes, f"the closed runs of {what}")
    sides = [side for side in ("before", "after") if side in names and side in closes]
    whole = read_set([x for x in closes if x not in sides], f"the closed runs of {what}", len(runs))
    kind = choice(kind, f"the kind of {what}", KINDS[dialect.encoding])
    flag = number(flag, f"the flag of {what}", 0, 1)
    to = number(to, f"the target of {what}", 0, targets - 1)
    return Move(run, kind, flag, when, to, sums, frozenset([*whole, *sides]))


def read_state(data: Any, what: str, dialect: Dialect, targets: int) -> State:
    name, runs, moves, ends = dialect.fields(data, what, "name runs moves", ends=None)
    expect(type(name) is str, f"the name of {what} must be text")
    runs, moves = read_runs(runs, what), items(moves, f"the moves of {what}")
    moves = [read_move(move, f"a move of {what}", runs, dialect, targets) for move in moves]
    ends = read_truth(ends, f"'ends' of {what}") if dialect.has("ends") else not runs
    return State(runs, moves, ends)


def read_rule(data: Any, what: str, runs: int, dialect: Dialect) -> Rule:
    word, sets, apart, adjacent = dialect.fields(data, what, "pattern runs", apart=[], adjacent=[])
    values = set(integers(word, f"the pattern of {what}"))
    sets = [read_set(x, f"the runs of {what}", runs) for x in items(sets, f"the runs of {what}")]
    if dialect.encoding in BY_VALUE:
        parts, wanted = len(word), set(range(1, len(values - {0}) + 1)) | (values & {0})
    else:
        has_ghost = dialect.encoding == "alphabet" and len(sets) > len(values) > 0
        parts = len(values) + has_ghost
        wanted = set(range(1, parts + 1))
    expect(values <= wanted, f"the pattern of {what} must use each of 1, ..., k")
    expect(len(sets) == parts, f"{what} must have a list of runs for each part")
    pattern = Pattern(tuple(word), read_set(adjacent, f"the adjacent entries of {what}", len(word)))
    gaps = read_set(apart, f"the gaps of {what}", parts - 1)
    return Rule(pattern, tuple(sets), frozenset(gap + 1 for gap in gaps))


def read_node(
    data: Any, name: str, states: list[State], dialect: Dialect, targets: int
) -> tuple[Node, int | None, list[int | None]]:
    """A node, its state, and the state that each of its targets must have. It is given the moves of
    its state, so that the two cannot differ."""
    optional: dict[str, Any] = {"repeating": [], "marked": [], "supply": False, "dead_ends": []}
    owner, runs, rules, following, repeating, marked, supply, dead_ends = dialect.fields(
        data, name, "state runs obstructions next", **optional
    )
    runs = read_runs(runs, name)
    require(runs or owner is not None, f"{name} has no slots, and so must belong to a state")
    state = State(runs, [], False)
    if owner is not None:
        state = states[number(owner, f"the state of {name}", 0, len(states) - 1)]
        require(runs == state.runs, f"{name} does not have the runs of state {owner}")
        name = f"{name} (state {owner})"
    following = items(following, f"'next' of {name}")
    require(len(following) == len(state.moves), f"{name} needs one next node for each move")
    moves = [
        move._replace(target=number(to, f"a next node of {name}", 0, targets - 1))
        for move, to in zip(state.moves, following, strict=True)
    ]
    dead_ends = items(dead_ends, f"the dead ends of {name}")
    moves += [read_move(x, f"a dead end of {name}", runs, dialect, targets) for x in dead_ends]
    if read_truth(supply, f"'supply' of {name}"):
        is_first = dialect.encoding == "positions"
        require(runs[:1] == [ONE_SLOT] or not is_first, f"the supply of {name} must be one slot")
        runs = [SUPPLY, *runs[1:]] if is_first else [*runs, SUPPLY]
    rules = items(rules, f"the obstructions of {name}")
    rules = [read_rule(rule, f"an obstruction of {name}", len(runs), dialect) for rule in rules]
    narrow = read_set(repeating, f"the repeating runs of {name}", len(runs))
    if dialect.encoding != "horizontal":
        expect(not narrow, f"the {dialect.encoding} encoding has no repeating slots")
        narrow = frozenset(() if dialect.encoding == "vertical" else range(len(runs)))
    if dialect.has("ends"):
        ends = all(rule.pattern.word for rule in rules)
        require(ends == state.ends, f"a word may end in {name} just if it allows the empty word")
    else:
        require(runs or not rules, f"{name} has no slots, and so must forbid nothing")
    marked = read_set(marked, f"the marked runs of {name}", len(runs))
    wanted = [*(move.target for move in state.moves), *[None] * len(dead_ends)]
    return Node(name, runs, narrow, marked, rules, moves), owner, wanted


def read_nodes(data: list[Any], states: list[State], dialect: Dialect) -> list[Node]:
    found = [read_node(x, f"node {at}", states, dialect, len(data)) for at, x in enumerate(data)]
    owners = [owner for _, owner, _ in found]
    for node, _, wanted in found:
        reached = [owners[move.target] for move in node.moves]
        require(reached == wanted, f"a move of {node.name} leads to a node of the wrong state")
    require(owners[:1] == [0], "node 0 must belong to state 0")
    require(set(owners) >= set(range(len(states))), "some state has no node")
    return [node for node, _, _ in found]


def read_claim(data: dict[str, Any], version: int) -> Claim:
    """Version 1 has the first three families, the first two encodings, and no adjacent entries."""
    keys = "basis family symmetry encoding states nodes"
    basis, family, symmetry, encoding, rows, nodes = fields(data, "the file", keys)
    family = choice(family, "the family", FAMILIES if version > 1 else list(FAMILIES)[:3])
    symmetry = choice(symmetry, "the symmetry", SYMMETRIES if family == "cayley" else ["identity"])
    known = list(KINDS) if version > 1 else list(KINDS)[:2]
    encoding = choice(encoding, "the encoding", [name for name in known if family in READS[name]])
    dialect, rows = Dialect(version, family, encoding), items(rows, "the states")
    basis = [read_pattern(each, dialect.has("adjacent")) for each in items(basis, "the basis")]
    states = [read_state(row, f"state {at}", dialect, len(rows)) for at, row in enumerate(rows)]
    expect(states, "there must be a state")
    nodes = read_nodes(items(nodes, "the nodes"), states, dialect)
    empty_words = int(all(pattern.word for pattern in basis))
    is_sieved = (family, encoding) == ("cayley", "alphabet") and empty_words == 1
    return Claim(basis, family, symmetry, encoding, states, nodes, empty_words, is_sieved)


def title(claim: Claim) -> str:
    return f"{class_name(claim.basis, claim.family)} in {FAMILIES[claim.family]}"
