import pytest

from generator.datasheet.definitions.projects import find_project
from generator.web.app import create_app
from tests.web.serving import in_a_thread


@pytest.fixture
def client(project, tmp_path):
    """For a project named by its whole path, which must not show."""
    app = create_app(find_project(tmp_path), lambda host: host == "localhost")
    (tmp_path / "quotes").mkdir()
    return app.test_client()


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=20_000)
    return expect


@pytest.fixture
def address(project, tmp_path):
    with in_a_thread(tmp_path) as address:
        yield address
