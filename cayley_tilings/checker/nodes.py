"""THE INDUCTION. Say that some letters are DESCRIBED by a node, with values for its counters, if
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
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product

from cayley_tilings.checker.claim import (
    KINDS,
    LEVEL,
    ONE_SLOT,
    Claim,
    Move,
    Node,
    Word,
    class_name,
    variables,
)
from cayley_tilings.checker.dead_letters import Position, is_dead
from cayley_tilings.checker.letters import after, exists, letter_of
from cayley_tilings.checker.obstructions import Piece, forbidden, minimal
from cayley_tilings.checker.reading import Rejected, require

Case = dict[str, tuple[str, ...]]
"""For each variable its pieces: so many single slots, and then perhaps a stretch of its name."""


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


def check_automaton(claim: Claim, tick: Callable[[], object]) -> str:
    """What has been proved of it, in a sentence."""
    check_start(claim)
    dead: set[Position] = set()
    for node in claim.nodes:
        check_node(claim, node, dead, tick)
    has_counters = any(name != ONE_SLOT for state in claim.states for name in state.runs)
    read_class = "the class"
    if claim.symmetry != "identity":
        read_class = f"its {claim.symmetry}, {class_name(image_of_basis(claim))}"
    kind = "counter automaton" if has_counters else "automaton"
    return (
        f"The {claim.encoding} {kind} (states: {len(claim.states)}) "
        f"accepts exactly the encodings of the non-empty members of {read_class}, each once."
    )
