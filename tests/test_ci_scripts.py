"""The release scripts, against a stand-in for gh that treats assets as GitHub does."""

import hashlib
import os
import re
import sys
from pathlib import Path

import pytest

from tests.running import ROOT, define, edit, run, snapshot, spawn, write

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="they run on GitHub's Linux")

GH = """#!/bin/bash
echo "$*" >> "$HERE/log"
[ "$2" = "$FAILING" ] && { echo "HTTP 502" >&2; exit 1; }
[[ $* == *"--notes-file -"* ]] && cat > "$HERE/body"
case "$2" in
  list)
    for tag in $TAGS; do
      if [[ $* != *isDraft* ]]; then echo "${tag%:*}"
      elif [[ $tag == *:draft ]]; then echo "${tag%:*} true false"
      elif [[ $tag == *:pre ]]; then echo "${tag%:*} false true"
      else echo "$tag false false"
      fi
    done ;;
  view) if [[ $* == *body* ]]; then cat "$HERE/body"; else echo manifest.json; fi ;;
  upload)
    mkdir -p "$HERE/attached"
    for name in "${@:4}"; do
      [ "$name" = --clobber ] && continue
      cp "${name%%#*}" "$HERE/attached/${name//[^A-Za-z0-9._-]/.}" || exit
    done ;;
esac
"""


def script(name, tag, tags="", failing=""):
    """`tags` are the releases that exist. One may end in `:draft` or `:pre`."""
    write("bin/gh", GH).chmod(0o755)
    write("bin/sleep", '#!/bin/bash\necho "sleep $1" >> "$HERE/log"\n').chmod(0o755)
    Path("body").touch()
    fake = {"PATH": f"{Path.cwd()}/bin:{os.environ['PATH']}", "HERE": str(Path.cwd())}
    fake |= {"TAGS": tags, "FAILING": failing}
    result = spawn(tag, command=["bash", ROOT / ".ci" / name], env=fake)
    assert result.returncode == (1 if failing else 0), result.stderr
    return Path("log").read_text().splitlines()


def dist_with(sheets):
    names = ["manifest.json", "torque-tables-v2.zip", *(f"{n}.md" for n in range(sheets))]
    write("dist/SHA256SUMS", "".join(f"{'0' * 64}  {write(f'dist/{n}', n).name}\n" for n in names))
    return names


def attached_and_summed():
    files = snapshot("attached")
    sums = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    return files


@linux_only
@pytest.mark.parametrize(
    ("tag", "before"),
    [
        ("v1.10", "v1.9"),
        ("v2.0", "v2.0-rc1"),
        ("v1.11", "v1.10"),
        ("v1.0", None),
        ("v1.9-revB", "v1.9"),
        ("v2.0-final", "v2.0"),
        ("v2.0rc2", "v2.0-rc1"),
        ("v2.0b1", "v1.10"),
    ],
)
def test_the_previous_manifest_is_of_the_release_before_the_tag(tag, before):
    log = script("previous-manifest", tag, "v1.9 v2.0 v2.0-rc1 v1.10")
    fetched = [line.split()[2] for line in log if line.startswith("release download")]
    assert fetched == ([before] if before else [])


@linux_only
def test_a_release_is_a_draft_until_its_files_are_there_and_its_checksums_hold():
    for id in ("Alloy #20", "Alloy 20", "plain"):
        run("approve", define(id), "--by", "Test")
    write("dist/RELEASE_NOTES.md", "left by an earlier release")
    run("release", "--version", "v2")
    *_, create, upload, publish = script("publish", "v2")
    assert create.startswith("release create v2 --draft")
    assert (upload.split()[1], publish) == ("upload", "release edit v2 --draft=false --latest")
    files, built = attached_and_summed(), snapshot("dist")
    del built["RELEASE_NOTES.md"], built["SHA256SUMS"]
    assert sorted(files.values()) == sorted(built.values())
    assert files["plain.pdf"] == built["plain.pdf"]


@linux_only
def test_past_a_thousand_assets_only_the_bundle_is_attached():
    names = dist_with(sheets=998)
    script("publish", "v2")
    assert sorted(attached_and_summed()) == names[:2]


@linux_only
@pytest.mark.parametrize(
    ("tag", "flags"),
    [
        ("v2.1", "--latest"),
        ("v2.0", "--latest"),
        ("10.0", "--latest"),
        ("2026-Q4", "--latest"),
        ("v2.0-final", "--latest"),
        ("2.0-revB", "--latest"),
        ("2.1-precision", "--latest"),
        ("2.1-arc", "--latest"),
        ("1.0-revB", "--latest=false"),
        ("spring", "--latest=false"),
        ("v1.11", "--latest=false"),
        ("v2.1-alpha", "--prerelease --latest=false"),
        ("v2.1-beta.2", "--prerelease --latest=false"),
        ("2.1.dev3", "--prerelease --latest=false"),
        ("2026-Q4-pre", "--prerelease --latest=false"),
        ("v2.1-rc1", "--prerelease --latest=false"),
        ("2.1RC1", "--prerelease --latest=false"),
        ("v2.1b2", "--prerelease --latest=false"),
    ],
)
def test_neither_a_candidate_nor_a_backport_becomes_the_latest_release(tag, flags):
    dist_with(sheets=1)
    log = script("publish", tag, "v1.9 v2.0 v3.0-rc1 v1.10 nightly v4:draft v5:pre")
    assert log[-1] == f"release edit {tag} --draft=false {flags}"


@linux_only
@pytest.mark.parametrize("own_text", ["", "Typed on *the* page.\n\n"])
def test_a_release_made_on_githubs_page_gets_the_notes_once_and_keeps_its_text(own_text):
    dist_with(sheets=1)
    edit("dist/SHA256SUMS", "0.md", "RELEASE_NOTES.md")
    write("body", own_text)
    for notes in ("First notes", "Notes of a second run"):
        write("dist/RELEASE_NOTES.md", notes)
        log = script("publish", "v2", "v1 v2")
        assert re.sub("<!--.*-->\n", "", Path("body").read_text()) == f"{own_text}{notes}\n"
    assert not any(line.startswith("release create") for line in log)


@linux_only
def test_a_release_that_was_marked_as_a_pre_release_stays_one():
    dist_with(sheets=1)
    assert script("publish", "v2", "v1 v2:pre")[-1].endswith("--prerelease --latest=false")


@linux_only
@pytest.mark.parametrize("failing", ["list", "view"])
def test_a_failure_of_gh_is_not_taken_for_a_missing_release(failing):
    dist_with(sheets=1)
    assert script("publish", "v2", "v2", failing)[-1].startswith(f"release {failing}")


@linux_only
@pytest.mark.parametrize(("existing", "requests_a_file"), [("", 1), ("v2", 2)])
def test_uploads_keep_within_githubs_rate_limits(existing, requests_a_file):
    names = dist_with(sheets=600)
    now, requests = 0, []
    for line in script("publish", "v2", existing):
        match line.split():
            case ["sleep", seconds]:
                now += int(seconds)
            case ["release", "upload", _, *files, "--clobber"]:
                requests += [now] * len(files) * requests_a_file
            case ["release", "create" | "edit", *_]:
                requests.append(now)
    for seconds, most in [(60, 80), (3600, 500)]:
        for start in set(requests):
            assert sum(start <= time < start + seconds for time in requests) <= most
    assert sorted(attached_and_summed()) == sorted(names)


def test_only_the_release_job_may_write():
    workflow = (ROOT / ".github/workflows/ci.yml").read_text("utf-8")
    assert re.findall(r"^( *)permissions:\n +(.*)", workflow, re.M) == [
        ("", "contents: read"),
        ("    ", "contents: write"),
    ]


def test_the_workflow_names_its_ubuntu():
    workflow = (ROOT / ".github/workflows/ci.yml").read_text("utf-8")
    [version] = set(re.findall(r"ubuntu-([\w.]+)", workflow))
    assert re.fullmatch(r"\d\d\.04", version)
