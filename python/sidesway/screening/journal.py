"""The rows of the models screened so far, in an SQLite file: they survive a kill, and take no memory."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sidesway.errors import ModelError
from sidesway.screening.jobs import Job, Outcome
from sidesway.screening.models import Row

SUFFIX = ".journal"

_APPLICATION = int.from_bytes(b"SWAY")
_BLOCK = 250  # models
_TABLES = f"""
    PRAGMA application_id = {_APPLICATION};
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    PRAGMA cache_size = -256;
    PRAGMA temp.cache_size = -128;
    CREATE TABLE IF NOT EXISTS saved (key TEXT PRIMARY KEY, basis TEXT, digest TEXT, rows TEXT);
    CREATE TEMP TABLE asked (key TEXT UNIQUE);
"""


class Journal:
    """Saved rows count only if their `basis`, which stands for the program and its settings, is the same."""

    def __init__(self, connection: sqlite3.Connection, basis: str, reuse: bool) -> None:
        self._connection, self._basis, self._reuse = connection, basis, reuse

    def enter(self, job: Job) -> Job | None:
        """The job with what is known of it, or None if this screening has it already."""
        key = ascii(job.key)
        if not self._connection.execute("INSERT OR IGNORE INTO asked VALUES (?)", (key,)).rowcount:
            return None
        query = "SELECT digest FROM saved WHERE key = ? AND basis = ?"
        found = self._connection.execute(query, (key, self._name(job))).fetchone()
        return job._replace(saved=found[0]) if found and self._reuse else job

    def save(self, finished: Iterable[tuple[Job, Outcome]]) -> None:
        """Write these outcomes to disk."""
        self._connection.executemany(
            "INSERT OR REPLACE INTO saved VALUES (?, ?, ?, ?)",
            (
                (ascii(job.key), self._name(job), digest, json.dumps(rows, separators=(",", ":")))
                for job, (rows, digest) in finished
                if rows is not None
            ),
        )
        self._connection.commit()

    def blocks(self) -> Iterator[list[Row]]:
        """This screening's rows, in the order in which its jobs were entered."""
        query = "SELECT rows FROM asked CROSS JOIN saved USING (key) ORDER BY asked.rowid"
        cursor = self._connection.execute(query)
        while found := cursor.fetchmany(_BLOCK):
            yield [row for (text,) in found for row in json.loads(text)]

    def _name(self, job: Job) -> str:
        # Rows hold the file's name as it was given.
        return f"{self._basis} {job.id!a}"


@contextmanager
def open_journal(path: str | None, basis: str, *, reuse: bool = True) -> Iterator[Journal]:
    """With no path, the journal is a temporary file that is gone when it closes."""
    connection = None
    try:
        connection = sqlite3.connect(Path(path).absolute() if path else "", timeout=0)
        # The lock is the system's, so it goes with a killed process. It also lets WAL work on a network drive.
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        (application,) = connection.execute("PRAGMA application_id").fetchone()
        if application != _APPLICATION and connection.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise sqlite3.DatabaseError("it belongs to another program")
        connection.executescript(_TABLES)
        yield Journal(connection, basis, reuse)
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise ModelError(f"{path}: another screening is using this journal.") from None
        raise ModelError(f"{path or 'a temporary file'}: cannot save the rows: {error}.") from None
    except sqlite3.DatabaseError as error:
        raise ModelError(f"{path}: this is not a sound journal: {error}. Move it, or delete it.") from None
    finally:
        if connection:
            connection.close()
