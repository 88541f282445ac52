"""THE CLAIM. A Cayley permutation is a word that uses each of 1, ..., k for some k. It contains a
pattern if some subword has the same order and equalities. The class is the set of words of a family
that contain no pattern of the basis. The families are "cayley" (all), "rgf" (set partitions: the
values first occur in increasing order) and "matching" (those in which each value occurs twice).
Reversing or complementing the basis keeps the counts of the first family. The claim is that an
automaton accepts exactly the encodings of the non-empty members, each along one path.

An encoding inserts the points of a word one at a time, and keeps a SLOT wherever points are still
to come. It starts with one slot and ends with none. A LETTER names the slot of the next point, and
its kind says whether that leaves a slot before the point (r, u), after it (l, d), both (m) or
neither (f). Each non-empty word has exactly one encoding, with a letter for each point.
  Vertical: points go in by increasing value, and equal ones from left to right. Slots are intervals
  of positions. The flag of a letter is 1 for a new maximum, and 0 for a repeat.
  Horizontal: points go in from left to right. Slots are intervals of values, from the bottom. The
  flag is 1 if the value comes again, which leaves a REPEATING slot for that value alone.
For example, with _ for a slot, 2121 is built vertically as _, _1_, _1_1, 21_1, 2121. Its letters,
each as kind(slot, flag), are m(1,1) r(2,0) f(1,1) f(1,0).

THE FILE is one JSON object, and `read` refuses any key that it does not know. Runs count from 1,
and states and nodes from 0. Here is a move, in a state whose runs are ["a", "b"]:
  {"run": 1, "kind": "l", "flag": 1, "when": {"before": 0}, "to": 5, "lengths": [[1, "after", "b"]]}
Its VARIABLES are the other counter, b, and the numbers of slots of its own run before and after the
letter's. It applies if those in "when" have those values and the others are positive. It leads to
state 5, whose one counter becomes 1 + after + b. A node gives its "state", its rules as
"obstructions", and as "next" the node that each move of its state leads to.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from cayley_tilings.checker.reading import (
    choice,
    expect,
    fields,
    integers,
    items,
    number,
    require,
)

FAMILIES = {"cayley": "Cayley permutations", "rgf": "set partitions", "matching": "matchings"}
KINDS = {"vertical": ("f", "l", "r", "m"), "horizontal": ("f", "d", "u", "m")}
SYMMETRIES = ("identity", "reverse", "complement", "reverse-complement")
LARGEST_CONSTANT = 100
BEFORE, LEVEL, AFTER = -1, 0, 1
ONE_SLOT = ""  # In place of the name of a counter or of a stretch.

Word = tuple[int, ...]


class Move(NamedTuple):
    run: int
    kind: str
    flag: int
    when: dict[str, int]  # The values that variables must have. Any other must be positive.
    target: int
    lengths: list[tuple[int, list[str]]]  # Each counter of the target: a constant plus variables.

    @property
    def points(self) -> int:
        """How many it inserts."""
        return 0 if self.kind == "s" else 1


class State(NamedTuple):
    runs: list[str]
    moves: list[Move]
    ends: bool  # Whether a path may end here.


class Rule(NamedTuple):
    pattern: Word
    runs: tuple[frozenset[int], ...]
    apart: frozenset[int]  # The parts that do not share a slot with the part before.


@dataclass(eq=False)
class Node:
    name: str
    runs: list[str]
    repeating: frozenset[int]
    rules: list[Rule]
    moves: list[Move]  # Their targets are nodes.


class Claim(NamedTuple):
    basis: list[Word]
    family: str
    symmetry: str
    encoding: str
    states: list[State]
    nodes: list[Node]
    empty_words: int  # The term of size 0.
    is_sieved: bool  # Whether the paths from state 0 with counter k are the words over k letters.

    @property
    def vertical(self) -> bool:
        return self.encoding == "vertical"


def read_pattern(data: Any, what: str, allows_zero: bool) -> Word:
    values = set(integers(data, what)) - ({0} if allows_zero else set())
    expect(values == set(range(1, len(values) + 1)), f"{what} must use each of 1, ..., k")
    return tuple(data)


def read_runs(data: Any, what: str) -> list[str]:
    names = [run for run in items(data, f"the runs of {what}") if type(run) is not int or run != 1]
    fine = all(type(name) is str and len(name) == 1 and "a" <= name <= "z" for name in names)
    expect(fine and len(set(names)) == len(names), f"a run of {what} must be 1 or its own letter")
    return [ONE_SLOT if run == 1 else run for run in data]


def variables(runs: list[str], run: int) -> list[str]:
    """What a move in a run may depend on: the other counters and, if its own run is a counter, the
    numbers of slots of that run before and after the letter's."""
    others = [name for name in runs if name not in (ONE_SLOT, runs[run])]
    return others if runs[run] == ONE_SLOT else [*others, "before", "after"]


def read_move(data: Any, what: str, runs: list[str], encoding: str, targets: int) -> Move:
    run, kind, flag, to, when, lengths = fields(data, what, "run kind flag to", when={}, lengths=[])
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
    kind = choice(kind, f"the kind of {what}", KINDS[encoding])
    flag = number(flag, f"the flag of {what}", 0, 1)
    return Move(run, kind, flag, when, number(to, f"the target of {what}", 0, targets - 1), sums)


def read_set(data: Any, what: str, most: int) -> frozenset[int]:
    return frozenset(number(x, f"each of {what}", 1, most) - 1 for x in items(data, what))


def read_rule(data: Any, what: str, runs: int, vertical: bool) -> Rule:
    pattern, open_runs, apart = fields(data, what, "pattern runs", apart=[])
    pattern = read_pattern(pattern, f"the pattern of {what}", vertical)
    parts = len(pattern if vertical else set(pattern))
    sets = [
        read_set(x, f"the runs of {what}", runs) for x in items(open_runs, f"the runs of {what}")
    ]
    expect(len(sets) == parts, f"{what} must have a list of runs for each part")
    gaps = read_set(apart, f"the gaps of {what}", parts - 1)
    return Rule(pattern, tuple(sets), frozenset(gap + 1 for gap in gaps))


def read_nodes(data: list[Any], states: list[State], encoding: str) -> list[Node]:
    """Each node is given the moves of its state, so that the two cannot differ."""
    owners, nodes, vertical = [], [], encoding == "vertical"
    wanted: list[tuple[str, int, int | None]] = []
    for index, node in enumerate(data):
        name = f"node {index}"
        owner, runs, rules, following, repeating, dead_ends = fields(
            node, name, "state runs obstructions next", repeating=[], dead_ends=[]
        )
        runs, moves = read_runs(runs, name), []
        if owner is None:
            require(runs, f"{name} has no slots, and so must belong to a state")
        else:
            state = states[number(owner, f"the state of {name}", 0, len(states) - 1)]
            require(runs == state.runs, f"{name} does not have the runs of state {owner}")
            name, moves = f"{name} (state {owner})", list(state.moves)
        following = items(following, f"'next' of {name}")
        require(len(following) == len(moves), f"{name} needs one next node for each move")
        for at, to in enumerate(following):
            wanted.append(
                (name, number(to, f"a next node of {name}", 0, len(data) - 1), moves[at].target)
            )
            moves[at] = moves[at]._replace(target=to)
        for move in items(dead_ends, f"the dead ends of {name}"):
            moves.append(read_move(move, f"a dead end of {name}", runs, encoding, len(data)))
            wanted.append((name, moves[-1].target, None))
        rules = items(rules, f"the obstructions of {name}")
        rules = [
            read_rule(rule, f"an obstruction of {name}", len(runs), vertical) for rule in rules
        ]
        require(runs or not rules, f"{name} has no slots, and so must forbid nothing")
        repeating = read_set(repeating, f"the repeating runs of {name}", len(runs))
        expect(not (vertical and repeating), "the vertical encoding has no repeating slots")
        owners.append(owner)
        nodes.append(Node(name, runs, repeating, rules, moves))
    for name, to, owner in wanted:
        require(owners[to] == owner, f"a move of {name} leads to a node of the wrong state")
    require(owners[:1] == [0], "node 0 must belong to state 0")
    require(set(owners) >= set(range(len(states))), "some state has no node")
    return nodes


def read_claim(data: dict[str, Any], version: int) -> Claim:
    keys = "basis family symmetry encoding states nodes"
    basis, family, symmetry, encoding, rows, nodes = fields(data, "the file", keys)
    basis = [
        read_pattern(word, "a pattern of the basis", False) for word in items(basis, "the basis")
    ]
    family = choice(family, "the family", FAMILIES)
    symmetry = choice(symmetry, "the symmetry", SYMMETRIES if family == "cayley" else ["identity"])
    encoding = choice(encoding, "the encoding", ["horizontal"] if family == "matching" else KINDS)
    states = []
    for index, row in enumerate(items(rows, "the states")):
        what = f"state {index}"
        name, runs, moves = fields(row, what, "name runs moves")
        expect(type(name) is str, f"the name of {what} must be text")
        runs, moves = read_runs(runs, what), items(moves, f"the moves of {what}")
        moves = [read_move(move, f"a move of {what}", runs, encoding, len(rows)) for move in moves]
        states.append(State(runs, moves, not runs))
    expect(states, "there must be a state")
    nodes = read_nodes(items(nodes, "the nodes"), states, encoding)
    return Claim(basis, family, symmetry, encoding, states, nodes, int(() not in basis), False)


def class_name(basis: list[Word]) -> str:
    words = ["".join(map(str, w)) if 0 < max(w, default=0) < 10 else str(list(w)) for w in basis]
    return f"Av({', '.join(words)})"


def title(claim: Claim) -> str:
    return f"{class_name(claim.basis)} in {FAMILIES[claim.family]}"
