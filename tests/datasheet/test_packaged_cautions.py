"""A project whose copy of Waspaloy is from before its caution."""

import re
from pathlib import Path

import pytest

from tests.running import edit, run, status, write

COPY = Path("materials/waspaloy.toml")
WARNING = "warning: the packaged Waspaloy has a caution at 160 ksi"


@pytest.fixture(autouse=True)
def earlier_copy(project):
    write(COPY, re.sub("caution = .*\n", "", COPY.read_text("utf-8")))


@pytest.mark.parametrize("command", [["check"], ["build", "waspaloy", "-f", "md", "--units", "si"]])
def test_the_warning_gives_the_line_that_mends_it(command):
    [line] = re.findall(rf"waspaloy.toml:\d+: {WARNING}.*(caution = .*)", run(*command).stderr)
    edit(COPY, "[k]", f"{line}\n[k]")
    assert WARNING not in run(*command).stderr
    assert "CAUTION: The 160 ksi used here" in run("show", "waspaloy").stdout
    assert status("waspaloy") == "approved"


@pytest.mark.parametrize(
    ("strength", "warned"),
    [
        ('"160000 psi"', True),
        ('[{ up_to = "1", value = "160 ksi" }, { value = "110 ksi" }]', True),
        ('"110 ksi"', False),
        ('"160 ksi"\ncaution = "Ask us first."', False),
        ('"160 ksi"\nyield_basis = "cold-worked, by mill certificate"', False),
    ],
)
def test_it_lasts_while_the_strength_stands_unexplained(strength, warned):
    edit(COPY, '"160 ksi"', strength)
    assert (WARNING in run("check").stderr) == warned
