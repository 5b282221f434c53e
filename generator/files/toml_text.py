"""Writes values as TOML, laid out so that a change shows as a small diff."""

import json
import re
from collections.abc import Mapping

_LONGEST_INLINE_LIST = 70  # characters of its items


def toml_pairs(data: Mapping[str, object]) -> str:
    """Returns a `key = value` line for each item."""
    return "".join(f"{_pair(key, value)}\n" for key, value in data.items())


def toml_value(value: object) -> str:
    """Returns a text, a number, a truth, a list or a dictionary as TOML writes it."""
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)  # TOML takes JSON's escapes
    if isinstance(value, dict):
        pairs = ", ".join(_pair(key, item) for key, item in value.items())
        return f"{{ {pairs} }}"
    if isinstance(value, list):
        return _list(value)
    return str(value)


def _list(values: list[object]) -> str:
    """A long list of texts or tables takes a line for each. Figures stay on one line."""
    items = [toml_value(value) for value in values]
    is_long = sum(map(len, items)) > _LONGEST_INLINE_LIST
    if is_long and isinstance(values[0], str | dict):
        lines = "".join(f"  {item},\n" for item in items)
        return f"[\n{lines}]"
    return f"[{', '.join(items)}]"


def _pair(key: str, value: object) -> str:
    if not re.fullmatch(r"[A-Za-z_]+", key):
        key = toml_value(key)
    return f"{key} = {toml_value(value)}"
