"""Listens on an address, and knows by which names it may be called."""

import errno
import ipaddress
import logging
import socket
from contextlib import suppress

from waitress.server import create_server

from generator import limits
from generator.errors import error
from generator.files.project import Project
from generator.web.app import MOST_BODY_BYTES, create_app

_THREADS = 32  # many, as those with a long order wait for their turn


class Server:
    """The sales page on a socket of its own. It listens as soon as it is made."""

    def __init__(self, project: Project, host: str, port: int) -> None:
        self._socket = _listening(host, port)
        bound, port = self._socket.getsockname()[:2]
        self.is_local = ipaddress.ip_address(bound).is_loopback
        self._names = {"localhost", host.lower()}
        if not self.is_local:
            own = socket.gethostname().lower()
            self._names |= {own, f"{own}.local", socket.getfqdn().lower()}
        if ipaddress.ip_address(bound).is_unspecified:
            host = socket.gethostname()
        elif ":" in host:  # an IPv6 address
            host = f"[{host}]"
        self.address = f"http://{host}:{port}/"
        self._app = create_app(project, self._is_own_name)

    def run(self) -> None:
        """Answer requests until Ctrl-C."""
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue is no fault
        # Above the application's own limit, so that it can say what is wrong with a long order.
        most = limits.SHEET_BYTES + MOST_BODY_BYTES
        server = create_server(
            self._app,
            sockets=[self._socket],
            ident="torquesheet",
            threads=_THREADS,
            max_request_body_size=most,
            inbuf_overflow=2 * most,  # so that no upload is ever put on the disk
        )
        server.run()

    def _is_own_name(self, host: str) -> bool:
        """Another site's name could be pointed here, to read our pages. A bare address cannot."""
        with suppress(ValueError):
            return ipaddress.ip_address(host).is_loopback or not self.is_local
        return host in self._names


def _listening(host: str, port: int) -> socket.socket:
    """Open a socket of our own, as waitress's would share a port that is in use on Windows."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except (OSError, UnicodeError, TypeError) as failure:
        code = getattr(failure, "errno", None)
        if code in (errno.EADDRINUSE, errno.EACCES):
            state = "is already in use" if code == errno.EADDRINUSE else "is in use or reserved"
            raise error(f"port {port} {state}. Choose another with --port.") from None
        fix = "Give --host an address of this machine, or 0.0.0.0 for all of them."
        raise error(f"cannot listen on {host!r}. {fix}") from None
