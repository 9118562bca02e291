"""Connections that follow a moment-rotation curve: their stiffness under a combination, and in buckling."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple, TypeVar

import numpy as np

from sidesway import _core
from sidesway.analysis.layout import Integers
from sidesway.analysis.plan import grids
from sidesway.analysis.solver import Solver
from sidesway.connections import power_model
from sidesway.errors import InstabilityError
from sidesway.model.arrays import Arrays, spans
from sidesway.model.fields import ENDS
from sidesway.model.kinds import Floats
from sidesway.model.messages import more, show

_State = TypeVar("_State", bound=_core.Equilibrium)

# The power model only approaches its capacity. It is taken to reach it at this rotation, in radians.
_FARTHEST = 0.5
# On a plateau a connection keeps this part of its initial stiffness, so that the frame keeps its unknowns.
_LEAST_TANGENT = 1e-7
_TOLERANCE = 1e-10
_MOST_STEPS = 400
_MEMORY = 8


class Stiffnesses(NamedTuple):
    """Each has shape (members, 4), as `Arrays.springs` has, and equals it where an end is linear."""

    secant: Floats
    tangent: Floats


def end_moments(end_forces: Floats) -> Floats:
    """(members, 4): what the joints apply through end_i, end_j, end_i_minor and end_j_minor."""
    return np.hstack([end_forces[:, :, 5], end_forces[:, :, 4]])


def settle(
    solver: Solver, combination: str, solve: Callable[[Solver], _State], start: Floats
) -> tuple[_State, Stiffnesses]:
    """Iterate the secant stiffnesses from `start`, until each connection lies on its curve.

    Taking the curve's secant at the last rotation always converges, since curves only soften; but it is slow
    near a capacity. Anderson's mixing of the last few steps, on the logarithms, makes it quick.
    """
    arrays = solver.arrays
    if not (arrays.curves.ids and (curved := arrays.connection >= 0).any()):
        return solve(solver), Stiffnesses(start, start)
    curves = _Curves(arrays)

    def spread(values: Floats) -> Floats:
        springs = arrays.springs.copy()
        springs[curved] = values
        return springs

    x = np.log(start[curved])
    past: list[tuple[Floats, Floats]] = []  # each step's result, and its change
    least, reach = np.inf, 1.0
    for _ in range(_MOST_STEPS):
        stiffness = np.exp(x)
        try:
            state = solve(solver.with_springs(spread(stiffness)))
        except (_core.Unstable, _core.Mechanism):
            if not past or np.array_equal(x, past[-1][0]):
                raise
            # Only the plain step is known not to go too far.
            x, past, reach = past[-1][0], [], reach / 4
            continue
        rotation = np.abs(end_moments(state.response()["end_forces"])[curved]) / stiffness
        secant, tangent = curves.at(rotation)
        change = np.log(secant) - x
        error = float(np.abs(change).max())
        # Rounding sets a floor, which is higher in a frame with very stiff members.
        if error < _TOLERANCE or least / 2 < error < 100 * _TOLERANCE:
            curves.check(rotation, solver.place(combination))
            return state, Stiffnesses(spread(stiffness), spread(np.minimum(tangent, stiffness)))
        least = min(least, error)
        if past and np.linalg.norm(change) > 1.5 * np.linalg.norm(past[-1][1]):
            past, reach = [], reach / 2
        past = [*past[-_MEMORY:], (x + change, change)]
        x = np.clip(_mix(past, reach), curves.softest, np.maximum(curves.stiffest, past[-1][0]))
    worst = curves.name(int(np.abs(change).argmax()))
    raise InstabilityError(
        f"{solver.place(combination)}{worst} does not settle on its curve, because the loads are too near "
        "what the connections can carry. Use stronger connections, or reduce the loads."
    )


def _mix(past: list[tuple[Floats, Floats]], reach: float) -> Floats:
    """The next trial: no further than `reach` from the last step's result."""
    results, changes = (np.array(values) for values in zip(*past, strict=True))
    plain: Floats = results[-1]
    if len(past) == 1:
        return plain
    weights = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
    leap = -weights @ np.diff(results, axis=0)
    # A connection on a plateau creeps at a steady pace, which gives the mixing nothing to work on.
    if np.linalg.norm(changes[-1] - changes[-2]) < 1e-6 * np.linalg.norm(changes[-1]) or (
        (leap + changes[-1]) @ changes[-1] < 0
    ):
        leap = 2 * (results[-1] - results[-2])
    return plain + leap * (reach / max(reach, float(np.abs(leap).max())))  # type: ignore[no-any-return]


class _Curves:
    """The curve of each end that has one. Past its last rotation it goes on along its secant."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays, self._curves = arrays, arrays.curves
        self._member, self._end = np.nonzero(arrays.connection >= 0)
        self._entry: Integers = arrays.connection[self._member, self._end]
        last = np.full(len(self._curves.ids), _FARTHEST)
        for entry, (rotations, _) in self._curves.points.items():
            last[entry] = rotations[-1]
        self._last = last[self._entry]
        self.softest = np.log(self.at(self._last)[0])
        self.stiffest = np.log(self._curves.stiffness[self._entry])

    def at(self, rotation: Floats) -> tuple[Floats, Floats]:
        """The secant and tangent stiffnesses."""
        curves, rotation = self._curves, np.minimum(rotation, self._last)
        initial = curves.stiffness[self._entry]
        secant, tangent = initial.copy(), initial.copy()
        power = ~np.isnan(curves.shape[self._entry])
        given = (values[self._entry[power]] for values in (curves.stiffness, curves.capacity, curves.shape))
        _, secant[power], tangent[power] = power_model(rotation[power], *given)
        for entry, (rotations, moments) in curves.points.items():
            here = (self._entry == entry) & (rotation >= rotations[1] * (1 - 1e-9))
            secant[here] = np.interp(rotation[here], rotations, moments) / rotation[here]
            slopes = np.diff(moments) / np.diff(rotations)
            # At a corner, the slope that lies ahead.
            tangent[here] = slopes[np.searchsorted(rotations[1:-1], rotation[here] * (1 + 2e-9))]
        return secant, np.maximum(tangent, _LEAST_TANGENT * initial)

    def check(self, rotation: Floats, place: str) -> None:
        """Refuse a state in which some connection is past the end of its curve."""
        excess = rotation / self._last
        if (count := int((excess > 1 + 1e-8).sum())) > 0:
            worst = int(excess.argmax())
            raise InstabilityError(
                f"{place}{self.name(worst)}{more(count - 1)} is past its capacity: the loads need more than "
                f"its moment of {self._curves.capacity[self._entry[worst]]:.4g} or its rotation of "
                f"{self._last[worst]:.4g} rad. Use a stronger connection, or reduce the loads."
            )

    def name(self, index: int) -> str:
        member = self._arrays.member_ids[self._member[index]]
        connection = self._curves.ids[self._entry[index]]
        return f"connection {show(connection)} at {ENDS[self._end[index]]} of member {show(member)}"


def unloading_patterns(arrays: Arrays, end_forces: Floats, tangent: Floats) -> Iterator[Floats]:
    """The springs for each way in which the joints may turn as the frame buckles.

    By Bjorhovde's rule, a beam's connection unloads at its initial stiffness if its joint turns against its
    moment. The joints turn all one way, as in sway, or by turns from floor to floor, as in a braced frame.
    """
    span = spans(arrays)
    run = np.hypot(span[:, 0], span[:, 1])
    beam = (np.abs(span[:, 2]) < run) & (arrays.angle % 90 == 0)
    # Before `angle` turns it, axis 3 is level, along (y, -x) of the span. This is the moment about that axis.
    turn = np.radians(arrays.angle)[:, None]
    upright = np.column_stack([np.cos(turn), np.cos(turn), np.sin(turn), np.sin(turn)]).round()
    sense = np.sign(end_moments(end_forces)) * upright * (beam[:, None] & (arrays.connection >= 0))

    z = arrays.xyz[np.tile(arrays.ends, 2), 2]
    levels = np.unique(z[sense != 0])
    floor = np.searchsorted(levels[np.diff(levels, prepend=-np.inf) > arrays.tolerance], z, side="right")
    seen = set()
    for grid, x, y, by_turns in product(grids(span[sense.any(axis=1)]), (1, -1), (1, -1), (1, -1)):
        unloads = sense * (span[:, :2] @ ((x, y) @ grid.axes))[:, None] * by_turns**floor > 0
        if (key := unloads.tobytes()) not in seen:
            seen.add(key)
            yield np.where(unloads, arrays.springs, tangent)
