import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

# As the package sets it, for tests that import openpyxl first.
os.environ["OPENPYXL_LXML"] = "False"
pytest.register_assert_rewrite("tests.browsing", "tests.reading", "tests.running")

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path_factory, monkeypatch):
    """Each test starts in an empty folder, so it sees the packaged materials.

    Its path stays the same, so that the product parses an unchanged record or template only once.
    """
    folder = tmp_path_factory.getbasetemp() / "work"
    shutil.rmtree(folder, ignore_errors=True)
    if folder.exists():  # a test has left something that is locked or protected
        folder = tmp_path_factory.mktemp("work")
    folder.mkdir(exist_ok=True)
    monkeypatch.chdir(folder)
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)  # no test waits for the disk
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    monkeypatch.delenv("TORQUESHEET_PROJECT", raising=False)


@pytest.fixture(scope="session")
def starting_files(tmp_path_factory):
    from tests.running import run, snapshot

    run("init", folder := tmp_path_factory.mktemp("init"))
    return snapshot(folder)


def _write_files(files, but=()):
    for folder in {Path(name).parent for name in files}:
        folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        if Path(name).stem not in but:
            Path(name).write_bytes(data)


@pytest.fixture
def project(starting_files):
    """The folder after `torquesheet init`."""
    _write_files(starting_files)


@pytest.fixture
def small_project(starting_files):
    """The same with only Nitronic 60 and Waspaloy, whose records are quicker to read than five."""
    _write_files(starting_files, but=("17-4-ph-h900", "2205-duplex", "330-stainless"))


@pytest.fixture
def settled_waspaloy(project):
    """A project whose Waspaloy has its published figures and no caution."""
    from tests.running import edit

    edit("materials/waspaloy.toml", "caution =", 'yield_basis = "a test"\n# caution =')


@pytest.fixture
def untried_templates(monkeypatch):
    """Spares `check` its trial of every kind of document, where a test is about definitions."""
    monkeypatch.setattr("generator.datasheet.check._try_templates", lambda plan: None)


@pytest.fixture(scope="session")
def browser():
    from tests.browsing import chromium

    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    from tests.browsing import faultless_page

    with faultless_page(browser) as page:
        yield page
