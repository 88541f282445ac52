"""Hiding idle slots behind stand-ins, and putting them back.

For example, let the slots a, b and c forbid 21 from each to any later one, so that b and c are
frozen. The window has a and one stand-in z, and forbids 21 from a to z, since that holds for b and
for c. That 21 from b to c is forbidden is *set aside*: no letter in a can use or change it. So the
window has the same letters as the whole scene until z is needed, and then that obstruction is put
back. If 21 from a to c were allowed, b and c could not share a stand-in.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cayley_tilings.insertion.stacks.scenes import (
    Scene,
    Scenes,
    images_of,
)
from cayley_tilings.patterns.words import bits_of


class Window(NamedTuple):
    scene: Scene
    widths: tuple[int, ...]
    """How many runs of the whole scene each of its runs stands for."""


def window_of(scenes: Scenes, whole: Scene) -> Window | None:
    """None if nothing would be gained."""
    # The last run that is due stays apart, or the window would be an exit itself.
    last_due = 1 << whole.due.bit_length() >> 1
    idle = scenes.rest[whole].idle & (whole.stand_ins | ~last_due)
    if whole.stand_ins & ~idle or not idle & (whole.counters | idle >> 1):
        return None
    # An idle slot is its own stand-in.
    scene = whole._replace(stand_ins=idle & ~whole.counters, is_renewed=False)
    widths, gain = [1] * whole.layout.size, 0
    for run in reversed(bits_of(idle)):
        if scene.counters >> run & 1 and (hidden := _hidden(scenes, scene, run, 1)):
            scene, gain = hidden, gain + 1
        if scene.stand_ins >> run & 3 == 3 and (hidden := _hidden(scenes, scene, run, 2)):
            scene, gain = hidden, gain + 1
            widths[run : run + 2] = [widths[run] + widths[run + 1]]
    return Window(scene, tuple(widths)) if gain else None


def _hidden(scenes: Scenes, scene: Scene, first: int, count: int) -> Scene | None:
    """With one stand-in for a counter, or for two stand-ins. None unless it is still idle, and
    the obstructions that lie wholly in stand-ins are enough to give the scene back."""
    table, forbidden, span = scenes.table, scene.forbidden, (1 << count) - 1 << first
    borders = scenes.step.borders(scenes.forms.opened(scene.layout)) | scene.due ^ scene.due >> 1
    if count == 2 and (borders >> first & 1 or scene.due.bit_length() == first + 2):
        return None
    pieces = (True,) if count == 1 else (False, False)
    joined, split = table.joined[first, count, True], table.split[first, pieces, True]
    narrow, hidden = scenes.narrow(scene), scene.stand_ins | span
    scenes.steps += len(forbidden)
    kept, known, lost = set(), set(), []
    for one in forbidden:
        siblings = [x for x in split[joined[one][0]] if not x.shares & narrow]
        if not any(forbidden.isdisjoint(sibling.within) for sibling in siblings):
            kept.add(joined[one][0])
            known.update(siblings)
        elif not one.used & ~hidden:
            known.add(one)
        elif one.is_small:
            lost.append(one)
        else:
            return None
    while lost:
        found = {one for one in lost if scenes.is_inferred(one, known, scene.layout.size)}
        if not found:
            return None
        known |= found
        lost = [one for one in lost if one not in found]

    # A stand-in takes whatever one of its slots does.
    layout = scene.layout
    old, new = (some | span if some & span else some for some in (layout.old, layout.new))
    widened = scene.widened | span & scenes.step.single_valued(layout)
    layout, counters = layout._replace(old=old, new=new), scene.counters & ~span
    empty = scene._replace(layout=layout, counters=counters, stand_ins=hidden, widened=widened)
    window = scenes.settled(empty.redrawn(first, 0) if count == 2 else empty, kept)
    if window is None or window.stand_ins & ~scenes.rest[window].idle:
        return None
    return window


def restored(scenes: Scenes, whole: Scene, hidden: Sequence[range], end: Scene) -> Scene | None:
    """An exit of a scene's window, with the `hidden` runs back in place of its stand-ins."""
    scene, forbidden = end._replace(stand_ins=0, widened=0), set(end.forbidden)
    places, shift = [-1] * whole.layout.size, 0
    for stand_in, runs in zip(bits_of(end.stand_ins), hidden, strict=True):
        run, width = stand_in + shift, len(runs)
        pieces = tuple([bool(whole.counters >> own & 1) for own in runs])
        if pieces != (False,):
            forbidden = images_of(forbidden, scenes.table.split[run, pieces, True])
        scene = scene.redrawn(run, width)
        counters, stand_ins, widened, _ = (
            bits | (own >> runs.start & (1 << width) - 1) << run
            for bits, own in zip(scene.marks, whole.marks, strict=True)
        )
        scene = scene._replace(counters=counters, stand_ins=stand_ins, widened=widened)
        places[runs.start : runs.stop] = range(run, run + width)
        shift += width - 1
    all_hidden = sum(1 << own for runs in hidden for own in runs)
    set_aside = [one for one in whole.forbidden if not one.used & ~all_hidden]
    forbidden |= images_of(set_aside, scenes.table.placed[tuple(places), end.is_renewed])
    return scenes.settled(scene._replace(is_renewed=whole.is_renewed or end.is_renewed), forbidden)
