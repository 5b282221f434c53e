"""Change any one digit, sign or decimal point of a sheet, and it is never current."""

import json
import random
import re
from pathlib import Path

import pytest

from tests.running import BANDED, define, run, write

TRIES = 120
MARKUP = re.compile(r"<[^>]*>|&#?\w+;|(?m:^[-|: ]+$)")


def changes(text):
    """Yield each change as its start, its end and the new text, from the sheet's name onward."""
    shown = MARKUP.sub(lambda found: " " * len(found[0]), text)
    start = re.search("## |<h2>", text).end()
    for found in re.compile(r"\d|[-+](?= ?\d)|\.(?=\d)").finditer(shown, start):
        at, sign = found.start(), found[0]
        if sign.isdigit():
            yield at, at + 1, str((int(sign) + 1) % 10)
            yield at, at, "-" if shown[at - 1] == " " else "."
        else:
            yield at, at + 1, ""


@pytest.mark.parametrize("format", ["md", "html"])
def test_a_changed_sheet_is_never_current(format):
    define(
        name="Alloy 17-4",
        uns=["S31600", "S31603"],
        yield_strength=BANDED,
        sizes=["#10-32", "1/4-20", "1 1/4-7", "M12"],
        notes=["Engage 1.5 diameters, down to -40 F."],
    )
    run("approve", "alloy", "--by", "Test")
    run("build", "-f", format)
    run("verify", "output")
    text = Path(f"output/alloy.{format}").read_text("utf-8")
    for start, end, new in random.Random(1).sample(list(changes(text)), TRIES):
        write(f"held/{start}-{end}-{new}x.{format}", text[:start] + new + text[end:])
    said = run("verify", "held", "--json", code=1)
    verdicts = json.loads(said.stdout)
    assert len(verdicts) > TRIES / 2  # the others are refused
    assert [each["file"] for each in verdicts if each["status"] == "current"] == []
