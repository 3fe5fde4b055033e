"""Where shard functions run: this machine's cores, or a dask.distributed cluster."""

from __future__ import annotations

import io
import os
import pickle
import signal
import threading
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import chain, islice, repeat, takewhile
from typing import Any, Self, TypeVar

from lexforge.errors import InputError
from lexforge.heap import seldom_collected
from lexforge.version import __version__

Result = TypeVar("Result")

CONNECT_SECONDS = 10
_inherited: tuple[Any, ...] = ()  # in a worker process: the arguments that every shard shares
_unpacked: dict[str, tuple[Any, ...]] = {}  # the same on a cluster, under the key of the latest map


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers:
    """Runs a function on each shard of a stream. Use it in a `with` block.

    `count` is how many run at once on this machine, by default one a core. With `scheduler`, the
    address of a dask.distributed scheduler, they run on its workers instead. Those need lexforge
    installed but no shared disk, and the shards of a worker that dies are done again by another.
    """

    def __init__(self, count: int | None = None, scheduler: str | None = None) -> None:
        self.count = count or cores()
        self._client = _connect(scheduler) if scheduler else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._client is not None:
            self._client.close()

    def remote_slots(self) -> int:
        """How many tasks the cluster runs at once, or 0 if the work stays on this machine."""
        return _slots(self._client) if self._client is not None else 0

    def map(
        self,
        function: Callable[..., Result],
        shards: Iterable[Any],
        *shared: Any,
        processes: bool | int = False,
    ) -> Iterator[Result]:
        """`function(shard, *shared)` for each shard, in order, holding only a few at a time.

        `function` must be defined at the top of a module, and its arguments must pickle. `shared`
        travels to each worker once. If something in it rests on this machine's files, its method
        `reduce_with_files` stands in for `__reduce__` on the way to a cluster.

        Local work runs in threads, which suits compiled loops and numpy. When the function is
        mostly Python, ask for `processes`, or for at most so many.
        """
        if self._client is not None:
            yield from _on_cluster(self._client, function, shards, shared)
            return
        shards = iter(shards)
        first = list(islice(shards, 2))
        count = self.count if isinstance(processes, bool) else min(processes, self.count)
        alone = count == 1 or len(first) < 2
        shards = chain(first, shards)
        del first
        if alone:
            yield from (function(shard, *shared) for shard in shards)
            return
        with _process_pool(count, shared) if processes else ThreadPoolExecutor(count) as pool:
            futures = (
                pool.submit(_with_inherited, function, shard)
                if processes
                else pool.submit(function, shard, *shared)
                for shard in shards
            )
            # A process that waits for this one to read its next shard is idle for longer.
            yield from _in_order(futures, 2 * count if processes else count + 1)

    def ahead(self, items: Iterable[Result]) -> Iterator[Result]:
        """The items. While one is being used, another thread makes the next."""
        items = iter(items)
        if self.count == 1:
            yield from items
            return
        with ThreadPoolExecutor(1) as pool:
            futures = (pool.submit(list, islice(items, 1)) for _ in repeat(None))
            yield from chain.from_iterable(takewhile(bool, _in_order(futures, 2)))


def _in_order(futures: Iterator[Any], ahead: int) -> Iterator[Any]:
    pending = deque(islice(futures, ahead))
    while pending:
        result = pending.popleft().result()
        pending.extend(islice(futures, 1))
        yield result


@contextmanager
def _process_pool(count: int, shared: tuple[Any, ...]) -> Iterator[Executor]:
    # Unlike the standard pool, this one does not run the user's script again in each worker.
    from multiprocessing import Pipe

    from joblib.externals.loky import ProcessPoolExecutor

    lifeline, held = Pipe(duplex=False)
    # Each process has a core, so BLAS threads of its own would only spin on the others'.
    alone = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    pool = ProcessPoolExecutor(count, initializer=_inherit, initargs=(shared, lifeline), env=alone)
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)
        held.close()
        lifeline.close()


def _inherit(shared: tuple[Any, ...], lifeline: Any) -> None:
    """Start a worker. It ends when the pipe closes, which even a killed parent's does."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    global _inherited
    _inherited = shared
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _with_inherited(function: Callable[..., Result], shard: Any) -> Result:
    with seldom_collected():
        return function(shard, *_inherited)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs dask.distributed", "Install the extra lexforge[cluster]."
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no dask scheduler answers at {address} ({error})",
            "Start one with `dask scheduler`, and give the address that it prints.",
        ) from None
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
    except TimeoutError:
        client.close()
        raise InputError(
            f"the scheduler at {address} has no workers", f"Start some: `dask worker {address}`."
        ) from None
    for worker, version in client.run(_installed, on_error="return").items():
        if version != __version__:
            client.close()
            has = f"lexforge {version}" if isinstance(version, str) else "no lexforge"
            raise InputError(
                f"the worker at {worker} has {has}", f"Install lexforge {__version__} on each."
            )
    return client


def _installed() -> str:
    return __version__


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if hasattr(type(value), "reduce_with_files"):
            return value.reduce_with_files()
        return NotImplemented


def packed(value: object) -> bytes:
    """A pickle that another machine can use."""
    file = io.BytesIO()
    _Packer(file, pickle.HIGHEST_PROTOCOL).dump(value)
    return file.getvalue()


def _slots(client: Any) -> int:
    return max(1, sum(client.nthreads().values()))


def _with_shared(function: Callable[..., Result], shard: bytes, shared: bytes, key: str) -> Result:
    global _unpacked
    if (arguments := _unpacked.get(key)) is None:
        arguments = pickle.loads(shared)
        _unpacked = {key: arguments}
    return function(pickle.loads(shard), *arguments)


def _on_cluster(
    client: Any, function: Callable[..., Result], shards: Iterable[Any], shared: tuple[Any, ...]
) -> Iterator[Result]:
    from concurrent.futures import CancelledError

    from distributed import KilledWorker

    def submit(task: Callable[..., Any], *arguments: Any) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return client.submit(task, *arguments, key=f"{function.__name__}-{uuid.uuid4().hex}")

    # Data that is scattered dies with its worker, whereas the scheduler can run a task again.
    common, key = submit(bytes, packed(shared)), uuid.uuid4().hex
    futures = (
        submit(_with_shared, function, pickle.dumps(shard, -1), common, key) for shard in shards
    )
    try:
        yield from _in_order(futures, 2 * _slots(client))
    except (KilledWorker, CancelledError) as error:
        raise InputError(
            f"the cluster could not finish a shard ({error})",
            "Check that the scheduler is up and that its workers have enough memory.",
        ) from None
