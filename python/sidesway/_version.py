"""The installed version, which is slow to look up."""

from functools import cache


@cache
def version() -> str:
    """Such as `0.1.0`; or `unknown`, in a source tree."""
    from importlib import metadata

    try:
        return metadata.version("sidesway")
    except metadata.PackageNotFoundError:
        return "unknown"
