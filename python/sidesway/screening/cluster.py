"""Reaching a Dask scheduler by its address."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sidesway.errors import ModelError


@contextmanager
def connect(address: str | None) -> Iterator[Any]:
    """A client, or None if there is no address. Dask's own configuration gives its timeouts and security."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise ModelError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    if not address.strip():
        raise ModelError("--scheduler needs an address, such as tcp://127.0.0.1:8786.")
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ModelError(f"{address}: cannot reach a Dask scheduler there: {error}") from None
    with client:
        if not client.nthreads():
            print(f"sidesway: waiting for a worker to join {address}.", file=sys.stderr)
        yield client
