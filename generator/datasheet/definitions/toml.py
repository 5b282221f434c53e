"""Reads TOML with the line of each key, which tomllib does not give."""

import re
import tomllib
from collections import Counter
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from pathlib import Path
from typing import Any

from generator import limits
from generator.errors import Key, Origin, TorquesheetError, error
from generator.extract.text import read_text

# Cuts any text into tokens, whether or not it is valid TOML. So a closing quote may be missing.
_TOKEN = re.compile(
    r"""
    "{3} (?: \\. | "(?!"") | [^"\\] )*+ "{0,5}      # a text of several lines
    | " (?: \\. | [^"\\\n] )*+ "?                   # a text
    | '{3} (?: '(?!'') | [^'] )*+ '{0,5}            # the same two in single quotes,
    | ' [^'\n]*+ '?                                 # where a backslash means nothing
    | \# [^\n]*                                     # a comment
    | [\w-]+                                        # a bare key, a word or digits
    | \S | \n                                       # a sign, or the end of a line
    """,
    re.DOTALL | re.VERBOSE,
)
_LONGEST_NUMBER = 100  # characters
_LONGEST_REASON = 200  # characters; tomllib may quote a key of any length


def read_toml(path: Path) -> tuple[dict[str, Any], Origin]:
    """Returns a file's data, which must not be changed, and where each of its keys stands."""
    return _parsed_once(read_text(path), path)


@lru_cache(maxsize=64)
def _parsed_once(text: str, path: Path) -> tuple[dict[str, Any], Origin]:
    """One command may go through a folder several times."""
    return parse_toml(text, path)


def parse_toml(
    text: str, path: Path, most_values: int = limits.TOML_VALUES
) -> tuple[dict[str, Any], Origin]:
    """Returns a text's data, with its decimals exact, and where each of its keys stands."""
    origin = Origin(path, _KeyFinder(path, most_values).lines_in(text))
    try:
        return tomllib.loads(text, parse_float=_decimal), origin
    except tomllib.TOMLDecodeError as failure:
        raise _syntax_error(failure, text, path) from None


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:  # its exponent is out of range, and validation will say so
        return Decimal("Infinity")


def _syntax_error(failure: tomllib.TOMLDecodeError, text: str, path: Path) -> TorquesheetError:
    """tomllib's message ends in `(at line 3, column 7)` or in `(at end of document)`."""
    reason, _, place = str(failure).partition(" (at ")
    lines = text.rstrip().split("\n")
    number = len(lines)
    named_line = re.match(r"line (\d+)", place)
    if named_line:
        number = min(int(named_line[1]), number)
    return error(f"not valid TOML: {reason[:_LONGEST_REASON]}.", path, number)


class _KeyFinder:
    """Follows a TOML text token by token, and notes the line of each key and each list item.

    It runs before the parser, to refuse what would exhaust that. So it must cope with any text.
    """

    def __init__(self, path: Path, most_values: int) -> None:
        self.path = path
        self.most_values = most_values
        self.lines: dict[Key, int] = {}
        self.line = 1
        self.table: Key = ()  # that the last [header] opened
        self.key: Key = ()  # that is being read, or whose value is
        self.in_key = True
        self.expects_item = False  # whether the next token begins an item of a list
        self.open_brackets: list[tuple[str, Key]] = []  # lists and { } tables, with their keys
        self.header_brackets = 0  # on this line: two begin an item of a [[list of tables]]
        self.headers_seen: Counter[Key] = Counter()

    def lines_in(self, text: str) -> dict[Key, int]:
        """Returns the line of each key."""
        for match in _TOKEN.finditer(text):
            token = match[0]
            self._take(token)
            if len(self.lines) > self.most_values:
                raise self._refusal(f"has over {self.most_values:,} values. Remove some.")
            if len(self.key) > 2 * limits.NESTING + 2:
                break  # this is prose and no key, and the parser will say where
            self.line += token.count("\n")
        return self.lines

    def _take(self, token: str) -> None:
        if token == "\n":
            self._end_line()
        elif token[0] == "#":
            return
        elif self.open_brackets and token in ("]", "}"):
            _, self.key = self.open_brackets.pop()
            self.in_key = self.expects_item = False
        elif self.open_brackets and token == ",":
            self._next_item()
        elif self.in_key:
            self._take_in_key(token)
        else:
            self._take_in_value(token)

    def _end_line(self) -> None:
        if not self.open_brackets:
            self.key, self.in_key, self.header_brackets = self.table, True, 0

    def _take_in_key(self, token: str) -> None:
        if token == "=":
            self.in_key = False
        elif token == "[":
            self.key = ()
            self.header_brackets += 1
        elif token == "]":
            self._open_table()
        elif token == ".":
            self._check_nesting(len(self.key))
        else:
            self.key = (*self.key, token.strip("\"'"))
            self.lines.setdefault(self.key, self.line)

    def _open_table(self) -> None:
        self.table = self.key
        if self.header_brackets > 1:
            self.table = (*self.key, self.headers_seen[self.key])
        self.headers_seen[self.key] += 1
        self.lines[self.table] = self.line
        self.in_key = False

    def _take_in_value(self, token: str) -> None:
        if self.expects_item:
            self.lines[self.key] = self.line
            self.expects_item = False
        if token in ("[", "{"):
            self._open_bracket(token)
        elif len(token) > _LONGEST_NUMBER and token[0].isdigit():
            raise self._refusal("this number is too long. Write it with fewer digits.")

    def _open_bracket(self, bracket: str) -> None:
        self.open_brackets.append((bracket, self.key))
        self._check_nesting(len(self.open_brackets))
        if bracket == "{":
            self.in_key = True
        else:
            self.key, self.expects_item = (*self.key, 0), True

    def _next_item(self) -> None:
        bracket, outer_key = self.open_brackets[-1]
        self.in_key = bracket == "{"
        self.expects_item = bracket == "["
        index = self.key[-1] if self.key else None
        if self.expects_item and isinstance(index, int):
            self.key = (*outer_key, index + 1)
        else:
            self.key = outer_key

    def _check_nesting(self, depth: int) -> None:
        if depth > limits.NESTING:
            raise self._refusal(f"is nested over {limits.NESTING} levels deep. Flatten it.")

    def _refusal(self, message: str) -> TorquesheetError:
        return error(message, self.path, self.line)
