"""`lexforge serve`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import pair_option, project_options

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="PORT",
    help="Where to listen; 0 for any free port.  [default: 8340, if free]",
)
@click.option("--open", "launch", is_flag=True, help="Open the workbench in your browser.")
@project_options
@pair_option
def command(project: Workspace, port: int | None, launch: bool, pair: str | None) -> None:
    """Bring in files, build, review with video, translate and export, in the browser.

    The workbench answers this machine alone, and holds the store only while it makes a page, so
    other commands can run meanwhile. Stop it with Ctrl+C.
    """
    from lexforge.web.app import create_app
    from lexforge.web.server import HOST, listen, start_warming

    app = create_app(project, pair)
    server = listen(app, port)
    address = f"http://{HOST}:{server.port}/"
    click.echo(address)
    missing = "" if project.db.exists() else ", which does not exist yet"
    project.reporter.note(f"Serving {project.db}{missing}. Stop with Ctrl+C.")
    if launch:
        click.launch(address)
    start_warming(app)
    server.serve_forever()
