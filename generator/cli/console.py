"""Printing that survives a narrow code page and a closed pipe."""

import codecs
import errno
import io
import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click

from generator.errors import Problem, error

_SPELT = {"σ": "sigma_", "π": "pi", "²": "^2", "·": "-", "±": "+/-"}


def prepare_streams() -> None:
    """Have a character that the terminal lacks spelt out, where it would otherwise be an error."""
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell")


def _spell(failure: UnicodeError) -> tuple[str, int]:
    if not isinstance(failure, UnicodeEncodeError):
        raise failure
    lacking = failure.object[failure.start : failure.end]
    spelt = lacking.translate(str.maketrans(_SPELT))
    return spelt.encode("ascii", "backslashreplace").decode(), failure.end


def echo(text: object = "", err: bool = False) -> None:
    """Print a line. If the reader has gone, as after `| head`, the work still finishes."""
    try:
        click.echo(text, err=err)
    except OSError as failure:
        stream = sys.stderr if err else sys.stdout
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if failure.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            raise error(f"the output cannot be written: {failure.strerror}.") from None


def warn(text: object) -> None:
    """Print a line on stderr."""
    echo(text, err=True)


def report(notes: Sequence[Problem], warnings: Sequence[Problem], strict: bool = False) -> None:
    """Print notes and warnings. In a strict run, a warning then ends the command."""
    for remark in (*notes, *warnings):
        warn(remark)
    if strict and warnings:
        warn("Stopped: under --strict, a warning is a failure.")
        raise SystemExit(1)


def echo_json(data: object) -> None:
    """Print the data as JSON, with exact numbers as floats."""
    echo(json.dumps(data, indent=2, default=float))


def echo_table(rows: Sequence[Sequence[str]], align: str, indent: str = "") -> None:
    """Print rows in aligned columns. `align` has `<` or `>` for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (f"{c:{side}{width}}" for c, side, width in zip(row, align, widths, strict=True))
        echo((indent + "  ".join(cells)).rstrip())


def count(number: int, noun: str) -> str:
    """Write a number with its noun, as in `1 file` or `2,000 files`."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


@contextmanager
def progress(steps: int) -> Iterator[Callable[[], None]]:
    """Show a bar on a terminal if the batch is long, and give the function that moves it."""
    if steps < 12 or not sys.stderr.isatty():
        yield lambda: None
        return
    with click.progressbar(length=steps, label="Building", show_pos=True, file=sys.stderr) as bar:
        yield lambda: bar.update(1)
