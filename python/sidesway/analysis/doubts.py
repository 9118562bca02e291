"""Reasons to doubt a whole-frame result. Each yields a kind and a sentence, or nothing."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from sidesway import _core
from sidesway.analysis.solution import Solution
from sidesway.model.arrays import Arrays, spans
from sidesway.model.axes import PLUMB
from sidesway.model.kinds import Floats
from sidesway.model.messages import more, show

Doubts: TypeAlias = Iterator[tuple[str, str]]

# Movement across or along a member, over its length, beyond which small-displacement theory is not trusted.
_LARGE = 1 / 20
# The relative gap between bounds beyond which rounding has cost accuracy.
_WIDE = 1e-4
# The stretch, in a mode whose largest translation is 1, that is more than incidental.
_TIGHTENS = 0.01
# A notional load's part along an axis that is not worth naming.
_SLIGHT = 1e-5
# A leg leans by less than this. Flatter members are braces.
_LEG = 0.6
# The part of the work that drives a twist which may be left out in silence.
_SQUEEZE = 0.05


def added_loads(solution: Solution) -> Doubts:
    """Notional loads that had to be added, or that the frame could not bear."""
    if solution.precarious:
        yield (
            "precarious",
            "the frame stands only on tension-only members that a slight lateral load would slacken, and it "
            "would then be a mechanism. Add a tie that pulls the other way, or a member that can take compression.",
        )
    if solution.nudged:
        ways = " and ".join(
            f"1/{1 / abs(ratio):.0f} along {'+' if ratio > 0 else '-'}{axis}"
            for ratio, axis in zip(solution.notional, "XY", strict=True)
            if abs(ratio) > _SLIGHT
        )
        why = (
            "some tension-only members are barely taut, and the frame is weaker once it sways enough to "
            "slacken them. The results include notional loads that do so"
            if solution.slackened
            else f"the frame is {'weaker' if solution.stands else 'a mechanism'} without its slack tension-only "
            "members, and it sways until some are taut. The results include notional loads that tighten them"
        )
        yield "slack", f"{why}: of the vertical loads, {ways}."


def idle_ties(solution: Solution, mode: Floats) -> Doubts:
    """Slack ties that would tighten whichever way the frame moves in a mode, given its displacements."""
    arrays, slack = solution.solver.arrays, solution.response["slack"]
    i, j = arrays.ends[slack].T
    stretch = ((mode[j, :3] - mode[i, :3]) * (arrays.xyz[j] - arrays.xyz[i])).sum(axis=1) / arrays.length[
        slack
    ]
    if solution.stands and min(stretch.max(initial=0), -stretch.min(initial=0)) > _TIGHTENS:
        yield (
            "idle",
            f"{len(i)} tension-only members are slack and are left out, though some would tighten as the frame "
            "buckles, so the factor may be far too low. A lateral load in the combination makes them act.",
        )


def large_movement(arrays: Arrays, state: _core.Equilibrium, order: str) -> Doubts:
    """Members that turn, stretch or sag too far."""
    member, ratio = state.largest_movement()
    if ratio > _LARGE:
        yield (
            f"large {order}",
            f"the {order}-order displacements are too large for small-displacement theory: member "
            f"{show(arrays.member_ids[member])} moves by {ratio:.3g} of its length. "
            "Check the units, the loads and the supports.",
        )


def wide_bounds(modes: list[_core.Mode]) -> Doubts:
    """The first factor that rounding has blurred."""
    for number, mode in enumerate(modes, 1):
        if mode.high - mode.low > _WIDE * mode.factor:
            yield (
                "bounds",
                f"buckling factor {number} is known only to lie between {mode.low:.6g} and {mode.high:.6g}, "
                "since the frame is ill-conditioned. Look for very stiff or very short members.",
            )
            return


def overloaded_straight(solution: Solution) -> Doubts:
    """Members marked no_buckle that would not carry the loads as they stand, with pinned ends."""
    arrays = solution.solver.arrays
    if not np.count_nonzero(arrays.no_buckle):
        return
    chords = solution.solver.chords
    ratio = arrays.no_buckle * solution.response["compression"] / chords.euler_load[chords.of_member]
    if ratio[member := int(ratio.argmax())] >= 1:
        yield (
            "no_buckle",
            f"member {show(arrays.member_ids[member])}{more(int((ratio >= 1).sum()) - 1)} is marked "
            f"no_buckle, but carries {ratio[member]:.3g} times its pin-ended Euler load. Unless something "
            "holds it between its ends, it cannot do so.",
        )


def squeezed_floors(solution: Solution) -> Doubts:
    """Leaning legs that squeeze rigid floors. That drives a twist, as compression in beams would, unseen.

    Its work is set against that of the axial forces, for a twist that grows evenly with height.
    """
    a = solution.solver.arrays
    if a.plane or a.diaphragm.max() < 0:
        return
    span = spans(a)
    run, rise = np.hypot(span[:, 0], span[:, 1]), np.abs(span[:, 2])
    legs = np.flatnonzero((run > PLUMB * rise) & (run < _LEG * rise))
    if not len(legs):
        return
    P = solution.response["compression"] / a.length
    floor = a.diaphragm + 1
    count = np.maximum(np.bincount(floor), 1)
    arm = np.column_stack([x - (np.bincount(floor, x) / count)[floor] for x in a.xyz.T[:2]])
    reach = arm * ((floor > 0) * (a.xyz[:, 2] - a.xyz[a.ends, 2].min()) ** 2)[:, None]
    i, j = a.ends[legs].T
    squeeze = P[legs] * ((reach[i] - reach[j]) * span[legs, :2]).sum(axis=1)
    counted = np.maximum(P, 0) * rise**2 @ (arm[a.ends] ** 2).sum(axis=2).mean(axis=1)
    if squeeze.sum() > _SQUEEZE * counted > 0:
        yield (
            "squeeze",
            f"leaning members such as {show(a.member_ids[legs[squeeze.argmax()]])} squeeze a diaphragm, whose "
            "compression is left out of buckling and second order. A factor for twist may be roughly "
            f"{100 * squeeze.sum() / counted:.0f} % too high, and twist may govern unseen. Model that floor with "
            "beams and plan bracing instead.",
        )
