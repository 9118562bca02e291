"""Materials in full: what a row gives, with the rest from its grade."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sidesway.model import catalog
from sidesway.model.kinds import Floats
from sidesway.model.messages import show, suggestion
from sidesway.model.sections import Row, Sections, Texts
from sidesway.model.table import Table

_E_OVER_G = 2.6
_NUMBERS = ("E", "G", "fy", "fu", "unit_weight")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Materials:
    """An entry a material. What is unknown is NaN, or empty text."""

    ids: tuple[str, ...]
    kind: Texts  # as given; else "steel" if it has a grade or fy
    grade: Texts  # one of catalog.GRADES
    E: Floats
    G: Floats
    fy: Floats  # a grade's is that of its thinnest parts: see `strengths`
    fu: Floats
    unit_weight: Floats
    graded: NDArray[np.bool_]  # (materials, 2) whether fy and fu are the grade's, and not the row's own
    units: Mapping[str, str]

    def strengths(
        self, material: NDArray[np.int64], sections: Sections, section: NDArray[np.int64]
    ) -> Floats:
        """fy and fu, as (2, n), for n pairs of a material and a section. NaN if too thick for its grade."""
        strengths = np.array((self.fy[material], self.fu[material]))
        for name in sorted(set(self.grade.tolist()) - {""}):
            graded = catalog.GRADES[name].strengths(sections.thickness, sections.shape == "pipe", self.units)
            applies = (self.graded.T & (self.grade == name))[:, material]
            strengths = np.where(applies, np.stack(graded)[:, section], strengths)
        return strengths


def describe_material(row: Row, units: Mapping[str, str]) -> Row:
    """A row with all that it implies. Raises ValueError."""
    if "grade" not in row and "E" in row:
        return row
    name = row.get("grade") or row["id"]
    if (grade := catalog.find_grade(name)) is None:
        close = suggestion(name, catalog.GRADES)
        if "grade" in row:
            raise ValueError(f"grade {show(name)} is not in the catalog.{close}")
        raise ValueError(f"E is missing.{close or ' Give it, or a grade.'}")
    try:
        implied = grade.convert(units)
    except ValueError as error:
        raise ValueError(f"{grade.name} is in the catalog, but {error}") from None
    if "E" in row:
        del implied["G"]
    return implied | row | {"grade": grade.name, "graded": ("fy" not in row, "fu" not in row)}


def lay_out_materials(
    table: Table, ids: Sequence[str], described: Mapping[int, Row], units: Mapping[str, str]
) -> Materials:
    """The table's rows and any that follow them, of which those with a grade are `described`."""
    added = len(ids) - len(table)
    numbers = dict(zip(_NUMBERS, np.full((len(_NUMBERS), len(ids)), math.nan), strict=True))
    for name in filter(table._has, _NUMBERS):
        numbers[name][: len(table)] = table[name]
    grade, graded = np.zeros(len(ids), dtype="U16"), np.zeros((len(ids), 2), dtype=np.bool_)
    for index, row in described.items():
        grade[index], graded[index] = row["grade"], row["graded"]
        for name, column in numbers.items():
            column[index] = row.get(name, math.nan)
    numbers["G"] = np.where(np.isnan(numbers["G"]), numbers["E"] / _E_OVER_G, numbers["G"])
    kind = np.array(table._names("kind", "") + ("",) * added, dtype="U16")
    kind[(kind == "") & (numbers["fy"] > 0)] = "steel"
    return Materials(ids=tuple(ids), kind=kind, grade=grade, graded=graded, units=dict(units), **numbers)
