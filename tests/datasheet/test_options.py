import sys
from pathlib import Path

import pytest

from generator import compute_table, load_material, render
from tests.reading import text_of
from tests.running import BANDED, define, refused, run, snapshot, spawn


def test_each_k_and_preload_has_its_own_file():
    for options in ["--k A=0.15", "--k A=0.16", "--k a=0.15", "--preload 50%", "--preload 50ksi"]:
        assert (
            "(draft; not approved as requested"
            in run("build", "waspaloy", "-f", "md", *options.split()).stdout
        )
    names = {name.lower() for name in snapshot("output")}
    assert len(names) == 5
    assert {"waspaloy-preload-50pct.md", "waspaloy-preload-50-ksi.md"} < names


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--preload 101%", "above yield"),
        ("--preload 60ksi", "above the yield strength of 7/8-9, 50 ksi"),
        ("--preload 50", "as in '50%'"),
        ("--k 0.15", "needs a name and a K"),
        ("--k Paste=15", "Did you mean 0.15?"),
        ("--k A=0.1 --k a=0.2", "given twice"),
        ("--k 合=0.1", "cannot print '合'"),
    ],
)
def test_a_bad_k_or_preload(options, said):
    define(yield_strength=BANDED)
    assert said in refused("build", *options.split())


@pytest.mark.parametrize(
    ("method", "said"),
    [
        ('{ preload = "120 ksi" }', "above the yield"),
        ('{ preload = "50%", clamp = "75%" }', "Keep one or the other"),
        ('{ proof = "90%" }', "needs both shares"),
    ],
)
def test_a_bad_method(method, said):
    define(method=method)
    assert refused("check").startswith("materials/alloy.toml:4: method: ")
    assert said in refused("check")


def test_a_high_preload_and_a_long_bolt_are_warned_of():
    define()
    assert "the preload is 108.0% of yield" in refused("build", "--preload", "80 ksi", "--strict")
    assert "under 6 inches" in refused("build", "--sizes", "1/2-13 x 6", "--strict")
    assert (
        "note: '1 x 8' is read as"
        in run("build", "-f", "md", "--sizes", "1 x 8", "--strict").stderr
    )


def test_show_works_a_preload_step_by_step():
    text = run(
        "show", "S21800", '3/4"-10 UNC-2A x 3-1/2"', "--preload", "30 ksi", "--k", "Wax=0.1"
    ).stdout
    for expected in ["DRAFT", "Yield load", "= 30,000 psi * 0.334 = 10,020.0 lbf", "= 62.6 ft-lbf"]:
        assert expected in text


def test_the_python_interface_gives_the_same_file():
    run("build", "waspaloy", "-f", "pdf", "--k", "Their paste=0.15", "--preload", "50%")
    table = compute_table(load_material("N07001"), k={"Their paste": 0.15}, preload="50%")
    assert list(snapshot("output").values()) == [render(table, "pdf")]


def test_free_text_is_never_expanded(monkeypatch):
    monkeypatch.setenv("ACME", "expanded")
    define()
    assert spawn("build", "-f", "md", "--customer", "~Acme %ACME% $ACME *").returncode == 0
    [path] = Path("output").iterdir()
    assert "Prepared for ~Acme %ACME% $ACME * " in text_of(path)


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere the shell does it")
def test_a_pattern_among_the_files_is_expanded():
    define("one"), define("two")
    assert spawn("build", "materials/*.toml", "-f", "md").returncode == 0
    assert spawn("verify", "output/*.md").stdout.count("not approved") == 2


@pytest.mark.parametrize("command", [["build", "2205", "--sizes"], ["show", "2205"]])
def test_no_sheet_is_made_for_a_bolt_of_6_inches(command):
    assert "under 6 inches" in refused(*command, "1/2-13 x 6")
    run(*command, "1/2-13 x 5.5")
