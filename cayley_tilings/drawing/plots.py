"""Plots of words, of configurations and of many words at once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from math import sqrt

from cayley_tilings.drawing.picture import (
    Picture,
    beside,
    stacked,
    text_picture,
    too_large,
    wrapped,
)
from cayley_tilings.drawing.shapes import (
    Label,
    Line,
    Mark,
    Point,
    Shade,
    Shape,
    arrow_head,
    grid_lines,
)

MOST_POINTS = 2000
MOST_STEPS = 30
_LARGEST_SIDE = 9.0
_MOST_BINS = 60
_MOST_MESH_POINTS = 24


def word_picture(word: Sequence[int]) -> Picture:
    """The plot of a zero-based word; a long one is shown by its density."""
    if not word:
        return text_picture("ε", 0.45)
    if len(word) > MOST_POINTS:
        return heatmap([word], len(word), f"A word of size {len(word):,}")
    length, values = len(word), max(word) + 1
    unit = min(0.5, _LARGEST_SIDE / length)
    width, height = length * unit, values * unit
    if length <= 40:
        xs = [(index + 0.5) * unit for index in range(length)]
        shapes = grid_lines(xs, [(value + 0.5) * unit for value in range(values)], width, height)
        rise = unit
    else:
        height = max(height, width / 2)
        shapes, rise = grid_lines([0, width], [0, height], width, height), height / values
    radius = max(0.2 * unit, 0.022)
    shapes += [Mark(((i + 0.5) * unit, (v + 0.5) * rise), radius) for i, v in enumerate(word)]
    return Picture(f"A word of size {length}", width, height, shapes)


def mesh_picture(word: Sequence[int], cells: Iterable[tuple[int, int]]) -> Picture:
    """The plot of a pattern with shaded cells. The row of a value is a thin band along its line."""
    if not word:
        return word_picture(())
    if len(word) > _MOST_MESH_POINTS:
        return too_large(f"A mesh pattern of size {len(word):,}")
    length, values = len(word), max(word) + 1
    unit = min(0.6, _LARGEST_SIDE / (length + 1))
    width, height = (length + 1) * unit, (values + 1) * unit
    xs, ys = ([(at + 1) * unit for at in range(count)] for count in (length, values))
    edges = [0, *(y + side * 0.11 * unit for y in ys for side in (-1, 1)), height]
    shapes: list[Shape] = [
        Shade((x * unit, edges[y]), unit, edges[y + 1] - edges[y], 0.75 if y % 2 else 0.3)
        for x, y in cells
    ]
    shapes += grid_lines(xs, ys, width, height)
    shapes += [Mark((x, ys[value]), 0.18 * unit) for x, value in zip(xs, word, strict=True)]
    return Picture(f"A mesh pattern of size {length}", width, height, shapes)


def gridded_picture(word: Sequence[int], cells: Sequence[tuple[int, int]]) -> Picture:
    """The plot of a word whose points lie in the given cells."""
    if not word:
        return word_picture(())
    if len(word) > MOST_POINTS or max(map(max, cells)) > 50:
        return too_large(f"A gridded Cayley permutation of size {len(word):,}")
    columns, rows = (max(cell[axis] for cell in cells) + 1 for axis in (0, 1))
    xs = _spread({index: cell[0] for index, cell in enumerate(cells)})
    ys = _spread({value: cell[1] for value, cell in zip(word, cells, strict=True)})
    crowd = max(Counter(column for column, _ in cells).values())
    side = min(max(1.2, 0.36 * (crowd + 1)), _LARGEST_SIDE / max(columns, rows))
    width, height = columns * side, rows * side
    lines = [[at * side for at in range(count + 1)] for count in (columns, rows)]
    shapes = grid_lines(lines[0], lines[1], width, height)
    radius = max(0.022, min(0.09, 0.3 * side / crowd))
    shapes += [Mark((xs[i] * side, ys[value] * side), radius) for i, value in enumerate(word)]
    return Picture(f"A gridded Cayley permutation of size {len(word)}", width, height, shapes)


def configuration_picture(points: Sequence[Point], slots: Sequence[tuple[Point, bool]]) -> Picture:
    """Points and slots on a lattice. A slot is a diamond, with a bar if its flag is set."""
    everything = [*points, *(at for at, _ in slots)]
    if not everything:
        return word_picture(())
    if len(everything) > 100:
        return too_large(f"A configuration of {len(points):,} points and {len(slots):,} slots")
    unit = 0.4
    width, height = (unit * (1 + max(at[axis] for at in everything)) for axis in (0, 1))

    def placed(at: Point) -> Point:
        return (at[0] + 0.5) * unit, (at[1] + 0.5) * unit

    shapes = grid_lines([0, width], [0, height], width, height)
    shapes += [Mark(placed(at), 0.08) for at in points]
    for at, barred in slots:
        x, y = placed(at)
        corners = ((x, y + 0.11), (x + 0.11, y), (x, y - 0.11), (x - 0.11, y))
        shapes.append(Line((*corners, *corners[:2]), "blue", 0.026))
        if barred:
            shapes.append(Line(((x - 0.11, y + 0.165), (x + 0.11, y + 0.165)), "blue", 0.026))
    return Picture("A configuration", width, height, shapes)


def evolution_picture(stages: Sequence[Picture], letters: Sequence[str]) -> Picture:
    """The stages, joined by arrows that carry the letters."""
    steps = [stages[0]]
    for letter, stage in zip(letters, stages[1:], strict=True):
        shapes: list[Shape] = [
            Line(((0, 0.5), (0.85, 0.5))),
            arrow_head((0.8, 0.5), (1, 0.5)),
            Label((0.47, 0.8), letter, formula=True),
        ]
        steps.append(beside([Picture(letter, 1, 1, shapes), stage], letter))
    return wrapped(steps, "An evolution")


def heatmap(words: Iterable[Sequence[int]], size: int, caption: str, base: int = 1) -> Picture:
    """How often the words, all of one size, have a point near each position and value."""
    counts: Counter[tuple[int, int]] = Counter()
    for word in words:
        counts.update(enumerate(word))
    values = 1 + max((value for _, value in counts), default=0)
    # Equal bins, since bins of unequal width would show as stripes.
    wide, high = (-(-total // _MOST_BINS) for total in (size, values))
    bins: Counter[tuple[int, int]] = Counter()
    for (index, value), times in counts.items():
        bins[index // wide, value // high] += times
    left, bottom, side = 0.85, 0.55, 7.0
    dx, dy = side / size, side / values
    density, extent = {}, {}
    for x, y in bins:
        extent[x, y] = min(wide, size - x * wide), min(high, values - y * high)
        density[x, y] = bins[x, y] / (extent[x, y][0] * extent[x, y][1])
    peak = max(density.values(), default=1)
    shapes: list[Shape] = [
        Shade(
            (left + x * wide * dx, bottom + y * high * dy),
            extent[x, y][0] * dx,
            extent[x, y][1] * dy,
            sqrt(density[x, y] / peak),
        )
        for x, y in sorted(bins)
    ]
    right, top = left + side, bottom + side
    frame = ((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom))
    shapes += [
        Line(frame, "grey", 0.015),
        Label((left, 0.25), "1", 0.3, align="start"),
        Label((left + side / 2, 0.25), "position", 0.3),
        Label((right, 0.25), str(size), 0.3, align="end"),
        Label((left - 0.12, bottom + 0.12), str(base), 0.3, align="end"),
        Label((left - 0.12, bottom + side / 2), "value", 0.3, align="end"),
        Label((left - 0.12, top - 0.12), str(values - 1 + base), 0.3, align="end"),
    ]
    shapes += _colour_bar((right + 0.3, bottom), side, peak * size / max(1, counts.total()))
    return stacked([text_picture(caption), Picture(caption, right + 1.7, top, shapes)], caption)


def _colour_bar(corner: Point, height: float, peak: float) -> list[Shape]:
    """The key from shades to the share of the words that have a given point."""
    x, y = corner
    shapes: list[Shape] = [
        Shade((x, y + height * step / 40), 0.25, height / 40, (step + 0.5) / 40)
        for step in range(40)
    ]
    for part in (0, 0.5, 1):
        at = (x + 0.35, y + 0.12 + part * (height - 0.24))
        shapes.append(Label(at, f"{float(f'{100 * peak * part**2:.2g}'):g}%", 0.28, align="start"))
    return shapes


def _spread(band_of: dict[int, int]) -> dict[int, float]:
    """Space the items of each band evenly within it, in increasing order."""
    total = Counter(band_of.values())
    seen: Counter[int] = Counter()
    places = {}
    for item, band in sorted(band_of.items()):
        seen[band] += 1
        places[item] = band + seen[band] / (total[band] + 1)
    return places
