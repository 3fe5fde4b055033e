"""Errors that are the user's to mend, each with its place and its remedy."""

from __future__ import annotations

from os import PathLike


class LexforgeError(Exception):
    """A failure to report without a traceback: `file:line: problem. Remedy.`"""

    def __init__(
        self,
        problem: str,
        remedy: str = "",
        path: str | PathLike[str] | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(problem, remedy, path, line)
        self.problem = problem
        self.remedy = remedy
        self.path = path
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line) if part is not None)
        message = f"{self.problem.rstrip('.')}. {self.remedy}" if self.remedy else self.problem
        return f"{place}: {message}" if place else message


class InputError(LexforgeError):
    """A file, text or option that cannot be used as it is."""


class StoreError(LexforgeError):
    """A store that is missing, locked, foreign or cannot be written."""
