"""Building a project from the browser: in a process of its own, which can be watched and stopped.

Run as a module, this is that process. It writes a line of JSON for each thing that happens.
"""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from lexforge.errors import InputError, LexforgeError
from lexforge.progress import Reporter
from lexforge.project.workspace import Workspace
from lexforge.records import Outcome

_GRACE = 3  # seconds that a cancelled build has to stop by itself
_MOST_NOTES = 200


@dataclass
class Build:
    """A build, running or ended. Each step is stored whole or not at all."""

    state: Literal["running", "done", "failed", "cancelled"] = "running"
    task: str = ""
    done: int = 0
    total: int | None = None
    notes: list[str] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    error: LexforgeError | None = None


class Builder:
    """Runs one build of a project at a time, and `afterwards` when one has ended well."""

    def __init__(self, afterwards: Callable[[], None]) -> None:
        self._afterwards = afterwards
        self.build: Build | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._watcher: threading.Thread | None = None
        self._turn = threading.Lock()

    @property
    def running(self) -> bool:
        return self.build is not None and self.build.state == "running"

    def check_idle(self) -> None:
        if self.running:
            raise InputError("a build is running", "Let it finish, or cancel it.")

    def start(self, project: Workspace) -> None:
        with self._turn:
            self.check_idle()
            # -P: a file of the project must not be imported in place of a library.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(project.folder), str(project.db)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
                start_new_session=True,
            )
            self.build = Build()
            watched = (self._process, self.build, self._afterwards)
            self._watcher = threading.Thread(target=_watch, args=watched, daemon=True)
            self._watcher.start()

    def cancel(self) -> None:
        """Stop the build and its workers, and return once the store is free."""
        with self._turn:
            if not (self.running and self.build and self._process and self._watcher):
                return
            self.build.state = "cancelled"
            self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_GRACE)
            if hasattr(os, "killpg"):
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._watcher.join(_GRACE)


def _watch(process: subprocess.Popen[bytes], build: Build, afterwards: Callable[[], None]) -> None:
    with process:
        for line in process.stdout or ():
            kind, *values = json.loads(line)
            if kind == "progress":
                build.task, build.done, build.total = values
            elif kind == "note":
                build.notes = [*build.notes, *values][-_MOST_NOTES:]
            elif kind == "outcomes":
                build.outcomes = [Outcome(**fields) for fields in values]
            else:
                build.error = LexforgeError(*values)
        process.wait()
    if build.state == "running":
        build.state = "failed" if build.error or process.returncode else "done"
    if build.state == "done":
        afterwards()


class _Piped(Reporter):
    def __init__(self) -> None:
        # Whatever a library prints goes to the terminal, and not among these lines.
        self._out = os.fdopen(os.dup(1), "w")
        os.dup2(2, 1)
        self._told = ("", 0.0)

    def tell(self, *values: Any) -> None:
        print(json.dumps(values, default=str), file=self._out, flush=True)

    def note(self, message: str) -> None:
        self.tell("note", message)

    def progress(self, task: str, done: int, total: int | None = None) -> None:
        if task != self._told[0] or done == total or time.monotonic() > self._told[1] + 0.2:
            self._told = (task, time.monotonic())
            self.tell("progress", task, int(done), total and int(total))


def _stop_with_the_server() -> None:
    os.read(0, 1)  # returns when the server, which holds the other end, is gone
    signal.raise_signal(signal.SIGTERM)


def _main(folder: str, db: str) -> None:
    from dataclasses import asdict

    from lexforge.project.commands.build import build

    reporter = _Piped()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    threading.Thread(target=_stop_with_the_server, daemon=True).start()
    try:
        reporter.tell("outcomes", *map(asdict, build(Workspace(folder, db=db, reporter=reporter))))
    except LexforgeError as error:
        reporter.tell("error", *error.args)
    except KeyboardInterrupt:
        sys.exit(1)


if __name__ == "__main__":
    _main(*sys.argv[1:])
