"""Runs the product as a user does."""

import json
import os
import re
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

import pytest
from click.testing import CliRunner

from generator.cli import main

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "generator"]
DEFAULT_FORMATS = ["pdf", "xlsx", "md"]
FORMATS = [*DEFAULT_FORMATS, "html"]
ALL = "-f", ",".join(FORMATS)
AWKWARD = "R&D <dry> A|B *x* {{ x }} _y_ [z](w) `v` \\ &amp; $a$"

BANDED = '[{ up_to = "3/4", value = "95 ksi" }, { up_to = "1 1/2", value = "50 ksi" }]'
EIGHT = "\n".join(f'"Finish {name}" = 0.1{n}9' for n, name in enumerate("ABCDEFGH"))

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such thing")
Said = namedtuple("Said", "stdout stderr all_stderr")


def _invoke(arguments, code):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def slashed(text):
    """With its paths as on Linux."""
    return re.sub(r"(?<=[\w.])\\(?=\w)", "/", text) if sys.platform == "win32" else text


def without_note(stderr):
    """Most tests run on the packaged materials, which every command then says."""
    return re.sub(r"note: using the packaged .*\n", "", slashed(stderr))


def run(*arguments, code=0):
    result = _invoke(arguments, code)
    return Said(slashed(result.stdout), without_note(result.stderr), slashed(result.stderr))


def refused(*arguments):
    """The message of a command that must fail on bad input."""
    return run(*arguments, code=1).stderr


def run_json(*arguments, code=0):
    return json.loads(_invoke([*arguments, "--json"], code).stdout)


def status(id):
    return run_json("list", id)[0]["status"]


def correct_waspaloy(ksi=115):
    """In a project: the next revision."""
    path = Path("materials/waspaloy.toml")
    text = re.sub(r'strength = "\d+', f'strength = "{ksi}', path.read_text("utf-8"))
    write(path, text)
    run("approve", "waspaloy", "--by", "Test", "--yes")


def as_format_1(record):
    """A record of one revision, as it was written before there were numbers and wording."""
    text = Path(record).read_text("utf-8").replace("format = 3\nrevision = 1", "format = 1")
    write(record, re.sub(r"(?s)\[wording\].*?(?=\[figures\])", "", text))


def outside(found, name):
    """A program or file that CI installs. Elsewhere, the test skips without it."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return found


def spawn(*arguments, command=COMMAND, **options):
    """In a process of its own."""
    line = [*command, *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, errors="replace", **options)


def write(path, content):
    (path := Path(path)).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def define(id="alloy", k="Dry = 0.20\nLubricated = 0.13", **keys):
    """Writes a definition. A value is text, unless it starts as a TOML list or table."""
    keys = {"name": id.title(), "standard": "ASTM X1", "yield_strength": "100 ksi"} | keys
    lines = (
        f"{key} = {v if isinstance(v, str) and v[:2] in ('[{', '{ ') else json.dumps(v)}"
        for key, v in keys.items()
    )
    return write(f"materials/{id}.toml", "\n".join([*lines, "[k]", k, ""]))


def define_few(id="alloy", **keys):
    """The same with four sizes in place of 24, which is quicker where the length is no matter."""
    return define(id, **{"sizes": ["1/4-20", "1/2-13", "3/4-10", "1-8"]} | keys)


def edit(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    write(path, text.replace(old, new))


def snapshot(folder="."):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def many(count):
    rows = (f"Alloy {n},ASTM X1,{30 + n % 100},0.2,1/2-13" for n in range(count))
    return write(
        "materials/many.csv", "\n".join(["name,standard,yield strength (ksi),k dry,sizes", *rows])
    )
