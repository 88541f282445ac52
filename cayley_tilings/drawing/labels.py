"""Moving loops and the labels of arrows to where nothing touches them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import ceil, cos, dist, floor, hypot, pi, sin

from cayley_tilings.drawing.shapes import Label, Line, Mark, Point, Shape, bounds

_Box = tuple[float, float, float, float]
_CLEARANCE = 0.035
_SPACING = 0.05
_NEAR = 0.2
TOUCHING = 10
_NUDGES = sorted(
    ((0.08 * across, 0.04 * up) for across in range(-9, 10) for up in range(-12, 13)),
    key=lambda nudge: hypot(*nudge),
)


def turned(
    shapes: Sequence[Shape], centre: Point, loop: Line, head: Line, labels: list[Label], size: Point
) -> tuple[Line, Line, list[Label]] | None:
    """A loop on top of a state, turned about it as little as clears the other arrows."""
    ink, (cx, cy) = _Ink([shape for shape in shapes if isinstance(shape, Line)]), centre
    left, bottom, right, top = _box(labels)
    half_width, half_height = (right - left) / 2, (top - bottom) / 2
    for step in sorted(range(-11, 13), key=abs):
        c, s = cos(step * pi / 12), sin(step * pi / 12)
        lines = [
            line._replace(
                points=tuple(
                    (cx + c * (x - cx) - s * (y - cy), cy + s * (x - cx) + c * (y - cy))
                    for x, y in line.points
                )
            )
            for line in (loop, head)
        ]
        # The label's nearest side or corner goes to the tip of the loop.
        across, up = (max(-1, min(1, 2 * part)) for part in (-s, c))
        dx = cx - s * (bottom - cy) + (across - 1) * half_width - left
        dy = cy + c * (bottom - cy) + (up - 1) * half_height - bottom
        box = left + dx, bottom + dy, right + dx, top + dy
        boxes = [box, *((x, y, x, y) for x, y in _outline(lines[0]))]
        if _inside(box, size) and all(gap > 0.09 for b in boxes for gap in ink.gaps(b).values()):
            return lines[0], lines[1], _moved(labels, dx, dy)
    return None


def clear_of(
    shapes: Sequence[Shape], captions: Sequence[tuple[list[Label], Line]], size: Point
) -> tuple[int, list[Label]]:
    """Each caption, the lines of one arrow's label, at the nearest free place where no other arrow
    is as close as its own. The number scores the captions that had to do with less."""
    ink = _Ink(shapes)
    boxes = [_box(labels) for labels, _ in captions]
    faults, placed = 0, []
    for index, (labels, arrow) in enumerate(captions):
        (left, bottom, right, top), others = boxes[index], boxes[:index] + boxes[index + 1 :]
        fault, (dx, dy) = TOUCHING, (0.0, 0.0)
        for across, up in _NUDGES:
            box = left + across, bottom + up, right + across, top + up
            if not _inside(box, size):
                continue
            gaps = ink.gaps(box)
            if arrow not in gaps or min(gaps.values()) < _CLEARANCE:
                continue
            own = gaps.pop(arrow)
            unclear = any(gap < 1.5 * own for s, gap in gaps.items() if _is_arrow(s))
            if unclear < fault and not any(_overlap(box, other) for other in others):
                fault, (dx, dy), boxes[index] = unclear, (across, up), box
                if not fault:
                    break
        faults += fault
        placed += _moved(labels, dx, dy)
    return faults, placed


class _Ink:
    """Points along the outlines of shapes, filed by the square centimetre."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self._shapes = shapes
        self._squares: dict[tuple[int, int], list[tuple[float, float, int]]] = defaultdict(list)
        for index, shape in enumerate(shapes):
            for x, y in _outline(shape):
                self._squares[floor(x), floor(y)].append((x, y, index))

    def gaps(self, box: _Box) -> dict[Shape, float]:
        """The shapes near the box, with their distances from it."""
        left, bottom, right, top = box
        x0, y0, x1, y1 = left - _NEAR, bottom - _NEAR, right + _NEAR, top + _NEAR
        gaps: dict[int, float] = {}
        for square in product(range(floor(x0), floor(x1) + 1), range(floor(y0), floor(y1) + 1)):
            for x, y, index in self._squares.get(square, ()):
                if x0 < x < x1 and y0 < y < y1:
                    gap = hypot(max(left - x, x - right, 0), max(bottom - y, y - top, 0))
                    gaps[index] = min(gap, gaps.get(index, gap))
        return {self._shapes[index]: gap for index, gap in gaps.items()}


def _is_arrow(shape: Shape) -> bool:
    return isinstance(shape, Line) and shape.curved


def _outline(shape: Shape) -> Iterator[Point]:
    if isinstance(shape, Mark):
        (x, y), steps = shape.at, ceil(2 * pi * shape.radius / _SPACING)
        for turn in (2 * pi * step / steps for step in range(steps)):
            yield x + shape.radius * cos(turn), y + shape.radius * sin(turn)
    elif isinstance(shape, Line):
        points = shape.points + shape.points[:1] if shape.filled else shape.points
        degree = 3 if shape.curved else 1
        for start in range(0, len(points) - 1, degree):
            controls = points[start : start + degree + 1]
            steps = 1 + ceil(sum(map(dist, controls, controls[1:])) / _SPACING)
            for t in (step / steps for step in range(steps + 1)):
                yield _on_curve(controls, t)


def _on_curve(controls: Sequence[Point], t: float) -> Point:
    while len(controls) > 1:
        controls = [(x + t * (u - x), y + t * (v - y)) for (x, y), (u, v) in pairwise(controls)]
    return controls[0]


def _moved(labels: list[Label], dx: float, dy: float) -> list[Label]:
    return [label._replace(at=(label.at[0] + dx, label.at[1] + dy)) for label in labels]


def _inside(box: _Box, size: Point) -> bool:
    return min(box[0], box[1], size[0] - box[2], size[1] - box[3]) > -0.1


def _box(labels: Sequence[Label]) -> _Box:
    left, bottom, right, top = zip(*map(bounds, labels), strict=True)
    return min(left), min(bottom), max(right), max(top)


def _overlap(a: _Box, b: _Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
