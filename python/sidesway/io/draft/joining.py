"""Joins bars to the joints that lie on them, by cutting them there."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import dist, inf
from typing import TypeAlias

import numpy as np

from sidesway._core import points_on_segments
from sidesway.io.draft.parts import BarLoad, Draft, unused

Review: TypeAlias = Callable[[dict[str, list[tuple[float, str]]], set[str]], None]


def join(draft: Draft, review: Review | None = None) -> dict[str, list[str]]:
    """Cut the bars and their loads. Returns the pieces of each bar that was cut.

    `review` is first shown the joints on each bar, with their fractions along it, and all the joints in use.
    """
    needed = {end for bar in draft.bars.values() for end in (bar.i, bar.j)}
    needed.update(load.joint for load in draft.joint_loads)
    names = [name for name, joint in draft.joints.items() if name in needed or joint.support]
    place = {name: index for index, name in enumerate(names)}
    bars = {name: bar for name, bar in draft.bars.items() if bar.joins and not bar.fields.get("tension_only")}
    ids = list(bars)
    xyz = np.array([draft.joints[name].xyz for name in names], dtype=np.float64).reshape(-1, 3)
    ends = np.array([place[end] for bar in bars.values() for end in (bar.i, bar.j)], dtype=np.int64)

    cuts: dict[str, list[tuple[float, str]]] = {}
    found = points_on_segments(xyz, ends.reshape(-1, 2), draft.tolerance)
    for joint, bar, fraction in zip(*(column.tolist() for column in found), strict=True):
        cuts.setdefault(ids[bar], []).append((fraction, names[joint]))
    if review:
        review(cuts, set(names))
    if not cuts:
        return {}

    spans = {name: _cut(draft, name, sorted(points)) for name, points in cuts.items()}
    draft.bar_loads = [
        part
        for load in draft.bar_loads
        for part in (_parts(load, spans[load.bar]) if load.bar in spans else [load])
    ]
    draft.note("read", "members cut where other joints lie on them", *spans)
    return {name: [piece for piece, _, _ in pieces] for name, pieces in spans.items()}


def _cut(draft: Draft, name: str, points: list[tuple[float, str]]) -> list[tuple[str, float, float]]:
    """Replace a bar by its pieces, and give each one's id, start and end."""
    bar = draft.bars.pop(name)
    length = dist(draft.joints[bar.i].xyz, draft.joints[bar.j].xyz)
    stations = [(0.0, bar.i)]
    for fraction, joint in points:
        if (fraction - stations[-1][0]) * length > draft.tolerance:
            stations.append((fraction, joint))
    stations.append((1.0, bar.j))

    pieces = []
    for number, ((start, i), (end, j)) in enumerate(pairwise(stations), 1):
        first, last = start == 0, end == 1
        springs = [R if outer else inf for R, outer in zip(bar.springs, (first, last) * 2, strict=True)]
        # One release, at j, frees the whole bar. A second would leave the pieces between them loose.
        fields = {key: value for key, value in bar.fields.items() if last or not key.startswith("release_")}
        most = 0.9 * (end - start) * length
        zones = (min(bar.zones[0], most) * first, min(bar.zones[1], most) * last)
        if (first and zones[0] < bar.zones[0]) or (last and zones[1] < bar.zones[1]):
            draft.note("approximated", "rigid end zones shortened to the first joint along the member", name)
        piece = unused(f"{name}/{number}", draft.bars)
        fields.setdefault("group", name)
        draft.bars[piece] = replace(bar, i=i, j=j, springs=tuple(springs), zones=zones, fields=fields)  # type: ignore[arg-type]
        pieces.append((piece, start, end))
    return pieces


def _parts(load: BarLoad, pieces: list[tuple[str, float, float]]) -> list[BarLoad]:
    """The parts of a load that fall on each piece."""
    if load.start == load.end:
        piece, start, end = next(piece for piece in pieces if load.start <= piece[2])
        at = (load.start - start) / (end - start)
        return [load._replace(bar=piece, start=at, end=at)]

    def value(at: float) -> tuple[float, float, float]:
        t = (at - load.start) / (load.end - load.start)
        x, y, z = (a + t * (b - a) for a, b in zip(load.at_start, load.at_end, strict=True))
        return x, y, z

    parts = []
    for piece, start, end in pieces:
        low, high = max(start, load.start), min(end, load.end)
        fractions = (low - start) / (end - start), (high - start) / (end - start)
        if fractions[1] > fractions[0]:
            parts.append(BarLoad(load.case, piece, value(low), value(high), *fractions))
    return parts
