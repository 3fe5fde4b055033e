"""Writes commands.md, and the reference part of api.md, from the code: python docs/generate.py"""

from __future__ import annotations

import dataclasses
import inspect
import typing
from collections.abc import Iterator
from pathlib import Path

import click

import lexforge
from lexforge.cli import cli

HERE = Path(__file__).parent
MARK = "<!-- What follows is written by generate.py. -->\n"


def commands(
    group: click.Group = cli, parent: click.Context | None = None
) -> Iterator[click.Context]:
    """Every command that does something, in the order of `--help`."""
    outer = click.Context(group, parent, group.name, terminal_width=96, help_option_names=[])
    for name in group.list_commands(outer):
        command = group.get_command(outer, name)
        if isinstance(command, click.Group):
            yield from commands(command, outer)
        elif command is not None:
            yield click.Context(command, outer, name)


def functions() -> Iterator[tuple[str, inspect.Signature, str]]:
    """The public functions and methods, with their signatures and documentation."""
    found = {"Project": lexforge.Project.__init__, "init": lexforge.init}
    found |= {f"Project.{n}": f for n, f in vars(lexforge.Project).items() if n[0] != "_"}
    for name, function in found.items():
        signature = inspect.signature(function)
        if name != "init":
            signature = signature.replace(parameters=list(signature.parameters.values())[1:])
        text = inspect.getdoc(lexforge.Project if name == "Project" else function) or ""
        if flags := getattr(function, "flags", {}):
            others = (f"`{flag}` for `{keyword}`" for flag, keyword in flags.items())
            text += f"\n\nAlso takes {', '.join(others)}."
        yield name, signature, text


def records() -> Iterator[tuple[str, list[str], str]]:
    """The records that methods return, with their fields, properties and documentation."""
    found: dict[str, type] = {}
    pending = [
        typing.get_type_hints(function)["return"]
        for name, function in vars(lexforge.Project).items()
        if name[0] != "_"
    ]
    for kind in pending:
        pending += typing.get_args(kind)
        if dataclasses.is_dataclass(kind) and found.setdefault(kind.__name__, kind) is kind:
            hints = typing.get_type_hints(kind).values()
            pending += [hint for hint in hints if hint not in pending]
    for name, record in sorted(found.items()):
        names = [field.name for field in dataclasses.fields(record)]
        names += [n for n, value in vars(record).items() if isinstance(value, property)]
        yield name, [n for n in names if n[0] != "_"], inspect.getdoc(record) or ""


def _command_reference() -> Iterator[str]:
    for context in commands():
        yield f"## {context.command_path.removeprefix('lexforge ')}\n"
        yield f"```\n{context.get_help()}\n```\n"


def _api_reference() -> Iterator[str]:
    for name, signature, text in functions():
        plain = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
        arguments = str(inspect.Signature(plain)).replace(repr(lexforge.progress.SILENT), "silent")
        result = "" if name == "Project" else f" -> {signature.return_annotation}"
        yield f"### {name}\n\n`{name.removeprefix('Project.')}{arguments}{result}`\n\n{text}\n"
    yield "## Records\n\n| Record | Is | Fields |\n|---|---|---|"
    for name, fields, text in records():
        summary = " ".join(text.split("\n\n")[0].split())
        yield f"| `{name}` | {summary} | {', '.join(f'`{field}`' for field in fields)} |"
    yield ""


def pages() -> dict[Path, str]:
    """Each page as it should be."""
    parts = {HERE / "commands.md": _command_reference(), HERE / "api.md": _api_reference()}
    return {
        path: path.read_text("utf-8").partition(MARK)[0] + MARK + "\n" + "\n".join(reference)
        for path, reference in parts.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
