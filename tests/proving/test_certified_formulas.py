"""The checker proves the formulas of a certificate, and no false one."""

import copy
import json
from collections import Counter
from functools import cache
from random import Random

import pytest
from flint import fmpz_poly

from cayley_tilings import Av, checker
from cayley_tilings.checker.claim import read_claim
from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.formulas import FORMULAS
from cayley_tilings.checker.report import KEYS, check_formulas
from cayley_tilings.insertion.counters.lumping import lumped
from cayley_tilings.methods.certifying import certificate
from cayley_tilings.methods.findings import either_function
from cayley_tilings.proving.theorem import Induction
from cayley_tilings.series.differential.induction import proved_recurrence
from cayley_tilings.series.differential.meter import Meter
from tests import reference
from tests.proving.formula_edits import edited, formulas_hold

WALK, FACTORIAL, BY_EQUATION = ("123",), ("112",), ("111",)
BELL, POSITIONS = ("011", "inversion", "alphabet"), ("012", "inversion", "positions")
SIEVED, DERIVATIVE = ((), "cayley", "alphabet"), ("<11>", "cayley", "alphabet")
BY_TABLES = [WALK, ("201, 210", "inversion"), BELL, POSITIONS, SIEVED, DERIVATIVE]
LUMPED, EMPTY_MOVES = ("100, 102", "ascent", "alphabet"), POSITIONS


@cache
def certificate_of(basis, family="cayley", encoding=None):
    if encoding is None:
        return Av(basis, family).proof().certificate()
    counting = Av(basis, family)._counting(encoding)
    found = either_function(counting)  # This wastes no time on an induction.
    return certificate(counting, found.theorem(), found.proof)


@cache
def by_induction(basis, family="cayley", encoding=None):
    """For a class whose function has a table too."""
    counting = Av(basis, family)._counting(encoding)
    found = either_function(counting)
    recursion = found.proof.recursion()
    induction = Induction(recursion, proved_recurrence(recursion, Meter(1e7)), 0)
    return certificate(counting, found.theorem()._replace(induction=induction), found.proof)


def paths_of(data):
    own = {"format", "version", *KEYS[2]}
    return Paths(read_claim({key: data[key] for key in data if key not in own}, 2), lambda: None)


def refusal(data, paths=None):
    """Why its formulas are not accepted. The automaton is taken on trust, so it can be any."""
    with pytest.raises(checker.Rejected) as caught:
        check_formulas(dict.fromkeys(KEYS[2]) | data, paths or paths_of(data))
    return str(caught.value)


def with_a_change(data, change):
    data = copy.deepcopy(data)
    change(data)
    return data


@pytest.mark.parametrize(
    ("case", "statements"),
    [
        (WALK, ["F satisfies (1 + x - x^2) + (-1 - 4x + 4x^2)F + (4x - 4x^2)F^2 = 0"]),
        (FACTORIAL, ["(1)a(n) + (-1 - n)a(n-1) = 0 for n >= 2", "exponential generating"]),
        (BY_EQUATION, ["y satisfies (-2) + (2 - 2x - x^2)y = 0", "(n - n^2)a(n-2) = 0"]),
        (("201, 210", "inversion"), ["(1 + x) + (-2 + x)F + (1 - 2x + 2x^2)F^2 = 0"]),
        (BELL, ["is (W)/(1), where E = e^x, with W = exp(-1 + E)"]),
        (POSITIONS, ["is (1 - 2x)/(1 - 3x + x^2)"]),
        (SIEVED, ["is (1)/(2 - E), where E = e^x"]),
        (DERIVATIVE, ["derivative of the exponential generating function is (1)/(4 - 4E + E^2)"]),
    ],
    ids=str,
)
def test_each_kind_of_formula_is_proved(case, statements):
    report = checker.check_file(json.dumps(certificate_of(*case)).encode(), strict=True)
    assert all(statement in report.partition("Recomputed")[0] for statement in statements)


def test_a_sample_of_the_classes_of_size_3():
    random, kinds = Random(3), Counter()
    irregular = [row for row in reference.SIZE3 if not row[1]]
    for basis, _, terms in [*random.sample(reference.REGULAR, 4), *random.sample(irregular, 4)]:
        data = Av(basis).proof().certificate()
        checker.check(data, strict=True)
        assert data["terms"][: len(terms)] == terms
        kinds.update(key for key in FORMULAS if key in data)
    assert kinds.keys() >= {"function", "equation", "recurrence"}


@pytest.mark.parametrize("case", [WALK, LUMPED, EMPTY_MOVES], ids=str)
def test_a_function_follows_from_an_induction(case):
    data = by_induction(*case)
    assert "differential" in json.dumps(data["proofs"]) and "table" not in json.dumps(data)
    assert checker.check(data, strict=True).splitlines()[0].endswith("holds.")


def test_the_inductions_have_a_lumped_automaton_and_empty_moves():
    table = Av(*LUMPED[:2]).counter_automaton(LUMPED[2])._table
    assert lumped(table).counters < table.counters
    assert "steps" in by_induction(*EMPTY_MOVES)["induction"]


def every_sample():
    cases = [*BY_TABLES, FACTORIAL]
    yield from ((case, certificate_of(*case)) for case in cases)
    yield from ((case, by_induction(*case)) for case in (LUMPED, EMPTY_MOVES))


def test_no_edit_makes_a_false_formula_proved():
    random, verdicts = Random(0), Counter()
    for case, data in every_sample():
        paths, terms = paths_of(data), Av(*case[:2]).enumeration(30)
        assert formulas_hold(data, terms)
        for part in [FORMULAS] * 5 + [["proofs", "induction"]] * 12:
            changed = edited(data, part, random)
            try:
                statements = check_formulas(dict.fromkeys(KEYS[2]) | changed, paths)
            except checker.Rejected:
                verdicts["rejected"] += 1
            else:
                assert formulas_hold(changed, terms)
                verdicts[all(statement.is_proved for statement in statements)] += 1
    assert verdicts["rejected"] > 10 * verdicts[True]


def test_no_proof_serves_an_automaton_that_differs_only_late():
    """One more move, in a run of over 22 slots, changes no term that is compared."""
    tables = map(certificate_of, *zip(BELL, POSITIONS, strict=True))
    for data in [
        *tables,
        certificate_of(*FACTORIAL),
        by_induction(*LUMPED),
        by_induction(*EMPTY_MOVES),
    ]:
        claim = paths_of(data).claim
        at, state, move = next(
            (at, state, move)
            for at, state in enumerate(claim.states)
            for move in state.moves
            if state.runs[move.run] and "after" not in move.when and move.points
        )
        late = move._replace(when={**move.when, "after": 22})
        claim.states[at] = state._replace(moves=[*state.moves, late])
        paths = Paths(claim, lambda: None)
        assert paths.terms(21) == data["terms"]
        reason = refusal(data, paths)
        assert any(x in reason for x in ("does not satisfy", "do not satisfy", "does not follow"))


def test_a_formula_that_is_right_for_50_terms_is_rejected():
    def plus_a_power(data):
        bottom = fmpz_poly(data["function"]["denominator"])
        top = fmpz_poly(data["function"]["numerator"]) + bottom.left_shift(50)
        data["function"]["numerator"] = list(map(int, top.coeffs()))

    def another_root(data):
        data["equation"][0] += [0] * (50 - len(data["equation"][0])) + [1]

    def another_exponential(data):
        data["exponential_function"]["numerator"] += " + x^50"

    def another_recurrence(data):
        vanishing = fmpz_poly([1])
        for n in range(50):
            vanishing *= fmpz_poly([-n, 1])
        more = " + ".join(f"{c}*n^{k}" for k, c in enumerate(vanishing.coeffs()))
        data["recurrence"]["weights"][0] += f" + {more}".replace("+ -", "- ")

    for data, change, reason in [
        (certificate_of("231, 312, 2121"), plus_a_power, "false at size 50"),
        (certificate_of(*POSITIONS), plus_a_power, "another function"),
        (by_induction(*EMPTY_MOVES), plus_a_power, "differential equation"),
        (certificate_of(*WALK), another_root, "another function"),
        (by_induction(*WALK), another_root, "differential equation"),
        (certificate_of(*BELL), another_exponential, "another function"),
        (certificate_of(*FACTORIAL), another_recurrence, "does not follow"),
    ]:
        false = with_a_change(data, change)
        assert formulas_hold(false, paths_of(data).terms(30))
        with pytest.raises(checker.Rejected, match=f"does not hold.*{reason}"):
            checker.check(false)


def one_counter(moves, ends=False):
    """State 0 has one counter. A move is its kind, conditions, target and lengths."""
    claim = paths_of(certificate_of(*WALK)).claim
    move, state = claim.states[0].moves[0], claim.states[0]
    rows = [move._replace(run=0, kind=k, when=w, target=t, lengths=x) for k, w, t, x in moves]
    states = [state._make((["a"], rows, ends)), state._make(([], [], True))]
    return Paths(claim._replace(states=states), lambda: None)


END, FIRST = ("f", {"before": 0, "after": 0}, 1, []), {"before": 0}
DOWN, UP = ("f", FIRST, 0, [(0, ["after"])]), ("m", FIRST, 0, [(2, ["after"])])
UP_FROM_ONE = ("m", {"before": 0, "after": 0}, 0, [(2, [])])


def test_the_other_root_of_a_kernel_is_no_solution():
    """Walks down to 0 have F = 1 + xp, where p = 1 + x^2 p^2. So does the root 1/x^2 - p."""

    def with_entry(*entry):
        root = {"polynomial": "x^2*p^2 - p + 1", "terms": [1, 0, 1, 0, 2, 0, 5, 0]}
        proof = {"table": [list(entry), ["1"]], "roots": [root]}
        equation = [[1, 2], [-1, -2], [0, 1]]
        return {"terms": [1], "equation": equation, "proofs": {"equation": proof}}

    paths = one_counter([END, DOWN, UP, UP_FROM_ONE])
    [statement] = check_formulas(dict.fromkeys(KEYS[2]) | with_entry("x*p", "1 - x*p*u"), paths)
    assert statement.is_proved
    assert "not a power series" in refusal(with_entry("1 - x^2*p", "x - u + x^2*p*u"), paths)
    assert "differ from 0" in refusal(with_entry("x*p", "x^2*p^2 - p + 1"), paths)


def test_empty_moves_admit_only_the_true_solution():
    """With only empty moves no path ends, but any multiple of 1/(1 - u) solves the equation."""
    empty = [("s", *move[1:]) for move in (UP, UP_FROM_ONE)]
    table = {"table": [["x^50", "1 - u"], ["1"]]}
    function = {"numerator": [1, *[0] * 49, 1], "denominator": [1]}
    data = {"terms": [1], "function": function, "proofs": {"function": table}}
    assert "not a power series of the right kind" in refusal(data, one_counter(empty))
    for moves in ([("s", *DOWN[1:])], [*empty, ("f", FIRST, 1, [])]):
        with pytest.raises(checker.Rejected, match="might never end"):
            one_counter(moves)


def test_a_derivative_cannot_stand_for_a_state_that_is_read():
    data = certificate_of(*DERIVATIVE)
    claim = paths_of(data).claim
    state = claim.states[0]
    back = state.moves[0]._replace(target=0, lengths=[(1, [])], when={"before": 90, "after": 0})
    claim.states[0] = state._replace(moves=[*state.moves, back])
    assert "whose derivative is given" in refusal(data, Paths(claim, lambda: None))


def forged(relations, lines, carried):
    """An induction on Av(112) whose last line says that a(n) is 0."""
    data = {key: value for key, value in certificate_of(*FACTORIAL).items() if key not in FORMULAS}
    induction = {"paths": "finish", "base": 1, "relations": relations, "carried": carried}
    return {**data, "proofs": {}, "induction": {**induction, "lines": lines}}


def test_each_step_of_an_induction_is_needed():
    start, nothing = {"0[]": "1"}, {"times": "1", "is": []}
    zero = {"form": {"a(n+0)": "1"}, "times": "1", "is": [["1", 0], ["-1", 1]]}
    lines = [{"term": True}, zero]
    assert "next length does not follow" in refusal(forged([start], lines, [nothing]))
    assert "must be carried" in refusal(forged([start], lines, []))
    circle = [{"term": True}, {"later": 0}, zero]
    assert "rests on itself" in refusal(forged([start], circle, [{**nothing, "is": [["1", 2]]}]))
    for times in ("0", "n - 1000000", "n*u - 7*u + n^2 - 49"):
        assert "multiplier" in refusal(forged([start], lines, [{**nothing, "times": times}]))
    assert "not a recurrence" in refusal(forged([], [{"term": True}], []))
    assert "only a flat form" in refusal(forged([{"3[0,u]": "1"}], [], [nothing]))


def test_the_base_is_evaluated():
    """Here one word of each size finishes. To say that none does is carried, but is false."""
    data = certificate_of(*FACTORIAL)
    assert "from 1" in refusal(with_a_change(data, lambda d: d["induction"].update(base=0)))
    paths = one_counter([("l", {"before": 0, "after": 0}, 0, [(1, [])]), END])
    always_one = {"0[0]": "1"}
    carried = [{"times": "1", "is": [["1", 0], ["1", 1]]}, {"times": "1", "is": []}]
    false = forged([always_one, {"1[]": "1"}], [{"term": True}], carried)
    assert "not 0 at the base" in refusal(false, paths)


def test_a_recurrence_is_checked_from_its_start():
    def earlier(data):
        data["recurrence"]["from"] -= 1

    assert "fails at size 1" in refusal(with_a_change(certificate_of(*FACTORIAL), earlier))


def test_an_equation_must_single_out_its_root():
    data = {key: value for key, value in certificate_of("12").items() if key != "function"}
    for power in (7, 30):
        rows = [[int(c)] for c in (fmpz_poly([1, -1]) ** power).coeffs()]
        assert "does not hold" in refusal({**data, "terms": [1], "equation": rows})
    squared = [[1, -2, 1], [-2, 6, -4], [1, -4, 4]]
    assert "does not single out a root" in refusal({**data, "equation": squared})


def test_at_least_21_terms_are_compared():
    data = {key: value for key, value in certificate_of(*WALK).items() if key != "proofs"}
    false = {**data, "terms": [1], "equation": [[-1, -1], [1]]}
    assert "false at size 2" in refusal(false)


def test_a_wrong_first_term_is_found_before_the_later_ones_are_counted():
    steps = Counter()
    data = {**certificate_of(*WALK), "terms": [2] * 5000}
    with pytest.raises(checker.Rejected, match="size 0 is 1"):
        checker.check(data, lambda: steps.update("."))
    assert steps["."] < 5000
