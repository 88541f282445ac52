"""Single edits to a certificate, and a judge of its claims by brute force. Nothing here uses the
package, or reasons about more than one word at a time."""

import copy
from functools import cache
from itertools import combinations, groupby
from random import Random

from tests import brute_force
from tests.brute_force import standard


def slots_of(word, placed, vertical):
    """The points still to come, as a list of positions for each slot."""
    if vertical:
        groups = groupby(range(len(word)), placed.__contains__)
        return [list(group) for is_placed, group in groups if not is_placed]
    seen = {word[at] for at in placed}
    groups = groupby(sorted(set(word)), lambda value: value if value in seen else None)
    sets = [set(group) for _, group in groups]
    found = [[at for at in range(len(placed), len(word)) if word[at] in s] for s in sets]
    return [slot for slot in found if slot]


@cache
def evolution(word, vertical):
    """For each point: the rest of the word before it goes in, the number of slots, and its letter.
    The rest has a value and a slot for each point, and vertically 0 for the current maximum."""
    order = sorted(range(len(word)), key=word.__getitem__) if vertical else range(len(word))
    place = (lambda at: at) if vertical else word.__getitem__
    steps = []
    for time, point in enumerate(order):
        slots = slots_of(word, set(order[:time]), vertical)
        slot = {at: index for index, members in enumerate(slots) for at in members}
        top = word[order[time - 1]] if vertical and time else -1
        places = [place(at) for at in slots[slot[point]]]
        sides = 2 * (min(places) < place(point)) + (max(places) > place(point))
        flag = word[point] > top if vertical else word[point] in word[point + 1 :]
        letter = slot[point], ("flrm" if vertical else "fdum")[sides], flag
        steps.append(([(word[at] - top, slot[at]) for at in sorted(slot)], len(slots), letter))
    return steps


def follow(runs, counters, moves, letter):
    """The index of each move that reads a letter, with the counters that it gives."""
    slot, kind, flag = letter
    for index, move in enumerate(moves):
        sizes = [counters.get(run, 1) for run in runs]
        before = slot - sum(sizes[: move["run"] - 1])
        values = {**counters, "before": before, "after": sizes[move["run"] - 1] - before - 1}
        least = {"before": 0, "after": 0} if runs[move["run"] - 1] == 1 else {}
        when = {**least, **move.get("when", {})}
        fits = all(v == when[x] if x in when else v > 0 for x, v in values.items())
        if fits and (move["kind"], move["flag"]) == (kind, flag):
            yield index, [c + sum(map(values.get, added)) for c, *added in move.get("lengths", [])]


def obstructs(rule, rest, run_of, vertical):
    pattern = rule["pattern"]
    for points in combinations(rest, len(pattern)):
        if standard([0, *(value for value, _ in points)]) == standard([0, *pattern]):
            slots = [slot for _, slot in (points if vertical else sorted(set(points)))]
            inside = all(run_of[s] in runs for s, runs in zip(slots, rule["runs"], strict=True))
            if inside and all(slots[gap - 1] != slots[gap] for gap in rule.get("apart", [])):
                return True
    return False


def reads_rightly(data, word, is_member):
    """Whether the word has one path if it is a member and else none, through nodes whose slots and
    obstructions are true of it."""
    vertical = data["encoding"] == "vertical"
    node, values = data["nodes"][0], [1]
    for rest, slots, letter in evolution(word, vertical):
        if node["state"] is None:
            return not is_member
        state = data["states"][node["state"]]
        counters = dict(zip([run for run in state["runs"] if run != 1], values, strict=False))
        run_of = [
            at for at, run in enumerate(state["runs"], 1) for _ in range(counters.get(run, 1))
        ]
        if len(run_of) != slots:
            return False
        if is_member == any(obstructs(r, rest, run_of, vertical) for r in node["obstructions"]):
            return False
        found = list(follow(state["runs"], counters, state["moves"], letter))
        if len(found) != 1:
            return not found and not is_member
        index, values = found[0]
        node = data["nodes"][node["next"][index]]
        if node["state"] != state["moves"][index]["to"]:
            return False
    return is_member == (not node["runs"])


def is_true(data, largest=5):
    """Whether the claims hold of all words up to a size."""
    basis, family = [standard(pattern) for pattern in data["basis"]], data["family"]
    terms = brute_force.terms(basis, largest, family)
    if "reverse" in data["symmetry"]:
        basis = [pattern[::-1] for pattern in basis]
    if "complement" in data["symmetry"]:
        basis = [standard([-value for value in pattern]) for pattern in basis]
    for size in range(1, largest + 1):
        members = set(brute_force.members(basis, size, family))
        if not all(
            reads_rightly(data, w, w in members) for w in brute_force.members((), size, family)
        ):
            return False
    return all(true == stated for true, stated in zip(terms, data["terms"], strict=False))


def _some_move(data, random, having=None):
    moves = [(s, at) for s, state in enumerate(data["states"]) for at in range(len(state["moves"]))]
    moves = [(s, at) for s, at in moves if not having or data["states"][s]["moves"][at].get(having)]
    state, at = random.choice(moves)
    return data["states"][state]["moves"], at, [n for n in data["nodes"] if n["state"] == state]


# A move is edited in its nodes too, so that only the mathematics can tell.
def drop_move(data, random):
    moves, at, nodes = _some_move(data, random)
    for row in [moves, *(node["next"] for node in nodes)]:
        del row[at]


def repeat_move(data, random):
    moves, at, nodes = _some_move(data, random)
    for row in [moves, *(node["next"] for node in nodes)]:
        row.append(row[at])


def redirect_move(data, random):
    moves, at, nodes = _some_move(data, random)
    old = data["states"][moves[at]["to"]]["runs"]
    others = [
        (i, n) for i, n in enumerate(data["nodes"]) if n["state"] not in (None, moves[at]["to"])
    ]
    index, target = random.choice([pair for pair in others if pair[1]["runs"] == old] or others)
    moves[at]["to"] = target["state"]
    for node in nodes:
        node["next"][at] = index


def add_move(data, random):
    moves, at, nodes = _some_move(data, random)
    kind = random.choice("flrm" if data["encoding"] == "vertical" else "fdum")
    moves.append({**moves[at], "kind": kind, "flag": random.randrange(2)})
    for node in nodes:
        node["next"].append(node["next"][at])


def change_length(data, random):
    moves, at, _ = _some_move(data, random, "lengths")
    length = random.choice(moves[at]["lengths"])
    if len(length) > 1 and random.randrange(2):
        length[0] += 1  # Right whenever that variable is 1.
        length.pop()
    else:
        length[0] += random.choice([-1, 1]) if length[0] else 1


def change_condition(data, random):
    moves, at, _ = _some_move(data, random, "when")
    name = random.choice(["before", "after", *moves[at]["when"]])
    if moves[at]["when"].pop(name, None) is None:
        moves[at]["when"][name] = random.randint(1, 3)


def change_obstruction(data, random):
    node = random.choice([node for node in data["nodes"] if node["obstructions"]])
    rule, how = random.choice(node["obstructions"]), random.randrange(4)
    if how == 0:
        node["obstructions"].remove(rule)
    elif how == 1:
        random.shuffle(rule["pattern"])
    elif how == 2:
        runs = random.choice(rule["runs"])
        runs[:] = {*runs} ^ {random.randint(1, len(node["runs"]))}
    else:
        rule["apart"] = [*{*rule.get("apart", [])} ^ {random.choice(range(1, len(rule["runs"])))}]


def change_basis(data, random):
    basis, how = data["basis"], random.randrange(3)
    if how:
        basis.remove(random.choice(basis))
    if how < 2:
        word = [random.randrange(4) for _ in range(random.randint(3, 4))]
        basis.append([value + 1 for value in standard(word)])


def change_class(data, random):
    key, values = random.choice(
        [("symmetry", ["identity", "reverse", "complement"]), ("family", ["cayley", "rgf"])]
    )
    data[key] = random.choice([value for value in values if value != data[key]])


def change_coefficient(data, random):
    rows = [data["terms"], *data.get("function", {}).values(), *data.get("equation", [])]
    row = random.choice(rows)
    row[random.choice(range(len(row)))] += random.choice([-1, 1])


EDITS = [
    *(drop_move, repeat_move, redirect_move, add_move, change_length, change_condition),
    *(change_obstruction, change_basis, change_class, change_coefficient),
]


def edited(data, edit, random):
    """A copy with one edit; None if there is nothing of that kind to change."""
    changed = copy.deepcopy(data)
    try:
        edit(changed, random)
    except IndexError:
        return None
    return None if changed == data else changed


def edited_copies(certificates, edit):
    """One seeded edit of each. The terms and formulas go, so that they cannot give it away."""
    random = Random(edit.__name__)
    for data in certificates:
        if data := edited(data, edit, random):
            if edit is not change_coefficient:
                data["terms"] = data["terms"][:1]
                data.pop("function", None), data.pop("equation", None)
            yield data
