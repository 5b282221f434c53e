"""The workflow that docs/releasing.md gives a project, with its commands taken from that page."""

import os
import re
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.running import ROOT, correct_waspaloy, edit, outside, run, snapshot, spawn, write

PAGE = (ROOT / "docs/releasing.md").read_text("utf-8")
[WORKFLOW] = re.findall(r"(?s)```yaml\n(.*?)```", PAGE)
[VENDORING] = re.findall(r"```sh\n([^`]*PROJECT[^`]*)```", PAGE)

# It keeps each release in a folder of $RELEASES, with a file `pre` in that of a pre-release.
GH = """#!/bin/bash -e
[ "$2" != "$FAILING" ]
[ -n "$GH_TOKEN" ]
case "$2" in
  list) for each in $(ls "$RELEASES"); do [ -e "$RELEASES/$each/pre" ] || echo "$each"; done ;;
  download) mkdir "$7"; cp "$RELEASES/$3/$5" "$7" ;;
  create) mkdir "$RELEASES/$3"; cp "$4" "$5" "$6" "$RELEASES/$3"; echo "$9" > "$RELEASES/$3/text"
    [ "${10}" != --prerelease ] || touch "$RELEASES/$3/pre" ;;
esac
"""


def jobs(workflow):
    outside(find_spec("ruamel"), "check-jsonschema, with its YAML reader,")
    from ruamel.yaml import YAML

    return YAML(typ="safe").load(workflow)["jobs"]


def steps():
    [job] = jobs(WORKFLOW).values()
    return [step for step in job["steps"] if "run" in step]


def bash(script, folder, env):
    """As GitHub runs a step."""
    return spawn(script, command=["bash", "-e", "-c"], cwd=folder, env=env)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The page's own steps, offline: the libraries come from this environment."""
    if sys.platform != "linux":
        pytest.skip("the workflow runs on GitHub's Linux")
    pytest.importorskip("pip")
    folder = tmp_path_factory.mktemp("runner")
    write(folder / "bin/gh", GH).chmod(0o755)
    programs = [folder / "bin", folder / "site/bin", Path(sys.executable).parent, os.defpath]
    env = {"PATH": os.pathsep.join(map(str, programs)), "PYTHONPATH": str(folder / "site")}
    # pip reads this 0 as "no isolation".
    offline = env | {"PIP_NO_INDEX": "1", "PIP_NO_DEPS": "1", "PIP_NO_BUILD_ISOLATION": "0"}
    made = bash(VENDORING.replace("PROJECT", f'"{folder}"'), ROOT, offline)
    assert made.returncode == 0, made.stderr
    made = bash(steps()[0]["run"], folder, offline | {"PIP_TARGET": str(folder / "site")})
    assert made.returncode == 0, made.stderr
    assert (folder / "site/bin/torquesheet").exists()
    return env


@pytest.fixture
def push(installed, small_project):
    """Runs the steps after the install in a fresh checkout, and returns the failure's message."""
    run("build")
    Path("releases").mkdir()

    def push(tag=None, failing=""):
        shutil.rmtree("checkout", ignore_errors=True)
        for folder in ("materials", "templates", "output"):
            shutil.copytree(folder, f"checkout/{folder}")
        env = installed | {"RELEASES": str(Path("releases").absolute()), "FAILING": failing}
        env["GITHUB_REF_NAME"] = tag or "main"
        for step in steps()[1:]:
            if {None: True, "github.ref_type == 'tag'": tag}[step.get("if")]:
                result = bash(step["run"], "checkout", env | step.get("env", {}))
                if result.returncode:
                    return f"failed: {result.stderr}"
        return None

    return push


def test_it_meets_the_workflow_schema():
    outside(find_spec("check_jsonschema"), "check-jsonschema")
    checker = [sys.executable, "-m", "check_jsonschema", "--builtin-schema"]
    result = spawn("vendor.github-workflows", write("sheets.yml", WORKFLOW), command=checker)
    assert result.returncode == 0, result.stdout


def test_this_repository_publishes_by_the_same_recipe_in_its_only_job_that_may_write():
    ours = jobs((ROOT / ".github/workflows/ci.yml").read_text("utf-8"))
    assert ours["publish"]["steps"][-1]["run"] == steps()[-1]["run"]
    assert [name for name, job in ours.items() if "permissions" in job] == ["publish"]


def test_the_notes_are_since_the_last_final_release_and_not_since_a_pre_release(push):
    assert push("v1.9") is None
    correct_waspaloy(110)
    run("build")
    assert (push("v1.10-rc1"), push("v1.10")) == (None, None)
    assert "pre" in snapshot("releases/v1.10-rc1")
    release = snapshot("releases/v1.10")
    assert release.keys() == {"torque-tables-v1.10.zip", "manifest.json", "SHA256SUMS", "text"}
    assert b"Since v1.9" in release["text"]
    assert b"Every torque is 31% lower" in release["text"]


def test_a_branch_is_only_checked_and_nothing_is_released_after_a_failure(push):
    assert push() is None
    assert push("v1.0", failing="list") is not None
    edit("materials/waspaloy.toml", "160 ksi", "110 ksi")
    assert "output/waspaloy.pdf" in push("v1.0")
    assert snapshot("releases") == {}
