"""From files of tables to rows."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from sidesway.errors import ModelError
from sidesway.io.formats import collector_paused
from sidesway.screening.etabs import etabs_tables
from sidesway.screening.result import Block, Ranker, failure, repeated
from sidesway.screening.stories import column_table, story_table
from sidesway.screening.tables import COLUMNS, DRIFTS, FORCES, STIFFNESS, STORIES, Table, read_tables


def holds_table(path: str | os.PathLike[str]) -> bool:
    """Whether the file has a table to screen, and so is no model nor part of one."""
    try:
        return bool(read_tables(os.fspath(path), []))
    except ModelError as error:
        return "needs the headings" in str(error) or "has no rows" in str(error)


@dataclass
class Tables:
    """Screens files of tables into a ranker. `several` says whether a warning must name its file."""

    ranker: Ranker
    gravity: str | None
    lateral: Sequence[str]
    R_M: float
    several: bool
    progress: Callable[[int, int], None] | None = None
    warnings: list[str] = field(default_factory=list)
    loose: list[Table] = field(default_factory=list)

    def file(self, file: str) -> None:
        """Add the rows of a file, or a row that says why it has none."""
        with collector_paused():
            self._file(file)

    def finish(self) -> None:
        """ETABS tables that were saved a file each make one export."""
        if self.loose:
            self.export(self.loose)
        self.loose = []

    def _file(self, file: str) -> None:
        tables: list[Table] = []
        with self._about(file) as notes:
            tables = read_tables(file, notes)
        export = [table for table in tables if table.layout not in (COLUMNS, STORIES)]
        own = [table for table in tables if table.layout in (COLUMNS, STORIES)]
        for table in own:
            with self._about(file) as notes:
                if self.gravity is not None or self.lateral:
                    notes.append(f"--gravity and --lateral do not apply to a {table.layout.name}.")
                by_column = table.layout is COLUMNS
                block = column_table(table, notes) if by_column else story_table(table, self.R_M, notes)
                if len(own) > 1:
                    block["sheet"] = repeated(table.sheet, len(block["id"]))
                self._add(file, block)
        if _complete(export):
            self.export(export)
        else:
            self.loose += export

    def export(self, tables: list[Table]) -> None:
        file = next((table.file for table in tables if table.layout is FORCES), tables[0].file)
        with self._about(file) as notes:
            by_layout = {table.layout: table for table in tables}
            found = "; ".join(f"{table.layout.name} in {table.place}" for table in tables)
            if not _complete(tables) or len(by_layout) < len(tables):
                raise ModelError(
                    f"{file}: an ETABS export needs one Story Forces table, with one Story Drifts or Story "
                    f"Stiffness table that has rows. Found: {found}."
                )
            if len({table.file for table in tables}) > 1:
                notes.append(f"These were read as one building: {found}.")
            self._add(file, etabs_tables(by_layout, self.gravity, self.lateral, self.R_M, notes))

    def _add(self, file: str, block: Block) -> None:
        self.ranker.add(block | {"file": repeated(file, len(block["id"]))})

    @contextmanager
    def _about(self, file: str) -> Iterator[list[str]]:
        """Collects a file's warnings, and turns its fault into a row."""
        notes: list[str] = []
        try:
            yield notes
        except ModelError as error:
            self.ranker.add(failure(file, str(error)))
        else:
            self.warnings += [f"{file}: {note}" if self.several else note for note in notes]


def _complete(tables: list[Table]) -> bool:
    layouts = {table.layout for table in tables}
    return FORCES in layouts and (DRIFTS in layouts or STIFFNESS in layouts)
