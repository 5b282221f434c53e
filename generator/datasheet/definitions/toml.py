"""Reads TOML with the line of each key, which tomllib does not give, and explains its mistakes."""

import re
import tomllib
from collections import Counter
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from pathlib import Path
from typing import Any

from generator import limits
from generator.errors import Key, Origin, TorquesheetError, error
from generator.extract.text import UNFINISHED_MERGE, read_text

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
_LONGEST_LINE = 200  # characters; no pattern looks at more of a faulty line

# The fix for a faulty line, by the first of these patterns that it matches.
_FIXES = [
    (r"=\s*\d+,\d", "Write a decimal point, as in 0.22."),  # Dry = 0,22
    (r"=\s*\.\d", "Write the leading zero, as in 0.22."),  # Dry = .22
    (r"\\", "Inside double quotes, write a backslash twice."),
    # Dry film = 0.1
    (r"""^\s*[\w-]+[^\w\s="'.-]*\s+[^\s=][^="']*=""", "Put a key with spaces in quotes."),
]
_QUOTED_TEXT = r"""["][^"]*+["]?|(?<!\w)'[^']*+'?"""
_COMMENT = r"(?<![=\s])\s*+#.*|#\s.*"  # but not the # of `primary = #1F3A52`
_BARE_VALUE = r"""(?x)
    (?: (?P<key> [\w-]++ )? \s*+ =          # after a key: uns = N10276
      | (?<! ^ ) (?<! ^\[ ) [\[,]           # in a list: [N10276, N06022]
      | ^ \s++                              # in a list of several lines
    )
    \s*+ (?P<value> [^"=,\[\]{}]++ )
    (?= $ | [,\]}] )
"""
_GENERAL_FIX = 'Write each key once, as key = "value", and close every quote and bracket.'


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
        raise _explained(failure, text, path) from None


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:  # its exponent is out of range, and validation will say so
        return Decimal("Infinity")


def _explained(failure: tomllib.TOMLDecodeError, text: str, path: Path) -> TorquesheetError:
    """tomllib's message ends in `(at line 3, column 7)` or in `(at end of document)`."""
    reason, _, place = str(failure).partition(" (at ")
    lines = text.rstrip().split("\n")
    number = len(lines)
    named_line = re.match(r"line (\d+)", place)
    if named_line:
        number = min(int(named_line[1]), number)
    line = lines[number - 1]
    if line.startswith(("=======", "|||||||")):  # all that is left of a merge's markers
        return error(UNFINISHED_MERGE, path, number)
    fix = _fix_for(line)
    return error(f"not valid TOML: {reason[:_LONGEST_LINE]}. {fix}", path, number)


def _fix_for(line: str) -> str:
    tokens = _TOKEN.findall(line)
    outside_texts = "".join(token for token in tokens if not _is_text_or_comment(token))
    curly_quote = re.search("[“”„‘’]", outside_texts)
    if curly_quote:
        return f'Use straight quotes ("), not curly ones such as {curly_quote[0]}.'
    if tokens.count("{") > tokens.count("}"):
        return "A { } must stay on one line: close it on the line where it opens."
    for pattern, fix in _FIXES:
        if re.search(pattern, line[:_LONGEST_LINE]):
            return fix
    return _fix_for_bare_text(line[:_LONGEST_LINE]) or _GENERAL_FIX


def _fix_for_bare_text(line: str) -> str | None:
    """Shows the line's first value that lacks its quotes, such as N10276, 160 ksi or 1/2-13."""
    line = re.sub(_QUOTED_TEXT, '""', line)
    line = re.sub(_COMMENT, "", line)
    for match in re.finditer(_BARE_VALUE, line):
        value = match["value"].strip()
        if not _is_toml_value(value):
            key = f"{match['key']} = " if match["key"] else ""
            return f'Put text in quotes, as in {key}"{value}".'
    return None


def _is_toml_value(text: str) -> bool:
    try:
        tomllib.loads(f"value = {text}")
    except tomllib.TOMLDecodeError:
        return False
    return True


def _is_text_or_comment(token: str) -> bool:
    is_closed_text = len(token) > 1 and token[0] in "\"'" and token[-1] == token[0]
    return is_closed_text or token.startswith("#")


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
