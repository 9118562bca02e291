"""Readers for the values of options."""

import math
from argparse import ArgumentTypeError

MODEL = "a model in JSON, TOML, xlsx or a folder of CSV files, or a file of SAP2000, ETABS or SAF"


def count(text: str) -> int:
    """A whole number, 1 or more."""
    if not (text.isdecimal() and int(text) > 0):
        raise ArgumentTypeError(f"must be a whole number, 1 or more, not {text!r}")
    return int(text)


def positive(text: str) -> float:
    """A finite number above 0."""
    if not 0 < (value := _number(text)) < math.inf:
        raise ArgumentTypeError(f"must be a positive number, not {text!r}")
    return value


def finite(text: str) -> float:
    """Any finite number."""
    if not math.isfinite(value := _number(text)):
        raise ArgumentTypeError(f"must be a number, not {text!r}")
    return value


def ratios(text: str) -> tuple[float, float]:
    """`X` or `X,Y`, each a decimal or a fraction."""
    values = list(map(_number, text.split(",")))
    if len(values) > 2 or not all(map(math.isfinite, values)):
        raise ArgumentTypeError(
            f"must be a ratio along X or two along X,Y, as in 1/200 or 0,0.005, not {text!r}"
        )
    return values[0], values[1] if len(values) > 1 else 0.0


def _number(text: str) -> float:
    above, slash, below = text.partition("/")
    try:
        return float(above) / float(below if slash else 1)
    except (ValueError, ZeroDivisionError):
        return math.nan
