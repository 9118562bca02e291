"""Design checks: `aisc` and `ec3` hold each code's formulas, as plain functions on numbers or arrays."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import aisc as aisc
    from . import ec3 as ec3

__all__ = ["aisc", "ec3"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in __all__:
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
