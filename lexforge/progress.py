"""How long work tells a front what it is doing."""


class Reporter:
    """Receives notes and progress, and ignores them. Fronts subclass it to show them."""

    def note(self, message: str) -> None:
        """Something that the user should know, as one sentence."""

    def progress(self, task: str, done: int, total: int | None = None) -> None:
        """`done` units of `task` are finished; the task ends when `done` reaches `total`."""


SILENT = Reporter()
