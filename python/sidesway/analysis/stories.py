"""Each story's buckling factor and each column's K, under one combination's axial forces."""

from typing import NamedTuple

import numpy as np

from sidesway import _core
from sidesway._arrays import elementwise
from sidesway.analysis.layout import Integers, Layout
from sidesway.model.kinds import Floats

_SERIES = ("taylor1", "taylor2")


class StorySolution(NamedTuple):
    """The results for the layout's stories and columns: NaN where the method's assumptions fail."""

    factors: dict[str, Floats]  # by method, one a story
    column: Integers  # one a story: the column that buckles between its ends, or -1
    K: Floats  # one a column

    @property
    def lowest(self) -> float:
        """The lowest exact factor, or inf if there is none."""
        return float(np.fmin.reduce(self.factors["exact"], initial=np.inf))


def solve_stories(layout: Layout, P: Floats) -> StorySolution:
    """Solve every story, given each column's compression."""
    stories, columns = layout.stories, layout.columns
    r = _fixities(layout)
    held, sway = _held(layout, P), _roots(layout, P, r, stories.bracing)
    found = {"exact": sway} | {method: _roots(layout, P, r, stories.bracing, method) for method in _SERIES}
    ceiling = np.where(stories.valid, held.factor, np.nan)
    column = np.where(held.factor < sway.factor, held.column, sway.column)
    factors = {method: np.minimum(roots.factor, ceiling) for method, roots in found.items()}
    (K,) = elementwise(
        _core.story_effective_length,
        EI=columns.EI,
        L=columns.L,
        P=P,
        r_lower=r[0],
        r_upper=r[1],
        factor=factors["exact"][columns.story],
    )
    return StorySolution(factors, np.where(stories.valid & (column >= 0), stories.first + column, -1), K)


def weakest_story(layout: Layout, compression: Floats) -> tuple[int, float] | None:
    """The story with the lowest exact factor, and that; None if there is none, or the method fails for some."""
    if not (len(layout.stories.valid) and layout.stories.valid.all()):
        return None
    P = layout.column_loads(compression)
    sway = _roots(layout, P, _fixities(layout), layout.stories.bracing)
    factor = np.minimum(sway.factor, _held(layout, P).factor)
    story = int(factor.argmin())
    return (story, float(factor[story])) if factor[story] < np.inf else None


class _Roots(NamedTuple):
    factor: Floats
    column: Integers


def _roots(layout: Layout, P: Floats, r: Floats, bracing: Floats, method: str = "exact") -> _Roots:
    inputs = (layout.columns.EI, layout.columns.L, P, r[0], r[1])
    how = getattr(_core.StoryMethod, method)
    return _Roots(*_core.story_buckling(inputs, layout.offsets, bracing, how, 1, False))


def _fixities(layout: Layout) -> Floats:
    columns = layout.columns
    return np.where(np.isinf(layout.stories.bracing)[columns.story], columns.r_held, columns.r_sway)


def _held(layout: Layout, P: Floats) -> _Roots:
    """Bracing cannot do more for a story than holding it does, and then its beams bend in single curvature."""
    return _roots(layout, P, layout.columns.r_held, layout.stories.bracing + np.inf)


def weakest_in_rows(factor: Floats, row_of_story: Integers, rows: int) -> Integers:
    """For each row: a story with no factor if it has one, else its weakest; or -1 if it has no story."""
    order = np.lexsort((np.where(np.isnan(factor), -1.0, factor), row_of_story))
    present, first = np.unique(row_of_story[order], return_index=True)
    weakest = np.full(rows, -1)
    weakest[present] = order[first]
    return weakest


def member_K(layout: Layout, column_K: Floats, compression: Floats) -> Floats:
    """Each member's K about its major and minor axes, with shape (2, members), from that of its column.

    A stiffer piece of a stepped column has the larger K that gives the same load. An axis that is turned
    between X and Y takes the larger K of the two directions.
    """
    K = np.append(column_K, -1.0)[layout.member_column] * np.sqrt(layout.member_step)
    larger = np.maximum(K[:, :, 0], K[:, :, 1]).T
    return np.where((larger > 0) & (compression > 0), larger, np.nan)
