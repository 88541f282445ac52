import json
import os
import signal
import struct
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import sympy

from cayley_tilings import Automaton, Av, CayleySpecification
from cayley_tilings.cli.parser import build_parser
from tests import brute_force
from tests.reference import HARE, HARE_FUNCTION, HARE_TERMS, expansion, same

COMMAND = [sys.executable, "-m", "cayley_tilings"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals or a pseudo-terminal")


def test_count(cli):
    status, out, err = cli("count", "231", "312,", "2121", "-n", "10")
    assert (status, err) == (0, "")
    assert ", ".join(map(str, HARE_TERMS)) in out
    assert "(1 - 4x + 4x^2 - 2x^3)/(1 - 5x + 6x^2 - 4x^3)" in out


@pytest.mark.parametrize("encoding", ["vertical", "horizontal"])
def test_count_as_json(cli, encoding):
    data = json.loads(cli("count", "120;201;1010", "--json", "--encoding", encoding).out)
    assert data["basis"] == ["231", "312", "2121"]
    assert (data["terms"], data["method"]) == (HARE_TERMS, encoding)
    assert same(sympy.sympify(data["generating_function"]), HARE_FUNCTION)


@pytest.mark.parametrize(
    ("basis", "family"),
    [("211_312", "cayley"), ("1212", "rgf"), ("1221_1212", "matching"), ("1", "cayley")],
)
def test_the_printed_function_has_the_printed_terms(cli, basis, family):
    data = json.loads(cli("count", basis, "--family", family, "-n", "6", "--json").out)
    assert data["terms"] == brute_force.terms(basis, 6, family)
    assert expansion(sympy.sympify(data["generating_function"]), 6) == data["terms"]


def test_count_says_when_it_found_no_function(cli, monkeypatch):
    monkeypatch.setattr("cayley_tilings.cli.count.BRIEF_SEARCH", 50)
    status, out, _ = cli("count", "1324", "-n", "5", "--timeout", "0.5")
    assert status == 0
    assert "1, 1, 3, 13, 74, 508\ngenerating function: this program found none" in out
    assert out.endswith("cayley-tilings guess 1324\n")
    status, out, _ = cli("count", "123,321", "--encoding", "vertical", "-n", "4")
    assert "37\ngenerating function: this program found none; the vertical insertion" in out
    out = cli("count", "<11>", "--family", "rgf", "-n", "4").out
    assert out.endswith("cayley-tilings guess '<11>' --family rgf\n")


def test_specifications_with_fusion(cli):
    assert "minimal polynomial: (4x - 4x^2)F^2" in cli("spec", "321", "--fusion").out
    assert "terms from n = 0: 1, 1, 3, 12, 60, 360" in cli("spec", "221", "--fusion").out
    assert "terms from n = 0: 1, 1, 3, 12, 66, 450" in cli("spec", "111").out
    assert "generating function: (1 + 4x" in cli("spec", "123", "--html").out


def test_other_counts(cli):
    assert cli("count", HARE, "-n", "2", "--bfile").out == "0 1\n1 1\n2 3\n"
    assert cli("count", "21", "-n", "4", "--letters", "3").out == "15\n"
    data = json.loads(cli("count", HARE, "-n", "4", "--by-values", "--json").out)
    assert data["triangle"] == Av(HARE).triangle(4)
    assert expansion(sympy.sympify(data["generating_function"]).subs("y", 1), 10) == HARE_TERMS


@pytest.mark.parametrize("flags", [["--only"], ["--only", "--json"]])
def test_terms_of_more_than_4300_digits_print(cli, flags):
    assert str(Av("21").count(20_000)) in cli("count", "21", "-n", "20000", *flags).out


def test_a_timeout_keeps_the_terms_so_far(cli):
    status, out, err = cli("count", "1324", "-n", "99", "--timeout", "1", "--json")
    data = json.loads(out)
    assert (status, data["status"]) == (3, "timeout")
    assert data["terms"][:6] == brute_force.terms("1324", 5)
    assert "time limit of 1 s" in err
    assert cli("automaton", "12345,654321", "--memory", "1").status == 3


@posix
def test_ctrl_c_keeps_the_terms_so_far():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(
        [*COMMAND, "count", "1324", "-n", "99", "--bfile"], preexec_fn=restore, **pipes
    ) as run:
        assert [run.stdout.readline() for _ in range(4)][-1] == "3 13\n"
        run.send_signal(signal.SIGINT)
        assert run.wait() == 130
        assert run.stderr.read() == "cayley-tilings: interrupted\n"


@posix
def test_a_closed_pipe_is_no_error():
    with subprocess.Popen(
        [*COMMAND, "sample", "123", "-n", "12", "--all"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as run:
        assert len(run.stdout.readline()) > 12
        run.stdout.close()
        assert (run.wait(), run.stderr.read()) == (0, b"")


@posix
def test_progress_goes_to_a_terminal_only():
    import fcntl
    import termios

    command = [*COMMAND, "automaton", "12345,654321", "--timeout", "2"]
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, check=False)
    shown = os.read(screen, 4096)
    os.close(screen), os.close(terminal)
    assert b"Building the automaton" in shown
    assert b"Building" not in subprocess.run(command, capture_output=True, check=False).stderr


def test_check(cli):
    data = json.loads(cli("check", "123,321", "--json").out)
    assert (data["vertical"], data["horizontal"]) == (False, True)
    assert data["missed"] == {"vertical": ["V(C, C)"]}
    assert "the member 21212121 needs 4 slots" in cli("check", "123,321").out
    assert json.loads(cli("check", "123,1212", "--family", "rgf", "--json").out)["vertical"]
    assert "vertical: not available" in cli("check", "1212", "--family", "matching").out


def test_automaton_and_specification(cli):
    base = ("automaton", HARE, "--encoding", "vertical")
    assert Automaton.from_dict(json.loads(cli(*base, "--json").out)) == Av(HARE).automaton(
        "vertical"
    )
    assert "Av+(12)" in cli(*base, "--state", "B").out
    assert cli(*base, "--accepts", "l(1,1) f(1,0)").out == "accepted\n"
    assert cli(*base, "--accepts", "l(1,1)").out == "rejected\n"
    assert cli(*base, "--dot").out.startswith("digraph")
    for pack in (
        [],
        ["--pack", "horizontal-insertion-encoding"],
        ["--pack", "row_and_col_placements"],
    ):
        stored = json.loads(cli("spec", HARE, "--json", *pack).out)
        assert same(CayleySpecification.from_dict(stored).get_genf(), HARE_FUNCTION)
    assert "generating function: (1 + x - sqrt(1 - 6x + x^2))/(4x)" in cli("spec", "211,312").out
    pictures = cli("spec", "12", "--html").out.count("<svg")
    assert pictures == Av("12").specification().number_of_rules() + 1  # With the legend.


def test_sample(cli):
    words = cli("sample", HARE, "-n", "30", "--seed", "4", "-k", "3").out.split()
    assert words == cli("sample", HARE, "-n", "30", "--seed", "4", "-k", "3").out.split()
    assert len(set(words)) == 3 and all(word in Av(HARE) for word in words)
    listed = cli("sample", HARE, "-n", "4", "--all").out.split()
    assert cli("sample", HARE, "-n", "4", "--unrank", "17").out.split() == [listed[17]]
    assert cli("sample", HARE, "--rank", listed[17]).out == "17\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ("encode", "31232"),
        ("sample", HARE, "-n", "9"),
        ("sample", HARE, "-n", "9", "-k", "5"),
        ("automaton", HARE),
        ("automaton", HARE, "--state", "A"),
        ("spec", "211,312"),
        ("spec", "211,312", "--rule", "3"),
    ],
)
def test_pictures(cli, arguments):
    assert len(ElementTree.fromstring(cli(*arguments, "--svg").out)) > 5
    assert cli(*arguments, "--tikz").out.startswith("\\begin{tikzpicture}")


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (("count", "135"), 2, "did you mean 123"),
        (("count", "2", "3", "1"), 2, "without gaps"),
        (("count", "231", ""), 2, "empty"),
        (("spec", "2-31"), 3, "vincular"),
        (("count", "231", "-n", "-1"), 2, "negative"),
        (("count", "231", "-n", "ten"), 2, "whole number"),
        (("count", "231", "-n", "999999999"), 2, "limit"),
        (("count", "231", "--timeout", "nan"), 2, "positive"),
        (("count", "12", "--family", "matching", "--encoding", "vertical"), 2, "horizontal"),
        (("count", "12", "--by-values", "--bfile"), 2, "does not go with"),
        (("decode", "l(1,1) f(2,0)"), 2, "letter 2, f(2,0)"),
        (("sample", "11,12,21", "-n", "2"), 2, "no members"),
        (("automaton", HARE, "--state", "Q"), 2, "no state"),
        (("spec", "12", "--pack", "best"), 2, "point_placements"),
        ((), 2, "COMMAND"),
        (("automaton", "123"), 3, "H(D, D)"),
        (("spec", "123", "--pack", "vertical_insertion_encoding"), 3, "not regular"),
        (("spec", "1324", "--timeout", "0.5"), 3, "time limit"),
    ],
)
def test_failures_name_their_cause(cli, arguments, status, cause):
    result = cli(*arguments)
    assert (result.status, result.out) == (status, "")
    assert cause in result.err


def test_accepts_uses_the_encoding_of_its_letters(cli):
    for letters in ("u(1,1) f(2,0) f(1,0)", "l(1,1) f(1,0)"):
        assert cli("automaton", "231,312,2121", "--accepts", letters).out == "accepted\n"
    assert "not regular" in cli("automaton", "123,132", "--accepts", "l(1,1) f(1,0)").err


def test_an_alphabet_accepts_the_word_itself(cli):
    command = "automaton", "021", "--family", "inversion", "--counters", "--accepts"
    for word, verdict in [("0012", "accepted"), ("[0, 0, 2]", "accepted"), ("0021", "rejected")]:
        assert cli(*command, word).out == f"{verdict}\n"
    assert "cannot read letter 1" in cli("automaton", "12", "--accepts", "21").err


def test_a_latex_triangle_keeps_its_rows_on_a_timeout(cli):
    status, out, _ = cli("count", "1324", "-n", 40, "--by-values", "--latex", "--timeout", 0.5)
    assert status == 3 and "3 & 0 & 1 & 6 & 6" in out and out.endswith("\\end{tabular}\n")


def test_file_formats_are_utf_8_in_any_locale():
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    result = subprocess.run([*COMMAND, "spec", "12", "--svg"], capture_output=True, env=environment)
    assert "ε" in result.stdout.decode()


def test_a_ten_among_digits_is_refused(cli):
    assert "brackets" in cli("check", "12345678910").err
    assert cli("check", "9876543210").out.startswith("Av([10,9,8,7,6,5,4,3,2,1])")


@pytest.mark.usefixtures("without_grammars")
def test_with_a_proof_the_other_methods_failures_are_not_listed(cli, monkeypatch):
    monkeypatch.setattr("cayley_tilings.cli.count.BRIEF_SEARCH", 50)
    line = "this program found none, but its counter automaton gives the terms of every size\n"
    assert line in cli("count", "11,1234", "-n", 4).out
    note = json.loads(cli("count", "11,1234", "-n", 4, "--json").out)["note"]
    assert note.startswith("its counter automaton has 2 counters, and this program did not solve")
    assert "; induction gave no function either; no recurrence" in note


@pytest.mark.parametrize("command", [[], ["count"], ["automaton"]])
def test_help_names_every_kind_of_object_and_pattern(capsys, command):
    with pytest.raises(SystemExit):
        build_parser().parse_args([*command, "--help"])
    out = " ".join(capsys.readouterr().out.split())
    assert "vincular" in out and "modified ascent sequences" in out
