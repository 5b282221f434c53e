"""TOML, with the line of each key: tomllib gives none."""

import re
import tomllib
from collections import Counter
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from generator import limits
from generator.errors import Key, Origin, error
from generator.readers.text import read_text

_TOKEN = re.compile(
    r'''"""(?:\\.|"(?!"")|[^"\\])*+"{0,5}|"(?:\\.|[^"\\\n])*+"?'''
    r"""|'''(?:'(?!'')|[^'])*+'{0,5}|'[^'\n]*+'?"""
    r"|#[^\n]*|[\w-]+|\S|\n",
    re.DOTALL,
)
_CLOSED_OR_COMMENT = re.compile(r"""(["']).*\1|#.*""")
_FIXES = [  # by what the faulty line looks like
    (r"=\s*\d+,\d", "Write a decimal point, as in 0.22."),
    (r"=\s*\.\d", "Write the leading zero, as in 0.22."),
    (r"\\", "Inside double quotes, write a backslash twice."),
    (r"""=\s*[^\s"'\[{][^"']*[A-Za-z]""", 'Put text in quotes, as in key = "160 ksi".'),
    (r"""^\s*[\w-]+[^\w\s="'.-]*\s+[^\s=][^="']*=""", "Put a key with spaces in quotes."),
    (r"", 'Write each key once, as key = "value", and close every quote and bracket.'),
]


def read_toml(path: Path) -> tuple[dict[str, Any], Origin]:
    return parse_toml(read_text(path), path)


def parse_toml(
    text: str, path: Path, most_values: int = limits.TOML_VALUES
) -> tuple[dict[str, Any], Origin]:
    origin = Origin(path, _key_lines(text, path, most_values))
    try:
        return tomllib.loads(text, parse_float=_decimal), origin
    except tomllib.TOMLDecodeError as failure:
        reason, _, place = str(failure).partition(" (at ")
        lines = text.rstrip().split("\n")
        line = min(int(at[1]) if (at := re.match(r"line (\d+)", place)) else len(lines), len(lines))
        fix = _fix(lines[line - 1])
        raise error(f"not valid TOML: {reason[:200]}. {fix}", path, line) from None


def _fix(line: str) -> str:
    tokens = _TOKEN.findall(line)
    unquoted = "".join(token for token in tokens if not _CLOSED_OR_COMMENT.fullmatch(token))
    if curly := re.search("[“”„‘’]", unquoted):
        return f'Use straight quotes ("), not curly ones such as {curly[0]}.'
    if tokens.count("{") > tokens.count("}"):
        return "A { } must stay on one line: close it on the line where it opens."
    return next(fix for look, fix in _FIXES if re.search(look, line[:200]))


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        return Decimal("Infinity")


def _key_lines(text: str, path: Path, most_values: int) -> dict[Key, int]:
    """Also refuses what would exhaust the parser, so it must cope with invalid TOML."""
    lines: dict[Key, int] = {}
    headers: Counter[Key] = Counter()
    table: Key = ()
    key: Key = ()
    brackets: list[tuple[str, Key]] = []  # the open arrays and inline tables, with their keys
    line, header, in_key, fresh = 1, 0, True, False
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "\n" and not brackets:
            key, header, in_key = table, 0, True
        elif token[0] in "\n#":
            pass
        elif token in "]}" and brackets:
            key, in_key, fresh = brackets.pop()[1], False, False
        elif token == "," and brackets:
            kind, outer = brackets[-1]
            in_key = kind == "{"
            fresh = not in_key
            index = key[-1] if key else 0
            key = (*outer, index + 1) if fresh and isinstance(index, int) else outer
        elif not in_key:
            if fresh:
                lines[key], fresh = line, False
            if token in "[{":
                brackets.append((token, key))
                in_key, fresh = token == "{", token == "["
                key = (*key, 0) if fresh else key
            elif len(token) > 100 and token[0].isdigit():
                raise error("this number is too long. Write it with fewer digits.", path, line)
        elif token == "[":
            key, header = (), header + 1
        elif token == "]":
            table, in_key = (*key, headers[key]) if header > 1 else key, False
            headers[key] += 1
            lines[table] = line
        elif token == "=":
            in_key = False
        elif token != ".":
            key = (*key, token.strip("\"'"))
            lines.setdefault(key, line)
        if len(lines) > most_values:
            raise error(f"has over {most_values:,} values. Remove some.", path, line)
        if len(brackets) > limits.NESTING or (token == "." and len(key) > limits.NESTING):
            raise error(f"is nested over {limits.NESTING} levels deep. Flatten it.", path, line)
        if len(key) > 2 * limits.NESTING + 2:
            break  # prose, not a key: the parser says where
        line += token.count("\n")
    return lines
