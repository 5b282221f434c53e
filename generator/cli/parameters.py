"""The arguments and options that several commands have.

A Windows shell leaves `*.pdf`, `~` and variables for the program to expand. click would do that
to every argument, even a customer's name, so it is done here, and only to paths.
"""

import glob
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from generator.cli.console import report, warn
from generator.datasheet.formats import DEFAULT_FORMATS, FORMATS
from generator.errors import did_you_mean

if TYPE_CHECKING:
    from generator.datasheet.engineering.sizes import Sizes
    from generator.datasheet.plan import Plan
    from generator.datasheet.request import Options
    from generator.files.project import Project

F = TypeVar("F", bound=Callable[..., Any])


def _expanded(text: str) -> str:
    """On Windows, expand `~` and variables, unless a file has that very name."""
    if sys.platform != "win32" or os.path.lexists(text):
        return text
    return os.path.expandvars(os.path.expanduser(text))  # noqa: PTH111


def _matching(word: str) -> list[str]:
    """On Windows, return the files that a pattern matches. One that matches none stays as typed."""
    if sys.platform != "win32" or os.path.lexists(word):
        return [word]
    return sorted(glob.glob(_expanded(word), recursive=True)) or [word]  # noqa: PTH207


def _one_word(_context: click.Context, _parameter: object, word: str) -> str:
    return _expanded(word)


def _words(_context: click.Context, _parameter: object, words: Sequence[str]) -> tuple[str, ...]:
    return tuple(name for word in words for name in _matching(word))


def _paths(context: click.Context, parameter: object, words: Sequence[str]) -> tuple[Path, ...]:
    return tuple(map(Path, _words(context, parameter, words)))


def _formats(_context: click.Context, _parameter: object, lists: list[str]) -> tuple[str, ...]:
    wanted = [name.strip().lower() for each in lists for name in each.split(",")]
    for name in wanted:
        if name not in FORMATS:
            raise click.BadParameter(f"unknown format {name!r}. {did_you_mean(name, FORMATS)}")
    return tuple(name for name in FORMATS if name in wanted) or DEFAULT_FORMATS


class OnePath(click.Path):
    """The type of a parameter that names one file or folder."""

    def __init__(self) -> None:
        super().__init__(path_type=Path, readable=False)

    def convert(self, value: Any, *others: Any) -> Any:
        """Expand the path as a shell would, and then let click read it."""
        return super().convert(_expanded(os.fspath(value)), *others)


class _TorqueUnit(click.types.StringParamType):
    """Takes its choices from the model, but only when they are needed, so that help is quick."""

    name = "torque unit"

    def get_metavar(self, *_: Any, **__: Any) -> str:
        from generator.datasheet.engineering.units import TORQUE_UNITS

        return f"[{'|'.join(TORQUE_UNITS)}]"

    def convert(self, value: str, *_: Any) -> str:
        from generator.datasheet.engineering.units import parse_torque_unit

        try:
            return value and parse_torque_unit(value)
        except ValueError as failure:
            raise click.BadParameter(str(failure)) from None


materials = click.argument("materials", nargs=-1, metavar="[MATERIAL]...", callback=_words)
material = click.argument("material", callback=_one_word)
files = click.argument("files", nargs=-1, required=True, metavar="FILE...", callback=_paths)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
strict = click.option("--strict", is_flag=True, help="Fail on a warning.")
customer = click.option("--customer", metavar="TEXT", help='Add a "Prepared for" line.')
formats = click.option(
    "-f",
    "--format",
    "formats",
    multiple=True,
    callback=_formats,
    metavar="LIST",
    help=f"Any of {','.join(FORMATS)}.  [default: {','.join(DEFAULT_FORMATS)}]",
)
method = click.option(
    "--method",
    type=click.Choice(["published", "stated"], case_sensitive=False),
    help="published gives the published figures; stated follows their printed equations.",
)
units = click.option(
    "--units",
    type=click.Choice(["us", "si"], case_sensitive=False),
    help="si gives MPa, mm^2, kN and N-m.",
)
torque_unit = click.option("--torque-unit", type=_TorqueUnit(), help="Torque's unit.")
k = click.option(
    "--k",
    multiple=True,
    metavar="NAME=K",
    help='A condition in place of the definition\'s, as in "Their paste=0.15". Repeatable.',
)
preload = click.option(
    "--preload", metavar="TEXT", help='The clamp load: 50% of yield, or a stress such as "30 ksi".'
)


def output(default: str) -> Callable[[F], F]:
    """Return the option that names the folder to write to."""
    return click.option(
        "-o",
        "--output",
        "folder",
        type=OnePath(),
        default=default,
        metavar="DIR",
        help=f"Folder to write to.  [default: {default}]",
    )


def calculation(command: F) -> F:
    """Give a command all the options that stand in for a definition's keys."""
    for option in (preload, k, torque_unit, units, method):
        command = option(command)
    return command


def options_from(
    sizes: "Sizes | None", k: Sequence[str], preload: str | None, **named: Any
) -> "Options":
    """Read the values of the `calculation` options."""
    from generator.datasheet.request import Options, chosen_conditions, chosen_preload

    conditions = chosen_conditions("--k", k)
    load = chosen_preload("--preload", preload)
    return Options(sizes=sizes, conditions=conditions, preload=load, **named)


def examples(*commands: str) -> str:
    """Return the end of a command's help. `\\b` tells click not to wrap it."""
    return "\b\nExamples:\n" + "\n".join(f"  torquesheet {command}" for command in commands)


def project(may_be_empty: bool = False) -> "Project":
    """Return the project that --project names, or that is found from here."""
    from generator.datasheet.definitions.projects import find_project

    return find_project(click.get_current_context().obj, may_be_empty)


@contextmanager
def project_to_add_to() -> Iterator["Project"]:
    """Give the project, and say so afterwards if its first definition hides the packaged ones."""
    found = project(may_be_empty=True)
    was_packaged = found.packaged
    try:
        yield found
    finally:
        if was_packaged and not found.packaged:
            fix = "to have those too, copy them from a folder that 'torquesheet init' has filled"
            warn(f"materials/ now stands in for the packaged materials; {fix}.")


def named_materials(queries: Sequence[str]) -> "Plan":
    """Read what the MATERIAL arguments name, and report the doubts about their files."""
    from generator.datasheet.plan import make_plan
    from generator.datasheet.request import Request

    plan = make_plan(Request(project(), queries))
    report(plan.notes, plan.reading_warnings)
    return plan
