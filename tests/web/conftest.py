from pathlib import Path

import pytest

from generator.datasheet.definitions.projects import find_project
from generator.web.app import create_app
from tests.web.serving import in_a_thread


@pytest.fixture
def client(project):
    """For a project named by its whole path, which must not show."""
    app = create_app(find_project(Path.cwd()), lambda host: host == "localhost")
    Path("quotes").mkdir()
    return app.test_client()


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=20_000)
    return expect


@pytest.fixture
def address(project):
    with in_a_thread(Path.cwd()) as address:
        yield address
