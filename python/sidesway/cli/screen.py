"""Rank stories by their buckling factors, from a table of columns or of drifts, or from ETABS result tables."""

import argparse
import sys
from itertools import islice
from pathlib import Path

from sidesway.cli import values
from sidesway.errors import ModelError

HELP = "rank the stories of tables by buckling factor"

_CHECK_FAILED = 1
_MOST_ERRORS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command's arguments."""
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help="a column table, story table or ETABS export: .csv or .xlsx")
    add("-o", "--output", metavar="OUT", help="write every row to a .csv, .xlsx, .json or .parquet file")
    add(
        "--gravity",
        metavar="CASE",
        action="append",
        help='ETABS: a case, or a sum as in "1.2*Dead + 1.6*Live"',
    )
    add(
        "--lateral",
        metavar="CASE[,CASE]",
        action="append",
        default=[],
        help="ETABS: the cases that give the stiffness; the most flexible governs",
    )
    add(
        "--rm",
        metavar="R_M",
        type=values.positive,
        default=0.85,
        help="for factors from drift: from 0.85 (moment frames; the conservative default) to 1 (braced frames)",
    )
    add("--min-factor", metavar="F", type=values.positive, help="exit with 1 if a buckling factor is below F")
    add("--json", action="store_true", help="print the whole result as JSON, and nothing else")
    add("--all", action="store_true", help="print every row and every error")


def run(options: argparse.Namespace) -> int:
    """Screen the files, and print or write the rows."""
    from sidesway.report.screening import report
    from sidesway.screening import screen
    from sidesway.screening.output import check_output, json_text

    output, least = options.output, options.min_factor
    if output is not None:
        check_output(output)
        if Path(output).resolve() in (Path(path).resolve() for path in options.paths):
            raise ModelError(f"{output}: this is one of the inputs. Give -o another name.")
    gravity = " + ".join(options.gravity) if options.gravity else None
    screening = screen(
        options.paths, gravity=gravity, lateral=options.lateral, R_M=options.rm, min_factor=least
    )
    counts = screening._counts
    try:
        if output is not None and counts.solved:
            screening.save(output)
    finally:  # The answer is given even if it cannot be saved.
        if options.json:
            sys.stdout.writelines(json_text(screening))
        elif counts.solved:
            sys.stdout.writelines(f"{line}\n" for line in report(screening, everything=options.all))
    if options.json and counts.failed:
        print(f"sidesway: the buckling factor, {counts.lowest:.6g}, is below {least:g}.", file=sys.stderr)
    if counts.errors:
        sys.stdout.flush()
        errors = list(islice(screening._errors(), None if options.all else _MOST_ERRORS))
        if more := counts.errors - len(errors):
            errors.append(f"... and {more} more. Use --all to see them.")
        raise ModelError("\n".join(errors))
    return _CHECK_FAILED if counts.failed else 0
