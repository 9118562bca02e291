"""The notional loads that tighten slack ties.

A push across a wall tightens none of its ties, and one nearly so may not take up their slack. So pushes go
toward the corners of the ties' own grid, and are large enough to give every wall its part.
"""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from sidesway.analysis.layout import Flags
from sidesway.analysis.plan import Grid, grids
from sidesway.analysis.solver import Ratios
from sidesway.model.arrays import Arrays, spans
from sidesway.model.kinds import Floats

# The notional load along a wall, as a part of the vertical loads.
NUDGE = 1 / 500
# Where walls run every way, a push is no greater than this many nudges.
_MOST_NUDGES = 3
# A tie that slopes by less than this braces a floor or a roof, and is not in a wall.
_STEEP = 1 / 4
# A part of a direction that is less than this comes from rounded coordinates.
_SQUARE = 1e-3


def every_way(arrays: Arrays, notional: Ratios, lean: Ratios) -> Iterator[Ratios]:
    """`notional`, raised to a push each way along both axes, unless it or `lean` sets the way."""
    span, _, walls = _walls(arrays)
    for grid in grids(span[walls]):
        yield from _toward(grid, [True, not arrays.plane], notional, lean)


def unloaded_ways(arrays: Arrays, notional: Ratios, lean: Ratios, reaction: Floats) -> Iterator[Ratios]:
    """Likewise, but only along axes that have ties and next to no load, given the net reaction."""
    span, run, walls = _walls(arrays)
    slight = NUDGE / 2 * abs(reaction[2])
    unloaded = walls & (np.abs(span @ reaction[:2]) < slight * run)
    for grid in grids(span[unloaded if unloaded.any() else walls]):
        pulls = np.abs(span @ grid.axes.T) > np.maximum(_SQUARE * run, arrays.tolerance)[:, None]
        marked = pulls[arrays.tension_only].any(axis=0) & (np.abs(grid.axes @ reaction[:2]) < slight)
        if marked.any():
            yield from _toward(grid, marked.tolist(), notional, lean)


def _walls(arrays: Arrays) -> tuple[Floats, Floats, Flags]:
    """Each member's span and length in plan, and which show how the walls run: their ties, or else the beams."""
    span = spans(arrays)
    run = np.hypot(span[:, 0], span[:, 1])
    sloping = run > _SQUARE * arrays.length
    ties = sloping & arrays.tension_only & (np.abs(span[:, 2]) > _STEEP * run)
    return span[:, :2], run, ties if ties.any() else sloping & ~arrays.tension_only


def _toward(grid: Grid, marked: list[bool], notional: Ratios, lean: Ratios) -> Iterator[Ratios]:
    size = NUDGE * math.sin(math.pi / 4) / max(math.sin(grid.clearance), 1 / _MOST_NUDGES)
    ways = []
    for axis, pushed in zip(grid.axes, marked, strict=True):
        given = float(axis @ notional)
        sense = _part(axis, notional) or _part(axis, lean)
        raised = [math.copysign(max(abs(given), size), sense)] if sense else [size, -size]
        ways.append(raised if pushed else [given])
    for parts in product(*ways):
        x, y = (parts @ grid.axes).round(13).tolist()
        yield x, y


def _part(axis: Floats, ratios: Ratios) -> float:
    part = float(axis @ ratios)
    return part if abs(part) > _SQUARE * math.hypot(*ratios) else 0.0
