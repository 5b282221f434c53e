from threading import Thread

import pytest
from werkzeug.serving import make_server

from generator.datasheet.definitions.projects import find_project
from generator.web.app import create_app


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
    """Of the page in a thread, which starts much sooner than `serve` does."""
    app = create_app(find_project(tmp_path), lambda host: host == "127.0.0.1")
    server = make_server("127.0.0.1", 0, app, threaded=True)
    Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
    yield f"http://127.0.0.1:{server.port}/"
    server.shutdown()
