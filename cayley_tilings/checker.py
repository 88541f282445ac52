"""Check a certificate that an automaton counts a class of Cayley permutations.

    python checker.py FILE

This file needs Python 3.10 or later and nothing else. Its exit status is 0 if the certificate
holds, 1 if it does not, 2 if the file is not a certificate, and 3 if the check could not finish.
The encodings are those of Bean, Bell and Ollson's paper on insertion encodings of Cayley
permutations. The numbered sections below are those of the code.

1. THE CLAIM. A Cayley permutation is a word that uses each of 1, ..., k for some k. It contains a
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

2. OBSTRUCTIONS. After some letters, the points still to come form a COMPLETION: a word with a slot
for each point, and a point in each slot. Vertically its value 0 stands for the current maximum. An
OBSTRUCTION is a word of the same sort that the completion must not contain, in those very slots. In
it 0 matches only the current maximum, and a positive value only a larger one.

A NODE has RUNS of consecutive slots. A run is one slot, or a COUNTER holds its length, which is
positive. The node's RULES give it obstructions for all values of the counters. The PARTS of a
pattern are its entries (vertical) or its distinct values (horizontal). A rule has a pattern and a
set of runs for each part. It forbids every way to put the parts, in order, in slots of their runs,
except that it may ask for neighbouring parts to lie APART, in different slots.

To treat all lengths at once, divide the slots into PIECES, each within a run. A piece is one slot,
or a stretch of unknown positive length. The SHAPE of a word with slots records the piece of each
point and which points share a slot, but not which slots of a stretch they use. Whether a rule
forbids a word depends only on its shape, and the shape of a word gives those of its subwords. So a
node forbids a finite set of shapes. If two such sets have the same minimal members, then they allow
the same completions WHATEVER THE LENGTHS OF THE STRETCHES. Nothing is inferred from small cases.

3. ONE LETTER. Let the letter's slot be a piece by itself. A completion that begins with the letter
is the letter's point together with a completion of the slots that are left. It contains an
obstruction, with or without the use of that point, exactly if the rest contains one of the
obstruction's `images`. The letter leaves all other pieces alone, so this too is a matter of shapes.
For example, let the only slot forbid 21. After the vertical m(1,1) the new point could be the 1, so
the left slot forbids any larger value. It cannot repeat the maximum either, as equal values go in
from left to right. So nothing can fill it: the letter is DEAD, which is to leave no completion.

4. DEAD LETTERS. Deleting points from a completion never makes it contain an obstruction. So if
there is a completion, there is one in which each stretch is one slot, and each slot has kept only
the point that is inserted last. All its letters are f, and a finite search finds it. To stay in its
family, a matching also keeps the partners of those points, and a vertical set partition their first
occurrences. Each adds one more letter to the search. Shortening a stretch could lose such a first
occurrence, so there the family is given up, which only allows more completions.

5. THE INDUCTION. Say that some letters are DESCRIBED by a node, with values for its counters, if
the node has their slots and allows exactly those completions that give a word which avoids the
basis, and whose encoding begins with those letters. `check_start` shows that node 0, with one slot,
describes the empty sequence. `check_node` takes every letter of the family, in every run, in
finitely many CASES that cover all values of the counters and all slots of the run. In each, either
no move applies and the letter is dead, or exactly one does, and its target has the slots and the
minimal shapes that the letter leaves. By induction the encoding of each member has one path, and
each path is described by its last node. A node with no slots forbids nothing, so the paths that end
in one are exactly those encodings.

The automaton that is claimed has STATES, and several nodes may belong to one. A node has the runs
and the moves of its state. Its only other moves are DEAD ENDS, into nodes of no state, from which
no path ends. So states and nodes accept the same sequences of letters.

6. COUNTING. The terms are numbers of paths. With N states and no counters, Cramer's rule gives
their generating function F as A/B, where A and B have degree at most N and B(0) = 1. Let P and Q
have degree at most d. Then QA - PB has degree at most N + d, so F = P/Q as soon as QF - P vanishes
up to that degree. With counters there is no such bound, and a formula is only compared with some
terms. So is an algebraic equation. The status is then 0 if they agree, and the report's first line
says that the formula is not proved.

THE FILE is one JSON object, and `read` refuses any key that it does not know. Runs count from 1,
and states and nodes from 0. Here is a move, in a state whose runs are ["a", "b"]:
  {"run": 1, "kind": "l", "flag": 1, "when": {"before": 0}, "to": 5, "lengths": [[1, "after", "b"]]}
Its VARIABLES are the other counter, b, and the numbers of slots of its own run before and after the
letter's. It applies if those in "when" have those values and the others are positive. It leads to
state 5, whose one counter becomes 1 + after + b. A node gives its "state", its rules as
"obstructions", and as "next" the node that each move of its state leads to.
"""

from __future__ import annotations

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

if sys.hexversion < 0x030A0000:
    print("the check did not finish: it needs Python 3.10 or later", file=sys.stderr)
    sys.exit(3)

FORMAT, VERSION = "cayley_tilings.certificate", 1
FAMILIES = {"cayley": "Cayley permutations", "rgf": "set partitions", "matching": "matchings"}
KINDS = {"vertical": ("f", "l", "r", "m"), "horizontal": ("f", "d", "u", "m")}
SYMMETRIES = ("identity", "reverse", "complement", "reverse-complement")
LARGEST_CONSTANT = 100
BEFORE, LEVEL, AFTER = -1, 0, 1
ONE_SLOT = ""  # In place of the name of a counter or of a stretch.

Word = tuple[int, ...]
Shape = tuple[tuple[int, int, int], ...]
"""From left to right, each point's value, its piece, and the rank of its slot among the slots of
that piece that the word uses."""
Shapes = frozenset[Shape]
Case = dict[str, tuple[str, ...]]
"""For each variable its pieces: so many single slots, and then perhaps a stretch of its name."""


class Rejected(Exception):
    """Why the file is not accepted, with the exit status."""

    def __init__(self, status: int, reason: str) -> None:
        verdict = ("the certificate does not hold", "not a certificate", "the check did not finish")
        super().__init__(f"{verdict[status - 1]}: {reason}")
        self.status = status


# 1. The claim, as it is read from the file. All numbers here count from 0, except values.


class Move(NamedTuple):
    run: int
    kind: str
    flag: int
    when: dict[str, int]  # The values that variables must have. Any other must be positive.
    target: int
    lengths: list[tuple[int, list[str]]]  # Each counter of the target: a constant plus variables.


class State(NamedTuple):
    runs: list[str]
    moves: list[Move]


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
    terms: list[int]
    function: list[list[int]] | None  # The coefficients of a numerator and a denominator.
    equation: list[list[int]] | None  # Polynomials in x: the coefficients of 1, F, F^2, ...

    @property
    def vertical(self) -> bool:
        return self.encoding == "vertical"


def expect(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(2, reason)


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(1, reason)


def mistaken(data: Any, what: str, wanted: str) -> Rejected:
    found = "a list or an object" if type(data) in (list, dict) else json.dumps(data)
    if len(found) > 40:
        found = f"{found[:40]}..."
    return Rejected(2, f"{what} must be {wanted}, not {found}")


def fields(data: Any, what: str, needed: str, **optional: Any) -> list[Any]:
    """The values of an object. An unknown key could be taken for a claim that was checked."""
    expect(type(data) is dict, f"{what} must be an object")
    keys = [*needed.split(), *optional]
    for key in [*keys, *data]:
        if key not in keys or (key not in data and key not in optional):
            raise Rejected(2, f"{what} has {'the unknown' if key in data else 'no'} key {key!a}")
    return [data.get(key, optional.get(key)) for key in keys]


def items(data: Any, what: str) -> list[Any]:
    expect(type(data) is list, f"{what} must be a list")
    return list(data)


def number(data: Any, what: str, least: int, most: int) -> int:
    if type(data) is not int or not least <= data <= most:
        raise mistaken(data, what, f"a whole number from {least} to {most}")
    return data


def integers(data: Any, what: str) -> list[int]:
    for entry in items(data, what):
        if type(entry) is not int:
            raise mistaken(entry, what, "made of whole numbers")
    return list(data)


def choice(data: Any, what: str, among: Iterable[str]) -> str:
    if type(data) is not str or data not in among:
        raise mistaken(data, what, f"one of {json.dumps(list(among))}")
    return data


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


def read(data: Any) -> Claim:
    expect(type(data) is dict and data.get("format") == FORMAT, f"its format is not {FORMAT}")
    version = data.get("version")
    if type(version) is not int or version != VERSION:
        raise mistaken(version, "for this checker the version", str(VERSION))
    keys = "format version basis family symmetry encoding terms states nodes"
    *_, basis, family, symmetry, encoding, terms, rows, nodes, function, equation = fields(
        data, "the file", keys, function=None, equation=None
    )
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
        states.append(State(runs, moves))
    if function is not None:
        function = fields(function, "the function", "numerator denominator")
        function = [integers(side, "each side of the function") for side in function]
        expect(any(function[1][:1]), "the denominator must have a constant term")
    if equation is not None:
        equation = [integers(x, "a row of the equation") for x in items(equation, "the equation")]
        expect(any(map(any, equation[1:])), "the equation must involve F")
    terms = integers(terms, "the terms")
    expect(states and terms, "there must be a state and a term")
    nodes = read_nodes(items(nodes, "the nodes"), states, encoding)
    return Claim(basis, family, symmetry, encoding, states, nodes, terms, function, equation)


# 2. Obstructions


class Piece(NamedTuple):
    run: int
    stretch: str  # The variable whose unknown remainder it is, or ONE_SLOT.
    repeating: bool


def standard(points: Sequence[tuple[int, int, int]]) -> Shape:
    """Close the gaps among the positive values, and among the ranks in each piece."""
    values = sorted({0} | {value for value, _, _ in points})
    slots = {(piece, rank) for _, piece, rank in points}
    return tuple(
        (values.index(value), piece, sum(p == piece and r < rank for p, r in slots))
        for value, piece, rank in points
    )


@lru_cache(1 << 17)
def subwords(shape: Shape) -> Shapes:
    """The shapes that it properly contains."""
    shorter = {standard(shape[:at] + shape[at + 1 :]) for at in range(len(shape))}
    return frozenset(shorter).union(*map(subwords, shorter))


def minimal(shapes: set[Shape]) -> Shapes:
    return frozenset([shape for shape in shapes if subwords(shape).isdisjoint(shapes)])


@lru_cache(1 << 13)
def spelt_out(rule: Rule, pieces: tuple[Piece, ...], vertical: bool) -> list[Shape]:
    """The shapes that a rule forbids."""
    ways: list[list[tuple[int, int]]] = [[]]
    for part, runs in enumerate(rule.runs):
        longer = []
        for way in ways:
            piece, rank = way[-1] if way else (-1, 0)
            slots = [(later, 0) for later in range(piece + 1, len(pieces))]
            if way and pieces[piece].stretch != ONE_SLOT:
                slots.append((piece, rank + 1))
            if way and part not in rule.apart and not pieces[piece].repeating:
                slots.append((piece, rank))
            longer += [[*way, slot] for slot in slots if pieces[slot[0]].run in runs]
        ways = longer
    parts = [(value, at if vertical else value - 1) for at, value in enumerate(rule.pattern)]
    return [tuple((value, *way[part]) for value, part in parts) for way in ways]


@lru_cache(1 << 12)
def forbidden(node: Node, pieces: tuple[Piece, ...], vertical: bool) -> Shapes:
    return minimal({shape for rule in node.rules for shape in spelt_out(rule, pieces, vertical)})


# 3. One letter


class Letter(NamedTuple):
    vertical: bool
    piece: int
    flag: int
    fresh: tuple[int, ...]  # Where it leaves slots, beside its point. LEVEL is a repeating slot.


@lru_cache(1 << 12)
def letter_of(vertical: bool, piece: int, kind: str, flag: int) -> Letter:
    sides = {BEFORE: kind in "rum", LEVEL: flag and not vertical, AFTER: kind in "ldm"}
    return Letter(vertical, piece, flag, tuple(side for side in sides if sides[side]))


def exists(letter: Letter, repeating: bool, family: str) -> bool:
    """Whether words of the family use the letter. Those of a set partition are the ones in which no
    first occurrence leaves room for a later first occurrence to its left, or below it. A matching
    repeats each value, and avoids 111."""
    if repeating:
        return BEFORE not in letter.fresh and AFTER not in letter.fresh
    if family == "cayley" or (letter.vertical and not letter.flag):
        return True
    leaves_room = BEFORE in letter.fresh or (letter.vertical and letter.piece > 0)
    return not leaves_room and (family == "rgf" or letter.flag == 1)


@lru_cache(1 << 18)
def images(shape: Shape, letter: Letter) -> Shapes:
    """What the rest of a completion must avoid, so that with the letter it avoids a shape."""
    vertical, own, flag, fresh = letter

    def moved(piece: int, side: int) -> int:
        """The number of a piece, once the fresh slots have taken the place of the letter's."""
        if piece == own:
            return own + fresh.index(side)
        return piece if piece < own else piece + len(fresh) - 1

    words = [shape]
    if vertical and flag:
        # The old maximum never returns. The new one is below the least value, or equal to it.
        if any(value == 0 for value, _, _ in shape):
            return frozenset()
        words.append(tuple((value - 1, piece, rank) for value, piece, rank in shape))
    found = set()
    for word, cut in product(words, range(1, 2 * len(shape) + 2)):
        # The letter's point is level with a part, for an even cut, or lies between two parts.
        places = [2 * (at + 1 if vertical else value) for at, (value, _, _) in enumerate(word)]
        points = [(*point, (x > cut) - (x < cut)) for point, x in zip(word, places, strict=True)]
        rests = [points]  # An occurrence need not use the letter's point.
        for at, (value, piece, _, side) in enumerate(points):
            if piece == own and side == LEVEL and (value == 0 if vertical else at == 0):
                rests.append(points[:at] + points[at + 1 :])  # This is the letter's point.
        for rest in rests:
            if all(side in fresh for _, piece, _, side in rest if piece == own):
                found.add(standard([(v, moved(p, side), r) for v, p, r, side in rest]))
    return frozenset(found)


def after(shapes: Shapes, letter: Letter) -> Shapes:
    """The minimal shapes that are forbidden after a letter."""
    found: set[Shape] = set()
    for shape in shapes:
        found |= images(shape, letter)
    if letter.vertical:  # Equal values go in from left to right.
        found |= {((0, piece, 0),) for piece in range(letter.piece + (BEFORE in letter.fresh))}
    return frozenset([()]) if () in found else minimal(found)


# 4. Dead letters

Position = tuple[str, tuple[bool, ...], Shapes]
"""A family, for each of some single slots whether it is repeating, and what they must avoid."""


def is_dead(claim: Claim, pieces: list[Piece], shapes: Shapes, dead: set[Position]) -> bool:
    """True only if there is no completion, for any lengths. `dead` keeps what was shown before."""
    vertical, family = claim.vertical, claim.family
    if vertical and any(piece.stretch != ONE_SLOT for piece in pieces):
        family = "cayley"
    shapes = frozenset([shape for shape in shapes if not any(rank for _, _, rank in shape)])
    waiting = [(family, tuple(piece.repeating for piece in pieces), shapes)]
    seen = set()
    while waiting:
        position = _, slots, shapes = waiting.pop()
        if () in shapes or position in seen or position in dead:
            continue
        if not slots:
            return False
        seen.add(position)
        flags = (0, 1) if vertical or family == "matching" else (0,)
        letters = [letter_of(vertical, at, "f", flag) for at in range(len(slots)) for flag in flags]
        if vertical and family == "rgf":
            letters.append(letter_of(vertical, 0, "l", 1))
        for letter in letters:
            at, fresh = letter.piece, tuple(side == LEVEL for side in letter.fresh)
            if exists(letter, slots[at], family):
                waiting.append(
                    (family, slots[:at] + fresh + slots[at + 1 :], after(shapes, letter))
                )
    dead |= seen
    return True


# 5. The induction


def image_of_basis(claim: Claim) -> list[Word]:
    words = [word[::-1] if "reverse" in claim.symmetry else word for word in claim.basis]
    if "complement" in claim.symmetry:
        return [tuple(max(word) + 1 - value for value in word) for word in words]
    return words


def check_start(claim: Claim) -> None:
    start = claim.nodes[0]
    require(len(start.runs) == 1 and not start.repeating, "node 0 must have one run, of new slots")
    patterns = list(image_of_basis(claim))
    if claim.family == "matching":
        patterns.append((1, 1, 1))
    if claim.vertical:
        patterns.append((0,))  # There is no maximum to repeat yet.
    wanted = minimal({tuple((value, 0, 0) for value in pattern) for pattern in patterns})
    found = forbidden(start, (Piece(0, ONE_SLOT, False),), claim.vertical)
    require(found == wanted, "the obstructions of node 0 are not those of the basis")


def cases(runs: list[str], run: int, moves: list[Move]) -> Iterator[Case]:
    """Each variable has one of the values up to the largest that a move names, or any larger one.
    So a move applies either to all of a case or to none of it."""
    names, options = variables(runs, run), []
    for name in names:
        most = max([0] + [move.when.get(name, 0) for move in moves])
        values = [(ONE_SLOT,) * value for value in range(int(name in runs), most + 1)]
        options.append([*values, (ONE_SLOT,) * most + (name,)])
    return (dict(zip(names, values, strict=True)) for values in product(*options))


def applies(move: Move, case: Case) -> bool:
    return all(
        pieces == (ONE_SLOT,) * move.when[name] if name in move.when else pieces != ()
        for name, pieces in case.items()
    )


def divided(node: Node, run: int, case: Case) -> tuple[tuple[Piece, ...], int]:
    """The pieces of a node in a case, and which of them is the letter's slot."""
    pieces: list[Piece] = []
    for at, name in enumerate(node.runs):
        if at == run:
            own = len(pieces) + len(case.get("before", ()))
            stretches = (*case.get("before", ()), ONE_SLOT, *case.get("after", ()))
        else:
            stretches = case.get(name, (ONE_SLOT,))
        pieces += [Piece(at, stretch, at in node.repeating) for stretch in stretches]
    return tuple(pieces), own


def regrouped(
    pieces: list[Piece], target: Node, move: Move, case: Case
) -> tuple[Piece, ...] | None:
    """The same pieces as runs of the target; None unless they have the lengths that the move says
    for all lengths of the stretches, and are repeating where the target is."""
    counters = [name for name in target.runs if name != ONE_SLOT]
    if len(counters) != len(move.lengths):
        return None
    lengths = {ONE_SLOT: (1, []), **dict(zip(counters, move.lengths, strict=True))}
    found: list[Piece] = []
    for run, name in enumerate(target.runs):
        constant, added = lengths[name]
        wanted = [ONE_SLOT] * constant + [stretch for each in added for stretch in case[each]]
        taken = pieces[len(found) : len(found) + len(wanted)]
        if not wanted or sorted(wanted) != sorted([piece.stretch for piece in taken]):
            return None
        if any(piece.repeating != (run in target.repeating) for piece in taken):
            return None
        found += [Piece(run, piece.stretch, piece.repeating) for piece in taken]
    return tuple(found) if len(found) == len(pieces) else None


def fault(
    claim: Claim, node: Node, name: tuple[int, str, int], case: Case, dead: set[Position]
) -> str | None:
    """What is wrong with the moves for one letter in one case, if anything."""
    run, kind, flag = name
    moves = [move for move in node.moves if move[:3] == name and applies(move, case)]
    pieces, own = divided(node, run, case)
    letter = letter_of(claim.vertical, own, kind, flag)
    if not exists(letter, pieces[own].repeating, claim.family):
        return "has a move, but is not a letter of the family" if moves else None
    shapes = after(forbidden(node, pieces, claim.vertical), letter)
    fresh = [Piece(run, ONE_SLOT, side == LEVEL) for side in letter.fresh]
    left = [*pieces[:own], *fresh, *pieces[own + 1 :]]
    if not moves:
        return (
            None if is_dead(claim, left, shapes, dead) else "has no move, but may lead to members"
        )
    if len(moves) > 1:
        return "has more than one move"
    target = claim.nodes[moves[0].target]
    reached = regrouped(left, target, moves[0], case)
    if reached is None:
        return f"does not leave the slots that its move gives to {target.name}"
    if shapes != forbidden(target, reached, claim.vertical):
        return f"does not leave the obstructions of {target.name}"
    return None


def check_node(claim: Claim, node: Node, dead: set[Position], tick: Callable[[], object]) -> None:
    for name in product(range(len(node.runs)), KINDS[claim.encoding], (0, 1)):
        for case in cases(node.runs, name[0], [move for move in node.moves if move[:3] == name]):
            tick()
            if wrong := fault(claim, node, name, case, dead):
                said = [f", {x} {'>=' if x in case[x] else '='} {len(case[x])}" for x in case]
                letter = f"the letter {name[1]} with flag {name[2]} in run {name[0] + 1}"
                raise Rejected(1, f"in {node.name}{''.join(said)}, {letter} {wrong}")


# 6. Counting


def count_members(claim: Claim, most: int, tick: Callable[[], object]) -> list[int]:
    """The terms of sizes 0 to `most`, from the paths through the states."""

    @lru_cache(1 << 20)
    def steps(state: int, counters: Word) -> list[tuple[tuple[int, Word], int, int]]:
        """Each state and counters that one letter leads to, its slots, and in how many ways."""
        runs, moves = claim.states[state]
        size = dict(zip([name for name in runs if name != ONE_SLOT], counters, strict=True))
        found: Counter[tuple[int, Word]] = Counter()
        for move in moves:
            length, names = size.get(runs[move.run], 1), variables(runs, move.run)
            for before in range(length):
                value = {**size, "before": before, "after": length - 1 - before}
                if all(value[x] == move.when[x] if x in move.when else value[x] for x in names):
                    sums = [c + sum(value[x] for x in added) for c, added in move.lengths]
                    found[move.target, tuple(sums)] += 1
        return [
            (to, claim.states[to[0]].runs.count(ONE_SLOT) + sum(to[1]), found[to]) for to in found
        ]

    terms = [int(() not in claim.basis)]
    paths: dict[tuple[int, Word], int] = {
        (0, () if claim.states[0].runs == [ONE_SLOT] else (1,)): 1
    }
    for size in range(1, most + 1):
        tick()
        longer: dict[tuple[int, Word], int] = {}
        for source, ways in paths.items():
            for target, slots, times in steps(*source):
                if size + slots <= most:  # Each slot needs a point.
                    longer[target] = longer.get(target, 0) + ways * times
        paths = longer
        terms.append(sum(ways for (at, _), ways in paths.items() if not claim.states[at].runs))
    return terms


def solves(terms: list[int], equation: list[list[int]]) -> bool:
    """Whether the series F makes a polynomial in x and F vanish, as far as its terms go."""
    total = [0] * len(terms)
    for coefficients in reversed(equation):
        result = (coefficients + [0] * len(terms))[: len(terms)]
        for shift, factor in enumerate(total):
            for at in range(shift, len(terms)) if factor else ():
                result[at] += factor * terms[at - shift]
        total = result
    return not any(total)


def written(coefficients: list[int]) -> str:
    powers = ["", "x", *(f"x^{n}" for n in range(2, len(coefficients)))]
    text = "".join(
        f" {'+-'[c < 0]} {'' if abs(c) == 1 and power else abs(c)}{power}"
        for c, power in zip(coefficients, powers, strict=False)
        if c
    )
    sign = "-" if text.startswith(" -") else ""
    return f"({sign}{text[3:] or 0})"


def class_name(basis: list[Word]) -> str:
    words = ["".join(map(str, w)) if 0 < max(w, default=0) < 10 else str(list(w)) for w in basis]
    return f"Av({', '.join(words)})"


def check(data: Any, tick: Callable[[], object] = lambda: None) -> str:
    """The report on a certificate that holds. Any other raises `Rejected`. `tick` is called often,
    so that a caller can show progress or give up."""
    claim = read(data)
    check_start(claim)
    dead: set[Position] = set()
    for node in claim.nodes:
        check_node(claim, node, dead, tick)

    has_counters = any(name != ONE_SLOT for state in claim.states for name in state.runs)
    last = len(claim.terms) - 1
    most = last + max(map(len, [[], *(claim.function or []), *(claim.equation or [])]))
    if claim.function and not has_counters:
        most = max(most, len(claim.states) + max(map(len, claim.function)))
    terms = count_members(claim, most, tick)
    for size, (stated, true) in enumerate(zip(claim.terms, terms, strict=False)):
        require(stated == true, f"the term of size {size} is {true}, and not as stated")

    read_class = "the class"
    if claim.symmetry != "identity":
        read_class = f"its {claim.symmetry}, {class_name(image_of_basis(claim))}"
    kind = "counter automaton" if has_counters else "automaton"
    proved = [
        f"The {claim.encoding} {kind} (states: {len(claim.states)}) "
        f"accepts exactly the encodings of the non-empty members of {read_class}, each once."
    ]
    unproved = []
    compared = f"It agrees with the terms to size {most}, which does not prove it."
    if claim.function:
        top, bottom = claim.function
        require(solves(terms, [[-c for c in top], bottom]), "the function does not give the terms")
        text = f"he generating function is {written(top)}/{written(bottom)}."
        if has_counters:
            unproved.append(f"That t{text} {compared}")
        else:
            proved.append(f"T{text}")
    if claim.equation:
        require(solves(terms, claim.equation), "the terms do not satisfy the equation")
        powers = ["", "F", *(f"F^{n}" for n in range(2, len(claim.equation)))]
        text = " + ".join(written(c) + x for c, x in zip(claim.equation, powers, strict=False))
        unproved.append(f"That the generating function F satisfies {text} = 0. {compared}")
    title = f"The certificate of {class_name(claim.basis)} in {FAMILIES[claim.family]} holds"
    title += ", but its formula is not proved." if unproved else "."
    if not claim.function and not claim.equation:
        unproved.append("Any generating function: the file states none.")
    unproved.append("The names of the states, and that no smaller automaton would do.")
    unproved.append("Anything that is not in the file, such as a recurrence or a growth rate.")
    sections = {
        "Proved for all sizes:": proved,
        f"Recomputed, for sizes 0 to {last}:": [", ".join(map(str, claim.terms))],
        "Not checked:": unproved,
    }
    return "\n".join([title, *("\n  ".join([head, *lines]) for head, lines in sections.items())])


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise Rejected(2, f"an object has the key {key!a} twice")
    return found


def parsed(content: bytes) -> Any:
    expect(content.strip(), "the file is empty")
    try:
        return json.loads(content, object_pairs_hook=without_repeats)
    except RecursionError:
        raise Rejected(2, "its brackets are nested too deeply") from None
    except ValueError as error:
        raise Rejected(2, f"the file is not JSON ({error})") from None


def check_file(content: bytes, tick: Callable[[], object] = lambda: None) -> str:
    """As `check`, for JSON in UTF-8, UTF-16 or UTF-32."""
    try:
        return check(parsed(content), tick)
    except (MemoryError, RecursionError):
        raise Rejected(3, "the certificate is too large") from None


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print("usage: python checker.py FILE, or - for standard input", file=sys.stderr)
        return 2
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        with open(0 if arguments[0] == "-" else arguments[0], "rb") as file:
            content = file.read()
    except OSError as error:
        print(f"cannot read {arguments[0]}: {error.strerror}", file=sys.stderr)
        return 2
    try:
        print(check_file(content))
    except Rejected as error:
        print(error, file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
