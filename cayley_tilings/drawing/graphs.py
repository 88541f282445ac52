"""Automata as DOT, and as pictures laid out by Graphviz."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from cayley_tilings.drawing.labels import TOUCHING, clear_of, turned
from cayley_tilings.drawing.picture import Picture, stacked
from cayley_tilings.drawing.shapes import (
    SUBSCRIPT,
    Label,
    Line,
    Mark,
    Point,
    Shape,
    arrow_head,
    bounds,
)
from cayley_tilings.drawing.tikz import PAGE_WIDTH
from cayley_tilings.errors import missing_extra

MOST_STATES = 40
MOST_ARROWS = 160
_CM_PER_POINT = 2.54 / 72 * 0.8
_LABELS_PER_LINE = 2
_LONGEST_SHARED_LABEL = 7
_SPACINGS = [(0.22, 0.2), (0.3, 0.35), (0.38, 0.5)]
_MOST_ARROWS_TO_TIDY = 60
_TABLE_TEXT = 0.36

Arrows = Mapping[tuple[int, int], Sequence[str]]
"""The labels between each pair of states."""


class Row(NamedTuple):
    """The moves of a state under one condition, which is empty if they always apply."""

    state: str
    condition: str
    options: list[str]


def dot(
    names: Sequence[str],
    arrows: Arrows,
    accepting: int | None,
    spacing: Point = _SPACINGS[0],
    caption: str = "",
    final: Collection[int] = (),
) -> str:
    """The graph in the DOT language, with state 0 as its start. The `accepting` state has no name,
    and a word may also end in the named states that are `final`."""
    lines = ["digraph {", "  rankdir=LR; nodesep={}; ranksep={};".format(*spacing)]
    if caption:
        lines.append(f"  label={_quoted([caption])};")
    lines += [
        "  node [shape=circle, width=0.45, fixedsize=true];",
        "  edge [fontsize=10, arrowsize=0.7];",
        '  start [shape=none, label="", width=0.01];',
        "  start -> 0;",
    ]
    for state, name in enumerate(names):
        shape = ""
        if state == accepting:
            shape = ", shape=doublecircle, width=0.3"
        elif state in final:
            shape = ", shape=doublecircle"
        lines.append(f"  {state} [label={_quoted([name])}{shape}];")
    for (source, target), labels in arrows.items():
        lines.append(f"  {source} -> {target} [label={_quoted(_lines(labels))}];")
    return "\n".join([*lines, "}"])


def graph_picture(
    names: Sequence[str],
    arrows: Arrows,
    accepting: int | None,
    title: str,
    final: Collection[int] = (),
) -> Picture | None:
    """Names and labels are formulas, which may have subscripts. None if some label finds no clear
    place."""
    spacings = _SPACINGS if len(arrows) <= _MOST_ARROWS_TO_TIDY else _SPACINGS[:1]
    tried = []
    for spacing in spacings:
        tried.append(_laid_out(names, arrows, accepting, final, title, spacing))
        if not tried[-1][0]:
            break
    faults, picture = min(tried, key=itemgetter(0))
    return picture if faults < TOUCHING else None


def table_lines(rows: Sequence[Row]) -> list[Picture]:
    """A picture for each row, in columns that fit the width of a page."""

    def label(x: float, text: str, formula: bool = True) -> Label:
        return Label((x, 0.25), text, _TABLE_TEXT, formula=formula, align="start")

    def after(labels: Iterable[Label]) -> float:
        return max(bounds(found)[2] for found in labels) + 0.2

    second = after(label(0, row.state) for row in rows)
    always = "always" if any(row.condition for row in rows) else ""
    conditions = [label(second, row.condition or always, bool(row.condition)) for row in rows]
    third, pictures = after(conditions), []
    for row, condition in zip(rows, conditions, strict=True):
        lines = [[label(0, row.state), condition, label(third, "→")]]
        for index, option in enumerate(row.options):
            text = f"{option}," if index + 1 < len(row.options) else option
            if index and after([label(after(lines[-1]), text)]) > PAGE_WIDTH:
                lines.append([])
            lines[-1].append(label(after(lines[-1] or lines[0][:3]), text))
        drawn = [Picture(row.state, after(line), 0.5, line) for line in lines]
        pictures.append(stacked(drawn, row.state, gap=0, centred=False))
    return pictures


def _laid_out(
    names: Sequence[str],
    arrows: Arrows,
    accepting: int | None,
    final: Collection[int],
    title: str,
    spacing: Point,
) -> tuple[int, Picture]:
    """A score for the labels that are badly placed, and the picture."""
    try:
        import pygraphviz
    except ImportError:
        raise missing_extra("drawing an automaton", "pygraphviz", "pictures") from None

    # Graphviz only measures the labels, so it is given text of about the width they will have.
    measured = {pair: [re.sub(r"[_{},]", "", x) + "." for x in arrows[pair]] for pair in arrows}
    graph = pygraphviz.AGraph(string=dot(names, measured, accepting, spacing, final=final))
    graph.layout(prog="dot")
    shapes: list[Shape] = []
    for state, name in enumerate(names):
        node = graph.get_node(state).attr
        centre, radius = _point(node["pos"]), float(node["width"]) * 36 * _CM_PER_POINT
        shapes.append(Mark(centre, radius, filled=False))
        if state == accepting or state in final:
            shapes.append(Mark(centre, radius - 0.08, filled=False))
        if state != accepting:
            shapes.append(Label(centre, name, 0.38, formula=True))
    size = _point(graph.graph_attr["bb"].split(",", 2)[2])
    captions = []
    for edge in sorted(graph.edges(), key=lambda edge: edge[0] == edge[1]):
        tip, *curve = edge.attr["pos"].removeprefix("e,").split()
        line = Line(tuple(map(_point, curve)), "grey", curved=True)
        head = arrow_head(line.points[-1], _point(tip), "grey")
        if edge[0] != "start":
            at, letters = _point(edge.attr["lp"]), arrows[int(edge[0]), int(edge[1])]
            labels = _caption(at, _lines(letters))
            if edge[0] == edge[1]:
                centre = _point(graph.get_node(edge[0]).attr["pos"])
                narrow = _caption((at[0], at[1] + 0.16 * (len(letters) - len(labels))), letters)
                line, head, labels = (
                    turned(shapes, centre, line, head, labels, size)
                    or turned(shapes, centre, line, head, narrow, size)
                    or (line, head, labels)
                )
            captions.append((labels, line))
        shapes += [line, head]
    faults, placed = clear_of(shapes, captions, size)
    return faults, Picture(title, *size, [*shapes, *placed])


def _caption(at: Point, lines: Sequence[str]) -> list[Label]:
    top = at[1] + 0.03 + 0.16 * (len(lines) - 1)
    return [Label((at[0], top - 0.32 * i), x, 0.28, formula=True) for i, x in enumerate(lines)]


def _lines(labels: Sequence[str]) -> list[str]:
    are_long = any(len(SUBSCRIPT.sub("_", label)) > _LONGEST_SHARED_LABEL for label in labels)
    each = 1 if are_long else _LABELS_PER_LINE
    return [", ".join(labels[start : start + each]) for start in range(0, len(labels), each)]


def _quoted(lines: Iterable[str]) -> str:
    return '"' + "\\n".join(re.sub(r'["\\]', r"\\\g<0>", line) for line in lines) + '"'


def _point(text: str) -> Point:
    x, y = text.split(",")
    return float(x) * _CM_PER_POINT, float(y) * _CM_PER_POINT
