import sys
from math import comb
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from cayley_tilings import InvalidInputError, MissingExtraError, NoAnswerError
from cayley_tilings.cli.chart_file import ChartFile
from cayley_tilings.drawing.charts import plot_distribution, plot_ratios, rendered

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(700)]
PASCAL = [[comb(n, k) for k in range(n + 1)] for n in range(9)]


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_ratios_stand_against_one_over_n(ax):
    aerated = [0 if n % 2 else 9 ** (n // 2) for n in range(12)]
    assert plot_ratios({"Catalan": CATALAN, "aerated": aerated}, ax=ax) is ax
    catalan, powers = ax.lines
    assert min(catalan.get_xdata()) == 1 / 699
    assert catalan.get_ydata() == pytest.approx(
        [(4 - 2 * u) / (1 + u) for u in catalan.get_xdata()]
    )
    assert powers.get_ydata() == pytest.approx([3] * 5)
    assert ax.get_xlim()[0] == 0


def test_a_distribution_shows_shares_of_counts_of_any_length(ax):
    plot_distribution([[10**400 * count for count in row] for row in PASCAL], "heads", ax=ax)
    assert [line.get_label() for line in ax.lines] == [
        f"size {n}, mean {n // 2}" for n in (2, 4, 6, 8)
    ]
    assert list(ax.lines[0].get_ydata()) == [0.25, 0.5, 0.25]


@pytest.mark.parametrize("name", [r"$\nonsense{$", "_first", "<b>&amp;", r"a\$b$c"])
def test_names_stay_text(name):
    def draw(ax):
        plot_ratios({name: CATALAN[:9]}, ax=ax)
        assert len(ax.get_legend().get_texts()) == 1
        plot_distribution(PASCAL, name, title=name, ax=ax)

    assert ElementTree.fromstring(rendered(draw, "svg")).tag.endswith("svg")


def test_ratios_that_have_settled_are_a_level_line(ax):
    plot_ratios([3**n + 1 for n in range(300)], ax=ax)
    low, high = ax.get_ylim()
    assert 2.9 < low < 2.99 and 3.01 < high < 3.1


def test_what_cannot_be_plotted(ax):
    for call in (
        lambda: plot_ratios([1, 2.5], ax=ax),
        lambda: plot_ratios({}, ax=ax),
        lambda: plot_ratios([1, 2], ax="left"),
        lambda: plot_distribution(PASCAL, sizes=[9], ax=ax),
        lambda: plot_distribution([[1, -1]], ax=ax),
    ):
        with pytest.raises(InvalidInputError):
            call()
    with pytest.raises(NoAnswerError):
        plot_ratios([1, 0, 0], ax=ax)
    with pytest.raises(NoAnswerError):
        plot_distribution([[0], [0, 0]], ax=ax)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(MissingExtraError, match="'pictures' extra"):
        plot_ratios([1, 2, 4])


@pytest.mark.parametrize("name, start", [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_a_failed_chart_leaves_the_old_file(tmp_path, name, start):
    chart = ChartFile(str(tmp_path / name))
    chart.save(lambda ax: plot_ratios(CATALAN[:9], ax=ax))
    with pytest.raises(NoAnswerError):
        chart.save(lambda ax: plot_ratios([0], ax=ax))
    assert [file.read_bytes()[:4] for file in tmp_path.iterdir()] == [start]


@pytest.mark.parametrize(
    "name, reason", [("terms.txt", "must end in"), ("no/a.png", "folder"), ("d.svg", "writable")]
)
def test_a_bad_name_is_refused_at_once(tmp_path, name, reason):
    (tmp_path / "d.svg").mkdir()
    with pytest.raises(InvalidInputError, match=reason):
        ChartFile(str(tmp_path / name))
