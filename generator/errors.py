"""Mistakes that a user can put right. Any other exception is a bug."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path

Key = tuple[str | int, ...]
WARNING = "warning: "


@dataclass(frozen=True)
class Problem:
    """What is wrong and the fix, with the place where there is one."""

    message: str
    file: Path | None = None
    line: int | None = None

    def as_warning(self) -> "Problem":
        """For what stops no work, unless the run is strict."""
        return replace(self, message=f"{WARNING}{self.message}")

    def __str__(self) -> str:
        if self.file is None:
            return self.message
        line = f":{self.line}" if self.line else ""
        return f"{shown(self.file)}{line}: {self.message}"


class TorquesheetError(Exception):
    """Bad input or a failed write. `problems` holds every mistake that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def error(message: str, file: Path | None = None, line: int | None = None) -> TorquesheetError:
    return TorquesheetError(Problem(message, file, line))


class Problems:
    """Gathers mistakes and warnings, so that one run reports them all."""

    def __init__(self) -> None:
        self.found: list[Problem] = []
        self.warnings: list[Problem] = []

    def warn(self, *doubts: Problem) -> None:
        self.warnings += (doubt.as_warning() for doubt in doubts)

    @contextmanager
    def gather(self) -> Iterator[None]:
        try:
            yield
        except TorquesheetError as failure:
            self.found += failure.problems

    def raise_any(self) -> None:
        if self.found:
            raise TorquesheetError(*dict.fromkeys(self.found))


@dataclass(frozen=True)
class Origin:
    """Where data was read, so that a message can point at any of its keys."""

    file: Path
    lines: Mapping[Key, int] = field(default_factory=dict)
    cells: Mapping[Key, str] = field(default_factory=dict)  # in a spreadsheet: row and column

    def problem(self, key: Key, message: str) -> Problem:
        """A problem at the key, or at the nearest key around it that the file has."""
        nearest = [key[:length] for length in range(len(key), -1, -1)]
        line = next((self.lines[each] for each in nearest if each in self.lines), 1)
        cell = next((f"{self.cells[each]}: " for each in nearest if each in self.cells), "")
        return Problem(cell + message, self.file, line)


def shown(path: Path) -> str:
    """The path as the user would type it."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_case = {choice.casefold(): choice for choice in choices}
    word = word[:100].casefold()
    matches = get_close_matches(word, by_case, n=1)
    matches = matches or [each for each in by_case if len(word) > 2 and each.startswith(word)]
    return by_case[matches[0]] if matches else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    if match := closest(word, choices):
        return f"Did you mean {match!r}?"
    return f"Choose from: {', '.join(choices[:20])}{', ...' if len(choices) > 20 else ''}."
