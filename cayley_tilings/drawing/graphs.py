"""Automata as DOT, and as pictures laid out by Graphviz."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from math import comb

from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.shapes import Label, Line, Mark, Point, Shape, arrow_head
from cayley_tilings.errors import missing_extra

MOST_STATES = 40
MOST_ARROWS = 160
_CM_PER_POINT = 2.54 / 72 * 0.8
_LABELS_PER_LINE = 2
_SPACINGS = [(across, along) for across in (0.22, 0.3, 0.38) for along in (0.2, 0.35, 0.5)]
_MOST_ARROWS_TO_TIDY = 60

Arrows = Mapping[tuple[int, int], Sequence[str]]
"""The labels between each pair of states."""


def dot(
    names: Sequence[str], arrows: Arrows, accepting: int | None, spacing: Point = _SPACINGS[0]
) -> str:
    """The graph in the DOT language, with state 0 as its start."""
    lines = [
        "digraph {",
        "  rankdir=LR; nodesep={}; ranksep={};".format(*spacing),
        "  node [shape=circle, width=0.45, fixedsize=true];",
        "  edge [fontsize=10, arrowsize=0.7];",
        '  start [shape=none, label="", width=0.01];',
        "  start -> 0;",
    ]
    for state, name in enumerate(names):
        shape = ", shape=doublecircle, width=0.3" if state == accepting else ""
        lines.append(f"  {state} [label={_quoted([name])}{shape}];")
    for (source, target), labels in arrows.items():
        lines.append(f"  {source} -> {target} [label={_quoted(_lines(labels))}];")
    return "\n".join([*lines, "}"])


def graph_picture(
    names: Sequence[str], arrows: Arrows, accepting: int | None, title: str
) -> Picture:
    """Names and labels are formulas, which may have subscripts."""
    if len(arrows) > _MOST_ARROWS_TO_TIDY:
        return _laid_out(names, arrows, accepting, title, _SPACINGS[0])
    pictures = (_laid_out(names, arrows, accepting, title, spacing) for spacing in _SPACINGS)
    return min(pictures, key=_labels_struck_through)


def _labels_struck_through(picture: Picture) -> int:
    """Graphviz lets an arrow cross a label, more or less often as the spacing changes."""
    along = [
        [
            sum(comb(3, k) * t**k * (1 - t) ** (3 - k) * control for k, control in enumerate(axis))
            for axis in zip(*shape.points[start : start + 4], strict=True)
        ]
        for shape in picture.shapes
        if isinstance(shape, Line) and shape.curved
        for start in range(0, len(shape.points) - 1, 3)
        for t in (step / 20 for step in range(20))
    ]
    labels = [(*s.at, 0.035 * len(s.text)) for s in picture.shapes if isinstance(s, Label)]
    return sum(
        any(abs(x - u) < half_width and abs(y - v) < 0.1 for u, v in along)
        for x, y, half_width in labels
    )


def _laid_out(
    names: Sequence[str], arrows: Arrows, accepting: int | None, title: str, spacing: Point
) -> Picture:
    try:
        import pygraphviz
    except ImportError:
        raise missing_extra("drawing an automaton", "pygraphviz", "pictures") from None

    # Graphviz only measures the labels, so it is given text of about the width they will have.
    measured = {pair: [re.sub(r"[_{},]", "", x) + "." for x in arrows[pair]] for pair in arrows}
    graph = pygraphviz.AGraph(string=dot(names, measured, accepting, spacing))
    graph.layout(prog="dot")
    shapes: list[Shape] = []
    for state, name in enumerate(names):
        node = graph.get_node(state).attr
        centre, radius = _point(node["pos"]), float(node["width"]) * 36 * _CM_PER_POINT
        shapes.append(Mark(centre, radius, filled=False))
        if state == accepting:
            shapes.append(Mark(centre, radius - 0.08, filled=False))
        else:
            shapes.append(Label(centre, name, 0.38, formula=True))
    for edge in graph.edges():
        tip, *curve = edge.attr["pos"].removeprefix("e,").split()
        points = tuple(map(_point, curve))
        shapes += [Line(points, "grey", curved=True), arrow_head(points[-1], _point(tip), "grey")]
        if edge[0] != "start":
            x, y = _point(edge.attr["lp"])
            lines = _lines(arrows[int(edge[0]), int(edge[1])])
            for index, line in enumerate(lines):
                at = (x, y + 0.03 + 0.32 * ((len(lines) - 1) / 2 - index))
                shapes.append(Label(at, line, 0.28, formula=True))
    return Picture(title, *_point(graph.graph_attr["bb"].split(",", 2)[2]), shapes)


def _lines(labels: Sequence[str]) -> list[str]:
    starts = range(0, len(labels), _LABELS_PER_LINE)
    return [", ".join(labels[start : start + _LABELS_PER_LINE]) for start in starts]


def _quoted(lines: Iterable[str]) -> str:
    return '"' + "\\n".join(re.sub(r'["\\]', r"\\\g<0>", line) for line in lines) + '"'


def _point(text: str) -> Point:
    x, y = text.split(",")
    return float(x) * _CM_PER_POINT, float(y) * _CM_PER_POINT
