"""A Windows shell leaves `*.pdf`, `~` and variables to the program. We expand only paths."""

import glob
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click


def expanded(text: str) -> str:
    if sys.platform != "win32" or os.path.lexists(text):
        return text
    return os.path.expandvars(os.path.expanduser(text))  # noqa: PTH111


def matching(_context: click.Context, _parameter: object, words: Sequence[str]) -> tuple[str, ...]:
    """For arguments that may name files. A pattern that matches none stays as it was typed."""
    if sys.platform != "win32":
        return tuple(words)
    return tuple(name for word in words for name in _matches(word) or [word])


def _matches(pattern: str) -> list[str]:
    if os.path.lexists(pattern):
        return [pattern]
    return sorted(glob.glob(expanded(pattern), recursive=True))  # noqa: PTH207


class OnePath(click.Path):
    def __init__(self) -> None:
        super().__init__(path_type=Path, readable=False)

    def convert(self, value: Any, *others: Any) -> Any:
        return super().convert(expanded(os.fspath(value)), *others)
