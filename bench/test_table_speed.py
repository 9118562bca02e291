"""Screening long column tables, against pandas and the same kernel."""

import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import sidesway as sw

from . import memory
from .targets import Target

KEYS = ("EI", "L", "P", "r_lower", "r_upper")
LONG, PIECE = 50_000_000, 1_000_000
TARGETS = [
    *(Target(f"50 million rows, {n} a story: peak memory", f"peak {n}", "MB", at_most=1000) for n in (10, 2)),
    *(Target(f"50 million rows, {n} a story: the command", f"time {n}", "s") for n in (10, 2)),
    *(Target(f"A million rows of {name}: pandas's time over ours", name) for name in ("csv", "parquet")),
    *(Target(f"A million rows of {name}: screen", f"{name} ours", "ms") for name in ("csv", "parquet")),
]
COMMAND = """
import sys
from bench.memory import peak
from sidesway.cli import main
status = main(sys.argv[1:])
print(peak())
sys.exit(status)
"""


def piece(number, columns):
    """A million rows, with text ids. The same number gives the same rows."""
    uniform = np.random.default_rng(number).uniform
    ranges = ((1e4, 1e5, 1), (3, 5, 2), (10, 900, 2), (0, 1, 4), (0, 1, 4))
    values = [uniform(low, high, PIECE).round(digits) for low, high, digits in ranges]
    story = pa.array((number * PIECE + np.arange(PIECE)) // columns).cast(pa.string())
    return pa.table([story, *values], names=["story", *KEYS])


def in_memory(frame):
    """What a user would write for a table that fits in memory, with no check of any cell."""
    story, names = pandas.factorize(frame["story"])
    order = np.argsort(story, kind="stable")
    offsets = np.concatenate([[0], np.cumsum(np.bincount(story))])
    result = sw.story_buckling(*(frame[key].to_numpy()[order] for key in KEYS), offsets=offsets)
    return pandas.DataFrame({"id": names, "factor": result.factor}).sort_values("factor", kind="stable")


@pytest.mark.parametrize("name", ["csv", "parquet"])
def test_against_pandas(compare, tmp_path, name):
    path = tmp_path / f"columns.{name}"
    getattr(piece(0, 10).to_pandas(), f"to_{name}")(path, index=False)
    read = getattr(pandas, f"read_{name}")
    theirs, ours = compare(name, lambda: in_memory(read(path)), lambda: sw.screen(path).columns, rounds=5)
    np.testing.assert_allclose(ours["factor"], theirs["factor"], rtol=1e-12)
    assert list(ours["id"]) == list(map(str, theirs["id"]))


@pytest.mark.skipif(not memory.AVAILABLE, reason="needs Linux with glibc")
@pytest.mark.parametrize("columns", [10, 2])
def test_fifty_million_rows(figures, columns):
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "columns.parquet"), Path(folder, "out.parquet")
        expected = []
        with pq.ParquetWriter(source, piece(0, columns).schema) as writer:
            for number in range(LONG // PIECE):
                writer.write_table(table := piece(number, columns))
                stories = (table[key].to_numpy().reshape(-1, columns) for key in KEYS)
                expected.append(sw.story_buckling(*stories).factor)
        start = perf_counter()
        command = [sys.executable, "-c", COMMAND, "screen", source, "-o", output]
        done = subprocess.run(command, cwd=Path(__file__).parents[1], stdout=subprocess.PIPE, check=True)
        figures[f"time {columns}"] = perf_counter() - start
        figures[f"peak {columns}"] = int(done.stdout.split()[-1]) / 1e6
        found = pq.read_table(output, columns=["id", "factor"])
    factors = np.concatenate(expected)
    order = np.argsort(factors, kind="stable")
    assert np.array_equal(found["id"].cast(pa.int64()).to_numpy(), order)
    assert np.array_equal(found["factor"].to_numpy(), factors[order])
