"""From files to ranked rows."""

import os
from collections.abc import Iterable
from typing import TypeAlias

from sidesway.errors import ModelError
from sidesway.screening.result import Ranker, Screening
from sidesway.screening.table_files import Tables

_Path: TypeAlias = str | os.PathLike[str]


def screen(
    sources: _Path | Iterable[_Path],
    *,
    gravity: str | None = None,
    lateral: str | Iterable[str] = (),
    R_M: float = 0.85,
    min_factor: float | None = None,
) -> Screening:
    """Rank the stories in column tables, story tables and ETABS result exports, as CSV or xlsx.

    `gravity` names an export's gravity case, or a sum such as "1.2*Dead + 1.6*Live", and `lateral` the cases
    that give its stiffness. `R_M` allows for P-δ in a factor from drift: 0.85 if moment frames carry all the
    gravity load, up to 1 if they carry none. A bad file or value gives a row with an `error`, and the rest go on.
    """
    if not 0.85 <= R_M <= 1:
        raise ModelError(f"R_M must be between 0.85 and 1, not {R_M:g}.")
    paths = [sources] if isinstance(sources, str | os.PathLike) else sources
    files = list(dict.fromkeys(os.fspath(path) for path in paths))
    if not files:
        raise ModelError("there are no files to screen.")
    ranker = Ranker(min_factor)
    cases = [lateral] if isinstance(lateral, str) else list(lateral)
    tables = Tables(ranker, gravity, cases, float(R_M), len(files) > 1)
    for file in files:
        tables.file(file)
    tables.finish()
    return ranker.finish(tables.warnings)
