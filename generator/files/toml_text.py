"""Values as TOML that diffs well."""

import json
import re
from collections.abc import Mapping


def toml_value(value: object) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, dict):
        return "{ " + ", ".join(_pair(*item) for item in value.items()) + " }"
    if not isinstance(value, list):
        return str(value)
    items = list(map(toml_value, value))
    if isinstance(value[0], str | dict) and sum(map(len, items)) > 70:
        return "[\n" + "".join(f"  {item},\n" for item in items) + "]"
    return f"[{', '.join(items)}]"


def _pair(key: str, value: object) -> str:
    bare = re.fullmatch(r"[A-Za-z_]+", key)
    return f"{key if bare else toml_value(key)} = {toml_value(value)}"


def toml_pairs(data: Mapping[str, object]) -> str:
    return "".join(_pair(*item) + "\n" for item in data.items())
