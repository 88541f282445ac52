"""Charts of counts, drawn by matplotlib, which is imported on use."""

from __future__ import annotations

import io
import math
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from textwrap import shorten
from typing import TYPE_CHECKING, Any

from cayley_tilings.errors import InvalidInputError, NoAnswerError, missing_extra
from cayley_tilings.support.arguments import listed, shown, whole_number
from cayley_tilings.support.locks import Lock

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("png", "svg", "pdf")
_MARKERS = "osD^vP<X>"
_MOST_MARKED_POINTS = 80
_MOST_BARS = 60
_LONGEST_LABEL = 64
_rendering = Lock()  # Matplotlib's settings and fonts are shared by all threads.


def plot_ratios(
    sequences: Mapping[str, Iterable[int]] | Iterable[int], *, ax: Axes | None = None
) -> Axes:
    """Plot a(n)/a(n-1) against 1/n, for a list of terms from n = 0 or a dict of named lists.

    If a(n) is about C r^n n^g, the points approach (0, r) along a line of slope rg. If only every
    m-th term is not zero, the ratio is the m-th root of a(n)/a(n-m).

    >>> from cayley_tilings import Av
    >>> ax = plot_ratios({name: Av(name).enumeration(20) for name in ("123", "123, 132")})
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['123', '123, 132']
    """
    named = sequences if isinstance(sequences, Mapping) else {"": sequences}
    if not named:
        raise InvalidInputError("there is no sequence to plot")
    curves = [(str(name), ratios(_integers(terms), str(name))) for name, terms in named.items()]
    ax = axes(ax)
    for name, points in curves:
        draw_ratios(ax, points, name)
    return ax


def ratios(terms: Sequence[int | Fraction], name: str, offset: int = 0) -> dict[int, float]:
    """The ratio at each n, but for the first few, which would squeeze the others into a corner."""
    sizes = [size for size, term in enumerate(terms) if term]
    step = math.gcd(*(size - sizes[-1] for size in sizes[1:])) or 1
    found = {}
    for size in sizes:
        if size >= step and terms[size - step]:
            ratio = Fraction(terms[size], terms[size - step])
            if 1e-250 < abs(ratio) < 1e250:
                found[size + offset] = math.copysign(abs(ratio) ** (1 / step), ratio)
    if not found:
        raise NoAnswerError(f"{name or 'the sequence'} has no ratio of terms to plot")
    return dict(list(found.items())[len(found) // 7 :])


def draw_ratios(
    ax: Axes, points: Mapping[int, float], name: str, limit: float | None = None, status: str = ""
) -> None:
    """Add one curve, and a star at its limit, of which `status` says what is known."""
    curves = sum(line.get_gid() == "ratios" for line in ax.lines)
    marker = _MARKERS[curves % len(_MARKERS)] if len(points) <= _MOST_MARKED_POINTS else ""
    (line,) = ax.plot(
        [1 / n for n in points],
        list(points.values()),
        marker=marker,
        markersize=3.5,
        linewidth=1.2,
        label=_as_text(name),
        gid="ratios",
    )
    if limit is not None:
        line.set_label(f"{line.get_label()}; {status} {limit:.6g}")
        ax.plot([0], [limit], "*", color=line.get_color(), markersize=11, clip_on=False)
    ax.set_xlim(0, 1.04 * ax.dataLim.x1)
    # Ratios that have settled are a level line, and not their rounding errors magnified.
    low, high = ax.dataLim.intervaly
    margin = max((high - low) / 20, abs(high) / 200)
    ax.set_ylim(low - margin, high + margin)
    ax.set(xlabel="$1/n$", ylabel="$a(n)\\,/\\,a(n-1)$")
    ax.ticklabel_format(useOffset=False)
    ax.grid(alpha=0.25)
    _legend(ax)


def plot_distribution(
    rows: Iterable[Iterable[int]],
    statistic: str = "statistic",
    *,
    title: str = "",
    sizes: Iterable[int] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot the share of the members that take each value of a statistic.

    Entry k of row n counts the members of size n with value k. Without `sizes`, up to four evenly
    spaced rows are drawn, ending with the last that has members. A single row is drawn as bars.

    >>> from cayley_tilings import Av
    >>> ax = plot_distribution(Av("123").triangle(3), "distinct values", sizes=[3])
    >>> [round(12 * bar.get_height()) for bar in ax.patches]
    [0, 1, 6, 5]
    """
    table = [_integers(row, least=0) for row in listed(rows, "the rows")]
    chosen = _chosen_sizes(table, sizes)
    ax = axes(ax)
    for size in chosen:
        total = sum(table[size])
        shares = [count / total for count in table[size]]
        mean = sum(value * share for value, share in enumerate(shares))
        label = f"size {size}, mean {mean:.4g}"
        if len(chosen) == 1 and len(shares) <= _MOST_BARS:
            ax.bar(range(len(shares)), shares, label=label)
        else:
            marker = "o" if len(table[chosen[-1]]) <= _MOST_MARKED_POINTS else ""
            ax.plot(shares, marker=marker, markersize=3.5, linewidth=1.2, label=label)
    ax.set(xlabel=_as_text(statistic), ylabel="share of the members")
    if title:
        ax.set_title(_as_text(title))
    ax.set_ylim(0, 1.05 * ax.dataLim.y1)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.grid(axis="y", alpha=0.25)
    ax.set_axisbelow(True)
    _legend(ax)
    return ax


def axes(ax: Axes | None) -> Axes:
    """The given axes, or those of a new pyplot figure."""
    require_matplotlib()
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InvalidInputError(f"ax must be matplotlib axes, not {shown(ax)}")
    return ax


def rendered(draw: Callable[[Axes], object], form: str) -> bytes:
    """The file of a chart, the same on every run. It needs no display."""
    require_matplotlib()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    undated: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    file = io.BytesIO()
    with _rendering, rc_context({"svg.hashsalt": "cayley", "text.usetex": False}):
        figure = Figure(layout="constrained")
        draw(figure.add_subplot())
        figure.savefig(file, format=form, dpi=150, metadata=undated.get(form))
    return file.getvalue()


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise missing_extra("a plot", "matplotlib", "pictures") from None


def _chosen_sizes(table: list[list[int]], sizes: Iterable[int] | None) -> list[int]:
    occupied = [size for size, row in enumerate(table) if any(row)]
    if sizes is None:
        chosen = sorted({occupied[(len(occupied) - 1) * k // 4] for k in (1, 2, 3, 4) if occupied})
        chosen = [size for size in chosen if size] or chosen
    else:
        chosen = [whole_number(n, "a size", most=len(table) - 1) for n in listed(sizes, "sizes")]
    if not chosen or not set(chosen) <= set(occupied):
        raise NoAnswerError("a size with no members has no distribution to plot")
    return chosen


def _integers(numbers: Iterable[int], least: Any = -math.inf) -> list[int]:
    return [whole_number(n, "a count", least, None) for n in listed(numbers, "the counts")]


def _legend(ax: Axes) -> None:
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="best", fontsize="small")


def _as_text(text: str) -> str:
    """Matplotlib reads $...$ as a formula, and leaves a label that starts with _ out."""
    text = "".join(" " if unicodedata.category(c)[0] == "C" else c for c in str(text))
    brief = shorten(text, _LONGEST_LABEL, placeholder=" ...")
    text = brief if brief != "..." else f"{text[:_LONGEST_LABEL]} ..."
    if text.startswith("_"):
        text = f" {text}"
    return text.replace("$", r"\$")
