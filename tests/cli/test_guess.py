import io
import json
import sys

import pytest

from cayley_tilings import TimeLimitError
from cayley_tilings.methods.counting import Counting
from tests.guessing.sequences import catalan

CATALAN = ",".join(map(str, catalan(14)))
RECURRENCE = ["n + 1", "-4*n + 2"]


@pytest.fixture
def record(cli):
    def run(*arguments):
        status, out, _ = cli("guess", *arguments, "--json")
        assert status == 0
        return json.loads(out)

    return run


def test_every_source_of_terms(cli, record, tmp_path, monkeypatch):
    file = tmp_path / "b000108.txt"
    file.write_text(cli("count", "11,123", "-n", 13, "--bfile").out, encoding="utf-16")
    wanted = record("--terms", CATALAN)
    assert (wanted["proved"], wanted["basis"], wanted["recurrence"]) == (False, None, RECURRENCE)
    for arguments in ([CATALAN], catalan(14), ["--terms", *catalan(14)], ["--file", file], [file]):
        assert record(*arguments) == wanted
    for arguments in ([], ["-"], ["--file", "-"]):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(file.read_bytes())))
        assert record(*arguments) == wanted


def test_offset_and_size(record):
    found = record("--terms", *catalan(20)[2:], "--offset", 2, "-n", 14)
    assert (found["terms"], found["recurrence"]) == (catalan(15)[2:], RECURRENCE)
    assert record("--terms", *((-2) ** n for n in range(12)))["recurrence"] == ["1", "2"]


def test_negative_terms_and_fractions(record, tmp_path):
    terms = [f"{-((-1) ** n)}/{2**n}" for n in range(12)]
    found = record("--terms", ",".join(terms))
    assert found["recurrence"] == ["2", "1"] and found["terms"] == [-1, *terms[1:]]
    (file := tmp_path / "guess.json").write_text(json.dumps(found))
    assert record("--terms", *terms) == record(file) == found


def test_a_limit_keeps_the_terms_that_were_reached(cli, monkeypatch):
    def terms(self, size):
        yield from catalan(14)
        raise TimeLimitError("the time limit of 95 s was reached")

    monkeypatch.setattr(Counting, "terms", terms)
    status, out, err = cli("guess", "11,123", "-n", 30, "--timeout", 100, "--json")
    assert status == 3 and "limit of 100 s" in err and "742900" in err
    assert (json.loads(out)["terms"], json.loads(out)["recurrence"]) == (catalan(14), RECURRENCE)


def test_a_proved_function_is_given_apart(cli, record):
    found = record("231,312,2121", "-n", 20)
    assert found["proved"] is False and found["basis"] == ["231", "312", "2121"]
    assert found["proved_function"]["generating_function"] == found["generating_function"]
    for form in ([], ["--latex"]):
        assert (
            "has a proved generating function" in cli("guess", "231,312,2121", "-n", 3, *form).out
        )


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["1,11,111,1111"], "could be terms or a basis"),
        (["123,132,213,231,313"], "not a Cayley permutation"),
        (["123", "--terms", "1,2"], "only one"),
        (["123", "--offset", 1], "not for a class"),
        (["123", "--compare", "132"], "needs --plot"),
        (["123", "-n", -1], "negative"),
        (["--terms", CATALAN, "-n", 14], "sizes 0 to 13"),
        (["--terms", "1,2,x"], "'x' is not an integer"),
        (["--file", "no/such/file"], "cannot read"),
        (["1324", "-n", 60, "--plot", "notes.txt"], "must end in"),
    ],
)
def test_bad_input(cli, arguments, cause):
    status, out, err = cli("guess", *arguments)
    assert (status, out) == (2, "") and cause in err


def test_a_plot_of_two_classes(cli, tmp_path):
    file = tmp_path / "ratios.svg"
    status, out, _ = cli("guess", "123,132", "-n", 14, "--compare", "111", "--plot", file)
    assert status == 0 and out.startswith("Conjecture for Av(123, 132)")
    assert "Av(123, 132); proved growth rate 4" in file.read_text()
    assert "Av(111), divided by n; conjectured limit 1.366" in file.read_text()
