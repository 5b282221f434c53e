"""The torquesheet command. Each subcommand imports its work when it runs, so help is instant."""

import logging
import os
from pathlib import Path
from typing import Any

import click

from generator.cli import importing, order, publish, review, serve, show, start, verify
from generator.cli.console import prepare_streams, warn
from generator.cli.parameters import OnePath, examples
from generator.errors import TorquesheetError
from generator.files.workers import end_as_on_ctrl_c
from generator.version import __version__


class _Commands(click.Group):
    """Turns what a user can cause into one message, with no traceback."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        """Prepare the process, and run the command."""
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # else it reads every package's list
        prepare_streams()
        logging.getLogger("pypdf").setLevel(logging.CRITICAL)
        end_as_on_ctrl_c()
        kwargs["windows_expand_args"] = False  # see parameters.py
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        """Run the subcommand, and exit 1 with a message if it fails."""
        try:
            return super().invoke(ctx)
        except TorquesheetError as failure:
            warn(failure)
        except OSError as failure:
            warn(f"{failure.filename or 'torquesheet'}: {failure.strerror}. Check that path.")
        except KeyboardInterrupt:
            warn("Interrupted. All of the files were written, or none.")
        raise SystemExit(1)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "build", "order email.txt", "show waspaloy 1/2-13", 'new "Alloy X"', "build --help"
    ),
    commands=[
        publish.build,
        publish.check,
        importing.import_sheets,
        publish.release,
        review.approve,
        review.diff,
        review.list_materials,
        order.order,
        serve.serve,
        show.show,
        start.init,
        start.new,
        verify.verify,
    ],
)
@click.version_option(__version__, prog_name="torquesheet", message="%(prog)s %(version)s")
@click.option(
    "--project",
    type=OnePath(),
    metavar="DIR",
    help="The folder that holds materials/ and templates/.  "
    "[default: TORQUESHEET_PROJECT, else the nearest one from here upward]",
)
@click.pass_context
def main(context: click.Context, project: Path | None) -> None:
    """Build bolt torque datasheets as PDF, Excel, Markdown and HTML.

    MATERIAL is an id, a name, a file or a folder. With none, a command takes every definition
    directly in materials/.
    """
    context.obj = project
