"""Local worker processes, each of which can be killed alone.

They are fresh interpreters, and not forks or `multiprocessing`'s children. So a caller may have threads, and a
script needs no `if __name__ == "__main__"`.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import IO, cast

from sidesway.errors import ModelError
from sidesway.screening.jobs import TURN, Batch, Job, Settings, run_batch

# Ctrl-C reaches the whole process group, and is the parent's to handle.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    f"from {__name__} import serve; serve()"
)
_READY = b"sidesway is ready\n"
# Seconds that a worker gets past the time limit, to stop by itself.
_GRACE = 1.0


class WorkerDiedError(Exception):
    """A worker ended with a batch in hand. The message says how."""


class WorkerStuckError(Exception):
    """A worker was killed for holding a batch past the time limit."""


class _Worker:
    def __init__(self) -> None:
        self.deadline, self.stuck = float("inf"), False
        threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | threads,
            )
        except OSError as error:
            raise _cannot_start(error.strerror) from None
        self._requests = cast(IO[bytes], self.process.stdin)
        self._replies = cast(IO[bytes], self.process.stdout)
        self._ready = False

    def run(self, jobs: Sequence[Job], settings: Settings) -> Batch:
        try:
            # Whatever a start-up script prints comes first.
            self._ready = self._ready or any(line.endswith(_READY) for line in self._replies)
            self.deadline = time.monotonic() + TURN + settings.timeout + _GRACE
            pickle.dump((jobs, settings), self._requests)
            self._requests.flush()
            return cast(Batch, pickle.load(self._replies))
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self.close()
            if not self._ready and status > 0:
                raise _cannot_start(f"it ended with status {status}") from None
            how = f"signal {-status}" if status < 0 else f"status {status}"
            raise (WorkerStuckError if self.stuck else WorkerDiedError)(how) from None
        finally:
            self.deadline = float("inf")

    def close(self) -> int:
        self.process.kill()
        for pipe in (self._requests, self._replies):
            with suppress(OSError):
                pipe.close()
        return self.process.wait()


class Processes:
    """Up to `count` workers, started as they are needed. A thread waits on each."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count, "sidesway")
        self._workers: dict[int, _Worker] = {}  # by thread
        self._lock, self._closed = threading.Lock(), False

    def submit(self, jobs: Sequence[Job], settings: Settings) -> Future[Batch]:
        return self._threads.submit(self._run, jobs, settings)

    def kill_stuck(self) -> None:
        """To be called now and then."""
        for worker in list(self._workers.values()):
            if time.monotonic() > worker.deadline:
                worker.stuck = True
                worker.process.kill()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._workers.values():
                worker.process.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.close()

    def _run(self, jobs: Sequence[Job], settings: Settings) -> Batch:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise WorkerDiedError
            worker = self._workers.get(thread)
            if worker and (worker.stuck or worker.process.poll() is not None):
                worker.close()
                worker = None
            worker = self._workers[thread] = worker or _Worker()
        return worker.run(jobs, settings)


def serve() -> None:
    """A worker's life: batches in on standard input, and outcomes out on standard output."""
    replies = os.fdopen(os.dup(1), "wb")
    sys.stdout = sys.stderr
    requests: queue.SimpleQueue[tuple[Sequence[Job], Settings]] = queue.SimpleQueue()

    def listen() -> None:
        # The pipe closes when the parent dies, however busy the worker is.
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        replies.write(_READY)
        while True:
            replies.flush()
            pickle.dump(run_batch(*requests.get()), replies)
    os._exit(0)


def _cannot_start(cause: str | None) -> ModelError:
    return ModelError(f"cannot start a worker process: {cause}. With 0 workers, none is needed.")
