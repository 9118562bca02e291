"""One combination in the kernel: its first-order state and its buckling modes."""

import math
from collections.abc import Iterable
from typing import Any, Self

import numpy as np

from sidesway import _core
from sidesway.analysis.frozen import lazy
from sidesway.analysis.layout import Flags, Layout
from sidesway.analysis.nonlinear import Stiffnesses, settle, unloading_patterns
from sidesway.analysis.pushes import every_way, unloaded_ways
from sidesway.analysis.solver import Ratios, Solver
from sidesway.errors import InstabilityError
from sidesway.model.kinds import Floats

# Ties brace a frame only if they change its factor by more than the notional load alone might.
_BRACES = 1.01
# Of pushes that differ only by rounding, as in a symmetric frame, the first is kept.
_WEAKER = 1 - 1e-6

_IN_KERNEL = ("_settled", "_modes", "stiffened", "response")


class Solution:
    """Solved when it is made, and again if the kernel's objects are needed after `release` or pickling.

    Cross-bracing of ties goes wholly slack under gravity alone. The frame then sways until one tie of each
    pair is taut, so it is pushed each way in turn, and the weakest is kept. `lean` fixes the way, along each
    axis where it is not 0. A frame that stands as it is keeps the weakest push only if that tightens ties
    and raises the factor, or slackens ties and lowers it.
    """

    def __init__(
        self, solver: Solver, combination: str, notional: Ratios = (0.0, 0.0), lean: Ratios = (0.0, 0.0)
    ) -> None:
        self.solver = solver
        self.combination = combination
        self.notional = notional
        self.nudged = False
        self.stands = True  # without its slack ties
        self.slackened = False  # by the push, to its cost
        self.precarious = False  # a push would leave a mechanism
        with solver.explained(combination):
            try:
                _ = self._settled
            except _core.Mechanism as error:
                if error.args[2] != "slack":
                    raise
                self.stands = False
                pushed = self._weakest(every_way(solver.arrays, notional, lean))
            else:
                pushed = self._braced(lean)
        vars(self).update(vars(pushed))

    @property
    def first(self) -> _core.FirstOrder:
        with self.solver.explained(self.combination):
            return self._settled[0]

    @property
    def stiffnesses(self) -> Stiffnesses:
        """Those of the member ends in the first-order state."""
        with self.solver.explained(self.combination):
            return self._settled[1]

    @lazy
    def stiffened(self) -> Solver:
        """The solver whose `arrays.springs`, `frame` and `layout` have the stiffnesses that buckling takes."""
        if self.unloads:
            return self._weakest_pattern(None)
        solver, (secant, tangent) = self.solver, self.stiffnesses
        return solver.with_springs(secant if solver.connections == "secant" else tangent)

    @property
    def unloads(self) -> bool:
        """Whether the connections' stiffnesses depend on the way that the frame buckles."""
        return (
            self.solver.connections == "unloading" and self.stiffnesses.secant is not self.stiffnesses.tangent
        )

    @property
    def layout(self) -> Layout:
        """The stories, with those stiffnesses."""
        return self.stiffened.layout

    @lazy
    def response(self) -> dict[str, Any]:
        """The fields of the first-order `Response`."""
        return self.first.response()

    def modes(self, count: int, straight: Flags | None = None) -> list[_core.Mode]:
        """The lowest modes, with the members marked in `straight` kept from buckling on their own."""
        key = (count, b"" if straight is None else straight.tobytes())
        if key not in self._modes:
            stiffened = (
                self._weakest_pattern(straight) if straight is not None and self.unloads else self.stiffened
            )
            self._modes[key] = self._buckle(stiffened, count, straight)
        return self._modes[key]

    def inelastic_factor(self, squash_loads: Floats, allowable: bool) -> float:
        """The lowest factor when members soften. It does not see a straight member squash."""
        frame = self._other_frame(self.stiffened)
        with self.solver.explained(self.combination):
            return self.first.inelastic_factor(squash_loads, allowable, self.solver.poll, frame)

    def release(self) -> None:
        """Free the kernel's objects, which may hold a factored stiffness."""
        self.__dict__ = self.__getstate__()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in _IN_KERNEL}

    @lazy
    def _settled(self) -> tuple[_core.FirstOrder, Stiffnesses]:
        solver = self.solver
        loading = solver.loading(self.combination, self.notional)
        return settle(
            solver,
            self.combination,
            lambda trial: trial.frame.first_order(loading, solver.poll),
            solver.arrays.springs,
        )

    @lazy
    def _modes(self) -> dict[tuple[int, bytes], list[_core.Mode]]:
        return {}

    def _buckle(self, stiffened: Solver, count: int, straight: Flags | None = None) -> list[_core.Mode]:
        frame = self._other_frame(stiffened)
        with self.solver.explained(self.combination):
            return self.first.buckle(count, straight, self.solver.poll, frame)

    def _weakest_pattern(self, straight: Flags | None) -> Solver:
        patterns = unloading_patterns(
            self.solver.arrays, self.response["end_forces"], self.stiffnesses.tangent
        )
        trials = map(self.solver.with_springs, patterns)
        return min(trials, key=lambda trial: _lowest(self._buckle(trial, 1, straight)))

    def _other_frame(self, stiffened: Solver) -> _core.Frame | None:
        """The frame to buckle, unless it is the one that gave the axial forces."""
        if stiffened.arrays.springs is self.stiffnesses.secant:
            return None
        try:
            return stiffened.frame
        except _core.Mechanism:
            raise InstabilityError(
                f"{self.solver.place(self.combination)}the connections have no stiffness left under these "
                "loads, and the frame is a mechanism without it. Use stronger connections, or reduce the loads."
            ) from None

    def _factor(self) -> float:
        return _lowest(self.modes(1))

    def _weakest(self, pushes: Iterable[Ratios]) -> Self:
        """This combination under the notional load that gives the lowest factor, if any are given."""
        weakest = self
        for notional in pushes:
            trial = object.__new__(type(self))
            vars(trial).update(self.__getstate__(), notional=notional, nudged=True)
            _ = trial._settled
            if weakest is self or trial._factor() < _WEAKER * weakest._factor():
                weakest = trial
        return weakest

    def _braced(self, lean: Ratios) -> Self:
        """The weakest push if it changes which ties brace the frame, and otherwise this solution."""
        arrays = self.solver.arrays
        if not np.count_nonzero(arrays.tension_only):
            return self
        slack, reaction = self.response["slack"], self.response["reactions"][:, :3].sum(axis=0)
        try:
            weakest = self._weakest(unloaded_ways(arrays, self.notional, lean, reaction))
        except _core.Mechanism:
            self.precarious = True
            return self
        except InstabilityError:
            return self
        after = weakest.response["slack"]
        if (slack & ~after).any() and weakest._factor() > _BRACES * self._factor():
            return weakest
        if (after & ~slack).any() and _BRACES * weakest._factor() < self._factor():
            weakest.slackened = True
            return weakest
        return self


def _lowest(modes: list[_core.Mode]) -> float:
    return modes[0].factor if modes else math.inf
