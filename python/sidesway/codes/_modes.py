"""Buckling lengths from a mode, for where a code's imperfections do not stand for that mode."""

import numpy as np

from sidesway.analysis.modes import Mode, find_modes
from sidesway.analysis.solution import Solution
from sidesway.analysis.solver import Solver
from sidesway.codes._bracing import grounded
from sidesway.codes._members import Members
from sidesway.model.kinds import Floats

# A line's share of a mode about one axis, as a part of the greatest line's: to take part in it, and to drive it.
TAKES_PART, _DRIVES = 0.01, 0.1
_MODES = 6
# Vertical members with less than this share of a mode only go along with it, as a truss's do with its chords.
_CARRIED = 0.25
# Under this factor, an imperfection in twist would grow by over a half.
_TWISTS = 3


def shares(solver: Solver, mode: Mode) -> Floats:
    """Each member's line's share of the mode about each axis, over the greatest line's."""
    chords = solver.chords
    share = np.column_stack([chords.total(about) for about in mode.share.T])
    relative: Floats = share[chords.of_member] / (share.sum(axis=1).max() or 1.0)
    return relative


def exact_lengths(solver: Solver, members: Members, factor: float, N: Floats) -> Floats:
    """Gonçalves and Camotim's (6), about each axis; NaN where the analysis does not see the member buckle."""
    # A modifier that stiffens a member adds nothing to its strength.
    a, s = solver.arrays, members.sections
    EI = members.E[:, None] * np.column_stack([np.maximum(s.I, a.I), np.maximum(s.I_minor, a.I_minor)])
    with np.errstate(all="ignore"):
        exact = np.pi * np.sqrt(EI / (factor * N[:, None]))
    whole = np.isclose(np.column_stack([members.L, members.L_minor]), members.L[:, None])
    modeled = members.analyzed & whole & (~members.no_buckle & (N > 0))[:, None] & np.isfinite(exact)
    return np.where(modeled, exact, np.nan)


def driving_lengths(solution: Solution, members: Members, mode: Mode) -> Floats:
    """The exact lengths of the members that drive the mode, and 0 for the rest."""
    solver = solution.solver
    N = solver.chords.greatest(solution.response["compression"])[solver.chords.of_member]
    lengths: Floats = np.nan_to_num(exact_lengths(solver, members, mode.factor, N)) * (
        shares(solver, mode) >= _DRIVES
    )
    return lengths


def unbraced_lengths(solution: Solution, members: Members, alpha: float = 1.0) -> tuple[Floats, list[str]]:
    """`driving_lengths` in the low modes where joints give way, if no lean of the frame would start that; else 0.

    Pin-ended lines are held straight, since their own buckling would hide such a mode. Nor does a lean start a
    floor's twist, which draws a warning. `alpha` brings the loads to the level of strength.
    """
    solver, lengths, warnings = solution.solver, np.zeros((len(members), 2)), []
    a, chords = solver.arrays, solver.chords
    P = np.maximum(chords.greatest(solution.response["compression"]), 0)
    straight = (chords.pin_ended & (P > 0))[chords.of_member] & ~members.no_buckle
    # Sway may hide one too, but only among joints that are on no column, floor or support.
    on_column = grounded(a, chords)
    columns = chords.vertical[chords.of_member] & on_column[a.ends].all(axis=1)
    loose = (a.diaphragm < 0) & ~a.support.any(axis=1) & ~on_column
    count = _MODES if loose[chords.node[:, P > 0]].any() else 1
    for position, mode in enumerate(find_modes(solution, count, straight if straight.any() else None)):
        carried = mode.share[chords.posts[chords.of_member]].sum() < _CARRIED
        back = mode.kind == "sway" and not position and _doubles_back(solver, mode, P)
        if mode.kind == "local" or back:
            lengths = np.maximum(lengths, driving_lengths(solution, members, mode))
        elif mode.kind != "member" and carried:
            lengths = np.maximum(lengths, driving_lengths(solution, members, mode) * ~columns[:, None])
        elif mode.kind == "twist" and not position and mode.factor < _TWISTS * alpha:
            warnings.append(
                f"the frame buckles first by {mode.description}, at a factor of {mode.factor:.3g}. No imperfection "
                "in twist was applied, and one may govern: add it to the loads as a torque on each floor."
            )
    return lengths, warnings


def _doubles_back(solver: Solver, mode: Mode, P: Floats) -> bool:
    """A lean does work on a mode by P Δ. Whether over half of that cancels, up each stack of columns."""
    a, chords = solver.arrays, solver.chords
    work = (P[:, None] * chords.drift(mode.displacements))[chords.posts, :2] @ (1, 1j)
    plan = np.rint(a.xyz[chords.node[0, chords.posts], :2] / (0.01 * np.median(chords.length))) @ (1, 1j)
    net = np.zeros(len(plan), dtype=np.complex128)
    np.add.at(net, np.unique(plan, return_inverse=True)[1], work)
    return bool(np.abs(net).sum() < np.abs(work).sum() / 2)
