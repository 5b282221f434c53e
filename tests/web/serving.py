"""A real server in a process of its own, and a real browser."""

import re
import subprocess
from contextlib import contextmanager
from http.client import HTTPConnection
from threading import Thread
from urllib.parse import urlsplit

from tests.running import COMMAND


@contextmanager
def serving(*options):
    """Gives its address, and its process."""
    line = [*COMMAND, "serve", "--port", "0", *options]
    with subprocess.Popen(
        line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            port = re.search(r":(\d+)/", server.stdout.readline())[1]
            yield f"http://127.0.0.1:{port}/", server
        finally:
            server.terminate()


@contextmanager
def in_a_thread(folder):
    """Gives the address of the page for a project. It starts much sooner than `serve` does."""
    from werkzeug.serving import make_server

    from generator.datasheet.definitions.projects import find_project
    from generator.web.app import create_app

    app = create_app(find_project(folder), lambda host: host == "127.0.0.1")
    server = make_server("127.0.0.1", 0, app, threaded=True)
    Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}/"
    finally:
        server.shutdown()


def fetch(address, path, method="GET", body=None, **headers):
    connection = HTTPConnection(urlsplit(address).netloc, timeout=60)
    try:
        connection.request(method, path, body, headers=headers)
        reply = connection.getresponse()
        return reply.status, reply.headers, reply.read()
    finally:
        connection.close()
