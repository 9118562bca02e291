"""A screening for the terminal."""

from collections.abc import Iterator

import numpy as np

from sidesway.report.tables import MISSING, number, table, wrap
from sidesway.screening.result import Screening

_MOST_ROWS = 20


def report(screening: Screening, *, everything: bool) -> Iterator[str]:
    """The answer, the warnings, and the worst rows. At least one row must have a factor."""
    columns, least = screening.columns, screening.min_factor
    factor = columns["factor"]
    count = int((~np.isnan(factor)).sum())
    several = len(set(columns["file"])) > 1
    if np.isinf(factor[0]):
        yield "No story buckles: every factor is infinite."
    else:
        direction = columns.get("direction", [None])[0]
        place = (f" in {direction}" if direction else "") + (f", {columns['file'][0]}" if several else "")
        yield from wrap(f"Lowest buckling factor {number(factor[0])}: story {columns['id'][0]}{place}")
    if unstable := int((factor <= 1).sum()):
        yield f"UNSTABLE under the loads as given: {unstable} of {count}."
    if count < len(factor):
        yield f"INCOMPLETE: {len(factor) - count} of {len(factor)} could not be screened, and may be lower."
    if least is not None:
        if below := int((factor < least).sum()):
            yield f"FAILS: {below} of {count} below {least:g}."
        elif count == len(factor):
            yield f"Passes: no factor is below {least:g}."
    for warning in screening.warnings:
        yield from wrap(f"Warning: {warning}")

    shown = count if everything else min(count, _MOST_ROWS)
    cells, left = {}, []
    for key, values in columns.items():
        if key in ("error", "R_M", "row") or (key == "file" and not several):
            continue
        if values.dtype.kind == "f":
            column = list(map(number, values[:shown]))
        else:
            column = [MISSING if value is None else str(value) for value in values[:shown]]
            left.append(key)
        if key == "id" or set(column) != {MISSING}:
            cells[key] = column
    yield ""
    yield from table(cells, left)
    if shown < count:
        yield f"  ... and {count - shown} more. Use --all or -o to see them."
    if "R_M" in columns:
        R_M = np.nanmax(columns["R_M"])
        yield ""
        yield f"From drift: theta = P drift / (V h), factor = R_M / theta with R_M = {R_M:g},"
        yield "and B2 = 1 / (1 - 1 / factor). Drift does not show a column that buckles between its ends."
