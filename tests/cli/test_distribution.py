import json

import pytest
import sympy

from cayley_tilings import Av
from tests import brute_force


def test_json_of_one_statistic(cli):
    data = json.loads(cli("count", "21,<111>", "--by", "plateaus", "-n", 4, "--json").out)
    assert data["basis"] == ["21", "<111>"]
    assert data["triangle"] == [[1], [1], [1, 1], [1, 2], [1, 3, 1]]
    assert data["mean"] == "1"
    assert sympy.sympify(data["generating_function"]) == sympy.sympify("1 / (1 - x - x**2*y)")


def test_json_of_a_joint_distribution(cli):
    arguments = "212", "--family", "modified", "--by", "values", "--by", "descents", "-n", 5
    data = json.loads(cli("count", *arguments, "--json").out)
    words = brute_force.members("212", 5, "modified")
    pairs = [[brute_force.statistic(name, word) for name in data["statistics"]] for word in words]
    assert sorted(pairs) == [pair for *pair, times in data["triangle"][5] for _ in range(times)]
    assert (data["variables"], data["generating_function"]) == (["y", "z"], None)
    assert data["why_not"].startswith("no generating function by values and descents")


def test_a_function_without_a_closed_form(cli):
    arguments = "count", "021", "--family", "inversion", "--by", "ascents", "-n", 5
    data = json.loads(cli(*arguments, "--json").out)
    x, y, f, n = sympy.symbols("x y F n")
    rows = enumerate(data["triangle"])
    series = sum(times * x**size * y**k for size, row in rows for k, times in enumerate(row))
    error = sympy.expand(sympy.sympify(data["equation"]["polynomial"]).subs(f, series))
    assert error != 0 and sympy.rem(error, x**6, x) == 0 and data["generating_function"] is None
    assert sympy.rem(series - sympy.sympify(data["equation"]["beginning"]), x**3, x) == 0
    assert sympy.sympify(data["moments"]["mean"]) == n / 2  # The rows are symmetric.
    assert "= 0, where F = 1 + x" in cli(*arguments).out
    assert r"\text{mean} \sim \frac{n}{2}" in cli(*arguments, "--latex").out


def test_leading_terms_that_square_roots_do_not_express(cli):
    arguments = "count", "231,312,2121", "--by", "descents", "-n", 2
    step = Av("231,312,2121").mean("descents", 301) - Av("231,312,2121").mean("descents", 300)
    exact = sympy.sympify(json.loads(cli(*arguments, "--json").out)["moments"]["mean"])
    assert abs(exact.subs("n", 1).evalf(20) - step) < 1e-15
    assert f"leading term of the mean: {str(float(step))[:12]}... n" in cli(*arguments).out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["123", "--by", "major-index"], "no generating function was found: no automaton carries"),
        (["112", "--by", "last"], "no generating function by last was found"),
        (["112", "--by", "last", "--latex"], "No generating function was found."),
        (["11,12,21", "--by", "last"], "no leading terms of the mean and the variance: the class"),
    ],
)
def test_what_is_missing_is_said(cli, arguments, said):
    status, out, _ = cli("count", *arguments, "-n", 3)
    assert status == 0 and said in out


def test_sizes_without_members(cli):
    out = cli("count", "1212", "--family", "matching", "--by", "ascents", "-n", 3).out
    assert out.splitlines()[1:5] == ["0: 1", "1: 0", "2: 1", "3: 0"]


@pytest.mark.parametrize("statistics", ["descents", "values,left_to_right_maxima"])
def test_latex_has_underlines_and_the_function(cli, statistics):
    out = cli("count", "123,321,1-11", "--by", statistics, "-n", 5, "--latex").out
    assert r"1\underline{11}" in out and "F(x, y" in out and "_to_" not in out


def test_a_plot(cli, tmp_path):
    pytest.importorskip("matplotlib")
    assert (
        cli("count", "1-23", "--by", "ascents", "--plot", tmp_path / "a.svg", "-n", 5).status == 0
    )
    assert "<svg" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--by", "peaks"], "must be one of"),
        (["--by", ""], "must be one of"),
        (["--by", "ascents", "--bfile"], "does not go with"),
        (["--by", "ascents,values", "--plot", "a.svg"], "one statistic at a time"),
        (["--by", "ascents", "-n", "2001"], "above the limit"),
    ],
)
def test_refusals(cli, arguments, cause):
    status, out, err = cli("count", "123", *arguments)
    assert (status, out) == (2, "") and cause in err


@pytest.mark.parametrize("encoding", ["vertical", "horizontal"])
def test_either_encoding_gives_the_triangle(cli, encoding):
    out = cli("count", "231", "--by", "descents", "--encoding", encoding, "-n", 7, "--json").out
    assert json.loads(out)["triangle"][7] == Av("231").distribution("descents", 7)
