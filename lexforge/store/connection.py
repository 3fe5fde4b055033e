"""Opening a store: briefly, safely, and with a clear word when it cannot be done.

Any open connection locks other processes out, so callers compute first and connect last.
"""

from __future__ import annotations

import os
import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from lexforge.errors import StoreError
from lexforge.store import schema
from lexforge.store.schema import Connection

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "storage_compatibility_version": "v1.0.0",  # so that 1.x clients can open the file
    "autoinstall_known_extensions": False,
}
_OTHER_FILE = "Name another file with --db."

# Within one process DuckDB refuses a reader beside a writer, and closing any handle on the file
# drops the process's lock on it. So threads take turns, and a nested block shares its connection.
_turn = threading.RLock()
_open: dict[Path, Connection] = {}


def _connect(path: Path, read_only: bool, wait: float) -> Connection:
    deadline = time.monotonic() + wait
    while True:
        try:
            db = duckdb.connect(str(path), read_only=read_only, config=_SETTINGS)
        except duckdb.IOException as error:
            if "lock" not in str(error).lower() and "already open" not in str(error):
                raise
            if time.monotonic() < deadline:
                time.sleep(0.05)
                continue
            holder = re.search(r"(?:held|open) in\s+(.*?\(PID \d+\))", str(error))
            raise StoreError(
                f"is in use by {holder[1] if holder else 'another program'}",
                "Close that program or let it finish, then try again.",
                path,
            ) from None
        db.execute("SET enable_progress_bar = false")
        return db


def _create(path: Path) -> None:
    """Make an empty store, which appears whole or not at all."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with _connect(draft, read_only=False, wait=0) as db:
            schema.migrate(db, 0)
            db.execute("CHECKPOINT")
        try:
            path.hardlink_to(draft)  # unlike a rename, this cannot replace another writer's file
        except OSError:
            if not path.exists():  # a file system without links
                draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)
        Path(f"{draft}.wal").unlink(missing_ok=True)


def _checked(path: Path, wait: float) -> tuple[Connection, int]:
    """A read-only connection and the file's format, having changed nothing."""
    with path.open("rb") as file:
        is_duckdb = file.read(12)[8:] == b"DUCK"
    if is_duckdb:
        db = _connect(path, read_only=True, wait=wait)
        found = schema.format_of(db)
        if found is not None and found <= len(schema.STEPS):
            return db, found
        db.close()
        if found is not None:
            raise StoreError(
                f"is in format {found}, and this release reads up to format {len(schema.STEPS)}",
                "Upgrade lexforge.",
                path,
            )
    raise StoreError("is not a lexforge store", _OTHER_FILE, path)


def _opened(path: Path, write: bool, wait: float) -> Connection:
    if not path.exists():
        if not write:
            raise StoreError(
                "there is no store here yet",
                "Make one with `lexforge build`, `align` or `import`, or name it with --db.",
                path,
            )
        if not path.parent.is_dir():
            raise StoreError("its folder does not exist", f"Make it first. {_OTHER_FILE}", path)
        _create(path)
    db, found = _checked(path, wait)
    if found < len(schema.STEPS):
        db.close()
        with _connect(path, read_only=False, wait=wait) as db:
            schema.migrate(db, schema.format_of(db) or found)
    elif not write:
        return db
    db.close()
    return _connect(path, read_only=not write, wait=wait)


@contextmanager
def connect(path: Path, *, write: bool = False, wait: float = 0) -> Iterator[Connection]:
    """A connection for the length of the block, after at most `wait` seconds for a lock.

    Writing creates the store if it is missing.
    """
    path = path.resolve()
    with _turn:
        if path in _open:
            yield _open[path]
            return
        try:
            try:
                db = _open[path] = _opened(path, write, wait)
            except OSError as error:
                raise StoreError(
                    f"cannot be opened ({error.strerror})", _OTHER_FILE, path
                ) from None
            try:
                yield db
            finally:
                del _open[path]
                db.close()
        except (
            duckdb.OperationalError,
            duckdb.FatalException,
            duckdb.PermissionException,
        ) as error:
            raise StoreError(
                f"cannot be {'written' if write else 'read'} ({str(error).splitlines()[0]})",
                "Check that the disk has room and that the file is whole and yours to use.",
                path,
            ) from None
