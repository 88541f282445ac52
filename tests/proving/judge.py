"""Single edits to the automaton of a certificate, and a judge of it by brute force. Nothing here
uses the package, or reasons about more than one word at a time."""

import copy
from functools import cache
from itertools import combinations, groupby, product
from random import Random

from tests import brute_force
from tests.brute_force import standard

KINDS = {"vertical": "flrm", "horizontal": "fdum", "alphabet": "p", "positions": "fs"}
FAMILIES = ["cayley", "rgf", "matching", "modified", "inversion", "ascent"]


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


@cache
def evolution_by_positions(word):
    """The same for an inversion sequence, whose rest is upside down. Slot 0 is the supply."""
    steps, empty, last = [], list(range(len(word))), len(word)

    def record(current, position, kind, flag):
        firsts = sorted({at if at >= current else 0 for at in empty})
        slot = {at: firsts.index(at if at >= current else 0) for at in empty}
        rest = [(last - word[at], slot[at]) for at in empty]
        steps.append((rest, len(firsts), (slot[position], kind, flag)))

    for value in reversed(range(len(word))):
        if value:
            record(value + 1, 0, "s", 0)
        for position in [at for at in empty if word[at] == value]:
            record(value, position, "f", value != last)
            empty.remove(position)
            last = value
    return steps


def follow(runs, counters, moves, letter):
    """The index of each move that reads a letter, with the counters that it gives."""
    slot, kind, flag = letter
    sizes = [counters.get(run, 1) for run in runs]
    for index, move in enumerate(moves):
        if move["kind"] != kind or (move["flag"] != flag and kind != "p"):
            continue
        before = slot - sum(sizes[: move["run"] - 1])
        values = {**counters, "before": before, "after": sizes[move["run"] - 1] - before - 1}
        least = {"before": 0, "after": 0} if runs[move["run"] - 1] == 1 else {}
        when = {**least, **move.get("when", {})}
        if all(v == when[x] if x in when else v > 0 for x, v in values.items()):
            yield index, [c + sum(map(values.get, added)) for c, *added in move.get("lengths", [])]


def counters_of(state, values):
    return dict(zip([run for run in state["runs"] if run != 1], values, strict=False))


def runs_of_slots(state, counters):
    return [at for at, run in enumerate(state["runs"], 1) for _ in range(counters.get(run, 1))]


def may_end(state):
    return state.get("ends", not state["runs"])


def obstructs(rule, rest, run_of, by_value):
    pattern = rule["pattern"]
    for indices in combinations(range(len(rest)), len(pattern)):
        points = [rest[at] for at in indices]
        if standard([0, *(value for value, _ in points)]) != standard([0, *pattern]):
            continue
        if any(indices[at - 1] != (-1, *indices)[at - 1] + 1 for at in rule.get("adjacent", [])):
            continue
        slots = [slot for _, slot in (points if by_value else sorted(set(points)))]
        ways = [slots]
        if len(slots) < len(rule["runs"]):  # The ghost needs a slot between its neighbours.
            ghost = next(at for at in range(len(slots) + 1) if at + 1 not in pattern)
            lower, upper = [-1, *slots, len(run_of)][ghost : ghost + 2]
            ways = [[*slots[:ghost], slot, *slots[ghost:]] for slot in range(lower + 1, upper)]
        for way in ways:
            inside = all(run_of[s] in runs for s, runs in zip(way, rule["runs"], strict=True))
            if inside and all(way[gap - 1] != way[gap] for gap in rule.get("apart", [])):
                return True
    return False


def reads_rightly(data, word, is_member):
    """Whether the word has one path if it is a member and else none, through nodes whose slots and
    obstructions are true of it."""
    encoding = data["encoding"]
    if encoding == "positions":
        steps = evolution_by_positions(word)
    else:
        steps = evolution(word, encoding == "vertical")
    node, values, by_value = data["nodes"][0], [1], encoding != "horizontal"
    for rest, slots, letter in steps:
        if node["state"] is None:
            return not is_member
        state = data["states"][node["state"]]
        counters = counters_of(state, values)
        run_of = runs_of_slots(state, counters)
        if len(run_of) != slots:
            return False
        rules = node["obstructions"]
        if encoding == "positions":  # Two positions lie apart, even if both are in the supply.
            rules = [{**rule, "apart": []} for rule in rules]
        if is_member == any(obstructs(rule, rest, run_of, by_value) for rule in rules):
            return False
        found = list(follow(state["runs"], counters, state["moves"], letter))
        if len(found) != 1:
            return not found and not is_member
        index, values = found[0]
        node = data["nodes"][node["next"][index]]
        if node["state"] != state["moves"][index]["to"]:
            return False
    return is_member == (not node["runs"])


def largest_allowed(word, family):
    """The largest value that can follow, from the definition of the family."""
    return max(v for v in range(len(word) + 1) if brute_force.in_family((*word, v), family))


def writes_rightly(data, word, is_member, letters):
    """The same in an alphabet that starts with so many letters. The moves say which values stay."""
    node, values, allowed, family = (
        data["nodes"][0],
        [letters],
        list(range(letters)),
        data["family"],
    )
    for time, value in enumerate(word):
        state = data["states"][node["state"]]
        counters = counters_of(state, values)
        run_of = runs_of_slots(state, counters)
        if len(run_of) != len(allowed):
            return False
        joining = len(word) if family == "cayley" else largest_allowed(word[:time], family) + 1
        slots = [*allowed, *range(joining, len(word) + 1 if node.get("supply") else 0)]
        run_of += [len(state["runs"]) + 1] * (len(slots) - len(allowed))
        if not set(word[time:]) <= set(slots):
            return not is_member
        rest = [(later + 1, slots.index(later)) for later in word[time:]]
        if is_member == any(obstructs(r, rest, run_of, False) for r in node["obstructions"]):
            return False
        slot = allowed.index(value)
        found = list(follow(state["runs"], counters, state["moves"], (slot, "p", None)))
        if len(found) != 1:
            return not found and not is_member
        index, values = found[0]
        move, node = state["moves"][index], data["nodes"][node["next"][index]]
        names = [
            run if run != move["run"] or at == slot else "before" if at < slot else "after"
            for at, run in enumerate(run_of)
        ]
        allowed = [
            v for v, x in zip(allowed, names, strict=False) if x not in move.get("closes", [])
        ]
        if move["flag"]:
            if family == "cayley" or largest_allowed(word[: time + 1], family) < joining:
                return False
            allowed.append(joining)
        if node["state"] != move["to"]:
            return False
    return is_member == may_end(data["states"][node["state"]])


def number_of_paths(data, size, first_counter):
    """Those that end after so many points, whatever their letters, by the states alone."""

    @cache
    def finish(number, values, points, empty_moves):
        state = data["states"][number]
        total, counters = int(may_end(state) and not points), counters_of(state, values)
        for slot in range(len(runs_of_slots(state, counters)) if points else 0):
            for move in state["moves"]:
                letter, is_empty = (slot, move["kind"], move["flag"]), move["kind"] == "s"
                for _, reached in follow(state["runs"], counters, [move], letter):
                    if is_empty <= empty_moves:
                        left = points - (not is_empty), empty_moves - is_empty
                        total += finish(move["to"], tuple(reached), *left)
        return total

    return finish(0, (first_counter,), size, size + 1)


def read_basis(data):
    """Its image under the symmetry, as pairs of a pattern and its adjacent entries, all from 0."""
    basis = []
    for each in data["basis"]:
        word, adjacent = (each["pattern"], each["adjacent"]) if "pattern" in each else (each, [])
        if "reverse" in data["symmetry"]:
            word, adjacent = word[::-1], [len(word) + 2 - at for at in adjacent]
        if "complement" in data["symmetry"]:
            word = [-value for value in word]
        basis.append((standard(word), tuple(at - 1 for at in adjacent)))
    return tuple(basis)


@cache
def avoids(word, basis):
    return not any(brute_force.contains_vincular(word, *pattern) for pattern in basis)


def is_true(data, largest=5):
    """Whether the automaton is right for all words up to a size. Each member must have its path,
    and there must be no more paths than members."""
    basis, family, in_alphabet = read_basis(data), data["family"], data["encoding"] == "alphabet"
    is_sieved = in_alphabet and family == "cayley"
    if data["symmetry"] != "identity" and family != "cayley":
        return False
    for size, letters in product(range(1, largest + 1), (1, 2, 3, 4) if is_sieved else (1,)):
        words = brute_force.vincular_members((), size, family)
        if is_sieved:
            words = list(product(range(letters), repeat=size))
        if number_of_paths(data, size, letters) != sum(avoids(word, basis) for word in words):
            return False
        if in_alphabet and all(pattern for pattern, _ in basis):
            verdicts = (writes_rightly(data, w, avoids(w, basis), letters) for w in words)
        else:
            verdicts = (in_alphabet or reads_rightly(data, w, avoids(w, basis)) for w in words)
        if not all(verdicts):
            return False
    return True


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
    kind = random.choice(KINDS[data["encoding"]])
    moves.append({**moves[at], "kind": kind, "flag": random.randrange(2)})
    for node in nodes:
        node["next"].append(node["next"][at])


def change_flag(data, random):
    moves, at, _ = _some_move(data, random)
    moves[at]["flag"] ^= 1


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


def change_closing(data, random):
    """One run stays open, and perhaps another is closed in its place."""
    moves, at, nodes = _some_move(data, random, "closes")
    closes = moves[at]["closes"]
    closes.remove(random.choice(closes))
    if random.randrange(4):
        closes.append(random.choice([*range(1, len(nodes[0]["runs"]) + 1), "before", "after"]))


def change_ending(data, random):
    state = random.choice([state for state in data["states"] if "ends" in state])
    state["ends"] = not state["ends"]


def change_node(data, random):
    node, key = random.choice(data["nodes"]), random.choice(["marked", "repeating", "supply"])
    if key == "supply":
        node[key] = not node.get(key)
    else:
        node[key] = [*{*node.get(key, [])} ^ {random.choice(range(1, len(node["runs"]) + 1))}]


def change_obstruction(data, random):
    node = random.choice([node for node in data["nodes"] if node["obstructions"]])
    rule, how = random.choice(node["obstructions"]), random.randrange(5)
    if how == 0:
        node["obstructions"].remove(rule)
    elif how == 1:
        random.shuffle(rule["pattern"])
    elif how == 2:
        runs = random.choice(rule["runs"])
        runs[:] = {*runs} ^ {random.randint(1, len(node["runs"]))}
    elif how == 3 and data["encoding"] in ("horizontal", "alphabet"):
        entry = random.randint(1, len(rule["pattern"]))
        rule["adjacent"] = [*{*rule.get("adjacent", [])} ^ {entry}]
    else:
        rule["apart"] = [*{*rule.get("apart", [])} ^ {random.choice(range(1, len(rule["runs"])))}]


def change_basis(data, random):
    basis, how = data["basis"], random.randrange(3)
    if how:
        basis.remove(random.choice(basis))
    if how < 2:
        word = [random.randrange(4) for _ in range(random.randint(3, 4))]
        basis.append([value + 1 for value in standard(word)])


def change_adjacency(data, random):
    at = random.choice(range(len(data["basis"])))
    old = data["basis"][at]
    word, adjacent = (old["pattern"], old["adjacent"]) if "pattern" in old else (old, [])
    entry = random.choice(range(2, len(word) + 1))
    data["basis"][at] = {"pattern": word, "adjacent": [*{*adjacent} ^ {entry}]}


def change_symmetry(data, random):
    data["symmetry"] = random.choice(["identity", "reverse", "complement", "reverse-complement"])


def change_family(data, random):
    data["family"] = random.choice([family for family in FAMILIES if family != data["family"]])


def change_encoding(data, random):
    """The letters are renamed to suit it."""
    old, new = data["encoding"], random.choice([x for x in KINDS if x != data["encoding"]])
    data["encoding"], names = new, dict(zip(KINDS[old], KINDS[new] * 4, strict=False))
    for holder in [*data["states"], *data["nodes"]]:
        for move in holder.get("moves", holder.get("dead_ends", [])):
            move["kind"] = names[move["kind"]]


EDITS = [
    *(drop_move, repeat_move, redirect_move, add_move, change_flag, change_length),
    *(change_condition, change_closing, change_ending, change_node, change_obstruction),
    *(change_basis, change_adjacency, change_symmetry, change_family, change_encoding),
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
    """One seeded edit of each."""
    random = Random(edit.__name__)
    return filter(None, (edited(data, edit, random) for data in certificates))
