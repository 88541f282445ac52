"""EVERY PATH. Say that some letters are DESCRIBED by a node, with values for its counters, if
the node has the slots and marks that they leave, and allows exactly those completions that give a
word which avoids the basis, and whose points go in as those letters say. That word need not be in
the family, which is the business of the letters.

`check_start` shows that node 0 describes the empty sequence. `check_node` takes every letter of the
family, in every run, in finitely many CASES that cover all values of the counters and all slots of
the run. In each, either no move applies and the letter is dead, or exactly one does, and its target
has the slots, marks and minimal shapes that the letter leaves. No move reads any other letter.

By induction on the number of letters, each path is described by its last node, and the encoding of
each member has exactly one path. `read_node` has seen that a path may end just where its node needs
no more points and allows the empty completion. So the path of a member ends, and a path that ends
has written a word of the family that avoids the basis.

The automaton that is claimed has states, and several nodes may belong to one. A node has the runs
and the moves of its state. Its only other moves are DEAD ENDS, into nodes of no state. Those have
only dead ends themselves, and no path ends there. So states and nodes have the same paths that end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product

from cayley_tilings.checker.alphabets import after_closing, after_value
from cayley_tilings.checker.claim import KINDS, ONE_SLOT, SUPPLY, Claim, Move, Node, Rule, variables
from cayley_tilings.checker.classes import Pattern, class_name, image_of
from cayley_tilings.checker.dead_letters import KnownDead, is_dead
from cayley_tilings.checker.insertions import after_insertion, exists
from cayley_tilings.checker.letters import Rest, letter_of
from cayley_tilings.checker.limits import check_limits
from cayley_tilings.checker.obstructions import Piece, Pieces, forbidden
from cayley_tilings.checker.positions import after_position
from cayley_tilings.checker.reading import Rejected, require

Case = dict[str, tuple[str, ...]]
"""For each variable its pieces: so many single slots, and then perhaps a stretch of its name."""


def first_patterns(claim: Claim) -> list[Pattern]:
    """What the first completion, which is the whole word, must avoid."""
    symmetry = "complement" if claim.encoding == "positions" else claim.symmetry
    patterns = [image_of(pattern, symmetry) for pattern in claim.basis]
    # A word that rises or falls somewhere does so between two neighbours.
    patterns = [Pattern(p.word) if p.word in ((1, 2), (2, 1)) else p for p in patterns]
    if claim.family == "matching":
        patterns.append(Pattern((1, 1, 1)))
    if claim.by_value:
        patterns.append(Pattern((0,)))  # There is no value to repeat yet.
    return patterns


def check_start(claim: Claim) -> None:
    start, runs = claim.nodes[0], claim.states[0].runs
    is_repeating = claim.encoding == "horizontal" and start.narrow
    require(len(runs) == 1 and not is_repeating, "node 0 must have one run, of new slots")
    require(not start.marked, "node 0 must have no marks")
    require(runs != [ONE_SLOT] or not claim.is_sieved, "a counter must hold the alphabet's size")
    has_supply = claim.family != "cayley" and claim.encoding in ("alphabet", "positions")
    require(SUPPLY in start.runs or not has_supply, "node 0 must have a supply")
    pieces = tuple(
        Piece(at, name if name == SUPPLY or claim.is_sieved else ONE_SLOT, at in start.narrow)
        for at, name in enumerate(start.runs)
    )
    rules, anywhere = [], frozenset(range(len(pieces)))
    for pattern in first_patterns(claim):
        parts = len(pattern.word if claim.by_value else set(pattern.word))
        rules.append(Rule(pattern, (anywhere,) * parts, frozenset()))
    basis = Node("the basis", start.runs, start.narrow, start.marked, rules, [])
    is_right = forbidden(start, pieces, claim.by_value) == forbidden(basis, pieces, claim.by_value)
    require(is_right, "the obstructions of node 0 are not those of the basis")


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


def divided(node: Node, run: int, case: Case) -> tuple[Pieces, int]:
    """The pieces of a node in a case, and which of them is the letter's slot."""
    pieces: list[Piece] = []
    for at, name in enumerate(node.runs):
        stretches = case.get(name, (name,))
        if at == run:
            own = len(pieces) + len(case.get("before", ()))
            if name != SUPPLY:
                stretches = (*case.get("before", ()), ONE_SLOT, *case.get("after", ()))
        pieces += [Piece(at, each, at in node.narrow, at in node.marked) for each in stretches]
    return tuple(pieces), own


def regrouped(pieces: Pieces, target: Node, move: Move, case: Case) -> Pieces | None:
    """The same pieces as runs of the target; None unless they have the lengths that the move says
    for all lengths of the stretches, and are narrow and marked where the target is."""
    counters = [name for name in target.runs if name not in (ONE_SLOT, SUPPLY)]
    if len(counters) != len(move.lengths):
        return None
    lengths = dict(zip(counters, move.lengths, strict=True))
    found: list[Piece] = []
    for run, name in enumerate(target.runs):
        wanted = [name]
        if name in lengths:
            constant, added = lengths[name]
            wanted = [ONE_SLOT] * constant + [stretch for each in added for stretch in case[each]]
        taken = pieces[len(found) : len(found) + len(wanted)]
        if not wanted or sorted(wanted) != sorted([piece.stretch for piece in taken]):
            return None
        narrow, marked = run in target.narrow, run in target.marked
        if any((piece.narrow, piece.marked) != (narrow, marked) for piece in taken):
            return None
        found += [Piece(run, piece.stretch, narrow, marked) for piece in taken]
    return tuple(found) if len(found) == len(pieces) else None


def rest_of(
    claim: Claim, node: Node, pieces: Pieces, own: int, kind: str, flag: int
) -> Rest | None:
    """What a letter leaves; None if the family has no such letter."""
    if claim.encoding == "alphabet":
        return after_value(claim.family, node, pieces, own)
    if claim.encoding == "positions":
        return after_position(node, pieces, own, kind, flag)
    letter = letter_of(claim.by_value, own, kind, flag)
    if not exists(letter, pieces[own], claim.family):
        return None
    return after_insertion(claim.family, pieces, forbidden(node, pieces, claim.by_value), letter)


def fault(claim: Claim, rest: Rest | None, own: int, moves: list[Move], case: Case) -> str | None:
    """What is wrong with the moves that apply to one letter in one case, if anything."""
    if rest is None:
        return "has a move, but is not a letter of the family"
    if len(moves) > 1:
        return "has more than one move"
    target = claim.nodes[moves[0].target]
    if claim.encoding == "alphabet":
        rest = after_closing(claim.family, rest, own, moves[0], target)
        if rest is None:
            return "has a move that drops a value which is still allowed, or adds one too soon"
    pieces, shapes = rest
    reached = regrouped(pieces, target, moves[0], case)
    if reached is None:
        return f"does not leave the slots that its move gives to {target.name}"
    if shapes != forbidden(target, reached, claim.by_value):
        return f"does not leave the obstructions of {target.name}"
    return None


def check_node(claim: Claim, node: Node, dead: KnownDead, tick: Callable[[], object]) -> None:
    in_alphabet = claim.encoding == "alphabet"  # There a slot is one letter, whatever the flag.
    runs = [at for at, name in enumerate(node.runs) if not (in_alphabet and name == SUPPLY)]
    for run, kind, flag in product(runs, KINDS[claim.encoding], (0,) if in_alphabet else (0, 1)):
        moves = [m for m in node.moves if m[:2] == (run, kind) and (in_alphabet or m.flag == flag)]
        for case in cases(node.runs, run, moves):
            tick()
            pieces, own = divided(node, run, case)
            rest, wrong = rest_of(claim, node, pieces, own, kind, flag), None
            if applying := [move for move in moves if applies(move, case)]:
                wrong = fault(claim, rest, own, applying, case)
            elif rest is not None and not is_dead(claim, rest, dead, tick):
                wrong = "has no move, but may lead to members"
            if wrong:
                said = [f", {x} {'>=' if x in case[x] else '='} {len(case[x])}" for x in case]
                letter = kind if in_alphabet else f"{kind} with flag {flag}"
                where = f"in {node.name}{''.join(said)}, the letter {letter} in run {run + 1}"
                raise Rejected(1, f"{where} {wrong}")


def check_automaton(claim: Claim, tick: Callable[[], object]) -> str:
    """What has been proved of it, in a sentence."""
    check_limits(claim)
    check_start(claim)
    dead: KnownDead = set()
    for node in claim.nodes:
        check_node(claim, node, dead, tick)
    has_counters = any(name != ONE_SLOT for state in claim.states for name in state.runs)
    read = "the basis" if claim.is_sieved else "the class"
    if claim.symmetry != "identity":
        image = class_name([image_of(each, claim.symmetry) for each in claim.basis], claim.family)
        read = f"{'the basis of ' * claim.is_sieved}its {claim.symmetry}, {image}"
    accepted = f"the encodings of the non-empty members of {read}, each once."
    if claim.is_sieved:
        accepted = (
            f"the encodings of the words over k letters that avoid {read}, each once, for every k. "
            "The numbers of members follow by inclusion and exclusion."
        )
    kind = "counter automaton" if has_counters else "automaton"
    return f"The {claim.encoding} {kind} (states: {len(claim.states)}) accepts exactly {accepted}"
