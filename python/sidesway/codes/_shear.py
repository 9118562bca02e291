"""Shear between a member's ends. It exceeds that at both ends only where loads across the member oppose."""

import numpy as np

from sidesway.model.arrays import Arrays
from sidesway.model.kinds import Floats

# Where a load that varies changes its sign, a peak lies between these places, which come within 0.1 % of it.
_PLACES = np.linspace(0, 1, 65)
_BESIDE = 1e-9


def inner_shear(a: Arrays, across: Floats, factors: Floats, at_i: Floats) -> Floats:
    """(members, 2): its largest size in those members, and 0 in the rest.

    `across` is each member's axes 2 and 3, `factors` are the load cases', and `at_i` is the end force along them.
    """
    count, found = len(a.length), np.zeros(at_i.shape)
    if not len(a.member_load_member):
        return found
    member = np.append(a.member_load_member, np.arange(count))
    start, end = np.vstack([a.member_load_span, np.tile((0.0, 1.0), (count, 1))]).T
    weight = (
        np.outer(a.weight, (0, 0, -1)) * own if (own := factors @ a.self_weight) else np.zeros((count, 3))
    )
    first, last = (
        np.einsum("mak,mk->ma", across[member], np.vstack([w * factors[a.member_load_case, None], weight]))
        for w in (a.member_load, a.member_load_end)
    )
    low, high = np.zeros((2, count, 2))
    np.minimum.at(low, member, np.minimum(first, last))
    np.maximum.at(high, member, np.maximum(first, last))
    for row in np.flatnonzero(((low < 0) & (high > 0)).any(axis=1) & ~a.tension_only).tolist():
        rows = np.flatnonzero(member == row)
        span, edges = end[rows] - start[rows], np.append(start[rows], end[rows])
        x = np.concatenate([_PLACES, edges - _BESIDE, edges + _BESIDE]).clip(_BESIDE, 1 - _BESIDE)[:, None]
        passed = np.clip((x - start[rows]) / np.where(span > 0, span, _BESIDE / 2), 0, 1)
        # A point load's two values are its force.
        extent = np.where(span > 0, span * a.length[row], 1.0)
        load = (passed * extent) @ first[rows] + (passed**2 * extent / 2) @ (last[rows] - first[rows])
        found[row] = np.abs(at_i[row] + load).max(axis=0)
    return found
