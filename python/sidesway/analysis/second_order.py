"""Second-order elastic analysis, with P-Δ and P-δ."""

from dataclasses import dataclass
from itertools import chain
from typing import Any

from sidesway import _core
from sidesway.analysis.doubts import added_loads, large_movement, squeezed_floors
from sidesway.analysis.frozen import records
from sidesway.analysis.joints import tabulate
from sidesway.analysis.nonlinear import Stiffnesses, settle
from sidesway.analysis.options import Lean, ratios
from sidesway.analysis.response import Response
from sidesway.analysis.solution import Solution
from sidesway.analysis.solver import Ratios, Rule, Solver
from sidesway.errors import InstabilityError
from sidesway.model import Model
from sidesway.model.fields import FORCES, MOVEMENTS
from sidesway.model.kinds import Floats


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SecondOrder(Response):
    """Equilibrium on the displaced frame. Displacements are measured from the frame as it leans unloaded."""

    moment: Floats
    """The largest absolute moment about the major axis, anywhere along each member."""
    moment_minor: Floats
    """Likewise about the minor axis."""
    deflection: Floats
    """The largest distance of each member from its chord, in bending about the major axis."""
    deflection_minor: Floats
    """Likewise about the minor axis."""

    def to_dict(self) -> dict[str, Any]:
        """Plain values for `json.dump`."""
        return {
            "nodes": records(
                id=self.node_ids,
                **dict(zip(MOVEMENTS, self.displacements.T, strict=True)),
                reaction=dict(zip(FORCES, self.reactions.T, strict=True)),
            ),
            "members": records(
                id=self.member_ids,
                compression=self.compression,
                moment=self.moment,
                moment_minor=self.moment_minor,
                deflection=self.deflection,
                deflection_minor=self.deflection_minor,
                end_forces=self.end_forces,
                slack=self.slack,
            ),
            "connections": self.connections._records(),
        }


def second_order(
    model: Model,
    combination: str | None = None,
    *,
    imperfection: Lean = (0, 0),
    notional: Lean = (0, 0),
    connections: Rule = "tangent",
) -> SecondOrder:
    """The displacements, reactions and member forces, from equilibrium on the displaced frame.

    `imperfection` is the frame's initial out-of-plumbness, and `notional` adds that part of every vertical
    load as a horizontal load. Each is a pair of ratios along X and Y, or one along X. With several
    combinations, one must be named. Loads at or above the buckling load raise `InstabilityError`.

    Nonlinear connections follow their curves. `connections` is as in `buckle`, for that buckling load alone.
    """
    solver = Solver(model, connections=connections)
    tilt, push = ratios("imperfection", imperfection, solver), ratios("notional", notional, solver)
    return displaced(Solution(solver, solver.select_one(combination), push, tilt), tilt)


def displaced(solution: Solution, tilt: Ratios, count: int = 1) -> SecondOrder:
    """Carry a solution on to second order. `count` is how many modes it has already been asked for."""
    solver, arrays = solution.solver, solution.solver.arrays
    lowest = solution.modes(count)[:1]
    if lowest and lowest[0].low <= 1:
        raise InstabilityError(
            f"{_place(solution)}: the loads are at or above the buckling load. The buckling factor is "
            f"{lowest[0].factor:.4g}. Stiffen the frame, or reduce the loads."
        )
    factor = f" On first-order forces, the buckling factor is {lowest[0].factor:.4g}." if lowest else ""
    found, state = equilibrium(solution, tilt, factor)
    with solver.explained(solution.combination):
        response, inside = found.response(), found.interiors()
    moment, deflection = abs(inside["moment"]), abs(inside["deflection"])
    large = large_movement(arrays, found, "second")
    joints = tabulate(solver, response["end_forces"], state, state.secant)
    return SecondOrder(
        combination=solution.combination,
        node_ids=arrays.node_ids,
        member_ids=arrays.member_ids,
        warnings=(
            *solution.solver.warnings,
            *(
                text
                for _, text in chain(
                    added_loads(solution), squeezed_floors(solution), large, joints._doubts()
                )
            ),
        ),
        connections=joints,
        moment=moment[:, 0].copy(),
        moment_minor=moment[:, 1].copy(),
        deflection=deflection[:, 0].copy(),
        deflection_minor=deflection[:, 1].copy(),
        **response,
    )


def equilibrium(solution: Solution, tilt: Ratios, remark: str = "") -> tuple[_core.Equilibrium, Stiffnesses]:
    """The displaced frame, with each connection on its curve. If it is unstable, `remark` ends the error."""
    solver, secant = solution.solver, solution.stiffnesses.secant

    def solve(trial: Solver) -> _core.Equilibrium:
        if trial is solver:
            return solution.first.second_order(*tilt, solver.poll)
        loading = solver.loading(solution.combination, solution.notional)
        return trial.frame.first_order(loading, solver.poll).second_order(*tilt, solver.poll)

    with solver.explained(solution.combination):
        try:
            return settle(solver, solution.combination, solve, secant)
        except InstabilityError as error:
            cause = str(error).removeprefix(solver.place(solution.combination))
            raise InstabilityError(f"{_place(solution)}: {cause}") from None
        except _core.Unstable as error:
            softening = "" if secant is solver.arrays.springs else ", once the connections have softened"
            raise InstabilityError(f"{_place(solution)}: {error}{softening}.{remark}") from None


def _place(solution: Solution) -> str:
    return f"{solution.solver.place(solution.combination)}there is no second-order result"
