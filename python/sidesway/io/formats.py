"""Choosing a file's reader."""

import gc
import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sidesway.errors import ModelError
from sidesway.io.csv_file import read_csv
from sidesway.io.json_file import read_json
from sidesway.io.limits import read_file
from sidesway.io.toml_file import read_toml
from sidesway.io.workbook import USE_SCREEN, read_sheets
from sidesway.model import Model

_CSV = (".csv", ".tsv")


def _read_xlsx(content: bytes, source: str) -> Model:
    from sidesway.io.sheets import normalize
    from sidesway.io.xlsx_file import read_workbook

    sheets = read_workbook(content, source)
    if {"structuralpointconnection", "structuralcurvemember"} & set(map(normalize, sheets)):
        from sidesway.io.saf import read_saf

        return read_saf(sheets, source)
    return read_sheets(sheets.values(), source)


def _read_sap2000(content: bytes, source: str) -> Model:
    from sidesway.io.sap2000 import read_sap2000

    return read_sap2000(content, source)


def _read_etabs(content: bytes, source: str) -> Model:
    from sidesway.io.etabs import read_etabs

    return read_etabs(content, source)


# A reader takes a file's bytes and its name.
READERS: dict[str, Callable[[bytes, str], Model]] = {
    ".json": read_json,
    ".toml": read_toml,
    ".xlsx": _read_xlsx,
    ".e2k": _read_etabs,
    ".$et": _read_etabs,
    ".s2k": _read_sap2000,
    ".$2k": _read_sap2000,
}


@contextmanager
def collector_paused() -> Iterator[None]:
    """A long file is millions of objects with no cycles, and searching them for cycles can double the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def load(path: str | os.PathLike[str]) -> Model:
    """Read and check a model: a file, whose extension gives its format, or a folder of CSV files.

    Any fault is a `ModelError`.
    """
    digest = hashlib.sha256()

    def read(file: str) -> bytes:
        digest.update(content := read_file(file))
        return content

    with collector_paused():
        model = _load(os.fspath(path), read)
    model._sha256 = digest.hexdigest()
    return model


def _load(source: str, read: Callable[[str], bytes]) -> Model:
    formats = f"a file ({', '.join(READERS)}) or a folder of CSV files"
    if os.path.isdir(source):  # noqa: PTH112 (it never raises)
        if not (files := [str(file) for file in csv_files(source)]):
            raise ModelError(f"{source}: this is a directory with no CSV files. A model is {formats}.")
        return read_sheets((read_csv(read(file), file) for file in files), source)
    content, suffix = read(source), Path(source).suffix
    if suffix.lower() in _CSV:
        raise ModelError(
            f"{source}: a model in CSV has a file for each table. Name their folder. {USE_SCREEN}"
        )
    if suffix.lower() not in READERS:
        cause = f'unknown extension "{suffix}"' if suffix else "the name has no extension"
        raise ModelError(f"{source}: {cause}. A model is {formats}.")
    return READERS[suffix.lower()](content, source)


def csv_files(folder: str) -> list[Path]:
    """A folder's CSV files, without hidden ones, a spreadsheet's lock files and those marked to be left out."""
    try:
        files = sorted(Path(folder).iterdir())
    except OSError as error:
        raise ModelError(f"{folder}: cannot read the folder: {error.strerror}.") from None
    return [
        file for file in files if file.suffix.lower() in _CSV and not file.name.startswith((".", "~$", "#"))
    ]
