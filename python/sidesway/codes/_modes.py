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


def shares(solver: Solver, mode: Mode) -> Floats:
    """Each member's line's share of the mode about each axis, over the greatest line's."""
    chords = solver.chords
    share = np.column_stack([chords.total(about) for about in mode.share.T])
    relative: Floats = share[chords.of_member] / (share.sum(axis=1).max() or 1.0)
    return relative


def exact_lengths(members: Members, factor: float, N: Floats) -> Floats:
    """Gonçalves and Camotim's (6), about each axis; NaN where the analysis does not see the member buckle."""
    EI = members.E[:, None] * np.column_stack([members.sections.I, members.sections.I_minor])
    with np.errstate(all="ignore"):
        exact = np.pi * np.sqrt(EI / (factor * N[:, None]))
    whole = np.isclose(np.column_stack([members.L, members.L_minor]), members.L[:, None])
    modeled = members.analyzed & whole & (~members.no_buckle & (N > 0))[:, None] & np.isfinite(exact)
    return np.where(modeled, exact, np.nan)


def driving_lengths(solution: Solution, members: Members, mode: Mode) -> Floats:
    """The exact lengths of the members that drive the mode, and 0 for the rest."""
    solver = solution.solver
    N = solver.chords.greatest(solution.response["compression"])[solver.chords.of_member]
    lengths: Floats = np.nan_to_num(exact_lengths(members, mode.factor, N)) * (
        shares(solver, mode) >= _DRIVES
    )
    return lengths


def unbraced_lengths(solution: Solution, members: Members) -> Floats:
    """`driving_lengths` in the low modes where joints give way, if no lean of the frame would start that; else 0.

    Pin-ended lines are held straight, since their own buckling would hide such a mode.
    """
    solver, lengths = solution.solver, np.zeros((len(members), 2))
    a, chords = solver.arrays, solver.chords
    P = np.maximum(chords.greatest(solution.response["compression"]), 0)
    straight = (chords.pin_ended & (P > 0))[chords.of_member] & ~members.no_buckle
    # Sway may hide one too, but only among joints that are on no column, floor or support.
    loose = (a.diaphragm < 0) & ~a.support.any(axis=1) & ~grounded(a, chords)
    count = _MODES if loose[chords.node[:, P > 0]].any() else 1
    for position, mode in enumerate(find_modes(solution, count, straight if straight.any() else None)):
        carried = mode.share[chords.posts[chords.of_member]].sum() < _CARRIED
        back = mode.kind == "sway" and not position and _doubles_back(solver, mode, P)
        if mode.kind == "local" or (mode.kind != "member" and carried) or back:
            lengths = np.maximum(lengths, driving_lengths(solution, members, mode))
    return lengths


def _doubles_back(solver: Solver, mode: Mode, P: Floats) -> bool:
    """A lean does work on a mode by P Δ. Whether over half of that cancels, up each stack of columns."""
    a, chords = solver.arrays, solver.chords
    work = (P[:, None] * chords.drift(mode.displacements))[chords.posts, :2] @ (1, 1j)
    plan = np.rint(a.xyz[chords.node[0, chords.posts], :2] / (0.01 * np.median(chords.length))) @ (1, 1j)
    net = np.zeros(len(plan), dtype=np.complex128)
    np.add.at(net, np.unique(plan, return_inverse=True)[1], work)
    return bool(np.abs(net).sum() < np.abs(work).sum() / 2)
