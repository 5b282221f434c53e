"""A project whose copy of Waspaloy is from before its caution."""

import re
from pathlib import Path

import pytest

from tests.running import edit, run, status, write

COPY = Path("materials/waspaloy.toml")
NOTE = "carries the packaged definition's caution"


@pytest.fixture(autouse=True)
def earlier_copy(project):
    write(COPY, re.sub("caution = .*\n", "", COPY.read_text("utf-8")))


def test_it_carries_the_packaged_caution():
    assert "CAUTION: The 160 ksi used here" in run("show", "waspaloy").stdout
    assert status("waspaloy") == "approved"


@pytest.mark.parametrize(
    ("strength", "carried"),
    [
        ('"160000 psi"', True),
        ('[{ up_to = "1", value = "160 ksi" }, { value = "110 ksi" }]', True),
        ('"110 ksi"', False),
        ('"160 ksi"\ncaution = "Ask us first."', False),
        ('"160 ksi"\nyield_basis = "cold-worked, by mill certificate"', False),
    ],
)
def test_it_lasts_while_the_strength_stands_unexplained(strength, carried):
    edit(COPY, '"160 ksi"', strength)
    assert (NOTE in run("check").stderr) == carried
