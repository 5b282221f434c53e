"""torquesheet serve"""

import click

from generator.cli import parameters
from generator.cli.console import echo, warn


@click.command(epilog=parameters.examples("serve --open", "serve --host 0.0.0.0 --port 8080"))
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535), metavar="N")
@click.option("--open", "open_page", is_flag=True, help="Open the page in a browser.")
def serve(host: str, port: int, open_page: bool) -> None:
    """Run the sales page, which only reads the project. Ctrl-C stops it."""
    from generator.datasheet.plan import PACKAGED_NOTE
    from generator.web.server import Server

    project = parameters.project()
    server = Server(project, host, port)
    if project.packaged:
        warn(PACKAGED_NOTE)
    if not server.is_local:
        warn("There is no login: whoever can reach this address can read every sheet and draft.")
    echo(f"Serving {server.address} (Ctrl-C stops it)")
    if open_page:
        import webbrowser

        webbrowser.open(server.address)
    server.run()
