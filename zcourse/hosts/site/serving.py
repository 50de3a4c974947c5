"""A look at an exported site, from this computer alone."""

from __future__ import annotations

import contextlib
import webbrowser
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from zcourse.errors import ZCourseError


class _Files(SimpleHTTPRequestHandler):
    # Windows takes these from its registry, where they are often wrong.
    extensions_map = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}  # noqa: RUF012

    def log_message(self, format: str, *args: object) -> None:
        pass


def serve(folder: Path, port: int) -> None:
    """Serve a folder until Ctrl+C. The browser keeps answers by address, so the port is never changed unasked."""
    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), partial(_Files, directory=str(folder)))
    except (OSError, OverflowError):
        raise ZCourseError(
            f"La porta {port} è occupata o non è valida: indicane un'altra, come --serve 8001."
        ) from None
    address = f"http://127.0.0.1:{server.server_port}/"
    print(f"Lo vedi all'indirizzo {address} finché non premi Ctrl+C.", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        webbrowser.open(address)
        server.serve_forever()
