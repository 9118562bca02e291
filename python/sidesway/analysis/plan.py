"""Axes in plan that turn with the frame, so that no result depends on which way it faces."""

import math
from typing import NamedTuple

import numpy as np

from sidesway.model.kinds import Floats

_QUARTER = math.pi / 2
# Gaps between headings that differ by less than this part are alike.
_ALIKE = 0.01


class Grid(NamedTuple):
    """Two axes whose diagonals keep as far as they can from running along or across some members."""

    axes: Floats  # (2, 2): a unit vector in each row. For members along X and Y, they are X and Y
    clearance: float  # in radians, from a diagonal to the nearest of those directions


def grids(span: Floats) -> list[Grid]:
    """The grid of the members with these spans, none of them vertical; or several that are as good."""
    headings = np.sort(np.arctan2(span[:, 1], span[:, 0]) % _QUARTER) if len(span) else np.zeros(1)
    gaps = np.diff(headings, append=headings[0] + _QUARTER)
    widest = gaps >= (1 - _ALIKE) * gaps.max()
    found = []
    for start, gap in zip(headings[widest].tolist(), gaps[widest].tolist(), strict=True):
        turn = round((start + gap / 2) % _QUARTER - _QUARTER / 2, 12)
        cos, sin = math.cos(turn), math.sin(turn)
        found.append(Grid(np.array([[cos, sin], [-sin, cos]]), gap / 2))
    return found
