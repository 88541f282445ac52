"""Every public method of `Av` and every command, on one class.

Each must answer, or refuse with one of our own errors, and the answers must agree with each other.
"""

import argparse
import io
import json
import os
import pickle
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from math import comb
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cayley_tilings import Av, InvalidInputError, NoAnswerError
from cayley_tilings.cli import main
from cayley_tilings.cli.parser import build_parser
from cayley_tilings.patterns.basis import written_basis

SMALL, LARGE = 6, 14
"""Members are listed at the first size. Proofs take over from merged states before the second."""
ROOT = Path(__file__).parent.parent


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


class Exercised(NamedTuple):
    """`answers` has each method's answer or refusal, and `outcomes` those of the commands. A key is
    a name, followed by any words that tell its calls apart."""

    answers: dict
    outcomes: dict

    @property
    def refused(self):
        return {key for key, answer in self.answers.items() if isinstance(answer, Exception)}

    @property
    def failed(self):
        return {key for key, outcome in self.outcomes.items() if outcome.status}


def exercise(basis, family="cayley", setup=""):
    """The class needs members of the sizes `SMALL` and `LARGE`. A survey counts in processes of its
    own, and `setup` is Python that each of them runs first, to add what a test has added here."""
    av = Av(basis, family)
    member = next(av.of_length(SMALL))
    with TemporaryDirectory() as name:
        folder = Path(name)
        calls, commands = _calls(av, member), _commands(av, member, folder)
        _require_all(calls, [name for name in dir(Av) if not name.startswith("_")])
        _require_all(commands, _command_names())
        answers = {key: _answer(av, key.split()[0], arguments) for key, arguments in calls.items()}
        _compare_answers(av, answers)
        outcomes = {}
        for key, arguments in commands.items():
            line = [*key.split(), *map(str, arguments)]
            outcome = _run_apart(line, folder, setup) if line[0] == "survey" else _run(line)
            assert outcome.status in (0, 2, 3) and "usage:" not in outcome.err, (key, outcome)
            assert not outcome.status or outcome.err.strip(), key
            outcomes[key] = outcome
        _compare_outcomes(answers, outcomes, folder)
    return Exercised(answers, outcomes)


def _calls(av, member):
    without_arguments = """basis family is_finite regular_encodings generating_function
        minimal_polynomial automaton counter_automaton grammar specification proof recurrence
        exponential_generating_function closed_form growth_rate asymptotics
        bivariate_generating_function"""
    return {
        **{name: [] for name in without_arguments.split()},
        "is_subclass": [Av([], av.family)],
        "compare": [Av("12", av.family)],
        "compare itself": [av, "ascents"],
        "moments": ["ascents"],
        "missed_juxtapositions": ["horizontal"],
        "witness": ["horizontal", 3],
        "slot_bound": ["horizontal"],
        "count": [LARGE],
        "enumeration": [LARGE],
        "terms": [],
        "guess": [LARGE],
        "triangle": [LARGE],
        "distribution": ["ascents", LARGE],
        "multivariate_generating_function": [["ascents", "values"]],
        "mean": ["ascents", SMALL],
        "mean formula": ["ascents"],
        "count_words": [SMALL, 7],
        "of_length": [SMALL],
        "up_to_length": [SMALL],
        "rank": [member],
        "unrank": [SMALL, 0],
        "random": [LARGE],
        "heatmap": [LARGE, 3],
    }


def _commands(av, member, folder):
    written = ",".join(written_basis(av.basis, av.family)) or "Av()"
    family = ["--family", av.family]
    own = [written, *family]
    (folder / "bases").write_text(f"{written}\n", encoding="utf-8")
    words = "".join(f"{list(word)}\n" for word in av.up_to_length(5) if word)
    (folder / "words").write_text(words, encoding="utf-8")
    exports = ["--csv", folder / "r.csv", "--latex", folder / "r.tex", "--html", folder / "r.html"]
    return {
        "count": [*own, "-n", LARGE],
        **{
            f"count {flag}": [*own, "-n", LARGE]
            for flag in ("--json", "--latex", "--bfile", "--only", "--by-values", "--by ascents")
        },
        "count --letters 7": [*own, "-n", SMALL],
        "compare": [written, "Av()", *family],
        "compare --proof": [written, *own],
        "check": own,
        "prove": own,
        "prove --latex -": own,
        "prove --certificate": [folder / "c.json", *own],
        "verify": [folder / "c.json"],
        "automaton": own,
        "automaton --counters": own,
        "grammar": own,
        "spec": own,
        "encode": ["1213"],
        "decode": ["l(1,1) f(1,0)"],
        "sample": [*own, "-n", LARGE],
        "sample --all": [*own, "-n", SMALL],
        "sample --rank": [list(member), *own],
        "guess": [*own, "-n", LARGE],
        "learn": [folder / "words", *family],
        "survey": [folder / "bases", *family, "-n", SMALL, "--guess", "-j", 1, "-o", folder / "r"],
        "report": [folder / "r", *exports],
    }


def _command_names():
    (commands,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    return list(commands.choices)


def _require_all(keys, names):
    missing = set(names) - {key.split()[0] for key in keys}
    assert not missing, f"tests/exercise.py must also call {sorted(missing)}"


def _answer(av, name, arguments):
    try:
        answer = getattr(av, name)
        if callable(answer):
            answer = answer(*arguments)
        if name == "terms":
            return [next(answer) for _ in range(SMALL + 1)]
        return list(answer) if isinstance(answer, Iterator) else answer
    except (NoAnswerError, InvalidInputError) as refusal:
        assert str(refusal), name
        return refusal


def _compare_answers(av, answers):
    terms, members, triangle = answers["enumeration"], answers["of_length"], answers["triangle"]
    assert answers["terms"] == terms[: SMALL + 1] and answers["count"] == terms[LARGE]
    assert list(map(sum, triangle)) == terms and sum(answers["distribution"]) == terms[LARGE]
    assert len(set(members)) == terms[SMALL] and all(member in av for member in members)
    assert len(answers["up_to_length"]) == sum(terms[: SMALL + 1])
    by_values = Counter(len(set(member)) for member in members)
    assert by_values == Counter(dict(enumerate(triangle[SMALL])))
    if not isinstance(words := answers["count_words"], Exception):
        assert words == sum(comb(7, values) * times for values, times in by_values.items())
    assert answers["rank"] == 0 and answers["unrank"] == members[0]
    assert len(answers["random"]) == LARGE and answers["random"] in av
    assert answers["compare itself"].verdict == "equal"
    assert list(answers["guess"].terms) == terms
    for key, answer in answers.items():
        copy = pickle.loads(pickle.dumps(answer))
        assert type(copy) is type(answer) and str(copy) == str(answer), key
    assert pickle.loads(pickle.dumps(av)) == av and "<b>" in av._repr_html_()


def _compare_outcomes(answers, outcomes, folder):
    terms, proof = answers["enumeration"], answers["proof"]
    record = json.loads(outcomes["count --json"].out)
    assert record["terms"] == terms and int(outcomes["count --only"].out) == terms[LARGE]
    assert len(outcomes["sample --all"].out.splitlines()) == terms[SMALL]
    assert int(outcomes["sample --rank"].out) == 0
    assert outcomes["prove"].out == ("" if isinstance(proof, Exception) else f"{proof}\n")
    assert not record["proof"] or repr(proof).endswith(f"by its {record['proof']}>")
    assert bool(outcomes["verify"].status) == bool(outcomes["prove --certificate"].status)
    surveyed = json.loads((folder / "r").read_text(encoding="utf-8").splitlines()[-1])
    assert (surveyed["status"], surveyed["terms"]) == ("done", terms[: SMALL + 1]), surveyed
    assert surveyed["proof"] == record["proof"]


def _run(line):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            status = main(line)
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, out.getvalue(), err.getvalue())


def _run_apart(line, folder, setup):
    (folder / "sitecustomize.py").write_text(setup, encoding="utf-8")
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)])}
    command = [sys.executable, "-m", "cayley_tilings", *line]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    return Outcome(done.returncode, done.stdout, done.stderr)
