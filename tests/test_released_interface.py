"""What programs may rely on. These tests fail when a part goes, and not when one is added."""

import dataclasses
import inspect
import json
from pathlib import Path

import pytest

import generator
from generator.cli import main
from tests.running import define, edit, run, run_json, snapshot

SIGNATURES = {
    "load_material": "material",
    "compute_table": "material * method= sizes= k= preload=",
    "render": "table format * units= torque_unit= customer= values_only=",
}
FIELDS = {
    "Material": "id name uns standard yield_strength tensile_strength conditions lubricant sizes "
    "method units notes assumptions disclaimer source open_question origin",
    "TorqueTable": "material rows",
}
CALCULATION = "--method --units --torque-unit --k --preload"
COMMANDS = {
    "approve": "material --by --sizes",
    "build": f"materials -o --output -f --format {CALCULATION} --sizes --customer --values-only "
    "--catalog --check --strict -j --jobs",
    "check": "materials --strict --json",
    "diff": "materials --json",
    "import": "files --by --force --dry-run",
    "init": "folder",
    "list": "materials --json",
    "new": "name",
    "release": "--version -o --output --previous --date",
    "serve": "--host --port --open",
    "show": f"material size {CALCULATION} --json",
    "verify": "files --json",
}
INPUTS = "name uns standard yield_strength lubricant method units torque_unit k.Dry"
JSON_KEYS = {
    "list": f"id {INPUTS} status revision approval.by approval.date approval.source",
    "diff": "id status has_record inputs.key inputs.old inputs.new added_sizes dropped_sizes "
    "cells.size cells.column cells.old cells.new cells.percent",
    "check": "ok materials errors warnings.file warnings.line warnings.message",
    "show": "id name status method units.stress units.area units.force rows.size "
    "rows.yield_strength rows.stress_area rows.proof_load rows.clamp_load "
    "rows.clamp_percent_of_yield rows.conditions.name rows.conditions.k "
    "rows.conditions.torque.ft-lbf rows.conditions.torque.in-lbf rows.conditions.torque.N-m "
    "rows.conditions.scatter_percent rows.conditions.preload_min rows.conditions.preload_max",
}
FILE_NAMES = {
    "": "waspaloy.pdf waspaloy.xlsx waspaloy.md",
    "--catalog -f md,xlsx": "catalog.md catalog.xlsx",
    "--values-only": "waspaloy-values.xlsx waspaloy.pdf",
    "-f md --method stated --units si --torque-unit in-lbf": "waspaloy-stated-si-in-lbf.md",
    "-f md --torque-unit N-m --catalog": "waspaloy-n-m.md catalog-n-m.md",
    "-f md --preload 50%": "waspaloy-preload-50pct.md",
    "-f md --k Paste=0.15": "waspaloy-k-19ab411d.md",
    "-f md --sizes 1/2-13,3/4-10": "waspaloy-sizes-f2f718bd.md",
    "-f md --sizes 1/2 --customer A&B": "waspaloy-for-a-b-2003ee96.md",
}


def keys_in(data, path=""):
    if isinstance(data, list):
        return {key for each in data for key in keys_in(each, path)}
    if not isinstance(data, dict):
        return set()
    inner = (keys_in(value, f"{path}{key}.") for key, value in data.items())
    return {path + key for key in data}.union(*inner)


def test_exported_names():
    assert {*SIGNATURES, *FIELDS, "TorquesheetError", "__version__"} <= set(generator.__all__)
    with pytest.raises(generator.TorquesheetError) as failure:
        generator.load_material(define(k="Dry = 22"))
    [problem] = failure.value.problems
    assert (problem.file.name, problem.line, problem.message[:5]) == ("alloy.toml", 5, "k.Dry")


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_released_call_still_binds(name):
    positional, _, keywords = SIGNATURES[name].partition(" * ")
    signature, names = inspect.signature(getattr(generator, name)), positional.split()
    assert list(signature.bind(*names).arguments) == names
    signature.bind(**dict.fromkeys(names + keywords.replace("=", "").split()))


@pytest.mark.parametrize("name", FIELDS)
def test_fields_keep_their_order_and_new_ones_are_optional(name):
    released, fields = FIELDS[name].split(), dataclasses.fields(getattr(generator, name))
    assert [field.name for field in fields][: len(released)] == released
    assert all(field.default is not dataclasses.MISSING for field in fields[len(released) :])


def test_a_rows_attributes():
    row = generator.compute_table(generator.load_material("waspaloy")).rows[0]
    released = "thread yield_strength stress_area proof_load clamp_load torques"
    assert set(released.split()) <= set(dir(row))


@pytest.mark.parametrize("name", COMMANDS)
def test_commands_and_options(name):
    released, parameters = set(COMMANDS[name].split()), main.commands[name].params
    assert released <= {option for each in parameters for option in each.opts}
    assert not [each for each in parameters if each.required and released.isdisjoint(each.opts)]


@pytest.mark.parametrize("command", JSON_KEYS)
def test_json_keys(project, command):
    edit("materials/waspaloy.toml", "0.22", "0.21")
    data = run_json(command, "waspaloy", code=int(command == "diff"))
    assert set(JSON_KEYS[command].split()) <= keys_in(data)


def test_json_keys_of_verify(small_project):
    run("build", "waspaloy", "-f", "md")
    released = "file name place status id revision current_revision reasons inputs cells"
    assert set(released.split()) <= keys_in(run_json("verify", "output/waspaloy.md"))


@pytest.mark.parametrize("options", FILE_NAMES)
def test_file_names(options):
    run("build", "waspaloy", *options.split())
    assert set(FILE_NAMES[options].split()) <= set(snapshot("output"))


def test_a_releases_files_and_manifest():
    run("release", "--version", "1", "--date", "2030-01-02")
    assert {"SHA256SUMS", "torque-tables-1.zip", "catalog.pdf"} <= set(snapshot("dist"))
    manifest = json.loads(Path("dist/manifest.json").read_bytes())
    assert {"format", "version", "date", "torquesheet", "files"} <= set(manifest)
    released = {"status", "source", "figures.1/2-13", *(f"inputs.{key}" for key in INPUTS.split())}
    assert released <= keys_in(manifest["materials"]["waspaloy"])
