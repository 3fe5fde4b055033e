"""Opening a store: briefly, safely, and with a clear word when it cannot be done.

Any open connection locks other processes out, so callers compute first and connect last. Closing
any descriptor of the file drops this process's lock on it, so nothing here opens a file that the
process may hold.
"""

from __future__ import annotations

import os
import re
import shutil
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import duckdb

from lexforge.errors import StoreError
from lexforge.progress import SILENT, Reporter
from lexforge.store import schema
from lexforge.store.interrupts import interruptible
from lexforge.store.schema import Connection
from lexforge.text.writing import draft_of, replacing

_SETTINGS: dict[str, Any] = {
    "storage_compatibility_version": "v1.0.0",  # so that 1.x clients can open the file
    "autoinstall_known_extensions": False,
}
_OTHER_FILE = "Name another file with --db."

# Within one process DuckDB refuses a reader beside a writer. So threads take turns, and a nested
# block shares its connection.
_turn = threading.RLock()
_open: dict[Path, Connection] = {}


def _wal(path: Path) -> Path:
    return Path(f"{path}.wal")


def _descriptors(path: Path) -> Iterator[int]:
    """Those by which this process has the file open, as a notebook's own connection has."""
    status = path.stat()
    with suppress(OSError):
        for name in os.listdir("/dev/fd"):  # noqa: PTH208
            with suppress(OSError):
                if os.path.samestat(os.fstat(int(name)), status):
                    yield int(name)


def _lock_again(path: Path) -> None:
    """Take back the lock of a connection that is open, after the file was opened beside it."""
    for descriptor in _descriptors(path):
        import fcntl

        writes = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE != os.O_RDONLY
        fcntl.lockf(descriptor, fcntl.LOCK_EX if writes else fcntl.LOCK_SH)


def _joined(path: Path, read_only: bool) -> Connection:
    """Share the database that the user's own connection has open. Its settings are theirs."""
    for mode in (False, True)[: 1 + read_only]:
        with suppress(duckdb.ConnectionException):
            return duckdb.connect(str(path), read_only=mode)
    raise _in_this_process(path, "read-only or with settings of its own")


def is_shared(db: Connection) -> bool:
    """Whether the database was opened by the user's own connection, which lacks our settings."""
    return bool(
        db.execute("SELECT current_setting('autoinstall_known_extensions')").fetchall()[0][0]
    )


def _in_this_process(path: Path, how: str) -> StoreError:
    return StoreError(
        f"is already open in this program, {how}",
        "Close that connection, or open it with plain duckdb.connect(FILE), which lexforge shares.",
        path,
    )


def _connect(path: Path, read_only: bool, wait: float) -> Connection:
    deadline = time.monotonic() + wait
    while True:
        try:
            db = duckdb.connect(str(path), read_only=read_only, config=_SETTINGS)
        except duckdb.ConnectionException:
            db = _joined(path, read_only)
        except duckdb.Error as error:
            if "already attached" in str(error):
                _lock_again(path)  # DuckDB looked into the file before it found that
                raise _in_this_process(path, "attached to another database") from None
            if "lock" not in str(error).lower() and "already open" not in str(error):
                raise _unreadable(path, error) from None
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


def _unreadable(path: Path, error: duckdb.Error) -> Exception:
    if "WAL" not in str(error) or not _wal(path).exists():
        return error
    return StoreError(
        f"does not go with the {_wal(path).name} beside it",
        "If the store was copied over another, delete that file, which is the other's.",
        path,
    )


def _create(path: Path, reporter: Reporter) -> None:
    """Make an empty store, which appears whole or not at all."""
    # DuckDB would replay this into the new store. It may still be wanted for one that was moved.
    if _wal(path).exists() and not path.exists():
        aside = path.with_name(f"{path.name}.{time.strftime('%Y%m%d-%H%M%S')}.wal")
        with suppress(FileNotFoundError):
            _wal(path).rename(aside)
            reporter.note(f"{_wal(path).name} was left by a store that is gone. It is now {aside}.")
    draft = draft_of(path)
    try:
        with _connect(draft, read_only=False, wait=0) as db:
            schema.migrate(db, 0, {})
            db.execute("CHECKPOINT")
        try:
            path.hardlink_to(draft)  # unlike a rename, this cannot replace another writer's file
        except OSError:
            if not path.exists():  # a file system without links
                draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)
        _wal(draft).unlink(missing_ok=True)


def _is_duckdb(path: Path) -> bool:
    """DuckDB itself would open a CSV or SQLite file too."""
    if list(_descriptors(path)):
        return True
    try:
        with path.open("rb") as file:
            return file.read(12)[8:] == b"DUCK"
    except PermissionError:
        if os.name == "nt":  # which is how Windows says that a connection is open
            return True
        raise


def _checked(path: Path, wait: float) -> tuple[Connection, int]:
    """A read-only connection and the file's format, having changed nothing."""
    if _is_duckdb(path):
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


def copy(path: Path, other: Path) -> None:
    """Copy a store byte for byte, with its log, while a connection keeps writers out."""
    _wal(other).unlink(missing_ok=True)
    for source, target in ((_wal(path), _wal(other)), (path, other)):
        if source.exists():
            with source.open("rb") as content, replacing(target) as file:
                shutil.copyfileobj(content, file)
    _lock_again(path)


@contextmanager
def untouched(path: Path, wait: float) -> Iterator[Connection]:
    """A store to read, in today's format. An older one is read from a copy."""
    if not path.is_file():
        raise StoreError("no such store", "Check the name and the folder.", path)
    with _turn, _explained(path, write=False), tempfile.TemporaryDirectory() as folder:
        db, found = _checked(path, wait)
        with db, interruptible(db):
            if found == len(schema.STEPS):
                yield db
                return
            copy(path, Path(folder, path.name))
        with connect(Path(folder, path.name)) as db:
            yield db


def _opened(path: Path, write: bool, wait: float, reporter: Reporter) -> Connection:
    if not path.exists():
        if not write:
            raise StoreError(
                "there is no store here yet",
                "Make one with `lexforge build`, `align` or `import`, or name it with --db.",
                path,
            )
        if not path.parent.is_dir():
            raise StoreError("its folder does not exist", f"Make it first. {_OTHER_FILE}", path)
        _create(path, reporter)
    db, found = _checked(path, wait)
    if found < len(schema.STEPS):
        from lexforge.store.upgrades import to_format_2

        with db:
            kept = path.with_name(f"{path.stem}.format-{found}{path.suffix}")
            copy(path, kept)
        with _connect(path, read_only=False, wait=wait) as db:
            schema.migrate(db, schema.format_of(db) or found, {2: to_format_2})
        reporter.note(
            f"{path.name} is now in format {len(schema.STEPS)}. {kept.name} is as it was."
        )
    elif not write:
        return db
    db.close()
    return _connect(path, read_only=not write, wait=wait)


@contextmanager
def _explained(path: Path, write: bool) -> Iterator[None]:
    try:
        yield
    except (duckdb.OperationalError, duckdb.FatalException, duckdb.PermissionException) as error:
        cause = str(error).splitlines()[0]
        remedy = "Check that the disk has room and that the file is whole and yours to use."
        if isinstance(error, duckdb.TransactionException) and "onflict" in cause:
            remedy = "Commit or roll back the transaction of your own connection first."
        problem = f"cannot be {'written' if write else 'read'} ({cause})"
        raise StoreError(problem, remedy, path) from None


@contextmanager
def connect(
    path: Path, *, write: bool = False, wait: float = 0, reporter: Reporter = SILENT
) -> Iterator[Connection]:
    """A connection for the length of the block, after at most `wait` seconds for a lock.

    Writing creates the store if it is missing.
    """
    path = path.resolve()
    with _turn:
        if path in _open:
            yield _open[path]
            return
        with _explained(path, write):
            try:
                db = _open[path] = _opened(path, write, wait, reporter)
            except OSError as error:
                raise StoreError(
                    f"cannot be opened ({error.strerror})", _OTHER_FILE, path
                ) from None
            try:
                with interruptible(db):
                    yield db
            finally:
                del _open[path]
                db.close()
